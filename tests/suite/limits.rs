use cbv_cert::{Problem, Prover};

use crate::support::*;

fn nested(opening: &str, inner: &str, closing: &str, depth: usize) -> String {
    opening.repeat(depth) + inner + &closing.repeat(depth)
}

fn deep_rule(depth: usize) -> String {
    map_with(
        "add x 0 -> x",
        &format!("add x {} -> {}", nested("(s ", "0", ")", depth), nested("s (", "x", ")", depth)),
    )
}

#[test]
fn a_term_nested_a_thousand_deep_works() {
    for prover in ["--coq", "--isabelle"] {
        let certificate = pipe(&["export", prover, "-"], deep_rule(1_000)).exits(0).out;
        assert_eq!(certificate.lines().find(|line| line.len() > 100), None);
    }
    assert_eq!(run(&["eval", "--json", MAP, "add 5000 5000"]).json()["height"], 5001);
}

#[test]
fn the_api_needs_no_large_stack() {
    let work = || {
        Problem::parse("deep", deep_rule(9_000))
            .unwrap()
            .check()
            .unwrap()
            .export(Prover::Coq)
            .unwrap()
    };
    let certificate =
        std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
    assert_eq!(certificate.file_name(), "deep.v");
}

#[test]
#[cfg(target_os = "linux")]
fn a_limit_on_the_address_space_leaves_room_to_work() {
    let limited = |arguments: &str, input: String| {
        let line = format!("ulimit -v 2000000 && exec '{BINARY}' {arguments} -");
        Run::of(assert_cmd::Command::new("sh").args(["-c", &line]).write_stdin(input)).exits(0).out
    };
    assert!(limited("export --coq", deep_rule(9_000)).contains("Theorem terminating"));
    assert!(limited("find", bare(MAP)).contains("[interpretation]"));
}

#[test]
fn input_past_a_limit_is_refused() {
    let deep = 200_000;
    let high_order = (0..12).fold("nat".to_owned(), |ty, _| {
        format!("({ty}) -> nat -> nat -> nat -> nat -> nat -> nat")
    });
    for (text, limit) in [
        (deep_rule(deep), "nesting is past the limit"),
        (map_with("x + y", &nested("(", "x", ")", deep)), "nesting is past the limit"),
        (map_with("x + y", &nested("x + ", "y", "", deep)), "limit of 200000 nodes"),
        (map_with("x + y", "x ^ 99999999999"), "limit of 10000 on a degree"),
        (map_with("x + y", "((9 ^ 9999) ^ 9999) ^ 9999"), "limit of 100000 digits"),
        (map_with("x + y", &"9".repeat(deep)), "limit of 100000 digits"),
        (map_with("x 0 -> x", "x 0 -> s (s 9999)"), "nesting is past the limit"),
        (
            map_with("x 0 -> x", &format!("x 0 -> {}x", "0 :: ".repeat(deep))),
            "nesting is past the limit",
        ),
        (
            map_with("F nil -> nil", &format!("F nil -> [{}0]", "9000; ".repeat(200))),
            "sum of the numerals",
        ),
        (format!("(RULES {} -> a)", nested("f(", "a", ")", deep)), "nesting is past the limit"),
        (format!("f :: o  f{} -> f", "(f)".repeat(deep)), "nesting is past the limit"),
        (map_with("nat = 1", "nat = 1000000000"), "limit of 100"),
        (
            map_with("nat -> nat\"", &nested("nat -> ", "nat\"", "", deep)),
            "limit of 2000 sorts and arrows",
        ),
        (
            map_with("[signature]", &format!("[signature]\nh = \"{high_order}\"")),
            "limit of 1000000 parameters",
        ),
        (
            format!("(format TRS) (rule {} x)", nested("(f ", "x", ")", deep)),
            "nesting is past the limit",
        ),
        ("(format TRS) (fun f 99999999999)".to_owned(), "limit of 2000 sorts and arrows"),
        (nested("<problem>", "", "</problem>", deep), "nesting is past the limit"),
        ("#".repeat(33 << 20), "limit of 32 MiB"),
    ] {
        check(text).exits(2).says(limit);
    }
}

#[test]
fn an_obligation_that_explodes_is_undecided() {
    let doubling = map_with("x + 1", "x + x + 1")
        .replace("add x 0 -> x", &format!("add x 0 -> {}", nested("s (", "x", ")", 60)));
    check(doubling).says("rule `add_zero` is undecided: an obligation is too large");
    let expansion =
        inequality("(x + y + z + F(x) + F(y) + 2) ^ 150", "(x + y + z + F(x) + F(y) + 1) ^ 150");
    check(expansion).exits(3).says("past the size limits");
}

/// The work is counted, so the answer comes on any machine, and is the same.
#[test]
fn a_product_of_many_maxima_is_given_up() {
    run(&["check", "tests/cases/faults/many_maxima.toml"])
        .exits(3)
        .says("rule `add_suc` is undecided");
}
