//! A program through the reduction to Subset Sum. The reduction needs a linear objective, so it
//! runs once for each way to confine the rows to one piece of their cost.

use num_bigint::BigInt;
use num_traits::One;
use ss_core::{Halt, Refusal};

use super::solver::{Job, Solver};
use crate::bip::goal::{Goal, Incumbent};
use crate::bip::program::Program;
use crate::optimum::{Account, Route};
use crate::reduction::{self, Linear, Reducer, Requirement, System};

pub struct Reduction;

impl Solver for Reduction {
    fn run(&self, job: Job, account: &mut Account) -> Result<(), Halt> {
        let mut reducer = Reducer::new(job.engine, job.context);
        let ended = search(job.program, job.goal, &mut reducer);
        *account = reducer.account();
        ended
    }

    fn steps(&self, job: Job) -> Vec<String> {
        vec![reduction::step(job.engine)]
    }

    fn route(&self, job: Job) -> Option<Route> {
        let seconds =
            |(queries, system)| Reducer::new(job.engine, job.context).seconds(&system, queries);
        Some(reduction::route(estimate(job.program).and_then(seconds)))
    }

    fn is_shareable(&self) -> bool {
        false
    }
}

/// The program on one piece of each row: minimise `objective + constant` over `system`.
struct Part {
    system: System,
    objective: Linear,
    constant: BigInt,
}

impl Part {
    /// `None` if one of the pieces holds no feasible activity.
    fn new(program: &Program, pieces: &[usize]) -> Option<Self> {
        let mut costs = vec![BigInt::ZERO; program.variables];
        program.objective.add_to(&mut costs, &BigInt::one());
        let (mut requirements, mut constant) = (Vec::new(), BigInt::ZERO);
        for (row, &piece) in program.rows.iter().zip(pieces) {
            let piece = &row.pieces[piece];
            let values = row.activities.clipped(&piece.from, &piece.to)?;
            requirements.push(Requirement { linear: row.linear.clone(), values });
            row.linear.add_to(&mut costs, &piece.slope);
            constant += &piece.intercept;
        }
        let objective = Linear::new(costs.into_iter().enumerate());
        Some(Self { system: System::new(program.variables, requirements), objective, constant })
    }
}

fn parts(program: &Program) -> impl Iterator<Item = Option<Part>> {
    let next = |pieces: &Vec<usize>| {
        let row =
            (0..pieces.len()).find(|&row| pieces[row] + 1 < program.rows[row].pieces.len())?;
        let mut next = pieces.clone();
        next[..row].fill(0);
        next[row] += 1;
        Some(next)
    };
    std::iter::successors(Some(vec![0; program.rows.len()]), next)
        .map(|pieces| Part::new(program, &pieces))
}

/// About how many instances the reduction solves, and a system that is typical of them.
pub fn estimate(program: &Program) -> Result<(f64, System), Refusal> {
    if let Some(row) = program.rows.iter().find(|row| !row.exact) {
        return Err(Refusal::Unsupported(format!(
            "row {} has an integer slack whose steps do not match the row's other terms",
            row.name
        )));
    }
    let count: f64 = program.rows.iter().map(|row| row.pieces.len() as f64).product();
    let first = Part::new(program, &vec![0; program.rows.len()])
        .expect("a first piece holds the first activity");
    Ok((count * first.system.queries(Some(&first.objective)), first.system))
}

fn search(program: &Program, goal: Goal, reducer: &mut Reducer) -> Result<(), Halt> {
    let (queries, typical) = estimate(program)?;
    reducer.announce(&typical, queries);
    for part in parts(program) {
        reducer.check()?;
        match (part, goal) {
            (Some(part), Goal::Best(incumbent)) => minimise(program, &part, incumbent, reducer)?,
            (Some(part), _) => {
                reducer.visit(&part.system, |assignment| goal.offer(program, assignment))?
            }
            (None, _) => {}
        }
    }
    Ok(())
}

fn minimise(
    program: &Program,
    part: &Part,
    incumbent: &Incumbent,
    reducer: &mut Reducer,
) -> Result<(), Halt> {
    let Part { system, objective, constant } = part;
    let ceiling = incumbent.cost().map_or(objective.greatest(), |cost| cost - constant - 1);
    let mut floor = objective.least().max(incumbent.bound() - constant);
    let offer = |assignment: &[bool]| Goal::Best(incumbent).offer(program, assignment);
    let ended = reducer.minimise(system, objective, ceiling, &mut floor, offer);
    if program.rows.iter().all(|row| row.pieces.len() == 1) {
        incumbent.raise_floor(&(floor + constant))?;
    }
    ended
}
