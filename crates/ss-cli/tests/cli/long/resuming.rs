//! Searches that are killed, interrupted or out of disk, and go on from their checkpoint.

use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command};
use std::time::Duration;
use std::{fs, thread};

use rand::{RngExt, SeedableRng};
use rustix::process::{Pid, Signal, kill_process};
use ss_core::Rng;

use super::refusals::content;
use super::{files, solutions};
use crate::harness::{Desk, Output};

const PROGRESS: &str = "run/shard-0-of-1.ckpt";

/// A search that takes years, in little memory.
const ENDLESS: &str =
    "solve hard.txt --count --algo ss --memory 32M --threads 1 --checkpoint run --json";

/// Waits until the process has saved something else than `before`, or has ended.
fn await_a_save(desk: &Desk, child: &mut Child, before: &Option<Vec<u8>>) {
    while fs::read(desk.path(PROGRESS)).ok() == *before && child.try_wait().unwrap().is_none() {
        thread::sleep(Duration::from_millis(2));
    }
}

/// Kills a search so many times, and has `check` compare each one that ends with a whole run.
///
/// A machine on which a search ends sooner gets a larger one, so its speed does not matter.
fn kill_and_resume(want: &str, kills: u32, check: impl Fn(&Output, &Output)) {
    let (mut rng, mut killed, mut resumed) = (Rng::seed_from_u64(20), 0, 0);
    for items in (52..).step_by(2) {
        let desk = Desk::new();
        desk.run(&format!("gen dense -n {items} --bits {} --seed 1 -o many.txt", items - 14))
            .exits(0);
        let search = format!("solve many.txt {want} --algo ss --json");
        let ended = loop {
            let before = fs::read(desk.path(PROGRESS)).ok();
            let threads = rng.random_range(1..=2);
            let mut command =
                desk.command(&format!("{search} --threads {threads} --checkpoint run"));
            let out = fs::File::create(desk.path("out")).unwrap();
            let mut child = command.stdout(out).spawn().unwrap();
            if killed < kills {
                // Some kills come while the process starts, and the others at any time after a save.
                if rng.random_bool(0.7) {
                    await_a_save(&desk, &mut child, &before);
                }
                thread::sleep(Duration::from_micros(rng.random_range(0..60_000)));
                child.kill().unwrap();
            }
            let mut output = child.wait_with_output().unwrap();
            resumed +=
                u32::from(String::from_utf8_lossy(&output.stderr).contains("resuming after"));
            if output.status.signal().is_none() {
                output.stdout = fs::read(desk.path("out")).unwrap();
                break Output::from(output).exits(0);
            }
            killed += 1;
        };
        let whole = desk.run(&format!("{search} --seed 1")).exits(0);
        check(&ended, &whole);
        check(&desk.run("merge run --json").exits(0), &whole);
        if killed == kills {
            return assert!(resumed > 0);
        }
    }
}

#[test]
fn a_count_that_is_killed_at_20_random_moments_ends_right() {
    kill_and_resume("--count", 20, |ended, whole| {
        assert_eq!(ended.json()["count"], whole.json()["count"]);
    });
}

#[test]
fn the_last_run_of_a_listing_that_was_killed_has_every_solution_once() {
    kill_and_resume("--all", 6, |ended, whole| {
        assert_eq!(ended.json()["count"], whole.json()["count"]);
        assert!(solutions(ended) == solutions(whole));
    });
}

fn finished(desk: &Desk) -> u64 {
    content(desk, PROGRESS)["passes"][0]["done"][0][1].as_u64().unwrap_or(0)
}

/// Starts the endless search, and waits until it has saved more units than before.
fn advancing(desk: &Desk) -> Child {
    let before = if desk.path(PROGRESS).exists() { finished(desk) } else { 0 };
    let mut child = desk.command(&format!("{ENDLESS} --time-limit 300")).spawn().unwrap();
    while !desk.path(PROGRESS).exists() || finished(desk) == before {
        assert!(child.try_wait().unwrap().is_none());
        thread::sleep(Duration::from_millis(2));
    }
    child
}

fn stop(child: Child, signal: Signal) {
    kill_process(Pid::from_child(&child), signal).unwrap();
    let stopped = Output::from(child.wait_with_output().unwrap()).exits(3).json();
    assert_eq!(stopped["reason"], "interrupted");
}

fn desk_with_endless() -> Desk {
    let desk = Desk::new();
    desk.run("gen unsolvable -n 100 --seed 1 -o hard.txt").exits(0);
    desk
}

#[test]
fn a_signal_saves_and_a_second_process_cannot_take_the_shard() {
    let desk = desk_with_endless();
    for signal in [Signal::INT, Signal::TERM] {
        let child = advancing(&desk);
        assert!(desk.run(ENDLESS).exits(2).stderr.contains("another process is running shard 0/1"));
        stop(child, signal);
        let resumed = desk.run(&format!("{ENDLESS} --time-limit 0")).exits(3);
        assert!(resumed.stderr.contains(&format!("resuming after {} ", finished(&desk))));
    }
}

#[test]
fn a_full_disk_is_an_error_and_the_last_checkpoint_stays() {
    let desk = desk_with_endless();
    stop(advancing(&desk), Signal::TERM);
    let before = files(&desk, "run");
    let mut cramped = Command::new("sh");
    cramped.arg("-c").arg(format!("ulimit -f 0; exec \"$0\" {ENDLESS}"));
    cramped.arg(env!("CARGO_BIN_EXE_ss-cli")).current_dir(desk.path(""));
    let failed = Output::from(cramped.output().unwrap()).exits(2);
    assert!(failed.stderr.contains(&format!("{PROGRESS}: cannot be written")), "{failed:?}");
    assert_eq!(files(&desk, "run"), before);
    stop(advancing(&desk), Signal::TERM);
}
