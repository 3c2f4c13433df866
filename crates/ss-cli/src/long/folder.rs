//! The files of a long search: their names, and how they are read and replaced.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result, anyhow, bail, ensure};
use serde::de::DeserializeOwned;
use ss_core::long::{Record, Shard};

use super::format::{self, Identity, Manifest, Progress};
use crate::input::{MAX_FILE_BYTES, Rules};
use crate::output;

pub const MANIFEST: &str = "search.ckpt";
pub const INPUT: &str = "input.copy";
/// Copies of the progress of the shard that has settled the search, and of one with a good answer.
pub const ANSWER: &str = "answer.ckpt";
pub const BEST: &str = "best.ckpt";

/// The name of one of a shard's files.
pub fn name_of(shard: Shard, extension: &str) -> String {
    format!("shard-{}-of-{}.{extension}", shard.index(), shard.count())
}

/// A shard's progress, as stored and as the library takes it.
pub struct Saved {
    pub progress: Progress,
    pub shard: Shard,
    pub record: Record,
}

pub struct Folder(PathBuf);

impl Folder {
    pub fn new(path: &Path) -> Self {
        Self(path.into())
    }

    pub fn root(&self) -> &Path {
        &self.0
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }

    /// What an error about the file `name` starts with.
    pub fn label(&self, name: &str) -> String {
        self.path(name).display().to_string()
    }

    pub fn manifest(&self) -> Result<Option<Manifest>> {
        ensure!(!self.0.is_file(), "{}: this is a file, not a folder", self.0.display());
        self.unseal(MANIFEST)
    }

    /// The rules by which the search in this folder reads its input; today's, if there is none.
    pub fn rules(&self) -> Result<Rules> {
        let Some(manifest) = self.manifest()? else { return Ok(Rules::default()) };
        let rules = Rules::numbered(manifest.search.question.rules)
            .map_err(|cause| anyhow!("{}:2: {cause}", self.label(MANIFEST)))?;
        output::notes(rules.caution(&self.0.display().to_string()).as_slice());
        Ok(rules)
    }

    /// The copy of the input, which must be that of `search`.
    pub fn input(&self, search: &Identity) -> Result<Option<Vec<u8>>> {
        let content = self.read(INPUT)?;
        ensure!(
            content.as_ref().is_none_or(|content| format::digest(content) == search.instance),
            "{}: it is damaged, or the copy of another instance: its digest does not match",
            self.label(INPUT)
        );
        Ok(content)
    }

    /// The progress in the file `name`, which must belong to `search`. Errors call that `whose`.
    pub fn progress(&self, name: &str, search: &Identity, whose: &str) -> Result<Option<Saved>> {
        let Some(progress) = self.unseal::<Progress>(name)? else { return Ok(None) };
        progress.search.require_same(search, whose).with_context(|| self.label(name))?;
        let damaged = || format!("{}:2: it is damaged", self.label(name));
        let (shard, record) = progress.unpack().with_context(damaged)?;
        ensure!(
            [ANSWER, BEST, &name_of(shard, "ckpt")].contains(&name),
            "{}: it holds the progress of shard {shard}, so its name is wrong",
            self.label(name)
        );
        Ok(Some(Saved { progress, shard, record }))
    }

    /// The names of the shards' files of progress, sorted.
    pub fn shard_files(&self) -> Result<Vec<String>> {
        let name = |entry: io::Result<fs::DirEntry>| Ok(entry?.file_name().display().to_string());
        let names = fs::read_dir(&self.0).and_then(|all| all.map(name).collect::<io::Result<_>>());
        let mut names: Vec<String> =
            names.with_context(|| format!("{}: cannot be read", self.0.display()))?;
        names.retain(|name| name.starts_with("shard-") && name.ends_with(".ckpt"));
        names.sort();
        Ok(names)
    }

    /// Makes the folder, and claims `shard` for as long as the returned file is open.
    pub fn lock(&self, shard: Shard) -> Result<File> {
        let name = name_of(shard, "lock");
        let file = fs::create_dir_all(&self.0)
            .and_then(|()| File::options().create(true).append(true).open(self.path(&name)))
            .with_context(|| format!("{}: cannot be written", self.0.display()))?;
        match file.try_lock() {
            Ok(()) => {}
            Err(TryLockError::WouldBlock) => {
                bail!("{}: another process is running shard {shard}", self.label(&name))
            }
            // Some cluster file systems have no locks. Each checkpoint is still right in itself.
            Err(TryLockError::Error(error)) => output::note(format_args!(
                "{}: cannot be locked ({error}); see that no other process runs shard {shard}",
                self.label(&name)
            )),
        }
        Ok(file)
    }

    /// Replaces the file `name` in one step. If that fails, the file stays as it was.
    pub fn replace(&self, name: &str, content: &[u8], writer: Shard) -> Result<()> {
        self.place(name, content, writer, |draft, path| fs::rename(draft, path))
    }

    /// The same, but a file that is there already stays.
    pub fn create(&self, name: &str, content: &[u8], writer: Shard) -> Result<()> {
        self.place(name, content, writer, |draft, path| match fs::hard_link(draft, path) {
            Err(_) if !path.exists() => fs::rename(draft, path),
            _ => fs::remove_file(draft),
        })
    }

    fn place(
        &self,
        name: &str,
        content: &[u8],
        writer: Shard,
        put: impl Fn(&Path, &Path) -> io::Result<()>,
    ) -> Result<()> {
        let draft = self.path(&name_of(writer, "draft"));
        let write = || {
            // A draft that a killed run has left may be a second name of a file that must stay.
            let _ = fs::remove_file(&draft);
            let mut file = File::create_new(&draft)?;
            file.write_all(content)?;
            file.sync_all()?;
            put(&draft, &self.path(name))
        };
        write().map_err(|error| {
            let _ = fs::remove_file(&draft);
            self.unwritable(name, &error)
        })
    }

    pub fn unwritable(&self, name: &str, error: &io::Error) -> anyhow::Error {
        anyhow!(
            "{}: cannot be written: {error}. The last good checkpoint stays; once there is room, \
             the same command goes on from it",
            self.label(name)
        )
    }

    fn unseal<T: DeserializeOwned>(&self, name: &str) -> Result<Option<T>> {
        let content = self.read(name)?.map(|content| format::unseal(&content)).transpose();
        content.map_err(|error| anyhow!("{}:{error:#}", self.label(name)))
    }

    fn read(&self, name: &str) -> Result<Option<Vec<u8>>> {
        let mut content = Vec::new();
        let file = File::open(self.path(name));
        match file.and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut content)) {
            Ok(_) => Ok(Some(content)),
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            Err(error) => bail!("{}: cannot be read: {error}", self.label(name)),
        }
    }
}
