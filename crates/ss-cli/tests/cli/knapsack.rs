//! `knapsack`: its formats, its results, and their check.

use serde_json::json;

use crate::harness::Desk;

const PLAIN: &str = "4 10\n10 5\n40 4\n30 6\n50 3\n";
const TABLE: &str = "name,value,weight\ntent,10.5,5\nstove,40,4.25\nrope,30,6\nlamp,50,3\n";

#[test]
fn every_method_finds_the_optimum_and_it_verifies() {
    let desk = Desk::new();
    desk.file("k.txt", PLAIN);
    for algo in ["auto", "dp", "ss", "reduction", "reduction --engine mitm"] {
        let run = desk.run(&format!("knapsack k.txt --json --algo {algo}")).exits(0);
        let result = run.json();
        assert_eq!(
            json!([result["status"], result["indices"], result["objective"], result["bound"]]),
            json!(["optimal", [1, 3], "90", "90"])
        );
        desk.file("r.json", run.stdout).run("verify k.txt r.json").exits(0);
    }
}

#[test]
fn the_plain_forms_give_their_optima() {
    for (file, objective) in [
        ("4 10\r\n10 5\r\n40 4\r\n30 6\r\n50 3\r\n0 1 0 1\r\n", "90"),
        ("4\n0 10 5\n1 40 4\n2 30 6\n3 50 3\n10\n", "90"),
        ("# tenths\n3 0.3\n1.25 0.1\n1 0.2\n2.2 0.31", "2.25"),
        ("3 0\n5 0\n0 0\n7 1\n", "5"),
        ("2 100\n5 1\n7 1\n", "12"),
        ("0 5\n", "0"),
        ("2 -1\n-3 -2\n7 1\n", "4"),
    ] {
        assert_eq!(
            Desk::new().run_on("knapsack --json", file).exits(0).json()["objective"],
            objective,
            "{file}"
        );
    }
    assert_eq!(
        Desk::new().run_on("knapsack --json", "1 -1\n5 1\n").exits(1).json()["status"],
        "infeasible"
    );
}

#[test]
fn a_table_names_its_items_and_verifies_with_its_options() {
    let desk = Desk::new();
    desk.file("k.csv", TABLE);
    insta::assert_snapshot!(desk.run("knapsack k.csv --capacity 7.25").transcript(), @r"
    Optimal: profit 90.0 and weight 7.25 of 7.25, from 2 of 4 items.
      item           profit  weight
      stove (row 3)    40.0    4.25
      lamp (row 5)     50.0    3.00
    (exit 0)
    ");
    desk.file("de.csv", "Teil;Nutzen;kg\nZelt;10,5;5\nKocher;40;4,25\nLampe;50;3\n");
    let run =
        desk.run("knapsack de.csv -c 8 --profit-column Nutzen --weight-column kg --json").exits(0);
    assert_eq!(run.json()["objective"], "90.0");
    desk.file("r.json", run.stdout).run("verify de.csv r.json").exits(0);
}

#[test]
fn bad_files_name_line_and_cause() {
    let files = [
        "",
        "3 10\n1 2\n3 4\n",
        "1 10\n1 2\n3 4\n",
        "2 10\n1 2\n3 x\n",
        "2 10\n1 2\n3 4 5\n",
        "1.5 10\n",
        "1\n0 1 2\n",
        "99999999999 1\n",
        TABLE,
        "a,b\n1,2\n",
        "value,weight\n1,2\nlots,3\n4,5\n",
    ];
    let desk = Desk::new();
    let errors = files.map(|file| desk.file("k", file).run("knapsack k").exits(2).stderr);
    insta::assert_snapshot!(errors.concat(), @r#"
    error: k: the file is empty
    error: k:3: line 1 announces 3 items, and the file ends after 2
    error: k:3: line 1 announces 1 item, and this line is one too many
    error: k:3: "x" is not a number
    error: k:3: expected a profit and a weight, found 3 numbers
    error: k:1: expected the number of items, and after it the capacity
    error: k: the last line must hold the capacity; or give --capacity
    error: k:1: there are more than the limit of 10000000 items
    error: k: a table needs --capacity
    error: k: there is no column "profit"; the columns are "a" (such as "1"), "b" (such as "2"); name them with --profit-column and --weight-column, or start a plain file with `n capacity`
    error: k:3: "lots" in column "value" is not a number
    "#);
}

#[test]
fn a_changed_answer_is_wrong() {
    let desk = Desk::new();
    desk.file("k.txt", PLAIN);
    for (indices, objective) in
        [(&[0, 1, 3][..], "100"), (&[1, 3], "91"), (&[3, 3], "100"), (&[4], "0")]
    {
        let result = json!({"status": "optimal", "problem": "knapsack", "indices": indices, "objective": objective});
        desk.file("r.json", result.to_string()).run("verify k.txt r.json").exits(1);
    }
}

#[test]
fn a_limit_gives_the_best_so_far_and_a_bound() {
    let desk = Desk::new();
    desk.run("gen knapsack -n 100 --bits 100 --correlation equal -o k.txt").exits(0);
    let run = desk.run("knapsack k.txt --time-limit 0.3 --json").exits(3);
    let [objective, bound] = ["objective", "bound"]
        .map(|field| run.json()[field].as_str().unwrap().parse::<u128>().unwrap());
    assert!(0 < objective && objective < bound);
    desk.file("r.json", run.stdout).run("verify k.txt r.json").exits(0);
}

#[test]
fn the_methods_agree_on_every_generated_kind() {
    let desk = Desk::new();
    for correlation in ["none", "weak", "strong", "inverse", "equal"] {
        let file = desk
            .run(&format!("gen knapsack -n 20 --bits 70 --correlation {correlation}"))
            .exits(0)
            .stdout;
        let [dp, ss] = ["dp", "ss"].map(|algo| {
            desk.run_on(&format!("knapsack --json --algo {algo}"), &file).exits(0).json()
        });
        assert_eq!(dp["objective"], ss["objective"]);
    }
}

#[test]
fn explain_counts_the_queries_of_the_reduction() {
    let desk = Desk::new();
    desk.file("k.txt", desk.run("gen knapsack -n 8 --bits 8").stdout);
    let planned = desk.run("explain knapsack k.txt --json").exits(0).json()["reduction_queries"]
        .as_f64()
        .unwrap();
    let asked =
        desk.run("knapsack k.txt --algo reduction --json").exits(0).json()["stats"]["queries"]
            .as_f64()
            .unwrap();
    assert!((planned / 4.0..planned * 2.0).contains(&asked), "{asked} of {planned}");
}

#[test]
fn a_randomized_engine_is_found_and_not_optimal() {
    let result = Desk::new()
        .run_on("knapsack --algo reduction --engine nw --seed 1 --json", PLAIN)
        .exits(0)
        .json();
    assert_eq!(json!([result["status"], result["objective"]]), json!(["found", "90"]));
}
