//! Witnesses: why an inequality holds, in steps that both provers replay.

mod law;
mod script;

pub use law::{Inequality, IterLaw, Law};
pub use script::{Fact, Premise, Reason, Scope, Script, Step};
