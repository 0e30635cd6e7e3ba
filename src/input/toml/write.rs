//! Prints a system in our own format.

use indexmap::IndexMap;
use toml_edit::{Key, Value};

use super::OPEN;
use crate::system::{Rule, System, Term, TermPrinter, Type, quoted};

/// The key that reads back as this name.
pub fn key_for(name: &str) -> Key {
    Key::new(if name.starts_with(['|', '`']) { quoted(name) } else { name.into() })
}

/// The system, with open dimensions and no interpretation.
pub fn to_toml(system: &System) -> String {
    let line = |name: &str, text: &str| format!("{} = {}\n", key_for(name), Value::from(text));
    let typed = |name: &str, ty: &Type| line(name, &system.show_type(ty));
    let printer = TermPrinter::new(system);
    let sorts: String = system.sorts.iter().map(|sort| line(&sort.name, OPEN)).collect();
    let symbols: String = system.symbols.iter().map(|it| typed(&it.name, &it.ty)).collect();
    let rules: String = system.rules.iter().map(|it| line(&it.name, &printer.rule(it))).collect();
    let mut variables: String =
        declared_variables(system).map(|(name, ty)| typed(name, ty)).collect();
    if !variables.is_empty() {
        variables = format!("[variables]\n{variables}\n");
    }
    format!("[sorts]\n{sorts}\n[signature]\n{symbols}\n{variables}[rules]\n{rules}")
}

/// A variable's place on the left gives its type, unless it heads an application there. A name
/// that has several types was not declared in the source either.
fn declared_variables(system: &System) -> impl Iterator<Item = (&str, &Type)> {
    let mut variables: IndexMap<&str, (Option<&Type>, bool)> = IndexMap::new();
    for rule in &system.rules {
        let is_needed = applies_a_variable(rule);
        for variable in &rule.variables {
            let (ty, needed) =
                variables.entry(&variable.name).or_insert((Some(&variable.ty), false));
            *ty = ty.filter(|ty| **ty == variable.ty);
            *needed |= is_needed;
        }
    }
    variables.into_iter().filter_map(|(name, (ty, needed))| Some((name, ty.filter(|_| needed)?)))
}

fn applies_a_variable(rule: &Rule) -> bool {
    let mut pending = vec![&rule.lhs];
    while let Some(term) = pending.pop() {
        match term {
            Term::App(function, _)
                if matches!(**function, Term::Variable(_) | Term::Lambda(..)) =>
            {
                return true;
            }
            Term::App(function, argument) => pending.extend([&**function, &**argument]),
            Term::Lambda(_, body) => pending.push(body),
            _ => {}
        }
    }
    false
}
