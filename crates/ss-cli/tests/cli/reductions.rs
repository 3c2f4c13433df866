//! `p4`, and `reduce` there and back.

use insta::assert_snapshot;
use serde_json::{Value, json};

use crate::harness::Desk;

/// A square with a tail. Only 1–2–3–5 weighs 0.
const GRAPH: &str = "\
c a square with a tail
p edge 5 5
n 1 -12
n 2 0x10
n 3 3
n 4 100
n 5 -7
e 1 2
e 2 3
e 3 4
e 4 1
e 5 3
";

/// Only the items 0, 1, 4, 6, 9 and 11 add up to the target.
const INSTANCE: &str = "\
target -2271.75
1031.5\n-7002\n102433\n55810\n-26011\n1800077\n40900\n-730101\n91357\n-11444.25\n600011\n254\n";
const SOLUTION: [usize; 6] = [0, 1, 4, 6, 9, 11];

fn desk() -> Desk {
    let desk = Desk::new();
    desk.file("g.txt", GRAPH).file("i.txt", INSTANCE);
    desk
}

#[test]
fn a_path_is_found_and_verified() {
    let desk = desk();
    let found = desk.run("p4 g.txt --json --seed 1").exits(0);
    let result = found.json();
    assert_eq!((&result["indices"], &result["sum"]), (&json!([0, 1, 2, 4]), &json!("0")));
    desk.file("r.json", &found.stdout).run("verify g.txt r.json").exits(0);
    desk.run("verify g.txt r.json --target 1").exits(1);
    for path in [json!([1, 0, 2, 4]), json!([0, 1, 2, 1]), json!([0, 1, 2, 9]), Value::Null] {
        let mut forged = result.clone();
        forged["path"] = path;
        desk.file("r.json", forged.to_string()).run("verify g.txt r.json").exits(1);
    }
    assert_eq!(desk.run("p4 g.txt --json -t 107").exits(0).json()["indices"], json!([0, 1, 2, 3]));
    assert_snapshot!(
        ["p4 g.txt --seed 1", "p4 g.txt -t -1"].map(|line| desk.run(line).transcript()).concat()
    );
}

#[test]
fn bad_graphs_are_refused_with_line_and_cause() {
    let refusals = [
        String::new(),
        "e 1 2\n".into(),
        "p edge 99999999999 0\n".into(),
        "c graph format 2\n".to_owned() + GRAPH,
        GRAPH.replace("n 4 100", "n 4 1.5"),
        GRAPH.replace("n 4 100", "n 3 100"),
        GRAPH.replace("n 4 100\n", ""),
        GRAPH.replace("e 5 3", "e 0 3"),
        GRAPH.replace("e 5 3", "e 5 3 1"),
        GRAPH.replace("e 5 3\n", ""),
        GRAPH.to_owned() + "e 1 3\n",
        GRAPH.repeat(2),
    ];
    let desk = Desk::new();
    let told = refusals.map(|graph| desk.file("g.txt", graph).run("p4 g.txt").exits(2).stderr);
    assert_snapshot!(told.concat());
}

#[test]
fn the_graph_of_an_instance_leads_back_to_its_solution() {
    let desk = desk();
    let graph = desk.run("reduce p4 i.txt --seed 1 --miss-probability 1e-6").exits(0).stdout;
    assert_eq!(desk.run_on("p4 --json", graph).exits(0).json()["items"], json!(SOLUTION));
    desk.file("none.txt", INSTANCE.replace(".75", ".76"));
    desk.run("reduce p4 none.txt -o g.txt").exits(0);
    desk.run("p4 g.txt").exits(1);
}

/// The items in the comments of the two vectors that `result` names.
fn items(result: &Value, files: [&str; 2]) -> Vec<usize> {
    let of_side = |side: usize| {
        let line = files[side].lines().nth(2 + result["indices"][side].as_u64().unwrap() as usize);
        let (_, items) = line.unwrap().split_once("# items").unwrap();
        items.split_whitespace().map(|item| item.parse().unwrap())
    };
    let mut items: Vec<usize> = (0..2).flat_map(of_side).collect();
    items.sort_unstable();
    items
}

#[test]
fn the_vectors_of_an_instance_lead_back_to_its_solution() {
    let desk = desk();
    // Fifty more decimals make the weights too wide for `ov`.
    desk.file("wide.txt", INSTANCE.to_owned() + &format!("0.{}1\n", "0".repeat(50)));
    for file in ["i.txt", "wide.txt"] {
        let reduce = format!("reduce wov {file} --seed 1 --miss-probability 1e-6");
        let both = desk.run(&reduce).exits(0).stdout;
        assert_eq!(items(&desk.run_on("ov - --json", &both).exits(0).json(), [&both; 2]), SOLUTION);

        desk.run(&format!("{reduce} -o a.txt --right b.txt")).exits(0);
        let [a, b] =
            ["a.txt", "b.txt"].map(|name| std::fs::read_to_string(desk.path(name)).unwrap());
        assert_eq!(items(&desk.run("ov a.txt b.txt --json").exits(0).json(), [&a, &b]), SOLUTION);
    }
    desk.file("none.txt", INSTANCE.replace(".75", ".76"));
    desk.run_on("ov -", desk.run("reduce wov none.txt").exits(0).stdout).exits(1);
}

#[test]
fn an_output_too_large_to_write_is_refused_with_its_size() {
    let desk = desk();
    desk.run("gen planted -n 80 --seed 1 -o 80.txt").exits(0);
    desk.run("gen dense -n 5000 --seed 1 -o 5000.txt").exits(0);
    let lines = [
        "reduce p4 80.txt",
        "reduce wov 80.txt",
        "reduce p4 5000.txt",
        "reduce p4 i.txt --trials 1000 --max-output 10K",
        "reduce p4 i.txt --size 13",
        "reduce wov i.txt --mu 0.6",
    ];
    assert_snapshot!(lines.map(|line| desk.run(line).exits(2).stderr).concat());
}

#[test]
fn a_bad_mixer_puts_the_stated_chance_in_doubt() {
    let desk = desk();
    desk.run("gen equal -n 12 -o equal.txt").exits(0);
    for reduction in ["p4", "wov"] {
        let note =
            |file| desk.run(&format!("reduce {reduction} {file} --trials 2")).exits(0).stderr;
        assert!(note("equal.txt").contains("a mixer is bad") && !note("i.txt").contains("bad"));
    }
}

#[test]
fn the_help_is_as_people_read_it() {
    let help = ["p4 -h", "reduce -h", "reduce wov -h"].map(|line| Desk::new().run(line).stdout);
    assert_snapshot!(help.concat().split("\nReading:").next().unwrap());
}
