//! Files of `name = value` lines.

use super::*;

fn weights(name: &str) -> Options {
    with(|options| options.weights = Some(name.into()))
}

#[test]
fn lists_are_read_in_any_brackets() {
    for list in [
        "[3, 16, -4]",
        "(3, 0x10, -4)",
        "{3L, 16L, -4L};",
        "[3,  # first\n  16,\n  -4]",
        "vector(ZZ, [3, 16, -4])",
        "np.array([3, 16, -4], dtype=object)",
        "[mpz(3), mpz(16), mpz(-4)]",
        "[[3], [16], [-4]]",
        "3, 16, -4",
    ] {
        let text = format!("p = 97\nkey = {list}\nct = 19\n");
        for options in [Options::default(), weights("key")] {
            let amounts = read_with("a.txt", &text, &options).unwrap();
            assert_eq!(values(&amounts), "3 16 -4", "{list}");
            assert_eq!(amounts.style.read("ct").unwrap().to_string(), "19");
        }
    }
    for text in [
        "{\"key\": [3, 16, -4], \"target\": 19}",
        "Public key: [3, 16, -4]\ntarget: 19\n",
        "w = [3, 16, -4]\ntarget 19\n",
    ] {
        let amounts = read("a.txt", text);
        assert_eq!(
            (values(&amounts), amounts.target.unwrap().value.to_string()),
            ("3 16 -4".into(), "19".into())
        );
    }
}

#[test]
fn a_list_of_numpy_needs_no_name() {
    for text in ["[np.int64(12), np.int64(34)]", "array([12, 34])\n"] {
        assert_eq!(values(&read("a.txt", text)), "12 34");
    }
}

#[test]
fn two_lists_are_never_merged() {
    let text = "p = 2^61\nkey = [5, 7]\nblocks = [12, 5]\n";
    assert_refused("a.txt", text, 0, "several lists: \"key\", \"blocks\"");
    let amounts = read_with("a.txt", text, &weights("key")).unwrap();
    assert_eq!(
        values(&amounts.named_list("blocks", &Options::default()).unwrap().unwrap()),
        "12 5"
    );
    assert!(amounts.style.read("blocks").unwrap_err().contains("not one number"));
    assert!(amounts.style.read("p").unwrap_err().contains("not a number"));
    assert!(amounts.style.read("q").unwrap_err().contains("names: p, blocks"));

    for text in ["[1, 2]\n[3, 4]\n", "[[1, 2], [3, 4]]", "[1, 2, 3]\n6\n"] {
        assert_refused("a.txt", text, 0, "more than one list");
    }
    for matrix in
        ["[[1, 2], [3, 4]]", "[1 2]\n[3 4]", "matrix(ZZ, 2, 2, [1, 2, 3, 4])", "[1, 2] + [3]"]
    {
        assert_refused("a.txt", &format!("A = {matrix}\n"), 1, "is a matrix");
    }
    assert_refused("a.txt", "a = [1, 2]\na = [3, 4]\n", 2, "line 1 too");
    assert_refused("a.txt", "n = 5\na = [1, 2,\n3", 2, "bracket");
    assert_refused("a.txt", "a = [1, 2, ..., 9]\n", 1, "is not a number");
    assert_eq!(values(&read("a.txt", "# subset-sum format 1\n[1, 2] [3, 4]\n")), "1 2 3 4");
}
