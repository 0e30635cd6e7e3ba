//! The fields that a report adds to a file's line of JSON.

use num_bigint::BigUint;
use serde_json::{Map, Value, json};

use super::summary::defined_symbols;
use super::{Outcome, Report};
use crate::input::Input;
use crate::witness::Open;

/// A JSON number with all its digits.
pub fn exact(value: &BigUint) -> Value {
    value.to_string().parse().map_or(Value::Null, Value::Number)
}

impl Report {
    /// `failures` always; for a proved interpretation also `factor`, `no_degree` and `symbols`.
    pub fn details(&self, problem: &Input) -> Map<String, Value> {
        let mut fields = Map::new();
        if let Some(complexity) = &self.complexity {
            let overall = complexity.overall.as_ref();
            let symbols = defined_symbols(problem).map(|symbol| {
                let bound = complexity.by_symbol[symbol].as_ref();
                json!({
                    "name": problem.system.symbols[symbol].name,
                    "degree": bound.map(|bound| bound.degree),
                    "factor": bound.map(|bound| exact(&bound.factor)),
                    "cost": self.total_cost(symbol).to_string(),
                })
            });
            fields.insert(
                "factor".into(),
                json!(overall.ok().map(|runtime| exact(&runtime.bound.factor))),
            );
            fields.insert(
                "no_degree".into(),
                json!(overall.err().map(|obstacle| obstacle.explain(problem))),
            );
            fields.insert("symbols".into(), symbols.collect());
        }
        fields.insert("failures".into(), self.failures(problem).into());
        fields
    }

    fn failures(&self, problem: &Input) -> Vec<Value> {
        let mut failures = Vec::new();
        let mut add =
            |kind: &str, name: &str, offset: usize, component: Option<&str>, outcome: &Outcome| {
                let Some(mut failure) = evidence(outcome) else { return };
                failure[kind] = name.into();
                failure["line"] = problem.source.line_of(offset).into();
                failure["component"] = component.into();
                failure["verdict"] = outcome.name().into();
                failures.push(failure);
            };
        for (rule, report) in problem.system.rules.iter().zip(&self.rules) {
            for decided in report.iter().flat_map(|report| &report.obligations) {
                add(
                    "rule",
                    &rule.name,
                    rule.span.start,
                    Some(&decided.obligation.label),
                    &decided.outcome,
                );
            }
            if report.is_none() {
                add("rule", &rule.name, rule.span.start, None, &Outcome::Undecided(Open::TooLarge));
            }
        }
        for (value, outcome) in &self.costly_values {
            let offset = self.interpretation.entries[value.symbol].span.start;
            add(
                "symbol",
                &problem.system.symbols[value.symbol].name,
                offset,
                Some(&value.obligation.label),
                outcome,
            );
        }
        failures
    }
}

fn evidence(outcome: &Outcome) -> Option<Value> {
    Some(match outcome {
        Outcome::Proved(_) => return None,
        Outcome::Refuted(counterexample) => {
            let assignments = counterexample.assignments().into_iter();
            let valuation: Map<String, Value> =
                assignments.map(|(name, value)| (name, value.into())).collect();
            json!({"valuation": valuation, "left": exact(&counterexample.large), "right": exact(&counterexample.small)})
        }
        Outcome::Undecided(Open::Left(left)) => {
            json!({"open": format!("{} >= {}", left.large, left.small)})
        }
        Outcome::Undecided(Open::TooLarge) => json!({"open": null}),
    })
}
