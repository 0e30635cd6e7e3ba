//! An upper bound in the monotone model, in Isabelle.

use super::interpretation::Definitions;
use super::lemma;
use super::syntax::{DIALECT, by, one_liner, prose};
use crate::certificate::{Monotone, Runtime};
use crate::export::Landmark;
use crate::export::expression::Printer;
use crate::export::layout::{
    Page, application, fill, harmless, lines, list, render, render_each, text, words,
};
use crate::export::names::Scope;
use crate::export::part::{Context, Theorem};
use crate::system::TermPrinter;

pub fn imports(_upper: &Monotone<'_>) -> Vec<&'static str> {
    vec!["Replay"]
}

pub fn print(upper: &Monotone<'_>, context: &mut Context<'_>, page: &mut Page) -> Vec<Theorem> {
    let definitions = Definitions::print(upper, context, page);
    rule_lemmas(upper, &definitions, context, page);
    premises(upper, page);
    if let Some(runtime) = &upper.runtime {
        runtime_lemmas(runtime, &definitions, &mut context.lemmas, page);
    }
    page.verbatim(COST);
    theorems(upper, context)
}

const COST: &str = r#"
abbreviation cost :: "term \<Rightarrow> nat" where
  "cost \<equiv> model.cost key entries"
"#;

fn rule_lemmas(
    upper: &Monotone<'_>,
    definitions: &Definitions,
    context: &mut Context<'_>,
    page: &mut Page,
) {
    page.paragraph(prose(
        "section",
        "The inequalities of each rule, with its left-hand side on the left",
    ));
    let rules = &context.certificate.system.rules;
    let scope = &mut context.lemmas;
    let names = scope.fresh_all(&rules.iter().map(|rule| rule.name.as_str()).collect::<Vec<_>>());
    let mut printer = TermPrinter::new(context.certificate.system);
    (printer.typed, printer.limit) = (false, 400);
    let rendered = render_each(rules.len(), |rule| {
        let original = prose("text", &harmless(&printer.rule(&rules[rule])));
        lines([original, lemma::print(&names[rule], &upper.rules[rule])])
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

fn premises(upper: &Monotone<'_>, page: &mut Page) {
    let statement = text("list_all (model.monotone_entry key) entries");
    page.paragraph(one_liner("entries_are_monotone", statement, text("by entry_monotonicity")));
    let open = if upper.values_are_free { "" } else { "(* OPEN: a value has a cost. *)\n" };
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
        let name = &definitions.symbols[symbol];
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
            "Every call-by-value reduction from a well-typed term has at most cost t steps.",
            "t n u",
            vec![text("well_typed t"), context.reduces("n", "t", "u")],
            text("n \\<le> cost t"),
            "using assms by (rule compatible.cost_bounds_steps[OF premises_hold])",
        ),
        theorem(
            "terminating",
            "No well-typed term has an infinite call-by-value reduction.",
            "t",
            vec![text("well_typed t")],
            text("\\<not> ").append(context.diverges("t")),
            "using assms by (rule compatible.no_infinite_reduction[OF premises_hold])",
        ),
    ];
    all.extend(upper.runtime.iter().map(|runtime| {
        let factor = Printer::new(&DIALECT).number(&runtime.factor);
        let power = text(format!("(symbols t + 1) ^ {}", runtime.degree));
        theorem("runtime_bound", "The call-by-value runtime complexity, in the number of symbols of a basic term.", "t n u",
            [context.is_basic("t"), vec![context.reduces("n", "t", "u")]].concat(),
            fill([text("n \\<le> ").append(factor), power], " *"), "using polynomialI[OF premises_hold entries_are_polynomial] assms by (rule polynomial.polynomial_bounds_steps)")
    }));
    all
}
