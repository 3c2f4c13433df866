//! What surrounds every search: options, limits, Ctrl-C, progress and the printing of results.
//!
//! A command calls [`Search::begin`], reads its input through [`Search::open`], hands
//! [`Search::context`] to the library, and gives the outcome to [`Search::finish`].

mod gauge;
mod interrupt;
mod memory;
mod options;
mod printer;
mod watch;

use std::hash::{BuildHasher, RandomState};
use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Instant;

use anyhow::Result;
use ss_core::Context;

use crate::input::amounts::{Amounts, Options};
use crate::input::{Bytes, Rules, Source};
use crate::output::{self, Exit, Report};
pub use gauge::HOPELESS_SECONDS;
use interrupt::Interrupt;
pub(crate) use options::parse_size;
pub use options::{ListArgs, SearchArgs, Want};
pub use printer::Format;
use printer::Printer;

/// While a file is decoded, its bytes and its text are both held, and the text may be the longer.
const DECODING_FACTOR: u64 = 3;

/// One search, from the reading of its input to its result.
pub struct Search {
    shared: Arc<Shared>,
    watcher: Option<JoinHandle<()>>,
}

struct Shared {
    problem: &'static str,
    start: Instant,
    /// Its memory is the limit of the whole process.
    context: Context,
    printer: Mutex<Printer>,
    interrupt: Interrupt,
    /// What would shorten a hopeless search. It is set when reading ends and searching starts.
    advice: OnceLock<&'static str>,
}

impl Shared {
    fn printer(&self) -> MutexGuard<'_, Printer> {
        self.printer.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn lists_to_terminal(&self, printer: &Printer) -> bool {
        printer.listed > Some(0) && io::stdout().is_terminal()
    }
}

impl Search {
    /// Starts the clock. `problem` is the name that results carry, such as `subset-sum`.
    pub fn begin(problem: &'static str, args: &SearchArgs, want: Want) -> Result<Self> {
        let start = Instant::now();
        // Short enough to type again.
        let fresh_seed = || RandomState::new().hash_one(0) % 1_000_000_000;
        let mut context = Context::default()
            .with_seed(args.seed.unwrap_or_else(fresh_seed))
            .with_memory(args.memory.unwrap_or_else(memory::default_limit));
        if let Some(threads) = args.threads {
            context = context.with_threads(threads.into());
        }
        if let Some(limit) = args.time_limit {
            context = context.with_time_limit(limit);
        }
        let mut printer = Printer::new(if args.json { Format::Json } else { Format::Text });
        printer.listed = want.counts().then_some(0);
        let shared = Arc::new(Shared {
            problem,
            start,
            context,
            printer: Mutex::new(printer),
            interrupt: Interrupt::default(),
            advice: OnceLock::new(),
        });
        let watched = Arc::clone(&shared);
        let watcher = thread::Builder::new().spawn(move || watch::watch(watched))?;
        Ok(Self { shared, watcher: Some(watcher) })
    }

    /// Reads a text file, or standard input for `None` and `-`, within the memory limit.
    pub fn open(&self, path: Option<&Path>) -> Result<Source> {
        Ok(Source::decode(self.open_bytes(path)?, None)?)
    }

    /// Like [`open`](Self::open), for a file that need not be text.
    pub fn open_bytes(&self, path: Option<&Path>) -> Result<Bytes> {
        Ok(crate::files::bytes(path, self.memory_left()? / DECODING_FACTOR)?)
    }

    /// Reads a file of amounts, and tells the user what was left out or assumed.
    pub fn amounts(&self, bytes: Bytes, mut options: Options) -> Result<Amounts> {
        options.rules = self.rules();
        let room = options.room.unwrap_or(self.memory_left()? + bytes.content().len() as u64);
        Ok(Amounts::read(bytes, &options.within(room))
            .inspect(|read| output::notes(&read.notes))?)
    }

    /// The rules by which the input is read, which the result records.
    pub fn rules(&self) -> Rules {
        self.shared.printer().rules
    }

    /// Reads by the rules of a search that was begun earlier.
    pub fn read_by(&self, rules: Rules) {
        self.shared.printer().rules = rules;
    }

    /// What the memory limit leaves beside all that the process holds now.
    pub fn memory_left(&self) -> Result<u64> {
        memory::left(self.shared.context.memory(), self.shared.context.threads())
    }

    /// The context for the library call, with the memory that the input has left. From here on
    /// Ctrl-C stops the search cleanly, and progress is shown.
    ///
    /// If the library announces a search of more than a day, a warning ends with `advice`.
    pub fn context(&self, advice: &'static str) -> Result<Context> {
        let context = self.shared.context.clone().with_memory(self.memory_left()?);
        if self.watcher.is_some() && self.shared.advice.set(advice).is_ok() {
            self.shared.interrupt.listen()?;
        }
        Ok(context)
    }

    /// How results are written.
    pub fn format(&self) -> Format {
        self.shared.printer().format
    }

    /// Whether results are JSON, so that long text need not be made.
    pub fn is_json(&self) -> bool {
        self.format() == Format::Json
    }

    /// Keeps standard output for a table, and sends the result's text to standard error.
    pub fn divert_text(&self) {
        self.shared.printer().format = Format::Table;
    }

    /// Prints one solution of `--all`: a JSON line with `indices`, or the line that `text` makes.
    /// It breaks when nobody reads any more.
    pub fn list(&self, indices: &[usize], text: impl FnOnce() -> String) -> ControlFlow<()> {
        if self.is_json() {
            return self.list_with(|out| {
                out.write_all(b"{\"indices\":")?;
                serde_json::to_writer(&mut *out, indices)?;
                out.write_all(b"}\n")
            });
        }
        self.list_with(|out| writeln!(out, "{}", text()))
    }

    /// Like [`list`](Self::list), for a solution that `write` prints in a form of its own.
    pub fn list_with(
        &self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> ControlFlow<()> {
        let flow = self.print(write);
        *self.shared.printer().listed.get_or_insert(0) += 1;
        flow
    }

    /// Prints something ahead of the result. It breaks when nobody reads any more.
    pub fn print(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> ControlFlow<()> {
        if self.shared.printer().write(write) {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    }

    /// Says that the library call has returned: takes the bar away, and lifts the time limit from
    /// the printing of a long answer. [`finish`](Self::finish) does so too.
    pub fn end_watch(&mut self) {
        if let Some(watcher) = self.watcher.take() {
            self.shared.printer().closing = true;
            watcher.thread().unpark();
            let _ = watcher.join();
            if !self.shared.interrupt.is_requested() {
                self.shared.interrupt.stop_listening();
            }
        }
    }

    /// Prints the result, with the seed and the time, and gives the exit code of its status.
    pub fn finish(mut self, report: Report) -> Result<Exit> {
        self.end_watch();
        self.shared.printer().close(report, self.shared.context.seed(), self.shared.start)
    }
}

impl Drop for Search {
    fn drop(&mut self) {
        self.end_watch();
    }
}
