//! The main algorithm (`main-lem`, `main-alg`): the representation technique on two levels.
//!
//! The items are split into L, M_L, M, M_R and R. Neighbouring lists share a mixer, and each takes
//! a part of the solution's items in it:
//!
//! ```text
//!    L       M_L        M        M_R       R
//!  [ S₁ ][ S₂ | S₃ ][ S₄ | S₅ ][ S₆ | S₇ ][ S₈ ]
//!  └─── L₁ ──┘└── L₂ ───┘└── R₂ ───┘└─── R₁ ───┘
//! ```
//!
//! A solution can be cut at each `|` in W ways, so each list can be thinned to one residue class
//! modulo a prime near W, and one of the cuts is still likely to survive.
//!
//! ```
//! use ss_core::Context;
//! use ss_core::generate::{Family, Recipe};
//! use ss_reptech::two_level::{Shape, Trial};
//! use ss_reptech::{Parameters, mixer::Mixers};
//!
//! let instance = Recipe::new(Family::Planted, 40, 1).generate()?.instance;
//! let (parameters, context) = (Parameters::default(), Context::default());
//! let shape = Shape::new(instance.weights(), 20, &parameters)?;
//! let rng = &mut context.rng(0);
//! let mixers = Mixers::draw(instance.weights(), shape.sizes().mixer, rng, &context)?;
//! let attempt = Trial::draw(&instance, &shape, &mixers, rng)?.run(&parameters, rng, &context)?;
//! assert!(attempt.list_sizes.iter().sum::<usize>() < 4 << 10);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod shape;
mod trial;

pub use shape::{Shape, Sizes};
pub use trial::{Classes, Partition, Trial};
