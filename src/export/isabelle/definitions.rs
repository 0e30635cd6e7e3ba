//! The signature, the rules and the interpretation, in Isabelle.

use super::library::is_reserved;
use super::{DIALECT, has_evident_type, one_liner, prose, quoted};
use crate::certificate::Certificate;
use crate::export::Landmark;
use crate::export::expression::Printer;
use crate::export::layout::{
    Doc, Page, application, fill, hang, harmless, list, parenthesised, render, render_each, text,
    words,
};
use crate::export::names::Scope;
use crate::export::terms::{Notation, PrintedRule, Signature};
use crate::model::{Expr, Var};
use crate::system::SymbolId;

static NOTATION: Notation =
    Notation { arrow: " \\<rightarrow>", apply: " \\<cdot>", rewrites: " \\<leadsto>" };

pub struct Definitions {
    pub signature: Signature,
    pub rules: Vec<String>,
    pub entries: Vec<String>,
}

/// The name is declared, since Isabelle would otherwise take one of its own constants to be meant.
fn definition(name: &str, body: Doc) -> Doc {
    hang(text(format!("definition {name} where")), quoted(hang(text(format!("{name} =")), body)))
}

/// Says what a name that had to change stands for.
fn renamed(doc: Doc, name: &str, original: &str) -> Doc {
    if name == original {
        return doc;
    }
    let remark = text("(* ").append(words(&harmless(original))).append(" *)");
    doc.append(Doc::line().append(remark).nest(2).group())
}

impl Definitions {
    pub fn print(certificate: &Certificate<'_>, page: &mut Page) -> Definitions {
        certificate.iteration_dimensions.iter().for_each(|dimension| iteration(*dimension, page));
        let system = certificate.system;
        let mut scope = Scope::local(is_reserved);
        let signature = Signature::new(system, &NOTATION, &mut scope);
        let rules: Vec<String> =
            system.rules.iter().map(|rule| scope.suffixed(&rule.name, "_rule")).collect();
        let entries = signature.symbols.iter().map(|name| scope.suffixed(name, "_entry")).collect();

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

        let definitions = Definitions { signature, rules, entries };
        definitions.interpretation(certificate, page);
        definitions
    }

    fn interpretation(&self, certificate: &Certificate<'_>, page: &mut Page) {
        page.paragraph(prose("section", "The interpretation"));
        page.paragraph(prose(
            "text",
            "A costly entry has: a rule of least arity, the number of stages that are free, the costs of the \
             other stages, and the components of the size. A function argument stands for its size functions \
             and, in a cost, its cost functions.",
        ));
        let dimensions = certificate
            .interpretation
            .key
            .shapes
            .iter()
            .map(|shape| text(shape.dimension.to_string()));
        page.paragraph(definition(
            "key",
            hang(text("dimensions"), list("[", dimensions, ",", "]")),
        ));
        for (symbol, entry) in self.entries.iter().enumerate() {
            page.marked(
                Landmark::Symbol(symbol),
                &render(&definition(entry, self.entry(certificate, symbol))),
            );
        }
        page.paragraph(listing("entries", "entry", &self.entries));
        page.paragraph(text(
            "setup \\<open>Replay.tabulate @{thm key_def} @{thm entries_def}\\<close>",
        ));
    }

    fn entry(&self, certificate: &Certificate<'_>, symbol: SymbolId) -> Doc {
        let entry = &certificate.interpretation.entries[symbol];
        let mut printer = Printer::new(&DIALECT);
        let mut slot = |parameters: &[Var], body: &Expr| {
            let annotation =
                if has_evident_type(body) { Doc::nil() } else { Doc::softline().append(":: nat") };
            text("\\<langle>")
                .append(printer.function(parameters, body))
                .append(annotation)
                .append("\\<rangle>")
        };
        let parameters = entry.size_parameters();
        let size =
            list("[", entry.size.iter().map(|component| slot(&parameters, component)), ",", "]");
        let name = text(self.signature.symbols[symbol].clone());
        let (free, rule) = (entry.free_stages(), certificate.least_rules[symbol]);
        if rule.is_none() && free == entry.costs.len() {
            return hang(text("constructor_entry ").append(name), size);
        }
        let paid = entry.costs.iter().enumerate().skip(free);
        let costs = list(
            "[",
            paid.map(|(stage, cost)| slot(&entry.cost_parameters(stage), cost)),
            ",",
            "]",
        );
        let rule = rule.map_or("None".to_owned(), |rule| format!("(Some {})", self.rules[rule]));
        let head = application(text("costly_entry"), [name, text(rule), text(free.to_string())], 0);
        hang(head, costs.append(Doc::line()).append(size))
    }
}

fn listing(name: &str, element_type: &str, elements: &[String]) -> Doc {
    let all = list("[", elements.iter().map(|element| text(element.clone())), ",", "]");
    hang(
        text(format!("definition {name} :: \"{element_type} list\" where")),
        quoted(hang(text(format!("{name} =")), all)),
    )
}

/// Nested pairs, or one number.
pub fn state(components: impl IntoIterator<Item = Doc>) -> Doc {
    list("(", components, ",", ")")
}

/// The components of an iteration as curried functions on numbers, in terms of `iterate`.
fn iteration(dimension: usize, page: &mut Page) {
    let named = |letter: char| (1..=dimension).map(move |index| text(format!("{letter}{index}")));
    let component = |index: usize, whole: Doc| {
        let apply = |function: &'static str, argument: Doc, depth: usize| {
            parenthesised(fill([text(function), argument], ""), depth)
        };
        let rest = (1..index).fold(whole, |inner, depth| apply("snd", inner, depth));
        if index < dimension { apply("fst", rest, 0) } else { rest }
    };
    let mut define = |name: String, parameters: Vec<Doc>, body: Doc| {
        let equation = hang(application(text(name.clone()), parameters, 0).append(" ="), body);
        page.paragraph(hang(
            text(format!("definition {name} where [componentwise]:")),
            quoted(equation),
        ));
        let proof = text(format!("unfolding {name}_def[abs_def] by monotonicity"));
        page.line(one_liner(
            &format!("{name}_monotonic [monotonic_constants]"),
            text(format!("monotonic {name}")),
            proof,
        ));
    };
    let pair_type = fill((0..dimension).map(|_| text("nat")), " \\<times>");
    let argument = text("(s :: ").append(pair_type).append(")");
    let calls = named('f').map(|function| {
        application(function, (1..=dimension).map(|index| component(index, text("s"))), 0)
            .append(" :: nat")
    });
    let steps = format!("steps_of_{dimension}");
    define(steps.clone(), named('f').chain([argument]).collect(), state(calls));
    for index in 1..=dimension {
        let step = parenthesised(application(text(steps.clone()), named('f'), 0), 0);
        let whole = parenthesised(application(text("iterate n"), [step, state(named('a'))], 0), 0);
        let parameters = [text("n")].into_iter().chain(named('f')).chain(named('a')).collect();
        define(format!("iter_{dimension}_{index}"), parameters, component(index, whole));
    }
}
