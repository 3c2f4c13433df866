//! The options that every search takes.

use std::time::Duration;

/// More threads than this are a slip of the finger, and their stacks alone could exhaust memory.
const MAX_THREADS: i64 = 4096;

/// Seed, limits and output format.
#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Search")]
pub struct SearchArgs {
    /// The same seed on one thread gives the same answer [default: a fresh one]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// Threads to search on [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MAX_THREADS))]
    pub threads: Option<u16>,
    /// The process's peak memory, such as 64M or 2G [default: half of what is free]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub memory: Option<u64>,
    /// Stop after this long, with the best answer so far
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    pub time_limit: Option<Duration>,
    /// Print JSON, one object a line
    #[arg(long)]
    pub json: bool,
}

/// Whether one solution is wanted, their number, or all of them.
#[derive(clap::Args, Clone, Copy, Debug, Default)]
#[command(next_help_heading = "How many")]
pub struct ListArgs {
    /// The exact number of solutions
    #[arg(long, conflicts_with = "all")]
    pub count: bool,
    /// Every solution once, printed as it is found
    #[arg(long)]
    pub all: bool,
    /// With --all: stop after K solutions
    #[arg(long, value_name = "K", requires = "all", conflicts_with = "count")]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    pub limit: Option<u64>,
}

/// What a search is asked for. Checkpoints store it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Want {
    One,
    Unique,
    Count,
    All,
}

impl ListArgs {
    pub fn want(self) -> Want {
        match self {
            Self { count: true, .. } => Want::Count,
            Self { all: true, .. } => Want::All,
            _ => Want::One,
        }
    }
}

impl Want {
    /// Whether the result has a count.
    pub fn counts(self) -> bool {
        matches!(self, Self::Count | Self::All)
    }
}

/// Reads `512K`, `64M`, `1.5GiB` or a plain number of bytes. The units are powers of 1024.
pub(crate) fn parse_size(text: &str) -> Result<u64, String> {
    let text = text.trim().to_ascii_uppercase();
    let text = text.strip_suffix("IB").or_else(|| text.strip_suffix('B')).unwrap_or(&text);
    let (number, scale) = (['K', 'M', 'G', 'T'].into_iter().zip(1..))
        .find_map(|(unit, power)| Some((text.strip_suffix(unit)?, 1024f64.powi(power))))
        .unwrap_or((text, 1.0));
    match number.trim().parse::<f64>() {
        Ok(number) if number.is_finite() && number >= 0.0 => Ok((number * scale) as u64),
        _ => Err("expected a size such as 64M or 2G".into()),
    }
}

fn parse_seconds(text: &str) -> Result<Duration, String> {
    match text.trim().trim_end_matches('s').parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a number of seconds, such as 30 or 0.5".into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_the_usual_spellings() {
        for (text, bytes) in
            [("64M", 64 << 20), ("2g", 2 << 30), ("1.5 GiB", 3 << 29), ("8KB", 8192), ("100", 100)]
        {
            assert_eq!(parse_size(text), Ok(bytes));
        }
        for text in ["", "M", "-1G", "12X", "inf", "nan"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
    }

    #[test]
    fn time_limits_are_seconds_from_zero_up() {
        assert_eq!(parse_seconds("0.5"), Ok(Duration::from_millis(500)));
        assert_eq!(parse_seconds("1e30"), Ok(Duration::MAX));
        assert!(parse_seconds("-1").is_err() && parse_seconds("nan").is_err());
    }
}
