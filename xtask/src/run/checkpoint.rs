//! How far a shard has come, by its checkpoint.

use std::fs;
use std::path::Path;

use serde_json::Value;

/// The first pass of a shard's complete search.
pub struct FirstPass {
    /// The units of all shards.
    pub units: u64,
    /// Those that this shard has finished without a gap.
    pub finished: u64,
}

impl FirstPass {
    /// What shard `index` of `count` has saved in `folder`, once it has begun that pass.
    pub fn read(folder: &Path, index: u32, count: u32) -> Option<Self> {
        let text =
            fs::read_to_string(folder.join(format!("shard-{index}-of-{count}.ckpt"))).ok()?;
        let progress: Value = serde_json::from_str(text.lines().nth(1)?).ok()?;
        let pass = &progress["passes"][0];
        let start = &pass["done"][0];
        let finished = start[1].as_u64().filter(|_| start[0] == 0).unwrap_or(0);
        Some(Self { units: pass["units"].as_u64()?, finished })
    }
}
