//! `bip`: Binary Integer Programming, market split included.

mod answer;
mod long;

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};
use num_traits::Zero;
use serde_json::json;
use ss_core::Context;
use ss_solve::Algorithm;
use ss_solve::bip::{self, Error, Method, Model, Rational, Sense, Solution};

use super::optimise::{self, MethodArgs};
use super::solve;
use crate::input::model::{Format, ModelFile, exact_text};
use crate::input::{Bytes, Source};
use crate::long::LongArgs;
use crate::output::units::plural;
use crate::output::{self, Exit, Report, Status};
use crate::search::{ListArgs, Search, SearchArgs};
use answer::Answer;
pub use long::merge;

const PROBLEM: &str = "bip";

/// What would shorten a search that cannot end in useful time.
const ADVICE: &str = "--explain shows the plan; --time-limit gives the best answer so far";

#[derive(clap::Args)]
pub struct Args {
    /// An MPS, LP, OPB or market-split .dat file, gzipped or not [default: standard input]
    file: Option<PathBuf>,
    /// The file's format [default: by its name, else by its content]
    #[arg(long, value_name = "NAME", value_parser = crate::choices::named::<Format>())]
    format: Option<Format>,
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
    #[arg(long, value_name = "NAME", default_value = "auto")]
    algo: Algo,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    list: ListArgs,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    long: LongArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Algo {
    /// lattice where it applies; then ss where it is within reach, else branch
    Auto,
    /// The equations as one hashed row, through the tuned join
    #[value(alias = "join")]
    Ss,
    /// A plain branch and bound with propagation; no rival to a general MIP solver
    Branch,
    /// The paper's reduction to Subset Sum
    Reduction,
    /// Lattice reduction, for equations; finds an answer, proves no absence
    Lattice,
}

impl Args {
    /// The options of `solve` as those of `bip`, if they name a model's file and no target.
    pub fn for_model(args: &solve::Args) -> Option<Self> {
        let has_target = args.conditions.target.is_some() || args.many.targets.is_some();
        let file = args.file.clone().filter(|file| !has_target && is_model(file))?;
        Some(Self {
            file: Some(file),
            format: None,
            minimise: false,
            maximise: false,
            decide: false,
            sol: None,
            algo: match args.algo {
                Algorithm::Ss => Algo::Ss,
                Algorithm::Lattice => Algo::Lattice,
                _ => Algo::Auto,
            },
            method: MethodArgs::default(),
            list: args.list,
            search: args.search.clone(),
            long: args.long.clone(),
        })
    }

    /// The same options, with `--explain`.
    pub fn explaining(mut self) -> Self {
        self.method.explain = true;
        self
    }

    fn sense(&self) -> Option<Sense> {
        let flags = [
            (self.minimise, Sense::Minimise),
            (self.maximise, Sense::Maximise),
            (self.decide, Sense::Decide),
        ];
        flags.into_iter().find_map(|(is_set, sense)| is_set.then_some(sense))
    }

    fn method(&self) -> Result<Method> {
        let engine = self.method.engine(self.algo == Algo::Reduction)?;
        Ok(match self.algo {
            Algo::Auto => Method::Auto,
            Algo::Ss => Method::Join,
            Algo::Branch => Method::Branch,
            Algo::Lattice => Method::Lattice,
            Algo::Reduction => Method::Reduction(engine),
        })
    }

    fn lists(&self) -> bool {
        self.list.count || self.list.all
    }

    /// The model in `input`, with the sense that is asked for.
    fn read(&self, input: Bytes, search: &Search) -> Result<ModelFile> {
        let source = Source::decode(input, None)?;
        let mut file = ModelFile::read(&source, self.format, search.memory_left()?)?;
        output::notes(&file.notes);
        file.model.sense = self.sense().unwrap_or(file.model.sense);
        if self.lists() && std::mem::take(&mut file.model.sense) != Sense::Decide {
            output::note(
                "the objective is left aside: every assignment that meets the rows counts",
            );
        }
        Ok(file)
    }

    /// Adds the best answer and the bound to `report`, prints it, and writes the .sol file.
    fn present(
        &self,
        model: &Model,
        best: Option<&Solution>,
        bound: Option<&Rational>,
        mut report: Report,
        search: Search,
    ) -> Result<Exit> {
        let answer = best.map(|solution| Answer { model, solution });
        match &answer {
            Some(answer) => answer.describe(&mut report),
            None if report.status() == Status::Infeasible => {
                _ = report.line("Infeasible: no assignment meets the rows.")
            }
            None => {}
        }
        if let Some(bound) = bound.map(exact_text) {
            report.decimal("bound", &bound);
            if report.status() != Status::Optimal {
                let side = if model.sense == Sense::Minimise { "below" } else { "above" };
                report.line(format_args!("No answer has an objective {side} {bound}."));
            }
        }
        // The result is printed first, so that a file that cannot be written does not lose it.
        let exit = self.finish(report, search)?;
        match (&self.sol, answer) {
            (Some(path), Some(answer)) => {
                output::write_to(Some(path), |out| answer.write_sol(out))?
            }
            (Some(path), None) => {
                output::note(format_args!("{} is not written: there is no answer", path.display()))
            }
            (None, _) => {}
        }
        Ok(exit)
    }

    fn finish(&self, mut report: Report, search: Search) -> Result<Exit> {
        if let Some(format) = self.format {
            report.field("input", json!({"format": format}));
        }
        search.finish(report)
    }
}

/// Whether a file's name ends like a model's. A `.dat` may also be a list with a `target` line.
fn is_model(path: &Path) -> bool {
    let name = path.to_string_lossy().to_lowercase();
    match name
        .trim_end_matches(".gz")
        .rsplit_once('.')
        .and_then(|(_, end)| Format::of_extension(end))
    {
        Some(Format::Dat) => crate::files::text(path)
            .is_ok_and(|source| !source.text().to_lowercase().contains("target")),
        format => format.is_some(),
    }
}

pub fn run(args: Args) -> Result<Exit> {
    let method = args.method()?;
    if args.lists() && (args.minimise || args.maximise) {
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
    let search = Search::begin(PROBLEM, &args.long.seeded(&args.search), args.list)?;
    if args.long.is_long() && !args.method.explain {
        return long::run(&args, search);
    }
    let file = args.read(search.open_bytes(args.file.as_deref())?, &search)?;
    let context = search.context(ADVICE)?;
    if args.method.explain {
        let outline = bip::outline(&file.model, method, &args.long.planning(context)?);
        optimise::explain(PROBLEM, &outline.map_err(|error| file.locate(&error))?, search)
    } else if args.lists() {
        survey(&args, &file, method, &context, search)
    } else {
        solve(&args, &file, method, &context, search)
    }
}

fn objection(file: &ModelFile, error: Error) -> anyhow::Error {
    match error {
        Error::Model(error) => file.locate(&error).into(),
        other => anyhow!(other).context("this method does not take the model"),
    }
}

fn solve(
    args: &Args,
    file: &ModelFile,
    method: Method,
    context: &Context,
    mut search: Search,
) -> Result<Exit> {
    let model = &file.model;
    let optimum = bip::solve(model, method, context).map_err(|error| objection(file, error))?;
    search.end_watch();
    let optimises = model.sense != Sense::Decide;
    let report = optimise::report(
        PROBLEM,
        &optimum,
        if optimises { Status::Optimal } else { Status::Found },
    );
    args.present(model, optimum.best.as_ref(), optimum.bound.as_ref(), report, search)
}

fn survey(
    args: &Args,
    file: &ModelFile,
    method: Method,
    context: &Context,
    search: Search,
) -> Result<Exit> {
    let model = &file.model;
    let census = if args.list.count {
        bip::count(model, method, context)
    } else {
        let mut listed = 0;
        bip::all(model, method, context, |solution| {
            Answer { model, solution }.list(&search)?;
            listed += 1;
            if Some(listed) == args.list.limit {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        })
    };
    let census = census.map_err(|error| objection(file, error))?;
    let status = if census.count.is_zero() { Status::Infeasible } else { Status::Found };
    let mut report = Report::new(PROBLEM, status, census.algorithm);
    let solutions = plural(&census.count, "solution");
    match census.stopped {
        Some(reason) => report.stopped(reason).line(format_args!("At least {solutions}.")),
        None => report.line(format_args!("{solutions} in all.")),
    };
    report.decimal("count", &census.count);
    args.finish(report, search)
}
