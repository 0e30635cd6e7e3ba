//! The search for upper bounds as the command line shows it. `src/search/tests.rs` has a test for
//! each technique. These searches end when all is tried, far below their time limit.

use crate::support::*;

const DOUBLE: &str = r#"rules = ["double 0 -> 0", "double (s x) -> s (s (double x))"]
    signature = { 0 = "nat", s = "nat -> nat", double = "nat -> nat" }"#;

fn find(flags: &[&str], text: &str) -> Run {
    pipe(&[&["find", "--timeout", "600", "-"], flags].concat(), text).exits(0)
}

#[test]
fn the_trace_names_each_turn_and_skips_what_is_switched_off() {
    let all = find(&["--verbose"], DOUBLE).says("layers (").says("nothing new");
    assert!(all.err.lines().any(|line| line.contains("stepwise (") && line.contains("degree 1")));
    let without =
        find(&["--verbose", "--without", "stepwise"], DOUBLE).says("proved, with degree 1");
    assert!(!without.err.contains("stepwise"), "{}", without.err);
}

#[test]
fn find_does_not_give_up_termination_for_a_lower_degree() {
    let text = r#"
        rules = ["add 0 y -> y", "add (s x) y -> s (add x y)", "each F nil -> nil",
                 "each F (cons x xs) -> cons (F x 0) (each F xs)", "main xs -> each add xs"]
        [signature]
        0 = "nat"
        s = "nat -> nat"
        nil = "list"
        cons = "nat -> list -> list""#;
    let claims = |flags: &[&str]| {
        let only_stepwise = ["--json", "--without", "at-once", "--without", "first-order-part"];
        let line = find(&[&only_stepwise, flags].concat(), text).json();
        (line["degree"].as_u64(), line["terminating"].as_bool())
    };
    assert_eq!(claims(&[]), (Some(2), Some(true)));
    assert_eq!(claims(&["--start", "main"]), (Some(1), None));
}

#[test]
fn the_manual_describes_every_technique() {
    let (help, manual) =
        (run(&["find", "--without", "?", "-"]).exits(2).err, read("docs/search.md"));
    let listed = help.split("possible values: ").nth(1).and_then(|rest| rest.split(']').next());
    let names: Vec<&str> = listed.unwrap().split(", ").collect();
    assert!(names.contains(&"stepwise"), "{help}");
    let lower = read("docs/lower-bounds.md") + &read("docs/commands.md");
    for name in names.iter().map(|name| format!("`{}`", name.trim())) {
        assert!(manual.contains(&name) || lower.contains(&name), "{name}");
    }
}
