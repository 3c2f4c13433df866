//! Shares the items out among lists of wanted lengths.
//!
//! Items whose sums coincide a lot (equal weights, progressions) stay together, since a list keeps
//! each sum once. That also tells the cost model how long the lists will really be.

use std::ops::Range;

use ss_core::{BigInt, Context, Halt, Refusal};

use super::flat::{Flat, Item};
use super::subset_sums::{SubsetSums, build_bytes};
use crate::ticker::Ticker;
use crate::value::{Width, with_value};
use crate::{Value, Want};

/// A run of items is judged when it has so many sums, or fewer in a small problem.
const TRIAL_SUMS: f64 = 2048.0;

/// Past its trial, a run takes more items while each adds less than this factor. A separate item
/// would cost a factor of √2 in time.
const SLOW_GROWTH: f64 = 1.5;

/// The sums that may be merged in looking for runs: for each second of the search, at least, and at
/// most. One takes about 10 ns.
const EFFORT_PER_SECOND: f64 = 4e6;
const MIN_EFFORT: f64 = 4096.0;
const MAX_EFFORT: f64 = (1u64 << 25) as f64;

/// log₂ of the most combinations of sums. No machine could search even their square root.
const MAX_BITS: f64 = 256.0;

/// Items that go into a list together.
#[derive(Clone, Debug)]
struct Cluster {
    items: Range<usize>,
    sums: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Partition {
    /// By size of weight, which brings equal and similar ones together.
    items: Vec<Item<BigInt>>,
    /// The largest first.
    clusters: Vec<Cluster>,
    pub width: Width,
}

/// The clusters of one list.
#[derive(Clone, Debug)]
pub(crate) struct Bin {
    clusters: Vec<usize>,
    /// At least the number of distinct sums.
    pub sums: f64,
}

impl Partition {
    /// Looks for structure in a small part of `rival_seconds`, or of the plain search's time.
    pub fn new(flat: &Flat, rival_seconds: f64, context: &Context) -> Result<Self, Refusal> {
        let mut items: Vec<_> =
            flat.items.iter().filter(|item| item.quantity > 0).cloned().collect();
        items.sort_by(|a, b| a.weight.magnitude().cmp(b.weight.magnitude()));
        let width = flat.value_width();
        let mut clusters =
            with_value!(width, V => clusters::<V>(&items, width, rival_seconds, context))?;
        clusters.sort_by(|a, b| b.sums.total_cmp(&a.sums));
        Ok(Self { items, clusters, width })
    }

    /// The partition with the runs of items that a long search has stored, if it has.
    pub fn planned(mut self, context: &Context) -> Result<Self, Refusal> {
        let runs =
            self.clusters.iter().filter(|cluster| cluster.sums < self.selections(&cluster.items));
        let mut runs: Vec<_> =
            runs.map(|run| [run.items.start, run.items.end, run.sums as usize]).collect();
        runs.sort_unstable();
        let is_valid = |words: &[usize]| {
            let (runs, rest) = words.as_chunks::<3>();
            let fits = |&[start, end, sums]: &[usize; 3]| {
                start < end && end <= self.items.len() && sums > 0
            };
            rest.is_empty() && runs.iter().all(fits) && runs.is_sorted_by(|a, b| a[1] <= b[0])
        };
        let stored = context.planned("runs", runs.concat(), is_valid)?;
        let stored = stored.as_chunks::<3>().0;
        if stored != runs {
            let cluster =
                |item: usize| match stored.iter().find(|run| (run[0]..run[1]).contains(&item)) {
                    Some(&[start, end, sums]) => {
                        (item == start).then_some(Cluster { items: start..end, sums: sums as f64 })
                    }
                    None => Some(Cluster {
                        items: item..item + 1,
                        sums: self.selections(&(item..item + 1)),
                    }),
                };
            self.clusters = (0..self.items.len()).filter_map(cluster).collect();
            self.clusters.sort_by(|a, b| b.sums.total_cmp(&a.sums));
        }
        Ok(self)
    }

    fn selections(&self, items: &Range<usize>) -> f64 {
        self.items[items.clone()].iter().map(|item| item.quantity as f64 + 1.0).product()
    }

    /// log₂ of the number of ways to take one sum from each cluster.
    pub fn bits(&self) -> f64 {
        self.clusters.iter().map(|cluster| cluster.sums.log2()).sum()
    }

    /// Whether any items were found to share sums.
    pub fn has_structure(&self) -> bool {
        self.clusters.len() < self.items.len()
    }

    /// Deals the clusters into bins, so that bin i gets about `2^room[i]` sums.
    pub fn deal<const N: usize>(&self, room: [f64; N]) -> [Bin; N] {
        self.deal_some(0..self.clusters.len(), room)
    }

    /// Splits a bin evenly.
    pub fn halve(&self, bin: &Bin) -> [Bin; 2] {
        self.deal_some(bin.clusters.iter().copied(), [0.0; 2])
    }

    fn deal_some<const N: usize>(
        &self,
        clusters: impl Iterator<Item = usize>,
        mut room: [f64; N],
    ) -> [Bin; N] {
        let mut bins = [(); N].map(|()| Bin { clusters: Vec::new(), sums: 1.0 });
        for index in clusters {
            let cluster = &self.clusters[index];
            let emptiest =
                (0..N).rev().max_by(|&a, &b| room[a].total_cmp(&room[b])).expect("a bin");
            room[emptiest] -= cluster.sums.log2();
            bins[emptiest].clusters.push(index);
            bins[emptiest].sums *= cluster.sums;
        }
        bins
    }

    /// The items of each cluster of `bin`.
    pub fn clusters_of<'a>(&'a self, bin: &'a Bin) -> impl Iterator<Item = &'a [Item<BigInt>]> {
        bin.clusters.iter().map(|&index| &self.items[self.clusters[index].items.clone()])
    }

    /// The list of each bin.
    pub fn lists<V: Value, const N: usize>(
        &self,
        bins: &[Bin; N],
        want: Want,
        context: &Context,
    ) -> Result<[SubsetSums<V>; N], Halt> {
        let list = |bin| SubsetSums::of(self.clusters_of(bin).flatten(), want, context);
        let lists: Vec<_> = bins.iter().map(list).collect::<Result<_, _>>()?;
        Ok(lists.try_into().expect("one list for each bin"))
    }

    /// The lengths of the lists of the clusters of `bin`.
    pub fn cluster_sums<'a>(&'a self, bin: &'a Bin) -> impl Iterator<Item = f64> {
        bin.clusters.iter().map(|&index| self.clusters[index].sums)
    }
}

fn clusters<V: Value>(
    items: &[Item<BigInt>],
    width: Width,
    rival_seconds: f64,
    context: &Context,
) -> Result<Vec<Cluster>, Refusal> {
    let options = |item: &Item<BigInt>| item.quantity as f64 + 1.0;
    let all_bits: f64 = items.iter().map(|item| options(item).log2()).sum();
    // A pair sum of the plain search takes about a nanosecond.
    let seconds = ((all_bits / 2.0).exp2() * 1e-9).min(rival_seconds);
    let mut effort = (seconds * EFFORT_PER_SECOND).min(MAX_EFFORT) / width.slowdown() + MIN_EFFORT;
    let most_sums = context.memory() as f64 / 8.0 / build_bytes(1.0, width, Want::Count);
    let trial_sums = TRIAL_SUMS.min((all_bits / 4.0).exp2().max(16.0));

    let (mut clusters, mut bits, mut start) = (Vec::new(), 0.0, 0);
    let mut ticker = Ticker::new(context);
    while start < items.len() {
        // One run must not use up what the runs after it need.
        let reserve = effort / 3.0;
        let mut list = SubsetSums::<V>::empty(Want::First);
        let (mut end, mut sums, mut selections, mut growth) = (start, 1.0, 1.0, 1.0);
        while let Some(item) = items.get(end)
            && (sums * options(item) <= trial_sums || growth < SLOW_GROWTH)
            && sums * options(item) <= most_sums.min(effort - reserve)
        {
            // A search that must stop will say so itself; the clusters so far are still valid.
            if list.push(item, &mut ticker).is_err() {
                effort = 0.0;
                break;
            }
            growth = list.sums().len() as f64 / sums;
            (end, sums, selections) =
                (end + 1, list.sums().len() as f64, selections * options(item));
            effort -= sums;
        }
        if sums <= 0.75 * selections {
            clusters.push(Cluster { items: start..end, sums });
        } else {
            end = end.max(start + 1);
            sums = items[start..end].iter().map(options).product();
            clusters.extend(
                (start..end).map(|i| Cluster { items: i..i + 1, sums: options(&items[i]) }),
            );
        }
        (start, bits) = (end, bits + sums.log2());
        if bits > MAX_BITS {
            let limit =
                format!("it takes at most {MAX_BITS} items, or more if their sums coincide");
            return Err(Refusal::Unsupported(limit));
        }
    }
    Ok(clusters)
}
