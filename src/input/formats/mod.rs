//! The field's own formats, which hold a system and no cost-size interpretation.

mod ari;
mod onijn;
mod s_expression;
mod untyped;
mod xtc;

use super::contents::Contents;
use super::syntax::Draft;
use super::{Format, resolve};
use crate::diagnostic::{Diagnostic, Severity, Span, counted};

pub fn recognise(text: &str) -> Format {
    let text = text.trim_start();
    let word = text.split(|character: char| !character.is_alphabetic()).next().unwrap_or_default();
    let is_key = text[word.len()..].trim_start().starts_with(['=', '.', '_']);
    match word {
        _ if text.starts_with('<') => Format::Xtc,
        _ if text.starts_with("(*") => Format::Onijn,
        _ if text.starts_with(['(', ';']) => Format::Ari,
        "Signature" | "YES" | "NO" | "MAYBE" if !is_key => Format::Onijn,
        _ => Format::Toml,
    }
}

pub fn read(format: Format, text: &str) -> Result<Contents, Vec<Diagnostic>> {
    let draft = match format {
        Format::Ari => ari::read(text),
        Format::Xtc => xtc::read(text),
        _ => onijn::read(text),
    };
    let draft = draft.map_err(|error| vec![*error])?;
    let system = resolve::system(&draft)?;
    let mut remarks = draft.remarks;
    if format == Format::Ari {
        remarks.extend(ari::applied_variables(&system));
    }
    let contents = Contents {
        shapes: vec![None; system.sorts.len()],
        unlisted_sorts: Vec::new(),
        entries: vec![None; system.symbols.len()],
        system,
        remarks,
    };
    super::toml::check_types(&contents.system, &contents.shapes).map_err(|error| vec![*error])?;
    Ok(contents)
}

impl Draft {
    fn note(&mut self, message: impl Into<String>) {
        self.remarks.push(Diagnostic::new(Severity::Note, message));
    }

    fn note_weighted_rules(&mut self, count: usize, kind: &str) {
        if count > 0 {
            self.note(format!("{}: each use counts as one ordinary step", counted(count, kind)));
        }
    }
}

fn unsupported(span: &Span, what: &str) -> Box<Diagnostic> {
    Diagnostic::at(span, format!("{what} are not supported")).into()
}
