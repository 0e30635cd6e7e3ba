//! From a draft to a system: declarations first, then each rule.

use rustc_hash::FxHashMap;

use super::Parsed;
use super::infer::Inference;
use super::limits::{MAX_ERRORS, MAX_TYPE_NODES, type_too_large};
use super::syntax::{Draft, Name, RawType, TermParser, Text};
use crate::diagnostic::{Diagnostic, Span};
use crate::system::{Shorthand, Sort, SortId, Symbol, SymbolId, System, Term, Type};

/// The names that a term may use.
#[derive(Default)]
pub struct Declarations {
    pub sorts: FxHashMap<String, SortId>,
    pub symbols: FxHashMap<String, SymbolId>,
    pub variables: FxHashMap<String, Type>,
}

impl Declarations {
    pub fn of(system: &System) -> Declarations {
        let sorts = system.sorts.iter().map(|sort| sort.name.clone()).zip(0..).collect();
        let symbols = system.symbols.iter().map(|symbol| symbol.name.clone()).zip(0..).collect();
        Declarations { sorts, symbols, variables: FxHashMap::default() }
    }

    pub fn ty(&self, raw: &RawType) -> Parsed<Type> {
        fn nodes(raw: &RawType) -> usize {
            1 + raw.arguments.iter().map(|argument| 1 + nodes(argument)).sum::<usize>()
        }
        let Name { text, span } = &raw.result;
        if nodes(raw) > MAX_TYPE_NODES {
            return Err(type_too_large(span));
        }
        let sort = self.sorts.get(text).ok_or_else(|| {
            Diagnostic::at(span, format!("unknown sort `{text}`"))
                .suggest(text, self.sorts.keys().map(String::as_str))
        })?;
        let mut arguments = raw.arguments.iter().rev();
        arguments.try_fold(Type::Base(*sort), |result, it| Ok(Type::arrow(self.ty(it)?, result)))
    }
}

/// Adds the sorts that only the declarations' types mention, and returns their positions.
pub fn list_sorts(draft: &mut Draft) -> Vec<SortId> {
    let mut known: rustc_hash::FxHashSet<&str> = draft.sorts.iter().map(|it| &*it.text).collect();
    let mut added = Vec::new();
    for (_, ty) in draft.symbols.iter().chain(&draft.variables) {
        let mut pending = vec![(ty, false)];
        while let Some((ty, arguments_done)) = pending.pop() {
            if !arguments_done {
                pending.push((ty, true));
                pending.extend(ty.arguments.iter().rev().map(|argument| (argument, false)));
            } else if known.insert(&ty.result.text) {
                added.push(ty.result.clone());
            }
        }
    }
    let listed = draft.sorts.len();
    draft.sorts.extend(added);
    (listed..draft.sorts.len()).collect()
}

fn declared_twice(name: &Name, first: &Span) -> Diagnostic {
    Diagnostic::error(format!("`{}` is declared twice", name.text))
        .label(name.span.clone(), "again here")
        .label(first.clone(), "first here")
}

pub fn sorts(draft: &Draft) -> Vec<Sort> {
    draft
        .sorts
        .iter()
        .map(|name| Sort { name: name.text.clone(), span: name.span.clone() })
        .collect()
}

pub fn system(draft: &Draft) -> Result<System, Vec<Diagnostic>> {
    let mut system = System { sorts: sorts(draft), ..System::default() };
    let mut names = Declarations::default();
    let mut errors = Vec::new();
    for (sort, name) in draft.sorts.iter().enumerate() {
        let earlier = names.sorts.insert(name.text.clone(), sort);
        errors.extend(earlier.map(|first| declared_twice(name, &draft.sorts[first].span)));
    }
    for (symbol, (name, ty)) in draft.symbols.iter().enumerate() {
        let earlier = names.symbols.insert(name.text.clone(), symbol);
        errors.extend(earlier.map(|first| declared_twice(name, &draft.symbols[first].0.span)));
        match names.ty(ty) {
            Ok(ty) => {
                system.symbols.push(Symbol { name: name.text.clone(), ty, span: name.span.clone() })
            }
            Err(error) => errors.push(*error),
        }
    }
    for (name, ty) in &draft.variables {
        match names.ty(ty) {
            Ok(ty) if names.variables.get(&name.text).is_some_and(|earlier| *earlier != ty) => {
                errors.push(Diagnostic::at(
                    &name.span,
                    format!("`{}` is given two types", name.text),
                ));
            }
            Ok(ty) => drop(names.variables.insert(name.text.clone(), ty)),
            Err(error) => errors.push(*error),
        }
    }
    if errors.is_empty() {
        let mut rules = Vec::with_capacity(draft.rules.len());
        for raw in &draft.rules {
            let read = |(lhs, rhs): &_| Inference::new(&system, &names, None).rule(raw, lhs, rhs);
            match first_that_works(&raw.parses, read) {
                Ok(rule) => rules.push(rule),
                Err(error) => errors.push(error.within(&format!("rule `{}`", raw.name))),
            }
            if errors.len() == MAX_ERRORS {
                break;
            }
        }
        system.rules = rules;
    }
    errors.truncate(MAX_ERRORS);
    if errors.is_empty() { Ok(system) } else { Err(errors) }
}

pub fn closed_term(system: &System, text: &str) -> Parsed<Term> {
    let readings = TermParser::readings(&Text { text, span: 0..text.len() }, |it| it.term(0))?;
    let (names, shorthand) = (Declarations::of(system), Shorthand::new(system));
    first_that_works(&readings, |raw| Inference::new(system, &names, Some(&shorthand)).closed(raw))
}

/// If no reading works, the error is the first one's.
fn first_that_works<R, T>(readings: &[R], read: impl Fn(&R) -> Parsed<T>) -> Parsed<T> {
    read(&readings[0])
        .or_else(|error| readings[1..].iter().find_map(|it| read(it).ok()).ok_or(error))
}
