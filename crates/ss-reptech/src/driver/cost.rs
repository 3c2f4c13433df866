//! The shape and the cost of one trial in each branch.

use ss_core::{BigInt, Context, Cost};

use crate::lists::{ENTRY_BYTES, table_bytes};
use crate::sums::value_bytes;
use crate::{Join, nanos, one_level, small_solution, two_level, weighted_ov};

/// Room for lists that are longer than expected. A trial that needs more is drawn again.
const HEADROOM: f64 = 1.15;

/// The branch that a stream's trials take, with its sizes.
#[derive(Clone, Copy, Debug)]
pub(super) enum Shape {
    Small(small_solution::Shape),
    OneLevel(one_level::Shape),
    TwoLevel(two_level::Shape),
}

impl Shape {
    pub fn log2_chance(&self) -> f64 {
        match self {
            Self::Small(shape) => shape.log2_chance(),
            Self::OneLevel(shape) => shape.log2_chance(),
            Self::TwoLevel(shape) => shape.log2_chance(),
        }
    }
}

/// The cost on one thread. Its bytes exceed the context's memory if the trial does not fit.
pub(super) fn of_trial(shape: &Shape, weights: &[BigInt], join: Join, context: &Context) -> Cost {
    let value_bytes = value_bytes(weights);
    let measuring = |size: usize, mixers: f64| Cost {
        seconds: mixers * 2f64.powi(size as i32) * nanos::MIXER_SUM * 1e-9,
        bytes: 2f64.powi(size as i32) * 1.5 * value_bytes as f64,
    };
    let joining = |lengths: [f64; 4]| {
        let roomy = lengths.map(|length| length * HEADROOM);
        let context = context.reserving(held(&roomy)).with_threads(1);
        Cost {
            seconds: weighted_ov::cost(lengths, join, value_bytes, &context).seconds,
            bytes: held(&roomy) + weighted_ov::cost(roomy, join, value_bytes, &context).bytes,
        }
    };
    let steps = match shape {
        Shape::Small(shape) => {
            let lengths = shape.log2_list_sizes().map(f64::exp2);
            let longest = lengths.into_iter().fold(0.0, f64::max);
            let sorting = Cost {
                seconds: lengths.iter().sum::<f64>() * nanos::SORTED_ENTRY * 1e-9,
                bytes: held(&lengths) + longest * small_solution::SORTING_BYTES as f64,
            };
            vec![sorting, joining(lengths)]
        }
        Shape::OneLevel(shape) => {
            let lengths = shape.log2_list_sizes().map(f64::exp2);
            let vectors: f64 = lengths.iter().sum();
            let searching = Cost {
                seconds: vectors * nanos::VECTOR * 1e-9,
                bytes: HEADROOM
                    * (held(&lengths) + vectors * one_level::Trial::SEARCH_BYTES as f64),
            };
            let building = building(&lengths, &shape.log2_families(), shape.prime().log2);
            vec![measuring(shape.sizes().mixer, 1.0), building, searching]
        }
        Shape::TwoLevel(shape) => {
            let lengths = shape.log2_list_sizes().map(f64::exp2);
            let building = building(&lengths, &shape.log2_families(), shape.log2_moduli()[0]);
            vec![measuring(shape.sizes().mixer, 3.0), building, joining(lengths)]
        }
    };
    Cost {
        seconds: nanos::TRIAL * 1e-9 + steps.iter().map(|step| step.seconds).sum::<f64>(),
        bytes: steps.iter().map(|step| step.bytes).fold(0.0, f64::max),
    }
}

/// The bytes of lists of these lengths.
fn held(lengths: &[f64]) -> f64 {
    lengths.iter().sum::<f64>() * ENTRY_BYTES as f64
}

/// The cost of building lists of these lengths through residue tables.
fn building(lengths: &[f64], log2_families: &[[f64; 2]], log2_modulus: f64) -> Cost {
    let modulus = log2_modulus.exp2();
    let members = || log2_families.iter().map(|[first, second]| first.exp2() + second.exp2());
    let tables = members().map(|members| members + modulus).sum::<f64>() * nanos::MEMBER;
    Cost {
        seconds: (tables + lengths.iter().sum::<f64>() * nanos::ENTRY) * 1e-9,
        bytes: HEADROOM * held(lengths) + table_bytes(members().fold(0.0, f64::max), modulus),
    }
}
