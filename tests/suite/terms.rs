use serde_json::{Value, json};

use crate::support::*;

fn eval(system: &str, term: &str) -> Value {
    pipe(&["eval", "--json", "--limit", "500", "-", term], system).exits(0).json()
}

fn system(rules: &[&str]) -> String {
    format!(
        r#"rules = {rules:?}
        sorts = {{ n = 1 }}
        [signature]
        0 = "n"
        s = "n -> n"
        a = "n"
        f = "n -> n"
        g = "n -> n -> n"
        h = "(n -> n) -> n""#
    )
}

#[test]
fn the_papers_figures() {
    let bound = |term| run(&["bound", "--json", MAP, term]).exits(0).json();
    assert_eq!(bound("3"), json!({"cost": 0, "size": [4]}));
    assert_eq!(bound("[1; 7; 9]"), json!({"cost": 0, "size": [3, 10]}));
    assert_eq!(bound("add (add 2 3)"), json!({"cost": 4, "size": null}));
    assert_eq!(bound("add 0 (add 0 0)"), json!({"cost": 3, "size": [3]}));
    let sum = eval(&read(MAP), "add (add 2 3)");
    assert_eq!(
        (&sum["result"], &sum["steps"], &sum["height"]),
        (&json!("add (s (s (s (s (s 0)))))"), &json!(4), &json!(4))
    );
    let zero = eval(&read(MAP), "add 0 (add 0 0)");
    assert_eq!((&zero["height"], &zero["bound"]), (&json!(2), &json!(3)));
}

#[test]
fn bounds_handle_iteration_powers_and_large_numbers() {
    let bound = |file, term| run(&["bound", file, term]).exits(0).out;
    assert_eq!(bound("certs/sum.toml", "foldl add 1 [2; 3]"), "cost: 11\nsize: 7\n");
    assert_eq!(
        bound("certs/exp.toml", "exp 70"),
        "cost: 1180591620717411303564\nsize: 1180591620717411303424\n"
    );
    run(&["bound", "certs/exp.toml", "exp (exp (exp 9))"]).exits(3).says("too large to compute");
    run(&["bound", "certs/wrong/sum.toml", "sum [1]"]).exits(1).says("may not be a bound");
}

#[test]
fn the_height_is_that_of_the_longest_reduction() {
    for (rules, term, steps, height) in [
        (&["a -> 0", "a -> f 0", "f x -> x"][..], "a", 1, 2),
        (&["a -> 0", "a -> s (s 0)", "f (s x) -> f x"][..], "f a", 1, 3),
        (&["g x -> s", "g x y -> f (f y)", "f x -> x"][..], "g 0 0", 1, 3),
        (&["g x x -> f x", "f x -> x"][..], "g 1 2", 0, 0),
        (&["h F -> F 0", "f x -> x"][..], "h (fun x => f x)", 3, 3),
        (&["h (fun x => Y) -> Y", "a -> 0"][..], "h (fun y => a)", 2, 2),
        (&["h (fun x => Y) -> Y"][..], "h (fun y => s y)", 0, 0),
    ] {
        let line = eval(&system(rules), term);
        assert_eq!((&line["steps"], &line["height"]), (&json!(steps), &json!(height)), "{rules:?}");
    }
}

#[test]
fn a_stuck_argument_blocks_its_call() {
    let line = eval(&system(&["f (s x) -> x", "g x y -> y"]), "g (f 0) 0");
    assert_eq!((&line["result"], &line["ending"]), (&json!("g (f 0) 0"), &json!("stuck")));
}

#[test]
fn loops_are_reported_and_growth_is_stopped() {
    let looping = eval(&system(&["a -> 0", "a -> s a"]), "a");
    assert_eq!(
        (&looping["steps"], &looping["height"], &looping["loop"]),
        (&json!(1), &Value::Null, &json!("a"))
    );
    let growing = eval(&system(&["f x -> f (s x)"]), "f 0");
    assert_eq!(
        (&growing["steps"], &growing["height"], &growing["ending"]),
        (&json!(500), &Value::Null, &json!("limit"))
    );
    let doubling = eval(&system(&["f x -> f (g x x)"]), "f 0");
    assert!(doubling["result"].as_str().unwrap().ends_with("..."));
}

#[test]
fn trace_snapshot() {
    insta::assert_snapshot!(
        "trace",
        run(&["eval", "--trace", MAP, "map (λx. add x 1) [2]"]).exits(0).out
    );
}

#[test]
fn bad_terms_are_errors() {
    run(&["eval", MAP, "ad 1 2"]).exits(2).says("unknown symbol `ad`").says("did you mean `add`?");
    run(&["bound", MAP, "add nil"]).exits(2).says("expected `nat`, found `list`");
    run(&["eval", MAP, "s 99999999999999999999999"]).exits(2).says("past the limit");
    run(&["eval", "certs/exp.toml", "[1]"]).exits(2).says("needs constructors for nil and cons");
}

#[test]
fn a_step_costs_the_weight_of_its_rule() {
    let weighted = system(&["f (s x) -> f x", "f 0 -> 0"]) + "\n[weights]\nrule_1 = 7\nrule_2 = 0";
    let line = eval(&weighted, "f 2");
    assert_eq!([&line["steps"], &line["cost"], &line["height"]], [3, 14, 14]);
    assert!(pipe(&["eval", "-", "f 2"], weighted).out.contains("cost:   14\n"));
}

#[test]
fn a_term_that_the_start_symbols_do_not_cover_has_no_bound() {
    let from_add = |command, term| run(&[command, "--json", "--start", "add", MAP, term]);
    assert_eq!(from_add("bound", "add 1 2").exits(0).json()["cost"], 3);
    from_add("bound", "map s [1]").exits(3).says("leaves rules out");
    assert!(from_add("eval", "map s [1]").exits(0).json()["bound"].is_null());
}

#[test]
fn innermost_rewriting_takes_a_term_with_variables() {
    let rules = system(&["f (s x) -> f x"]);
    let innermost = |term| pipe(&["eval", "--json", "--strategy", "innermost", "-", term], &*rules);
    let line = innermost("f (s (s y))").exits(0).says("`y` is no symbol").json();
    assert_eq!((&line["result"], &line["height"]), (&json!("f y"), &json!(2)));
    innermost("ff 0").exits(2).says("unknown symbol `ff`");
    pipe(&["eval", "-", "f y"], rules).exits(2).says("unknown symbol `y`");
}
