//! Whether a cell looks like a date. Which date it is does not matter here.

/// `2026-03-01`, `1.3.26`, `03/01/2026 14:05`, `20260301`, `01-Mar-2026` and `March 1, 2026`.
pub(crate) fn is_date(cell: &str) -> bool {
    let mut parts =
        cell.split([' ', '.', '/', '-', ',', '年', '月', '日']).filter(|part| !part.is_empty());
    let number =
        |part: &str| part.split('T').next().filter(|part| part.len() <= 8)?.parse::<u32>().ok();
    let is_day = |month: u32, day: u32| (1..=12).contains(&month) && (1..=31).contains(&day);
    let is_year = |year: u32| year < 100 || (1900..2100).contains(&year);
    let parts = [(); 3].map(|()| parts.next());

    match parts.map(|part| number(part?)) {
        [Some(all @ 19_000_000..21_000_000), None, _] => {
            is_day(all / 100 % 100, all % 100) && !cell.contains('-')
        }
        [Some(1900..2100), Some(month), Some(day)] => is_day(month, day),
        [Some(a), Some(b), Some(year)] => {
            is_year(year)
                && (is_day(a, b) || is_day(b, a))
                && !cell.contains(',')
                && parts[2].is_some_and(|year| year.len() != 3)
        }
        [Some(1..=31), None, _] => parts[1].is_some_and(is_month),
        [None, Some(1..=31), _] => parts[0].is_some_and(is_month),
        _ => false,
    }
}

/// Whether a word starts like the name of a month.
pub(crate) fn is_month(word: &str) -> bool {
    let start: String = word.chars().take(3).flat_map(char::to_lowercase).collect();
    word.len() < 11 && MONTHS.split(' ').any(|month| month == start)
}

/// How the names of months start in the common European languages.
const MONTHS: &str = "jan feb mar apr may jun jul aug sep oct nov dec mär mrz mai okt dez fév avr jui \
    aoû déc ene abr ago dic gen mag giu lug set ott mrt mei maj fev out";
