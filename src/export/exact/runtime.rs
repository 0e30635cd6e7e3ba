//! The lemmas that the runtime bound of the exact model rests on.

use super::{Outline, Shown, claim};
use crate::certificate::Runtime;
use crate::export::Landmark;
use crate::export::layout::{Doc, Page, lines, render};
use crate::export::part::Context;

const POLYNOMIAL: &str = "polynomial_exactly J polynomial_growth";
const ADDITIVE: &str = "additive_exactly J polynomial_growth";
const CHEAP: &str = "cheap_exactly J polynomial_growth";

impl Outline<'_> {
    /// Prints `growth`, which defines `polynomial_growth`, and the lemmas that end in
    /// `entries_are_polynomial` and, if there are start symbols, `start_symbols_are_cheap`.
    pub fn runtime(
        &self,
        runtime: &Runtime,
        growth: Doc,
        context: &mut Context<'_>,
        page: &mut Page,
    ) {
        let (phrases, start) = (self.phrases, &context.certificate.system.start);
        let heading = "Constructors are additive, and calls on data cost a polynomial";
        page.paragraph((phrases.heading)(heading));
        page.paragraph(growth);
        // With start symbols, the other defined symbols may cost anything.
        let of_entry = if start.is_empty() { POLYNOMIAL } else { ADDITIVE };
        let (mut entries, mut starts) = (Vec::new(), Vec::new());
        for (symbol, entry) in self.named_entries() {
            let name = context.signature.symbols[symbol].clone();
            let (mut parts, mut own) = (Vec::new(), Vec::new());
            for (ending, lemma) in runtime.lemmas_of(symbol) {
                let name = context.lemmas.suffixed(&name, ending);
                parts.push((phrases.lemma)(&name, lemma));
                own.push(name);
            }
            let qualified = context.qualified(&name);
            let mut link = |ending, predicate, subject: &str, cited: &[String]| {
                let lemma = context.lemmas.suffixed(&name, ending);
                parts.push((phrases.link)(&lemma, claim(predicate, subject), cited));
                Shown { subject: subject.to_owned(), lemma }
            };
            if start.contains(&symbol) {
                entries.push(link("_polynomial", of_entry, entry, &[]));
                starts.push(link("_cheap", CHEAP, &qualified, &own));
            } else {
                entries.push(link("_polynomial", of_entry, entry, &own));
            }
            page.marked(Landmark::Symbol(symbol), &render(&lines(parts)));
        }
        page.paragraph((phrases.throughout)(
            "entries_are_polynomial",
            of_entry,
            "entries",
            entries,
        ));
        if !start.is_empty() {
            let list = context.qualified("start_symbols");
            page.paragraph((phrases.throughout)("start_symbols_are_cheap", CHEAP, &list, starts));
        }
    }
}
