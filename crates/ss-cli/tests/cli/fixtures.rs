//! Every answer in `fixtures/`, and every command of the guide in `docs/ledger.md`.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::harness::Desk;

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

fn desk_with_fixtures() -> Desk {
    let desk = Desk::new();
    for entry in fs::read_dir(in_repository("fixtures")).unwrap().map(Result::unwrap) {
        desk.file(entry.file_name().to_str().unwrap(), fs::read(entry.path()).unwrap());
    }
    desk
}

#[test]
fn every_fixture_gives_its_answer() {
    let desk = desk_with_fixtures();
    let answers = fs::read_to_string(desk.path("answers.jsonl")).unwrap();
    assert!(answers.lines().count() > 10);
    for answer in answers.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let result = desk.run(&format!("{} --json", answer["command"].as_str().unwrap())).json();
        for (field, expected) in answer["expect"].as_object().unwrap() {
            assert_eq!(&result[field], expected, "{answer}");
        }
    }
}

/// Each `$ ss-cli` line must print what the guide shows below it, where `...` stands for any lines.
#[test]
fn the_ledger_guide_shows_what_its_commands_print() {
    let desk = desk_with_fixtures();
    let guide = fs::read_to_string(in_repository("docs/ledger.md")).unwrap();
    let steps: Vec<_> = guide.split("\n$ ss-cli ").skip(1).collect();
    assert!(steps.len() >= 6);
    for step in steps {
        let (command, shown) = step.split("```").next().unwrap().split_once('\n').unwrap();
        let (command, saved) = command
            .split_once(" > ")
            .map_or((command, None), |(command, file)| (command, Some(file)));
        let mut output = desk.run(command);
        if let Some(file) = saved {
            desk.file(file, std::mem::take(&mut output.stdout));
        }
        assert_ne!(output.exit, 2, "{command}: {}", output.stderr);
        let printed = output.transcript();
        let mut rest = &printed[..printed.rfind("(exit").unwrap()];
        for (position, piece) in shown.split("...").enumerate() {
            let piece = piece.trim();
            let start = rest.find(piece).filter(|&start| start == 0 || position > 0);
            rest = &rest
                [start.unwrap_or_else(|| panic!("{command} printed\n{printed}")) + piece.len()..];
        }
        assert!(
            rest.trim().is_empty() || shown.trim_end().ends_with("..."),
            "{command} printed\n{printed}"
        );
    }
}
