//! A lower bound in Isabelle.

use crate::certificate::Lower;
use crate::export::layout::Page;
use crate::export::library::{Module, modules};
use crate::export::part::{Context, Theorem};

/// The library's files for lower bounds.
pub const MODULES: &[Module] = modules!("isabelle", "thy":);

/// The names that this part refers to or defines, which no name of the input may take.
pub const CITED: &str = "runtime_lower_bound nonterminating";

/// The library's files that this part refers to.
pub fn imports(_lower: &Lower<'_>) -> Vec<&'static str> {
    Vec::new()
}

pub fn print(_lower: &Lower<'_>, _context: &mut Context<'_>, _page: &mut Page) -> Vec<Theorem> {
    Vec::new()
}
