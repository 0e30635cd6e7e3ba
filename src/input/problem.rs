//! What a reader returns.

use crate::diagnostic::{Diagnostic, Source};
use crate::model::{Entry, Interpretation, Key, Shape};
use crate::system::System;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Toml,
    Ari,
    Xtc,
    Onijn,
}

/// A well-formed system, with none, some or all of an interpretation.
#[derive(Clone, Debug)]
pub struct Problem {
    pub source: Source,
    pub format: Format,
    pub system: System,
    /// For each sort, its shape if the file gives one.
    pub shapes: Vec<Option<Shape>>,
    /// For each symbol, its interpretation if the file gives one.
    pub entries: Vec<Option<Entry>>,
    /// Warnings, and notes on where the file means something other than call-by-value rewriting.
    pub remarks: Vec<Diagnostic>,
}

impl Problem {
    /// The complete interpretation, or errors that say what is missing.
    pub fn interpretation(&self) -> Result<Interpretation, Vec<Diagnostic>> {
        let shapes: Option<Vec<Shape>> = self.shapes.iter().cloned().collect();
        let entries: Option<Vec<Entry>> = self.entries.iter().cloned().collect();
        match (shapes, entries) {
            (Some(shapes), Some(entries)) => Ok(Interpretation { key: Key { shapes }, entries }),
            _ => Err(vec![Diagnostic::error("the interpretation is incomplete")]),
        }
    }
}
