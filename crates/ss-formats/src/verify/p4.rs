//! The check of a `p4` result: four distinct vertices, three edges, and a sum.

use num_bigint::BigInt;
use ss_core::text::parse_integer;

use super::request::{Request, Verdict};
use super::saved::Saved;
use crate::input::InputError;
use crate::input::graph::GraphFile;
use crate::message::message;

pub fn check(saved: &Saved, request: &mut Request) -> Result<Verdict, InputError> {
    let graph = GraphFile::read(&request.text()?, u64::MAX)?.graph;
    let recorded = saved.last.target.clone().unwrap_or_default().to_string();
    let target = parse_integer(request.target.as_ref().unwrap_or(&recorded));
    let target = target.map_err(|fault| message!("the target: ", fault))?;
    for (indices, answer) in &saved.answers {
        let Ok(path) = <[u32; 4]>::try_from(answer.path.clone().unwrap_or_default()) else {
            return Ok(Verdict::Wrong("`path` is not a list of 4 vertices".into()));
        };
        let mut sorted = path.map(|vertex| vertex as usize);
        sorted.sort_unstable();
        if sorted[..] != *indices || sorted.windows(2).any(|pair| pair[0] == pair[1]) {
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
