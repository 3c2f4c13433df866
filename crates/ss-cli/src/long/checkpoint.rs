//! One shard's files while it runs: a thread saves its progress, and looks out for the others'.

use std::fs::File;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context as _, Error, Result};
use ss_core::Context;
use ss_core::long::{Record, Shard, Share};

use super::folder::{ANSWER, BEST, Folder, INPUT, MANIFEST, Saved, name_of};
use super::format::{self, End, Manifest, Progress};
use super::listing::Listing;
use super::verdict::Ending;
use crate::output;
use crate::search::Search;

/// How soon a stop is noticed and saved: well before the watch ends a process that is late.
const TICK: Duration = Duration::from_millis(50);

/// The time between two saves is that of the run so far divided by this, within a tick and the
/// longest. So a kill loses little of any run, and a thousand shards do not swamp a file server.
const SAVES_PER_RUN: u32 = 10;
const LONGEST_INTERVAL: Duration = Duration::from_secs(10);

/// The longest time between two looks for another shard's answer.
const LONGEST_LOOK: Duration = Duration::from_secs(1);

/// What errors call the search of this process.
const THIS_RUN: &str = "this run";

pub struct Checkpoint {
    folder: Folder,
    manifest: Manifest,
    input: Vec<u8>,
    share: Share,
    listing: Option<Arc<Mutex<Listing>>>,
    /// What the shard's file held at the start.
    earlier: Option<Progress>,
    _lock: File,
}

/// What the saving thread knows.
struct Saver<'a> {
    checkpoint: &'a Checkpoint,
    saved: Option<Progress>,
    has_published: bool,
    /// The shard whose answer has ended this one's search.
    answered_by: Option<Shard>,
}

fn lock(listing: &Mutex<Listing>) -> MutexGuard<'_, Listing> {
    listing.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Checkpoint {
    /// Checks all that the folder has of this shard, and claims the shard. No file is changed
    /// until there is progress to save.
    pub fn open(
        folder: Folder,
        manifest: Manifest,
        input: Vec<u8>,
        shard: Shard,
        lists: bool,
    ) -> Result<Self> {
        let search = &manifest.search;
        let load = || folder.progress(&name_of(shard, "ckpt"), search, THIS_RUN);
        require_manifest(&folder, &manifest)?;
        folder.input(search)?;
        folder.progress(ANSWER, search, THIS_RUN)?;
        load()?;
        let _lock = folder.lock(shard)?;
        // The shard's last run may have saved once more before it let go.
        let (earlier, record) = load()?.map(|saved| (saved.progress, saved.record)).unzip();
        let record = record.unwrap_or_default();
        let listed = earlier.as_ref().and_then(|earlier| earlier.listed.as_ref());
        let open = || Listing::open(folder.path(&name_of(shard, "list")), listed, &record.count());
        let listing = lists.then(open).transpose()?.map(|listing| Arc::new(Mutex::new(listing)));
        let mut share = Share::new(shard, search.plan_memory).resuming(record);
        // A shard that has begun has a plan, which this one keeps to. A file that is amiss is passed over.
        let other = folder.shard_files()?.into_iter().find(|name| *name != name_of(shard, "ckpt"));
        if let Some(Ok(Some(other))) = other.map(|name| folder.progress(&name, search, THIS_RUN)) {
            share = share.following(&other.record);
        }
        if let Some(listing) = listing.clone() {
            share = share.on_finish(move || lock(&listing).finish_unit());
        }
        // Past `ulimit -f`, a write should fail as on a full disk, and not end the process.
        #[cfg(unix)]
        signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default())?;
        Ok(Self { folder, manifest, input, share, listing, earlier, _lock })
    }

    pub fn folder(&self) -> &Path {
        self.folder.root()
    }

    pub fn share(&self) -> &Share {
        &self.share
    }

    pub fn replay(&self, visit: impl FnMut(&str) -> Result<ControlFlow<()>>) -> Result<()> {
        self.listing.as_ref().map_or(Ok(()), |listing| lock(listing).replay(visit))
    }

    pub fn keep(&self, line: &str) {
        self.listing.iter().for_each(|listing| lock(listing).keep(line));
    }

    /// Runs `work` and saves on the way. It gives the ending, and the error if the search has come
    /// to its end but that could not be saved.
    pub fn run(
        &self,
        context: &Context,
        search: &mut Search,
        work: impl FnOnce(&Context, &Search) -> Result<Ending>,
    ) -> Result<(Ending, Option<Error>)> {
        let saved = self.earlier.clone();
        let mut saver = Saver { checkpoint: self, saved, has_published: false, answered_by: None };
        if let Some(end) = self.earlier.as_ref().and_then(|earlier| earlier.end.clone()) {
            self.note("this search has ended before; here is its result");
            let unsaved = saver.save(Some(&end)).err();
            return Ok((Ending::Ended(end), unsaved));
        }
        saver.look_out();
        if let Some(by) = saver.answered_by {
            return Ok((Ending::Answered { by }, None));
        }
        if self.earlier.is_some() {
            let finished = |record: &Record| -> u64 {
                record.passes.iter().chain(&record.trials).map(|batch| batch.finished()).sum()
            };
            let units = output::units::plural(self.share.read(finished), "finished work unit");
            self.note(&format!("resuming after {units}"));
        }

        let (ending, kept) = thread::scope(|scope| {
            let (running, ended) = mpsc::channel();
            let saver = &mut saver;
            let saving = thread::Builder::new().spawn_scoped(scope, move || {
                saver.keep_saving(&ended, context).inspect_err(|_| context.cancel_token().cancel())
            })?;
            let ending = work(context, search);
            // An answer must not fall to the time limit while a slow disk is waited for.
            if matches!(ending, Ok(Ending::Ended(_))) {
                search.end_watch();
            }
            drop(running);
            anyhow::Ok((
                ending,
                saving.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            ))
        })?;
        match ending {
            Ok(Ending::Ended(end)) => {
                let unsaved = saver.save(Some(&end)).err();
                Ok((Ending::Ended(end), unsaved))
            }
            Ok(stopped) => {
                kept.and_then(|()| saver.save(None))?;
                Ok((saver.answered_by.map_or(stopped, |by| Ending::Answered { by }), None))
            }
            Err(error) => Err(error),
        }
    }

    fn note(&self, text: &str) {
        output::note(format_args!("{}: {text}", self.folder.root().display()));
    }

    /// The progress at this moment, with its solutions safely on the disk.
    fn progress(&self) -> Result<Progress> {
        let (shard, search) = (self.share.shard(), self.manifest.search.clone());
        let take = || {
            let (record, list) = self.share.read(|record| {
                (record.clone(), self.listing.as_ref().map(|listing| lock(listing).flush_list()))
            });
            let (listed, file) = list.transpose()?.unzip();
            file.flatten().map_or(Ok(()), |file| file.sync_data())?;
            Ok(Progress::new(search, shard, &record, listed))
        };
        take().map_err(|error| self.folder.unwritable(&name_of(shard, "list"), &error))
    }

    /// Writes the files that all shards have in common, unless another has.
    fn publish(&self) -> Result<()> {
        let Self { folder, manifest, input, share, .. } = self;
        if !folder.path(MANIFEST).exists() {
            folder.create(MANIFEST, format::seal(manifest).as_bytes(), share.shard())?;
        }
        require_manifest(folder, manifest)?;
        if !folder.path(INPUT).exists() {
            folder.create(INPUT, input, share.shard())?;
        }
        Ok(())
    }

    /// What another shard has announced. It is only a hint, so a file that is amiss is passed over.
    fn announced(&self, name: &str) -> Option<Saved> {
        self.folder.progress(name, &self.manifest.search, THIS_RUN).ok().flatten()
    }
}

fn require_manifest(folder: &Folder, ours: &Manifest) -> Result<()> {
    let Some(stored) = folder.manifest()? else { return Ok(()) };
    stored.search.require_same(&ours.search, THIS_RUN).with_context(|| folder.label(MANIFEST))
}

impl Saver<'_> {
    /// Saves now and then, and at once when the search must stop, until `ended` is closed.
    fn keep_saving(&mut self, ended: &Receiver<()>, context: &Context) -> Result<()> {
        let start = Instant::now();
        let (mut saved_at, mut looked_at) = (start, start);
        while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
            let interval = start.elapsed() / SAVES_PER_RUN;
            if looked_at.elapsed() >= interval.min(LONGEST_LOOK) {
                looked_at = Instant::now();
                self.look_out();
                self.answered_by.inspect(|_| context.cancel_token().cancel());
            }
            let is_due = saved_at.elapsed() >= interval.min(LONGEST_INTERVAL);
            // A search that is refused before its first unit leaves the folder free for another.
            let has_begun = |record: &Record| {
                record.passes.len() + record.trials.len() > 0 || record.best.is_some()
            };
            if (is_due || context.check().is_err()) && self.checkpoint.share.read(has_begun) {
                self.save(None)?;
                saved_at = Instant::now();
            }
        }
        Ok(())
    }

    /// Takes in the other shards' answers.
    fn look_out(&mut self) {
        let Checkpoint { share, .. } = self.checkpoint;
        if share.shard() == Shard::ONLY {
            return;
        }
        let answer = self.checkpoint.announced(ANSWER);
        self.answered_by = self.answered_by.or(answer.map(|saved| saved.shard));
        if let Some(best) = self.checkpoint.announced(BEST).and_then(|saved| saved.record.best) {
            share.improve(best);
        }
    }

    fn save(&mut self, end: Option<&End>) -> Result<()> {
        let Checkpoint { folder, share, .. } = self.checkpoint;
        let (shard, best) = (share.shard(), share.read(|record| record.best.clone()));
        let mut progress = self.checkpoint.progress()?;
        progress.end = end.cloned();
        let text = format::seal(&progress);
        if !self.has_published {
            self.checkpoint.publish()?;
            self.has_published = true;
        }
        if self.saved.as_ref() != Some(&progress) {
            folder.replace(&name_of(shard, "ckpt"), text.as_bytes(), shard)?;
            self.saved = Some(progress);
        }
        let known = || self.checkpoint.announced(BEST).and_then(|saved| saved.record.best);
        match end {
            _ if shard == Shard::ONLY => Ok(()),
            Some(End::Settled { .. }) if folder.path(ANSWER).exists() => Ok(()),
            Some(End::Settled { .. }) => folder.create(ANSWER, text.as_bytes(), shard),
            _ if best.is_some_and(|best| known().is_none_or(|known| best.cost < known.cost)) => {
                folder.replace(BEST, text.as_bytes(), shard)
            }
            _ => Ok(()),
        }
    }
}
