//! The signature, the rules, their weights and the start symbols, in Isabelle.

use super::library::is_reserved;
use super::syntax::{definition, listing, prose};
use crate::certificate::Certificate;
use crate::export::Landmark;
use crate::export::layout::{Doc, Page, hang, harmless, list, render_each, text, words};
use crate::export::names::Scope;
use crate::export::part::Context;
use crate::export::terms::{Notation, PrintedRule, Signature};

pub static NOTATION: Notation =
    Notation { arrow: " \\<rightarrow>", apply: " \\<cdot>", rewrites: " \\<leadsto>" };

/// Says what a name that had to change stands for.
fn renamed(doc: Doc, name: &str, original: &str) -> Doc {
    if name == original {
        return doc;
    }
    let remark = text("(* ").append(words(&harmless(original))).append(" *)");
    doc.append(Doc::line().append(remark).nest(2).group())
}

pub fn print<'a>(certificate: &'a Certificate<'a>, page: &mut Page) -> Context<'a> {
    let system = certificate.system;
    let mut scope = Scope::local(is_reserved);
    let signature = Signature::new(system, &NOTATION, &mut scope);
    let rules: Vec<String> =
        system.rules.iter().map(|rule| scope.suffixed(&rule.name, "_rule")).collect();

    page.paragraph(prose("section", "The signature and the rules, to compare with the input"));
    page.verbatim("\n");
    for (number, (name, sort)) in signature.sorts.iter().zip(&system.sorts).enumerate() {
        page.line(renamed(definition(name, text(format!("Base {number}"))), name, &sort.name));
    }
    page.verbatim("\n");
    for (number, (name, symbol)) in signature.symbols.iter().zip(&system.symbols).enumerate() {
        page.line(renamed(
            definition(name, signature.numbered("Sym", number, &symbol.ty)),
            name,
            &symbol.name,
        ));
    }
    let rendered = render_each(rules.len(), |id| {
        let PrintedRule { variables, rule } = signature.rule(&system.rules[id], &scope);
        if variables.is_empty() {
            return definition(&rules[id], rule);
        }
        let bindings =
            variables.into_iter().map(|(name, value)| hang(text(format!("{name} =")), value));
        let bound = list("(let ", bindings, ";", "")
            .append(Doc::line().append("in ").nest(1))
            .append(rule.nest(4));
        definition(&rules[id], bound.append(")").group())
    });
    rendered
        .into_iter()
        .enumerate()
        .for_each(|(rule, text)| page.marked(Landmark::Rule(rule), &text));
    page.paragraph(listing("rules", "rule", &rules));

    let lemmas = Scope::new(is_reserved);
    Context { certificate, prefix: "", signature, rules, constants: scope, lemmas }
}
