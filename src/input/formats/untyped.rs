//! First-order systems without types: one sort, and one arity for each symbol.

use indexmap::IndexMap;

use crate::diagnostic::{Diagnostic, Span, counted};
use crate::input::Parsed;
use crate::input::limits::{MAX_TYPE_NODES, type_too_large};
use crate::input::syntax::{Draft, Form, Name, RawTerm, RawType, Role};

const SORT: &str = "o";

/// Gives the declared symbols their types, and holds the rules against their arities.
pub fn declare(draft: &mut Draft, declared: Vec<(Name, usize)>) -> Parsed<()> {
    let sort = Name { text: SORT.to_owned(), span: 0..0 };
    let mut arities: IndexMap<&str, (usize, &Span)> = IndexMap::new();
    for (name, arity) in &declared {
        if 2 * arity.min(&MAX_TYPE_NODES) >= MAX_TYPE_NODES {
            return Err(type_too_large(&name.span));
        }
        let (first, span) = *arities.entry(&name.text).or_insert((*arity, &name.span));
        if first != *arity {
            return Err(two_arities(&name.text, (*arity, &name.span), (first, span)));
        }
    }
    for (lhs, rhs) in draft.rules.iter().flat_map(|rule| &rule.parses) {
        check_arities(lhs, &arities)?;
        check_arities(rhs, &arities)?;
    }
    let base = RawType::sort(sort.clone());
    let ty = |arity: usize| RawType::function(vec![base.clone(); arity], base.clone());
    draft.symbols = declared.into_iter().map(|(name, arity)| (name, ty(arity))).collect();
    draft.sorts = vec![sort];
    Ok(())
}

fn check_arities(term: &RawTerm, arities: &IndexMap<&str, (usize, &Span)>) -> Parsed<()> {
    let (head, arguments) = match &term.form {
        Form::Apply(head, arguments) => (&**head, &arguments[..]),
        _ => (term, &[][..]),
    };
    let Form::Name(name, role) = &head.form else {
        return Err(Diagnostic::at(
            &head.span,
            "a first-order term starts with a symbol or a variable",
        )
        .into());
    };
    match arities.get(name.as_str()).filter(|_| *role != Role::Variable) {
        Some(declared) if declared.0 != arguments.len() => {
            Err(two_arities(name, (arguments.len(), &head.span), *declared))
        }
        None if !arguments.is_empty() => {
            let error =
                Diagnostic::at(&head.span, format!("`{name}` has arguments, and is not declared"));
            Err(error.suggest(name, arities.keys().copied()).into())
        }
        _ => arguments.iter().try_for_each(|argument| check_arities(argument, arities)),
    }
}

fn two_arities(name: &str, used: (usize, &Span), declared: (usize, &Span)) -> Box<Diagnostic> {
    Diagnostic::error(format!("`{name}` is used at two arities"))
        .label(used.1.clone(), format!("here with {}", counted(used.0, "argument")))
        .label(declared.1.clone(), format!("declared with {}", counted(declared.0, "argument")))
        .into()
}
