//! The textbook baseline for Orthogonal Vectors: two nested loops over 64-bit masks.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;

#[derive(clap::Args)]
pub struct Args {
    left: PathBuf,
    right: PathBuf,
}

fn masks(path: &Path) -> Result<Vec<u64>> {
    let mut masks = Vec::new();
    for word in fs::read_to_string(path)?.split_whitespace() {
        masks.push(u64::from_str_radix(word, 2)?);
    }
    Ok(masks)
}

/// Out of line, so that the code around it cannot change how the loop is compiled.
#[inline(never)]
fn first_pair(left: &[u64], right: &[u64]) -> Option<(usize, usize)> {
    for (i, &x) in left.iter().enumerate() {
        for (j, &y) in right.iter().enumerate() {
            if x & y == 0 {
                return Some((i, j));
            }
        }
    }
    None
}

pub fn run(args: Args) -> Result<()> {
    match first_pair(&masks(&args.left)?, &masks(&args.right)?) {
        Some((i, j)) => println!("found {i} {j}"),
        None => println!("none"),
    }
    Ok(())
}
