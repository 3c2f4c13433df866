//! Running whole processes, measuring them and checking what they print.

mod checkpoint;
mod expect;
mod job;
mod lab;
pub mod launcher;

pub use checkpoint::FirstPass;
pub use expect::Expect;
pub use job::{Job, Run};
pub use lab::{Lab, LabArgs, build_cli};
