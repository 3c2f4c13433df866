//! Long searches: shards, checkpoints and `merge`.

mod refusals;
mod released;
#[cfg(unix)]
mod resuming;
mod shards;
mod stored;

use std::collections::BTreeMap;
use std::fs;

use crate::harness::{Desk, Output};

/// A desk with `many.txt`: 32 items and some hundred solutions.
fn desk_with_many() -> Desk {
    let desk = Desk::new();
    desk.run("gen dense -n 32 --bits 22 --seed 1 -o many.txt").exits(0);
    desk
}

/// The solutions of `--all --json`, sorted, with any repeats.
fn solutions(output: &Output) -> Vec<String> {
    let lines = output.json_lines();
    let listed = lines.iter().filter(|line| line["status"].is_null());
    let mut solutions: Vec<_> = listed.map(|line| line["indices"].to_string()).collect();
    solutions.sort();
    solutions
}

/// Every file of a folder, with its content.
fn files(desk: &Desk, folder: &str) -> BTreeMap<String, Vec<u8>> {
    let entries = fs::read_dir(desk.path(folder)).unwrap().map(Result::unwrap);
    let file = |entry: fs::DirEntry| {
        (entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap())
    };
    entries.map(file).collect()
}

/// Copies the files of one folder into another.
fn copy(desk: &Desk, from: &str, to: &str) {
    fs::create_dir_all(desk.path(to)).unwrap();
    for (name, content) in files(desk, from) {
        desk.file(&format!("{to}/{name}"), content);
    }
}
