//! The field's own formats, which hold a system and no cost-size interpretation.

mod ari;
mod onijn;
mod s_expression;
mod untyped;
mod xtc;

use super::contents::{Contents, Format};
use super::limits::check_types;
use super::options::{self, Options};
use super::resolve;
use crate::diagnostic::{Diagnostic, Span};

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

pub fn read(format: Format, text: &str, options: &Options) -> Result<Contents, Vec<Diagnostic>> {
    let draft = match format {
        Format::Ari => ari::read(text),
        Format::Xtc => xtc::read(text),
        _ => onijn::read(text),
    };
    let mut draft = draft.map_err(|error| vec![*error])?;
    let mut system = resolve::system(&draft)?;
    if format == Format::Ari {
        draft.readings.extend(ari::applied_variables(&system));
    }
    let readings = options::settle(&mut system, &draft, options)?;
    let contents = Contents::bare(system, readings);
    check_types(&contents.system, &contents.shapes).map_err(|error| vec![*error])?;
    Ok(contents)
}

fn unsupported(span: &Span, what: &str) -> Box<Diagnostic> {
    Diagnostic::at(span, format!("{what} are not supported")).into()
}
