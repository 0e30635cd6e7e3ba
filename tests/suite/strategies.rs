//! Innermost rewriting, weights and start symbols.

use crate::support::*;

/// `f` pays for its step out of the cost of the stuck call `g b`.
const STUCK_ARGUMENT: &str = r#"
    rules = ["g a -> a", "f (g x) z -> f z z"]
    sorts = { o = 1 }
    signature = { a = "o", b = "o", g = "o -> o", f = "o -> o -> o" }
    [interpretation]
    a = { size = "0" }
    b = { size = "0" }
    g = { args = "x", cost = "1", size = "0" }
    f = { args = "x z", size = "0" }"#;

fn countdown(settings: &str, cost: &str) -> String {
    format!(
        r#"{settings}
        rules = {{ down = "f (s x) -> f x", stay = "g x -> g x" }}
        sorts = {{ o = 1 }}
        signature = {{ s = "o -> o", f = "o -> o", g = "o -> o" }}
        [interpretation]
        s = {{ args = "x", size = "x + 1" }}
        f = {{ args = "x", cost = "{cost}", size = "0" }}
        g = {{ args = "x", size = "0" }}"#
    )
}

#[test]
fn a_stuck_argument_has_no_cost_to_spend() {
    check(STUCK_ARGUMENT).exits(0);
    pipe(&["check", "--strategy", "innermost", "-"], STUCK_ARGUMENT)
        .exits(1)
        .says("rule `rule_2` is refuted: its cost does not decrease");
}

#[test]
fn a_rule_lowers_the_cost_by_its_weight() {
    let weights = "weights = { down = 3, stay = 0 }";
    check(countdown(weights, "2 * x")).exits(1).says("its cost does not decrease by 3");
    let line = pipe(&["check", "--json", "-"], countdown(weights, "3 * x")).exits(0).json();
    assert_eq!((&line["degree"], &line["factor"]), (&1.into(), &3.into()));
    assert!(line["terminating"].is_null(), "the rule of weight 0 loops");
}

#[test]
fn only_the_rules_that_the_start_symbols_reach_must_decrease() {
    let from = |start: &str| pipe(&["check", "--json", "--start", start, "-"], countdown("", "x"));
    from("g").exits(1).says("rule `stay` is refuted");
    let line = from("f").exits(0).json();
    assert_eq!(line["degree"], 1);
    assert!(line["terminating"].is_null(), "the rule that is not reached loops");
}

#[test]
fn a_rule_that_may_fire_cannot_be_listed_as_unused() {
    check(countdown("unused = [\"stay\"]", "x"))
        .exits(1)
        .says("rule `stay` is listed as unused, but may fire");
}

#[test]
fn instances_are_checked_only_on_request() {
    let text = read("tests/cases/specialised/concat.toml");
    let line = pipe(&["check", "--json", "-"], text.clone()).exits(0).json();
    assert_eq!(line["degree"], 1);
    check(text.replace("specialise = true", "")).exits(1).says("rule `foldr_2` is refuted");
}

/// The search may leave a size for later, and must not then count it on a left side.
#[test]
fn the_search_proposes_nothing_wrong_for_a_call_inside_a_left_side() {
    let text = r#"strategy = "innermost"
        rules = ["f a y -> y", "f (f x y) z -> f x (f y z)", "f (g x y) z -> g (f x z) (f y z)"]
        signature = { a = "o", f = "o -> o -> o", g = "o -> o -> o" }"#;
    let run =
        pipe(&["analyse", "--without=unreached", "--without=stepwise", "--timeout=600", "-"], text);
    assert!(!run.exits(0).err.contains("defect"));
}
