//! Exact Node Weighted P₄ on any graph.
//!
//! A path a–b–c–d is two edges ab and cd whose weights add up to the target, joined by an edge bc.
//! So the edges are sorted by a hash of their weight, and only groups with complementary hashes are
//! searched for a joining edge. That takes O(E log E) time when few edges weigh the same,
//! O(V·E log E) at worst, and O(E) space.

use ss_core::hash::LinearHash;
use ss_core::{BigInt, Context, Halt};

use super::Graph;
use crate::lists::CHECK_EVERY;

/// An edge with the hash of its weight.
#[derive(Clone, Copy, Default)]
struct Hashed {
    hash: u64,
    ends: [u32; 2],
}

/// An edge seen from one end.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Arc {
    inner: u32,
    outer: u32,
}

/// The edges are dealt into this many piles by hash, so that no single sort outlasts a deadline.
const PILES: usize = 256;

/// A simple path of four vertices, in order, whose weights add up to `target`. `None` is a proof
/// that there is none.
pub fn find_path(
    graph: &Graph,
    target: &BigInt,
    context: &Context,
) -> Result<Option<[u32; 4]>, Halt> {
    // At worst, two groups that hold every edge are searched against each other.
    let per_edge = size_of::<Hashed>() + 2 * size_of::<Arc>();
    let per_vertex = size_of::<u64>() + size_of::<usize>();
    context.require_memory(
        (graph.edges().len() * per_edge + graph.weights().len() * per_vertex) as f64,
    )?;
    let hash = LinearHash::random(1 << 61..=1 << 62, &mut context.rng(0)).expect("Bertrand");
    let edges = by_hash(graph, hash, context)?;
    let search = Search::new(graph, target, context);

    // Hashes are below the prime, so two of them add up to the target's, or to that plus the prime.
    for sum in [hash.of(target), hash.of(target) + hash.prime()] {
        let groups = || edges.chunk_by(|a, b| a.hash == b.hash);
        let mut falling = groups().rev().peekable();
        for (step, low) in groups().take_while(|low| 2 * low[0].hash <= sum).enumerate() {
            if step.is_multiple_of(CHECK_EVERY) {
                context.check()?;
            }
            while falling.next_if(|high| low[0].hash + high[0].hash > sum).is_some() {}
            if let Some(high) = falling.next_if(|high| low[0].hash + high[0].hash == sum)
                && let Some(path) = search.between(low, high)?
            {
                return Ok(Some(path));
            }
        }
    }
    Ok(None)
}

/// The edges in ascending order of their hashes.
fn by_hash(graph: &Graph, hash: LinearHash, context: &Context) -> Result<Vec<Hashed>, Halt> {
    let hashes: Vec<u64> = graph.weights().iter().map(|weight| hash.of(weight)).collect();
    let of = |[u, v]: [u32; 2]| (hashes[u as usize] + hashes[v as usize]) % hash.prime();
    let pile = |value: u64| (value / (hash.prime() / PILES as u64 + 1)) as usize;
    let mut starts = [0; PILES + 1];
    graph.edges().iter().for_each(|&ends| starts[pile(of(ends))] += 1);
    (1..=PILES).for_each(|i| starts[i] += starts[i - 1]);
    let mut edges = vec![Hashed::default(); graph.edges().len()];
    for chunk in graph.edges().chunks(CHECK_EVERY) {
        context.check()?;
        for &ends in chunk {
            let start = &mut starts[pile(of(ends))];
            *start -= 1;
            edges[*start] = Hashed { hash: of(ends), ends };
        }
    }
    for bounds in starts.windows(2) {
        context.check()?;
        edges[bounds[0]..bounds[1]].sort_unstable_by_key(|edge| edge.hash);
    }
    Ok(edges)
}

struct Search<'a> {
    graph: &'a Graph,
    target: &'a BigInt,
    context: &'a Context,
    /// For each vertex, where the edges to its larger neighbours start.
    starts: Vec<usize>,
}

impl<'a> Search<'a> {
    fn new(graph: &'a Graph, target: &'a BigInt, context: &'a Context) -> Self {
        let start = |v: usize| graph.edges().partition_point(|edge| (edge[0] as usize) < v);
        Self { graph, target, context, starts: (0..=graph.weights().len()).map(start).collect() }
    }

    /// A path that begins with an edge of one group and ends with an edge of the other.
    fn between(&self, low: &[Hashed], high: &[Hashed]) -> Result<Option<[u32; 4]>, Halt> {
        let low_arcs = arcs(low);
        if std::ptr::eq(low, high) {
            return self.upwards(&low_arcs, &low_arcs);
        }
        let high_arcs = arcs(high);
        match self.upwards(&low_arcs, &high_arcs)? {
            None => self.upwards(&high_arcs, &low_arcs),
            found => Ok(found),
        }
    }

    /// A path a–b–c–d with ba among `near`, cd among `far`, and b < c.
    fn upwards(&self, near: &[Arc], far: &[Arc]) -> Result<Option<[u32; 4]>, Halt> {
        for from_b in near.chunk_by(|x, y| x.inner == y.inner) {
            self.context.check()?;
            let b = from_b[0].inner;
            let above = &self.graph.edges()[self.starts[b as usize]..self.starts[b as usize + 1]];
            // Go through the shorter of the two lists of candidates for c.
            let path = if above.len() <= far.len() {
                above.iter().find_map(|&[_, c]| self.complete(from_b, leaving(far, c)))
            } else {
                far.chunk_by(|x, y| x.inner == y.inner)
                    .filter(|from_c| above.binary_search(&[b, from_c[0].inner]).is_ok())
                    .find_map(|from_c| self.complete(from_b, from_c))
            };
            if path.is_some() {
                return Ok(path);
            }
        }
        Ok(None)
    }

    /// Picks the two outer vertices. Unless hashes collide, any that are distinct will do.
    fn complete(&self, from_b: &[Arc], from_c: &[Arc]) -> Option<[u32; 4]> {
        let b = from_b[0].inner;
        from_c.iter().filter(|cd| cd.outer != b).find_map(|cd| {
            let mut paths = from_b.iter().map(|ba| [ba.outer, b, cd.inner, cd.outer]);
            paths.find(|&path| self.graph.is_path(path, self.target))
        })
    }
}

/// Both directions of each edge, sorted.
fn arcs(group: &[Hashed]) -> Vec<Arc> {
    let mut arcs = Vec::with_capacity(2 * group.len());
    for &Hashed { ends: [u, v], .. } in group {
        arcs.extend([Arc { inner: u, outer: v }, Arc { inner: v, outer: u }]);
    }
    arcs.sort_unstable();
    arcs
}

/// The arcs whose inner end is `vertex`.
fn leaving(arcs: &[Arc], vertex: u32) -> &[Arc] {
    let rest = &arcs[arcs.partition_point(|arc| arc.inner < vertex)..];
    &rest[..rest.partition_point(|arc| arc.inner == vertex)]
}
