//! Runs the real provers on certificates, in a temporary folder.

mod coq;
mod isabelle;
mod process;

use std::io;
use std::path::{Path, PathBuf};

pub use process::Limits;

use crate::export::{self, Backend, File, Printed};

/// A proof assistant that checks certificates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Prover {
    /// Coq 8.16 or later, or Rocq.
    Coq,
    /// Isabelle/HOL.
    Isabelle,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// And the theorems rest on no axiom or oracle.
    Accepted,
    /// With the certificate's line, if the prover names one.
    Rejected {
        line: Option<usize>,
        message: String,
    },
    OutOfTime,
}

#[derive(Debug, thiserror::Error)]
pub enum ProverError {
    #[error("{0}")]
    Missing(&'static str),
    #[error(
        "the prover did not build the library, so it is broken or of an unsupported version:\n{0}"
    )]
    Library(String),
    #[error("cannot run the prover: {0}")]
    Io(#[from] io::Error),
}

impl Prover {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Prover::Coq => "Coq",
            Prover::Isabelle => "Isabelle",
        }
    }

    pub(crate) fn backend(self) -> &'static dyn Backend {
        match self {
            Prover::Coq => &export::Coq,
            Prover::Isabelle => &export::Isabelle,
        }
    }

    pub(crate) fn locate(self) -> Result<PathBuf, ProverError> {
        match self {
            Prover::Coq => process::locate("COQC", &["coqc", "rocq"]).ok_or(coq::MISSING),
            Prover::Isabelle => process::locate("ISABELLE", &["isabelle"]).ok_or(isabelle::MISSING),
        }
        .map_err(ProverError::Missing)
    }

    /// An answer for each certificate. They must have been printed to go with the library.
    pub(crate) fn certify(
        self,
        certificates: &[Printed],
        limits: &Limits<'_>,
    ) -> Result<Vec<Answer>, ProverError> {
        let (program, folder) =
            (self.locate()?, tempfile::Builder::new().prefix("cbv-cert-").tempdir()?);
        match self {
            _ if certificates.is_empty() => Ok(Vec::new()),
            Prover::Coq => coq::certify(&program, folder.path(), certificates, limits),
            Prover::Isabelle => isabelle::certify(&program, folder.path(), certificates, limits),
        }
    }
}

fn write(folder: &Path, file: &File) -> io::Result<()> {
    let path = folder.join(&file.path);
    std::fs::create_dir_all(path.parent().unwrap_or(folder))?;
    std::fs::write(path, &file.text)
}

/// The start of a prover's message, which can hold whole goals.
fn excerpt(output: &str) -> String {
    let lines: Vec<String> =
        output.trim().lines().take(12).map(|line| line.chars().take(200).collect()).collect();
    lines.join("\n")
}

fn number_after(text: &str, prefix: &str) -> Option<usize> {
    let rest = &text[text.find(prefix)? + prefix.len()..];
    rest.split(|character: char| !character.is_ascii_digit()).next()?.parse().ok()
}
