//! `solve`: Subset Sum, for one target or many. Its `args` end here: the other files get a `Problem`.

mod args;
mod long;
mod question;
mod targets;

use anyhow::{Result, bail, ensure};
use ss_formats::result::set_fields;

use crate::files::is_stdin;
use crate::input::Bytes;
use crate::input::amounts::{Column, Names, Options};
use crate::input::subset_sum::Problem;
use crate::long::{Long, Subject};
use crate::output::{self, Exit};
use crate::search::{Search, Want};
pub use args::{Args, EXAMPLES};
pub use long::merge;
use question::Asker;
pub use question::{PROBLEM, with_advice};

/// What would shorten a search that cannot end in useful time.
pub const ADVICE: &str = "It may still end early with an answer. A bound on the number of items \
    (--max-size) or a shorter list would help most; --time-limit sets an end.";

pub fn run(args: Args) -> Result<Exit> {
    args.admit()?;
    let mut search = Search::begin(PROBLEM, &args.long.seeded(&args.search), args.want())?;
    search.read_by(args.long.rules()?);
    if args.csv {
        search.divert_text();
    }
    let input =
        search.open_bytes(args.file.as_deref()).map_err(|error| args.with_bip_tip(error))?;
    let subject = Subject::new(&input, &args.long);
    let (problem, targets) = args.read(input, &search).map_err(|error| args.with_bip_tip(error))?;
    let context = search.context(ADVICE)?;
    let asker = Asker {
        problem: &problem,
        input: set_fields(&args.reading.options()),
        want: args.want(),
        limit: args.list.limit,
        seeks_fewest: args.fewest,
        format: search.format(),
    };
    if args.long.is_long() {
        let question = long::question(&asker, search.rules()).with(&args.paper);
        return long::run(&asker, &Long::open(&args.long, subject, question, context)?, search);
    }
    let report = match &targets {
        Some(names) if args.many.disjoint => {
            targets::disjoint(&asker, names, &context, &mut search)?
        }
        Some(names) => targets::each(&asker, names, &context, &mut search)?,
        None => asker.answer_one(&context, &mut search)?,
    };
    search.finish(asker.recorded(report))
}

impl Args {
    pub fn want(&self) -> Want {
        if self.unique { Want::Unique } else { self.list.want() }
    }

    /// Refuses options that do not go together.
    pub fn admit(&self) -> Result<()> {
        let chained = [
            (
                self.conditions.conditions().closest.is_some(),
                "--closest",
                "; --tolerance is one search",
            ),
            (self.fewest, "--fewest", "; --max-size is one search"),
            (self.unique, "--unique", "; --count or --all is one search"),
            (self.many.targets.is_some(), "--targets", "; give each --target a run of its own"),
        ];
        if let Some((_, flag, advice)) =
            chained.iter().find(|(is_set, ..)| *is_set && self.long.is_long())
        {
            bail!(
                "--shard and --checkpoint do not go with {flag}, whose searches depend on each other{advice}"
            );
        }
        ensure!(
            !(self.file.as_deref().is_none_or(is_stdin)
                && self.many.targets.as_deref().is_some_and(is_stdin)),
            "the amounts and the targets cannot both come from standard input"
        );
        self.long.admit(self.list)
    }

    /// The problem in `input`, and the names of the targets if they have a file.
    pub fn read(&self, input: Bytes, search: &Search) -> Result<(Problem, Option<Names>)> {
        let (typed, many) = (self.conditions.target.as_deref(), &self.many);
        let amounts = search.amounts(input, self.reading.options().beside(typed))?;
        let conditions = self.conditions.conditions().resolve(&amounts.style)?;
        let (targets, names) = if let Some(path) = &many.targets {
            if let Some(line) = amounts.target.as_ref().map(|unused| unused.line) {
                output::note(format_args!(
                    "{}: the target on line {line} gives way to --targets",
                    amounts.file
                ));
            }
            let mut set = Options::default().within(search.memory_left()?);
            (set.column, set.id_column) =
                (many.targets_column.clone(), many.targets_id_column.clone());
            (set.sheet, set.layout) = (many.targets_sheet.clone(), many.targets_format);
            (set.decimal_mark, set.keep_totals) =
                (many.targets_decimal_mark, self.reading.keep_totals);
            (set.signs, set.skip_hidden) = (many.targets_signs, self.reading.skip_hidden);
            let targets = match amounts.named_list(&path.to_string_lossy(), &set) {
                Some(list) => list?,
                None => amounts.read_targets(search.open_bytes(Some(path))?, set)?,
            };
            output::notes(&targets.notes);
            (targets.column, Some(targets.names))
        } else {
            (Column::from(amounts.target(typed)?), None)
        };
        let mut problem = Problem::new(amounts, targets, conditions);
        let query = problem
            .query
            .with_algorithm(self.algo)
            .with_parameters(self.paper.parameters(self.algo)?);
        problem.query = if self.fewest { query.with_fewest() } else { query };
        Ok((problem, names))
    }

    /// Whether the file is named like a model, and has no target.
    pub fn names_a_model(&self) -> bool {
        let has_target = self.conditions.target.is_some() || self.many.targets.is_some();
        !has_target && self.file.as_deref().is_some_and(crate::files::is_model)
    }

    fn with_bip_tip(&self, error: anyhow::Error) -> anyhow::Error {
        if !self.names_a_model() {
            return error;
        }
        anyhow::anyhow!("{}; if this is a model, use `ss-cli bip`", output::explained(&error))
    }
}
