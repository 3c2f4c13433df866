//! The readers of models, on each construct of their formats and on bad files.

use ss_formats::input::Source;
use ss_formats::input::model::{ModelFile, exact_text};
use ss_solve::bip::Bounds;

use crate::harness::Desk;

/// The model in a file, one line for the objective, each variable and each row.
fn read(name: &str, content: &str) -> String {
    let source = Source::from_bytes(name, content.as_bytes()).unwrap();
    let ModelFile { model, notes, .. } =
        ModelFile::read(&source, &Default::default(), u64::MAX).unwrap();
    let range = |Bounds { lower, upper }: &Bounds| {
        [lower, upper].map(|end| end.as_ref().map_or(String::new(), exact_text)).join("..")
    };
    let mut lines = vec![format!("{:?} {}", model.sense, exact_text(&model.constant))];
    for variable in &model.variables {
        let kind = if variable.integer { "int" } else { "real" };
        lines.push(format!(
            "{}: {kind} {}, cost {}",
            variable.name,
            range(&variable.bounds),
            exact_text(&variable.cost)
        ));
    }
    for row in &model.rows {
        let terms = row.terms.iter().map(|t| {
            format!("{} {}", exact_text(&t.coefficient), model.variables[t.variable].name)
        });
        lines.push(format!(
            "{}: {} in {}",
            row.name,
            Vec::from_iter(terms).join(", "),
            range(&row.bounds)
        ));
    }
    lines.extend(notes.iter().map(|note| note.plain()));
    lines.join("\n")
}

fn errors(name: &str, files: &[&str]) -> String {
    let desk = Desk::new();
    files
        .iter()
        .map(|file| desk.file(name, file).run(&format!("bip {name}")).exits(2).stderr)
        .collect()
}

#[test]
fn free_mps_with_every_section() {
    let file = "\
* a comment
NAME long name
OBJSENSE
    MAX
OBJNAME gain
ROWS
 N unused
 N gain
 L less
 G more
 E up
 E down
 E zero
COLUMNS
 m 'MARKER' 'INTORG'
 a gain 1.5D1 less 1 $ a comment
 a unused 9
 b more 123456789012345678901234567890.1
 m 'MARKER' 'INTEND'
 c up -.5 down 2e-3
 d zero 1
 e zero 1
 f zero 1
 g zero 1
 h zero 1
RHS
 rhs gain -7 less 10
 more 10 up 10
 rhs down 10
RANGES
 r less -2 more -2
 r up 2 down -2
BOUNDS
 LO b b 2
 BV b c
 UP b d -3
 MI b e
 FR f
 FX b g 0.25
 LI b h -1
 UP b h Inf
ENDATA
";
    insta::assert_snapshot!(read("m.mps", file), @r"
    Maximise 7
    a: int 0..1, cost 15
    b: int 2.., cost 0
    c: int 0..1, cost 0
    d: real ..-3, cost 0
    e: real .., cost 0
    f: real .., cost 0
    g: real 0.25..0.25, cost 0
    h: int -1.., cost 0
    less: 1 a in 8..10
    more: 123456789012345678901234567890.1 b in 10..12
    up: -0.5 c in 10..12
    down: 0.002 c in 8..10
    zero: 1 d, 1 e, 1 f, 1 g, 1 h in 0..0
    m.mps: d has a negative upper bound, so its lower bound is no longer 0
    m.mps: 1 integer column without any bound taken as binary
    ");
}

#[test]
fn fixed_mps_with_blanks_in_names() {
    let file = "\
NAME          BLANKS
ROWS
 N  THE COST
 G  ROW 1
COLUMNS
    X 1       THE COST            2.   ROW 1               3.           00000010
RHS
              ROW 1               1.
BOUNDS
 BV           X 1
ENDATA
";
    insta::assert_snapshot!(read("model", file), @r"
    Minimise 0
    X 1: int 0..1, cost 2
    ROW 1: 3 X 1 in 1..
    ");
}

#[test]
fn lp_with_every_section() {
    let file = r"\ a comment
MAXIMIZE obj: 2x + 3e1 y[1,2] - - 4 \ another
   - .5 z#1 + x
such that
 bin: x + y[1,2] + 1 =< 3
 -2 <= x - z#1 <= 1e2
 x
   - e1 > - 1
 r: 3 >= 2e1 e1  empty: 0 x = 0
Binaries x y[1,2]
Bounds
 x = 1
 -inf <= z#1 <= 4
 e1 free
 5 >= w
General
 w
Semi-Continuous
End
";
    insta::assert_snapshot!(read("model", file), @r"
    Maximise 4
    x: int 1..1, cost 3
    y[1,2]: int 0..1, cost 30
    z#1: real ..4, cost -0.5
    e1: real .., cost 0
    w: int 0..5, cost 0
    bin: 1 x, 1 y[1,2] in ..2
    2 (line 6): 1 x, -1 z#1 in -2..100
    3 (line 7): 1 x, -1 e1 in -1..
    r: 20 e1 in ..3
    empty: 0 x in 0..0
    ");
}

#[test]
fn opb_with_negations_and_unused_variables() {
    let file = "* #variable= 4 #constraint= 3\nmin: +2 ~x2 -1 x1;\n* note\n+1*x3 3 ~x1\n >= +2;\n-1 x2 = -1 ;\n";
    insta::assert_snapshot!(read("model", file), @r"
    Minimise 2
    x1: int 0..1, cost -1
    x2: int 0..1, cost -2
    x3: int 0..1, cost 0
    x4: int 0..1, cost 0
    1 (line 4): 1 x3, -3 x1 in -1..
    2 (line 6): -1 x2 in -1..-1
    model: the first line announces 3 constraints, and the file has 2
    ");
    insta::assert_snapshot!(read("m.opb", "max: 1 pear;\n1 apple +1 pear <= 1;"), @r"
    Maximise 0
    pear: int 0..1, cost 1
    apple: int 0..1, cost 0
    1 (line 2): 1 apple, 1 pear in ..1
    ");
}

#[test]
fn market_split_with_comments() {
    insta::assert_snapshot!(read("model", "# credit\n\n1 2\n  3 -4  5\n"), @r"
    Decide 0
    x#1: int 0..1, cost 0
    x#2: int 0..1, cost 0
    1 (line 4): 3 x#1, -4 x#2 in 5..5
    ");
}

#[test]
fn bad_mps_names_line_and_cause() {
    let head = "NAME\nROWS\n N o\n L r\n L q\nCOLUMNS\n x r 1\n";
    let files = [
        "",
        " x q 1\nENDATA",
        " y r 1 q 1\nBOUNDS\n BV b x\n UI b y 5\nENDATA",
        "QUADOBJ\n x x 1\nENDATA",
        "BOUNDS\n SC b x 4\nENDATA",
        "SOS\n S1 SOS s 1\nENDATA",
        " x r 2\nENDATA",
        " y t 2\nENDATA",
        " y r 1,5\nENDATA",
        "RHS\n a r 1\n b q 1\nENDATA",
        "RHS\n a r -inf\nENDATA",
        "ENDATA\nNAME\nQUADOBJ\n x x 1\nENDATA",
        "BOUNDS\n UP b x -inf\nENDATA",
        "WHAT\nENDATA",
        " y o -1\nENDATA",
    ]
    .map(|tail| format!("{head}{tail}"));
    insta::assert_snapshot!(errors("m.mps", &files.each_ref().map(String::as_str)), @r#"
    error: m.mps:7: the file ends without ENDATA; is it complete?
    error: m.mps:7: x is a continuous variable in more than one row (r and q); a variable must be binary, or a slack in one row only
    error: m.mps:8: y is a general integer variable in more than one row (r and q); a variable must be binary, or a slack in one row only
    error: m.mps:9: quadratic terms are not supported: only linear models over binary variables and slacks are
    error: m.mps:9: semi-continuous variables are not supported: only linear models over binary variables and slacks are
    error: m.mps:9: special ordered sets are not supported: only linear models over binary variables and slacks are
    error: m.mps:8: column "x" has a second entry in row "r"
    error: m.mps:8: ROWS has no row "t"
    error: m.mps:8: "1,5" is not a number
    error: m.mps:10: "b" is a second vector in this section, after "a"; keep one
    error: m.mps:9: row "r" cannot have this infinite right side
    error: m.mps:10: quadratic terms are not supported: only linear models over binary variables and slacks are
    error: m.mps:9: no value meets an infinite bound on this side
    error: m.mps:8: "WHAT" is no section of an MPS file
    error: m.mps:8: y can improve the objective without end, so there is no optimum
    "#);
}

#[test]
fn bad_lp_names_line_and_cause() {
    let files = [
        "",
        "max: 3x;",
        "min\n x + [ x ^ 2 ] / 2\nend",
        "min\n x\nst\n x * y <= 1\nend",
        "min\n x\nst\n b = 1 -> x <= 1\nend",
        "min\n x\nst\n x y <= 1\nend",
        "min\n x\nst\n x <= 2 y\n + z <= 1\nend",
        "min\n x\nst\n x <= y\nend",
        "min\n x\nst\n 1 <= x >= 0\nend",
        "min\n x\nst\n 1,5 x <= 1\nend",
        "min\n x\nst\n x <= 1\nsos\n s: S1:: x:1\nend",
        "min\n x\nst\n x <= 1\nbinary\n x",
        "min\n x\nend\nst",
        "min\n x\nst\n a: x + y <= 1\n b: y >= 0.5\nend",
        "min\n x\nst\n a: 2 x + 3 y = 7\ngeneral\n x y\nend",
    ];
    insta::assert_snapshot!(errors("m.lp", &files), @r#"
    error: m.lp: the file is empty
    error: m.lp:1: this is lp_solve's own format; only CPLEX LP is read
    error: m.lp:2: quadratic terms are not supported: only linear models over binary variables and slacks are
    error: m.lp:4: quadratic terms are not supported: only linear models over binary variables and slacks are
    error: m.lp:4: indicator constraints are not supported: only linear models over binary variables and slacks are
    error: m.lp:4: expected a sign, or one of <=, >= and =, found "y"
    error: m.lp:4: expected the line to end after the right side, which is one number, found "y"
    error: m.lp:4: expected a number (variables belong on the left side), found "y"
    error: m.lp:4: a range needs two <= or two >=
    error: m.lp:4: "1,5" is not a number
    error: m.lp:6: special ordered sets are not supported: only linear models over binary variables and slacks are
    error: m.lp:6: expected End, found the end of the file
    error: m.lp:4: expected nothing after End, found "st"
    error: m.lp:4: y is a continuous variable in more than one row (a and b); a variable must be binary, or a slack in one row only
    error: m.lp:4: y is a general integer variable, and row a has another with a different coefficient; the integer slacks of a row must have the same, apart from its sign
    "#);
}

#[test]
fn bad_opb_and_dat_name_line_and_cause() {
    let opb = [
        "",
        "+1 x1\n+2 x1 x2 >= 1;",
        "soft: 3;",
        "+1 x1 > 0;",
        "+1 x1 >= 1",
        "x1 >= 1;",
        "+1 x99999999 >= 1;",
    ];
    let dat = [
        "",
        "2\n",
        "2 2\n1 2 3\n",
        "1 2\n1 2\n",
        "1 2\n1 2 3\n4 5 6\n",
        "1 2\n1 x 3\n",
        "1 99999999999\n",
    ];
    insta::assert_snapshot!(errors("m.opb", &opb) + &errors("m.dat", &dat) + &errors("m", &["hello"]), @r#"
    error: m.opb: the file is empty
    error: m.opb:2: products of variables (non-linear terms) are not supported: only linear models over binary variables and slacks are
    error: m.opb:1: soft constraints are not supported: only linear models over binary variables and slacks are
    error: m.opb:1: expected a coefficient, or one of >=, = and <=, found ">"
    error: m.opb:1: expected ";", found the end of the file
    error: m.opb:1: expected a coefficient, or one of >=, = and <=, found "x1"
    error: m.opb:1: there are more than the limit of 1000000 variables
    error: m.dat: the file is empty
    error: m.dat:1: expected the number of rows and the number of variables
    error: m.dat:2: the file ends after 1 of its 2 rows
    error: m.dat:2: expected 2 coefficients and a right side, found 2 numbers
    error: m.dat:3: line 1 announces 1 row, and this is one more
    error: m.dat:2: "x" is not a number
    error: m.dat:1: there are more than the limit of 1000000 variables
    error: m: this is no model in a known format; name one with --format
    "#);
}

#[test]
fn a_model_beyond_the_memory_limit_is_refused_while_it_is_read() {
    let run = Desk::new().run_on("bip --memory 32M", "* #variable= 900000\n+1 x1 >= 1;").exits(2);
    assert!(run.stderr.contains("too large for the memory limit"), "{run:?}");
}
