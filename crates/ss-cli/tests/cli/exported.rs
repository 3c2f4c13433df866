//! Models as other programs write them.

use std::io::Write;
use std::path::Path;

use crate::harness::{Desk, Output};

fn solve(name: &str, content: impl AsRef<[u8]>, flags: &str) -> Output {
    let desk = Desk::new();
    let run = desk.file(name, content).run(&format!("bip {name} --json {flags}"));
    if run.exit == 0 {
        desk.file("r.json", &run.stdout).run(&format!("verify {name} r.json")).exits(0);
    }
    run
}

#[track_caller]
fn optimum(name: &str, content: impl AsRef<[u8]>, flags: &str) -> String {
    solve(name, content, flags).exits(0).json()["objective"].as_str().unwrap().into()
}

/// `xtask/peers/exported_models.py` has written one model in all these ways, and found its optimum by
/// brute force.
#[test]
fn every_writers_files_give_the_optimum() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/exported");
    let files: Vec<_> = std::fs::read_dir(folder).unwrap().map(Result::unwrap).collect();
    assert_eq!(files.len(), 8);
    for file in files {
        let name = file.file_name().into_string().unwrap();
        assert_eq!(optimum(&name, std::fs::read(file.path()).unwrap(), ""), "-38.66", "{name}");
    }
}

fn equation(coefficients: [&str; 3]) -> String {
    let [a, b, side] = coefficients;
    format!("min\n x + y\nst\n {a} x + {b} y = {side}\nbin\n x y\nend\n")
}

#[test]
fn seventeen_digits_mean_the_shortest_decimal_unless_they_are_whole() {
    let printed =
        equation(["0.10000000000000001", "6.9999999999999996e-01", "0.80000000000000004"]);
    let run = solve("m.lp", &printed, "").exits(0);
    assert!(run.stderr.contains("m.lp:4: \"0.10000000000000001\" is read as 0.1"), "{run:?}");
    solve("m.lp", &printed, "--literal").exits(1);
    assert_eq!(optimum("m.lp", equation(["99999999999999984", "16", "1e17"]), ""), "2");

    let noisy = equation(["0.1", "0.2", "0.30000000000000004"]);
    assert!(solve("m.lp", &noisy, "").exits(1).stderr.contains("warning: \"0.30000000000000004\""));
    assert_eq!(optimum("m.lp", &noisy, "--round 2"), "2");
}

#[test]
fn the_habits_of_mps_writers_are_honoured() {
    let body = "NAME m\nROWS\n N o\n L r\nCOLUMNS\n x o 3 r 2\n y o -2 r 2\nRHS\n R r 3\nBOUNDS\n BV B x\n BV B y\nENDATA\n";
    for (text, expected) in [
        (body.into(), "-2"),
        (format!("*SENSE:Maximize\n{body}"), "3"),
        (format!("OBJSENSE\n MAX\n{body}"), "3"),
        (format!("{body}written by hand\n"), "-2"),
        (body.replace(" BV B x", " BV B z\n BV B x"), "-2"),
        (body.replace(" BV B x", " FX B x 1\n BV B x"), "3"),
        (body.replace("r 3", "r inf").replace("o 3", "o -3"), "-5"),
        (body.replace("BOUNDS", "RANGES\n R r inf\nBOUNDS"), "-2"),
    ] {
        assert_eq!(optimum("m.mps", &text, ""), expected, "{text}");
    }
}

#[test]
fn a_bound_of_1e30_is_none() {
    let text = "max\n s\nst\n x + s >= 0\nbounds\n s <= 1e30\nbin\n x\nend\n";
    assert!(solve("m.lp", text, "").exits(2).stderr.contains("without end"));
    assert_eq!(optimum("m.lp", text, "--literal"), format!("1{:030}", 0));
}

#[test]
fn a_variable_may_be_called_like_a_section() {
    let head = "Maximize\nOBJ: 3 a + 5 gen\nSubject To\nc: 2 a + 2 gen <= 3\n";
    assert_eq!(optimum("m.lp", format!("{head}Binaries\ngen\na\nEnd\n"), ""), "5");
    // Here the sections are flush, and `gen` is a slack.
    let indented = head.replace("OBJ", " OBJ").replace("c:", " c:");
    assert_eq!(optimum("m.lp", format!("{indented}bin\n a\ngen\nsemi\nend\n"), ""), "7.5");
}

#[test]
fn scip_says_how_it_has_scaled_an_opb_objective() {
    let text =
        "*   Obj. scale       : -0.25\n*   Obj. offset      : -4\nmin: -3 x1 +2 x2;\n+1 x2 >= 1;\n";
    assert_eq!(optimum("m.opb", text, ""), "1.25");
    let unclear = solve("m.opb", text.replace("-0.25", "1000"), "");
    assert!(unclear.json()["objective"] == "-1" && unclear.stderr.contains("without SCIP's scale"));
}

#[test]
fn multidimensional_knapsacks_are_read_in_both_layouts() {
    let (first, second) =
        ("3 2 0\n5 4 3\n2 3 1\n4 1 2\n5 5\n", "2 3\n5 4 3\n5 5\n2 3 1\n4 1 2\n9\n");
    assert_eq!([first, second].map(|text| optimum("m.dat", text, "")), ["9", "9"]);
    let counted = format!("2\n1 1 0\n7\n1\n1\n{first}");
    assert!(solve("m.txt", &counted, "").exits(2).stderr.contains("holds 2; choose one"));
    assert_eq!(
        ["1", "2"].map(|one| optimum("m.txt", &counted, &format!("--problem {one}"))),
        ["7", "9"]
    );
    let titled = format!("Some words.\n+++\nproblem ONE.DAT\n+++\n{second}");
    assert_eq!(optimum("m.txt", titled, "--problem one"), "9");
    solve("mknap.txt", &counted[..counted.len() - 3], "--problem 1").exits(2);
}

#[test]
fn a_model_may_be_compressed_with_xz() {
    let mut packed = lzma_rust2::XzWriter::new(Vec::new(), Default::default()).unwrap();
    packed.write_all(equation(["1", "2", "3"]).as_bytes()).unwrap();
    assert_eq!(optimum("m.lp.xz", packed.finish().unwrap(), ""), "2");
}
