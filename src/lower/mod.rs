//! Lower bounds and non-termination: the evidence, and its check.

mod count;
mod evidence;
mod pattern;

pub use count::{Cost, Count, CountError, Factor, NumberId};
pub use evidence::{
    Action, Evidence, Family, Lemma, LemmaId, Loop, Position, Proof, Scope, Start, Step,
};
pub use pattern::{Pattern, Tower};

/// How fast the runtime grows at least. A later variant, or a higher degree, says more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Bound {
    /// Ω(n^k), for a k of at least 1.
    Polynomial(u32),
    /// Ω(2^n), for a basic term whose size is linear in n.
    Exponential,
    /// One basic term has reductions of every cost.
    Infinite,
}
