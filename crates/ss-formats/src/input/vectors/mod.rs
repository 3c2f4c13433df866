//! Vector files: one 0/1 string or one set a line, each perhaps followed by a weight.
//!
//! Blank lines and `#` comments are skipped. A first line `target T` stands in for the setting.

mod bits;
mod sets;
mod weights;

use ss_ov::{Family, Problem};

use super::amounts::SPREADSHEET_ERRORS;
use super::number::Decimal;
use super::{InputError, Line, Source, quoted};
use crate::message::message;
use crate::{Choice, Message, Named, Setting, units};
use weights::Weights;

/// How a line spells its vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A string of 0 and 1, as long as the dimension
    Bits,
    /// The numbers of the set's elements; {} is the empty set
    Sets,
}

impl Named for Format {
    const CHOICES: &[Choice<Self>] = &[
        Choice::new(Self::Bits, "bits", "A string of 0 and 1, as long as the dimension"),
        Choice::new(Self::Sets, "sets", "The numbers of the set's elements; {} is the empty set"),
    ];
}

/// The vectors of one file.
pub struct VectorFile {
    /// The file's name, as the user gave it.
    pub name: String,
    /// The vectors, in the file's order.
    pub family: Family,
    weights: Weights,
    /// Where the lines stop following each other: a vector's position, and its line.
    line_starts: Vec<(usize, usize)>,
}

impl VectorFile {
    /// The line that holds the vector at `position`.
    pub fn line(&self, position: usize) -> usize {
        let run = self.line_starts.partition_point(|&(first, _)| first <= position) - 1;
        let (first, line) = self.line_starts[run];
        line + (position - first)
    }

    /// The weight of the vector at `position`, if the file has weights.
    pub fn weight(&self, position: usize) -> Option<Decimal> {
        self.weights.get(position)
    }
}

/// One or two vector files, read in turn and then brought to one dimension and one scale.
pub struct Reader {
    format: Format,
    target: Option<Decimal>,
    /// Whether `target` was given from outside, and so overrides the files' own.
    target_is_given: bool,
    elements: sets::Elements,
    files: Vec<VectorFile>,
    notes: Vec<Message>,
}

/// All that an Orthogonal Vectors search is given.
pub struct Instance {
    /// One file, or two.
    pub files: Vec<VectorFile>,
    /// What two weights must add up to.
    pub target: Option<Decimal>,
    /// What the user should know about how the files were read.
    pub notes: Vec<Message>,
    scaled_target: i128,
}

impl Reader {
    /// With a `target`, a weight ends each line.
    pub fn new(format: Format, target: Option<Decimal>) -> Self {
        let (elements, files, notes) = Default::default();
        Self { format, target_is_given: target.is_some(), target, elements, files, notes }
    }

    /// Whether the file starts with a target of its own.
    pub fn finds_target(source: &Source) -> bool {
        source.content_lines().next().is_some_and(|line| target_of(&line).is_some())
    }

    /// Reads the next file, and refuses it if its vectors outgrow `room` bytes.
    pub fn read(&mut self, source: &Source, room: u64) -> Result<(), InputError> {
        refuse_spreadsheet_errors(source)?;
        // Spreadsheets pad short rows, and empty ones, with separators.
        let unpadded = source
            .content_lines()
            .map(|line| Line { text: line.text.trim_end_matches(is_separator), ..line });
        let mut lines = unpadded.filter(|line| !line.text.is_empty()).peekable();
        if let Some(line) = lines.next_if(|line| target_of(line).is_some()) {
            self.take_target(line).map_err(|cause| source.error_at(line.number, cause))?;
        }
        let name = source.name().to_owned();
        let (weights, line_starts) = Default::default();
        let mut file = VectorFile { name, family: Family::new(0), weights, line_starts };
        let (mut next_line, mut bytes) = (0, 0);
        let mut words = Vec::new();
        for line in lines.clone() {
            if line.number != next_line {
                file.line_starts.push((file.family.len(), line.number));
                bytes += size_of::<(usize, usize)>() as u64;
            }
            next_line = line.number + 1;
            let added = self.read_line(&mut file, line.text, &mut words);
            bytes += added.map_err(|cause| source.error_at(line.number, cause))?;
            if bytes + self.elements.bytes() > room {
                let room = units::bytes(room);
                let cause = message!(
                    "the vectors outgrow the ",
                    room,
                    " left for them; raise ",
                    Setting::Memory
                );
                return Err(source.error_at(line.number, cause));
            }
        }
        if self.format == Format::Sets {
            sets::refuse_bits(
                source,
                lines.map(|line| Line { text: self.split(line.text).0, ..line }),
            )?;
            self.notes.extend(sets::blank_line_note(source, &file).map(Message::from));
        }
        if let Some(weight) = file.weights.grouped_lookalike() {
            let name = &file.name;
            self.notes.push(format!(
                "{name}: the point in {weight} is read as a decimal mark, not as grouping thousands"
            ).into());
        }
        self.files.push(file);
        Ok(())
    }

    fn take_target(&mut self, line: Line) -> Result<(), String> {
        let text = target_of(&line).unwrap_or_default();
        let target = text.parse().map_err(|why| format!("the target {} {why}", quoted(text)))?;
        match (&self.target, self.files.first()) {
            _ if self.target_is_given => {}
            (None, None) => self.target = Some(target),
            (Some(first), _) if *first == target => {}
            (_, first) => {
                let first = first.map_or("", |file| &file.name);
                return Err(format!("{first} does not start with the same target"));
            }
        }
        Ok(())
    }

    /// A line's vector, and its weight if lines have one.
    fn split<'t>(&self, text: &'t str) -> (&'t str, Option<&'t str>) {
        if self.target.is_none() {
            return (text, None);
        }
        let (vector, weight) = weights::split(text);
        (vector, Some(weight))
    }

    /// Adds one line's vector and weight, and returns about how many bytes they take.
    fn read_line(
        &mut self,
        file: &mut VectorFile,
        text: &str,
        words: &mut Vec<u64>,
    ) -> Result<u64, Message> {
        let (text, weight) = self.split(text);
        let ones = match self.format {
            Format::Bits => {
                bits::parse(text, weight.is_some(), words)?;
                self.check_dimension(file, text.len())?;
                file.family.push_words(words).map_err(|error| error.to_string())?;
                // A mask takes the same room however many ones it has.
                if text.len() > 64 {
                    words.iter().map(|word| word.count_ones() as usize).sum()
                } else {
                    0
                }
            }
            Format::Sets => self.elements.push(&mut file.family, text, words)?,
        };
        weight.map_or(Ok(()), |weight| file.weights.push(weight))?;
        Ok(8 + 4 * ones as u64 + if weight.is_some() { 16 } else { 0 })
    }

    fn check_dimension(&self, file: &mut VectorFile, dimension: usize) -> Result<(), String> {
        let coordinates = |count| units::plural(count, "coordinate");
        if file.family.is_empty() {
            file.family.widen(dimension);
            let differs = |first: &&VectorFile| {
                !first.family.is_empty() && first.family.dimension() != dimension
            };
            if let Some(first) = self.files.first().filter(differs) {
                let (name, theirs) = (&first.name, first.family.dimension());
                return Err(format!(
                    "this vector has {}, but those of {name} have {theirs}",
                    coordinates(dimension)
                ));
            }
        } else if file.family.dimension() != dimension {
            let (line, theirs) = (file.line(0), file.family.dimension());
            return Err(format!(
                "this vector has {}, but the one on line {line} has {theirs}",
                coordinates(dimension)
            ));
        }
        Ok(())
    }

    /// Ends the reading, after at least one file.
    pub fn finish(self) -> Result<Instance, InputError> {
        let Self { mut files, target, mut notes, .. } = self;
        let dimension = files.iter().map(|file| file.family.dimension()).max().unwrap_or(0);
        let scales = files.iter().map(|file| file.weights.scale());
        let scale = scales.chain(target.as_ref().map(|target| target.scale)).max().unwrap_or(0);
        for file in &mut files {
            file.family.widen(dimension);
            file.weights.rescale(scale).map_err(|cause| InputError::new(&file.name, cause))?;
            notes.extend(file.family.is_empty().then(|| message!(&file.name, " holds no vectors")));
        }
        let scaled =
            target.as_ref().map_or(Ok(0), |target| weights::scaled(target, scale, "target"));
        let scaled_target = scaled.map_err(|cause| InputError::new(&files[0].name, cause))?;
        Ok(Instance { files, target, notes, scaled_target })
    }
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | ';')
}

/// A spreadsheet's `#N/A` would pass for the start of a comment, and hide the rest of its line.
fn refuse_spreadsheet_errors(source: &Source) -> Result<(), InputError> {
    if memchr::memchr(b'#', source.text().as_bytes()).is_none() {
        return Ok(());
    }
    for line in source.lines() {
        let comment = line.text.find('#').map_or("", |start| &line.text[start..]);
        if let Some(error) = SPREADSHEET_ERRORS.iter().find(|error| comment.starts_with(**error)) {
            return Err(source
                .error_at(line.number, format!("{error} is a spreadsheet's error, not a number")));
        }
    }
    Ok(())
}

/// A word without the quotes that some programs put around every field.
fn unquoted(word: &str) -> &str {
    word.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(word)
}

fn target_of<'t>(line: &Line<'t>) -> Option<&'t str> {
    let (word, rest) = line.text.split_at_checked("target".len())?;
    word.eq_ignore_ascii_case("target")
        .then(|| rest.trim_start().trim_start_matches([':', '=']).trim_start())
}

impl Instance {
    /// The file of a pair's first vector and that of its second, which may be the same.
    pub fn sides(&self) -> [&VectorFile; 2] {
        [&self.files[0], &self.files[self.files.len() - 1]]
    }

    /// The question that the files ask.
    pub fn problem(&self) -> Problem<'_> {
        let ([a, b], target) = (self.sides(), self.scaled_target);
        let (x, y) = (a.weights.values(), b.weights.values());
        match (self.files.len(), &self.target) {
            (1, None) => Problem::within(&a.family),
            (1, Some(_)) => Problem::weighted_within(&a.family, x, target),
            (_, None) => Problem::between(&a.family, &b.family),
            (_, Some(_)) => Problem::weighted_between(&a.family, x, &b.family, y, target),
        }
    }
}
