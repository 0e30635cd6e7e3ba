//! An upper bound in the monotone model, in Coq.

use super::interpretation::Definitions;
use super::lemma;
use super::library::is_reserved;
use super::syntax::{DIALECT, all_shown, comment, one_liner};
use crate::certificate::{Monotone, Runtime};
use crate::export::Landmark;
use crate::export::expression::Printer;
use crate::export::layout::{
    Doc, Page, application, fill, hang, harmless, lines, list, render, render_each, text, words,
};
use crate::export::names::Scope;
use crate::export::part::{Context, Theorem};
use crate::system::TermPrinter;

pub fn imports(_upper: &Monotone<'_>) -> Vec<&'static str> {
    "Shapes Model Monotonicity Values Soundness Obligations Runtime Polynomials Laws Iteration Replay".split(' ').collect()
}

pub fn print(upper: &Monotone<'_>, context: &mut Context<'_>, page: &mut Page) -> Vec<Theorem> {
    page.verbatim("\nLocal Open Scope decrease_scope.\n");
    let definitions = Definitions::print(upper, context, page);
    rule_lemmas(upper, &definitions, context, page);
    premises(upper, &definitions, page);
    if let Some(runtime) = &upper.runtime {
        runtime_lemmas(runtime, &definitions, page);
    }
    theorems(upper, context)
}

fn rule_lemmas(
    upper: &Monotone<'_>,
    definitions: &Definitions,
    context: &mut Context<'_>,
    page: &mut Page,
) {
    page.paragraph(comment("* The inequalities of each rule, with its left-hand side on the left"));
    let rules = &context.certificate.system.rules;
    let scope = &mut context.lemmas;
    let names = scope.fresh_all(&rules.iter().map(|rule| rule.name.as_str()).collect::<Vec<_>>());
    let mut printer = TermPrinter::new(context.certificate.system);
    (printer.typed, printer.limit) = (false, 400);
    let rendered = render_each(rules.len(), |rule| {
        let original = comment(&harmless(&printer.rule(&rules[rule])));
        lines([original, lemma::print(&names[rule], &upper.rules[rule])])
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

fn premises(upper: &Monotone<'_>, definitions: &Definitions, page: &mut Page) {
    let pairs = (definitions.entries.iter().zip(&definitions.monotone)).map(|(entry, lemma)| {
        (format!("Interpretation.{entry}"), format!("Interpretation.{lemma}"))
    });
    let proof = all_shown(text("(@monotone_entry (key J))"), pairs);
    page.paragraph(one_liner(
        "entries_are_monotone",
        text("Forall monotone_entry (entries J)"),
        proof,
    ));
    let open = if upper.values_are_free { "" } else { "(* OPEN: a value has a cost. *)\n" };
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
        let name = &definitions.symbols[symbol];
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

fn theorems(upper: &Monotone<'_>, context: &Context<'_>) -> Vec<Theorem> {
    let theorem =
        |name: &str, remark: &str, variables: &str, premises, conclusion, proof| Theorem {
            name: name.to_owned(),
            remark: remark.to_owned(),
            variables: variables.split(' ').map(str::to_owned).collect(),
            typed_variables: Vec::new(),
            premises,
            conclusion,
            proof: words(proof),
            stands_alone: name != "derivation_bound",
        };
    let mut all = vec![
        theorem(
            "derivation_bound",
            "Every call-by-value reduction from a well-typed term has at most [cost J t] steps.",
            "t n u",
            vec![text("well_typed t"), context.reduces("n", "t", "u")],
            text("n <= cost J t"),
            "exact (cost_bounds_steps _ _ premises_hold).",
        ),
        theorem(
            "terminating",
            "No well-typed term has an infinite call-by-value reduction.",
            "t",
            vec![text("well_typed t")],
            text("~ ").append(context.diverges("t")),
            "exact (no_infinite_reduction _ _ premises_hold).",
        ),
    ];
    all.extend(upper.runtime.iter().map(|runtime| {
        let factor = Printer::new(&DIALECT).number(&runtime.factor);
        let power = text(format!("(symbols t + 1) ^ {}", runtime.degree));
        theorem(
            "runtime_bound",
            "The call-by-value runtime complexity, in the number of symbols of a basic term.",
            "t n u",
            [context.is_basic("t"), vec![context.reduces("n", "t", "u")]].concat(),
            fill([text("n <= ").append(factor), power], " *"),
            "exact (polynomial_bounds_steps _ _ _ _ _ _ _ premises_hold entries_are_polynomial).",
        )
    }));
    all
}
