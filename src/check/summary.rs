//! The lines that `check` prints for a person: the complexity, and each obligation.

use super::explain::abridged;
use super::{Outcome, Report};
use crate::complexity::{Obstacle, Polynomial};
use crate::diagnostic::counted;
use crate::input::Input;
use crate::model::Expr;
use crate::obligation::Obligation;
use crate::system::SymbolId;

impl Polynomial {
    fn order(&self) -> String {
        match self.degree {
            0 => "O(1)".to_owned(),
            1 => "O(n)".to_owned(),
            degree => format!("O(n^{degree})"),
        }
    }

    fn steps(&self) -> String {
        let factor = abridged(&self.factor);
        match self.degree {
            0 => factor,
            1 => format!("{factor} * (n + 1)"),
            degree => format!("{factor} * (n + 1)^{degree}"),
        }
    }
}

impl Outcome {
    pub(super) fn name(&self) -> &'static str {
        match self {
            Outcome::Proved(_) => "proved",
            Outcome::Refuted(_) => "refuted",
            Outcome::Undecided(_) => "undecided",
        }
    }
}

impl Obstacle {
    pub(super) fn explain(self, problem: &Input) -> String {
        let name = |symbol: SymbolId| &problem.system.symbols[symbol].name;
        match self {
            Obstacle::NoBasicTerms => {
                "no defined symbol is first-order, so there are no basic terms".to_owned()
            }
            Obstacle::NotAdditive(symbol) => format!(
                "the constructor `{}` is not additive, so a size need not be linear in the number of symbols",
                name(symbol)
            ),
            Obstacle::NotPolynomial(symbol) => {
                format!("no polynomial was found above the cost of `{}`", name(symbol))
            }
        }
    }
}

impl Report {
    /// The runtime complexity, overall and for each defined symbol; nothing unless proved.
    pub fn summary(&self, problem: &Input) -> Vec<String> {
        let Some(complexity) = &self.complexity else { return Vec::new() };
        let mut lines = vec![match &complexity.overall {
            Ok(runtime) => format!(
                "call-by-value runtime complexity {}: the steps from a basic term with n symbols number at most {}",
                runtime.bound.order(),
                runtime.bound.steps()
            ),
            Err(obstacle) => format!(
                "no polynomial call-by-value runtime bound follows: {}",
                obstacle.explain(problem)
            ),
        }];
        for symbol in defined_symbols(problem) {
            let arguments = &self.interpretation.entries[symbol].arguments;
            let words = std::iter::once(&problem.system.symbols[symbol].name)
                .chain(arguments.iter().map(|it| &it.name));
            let call = words.map(String::as_str).collect::<Vec<_>>().join(" ");
            let order =
                complexity.by_symbol[symbol].as_ref().map(|bound| format!("{}, ", bound.order()));
            lines.push(format!(
                "  {call}: {}cost {}",
                order.unwrap_or_default(),
                abridged(&self.total_cost(symbol))
            ));
        }
        lines
    }

    /// The cost of a call with all its arguments.
    pub(super) fn total_cost(&self, symbol: SymbolId) -> Expr {
        Expr::sum(
            self.interpretation.entries[symbol]
                .costs
                .iter()
                .filter(|cost| !cost.is_zero())
                .cloned(),
        )
    }

    /// Every obligation with its outcome.
    pub fn obligation_lines(&self, problem: &Input) -> Vec<String> {
        let show = |obligation: &Obligation, outcome: &Outcome| {
            let Obligation { label, sides, .. } = obligation;
            format!(
                "  {label}: {} {} {}  [{}]",
                sides.large,
                obligation.relation(),
                sides.small,
                outcome.name()
            )
        };
        let mut lines = Vec::new();
        for (rule, report) in problem.system.rules.iter().zip(&self.rules) {
            lines.push(format!("rule {}", rule.name));
            match report {
                Some(report) => lines
                    .extend(report.obligations.iter().map(|it| show(&it.obligation, &it.outcome))),
                None => lines.push("  too large to write down  [undecided]".to_owned()),
            }
        }
        for (value, outcome) in &self.costly_values {
            let name = &problem.system.symbols[value.symbol].name;
            lines.push(format!("value {name} with {}", counted(value.stage, "argument")));
            lines.push(show(&value.obligation, outcome));
        }
        if self.costly_values.is_empty() {
            lines.push("values are free  [proved]".to_owned());
        }
        lines
    }
}

pub(super) fn defined_symbols(problem: &Input) -> impl Iterator<Item = SymbolId> {
    let least_rules = problem.system.least_rules().into_iter().enumerate();
    least_rules.filter_map(|(symbol, rule)| rule.map(|_| symbol))
}
