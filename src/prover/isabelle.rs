//! Isabelle, through `isabelle build`. Each theory audits its own theorems.

use std::path::Path;
use std::process::Command;

use super::process::{Run, run};
use super::{Answer, Limits, ProverError, excerpt, number_after, write};
use crate::export::{Backend, Isabelle, Printed};

pub const MISSING: &str = "Isabelle was not found: `isabelle` is not on the PATH, or ISABELLE names no file. \
    Install it from https://isabelle.in.tum.de, and add its `bin` folder to the PATH";

pub fn certify(
    program: &Path,
    folder: &Path,
    certificates: &[Printed],
    limits: &Limits<'_>,
) -> Result<Vec<Answer>, ProverError> {
    let session = Session { program, folder, certificates, limits };
    let mut answers = vec![Answer::OutOfTime; certificates.len()];
    certificates.iter().try_for_each(|certificate| write(folder, &certificate.file))?;
    session.decide((0..certificates.len()).collect(), &mut answers)?;
    Ok(answers)
}

struct Session<'a> {
    program: &'a Path,
    folder: &'a Path,
    certificates: &'a [Printed],
    limits: &'a Limits<'a>,
}

impl Session<'_> {
    /// Builds the theories together, since Isabelle is slow to start. Only a build that succeeds
    /// accepts a theory, so after a failure those that it does not name are built again.
    fn decide(&self, mut pending: Vec<usize>, answers: &mut [Answer]) -> Result<(), ProverError> {
        while !pending.is_empty() && !(self.limits.interrupt)() {
            let modules: Vec<String> =
                pending.iter().map(|index| self.certificates[*index].module.clone()).collect();
            Isabelle
                .support_files(&modules)
                .iter()
                .try_for_each(|file| write(self.folder, file))?;
            let time = self.limits.time.saturating_mul(pending.len() as u32);
            let mut command = Command::new(self.program);
            let output = match run(
                command.args(["build", "-D"]).arg(self.folder),
                &Limits { time, ..*self.limits },
            )? {
                Run::Ended { success: true, .. } => {
                    pending.iter().for_each(|index| answers[*index] = Answer::Accepted);
                    return Ok(());
                }
                Run::Ended { output, .. } => output,
                Run::Stopped if pending.len() == 1 => return Ok(()),
                Run::Stopped => {
                    return pending
                        .into_iter()
                        .try_for_each(|index| self.decide(vec![index], answers));
                }
            };
            let before = pending.len();
            pending.retain(|index| {
                rejection(&output, &self.certificates[*index])
                    .map(|it| answers[*index] = it)
                    .is_none()
            });
            if pending.len() == before {
                return Err(ProverError::Library(excerpt(&output)));
            }
        }
        Ok(())
    }
}

/// An error ends in `*** At command "by" (line 12 of ".../Name.thy")`.
fn rejection(output: &str, certificate: &Printed) -> Option<Answer> {
    let ending = format!("/{}\")", certificate.file.path);
    let (mut errors, mut current) = (Vec::new(), String::new());
    for line in output.lines().filter_map(|line| line.strip_prefix("*** ")) {
        current = current + line + "\n";
        if line.starts_with("At command") {
            let message = std::mem::take(&mut current);
            errors.extend(line.ends_with(&ending).then(|| (number_after(line, "(line "), message)));
        }
    }
    let (line, message) = errors.into_iter().min()?;
    Some(Answer::Rejected { line, message: excerpt(&message) })
}
