//! Snapshots of what people read: help, results and errors. Answers are asserted elsewhere.

use insta::assert_snapshot;

use crate::harness::Desk;

fn desk() -> Desk {
    let desk = Desk::new();
    desk.file("list.txt", "3\n34\n-4\n12\n")
        .file("open.csv", "Open items\n\nInvoice,Amount\nA-1,\"1,200.00\"\nA-2,(45.50)\nA-3,\nA-4,300.25\nTotal,\"1,454.75\"\n")
        .file("paid.csv", "Ref,Amount\nP1,1154.50\nP2,9.99\nP3,1200.00\n");
    desk
}

fn transcripts(desk: &Desk, lines: &[&str]) -> String {
    lines.iter().map(|line| format!("$ ss-cli {line}\n{}\n", desk.run(line).transcript())).collect()
}

#[test]
fn help() {
    let text = transcripts(&desk(), &["solve -h", "4sum -h", "gen planted -h"]);
    assert_snapshot!(text);
}

#[test]
fn results() {
    let text = transcripts(
        &desk(),
        &[
            "solve list.txt -t 11",
            "solve list.txt -t 13 --max-size 3 --tolerance 0.5",
            "solve list.txt -t 0",
            "solve list.txt -t 11 --count",
            "solve list.txt -t 11 --all",
            "solve list.txt -t 11 --all --limit 1",
            "solve list.txt -t 20 --closest",
            "solve list.txt -t 34 --modulus 1000",
            "solve list.txt -t 2 --quantity 2",
            "solve open.csv -t 1,154.50 --unique",
            "solve open.csv -t 1,154.50 --csv",
            "solve open.csv --targets paid.csv",
            "solve open.csv --targets paid.csv --csv",
            "4sum list.txt list.txt list.txt list.txt -t 136",
        ],
    );
    assert_snapshot!(text);
}

#[test]
fn errors() {
    let desk = desk();
    desk.file("empty.txt", "")
        .file("word.txt", "1\n2\nthree\n")
        .file("two.txt", "target 1\n5\ntarget 2\n");
    desk.file("one.txt", "target 1\n5\n")
        .file("binary", b"\x7fELF\x02\x01\x01\0")
        .file("long.txt", "9".repeat(10_001));
    desk.file("unclear.csv", "id;amount\na;1,234\nb;2,500\n")
        .file("wide.csv", "id,net,gross\na,1.00,1.19\n");
    let text = transcripts(
        &desk,
        &[
            "solve missing.txt -t 1",
            "solve empty.txt -t 1",
            "solve word.txt -t 1",
            "solve list.txt",
            "solve two.txt",
            "solve one.txt -t 2",
            "solve binary -t 1",
            "solve long.txt -t 1",
            "solve unclear.csv -t 9",
            "solve wide.csv -t 1",
            "solve wide.csv -t 1 --column sum",
            "solve list.txt --targets wide.csv",
            "solve list.txt -t twelve",
            "solve list.txt -t 1 --tolerance -1",
            "solve list.txt -t 1 --modulus 0",
            "solve list.txt -t 1 --min-size 3 --max-size 2",
            "solve list.txt -t 1 --count --all",
            "solve list.txt -t 1 --memory lots",
        ],
    );
    assert_snapshot!(text);
}

#[test]
fn a_first_try_that_fails_is_told_what_works() {
    let desk = desk();
    desk.file("model.lp", "Minimize\n x\nSubject To\n x >= 1\nBinary\n x\nEnd\n");
    for (line, tip) in [
        ("list.txt -t 11", "ss-cli solve list.txt"),
        ("solve 3 5 9 -t 12", "echo 3 5 9 | ss-cli solve"),
        ("solve model.lp", "use `ss-cli bip`"),
        ("verify list.txt", "printed with --json"),
    ] {
        let said = desk.run(line).exits(2).stderr;
        assert!(said.contains(tip), "{line}: {said}");
    }
    assert!(!desk.run("slove").exits(2).stderr.contains("a command comes first"));
    desk.run_on("solve --target 12", "3 5 9\n").exits(0);
}

#[test]
fn a_match_that_chance_explains_says_so() {
    let desk = Desk::new();
    desk.run("gen dense -n 60 -o dense.txt").exits(0);
    desk.run("gen low-density -n 30 -o sparse.txt").exits(0);
    assert!(desk.run("solve dense.txt").exits(0).stdout.contains("coincidence"));
    assert!(!desk.run("solve sparse.txt").exits(0).stdout.contains("coincidence"));
}

#[test]
fn explain_searches_nothing_and_costs_every_engine() {
    let desk = Desk::new();
    desk.run("gen unsolvable -n 130 -o hard.txt").exits(0);
    let plan = desk.run("explain hard.txt --json --memory 1G").exits(0).json();
    let engine = |name: &str| {
        plan["engines"]
            .as_array()
            .unwrap()
            .iter()
            .find(|engine| engine["algorithm"] == name)
            .unwrap()
    };
    assert!(
        engine("ss")["seconds"].as_f64().unwrap() > 1e8
            && engine("ss")["bytes"].as_f64().unwrap() < 1e9 * 1.074
    );
    assert!(engine("brute")["refusal"].is_string());
    assert!(desk.run("explain hard.txt").exits(0).stdout.contains("years"));
}
