//! The task that every peer is given: equations in 0/1 variables.

use std::fmt;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use ss_core::{BigInt, Instance};

/// One Subset Sum instance for each equation, all over the same positions.
pub struct Equations {
    rows: Vec<Instance>,
    /// The most variables that may be one.
    pub max_size: Option<usize>,
}

impl Equations {
    pub fn subset_sum(instance: &Instance) -> Self {
        Self { rows: vec![instance.clone()], max_size: None }
    }

    /// Reads a market split as QOBLIB writes it.
    pub fn market_split(path: &Path) -> Result<Self> {
        Self::parse(&crate::disk::read(path)?).with_context(|| path.display().to_string())
    }

    fn parse(text: &str) -> Result<Self> {
        let mut words =
            text.lines().filter(|line| !line.starts_with('#')).flat_map(str::split_whitespace);
        let mut size = || words.next()?.parse::<usize>().ok().filter(|&size| size > 0);
        let (rows, variables) = size().zip(size()).context("expected two sizes at the start")?;
        let number = |word: &str| word.parse().with_context(|| format!("{word:?} is no integer"));
        let numbers = words.map(number).collect::<Result<Vec<BigInt>>>()?;
        ensure!(
            variables.checked_add(1).and_then(|row| row.checked_mul(rows)) == Some(numbers.len()),
            "{} numbers are not {rows} rows of {variables} coefficients and a right side",
            numbers.len()
        );
        let row = |row: &[BigInt]| Instance::new(row[..variables].to_vec(), row[variables].clone());
        Ok(Self { rows: numbers.chunks(variables + 1).map(row).collect(), max_size: None })
    }

    pub fn variables(&self) -> usize {
        self.rows[0].len()
    }

    /// Checks in exact arithmetic that setting `ones` to one is a solution.
    pub fn check(&self, ones: &[usize]) -> Result<()> {
        ensure!(self.max_size.is_none_or(|most| ones.len() <= most), "too many items");
        Ok(self.rows.iter().try_for_each(|row| row.check(ones))?)
    }
}

impl fmt::Display for Equations {
    /// The format of market splits, which solvediophant reads too.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{} {}", self.rows.len(), self.variables())?;
        for row in &self.rows {
            row.weights().iter().try_for_each(|weight| write!(f, "{weight} "))?;
            writeln!(f, "{}", row.target())?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::Equations;

    #[test]
    fn an_answer_must_meet_every_row_and_the_size_limit() {
        let mut equations = Equations::parse("# note\n2 3\n 1 2 3  3\n5 5 1 10\n").unwrap();
        assert_eq!(equations.to_string(), "2 3\n1 2 3 3\n5 5 1 10\n");
        assert!(equations.check(&[0, 1]).is_ok());
        assert!(equations.check(&[2]).is_err());
        equations.max_size = Some(1);
        assert!(equations.check(&[0, 1]).is_err());
    }

    #[test]
    fn a_file_of_the_wrong_shape_is_refused() {
        for text in ["", "0 0", "1 2\n1 2", "1 2\n1 2 3 4", "1 2\n1 x 3"] {
            assert!(Equations::parse(text).is_err(), "{text:?}");
        }
    }
}
