//! Shards that run to their end, and what `merge` makes of them.

use serde_json::json;

use super::{copy, desk_with_many, solutions};
use crate::harness::Desk;

/// Options that make each shard's machine differ from the last one's.
fn machine(index: u32) -> &'static str {
    ["--threads 1 --memory 32M", "--threads 2", "--threads 3 --memory 1G"][index as usize % 3]
}

#[test]
fn the_solutions_of_the_shards_are_disjoint_and_together_all() {
    let desk = desk_with_many();
    let all = solutions(&desk.run("solve many.txt --all --algo mitm --json").exits(0));
    assert!(all.len() > 100);
    for shards in [1, 2, 3, 7] {
        let mut together = Vec::new();
        for index in 0..shards {
            let flags = format!("--shard {index}/{shards} {}", machine(index));
            let share =
                solutions(&desk.run(&format!("solve many.txt --all --json {flags}")).exits(0));
            assert!(share.len() > all.len() / shards as usize / 3, "the shares are about even");
            together.extend(share);
        }
        together.sort();
        assert_eq!(together, all, "{shards} shards");
    }
}

#[test]
fn shards_that_never_met_merge_to_the_count_and_the_list() {
    let desk = desk_with_many();
    let whole = desk.run("solve many.txt --all --algo mitm --json").exits(0);
    for want in ["count", "all"] {
        for index in 0..3 {
            let flags = format!("--shard {index}/3 {} --checkpoint {want}{index}", machine(index));
            desk.run(&format!("solve many.txt --{want} {flags}")).exits(0);
            copy(&desk, &format!("{want}{index}"), want);
        }
    }
    std::fs::remove_file(desk.path("many.txt")).unwrap();
    let count = desk.run("merge count --json").exits(0).json();
    assert_eq!((&count["status"], &count["count"]), (&json!("found"), &whole.json()["count"]));
    assert_eq!(solutions(&desk.run("merge all --json").exits(0)), solutions(&whole));
}

#[test]
fn none_needs_every_shard_and_no_shard_says_it() {
    let desk = Desk::new();
    desk.run("gen unsolvable -n 36 --seed 1 -o hard.txt").exits(0);
    let run = |index: u32, flags: &str| {
        let line = format!("solve hard.txt --shard {index}/6 --checkpoint run --json {flags}");
        desk.run(&line).exits(3).json()
    };
    for index in [1, 5] {
        assert_eq!(run(index, "")["status"], "not-found");
    }
    assert_eq!(run(2, "--time-limit 0")["status"], "stopped");
    assert_eq!(desk.run("merge run --json").exits(3).json()["missing"], json!([0, 2, 3, 4]));
    assert!(desk.run("merge run").exits(3).stdout.contains("missing or unfinished: 0,2-4."));
    for index in [0, 2, 3, 4, 5] {
        assert_eq!(run(index, "")["reason"], "end-of-share");
    }
    assert_eq!(desk.run("merge run --json").exits(1).json()["status"], "none");
}

#[test]
fn shards_stop_once_one_has_the_answer_and_merge_prints_it_as_solve_does() {
    let desk = Desk::new();
    desk.file("bills.csv", "invoice,amount\nA,10.25\nB,7.50\nC,3.10\nD,40.00\nE,1.07\n");
    let solve = "solve bills.csv --target 14.42 --max-size 3 --algo ss";
    let reasons = [0, 1, 2, 3, 0, 1, 2, 3].map(|index| {
        let result = desk.run(&format!("{solve} --shard {index}/4 --checkpoint run --json")).json();
        result["reason"].as_str().unwrap_or("found").to_owned()
    });
    let finder = reasons.iter().position(|reason| reason == "found").unwrap();
    assert!(reasons[finder + 1..4].iter().all(|reason| reason == "answered"), "{reasons:?}");
    assert_eq!(reasons[finder + 4], "found");
    for format in ["", "--csv"] {
        let merged = desk.run(&format!("merge run {format}")).exits(0);
        assert_eq!(merged.transcript(), desk.run(&format!("{solve} {format}")).transcript());
    }
    desk.file("result.json", desk.run("merge run --json").stdout);
    desk.run("verify bills.csv result.json").exits(0);
}

#[test]
fn a_running_shard_stops_when_another_finds_the_answer() {
    let desk = Desk::new();
    // `ss` would take years for this. `auto` finds the answer that the other shard is given.
    desk.run("gen planted -n 110 --size 2 --seed 1 -o hard.txt").exits(0);
    let solve = "solve hard.txt --checkpoint run --plan-memory 16M --threads 1 --json --algo ss";
    let mut endless =
        desk.command(&format!("{solve} --shard 0/2 --time-limit 300")).spawn().unwrap();
    while !desk.path("run/shard-0-of-2.ckpt").exists() {
        assert!(endless.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    let found = desk.run("solve hard.txt --json").exits(0).json();
    let line = Vec::from_iter(found["indices"].as_array().unwrap().iter().map(|at| at.to_string()));
    let mut progress = super::refusals::content(&desk, "run/shard-0-of-2.ckpt");
    (progress["shard"], progress["passes"]) = (json!(1), json!([]));
    progress["end"] = json!({"kind": "settled", "algorithm": "ss", "solution": line.join(" ")});
    super::refusals::seal(&desk, "run/answer.ckpt", &progress);
    let stopped = crate::harness::Output::from(endless.wait_with_output().unwrap());
    assert_eq!(stopped.exits(3).json()["reason"], "answered");
    assert_eq!(desk.run("merge run --json").exits(0).json()["indices"], found["indices"]);
}

#[test]
fn the_trials_of_the_shards_merge_to_not_found() {
    for (algorithm, items) in [("nw", 16), ("hgj", 32), ("lattice", 32)] {
        let desk = Desk::new();
        desk.run(&format!("gen unsolvable -n {items} --seed 1 -o hard.txt")).exits(0);
        let flags = format!("--algo {algorithm} --size {} --miss-probability 0.217", items / 2);
        let miss =
            |line: &str| desk.run(line).exits(3).json()["miss_probability"].as_f64().unwrap();
        let shares = [0, 1, 0].map(|index| {
            miss(&format!("solve hard.txt {flags} --shard {index}/2 --checkpoint run --json"))
        });
        let merged = miss("merge run --json");
        assert!(merged <= 0.217 && (shares[0] * shares[1] - merged).abs() < 1e-9, "{shares:?}");
    }
}

#[test]
fn the_shards_of_a_randomized_search_find_what_is_planted() {
    let desk = Desk::new();
    desk.run("gen planted -n 44 --seed 1 -o planted.txt").exits(0);
    desk.run("gen planted -n 56 --seed 1 -o large.txt").exits(0);
    desk.run("gen market-split -n 60 --planted --seed 1 -o split.dat").exits(0);
    for (number, (search, algorithm)) in [
        ("solve planted.txt --algo hgj --size 22 --miss-probability 1e-6", "hgj"),
        ("solve planted.txt --algo lattice --miss-probability 1e-6", "lattice"),
        ("solve large.txt --threads 1", "lattice"),
        ("bip split.dat --algo lattice", "lattice"),
        ("bip split.dat --threads 1", "lattice"),
    ]
    .into_iter()
    .enumerate()
    {
        for index in 0..2 {
            let shard = desk.run(&format!("{search} --shard {index}/2 --checkpoint run{number}"));
            assert!([0, 3].contains(&shard.exit), "{shard:?}");
        }
        let merged = desk.run(&format!("merge run{number} --json")).exits(0);
        // A shard of `auto` whose trials miss goes on, and may find the answer in its classes.
        let first = super::refusals::content(&desk, &format!("run{number}/shard-0-of-2.ckpt"));
        let has_run = first["trials"][0]["name"] == algorithm;
        assert!(has_run || merged.json()["algorithm"] == algorithm, "{search}: {first}");
        let file = search.split(' ').nth(1).unwrap();
        desk.file("result.json", merged.stdout).run(&format!("verify {file} result.json")).exits(0);
    }
}

#[test]
fn a_shard_finds_its_place_in_a_job_array() {
    let desk = desk_with_many();
    let mut task = desk.command("solve many.txt --count --shard auto --json");
    task.env_clear().envs([("SLURM_ARRAY_TASK_ID", "2"), ("SLURM_ARRAY_TASK_COUNT", "4")]);
    let result = crate::harness::Output::from(task.output().unwrap()).exits(0).json();
    assert_eq!(result["shard"], json!({"index": 2, "count": 4}));
    assert_eq!(
        result["count"],
        desk.run("solve many.txt --count --shard 2/4 --json").json()["count"]
    );
}

#[test]
fn the_shards_of_a_model_merge_to_what_bip_gives() {
    let desk = Desk::new();
    let row = |name: &str, weights: [u32; 14], tail: &str| {
        let terms = weights.iter().enumerate().map(|(at, weight)| format!("+ {weight} x{at} "));
        format!(" {name}: {}{tail}\n", String::from_iter(terms))
    };
    let model = [
        "Minimize\n cost: s + 2 t\nSubject To\n".into(),
        row("a", [31, 58, 14, 77, 92, 45, 66, 23, 89, 50, 38, 71, 19, 84], "+ s = 378"),
        row("b", [62, 17, 95, 40, 28, 73, 11, 86, 54, 39, 97, 25, 68, 43], "+ t = 368"),
        row("c", [9, 4, 7, 1, 8, 3, 6, 2, 5, 9, 4, 7, 1, 8], "= 37"),
        format!("Binary\n{}\nEnd\n", String::from_iter((0..14).map(|at| format!(" x{at}")))),
    ];
    desk.file("split.lp", model.concat());
    for (number, flags) in
        ["--algo ss", "--algo branch", "", "--decide --algo ss", "--count --algo ss", "--all"]
            .iter()
            .enumerate()
    {
        let whole = desk.run(&format!("bip split.lp {flags} --json")).exits(0);
        for index in 0..3 {
            let shard = format!("--shard {index}/3 --checkpoint run{number} {}", machine(index));
            let result = desk.run(&format!("bip split.lp {flags} {shard} --json")).json();
            assert!(
                result["status"] != "optimal" || result["objective"] == whole.json()["objective"]
            );
            assert_ne!(result["status"], "infeasible");
        }
        let merged = desk.run(&format!("merge run{number} --json")).exits(0);
        for field in ["status", "objective", "bound", "count"] {
            assert_eq!(merged.json()[field], whole.json()[field], "{flags}");
        }
        assert_eq!(solutions(&merged), solutions(&whole));
    }
    desk.run("merge run0 --sol best.sol").exits(0);
    assert!(std::fs::read_to_string(desk.path("best.sol")).unwrap().starts_with("=obj= "));
    desk.file("result.json", desk.run("merge run0 --json").stdout);
    desk.run("verify split.lp result.json").exits(0);
}
