//! CSV and TSV.

use ss_formats::input::Source;
use ss_formats::input::amounts::read_columns;
use ss_formats::input::table::Table;

use super::*;

#[test]
fn delimiter_header_and_amount_column_are_found() {
    for text in [
        "id,amount\na,1234.50\nb,-3.75\n",
        "id,amount\na,\"1,234.50\"\nb,(3.75)\n",
        "id;Betrag\na;1.234,50\nb;3,75-\n",
        "Name, Vorname;Betrag\nA, B;1234,50\nC, D;-3,75\n",
        "Posten, März\nStand: 1. April, mittags\nid;x\na;1234,50\nb;-3,75\n",
        "id\tdate\tx\na\t01.02.2026\t$1,234.50\nb\t02.02.2026\t($3.75)\n",
        "id|x\na|1234.50\nb|−3.75\n",
        "sep=;\nid;x\na;1234.50\nb;-3.75\n",
        "a,1234.50\nb,-3.75\n",
        "id,amount\n1001,1234.50\n1002,-3.75\n",
        "Invoice No.,Year,Net\n1001,2026,1234.50\n1002,2026,-3.75\n",
        "id,amount\n#1,1234.50\n#2,-3.75\n",
        "id,amount\na,1234.50,\nb,-3.75,\n",
        "Open items,,\n,,\nid,memo,amount\na,\"x, y\",1234.50\n,,\nb,\"say \"\"hi\"\"\",-3.75\n",
        "Account;12345\nBalance;99,00\nid;memo;x\na;m;1234,50\nb;n;-3,75\n",
        "Account,12345\n\nid,amount\na,1234.50\nb,-3.75\n",
        "# exported, today, by hand\nid,x\na,1234.50\nb,-3.75\n",
        " id , amount \n a , 1234.50 \n b , -3.75 \n",
        "amount,id\n1234.50,a\n-3.75,b\n",
        "id,amount\na,1234.50\nid,amount\nb,-3.75\n",
    ] {
        for name in ["ledger.csv", "<stdin>"] {
            assert_eq!(values(&read(name, text)), "1234.50 -3.75", "{name}: {text:?}");
        }
    }
    assert_eq!(values(&read("a.csv", "id,amount\n1,50\n2,75\n")), "50 75");
    assert_eq!(values(&read("a.csv", "id,amount\na,5\n")), "5");
    assert_eq!(values(&read("a.csv", "#1,5\n#2,6\n")), "5 6");
}

#[test]
fn rows_have_the_numbers_that_a_spreadsheet_shows() {
    let text = "Title\n\nmemo,ref,amount\n\"two\nlines\",a,1\n\n\nx,b,2\n";
    assert_eq!(names(&read("a.csv", text)), "a (row 4), b (row 7)");
    assert_eq!(names(&read("a.csv", "sep=,\nid,x\na,1\n")), "a (row 2)");
    assert_refused("a.csv", &format!("{text}y,c,three\n"), 9, "\"three\" in column \"amount\"");
}

#[test]
fn a_column_is_named_by_heading_position_or_letter() {
    let text = "id,Net  Amount,2025,tax\na,1,2,3\nb,4,5,6\n";
    for (name, expected) in [("net amount", "1 4"), ("2025", "2 5"), ("tax", "3 6")] {
        assert_eq!(values(&read_with("a.csv", text, &column(name)).unwrap()), expected);
    }
    for name in ["3", "C"] {
        assert_eq!(
            values(&read_with("a.csv", "id,x,y\na,1,3\nb,4,6\n", &column(name)).unwrap()),
            "3 6"
        );
    }
    let error = |text, name| read_with("a.csv", text, &column(name)).unwrap_err().to_string();
    assert!(error("id,x\na,1\n", "y").contains("the columns are \"id\" (such as \"a\"), \"x\""));
    assert!(error("id,x,x\na,1,2\n", "x").contains("columns 2 and 3"));
}

#[test]
fn a_doubtful_column_is_never_picked() {
    assert_refused(
        "a.csv",
        "id,net,gross\na,1.00,1.19\n",
        0,
        "\"net\" (such as \"1.00\"), \"gross\"",
    );
    assert_refused("a.csv", "id,left,right\na,1.00,\nb,,2.00\n", 0, "--debit-column");
    assert_refused("a.csv", "qty,amount\n1,12.5O\n2,1O.00\n3,4.00\n", 0, "several columns");
    assert_refused("a.csv", "invoice,amount\n1001,\n1002,\n", 0, "no column holds amounts");
    assert_refused("a.csv", "1,12.50\n2,3.75\n", 0, "several columns");
    assert_refused("a.csv", "id,amount\n", 1, "no rows below this header");
}

#[test]
fn rows_that_would_be_misread_are_refused() {
    assert_refused(
        "a.csv",
        "id,amount\na,5.00\nb,1,234.50\nc,6.00\n",
        3,
        "3 cells where the table has 2",
    );
    assert_refused("a.csv", "id,amount,memo\na,5.00,\nb,1,234.50,\nc,6.00,\n", 3, "4 cells");
    assert_refused("a.csv", "id,amount\na,1\n\"b,2\nc,3\n", 3, "a quote opens here");
    assert_refused("a.csv", "id,amount\na,1\n\"b,2\nc,3\n\"d,4\n", 3, "a quote opens here");
    assert_refused("a.csv", "a,12.5O\nb,3.00\nc,4.00\n", 1, "neither a heading nor a number");
    assert_refused("a.csv", "id,amount\na,pending\nb,3.00\nc,4.00\n", 2, "\"pending\"");
    assert_refused("a.csv", "a,1.00\nb,pending\nc,4.00\n", 2, "\"pending\"");
    assert_refused("a.csv", "id;amount\na;1,234\nb;2,500\n", 2, "--decimal-mark");
}

#[test]
fn a_text_row_among_the_data_is_no_header() {
    let amounts = read("a.csv", "id,x,memo\na,1,\nb,2,\nsee,,the note\nc,3,\n");
    assert_eq!(values(&amounts), "1 2 3");
    assert_refused("a.csv", "id,x,\na,1,\nb,pending,call them\nc,3,\n", 3, "\"pending\"");
    assert_refused("a.csv", "a,1,\nb,2,\nc,pending,call them\nd,3,\n", 3, "\"pending\"");
}

#[test]
fn blank_amounts_are_reported() {
    let amounts = read("a.csv", "id,amount\na,1\nb,\nc,-\nd\ne,2\n");
    assert_eq!(names(&amounts), "a (row 2), e (row 6)");
    assert_noted(&amounts, "blank: rows 3, 4, 5");
}

#[test]
fn totals_are_left_out_and_reported() {
    for total in [
        "Total,,7",
        "TOTAL:,,99",
        "Grand total (EUR),,99",
        "Summe,,7",
        "Total March,x,7",
        ",Итого,7",
        "Total,,=SUM(C2:C3)",
    ] {
        let amounts = read("a.csv", format!("id,memo,amount\na,x,3\nb,y,4\n{total}\n"));
        assert_eq!(values(&amounts), "3 4", "{total}");
        assert_noted(&amounts, "left out as a total: row 4");
    }
    let nested = "id,amount\na,3\nb,4\nAcme Total,7\nc,5\nd,6\nBeta Total,11\nTotal,18\n";
    assert_eq!(names(&read("a.csv", nested)), "a (row 2), b (row 3), c (row 5), d (row 6)");
    let options = with(|options| options.keep_totals = true);
    assert_eq!(values(&read_with("a.csv", nested, &options).unwrap()), "3 4 7 5 6 11 18");
}

#[test]
fn a_company_called_total_stays() {
    let amounts = read(
        "a.csv",
        "id,payee,amount\na,Shell,3\nb,Total,4\nc,Total Fitness,5\nd,TotalEnergies,12\n",
    );
    assert_eq!(values(&amounts), "3 4 5 12");
    assert_noted(&amounts, "kept, because it is not the total that its label suggests: rows 3");
    assert_noted(&amounts, "sum of all rows above it: row 5");
}

#[test]
fn a_second_currency_is_pointed_out() {
    assert_noted(
        &read("a.csv", "id,amount,currency\na,1,EUR\nb,2,USD\n"),
        "another currency than the first row: row 3",
    );
}

#[test]
fn quantities_are_whole_numbers() {
    let options = with(|options| options.quantity_column = Some("qty".into()));
    let amounts =
        read_with("a.csv", "id,qty,price\na,2,1.50\nb,\"1,000\",3\nTotal,,9\n", &options).unwrap();
    assert_eq!((values(&amounts), amounts.quantities), ("1.50 3.00".into(), Some(vec![2, 1000])));
    for quantity in ["1.5", "-1", "", "5000000000"] {
        assert_eq!(
            read_with("a.csv", format!("id,qty,price\na,{quantity},1.50\n"), &options)
                .unwrap_err()
                .line,
            Some(2)
        );
    }
}

#[test]
fn several_columns_share_one_style_and_keep_their_own_scales() {
    let source =
        Source::from_bytes("a.csv", b"id;p;w\na;1,5;1.000\nb;2;7\nSumme;3,5;1.007\n").unwrap();
    let read =
        read_columns(&Table::from_text(&source, None), &["p", "w"], &Options::default()).unwrap();
    let shown: Vec<_> =
        read.columns.iter().map(|column| (column.values.clone(), column.scale)).collect();
    assert_eq!(shown, [(vec![15.into(), 20.into()], 1), (vec![1000.into(), 7.into()], 0)]);
}

#[test]
fn a_shop_called_target_stays() {
    assert_eq!(values(&read("a.csv", "payee,amount\nShell,3\nTarget,4\n")), "3 4");
}

#[test]
fn a_column_whose_heading_is_no_word_for_an_amount_is_named() {
    assert_noted(&read("a.csv", "id,qty,cost\na,1,high\nb,2,low\n"), "taken from column \"qty\"");
    assert!(read("a.csv", "id,amount\na,1\nb,2\n").notes.is_empty());
}
