//! Stand-ins for the provers test what is made of their answers. `ci/` runs the real ones.
#![cfg(unix)]

use std::os::unix::fs::PermissionsExt;

use crate::support::*;

/// Runs `certify` with one program, a shell script, on the PATH.
fn with_prover(name: &str, script: &str, arguments: &[&str]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    let (source, program) = (folder.path().join("source"), folder.path().join(name));
    std::fs::write(&source, format!("#!/bin/sh\nPATH=/usr/bin:/bin\n{script}\n")).unwrap();
    // A file that this process has had open for writing may be busy for another test's child.
    assert!(
        std::process::Command::new("cp").arg(&source).arg(&program).status().unwrap().success()
    );
    std::fs::set_permissions(&program, PermissionsExt::from_mode(0o755)).unwrap();
    let mut certify = command(&["certify", "--json"]);
    Run::of(
        certify
            .args(arguments)
            .env("PATH", folder.path())
            .env_remove("COQC")
            .env_remove("ISABELLE"),
    )
}

#[test]
fn a_missing_prover_comes_with_advice() {
    with_prover("other", "", &["--coq", MAP]).exits(2).says("apt install coq");
    with_prover("other", "", &["--isabelle", MAP]).exits(2).says("https://isabelle.in.tum.de");
}

#[test]
fn rocq_alone_is_enough() {
    let script = r#"[ "$1" = compile ] && echo "Closed under the global context""#;
    assert_eq!(
        with_prover("rocq", script, &["--rocq", MAP]).exits(0).json()["coq"]["result"],
        "accepted"
    );
}

#[test]
fn theorems_that_are_not_closed_are_rejected() {
    for script in ["echo Axioms:", "true"] {
        let run = with_prover("coqc", script, &["--coq", MAP])
            .exits(1)
            .says("not closed under the global context");
        assert!(run.json()["degree"].is_null());
    }
}

#[test]
fn a_broken_prover_is_no_verdict() {
    with_prover("coqc", "echo broken; false", &["--coq", MAP])
        .exits(2)
        .says("did not build the library");
    with_prover("isabelle", "echo broken; false", &["--isabelle", MAP])
        .exits(2)
        .says("did not build the library");
}

#[test]
fn the_time_limit_stops_the_prover() {
    let run = with_prover("coqc", "sleep 600", &["--coq", "--timeout", "0.1", MAP])
        .exits(3)
        .says("ran out of time");
    assert_eq!(run.json()["verdict"], "undecided");
}

#[test]
fn one_failing_theory_does_not_fail_the_others() {
    let script = r#"grep -q Map_ "$3/ROOT" || exit 0
        line=$(grep -n '^lemma add_suc:' "$3/Map_Certificate.thy" | cut -d: -f1)
        echo "*** Failed"; echo "*** At command \"by\" (line $line of \"$3/Map_Certificate.thy\")"; exit 1"#;
    let run = with_prover("isabelle", script, &["--isabelle", MAP, "certs/sum.toml"])
        .exits(1)
        .says("Isabelle rejects rule `add_suc`");
    assert_eq!(
        run.lines().iter().map(|it| it["verdict"].clone()).collect::<Vec<_>>(),
        ["refuted", "proved"]
    );
}

#[test]
#[ignore = "needs Coq"]
fn the_real_coq_names_the_failing_rule() {
    let files = [MAP, "certs/wrong/sum.toml", "tests/cases/refuted/costly_constructor.toml"];
    let run = Run::of(command(&["certify", "--coq", "--unchecked", "--json"]).args(files)).exits(1);
    let lines = run.says("Coq rejects the lemma that values are free").lines();
    assert_eq!((&lines[0]["verdict"], &lines[1]["coq"]["rule"]), (&"proved".into(), &"sum".into()));
}
