//! `bound` and `eval`.

use std::path::Path;

use serde::Serialize;

use super::arguments::{self, Eval};
use super::console;
use super::load::{self, load};
use super::outcome::{Outcome, Status};
use crate::check::{Natural, Report, Verdict, check};
use crate::diagnostic::{Diagnostic, Severity, counted};
use crate::input::{Input, read_term};
use crate::model::{self, Bound, Promise};
use crate::rewrite::{Ending, Height, MAX_OBSERVED, height, reduce};
use crate::system::{RuleId, Shorthand, Strategy, System, Term, TermPrinter};

/// The most bytes of a result, and of a term in a trace or a message.
const MAX_RESULT: usize = 4 << 20;
const MAX_SHOWN: usize = 2_000;

fn parse(path: &Path, input: &Input, text: &str) -> Result<Term, Box<Outcome>> {
    read_term(&input.system, text)
        .map_err(|rejection| Outcome::refused(path, &rejection.source, &rejection.errors).into())
}

/// Why a term has no bound.
#[derive(Debug, thiserror::Error)]
enum NoBound {
    #[error(
        "the interpretation leaves rules out, so it bounds only basic terms that a start symbol heads"
    )]
    NotReached,
    #[error(
        "an interpretation with exact sizes bounds only a symbol that is applied to constructor terms"
    )]
    Nested,
    #[error(transparent)]
    TooLarge(#[from] model::BoundError),
}

/// The term's cost and size, if the interpretation's theorems speak of this term.
fn covered_bound(system: &System, report: &Report, term: &Term) -> Result<Bound, NoBound> {
    let least_rules = system.least_rules();
    let is_data = |term: &Term| term.symbols().all(|symbol| least_rules[symbol].is_none());
    let (head, arguments) = term.spine();
    let is_flat = arguments.into_iter().all(is_data);
    let covers_all = report.usage.covers_all_terms() && report.specialisation.is_none();
    let is_reached = match head {
        _ if covers_all || is_data(term) => true,
        Term::Symbol(symbol) => {
            is_flat && system.starts_at(*symbol) && system.symbols[*symbol].ty.is_first_order()
        }
        _ => false,
    };
    match (is_reached, is_flat || !report.interpretation.is_exact()) {
        (false, _) => Err(NoBound::NotReached),
        (true, false) => Err(NoBound::Nested),
        (true, true) => Ok(model::bound(&report.interpretation, term)?),
    }
}

#[derive(Serialize)]
struct Measured<'a> {
    cost: Natural,
    /// None at an arrow type, and for each component that is unspecified.
    size: Option<Vec<Option<Natural>>>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    readings: &'a [String],
}

pub fn bound(arguments: &arguments::Bound, json: bool) -> Result<Status, Box<Outcome>> {
    let path = &arguments.file;
    let input = load(path, &arguments.reading)?;
    let (outcome, findings) = load::check(path, Input { lower: None, ..input }, false)?;
    let (input, report) = (&findings.input, findings.upper.as_ref());
    let report = report.expect("a file without lower evidence is checked for its interpretation");
    let term = parse(path, input, &arguments.term)?;
    let Bound { cost, size } =
        covered_bound(&input.system, report, &term).map_err(|error| Outcome {
            status: Status::Undecided,
            ..Outcome::refused(path, &input.source, &[Diagnostic::error(error.to_string())])
        })?;
    if outcome.status != Status::Proved {
        let verdict = outcome.status.name();
        let message = format!("the interpretation is {verdict}, so this cost may not be a bound");
        console::diagnostics(&input.source, &[Diagnostic::new(Severity::Warning, message)]);
    }
    let is_specified = |component: usize| match term.spine().0 {
        Term::Symbol(head) => {
            report.interpretation.entries[*head].promises[component] != Promise::Unspecified
        }
        _ => true,
    };
    let size: Option<Vec<Option<Natural>>> = size.map(|size| {
        let components = size.into_iter().enumerate();
        components.map(|(index, value)| is_specified(index).then_some(Natural(value))).collect()
    });
    if json {
        console::print_json(&Measured { cost: Natural(cost), size, readings: &input.readings });
        return Ok(outcome.status);
    }
    let show = |value: &Option<Natural>| {
        value.as_ref().map_or("?".to_owned(), |value| value.0.to_string())
    };
    let size = match size.as_deref() {
        None => "a function".to_owned(),
        Some([only]) => show(only),
        Some(components) => {
            format!("({})", components.iter().map(show).collect::<Vec<_>>().join(", "))
        }
    };
    console::println(format!("cost: {cost}\nsize: {size}"));
    Ok(outcome.status)
}

#[derive(Serialize)]
struct Evaluated<'a> {
    result: String,
    steps: u64,
    height: Option<u64>,
    bound: Option<Natural>,
    ending: &'static str,
    #[serde(rename = "loop")]
    looping: Option<String>,
    /// The sum of the weights of the steps.
    cost: u64,
    strategy: Strategy,
    readings: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    trace: Option<Vec<TracedStep<'a>>>,
}

#[derive(Serialize)]
struct TracedStep<'a> {
    rule: &'a str,
    term: String,
}

pub fn eval(arguments: &Eval, json: bool) -> Result<Status, Box<Outcome>> {
    let input = load(&arguments.file, &arguments.reading)?;
    let (system, limit) = (&input.system, arguments.limit);
    let term = parse(&arguments.file, &input, &arguments.term)?;
    let [mut plain, mut short] = [TermPrinter::new(system), TermPrinter::new(system)];
    (plain.typed, plain.limit) = (false, MAX_RESULT);
    (short.typed, short.limit, short.shorthand) = (false, MAX_SHOWN, Shorthand::new(system));

    let mut trace = Vec::new();
    let mut observe = |rule: Option<RuleId>, term: &Term| {
        let rule = rule.map_or("β", |rule| &system.rules[rule].name);
        match (json, short.term(term, &[])) {
            (true, term) => trace.push(TracedStep { rule, term }),
            (false, term) => console::println(format!("-> {term}   [{rule}]")),
        }
    };
    if arguments.trace && !json {
        console::println(format!("   {}", short.term(&term, &[])));
    }
    let observer = arguments.trace.then_some(&mut observe as _);
    let reduction = reduce(system, &term, limit, observer, |last| {
        (plain.term(last, &[]), short.term(last, &[]))
    });
    if arguments.trace && reduction.steps > MAX_OBSERVED {
        console::remark(&format!("note: the trace has only the first {MAX_OBSERVED} steps"));
    }
    let height = height(system, &term, limit, |looping| short.term(looping, &[]));
    let report = check(&input).ok();
    let proved = report.as_ref().filter(|report| report.verdict() == Verdict::Proved);
    let bound = proved.map(|report| covered_bound(system, report, &term));

    let ((result, abbreviated), steps, cost) = (reduction.result, reduction.steps, reduction.cost);
    let (ending, remark) = match reduction.ending {
        Ending::Value => ("value", ""),
        Ending::Stuck => ("stuck", " (stuck: no step is possible, and this is no value)"),
        Ending::Loop => ("loop", " (stopped at a loop)"),
        Ending::Limit => ("limit", " (stopped at the limit)"),
    };
    if json {
        console::print_json(&Evaluated {
            result,
            steps,
            height: if let Height::Exactly(height) = height { Some(height) } else { None },
            bound: bound.and_then(Result::ok).map(|bound| Natural(bound.cost)),
            ending,
            looping: if let Height::Loop(looping) = height { Some(looping) } else { None },
            cost,
            strategy: system.strategy,
            readings: &input.readings,
            trace: arguments.trace.then_some(trace),
        });
        return Ok(Status::Proved);
    }
    console::println(format!("result: {abbreviated}{remark}\nsteps:  {steps}"));
    if is_weighted(system) {
        console::println(format!("cost:   {cost}"));
    }
    console::println(format!("height: {}", describe_height(system, height, limit)));
    match bound {
        Some(Ok(bound)) => console::println(format!("bound:  {}", bound.cost)),
        Some(Err(NoBound::TooLarge(_))) => console::println("bound:  too large to compute"),
        Some(Err(reason)) => console::println(format!("bound:  none, as {reason}")),
        None if report.is_some() => {
            console::println("bound:  none, as the interpretation is not proved")
        }
        None => {}
    }
    Ok(Status::Proved)
}

fn is_weighted(system: &System) -> bool {
    system.rules.iter().any(|rule| rule.weight != 1)
}

fn describe_height(system: &System, height: Height<String>, limit: u64) -> String {
    let extreme = if is_weighted(system) { "costliest" } else { "longest" };
    match height {
        Height::Exactly(height) => {
            format!("{height} (the {extreme} {} reduction)", system.strategy.name())
        }
        Height::Loop(looping) => {
            format!("infinite: there is a loop, as `{looping}` reduces to a term that holds it")
        }
        Height::PastLimit => {
            format!("unknown: past the limit of {}", counted(limit as usize, "step"))
        }
    }
}
