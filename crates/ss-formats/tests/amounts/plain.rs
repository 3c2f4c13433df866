//! One amount a line, and pasted lists.

use ss_formats::input::amounts::Layout;
use ss_formats::input::number::DecimalMark;

use super::*;

#[test]
fn lists_are_read_however_they_were_pasted() {
    for text in [
        "10\n-2\n300\n",
        "  10 # first\n\n-2\r\n0x12c",
        "10 -2 300",
        "10,-2,300",
        "10, -2,\n300\n",
        "10,\n-2,\n300\n",
        "10;-2;300",
        "10\t-2\t300",
        "[10, -2, 300]",
        "[\n  10,\n  -2,\n  300\n]\n",
        "weights = [10L, -2L, 300L];",
        "{10,-2,300}",
        "(10, -2, 300)",
        "[\"10\", \"-2\", \"300\"]",
        "10 -2\n300\n",
        "Amount\n10\n(2)\n3e2\n",
    ] {
        for name in ["list.txt", "list.csv"] {
            assert_eq!(values(&read(name, text)), "10 -2 300", "{name}: {text:?}");
        }
    }
}

#[test]
fn the_style_is_decided_for_the_whole_file() {
    for (text, expected) in [
        ("1,234\n12.5\n", "1234.0 12.5"),
        ("1,234\n12,5\n", "1.234 12.500"),
        ("1.234\n12,5\n", "1234.0 12.5"),
        ("1.234\n0.125\n", "1.234 0.125"),
        ("1,234\n1,234,567\n", "1234 1234567"),
        ("1 234\n12 500\n999\n", "1234 12500 999"),
        ("Betrag\n12,50\n3,75\n", "12.50 3.75"),
        ("amount\n\"1,234.50\"\n7\n", "1234.50 7.00"),
        ("1.250\n2.250\ntarget 3.5\n", "1.250 2.250"),
        ("1,234.56\n", "1234.56"),
        ("100,200,300\n", "100 200 300"),
    ] {
        for name in ["list.txt", "list.csv"] {
            assert_eq!(values(&read(name, text)), expected, "{name}: {text:?}");
        }
    }
}

#[test]
fn ambiguous_files_name_the_flag_that_settles_them() {
    assert_refused("a.txt", "7\n1,234\n2,500\n", 2, "--decimal-mark comma");
    assert_refused("a.txt", "1.234\n2.500\n", 1, "--decimal-mark point");
    assert_refused("a.txt", "100 200\n300 400\n", 1, "--format list");
    assert_refused("a.txt", "3,5", 1, "--format list");
    assert_refused("a.txt", "1,234.50 2,000.00", 1, "may be one number or several");
    assert_refused("a.txt", "12,50; 3,75", 1, "may be one number or several");
    assert_refused("a.txt", "[1,234.50,2,000.00]", 1, "may be one number or several");
    assert_refused("a.txt", "1\t12.50\n2\t3.75\n3\t9.00\n", 1, "table without a header");
    assert_refused("a.txt", "1 12.50\n2 3.75\n3 9.00\n", 1, "table without a header");
    for (mark, expected) in [(DecimalMark::Point, "1234 2500"), (DecimalMark::Comma, "1.234 2.500")]
    {
        let options = with(|options| options.decimal_mark = Some(mark));
        assert_eq!(values(&read_with("a.txt", "1,234\n2,500\n", &options).unwrap()), expected);
    }
    let options = with(|options| options.layout = Some(Layout::List));
    assert_eq!(
        values(&read_with("a.txt", "100,200\n300,400\n", &options).unwrap()),
        "100 200 300 400"
    );
}

#[test]
fn slips_are_refused_with_their_line() {
    assert_refused("a.txt", "1\ntwo\n3\n", 2, "\"two\" is not a number");
    assert_refused("a.txt", "1, 2, x, 4", 1, "\"x\" is not a number");
    assert_refused("a.txt", "12.5O\n3\n4\n", 1, "is not a number");
    assert_refused("a.txt", "NaN\n3\n4\n", 1, "is not a number");
    assert_refused("a.txt", "12.50\n1,23.45\n7.00\n", 2, "grouped in no known way");
    assert_refused("a.txt", "12.50\n13 .75\n7.00\n", 2, "grouped in no known way");
    assert_refused("a.txt", "12.50\n3,75\n", 2, "\"12.50\" on line 1 needs a decimal point");
    assert_refused("a.txt", "$5\n6 EUR\n", 2, "two currencies");
    assert_refused("a.txt", "5\n#N/A\n6\n", 2, "is not a number");
    assert_refused("a.txt", "[1, 2,\n3", 1, "bracket");
    assert_refused("a.txt", "1\ntarget 1\ntarget 2\n", 3, "second target");
    assert_refused("a.txt", "1\n2\ntarget x\n", 3, "the target \"x\" is not a number");
    assert_refused("a.txt", "# subset-sum format 9\n1\n2\n", 1, "version 9");
    assert_refused("a.txt", "", 0, "empty");
    assert_refused("a.txt", "# nothing\n", 0, "no amounts");
    assert_refused("a.txt", "hello\n", 1, "is not a number");
}

#[test]
fn lines_that_are_left_out_are_reported() {
    let amounts = read("a.txt", "Open items\n12.50\n$ -\n3.00\nTotal: 15.50\n");
    assert_eq!((values(&amounts), names(&amounts)), ("12.50 3.00".into(), "line 2, line 4".into()));
    assert_noted(&amounts, "heading: line 1");
    assert_noted(&amounts, "blank: line 3");
    assert_noted(&amounts, "total: line 5");
}

#[test]
fn an_instance_may_have_no_items() {
    for text in ["target 0\n", "[]"] {
        assert_eq!(values(&read("a.txt", text)), "");
    }
}

#[test]
fn floating_point_noise_is_pointed_out_and_can_be_rounded() {
    let text = "0.30000000000000004\n1.50\n";
    assert_noted(&read("a.txt", text), "--round");
    let options = with(|options| options.round = Some(2));
    assert_eq!(values(&read_with("a.txt", text, &options).unwrap()), "0.30 1.50");
    assert_noted(&read("a.txt", "1.23457E+11\n5\n"), "cut digits off");
}

#[test]
fn a_target_takes_the_files_style_and_always_the_plain_form() {
    let target = |file: &str, text: &str| {
        read("a.txt", file).style.read(text).map(|value| value.to_string())
    };
    let (german, english) = ("1,50 €\n2,25 €\n", "1.50\n2.25\n");
    for text in ["1234.56", "1.234,56", "1.234,56 €", "1,234.56", "EUR 1 234,56"] {
        assert_eq!(target(german, text).unwrap(), "1234.56");
        assert_eq!(target(english, text).unwrap(), "1234.56");
    }
    assert_eq!(target(english, "1,234").unwrap(), "1234");
    assert_eq!(target(german, "1,234").unwrap(), "1.234");
    assert_eq!(target(german, "1.234").unwrap(), "1234");
    assert_eq!(target(german, "1.500 €").unwrap(), "1500");
    assert!(target(german, "1.500").unwrap_err().contains("write 1500 or 1.5000"));
    assert!(target(german, "$5").unwrap_err().contains("the amounts are in €"));
}

#[test]
fn amounts_beyond_the_memory_limit_are_refused() {
    let options = with(|options| options.room = Some(10_000));
    assert!(
        spelled(&read_with("a.txt", "1\n".repeat(1000), &options).unwrap_err().cause)
            .contains("--memory")
    );
}

#[test]
fn grouped_digits_that_could_be_a_list_are_pointed_out() {
    for text in ["5 100\n7 200\n", "1,200,300\n4,500,600\n"] {
        assert_noted(&read("a.txt", text), "is read as one number");
    }
    assert!(read("a.txt", "5 100.50\n7 200\n").notes.is_empty());
}
