//! Checkpoints that are damaged or another search's, and questions that cannot be split.

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::{copy, desk_with_many, files};
use crate::harness::Desk;

const SHARD: &str = "solve many.txt --all --algo ss --shard 0/2 --checkpoint";

/// The JSON of a checkpoint's file.
pub fn content(desk: &Desk, name: &str) -> Value {
    let text = std::fs::read_to_string(desk.path(name)).unwrap();
    serde_json::from_str(text.lines().nth(1).unwrap()).unwrap()
}

/// Writes a checkpoint's file with a right checksum.
pub fn seal(desk: &Desk, name: &str, content: &Value) {
    let line = content.to_string();
    let sum = String::from_iter(Sha256::digest(&line).iter().map(|byte| format!("{byte:02x}")));
    desk.file(name, format!("ss-cli checkpoint 2\n{line}\nsha256 {sum}\n"));
}

/// A desk whose folder `run` has both shards of a listing.
fn desk_with_run() -> Desk {
    let desk = desk_with_many();
    desk.run(&format!("{SHARD} run")).exits(0);
    desk.run(&format!("{SHARD} run").replace("0/2", "1/2")).exits(0);
    desk
}

#[track_caller]
fn assert_refused(desk: &Desk, line: &str, folder: &str, cause: &str) {
    let before = files(desk, folder);
    let refused = desk.run(line).exits(2);
    assert!(refused.stderr.contains(cause) && refused.stdout.is_empty(), "{line}: {refused:?}");
    assert_eq!(files(desk, folder), before);
}

#[test]
fn any_damage_to_any_file_is_refused_and_left_untouched() {
    let desk = desk_with_run();
    for name in ["search.ckpt", "input.copy", "shard-0-of-2.ckpt", "shard-0-of-2.list"] {
        let sound = &files(&desk, "run")[name];
        let flipped = |at: usize| [&sound[..at], &[sound[at] ^ 1], &sound[at + 1..]].concat();
        let (middle, end) = (sound.len() / 2, sound.len() - 2);
        let cut = |at: usize| sound[..at].to_vec();
        for damaged in [flipped(0), flipped(middle), flipped(end), cut(0), cut(middle), cut(end)] {
            copy(&desk, "run", "bad");
            desk.file(&format!("bad/{name}"), damaged);
            assert_refused(&desk, &format!("{SHARD} bad"), "bad", "it is damaged");
            assert_refused(&desk, "merge bad", "bad", name);
        }
    }
}

#[test]
fn a_checkpoint_of_another_search_is_refused_with_the_difference() {
    let desk = desk_with_run();
    desk.run("gen dense -n 32 --bits 22 --seed 2 -o other.txt").exits(0);
    for (from, to, cause) in [
        ("many.txt", "other.txt", "another instance"),
        ("--all", "--count", "question: want is `all`, but `count` in this run"),
        ("--all", "--all --max-size 9", "max-size is not set, but `9`"),
        ("--algo ss", "", "algo is `ss`, but `auto`"),
        ("--all", "--all --seed 5", "another plan: --seed is 0, but 5"),
        ("0/2", "0/3", "the number of shards is 2, but 3"),
        ("--all", "--all --plan-memory 1G", "--plan-memory is"),
    ] {
        let line = format!("{SHARD} ").replace(from, to);
        assert_refused(&desk, &format!("{line}run"), "run", cause);
        // The same, when the files are brought together later.
        assert_ne!(desk.run(&format!("{line}apart")).exit, 2);
        copy(&desk, "apart", "mixed");
        copy(&desk, "run", "mixed");
        std::fs::remove_file(desk.path("apart/search.ckpt")).unwrap();
        std::fs::remove_file(desk.path("apart/input.copy")).unwrap();
        copy(&desk, "apart", "mixed");
        assert_refused(&desk, "merge mixed", "mixed", "it belongs to another");
        ["apart", "mixed"]
            .iter()
            .for_each(|name| std::fs::remove_dir_all(desk.path(name)).unwrap());
    }
}

#[test]
fn a_sound_file_with_the_wrong_content_is_refused() {
    let desk = desk_with_run();
    let name = "run/shard-0-of-2.ckpt";
    let sound = content(&desk, name);
    for (field, value, cause) in [
        ("/passes/0/layout", json!("1"), "another plan"),
        ("/passes/0/done", json!([[0, 1]]), "lacks some of its units"),
        ("/passes/0/done", json!([[0, 2], [1, 3]]), "not the shard's"),
        ("/passes/0/done", json!([[0, u64::MAX]]), "not the shard's"),
        ("/passes/0/count", json!("1"), "does not hold the 1 solutions"),
        ("/passes", json!([]), "lacks some of its units"),
        ("/shard", json!(2), "numbered from 0 to 1"),
    ] {
        let mut changed = sound.clone();
        *changed.pointer_mut(field).unwrap() = value;
        seal(&desk, name, &changed);
        assert_refused(&desk, "merge run", "run", cause);
    }
    let mut changed = sound;
    (changed["passes"][0]["layout"], changed["end"]) = (json!("1"), Value::Null);
    seal(&desk, name, &changed);
    let before = files(&desk, "run");
    assert!(desk.run(&format!("{SHARD} run")).exits(2).stderr.contains("belongs to another plan"));
    assert_eq!(files(&desk, "run"), before);
    seal(&desk, name, &content(&desk, "run/shard-1-of-2.ckpt"));
    assert_refused(&desk, "merge run", "run", "its name is wrong");
    desk.file(name, "ss-cli checkpoint 3\n");
    assert_refused(&desk, "merge run", "run", "shard-0-of-2.ckpt:1: it has format version 3");
}

#[test]
fn merge_checks_a_stored_subset_against_the_input() {
    let desk = desk_with_many();
    desk.run("solve many.txt --checkpoint run").exits(0);
    let mut progress = content(&desk, "run/shard-0-of-1.ckpt");
    for wrong in ["0 1 2", "99", "0=2", "x"] {
        progress["end"]["solution"] = json!(wrong);
        seal(&desk, "run/shard-0-of-1.ckpt", &progress);
        assert_refused(&desk, "merge run", "run", "fails the exact check");
    }
}

#[test]
fn what_cannot_be_split_or_resumed_is_refused() {
    let desk = desk_with_many();
    desk.file("model.lp", "Minimize\n x\nSubject To\n c: x + y >= 1\nBinary\n x y\nEnd\n");
    for (line, cause) in [
        ("solve many.txt --closest --shard 0/2", "do not go with --closest"),
        ("solve many.txt --fewest --checkpoint run", "do not go with --fewest"),
        ("solve many.txt --unique --shard 0/2", "do not go with --unique"),
        ("solve many.txt --targets many.txt --shard 0/2", "do not go with --targets"),
        ("solve many.txt --all --limit 3 --checkpoint run", "does not go with --limit"),
        ("solve many.txt --shard 2/2", "numbered from 0 to 1"),
        ("solve many.txt --shard 0/0", "there must be 1 to"),
        ("solve many.txt --shard 3", "expected I/N"),
        ("solve many.txt --plan-memory 1G", "--checkpoint"),
        ("solve many.txt --checkpoint many.txt", "a file, not a folder"),
        ("bip model.lp --algo reduction --shard 0/2", "cannot be shared or resumed"),
        ("bip model.lp --sol x.sol --shard 0/2", "give --sol to `ss-cli merge`"),
        ("merge nowhere", "no such folder"),
        ("merge .", "no search has saved here"),
    ] {
        let refused = desk.run(line).exits(2);
        assert!(refused.stderr.contains(cause), "{line}: {refused:?}");
    }
}

#[test]
fn a_machine_too_small_for_the_plan_says_so_and_leaves_the_folder_free() {
    let desk = Desk::new();
    desk.run("gen unsolvable -n 80 --seed 1 -o hard.txt").exits(0);
    let line = "solve hard.txt --algo ss --shard 0/2 --checkpoint run --memory 32M --threads 1";
    assert!(desk.run(line).exits(2).stderr.contains("--plan-memory"));
    desk.run(&format!("{line} --plan-memory 8M --time-limit 0.1")).exits(3);
}
