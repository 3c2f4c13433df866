//! Searches that are cut short: by time, memory, Ctrl-C or a closed pipe.
//!
//! The instances would take centuries, so a test that ends at all has seen the search stop.

use std::io::{BufRead, BufReader};

use ss_core::generate::{Family, Recipe};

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

/// Were each later target still prepared, the process would be ended before it could print.
#[test]
fn the_time_limit_keeps_the_matches_of_earlier_targets() {
    let desk = Desk::new();
    let instance = Recipe::new(Family::Unsolvable, 200, 1).generate().unwrap().instance;
    let weights: String = instance.weights().iter().map(|weight| format!("{weight}\n")).collect();
    let hopeless = (0..20_000).map(|step| format!("{}\n", instance.target() + step));
    let targets = format!("{}\n{}", instance.weights()[7], hopeless.collect::<String>());
    desk.file("weights.txt", weights).file("targets.txt", targets);
    let line = "solve weights.txt --targets targets.txt --time-limit 2 --memory 256M --json";
    let lines = desk.run(line).exits(3).json_lines();
    assert_eq!(lines[0]["indices"], serde_json::json!([7]));
    assert_eq!(lines.last().unwrap()["matched"], 1);
}

/// Remembering these solutions, as a short listing does, would take 64 MiB.
#[cfg(target_os = "linux")]
#[test]
fn a_limited_listing_of_large_solutions_keeps_to_the_memory_limit() {
    let desk = Desk::new();
    desk.file("ones.txt", "1\n".repeat(2000));
    let line = "solve ones.txt -t 1000 --all --limit 4096 --memory 40M --threads 1 --json";
    let mut child = desk.command(line).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    // The rest does not fit in the pipe, so the process is still there to be asked.
    assert_eq!(lines.by_ref().take(3800).count(), 3800);
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    let peak = status.split_once("VmHWM:").unwrap().1.split_whitespace().next().unwrap();
    assert_eq!(lines.count(), 4096 - 3800 + 1);
    assert_eq!(child.wait().unwrap().code(), Some(3));
    assert!(peak.parse::<u64>().unwrap() <= 40 << 10, "{peak} KiB");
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

#[test]
fn a_stopped_search_claims_no_more_than_it_knows() {
    let desk = hopeless();
    desk.run("gen planted -n 130 --size 2 -o two.txt").exits(0);
    let unique = desk.run("solve two.txt --unique --time-limit 1 --memory 64M").exits(3);
    assert!(unique.stdout.contains("Whether it is unique is not settled."), "{unique:?}");

    let stopped =
        r#"{"status":"stopped","indices":[0],"target":"9","conditions":{"closest":"either"}}"#;
    let checked =
        desk.file("a.txt", "5\n7\n").file("r.json", stopped).run("verify a.txt r.json").exits(0);
    assert!(checked.stdout.contains("which is not the target; the search was stopped"));
}
