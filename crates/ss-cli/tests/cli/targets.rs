//! `solve --targets`.

use serde_json::{Value, json};

use crate::harness::Desk;

/// 30 is 10 + 20 or 30, and 20 is only itself.
fn desk() -> Desk {
    let desk = Desk::new();
    desk.file("open.csv", "id,amount\nA,10.00\nB,20.00\nC,30.00\nD,500.00\n");
    desk.file("paid.csv", "ref;Betrag\nP1;30,00\nP2;20,00\nP3;7,77\nP4;520,00\nSumme;577,77\n");
    desk
}

/// The lines of the result, after `verify` has checked their subsets.
fn run(flags: &str) -> Vec<Value> {
    let desk = desk();
    let output = desk.run(&format!("solve open.csv --targets paid.csv --json {flags}")).exits(0);
    if flags != "--count" {
        desk.file("result.json", &output.stdout).run("verify open.csv result.json").exits(0);
    }
    output.json_lines()
}

fn field(lines: &[Value], name: &str) -> Value {
    lines.iter().map(|line| line[name].clone()).collect()
}

#[test]
fn each_target_gets_a_line_and_may_share_items() {
    let lines = run("--fewest");
    assert_eq!(field(&lines, "status"), json!(["found", "found", "none", "found", "found"]));
    assert_eq!(field(&lines, "ids"), json!([["C"], ["B"], null, ["B", "D"], null]));
    assert_eq!(field(&lines, "target_id"), json!(["P1", "P2", "P3", "P4", null]));
    assert_eq!((&lines[4]["matched"], &lines[4]["unmatched"]), (&json!(3), &json!([2])));
}

#[test]
fn disjoint_matches_as_many_as_possible_and_proves_it() {
    let lines = run("--disjoint");
    assert_eq!(lines[0]["ids"], json!(["C"]));
    assert_eq!(lines[2]["status"], "unmatched");
    assert_eq!((&lines[4]["matched"], &lines[4]["proved_best"]), (&json!(2), &json!(true)));
}

#[test]
fn every_question_can_be_asked_of_each_target() {
    assert_eq!(field(&run("--count"), "count"), json!(["2", "1", "0", "1", "4"]));
    assert_eq!(field(&run("--unique"), "unique"), json!([false, true, null, true, null]));
    assert_eq!(field(&run("--closest"), "sum"), json!(["30.00", "20.00", "10.00", "520.00", null]));
    let listed: Vec<_> =
        run("--all").into_iter().filter(|line| line["indices"].is_array()).collect();
    assert_eq!(field(&listed, "target_index"), json!([0, 0, 1, 3]));
}

#[test]
fn no_match_at_all_is_none() {
    let desk = desk();
    for flags in ["", "--disjoint"] {
        assert_eq!(
            desk.run_on(&format!("solve open.csv --targets - --json {flags}"), "1\n2\n")
                .exits(1)
                .json()["matched"],
            0
        );
    }
}

#[test]
fn csv_has_a_row_for_every_target_and_equally_many_cells_in_each() {
    for flags in ["", "--all", "--unique", "--disjoint", "--quantity 2"] {
        let output =
            desk().run(&format!("solve open.csv --targets paid.csv --csv {flags}")).exits(0);
        let rows: Vec<_> = csv::Reader::from_reader(output.stdout.as_bytes())
            .records()
            .map(Result::unwrap)
            .collect();
        assert!(
            ["P1", "P2", "P3", "P4"].iter().all(|id| rows.iter().any(|row| &row[1] == *id)),
            "{}",
            output.stdout
        );
    }
}
