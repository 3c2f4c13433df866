//! `gen`.

use ss_core::generate::Family;

use crate::harness::Desk;

#[test]
fn every_family_writes_an_answer_that_verifies() {
    let desk = Desk::new();
    for family in Family::ALL {
        desk.run(&format!("gen {} -n 20 --seed 3 -o made.txt --answer made.json", family.name()))
            .exits(0);
        let verdict = desk.run("verify made.txt made.json --json").json();
        assert_eq!(
            verdict["verdict"],
            if *family == Family::Unsolvable { "unchecked" } else { "right" }
        );
    }
}

#[test]
fn the_seed_decides_the_instance() {
    let desk = Desk::new();
    let [a, b, c] =
        [1, 1, 2].map(|seed| desk.run(&format!("gen planted -n 9 --seed {seed}")).exits(0).stdout);
    assert_eq!(a, b);
    assert_ne!(a, c);
}

#[test]
fn a_changed_answer_is_wrong() {
    let desk = Desk::new();
    desk.file("list.txt", "1\n2\n4\ntarget 5")
        .file("result.json", r#"{"status":"found","indices":[0,1]}"#);
    assert!(desk.run("verify list.txt result.json").exits(1).transcript().starts_with("Wrong: "));
}
