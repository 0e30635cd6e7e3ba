//! Coq, as `coqc` or as `rocq compile`.

use std::path::Path;
use std::process::Command;

use rayon::prelude::*;

use super::process::{Run, run};
use super::{Answer, Limits, ProverError, excerpt, number_after, write};
use crate::export::{Backend, Coq, File, Printed};

pub const MISSING: &str = "Coq was not found: neither `coqc` nor `rocq` is on the PATH, or COQC names no \
    file. Install it with `apt install coq`, `brew install rocq` or `opam install coq`";

const CLOSED: &str = "Closed under the global context";

pub fn certify(
    program: &Path,
    folder: &Path,
    certificates: &[Printed],
    limits: &Limits<'_>,
) -> Result<Vec<Answer>, ProverError> {
    let compile = |file: &File| {
        write(folder, file)?;
        let is_rocq = program.file_stem().is_some_and(|stem| stem == "rocq");
        let mut command = Command::new(program);
        command.args(is_rocq.then_some("compile")).args(["-q", "-Q", ".", "CbvCert", &file.path]);
        run(command.current_dir(folder), limits)
    };
    for file in Coq
        .support_files(&[])
        .iter()
        .filter(|it| it.path.ends_with(".v") && it.path != "Examples.v")
    {
        match compile(file)? {
            Run::Ended { success: true, .. } => {}
            Run::Ended { output, .. } => return Err(ProverError::Library(excerpt(&output))),
            Run::Stopped => return Ok(vec![Answer::OutOfTime; certificates.len()]),
        }
    }
    let answer = |certificate: &Printed| {
        // One walk through the library serves all theorems.
        let audited = certificate.theorems.join(", ");
        let audit = format!("Definition audited := ({audited}).\nPrint Assumptions audited.\n");
        let File { path, text } = &certificate.file;
        Ok(match compile(&File { path: path.clone(), text: format!("{text}{audit}") })? {
            Run::Stopped => Answer::OutOfTime,
            Run::Ended { success: true, output }
                if output.contains(CLOSED) && !output.contains("Axioms:") =>
            {
                Answer::Accepted
            }
            Run::Ended { success: true, output } => Answer::Rejected {
                line: None,
                message: format!(
                    "the theorems are not closed under the global context\n{}",
                    excerpt(&output)
                ),
            },
            Run::Ended { output, .. } => {
                // Warnings come before the error.
                let error = &output[output.rfind("File \"").unwrap_or(0)..];
                Answer::Rejected { line: number_after(error, "\", line "), message: excerpt(error) }
            }
        })
    };
    certificates.par_iter().map(answer).collect()
}
