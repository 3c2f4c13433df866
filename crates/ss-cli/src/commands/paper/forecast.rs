//! What `explain` says of one trial of `nw` or `rep`. It is all arithmetic, so any n will do.

use std::io::{self, Write};

use anyhow::Result;
use serde_json::{Map, Value, json};
use ss_reptech::chance::log2_sum;
use ss_reptech::exponents::Exponents;
use ss_reptech::{Modulus, Parameters, one_level, small_solution, two_level};
use ss_solve::{Algorithm, Query};

use crate::input::conditions::Conditions;
use crate::output::units::{power_of_two, rounded};

/// The figures of a trial, as JSON fields and as labelled lines.
#[derive(Default)]
pub struct Forecast {
    title: String,
    fields: Map<String, Value>,
    lines: Vec<(&'static str, String)>,
}

impl Forecast {
    /// The forecast for the allowed size of solution that is nearest to half of the items, which is
    /// the hardest. There is none for other algorithms, or if no size is allowed.
    pub fn of(query: &Query, conditions: &Conditions) -> Result<Option<Self>> {
        let (weights, set, items) = (query.weights(), query.parameters(), query.weights().len());
        let size = (items as u64 / 2).min(conditions.max_size.unwrap_or(u64::MAX));
        let size = size.max(conditions.min_size.unwrap_or(0));
        if !matches!(query.algorithm(), Algorithm::Nw | Algorithm::Rep) || size > items as u64 {
            return Ok(None);
        }
        let (size, fewer) = (size as usize, (size as usize).min(items - size as usize));
        let complement =
            if fewer < size { format!(", sought as the other {fewer}") } else { String::new() };
        let title =
            format!("One trial for a solution of {size} items{complement}, if memory suffices");
        let mut forecast = Self { title, ..Self::default() };
        forecast.fields.insert("solution_size".into(), size.into());
        if !set.is_central(items, size) {
            forecast.small(&small_solution::Shape::new(items, fewer)?, items);
        } else if query.algorithm() == Algorithm::Rep {
            forecast.one_level(&one_level::Shape::new(weights, fewer, set)?);
        } else {
            forecast.two_levels(&two_level::Shape::new(weights, fewer, set)?, set);
        }
        Ok(Some(forecast))
    }

    fn small(&mut self, shape: &small_solution::Shape, items: usize) {
        self.add("branch", "small-solution".into(), "small-solution".into());
        self.lists(&["A1", "A2", "A3", "A4"], &shape.log2_list_sizes(), items);
        self.chance(shape.log2_chance(), shape.log2_chance());
    }

    fn one_level(&mut self, shape: &one_level::Shape) {
        let one_level::Sizes { left, mixer, right, per_mixer, split, .. } = shape.sizes();
        self.add("branch", "main".into(), "main, unless the mixer is bad".into());
        self.counts("partition", &[("L", left), ("M", mixer), ("R", right)]);
        self.counts("split", &[("left", split), ("right", per_mixer - split)]);
        let prime = modulus(shape.prime(), 1);
        self.add("primes", json!({"p": prime}), format!("p {prime}"));
        self.lists(&["left", "right"], &shape.log2_list_sizes(), shape.items());
        self.chance(shape.log2_balanced(), shape.log2_chance());
    }

    fn two_levels(&mut self, shape: &two_level::Shape, set: &Parameters) {
        let sizes = shape.sizes();
        let (m, k) = (sizes.mixer, sizes.per_mixer);
        self.add("branch", "main".into(), "main, unless a mixer is bad".into());
        self.counts(
            "partition",
            &[("L", sizes.left), ("M_L", m), ("M", m), ("M_R", m), ("R", sizes.right)],
        );
        let (s2, s4, s7) = (sizes.left_split, sizes.split, sizes.right_split);
        self.counts(
            "split",
            &[("S2", s2), ("S3", k - s2), ("S4", s4), ("S5", k - s4), ("S6", k - s7), ("S7", s7)],
        );
        let cofactor = shape.cofactor();
        let [left, right] = [cofactor, 1].map(|factor| modulus(shape.prime(), factor));
        let primes = json!({"p_L": left, "p_R": right, "p'": cofactor.to_string()});
        self.add("primes", primes, format!("p_L {left}, p_R {right}, p' {cofactor}"));
        self.lists(&["L1", "L2", "R2", "R1"], &shape.log2_list_sizes(), shape.items());
        self.chance(shape.log2_balanced(), shape.log2_chance());

        let per_success = shape.log2_pairs() - shape.log2_chance();
        self.fields.insert("log2_pair_sums".into(), shape.log2_pairs().into());
        let text = format!(
            "{} a trial and {} a success; Schroeppel-Shamir has {} in all",
            power_of_two(shape.log2_pairs()),
            power_of_two(per_success),
            power_of_two(1.0 + shape.items() as f64 / 2.0)
        );
        self.lines.push(("pair sums", text));
        self.exponents(&Exponents::of(set));
    }

    fn exponents(&mut self, of: &Exponents) {
        let value = json!({
            "time": 0.5,
            "space": of.space(),
            "small_solution": of.small_solution,
            "bad_mixer": of.bad_mixer,
            "outer_lists": of.outer_lists,
            "inner_lists": of.inner_lists,
        });
        self.add("exponents", value, format!("time 0.5 and space {:.7}, as n grows", of.space()));
        let text = format!(
            "small solution {:.6}, bad mixer {:.7}, L1 and R1 {:.5}, L2 and R2 {:.5}",
            of.small_solution, of.bad_mixer, of.outer_lists, of.inner_lists
        );
        self.lines.push(("space by part", text));
    }

    fn add(&mut self, name: &'static str, value: Value, text: String) {
        self.fields.insert(name.into(), value);
        self.lines.push((name, text));
    }

    fn counts(&mut self, name: &'static str, counts: &[(&str, usize)]) {
        let text: Vec<_> = counts.iter().map(|(part, count)| format!("{part} {count}")).collect();
        self.add(name, counts.iter().copied().collect(), text.join(", "));
    }

    fn lists(&mut self, names: &[&str], log2_sizes: &[f64], items: usize) {
        self.fields.insert("log2_list_sizes".into(), log2_sizes.into());
        let each = names
            .iter()
            .zip(log2_sizes)
            .map(|(name, &size)| format!("{name} {}", power_of_two(size)));
        self.lines.push(("lists", each.collect::<Vec<_>>().join(", ")));
        let [ours, theirs] = [log2_sum(log2_sizes), 2.0 + items as f64 / 4.0].map(power_of_two);
        self.lines
            .push(("entries", format!("{ours}; Schroeppel-Shamir's four lists have {theirs}")));
    }

    fn chance(&mut self, log2_balanced: f64, log2_chance: f64) {
        self.fields.insert("log2_balanced".into(), log2_balanced.into());
        self.fields.insert("log2_chance".into(), log2_chance.into());
        let balanced = rounded((-log2_balanced).exp2());
        let text = format!(
            "about 1 in {}; the parts are balanced in 1 of {balanced}",
            power_of_two(-log2_chance)
        );
        self.lines.push(("chance", text));
    }

    pub fn to_json(&self) -> Value {
        self.fields.clone().into()
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "\n{}:", self.title)?;
        self.lines.iter().try_for_each(|(label, text)| writeln!(out, "  {label:<14} {text}"))
    }
}

/// `prime` times `factor`: in full if the prime is known, and else by its size.
fn modulus(prime: Modulus, factor: u64) -> String {
    match prime.value {
        Some(prime) => (u128::from(prime) * u128::from(factor)).to_string(),
        None => format!("about 2^{:.1}", prime.log2 + (factor as f64).log2()),
    }
}
