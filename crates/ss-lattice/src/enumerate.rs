//! The walk through all lattice points whose projections stay within given bounds.
//!
//! The tree is that of Schnorr and Euchner: a level fixes one coefficient, from the last vector to
//! the first. It is walked in batches of nodes, so that no step waits for a branch on one node.
//! Within a batch the order is that of limited discrepancy: first every node's nearest child, then
//! every second nearest, and so on.
//!
//! A node carries only the sixteen levels of its stage. The centres of the next stage are computed
//! for the few nodes that get there, from the batches that ended the stages before.

use std::ops::{ControlFlow, Range};

use ss_core::VectorPath;

use crate::basis::Basis;
use crate::kernel::{self, BATCH, Batch, Cursor, LANES, Lanes, Level, Roots};
use crate::meter::{Fault, Meter};
use crate::nanos;

/// What a walk measures distances from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// The origin: it visits short vectors, only one of each opposite pair, and not zero.
    Shortest,
    /// The centre of the cube: it visits points of the shifted lattice that may be corners.
    Corner,
}

/// A point that the walk has reached.
pub(crate) struct Leaf<'a> {
    /// One for each vector of the block.
    pub coefficients: &'a [f32],
    /// Its squared distance.
    pub distance: f32,
}

/// Gets each leaf. It ends the walk, or gives a factor for all bounds from then on.
pub(crate) type Visit<'a> = dyn FnMut(Leaf) -> ControlFlow<(), f32> + 'a;

/// A walk's data. Its buffers serve one walk after another.
pub(crate) struct Enumerator {
    path: VectorPath,
    levels: Vec<Level>,
    /// For each stage: the coefficients on it of every vector of a later stage, sixteen at a time.
    columns: Vec<Vec<[Lanes; LANES]>>,
    /// For each stage: its centres while every coefficient is zero.
    start: Vec<Lanes>,
    /// The nodes that ended each stage: from the last, which is walked first, to the current's.
    ended: Vec<Box<Batch>>,
    /// For the root of the tree, and then for each of those batches.
    roots: Vec<Roots>,
    spare: Vec<Box<Batch>>,
    /// The nodes of all walks so far.
    pub nodes: u64,
}

/// The end of a walk before its last node: at the visitor's wish, or at a fault.
type Break = Option<Fault>;

impl Enumerator {
    pub fn new(path: VectorPath) -> Self {
        let (levels, columns, start) = (Vec::new(), Vec::new(), Vec::new());
        Self {
            path,
            levels,
            columns,
            start,
            ended: Vec::new(),
            roots: Vec::new(),
            spare: Vec::new(),
            nodes: 0,
        }
    }

    /// The most bytes that walks of so many levels take.
    pub fn bytes(levels: usize) -> f64 {
        let stages = levels.div_ceil(LANES);
        let columns = stages * stages * size_of::<[Lanes; LANES]>();
        ((levels + 4 * stages + 2) * size_of::<Batch>() + columns) as f64
    }

    /// Walks the projection of `block`. After k levels, the squared distance is at most
    /// `bounds[k - 1]`. A walk for corners needs a freshly refreshed basis.
    pub fn walk(
        &mut self,
        basis: &Basis,
        block: Range<usize>,
        goal: Goal,
        bounds: &[f64],
        meter: &mut Meter,
        visit: &mut Visit,
    ) -> Result<(), Fault> {
        self.load(basis, block.clone(), goal, bounds);
        meter.spend(nanos::ENTRY * (block.len() * block.len() / 2) as f64)?;
        let top = block.len() - 1;
        let mut root = self.take_batch();
        root.rows[0] = self.start[top / LANES];
        root.centres[0] = root.rows[0].0[top % LANES];
        // Only a distance of exactly zero makes the kernels skip mirror images.
        root.distances[0] = if goal == Goal::Shortest { 0.0 } else { f32::MIN_POSITIVE };
        root.links[0] = 0;
        root.close(1);
        let walked = self.descend(root, top, meter, visit);
        self.spare.append(&mut self.ended);
        walked.or_else(|fault| fault.map_or(Ok(()), Err))
    }

    fn load(&mut self, basis: &Basis, block: Range<usize>, goal: Goal, bounds: &[f64]) {
        let (first, len) = (block.start, block.len());
        let stages = len.div_ceil(LANES);
        let on_stage = |row: usize, stage: usize| {
            let mut lanes = Lanes::default();
            for (lane, level) in lanes.0.iter_mut().zip(stage * LANES..row) {
                *lane = basis.coefficient(first + row, first + level) as f32;
            }
            lanes
        };
        self.levels.clear();
        self.levels.extend((0..len).map(|level| Level {
            coefficients: on_stage(level, level / LANES),
            lane: level % LANES,
            square: basis.length(first + level).powi(2) as f32,
            bound: bounds[len - 1 - level] as f32,
            cap: match goal {
                Goal::Shortest => f32::MAX,
                Goal::Corner => corner_cap(basis, first + level),
            },
        }));
        self.columns.resize(stages.max(self.columns.len()), Vec::new());
        self.roots.resize_with(stages.max(self.roots.len()), Roots::new);
        self.roots[0].clear();
        self.start.clear();
        for (stage, columns) in self.columns[..stages].iter_mut().enumerate() {
            let column = |row| if row < len { on_stage(row, stage) } else { Lanes::default() };
            let later = |later: usize| std::array::from_fn(|lane| column(later * LANES + lane));
            columns.clear();
            columns.extend((stage + 1..stages).map(later));
            self.start.push(match goal {
                Goal::Shortest => Lanes::default(),
                Goal::Corner => Lanes(on_stage(len, stage).0.map(|offset| -offset)),
            });
        }
    }

    fn take_batch(&mut self) -> Box<Batch> {
        self.spare.pop().unwrap_or_else(Batch::new)
    }

    /// Walks everything below `parents`, whose next level is `level`.
    fn descend(
        &mut self,
        mut parents: Box<Batch>,
        mut level: usize,
        meter: &mut Meter,
        visit: &mut Visit,
    ) -> Result<(), Break> {
        let mut cursor = Cursor::default();
        loop {
            let mut children = self.take_batch();
            let is_last = kernel::expand(
                self.path,
                &parents,
                &self.levels[level],
                &mut cursor,
                &mut children,
            );
            self.nodes += children.len as u64;
            meter.spend(nanos::BATCH + nanos::NODE * children.len as f64)?;
            if children.len == 0 {
                self.spare.push(children);
            } else if level == 0 {
                self.visit_leaves(&children, visit)?;
                self.spare.push(children);
            } else if level.is_multiple_of(LANES) {
                let next = self.end_stage(children, level / LANES - 1);
                self.descend(next, level - 1, meter, visit)?;
                self.spare.extend(self.ended.pop());
            } else if is_last {
                // Reusing the parents' buffer at once keeps the walk in the first cache.
                self.spare.push(std::mem::replace(&mut parents, children));
                (level, cursor) = (level - 1, Cursor::default());
                continue;
            } else {
                self.descend(children, level - 1, meter, visit)?;
            }
            if is_last {
                self.spare.push(parents);
                return Ok(());
            }
        }
    }

    /// Keeps `batch`, and gives the same nodes with the centres of `stage`, which comes next.
    fn end_stage(&mut self, batch: Box<Batch>, stage: usize) -> Box<Batch> {
        let mut next = self.take_batch();
        let (roots, columns) = (&mut self.roots[self.ended.len()], &self.columns[stage]);
        let mut ancestors = [0; BATCH + 1];
        let centres = roots.admit(&batch, &mut ancestors);
        centres.fill(self.start[stage]);
        let ancestors = &mut ancestors[..centres.len()];
        for (ended, columns) in self.ended.iter().rev().zip(&columns[1..]) {
            kernel::combine(self.path, centres, ended, ancestors, columns);
            ancestors.iter_mut().for_each(|node| *node = ended.root(usize::from(*node)));
        }
        kernel::open_stage(self.path, &mut next, &batch, roots, &columns[0]);
        self.ended.push(batch);
        self.roots[self.ended.len()].clear();
        next
    }

    fn visit_leaves(&mut self, leaves: &Batch, visit: &mut Visit) -> Result<(), Break> {
        let mut coefficients = Vec::new();
        for leaf in 0..leaves.len {
            let distance = leaves.distances[leaf];
            if distance == 0.0 || distance > self.levels[0].bound {
                continue;
            }
            coefficients.clear();
            coefficients.extend(leaves.rows[leaf].0);
            let mut node = usize::from(leaves.root(leaf));
            for batch in self.ended.iter().rev() {
                coefficients.extend(batch.rows[node].0);
                node = usize::from(batch.root(node));
            }
            let coefficients = &coefficients[..self.levels.len()];
            let factor = visit(Leaf { coefficients, distance }).continue_value().ok_or(None)?;
            self.levels.iter_mut().for_each(|level| level.bound *= factor);
        }
        Ok(())
    }
}

/// The maximum-norm bound. A corner is ½ from the centre on every axis, so by Hölder's inequality
/// it reaches along a unit direction at most half of that direction's taxicab length.
fn corner_cap(basis: &Basis, direction: usize) -> f32 {
    /// Covers rounding, since a corner can meet the bound exactly.
    const MARGIN: f64 = 0.01;
    (basis.taxicab(direction) / 2.0 + MARGIN).powi(2) as f32
}
