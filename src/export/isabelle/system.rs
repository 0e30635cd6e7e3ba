//! The signature, the rules, their weights and the start symbols, in Isabelle.

use super::library::is_reserved;
use super::syntax::{definition, listing, one_liner, prose};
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

/// Chooses the names of the system's definitions.
pub fn context<'a>(certificate: &'a Certificate<'a>) -> Context<'a> {
    let system = certificate.system;
    let mut scope = Scope::local(is_reserved);
    let signature = Signature::new(system, &NOTATION, &mut scope);
    let rules: Vec<String> =
        system.rules.iter().map(|rule| scope.suffixed(&rule.name, "_rule")).collect();

    Context {
        certificate,
        prefix: "",
        signature,
        rules,
        constants: scope,
        lemmas: Scope::new(is_reserved),
    }
}

pub fn print<'a>(certificate: &'a Certificate<'a>, page: &mut Page) -> Context<'a> {
    let context = context(certificate);
    let (system, signature) = (certificate.system, &context.signature);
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
    print_rules(&context, page);
    lists(&context, page);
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
    page.paragraph(listing("rules", "rule", rules));

    page.paragraph(if certificate.counts_steps() {
        definition("weighted_rules", text("unit_weights rules"))
    } else {
        let weighted = (0..system.rules.len()).map(|rule| weighted_rule(context, rule));
        listing("weighted_rules", WEIGHTED_RULE, &weighted.collect::<Vec<_>>())
    });
}

pub fn with_variables(PrintedRule { variables, rule }: PrintedRule) -> Doc {
    if variables.is_empty() {
        return rule;
    }
    let bindings =
        variables.into_iter().map(|(name, value)| hang(text(format!("{name} =")), value));
    let bound = list("(let ", bindings, ";", "")
        .append(Doc::line().append("in ").nest(1))
        .append(rule.nest(4));
    bound.append(")").group()
}

/// The type of a rule with its weight.
pub const WEIGHTED_RULE: &str = "(rule \\<times> nat)";

/// The rule with its weight, as a pair.
pub fn weighted_rule(context: &Context<'_>, rule: usize) -> String {
    format!("({}, {})", context.rules[rule], context.certificate.system.rules[rule].weight)
}

pub fn print_listing(page: &mut Page) {
    let listed = words("rules_of weighted_rules = rules");
    page.paragraph(one_liner("rules_are_listed", listed, text("by unfold_lists")));
}

fn lists(context: &Context<'_>, page: &mut Page) {
    let (certificate, symbols) = (context.certificate, &context.signature.symbols);
    let system = certificate.system;
    if !system.start.is_empty() {
        let start: Vec<String> =
            system.start.iter().map(|symbol| symbols[*symbol].clone()).collect();
        page.paragraph(listing("start_symbols", "term", &start));
    }
    if certificate.lower.is_some() {
        page.paragraph(listing("declared_symbols", "term", symbols));
    }
}
