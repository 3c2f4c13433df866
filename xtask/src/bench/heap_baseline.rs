//! The yardstick for the tuned join: Schroeppel and Shamir's algorithm as textbooks give it, with
//! two binary heaps, on one thread.
//!
//! `xtask heap-baseline TARGET < weights` reads one non-negative weight a line, with a total
//! below 2^64, and prints `found` or `none`.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::io;

use anyhow::{Context, Result};

#[derive(clap::Args)]
pub struct Args {
    target: u64,
}

pub fn run(args: Args) -> Result<()> {
    let weights =
        io::stdin().lines().map(|line| Ok(line?.trim().parse()?)).collect::<Result<Vec<u64>>>()?;
    weights
        .iter()
        .copied()
        .try_fold(0, u64::checked_add)
        .context("the weights add up to 2^64 or more")?;
    println!("{}", if has_solution(&weights, args.target) { "found" } else { "none" });
    Ok(())
}

/// The subset sums of half of the weights, from the largest down.
struct Descent {
    /// The sums of one quarter, from the largest down.
    steps: Vec<u64>,
    /// For each sum of the other quarter: its largest total not yet passed, and the step in it.
    frontier: BinaryHeap<(u64, usize)>,
}

impl Descent {
    fn new(weights: &[u64]) -> Self {
        let [mut steps, starts] = [&weights[..weights.len() / 2], &weights[weights.len() / 2..]]
            .map(|quarter| {
                let sum = |mask: usize| {
                    (0..quarter.len())
                        .filter(|bit| mask >> bit & 1 == 1)
                        .map(|bit| quarter[bit])
                        .sum()
                };
                (0..1 << quarter.len()).map(sum).collect::<Vec<u64>>()
            });
        steps.sort_unstable_by(|a, b| b.cmp(a));
        Self { frontier: starts.iter().map(|start| (start + steps[0], 0)).collect(), steps }
    }

    fn current(&self) -> Option<u64> {
        self.frontier.peek().map(|entry| entry.0)
    }

    fn advance(&mut self) {
        let Some(mut largest) = self.frontier.peek_mut() else { return };
        let (total, step) = *largest;
        if step + 1 < self.steps.len() {
            *largest = (total - self.steps[step] + self.steps[step + 1], step + 1);
        } else {
            PeekMut::pop(largest);
        }
    }
}

fn has_solution(weights: &[u64], target: u64) -> bool {
    let (first, second) = weights.split_at(weights.len() / 2);
    // What is left out of the first half falls, so what is taken from it rises.
    let (mut left_out, mut taken, whole) =
        (Descent::new(first), Descent::new(second), first.iter().sum::<u64>());
    while let Some((out, more)) = left_out.current().zip(taken.current()) {
        match (whole - out + more).cmp(&target) {
            Ordering::Equal => return true,
            Ordering::Less => left_out.advance(),
            Ordering::Greater => taken.advance(),
        }
    }
    false
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_baseline_agrees_with_a_table_of_sums() {
        let weights = [3, 34, 0, 12, 5, 5, 71, 20, 150];
        for items in 0..=weights.len() {
            let weights = &weights[..items];
            let sums = weights.iter().fold(vec![0], |sums, weight| {
                sums.iter().flat_map(|&sum| [sum, sum + weight]).collect()
            });
            for target in 0..310 {
                assert_eq!(super::has_solution(weights, target), sums.contains(&target));
            }
        }
    }
}
