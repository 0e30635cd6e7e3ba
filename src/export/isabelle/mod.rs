//! The Isabelle back end: the parts of a certificate, in order.

mod definitions;
mod lemma;
mod library;

use super::expression::{Dialect, Printer};
use super::layout::{
    Doc, Page, application, fill, hang, harmless, lines, list, render, render_each, text, words,
};
use super::names::Scope;
use super::{Backend, File, Landmark, Packaging, Printed, introduction, theorems};
use crate::certificate::{Certificate, Runtime};
use crate::model::{Expr, Head, Node};
use crate::system::TermPrinter;
use definitions::Definitions;
use library::is_reserved;

static DIALECT: Dialect = Dialect {
    is_reserved,
    number_type: "nat",
    arrow: " \\<Rightarrow>",
    lambda: ["\\<lambda>", ".", " ::"],
    power: "exponential",
    iteration: |dimension, component| format!("iter_{dimension}_{component}"),
};

pub struct Isabelle;

impl Backend for Isabelle {
    /// No two theories may share a name, and `Main` alone imports a hundred. None has this ending.
    fn module_names(&self, stems: &[&str]) -> Vec<String> {
        let mut scope = Scope::of_files(|_| false);
        let name = |stem: &&str| {
            let mut name = scope.suffixed(&stem.replace('\'', "_"), "_Certificate");
            name[..1].make_ascii_uppercase();
            name
        };
        stems.iter().map(name).collect()
    }

    fn print(&self, certificate: &Certificate<'_>, module: &str, packaging: Packaging) -> Printed {
        let mut page = Page::default();
        let mut paragraphs = introduction(certificate);
        paragraphs.extend(
            (packaging == Packaging::SelfContained).then(|| format!("Save this as {module}.thy")),
        );
        page.line(
            text("(* ").append(lines(paragraphs.iter().map(|it| words(it))).nest(3)).append(" *)"),
        );
        page.verbatim(&match packaging {
            Packaging::SelfContained => {
                format!("\ntheory {module}\n  imports Main\nbegin\n{}", library::inlined())
            }
            Packaging::WithLibrary => {
                format!("\ntheory {module}\n  imports CbvCert.Replay\nbegin\n")
            }
        });
        let definitions = Definitions::print(certificate, &mut page);
        let mut scope = Scope::new(is_reserved);
        rule_lemmas(certificate, &definitions, &mut scope, &mut page);
        premises(certificate, &mut page);
        if let Some(runtime) = &certificate.runtime {
            runtime_lemmas(runtime, &definitions, &mut scope, &mut page);
        }
        page.verbatim(THEOREMS);
        if let Some(runtime) = &certificate.runtime {
            page.paragraph(runtime_theorem(runtime));
        }
        page.paragraph(prose(
            "text",
            "The theory fails to build if these theorems depend on an oracle.",
        ));
        let audited = theorems(certificate).join(" ");
        page.verbatim(&format!(
            "\nML \\<open>Replay.refuse_oracles @{{thms {audited}}}\\<close>\n\nend\n"
        ));
        page.finish(module, "thy", theorems(certificate))
    }

    fn support_files(&self, modules: &[String]) -> Vec<File> {
        library::files(modules)
    }
}

/// A command whose argument is running text.
fn prose(command: &'static str, sentence: &str) -> Doc {
    let mut all: Vec<Doc> = sentence.split_whitespace().map(|word| text(word.to_owned())).collect();
    let last = all.pop().unwrap_or_else(Doc::nil).append("\\<close>");
    text(command).append(" \\<open>").append(fill(all.into_iter().chain([last]), "").nest(2))
}

fn quoted(doc: Doc) -> Doc {
    text("\"").append(doc.nest(1)).append("\"")
}

/// Whether Isabelle can tell that the expression is a natural. Numerals, `max` and `min` fit any type.
fn has_evident_type(expr: &Expr) -> bool {
    match expr.node() {
        Node::Call(head, _) if !matches!(head, Head::Max | Head::Min) => true,
        node => node.children().any(has_evident_type),
    }
}

fn by(method: &'static str, arguments: impl IntoIterator<Item = Doc>) -> Doc {
    text("by (").append(application(text(method), arguments, 0)).append(")")
}

fn one_liner(name: &str, statement: Doc, proof: Doc) -> Doc {
    lines([
        hang(text(format!("lemma {name}:")), quoted(statement)),
        text("  ").append(proof.nest(2)),
    ])
}

fn rule_lemmas(
    certificate: &Certificate<'_>,
    definitions: &Definitions,
    scope: &mut Scope<'_>,
    page: &mut Page,
) {
    page.paragraph(prose(
        "section",
        "The inequalities of each rule, with its left-hand side on the left",
    ));
    let rules = &certificate.system.rules;
    let names = scope.fresh_all(&rules.iter().map(|rule| rule.name.as_str()).collect::<Vec<_>>());
    let mut printer = TermPrinter::new(certificate.system);
    (printer.typed, printer.limit) = (false, 400);
    let rendered = render_each(rules.len(), |rule| {
        let original = prose("text", &harmless(&printer.rule(&rules[rule])));
        lines([original, lemma::print(&names[rule], &certificate.rules[rule])])
    });
    rendered
        .into_iter()
        .enumerate()
        .for_each(|(rule, text)| page.marked(Landmark::Rule(rule), &text));

    page.paragraph(prose("section", "The premises of the soundness theorem"));
    page.paragraph(prose("text", "The obligation of each rule computes to its lemma."));
    let links: Vec<String> = names.iter().map(|name| scope.suffixed(name, "_decreases")).collect();
    let rendered = render_each(rules.len(), |rule| {
        let statement = application(
            text("model.rule_decreases key entries"),
            [text(definitions.rules[rule].clone())],
            0,
        );
        one_liner(&links[rule], statement, by("computes_to", [text(names[rule].clone())]))
    });
    rendered
        .into_iter()
        .enumerate()
        .for_each(|(rule, text)| page.marked(Landmark::Rule(rule), &text));
    let statement = text("list_all (model.rule_decreases key entries) rules");
    page.paragraph(one_liner(
        "rules_decrease",
        statement,
        by("all_shown", links.into_iter().map(text)),
    ));
}

fn premises(certificate: &Certificate<'_>, page: &mut Page) {
    let statement = text("list_all (model.monotone_entry key) entries");
    page.paragraph(one_liner("entries_are_monotone", statement, text("by entry_monotonicity")));
    let open = if certificate.values_are_free { "" } else { "(* OPEN: a value has a cost. *)\n" };
    let lemma = one_liner(
        "values_are_free",
        text("model.values_free entries rules"),
        text("by by_free_stages"),
    );
    page.marked(Landmark::ValuesFree, &(open.to_owned() + &render(&lemma)));
    let proof =
        text("by (rule compatibleI[OF entries_are_monotone rules_decrease values_are_free])");
    page.paragraph(one_liner("premises_hold", text("compatible key entries rules"), proof));
}

fn runtime_lemmas(
    runtime: &Runtime,
    definitions: &Definitions,
    scope: &mut Scope<'_>,
    page: &mut Page,
) {
    page.paragraph(prose(
        "section",
        "Constructors are additive, and calls on data cost a polynomial",
    ));
    let flag = |join: &bool| text(if *join { "True" } else { "False" });
    let row = |sort: &Vec<bool>| list("[", sort.iter().map(flag), ",", "]");
    let flags = [&runtime.joins, &runtime.fast].map(|all| list("[", all.iter().map(row), ",", "]"));
    let mut printer = Printer::new(&DIALECT);
    let numbers = [
        printer.number(&runtime.increment),
        printer.number(&runtime.factor),
        text(runtime.degree.to_string()),
    ];
    let predicate =
        application(text("model.polynomial_entry key"), flags.into_iter().chain(numbers), 0);
    let mut lemmas = Vec::new();
    for (symbol, entry) in definitions.entries.iter().enumerate() {
        let name = &definitions.signature.symbols[symbol];
        let own: Vec<_> = runtime
            .lemmas_of(symbol)
            .map(|(ending, lemma)| (scope.suffixed(name, ending), lemma))
            .collect();
        lemmas.push(scope.suffixed(name, "_polynomial"));
        let statement = application(predicate.clone(), [text(entry.clone())], 0);
        let link = one_liner(
            &lemmas[symbol],
            statement,
            by("polynomial_by", own.iter().map(|(name, _)| text(name.clone()))),
        );
        let parts = own.iter().map(|(name, lemma)| lemma::print(name, lemma)).chain([link]);
        page.marked(Landmark::Symbol(symbol), &render(&lines(parts)));
    }
    let statement = application(
        text("list_all"),
        [text("(").append(predicate).append(")"), text("entries")],
        0,
    );
    page.paragraph(one_liner(
        "entries_are_polynomial",
        statement,
        by("all_shown", lemmas.into_iter().map(text)),
    ));
}

const THEOREMS: &str = r#"
section \<open>The theorems\<close>

abbreviation cost :: "term \<Rightarrow> nat" where
  "cost \<equiv> model.cost key entries"

text \<open>Every call-by-value reduction from a well-typed term has at most cost t steps.\<close>

theorem derivation_bound:
  fixes t n u
  assumes "well_typed t" and "steps rules n t u"
  shows "n \<le> cost t"
  using assms by (rule compatible.cost_bounds_steps[OF premises_hold])

text \<open>No well-typed term has an infinite call-by-value reduction.\<close>

theorem terminating:
  fixes t
  assumes "well_typed t"
  shows "\<not> has_infinite_reduction rules t"
  using assms by (rule compatible.no_infinite_reduction[OF premises_hold])
"#;

fn runtime_theorem(runtime: &Runtime) -> Doc {
    let factor = Printer::new(&DIALECT).number(&runtime.factor);
    let bound = fill(
        [text("n \\<le> ").append(factor), text(format!("(symbols t + 1) ^ {}", runtime.degree))],
        " *",
    );
    let theorem = lines([
        text("theorem runtime_bound:"),
        text("fixes t n u"),
        text(r#"assumes "basic rules t" and "steps rules n t u""#),
        text("shows ").append(quoted(bound).nest(2)),
        text("using polynomialI[OF premises_hold entries_are_polynomial] assms"),
        text("by (rule polynomial.polynomial_bounds_steps)"),
    ]);
    let remark = prose(
        "text",
        "The call-by-value runtime complexity, in the number of symbols of a basic term.",
    );
    lines([remark, Doc::nil(), theorem.nest(2)])
}
