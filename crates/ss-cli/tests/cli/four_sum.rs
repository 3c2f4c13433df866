//! `4sum`.

use serde_json::json;

use crate::harness::Desk;

fn desk() -> Desk {
    let desk = Desk::new();
    desk.file("a", "1\n2\n2\n")
        .file("b", "[10, 20]")
        .file("c", "id;x\np;0,5\nq;-100\n")
        .file("d", "1000\n0x7d0\n");
    desk
}

#[test]
fn both_engines_find_count_list_and_refute() {
    let desk = desk();
    for algo in ["auto", "ss", "ss-heap"] {
        let run = |flags| desk.run(&format!("4sum a b c d --json --algo {algo} {flags}"));
        assert_eq!(run("-t 2021.5").exits(0).json()["indices"], json!([0, 1, 0, 1]));
        assert_eq!(run("-t 912 --count").exits(0).json()["count"], "2");
        assert_eq!(run("-t 913 --count").exits(1).json()["count"], "0");
        assert_eq!(run("-t -5").exits(1).json()["status"], "none");
        let all = run("-t 912 --all").exits(0);
        assert_eq!(all.json_lines().len(), 3);
        desk.file("all.json", &all.stdout).run("verify a b c d all.json").exits(0);
    }
}

#[test]
fn verify_catches_wrong_quadruples() {
    let desk = desk();
    for indices in ["[0,0,0,0]", "[0,1,0]", "[0,1,0,1,0]", "[0,1,0,2]"] {
        desk.file(
            "r.json",
            format!(r#"{{"indices":{indices},"problem":"4sum","target":"2021.5"}}"#),
        );
        desk.run("verify a b c d r.json").exits(1);
    }
}
