//! A problem with its checked evidence, for either bound or both.

use super::{Bounds, LowerBound};
use crate::certificate::Certificate;
use crate::check::{Details, Report, Verdict, check_interpretation, check_until};
use crate::diagnostic::Diagnostic;
use crate::input::{Input, completed_toml};
use crate::lower;
use crate::witness::Interrupt;

type LowerOutcome = Result<lower::Verified, Box<lower::Fault>>;

pub struct Findings {
    /// Its `lower` is the evidence that [`Findings::lower`] is about.
    pub input: Input,
    pub upper: Option<Report>,
    /// The report on the input's second interpretation, which is only to show termination.
    pub termination: Option<Report>,
    pub lower: Option<LowerOutcome>,
}

pub(super) fn check_lower(input: &Input) -> Option<LowerOutcome> {
    input.lower.as_ref().map(|evidence| lower::check(&input.system, evidence))
}

/// Fails if the second interpretation would not show termination even if it is proved.
pub(super) fn check_termination(
    input: &Input,
    interrupt: Interrupt<'_>,
) -> Result<Option<Report>, Vec<Diagnostic>> {
    let Some(interpretation) = input.termination.clone() else { return Ok(None) };
    let report = check_interpretation(&input.system, interpretation, interrupt);
    if report.misfit.is_some() {
        return Err(report.diagnostics(input));
    }
    if report.verdict() == Verdict::Proved && !report.terminates() {
        let error =
            Diagnostic::error("the interpretation in [termination] does not show termination");
        return Err(vec![
            error.note("for that, each rule that can fire must decrease, with a weight above 0"),
        ]);
    }
    Ok(Some(report))
}

fn has_lower_evidence_alone(input: &Input) -> bool {
    input.lower.is_some() && input.entries.iter().all(Option::is_none)
}

impl Findings {
    /// Whether the input leaves nothing for a search to fill in before it can be checked.
    pub fn is_complete(input: &Input) -> bool {
        has_lower_evidence_alone(input)
            || input.entries.iter().all(Option::is_some)
            || input.interpretation().is_ok()
    }

    /// Checks what the input holds. It fails if that is nothing, or part of an interpretation.
    pub fn check(input: &Input, interrupt: Interrupt<'_>) -> Result<Findings, Vec<Diagnostic>> {
        let upper = (!has_lower_evidence_alone(input)).then(|| check_until(input, interrupt));
        Ok(Findings {
            upper: upper.transpose()?,
            termination: check_termination(input, interrupt)?,
            lower: check_lower(input),
            input: input.clone(),
        })
    }

    /// The reports on its interpretations.
    fn reports(&self) -> impl Iterator<Item = &Report> {
        self.upper.iter().chain(&self.termination)
    }

    pub fn is_empty(&self) -> bool {
        self.reports().next().is_none() && self.lower.is_none()
    }

    /// Proved if there is evidence, and all of it holds.
    pub fn verdict(&self) -> Verdict {
        let some_is = |verdict| self.reports().any(|report| report.verdict() == verdict);
        if some_is(Verdict::Refuted) || matches!(self.lower, Some(Err(_))) {
            Verdict::Refuted
        } else if some_is(Verdict::Undecided) || self.is_empty() {
            Verdict::Undecided
        } else {
            Verdict::Proved
        }
    }

    pub fn is_proved(&self) -> bool {
        self.verdict() == Verdict::Proved
    }

    pub fn verified_lower(&self) -> Option<&lower::Verified> {
        self.lower.as_ref()?.as_ref().ok()
    }

    /// Nothing unless the verdict is proved.
    pub fn bounds(&self) -> Bounds {
        if !self.is_proved() {
            return Bounds::default();
        }
        let verified = self.verified_lower();
        let terminates = self.reports().any(Report::terminates);
        let loops = verified.is_some_and(|verified| verified.nonterminating);
        Bounds {
            degree: self.upper.as_ref().and_then(Report::degree),
            lower: verified.and_then(|verified| verified.bound).map(|bound| match bound {
                lower::Bound::Polynomial(degree) => LowerBound::Polynomial(degree),
                lower::Bound::Exponential => LowerBound::Exponential,
                lower::Bound::Infinite => LowerBound::Infinite,
            }),
            terminating: (terminates || loops).then_some(terminates),
        }
    }

    /// A message for each part of the evidence that does not hold.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let of_upper = self.reports().flat_map(|report| report.diagnostics(&self.input));
        of_upper.chain(self.lower_fault()).collect()
    }

    /// What the interpretations add to a line of JSON.
    pub fn details(&self) -> Details {
        self.reports()
            .map(|report| report.details(&self.input))
            .reduce(Details::with_failures_of)
            .unwrap_or_default()
    }

    /// The first wrong step in the evidence for the lower bound.
    pub fn lower_fault(&self) -> Option<Diagnostic> {
        Some(self.lower.as_ref()?.as_ref().err()?.diagnostic())
    }

    /// Wrong evidence for a lower bound has no certificate, not even an unchecked one.
    pub fn certificate(&self) -> Result<Certificate<'_>, Diagnostic> {
        if let Some(Err(_)) = self.lower {
            return Err(Diagnostic::error(
                "the evidence for the lower bound is wrong, so it has no certificate",
            ));
        }
        let (upper, termination) = (self.upper.as_ref(), self.termination.as_ref());
        Certificate::new(&self.input, upper, termination, self.verified_lower())
    }

    /// A file with the problem and all its evidence, from which `check` gets these findings.
    pub fn toml(&self) -> String {
        let interpretation = self.upper.as_ref().map(|report| &report.interpretation);
        let text = completed_toml(&self.input, interpretation);
        if interpretation.is_some() || self.input.entries.iter().all(Option::is_none) {
            return text;
        }
        // Part of an interpretation proves nothing, and `check` would ask for the rest.
        let Ok(mut document) = text.parse::<toml_edit::DocumentMut>() else { return text };
        document.remove("interpretation");
        document.to_string()
    }
}
