//! `reduce p4`.

use anyhow::{Context, Result};
use ss_reptech::chance::log2_sum;
use ss_reptech::p4::{GraphSize, Reduction};
use ss_reptech::two_level::Shape;

use super::{CommonArgs, Job};
use crate::input::graph;
use crate::output::{self, units};

/// About the characters of a line `e U V`.
const EDGE_BYTES: f64 = 14.0;

pub fn run(args: &CommonArgs) -> Result<()> {
    let job = Job::read(args)?;
    let shape = Shape::new(job.instance.weights(), job.size, &job.parameters)?;
    let GraphSize { log2_vertices, log2_edges, .. } = GraphSize::of(&shape);
    let log2_bytes =
        log2_sum(&[log2_vertices + job.label_bytes().log2(), log2_edges + EDGE_BYTES.log2()]);
    let trials = job.trials(shape.log2_chance(), log2_bytes, |log2_trials| {
        let [vertices, edges] =
            [log2_vertices, log2_edges].map(|one| units::power_of_two(one + log2_trials));
        format!("a graph of about {vertices} vertices and {edges} edges")
    })?;
    let reduction = Reduction::new(&job.instance, &shape, trials, &job.context)
        .context("the graph cannot be built")?;

    let (vertices, edges) = (reduction.graph().weights().len(), reduction.graph().edges().len());
    let size = format!("{vertices} vertices and {edges} edges");
    let log2_bytes = (vertices as f64 * job.label_bytes() + edges as f64 * EDGE_BYTES).log2();
    job.confirm(&size, log2_bytes)?;
    let about = job.about(&size, trials, reduction.miss_probability(), reduction.worst_epsilon());
    output::write_to(args.output.as_deref(), |out| graph::write(&reduction, &about, out))?;
    output::note(about);
    Ok(())
}
