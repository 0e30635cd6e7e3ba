//! The facts about a system that guide the search.

mod structure;
pub mod tests_in_loops;

pub use structure::Facts;
