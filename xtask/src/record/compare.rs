//! Which jobs differ between two records by more than the noise.

use anyhow::{Result, ensure};

use super::{Figure, Record, Timing, median};

/// The start of a process varies by this much, whatever the job.
const LEAST_SECONDS: f64 = 0.002;

/// Peak memory does not drift with the machine, but moves by a huge page or two.
const MEMORY_NOISE: f64 = 0.1;
const LEAST_BYTES: f64 = (4 << 20) as f64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Change {
    Better,
    Worse,
}

/// A change counts if the medians differ by over `noise` of the smaller and by over `least`, and
/// every run of one side lies beyond every run of the other.
fn change(old: &[f64], new: &[f64], noise: f64, least: f64) -> Option<Change> {
    let exceeds = |high: &[f64], low: &[f64]| {
        let (above, below) = (median(high.to_vec()), median(low.to_vec()));
        let apart = high.iter().all(|high| low.iter().all(|low| high > low));
        apart && above - below > least.max(noise * below)
    };
    if exceeds(new, old) {
        Some(Change::Worse)
    } else {
        exceeds(old, new).then_some(Change::Better)
    }
}

/// A job's time or memory that has changed.
struct Finding {
    change: Change,
    text: String,
}

fn findings(suite: &str, old: &Timing, new: &Timing, noise: f64) -> Vec<Finding> {
    let judge =
        |[old, now]: [Vec<f64>; 2], noise, least, words: [&str; 2], unit: fn(f64) -> Figure| {
            let change = change(&old, &now, noise, least)?;
            let (word, old, now) = (words[change as usize], median(old), median(now));
            let (from, to, ratio) = (unit(old), unit(now), now / old);
            let text =
                format!("{word:<8}{from:>10} -> {to:<10} x{ratio:<6.2} {suite}: {}", new.label);
            Some(Finding { change, text })
        };
    let times = [old, new].map(|timing| timing.seconds.clone());
    let peaks = [old, new].map(|timing| timing.peak_bytes.iter().map(|&b| b as f64).collect());
    let time = judge(times, noise, LEAST_SECONDS, ["faster", "SLOWER"], Figure::Seconds);
    let memory =
        judge(peaks, MEMORY_NOISE, LEAST_BYTES, ["smaller", "LARGER"], |b| Figure::Bytes(b as u64));
    time.into_iter().chain(memory).collect()
}

/// Prints what has changed, and fails if anything is worse. `noise` is a fraction of a time.
pub fn report(old: &Record, new: &Record, noise: f64) -> Result<()> {
    if !old.hardware.is_like(&new.hardware) {
        println!("The machines differ:\n  {}\n  {}", old.hardware, new.hardware);
    }
    let (mut found, mut ratios) = (Vec::new(), Vec::new());
    for suite in &new.suites {
        // Another tier may give the same label to other work.
        let Some(before) = old.suite(&suite.name).filter(|old| old.tier == suite.tier) else {
            continue;
        };
        if let (None, Some(error)) = (&before.error, &suite.error) {
            let text = format!("FAILS   {}: {error}", suite.name);
            found.push(Finding { change: Change::Worse, text });
        }
        for timing in &suite.timings {
            if let Some(old) = before.timings.iter().find(|old| old.label == timing.label) {
                ratios.push(median(timing.seconds.clone()) / median(old.seconds.clone()));
                found.extend(findings(&suite.name, old, timing, noise));
            }
        }
    }
    for finding in &found {
        println!("  {}", finding.text);
    }
    let compared = ratios.len();
    ensure!(compared > 0, "the two have no job in common in suites of the same tier");
    let jobs = |record: &Record| record.suites.iter().map(|s| s.timings.len()).sum::<usize>();
    let worse = found.iter().filter(|finding| finding.change == Change::Worse).count();
    println!(
        "{compared} jobs compared, of {} old and {} new; the median takes {:.2} times as long. \
         Beyond {:.0}% of noise: {} better, {worse} worse.",
        jobs(old),
        jobs(new),
        median(ratios),
        100.0 * noise,
        found.len() - worse,
    );
    ensure!(worse == 0, "some jobs got worse");
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::super::Tier;
    use super::super::tests::sample;
    use super::*;

    #[test]
    fn only_a_clear_change_is_flagged() {
        let of = |new: &[f64]| change(&[1.0, 1.02, 1.05], new, 0.1, 0.002);
        assert_eq!(of(&[1.2, 1.25, 1.3]), Some(Change::Worse));
        assert_eq!(of(&[0.8, 0.85, 0.9]), Some(Change::Better));
        assert_eq!(of(&[1.06, 1.07, 1.08]), None, "apart, but within the noise");
        assert_eq!(of(&[1.04, 1.5, 1.6]), None, "the runs overlap");
        assert_eq!(change(&[0.003], &[0.004], 0.1, 0.002), None, "within a process's start");
    }

    #[test]
    fn more_time_more_memory_or_a_failure_fails_the_comparison() {
        let passes = |edit: fn(&mut Record)| {
            let mut new = sample();
            edit(&mut new);
            report(&sample(), &new, 0.5).is_ok()
        };
        assert!(passes(|_| ()));
        assert!(passes(|new| new.suites[0].timings[0].seconds[0] /= 3.0));
        assert!(!passes(|new| new.suites[0].timings[0].seconds[0] *= 3.0));
        assert!(!passes(|new| new.suites[0].timings[0].peak_bytes[0] *= 3));
        assert!(!passes(|new| new.suites[0].error = Some("a wrong answer".into())));
        assert!(!passes(|new| new.suites.iter_mut().for_each(|suite| suite.tier = Tier::Full)));
    }
}
