//! Signs that stand outside the amounts.

use ss_formats::input::Rules;
use ss_formats::input::amounts::Signs;

use super::*;

#[test]
fn money_in_is_positive_however_a_file_says_so() {
    for text in [
        "id,Debit,Credit\na,1.00,\nb,,2.50\nc,4.00,\n",
        "id,Paid in,Paid out\na,0.00,1.00\nb,2.50,0.00\nc,-,4.00\n",
        "id,Withdrawals,Deposits\na,-1.00,\nb,,2.50\nc,-4.00,\n",
        "id,Debit,Credit\na,1.00,\nb,,-2.50\nc,4.00,\n",
        "id,Payments,Deposits,Balance\na,1.00,,9.00\nb,,2.50,11.50\nc,4.00,,7.50\n",
        "id,Amount,Debit,Credit\na,1.00,1.00,\nb,2.50,,2.50\nc,4.00,4.00,\n",
        "id,Meno,Tulo,Jää\na,1.00,,9.00\nb,,2.50,11.50\nc,4.00,,7.50\n",
        "id;Umsatz;S/H\na;1,00;S\nb;2,50;H\nc;4,00;S\n",
        "id;Af Bij;memo;x;Bedrag\na;Af;m;n;1,00\nb;Bij;m;n;2,50\nc;Af;m;n;4,00\n",
        "id,amount,\na,1.00,D\nb,2.50,K\nc,4.00,D\n",
        "id,Type,amount\na,expense,1.00\nb,income,2.50\nc,expense,4.00\n",
        "id,Type,amount\na,DEBIT,-1.00\nb,CREDIT,2.50\nc,CHECK,-4.00\n",
        "id,x,amount,y\na,Ulos,1.00,9.00\nb,Sisään,2.50,11.50\nc,Ulos,4.00,7.50\n",
        "id,Type,amount\na,Charge,1.00\nb,Payment,2.50\nc,Charge,4.00\n",
        "id;Débit euros;Crédit euros\n**;**;**\na;1,00;\nb;;2,50\nc;4,00;\n",
        "1.00 Dr rent\n2.50 Cr refund\n4.00 Dr gas\n",
        "id,amount\na,1.00 Dr\nb,2.50 Cr\nc,4.00 Dr\n",
        "id;Betrag\na;1,00S\nb;2,50H\nc;4,00S\n",
        "1.00 DR\n2.50 CR\n4.00 DR\n",
    ] {
        assert_eq!(values(&read("a.csv", text)), "-1.00 2.50 -4.00", "{text:?}");
        let reversed = with(|options| options.signs = Some(Signs::Reversed));
        assert_eq!(values(&read_with("a.csv", text, &reversed).unwrap()), "1.00 -2.50 4.00");
    }
    assert_noted(&read("a.csv", "id,Debit,Credit\na,1,\nb,,2\n"), "\"Debit\" are negative");
    assert_noted(&read("a.csv", "id,amount\na,1 Dr\nb,2 Cr\n"), "(see --signs)");
}

#[test]
fn a_few_marked_amounts_count_against_the_rest() {
    for text in [
        "id,amount\na,1.00\nb,2.50Cr\nc,4.00\n",
        "id,amount\na,1.00\nb,2.50 Dr\nc,4.00\n",
        "id,amount,\na,1.00,\nb,2.50,CR\nc,4.00,\n",
        "id,amount\na,1.00\nb,-2.50 CR\nc,4.00\n",
    ] {
        assert_eq!(values(&read("a.csv", text)), "1.00 -2.50 4.00", "{text:?}");
    }
}

#[test]
fn words_that_only_look_like_marks_change_nothing() {
    for text in [
        "id,Card type,amount\na,Debit,1\nb,Credit,2\nc,Debit,4\n",
        "id,Title,amount\na,,1\nb,Dr,2\nc,,4\n",
        "id,Grade,amount\na,C,1\nb,D,2\nc,C,4\n",
        "id,Type,amount\na,Debit,1\nb,Debit,2\nc,Debit,4\n",
        "id,Notes,amount\na,,1\nb,deposit,2\nc,,4\n",
        "id,Shelf,amount\na,In,1\nb,Out,2\nc,In,4\n",
        "id,Type,amount\na,C,1\nb,C,2\nc,,4\n",
        "id,Debit\na,1\nb,2\nc,4\n",
    ] {
        assert_eq!(values(&read("a.csv", text)), "1 2 4", "{text:?}");
    }
    let alone = read_with("a.csv", "id,Debit,Credit\na,1,\nb,,2\nc,4,\n", &column("Debit"));
    assert_eq!(values(&alone.unwrap()), "1 4");
}

#[test]
fn a_mark_below_the_first_rows_still_counts() {
    let text = format!("id,Type,amount\n{}z,Credit,2\n", "a,Debit,1\n".repeat(600));
    assert!(values(&read("a.csv", text)).ends_with("-1 -1 2"));
}

#[test]
fn an_open_sign_is_refused() {
    assert_refused("a.csv", "id,amount\na,1 Dr\nb,2 Cr\nc,4\n", 4, "is not marked");
    assert_refused("a.csv", "id,Type,amount\na,Debit,1\nb,Credit,2\nc,Fee,4\n", 4, "--minus-marks");
    let falling = "id,amount,balance\na,1.00,9.00\nb,2.50,11.50\nc,4.00,7.50\n";
    assert_refused("a.csv", falling, 4, "the amounts have no signs");
    let as_written = with(|options| options.signs = Some(Signs::AsWritten));
    assert_eq!(values(&read_with("a.csv", falling, &as_written).unwrap()), "1.00 2.50 4.00");
}

#[test]
fn options_name_what_the_headings_do_not_tell() {
    let pair =
        with(|set| (set.debit_column, set.credit_column) = (Some("x".into()), Some("y".into())));
    assert_eq!(values(&read_with("a.csv", "id,x,y\na,1,\nb,1,3\n", &pair).unwrap()), "-1 2");

    assert_noted(&read("a.csv", "id,B/A,amount\na,B,1\nb,A,2\n"), "if column \"B/A\" gives signs");
    let text = "Number,Type,Amount\nA1,Invoice,10\nA2,Credit Note,2\nA3,Invoice,4\n";
    assert_noted(&read("a.csv", text), "(see --minus-marks): row 3 (\"Credit Note\")");
    assert!(read("a.csv", text.replace(",2", ",-2")).notes.is_empty());
    let mut marked = with(|options| options.sign_column = Some("Type".into()));
    assert_eq!(read_with("a.csv", text, &marked).unwrap_err().line, Some(2));
    marked.minus_marks = Some("refund, credit note".into());
    assert_eq!(values(&read_with("a.csv", text, &marked).unwrap()), "10 -2 4");
}

#[test]
fn the_first_rules_read_as_they_did() {
    let first = with(|options| options.rules = Rules::First);
    for (text, expected) in [
        ("id,S/H,amount\na,S,1\nb,H,2\n", "1 2"),
        ("date,amount\n2026-03-01,1\n2026-03-02,2\n,3\n", "1 2 3"),
        ("1. 250\n2. 300\n3. 475\n", "1 250 2 300 3 475"),
        ("a = [1, 2]\nb = [3, 4]\n", "1 2 3 4"),
        ("1,200.50 rent\n2,300.75 power\n", "1 2"),
    ] {
        assert_eq!(values(&read_with("a.txt", text, &first).unwrap()), expected, "{text:?}");
    }
}
