//! The result of all shards together, from their folder.

use std::ops::ControlFlow;
use std::path::Path;

use anyhow::{Context as _, Result, ensure};
use serde::de::DeserializeOwned;
use ss_core::long::Batch;

use super::folder::{ANSWER, Folder, INPUT, MANIFEST, Saved, name_of};
use super::format::{End, Manifest};
use super::listing::Listing;
use super::place;
use super::question::Question;
use super::verdict::{Ending, Verdict};
use crate::input::{Bytes, Rules};

/// A folder whose files have been found sound, and to belong together.
pub struct Merged {
    folder: Folder,
    manifest: Manifest,
    /// The shards that have begun, in order.
    shards: Vec<Saved>,
}

impl Merged {
    pub fn open(path: &Path) -> Result<Self> {
        let folder = Folder::new(path);
        ensure!(path.exists(), "{}: no such folder", path.display());
        let manifest = folder.manifest()?.with_context(|| {
            format!("{}: no search has saved here: there is no {MANIFEST}", path.display())
        })?;
        let search = &manifest.search;
        place::shard(0, search.shards.into()).with_context(|| folder.label(MANIFEST))?;
        let mut shards = Vec::new();
        // The answer comes first, so that it stays when its shard's own file is a second copy.
        for name in [ANSWER.into()].into_iter().chain(folder.shard_files()?) {
            shards.extend(folder.progress(&name, search, MANIFEST)?);
        }
        shards.sort_by_key(|saved| saved.shard.index());
        shards.dedup_by_key(|saved| saved.shard);
        let merged = Self { folder, manifest, shards };
        merged.require_one_plan()?;
        Ok(merged)
    }

    pub fn question(&self) -> &Question {
        &self.manifest.search.question
    }

    /// The part of the question that a `T` holds.
    pub fn asked<T: DeserializeOwned>(&self) -> Result<T> {
        serde_json::from_value(self.question().settings.clone().into())
            .with_context(|| self.label())
    }

    /// What an error about the question starts with.
    pub fn label(&self) -> String {
        format!("{}:2: its question cannot be read", self.folder.label(MANIFEST))
    }

    pub fn rules(&self) -> Result<Rules> {
        self.folder.rules()
    }

    pub fn seed(&self) -> Result<u64> {
        self.manifest.search.seed.parse().with_context(|| self.label())
    }

    /// The input, under its first name.
    pub fn input(&self) -> Result<Bytes> {
        let content = self.folder.input(&self.manifest.search)?;
        let content =
            content.with_context(|| format!("{}: no such file", self.folder.label(INPUT)))?;
        Ok(Bytes::new(&self.manifest.file, &content)?)
    }

    /// Visits the solutions of `--all`, once every shard's list has been found whole.
    pub fn replay(&self, mut visit: impl FnMut(&str) -> Result<ControlFlow<()>>) -> Result<()> {
        let open = |saved: &Saved| {
            let path = self.folder.path(&name_of(saved.shard, "list"));
            Listing::open(path, saved.progress.listed.as_ref(), &saved.record.count())
        };
        let listings = self.shards.iter().map(open).collect::<Result<Vec<_>>>()?;
        listings.iter().try_for_each(|listing| listing.replay(&mut visit))
    }

    pub fn verdict(&self) -> Verdict {
        let bests = self.shards.iter().filter_map(|saved| saved.record.best.as_ref());
        Verdict {
            ending: self.ending(),
            shard: None,
            shards: self.manifest.search.shards,
            count: self.shards.iter().map(|saved| saved.record.count()).sum(),
            best: bests.min_by_key(|best| &best.cost).cloned(),
            unsaved: None,
        }
    }

    fn ending(&self) -> Ending {
        let ends = || self.shards.iter().filter_map(|saved| saved.progress.end.as_ref());
        if let Some(settled) = ends().find(|end| matches!(end, End::Settled { .. })) {
            return Ending::Ended(settled.clone());
        }
        let mut has_ended = vec![false; self.manifest.search.shards as usize];
        for saved in &self.shards {
            has_ended[saved.shard.index() as usize] = saved.progress.end.is_some();
        }
        let last_pass = self.passes().last().map(|pass| &pass.name[..]);
        let algorithm = ends().next().map(End::algorithm).or(last_pass).unwrap_or("none").into();
        let missing = (0..).zip(has_ended).filter(|(_, has_ended)| !has_ended);
        let shards: Vec<u32> = missing.map(|(index, _)| index).collect();
        if !shards.is_empty() {
            return Ending::Missing { shards, algorithm };
        }
        let miss = |end: &End| match end {
            End::Trials { miss_probability, .. } => Some(*miss_probability),
            _ => None,
        };
        Ending::Ended(match ends().filter_map(miss).reduce(f64::max) {
            Some(miss_probability) => End::Trials { algorithm, miss_probability },
            None => End::Settled { algorithm, solution: None },
        })
    }

    /// The passes of the shard that has come farthest.
    fn passes(&self) -> &[Batch] {
        let passes = self.shards.iter().map(|saved| &saved.record.passes[..]);
        passes.max_by_key(|passes| passes.len()).unwrap_or_default()
    }

    /// Fails unless a unit means the same to all shards, and those that have ended have all theirs.
    fn require_one_plan(&self) -> Result<()> {
        let plan = self.passes();
        for Saved { shard, record, progress } in &self.shards {
            let label = self.folder.label(&name_of(*shard, "ckpt"));
            ensure!(
                record.passes.iter().zip(plan).all(|(ours, theirs)| ours.has_plan_of(theirs)),
                "{label}: it belongs to another plan than other shards here: their units are laid \
                 out differently, as by another release"
            );
            let is_whole = |pass: &Batch| pass.finished() == shard.places(pass.units);
            let has_all = record.passes.len() == plan.len() && record.passes.iter().all(is_whole);
            // An optimisation leaves out the units that cannot beat its best answer.
            let needs_all =
                matches!(progress.end, Some(End::Share { .. })) && record.best.is_none();
            ensure!(has_all || !needs_all, "{label}: it has ended, but lacks some of its units");
        }
        Ok(())
    }
}
