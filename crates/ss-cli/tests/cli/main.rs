//! End-to-end tests: they run the `ss-cli` program as a user would. One binary, to link once.

mod bip;
mod exported;
mod fixtures;
mod four_sum;
mod generate;
mod harness;
mod help;
mod knapsack;
mod limits;
mod long;
mod models;
mod ov;
mod paper;
mod reading;
mod reductions;
mod solve;
mod targets;
mod verify;
mod wording;
