//! From a [`Model`] to a [`Program`], and from an assignment back to the model's values.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::model::{Bounds, Model, ModelError, Rational, Row, Sense, Variable};
use super::program::{Constraint, Program};
use super::slack::{self, Slack, Slacks};
use crate::reduction::Linear;

/// What a variable of the model becomes.
enum Role {
    /// This variable of the program.
    Binary(usize),
    Fixed(Rational),
    /// A slack of its one row, within these bounds.
    Slack(Bounds),
}

/// A row in whole numbers, apart from its slacks' costs.
struct ScaledRow {
    linear: Linear,
    /// Each slack's position in the model, and its coefficient.
    slacks: Vec<(usize, BigInt)>,
    /// What each slack may add to the row, and last the same for the row's own range.
    ranges: Vec<Bounds>,
}

/// A model as a program, with the way back.
pub(super) struct Lowered {
    /// `None` if bounds alone rule out every answer.
    pub(super) program: Option<Program>,
    roles: Vec<Role>,
    /// For each row of the program, its slacks as in [`ScaledRow`].
    slacks: Vec<Vec<(usize, BigInt)>>,
    /// The model's objective is the program's cost times `unit`, plus `constant`.
    unit: Rational,
    constant: Rational,
}

impl Lowered {
    /// Lowers `model` as if it asked for `sense`.
    pub(super) fn new(model: &Model, sense: Sense) -> Result<Self, ModelError> {
        let sign = BigInt::from(match sense {
            Sense::Decide => 0,
            Sense::Minimise => 1,
            Sense::Maximise => -1,
        });
        let mut costs: Vec<Rational> = model.variables.iter().map(|v| &v.cost * &sign).collect();
        let terms: Vec<_> =
            model.rows.iter().map(|row| merge(row, costs.len())).collect::<Result<_, _>>()?;
        let roles = roles(model, &terms, &costs)?;
        let scaled = model.rows.iter().zip(&terms).map(|(row, terms)| scale(row, terms, &roles));
        let scaled: Vec<ScaledRow> = scaled.collect();

        let mut constant = model.constant.clone();
        for (index, role) in roles.iter().enumerate() {
            if let Role::Fixed(value) = role {
                constant += value * &model.variables[index].cost;
                costs[index].set_zero();
            }
        }
        for (variable, coefficient) in scaled.iter().flat_map(|row| &row.slacks) {
            costs[*variable] /= coefficient;
        }
        let (costs, unit) = whole_numbers(&costs);
        let binary_cost = |(role, cost): (&Role, &BigInt)| match role {
            Role::Binary(index) => Some((*index, cost.clone())),
            _ => None,
        };
        let objective = Linear::new(roles.iter().zip(&costs).filter_map(binary_cost));
        let variables = roles.iter().filter(|role| matches!(role, Role::Binary(_))).count();

        let slacks = scaled.iter().map(|row| row.slacks.clone()).collect();
        let rows = model
            .rows
            .iter()
            .zip(scaled)
            .map(|(row, scaled)| constraint(model, row, scaled, &costs));
        let rows: Vec<Option<Constraint>> = rows.collect::<Result<_, _>>()?;
        let possible = !model.variables.iter().any(|variable| is_empty(&tightened(variable)));
        let rows = rows.into_iter().collect::<Option<_>>().filter(|_| possible);
        let program = rows.map(|rows| Program { variables, objective, rows });
        Ok(Self { program, roles, slacks, unit: unit * sign, constant })
    }

    /// The model's objective at a cost of the program.
    pub(super) fn objective(&self, cost: &BigInt) -> Rational {
        &self.unit * cost + &self.constant
    }

    /// The model's values at a feasible assignment, with the cheapest slacks.
    pub(super) fn values(&self, assignment: &[bool]) -> Vec<Rational> {
        let value = |role: &Role| match role {
            Role::Binary(index) => BigInt::from(assignment[*index]).into(),
            Role::Fixed(value) => value.clone(),
            Role::Slack(_) => Rational::zero(),
        };
        let mut values: Vec<Rational> = self.roles.iter().map(value).collect();
        let rows = self.program.iter().flat_map(|program| &program.rows);
        for (row, slacks) in rows.zip(&self.slacks).filter(|(_, slacks)| !slacks.is_empty()) {
            let amounts = row.slacks.values(&row.linear.at(assignment)).unwrap_or_default();
            for ((variable, coefficient), amount) in slacks.iter().zip(amounts) {
                values[*variable] = Rational::new(amount, coefficient.clone());
            }
        }
        values
    }
}

/// A row's terms with one entry for each variable, and none that is zero.
fn merge(row: &Row, variables: usize) -> Result<BTreeMap<usize, Rational>, ModelError> {
    let mut merged = BTreeMap::<usize, Rational>::new();
    for term in &row.terms {
        if term.variable >= variables {
            let message =
                format!("row {} uses variable {}, of {variables}", row.name, term.variable);
            return Err(ModelError { variable: term.variable, message });
        }
        let add = |sum: &mut Rational| *sum += &term.coefficient;
        merged.entry(term.variable).and_modify(add).or_insert_with(|| term.coefficient.clone());
    }
    merged.retain(|_, coefficient| !coefficient.is_zero());
    Ok(merged)
}

/// A variable's bounds, rounded inward if it is an integer.
fn tightened(variable: &Variable) -> Bounds {
    let Bounds { lower, upper } = &variable.bounds;
    if !variable.integer {
        return variable.bounds.clone();
    }
    Bounds { lower: lower.as_ref().map(Rational::ceil), upper: upper.as_ref().map(Rational::floor) }
}

fn is_empty(bounds: &Bounds) -> bool {
    matches!(bounds, Bounds { lower: Some(lower), upper: Some(upper) } if lower > upper)
}

fn roles(
    model: &Model,
    terms: &[BTreeMap<usize, Rational>],
    costs: &[Rational],
) -> Result<Vec<Role>, ModelError> {
    let mut rows_of = vec![Vec::new(); model.variables.len()];
    for (row, terms) in
        model.rows.iter().zip(terms).filter(|(row, _)| row.bounds != Bounds::default())
    {
        terms.keys().for_each(|&variable| rows_of[variable].push(&row.name));
    }
    let mut binaries = 0..;
    let role = |(index, variable): (usize, &Variable)| {
        let (bounds, name) = (tightened(variable), &variable.name);
        match (&bounds.lower, &bounds.upper) {
            (Some(lower), Some(upper)) if lower >= upper => return Ok(Role::Fixed(lower.clone())),
            (Some(lower), Some(upper)) if variable.integer && lower.is_zero() && upper.is_one() => {
                return Ok(Role::Binary(binaries.next().unwrap_or_default()));
            }
            _ => {}
        }
        match rows_of[index][..] {
            [] => cheapest(bounds, &costs[index])
                .map(Role::Fixed)
                .ok_or_else(|| unbounded(model, index)),
            [_] => Ok(Role::Slack(bounds)),
            [first, second, ..] => {
                let kind = if variable.integer { "general integer" } else { "continuous" };
                let message = format!(
                    "{name} is a {kind} variable in more than one row ({first} and {second}); \
                     a variable must be binary, or a slack in one row only"
                );
                Err(ModelError { variable: index, message })
            }
        }
    };
    model.variables.iter().enumerate().map(role).collect()
}

/// The best value of a variable that no row holds, if there is one.
fn cheapest(Bounds { lower, upper }: Bounds, cost: &Rational) -> Option<Rational> {
    if cost.is_zero() {
        let raised = lower.into_iter().fold(Rational::zero(), Rational::max);
        return Some(upper.into_iter().fold(raised, Rational::min));
    }
    if cost.is_positive() { lower } else { upper }
}

fn unbounded(model: &Model, variable: usize) -> ModelError {
    let name = &model.variables[variable].name;
    let message = format!("{name} can improve the objective without end, so there is no optimum");
    ModelError { variable, message }
}

/// The bounds of a variable times `factor`.
fn times(bounds: &Bounds, factor: &Rational) -> Bounds {
    let [lower, upper] =
        [&bounds.lower, &bounds.upper].map(|end| end.as_ref().map(|end| end * factor));
    if factor.is_negative() {
        Bounds { lower: upper, upper: lower }
    } else {
        Bounds { lower, upper }
    }
}

fn scale(row: &Row, terms: &BTreeMap<usize, Rational>, roles: &[Role]) -> ScaledRow {
    let mut own_range = times(&row.bounds, &-Rational::one());
    let (mut binaries, mut slacks, mut ranges) = (Vec::new(), Vec::new(), Vec::new());
    for (&variable, coefficient) in terms.iter().filter(|_| row.bounds != Bounds::default()) {
        match &roles[variable] {
            Role::Binary(index) => binaries.push((*index, coefficient)),
            Role::Fixed(value) => {
                let ends = own_range.lower.iter_mut().chain(&mut own_range.upper);
                ends.for_each(|end| *end += value * coefficient);
            }
            Role::Slack(bounds) => {
                slacks.push((variable, coefficient));
                ranges.push(times(bounds, coefficient));
            }
        }
    }
    ranges.push(own_range);
    let ends = ranges.iter().flat_map(|range| range.lower.iter().chain(&range.upper));
    let factor = common_denominator(binaries.iter().chain(&slacks).map(|(_, a)| *a).chain(ends));
    let whole = |&(index, a): &(usize, &Rational)| (index, &factor / a.denom() * a.numer());
    ScaledRow {
        linear: Linear::new(binaries.iter().map(whole)),
        slacks: slacks.iter().map(whole).collect(),
        ranges: ranges.iter().map(|range| times(range, &factor.clone().into())).collect(),
    }
}

fn common_denominator<'a>(values: impl Iterator<Item = &'a Rational>) -> BigInt {
    values.filter(|value| !value.is_integer()).fold(BigInt::one(), |lcm, v| lcm.lcm(v.denom()))
}

/// Whole numbers without a common divisor, and the unit in which they give `values`.
fn whole_numbers(values: &[Rational]) -> (Vec<BigInt>, Rational) {
    let denominator = common_denominator(values.iter());
    let whole: Vec<BigInt> = values.iter().map(|v| &denominator / v.denom() * v.numer()).collect();
    let divisor = whole.iter().fold(BigInt::ZERO, |gcd, value| gcd.gcd(value)).max(BigInt::one());
    (whole.iter().map(|value| value / &divisor).collect(), Rational::new(divisor, denominator))
}

/// A row of the program, or `None` if it cannot hold.
fn constraint(
    model: &Model,
    row: &Row,
    scaled: ScaledRow,
    costs: &[BigInt],
) -> Result<Option<Constraint>, ModelError> {
    let is_integer = |variable: usize| model.variables[variable].integer;
    let mut integers = scaled.slacks.iter().filter(|(variable, _)| is_integer(*variable));
    let step = integers.next().map_or(BigInt::one(), |(_, coefficient)| coefficient.abs());
    if let Some(&(variable, _)) = integers.find(|(_, coefficient)| coefficient.abs() != step) {
        let message = format!(
            "{} is a general integer variable, and row {} has another with a different \
             coefficient; the integer slacks of a row must have the same, apart from its sign",
            model.variables[variable].name, row.name
        );
        return Err(ModelError { variable, message });
    }
    if scaled.ranges.iter().any(is_empty) {
        return Ok(None);
    }
    let variable_of = |index: usize| scaled.slacks.get(index).map(|(variable, _)| *variable);
    let slack = |(index, range): (usize, &Bounds)| Slack {
        lower: range.lower.as_ref().map(Rational::to_integer),
        upper: range.upper.as_ref().map(Rational::to_integer),
        rate: variable_of(index).map_or(BigInt::ZERO, |variable| costs[variable].clone()),
        stepped: variable_of(index).is_some_and(is_integer),
    };
    let slacks: Vec<Slack> = scaled.ranges.iter().enumerate().map(slack).collect();
    if let Some(variable) = slack::unbounded(&slacks).into_iter().flatten().find_map(variable_of) {
        return Err(unbounded(model, variable));
    }
    let reach = scaled.linear.greatest().max(-scaled.linear.least());
    Ok(Constraint::new(row.name.clone(), scaled.linear, Slacks::new(slacks, step, &reach)))
}
