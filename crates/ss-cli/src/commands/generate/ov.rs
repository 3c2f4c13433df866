//! The Orthogonal Vectors families of `gen`. Each writes two files.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, ensure};
use serde_json::json;
use ss_ov::generate::Generator;

use super::Draw;
use crate::commands::ov::PROBLEM;
use crate::input::vectors::Format;
use crate::output::{self, Status};
use ss_formats::Named;

#[derive(clap::Subcommand)]
pub enum Family {
    /// Two files of random vectors, for `ov`
    #[command(name = "ov-random")]
    Random(Options),
    /// Vectors that each hold a majority of a hidden set, so that no two are disjoint
    #[command(name = "ov-unsolvable")]
    Unsolvable {
        #[command(flatten)]
        options: Options,
        #[command(flatten)]
        hidden: Hidden,
    },
    /// Vectors like those of ov-unsolvable, with exactly one disjoint pair
    #[command(name = "ov-planted")]
    Planted {
        #[command(flatten)]
        options: Options,
        #[command(flatten)]
        hidden: Hidden,
        /// Also write the planted pair, as a result that `verify` reads
        #[arg(long, value_name = "FILE")]
        answer: Option<PathBuf>,
    },
}

#[derive(clap::Args)]
pub struct Options {
    /// The first file to write
    #[arg(value_name = "A")]
    left: PathBuf,
    /// The second file to write
    #[arg(value_name = "B")]
    right: PathBuf,
    #[command(flatten)]
    draw: Draw,
    /// The number of coordinates
    #[arg(short, long, value_name = "D", default_value_t = 64)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    dimension: u32,
    /// The number of ones in each vector [default: D/4]
    #[arg(short = 'w', long, visible_alias = "weight", value_name = "W")]
    ones: Option<usize>,
    /// How a line spells its vector
    #[arg(long, default_value = "bits", value_parser = crate::choices::named::<Format>())]
    format: Format,
}

#[derive(clap::Args)]
pub struct Hidden {
    /// The size of the hidden set: odd, from 3 to 2W - 1 [default: the largest odd number up to W]
    #[arg(long, value_name = "H")]
    hidden: Option<usize>,
}

pub fn run(family: Family) -> Result<()> {
    let (Family::Random(options)
    | Family::Unsolvable { options, .. }
    | Family::Planted { options, .. }) = &family;
    ensure!(options.left != options.right, "the two files need different names");
    let (dimension, Draw { n, seed }) = (options.dimension as usize, options.draw);
    let generator = Generator::new(n, dimension, options.ones.unwrap_or(dimension / 4)).seed(seed);
    let hiding = |size: &Hidden| size.hidden.map_or(generator, |size| generator.hidden(size));
    let instance = match &family {
        Family::Random(_) => generator.random()?,
        Family::Unsolvable { hidden, .. } => hiding(hidden).unsolvable()?,
        Family::Planted { hidden, .. } => hiding(hidden).planted()?,
    };
    for (path, vectors) in [(&options.left, &instance.left), (&options.right, &instance.right)] {
        output::write_to(Some(path), |out| write(out, vectors, options.format))?;
    }
    if let (Family::Planted { answer: Some(path), .. }, Some(pair)) = (&family, instance.planted) {
        let answer = json!({
            "status": Status::Found,
            "indices": [pair.left, pair.right],
            "format": options.format.name(),
            "problem": PROBLEM,
        });
        output::write_to(Some(path), |out| writeln!(out, "{answer}"))?;
    }
    Ok(())
}

fn write(out: &mut dyn Write, vectors: &ss_ov::Family, format: Format) -> io::Result<()> {
    let mut line = Vec::new();
    for vector in vectors.iter() {
        line.clear();
        if format == Format::Bits {
            line.resize(vectors.dimension(), b'0');
            vector.into_iter().for_each(|coordinate| line[coordinate] = b'1');
        } else {
            vector.into_iter().try_for_each(|element| write!(line, "{element} "))?;
            if line.pop().is_none() {
                line.extend(b"{}");
            }
        }
        line.push(b'\n');
        out.write_all(&line)?;
    }
    Ok(())
}
