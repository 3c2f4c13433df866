//! Undirected graphs with a weight on each vertex.

use ss_core::BigInt;

/// The most vertices of a graph.
pub const MAX_VERTICES: usize = u32::MAX as usize;

/// A simple undirected graph whose vertices, numbered from 0, have weights of any size and sign.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Graph {
    weights: Vec<BigInt>,
    /// Each edge once, with its smaller end first, in ascending order.
    edges: Vec<[u32; 2]>,
}

/// Why weights and edges make no graph.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GraphError {
    /// More than [`MAX_VERTICES`] weights.
    #[error("there are more than the limit of {MAX_VERTICES} vertices")]
    TooManyVertices,
    /// An edge ends at this vertex, which has no weight.
    #[error("there is no vertex {0}")]
    NoSuchVertex(u32),
}

impl Graph {
    /// A graph from its edges in any order. Loops and repeats lie on no simple path, and are dropped.
    pub fn new(weights: Vec<BigInt>, mut edges: Vec<[u32; 2]>) -> Result<Self, GraphError> {
        if weights.len() > MAX_VERTICES {
            return Err(GraphError::TooManyVertices);
        }
        if let Some(&end) = edges.as_flattened().iter().find(|&&end| end as usize >= weights.len())
        {
            return Err(GraphError::NoSuchVertex(end));
        }
        edges.retain(|[u, v]| u != v);
        edges.iter_mut().for_each(|edge| edge.sort_unstable());
        edges.sort_unstable();
        edges.dedup();
        Ok(Self { weights, edges })
    }

    /// The weight of each vertex.
    pub fn weights(&self) -> &[BigInt] {
        &self.weights
    }

    /// Each edge once, with its smaller end first, in ascending order.
    pub fn edges(&self) -> &[[u32; 2]] {
        &self.edges
    }

    /// Whether an edge joins `u` and `v`.
    pub fn has_edge(&self, u: u32, v: u32) -> bool {
        self.edges.binary_search(&[u.min(v), u.max(v)]).is_ok()
    }

    /// Checks in exact arithmetic that `path` is a simple path whose weights add up to `target`.
    pub fn is_path(&self, path: [u32; 4], target: &BigInt) -> bool {
        let [a, b, c, d] = path;
        (a != c && a != d && b != d)
            && path.windows(2).all(|step| self.has_edge(step[0], step[1]))
            && path.iter().map(|&v| &self.weights[v as usize]).sum::<BigInt>() == *target
    }
}
