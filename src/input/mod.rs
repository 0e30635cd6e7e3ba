//! Readers: from a file's bytes to a typed system and as much of an interpretation as it gives.

mod problem;

pub use problem::{Format, Problem};
