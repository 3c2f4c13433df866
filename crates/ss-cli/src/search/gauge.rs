//! The progress bar, and the warning that a search will not end in useful time.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use ss_core::ProgressSnapshot;
use ss_solve::Algorithm;

use crate::output::{self, units};

/// Quick searches show no bar, and a quick probe may yet end a search that looks hopeless.
const QUIET_START: Duration = Duration::from_millis(500);

/// A search that is estimated to take longer than this gets a warning: one day.
pub const HOPELESS_SECONDS: f64 = 86_400.0;

const BAR_STEPS: u64 = 1000;

/// Shows a search's progress on standard error. The bar appears only on a terminal.
pub(super) struct Gauge {
    bar: ProgressBar,
    start: Instant,
    /// The first sight of the current batch of work units, from which its pace is measured.
    batch: Option<(Instant, ProgressSnapshot)>,
    warned: bool,
}

impl Gauge {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{prefix} [{bar:30}] {percent:>3}% {msg}");
        let style = style.expect("the template is fixed").progress_chars("=> ");
        let bar = ProgressBar::new(BAR_STEPS).with_style(style);
        Self { bar, start: Instant::now(), batch: None, warned: false }
    }

    /// Redraws the bar. `advice` says what would shorten a hopeless search.
    pub fn show(&mut self, now: ProgressSnapshot, advice: &str) {
        let measured = self.seconds_left(&now);
        if self.start.elapsed() < QUIET_START {
            return;
        }
        let planned = now.stage.as_ref().map(|stage| stage.seconds);
        if let Some(seconds) = planned.filter(|&seconds| seconds > HOPELESS_SECONDS && !self.warned)
        {
            self.warned = true;
            let time = units::duration(seconds);
            let stage = now.stage.as_ref().and_then(|stage| stage.name.parse::<Algorithm>().ok());
            let is_full = !stage.is_some_and(Algorithm::is_randomized);
            let search = if is_full { "a full search would" } else { "this search may" };
            self.suspend(|| {
                output::message("warning", format_args!("{search} take {time}. {advice}"))
            });
        }
        self.bar.set_prefix(now.stage.map_or("searching", |stage| stage.name));
        self.bar
            .set_position((now.done as f64 / now.total.max(1) as f64 * BAR_STEPS as f64) as u64);
        // A search that ends by its own evidence has no number of units.
        self.bar.set_message(match measured.or(planned).filter(|_| now.total < u64::MAX) {
            Some(seconds) => format!("up to {} left", units::duration(seconds)),
            None => format!("{} so far", units::duration(self.start.elapsed().as_secs_f64())),
        });
    }

    /// Takes the bar off the screen while `print` runs.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        if self.start.elapsed() < QUIET_START { print() } else { self.bar.suspend(print) }
    }

    pub fn clear(&self) {
        self.bar.finish_and_clear();
    }

    fn seconds_left(&mut self, now: &ProgressSnapshot) -> Option<f64> {
        self.batch.take_if(|(_, first)| {
            first.total != now.total || first.stage != now.stage || first.done > now.done
        });
        let (since, first) = self.batch.get_or_insert_with(|| (Instant::now(), now.clone()));
        let finished = now.done - first.done;
        (finished > 0 && now.total > 0).then(|| {
            since.elapsed().as_secs_f64() / finished as f64
                * now.total.saturating_sub(now.done) as f64
        })
    }
}
