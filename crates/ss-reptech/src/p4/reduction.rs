//! From Subset Sum to Exact Node Weighted P₄ (`thm:weightedp4`), and from a path back to a subset.

use std::ops::Range;

use num_traits::Signed;
use ss_core::{BigInt, Context, Halt, Instance, Refusal};

use super::{Graph, MAX_VERTICES};
use crate::chance::{Share, log2_sum, miss_after};
use crate::lists::ENTRY_BYTES;
use crate::mixer::Mixers;
use crate::two_level::{Shape, Sizes, Trial};
use crate::{Subset, sums};

/// The multiple of the offset that each list's vertices carry. No four of these add up to zero
/// but one of each.
const LAYERS: [i8; 4] = [1, 2, 4, -7];

/// The expected size of the graph of one trial.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct GraphSize {
    /// log₂ of the number of vertices.
    pub log2_vertices: f64,
    /// log₂ of the number of edges.
    pub log2_edges: f64,
}

impl GraphSize {
    /// The size for trials of this shape.
    pub fn of(shape: &Shape) -> Self {
        let Sizes { mixer, per_mixer, left_split, split, right_split, .. } = shape.sizes();
        let ways = |items, chosen| Share { items, chosen }.log2_ways();
        let disjoint = |part| ways(mixer - part, per_mixer - part) - ways(mixer, per_mixer - part);
        let lists = shape.log2_list_sizes();
        let splits = [left_split, split, right_split];
        let edges: [f64; 3] =
            std::array::from_fn(|i| lists[i] + lists[i + 1] + disjoint(splits[i]));
        Self { log2_vertices: log2_sum(&lists), log2_edges: log2_sum(&edges) }
    }
}

/// A graph in which every path of four vertices and weight 0 spells a solution.
///
/// One trial keeps a given solution with a small chance, so the graph may hold several trials side
/// by side, with no edge between them.
#[derive(Clone, Debug)]
pub struct Reduction {
    graph: Graph,
    subsets: Vec<Subset>,
    miss_probability: f64,
    worst_epsilon: f64,
}

impl Reduction {
    /// Makes a vertex of each entry of each trial's four lists, and joins the disjoint entries of
    /// neighbouring lists. The context's seed decides the trials.
    pub fn new(
        instance: &Instance,
        shape: &Shape,
        trials: u64,
        context: &Context,
    ) -> Result<Self, Halt> {
        let weights = instance.weights();
        // The paper's 100·w([n]) is too small once weights may be negative, or the target large.
        let reach: BigInt = weights.iter().chain([instance.target()]).map(Signed::abs).sum();
        let offset: BigInt = 100 * reach + 1;
        let vertex_bytes = sums::wide_bytes(offset.bits()) + 2 * ENTRY_BYTES;

        let (mut subsets, mut vertex_weights) = (Vec::new(), Vec::new());
        let mut layers: Vec<[Range<u32>; 4]> = Vec::new();
        let mut worst_epsilon = 0f64;
        for number in 0..trials {
            let context = context.reserving((2 * subsets.len() * vertex_bytes) as f64);
            context.check()?;
            let rng = &mut context.rng(number);
            let mixers = Mixers::draw(weights, shape.sizes().mixer, rng, &context)?;
            worst_epsilon = worst_epsilon.max(mixers.right.epsilon());
            let lists = Trial::draw(instance, shape, &mixers, rng)?.lists(&context)?;
            let entries: usize = lists.iter().map(Vec::len).sum();
            context.require_memory((2 * entries * vertex_bytes) as f64)?;
            if subsets.len() + entries > MAX_VERTICES {
                return Err(Refusal::Unsupported("the graph has too many vertices".into()).into());
            }
            layers.push(std::array::from_fn(|i| {
                let base = &offset * LAYERS[i] - instance.target() * u8::from(i == 3);
                vertex_weights.extend(lists[i].iter().map(|entry| entry.sum(weights) + &base));
                subsets.extend(&lists[i]);
                (subsets.len() - lists[i].len()) as u32..subsets.len() as u32
            }));
        }
        let context = context.reserving((2 * subsets.len() * vertex_bytes) as f64);
        let edges = disjoint_pairs(&subsets, &layers, &context)?;
        let graph = Graph::new(vertex_weights, edges).expect("the edges join listed vertices");
        let miss_probability = miss_after(shape.log2_chance(), trials as f64);
        Ok(Self { graph, subsets, miss_probability, worst_epsilon })
    }

    /// The graph.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The items behind each vertex.
    pub fn subsets(&self) -> &[Subset] {
        &self.subsets
    }

    /// The estimated chance that a given solution of the shape's size has no path.
    pub fn miss_probability(&self) -> f64 {
        self.miss_probability
    }

    /// The largest ε of a mixer. Unless it is about 0, the estimate of a miss does not hold.
    pub fn worst_epsilon(&self) -> f64 {
        self.worst_epsilon
    }

    /// The solution behind `path`, if that is a simple path of weight 0.
    pub fn solution(&self, path: [u32; 4]) -> Option<Subset> {
        let union = || path.iter().fold(Subset::EMPTY, |all, &v| all | self.subsets[v as usize]);
        self.graph.is_path(path, &BigInt::ZERO).then(union)
    }
}

/// The edges. They are counted first, so that too many are refused before they take any room.
fn disjoint_pairs(
    subsets: &[Subset],
    layers: &[[Range<u32>; 4]],
    context: &Context,
) -> Result<Vec<[u32; 2]>, Halt> {
    let edges_from = || {
        let steps = layers.iter().flat_map(|trial| trial.windows(2));
        steps.flat_map(move |step| {
            step[0].clone().map(move |u| {
                let disjoint = move |&v: &u32| subsets[u as usize].is_disjoint(subsets[v as usize]);
                step[1].clone().filter(disjoint).map(move |v| [u, v])
            })
        })
    };
    let mut count = 0;
    for row in edges_from() {
        count += row.count();
        context.check()?;
        context.require_memory((count * size_of::<[u32; 2]>()) as f64)?;
    }
    let mut edges = Vec::with_capacity(count);
    for row in edges_from() {
        context.check()?;
        edges.extend(row);
    }
    Ok(edges)
}
