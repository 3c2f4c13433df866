//! The right sides that the hashed rows may take, by rising cost of their slacks.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use num_bigint::BigInt;

use super::program::Constraint;

/// One row's activities by rising relaxed cost. That is convex, so they spread from its least.
struct Ladder<'a> {
    row: &'a Constraint,
    /// The activities so far, each with its cost above the row's least.
    rungs: Vec<(BigInt, BigInt)>,
    /// The nearest activities on either side that are not among them.
    below: BigInt,
    above: BigInt,
}

impl<'a> Ladder<'a> {
    fn new(row: &'a Constraint) -> Self {
        let values = &row.activities;
        let upper = values.clipped(&row.cheapest, &values.last);
        let above = upper.map_or(values.last.clone(), |upper| upper.first);
        Self { row, rungs: Vec::new(), below: &above - &values.stride, above }
    }

    fn rung(&mut self, index: usize) -> Option<&(BigInt, BigInt)> {
        let (row, stride) = (self.row, &self.row.activities.stride);
        while self.rungs.len() <= index {
            let sides = [(&mut self.above, stride.clone()), (&mut self.below, -stride)];
            let open = sides.into_iter().filter(|(activity, _)| row.activities.contains(activity));
            let (activity, step) = open.min_by_key(|(activity, _)| row.relaxed_cost(activity))?;
            self.rungs.push((
                activity.clone(),
                row.relaxed_cost(activity) - row.relaxed_cost(&row.cheapest),
            ));
            *activity += step;
        }
        self.rungs.get(index)
    }
}

/// An activity for each row.
pub(super) struct Target {
    pub(super) activities: Vec<BigInt>,
    /// Their relaxed cost above the rows' least.
    pub(super) extra_cost: BigInt,
}

/// Every [`Target`] once, the cheapest first.
pub(super) struct Targets<'a> {
    ladders: Vec<Ladder<'a>>,
    /// A cost, and a rung of each ladder. Ties go depth first, which keeps the queue short.
    queue: BinaryHeap<(Reverse<BigInt>, Reverse<Vec<usize>>)>,
}

impl<'a> Targets<'a> {
    pub(super) fn new(rows: impl IntoIterator<Item = &'a Constraint>) -> Self {
        let ladders: Vec<_> = rows.into_iter().map(Ladder::new).collect();
        let rungs = vec![0; ladders.len()];
        let mut targets = Self { ladders, queue: BinaryHeap::new() };
        targets.push(rungs);
        targets
    }

    /// About the bytes that it holds.
    pub(super) fn bytes(&self) -> usize {
        let rungs: usize = self.ladders.iter().map(|ladder| ladder.rungs.capacity()).sum();
        let entry = 4 * size_of::<BigInt>() + self.ladders.len() * size_of::<usize>();
        (rungs + self.queue.capacity()) * entry
    }

    fn push(&mut self, rungs: Vec<usize>) {
        let costs = self
            .ladders
            .iter_mut()
            .zip(&rungs)
            .map(|(ladder, &rung)| Some(ladder.rung(rung)?.1.clone()));
        if let Some(cost) = costs.sum::<Option<BigInt>>() {
            self.queue.push((Reverse(cost), Reverse(rungs)));
        }
    }

    /// The next targets, as long as they are `wanted`: at least `least` and then all that cost as
    /// much as the last, but at most `most`.
    pub(super) fn batch(
        &mut self,
        least: usize,
        most: usize,
        wanted: impl Fn(&Target) -> bool,
    ) -> Vec<Target> {
        let mut batch = Vec::<Target>::new();
        while let Some((Reverse(cost), _)) = self.queue.peek()
            && batch.len() < most
            && (batch.len() < least || batch.last().is_none_or(|last| last.extra_cost == *cost))
            && let Some(target) = self.next().filter(&wanted)
        {
            batch.push(target);
        }
        batch
    }

    fn next(&mut self) -> Option<Target> {
        let (Reverse(extra_cost), Reverse(rungs)) = self.queue.pop()?;
        // Each vector has one parent: itself with its last raised rung lowered.
        let last_raised = rungs.iter().rposition(|&rung| rung > 0).unwrap_or(0);
        for ladder in last_raised..rungs.len() {
            let mut child = rungs.clone();
            child[ladder] += 1;
            self.push(child);
        }
        let activities =
            self.ladders.iter().zip(rungs).map(|(ladder, rung)| ladder.rungs[rung].0.clone());
        Some(Target { activities: activities.collect(), extra_cost })
    }
}
