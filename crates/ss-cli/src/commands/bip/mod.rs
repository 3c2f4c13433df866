//! `bip`: Binary Integer Programming, market split included.

mod answer;

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};
use num_traits::Zero;
use serde_json::json;
use ss_core::Context;
use ss_solve::Algorithm;
use ss_solve::bip::{self, Error, Method, Sense};

use super::optimise::{self, MethodArgs};
use super::solve;
use crate::input::Source;
use crate::input::model::{Format, ModelFile, exact_text};
use crate::output::units::plural;
use crate::output::{self, Exit, Report, Status};
use crate::search::{ListArgs, Search, SearchArgs};
use answer::Answer;

const PROBLEM: &str = "bip";

#[derive(clap::Args)]
pub struct Args {
    /// An MPS, LP, OPB or market-split .dat file, gzipped or not [default: standard input]
    file: Option<PathBuf>,
    /// The file's format [default: by its name, else by its content]
    #[arg(long, value_name = "NAME")]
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
}

/// Whether a file's name ends like a model's. A `.dat` may also be a list with a `target` line.
fn is_model(path: &Path) -> bool {
    let name = path.to_string_lossy().to_lowercase();
    match name
        .trim_end_matches(".gz")
        .rsplit_once('.')
        .and_then(|(_, end)| Format::of_extension(end))
    {
        Some(Format::Dat) => Source::open(Some(path))
            .is_ok_and(|source| !source.text().to_lowercase().contains("target")),
        format => format.is_some(),
    }
}

pub fn run(args: Args) -> Result<Exit> {
    let engine = args.method.engine(args.algo == Algo::Reduction)?;
    let method = match args.algo {
        Algo::Auto => Method::Auto,
        Algo::Ss => Method::Join,
        Algo::Branch => Method::Branch,
        Algo::Lattice => Method::Lattice,
        Algo::Reduction => Method::Reduction(engine),
    };
    let lists = args.list.count || args.list.all;
    if lists && (args.minimise || args.maximise) {
        bail!("--count and --all are about feasibility, and take no objective");
    }
    if let Some((sol, file)) = args.sol.as_ref().zip(args.file.as_ref())
        && sol.canonicalize().is_ok_and(|sol| file.canonicalize().is_ok_and(|file| file == sol))
    {
        bail!("{}: --sol would overwrite the model", sol.display());
    }
    let search = Search::begin(PROBLEM, &args.search, args.list)?;
    let mut file =
        ModelFile::read(&search.open(args.file.as_deref())?, args.format, search.memory_left()?)?;
    file.notes.iter().for_each(output::note);
    file.model.sense = args.sense().unwrap_or(file.model.sense);
    if lists && std::mem::take(&mut file.model.sense) != Sense::Decide {
        output::note("the objective is left aside: every assignment that meets the rows counts");
    }
    let context =
        search.context("--explain shows the plan; --time-limit gives the best answer so far")?;
    if args.method.explain {
        let outline =
            bip::outline(&file.model, method, &context).map_err(|error| file.locate(&error))?;
        optimise::explain(PROBLEM, &outline, search)
    } else if lists {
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
    let mut report = optimise::report(
        PROBLEM,
        &optimum,
        if optimises { Status::Optimal } else { Status::Found },
    );
    let answer = optimum.best.as_ref().map(|solution| Answer { model, solution });
    match &answer {
        Some(answer) => answer.describe(&mut report),
        None if report.status() == Status::Infeasible => {
            _ = report.line("Infeasible: no assignment meets the rows.")
        }
        None => {}
    }
    if let Some(bound) = optimum.bound.as_ref().map(exact_text) {
        report.decimal("bound", &bound);
        if report.status() != Status::Optimal {
            let side = if model.sense == Sense::Minimise { "below" } else { "above" };
            report.line(format_args!("No answer has an objective {side} {bound}."));
        }
    }
    // The result is printed first, so that a file that cannot be written does not lose it.
    let exit = finish(args, report, search)?;
    match (&args.sol, answer) {
        (Some(path), Some(answer)) => output::write_to(Some(path), |out| answer.write_sol(out))?,
        (Some(path), None) => {
            output::note(format_args!("{} is not written: there is no answer", path.display()))
        }
        (None, _) => {}
    }
    Ok(exit)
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
        let (mut listed, is_json) = (0, search.is_json());
        bip::all(model, method, context, |solution| {
            let answer = Answer { model, solution };
            let line = if is_json {
                json!({"indices": answer.ones(), "values": answer.values()}).to_string()
            } else {
                answer.line()
            };
            search.list_with(|out| writeln!(out, "{line}"))?;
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
    finish(args, report, search)
}

fn finish(args: &Args, mut report: Report, search: Search) -> Result<Exit> {
    if let Some(format) = args.format {
        report.field("input", json!({"format": format}));
    }
    search.finish(report)
}
