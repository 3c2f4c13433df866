//! Times each engine on an instance with one planted pair, and shows what `Auto` picks.
//!
//!     cargo run --release -p ss-ov --example engines -- [VECTORS] [DIMENSION]

use std::env;
use std::error::Error;
use std::time::Instant;

use ss_ov::generate::Generator;
use ss_ov::{Engine, Search};

fn main() -> Result<(), Box<dyn Error>> {
    let argument = |place, default| env::args().nth(place).map_or(Ok(default), |text| text.parse());
    let (len, dimension) = (argument(1, 50_000)?, argument(2, 28)?);
    let instance = Generator::new(len, dimension, dimension / 4).seed(1).planted()?;
    let problem = instance.problem();

    Search::new().on_choice(|engine| println!("auto picks {engine}")).find(&problem)?;
    for engine in [Engine::Direct, Engine::Scan, Engine::Closure, Engine::Cover] {
        let search = Search::new().engine(engine).memory_limit(1 << 30);
        let start = Instant::now();
        match search.find(&problem) {
            Ok(pair) => {
                assert_eq!(pair, instance.planted);
                println!("{engine:<8} {:>10.1?}  {pair:?}", start.elapsed());
            }
            Err(refusal) => println!("{engine:<8} {refusal}"),
        }
    }
    Ok(())
}
