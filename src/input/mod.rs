//! Readers: from a file's bytes to a typed system and as much of an interpretation as it gives.

mod contents;
mod decode;
mod expression;
mod formats;
mod infer;
mod limits;
mod needed;
mod options;
mod remarks;
mod resolve;
mod syntax;
mod toml;
mod unify;

pub use self::toml::{EntryReader, EntryText, completed, completed_toml, to_toml};
pub use contents::{Format, Input};
pub use limits::MAX_FILE_BYTES;
pub use options::Options;

use crate::diagnostic::{Diagnostic, Source};
use crate::system::{System, Term};

/// Boxed, since the readers recurse deeply and a result is on each frame.
type Parsed<T> = Result<T, Box<Diagnostic>>;

/// Why an input is refused.
#[derive(Clone, Debug)]
pub struct Rejection {
    pub source: Source,
    pub errors: Vec<Diagnostic>,
}

/// Reads a system in any format. `name` is only for messages.
pub fn read(name: &str, bytes: &[u8]) -> Result<Input, Rejection> {
    read_with(name, bytes, &Options::default())
}

/// As [`read`], with a strategy or start symbols that the user asks for.
pub fn read_with(name: &str, bytes: &[u8], options: &Options) -> Result<Input, Rejection> {
    let (text, encoding_note) = decode::decode(bytes)
        .map_err(|error| Rejection { source: Source::new(name, ""), errors: vec![*error] })?;
    let source = Source::new(name, text);
    let format = formats::recognise(&source.text);
    let contents = match format {
        Format::Toml => toml::read(&source.text, options),
        _ => formats::read(format, &source.text, options),
    };
    match contents {
        Ok(contents) => {
            let mut problem = contents.into_input(source, format);
            problem.remarks.splice(0..0, encoding_note);
            problem.remarks.extend(remarks::on_rules(&problem.system, format));
            Ok(problem)
        }
        Err(errors) => Err(Rejection { source, errors }),
    }
}

/// Reads a term without variables, in which numerals and `[a; b]` are shorthand.
pub fn read_term(system: &System, text: &str) -> Result<Term, Rejection> {
    resolve::closed_term(system, text)
        .map_err(|error| Rejection { source: Source::new("the term", text), errors: vec![*error] })
}
