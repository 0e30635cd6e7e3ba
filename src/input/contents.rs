//! What a reader returns.

use super::limits::MAX_ERRORS;
use crate::diagnostic::{Diagnostic, Source};
use crate::model::{Entry, Interpretation, Key, Shape};
use crate::system::{SortId, System};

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
    /// Warnings, and notes on where the file means something other than call-by-value rewriting.
    pub remarks: Vec<Diagnostic>,
}

/// The parts of a problem that depend on its format.
pub(super) struct Contents {
    pub system: System,
    pub shapes: Vec<Option<Shape>>,
    pub unlisted_sorts: Vec<SortId>,
    pub entries: Vec<Option<Entry>>,
    pub remarks: Vec<Diagnostic>,
}

impl Contents {
    pub fn into_input(self, source: Source, format: Format) -> Input {
        let Contents { system, shapes, unlisted_sorts, entries, remarks } = self;
        Input { source, format, system, shapes, unlisted_sorts, entries, remarks }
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
        let missing = self.system.symbols.iter().zip(&self.entries).filter(|(_, it)| it.is_none());
        let missing = missing.map(|(symbol, _)| {
            Diagnostic::at(&symbol.span, format!("`{}` has no interpretation", symbol.name))
                .help(format!("add it to [interpretation], or run `cbv-cert find {name}`"))
        });
        let unlisted = unlisted_sort_errors(&self.system.sorts, &self.unlisted_sorts);
        let errors: Vec<Diagnostic> =
            unlisted.into_iter().chain(missing).take(MAX_ERRORS).collect();
        if !errors.is_empty() {
            return Err(errors);
        }
        // No symbol mentions a sort that is still open.
        let shape = |shape: &Option<Shape>| shape.clone().unwrap_or(Shape::plain(1));
        Ok(Interpretation {
            key: Key { shapes: self.shapes.iter().map(shape).collect() },
            entries: self.entries.iter().flatten().cloned().collect(),
            unused: Vec::new(),
        })
    }
}

pub(super) fn unlisted_sort_errors(
    sorts: &[crate::system::Sort],
    unlisted: &[SortId],
) -> Vec<Diagnostic> {
    // The listed sorts come first.
    let listed = &sorts[..sorts.len() - unlisted.len()];
    let error = |sort: &SortId| {
        let sort = &sorts[*sort];
        Diagnostic::at(&sort.span, format!("unknown sort `{}`", sort.name))
            .help("list it in [sorts], with its dimension")
            .suggest(&sort.name, listed.iter().map(|it| it.name.as_str()))
    };
    unlisted.iter().take(MAX_ERRORS).map(error).collect()
}
