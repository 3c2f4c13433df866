//! A search of your own on a `Context`, which brings threads, a time limit and an early end.
//!
//!     cargo run -p ss-core --example own_search

use std::error::Error;
use std::sync::OnceLock;
use std::time::Duration;

use ss_core::generate::{Family, Recipe};
use ss_core::{Context, Halt};

const ITEMS: usize = 18;

/// A unit of work tries every choice among so many items.
const UNIT_ITEMS: usize = 10;

fn main() -> Result<(), Box<dyn Error>> {
    let instance = Recipe::new(Family::Planted, ITEMS, 1).generate()?.instance;
    let context = Context::default().with_time_limit(Duration::from_secs(60));

    let answer = OnceLock::new();
    let try_unit = |(): &mut (), unit: u64, _: &Context| {
        for mask in unit << UNIT_ITEMS..(unit + 1) << UNIT_ITEMS {
            let chosen: Vec<usize> = (0..ITEMS).filter(|item| mask >> item & 1 == 1).collect();
            if instance.check(&chosen).is_ok() {
                answer.get_or_init(|| chosen);
                return Err(Halt::Satisfied);
            }
        }
        Ok(())
    };
    match context.run_units(1 << (ITEMS - UNIT_ITEMS), || (), try_unit) {
        Ok(_) => println!("every unit ran, so there is no solution"),
        Err(Halt::Satisfied) => println!("found {:?}", answer.wait()),
        Err(halt) => return Err(halt.into()),
    }
    Ok(())
}
