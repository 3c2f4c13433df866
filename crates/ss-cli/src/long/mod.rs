//! Long searches: `--shard`, `--checkpoint`, and the reading of their folder for `merge`.
//!
//! A command describes its search as a [`Subject`] and a [`Question`], opens a [`Long`] for it, and makes its library
//! call inside [`Long::run`]. That gives a [`Verdict`] to print, and so does [`Merged`].
//!
//! In reading order: `args` and `place` say which shard this is. `format` is what is stored, and
//! `folder` where. `checkpoint` keeps one shard's files up to date, with `listing` for the solutions
//! of `--all`. `merge` reads those of all shards.

mod args;
mod checkpoint;
mod folder;
mod format;
mod listing;
mod merge;
mod place;
mod question;
pub mod sparse;
mod verdict;

use std::ops::ControlFlow;

use anyhow::{Result, anyhow};
use ss_core::long::{Record, Share};
use ss_core::{Context, Refusal};

use crate::input::Bytes;
use crate::search::{Search, Want};
pub use args::LongArgs;
use checkpoint::Checkpoint;
use format::{Identity, Manifest};
pub use merge::Merged;
pub use question::Question;
pub use verdict::{Ending, Verdict};

/// What a folder of checkpoints is about.
pub struct Subject {
    /// The input's name and content.
    file: String,
    content: Vec<u8>,
}

impl Subject {
    /// The search on `input`.
    pub fn new(input: &Bytes, args: &LongArgs) -> Self {
        let content = args.checkpoint.as_ref().map_or(Vec::new(), |_| input.content().to_vec());
        Self { file: input.name().into(), content }
    }
}

/// One process's part in a long search.
pub struct Long {
    context: Context,
    share: Share,
    checkpoint: Option<Checkpoint>,
}

impl Long {
    /// Finds this process's place, and what its folder has of earlier runs.
    pub fn open(
        args: &LongArgs,
        subject: Subject,
        question: Question,
        context: Context,
    ) -> Result<Self> {
        let shard = args.shard()?;
        let Some(path) = &args.checkpoint else {
            let share = Share::new(shard, args.plan_memory(shard, None, &context));
            return Ok(Self {
                context: context.with_share(share.clone()),
                share,
                checkpoint: None,
            });
        };
        let (Subject { file, content }, lists) = (subject, question.want == Want::All);
        let folder = folder::Folder::new(path);
        let stored = folder.manifest()?.map(|manifest| manifest.search.plan_memory);
        let search = Identity {
            instance: format::digest(&content),
            question,
            seed: context.seed().to_string(),
            shards: shard.count(),
            plan_memory: args.plan_memory(shard, stored, &context),
        };
        let manifest = Manifest { search, file };
        let checkpoint = Checkpoint::open(folder, manifest, content, shard, lists)?;
        let share = checkpoint.share().clone();
        Ok(Self { context: context.with_share(share.clone()), share, checkpoint: Some(checkpoint) })
    }

    /// Visits the solutions that earlier runs have kept.
    pub fn replay(&self, visit: impl FnMut(&str) -> Result<ControlFlow<()>>) -> Result<()> {
        self.checkpoint.as_ref().map_or(Ok(()), |checkpoint| checkpoint.replay(visit))
    }

    /// Stores a solution of `--all` with the unit that the calling thread is in.
    pub fn keep(&self, line: impl FnOnce() -> String) {
        if let Some(checkpoint) = &self.checkpoint {
            checkpoint.keep(&line());
        }
    }

    /// Makes the library call `work`, unless the folder shows that there is nothing left to do.
    pub fn run(
        &self,
        search: &mut Search,
        work: impl FnOnce(&Context, &Search) -> Result<Ending>,
    ) -> Result<Verdict> {
        let (ending, unsaved) = match &self.checkpoint {
            Some(checkpoint) => checkpoint.run(&self.context, search, work)?,
            None => (work(&self.context, search)?, None),
        };
        search.end_watch();
        Ok(Verdict::of_shard(self.share.shard(), ending, self.share.read(Record::clone), unsaved))
    }

    /// The error for a refusal that comes of the search being a long one, if it may.
    pub fn objection(&self, refusal: &Refusal) -> Option<anyhow::Error> {
        let folder = self.checkpoint.as_ref().map(|checkpoint| checkpoint.folder().display());
        match (refusal, folder) {
            (Refusal::OtherPlan { .. } | Refusal::DamagedPlan(_), Some(folder)) => Some(anyhow!(
                "{folder}: {refusal}; resume it with the release that began it, or use another folder"
            )),
            (Refusal::Memory { .. }, _) => Some(anyhow!(
                "the search cannot start: {refusal}. Its plan is the same on every machine, and is made \
                 for --plan-memory; raise --memory, or start all shards anew with another --plan-memory"
            )),
            _ => None,
        }
    }
}
