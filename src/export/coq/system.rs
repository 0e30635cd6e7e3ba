//! The module `System`: the signature, the rules, their weights and the start symbols.

use super::library::is_reserved;
use super::syntax::{comment, definition, one_liner};
use crate::certificate::Certificate;
use crate::export::Landmark;
use crate::export::layout::{Doc, Page, hang, harmless, list, render_each, text, words};
use crate::export::names::Scope;
use crate::export::part::Context;
use crate::export::terms::{Notation, PrintedRule, Signature};

pub static NOTATION: Notation = Notation { arrow: " -->", apply: " @", rewrites: " ==>" };

/// Says what a name that had to change stands for.
fn renamed(doc: Doc, name: &str, original: &str) -> Doc {
    if name == original {
        return doc;
    }
    let remark = text("(* ").append(words(&harmless(original))).append(" *)");
    doc.append(Doc::line().append(remark).nest(4).group())
}

/// Chooses the names of the system's definitions.
pub fn context<'a>(certificate: &'a Certificate<'a>) -> Context<'a> {
    let system = certificate.system;
    let mut scope = Scope::local(is_reserved);
    let signature = Signature::new(system, &NOTATION, &mut scope);
    let rules: Vec<String> =
        system.rules.iter().map(|rule| scope.suffixed(&rule.name, "_rule")).collect();

    Context {
        certificate,
        prefix: "System.",
        signature,
        rules,
        constants: scope,
        lemmas: Scope::new(is_reserved),
    }
}

pub fn print<'a>(certificate: &'a Certificate<'a>, page: &mut Page) -> Context<'a> {
    let context = context(certificate);
    let (system, signature) = (certificate.system, &context.signature);
    page.paragraph(comment("* The signature and the rules, to compare with the input"));
    page.paragraph(text("Module System."));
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
    print_rules(&context, page);
    lists(&context, page);
    page.line(text("End System."));
    context
}

/// Each rule, and the lists `rules` and `weighted_rules`.
pub fn print_rules(context: &Context<'_>, page: &mut Page) {
    let Context { certificate, signature, rules, .. } = context;
    let system = certificate.system;
    let rendered = render_each(rules.len(), |id| {
        definition(
            &rules[id],
            with_variables(signature.rule(&system.rules[id], &context.constants)),
        )
    });
    rendered
        .into_iter()
        .enumerate()
        .for_each(|(rule, text)| page.marked(Landmark::Rule(rule), &text));
    let all = list("[", rules.iter().map(|name| text(name.clone())), ";", "]");
    page.paragraph(definition(
        "rules",
        if rules.is_empty() { text("@Datatypes.nil Syntax.rule") } else { all },
    ));
    let weighted = (context.rules.iter().zip(&system.rules))
        .map(|(name, rule)| text(format!("({name}, {})", rule.weight)));
    let weighted = match certificate.counts_steps() || system.rules.is_empty() {
        true => text("unit_weights rules"),
        false => list("[", weighted, ";", "]"),
    };
    page.line(definition("weighted_rules", weighted));
}

pub fn with_variables(PrintedRule { variables, rule }: PrintedRule) -> Doc {
    let bindings = variables
        .into_iter()
        .map(|(name, value)| hang(text(format!("let {name} :=")), value.append(" in")));
    Doc::intersperse(bindings.chain([rule]), Doc::line())
}

pub fn print_listing(page: &mut Page) {
    let listed = words("rules_of System.weighted_rules = System.rules");
    page.paragraph(one_liner("rules_are_listed", listed, text("reflexivity")));
}

fn lists(context: &Context<'_>, page: &mut Page) {
    let (certificate, symbols) = (context.certificate, &context.signature.symbols);
    let system = certificate.system;
    if !system.start.is_empty() {
        let start = system.start.iter().map(|symbol| text(symbols[*symbol].clone()));
        page.line(definition("start_symbols", list("[", start, ";", "]")));
    }
    if certificate.lower.is_some() {
        let declared = symbols.iter().cloned().map(text);
        page.line(definition("declared_symbols", list("[", declared, ";", "]")));
    }
}
