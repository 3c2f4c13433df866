//! `reduce wov`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use ss_reptech::chance::log2_sum;
use ss_reptech::one_level::{Reduction, Shape, WeightedVector};

use super::{CommonArgs, Job};
use crate::output::{self, units};

#[derive(clap::Args)]
pub struct Args {
    /// Write the right family to this file, and only the left to --output. Otherwise both share one
    /// file, where two more coordinates keep vectors of the same family from being a pair
    #[arg(long, value_name = "FILE")]
    right: Option<PathBuf>,
    #[command(flatten)]
    common: CommonArgs,
}

pub fn run(Args { right, common: args }: &Args) -> Result<()> {
    ensure!(
        !args.shape.needs_two_levels(),
        "--sigma-left, --sigma-right and --cofactor are for p4"
    );
    let left = args.output.clone().unwrap_or_else(|| "-".into());
    ensure!(right.as_ref() != Some(&left), "--right and --output must be different files");
    let job = Job::read(args)?;
    let shape = Shape::new(job.instance.weights(), job.size, &job.parameters)?;
    // A vector file has no way to spell a vector without coordinates.
    let dimension = shape.sizes().mixer.max(1);
    let log2_vectors = log2_sum(&shape.log2_list_sizes());
    let log2_line = (job.label_bytes() + dimension as f64).log2();
    let trials = job.trials(shape.log2_chance(), log2_vectors + log2_line, |log2_trials| {
        format!("about {} vectors", units::power_of_two(log2_vectors + log2_trials))
    })?;
    let reduction = Reduction::new(&job.instance, &shape, trials, &job.context)
        .context("the vectors cannot be built")?;

    let [lefts, rights] = reduction.sizes();
    let size = format!("{lefts} left and {rights} right vectors");
    job.confirm(&size, ((lefts + rights) as f64).log2() + log2_line)?;
    let mut about =
        job.about(&size, trials, reduction.miss_probability(), reduction.worst_epsilon());
    if !reduction.is_exact() {
        about +=
            "; the weights are residues modulo a prime of 63 bits, so check the items of a pair";
    }
    let header = |out: &mut dyn Write| writeln!(out, "# {about}\ntarget {}", reduction.target());
    let [left_mark, right_mark] = if right.is_some() { ["", ""] } else { ["10", "01"] };
    output::write_to(Some(&left), |out| {
        header(out)?;
        write(reduction.left(), dimension, left_mark, out)?;
        write(reduction.right().take_while(|_| right.is_none()), dimension, right_mark, out)
    })?;
    if let Some(path) = right {
        output::write_to(Some(path), |out| {
            header(out)?;
            write(reduction.right(), dimension, right_mark, out)
        })?;
    }
    output::note(about);
    Ok(())
}

fn write(
    vectors: impl Iterator<Item = WeightedVector>,
    dimension: usize,
    mark: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    for WeightedVector { bits, weight, items, .. } in vectors {
        let first_bit_first = bits.reverse_bits() >> (u64::BITS as usize - dimension);
        write!(out, "{first_bit_first:0dimension$b}{mark} {weight} # items")?;
        items.iter().try_for_each(|item| write!(out, " {item}"))?;
        writeln!(out)?;
    }
    Ok(())
}
