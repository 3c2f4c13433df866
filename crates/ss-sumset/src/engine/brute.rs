//! Every selection, one after the other.

use ss_core::{BigInt, BigUint, Cost, Halt, Refusal};

use super::{Job, Search, Sink};
use crate::Pick;
use crate::nanos;
use crate::ticker::Ticker;

const MAX_BITS: f64 = 36.0;

/// Selections between two reports of progress.
const PROGRESS_STEP: u64 = 1 << 16;

pub(super) struct Brute<'a>(Job<'a>);

impl<'a> Brute<'a> {
    pub fn new(job: Job<'a>) -> Result<Self, Refusal> {
        if job.problem.log2_selections() > MAX_BITS {
            return Err(Refusal::Unsupported(format!("it takes at most {MAX_BITS} items")));
        }
        Ok(Self(job))
    }

    /// Counts through the units of all items like an odometer, and visits the solutions.
    fn run(&self, mut visit: impl FnMut(usize, &[u32]) -> Result<(), Halt>) -> Result<(), Halt> {
        let Job { problem, targets, context, .. } = self.0;
        let (weights, quantities) = (problem.weights(), problem.quantities());
        let (mut units, mut sum, mut size) = (vec![0; weights.len()], BigInt::ZERO, 0);
        let mut ticker = Ticker::new(context);
        context.progress().begin(problem.log2_selections().exp2() as u64);
        for tried in 1u64.. {
            ticker.tick(targets.len())?;
            if tried % PROGRESS_STEP == 0 {
                context.progress().advance(PROGRESS_STEP);
            }
            for (index, target) in targets.iter().enumerate() {
                if problem.accepts(target, &sum, size) {
                    visit(index, &units)?;
                }
            }
            let Some(turning) = (0..units.len()).find(|&i| units[i] < quantities[i]) else { break };
            for full in 0..turning {
                sum -= &weights[full] * units[full];
                size -= u64::from(std::mem::take(&mut units[full]));
            }
            units[turning] += 1;
            sum += &weights[turning];
            size += 1;
        }
        Ok(())
    }
}

impl Search for Brute<'_> {
    fn cost(&self) -> Cost {
        let steps = self.0.problem.log2_selections().exp2() * self.0.targets.len() as f64;
        Cost { seconds: steps * nanos::SELECTION * 1e-9, bytes: 0.0 }
    }

    fn visit(&self, sink: &Sink) -> Result<(), Halt> {
        self.run(|target, units| {
            let picks =
                units.iter().enumerate().map(|(item, &units)| Pick { item, units: units.into() });
            sink.take(target, picks.filter(|pick| pick.units > 0).collect())
        })
    }

    fn count(&self) -> Result<BigUint, Halt> {
        let mut count = 0u64;
        self.run(|_, _| {
            count += 1;
            Ok(())
        })?;
        Ok(count.into())
    }
}
