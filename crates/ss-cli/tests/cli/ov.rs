//! `ov`, `cover`, and the vector files of `gen` and `verify`.

use insta::assert_snapshot;
use serde_json::json;

use crate::harness::Desk;

const ENGINES: [&str; 5] = ["auto", "direct", "scan", "closure", "cover"];

/// The disjoint pairs of `a` and `b` are (0, 1) and (2, 0); of `a` alone, (0, 2).
fn desk() -> Desk {
    let desk = Desk::new();
    desk.file("a", "# three vectors\n1100\n0110\n\n0011 # the last\n")
        .file("b", "1100\r\n0011\r\n1111");
    desk.file("wa", "1100 5\n0110 7\n0011 -2.5\n").file("wb", "1100 12.50\n0011 6\n");
    desk
}

fn transcripts(desk: &Desk, lines: &[&str]) -> String {
    lines.iter().map(|line| format!("$ {line}\n{}\n", desk.run(line).transcript())).collect()
}

#[test]
fn results_read_well() {
    let lines = [
        "ov a b",
        "ov a",
        "ov b --all",
        "ov a b --count",
        "ov a b --all --limit 1",
        "ov wa wb --target 10",
        "ov wa wb --target 12 --count",
        "cover -d 8",
    ];
    assert_snapshot!(transcripts(&desk(), &lines));
}

#[test]
fn help_names_every_option() {
    assert_snapshot!(transcripts(&Desk::new(), &["ov -h", "cover -h", "gen ov-planted -h"]));
}

#[test]
fn every_engine_lists_and_counts_the_same_pairs() {
    let desk = desk();
    for engine in ENGINES {
        let mut lines =
            desk.run(&format!("ov a b --all --json --algo {engine}")).exits(0).json_lines();
        assert_eq!(lines.pop().unwrap()["count"], "2");
        lines.sort_by_key(|line| line["indices"][0].as_u64());
        assert_eq!(lines, [json!({"indices": [0, 1]}), json!({"indices": [2, 0]})]);
        assert_eq!(
            desk.run(&format!("ov a --json --algo {engine}")).exits(0).json()["indices"],
            json!([0, 2])
        );
        let weighted = desk.run(&format!("ov wa wb -t 11 --json --algo {engine}")).exits(0).json();
        assert_eq!((&weighted["indices"], &weighted["sum"]), (&json!([0, 1]), &json!("11")));
        let none =
            desk.run(&format!("ov wa wb -t -1 --count --json --algo {engine}")).exits(1).json();
        assert_eq!((&none["status"], &none["count"]), (&json!("none"), &json!("0")));
    }
}

#[test]
fn bit_strings_of_every_length_are_read_coordinate_by_coordinate() {
    for d in [1, 7, 8, 9, 63, 64, 65, 128, 139] {
        let line = |k, here, elsewhere| {
            (0..d).map(|i| if i == k { here } else { elsewhere }).collect::<String>() + "\n"
        };
        let desk = Desk::new();
        desk.file("ones", (0..d).map(|k| line(k, '1', '0')).collect::<String>());
        desk.file("zeros", (0..d).map(|k| line(k, '0', '1')).collect::<String>());
        let lines = desk.run("ov ones zeros --all --json").exits(0).json_lines();
        assert_eq!(lines.len(), d + 1);
        assert!(lines[..d].iter().all(|line| line["indices"][0] == line["indices"][1]));
    }
}

#[test]
fn sets_take_the_usual_spellings_and_any_element_number() {
    for (text, pairs) in [
        ("1 2 3 \n3 4\n5\t4\n", "1"),
        ("{1, 2, 3}\n[3,4]\n5;4\n", "1"),
        ("\"1\",\"2\",\"3\"\n,,\n3,4,\n5,4,\n,,\n", "1"),
        ("3 1 3\n{}\n{}\n", "3"),
        ("4006381333931 7\n18446744073709551615 4006381333931\n2147483648 2147483647\n", "2"),
        ("0 1\n1\n10 11\n", "2"),
    ] {
        assert_eq!(
            Desk::new().run_on("ov - --format sets --count --json", text).exits(0).json()["count"],
            pairs
        );
    }
}

#[test]
fn weights_are_exact_and_a_file_may_name_its_target() {
    let desk = Desk::new();
    desk.file("tenths", "target 0.3\n1 2 0.1\n3,0.2,\n0.20\n2 0.2\n");
    assert_eq!(desk.run("ov tenths --format sets --count --json").exits(0).json()["count"], "2");
    assert_eq!(
        desk.run("ov tenths --format sets -t 0.4 --count --json").exits(0).json()["count"],
        "3"
    );
    desk.file("huge", format!("10 {0}\n01 {0}\n01 {1}\n", i128::MAX, i128::MIN));
    desk.run("ov huge -t -2").exits(1);
    assert_eq!(desk.run("ov huge -t -1 --json").exits(0).json()["indices"], json!([0, 2]));
}

#[test]
fn bad_input_names_file_line_and_cause() {
    let desk = desk();
    desk.file("ragged", "# a comment\n1100\n011\n")
        .file("letter", "1100\n01x0\n")
        .file("short", "\n110\n");
    desk.file("spaced", "0 1 1 0\n").file("sets", "3 17 4\n-5\n").file("comma", "1100 2,5\n");
    desk.file("huge", format!("1100 {}0\n", i128::MAX)).file("aimed", "target 4\n1100 2\n");
    desk.file("failed", "1,2\n3,#N/A,1\n");
    let lines = [
        "ov ragged",
        "ov letter",
        "ov a short",
        "ov spaced",
        "ov spaced --format sets",
        "ov a --format sets",
        "ov sets",
        "ov sets --format sets",
        "ov failed --format sets",
        "ov wa",
        "ov a -t 1",
        "ov comma -t 1",
        "ov huge -t 1",
        "ov a aimed",
        "ov - -",
        "ov a --monte-carlo",
        "ov a --algo cover --monte-carlo --miss-probability 1",
        "cover -d 8 -p 5",
        "cover -d 32 --construction greedy",
        "gen ov-planted x y -n 5 -d 9 -w 5",
    ];
    lines.iter().for_each(|line| _ = desk.run(line).exits(2));
    assert_snapshot!(transcripts(&desk, &lines));
}

#[test]
fn what_may_not_be_meant_is_pointed_out() {
    let desk = desk();
    desk.file("empty", "").file("points", "10 5\n01 1.700\n").file("gap", "1 2\n\n2 3\n\n");
    assert_snapshot!(transcripts(
        &desk,
        &["ov empty a", "ov a empty --count", "ov gap --format sets", "ov points -t 6.7"]
    ));
}

#[test]
fn generated_files_have_the_promised_answers() {
    let desk = Desk::new();
    for format in ["--format bits", "--format sets"] {
        desk.run(&format!("gen ov-planted a b -n 500 -d 20 --seed 3 --answer answer {format}"))
            .exits(0);
        desk.run(&format!("gen ov-unsolvable c d -n 500 -d 20 --seed 3 {format}")).exits(0);
        desk.run("verify a b answer").exits(0);
        desk.run("verify c d answer").exits(1);
        let answer: serde_json::Value =
            serde_json::from_slice(&std::fs::read(desk.path("answer")).unwrap()).unwrap();
        for engine in
            ENGINES.into_iter().chain(["cover --blocks 3", "cover --monte-carlo --seed 1"])
        {
            let found =
                desk.run(&format!("ov a b --json {format} --algo {engine}")).exits(0).json();
            assert_eq!(found["indices"], answer["indices"]);
            let proves = !engine.contains("monte");
            let none = desk
                .run(&format!("ov c d --json {format} --algo {engine}"))
                .exits(if proves { 1 } else { 3 });
            assert_eq!(none.json()["status"], if proves { "none" } else { "not-found" });
        }
    }
    desk.run("gen ov-random e f -n 2 -d 12 -w 4 --seed 1").exits(0);
    assert_snapshot!(
        ["e", "f"].map(|name| std::fs::read_to_string(desk.path(name)).unwrap()).join("\n")
    );
}

#[test]
fn verify_accepts_results_and_rejects_each_kind_of_wrong_pair() {
    let desk = desk();
    for (files, options) in [("a b", "--all"), ("a", ""), ("wa wb", "-t 10")] {
        desk.file("result", desk.run(&format!("ov {files} {options} --json")).exits(0).stdout);
        desk.run(&format!("verify {files} result")).exits(0);
    }
    desk.run("verify wa wb result --target 11").exits(1);
    for (files, indices) in [("a b", "[0,0]"), ("a b", "[0,3]"), ("a b", "[0]"), ("a", "[2,0]")] {
        desk.file("result", format!(r#"{{"status":"found","problem":"ov","indices":{indices}}}"#));
        desk.run(&format!("verify {files} result")).exits(1);
    }
    desk.file("result", r#"{"indices":[0,1]} {"indices":[0,1]} {"status":"found","problem":"ov"}"#);
    desk.run("verify a b result").exits(1);
}

#[test]
fn limits_refuse_or_stop_but_never_say_none() {
    let desk = Desk::new();
    desk.run("gen ov-unsolvable a b -n 3000").exits(0);
    assert!(desk.run("ov a b --algo closure").exits(2).stderr.contains("at most 40 coordinates"));
    let stopped = desk.run("ov a b --count --time-limit 0 --json").exits(3).json();
    assert_eq!((&stopped["reason"], &stopped["count"]), (&json!("time-limit"), &json!("0")));
    desk.run("gen ov-unsolvable a b -n 300 -d 40").exits(0);
    assert!(
        desk.run("ov a b --algo cover --blocks 3 --memory 32M")
            .exits(2)
            .stderr
            .contains("raise --memory")
    );
}

#[test]
fn cover_prints_verified_covers_between_the_bounds() {
    let summary = Desk::new().run("cover -d 11 -p 2 -q 3 --json").exits(0).json();
    let (covers, figure) =
        (summary["covers"].as_array().unwrap(), |name: &str| summary[name].as_f64().unwrap());
    assert_eq!(covers.len(), 3);
    for cover in covers {
        assert_eq!(cover["verified"], true);
        assert!(
            (figure("counting_bound")..figure("paper_upper_bound"))
                .contains(&cover["sparsity"].as_f64().unwrap())
        );
    }
    let large = Desk::new().run("cover -d 24 --json").exits(0).json();
    assert_eq!(
        (&large["covers"][0]["verified"], &large["covers"][1]),
        (&json!(false), &json!(null))
    );
}
