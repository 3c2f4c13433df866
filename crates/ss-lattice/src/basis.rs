//! An exact basis of a shifted lattice, with its Gram–Schmidt data in floating point.
//!
//! A row holds a vector twice: its whole coordinates, exactly, and then its coordinates along the
//! Gram–Schmidt directions, which form a lower triangle. One pass updates both. A swap restores the
//! triangle by a rotation, so rounding errors add up slowly; [`Basis::refresh`] removes them.

use ss_core::VectorPath;

use crate::kernel::{self, EXACT_LIMIT, LINE, Line};
use crate::meter::{Fault, Meter};
use crate::nanos;

/// A coefficient up to this size counts as reduced. The margin keeps rounding from cycling.
const REDUCED: f64 = 0.501;

/// A Gram–Schmidt length that is less than this share of its vector's is mostly rounding error.
const LEAST_SHARE: f64 = 1e-13;

/// One axis of the space.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Axis {
    /// The length of one unit.
    pub scale: f64,
    /// The coordinate of the point that distances are measured from.
    pub centre: f64,
}

#[derive(Clone, Debug)]
struct Row(Box<[Line]>);

impl Row {
    fn zeros(lines: usize) -> Self {
        Self(vec![Line::default(); lines].into())
    }
}

impl std::ops::Index<usize> for Row {
    type Output = f64;
    #[inline(always)]
    fn index(&self, at: usize) -> &f64 {
        &self.0[at / LINE].0[at % LINE]
    }
}

impl std::ops::IndexMut<usize> for Row {
    #[inline(always)]
    fn index_mut(&mut self, at: usize) -> &mut f64 {
        &mut self.0[at / LINE].0[at % LINE]
    }
}

/// The points `shift + Σ zᵢ·bᵢ` for whole numbers z. Row [`dimension`](Self::dimension) is the shift.
#[derive(Clone, Debug)]
pub(crate) struct Basis {
    path: VectorPath,
    axes: Vec<Axis>,
    /// Where the Gram–Schmidt coordinates start in a row.
    triangle: usize,
    rows: Vec<Row>,
    /// One over each Gram–Schmidt length.
    inverses: Vec<f64>,
    /// As of the last refresh: the unit Gram–Schmidt directions, then the shift's part across them.
    directions: Vec<Row>,
    is_exact: bool,
    /// Work that no meter has been told of.
    unpaid_nanos: f64,
}

/// Rounds without a call to the C library. Huge numbers stay whole.
#[inline(always)]
fn nearest(value: f64) -> f64 {
    const ROUNDER: f64 = 3.0 * EXACT_LIMIT;
    value + ROUNDER - ROUNDER
}

impl Basis {
    /// All whole points.
    pub fn identity(axes: Vec<Axis>, path: VectorPath) -> Self {
        let (width, lines) = (axes.len(), axes.len().div_ceil(LINE));
        let mut rows = vec![Row::zeros(2 * lines); width + 1];
        (0..width).for_each(|i| rows[i][i] = 1.0);
        Self {
            path,
            axes,
            triangle: lines * LINE,
            rows,
            inverses: vec![0.0; width],
            directions: vec![Row::zeros(lines); width + 1],
            is_exact: true,
            unpaid_nanos: 0.0,
        }
    }

    /// The bytes of a basis with so many axes.
    pub fn bytes(width: usize) -> f64 {
        ((width + 1) * (3 * width.div_ceil(LINE) + 4) * size_of::<Line>()) as f64
    }

    pub fn path(&self) -> VectorPath {
        self.path
    }

    pub fn dimension(&self) -> usize {
        self.rows.len() - 1
    }

    /// A row's whole coordinates.
    pub fn vector(&self, row: usize) -> impl Iterator<Item = f64> {
        (0..self.axes.len()).map(move |axis| self.rows[row][axis])
    }

    /// A row's coordinate along a Gram–Schmidt direction; for the shift, seen from the centre.
    #[inline]
    pub fn along(&self, row: usize, direction: usize) -> f64 {
        self.rows[row][self.triangle + direction]
    }

    /// The same in units of that direction's length: the Gram–Schmidt coefficient μ.
    #[inline]
    pub fn coefficient(&self, row: usize, direction: usize) -> f64 {
        self.along(row, direction) * self.inverses[direction]
    }

    /// A row's Gram–Schmidt length.
    #[inline]
    pub fn length(&self, row: usize) -> f64 {
        self.along(row, row)
    }

    /// The squared distance from the centre to the lattice's span, as of the last refresh.
    pub fn gap(&self) -> f64 {
        let across = &self.directions[self.dimension()].0;
        kernel::dot(self.path, across, across)
    }

    /// The sum of the absolute entries of a unit Gram–Schmidt direction, as of the last refresh.
    pub fn taxicab(&self, direction: usize) -> f64 {
        self.directions[direction].0.iter().flat_map(|line| line.0).map(f64::abs).sum()
    }

    /// Tells `meter` of the work since the last time. Fails if an entry has been rounded since.
    #[inline]
    pub fn pay(&mut self, meter: &mut Meter) -> Result<(), Fault> {
        if !self.is_exact {
            return Err(Fault::Precision);
        }
        meter.spend(std::mem::take(&mut self.unpaid_nanos))
    }

    /// Takes a whole multiple of an earlier row from `row`.
    #[inline]
    pub fn subtract(&mut self, row: usize, earlier: usize, times: f64) {
        let lines = (self.triangle + earlier) / LINE + 1;
        let (before, from) = self.rows.split_at_mut(row);
        self.is_exact &=
            kernel::subtract(self.path, &mut from[0].0[..lines], &before[earlier].0, times);
        self.unpaid_nanos += nanos::ROW + nanos::LINE * lines as f64;
    }

    /// Makes the coefficients of `row` on these directions at most about a half.
    #[inline]
    pub fn size_reduce(&mut self, row: usize, directions: std::ops::Range<usize>) {
        self.unpaid_nanos += nanos::ENTRY * directions.len() as f64;
        for direction in directions.rev() {
            let coefficient = self.coefficient(row, direction);
            if coefficient.abs() > REDUCED {
                self.subtract(row, direction, nearest(coefficient));
            }
        }
    }

    /// Swaps `row` with the one before it.
    #[inline]
    pub fn swap_down(&mut self, row: usize) {
        let (left, right) = (self.triangle + row - 1, self.triangle + row);
        self.rows.swap(row - 1, row);
        let (a, b) = (self.rows[row - 1][left], self.rows[row - 1][right]);
        let length = (a * a + b * b).sqrt();
        let (cos, sin) = (a / length, b / length);
        (self.rows[row - 1][left], self.rows[row - 1][right]) = (length, 0.0);
        // A reflection, so that the second length stays positive too.
        for later in &mut self.rows[row..] {
            let (a, b) = (later[left], later[right]);
            (later[left], later[right]) = (cos * a + sin * b, sin * a - cos * b);
        }
        self.inverses[row - 1] = length.recip();
        self.inverses[row] = self.length(row).recip();
        self.unpaid_nanos += nanos::ROW + nanos::ENTRY * (self.rows.len() - row) as f64;
    }

    /// Swaps any two rows. The Gram–Schmidt data are void until the next refresh.
    pub fn swap(&mut self, one: usize, other: usize) {
        self.rows.swap(one, other);
    }

    /// Multiplies a row, which leaves a sublattice. The Gram–Schmidt data are void until the next
    /// refresh.
    pub fn multiply(&mut self, row: usize, factor: f64) {
        for entry in self.rows[row].0.iter_mut().flat_map(|line| &mut line.0) {
            *entry *= factor;
            self.is_exact &= entry.abs() <= EXACT_LIMIT;
        }
    }

    /// Keeps only the layer of points in which the last vector's coefficient is zero.
    pub fn drop_last(&mut self) {
        self.rows.remove(self.dimension() - 1);
    }

    /// The point that has these coefficients on the last vectors, and on each one before them the
    /// coefficient that is nearest. Its coordinates are not numbers if it is not exact.
    pub fn point(&self, coefficients: &[f32]) -> Vec<f64> {
        let (mut point, mut is_exact) = (self.rows[self.dimension()].clone(), true);
        let mut given = coefficients.iter().rev();
        for row in (0..self.dimension()).rev() {
            let times = match given.next() {
                Some(&coefficient) => -f64::from(coefficient),
                None => nearest(point[self.triangle + row] * self.inverses[row]),
            };
            if times != 0.0 {
                is_exact &= kernel::subtract(self.path, &mut point.0, &self.rows[row].0, times);
            }
        }
        (0..self.axes.len()).map(|axis| if is_exact { point[axis] } else { f64::NAN }).collect()
    }

    /// Computes the Gram–Schmidt data anew from the exact basis, and size-reduces every row.
    /// Gives the largest factor by which a length had drifted.
    pub fn refresh(&mut self, meter: &mut Meter) -> Result<f64, Fault> {
        /// A pass removes some forty bits from a coefficient, so more passes mean a cycle.
        const MOST_PASSES: usize = 4;
        /// Subtracting up to this many times a row costs too little precision to start over.
        const MILD: f64 = 64.0;
        let mut drift = 1.0f64;
        for row in 0..self.rows.len() {
            let is_shift = row == self.dimension();
            let known = if is_shift { 0.0 } else { self.length(row) };
            let (mut size, mut passes) = (0.0, 0..MOST_PASSES);
            let mut is_mild = false;
            while !is_mild {
                passes.next().ok_or(Fault::Precision)?;
                size = self.orthogonalise(row);
                is_mild = (0..row).all(|direction| self.coefficient(row, direction).abs() <= MILD);
                self.size_reduce(row, 0..row);
                self.pay(meter)?;
            }
            if !is_shift {
                let across = &mut self.directions[row].0;
                let length = kernel::dot(self.path, across, across).sqrt();
                if length.is_nan() || length <= LEAST_SHARE * size {
                    return Err(Fault::Precision);
                }
                self.inverses[row] = length.recip();
                across.iter_mut().for_each(|line| line.0 = line.0.map(|x| x * length.recip()));
                self.rows[row][self.triangle + row] = length;
                drift = drift.max(length / known).max(known / length);
            }
        }
        Ok(drift)
    }

    /// Modified Gram–Schmidt for one row. Gives the row's own length.
    fn orthogonalise(&mut self, row: usize) -> f64 {
        let from = if row == self.dimension() { 1.0 } else { 0.0 };
        let (known, rest) = self.directions.split_at_mut(row);
        let (vector, across) = (&mut self.rows[row], &mut rest[0]);
        for (at, axis) in self.axes.iter().enumerate() {
            across[at] = (vector[at] - from * axis.centre) * axis.scale;
        }
        let size = kernel::dot(self.path, &across.0, &across.0).sqrt();
        vector.0[self.triangle / LINE..].fill(Line::default());
        for (at, direction) in known.iter().enumerate() {
            let along = kernel::dot(self.path, &across.0, &direction.0);
            kernel::subtract(self.path, &mut across.0, &direction.0, along);
            vector[self.triangle + at] = along;
        }
        self.unpaid_nanos += row as f64 * (nanos::ROW + 2.0 * nanos::LINE * across.0.len() as f64);
        size
    }
}
