//! The cost-size model, flattened: a tuple is a list of curried functions over the naturals.

mod expr;
mod interpretation;
mod kind;
mod substitute;
mod tuple;

pub use expr::{Expr, Head, Node, Var};
pub use interpretation::{Entry, Interpretation, Key, Shape};
pub use kind::Kind;
pub use tuple::{Argument, Tuple};
