//! The crate's tests, in one binary so that they share the covers that they build.

mod agreement;
mod covers;
mod families;
mod limits;
mod monte_carlo;
mod oracle;
