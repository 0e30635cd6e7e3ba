//! The search for an interpretation. Nothing here is trusted: the checker decides each candidate.
//!
//! `strategy` says what is tried and when. It fills `templates` by the `encoding` of their
//! obligations, guided by `facts` about the system. docs/search.md has an overview.

mod budget;
mod encoding;
mod facts;
mod outcome;
mod strategy;
mod technique;
mod templates;
#[cfg(test)]
mod tests;

pub use budget::{MILLISECOND, Work};
pub use outcome::{Event, Found, Options, Outcome, Rank, Stuck};
pub use strategy::driver::{Progress, Search};
pub use technique::Technique;

/// Searches until all is tried, or until `interrupt` answers true.
#[cfg(test)]
fn find(
    input: &crate::input::Input,
    options: &Options,
    interrupt: crate::witness::Interrupt<'_>,
    trace: &mut dyn FnMut(&Event),
) -> Outcome {
    let mut search = Search::new(input, options);
    while search.advance(Work::MAX, Rank::Degree(0), interrupt, trace) == Progress::Paused {}
    search.finish()
}
