//! Counts the solutions of one instance with each engine, beside the engine's own estimate.
//!
//!     cargo run --release -p ss-sumset --example estimates -- [ITEMS]

use std::env;
use std::error::Error;
use std::time::Instant;

use ss_core::Context;
use ss_core::generate::{Family, Recipe};
use ss_sumset::{Engine, Problem, Want};

/// An engine that expects to take longer is not run.
const PATIENCE_SECONDS: f64 = 2.0;

fn main() -> Result<(), Box<dyn Error>> {
    let items = env::args().nth(1).map_or(Ok(40), |text| text.parse())?;
    let problem = Problem::from(&Recipe::new(Family::Planted, items, 1).generate()?.instance);
    let context = Context::default().with_memory(1 << 30);

    for engine in [Engine::Brute, Engine::Dp, Engine::Mitm, Engine::Queues, Engine::tuned()] {
        print!("{engine:?}: ");
        match engine.cost(&problem, Want::Count, &context) {
            Err(refusal) => println!("refuses: {refusal}"),
            Ok(cost) if cost.seconds > PATIENCE_SECONDS => {
                println!("{:.0} s expected", cost.seconds)
            }
            Ok(cost) => {
                let start = Instant::now();
                let count = engine.count(&problem, &context)?;
                let seconds = start.elapsed().as_secs_f64();
                println!("counts {count} in {seconds:.3} s; {:.3} s expected", cost.seconds);
            }
        }
    }
    Ok(())
}
