//! `certify`.

use serde_json::json;

use super::arguments::Certify;
use super::console;
use super::export::{Exported, Plan};
use super::outcome::{Outcome, Status};
use crate::Prover;
use crate::diagnostic::{Diagnostic, Severity};
use crate::export::{Landmark, Packaging, Printed};
use crate::input::Input;
use crate::prover::{Answer, Limits, ProverError};

pub fn run(arguments: &Certify, json: bool) -> Status {
    certify(arguments, json).unwrap_or_else(|error| {
        console::error(&error.to_string());
        for path in &arguments.files {
            let errors = json!([{"line": null, "message": error.to_string()}]);
            Outcome::new(path, Status::Error).with("errors", errors).conclude(json);
        }
        Status::Error
    })
}

fn certify(arguments: &Certify, json: bool) -> Result<Status, ProverError> {
    let provers = &arguments.provers.chosen();
    let plan =
        Plan { provers, packaging: Packaging::WithLibrary, unchecked: arguments.unchecked, json };
    let all = plan.export(&arguments.files);
    if all.iter().any(|it| it.certificates.is_some()) {
        provers.iter().try_for_each(|prover| prover.locate().map(drop))?;
    }
    console::catch_interrupt();
    let limits = Limits { time: arguments.timeout, interrupt: &console::interrupted };
    let mut answers = Vec::new();
    for (index, prover) in provers.iter().enumerate() {
        let printed: Vec<Printed> = all
            .iter()
            .flat_map(|it| &it.certificates)
            .map(|(_, each)| each[index].clone())
            .collect();
        answers.push(prover.certify(&printed, &limits)?.into_iter());
    }

    let mut status = Status::Proved;
    for Exported { mut outcome, certificates } in all {
        let mut lines =
            vec![format!("{}: {}, so no prover was run", outcome.file, outcome.status.name())];
        if let Some((problem, printed)) = &certificates {
            (outcome.status, lines) = (Status::Proved, Vec::new());
            for ((prover, printed), answer) in
                provers.iter().zip(printed).zip(answers.iter_mut().flat_map(Iterator::next))
            {
                let said = record(&mut outcome, problem, *prover, printed, answer);
                lines.push(format!("{}: {} {said}", outcome.file, prover.name()));
            }
        }
        outcome.degree = outcome.degree.filter(|_| outcome.status == Status::Proved);
        if !json && outcome.status != Status::Error {
            console::println(lines.join("\n"));
        }
        status = status.max(outcome.conclude(json));
    }
    Ok(status)
}

/// Adds the answer to the outcome, shows why it is not "accepted", and puts it in words.
fn record(
    outcome: &mut Outcome,
    problem: &Input,
    prover: Prover,
    printed: &Printed,
    answer: Answer,
) -> String {
    let (status, details, said) = match answer {
        Answer::Accepted => {
            let said = format!(
                "accepts {} for call-by-value, with no axiom or oracle",
                printed.theorems.join(", ")
            );
            (Status::Proved, json!({"result": "accepted", "theorems": printed.theorems}), said)
        }
        Answer::OutOfTime => {
            let cause = if console::interrupted() { "was interrupted" } else { "ran out of time" };
            let warning = Diagnostic::new(Severity::Warning, format!("{} {cause}", prover.name()));
            console::diagnostics(
                &problem.source,
                &[warning.help("`--timeout SECONDS` sets the time limit")],
            );
            (Status::Undecided, json!({"result": "timeout"}), cause.to_owned())
        }
        Answer::Rejected { line, message } => {
            let system = &problem.system;
            let landmark = line.and_then(|line| printed.landmark_at(line));
            let rejects = |what: &str| format!("{} rejects {what}", prover.name());
            let error = match landmark {
                Some(Landmark::Rule(rule)) => Diagnostic::at(
                    &system.rules[rule].span,
                    rejects(&format!("rule `{}`", system.rules[rule].name)),
                ),
                Some(Landmark::Symbol(symbol)) => {
                    let symbol = &system.symbols[symbol];
                    Diagnostic::at(
                        &symbol.span,
                        rejects(&format!("the interpretation of `{}`", symbol.name)),
                    )
                }
                Some(Landmark::ValuesFree) => {
                    Diagnostic::error(rejects("the lemma that values are free"))
                }
                None => Diagnostic::error(rejects("the certificate")),
            };
            let rule = if let Some(Landmark::Rule(rule)) = landmark {
                Some(&system.rules[rule].name)
            } else {
                None
            };
            let details = json!({"result": "rejected", "rule": rule, "message": error.message, "output": message});
            console::diagnostics(&problem.source, &[error.note(message)]);
            (Status::Refuted, details, "rejects the certificate".to_owned())
        }
    };
    outcome.status = outcome.status.max(status);
    outcome.details.insert(prover.name().to_lowercase(), details);
    said
}
