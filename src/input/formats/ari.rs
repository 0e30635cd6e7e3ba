//! The ARI formats `TRS` and `higher-order`.

use super::s_expression::{self, Expression, Form};
use super::{unsupported, untyped};
use crate::diagnostic::Diagnostic;
use crate::input::Parsed;
use crate::input::limits::check_nesting;
use crate::input::syntax::{Draft, ForeignStrategy, Name, RawTerm, RawType, Role, Weight};
use crate::system::{Strategy, System, Term};

pub fn read(text: &str) -> Parsed<Draft> {
    let all = s_expression::parse(text)?;
    let is_meta = |it: &&Expression<'_>| matches!(command(it), Ok(("meta-info", _)));
    let mut commands = all.iter().filter(|it| !is_meta(it));
    let header =
        commands.next().ok_or_else(|| Diagnostic::at(&(0..0), "expected `(format ..)`"))?;
    let is_typed = is_higher_order(header)?;

    let mut draft = Draft::default();
    let mut arities = Vec::new();
    for whole in commands {
        match command(whole)? {
            ("sort", [sort]) if is_typed => draft.sorts.push(name(sort)?),
            ("fun", [symbol, ty, options @ ..]) => {
                options.first().map_or(Ok(()), |option| Err(refuse_option(option)))?;
                match is_typed {
                    true => draft.symbols.push((name(symbol)?, self::ty(ty)?)),
                    false => arities.push((name(symbol)?, number(ty, "an arity")?)),
                }
            }
            ("rule", [lhs, rhs, options @ ..]) => {
                let weight = match options {
                    [] => Weight::Fixed(1),
                    [key, cost] if key.word() == Some(":cost") => match number(cost, "a cost")? {
                        0 => Weight::Relative { called: "`:cost` annotation" },
                        cost => Weight::Fixed(cost),
                    },
                    [key, _, option, ..] if key.word() == Some(":cost") => {
                        return Err(refuse_option(option));
                    }
                    [option, ..] => return Err(refuse_option(option)),
                };
                draft.push_rule(
                    term(lhs, is_typed)?,
                    term(rhs, is_typed)?,
                    weight,
                    whole.span.clone(),
                );
            }
            ("theory" | "define-fun", _) => return Err(unsupported(&whole.span, "theories")),
            ("equation" | "eq", _) => return Err(unsupported(&whole.span, "equations")),
            ("prule", _) => return Err(unsupported(&whole.span, "probabilistic rules")),
            _ => {
                let forms = if is_typed {
                    "`(sort NAME)`, `(fun NAME TYPE)`"
                } else {
                    "`(fun NAME ARITY)`"
                };
                return Err(expected(whole, &format!("{forms} or `(rule LEFT RIGHT)`")));
            }
        }
    }
    if !is_typed {
        untyped::declare(&mut draft, arities)?;
    }
    draft.foreign_strategy = Some(ForeignStrategy {
        claim: "ARI fixes no strategy".to_owned(),
        admits: &[Strategy::CallByValue, Strategy::Innermost],
    });
    Ok(draft)
}

fn is_higher_order(header: &Expression<'_>) -> Parsed<bool> {
    let span = &header.span;
    match command(header)? {
        ("format", [format, options @ ..]) => match (format.word().unwrap_or_default(), options) {
            ("TRS", []) => Ok(false),
            ("higher-order", []) => Ok(true),
            ("TRS" | "higher-order", [option, ..]) => Err(refuse_option(option)),
            ("CTRS", _) => Err(unsupported(span, "conditions (format CTRS)")),
            ("CSCTRS", _) => {
                Err(unsupported(span, "conditions and replacement maps (format CSCTRS)"))
            }
            ("CSTRS", _) => Err(unsupported(span, "replacement maps (format CSTRS)")),
            ("ETRS", _) => Err(unsupported(span, "equations and theories (format ETRS)")),
            ("LCTRS" | "LCSTRS", _) => Err(unsupported(
                span,
                "theories and their conditions (logically constrained formats)",
            )),
            (other, _) => Err(unsupported(span, &format!("files in format `{other}`"))
                .help("the supported ARI formats are `TRS` and `higher-order`")
                .into()),
        },
        ("VAR" | "RULES" | "COMMENT" | "STRATEGY" | "STARTTERM", _) => {
            Err(unsupported(span, "files in the old WST format")
                .help("convert it to ARI or XTC")
                .into())
        }
        _ => Err(expected(header, "`(format TRS)` or `(format higher-order)` first")),
    }
}

fn refuse_option(option: &Expression<'_>) -> Box<Diagnostic> {
    match option.word() {
        Some(":theory") => unsupported(&option.span, "equational theories"),
        Some(":replacement-map") => unsupported(&option.span, "replacement maps"),
        Some(":guard" | ":condition") | None => unsupported(&option.span, "conditions"),
        Some(word) if word.starts_with(':') => {
            unsupported(&option.span, &format!("`{word}` annotations"))
        }
        Some(_) => expected(option, "`)`"),
    }
}

fn expected(found: &Expression<'_>, what: &str) -> Box<Diagnostic> {
    Diagnostic::at(&found.span, format!("expected {what}")).into()
}

fn command<'e, 'a>(whole: &'e Expression<'a>) -> Parsed<(&'a str, &'e [Expression<'a>])> {
    let parts = whole.list().and_then(|items| Some((items.first()?.word()?, &items[1..])));
    parts.ok_or_else(|| expected(whole, "a declaration in parentheses"))
}

fn name(expression: &Expression<'_>) -> Parsed<Name> {
    match expression.form {
        Form::Word(text) | Form::Quoted(text) => {
            Ok(Name { text: text.to_owned(), span: expression.span.clone() })
        }
        Form::List(_) => Err(expected(expression, "a name")),
    }
}

fn number<N: std::str::FromStr>(expression: &Expression<'_>, what: &str) -> Parsed<N> {
    expression.word().and_then(|word| word.parse().ok()).ok_or_else(|| expected(expression, what))
}

fn ty(expression: &Expression<'_>) -> Parsed<RawType> {
    match expression.list() {
        None => Ok(RawType::sort(name(expression)?)),
        Some([arrow, arguments @ .., result]) if arrow.word() == Some("->") => {
            Ok(RawType::function(arguments.iter().map(ty).collect::<Parsed<_>>()?, ty(result)?))
        }
        Some(_) => Err(expected(expression, "a sort or `(-> TYPE .. SORT)`")),
    }
}

fn term(expression: &Expression<'_>, is_typed: bool) -> Parsed<RawTerm> {
    match expression.list() {
        None => Ok(RawTerm::name(name(expression)?, Role::Unknown)),
        Some([]) => Err(expected(expression, "a term")),
        Some([keyword, rest @ ..]) if is_typed && keyword.word() == Some("lambda") => {
            let malformed = || expected(expression, "`(lambda ((NAME TYPE) ..) TERM)`");
            let [binders, body] = rest else { return Err(malformed()) };
            let binder = |binder: &Expression<'_>| match binder.list() {
                Some([variable, annotation]) => Ok((name(variable)?, Some(ty(annotation)?))),
                _ => Err(malformed()),
            };
            let binders = binders.list().filter(|it| !it.is_empty()).ok_or_else(malformed)?;
            check_nesting(binders.len() * 100, &expression.span)?;
            let binders = binders.iter().map(binder).collect::<Parsed<_>>()?;
            Ok(RawTerm::lambda(binders, term(body, is_typed)?, &expression.span))
        }
        Some([head, arguments @ ..]) => {
            let arguments = arguments.iter().map(|it| term(it, is_typed)).collect::<Parsed<_>>()?;
            Ok(RawTerm::apply(term(head, is_typed)?, arguments, expression.span.clone()))
        }
    }
}

/// ARI matches an applied variable on the left modulo β, and we do not.
pub fn applied_variables(system: &System) -> Option<String> {
    fn has_one(term: &Term) -> bool {
        match term {
            Term::App(function, argument) => {
                matches!(**function, Term::Variable(_)) || has_one(function) || has_one(argument)
            }
            Term::Lambda(_, body) => has_one(body),
            _ => false,
        }
    }
    let rule = system.rules.iter().find(|rule| has_one(&rule.lhs))?;
    let message = format!(
        "an applied meta-variable, as in `{}`, is read as a plain application, not matched modulo β",
        rule.name
    );
    Some(message)
}
