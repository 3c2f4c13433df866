//! `bip`: results, listings, `.sol` files, limits, and their check.

use std::io::Write;

use serde_json::json;

use crate::harness::Desk;

/// The best is a and c, which leave a third of a unit for s.
const MODEL: &str = "\
Minimize
 cost: s + 0.1 b
Subject To
 sum: 3 a + 5 b + 9 c + 3 s = 13
Binary
 a b c
End
";

#[test]
fn every_method_finds_the_optimum_and_it_verifies() {
    let desk = Desk::new();
    desk.file("m.lp", MODEL);
    for algo in ["auto", "ss", "branch", "reduction"] {
        let run = desk.run(&format!("bip m.lp --json --algo {algo}")).exits(0);
        let result = run.json();
        assert_eq!(
            json!([result["status"], result["indices"], result["objective"], result["values"]]),
            json!(["optimal", [2, 3], "1/3", {"s": "1/3", "a": "1", "c": "1"}])
        );
        desk.file("r.json", run.stdout).run("verify m.lp r.json").exits(0);
    }
}

#[test]
fn the_text_and_the_sol_file_name_the_variables() {
    let desk = Desk::new();
    let run = desk.file("m.lp", MODEL).run("bip m.lp --sol m.sol");
    insta::assert_snapshot!(run.transcript() + &std::fs::read_to_string(desk.path("m.sol")).unwrap(), @r"
    Optimal: objective 1/3.
      s = 1/3
      a = 1
      c = 1
      1 variable at 0
    (exit 0)
    =obj= 0.33333333333333333333
    s 0.33333333333333333333
    b 0
    a 1
    c 1
    ");
    desk.run("bip m.lp --sol ./m.lp").exits(2);
}

#[test]
fn flags_override_the_sense() {
    let run =
        |flags: &str| Desk::new().run_on(&format!("bip --json {flags}"), MODEL).exits(0).json();
    assert_eq!(run("--maximize")["objective"], "13/3");
    assert_eq!(
        json!([run("--decide")["status"], run("--decide")["objective"]]),
        json!(["found", null])
    );
    assert_eq!(run("--count")["count"], "6");
}

#[test]
fn a_near_miss_on_large_coefficients_is_infeasible() {
    let model = "+1000000000000000000000000000001 x1 +1000000000000000000000000000003 x2 = 1000000000000000000000000000002 ;";
    assert_eq!(Desk::new().run_on("bip --json", model).exits(1).json()["status"], "infeasible");
    assert_eq!(Desk::new().run_on("bip --count --json", model).exits(1).json()["count"], "0");
}

#[test]
fn a_listing_has_every_solution_once_and_obeys_its_limit() {
    let desk = Desk::new();
    desk.file("m.dat", "2 6\n1 1 1 1 1 1 3\n1 1 0 0 0 0 1\n");
    let run = desk.run("bip m.dat --all --json").exits(0);
    assert_eq!((run.json_lines().len(), &run.json()["count"]), (13, &json!("12")));
    desk.file("r.json", &run.stdout).run("verify m.dat r.json").exits(0);
    let first = run.stdout.lines().next().unwrap();
    desk.file("r.json", format!("{first}\n{}", run.stdout)).run("verify m.dat r.json").exits(1);
    assert_eq!(desk.run("bip m.dat --all --limit 5 --json").exits(3).json_lines().len(), 6);
}

#[test]
fn generated_market_split_is_solved_gzipped_or_not() {
    let desk = Desk::new();
    desk.run("gen market-split -n 30 --planted --seed 4 -o m.dat --answer a.json").exits(0);
    desk.run("verify m.dat a.json").exits(0);
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(&std::fs::read(desk.path("m.dat")).unwrap()).unwrap();
    let run = desk.file("m.dat.gz", packed.finish().unwrap()).run("bip m.dat.gz --json").exits(0);
    desk.file("r.json", run.stdout).run("verify m.dat r.json").exits(0);
    let with_slack = desk.run("gen market-split -n 30 --planted --seed 4 --slack").stdout;
    assert_eq!(desk.run_on("bip --json", with_slack).exits(0).json()["objective"], "0");
}

#[test]
fn a_limit_gives_the_best_so_far_and_a_bound() {
    let desk = Desk::new();
    desk.run("gen market-split -n 130 --slack --seed 1 -o m.lp").exits(0);
    let run = desk.run("bip m.lp --time-limit 1 --json").exits(3);
    assert_eq!(json!([run.json()["status"], run.json()["bound"]]), json!(["stopped", "0"]));
    desk.file("r.json", run.stdout).run("verify m.lp r.json").exits(0);
}

#[test]
fn a_changed_answer_is_wrong() {
    let desk = Desk::new();
    desk.file("m.lp", MODEL);
    for (indices, values, objective) in [
        (json!([2]), json!({"s": "1/3"}), "1/3"),
        (json!([2, 3]), json!({"s": "1/3"}), "0.3333"),
        (json!([2, 3]), json!({"s": "1/3", "b": "1"}), "1/3"),
        (json!([2, 3]), json!({"s": "1/0"}), "1/3"),
        (json!([1, 2, 3]), json!({"s": "-4/3"}), "-37/30"),
        (json!([2, 3, 4]), json!({"s": "1/3"}), "1/3"),
    ] {
        let result =
            json!({"problem": "bip", "indices": indices, "values": values, "objective": objective});
        desk.file("r.json", result.to_string()).run("verify m.lp r.json").exits(1);
    }
}

#[test]
fn explain_says_which_method_runs_and_counts_the_queries() {
    let desk = Desk::new();
    desk.run("gen market-split -n 50 --slack -o split.lp").exits(0);
    assert!(desk.run("explain split.lp").exits(0).stdout.contains("Run the tuned join"));
    let pairs: String = (1..300).map(|i| format!("+1 x{i} +1 x{} >= 1 ;\n", i + 1)).collect();
    let plan = desk.file("pairs.opb", pairs).run("bip pairs.opb --explain").exits(0).stdout;
    assert!(plan.contains("plain branch and bound") && plan.contains("general MIP solver"));
    desk.file("one.opb", "+3 x1 +5 x2 = 5 ;");
    assert_eq!(
        desk.run("explain bip --algo reduction one.opb --json").exits(0).json()["reduction_queries"],
        1.0
    );
}
