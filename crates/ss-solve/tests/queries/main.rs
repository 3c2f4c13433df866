//! The front door against brute force, and on the inputs that other tools get wrong.

mod hunts;
mod long;
mod oracle;
mod paper;
mod questions;
mod real_input;
mod targets;
