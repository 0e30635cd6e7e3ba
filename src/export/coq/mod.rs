//! The Coq back end: the parts of a certificate, in order.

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
use crate::system::TermPrinter;
use definitions::Definitions;
use library::is_reserved;

static DIALECT: Dialect = Dialect {
    is_reserved,
    number_type: "N",
    arrow: " ->",
    lambda: ["fun ", " =>", " :"],
    power: "power",
    iteration: |dimension, component| format!("iter {dimension} {component}"),
};

pub struct Coq;

impl Backend for Coq {
    fn module_names(&self, stems: &[&str]) -> Vec<String> {
        let mut scope = Scope::of_files(library::is_reserved_module);
        stems.iter().map(|stem| scope.fresh(&stem.replace('\'', "_"))).collect()
    }

    fn print(&self, certificate: &Certificate<'_>, module: &str, packaging: Packaging) -> Printed {
        let mut page = Page::default();
        let paragraphs = introduction(certificate).iter().map(|it| words(it)).collect::<Vec<_>>();
        page.line(text("(* ").append(lines(paragraphs).nest(3)).append(" *)"));
        page.verbatim("\n");
        page.verbatim(&match packaging {
            Packaging::SelfContained => library::inlined(),
            Packaging::WithLibrary => library::imports(),
        });
        page.verbatim(
            "Import ListNotations.\nLocal Open Scope N_scope.\nLocal Open Scope decrease_scope.\n",
        );
        let definitions = Definitions::print(certificate, &mut page);
        let mut scope = Scope::new(is_reserved);
        rule_lemmas(certificate, &definitions, &mut scope, &mut page);
        premises(certificate, &definitions, &mut page);
        if let Some(runtime) = &certificate.runtime {
            runtime_lemmas(runtime, &definitions, &mut page);
        }
        page.verbatim(THEOREMS);
        if let Some(runtime) = &certificate.runtime {
            page.paragraph(runtime_theorem(runtime));
        }
        page.finish(module, "v", theorems(certificate))
    }

    fn support_files(&self, modules: &[String]) -> Vec<File> {
        library::files(modules)
    }
}

fn comment(sentence: &str) -> Doc {
    text("(** ").append(words(sentence).nest(4)).append(" *)")
}

/// `Lemma name : statement. Proof. tactic. Qed.`
fn one_liner(name: &str, statement: Doc, tactic: Doc) -> Doc {
    let proof = hang(text("Proof."), tactic.append(".")).append(Doc::line()).append("Qed.").group();
    lines([hang(text(format!("Lemma {name} :")), statement.append(".")), proof])
}

/// A proof that `predicate` holds throughout a list, from a lemma for each element.
fn all_shown(predicate: Doc, pairs: impl Iterator<Item = (String, String)>) -> Doc {
    let shown =
        pairs.map(|(subject, lemma)| application(text("Shown _"), [text(subject), text(lemma)], 0));
    let items = Doc::intersperse(shown, text(";").append(Doc::line())).nest(1);
    hang(text("exact (all_shown ").append(predicate), text("[").append(items).append("])").group())
}

fn rule_lemmas(
    certificate: &Certificate<'_>,
    definitions: &Definitions,
    scope: &mut Scope<'_>,
    page: &mut Page,
) {
    page.paragraph(comment("* The inequalities of each rule, with its left-hand side on the left"));
    let rules = &certificate.system.rules;
    let names = scope.fresh_all(&rules.iter().map(|rule| rule.name.as_str()).collect::<Vec<_>>());
    let mut printer = TermPrinter::new(certificate.system);
    (printer.typed, printer.limit) = (false, 400);
    let rendered = render_each(rules.len(), |rule| {
        let original = comment(&harmless(&printer.rule(&rules[rule])));
        lines([original, lemma::print(&names[rule], &certificate.rules[rule])])
    });
    rendered
        .into_iter()
        .enumerate()
        .for_each(|(rule, text)| page.marked(Landmark::Rule(rule), &text));

    page.paragraph(comment("* The premises of the soundness theorem"));
    page.paragraph(lines([
        comment("The obligation of each rule computes to its lemma."),
        text("Module Decreases."),
    ]));
    let mut inner = scope.inner();
    let links: Vec<String> = names.iter().map(|name| inner.suffixed(name, "_decreases")).collect();
    let rendered = render_each(rules.len(), |rule| {
        let statement = application(
            text("obligation J"),
            [text(format!("System.{}", definitions.rules[rule]))],
            0,
        );
        let tactic = hang(text("computes_to"), text(names[rule].clone()));
        text("  ").append(one_liner(&links[rule], statement, tactic).nest(2))
    });
    rendered
        .into_iter()
        .enumerate()
        .for_each(|(rule, text)| page.marked(Landmark::Rule(rule), &text));
    page.line(text("End Decreases."));
    let pairs = definitions
        .rules
        .iter()
        .zip(&links)
        .map(|(rule, link)| (format!("System.{rule}"), format!("Decreases.{link}")));
    let statement = text("Forall (obligation J) System.rules");
    page.paragraph(one_liner(
        "rules_decrease",
        statement,
        all_shown(text("(obligation J)"), pairs),
    ));
}

fn premises(certificate: &Certificate<'_>, definitions: &Definitions, page: &mut Page) {
    let pairs = (definitions.entries.iter().zip(&definitions.monotone)).map(|(entry, lemma)| {
        (format!("Interpretation.{entry}"), format!("Interpretation.{lemma}"))
    });
    let proof = all_shown(text("(@monotone_entry (key J))"), pairs);
    page.paragraph(one_liner(
        "entries_are_monotone",
        text("Forall monotone_entry (entries J)"),
        proof,
    ));
    let open = if certificate.values_are_free { "" } else { "(* OPEN: a value has a cost. *)\n" };
    let lemma =
        one_liner("values_are_free", text("values_free System.rules J"), text("by_free_stages"));
    page.marked(Landmark::ValuesFree, &(open.to_owned() + &render(&lemma)));
    let proof = words(
        "exact (compatible_by_obligations J _ entries_are_monotone rules_decrease values_are_free)",
    );
    page.paragraph(one_liner("premises_hold", text("compatible System.rules J"), proof));
}

fn runtime_lemmas(runtime: &Runtime, definitions: &Definitions, page: &mut Page) {
    page.paragraph(comment("* Constructors are additive, and calls on data cost a polynomial"));
    page.paragraph(text("Module Polynomial."));
    let row = |sort: &Vec<bool>| list("[", sort.iter().map(|it| text(it.to_string())), ";", "]");
    let flags = [&runtime.joins, &runtime.fast].map(|all| list("[", all.iter().map(row), ";", "]"));
    let mut printer = Printer::new(&DIALECT);
    let numbers = [
        printer.number(&runtime.increment),
        printer.number(&runtime.factor),
        text(runtime.degree.to_string()),
    ];
    let predicate = application(text("polynomial_entry J"), flags.into_iter().chain(numbers), 0);
    let mut scope = Scope::local(is_reserved);
    let mut lemmas = Vec::new();
    for (symbol, entry) in definitions.entries.iter().enumerate() {
        let name = &definitions.signature.symbols[symbol];
        let own: Vec<_> = runtime
            .lemmas_of(symbol)
            .map(|(ending, lemma)| (scope.suffixed(name, ending), lemma))
            .collect();
        let mut parts: Vec<Doc> =
            own.iter().map(|(name, lemma)| lemma::print(name, lemma)).collect();
        let tactic = words(&match &own[..] {
            [] => "not_first_order".to_owned(),
            [(only, _)] => format!("exact_no_check {only}"),
            [(slow, _), (fast, _), ..] => format!("exact_no_check (Logic.conj {slow} {fast})"),
        });
        lemmas.push(scope.suffixed(name, "_polynomial"));
        let statement =
            application(predicate.clone(), [text(format!("Interpretation.{entry}"))], 0);
        parts.push(one_liner(&lemmas[symbol], statement, tactic));
        page.marked(Landmark::Symbol(symbol), &render(&text("  ").append(lines(parts).nest(2))));
    }
    page.line(text("End Polynomial."));
    let predicate = text("(").append(predicate).append(")");
    let pairs =
        definitions.entries.iter().zip(lemmas).map(|(entry, lemma)| {
            (format!("Interpretation.{entry}"), format!("Polynomial.{lemma}"))
        });
    let statement = application(text("Forall"), [predicate.clone(), text("(entries J)")], 0);
    page.paragraph(one_liner("entries_are_polynomial", statement, all_shown(predicate, pairs)));
}

const THEOREMS: &str = "
(** * The theorems *)

(** Every call-by-value reduction from a well-typed term has at most [cost J t] steps. *)
Theorem derivation_bound :
  forall t n u, well_typed t -> steps System.rules n t u -> n <= cost J t.
Proof. exact (cost_bounds_steps _ _ premises_hold). Qed.

(** No well-typed term has an infinite call-by-value reduction. *)
Theorem terminating : forall t, well_typed t -> ~ has_infinite_reduction System.rules t.
Proof. exact (no_infinite_reduction _ _ premises_hold). Qed.
";

fn runtime_theorem(runtime: &Runtime) -> Doc {
    let factor = Printer::new(&DIALECT).number(&runtime.factor);
    let bound = fill(
        [text("n <= ").append(factor), text(format!("(symbols t + 1) ^ {}.", runtime.degree))],
        " *",
    );
    lines([
        comment("The call-by-value runtime complexity, in the number of symbols of a basic term."),
        lines([
            text("Theorem runtime_bound :"),
            text("forall t n u, basic System.rules t -> steps System.rules n t u ->"),
            bound,
        ])
        .nest(2),
        text("Proof.").append(Doc::hardline().append("exact (polynomial_bounds_steps _ _ _ _ _ _ _ premises_hold entries_are_polynomial).").nest(2)),
        text("Qed."),
    ])
}

fn tuple(components: Vec<Doc>) -> Doc {
    if components.is_empty() { text("<< >>") } else { list("<< ", components, ";", " >>") }
}
