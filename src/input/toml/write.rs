//! Prints a system in our own format.

use indexmap::IndexMap;
use toml_edit::{Array, DocumentMut, InlineTable, Item, Key, Table, TableLike, Value};

use super::generated::EntryText;
use super::shapes::OPEN;
use crate::input::syntax::unquoted;
use crate::input::{Format, Input};
use crate::system::{Rule, Strategy, System, Term, TermPrinter, Type, quoted};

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
    let (settings, weights) = (settings(system), weights(system));
    format!(
        "{settings}[sorts]\n{sorts}\n[signature]\n{symbols}\n{variables}[rules]\n{rules}{weights}"
    )
}

/// The top-level keys that differ from their defaults.
fn settings(system: &System) -> String {
    let mut lines = String::new();
    if system.strategy != Strategy::default() {
        lines += &format!("strategy = {}\n", Value::from(system.strategy.name()));
    }
    if !system.start.is_empty() {
        let names = system.start.iter().map(|symbol| &system.symbols[*symbol].name);
        lines += &format!("start = {}\n", Array::from_iter(names));
    }
    if lines.is_empty() { lines } else { lines + "\n" }
}

fn weights(system: &System) -> String {
    let line = |rule: &Rule| {
        let weight = i64::try_from(rule.weight);
        let weight = weight.map_or_else(|_| Value::from(rule.weight.to_string()), Value::from);
        format!("{} = {weight}\n", key_for(&rule.name))
    };
    let lines: String = system.rules.iter().filter(|rule| rule.weight != 1).map(line).collect();
    if lines.is_empty() { lines } else { format!("\n[weights]\n{lines}") }
}

/// The problem's own text, comments and all, with these dimensions and entries added.
pub fn completed(
    problem: &Input,
    dimensions: &[usize],
    entries: &[Option<EntryText>],
) -> Option<String> {
    let system = &problem.system;
    let mut document: DocumentMut = match problem.format {
        Format::Toml => problem.source.text.parse().ok()?,
        _ => to_toml(system).parse().ok()?,
    };
    let sorts = table(&mut document, "sorts")?;
    let keys: IndexMap<String, String> =
        sorts.iter().map(|(key, _)| (unquoted(key), key.to_owned())).collect();
    for (sort, dimension) in system.sorts.iter().zip(dimensions) {
        let mut chosen = Value::from(*dimension as i64);
        match keys.get(&sort.name).and_then(|key| sorts.get_mut(key)?.as_value_mut()) {
            Some(given) if given.as_str() != Some(OPEN) => {}
            Some(open) => {
                *chosen.decor_mut() = open.decor().clone();
                *open = chosen;
            }
            None => drop(sorts.insert(key_for(&sort.name).get(), chosen.into())),
        }
    }
    let interpretation = table(&mut document, "interpretation")?;
    for (symbol, entry) in system.symbols.iter().zip(entries) {
        if let Some(entry) = entry {
            interpretation.insert(key_for(&symbol.name).get(), inline(entry).into());
        }
    }
    Some(document.to_string())
}

fn table<'a>(document: &'a mut DocumentMut, name: &str) -> Option<&'a mut dyn TableLike> {
    let item = document.entry(name).or_insert_with(|| Item::Table(Table::new()));
    if let Some(table) = item.as_table_mut() {
        table.set_implicit(false);
    }
    item.as_table_like_mut()
}

fn inline(EntryText { arguments, costs, least_arity, size }: &EntryText) -> Value {
    let mut table = InlineTable::new();
    if !arguments.is_empty() {
        table.insert("args", arguments.join(" ").into());
    }
    match costs.iter().enumerate().filter(|(_, cost)| *cost != "0").collect::<Vec<_>>()[..] {
        [] => {}
        [(stage, cost)] if Some(stage) == *least_arity => drop(table.insert("cost", cost.into())),
        _ => drop(table.insert("cost", Array::from_iter(costs).into())),
    }
    if size != "()" {
        table.insert("size", size.into());
    }
    table.into()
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
