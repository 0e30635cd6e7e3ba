//! The formats, and how a file's content tells them apart.

use super::formats::{cora, wst};
use super::ocaml;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Toml,
    Ari,
    Xtc,
    Onijn,
    Wst,
    Cora,
    Ocaml,
}

impl Format {
    /// A name that ends in `.ml` decides, and else the content does.
    pub(super) fn of(name: &str, text: &str) -> Format {
        if name.ends_with(".ml") { Format::Ocaml } else { Format::recognise(text) }
    }

    /// Whatever no other format claims is TOML.
    pub fn recognise(text: &str) -> Format {
        let text = text.trim_start();
        let word = text.split(|next: char| !next.is_alphabetic()).next().unwrap_or_default();
        let is_key = text[word.len()..].trim_start().starts_with(['=', '.', '_']);
        match word {
            _ if ocaml::is_recognised(text) => Format::Ocaml,
            _ if text.starts_with("(*") => Format::Onijn,
            _ if wst::is_recognised(text) => Format::Wst,
            _ if text.starts_with(['(', ';']) => Format::Ari,
            _ if cora::is_recognised(text) => Format::Cora,
            _ if text.starts_with('<') => Format::Xtc,
            "Signature" | "YES" | "NO" | "MAYBE" if !is_key => Format::Onijn,
            _ => Format::Toml,
        }
    }

    /// Whether a name is a variable merely because it is not declared, so that a slip makes one.
    pub(super) fn has_implicit_variables(self) -> bool {
        matches!(self, Format::Toml | Format::Ari | Format::Onijn | Format::Cora)
    }

    /// Whether a name is a symbol merely because it is not declared as a variable.
    pub(super) fn has_implicit_symbols(self) -> bool {
        self == Format::Wst
    }
}
