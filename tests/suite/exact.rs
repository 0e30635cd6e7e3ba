//! Exact sizes and potentials, where `find` has a choice.

use crate::support::*;

fn exported(bare: &str) -> String {
    let found = run(&["find", "--timeout", "600", bare]).exits(0).out;
    pipe(&["export", "--coq", "-"], found).exits(0).out
}

#[test]
fn find_keeps_to_the_model_that_has_a_derivation_bound() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("parity.toml");
    let rules = r#"["even 0 -> 0", "even (s 0) -> s 0", "even (s (s x)) -> even x"]"#;
    let text = format!("rules = {rules}\nsignature = {{ 0 = \"n\", s = \"n -> n\" }}");
    std::fs::write(&file, text).unwrap();
    assert!(exported(file.to_str().unwrap()).contains("Theorem derivation_bound"));
}

#[test]
fn find_takes_exact_sizes_where_nothing_else_will_do() {
    let without = ["stepwise", "layers", "at-once"].map(|name| format!("--without={name}"));
    let mut arguments = vec!["find", "--json", "--timeout=600", "tests/cases/textbook/range.toml"];
    arguments.extend(without.iter().map(String::as_str));
    let line = run(&arguments).exits(0).json();
    assert_eq!(line["degree"], 2);
    assert!(line["toml"].as_str().unwrap().contains("exact"));
}
