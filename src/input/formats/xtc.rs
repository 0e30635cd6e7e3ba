//! The XML format of the Termination Problem Database, first-order and higher-order.

use roxmltree::{Document, Node};

use super::{unsupported, untyped};
use crate::diagnostic::{Diagnostic, Span};
use crate::input::limits::check_nesting;
use crate::input::syntax::{Draft, ForeignStrategy, Name, RawTerm, RawType, Role, Weight};
use crate::input::{Parsed, resolve};
use crate::system::Strategy;

type Element<'a> = Node<'a, 'a>;

pub fn read(text: &str) -> Parsed<Draft> {
    check_depth(text)?;
    // A declaration must come first, and people put blank lines before it.
    let padding = text.len() - text.trim_start().len();
    let declaration = text[padding..].starts_with("<?xml ").then(|| text.find("?>")).flatten();
    let blanked = declaration.filter(|_| padding > 0).map(|end| {
        let blank = text[..end + 2].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' });
        blank.collect::<String>() + &text[end + 2..]
    });
    let document =
        Document::parse(blanked.as_deref().unwrap_or(text)).map_err(|it| malformed(text, &it))?;
    let problem = document.root_element();
    if tag(problem) != "problem" {
        return Err(unexpected(problem, "<problem>"));
    }
    problem.descendants().try_for_each(refuse_extensions)?;

    let mut draft = Draft::default();
    let trs = child(problem, "trs")?;
    for element in elements(child(trs, "rules")?) {
        if tag(element) == "relrules" {
            let weight = Weight::Relative { called: "relative rule" };
            elements(element).try_for_each(|relative| rule(&mut draft, relative, weight))?;
        } else {
            rule(&mut draft, element, Weight::Fixed(1))?;
        }
    }
    match child(trs, "higherOrderSignature") {
        Ok(signature) => typed_signature(&mut draft, signature)?,
        Err(_) => {
            let arities = elements(child(trs, "signature")?).map(arity).collect::<Parsed<_>>()?;
            untyped::declare(&mut draft, arities)?;
        }
    }
    let strategy = child(problem, "strategy").map_or("not given".to_owned(), |it| name(it).text);
    let admits: &[Strategy] = if strategy == "INNERMOST" { &[Strategy::Innermost] } else { &[] };
    let claim = format!("the file's strategy is {strategy}");
    draft.foreign_strategy = Some(ForeignStrategy { claim, admits });
    if child(problem, "startterm").is_ok_and(|it| child(it, "constructor-based").is_err()) {
        draft.readings.push(
            "the file's start terms are ignored: a degree is about basic terms only".to_owned(),
        );
    }
    Ok(draft)
}

/// The XML parser recurses. A term takes two elements for each level of nesting.
fn check_depth(text: &str) -> Parsed<()> {
    let mut depth = 0_usize;
    for (offset, pair) in text.as_bytes().windows(2).enumerate() {
        match pair {
            b"</" | b"/>" => depth = depth.saturating_sub(1),
            [b'<', next] if !b"?!".contains(next) => depth += 1,
            _ => continue,
        }
        check_nesting(depth.saturating_sub(10) / 2, &(offset..offset + 1))?;
    }
    Ok(())
}

fn malformed(text: &str, error: &roxmltree::Error) -> Box<Diagnostic> {
    use roxmltree::Error::{UnclosedRootNode, UnexpectedEndOfStream};
    let place = error.pos();
    let line: usize = text.split_inclusive('\n').take(place.row as usize - 1).map(str::len).sum();
    let column: usize = text[line..].chars().take(place.col as usize - 1).map(char::len_utf8).sum();
    let offset = match error {
        UnclosedRootNode | UnexpectedEndOfStream => text.trim_end().len(),
        _ => line + column,
    };
    Diagnostic::at(&(offset..offset + 1), format!("malformed XML: {error}")).into()
}

fn refuse_extensions(element: Element<'_>) -> Parsed<()> {
    let what = match tag(element) {
        "conditions" | "conditiontype" => "conditions",
        "theory" => "equational theories",
        "equations" => "equations",
        "replacementmap" => "replacement maps",
        _ => return Ok(()),
    };
    Err(unsupported(&opening(element), what))
}

fn tag(element: Element<'_>) -> &str {
    element.tag_name().name()
}

/// The start of the opening tag.
fn opening(element: Element<'_>) -> Span {
    element.range().start..element.range().start + 1 + tag(element).len()
}

fn elements(parent: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    parent.children().filter(Node::is_element)
}

fn unexpected(element: Element<'_>, what: &str) -> Box<Diagnostic> {
    Diagnostic::at(&opening(element), format!("expected {what}, found <{}>", tag(element))).into()
}

fn child<'a>(parent: Element<'a>, name: &str) -> Parsed<Element<'a>> {
    let mut found = elements(parent).filter(|it| tag(*it) == name);
    let fault = |count: &str| format!("<{}> has {count} <{name}>", tag(parent));
    match (found.next(), found.next()) {
        (Some(only), None) => Ok(only),
        (_, Some(second)) => Err(Diagnostic::at(&opening(second), fault("more than one")).into()),
        (None, _) => Err(Diagnostic::at(&opening(parent), fault("no")).into()),
    }
}

fn exactly<const N: usize>(parent: Element<'_>) -> Parsed<[Element<'_>; N]> {
    <[_; N]>::try_from(elements(parent).collect::<Vec<_>>()).map_err(|found| {
        let message = format!("<{}> has {} elements, and needs {N}", tag(parent), found.len());
        Diagnostic::at(&opening(parent), message).into()
    })
}

fn name(element: Element<'_>) -> Name {
    let text: String =
        element.children().filter(Node::is_text).filter_map(|it| it.text()).collect();
    Name { text: text.trim().to_owned(), span: element.range() }
}

fn arity(symbol: Element<'_>) -> Parsed<(Name, usize)> {
    let Name { text, span } = name(child(symbol, "arity")?);
    let arity = text.parse().map_err(|_| Diagnostic::at(&span, "expected an arity"))?;
    Ok((name(child(symbol, "name")?), arity))
}

fn typed_signature(draft: &mut Draft, signature: Element<'_>) -> Parsed<()> {
    for declaration in elements(child(signature, "functionSymbolTypeInfo")?) {
        let list = child(declaration, "typeDeclaration")?;
        let mut types: Vec<RawType> = elements(list).map(ty).collect::<Parsed<_>>()?;
        let result =
            types.pop().ok_or_else(|| Diagnostic::at(&opening(list), "expected a <type>"))?;
        draft.symbols.push((name(child(declaration, "name")?), RawType::function(types, result)));
    }
    let variables = elements(signature).filter(|it| tag(*it) == "variableTypeInfo");
    for declaration in variables.flat_map(elements) {
        draft.variables.push((name(child(declaration, "var")?), ty(child(declaration, "type")?)?));
    }
    // A sort may occur on a binder alone.
    let mut seen = rustc_hash::FxHashSet::default();
    resolve::list_sorts(draft);
    seen.extend(draft.sorts.iter().map(|sort| sort.text.clone()));
    let basics = signature.document().descendants().filter(|it| tag(*it) == "basic");
    draft.sorts.extend(basics.map(name).filter(|sort| seen.insert(sort.text.clone())));
    Ok(())
}

fn ty(element: Element<'_>) -> Parsed<RawType> {
    if tag(element) != "type" {
        return Err(unexpected(element, "<type>"));
    }
    let [inner] = exactly(element)?;
    match tag(inner) {
        "basic" => Ok(RawType::sort(name(inner))),
        "arrow" => {
            let [argument, result] = exactly(inner)?;
            Ok(RawType::function(vec![ty(argument)?], ty(result)?))
        }
        _ => Err(unexpected(inner, "<basic> or <arrow>")),
    }
}

fn rule(draft: &mut Draft, element: Element<'_>, weight: Weight) -> Parsed<()> {
    if tag(element) != "rule" {
        return Err(unexpected(element, "<rule>"));
    }
    let _: [_; 2] = exactly(element)?;
    let (lhs, rhs) = (term_in(child(element, "lhs")?)?, term_in(child(element, "rhs")?)?);
    draft.push_rule(lhs, rhs, weight, opening(element));
    Ok(())
}

fn term_in(parent: Element<'_>) -> Parsed<RawTerm> {
    let [inner] = exactly(parent)?;
    term(inner)
}

fn term(element: Element<'_>) -> Parsed<RawTerm> {
    let span = opening(element);
    match tag(element) {
        "var" => Ok(RawTerm::name(name(element), Role::Variable)),
        "funapp" => {
            let head = RawTerm::name(name(child(element, "name")?), Role::Symbol);
            let argument =
                |it| if tag(it) == "arg" { term_in(it) } else { Err(unexpected(it, "<arg>")) };
            let arguments = elements(element).filter(|it| tag(*it) != "name").map(argument);
            Ok(RawTerm::apply(head, arguments.collect::<Parsed<_>>()?, span))
        }
        "application" => {
            let [function, argument] = exactly(element)?;
            Ok(RawTerm::apply(term(function)?, vec![term(argument)?], span))
        }
        "lambda" => {
            let [variable, annotation, body] = exactly(element)?;
            if tag(variable) != "var" {
                return Err(unexpected(variable, "<var>"));
            }
            Ok(RawTerm::lambda(vec![(name(variable), Some(ty(annotation)?))], term(body)?, &span))
        }
        _ => Err(unexpected(element, "<funapp>, <var>, <application> or <lambda>")),
    }
}
