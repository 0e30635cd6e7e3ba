//! Assembles a certificate from the checker's report.

use std::collections::BTreeSet;
use std::path::Path;

use super::{Certificate, Goal, Lemma, Runtime};
use crate::check::{Decided, Outcome, Report, RuleReport, Verdict};
use crate::complexity::{self, Proved};
use crate::diagnostic::Diagnostic;
use crate::input::Problem;
use crate::model::{Head, Interpretation, Node};
use crate::system::{Rule, SymbolId};

impl<'a> Certificate<'a> {
    /// Fails only if an obligation is too large to write down. What is not proved is left open.
    pub fn new(problem: &'a Problem, report: &'a Report) -> Result<Certificate<'a>, Diagnostic> {
        let system = &problem.system;
        let lemma = |(rule, report): (&Rule, &Option<RuleReport>)| {
            report.as_ref().map(rule_lemma).ok_or_else(|| {
                Diagnostic::error(format!("rule `{}` cannot be exported", rule.name))
                    .label(rule.span.clone(), "an obligation is too large to write down")
            })
        };
        let name = &problem.source.name;
        Ok(Certificate {
            source_name: Path::new(name)
                .file_name()
                .map_or(name.clone(), |file| file.to_string_lossy().into()),
            system,
            interpretation: &report.interpretation,
            proved: report.verdict() == Verdict::Proved,
            iteration_dimensions: iteration_dimensions(&report.interpretation),
            rules: system.rules.iter().zip(&report.rules).map(lemma).collect::<Result<_, _>>()?,
            least_rules: system.least_rules(),
            values_are_free: report.costly_values.is_empty(),
            runtime: report
                .complexity
                .as_ref()
                .and_then(|it| it.overall.as_ref().ok())
                .map(runtime),
        })
    }
}

fn rule_lemma(report: &RuleReport) -> Lemma {
    let goal = |Decided { obligation, outcome }: &Decided| Goal {
        label: obligation.label.clone(),
        claim: obligation.sides.clone(),
        strict: obligation.strict,
        script: if let Outcome::Proved(script) = outcome { Some(script.clone()) } else { None },
    };
    Lemma {
        variables: report.variables.clone(),
        goals: report.obligations.iter().map(goal).collect(),
    }
}

fn runtime(runtime: &complexity::Runtime) -> Runtime {
    let lemmas = |label: &str, all: &[Proved]| -> Vec<(SymbolId, Lemma)> {
        let lemma = |Proved { symbol, variables, claim, script }: &Proved| {
            let goal = Goal {
                label: label.to_owned(),
                claim: claim.clone(),
                strict: false,
                script: Some(script.clone()),
            };
            (*symbol, Lemma { variables: variables.clone(), goals: vec![goal] })
        };
        all.iter().map(lemma).collect()
    };
    Runtime {
        factor: runtime.bound.factor.clone(),
        degree: runtime.bound.degree,
        joins: runtime.norm.joins.clone(),
        increment: runtime.increment.clone(),
        additive: lemmas("size", &runtime.additive),
        bounded: lemmas("cost", &runtime.bounded),
    }
}

fn iteration_dimensions(interpretation: &Interpretation) -> BTreeSet<usize> {
    let mut dimensions = BTreeSet::new();
    for expr in
        interpretation.entries.iter().flat_map(|entry| entry.costs.iter().chain(&entry.size))
    {
        expr.walk(&mut |part| {
            if let Node::Call(Head::Iter { dimension, .. }, _) = part.node() {
                dimensions.insert(*dimension);
            }
        });
    }
    dimensions
}
