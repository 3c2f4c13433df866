//! `verify` on Subset Sum results that were tampered with.

use crate::harness::Desk;

#[test]
fn every_kind_of_wrong_answer_is_caught() {
    let desk = Desk::new();
    desk.file("a.txt", "5\n5\n-2\n7.50\n");
    for (result, flags, fault) in [
        (r#"{"indices":[0,2]}"#, "-t 10", "add up to 3.00, which misses"),
        (r#"{"indices":[0,0]}"#, "-t 10", "used twice"),
        (r#"{"indices":[4]}"#, "-t 10", "no item at position 4"),
        (r#"{"indices":[0,1],"sum":"11"}"#, "-t 10", "not to the stated 11"),
        (r#"{"indices":[0,1],"target":"10"}"#, "-t 3", "misses the target 3"),
        (r#"{"indices":[0,1],"target":"10"}"#, "--max-size 1", "size limit"),
        (r#"{"indices":[0,1],"target":"10","conditions":{"min_size":3}}"#, "", "size limit"),
        (r#"{"indices":[0],"units":[2]}"#, "-t 10", "line 1 is used 2 times"),
        (r#"{"indices":[0],"units":[1,1]}"#, "-t 5", "differ in length"),
        (r#"{"indices":[3]}"#, "-t 7 --tolerance 0.49", "misses"),
        (r#"{"indices":[3]}"#, "-t 7 --closest=below", "misses"),
        (r#"{"indices":[0,1]}"#, "-t 2 --modulus 7", "misses"),
        (r#"{"indices":[0],"other":{"indices":[2]}}"#, "-t 5", "misses"),
        (r#"{"indices":[0]} {"indices":[0]}"#, "-t 5", "listed twice"),
        (
            r#"{"indices":[0],"target":"5"} {"indices":[0,2],"target":"3"} {"matched":2,"proved_best":true}"#,
            "",
            "used 2 times",
        ),
    ] {
        let output =
            desk.file("r.json", result).run(&format!("verify a.txt r.json {flags}")).exits(1);
        assert!(output.stdout.contains(fault), "{result} {flags}: {}", output.stdout);
    }
}

#[test]
fn the_files_target_outranks_the_results() {
    let desk = Desk::new();
    desk.file("a.txt", "1\n2\ntarget 3").file("r.json", r#"{"indices":[0],"target":"1"}"#);
    desk.run("verify a.txt r.json").exits(1);
}

#[test]
fn a_claim_of_none_is_not_confirmed() {
    Desk::new()
        .file("a.txt", "1\n2\ntarget 3")
        .file("r.json", r#"{"status":"none"}"#)
        .run("verify a.txt r.json")
        .exits(3);
}

#[test]
fn a_damaged_result_is_bad_input() {
    let desk = Desk::new();
    desk.file("a.txt", "1\n2\n");
    for result in [
        "",
        "Found 2 items",
        "{}",
        r#"{"indices":[-1]}"#,
        r#"{"indices":[0]}"#,
        r#"{"indices":[0],"target":"x"}"#,
    ] {
        desk.file("r.json", result).run("verify a.txt r.json").exits(2);
    }
}
