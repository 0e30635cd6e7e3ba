use crate::support::*;

/// Every character that LaTeX treats specially, and some that its fonts lack.
const ODD_NAMES: &str = r#"(format TRS)
    (fun |\input{x}| 1) (fun |$&#^_%~}| 0) (fun |中β é| 1) (fun |a`b| 1)
    (rule (|\input{x}| (|中β é| |y^{|)) (|a`b| (|\input{x}| |y^{|)))
    (rule (|\input{x}| |$&#^_%~}|) |$&#^_%~}|)"#;

fn odd_document() -> String {
    pipe(&["analyse", "--format", "latex", "--timeout", "600", "-"], ODD_NAMES).exits(0).out
}

#[test]
fn the_document_has_the_papers_notation_and_simplified_inequalities() {
    let document = run(&["check", "--latex", MAP]).exits(0).out;
    assert!(document.contains(r"\documentclass") && document.ends_with("\\end{document}\n"));
    for part in
        [r"\mathcal{J}_{\textsf{add}}", r"\fatlambda x\,y.\,x + y", "cost: $1 > 0", "$O(n)$"]
    {
        assert!(document.contains(part), "no {part:?} in\n{document}");
    }
}

#[test]
fn the_costs_of_a_lower_bound_are_mathematics() {
    let document = run(&["check", "--latex", "tests/cases/lower/count_up.toml"]).exits(0).out;
    for part in ["costs at least $n{}^{2} / 2", "cost $1"] {
        assert!(document.contains(part), "no {part:?} in\n{document}");
    }
}

#[test]
fn what_is_not_proved_has_no_document() {
    assert_eq!(
        run(&["check", "--latex", "certs/wrong/sum.toml"]).exits(1).says("is refuted").out,
        ""
    );
}

#[test]
fn names_stay_text() {
    let document = odd_document();
    assert!(!document.contains(r"\input") && !document.contains('中'), "{document}");
    assert!(document.contains(r"\texttt{\symbol{92}}input") && document.contains("[U+4E2D]"));
}

#[test]
#[ignore = "needs pdflatex"]
fn pdflatex_compiles_the_documents() {
    if std::process::Command::new("pdflatex").arg("--version").output().is_err() {
        // Unlike `eprintln!`, this is not captured.
        let notice = b"SKIPPED: pdflatex did not run, as it is not installed.\n";
        return std::io::Write::write_all(&mut std::io::stderr(), notice).unwrap();
    }
    let all = Run::of(command(&["check", "--latex"]).args(proved_files())).exits(0).out;
    for document in [all, odd_document()] {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("proof.tex"), document).unwrap();
        let mut pdflatex = std::process::Command::new("pdflatex");
        let output =
            pdflatex.args(["-halt-on-error", "proof.tex"]).current_dir(&folder).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
    }
}
