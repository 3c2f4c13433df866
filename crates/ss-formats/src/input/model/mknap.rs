//! OR-Library's multidimensional knapsacks: maximise the profit of n items under m capacities.
//!
//! In `mknap1.txt` and `mknapcb*.txt`, a line with the number of problems comes first. Each has a line
//! `n m optimum`, its profits, m rows of weights and the capacities. In `mknap2.txt` each follows a
//! line `problem NAME`, and has a line `m n`, its profits, the capacities, the rows and the optimum.
//! One problem of either kind may stand alone.

use ss_core::text::Word;
use ss_solve::bip::{Bounds, Sense, Variable};

use super::builder::Builder;
use super::{ModelFile, Options};
use crate::Setting;
use crate::input::{InputError, Line, Source, quoted};
use crate::message::message;

/// The sizes of a problem, and the order of its parts.
#[derive(Clone, Copy)]
struct Head {
    items: usize,
    rows: usize,
    has_capacities_first: bool,
}

impl Head {
    fn of(line: Line) -> Option<Self> {
        let size = |word: &str| word.parse::<u32>().ok().map(|size| size as usize);
        match Vec::from_iter(words([line].into_iter()).take(4))[..] {
            [n, m, _] => Some(Self {
                items: size(n.text)?,
                rows: size(m.text)?,
                has_capacities_first: false,
            }),
            [m, n] => {
                Some(Self { items: size(n.text)?, rows: size(m.text)?, has_capacities_first: true })
            }
            _ => None,
        }
    }

    /// How many numbers the problem has, with its head.
    fn numbers(self) -> u128 {
        (self.items as u128 + 1) * (self.rows as u128 + 1) + 2
    }
}

fn words<'a>(
    lines: impl Iterator<Item = Line<'a>> + Clone,
) -> impl Iterator<Item = Word<'a>> + Clone {
    lines.flat_map(|line| {
        line.text.split_whitespace().map(move |text| Word { text, line: line.number })
    })
}

fn lines(source: &Source) -> impl Iterator<Item = Line<'_>> + Clone {
    let cut = source
        .content_lines()
        .map(|line| Line { text: line.text.split("//").next().unwrap_or_default().trim(), ..line });
    cut.filter(|line| !line.text.is_empty() && !line.text.starts_with("++"))
}

/// The `WEING1` of a line `problem WEING1.DAT`.
fn title(line: Line<'_>) -> Option<&str> {
    line.text.strip_prefix("problem ")?.trim().strip_suffix(".DAT")
}

/// Visits each problem's name, head and first line. The error is the line at which the layout fails.
fn walk<'a>(
    source: &'a Source,
    mut visit: impl FnMut(&'a str, Head, usize),
) -> Result<usize, usize> {
    let has_titles = lines(source).any(|line| title(line).is_some());
    let mut lines =
        lines(source).skip_while(|&line| has_titles && title(line).is_none()).peekable();
    let announced = lines.next_if(|line| line.text.parse::<usize>().is_ok());
    let (mut count, mut last) = (0, announced.map_or(1, |line| line.number));
    while let Some(first) = lines.next() {
        let name = title(first);
        let first = if name.is_some() { lines.next().ok_or(first.number)? } else { first };
        let head = Head::of(first).ok_or(first.number)?;
        let mut left = head.numbers() - words([first].into_iter()).count() as u128;
        last = first.number;
        while left > 0 {
            let line = lines.next().ok_or(last)?;
            last = line.number;
            let found = words([line].into_iter()).count();
            left = left.checked_sub(found as u128).ok_or(last)?;
            // The optimum has a line of its own. A market split with a row too many has as many numbers.
            if left == 0 && head.has_capacities_first && found > 1 {
                return Err(last);
            }
        }
        visit(name.unwrap_or_default(), head, first.number);
        count += 1;
    }
    let is_whole =
        announced.map_or(count == 1 || has_titles, |line| line.text.parse() == Ok(count));
    if is_whole && count > 0 { Ok(count) } else { Err(last) }
}

/// Whether a file has just the numbers that such problems need.
pub(super) fn fits(source: &Source) -> bool {
    walk(source, |_, _, _| ()).is_ok()
}

pub(super) fn read(source: &Source, options: &Options, room: u64) -> Result<ModelFile, InputError> {
    let wanted = options.problem_name.as_deref();
    let (mut chosen, mut number) = (None, 0);
    let count = walk(source, |name, head, line| {
        number += 1;
        let is_named = |wanted: &str| {
            wanted.parse() == Ok(number)
                || !name.is_empty() && wanted.to_uppercase().trim_end_matches(".DAT") == name
        };
        chosen = chosen.or(wanted.is_none_or(is_named).then_some((head, line)));
    });
    let count = count.map_err(|line| source.error_at(line, "the numbers up to here do not make up the multidimensional knapsacks that the file announces"))?;
    let Some((head, start)) = chosen.filter(|_| wanted.is_some() || count == 1) else {
        let missing = wanted
            .map_or(String::new(), |wanted| format!("there is no problem {}: ", quoted(wanted)));
        return Err(source.error(message!(
            missing,
            "the file holds ",
            count,
            "; choose one by its number or name with ",
            Setting::Problem
        )));
    };
    let mut builder = Builder::new(source, options, room);
    (builder.model.sense, builder.line) = (Sense::Maximise, start);
    for item in 1..=head.items {
        builder.variable(&format!("x{item}"), Variable::binary)?;
    }
    (0..head.rows).try_for_each(|row| builder.row(Some(&format!("c{}", row + 1))).map(drop))?;
    let (items, rows) = (0..head.items, 0..head.rows);
    // Each number belongs to a row, an item, or both.
    let capacities =
        |is_here: bool| rows.clone().filter(move |_| is_here).map(|row| (Some(row), None));
    let weights =
        rows.clone().flat_map(|row| items.clone().map(move |item| (Some(row), Some(item))));
    let places = (items.clone().map(|item| (None, Some(item))))
        .chain(capacities(head.has_capacities_first))
        .chain(weights)
        .chain(capacities(!head.has_capacities_first));
    for (place, word) in places.zip(words(lines(source).filter(|line| line.number > start))) {
        builder.line = word.line;
        let value = builder.number(word.text)?;
        match place {
            (row, Some(item)) => builder.term(row, item, value)?,
            (row, None) => {
                builder.model.rows[row.unwrap_or_default()].bounds = Bounds::at_most(value)
            }
        }
    }
    Ok(builder.finish())
}
