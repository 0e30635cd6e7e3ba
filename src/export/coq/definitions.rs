//! The signature, the rules and the interpretation, in Coq.

use super::library::is_reserved;
use super::{DIALECT, comment, one_liner, tuple};
use crate::certificate::Certificate;
use crate::export::Landmark;
use crate::export::expression::Printer;
use crate::export::layout::{
    Doc, Page, application, hang, harmless, lines, list, render, render_each, text, words,
};
use crate::export::names::Scope;
use crate::export::terms::{Notation, PrintedRule, Signature};
use crate::system::SymbolId;

static NOTATION: Notation = Notation { arrow: " -->", apply: " @", rewrites: " ==>" };

/// The names in the modules `System` and `Interpretation`.
pub struct Definitions {
    pub signature: Signature,
    pub rules: Vec<String>,
    pub entries: Vec<String>,
    /// For each entry, the lemma that it is monotone.
    pub monotone: Vec<String>,
}

fn definition(name: &str, body: Doc) -> Doc {
    text("  ").append(hang(text(format!("Definition {name} :=")), body.append(".")).nest(2))
}

/// Says what a name that had to change stands for.
fn renamed(doc: Doc, name: &str, original: &str) -> Doc {
    if name == original {
        return doc;
    }
    let remark = text("(* ").append(words(&harmless(original))).append(" *)");
    doc.append(Doc::line().append(remark).nest(4).group())
}

impl Definitions {
    pub fn print(certificate: &Certificate<'_>, page: &mut Page) -> Definitions {
        let system = certificate.system;
        let mut scope = Scope::local(is_reserved);
        let signature = Signature::new(system, &NOTATION, &mut scope);
        let rules: Vec<String> =
            system.rules.iter().map(|rule| scope.suffixed(&rule.name, "_rule")).collect();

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
        let rendered = render_each(rules.len(), |id| {
            let PrintedRule { variables, rule } = signature.rule(&system.rules[id], &scope);
            let bindings = variables
                .into_iter()
                .map(|(name, value)| hang(text(format!("let {name} :=")), value.append(" in")));
            definition(&rules[id], Doc::intersperse(bindings.chain([rule]), Doc::line()))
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
        page.line(text("End System."));

        let mut scope = Scope::local(is_reserved);
        let mut named = |suffix: &str| {
            signature.symbols.iter().map(|name| scope.suffixed(name, suffix)).collect()
        };
        let (entries, monotone) = (named("_entry"), named("_monotone"));
        let definitions = Definitions { signature, rules, entries, monotone };
        definitions.interpretation(certificate, page);
        definitions
    }

    fn interpretation(&self, certificate: &Certificate<'_>, page: &mut Page) {
        page.paragraph(comment("* The interpretation"));
        page.paragraph(comment(
            "A costly entry has: the position of a rule of least arity, the number of stages that are free, \
             the costs of the other stages, and the components of the size. A function argument stands for \
             its size functions and, in a cost, its cost functions.",
        ));
        page.line(text("Module Interpretation."));
        let dimensions = certificate
            .interpretation
            .key
            .shapes
            .iter()
            .map(|shape| text(shape.dimension.to_string()));
        page.line(definition("key", hang(text("dimensions"), list("[", dimensions, ";", "]"))));
        for (symbol, entry) in self.entries.iter().enumerate() {
            let statement = text(format!("monotone_entry {entry}"));
            let lemma = one_liner(&self.monotone[symbol], statement, text("entry_monotonicity"));
            let both = lines([
                definition(entry, self.entry(certificate, symbol)),
                text("  ").append(lemma.nest(2)),
            ]);
            page.marked(Landmark::Symbol(symbol), &render(&both));
        }
        let entries = list("[", self.entries.iter().map(|name| text(name.clone())), ";", "]");
        page.paragraph(definition("J", hang(text("Interpret key"), entries)));
        page.verbatim("End Interpretation.\nNotation J := Interpretation.J.\n");
    }

    fn entry(&self, certificate: &Certificate<'_>, symbol: SymbolId) -> Doc {
        let entry = &certificate.interpretation.entries[symbol];
        let mut printer = Printer::new(&DIALECT);
        let parameters = entry.size_parameters();
        let size = tuple(
            entry.size.iter().map(|component| printer.function(&parameters, component)).collect(),
        );
        let name = text(format!("System.{}", self.signature.symbols[symbol]));
        let (free, rule) = (entry.free_stages(), certificate.least_rules[symbol]);
        if rule.is_none() && free == entry.costs.len() {
            return hang(application(text("constructor_entry key"), [name], 0), size);
        }
        let paid = entry.costs.iter().enumerate().skip(free);
        let costs = tuple(
            paid.map(|(stage, cost)| printer.function(&entry.cost_parameters(stage), cost))
                .collect(),
        );
        let rule = rule.map_or("None".to_owned(), |rule| format!("(Some {rule})"));
        let head =
            application(text("costly_entry key"), [name, text(rule), text(free.to_string())], 0);
        hang(head, costs.append(Doc::line()).append(size))
    }
}
