//! The expressions of an interpretation: their grammar, and their meaning in the model.

mod builtin;
mod elaborate;
mod function;
mod parse;

pub use elaborate::{Elaborator, Position};
pub use parse::{Syntax, parse};
