//! Builds the four lists of one trial of the main algorithm, and sets them beside their formulas.
//!
//!     cargo run --release -p ss-reptech --example one_trial -- [ITEMS]

use std::env;
use std::error::Error;

use ss_core::Context;
use ss_core::generate::{Family, Recipe};
use ss_reptech::Parameters;
use ss_reptech::mixer::Mixers;
use ss_reptech::two_level::{Shape, Trial};

fn main() -> Result<(), Box<dyn Error>> {
    let items = env::args().nth(1).map_or(Ok(64), |text| text.parse())?;
    let instance = Recipe::new(Family::Planted, items, 1).generate()?.instance;
    let context = Context::default();
    let rng = &mut context.rng(0);

    let shape = Shape::new(instance.weights(), items / 2, &Parameters::default())?;
    let mixers = Mixers::draw(instance.weights(), shape.sizes().mixer, rng, &context)?;
    let lists = Trial::draw(&instance, &shape, &mixers, rng)?.lists(&context)?;

    for ((name, list), log2) in
        ["L1", "L2", "R2", "R1"].iter().zip(lists).zip(shape.log2_list_sizes())
    {
        println!("{name}: {:>9} entries, {:>9.0} expected", list.len(), log2.exp2());
    }
    println!("Schroeppel and Shamir's have {:.0} each.", (items as f64 / 4.0).exp2());
    println!("One trial in {:.0} keeps the solution.", (-shape.log2_chance()).exp2());
    Ok(())
}
