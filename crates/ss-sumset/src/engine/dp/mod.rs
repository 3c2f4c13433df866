//! Bellman's dynamic program over sums, and over sizes if they are limited.
//!
//! One bit for each cell decides. The subset is then recovered by halving: the tables of the two
//! halves of the items show how the sum splits between them. So the memory is two tables,
//! whatever the number of items.

mod rows;
mod table;

use std::ops::Range;

use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};
use ss_core::entropy::log2_binomial;
use ss_core::{BigInt, BigUint, Cost, Halt, Refusal};

use super::{Job, Search, Sink, Want};
use crate::Pick;
use crate::lists::backtrack::{Reach, Selections};
use crate::lists::flat::Item;
use crate::nanos;
use crate::ticker::Ticker;
use rows::{Bits, Counts, Prefixes, Row};
use table::{Cell, Shape, Table};

/// The most columns. Far beyond any memory, yet sums of two stay within 64 bits.
const MAX_COLUMNS: i64 = 1 << 48;

pub(super) struct Dp<'a> {
    job: Job<'a>,
    /// The negative items first, and each sign by growing size, which keeps early rows short.
    items: Vec<Item<i64>>,
    shape: Shape,
}

impl<'a> Dp<'a> {
    pub fn new(job: Job<'a>) -> Result<Self, Refusal> {
        let Job { problem, targets, .. } = job;
        let too_large =
            || Refusal::Unsupported("its table would have more than 2^48 columns".into());
        let fitting = |value: &BigInt| {
            value.to_i64().filter(|value| value.unsigned_abs() <= MAX_COLUMNS as u64)
        };
        let max_size = problem.limits_size().then(|| *problem.sizes().end());
        let modulus =
            problem.modulus().map(|modulus| fitting(modulus).ok_or_else(too_large)).transpose()?;

        let mut items = Vec::new();
        for (position, (weight, &quantity)) in
            problem.weights().iter().zip(problem.quantities()).enumerate()
        {
            let weight = match problem.modulus() {
                Some(modulus) => fitting(&weight.mod_floor(modulus)),
                // Any weight past the last column will do for one that is even larger.
                None => fitting(weight).or(weight.is_positive().then_some(4 * MAX_COLUMNS)),
            };
            let quantity = u64::from(quantity).min(max_size.unwrap_or(u64::MAX));
            items.push(Item { position, weight: weight.ok_or_else(too_large)?, quantity });
        }
        items.retain(|item| item.quantity > 0);
        items.sort_by_key(|item| (item.weight >= 0, item.weight.abs()));

        let shape = match modulus {
            Some(columns) => Shape { max_size, base: 0, columns, cyclic: true },
            None => {
                let highest = targets.iter().max().expect("there is a target") + problem.excess();
                let highest = highest.min(problem.reach().into_inner().1).max(BigInt::ZERO);
                let highest = fitting(&highest).ok_or_else(too_large)?;
                shape_for(&items, max_size, highest).ok_or_else(too_large)?
            }
        };
        Ok(Self { job, items, shape })
    }

    /// The words of a count, which is at most the number of selections.
    fn limbs(&self) -> usize {
        let units = self.job.problem.units();
        let of_size = |most: u64| log2_binomial(units, most.min(units / 2));
        let bits = self
            .shape
            .max_size
            .map_or(f64::INFINITY, of_size)
            .min(self.job.problem.log2_selections());
        ((bits + 1e-3) / 64.0) as usize + 1
    }

    /// The rows and the runs of columns that hold the solutions for `target`.
    fn goal(&self, target: &BigInt) -> impl Iterator<Item = (usize, Range<usize>)> + Clone + use<> {
        let (problem, Shape { max_size, base, columns, .. }) = (self.job.problem, self.shape);
        let low =
            problem.modulus().map_or_else(|| target - base, |modulus| target.mod_floor(modulus));
        let high = &low + problem.excess() + 1u8;
        let clip =
            |column: BigInt| column.clamp(0.into(), columns.into()).to_usize().expect("a column");
        let wrapped = if self.shape.cyclic { 0..clip(&high - columns) } else { 0..0 };
        let runs = [clip(low)..clip(high), wrapped];
        let rows = if max_size.is_some() { problem.sizes() } else { 0..=0 };
        rows.flat_map(move |row| runs.clone().map(|run| (row as usize, run)))
    }

    fn cell(&self, row: usize, column: usize) -> Cell {
        Cell { size: row as u64, sum: column as i64 + self.shape.base }
    }

    /// Adds the items to a table until `done` says that it has what is needed.
    fn fill<R: Row>(
        &self,
        blank_row: impl Fn(usize) -> R,
        mut done: impl FnMut(&Table<R>, usize) -> bool,
    ) -> Result<Table<R>, Halt> {
        let context = self.job.context;
        let (mut table, mut ticker) = (Table::new(self.shape, blank_row), Ticker::new(context));
        context.progress().begin(self.items.len() as u64);
        let mut used = 0;
        while !done(&table, used)
            && let Some(item) = self.items.get(used)
        {
            table.push(item, &mut ticker)?;
            context.progress().advance(1);
            used += 1;
        }
        Ok(table)
    }

    fn visit_first(&self, sink: &Sink) -> Result<(), Halt> {
        let goals = self.job.targets.iter().map(|target| self.goal(target));
        let mut open: Vec<_> = goals.enumerate().collect();
        let mut reached = Vec::new();
        self.fill(Bits::new, |table, used| {
            open.retain(|(target, goal)| {
                let first = |(row, run): (usize, Range<usize>)| {
                    Some(self.cell(row, run.start + table.rows[row].0[run].first_one()?))
                };
                let cell = goal.clone().find_map(first);
                reached.extend(cell.map(|cell| (*target, cell, used)));
                cell.is_none()
            });
            open.is_empty()
        })?;
        for (target, cell, used) in reached {
            let mut picks = Vec::new();
            self.recover(
                &self.items[..used],
                cell,
                &mut picks,
                &mut Ticker::new(self.job.context),
            )?;
            sink.take(target, picks)?;
        }
        Ok(())
    }

    /// Appends picks among `items` that reach `cell`, which some do.
    fn recover(
        &self,
        items: &[Item<i64>],
        cell: Cell,
        picks: &mut Vec<Pick>,
        ticker: &mut Ticker,
    ) -> Result<(), Halt> {
        let empty = Cell { size: 0, sum: 0 };
        if cell == empty {
            return Ok(());
        }
        if let [item] = items {
            let (one, mut rest, mut units) = (Cell { size: 1, sum: item.weight }, cell, 0);
            while rest != empty {
                ticker.tick(1)?;
                (rest, units) =
                    (self.shape.difference(rest, one).expect("the cell is reached"), units + 1);
            }
            picks.push(Pick { item: item.position, units });
            return Ok(());
        }
        let (front, back) = items.split_at(items.len() / 2);
        let (part, rest) = self.split(front, back, cell, ticker)?;
        self.recover(front, part, picks, ticker)?;
        self.recover(back, rest, picks, ticker)
    }

    /// Two cells that add up to `cell`, one reached by `front` and one by `back`.
    fn split(
        &self,
        front: &[Item<i64>],
        back: &[Item<i64>],
        cell: Cell,
        ticker: &mut Ticker,
    ) -> Result<(Cell, Cell), Halt> {
        let max_size = self.shape.max_size.map(|_| cell.size);
        let mut table = |items: &[Item<i64>], others: &[Item<i64>]| {
            let mut shape = Shape { max_size, ..self.shape };
            if !shape.cyclic {
                let highest = cell.sum - extreme(others, max_size, -1) as i64;
                shape =
                    shape_for(items, max_size, highest).expect("no wider than a table in memory");
            }
            let mut table = Table::new(shape, Bits::new);
            items.iter().try_for_each(|item| table.push(item, ticker)).map(|()| table)
        };
        let (ours, theirs) = (table(front, back)?, table(back, front)?);
        for (size, row) in ours.rows.iter().enumerate() {
            // The largest part first: the front has the smaller items, so little is left to recover.
            for column in row.0.iter_ones().rev() {
                ticker.tick(1)?;
                let part = Cell { size: size as u64, sum: column as i64 + ours.shape.base };
                let rest = self.shape.difference(cell, part).expect("no row is past the cell's");
                if theirs
                    .shape
                    .column(rest.sum)
                    .is_some_and(|column| theirs.rows[rest.size as usize].0[column])
                {
                    return Ok((part, rest));
                }
            }
        }
        unreachable!("the two halves reach the cell together")
    }

    fn visit_all(&self, sink: &Sink) -> Result<(), Halt> {
        let history =
            History { items: &self.items, table: self.fill(Prefixes::new, |_, _| false)? };
        let mut ticker = Ticker::new(self.job.context);
        for (index, target) in self.job.targets.iter().enumerate() {
            let cells = self
                .goal(target)
                .flat_map(|(row, run)| run.map(move |column| self.cell(row, column)));
            for cell in cells.take_while(|_| sink.wants(index)) {
                ticker.tick(1)?;
                let selections = Selections::new(&history, cell).take_while(|_| sink.wants(index));
                selections.into_iter().try_for_each(|picks| sink.take(index, picks))?;
            }
        }
        Ok(())
    }
}

/// The sum of up to `max_size` units of the items of this sign, the last items first.
fn extreme(items: &[Item<i64>], max_size: Option<u64>, sign: i64) -> i128 {
    let mut left = max_size.unwrap_or(u64::MAX);
    let mut sum = 0;
    for item in items.iter().rev().filter(|item| item.weight.signum() == sign) {
        let units = item.quantity.min(left);
        (sum, left) = (sum + i128::from(item.weight) * i128::from(units), left - units);
    }
    sum
}

/// The shape for sorted items whose sums matter up to `highest`.
fn shape_for(items: &[Item<i64>], max_size: Option<u64>, highest: i64) -> Option<Shape> {
    let base = extreme(items, max_size, -1);
    let top = extreme(items, max_size, 1).min(highest.max(0).into());
    let columns = i64::try_from(top - base + 1).ok().filter(|&columns| columns <= MAX_COLUMNS)?;
    Some(Shape { max_size, base: base as i64, columns, cyclic: false })
}

/// A full table with the items that made it.
struct History<'a> {
    items: &'a [Item<i64>],
    table: Table<Prefixes>,
}

impl Reach for History<'_> {
    type State = Cell;

    fn items(&self) -> usize {
        self.items.len()
    }

    fn stock(&self, index: usize) -> Pick {
        Pick { item: self.items[index].position, units: self.items[index].quantity }
    }

    fn prefix(&self, cell: &Cell) -> Option<usize> {
        self.table.rows[cell.size as usize].get(self.table.shape.column(cell.sum)?)
    }

    fn before(&self, cell: &Cell, index: usize) -> Option<Cell> {
        let shape = &self.table.shape;
        let rest = shape.difference(*cell, Cell { size: 1, sum: self.items[index].weight })?;
        shape.column(rest.sum).map(|_| rest)
    }
}

impl Search for Dp<'_> {
    fn cost(&self) -> Cost {
        let Shape { columns, cyclic, .. } = self.shape;
        let (cell_bytes, tables, passes) = match self.job.want {
            Want::First => (0.125, 2.0, 2.0),
            Want::All => (4.0, 1.0, 1.0),
            Want::Count => (8.0 * self.limbs() as f64, 1.0, 1.0),
        };
        let rows = self.shape.rows() as f64;
        let (mut reach, mut nanos, mut copies) =
            (if cyclic { columns as f64 } else { 0.0 }, 0.0, 0.0);
        for item in &self.items {
            let options = item.quantity + 1;
            let steps = f64::from(options.ilog2() + options.count_ones() - 1);
            reach = (reach + item.weight.abs() as f64 * item.quantity as f64).min(columns as f64);
            nanos += steps * rows * (nanos::ROW + reach * cell_bytes * nanos::ROW_BYTE);
            copies = if options.is_power_of_two() { copies } else { 1.0 };
        }
        let row_bytes = columns as f64 * cell_bytes + 128.0;
        let bytes = row_bytes * (rows * (tables + copies) + f64::from(u8::from(cyclic)));
        let seconds = (nanos * passes + bytes * nanos::NEW_BYTE) * 1e-9;
        Cost { seconds, bytes: bytes + (size_of::<Item<i64>>() * self.items.len()) as f64 }
    }

    fn visit(&self, sink: &Sink) -> Result<(), Halt> {
        if self.job.want == Want::First { self.visit_first(sink) } else { self.visit_all(sink) }
    }

    fn count(&self) -> Result<BigUint, Halt> {
        let limbs = self.limbs();
        let table = self.fill(|columns| Counts::new(columns, limbs), |_, _| false)?;
        let (mut count, mut ticker) = (BigUint::ZERO, Ticker::new(self.job.context));
        for (row, run) in self.goal(&self.job.targets[0]) {
            for column in run {
                ticker.tick(limbs)?;
                count += table.rows[row].get(column);
            }
        }
        Ok(count)
    }
}
