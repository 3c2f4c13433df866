//! Each lemma against its definition, and the whole algorithm against instances with known answers.

mod branches;
mod detect;
mod driver;
mod groups;
mod hgj;
mod instances;
mod lists;
mod measured;
mod reductions;
