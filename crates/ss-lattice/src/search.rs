//! The whole search: embed once, then run rounds on all threads until one succeeds or enough failed.

use std::sync::{Mutex, PoisonError};

use num_traits::ToPrimitive;
use ss_core::long::Share;
use ss_core::{Context, Halt, Outcome, Refusal, VectorPath};

use crate::cost;
use crate::embed::{Embedding, embed};
use crate::meter::{Fault, Meter};
use crate::round::{Round, Searcher};
use crate::system::System;

/// A search gives up when so many of its rounds have lost precision.
const MOST_FAULTS: u32 = 16;

/// The name of the rounds in the record of a long search, and the units of credit that they get
/// there for each unit of evidence.
const NAME: &str = "lattice";
const CREDIT_PER_EVIDENCE: f64 = 1e15;

/// When a search that finds nothing ends.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Effort {
    /// It ends once a solution would have been missed with no more than this estimated chance.
    pub miss_probability: f64,
    /// It ends after the work of about so many seconds. Work is counted, not timed, so that a seed
    /// always means the same search.
    pub seconds: f64,
}

impl Default for Effort {
    /// A miss in a thousand, however long that takes.
    fn default() -> Self {
        Self { miss_probability: 1e-3, seconds: f64::INFINITY }
    }
}

/// What a search did.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The rounds of BKZ and enumeration; none if LLL alone settled the search.
    pub rounds: u64,
    /// The largest block size of BKZ.
    pub block_size: usize,
    /// The nodes of all enumerations, those within BKZ included.
    pub nodes: u64,
}

/// How a search ended.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The variables that are one, ascending and checked exactly. Never [`Outcome::None`].
    pub outcome: Outcome<Vec<usize>>,
    /// What it did.
    pub stats: Stats,
}

/// What the threads have found out together.
#[derive(Default)]
struct Tally {
    solution: Option<Vec<usize>>,
    /// −ln of the chance that the widest walk has missed a solution. On a lattice with structure
    /// all walks are much alike, so the others are not counted.
    evidence: f64,
    faults: u32,
    stats: Stats,
}

impl Tally {
    /// What the earlier runs of a long search have found out.
    fn resumed(context: &Context) -> Self {
        let credit = context.share().and_then(|share| share.earlier_credit(NAME).to_f64());
        Self { evidence: credit.unwrap_or(0.0) / CREDIT_PER_EVIDENCE, ..Self::default() }
    }

    fn record(&mut self, round: Round, share: Option<&Share>) {
        let gained = (-(1.0 - round.chance).max(f64::MIN_POSITIVE).ln() - self.evidence).max(0.0);
        share.inspect(|share| share.credit((gained * CREDIT_PER_EVIDENCE) as u64));
        self.solution = self.solution.take().or(round.solution);
        self.evidence += gained;
        self.stats.rounds += 1;
        self.stats.nodes += round.nodes;
        self.stats.block_size = self.stats.block_size.max(round.block_size);
    }
}

/// Seeks one solution. It refuses a system that is too large for the memory or for the precision
/// of doubles.
pub fn solve(system: &System, effort: Effort, context: &Context) -> Result<Report, Refusal> {
    solve_on(VectorPath::best(), system, effort, context)
}

pub(crate) fn solve_on(
    path: VectorPath,
    system: &System,
    effort: Effort,
    context: &Context,
) -> Result<Report, Refusal> {
    system.validate()?;
    let threads = cost::threads(system, context)?;
    let lost = || Refusal::Unsupported("the lattice needs more precision than doubles have".into());
    let ended = |outcome| Ok(Report { outcome, stats: Stats::default() });
    let not_found = |miss_probability| Outcome::NotFound { miss_probability };

    let mut meter = Meter::new(context, effort.seconds);
    let (basis, radius) = match embed(system, path, &mut meter) {
        Ok(Embedding::Solved(ones)) => return ended(Outcome::Found(ones)),
        Ok(Embedding::Lattice { basis, radius }) if !system.sizes.is_empty() => (basis, radius),
        Ok(_) => return ended(not_found(effort.miss_probability)),
        Err(Fault::Stopped(reason)) => return ended(Outcome::Stopped(reason)),
        Err(Fault::Spent) => return ended(not_found(1.0)),
        Err(Fault::Precision) => return Err(lost()),
    };
    let (radius, seconds) = (radius - basis.gap(), effort.seconds - meter.nanos() * 1e-9);

    let tally = Mutex::new(Tally::resumed(context));
    let (share, workers) = (context.share(), threads as f64 * f64::from(context.shards()));
    let lock = || tally.lock().unwrap_or_else(PoisonError::into_inner);
    let enough = -effort.miss_probability.ln();
    let halted = context.clone().with_threads(threads).run_trials(
        NAME,
        u64::MAX,
        || (Searcher::new(system, &basis, radius, workers), Meter::new(context, seconds)),
        |(searcher, meter), unit, context| {
            meter.obey(context);
            let miss = (-lock().evidence).exp();
            let round = searcher.round(miss, &mut context.rng(unit), meter);
            let mut tally = lock();
            match round {
                Ok(round) => tally.record(round, share),
                Err(Fault::Stopped(reason)) => return Err(reason.into()),
                Err(Fault::Spent) => return Err(Halt::Satisfied),
                Err(Fault::Precision) if tally.faults == MOST_FAULTS => return Err(lost().into()),
                Err(Fault::Precision) => tally.faults += 1,
            }
            let is_done = tally.solution.is_some() || tally.evidence >= enough;
            if is_done { Err(Halt::Satisfied) } else { Ok(()) }
        },
    );
    let Tally { solution, evidence, stats, .. } =
        tally.into_inner().unwrap_or_else(PoisonError::into_inner);
    let outcome = match (solution, halted) {
        (Some(ones), _) => Outcome::Found(ones),
        (None, Ok(_) | Err(Halt::Satisfied)) => {
            not_found((-evidence).exp().max(effort.miss_probability))
        }
        (None, Err(halt)) => halt.outcome()?,
    };
    Ok(Report { outcome, stats })
}
