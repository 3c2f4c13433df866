//! Only here so that the examples of the project's README run as tests. No crate that is packaged
//! can hold them, as the file lies outside it.

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;
