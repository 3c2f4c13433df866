//! Which columns of a table hold its amounts: one, or one for debits and one for credits.

use num_traits::Zero;

use super::Options;
use super::balance::{self, Figures, figures};
use crate::Setting;
use crate::input::number::{Side, Spelled, is_among};
use crate::input::table::{Header, Row, Table, words};
use crate::input::{InputError, Rules};
use crate::message::message;

/// Among more columns of numbers than this, the user chooses.
pub(super) const MOST_CANDIDATES: usize = 24;

/// Words in the headings of whole numbers that are no amounts, and of those that may be.
const SERIAL_WORDS: &str =
    "check cheque chq scheck slip type typ rowtype record seq sequence serial";
const MEASURE_WORDS: &str = "qty quantity count units pieces menge anzahl stück quantité cantidad aantal cost profit net gross";

/// The column of amounts, or those of debits and credits in that order. `taken` are not considered.
pub(super) fn select(
    table: &Table,
    header: &Header,
    options: &Options,
    taken: &[usize],
) -> Result<Vec<usize>, InputError> {
    let [amount, debit, credit] = [&options.column, &options.debit_column, &options.credit_column]
        .map(|name| name.as_deref().map(|name| header.column(name)).transpose());
    let both = || message!(Setting::DebitColumn, " and ", Setting::CreditColumn);
    match (amount?, debit?, credit?) {
        (Some(amount), None, None) => return Ok(vec![amount]),
        (None, Some(debit), Some(credit)) if debit != credit => return Ok(vec![debit, credit]),
        (None, None, None) => header.check_sample()?,
        _ => {
            return Err(message!(
                "name one column with ",
                Setting::Column,
                ", or two with ",
                both()
            )
            .into());
        }
    }
    let mut candidates = header.amount_columns();
    candidates.retain(|column| !taken.contains(column));
    if options.rules > Rules::First && candidates.len() <= MOST_CANDIDATES {
        if let Some(pair) = headed_pair(header, &candidates) {
            return Ok(pair.into());
        }

        narrow(header, &mut candidates, is_serial);
        if let Some(pair) = pair_by_balance(header, &candidates) {
            return Ok(pair.into());
        }
        narrow(header, &mut candidates, is_balance);
        narrow(header, &mut candidates, is_extra);
    }
    let cause = match candidates[..] {
        [only] => return Ok(vec![only]),
        [] => message!(
            "no column holds amounts; the columns are ",
            header.choices(header.columns()),
            ". If one does, choose it with ",
            Setting::Column
        ),
        _ => {
            let mut pairs = candidates
                .iter()
                .take(MOST_CANDIDATES)
                .flat_map(|a| candidates.iter().take_while(move |b| *b < a).map(move |b| [*a, *b]));
            let or_pair = pairs
                .any(|pair| net(header, pair).is_some())
                .then(|| message!(", or two with ", both()));
            message!(
                "several columns could be the amount: ",
                header.choices(candidates),
                "; choose one with ",
                Setting::Column,
                or_pair.unwrap_or_default()
            )
        }
    };
    Err(table.error(cause))
}

fn is_set(figure: Option<i128>) -> bool {
    figure.is_some_and(|figure| figure != 0)
}

/// The second column less the first, if most rows use just one of them.
fn net(header: &Header, pair: [usize; 2]) -> Option<Figures> {
    let [debits, credits] = pair.map(|column| figures(header, column));
    let rows = || debits.iter().copied().zip(credits.iter().copied());
    let one = rows().filter(|&(debit, credit)| is_set(debit) != is_set(credit)).count();
    let both = rows().filter(|&(debit, credit)| is_set(debit) && is_set(credit)).count();
    let size = |figure: Option<i128>| figure.unwrap_or(0).abs();
    (one > 0 && one >= both).then(|| {
        rows().map(|(debit, credit)| debit.or(credit).map(|_| size(credit) - size(debit))).collect()
    })
}

/// The columns that are headed as debit and credit, unless another could as well be the amount.
fn headed_pair(header: &Header, candidates: &[usize]) -> Option<[usize; 2]> {
    let is_free = |column: &usize| {
        candidates.contains(column) || header.filled_cells(*column).next().is_none()
    };
    let headed = |test: &dyn Fn(&str) -> bool| {
        Vec::from_iter(
            header.columns().filter(|&column| test(header.heading(column))).filter(is_free),
        )
    };
    let [debits, credits] = [Side::Debit, Side::Credit]
        .map(|side| headed(&|heading| Side::named(heading) == Some(side)));
    // A payment goes out beside deposits, and comes in beside charges.
    let payments = headed(
        &|heading| matches!(&words(heading)[..], [word] if is_among(word, "payment payments")),
    );
    let pair = match (&debits[..], &credits[..], &payments[..]) {
        (&[debit], &[credit], _) | (&[debit], [], &[credit]) | ([], &[credit], &[debit]) => {
            [debit, credit]
        }
        _ => return None,
    };
    let net = net(header, pair)?;
    let is_rival = |&column: &usize| {
        let own = figures(header, column);
        let rows = || own.iter().zip(&net).filter(|(own, _)| is_set(**own));
        let others = rows().filter(|(own, net)| own.map(i128::abs) != net.map(i128::abs)).count();
        header.says_amount(column)
            && !balance::is_headed(header, column)
            && balance::sides(header, column, &net).is_none()
            && others * 2 > net.iter().filter(|&&net| is_set(net)).count()
    };
    (!candidates.iter().filter(|column| !pair.contains(column)).any(is_rival)).then_some(pair)
}

/// Two columns with other headings, if a running balance falls by one and rises by the other.
fn pair_by_balance(header: &Header, candidates: &[usize]) -> Option<[usize; 2]> {
    let &[a, b, c] = candidates else { return None };
    [([a, b], c), ([a, c], b), ([b, c], a)].into_iter().find_map(|(pair, balance)| {
        let net = net(header, pair)?;
        let sides = balance::sides(header, balance, &net)?;
        let mut agreements = sides.iter().zip(&net).filter_map(|(side, net)| {
            Some((*side)? == Side::Debit).map(|is_debit| is_debit == (*net < Some(0)))
        });
        let agrees = agreements.next()?;
        agreements.all(|other| other == agrees).then_some(if agrees {
            pair
        } else {
            [pair[1], pair[0]]
        })
    })
}

/// Drops each column that `gives_way` to another that is left.
fn narrow(
    header: &Header,
    candidates: &mut Vec<usize>,
    gives_way: fn(&Header, usize, usize) -> bool,
) {
    for column in candidates.clone() {
        if candidates.iter().any(|&other| other != column && gives_way(header, column, other)) {
            candidates.retain(|&other| other != column);
        }
    }
}

fn is_whole(header: &Header, column: usize) -> bool {
    header
        .filled_cells(column)
        .all(|cell| cell.trim_start_matches('\'').bytes().all(|byte| byte.is_ascii_digit()))
}

/// Dates, and the numbers of cheques, rows and their like.
fn is_serial(header: &Header, column: usize, other: usize) -> bool {
    let is_whole = |column| is_whole(header, column);
    let is_padded =
        || header.filled_cells(column).any(|cell| cell.len() > 1 && cell.starts_with(['0', '\'']));
    let is_outdone =
        || header.says_amount(other) && !is_whole(other) && !header.has_word(column, MEASURE_WORDS);
    !header.says_amount(column)
        && (header.holds_dates(column)
            || is_whole(column)
                && (header.has_word(column, SERIAL_WORDS) || is_padded() || is_outdone()))
}

fn is_balance(header: &Header, column: usize, other: usize) -> bool {
    header.has_word(column, "running cumulative")
        || balance::sides(header, column, &figures(header, other)).is_some()
}

/// Zeros, or what a few rows have besides their amount, such as one in a foreign currency.
fn is_extra(header: &Header, column: usize, other: usize) -> bool {
    let [ours, theirs] = [column, other]
        .map(|column| Vec::from_iter(figures(header, column).into_iter().map(is_set)));
    let count = |rows: &[bool]| rows.iter().filter(|&&is_set| is_set).count();
    let is_zero = |row: &Row| {
        Spelled::is_blank(row.cell(column))
            || row.amount(column).is_ok_and(|(amount, _)| amount.value.mantissa.is_zero())
    };
    header.sample.iter().all(|row| is_zero(row) && !row.details(column).is_uncalculated)
        || (header.says_amount(other)
            || is_whole(header, column) && !is_whole(header, other) && !header.says_amount(column))
            && !balance::is_headed(header, other)
            && (1..count(&theirs).div_ceil(2)).contains(&count(&ours))
            && ours.iter().zip(&theirs).all(|(ours, theirs)| *theirs || !ours)
}
