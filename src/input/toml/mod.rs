//! Our own format: a system and its interpretation in one TOML file.

mod document;
mod entries;
mod generated;
mod write;

pub use generated::{EntryReader, EntryText};
pub use write::{completed, to_toml};

use self::document::{Field, Fields};
use super::contents::{Contents, unlisted_sort_errors};
use super::limits::{MAX_DIMENSION, MAX_ERRORS, check_parameters};
use super::syntax::{Draft, Lexer, Name, RawRule, RawType, TermParser, numbered_rule};
use super::{Parsed, resolve};
use crate::diagnostic::{Diagnostic, Span};
use crate::model::Shape;
use crate::system::{System, Term, Type};

const TABLES: [&str; 5] = ["sorts", "signature", "variables", "rules", "interpretation"];
/// In `[sorts]`, leaves the dimension to the entries or to `find`.
const OPEN: &str = "auto";

#[derive(Default)]
struct Errors(Vec<Diagnostic>);

impl Errors {
    fn keep<T>(&mut self, result: Parsed<T>) -> Option<T> {
        result.map_err(|error| self.0.extend((self.0.len() < MAX_ERRORS).then_some(*error))).ok()
    }

    fn stop(&mut self) -> Result<(), Vec<Diagnostic>> {
        if self.0.is_empty() { Ok(()) } else { Err(std::mem::take(&mut self.0)) }
    }
}

pub fn read(text: &str) -> Result<Contents, Vec<Diagnostic>> {
    let root = document::parse(text).map_err(|error| vec![*error])?;
    let top = Fields::of(root.get_ref(), text);
    let mut errors = Errors::default();
    errors.keep(top.allow(&TABLES, "table"));
    errors.stop()?;
    let mut table = |name: &str| {
        let fields = top.get(name).and_then(|field| errors.keep(field.table()));
        fields.map(Fields::into_vec).unwrap_or_default()
    };
    let [sorts, signature, variables, interpretation] =
        ["sorts", "signature", "variables", "interpretation"].map(&mut table);
    if top.get("rules").is_none() {
        let all = [&sorts, &signature, &variables, &interpretation];
        errors.keep(require_rules(all.into_iter().flatten(), top.get("signature").is_some()));
    }
    errors.stop()?;

    let mut draft = Draft::default();
    let mut shapes: Vec<Option<Shape>> = Vec::new();
    for field in &sorts {
        draft.sorts.push(field.name());
        shapes.push(errors.keep(shape(field)).flatten());
    }
    draft.symbols = signature.iter().filter_map(|it| errors.keep(declaration(it))).collect();
    draft.variables = variables.iter().filter_map(|it| errors.keep(declaration(it))).collect();
    for (variable, _) in &draft.variables {
        if draft.symbols.iter().any(|(symbol, _)| symbol.text == variable.text) {
            let message = format!("`{}` is both a symbol and a variable", variable.text);
            errors.keep::<()>(Err(Diagnostic::at(&variable.span, message).into()));
        }
    }
    if let Some(rules) = top.get("rules").and_then(|field| errors.keep(named_rules(field))) {
        draft.rules =
            rules.into_iter().filter_map(|(name, it)| errors.keep(rule(name, &it))).collect();
    }
    errors.stop()?;

    let unlisted_sorts = resolve::list_sorts(&mut draft);
    shapes.resize(draft.sorts.len(), None);
    // A misspelt sort makes rules ill typed, and is then the error to report.
    let blame_sorts = |errors: Vec<Diagnostic>| match sorts.is_empty() || unlisted_sorts.is_empty()
    {
        true => errors,
        false => [unlisted_sort_errors(&resolve::sorts(&draft), &unlisted_sorts), errors].concat(),
    };
    let system = resolve::system(&draft).map_err(blame_sorts)?;
    let entries = entries::read(&system, &mut shapes, &interpretation).map_err(blame_sorts)?;
    Ok(Contents { system, shapes, unlisted_sorts, entries, remarks: Vec::new() })
}

fn require_rules<'a>(
    mut fields: impl Iterator<Item = &'a Field<'a>>,
    has_signature: bool,
) -> Parsed<()> {
    Err(Box::new(match fields.find(|field| field.key == "rules" && field.items().is_some()) {
        Some(field) => Diagnostic::at(
            &field.key_span,
            "`rules = [..]` is below a table header, so it belongs to that table",
        )
        .help("move it to the top of the file, before the first table, or use a [rules] table"),
        None if has_signature => {
            Diagnostic::at(&(0..0), "the file has no rules").help("add a [rules] table")
        }
        None => Diagnostic::at(&(0..0), "the file has no [signature] and no [rules]")
            .note("the formats are cbv-cert's TOML, ARI, XTC and .onijn"),
    }))
}

fn shape(field: &Field<'_>) -> Parsed<Option<Shape>> {
    let names = field.items().map(|items| component_names(&items)).transpose()?;
    let dimension = match (&names, field.text()) {
        (Some(names), _) => Some(names.len()),
        (None, Ok(text)) if text.text == OPEN => return Ok(None),
        (None, text) => text.ok().and_then(|text| text.text.parse().ok()),
    };
    let dimension = dimension.filter(|it| *it <= MAX_DIMENSION).ok_or_else(|| {
        let message = format!(
            "the sort `{}` needs a dimension from 0 to the limit of {MAX_DIMENSION}",
            field.key
        );
        Diagnostic::at(&field.span(), message)
            .help(format!("or give a name for each component, or \"{OPEN}\""))
    })?;
    Ok(Some(Shape { dimension, names, exact: Vec::new() }))
}

fn component_names(items: &[Field<'_>]) -> Parsed<Vec<String>> {
    let mut names: Vec<String> = Vec::new();
    for item in items.iter().take(MAX_DIMENSION + 1) {
        let name = document::unquoted(item.text()?.text);
        let is_misleading = name.parse().is_ok_and(|number: usize| number != names.len() + 1);
        if names.contains(&name) || is_misleading {
            let fault =
                if is_misleading { "is another component's number" } else { "is listed twice" };
            return Err(Diagnostic::at(
                &item.span(),
                format!("the component name `{name}` {fault}"),
            )
            .into());
        }
        names.push(name);
    }
    Ok(names)
}

fn declaration(field: &Field<'_>) -> Parsed<(Name, RawType)> {
    let ty = field.parse(|text| {
        let mut lexer = Lexer::new(text.clone());
        let ty = lexer.ty(0)?;
        lexer.finish().map_err(|error| error.help("write a type as `a -> b -> c`"))?;
        Ok(ty)
    });
    Ok((field.name(), ty.map_err(|error| error.within(&format!("the type of `{}`", field.key)))?))
}

fn named_rules<'a>(rules: &Field<'a>) -> Parsed<Vec<(String, Field<'a>)>> {
    Ok(match rules.items() {
        Some(items) => (0..).map(numbered_rule).zip(items).collect(),
        None => rules.table()?.into_vec().into_iter().map(|it| (it.name().text, it)).collect(),
    })
}

fn rule(name: String, field: &Field<'_>) -> Parsed<RawRule> {
    if field.key == "rules" && field.items().is_some() {
        require_rules(std::iter::once(field), true)?;
    }
    let readings = field.parse(|text| TermParser::readings(text, |parser| parser.rule("->")));
    let readings = readings.map_err(|error| error.within(&format!("rule `{name}`")))?;
    Ok(RawRule { name, span: field.text()?.span, readings })
}

/// Holds every type of the system against the limit on parameters.
pub(super) fn check_types(system: &System, shapes: &[Option<Shape>]) -> Parsed<()> {
    let dimension = |shape: &Option<Shape>| shape.as_ref().map_or(2, |shape| shape.dimension);
    let dimensions: Vec<usize> = shapes.iter().map(dimension).collect();
    let check = |ty: &Type, span: &Span| check_parameters(ty, &dimensions, span);
    system.symbols.iter().try_for_each(|symbol| check(&symbol.ty, &symbol.span))?;
    for rule in &system.rules {
        rule.variables.iter().try_for_each(|variable| check(&variable.ty, &variable.span))?;
        let mut pending = vec![&rule.lhs, &rule.rhs];
        while let Some(term) = pending.pop() {
            match term {
                Term::App(function, argument) => pending.extend([&**function, &**argument]),
                Term::Lambda(binder, body) => {
                    check(&binder.ty, &rule.span)?;
                    pending.push(body);
                }
                _ => {}
            }
        }
    }
    Ok(())
}
