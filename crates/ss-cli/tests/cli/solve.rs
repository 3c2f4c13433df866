//! `solve`: each question, with its answer worked out by hand.

use serde_json::{Value, json};

use crate::harness::Desk;

/// Solves, has `verify` check whatever subsets come out, and returns the result.
#[track_caller]
fn solve(content: &str, flags: &str) -> Value {
    let desk = Desk::new();
    let output = desk.file("items", content).run(&format!("solve items --json {flags}"));
    let result = output.json();
    let output = output.exits(if result["status"] == "found" { 0 } else { 1 });
    if output.stdout.contains("\"indices\"") {
        desk.file("result.json", &output.stdout).run("verify items result.json").exits(0);
    }
    result
}

#[track_caller]
fn assert_indices(content: &str, flags: &str, expected: &[usize]) {
    assert_eq!(solve(content, flags)["indices"], json!(expected), "{flags}");
}

fn lines(values: impl IntoIterator<Item = impl ToString>) -> String {
    values.into_iter().map(|value| value.to_string() + "\n").collect()
}

#[test]
fn a_result_has_the_fields_that_scripts_rely_on() {
    let result = solve("1000\n7\n9\n40\n2.50\n", "--target 1042.5 --seed 7 --algo ss");
    for (field, value) in
        [("status", "found"), ("sum", "1042.50"), ("algorithm", "ss"), ("seed", "7")]
    {
        assert_eq!(result[field], value);
    }
    assert_eq!(result["indices"], json!([0, 3, 4]));
    assert!(result["stats"]["seconds"].is_f64());
}

#[test]
fn standard_input_and_a_target_line_stand_in_for_arguments() {
    for line in ["solve --json", "solve - --json --target 11.0"] {
        assert_eq!(
            Desk::new().run_on(line, "[3, 34, -4, 12]\ntarget 11").exits(0).json()["indices"],
            json!([0, 2, 3])
        );
    }
}

#[test]
fn every_exact_engine_is_reachable() {
    for algo in ["auto", "brute", "dp", "mitm", "ss-heap", "ss"] {
        assert_indices("3 34 -4 12 100", &format!("-t 11 --algo {algo}"), &[0, 2, 3]);
        assert_eq!(solve("3 34 -4 12 100", &format!("-t 13 --algo {algo}"))["status"], "none");
    }
}

#[test]
fn decimals_are_exact() {
    assert_eq!(solve("0.1\n0.2\n0.3\n0.05\n0.25\n", "-t 0.3 --count")["count"], "3");
    assert_eq!(solve("0.1\n0.2\n", "-t 0.30000000000000004")["status"], "none");
}

#[test]
fn counts_are_exact_beyond_64_bits_and_zero_beside_none() {
    assert_eq!(solve(&lines(["2.50"; 80]), "-t 100 --count")["count"], "107507208733336176461620");
    assert_eq!(solve("2 4 6", "-t 5 --count")["count"], "0");
}

#[test]
fn all_prints_each_solution_once_and_then_the_count() {
    let desk = Desk::new();
    let mut lines = desk.run_on("solve -t 3 --all --json", "1 2 3 0").exits(0).json_lines();
    assert_eq!(lines.pop().unwrap()["count"], "4");
    let mut found: Vec<_> = lines.iter().map(|line| line["indices"].to_string()).collect();
    found.sort();
    assert_eq!(found, ["[0,1,3]", "[0,1]", "[2,3]", "[2]"]);

    let capped = desk.run_on("solve -t 3 --all --limit 2 --json", "1 2 3 0").exits(3);
    assert_eq!(capped.json_lines().len(), 3);
    assert_eq!(
        (&capped.json()["reason"], &capped.json()["count"]),
        (&json!("solution-limit"), &json!("2"))
    );
}

#[test]
fn sizes_narrow_the_answer() {
    let items = "1 2 3 6 -7 13 50";
    assert_indices(items, "-t 6 --size 2", &[4, 5]);
    assert_indices(items, "-t 6 --max-size 1", &[3]);
    assert_indices(items, "-t 6 --fewest", &[3]);
    assert_indices(items, "-t 6 --min-size 3", &[0, 1, 2]);
    assert_indices(items, "-t 0 --fewest --min-size 1", &[0, 3, 4]);
}

#[test]
fn near_misses_are_found_when_asked_for() {
    let items = "10.00\n20.00\n45.00\n";
    let fee = solve(items, "-t 29.97 --tolerance 0.05");
    assert_eq!((&fee["sum"], &fee["difference"]), (&json!("30.00"), &json!("0.03")));
    assert_eq!(solve(items, "-t 29.97 --tolerance 0.029")["status"], "none");
    let fine = solve(items, "-t 29.975 --tolerance 0.0300");
    assert_eq!((&fine["sum"], &fine["difference"]), (&json!("30.00"), &json!("0.025")));
    assert_indices(items, "-t 40 --closest", &[2]);
    assert_indices(items, "-t 40 --closest below", &[0, 1]);
    assert_indices(items, "-t 31 --closest=above", &[2]);
    assert_eq!(solve(items, "-t 76 --closest above")["status"], "none");
}

#[test]
fn a_modulus_takes_signed_wide_numbers() {
    assert_indices("-0x100000000000000000000000000000001\n6\n32\n", "-t 5 --modulus 256", &[0, 1]);
}

#[test]
fn items_may_be_used_several_times() {
    assert_eq!(solve("3.00\n5.00\n", "-t 19 --quantity 3")["units"], json!([3, 2]));
    let stock = "part,stock,price\nbolt,2,3.00\nnut,9,5.00\n";
    assert_eq!(solve(stock, "-t 19 --quantity-column stock")["status"], "none");
    assert_eq!(solve(stock, "-t 21 --quantity-column stock")["units"], json!([2, 3]));
}

#[test]
fn unique_gives_a_proof_or_a_second_solution() {
    assert_eq!(solve("1 2 4 8", "-t 5 --unique")["unique"], true);
    let twice = solve("1 2 3 8", "-t 3 --unique");
    assert_eq!(twice["unique"], false);
    assert_ne!(twice["indices"], twice["other"]["indices"]);
}

#[test]
fn a_table_is_answered_in_its_own_terms() {
    let result = solve(
        "Posten\n\nBeleg;Netto;Betrag\nA;1;1.000,50 €\nB;2;7,00 €\nC;3;20,00- €\n",
        "-t 980,50 --column betrag",
    );
    assert_eq!((&result["ids"], &result["rows"]), (&json!(["A", "C"]), &json!([4, 6])));
    assert_indices(
        "Ref\tAmount\nR0\t($1,187.10)\nR1\t$2.09\nR2\t$5.00\n",
        "--target -1185.01",
        &[0, 1],
    );
    assert_indices(
        "Ref\tAmount\nR0\t($1,187.10)\nR1\t$2.09\nR2\t$5.00\n",
        "--target '($1,185.01)'",
        &[0, 1],
    );
}

/// Values that look random, from a fixed multiplier.
fn scattered(count: u64, below: u64) -> Vec<u64> {
    (1..=count)
        .map(|i| {
            (i * i).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29).wrapping_mul(i | 1) % below
                + 1
        })
        .collect()
}

#[test]
fn the_inputs_that_trip_other_tools_need_no_flags() {
    let large = scattered(200, 1 << 50);
    let all_but_two = large.iter().sum::<u64>() - large[17] - large[150];
    assert_eq!(
        solve(&lines(&large), &format!("-t {all_but_two}"))["indices"].as_array().unwrap().len(),
        198
    );

    let few_large = scattered(14, 1 << 40);
    assert_indices(&lines(&few_large), &format!("-t {}", few_large[2] + few_large[9]), &[2, 9]);

    let hundreds = scattered(300, 1 << 40).into_iter().map(|value| value * 100);
    assert_eq!(solve(&lines(hundreds), "-t 8000000000000001")["status"], "none");

    let invoices = scattered(1000, 5_000_000);
    let five: u64 = invoices.iter().step_by(200).sum();
    assert_eq!(solve(&lines(&invoices), &format!("-t {five} --max-size 5"))["status"], "found");

    let dense = scattered(20_000, 5_000_000);
    assert_eq!(
        solve(&lines(&dense), &format!("-t {}", dense.iter().sum::<u64>() / 3))["status"],
        "found"
    );
}

#[test]
fn the_same_seed_on_one_thread_gives_the_same_answer() {
    let items = lines(scattered(40, 1 << 20));
    let [first, second] =
        [(); 2].map(|()| solve(&items, "-t 9000000 --seed 5 --threads 1 --algo ss"));
    assert_eq!(first["indices"], second["indices"]);
}

#[test]
fn csv_output_never_holds_a_formula() {
    let output = Desk::new()
        .run_on("solve -t 1 --csv", "id,amount\n=1+1,4\n\"say \"\"hi\"\"\",-3\n@x,9\n")
        .exits(0);
    assert_eq!(output.stdout, "row,id,amount\n2,\"'=1+1\",4\n3,\"say \"\"hi\"\"\",-3\n");
}

#[test]
fn explain_names_the_fastest_vector_path() {
    let plan = Desk::new().run_on("explain -t 3 --json", "1 2").exits(0).json();
    assert_eq!(plan["vector_path"], ss_sumset::join::VectorPath::available()[0].name());
}

#[test]
fn estimates_of_chance_give_way_to_proofs_and_stay_readable() {
    let desk = Desk::new();
    let small: String = (1..=60).map(|item| format!("{item}\n")).collect();
    let unique = desk.run_on("solve --target 1 --unique", small + "1000\n").exits(0).stdout;
    assert!(unique.contains("It is unique") && !unique.contains("coincidence"), "{unique}");
    let many: String = (0..2000).map(|item| format!("{}\n", 1 + item % 97)).collect();
    assert!(
        desk.run_on("solve --target 48000", many)
            .stdout
            .contains("coincidence: over 1e300 subsets")
    );
}
