//! Searches that are cut short: by time, memory, Ctrl-C or a closed pipe.
//!
//! The instances would take centuries, so a test that ends at all has seen the search stop.

use std::io::{BufRead, BufReader};

use crate::harness::{Desk, Output};

fn hopeless() -> Desk {
    let desk = Desk::new();
    desk.run("gen unsolvable -n 130 -o hard.txt").exits(0);
    desk
}

#[test]
fn the_time_limit_stops_a_search_and_never_says_none() {
    for flags in ["", "--count", "--all", "--unique", "--algo ss"] {
        let result = hopeless()
            .run(&format!("solve hard.txt --time-limit 0.1 --memory 64M --json {flags}"))
            .exits(3)
            .json();
        assert_eq!(
            (result["status"].as_str(), result["reason"].as_str()),
            (Some("stopped"), Some("time-limit"))
        );
        assert_eq!(result["count"].is_string(), ["--count", "--all"].contains(&flags));
    }
}

#[test]
fn a_stopped_search_gives_its_best_answer() {
    let desk = Desk::new();
    desk.run("gen planted -n 130 --size 2 -o hard.txt").exits(0);
    let output = desk.run("solve hard.txt --unique --time-limit 1 --memory 64M --json").exits(3);
    desk.file("best.json", &output.stdout).run("verify hard.txt best.json").exits(0);
}

#[test]
fn the_time_limit_holds_while_input_is_awaited() {
    let desk = Desk::new();
    let mut child = desk.command("solve -t 1 --time-limit 0.05 --json").spawn().unwrap();
    let _kept_open = child.stdin.take();
    assert_eq!(
        Output::from(child.wait_with_output().unwrap()).exits(3).json()["reason"],
        "time-limit"
    );
}

#[cfg(unix)]
#[test]
fn a_hopeless_search_says_so_and_ctrl_c_ends_it_cleanly() {
    use rustix::process::{Pid, Signal, kill_process};
    let desk = hopeless();
    let mut child = desk.command("solve hard.txt --memory 64M --threads 1 --json").spawn().unwrap();
    let warning = BufReader::new(child.stderr.take().unwrap()).lines().next().unwrap().unwrap();
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    assert_eq!(
        Output::from(child.wait_with_output().unwrap()).exits(3).json()["reason"],
        "interrupted"
    );
    assert!(warning.contains("years") && warning.contains("--max-size"), "{warning}");
}

#[test]
fn a_closed_pipe_ends_a_listing_quietly() {
    let desk = Desk::new();
    let mut child = desk
        .file("ones.txt", "1\n".repeat(100))
        .command("solve ones.txt -t 50 --all")
        .spawn()
        .unwrap();
    assert!(
        BufReader::new(child.stdout.take().unwrap())
            .lines()
            .next()
            .unwrap()
            .unwrap()
            .ends_with("= 50")
    );
    assert_eq!(Output::from(child.wait_with_output().unwrap()).exits(0).stderr, "");
}

#[cfg(target_os = "linux")]
#[test]
fn a_closed_pipe_ends_a_search_that_prints_nothing() {
    let desk = hopeless();
    let mut child = desk.command("solve hard.txt --all --memory 64M").spawn().unwrap();
    drop(child.stdout.take());
    Output::from(child.wait_with_output().unwrap()).exits(3);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let desk = Desk::new();
    let full = std::fs::File::create("/dev/full").unwrap();
    let output = Output::from(
        desk.file("a.txt", "1 2").command("solve a.txt -t 3").stdout(full).output().unwrap(),
    );
    assert!(output.exits(2).stderr.contains("cannot be written"));
}

#[test]
fn too_little_memory_is_refused_before_the_search() {
    let desk = hopeless();
    desk.file("long.txt", "12345.67\n".repeat(1_000_000));
    for line in [
        "solve hard.txt --memory 1M",
        "solve long.txt -t 5 --memory 24M",
        "solve long.txt -t 5 --memory 40M",
    ] {
        let output = desk.run(&format!("{line} --threads 1")).exits(2);
        assert!(output.stderr.contains("raise --memory"), "{output:?}");
    }
}

#[cfg(unix)]
#[test]
fn a_search_under_nohup_outlives_a_hangup() {
    use rustix::process::{Pid, Signal, kill_process};
    use std::process::{Command, Stdio};
    let desk = hopeless();
    let mut nohup = Command::new("nohup");
    nohup.args([
        env!("CARGO_BIN_EXE_ss-cli"),
        "solve",
        "--time-limit=1.5",
        "--memory=64M",
        "--json",
    ]);
    let mut child = nohup
        .arg(desk.path("hard.txt"))
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let _warning = BufReader::new(child.stderr.take().unwrap()).lines().next();
    kill_process(Pid::from_child(&child), Signal::HUP).unwrap();
    assert_eq!(
        Output::from(child.wait_with_output().unwrap()).exits(3).json()["reason"],
        "time-limit"
    );
}
