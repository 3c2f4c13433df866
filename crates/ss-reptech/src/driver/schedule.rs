//! Whose turn it is: the stream with the best chance of a first success for each second of work.
//!
//! All sizes start out equally likely. Each trial that fails makes its size less so, and the turn
//! passes on when another stream's chance per second has become the better one.

use super::stream::Stream;
use crate::MAX_ITEMS;

/// One trial to run.
pub(super) struct Turn {
    pub stream: usize,
    /// The same for this trial of this stream, whichever thread runs it and when.
    pub seed: u64,
}

#[derive(Clone)]
struct Queue {
    stream: usize,
    started: u64,
    trials: f64,
    /// log₂ of the chance per second of the next trial.
    merit: f64,
    /// log₂ of the chance that a trial fails.
    decay: f64,
}

/// The turns follow from the plan alone, so each thread keeps a schedule of its own.
#[derive(Clone)]
pub(super) struct Schedule {
    queues: Vec<Queue>,
    /// The number of the next turn.
    turns: u64,
}

impl Schedule {
    pub fn new(streams: &[Stream]) -> Self {
        let queue = |(stream, of): (usize, &Stream)| Queue {
            stream,
            started: 0,
            trials: of.trials,
            merit: of.log2_chance - of.cost.seconds.log2(),
            decay: (-of.log2_chance.exp2()).ln_1p() / std::f64::consts::LN_2,
        };
        Self { queues: streams.iter().enumerate().map(queue).collect(), turns: 0 }
    }

    /// The turn of that number, which must be above any that was asked for before.
    pub fn turn(&mut self, number: u64) -> Option<Turn> {
        while self.turns < number {
            self.next()?;
        }
        self.next()
    }

    fn next(&mut self) -> Option<Turn> {
        self.turns += 1;
        let open = self.queues.iter_mut().filter(|queue| (queue.started as f64) < queue.trials);
        let best = open.max_by(|a, b| a.merit.total_cmp(&b.merit))?;
        let seed = best.started * (MAX_ITEMS as u64 + 1) + best.stream as u64;
        best.started += 1;
        best.merit += best.decay;
        Some(Turn { stream: best.stream, seed })
    }
}
