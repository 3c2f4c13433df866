//! Recovers a message of 96 bits from a Merkle–Hellman public key and its ciphertext.

use ss_core::Context;
use ss_core::generate::{Family, Recipe};
use ss_lattice::{Effort, System, solve};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let cipher = Recipe::new(Family::MerkleHellman, 96, 1).generate()?;
    let report = solve(&System::from(&cipher.instance), Effort::default(), &Context::default())?;
    let message = report.outcome.found().ok_or("the search missed the message")?;
    assert_eq!(Some(&message), cipher.solution.as_ref());
    println!("The message has ones at {message:?}.\n{:?}", report.stats);
    Ok(())
}
