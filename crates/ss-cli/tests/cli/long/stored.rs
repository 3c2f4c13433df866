//! What users have stored must still resume. If one of these fails, keep the old plan for the old
//! checkpoints; do not record the new one in its place.

use std::fs;
use std::path::Path;

use super::refusals::{content, seal};
use super::solutions;
use crate::harness::Desk;

/// The folder holds shard 0 of 2 at its end, and shard 1 half done, in version 1 of the format.
#[test]
fn a_checkpoint_of_the_first_format_opens_and_resumes() {
    let desk = Desk::new();
    let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/checkpoints/version-1");
    super::copy(&desk, stored.to_str().unwrap(), "run");
    desk.file("many.txt", fs::read(desk.path("run/input.copy")).unwrap());
    let whole = desk.run("solve many.txt --all --json").exits(0);
    let partial = desk.run("merge run --json").exits(3);
    assert_eq!(partial.json()["missing"], serde_json::json!([1]));
    assert!((1..solutions(&whole).len()).contains(&solutions(&partial).len()));
    desk.run("solve many.txt --all --algo ss --shard 1/2 --checkpoint run").exits(0);
    assert_eq!(solutions(&desk.run("merge run --json").exits(0)), solutions(&whole));
}

/// Another release, with other costs, would have chosen so.
#[test]
fn shards_keep_to_a_stored_plan_that_the_costs_would_not_choose() {
    let desk = super::desk_with_many();
    let whole = desk.run("solve many.txt --count --json").exits(0).json();
    let shard =
        |index| desk.run(&format!("solve many.txt --count --shard {index}/2 --checkpoint run"));
    shard(0).exits(0);
    let mut progress = content(&desk, "run/shard-0-of-2.ckpt");
    (progress["passes"], progress["end"]) = (serde_json::json!([]), serde_json::Value::Null);
    let plan = [
        ("engine", "ss"),
        ("fixed-bits", "2"),
        ("short-bits", "4"),
        ("classes", "47"),
        ("classes-per-unit", "47"),
    ];
    progress["plan"] = plan.iter().map(|(name, value)| (format!("0/{name}/0"), *value)).collect();
    seal(&desk, "run/shard-0-of-2.ckpt", &progress);
    for index in 0..2 {
        shard(index).exits(0);
        let pass = &content(&desk, &format!("run/shard-{index}-of-2.ckpt"))["passes"][0];
        // Four rounds for the fixed items, each with at most 100 classes.
        assert!([4, 8].contains(&pass["units"].as_u64().unwrap()), "{pass}");
    }
    assert_eq!(desk.run("merge run --json").exits(0).json()["count"], whole["count"]);

    progress["plan"]["0/classes/0"] = "1".into();
    seal(&desk, "run/shard-0-of-2.ckpt", &progress);
    assert!(shard(0).exits(2).stderr.contains("its plan has no valid classes"));
}

/// Format 1 holds numbers of units, which mean nothing under another plan.
#[test]
fn the_plans_of_the_first_format_stay() {
    let searches = [
        ("unsolvable -n 56", "solve in.txt --algo ss --shard 0/100"),
        ("unsolvable -n 64", "solve in.txt --algo ss --shard 0/1000"),
        ("unsolvable -n 52", "solve in.txt --algo ss --shard 0/1000 --plan-memory 1M"),
        ("unsolvable -n 48", "solve in.txt --algo ss --plan-memory 1G"),
        ("dense -n 56", "solve in.txt --count --shard 0/1000"),
        (
            "planted -n 100 --size 8",
            "solve in.txt --count --size 8 --algo combinations --shard 0/8",
        ),
        ("market-split -n 40", "bip in.dat --count --algo ss --shard 0/8"),
        ("market-split -n 24", "bip in.dat --count --algo branch --shard 0/2"),
    ];
    let plan = |(family, search): (&str, &str)| {
        let desk = Desk::new();
        let file = search.split(' ').nth(1).unwrap();
        desk.run(&format!("gen {family} --seed 1 -o {file}")).exits(0);
        desk.run(&format!("{search} --checkpoint run"));
        let shards = &content(&desk, "run/search.ckpt")["search"]["shards"];
        let pass = &content(&desk, &format!("run/shard-0-of-{shards}.ckpt"))["passes"][0];
        format!("{family}: {} in {} units, {}", pass["name"], pass["units"], pass["layout"])
    };
    insta::assert_snapshot!(searches.map(plan).join("\n"), @r#"
    unsolvable -n 56: "ss" in 3607 units, "f655096a04861f60"
    unsolvable -n 64: "ss" in 56287 units, "6cd472b57773febd"
    unsolvable -n 52: "ss" in 126136 units, "608226dafb441d25"
    unsolvable -n 48: "ss" in 901 units, "3f387ae1ffe6c727"
    dense -n 56: "ss" in 7213 units, "ea85cb7a601bb35b"
    planted -n 100 --size 8: "combinations" in 547 units, "88c1393577974ba1"
    market-split -n 40: "ss" in 89 units, "2e55db89c1c3aa07"
    market-split -n 24: "branch" in 8192 units, "8406524467d8ebef"
    "#);
}
