//! What becomes of each input: reading it, checking it, and its status and line of JSON.

use std::io::Read;
use std::path::Path;

use serde_json::{Map, Value, json};

use super::console;
use crate::check::{self, Report, Verdict};
use crate::diagnostic::{Diagnostic, Source};
use crate::input::{self, Input, MAX_FILE_BYTES};

/// In the order in which one overrides another, over several files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Proved,
    Undecided,
    Refuted,
    Error,
}

impl Status {
    pub fn name(self) -> &'static str {
        ["proved", "undecided", "refuted", "error"][self as usize]
    }

    pub fn code(self) -> u8 {
        [0, 3, 1, 2][self as usize]
    }
}

impl From<Verdict> for Status {
    fn from(verdict: Verdict) -> Status {
        match verdict {
            Verdict::Proved => Status::Proved,
            Verdict::Refuted => Status::Refuted,
            Verdict::Undecided => Status::Undecided,
        }
    }
}

#[derive(Clone)]
pub struct Outcome {
    pub file: String,
    pub status: Status,
    pub degree: Option<u32>,
    pub details: Map<String, Value>,
}

impl Outcome {
    pub fn new(path: &Path, status: Status) -> Outcome {
        Outcome { file: path.to_string_lossy().into(), status, degree: None, details: Map::new() }
    }

    /// Shows the errors.
    pub fn refused(path: &Path, source: &Source, errors: &[Diagnostic]) -> Outcome {
        console::diagnostics(source, errors);
        let listed = errors
            .iter()
            .map(|error| json!({"line": error.line(source), "message": error.message}));
        Outcome::new(path, Status::Error).with("errors", listed.collect::<Value>())
    }

    pub fn with(mut self, field: &str, value: impl Into<Value>) -> Outcome {
        self.details.insert(field.to_owned(), value.into());
        self
    }

    pub fn print_json(&self) {
        let mut line = Map::new();
        line.insert("file".to_owned(), self.file.clone().into());
        line.insert("verdict".to_owned(), self.status.name().into());
        line.insert("degree".to_owned(), self.degree.into());
        line.extend(self.details.clone());
        console::println(Value::Object(line));
    }

    /// The status, after the line of JSON if that is wanted.
    pub fn conclude(&self, json: bool) -> Status {
        if json {
            self.print_json();
        }
        self.status
    }
}

/// Shows what is wrong with the file, or remarkable about it.
pub fn load(path: &Path) -> Result<Input, Box<Outcome>> {
    let is_stdin = path == Path::new("-");
    let name = if is_stdin { "<stdin>".into() } else { path.to_string_lossy() };
    let (mut bytes, limit) = (Vec::new(), MAX_FILE_BYTES as u64 + 1);
    let read = match is_stdin {
        true => std::io::stdin().take(limit).read_to_end(&mut bytes),
        false => {
            std::fs::File::open(path).and_then(|file| file.take(limit).read_to_end(&mut bytes))
        }
    };
    if let Err(error) = read {
        let error = Diagnostic::error(format!("cannot read the file: {error}"));
        return Err(Outcome::refused(path, &Source::new(name, ""), &[error]).into());
    }
    let problem =
        input::read(&name, &bytes).map_err(|it| Outcome::refused(path, &it.source, &it.errors))?;
    console::diagnostics(&problem.source, &problem.remarks);
    Ok(problem)
}

pub struct Checked {
    pub problem: Input,
    pub report: Report,
    pub outcome: Outcome,
}

/// Also shows the obligations that are not proved. The outcome has details only for JSON.
pub fn load_and_check(path: &Path, json: bool) -> Result<Checked, Box<Outcome>> {
    let problem = load(path)?;
    let report = check::check(&problem)
        .map_err(|errors| Outcome::refused(path, &problem.source, &errors))?;
    console::diagnostics(&problem.source, &report.diagnostics(&problem));
    let details = if json { report.details(&problem) } else { Map::new() };
    let outcome =
        Outcome { degree: report.degree(), details, ..Outcome::new(path, report.verdict().into()) };
    Ok(Checked { problem, report, outcome })
}
