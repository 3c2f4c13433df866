//! `bip`: Binary Integer Programming, market split included.

mod long;
mod question;

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::builder::TypedValueParser;
use ss_formats::Choice;
use ss_solve::bip::{self, Method};

use super::optimise::{self, MethodArgs};
use super::solve;
use crate::choices::{named, one_of};
use crate::input::model::{Format, Options};
use crate::long::{Long, LongArgs, Question, Subject};
use crate::output::Exit;
use crate::search::{ListArgs, Search, SearchArgs};
pub use long::merge;
pub use question::PROBLEM;
use question::{Asker, Reading, SenseName};

/// What would shorten a search that cannot end in useful time.
const ADVICE: &str = "--explain shows the plan; --time-limit gives the best answer so far";

#[derive(clap::Args)]
pub struct Args {
    /// An MPS, LP, OPB, market-split or OR-Library file, compressed or not [default: standard input]
    file: Option<PathBuf>,
    /// The file's format [default: by its name, else by its content]
    #[arg(long, value_name = "NAME", value_parser = named::<Format>())]
    format: Option<Format>,
    /// Which problem of an OR-Library file that has several: its number from 1, or its name
    #[arg(long, value_name = "NAME")]
    problem: Option<String>,
    /// Take 0.10000000000000001 with all its digits, and a bound of 1e30 as a number
    #[arg(long)]
    literal: bool,
    /// Round every number to this many decimals, halves away from zero
    #[arg(long, value_name = "DECIMALS")]
    round: Option<u32>,
    /// Minimise the objective, whatever the file says
    #[arg(long, alias = "minimize", group = "sense")]
    minimise: bool,
    /// Maximise the objective, whatever the file says
    #[arg(long, alias = "maximize", group = "sense")]
    maximise: bool,
    /// Leave the objective aside: any answer that meets the rows will do
    #[arg(long, group = "sense")]
    decide: bool,
    /// Also write the answer as a .sol file: a line `name value` for each variable
    #[arg(long, value_name = "FILE", conflicts_with_all = ["count", "all", "explain"])]
    sol: Option<PathBuf>,
    /// The method
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = methods())]
    algo: Method,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    list: ListArgs,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    long: LongArgs,
}

fn methods() -> impl TypedValueParser<Value = Method> {
    one_of(Method::ALL.iter().map(|&m| Choice::new(m, m.name(), m.summary()).or(m.aliases())))
}

impl Args {
    /// The options of `solve` as those of `bip`.
    pub fn like(args: &solve::Args) -> Self {
        let algo = Method::ALL.iter().copied().find(|method| method.name() == args.algo.name());
        Self {
            file: args.file.clone(),
            format: None,
            problem: None,
            literal: false,
            round: args.reading.round,
            minimise: false,
            maximise: false,
            decide: false,
            sol: None,
            algo: algo.unwrap_or_default(),
            method: MethodArgs::default(),
            list: args.list,
            search: args.search.clone(),
            long: args.long.clone(),
        }
    }

    /// The same options, with `--explain`.
    pub fn explaining(mut self) -> Self {
        self.method.explain = true;
        self
    }

    fn reading(&self) -> Reading {
        let senses = [
            (self.minimise, SenseName::Minimise),
            (self.maximise, SenseName::Maximise),
            (self.decide, SenseName::Decide),
        ];
        let mut options = Options::default();
        (options.format, options.problem_name) = (self.format, self.problem.clone());
        (options.literal, options.round) = (self.literal, self.round);
        Reading {
            sense: senses.into_iter().find_map(|(is_set, sense)| is_set.then_some(sense)),
            options,
        }
    }
}

pub fn run(args: Args) -> Result<Exit> {
    let (method, want) = (args.method.choose(args.algo, Method::Reduction)?, args.list.want());
    if want.counts() && (args.minimise || args.maximise) {
        bail!("--count and --all are about feasibility, and take no objective");
    }
    if let Some((sol, file)) = args.sol.as_ref().zip(args.file.as_ref())
        && sol.canonicalize().is_ok_and(|sol| file.canonicalize().is_ok_and(|file| file == sol))
    {
        bail!("{}: --sol would overwrite the model", sol.display());
    }
    if args.long.is_sharded() && args.sol.is_some() {
        bail!("one shard's answer need not be the best; give --sol to `ss-cli merge`");
    }
    args.long.admit(args.list)?;
    let search = Search::begin(PROBLEM, &args.long.seeded(&args.search), want)?;
    search.read_by(args.long.rules()?);
    let (input, reading) = (search.open_bytes(args.file.as_deref())?, args.reading());
    let subject = Subject::new(&input, &args.long);
    let mut asker = Asker::new(input, &reading, want, &search)?;
    (asker.limit, asker.sol) = (args.list.limit, args.sol);
    let context = search.context(ADVICE)?;
    if args.method.explain {
        let outline = bip::outline(&asker.file.model, method, &args.long.planning(context)?);
        optimise::explain(PROBLEM, &outline.map_err(|error| asker.file.locate(&error))?, search)
    } else if args.long.is_long() {
        let question = Question::new(PROBLEM, want, method.name(), search.rules()).with(&reading);
        long::run(asker, method, &Long::open(&args.long, subject, question, context)?, search)
    } else {
        asker.answer(method, &context, search)
    }
}
