//! Weak call-by-value reduction: one reduction of a term, and the length of its longest.

mod height;
mod reduce;
mod store;

pub use height::{Height, height};
pub use reduce::{Ending, MAX_OBSERVED, reduce};

/// Terms grow as they are reduced, so recursion on them has no fixed depth.
fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 16 << 20, work)
}
