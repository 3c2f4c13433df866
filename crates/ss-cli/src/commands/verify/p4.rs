//! The check of a `p4` result: four distinct vertices, three edges, and a sum.

use anyhow::{Context, Result};
use num_bigint::BigInt;
use ss_core::text::parse_integer;

use super::{Request, Verdict};
use crate::input::graph::GraphFile;

pub fn check(request: &Request) -> Result<Verdict> {
    let [file] = request.files()?;
    let graph = GraphFile::read(&crate::files::text(file)?, u64::MAX)?.graph;
    let target = request.target.or(request.saved.text("target")).unwrap_or("0");
    let target = parse_integer(target).context("the target")?;
    for answer in &request.saved.answers {
        let path = answer.fields.get("path").cloned().unwrap_or_default();
        let Ok(path) = serde_json::from_value::<[u32; 4]>(path) else {
            return Ok(Verdict::Wrong("`path` is not a list of 4 vertices".into()));
        };
        let mut sorted = path.map(|vertex| vertex as usize);
        sorted.sort_unstable();
        if sorted[..] != answer.indices || sorted.windows(2).any(|pair| pair[0] == pair[1]) {
            return Ok(Verdict::Wrong("`path` and `indices` are not the same 4 vertices".into()));
        }
        for step in path.windows(2) {
            let [u, v] = [step[0], step[1]];
            if !graph.edges().iter().any(|&edge| edge == [u, v] || edge == [v, u]) {
                let (u, v) = (u64::from(u) + 1, u64::from(v) + 1);
                return Ok(Verdict::Wrong(format!("no edge joins the vertices {u} and {v}")));
            }
        }
        let sum: BigInt = sorted.iter().map(|&vertex| &graph.weights()[vertex]).sum();
        if sum != target {
            return Ok(Verdict::Wrong(format!("the path weighs {sum}, not {target}")));
        }
    }
    Ok(Verdict::Right(format!("the 4 vertices are a path that weighs {target}")))
}
