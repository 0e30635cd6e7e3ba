//! Assembles a certificate from the checker's report.

use std::collections::BTreeSet;
use std::path::Path;

use super::{Certificate, Goal, Lemma, Runtime};
use crate::check::{Decided, Outcome, Report, RuleReport, Verdict};
use crate::complexity::{self, Proved};
use crate::diagnostic::Diagnostic;
use crate::input::Input;
use crate::model::{Head, Interpretation, Node};
use crate::system::Rule;

impl<'a> Certificate<'a> {
    /// Fails only if an obligation is too large to write down. What is not proved is left open.
    pub fn new(problem: &'a Input, report: &'a Report) -> Result<Certificate<'a>, Diagnostic> {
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
    let kinds = [("_additive", "size", &runtime.additive), ("_bounded", "cost", &runtime.bounded)];
    let mut lemmas = Vec::new();
    for (ending, label, all) in kinds {
        for Proved { symbol, variables, claim, script } in all {
            let (label, script) = (label.to_owned(), Some(script.clone()));
            let goals = vec![Goal { label, claim: claim.clone(), strict: false, script }];
            lemmas.push((*symbol, ending, Lemma { variables: variables.clone(), goals }));
        }
    }
    lemmas.sort_by_key(|(symbol, ..)| *symbol);
    Runtime {
        factor: runtime.bound.factor.clone(),
        degree: runtime.bound.degree,
        joins: runtime.norm.joins.clone(),
        increment: runtime.increment.clone(),
        fast: runtime.norm.fast.clone(),
        lemmas,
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
