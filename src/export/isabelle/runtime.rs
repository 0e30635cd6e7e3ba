//! The polynomial runtime bound of the monotone model, in Isabelle.

use super::interpretation::Definitions;
use super::syntax::{DIALECT, by, one_liner, prose, quoted, record};
use super::{lemma, theorems};
use crate::certificate::{Lemma, Runtime};
use crate::export::Landmark;
use crate::export::expression::Printer;
use crate::export::layout::{Doc, Page, application, hang, lines, list, render, text, words};
use crate::export::part::{Context, Theorem};

/// The abbreviation `polynomial_growth`.
pub fn growth(runtime: &Runtime) -> Doc {
    let flag = |flag: &bool| text(if *flag { "True" } else { "False" });
    let row = |sort: &Vec<bool>| list("[", sort.iter().map(flag), ",", "]");
    let flags = |all: &[Vec<bool>]| list("[", all.iter().map(row), ",", "]");
    let mut printer = Printer::new(&DIALECT);
    let fields = record([
        ("joined", flags(&runtime.joins)),
        ("fast", flags(&runtime.fast)),
        ("increment", printer.number(&runtime.increment)),
        ("factor", printer.number(&runtime.factor)),
        ("degree", text(runtime.degree.to_string())),
    ]);
    let equation = hang(text("polynomial_growth \\<equiv>"), fields);
    hang(text("abbreviation polynomial_growth where"), quoted(equation))
}

/// Prints the lemmas that `runtime_bound` rests on, and returns it.
pub fn print(
    runtime: &Runtime,
    definitions: &Definitions,
    context: &mut Context<'_>,
    page: &mut Page,
) -> Theorem {
    page.paragraph(prose(
        "section",
        "Constructors are additive, and calls on data cost a polynomial",
    ));
    page.paragraph(growth(runtime));
    let (start, scope) = (&context.certificate.system.start, &mut context.lemmas);
    // With start symbols, the other defined symbols may cost anything.
    let of_entry = if start.is_empty() { "polynomial_entry" } else { "additive_entry" };
    let of_entry = format!("model.{of_entry} key polynomial_growth");
    let of_start = "model.cheap_symbol key entries polynomial_growth";
    let (mut entries, mut starts) = (Vec::new(), Vec::new());
    for (symbol, name) in definitions.symbols.iter().enumerate() {
        let own: Vec<(String, &Lemma)> = (runtime.lemmas_of(symbol))
            .map(|(ending, lemma)| (scope.suffixed(name, ending), lemma))
            .collect();
        let mut parts: Vec<Doc> =
            own.iter().map(|(name, lemma)| lemma::print(name, lemma)).collect();
        let mut link =
            |ending: &str, predicate: &str, subject: &str, cited: &[(String, &Lemma)]| {
                let name = scope.suffixed(name, ending);
                let statement = application(words(predicate), [text(subject.to_owned())], 0);
                let proof = by("polynomial_by", cited.iter().map(|(name, _)| text(name.clone())));
                parts.push(one_liner(&name, statement, proof));
                name
            };
        let entry = &definitions.entries[symbol];
        if start.binary_search(&symbol).is_ok() {
            entries.push(link("_polynomial", &of_entry, entry, &[]));
            starts.push(link("_cheap", of_start, name, &own));
        } else {
            entries.push(link("_polynomial", &of_entry, entry, &own));
        }
        page.marked(Landmark::Symbol(symbol), &render(&lines(parts)));
    }
    let mut for_all = |name: &str, predicate: &str, list: &str, shown: Vec<String>| {
        let statement = words(&format!("list_all ({predicate}) {list}"));
        page.paragraph(one_liner(name, statement, by("all_shown", shown.into_iter().map(text))));
    };
    for_all("entries_are_polynomial", &of_entry, "entries", entries);
    let bound = if start.is_empty() {
        "compatible.polynomial_bounds_reduction[OF premises_hold is_basic reduces entries_are_polynomial]"
    } else {
        for_all("start_symbols_are_cheap", of_start, "start_symbols", starts);
        "compatible.start_bounds_reduction[OF premises_hold is_basic reduces entries_are_polynomial \
         start_symbols_are_cheap assms(2)]"
    };
    theorems::runtime_bound(context, runtime, bound)
}
