//! Decides an interpretation's obligations, and reports on them.

mod decide;
mod explain;
mod json;
mod summary;

pub use decide::{Decided, Outcome};
pub use json::exact;

use rayon::prelude::*;

use crate::complexity::{self, Complexity};
use crate::diagnostic::Diagnostic;
use crate::input::Input;
use crate::model::{Interpretation, Interpreter, Var};
use crate::obligation::{CostlyValue, RuleObligations, costly_values};
use crate::system::Rule;
use crate::witness::Interrupt;
use decide::Persistence;

/// With fewer rules than this, starting threads takes longer than it saves.
const MANY_RULES: usize = 200;

/// What the checker found out about an interpretation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Every obligation has a witness, which the provers can replay.
    Proved,
    /// An obligation has a counterexample.
    Refuted,
    /// An obligation has neither.
    Undecided,
}

#[derive(Debug)]
pub struct Report {
    pub interpretation: Interpretation,
    /// For each rule; none if an obligation is too large to write down.
    pub rules: Vec<Option<RuleReport>>,
    /// The symbols that break the premise that values are free.
    pub costly_values: Vec<(CostlyValue, Outcome)>,
    /// Present if the interpretation is proved.
    pub complexity: Option<Complexity>,
}

#[derive(Debug)]
pub struct RuleReport {
    pub variables: Vec<Var>,
    pub obligations: Vec<Decided>,
}

/// Fails if the problem has no complete interpretation.
pub fn check(problem: &Input) -> Result<Report, Vec<Diagnostic>> {
    check_until(problem, &|| false)
}

/// As [`check`], but what is still open when `interrupt` answers true stays undecided.
pub fn check_until(problem: &Input, interrupt: Interrupt<'_>) -> Result<Report, Vec<Diagnostic>> {
    let interpretation = problem.interpretation()?;
    let system = &problem.system;
    let interpreter = Interpreter::new(&interpretation);
    let first_pass = |rule: &Rule| {
        let all =
            (!interrupt()).then(|| RuleObligations::new(rule, &interpretation, &interpreter))??;
        let RuleObligations { variables, obligations, .. } = all;
        let decide = |obligation| Decided::quickly(obligation, &variables, interrupt);
        let obligations = obligations.into_iter().map(decide).collect();
        Some(RuleReport { variables, obligations })
    };
    let mut rules: Vec<Option<RuleReport>> = match system.rules.len() {
        ..MANY_RULES => system.rules.iter().map(first_pass).collect(),
        _ => system.rules.par_iter().map(|rule| crate::stack::deep(|| first_pass(rule))).collect(),
    };
    let mut persistence = Persistence::new(interrupt);
    for rule in rules.iter_mut().flatten() {
        for decided in &mut rule.obligations {
            persistence.retry(decided, &rule.variables);
        }
    }
    let costly_values = (costly_values(system, &interpretation).into_iter())
        .map(|value| {
            let outcome = decide::costly_value(&value, &interpretation.entries[value.symbol]);
            (value, outcome)
        })
        .collect();
    let mut report = Report { interpretation, rules, costly_values, complexity: None };
    if report.verdict() == Verdict::Proved {
        report.complexity = Some(complexity::analyse(system, &report.interpretation, interrupt));
    }
    Ok(report)
}

impl Report {
    pub fn verdict(&self) -> Verdict {
        let of_rules = self.rules.iter().flatten().flat_map(|rule| &rule.obligations);
        let of_values = self.costly_values.iter().map(|(_, outcome)| outcome);
        let mut verdict = match self.rules.iter().all(Option::is_some) {
            true => Verdict::Proved,
            false => Verdict::Undecided,
        };
        for outcome in of_rules.map(|decided| &decided.outcome).chain(of_values) {
            match outcome {
                Outcome::Proved(_) => {}
                Outcome::Refuted(_) => return Verdict::Refuted,
                Outcome::Undecided(_) => verdict = Verdict::Undecided,
            }
        }
        verdict
    }

    /// The degree of the polynomial that bounds the runtime of basic terms, if one follows.
    pub fn degree(&self) -> Option<u32> {
        Some(self.complexity.as_ref()?.overall.as_ref().ok()?.bound.degree)
    }
}
