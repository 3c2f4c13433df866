//! Times, sizes and counts as people read them.

/// Seconds in a year.
pub const YEAR: f64 = 365.25 * 86_400.0;

/// A span of time in its most natural unit: `12 ms`, `3.4 s`, `2.1e9 years`.
pub fn duration(seconds: f64) -> String {
    let (value, unit) = match seconds {
        s if s < 1.0 => (s * 1e3, "ms"),
        s if s < 120.0 => (s, "s"),
        s if s < 7_200.0 => (s / 60.0, "minutes"),
        s if s < 172_800.0 => (s / 3_600.0, "hours"),
        s if s < 2.0 * YEAR => (s / 86_400.0, "days"),
        s => (s / YEAR, "years"),
    };
    format!("{} {unit}", rounded(value))
}

/// A size in binary units: `512 B`, `1.5 MiB`.
pub fn bytes(count: u64) -> String {
    if count < 1024 {
        return format!("{count} B");
    }
    let power = count.ilog2() / 10;
    let unit = ["KiB", "MiB", "GiB", "TiB", "PiB", "EiB"][power as usize - 1];
    format!("{} {unit}", rounded(count as f64 / 1024f64.powi(power as i32)))
}

/// An estimate, to about two digits: `3.4`, `120`, `2.1e9`.
pub fn rounded(value: f64) -> String {
    match value {
        v if v < 9.95 => format!("{v:.1}"),
        v if v < 1e6 => format!("{v:.0}"),
        v if v.is_finite() => format!("{v:.1e}"),
        _ => "over 1e300".into(),
    }
}

/// An estimate in running text: `about 120`, but `over 1e300`.
pub fn about(estimate: &str) -> String {
    if estimate.starts_with("over") { estimate.into() } else { format!("about {estimate}") }
}

/// An estimate that is given as its log₂, however large: `120`, `2.1e9`, `2^1200`.
pub fn power_of_two(log2: f64) -> String {
    if log2 < 1000.0 { rounded(log2.exp2()) } else { format!("2^{log2:.0}") }
}

/// A count with its noun: `1 item`, `3 items`.
pub fn plural(count: impl std::fmt::Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}
