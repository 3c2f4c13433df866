//! Graph files: the DIMACS format with vertex weights.
//!
//! `p edge V E` comes first. Then `n ID WEIGHT` gives each vertex its weight, and `e U V` is an
//! edge; vertices count from 1. Lines that start with `c`, and anything after `#`, are comments. Two
//! comments have a meaning: `c graph format 1` names the version, and `c items ID I J ...` lists
//! the positions that a vertex of `reduce p4` stands for.

use std::io::{self, Write};

use num_bigint::BigInt;
use ss_core::text::parse_integer;
use ss_reptech::p4::{Graph, MAX_VERTICES, Reduction};

use super::{InputError, Source, quoted};
use crate::message::message;
use crate::{Message, Setting, units};

const VERSION: &str = "1";

/// What a vertex takes beside its digits: its weight, and its list of items.
const VERTEX_BYTES: u64 = 160;

/// A graph, and the way back to the Subset Sum instance that it may have come from.
pub struct GraphFile {
    /// The graph, with vertices from 0.
    pub graph: Graph,
    items: Vec<Option<Vec<usize>>>,
}

impl GraphFile {
    /// Reads a graph, and refuses one that would outgrow `room` bytes.
    pub fn read(source: &Source, room: u64) -> Result<Self, InputError> {
        let mut body: Option<Body> = None;
        let mut words = Vec::new();
        for line in source.content_lines() {
            words.clear();
            words.extend(line.text.split_whitespace());
            let read = match (&words[..], &mut body) {
                (["c", "graph", "format", version], _) if *version != VERSION => Err(format!(
                    "format version {} is not known; this release reads version {VERSION}",
                    quoted(version)
                )),
                (["c", "items", vertex, items @ ..], Some(body)) if is_count(vertex) => {
                    body.add_items(vertex, items)
                }
                (["c", ..], _) => Ok(()),
                (["p", _, vertices, edges], None) => {
                    let new = Body::new(vertices, edges, source, room);
                    body = Some(new.map_err(|cause| source.error_at(line.number, cause))?);
                    Ok(())
                }
                (_, None) => Err("expected `p edge VERTICES EDGES` before anything else".into()),
                (["n" | "v", vertex, weight], Some(body)) => body.add_weight(vertex, weight),
                (["e", u, v], Some(body)) => body.add_edge(u, v),
                (["p", ..], _) => Err("a second `p` line".into()),
                _ => Err(format!(
                    "expected `n VERTEX WEIGHT` or `e VERTEX VERTEX`, not {}",
                    quoted(line.text)
                )),
            };
            read.map_err(|cause| source.error_at(line.number, cause))?;
        }
        let body = body.ok_or_else(|| source.error("there is no line `p edge VERTICES EDGES`"))?;
        body.finish().map_err(|cause| source.error(cause))
    }

    /// The positions behind the vertices of `path`, ascending, if the file lists them for all four.
    pub fn items(&self, path: [u32; 4]) -> Option<Vec<usize>> {
        let lists: Option<Vec<_>> = path.iter().map(|&v| self.items[v as usize].clone()).collect();
        let mut items = lists?.concat();
        items.sort_unstable();
        Some(items)
    }
}

/// Writes the graph of a reduction, with `about` as a comment.
pub fn write(reduction: &Reduction, about: &str, out: &mut dyn Write) -> io::Result<()> {
    let graph = reduction.graph();
    writeln!(out, "c graph format {VERSION}\nc {about}")?;
    writeln!(out, "p edge {} {}", graph.weights().len(), graph.edges().len())?;
    for ((weight, subset), vertex) in graph.weights().iter().zip(reduction.subsets()).zip(1u64..) {
        write!(out, "n {vertex} {weight}\nc items {vertex}")?;
        subset.iter().try_for_each(|item| write!(out, " {item}"))?;
        writeln!(out)?;
    }
    graph.edges().iter().try_for_each(|[u, v]| writeln!(out, "e {} {}", u + 1, v + 1))
}

/// What follows the `p` line.
struct Body {
    weights: Vec<Option<BigInt>>,
    items: Vec<Option<Vec<usize>>>,
    edges: Vec<[u32; 2]>,
    promised_edges: usize,
}

impl Body {
    fn new(vertices: &str, edges: &str, source: &Source, room: u64) -> Result<Self, Message> {
        let (vertices, promised_edges) = (count(vertices)?, count(edges)?);
        // Each takes a line, so larger numbers are wrong, and must not be believed by the allocator.
        if vertices > MAX_VERTICES || vertices.saturating_add(promised_edges) > source.text().len()
        {
            return Err("the file is too short for so many vertices and edges".into());
        }
        let bytes =
            vertices as u64 * VERTEX_BYTES + (promised_edges * size_of::<[u32; 2]>()) as u64;
        if bytes > room {
            let (bytes, room) = (units::bytes(bytes), units::bytes(room));
            let lack = format!("the graph needs {bytes}, and {room} is left");
            return Err(message!(lack, "; raise ", Setting::Memory));
        }
        let (weights, items) = (vec![None; vertices], vec![None; vertices]);
        Ok(Self { weights, items, edges: Vec::with_capacity(promised_edges), promised_edges })
    }

    fn vertex(&self, word: &str) -> Result<usize, String> {
        let last = self.weights.len();
        let number = word.parse().ok().filter(|number| (1..=last).contains(number));
        number
            .map(|number| number - 1)
            .ok_or_else(|| format!("{} is no vertex; they count from 1 to {last}", quoted(word)))
    }

    fn add_weight(&mut self, word: &str, weight: &str) -> Result<(), String> {
        let vertex = self.vertex(word)?;
        let weight = parse_integer(weight).map_err(|cause| cause.to_string())?;
        match self.weights[vertex].replace(weight) {
            Some(_) => Err(format!("vertex {word} has a weight already")),
            None => Ok(()),
        }
    }

    fn add_items(&mut self, word: &str, items: &[&str]) -> Result<(), String> {
        let vertex = self.vertex(word)?;
        self.items[vertex] = Some(items.iter().copied().map(count).collect::<Result<_, _>>()?);
        Ok(())
    }

    fn add_edge(&mut self, u: &str, v: &str) -> Result<(), String> {
        if self.edges.len() == self.promised_edges {
            return Err(format!("more edges than the {} of the `p` line", self.promised_edges));
        }
        self.edges.push([self.vertex(u)? as u32, self.vertex(v)? as u32]);
        Ok(())
    }

    fn finish(self) -> Result<GraphFile, String> {
        if self.edges.len() < self.promised_edges {
            let (promised, found) = (units::plural(self.promised_edges, "edge"), self.edges.len());
            return Err(format!(
                "the `p` line has {promised} and the file {found}; is it complete?"
            ));
        }
        if let Some(vertex) = self.weights.iter().position(Option::is_none).map(|v| v + 1) {
            return Err(format!("vertex {vertex} has no weight; add a line `n {vertex} WEIGHT`"));
        }
        let graph = Graph::new(self.weights.into_iter().flatten().collect(), self.edges);
        Ok(GraphFile { graph: graph.map_err(|error| error.to_string())?, items: self.items })
    }
}

fn is_count(word: &str) -> bool {
    word.parse::<usize>().is_ok()
}

fn count(word: &str) -> Result<usize, String> {
    word.parse().map_err(|_| format!("{} is not a whole number", quoted(word)))
}
