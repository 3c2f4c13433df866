//! The reading options on the command line, and results that were saved under the first rules.

use serde_json::json;

use crate::harness::Desk;

const MARKED: &str = "id,S/H,amount\na,S,1\nb,H,2\nc,S,4\n";

#[test]
fn a_result_is_checked_by_the_rules_and_options_that_it_records() {
    let desk = Desk::new();
    desk.file("a.csv", MARKED);
    for flags in [
        "-t=-3",
        "-t 3 --signs reversed",
        "-t 7 --signs as-written",
        "-t 3 --sign-column B --minus-marks H",
    ] {
        let run = desk.run(&format!("solve a.csv --size 3 --json {flags}")).exits(0);
        assert_eq!(run.json()["rules"], 2);
        desk.file("r.json", run.stdout).run("verify a.csv r.json").exits(0);
    }
    let saved = r#"{"status":"found","indices":[0,1,2],"sum":"7","target":"7","algorithm":"brute""#;
    let old = desk.file("r.json", format!("{saved}}}")).run("verify a.csv r.json").exits(0);
    assert!(old.stderr.contains("from an earlier release"));
    desk.file("r.json", format!("{saved},\"rules\":2}}")).run("verify a.csv r.json").exits(1);
    desk.file("r.json", format!("{saved},\"rules\":9}}")).run("verify a.csv r.json").exits(2);
}

#[test]
fn names_stand_for_targets_and_the_modulus() {
    let desk = Desk::new();
    desk.file("a.py", "p = 11\nkey = [3, 5, 20]\nct = 1\nblocks = [8, 25]\n");
    let one = desk.run("solve a.py --weights key --target ct --modulus p --json").exits(0);
    assert_eq!(one.json()["indices"], json!([0, 2]));
    desk.file("r.json", one.stdout).run("verify a.py r.json").exits(0);
    let many = desk.run("solve a.py --weights key --targets blocks --json").exits(0);
    assert_eq!(many.json()["matched"], 2);
    desk.file("r.json", many.stdout).run("verify a.py r.json").exits(0);
}

#[test]
fn items_of_several_sheets_name_theirs() {
    let desk = Desk::new();
    desk.file("a.ods", include_bytes!("../../../ss-formats/tests/files/months.ods"));
    let line = "solve a.ods --sheets april,1 --target 4";
    assert_eq!(desk.run(&format!("{line} --json")).json()["sheets"], json!(["April", "March"]));
    let table = desk.run(&format!("{line} --csv")).stdout;
    assert_eq!(
        table,
        "sheet,row,id,amount\n\"April\",2,\"A-1\",7.00\n\"March\",4,\"0019\",-3.00\n"
    );
}
