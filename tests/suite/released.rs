//! What was written for or by version 0.1.0 keeps working. That version's binary wrote the answers
//! in tests/released, and the TOML files there that are called found or converted.

use cbv_cert::{Certificate, Error, Problem, Prover, Report, Verdict};
use serde_json::Value;

use crate::support::*;

const MAP: &str = "tests/released/map.toml";

/// Whether `now` has all the fields of `then`, with their values.
fn extends(now: &Value, then: &Value) -> bool {
    match (now, then) {
        (Value::Object(now), Value::Object(then)) => {
            then.iter().all(|(key, old)| now.get(key).is_some_and(|new| extends(new, old)))
        }
        (Value::Array(now), Value::Array(then)) => {
            now.len() == then.len() && now.iter().zip(then).all(|(new, old)| extends(new, old))
        }
        _ => now == then,
    }
}

#[test]
fn json_keeps_its_fields_and_commands_their_exit_codes() {
    for record in read("tests/released/answers.jsonl").lines() {
        let record: Value = serde_json::from_str(record).unwrap();
        let arguments =
            record["arguments"].as_array().unwrap().iter().map(|word| word.as_str().unwrap());
        let run = Run::of(command(&["--json"]).args(arguments));
        let line = run.exits(record["exit"].as_i64().unwrap() as i32).json();
        assert!(extends(&line, &record["line"]), "{record}\n{line}");
    }
}

#[test]
fn its_files_are_completed_and_exported() {
    let found = run(&["find", "--timeout", "600", "tests/released/converted.toml"]).exits(0).out;
    check(found).exits(0);
    for file in ["found_first_order", "found_higher_order"] {
        for prover in ["--coq", "--isabelle"] {
            let line = run(&["export", "--json", prover, &format!("tests/released/{file}.toml")]);
            assert!(
                line.exits(0).json()["certificate"].as_str().unwrap().contains("derivation_bound")
            );
        }
    }
}

#[test]
fn a_program_that_checks_and_exports_still_runs() -> Result<(), Error> {
    let problem: Problem = Problem::parse("map.toml", read(MAP))?;
    let report: Report = problem.clone().check()?;
    let (verdict, degree): (Verdict, Option<u32>) = (report.verdict(), report.degree());
    assert_eq!((verdict, degree, report.messages()), (Verdict::Proved, Some(1), Vec::new()));
    let certificates: [Certificate; 2] =
        [report.export(Prover::Coq)?, report.export(Prover::Isabelle)?];
    assert_eq!(
        certificates.each_ref().map(Certificate::file_name),
        ["map.v", "Map_Certificate.thy"]
    );
    assert!(certificates.iter().all(|certificate| certificate.text().contains("runtime_bound")));
    Ok(())
}

#[test]
fn a_program_that_handles_failures_still_runs() {
    let error = Problem::parse("bad.toml", "\nrules = 3").unwrap_err();
    assert!(error.line() == Some(2) && error.to_string().contains("bad.toml"), "{error}");
    let wrong = Problem::parse("sum.toml", read("tests/released/wrong_sum.toml")).unwrap();
    let report = std::thread::spawn(move || wrong.check()).join().unwrap().unwrap();
    // Such a program may match on every verdict.
    match report.verdict() {
        Verdict::Refuted => assert!(report.messages()[0].contains("rule `sum` is refuted")),
        Verdict::Proved | Verdict::Undecided => panic!("{report:?}"),
    }
    let refusal: Box<dyn std::error::Error + Send + Sync> =
        report.export(Prover::Coq).unwrap_err().into();
    assert!(refusal.to_string().contains("rule `sum` is refuted"));
}
