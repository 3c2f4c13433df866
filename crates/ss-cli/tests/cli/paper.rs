//! `solve` and `explain` with `--algo nw` and `--algo rep`.

use insta::assert_snapshot;
use serde_json::json;

use crate::harness::Desk;

/// A desk with `i.txt`, made by `gen` from these words.
fn desk(family: &str) -> Desk {
    let desk = Desk::new();
    desk.run(&format!("gen {family} --seed 1 -o i.txt")).exits(0);
    desk
}

const SURE: &str = "solve i.txt --json --seed 1 --threads 1 --miss-probability 1e-6";

#[test]
fn each_branch_gives_a_right_answer_and_its_figures() {
    for (family, flags, branch, lists) in [
        ("planted -n 25 --bits 64", "--algo nw", "main", 4),
        ("planted -n 24 --bits 64", "--algo nw --size 12 --join queues --ov cover", "main", 4),
        (
            "planted -n 24 --bits 64",
            "--algo nw --size 12 --mu 0.25 --prime 2 --cofactor 2",
            "main",
            4,
        ),
        ("planted -n 25 --bits 64", "--algo rep --ov cover", "main", 2),
        ("planted -n 25 --bits 64 --size 21", "--algo nw", "small-solution", 4),
        ("planted -n 25 --bits 64 --size 6", "--algo nw --lambda0 0 --size 6", "main", 4),
        ("progression -n 30", "--algo nw", "bad-mixer", 4),
        ("progression -n 30", "--algo nw --eps0 1 --size 15", "main", 4),
    ] {
        let desk = desk(family);
        let found = desk.run(&format!("{SURE} {flags}")).exits(0);
        desk.file("r.json", &found.stdout).run("verify i.txt r.json").exits(0);
        let stats = &found.json()["stats"];
        assert_eq!(stats["branch"], branch, "{family}, {flags}");
        assert_eq!(stats["list_sizes"].as_array().unwrap().len(), lists);
        assert!(stats["trials"].as_u64().unwrap() > 0);
    }
}

#[test]
fn a_miss_is_not_found_and_never_none() {
    let desk = desk("unsolvable -n 20 --bits 64");
    for algo in ["nw", "rep"] {
        let result = desk.run(&format!("solve i.txt --json --algo {algo}")).exits(3).json();
        assert_eq!(result["status"], "not-found");
        assert!(result["miss_probability"].as_f64().unwrap() <= 0.01);
    }
    let text = desk.run("solve i.txt --algo nw --size 10 --seed 1").exits(3).stdout;
    assert!(text.contains("This is no proof") && text.contains(" trials: branch main, lists of "));
}

#[test]
fn other_questions_and_stray_options_are_refused() {
    let desk = desk("planted -n 20");
    let flags = [
        "--algo nw --count",
        "--algo rep --unique",
        "--algo nw --closest",
        "--algo nw --tolerance 1",
        "--algo nw --mu 0.4",
        "--algo nw --prime 6",
        "--algo nw --sigma -1",
        "--algo rep --cofactor 2",
        "--miss-probability 1",
        "--join queues",
    ];
    assert_snapshot!(
        flags.map(|flags| desk.run(&format!("solve i.txt {flags}")).exits(2).stderr).concat()
    );
}

#[test]
fn a_trial_is_explained_for_any_number_of_items() {
    let explained = [
        ("planted -n 56", "--algo nw"),
        ("planted -n 41", "--algo nw --size 21 --cofactor 2"),
        ("planted -n 56", "--algo nw --max-size 10"),
        ("planted -n 40", "--algo rep"),
        ("planted -n 20000 --bits 32", "--algo nw"),
    ]
    .map(|(family, flags)| {
        let text = desk(family).run(&format!("explain i.txt {flags}")).exits(0).stdout;
        let trial = text.split("\n\n").find(|part| part.starts_with("One trial")).unwrap();
        format!("{}\n\n", trial.trim_end())
    });
    assert_snapshot!(explained.concat());

    let plan = desk("planted -n 56").run("explain i.txt --algo nw --json").exits(0).json();
    assert_eq!(
        plan["trial"]["partition"],
        json!({"L": 10, "M_L": 12, "M": 12, "M_R": 12, "R": 10})
    );
    assert_eq!(
        (&plan["trial"]["primes"]["p_R"], &plan["steps"][0]["algorithm"]),
        (&json!("19"), &json!("nw"))
    );
}
