//! Folders that the last release has written. `.ci/released` builds it, and runs these.

use std::process::Command;
use std::time::Duration;
use std::{fs, thread};

use serde_json::Value;

use super::refusals::content;
use super::solutions;
use crate::harness::{Desk, Output};

fn released(desk: &Desk, line: &str) -> Command {
    let mut command = Command::new(std::env::var_os("RELEASED_SS_CLI").unwrap());
    command.args(shlex::split(line).unwrap()).current_dir(desk.path(""));
    command
}

/// The units that a shard's file records as finished.
fn finished(desk: &Desk, name: &str) -> u64 {
    let progress = content(desk, name);
    let batches = ["passes", "trials"].map(|kind| progress[kind].as_array().unwrap().clone());
    let ranges = batches.iter().flatten().flat_map(|batch| batch["done"].as_array().unwrap());
    ranges.map(|range| range[1].as_u64().unwrap() - range[0].as_u64().unwrap()).sum()
}

/// Has the release begin shard 0, and kills it once it has saved some units. Gives their number.
fn begin(desk: &Desk, line: &str, progress: &str) -> u64 {
    let mut child =
        released(desk, line).stdout(fs::File::create(desk.path("out")).unwrap()).spawn().unwrap();
    while !desk.path(progress).exists() || finished(desk, progress) == 0 {
        assert!(child.try_wait().unwrap().is_none(), "{line} has ended too soon");
        thread::sleep(Duration::from_millis(2));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(fs::read(desk.path(progress)).unwrap().starts_with(b"ss-cli checkpoint 1\n"));
    assert_eq!(content(desk, progress)["end"], Value::Null, "{line} has ended too soon");
    finished(desk, progress)
}

#[test]
#[ignore = "needs the released program"]
fn complete_searches_resume_and_merge() {
    for (family, search) in [
        ("dense -n 56 --bits 48", "solve in.txt --all --algo ss"),
        ("dense -n 56 --bits 40", "solve in.txt --count --max-size 28 --round 2 --keep-totals"),
        ("planted -n 160 --size 8", "solve in.txt --count --size 8 --algo combinations"),
        ("market-split -n 56 --rows 6 --planted", "bip in.dat --count --format dat"),
        ("market-split -n 32 --rows 3", "bip in.dat --all --algo branch"),
        ("market-split -n 52 --rows 7 --slack", "bip in.lp --algo ss --minimise"),
    ] {
        let desk = Desk::new();
        desk.run(&format!("gen {family} --seed 1 -o {}", search.split(' ').nth(1).unwrap()))
            .exits(0);
        let shard = |index| format!("{search} --threads 1 --shard {index}/3 --checkpoint run");
        // Shard 0 is stopped on its way, shard 1 runs to its end, and shard 2 has not begun.
        let units = begin(&desk, &shard(0), "run/shard-0-of-3.ckpt");
        assert_ne!(released(&desk, &shard(1)).output().unwrap().status.code(), Some(2));
        assert_eq!(
            desk.run("merge run --json").exits(3).json()["missing"],
            serde_json::json!([0, 2])
        );
        let resumed = desk.run(&shard(0));
        assert!(
            resumed.stderr.contains(&format!("resuming after {units} ")),
            "{search}: {resumed:?}"
        );
        assert_ne!(desk.run(&shard(2)).exit, 2, "{search}");

        let whole = Output::from(released(&desk, &format!("{search} --json")).output().unwrap());
        let merged = desk.run("merge run --json").exits(whole.exit);
        assert_eq!(solutions(&merged), solutions(&whole), "{search}");
        for field in ["status", "count", "objective", "conditions", "input"] {
            assert_eq!(merged.json()[field], whole.json()[field], "{search}: {field}");
        }
    }
}

#[test]
#[ignore = "needs the released program"]
fn hunts_keep_their_trials() {
    for (items, algo) in [(60, "hgj"), (72, "lattice")] {
        let desk = Desk::new();
        // One off a planted target, with bits to spare: there is no solution to end the hunt.
        let instance =
            desk.run(&format!("gen planted -n {items} --bits {} --seed 1", items + 6)).stdout;
        let (weights, target) = instance.split_once("target ").unwrap();
        let (target, rest) = target.split_once('\n').unwrap();
        desk.file(
            "in.txt",
            format!("{weights}target {}\n{rest}", target.parse::<u128>().unwrap() + 1),
        );
        let shard = |index| {
            format!(
                "solve in.txt --algo {algo} --miss-probability 0.25 --shard {index}/2 --checkpoint run"
            )
        };
        let units = begin(&desk, &shard(0), "run/shard-0-of-2.ckpt");
        let resumed = desk.run(&shard(0)).exits(3);
        assert!(resumed.stderr.contains(&format!("resuming after {units} ")), "{resumed:?}");
        assert_eq!(content(&desk, "run/shard-0-of-2.ckpt")["trials"].as_array().unwrap().len(), 1);
        desk.run(&shard(1)).exits(3);
        let merged = desk.run("merge run --json").exits(3).json();
        assert_eq!((&merged["status"], &merged["algorithm"]), (&"not-found".into(), &algo.into()));
    }
}

#[test]
#[ignore = "needs the released program"]
fn saved_work_keeps_the_reading_of_its_time() {
    let desk = Desk::new();
    // Today the marks give signs, and the last row lacks one.
    let rows: String = (1..=30)
        .map(|row| format!("2026-03-{row:02},{},{}\n", ["S", "H"][row % 2], row * row))
        .collect();
    desk.file("in.csv", format!("date,S/H,amount\n{rows},,9455\n"));
    let search = "solve in.csv --target 9455 --count --json";
    let shard = |index| format!("{search} --shard {index}/2 --checkpoint run");
    let old = |line: &str| Output::from(released(&desk, line).output().unwrap());
    old(&shard(0));
    assert!(desk.run(&shard(1)).stderr.contains("from an earlier release"));
    assert_eq!(desk.run("merge run --json").exits(0).json()["count"], old(search).json()["count"]);
    desk.run(search).exits(2);
    desk.file("r.json", old(&search.replace("--count", "--all")).stdout);
    desk.run("verify in.csv r.json").exits(0);
}
