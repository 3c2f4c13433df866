//! Lists as people type them.

use super::*;

#[test]
fn amounts_may_have_words_and_numbered_lines() {
    for text in [
        "1,200.50 rent\n85.00 power\n",
        "Costs 2026\nRent 1,200.50\nPower: 85\nTotal 1,285.50\n",
        "Costs,\nMarch\n1200,50 rent, late\n85,00 power, gas\n",
        "Miete 1200,50\nStrom 85,00\n",
        "1 200,50 € loyer de mars 2026\n85 € eau\n1 285,50 € total\n",
        "rent - $1200.50\npower - $85\n",
        "2 chairs 1200.50\n3 lamps 85.00\n",
        "1. 1200.50\n2. 85\n",
        "1) rent 1,200.50\n2) power 85\n",
        "1200.50 Dr Smith\n85.00 lunch\n",
        "1200.50\n85.00\n-------\n1285.50\n",
        "1200.50\n85.00\n=1285.50\n",
        "• 1200.50\n• 85\n",
        "1200.50\n85.00 (power)\n",
        "rent = 1200.50\npower = 85\n",
    ] {
        assert_eq!(values(&read("a.txt", text)), "1200.50 85.00", "{text:?}");
    }
    assert_eq!(names(&read("a.txt", "12 rent\n5 power\n")), "rent (line 1), power (line 2)");
    assert_noted(&read("a.txt", "- 250\n- 300\n"), "if it is a bullet");
}

#[test]
fn tables_and_titles_are_no_such_lines() {
    for (text, expected) in [
        ("Invoice 1,250\nInvoice 2,300\n", "250 300"),
        ("name,amount\nRoom 1,25\nHall 2,30\n", "25 30"),
        ("250,rent in March\n300,power in May\n", "250 300"),
        ("Account 12345\n250\n300\n", "250 300"),
        ("5. 7.\n8. 3.\n", "5 7 8 3"),
    ] {
        assert_eq!(values(&read("a.txt", text)), expected, "{text:?}");
    }
}

#[test]
fn a_line_with_two_readings_is_refused() {
    for text in [
        "5 rent\n6 gas\n1.2 million house\n",
        "rent 5\ngas 6\nInvoice 12 250.00\n",
        "5 rent\n6 gas\n2 x 15.00 chairs\n",
    ] {
        assert_refused("a.txt", text, 3, "is not a number");
    }
    assert_refused("a.txt", "1. 250 2. 300", 1, "seem to number");
}

#[test]
fn a_target_settles_the_mark_only_if_nothing_speaks_against_it() {
    let read = |text: &str| read_with("a.txt", text, &Options::default().beside(Some("3.505")));
    assert_eq!(values(&read("1.255\n2.250\n").unwrap()), "1.255 2.250");
    for text in [
        "Kontostand 9318,40\n1.255\n2.250\n",
        "id;Betrag (€)\na;1.255\nb;2.250\n",
        "Tag;x\n01.03.26;1.255\n02.03.26;2.250\n",
        "1.255 €\n2.250 €\n",
        "1.255\n2.250\n350\n",
    ] {
        assert!(read(text).unwrap_err().to_string().contains("speaks against it"), "{text:?}");
    }
}
