//! The greedy construction: always take the certificate that holds the most uncovered ones.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::prune::{Tally, numbers};
use super::subsets::{binomial, subsets};
use super::{Cover, Members, Piece, Shape};
use crate::Error;

/// The construction keeps a counter for every subset of the coordinates.
const MAX_DIMENSION: usize = 24;
/// The most updates of those counters: about a minute's worth.
const MAX_UPDATES: f64 = (1u64 << 34) as f64;

impl Cover {
    /// A much sparser cover than the paper's: greedy set cover over all certificates of the most
    /// economical size, then [`Self::prune`]. The same shape always gives the same cover.
    ///
    /// # Errors
    /// [`Error::TooLarge`] beyond dimension 24, or if the work is more than for about d = 20 with
    /// p = q = 5.
    pub fn greedy(shape: Shape) -> Result<Self, Error> {
        let (d, p, q) = (shape.dimension(), shape.left_ones(), shape.right_ones());
        let size = shape.best_certificate_size();
        let updates = shape.disjoint_pairs() * shape.certificates_per_pair(size);
        if d > MAX_DIMENSION || updates > MAX_UPDATES {
            return Err(Error::TooLarge(format!(
                "a greedy cover takes at most {MAX_DIMENSION} coordinates and {MAX_UPDATES:.1e} \
                 steps; this one has {d} and would take {updates:.1e}"
            )));
        }
        let mut tally = Tally::new(shape)?;
        // By certificate, the uncovered ones that it holds. The queue's copies may be too high.
        let area = (binomial(size, p) * binomial(d - size, q)) as u32;
        let mut gains = vec![area; 1 << d];
        let mut queue: BinaryHeap<_> =
            subsets(shape.universe(), size).map(|set| (area, Reverse(set as u32))).collect();

        let mut pieces = Vec::new();
        while let Some((promised, Reverse(set))) = queue.pop() {
            match gains[set as usize] {
                0 => {}
                gain if gain < promised => queue.push((gain, Reverse(set))),
                _ => {
                    let members = take(shape, set.into(), &mut tally, &mut gains);
                    tally.add(&members);
                    pieces.push(Piece { certificate: set.into(), kept: Some(Box::new(members)) });
                }
            }
        }
        let mut cover = Self { shape, pieces };
        cover.prune_with(&mut tally);
        Ok(cover)
    }
}

/// The rows and columns in which `certificate` holds uncovered ones. Those ones leave `gains`.
fn take(shape: Shape, certificate: u64, tally: &mut Tally, gains: &mut [u32]) -> Members {
    let padding = certificate.count_ones() as usize - shape.left_ones();
    let columns: Vec<_> = subsets(shape.universe() & !certificate, shape.right_ones()).collect();
    let column_numbers = numbers(&columns);
    let mut useful = vec![false; columns.len()];
    let mut rows = Vec::new();
    for row in subsets(certificate, shape.left_ones()) {
        let counts = tally.row(row);
        let mut any = false;
        for (k, column) in
            columns.iter().enumerate().filter(|(k, _)| counts[column_numbers[*k]] == 0)
        {
            (any, useful[k]) = (true, true);
            for pad in subsets(shape.universe() & !row & !column, padding) {
                gains[(row | pad) as usize] -= 1;
            }
        }
        rows.extend(any.then_some(row));
    }
    let columns = columns.into_iter().zip(useful).filter_map(|(set, useful)| useful.then_some(set));
    Members { rows, columns: columns.collect() }
}

impl Shape {
    /// About the most that building and checking a greedy cover holds at once.
    pub(crate) fn greedy_bytes(self) -> u64 {
        let forecast = self.greedy_forecast();
        let members =
            self.rows() * (forecast.per_row + 2.0) + self.columns() * (forecast.per_column + 2.0);
        (self.rows() * self.columns() + 24.0 * members + 256.0 * forecast.rectangles) as u64
            + (8 << self.dimension())
    }
}
