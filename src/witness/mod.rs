//! Witnesses: why an inequality holds, in steps that both provers replay.

mod law;

pub use law::{Inequality, IterLaw, Law};
