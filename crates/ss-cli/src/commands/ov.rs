//! `ov`: Orthogonal Vectors, and with a target Weighted OV.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use anyhow::{Result, anyhow, bail, ensure};
use clap::builder::TypedValueParser;
use ss_core::{Context, Outcome, Refusal, StopReason};
use ss_formats::{Choice, Named};
use ss_ov::{Engine, Error, Pair};

use crate::choices::{named, one_of};
use crate::input::number::Decimal;
use crate::input::vectors::{Format, Instance, Reader};
use crate::output::{self, Exit, Report, Status, units};
use crate::search::{ListArgs, Search, SearchArgs};

pub(super) const PROBLEM: &str = "ov";

/// The steps into which the library's progress, a share from 0 to 1, is cut.
const PROGRESS_STEPS: u64 = 1 << 20;

#[derive(clap::Args)]
pub struct Args {
    /// The first file, one vector a line; - is standard input
    #[arg(value_name = "A")]
    left: PathBuf,
    /// The second file [default: pairs of two lines of A, each pair once]
    #[arg(value_name = "B")]
    right: Option<PathBuf>,
    /// How a line spells its vector
    #[arg(long, default_value = "bits", value_parser = named::<Format>())]
    format: Format,
    /// Weighted OV: a weight ends each line, and a pair's two weights must add up to T
    #[arg(short, long, value_name = "T", allow_hyphen_values = true)]
    target: Option<Decimal>,
    /// The engine
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = engines())]
    algo: Engine,
    /// With --algo cover: cut the coordinates into C blocks [default: by cost and memory]
    #[arg(long, value_name = "C", value_parser = clap::value_parser!(u8).range(1..=8))]
    blocks: Option<u8>,
    /// With --algo cover: the paper's randomized form, which cannot prove that there is no pair
    #[arg(long, conflicts_with_all = ["count", "all", "target"])]
    monte_carlo: bool,
    /// With --monte-carlo: the chance of missing a pair that exists
    #[arg(long, value_name = "P", default_value_t = 1e-6, requires = "monte_carlo")]
    miss_probability: f64,
    #[command(flatten)]
    list: ListArgs,
    #[command(flatten)]
    search: SearchArgs,
}

fn engines() -> impl TypedValueParser<Value = Engine> {
    let engines = [
        (Engine::Auto, "The fastest by estimate"),
        (Engine::Direct, "The double loop, for a small file"),
        (Engine::Scan, "Bit-sliced columns, for any dimension"),
        (Engine::Closure, "A bitmap of supersets, for up to 40 coordinates"),
        (Engine::Cover, "The paper's algorithm on sparse 1-covers, for up to 40 coordinates"),
    ];
    one_of(engines.into_iter().map(|(engine, summary)| Choice::new(engine, engine.name(), summary)))
}

pub fn run(args: Args) -> Result<Exit> {
    let for_cover = args.monte_carlo || args.blocks.is_some();
    ensure!(
        !for_cover || args.algo == Engine::Cover,
        "--blocks and --monte-carlo need --algo cover"
    );
    let stdin = Path::new("-");
    ensure!(
        args.left != stdin || args.right.as_deref() != Some(stdin),
        "only one file can be standard input"
    );

    let search = Search::begin(PROBLEM, &args.search, args.list.want())?;
    let mut reader = Reader::new(args.format, args.target.clone());
    for path in [&args.left].into_iter().chain(&args.right) {
        let source = search.open(Some(path))?;
        reader.read(&source, search.memory_left()?)?;
    }
    let instance = reader.finish()?;
    output::notes(&instance.notes);

    let context = search.context("Try --algo auto.")?;
    let job = Job { args: &args, instance: &instance, search: &search, choice: OnceLock::new() };
    let mut report = match job.answer(&context) {
        Ok(report) => report,
        Err(Error::Stopped { pairs }) => {
            job.stopped(context.check().err().unwrap_or(StopReason::Cancelled), pairs)
        }
        Err(Error::MemoryLimit { needed, limit }) => {
            let refusal = Refusal::Memory { needed, available: limit };
            bail!("`{}` cannot run: {refusal}; raise --memory", job.engine())
        }
        Err(error) => return Err(anyhow!(error)),
    };
    (report.format, report.target) = (Some(args.format.name().into()), instance.target.clone());
    let lens: Vec<_> = instance.files.iter().map(|file| file.family.len()).collect();
    report.stat("vectors", lens);
    search.finish(report)
}

struct Job<'j> {
    args: &'j Args,
    instance: &'j Instance,
    search: &'j Search,
    /// What `auto` has picked. Weighted OV picks anew for each group, and leaves this empty.
    choice: OnceLock<Engine>,
}

impl Job<'_> {
    fn engine(&self) -> Engine {
        self.choice.get().copied().unwrap_or(self.args.algo)
    }

    fn answer(&self, context: &Context) -> Result<Report, Error> {
        let (problem, ListArgs { count, all, .. }) = (self.instance.problem(), self.args.list);
        let shown = AtomicU64::new(0);
        let mut library = ss_ov::Search::new()
            .engine(self.args.algo)
            .threads(context.threads())
            .memory_limit(context.memory())
            .stop_when(|| context.check().is_err())
            .on_progress(|share| {
                let step = (share * PROGRESS_STEPS as f64) as u64;
                context.progress().advance(step.saturating_sub(shown.fetch_max(step, Relaxed)));
            });
        if let Some(blocks) = self.args.blocks {
            library = library.cover_blocks(blocks.into());
        }
        if self.instance.target.is_none() {
            library = library.on_choice(|engine| _ = self.choice.set(engine));
        }
        context.progress().begin(PROGRESS_STEPS);

        if count {
            return Ok(self.counted(library.count(&problem)?));
        }
        if all {
            return self.list(&library);
        }
        if !self.args.monte_carlo {
            return Ok(self.first(library.find(&problem)?.map_or(Outcome::None, Outcome::Found)));
        }
        let miss_probability = self.args.miss_probability;
        let sampled = library.find_monte_carlo(&problem, context.seed(), miss_probability)?;
        let mut report =
            self.first(sampled.pair.map_or(Outcome::NotFound { miss_probability }, Outcome::Found));
        report.stat("trials", sampled.trials);
        Ok(report)
    }

    fn list(&self, library: &ss_ov::Search) -> Result<Report, Error> {
        let (json, mut listed, mut cut) = (self.search.is_json(), 0, None);
        library.for_each(&self.instance.problem(), |pair| {
            listed += 1;
            let flow = self.search.list_with(|out| match json {
                true => writeln!(out, "{{\"indices\":[{},{}]}}", pair.left, pair.right),
                false => writeln!(out, "{}", self.describe(pair)),
            });
            cut = match flow {
                ControlFlow::Break(()) => Some(StopReason::Cancelled),
                _ => (Some(listed) == self.args.list.limit).then_some(StopReason::SolutionLimit),
            };
            if cut.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        Ok(cut.map_or_else(|| self.counted(listed), |reason| self.stopped(reason, listed)))
    }

    fn first(&self, outcome: Outcome<Pair>) -> Report {
        let mut report = Report::of(PROBLEM, &outcome, self.engine());
        match outcome {
            Outcome::Found(pair) => {
                report.indices = Some(vec![pair.left, pair.right]);
                report.line(format_args!("Found a disjoint pair: {}.", self.describe(pair)));
                report.sum.clone_from(&self.instance.target);
            }
            Outcome::None => _ = report.line(self.none()),
            _ => {}
        }
        report
    }

    fn counted(&self, pairs: u64) -> Report {
        let (status, text) = match pairs {
            0 => (Status::None, self.none()),
            _ => (Status::Found, format!("{}.", self.pairs(pairs))),
        };
        let mut report = Report::new(PROBLEM, status, self.engine());
        report.line(text).count = Some(pairs.to_string());
        report
    }

    fn stopped(&self, reason: StopReason, pairs: u64) -> Report {
        let mut report = Report::new(PROBLEM, Status::Stopped, self.engine());
        report.stopped(reason);
        if self.args.list.want().counts() {
            report.count = Some(pairs.to_string());
            report.line(format_args!("At least {}.", self.pairs(pairs)));
        }
        report
    }

    fn none(&self) -> String {
        format!("None: there is no disjoint pair{}.", self.condition())
    }

    fn pairs(&self, count: u64) -> String {
        units::plural(count, "disjoint pair") + &self.condition()
    }

    fn condition(&self) -> String {
        let weighted = |target| format!(" whose weights add up to {target}");
        self.instance.target.as_ref().map(weighted).unwrap_or_default()
    }

    /// `a.txt:3 and b.txt:7`, and any weights.
    fn describe(&self, Pair { left, right }: Pair) -> String {
        let [a, b] = self.instance.sides();
        let lines = format!("{}:{} and {}:{}", a.name, a.line(left), b.name, b.line(right));
        match a.weight(left).zip(b.weight(right)) {
            Some((x, y)) => format!("{lines}, with weights {x} and {y}"),
            None => lines,
        }
    }
}
