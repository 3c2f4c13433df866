//! Rows that are no items, and columns that are no amounts.

use super::*;

/// A table in which `d` stands for a date.
fn dated(rows: &str) -> String {
    let rows = rows.split(' ').map(|row| row.replace('_', " "));
    let rows = rows
        .map(|row| row.strip_prefix("d,").map_or(row.clone(), |rest| format!("2026-03-01,{rest}")));
    format!("date,payee,amount\n{}\n", Vec::from_iter(rows).join("\n"))
}

#[test]
fn totals_and_balances_are_told_by_shape_and_arithmetic() {
    for rows in [
        "d,A,11 d,A,20 ,A,31 d,B,45 d,B,8 ,B,53 ,,84",
        ",A,31 d,A,11 d,A,20 ,B,53 d,B,45 d,B,8 ,,84",
        "d,A,11 d,B,20 d,B,45 ,B,65 d,C,8 ,C,8",
        "d,A,11 d,A,20 d,,31 d,B,45 d,B,8 d,,53",
        ",Alussa,100 d,A,11 d,A,20 d,B,45 d,B,8 ,Lopussa,184",
        ",Lopussa,184 d,A,11 d,A,20 d,B,45 d,B,8 ,Alussa,100",
        "d,Opening_balance,100 d,A,11 d,A,20 d,B,45 d,B,8 d,Balance_c/f,184",
        "d,Saldo_alku,100 d,A,11 d,A,20 d,B,45 d,B,8 d,Saldo_loppu,184",
        "d,Algsaldo,100 d,A,11 d,A,20 d,B,45 d,B,8 d,Turnover,84 d,S_A_L_D_O,184",
        "d,East,31 d,A,11 d,A,20 d,West,53 d,B,45 d,B,8 ,Grand_Total,84",
        "d,A,11 d,A,20 d,B,45 d,B,8 ,Total_for_the_year,999",
    ] {
        let amounts = read("a.csv", dated(rows));
        assert_eq!(values(&amounts), "11 20 45 8", "{rows}");
        assert_noted(&amounts, "left out as a");
    }
    let turnover = dated("d,A,11 d,A,-20 d,B,45 d,B,-8 ,Eingang,56 ,Ausgang,28");
    assert_eq!(values(&read("a.csv", turnover)), "11 -20 45 -8");
}

#[test]
fn items_that_resemble_totals_stay() {
    for rows in [
        // The date stands only on a day's first row.
        "d,A,10 ,B,20 ,C,30 ,D,7 d,E,5 ,F,5 ,G,9",
        // Each entry of a journal has a second line.
        "d,Rent,100 ,Bank,-100 d,Rent,100 ,Bank,-100 d,Rent,100 ,Bank,-100",
        "d,A,10 d,B,20 d,C,30 d,D,7",
        "d,A,10 d,B,20 d,,30 d,D,7",
        "d,A,10 ,A,10",
        "d,Aldi,25 d,Lidl,25 ,Ikea,50",
        "d,A,10 d,New_Balance,20 d,Balance_transfer,30 d,B,5",
    ] {
        assert_eq!(
            read("a.csv", dated(rows)).column.values.len(),
            rows.split(' ').count(),
            "{rows}"
        );
    }
    assert_noted(
        &read("a.csv", dated("d,A,1 d,B,2 ,C,9")),
        "lacks the date or name that other rows have: row 4",
    );
    let invoices = "Invoice,memo,amount\nI1,a,1\nI2,Previous balance,5\nI3,b,2\n";
    assert_eq!(values(&read("a.csv", invoices)), "1 5 2");
    let alike = "payee,amount\nA,1\nA,2\nA sum,3\nB,4\nB,6\nBs,10\n".replace(" sum", "s");
    assert_noted(&read("a.csv", alike), "the sum of the rows beside it: rows 4, 7");
}

#[test]
fn columns_that_are_no_amounts_give_way() {
    for text in [
        "memo,x,y\na,1.50,11.50\nb,-2.00,9.50\nc,4.25,13.75\n",
        "memo,y,x\na,13.75,1.50\nb,12.25,-2.00\nc,14.25,4.25\n",
        "Check,memo,x\n1041,a,1.50\n,b,-2.00\n1042,c,4.25\n",
        "Radnummer,Amount\n1,1.50\n2,-2.00\n3,4.25\n",
        "Booked,x\n20260301,1.50\n20260302,-2.00\n20260302,4.25\n",
        "memo,Amount,Fee\na,1.50,0.00\nb,-2.00,0.00\nc,4.25,0.00\n",
        "memo,Amount,Foreign\na,1.50,\nb,-2.00,-2.31\nc,4.25,\n",
        "Item,,Sum\nIn,,5.75\n\nDate,Text,Amount,Bal.\n3/1/26,Start,,1.00\n3/1/26,a,1.50,2.50\n3/1/26,b,-2.00,0.50\n3/2/26,c,4.25,4.75\n",
        "Item,,Summary\nIn,,5.75\nOut,,-2.00\n\nDate,Amount\n03/01/2026,1.50\n03/01/2026,-2.00\n03/02/2026,4.25\n",
    ] {
        assert_eq!(values(&read("a.csv", text)), "1.50 -2.00 4.25", "{text:?}");
    }
    assert_refused("a.csv", "qty,price\n2,1.50\n3,2.25\n", 0, "several columns");
    assert_refused(
        "a.csv",
        "id,amount,balance\na,5.00,1.00\nb,7.00,7.00\nc,9.00,2.00\n",
        0,
        "several columns",
    );
}

#[test]
fn rows_are_named_by_what_tells_them_apart() {
    let amounts =
        read("a.csv", "Code;Valuta;Text;Betrag\nGT;1.3.26;a;1\nGT;2.3.26;b;2\nGT;3.3.26;c;4\n");
    assert_eq!((amounts.names.id(0), amounts.notes.len()), (Some("1.3.26"), 0));
    let repeated = read("a.csv", "Invoice,amount\nA-2,1\nA-1,2\nA-2,1\n");
    assert_noted(&repeated, "occurs twice: \"A-2\" (row 2 and row 4)");
    assert!(read("a.csv", "payee,amount\nA,1\nA,2\n").notes.is_empty());
}

#[test]
fn other_formats_are_refused_by_name() {
    for (text, name) in [
        ("OFXHEADER:100\nDATA:OFXSGML\n<OFX>\n", "OFX"),
        ("<?xml version=\"1.0\"?>\n<?OFX OFXHEADER=\"200\"?>\n", "OFX"),
        ("<Document xmlns=\"urn:iso:std:iso:20022:tech:xsd:camt.053.001.02\">", "CAMT"),
        (":20:STARTUMS\n:25:1/2\n:61:2603010301D12,50NTRF\n", "MT940"),
        ("!Type:Bank\nD03/01/2026\nT-12.50\n^\n", "QIF"),
        ("<html><table><tr><td>1,5</td></tr></table>", "HTML"),
    ] {
        assert_refused("a.txt", text, 0, name);
    }
}

#[test]
fn a_row_beyond_the_limits_is_refused() {
    let head = "id,amount\na,1\n";
    assert_refused("a.csv", &format!("{head}{},2\n", "x".repeat(1 << 20)), 3, "limits");
    assert_refused("a.csv", &format!("{head}b,2{}\n", ",".repeat(1 << 14)), 3, "limits");
}
