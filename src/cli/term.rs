//! `bound` and `eval`.

use std::path::Path;

use serde_json::{Value, json};

use super::arguments::Eval;
use super::console;
use super::outcome::{Checked, Outcome, Status, load, load_and_check};
use crate::check::{Verdict, check, exact};
use crate::diagnostic::{Diagnostic, Severity, counted};
use crate::input::{Input, read_term};
use crate::model::{self, Bound};
use crate::rewrite::{Ending, Height, MAX_OBSERVED, height, reduce};
use crate::system::{RuleId, Shorthand, Term, TermPrinter};

/// The most bytes of a result, and of a term in a trace or a message.
const MAX_RESULT: usize = 4 << 20;
const MAX_SHOWN: usize = 2_000;

fn parse(path: &Path, problem: &Input, text: &str) -> Result<Term, Box<Outcome>> {
    read_term(&problem.system, text)
        .map_err(|it| Outcome::refused(path, &it.source, &it.errors).into())
}

pub fn bound(path: &Path, text: &str, json: bool) -> Result<Status, Box<Outcome>> {
    let Checked { problem, report, outcome } = load_and_check(path, false)?;
    let term = parse(path, &problem, text)?;
    let Bound { cost, size } =
        model::bound(&report.interpretation, &term).map_err(|error| Outcome {
            status: Status::Undecided,
            ..Outcome::refused(path, &problem.source, &[Diagnostic::error(error.to_string())])
        })?;
    if outcome.status != Status::Proved {
        let message = format!(
            "the interpretation is {}, so this cost may not be a bound",
            outcome.status.name()
        );
        console::diagnostics(&problem.source, &[Diagnostic::new(Severity::Warning, message)]);
    }
    if json {
        let size: Option<Vec<Value>> = size.map(|size| size.iter().map(exact).collect());
        console::println(json!({"cost": exact(&cost), "size": size}));
        return Ok(outcome.status);
    }
    let size = match size.as_deref() {
        None => "a function".to_owned(),
        Some([only]) => only.to_string(),
        Some(components) => format!(
            "({})",
            components.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
        ),
    };
    console::println(format!("cost: {cost}\nsize: {size}"));
    Ok(outcome.status)
}

pub fn eval(arguments: &Eval, json: bool) -> Result<Status, Box<Outcome>> {
    let problem = load(&arguments.file)?;
    let (system, limit) = (&problem.system, arguments.limit);
    let term = parse(&arguments.file, &problem, &arguments.term)?;
    let [mut plain, mut short] = [TermPrinter::new(system), TermPrinter::new(system)];
    (plain.typed, plain.limit) = (false, MAX_RESULT);
    (short.typed, short.limit, short.shorthand) = (false, MAX_SHOWN, Shorthand::new(system));

    let mut trace = Vec::new();
    let mut observe = |rule: Option<RuleId>, term: &Term| {
        let (rule, term) =
            (rule.map_or("β", |rule| &system.rules[rule].name), short.term(term, &[]));
        if json {
            trace.push(json!({"rule": rule, "term": term}))
        } else {
            console::println(format!("-> {term}   [{rule}]"))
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
    let is_proved = |report: &crate::check::Report| report.verdict() == Verdict::Proved;
    let report = check(&problem).ok();
    let bound = report
        .as_ref()
        .filter(|it| is_proved(it))
        .and_then(|it| model::bound(&it.interpretation, &term).ok());

    let ((result, abbreviated), steps) = (reduction.result, reduction.steps);
    if json {
        let ending = ["value", "stuck", "loop", "limit"][reduction.ending as usize];
        let mut line = json!({
            "result": result,
            "steps": steps,
            "height": if let Height::Exactly(height) = height { Some(height) } else { None },
            "bound": bound.map(|bound| exact(&bound.cost)),
            "ending": ending,
            "loop": if let Height::Loop(looping) = &height { Some(looping) } else { None },
        });
        if arguments.trace {
            line["trace"] = trace.into();
        }
        console::println(line);
        return Ok(Status::Proved);
    }
    let ending = match reduction.ending {
        Ending::Value => "",
        Ending::Stuck => " (stuck: no step is possible, and this is no value)",
        Ending::Loop => " (stopped at a loop)",
        Ending::Limit => " (stopped at the limit)",
    };
    let height = match height {
        Height::Exactly(height) => format!("{height} (the longest call-by-value reduction)"),
        Height::Loop(looping) => {
            format!("infinite: there is a loop, as `{looping}` reduces to a term that holds it")
        }
        Height::PastLimit => {
            format!("unknown: past the limit of {}", counted(limit as usize, "step"))
        }
    };
    console::println(format!("result: {abbreviated}{ending}\nsteps:  {steps}\nheight: {height}"));
    match (bound, report) {
        (Some(bound), _) => console::println(format!("bound:  {}", bound.cost)),
        (None, Some(report)) if is_proved(&report) => {
            console::println("bound:  too large to compute")
        }
        (None, Some(_)) => console::println("bound:  none, as the interpretation is not proved"),
        (None, None) => {}
    }
    Ok(Status::Proved)
}
