//! Our own format: a problem and its evidence in one TOML file.

mod complete;
mod document;
mod entries;
mod exact;
mod generated;
mod rules;
mod settings;
mod shapes;
mod write;
mod write_entry;

pub use complete::completed_toml;
pub use generated::{EntryReader, EntryText};
pub use write::{completed, to_toml};

use self::document::{Errors, Field, Fields};
use super::contents::{Contents, unlisted_sort_errors};
use super::options::{self, Options};
use super::resolve;
use super::syntax::Draft;
use crate::diagnostic::Diagnostic;

const TABLES: [&str; 6] = ["sorts", "signature", "variables", "rules", "weights", "interpretation"];

/// The fields of the tables that have one for each sort, symbol or variable.
struct Tables<'a> {
    sorts: Vec<Field<'a>>,
    signature: Vec<Field<'a>>,
    variables: Vec<Field<'a>>,
    interpretation: Vec<Field<'a>>,
}

pub fn read(text: &str, options: &Options) -> Result<Contents, Vec<Diagnostic>> {
    let root = document::parse(text).map_err(|error| vec![*error])?;
    let top = Fields::of(root.get_ref(), text);
    let mut errors = Errors::default();
    errors.keep(top.allow(&[&TABLES[..], &settings::TOP_LEVEL_KEYS].concat(), "top-level key"));
    errors.stop()?;

    let all_tables = TABLES.iter().filter_map(|name| top.get(name)?.table().ok());
    let all_fields: Vec<Field<'_>> = all_tables.flat_map(Fields::into_vec).collect();
    let all_fields: Vec<&Field<'_>> = all_fields.iter().collect();
    let mut table = |name: &str| {
        let fields = top.get(name).and_then(|field| errors.keep(field.table()));
        fields.map(Fields::into_vec).unwrap_or_default()
    };
    let [sorts, signature, variables, interpretation] =
        ["sorts", "signature", "variables", "interpretation"].map(&mut table);
    if top.get("rules").is_none() {
        errors.push(rules::missing(&all_fields, top.get("signature").is_some()));
    }
    errors.stop()?;
    contents(&top, &Tables { sorts, signature, variables, interpretation }, options).map_err(
        |mut errors| {
            errors.iter_mut().for_each(|error| settings::explain_misplaced(error, &all_fields));
            errors
        },
    )
}

fn draft(top: &Fields<'_>, tables: &Tables<'_>, errors: &mut Errors) -> Draft {
    let mut declarations = |fields: &[Field<'_>]| {
        fields.iter().filter_map(|field| errors.keep(rules::declaration(field))).collect()
    };
    let mut draft = Draft {
        sorts: tables.sorts.iter().map(Field::name).collect(),
        symbols: declarations(&tables.signature),
        variables: declarations(&tables.variables),
        ..Draft::default()
    };
    for (variable, _) in &draft.variables {
        if draft.symbols.iter().any(|(symbol, _)| symbol.text == variable.text) {
            let message = format!("`{}` is both a symbol and a variable", variable.text);
            errors.push(Diagnostic::at(&variable.span, message));
        }
    }
    draft.rules = top.get("rules").map(|field| rules::read(field, errors)).unwrap_or_default();
    draft
}

fn contents(
    top: &Fields<'_>,
    tables: &Tables<'_>,
    options: &Options,
) -> Result<Contents, Vec<Diagnostic>> {
    let mut errors = Errors::default();
    let mut shapes: Vec<_> =
        tables.sorts.iter().map(|field| errors.keep(shapes::read(field)).flatten()).collect();
    let mut draft = draft(top, tables, &mut errors);
    errors.stop()?;
    let unused = settings::read(top, &mut draft, &mut errors);
    errors.stop()?;

    let unlisted_sorts = resolve::list_sorts(&mut draft);
    shapes.resize(draft.sorts.len(), None);
    // A misspelt sort makes rules ill typed, and is then the error to report.
    let blame_sorts = |errors: Vec<Diagnostic>| match tables.sorts.is_empty() {
        true => errors,
        false => [unlisted_sort_errors(&resolve::sorts(&draft), &unlisted_sorts), errors].concat(),
    };
    let mut system = resolve::system(&draft).map_err(blame_sorts)?;
    let readings = options::settle(&mut system, &draft, options)?;
    let entries =
        entries::read(&system, &mut shapes, &tables.interpretation).map_err(blame_sorts)?;
    exact::check(&system, &shapes, &entries, &unused)
        .into_iter()
        .for_each(|error| errors.push(error));
    errors.stop()?;
    Ok(Contents { shapes, unlisted_sorts, entries, unused, ..Contents::bare(system, readings) })
}
