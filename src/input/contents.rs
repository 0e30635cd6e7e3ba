//! What a reader returns.

use super::limits::MAX_ERRORS;
use super::needed;
use crate::diagnostic::{Diagnostic, Severity, Source};
use crate::model::{Entry, Interpretation, Key, Shape};
use crate::system::{RuleId, Sort, SortId, System};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Toml,
    Ari,
    Xtc,
    Onijn,
}

/// A well-formed system, with none, some or all of an interpretation.
#[derive(Clone, Debug)]
pub struct Input {
    pub source: Source,
    pub format: Format,
    pub system: System,
    /// For each sort, its shape if the file gives one or an entry fixes it.
    pub shapes: Vec<Option<Shape>>,
    /// The sorts that `[sorts]` does not list. Only `find` lets that pass.
    pub unlisted_sorts: Vec<SortId>,
    /// For each symbol, its interpretation if the file gives one.
    pub entries: Vec<Option<Entry>>,
    /// The rules that the file claims need not decrease, in increasing order.
    pub unused: Vec<RuleId>,
    /// The ways in which `system` departs from what the file, or its source, says. Each is a
    /// sentence, and may hold any text.
    pub readings: Vec<String>,
    /// Warnings and notes. Each of the readings is among them.
    pub remarks: Vec<Diagnostic>,
}

/// The parts of a problem that depend on its format.
pub(super) struct Contents {
    pub system: System,
    pub shapes: Vec<Option<Shape>>,
    pub unlisted_sorts: Vec<SortId>,
    pub entries: Vec<Option<Entry>>,
    pub unused: Vec<RuleId>,
    pub readings: Vec<String>,
    pub remarks: Vec<Diagnostic>,
}

impl Contents {
    /// A system with no part of an interpretation.
    pub fn bare(system: System, readings: Vec<String>) -> Contents {
        Contents {
            shapes: vec![None; system.sorts.len()],
            unlisted_sorts: Vec::new(),
            entries: vec![None; system.symbols.len()],
            system,
            unused: Vec::new(),
            readings,
            remarks: Vec::new(),
        }
    }

    pub fn into_input(self, source: Source, format: Format) -> Input {
        let Contents { system, shapes, unlisted_sorts, entries, unused, readings, remarks } = self;
        let notes = readings.iter().map(|reading| Diagnostic::new(Severity::Note, reading));
        let remarks = notes.chain(remarks).collect();
        Input { source, format, system, shapes, unlisted_sorts, entries, unused, readings, remarks }
    }
}

impl Input {
    /// The complete interpretation, or errors that say what is missing.
    pub fn interpretation(&self) -> Result<Interpretation, Vec<Diagnostic>> {
        let name = &self.source.name;
        if self.entries.iter().all(Option::is_none) && !self.entries.is_empty() {
            let by_hand = match self.format {
                Format::Toml => "add an [interpretation] table".to_owned(),
                _ => format!("run `cbv-cert convert {name}` and add an [interpretation] table"),
            };
            return Err(vec![
                Diagnostic::error("the file has no interpretation")
                    .help(format!("search for one with `cbv-cert find {name}`, or {by_hand}")),
            ]);
        }
        let is_needed = needed::symbols(&self.system, &self.unused);
        let missing =
            (0..is_needed.len()).filter(|id| is_needed[*id] && self.entries[*id].is_none());
        let missing = missing.map(|id| {
            let symbol = &self.system.symbols[id];
            Diagnostic::at(&symbol.span, format!("`{}` has no interpretation", symbol.name))
                .help(format!("add it to [interpretation], or run `cbv-cert find {name}`"))
        });
        let unlisted = unlisted_sort_errors(&self.system.sorts, &self.unlisted_sorts);
        let errors: Vec<Diagnostic> =
            unlisted.into_iter().chain(missing).take(MAX_ERRORS).collect();
        if !errors.is_empty() {
            return Err(errors);
        }
        // No entry mentions a sort that is still open, so any dimension will do.
        let shape = |shape: &Option<Shape>| shape.clone().unwrap_or(Shape::plain(1));
        let key = Key { shapes: self.shapes.iter().map(shape).collect() };
        let entries = (self.system.symbols.iter().zip(&self.entries))
            .map(|(symbol, given)| {
                given.clone().unwrap_or_else(|| needed::zero_entry(symbol, &key))
            })
            .collect();
        Ok(Interpretation { key, entries, unused: self.unused.clone(), ..Default::default() })
    }
}

pub(super) fn unlisted_sort_errors(sorts: &[Sort], unlisted: &[SortId]) -> Vec<Diagnostic> {
    // The listed sorts come first.
    let listed = &sorts[..sorts.len() - unlisted.len()];
    let error = |sort: &SortId| {
        let sort = &sorts[*sort];
        Diagnostic::at(&sort.span, format!("unknown sort `{}`", sort.name))
            .help("list it in [sorts], with its dimension")
            .suggest(&sort.name, listed.iter().map(|known| known.name.as_str()))
    };
    unlisted.iter().take(MAX_ERRORS).map(error).collect()
}
