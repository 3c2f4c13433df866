//! End-to-end tests: they run the `ss-cli` program as a user would. One binary, to link once.

mod amounts;
mod generate;
mod harness;
mod ov;
mod reductions;
