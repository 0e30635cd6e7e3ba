//! The polynomial runtime bound of the monotone model, in Coq.

use super::interpretation::Definitions;
use super::library::is_reserved;
use super::syntax::{DIALECT, all_shown, comment, one_liner, record};
use super::{lemma, theorems};
use crate::certificate::{Lemma, Runtime};
use crate::export::Landmark;
use crate::export::expression::Printer;
use crate::export::layout::{Doc, Page, application, hang, lines, list, render, text, words};
use crate::export::names::Scope;
use crate::export::part::{Context, Theorem};

/// The definition `polynomial_growth`.
pub fn growth(runtime: &Runtime) -> Doc {
    let row =
        |sort: &Vec<bool>| list("[", sort.iter().map(|flag| text(flag.to_string())), ";", "]");
    let flags = |all: &[Vec<bool>]| list("[", all.iter().map(row), ";", "]");
    let mut printer = Printer::new(&DIALECT);
    let fields = record([
        ("joined_components", flags(&runtime.joins)),
        ("fast_components", flags(&runtime.fast)),
        ("constructor_increment", printer.number(&runtime.increment)),
        ("bound_factor", printer.number(&runtime.factor)),
        ("bound_degree", text(runtime.degree.to_string())),
    ]);
    hang(text("Definition polynomial_growth :="), fields.append("."))
}

/// Prints the lemmas that `runtime_bound` rests on, and returns it.
pub fn print(
    runtime: &Runtime,
    definitions: &Definitions,
    context: &Context<'_>,
    page: &mut Page,
) -> Theorem {
    page.paragraph(comment("* Constructors are additive, and calls on data cost a polynomial"));
    page.paragraph(growth(runtime));
    page.paragraph(text("Module Polynomial."));
    let start = &context.certificate.system.start;
    // With start symbols, the other defined symbols may cost anything.
    let of_entry = if start.is_empty() { "polynomial_entry" } else { "additive_entry" };
    let [of_entry, of_start] =
        [of_entry, "cheap_symbol"].map(|name| format!("{name} J polynomial_growth"));
    let mut scope = Scope::local(is_reserved);
    let (mut entries, mut starts) = (Vec::new(), Vec::new());
    for (symbol, name) in definitions.symbols.iter().enumerate() {
        let own: Vec<(String, &Lemma)> = (runtime.lemmas_of(symbol))
            .map(|(ending, lemma)| (scope.suffixed(name, ending), lemma))
            .collect();
        let mut parts: Vec<Doc> =
            own.iter().map(|(name, lemma)| lemma::print(name, lemma)).collect();
        let mut link =
            |ending: &str, predicate: &str, subject: String, cited: &[(String, &Lemma)]| {
                let name = scope.suffixed(name, ending);
                let statement = application(words(predicate), [text(subject.clone())], 0);
                parts.push(one_liner(&name, statement, computes_to(cited)));
                (subject, format!("Polynomial.{name}"))
            };
        let entry = format!("Interpretation.{}", definitions.entries[symbol]);
        if start.binary_search(&symbol).is_ok() {
            entries.push(link("_polynomial", &of_entry, entry, &[]));
            starts.push(link("_cheap", &of_start, context.qualified(name), &own));
        } else {
            entries.push(link("_polynomial", &of_entry, entry, &own));
        }
        page.marked(Landmark::Symbol(symbol), &render(&text("  ").append(lines(parts).nest(2))));
    }
    page.line(text("End Polynomial."));
    let mut for_all = |name: &str, predicate: &str, list: &str, shown: Vec<(String, String)>| {
        let statement = words(&format!("Forall ({predicate}) {list}"));
        let proof = all_shown(text(format!("({predicate})")), shown.into_iter());
        page.paragraph(one_liner(name, statement, proof));
    };
    for_all("entries_are_polynomial", &of_entry, "(entries J)", entries);
    let bound = if start.is_empty() {
        "polynomial_bounds_reduction premises_hold entries_are_polynomial is_basic n u"
    } else {
        for_all("start_symbols_are_cheap", &of_start, "System.start_symbols", starts);
        "start_bounds_reduction premises_hold entries_are_polynomial start_symbols_are_cheap \
         is_basic is_start n u"
    };
    theorems::runtime_bound(context, runtime, bound)
}

fn computes_to(lemmas: &[(String, &Lemma)]) -> Doc {
    words(&match lemmas {
        [] => "nothing_to_show".to_owned(),
        [(only, _)] => format!("computes_to {only}"),
        [(slow, _), (fast, _), ..] => format!("computes_to (Logic.conj {slow} {fast})"),
    })
}
