//! The public interface: parse, check, export.

use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Source};
use crate::export::{Packaging, stem};
use crate::stack::deep;
use crate::{Prover, Verdict, certificate, check, input};

/// Drops its deeply nested content where there is stack for that.
struct Deep<T>(Option<T>);

impl<T> std::ops::Deref for Deep<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.as_ref().expect("the content is there until it is dropped")
    }
}

impl<T> Drop for Deep<T> {
    fn drop(&mut self) {
        deep(|| self.0 = None);
    }
}

/// Why an input cannot be read, checked or exported. It displays as the command line shows it.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{text}")]
pub struct Error {
    text: String,
    line: Option<usize>,
}

impl Error {
    fn new(source: &Source, diagnostics: &[Diagnostic]) -> Error {
        let line = diagnostics.first().and_then(|first| first.line(source));
        Error { text: rendered(source, diagnostics).join("\n"), line }
    }

    /// The line of the first fault, counted from 1, if it has one.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

fn rendered(source: &Source, diagnostics: &[Diagnostic]) -> Vec<String> {
    diagnostics.iter().map(|diagnostic| diagnostic.render(source, false)).collect()
}

/// A well-typed rewrite system, with as much of an interpretation as its file gives.
#[derive(Clone)]
pub struct Problem(Arc<Deep<input::Input>>);

impl Problem {
    /// Reads TOML, ARI, XTC or `.onijn`, recognised by content. `name` appears in messages, and
    /// names the certificate.
    pub fn parse(name: &str, contents: impl AsRef<[u8]>) -> Result<Problem, Error> {
        deep(|| match input::read(name, contents.as_ref()) {
            Ok(problem) => Ok(Problem(Arc::new(Deep(Some(problem))))),
            Err(rejection) => Err(Error::new(&rejection.source, &rejection.errors)),
        })
    }

    /// Decides the interpretation. It is an error if part of it is missing.
    pub fn check(&self) -> Result<Report, Error> {
        let report =
            deep(|| check::check(&self.0)).map_err(|it| Error::new(&self.0.source, &it))?;
        Ok(Report { problem: self.clone(), report: Deep(Some(report)) })
    }
}

impl std::fmt::Debug for Problem {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_tuple("Problem").field(&self.0.source.name).finish()
    }
}

/// The outcome of a check.
pub struct Report {
    problem: Problem,
    report: Deep<check::Report>,
}

impl Report {
    /// Proved, refuted or undecided.
    pub fn verdict(&self) -> Verdict {
        self.report.verdict()
    }

    /// The `k` for which the call-by-value runtime complexity is proved to be O(n^k), if any.
    pub fn degree(&self) -> Option<u32> {
        self.report.degree()
    }

    /// Warnings, counterexamples and open obligations, as the command line shows them.
    pub fn messages(&self) -> Vec<String> {
        let problem = &self.problem.0;
        let found = deep(|| self.report.diagnostics(problem));
        rendered(&problem.source, &[&problem.remarks[..], &found].concat())
    }

    /// One self-contained file for the prover. It is an error unless the verdict is proved.
    pub fn export(&self, prover: Prover) -> Result<Certificate, Error> {
        let (problem, backend) = (&self.problem.0, prover.backend());
        deep(|| {
            if self.verdict() != Verdict::Proved {
                return Err(Error::new(&problem.source, &self.report.diagnostics(problem)));
            }
            let neutral = certificate::Certificate::new(problem, Some(&self.report), None)
                .map_err(|error| Error::new(&problem.source, &[error]))?;
            let module = backend.module_names(&[stem(&problem.source.name)]).remove(0);
            let file = backend.print(&neutral, &module, Packaging::SelfContained).file;
            Ok(Certificate { file_name: file.path, text: file.text })
        })
    }
}

impl std::fmt::Debug for Report {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_tuple("Report").field(&self.problem).field(&self.verdict()).finish()
    }
}

/// A file that a prover checks by itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    file_name: String,
    text: String,
}

impl Certificate {
    /// The name to save it under. Isabelle accepts no other.
    pub fn file_name(&self) -> &str {
        &self.file_name
    }

    /// The contents, in ASCII.
    pub fn text(&self) -> &str {
        &self.text
    }
}
