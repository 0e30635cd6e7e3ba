//! Warnings about rules that are well formed, and probably not what was meant.

use rustc_hash::FxHashSet;

use super::Format;
use crate::diagnostic::{Diagnostic, Severity, counted};
use crate::system::{Rule, System, Term, Variable};

/// A system that is meant for another strategy can have hundreds of rules that never fire.
const MAX_WARNINGS: usize = 10;

pub fn on_rules(system: &System, format: Format) -> Vec<Diagnostic> {
    let least_arities = system.least_arities();
    let mut dead = system.rules.iter().filter_map(|rule| never_fires(system, &least_arities, rule));
    let mut warnings: Vec<Diagnostic> = dead.by_ref().take(MAX_WARNINGS).collect();
    if let more @ 1.. = dead.count() {
        let message = format!("{} can never fire under call-by-value", counted(more, "more rule"));
        warnings.push(Diagnostic::new(Severity::Warning, message));
    }
    if format != Format::Xtc {
        let mut seen = FxHashSet::default();
        let variables = system.rules.iter().flat_map(|rule| &rule.variables);
        let distinct = variables.filter(|it| seen.insert((&it.name, &it.ty))).take(10_000);
        warnings.extend(distinct.filter_map(|it| misspelt(system, it)).take(MAX_WARNINGS));
    }
    warnings
}

fn never_fires(
    system: &System,
    least_arities: &[Option<usize>],
    rule: &Rule,
) -> Option<Diagnostic> {
    let mut pending = rule.lhs.spine().1;
    let reason = loop {
        let (head, arguments) = pending.pop()?.spine();
        match head {
            Term::Symbol(symbol)
                if least_arities[*symbol].is_some_and(|it| it <= arguments.len()) =>
            {
                break format!("a call of `{}`", system.symbols[*symbol].name);
            }
            Term::Lambda(..) if !arguments.is_empty() => break "a β-redex".to_owned(),
            _ => pending.extend(arguments),
        }
    };
    let message = format!("rule `{}` can never fire under call-by-value", rule.name);
    let label = format!("an argument holds {reason}, which is never a value");
    Some(Diagnostic::new(Severity::Warning, message).label(rule.span.clone(), label))
}

fn misspelt(system: &System, variable: &Variable) -> Option<Diagnostic> {
    let name = &variable.name;
    let symbol =
        system.symbols.iter().find(|it| it.ty == variable.ty && resembles(name, &it.name))?;
    let message =
        format!("the variable `{name}` looks like a misspelling of the symbol `{}`", symbol.name);
    let label = "this is not in the signature, so it matches any value";
    Some(Diagnostic::new(Severity::Warning, message).label(variable.span.clone(), label))
}

/// Short names differ by one letter all the time, so they must be closer than that.
fn resembles(variable: &str, symbol: &str) -> bool {
    let (shorter, longer) = (variable.len().min(symbol.len()), variable.len().max(symbol.len()));
    match shorter {
        0 | 1 => (variable, symbol) == ("O", "0"),
        _ if variable.eq_ignore_ascii_case(symbol) => true,
        _ if !(3..100).contains(&longer) || longer > shorter + 1 => false,
        _ => strsim::osa_distance(variable, symbol) <= 1,
    }
}
