use crate::support::*;

#[test]
fn degrees_are_as_expected() {
    for (file, degree) in [
        ("tests/cases/proved/map", Some(1)),
        ("tests/cases/proved/mult", Some(2)),
        ("tests/cases/proved/reverse", Some(2)),
        ("tests/cases/proved/by_value_only", Some(0)),
        ("certs/sum", Some(2)),
        ("certs/insertion_sort", Some(3)),
        ("tests/cases/witnesses/predecessor", Some(1)),
        ("tests/cases/witnesses/triangular", Some(2)),
        ("certs/exp", None),
        ("certs/foldl", None),
    ] {
        assert_eq!(
            run(&["check", "--json", &format!("{file}.toml")]).json()["degree"].as_u64(),
            degree,
            "{file}"
        );
    }
}

#[test]
fn a_doubling_constructor_gives_no_degree() {
    let text = r#"rules = ["f (s x) -> f x"]
        sorts = { n = 1 }
        signature = { s = "n -> n", f = "n -> n" }
        interpretation.s = { args = "x", size = "2 * x + 2" }
        interpretation.f = { args = "x", cost = "x", size = "0" }"#;
    let line = pipe(&["check", "--json", "-"], text).exits(0).json();
    assert!(line["degree"].is_null());
    assert!(line["no_degree"].as_str().unwrap().contains("`s` is not additive"));
    assert!(!pipe(&["export", "--coq", "-"], text).exits(0).out.contains("Theorem runtime_bound"));
}

#[test]
fn components_that_feed_each_other_give_no_degree() {
    let text = read("tests/cases/witnesses/predecessor.toml").replace("max(x.1, x.2)", "x.1 + x.2");
    assert!(pipe(&["check", "--json", "-"], text).exits(0).json()["degree"].is_null());
}

#[test]
fn an_additive_iteration_in_a_cost_has_a_degree() {
    let text = map_with(r#"cost = "y""#, r#"cost = "iter(y, fun a => a + x + 1, 0)""#);
    assert_eq!(pipe(&["check", "--json", "-"], text).exits(0).json()["degree"], 2);
}

#[test]
fn the_reported_bound_holds_on_growing_basic_terms() {
    let descending =
        |n: u64| (0..n).rev().map(|element| element.to_string()).collect::<Vec<_>>().join("; ");
    for n in [0, 1, 2, 5, 12] {
        // The head, `nil`, and for each element a `cons` and a numeral.
        let list_symbols = 2 + n + n * (n + 1) / 2;
        for (file, term, symbols) in [
            ("certs/map.toml", format!("add {n} {n}"), 2 * n + 3),
            ("tests/cases/proved/mult.toml", format!("mult {n} {n}"), 2 * n + 3),
            ("certs/reverse.toml", format!("rev [{}]", descending(n)), list_symbols),
            ("certs/sum.toml", format!("sum [{}]", descending(n)), list_symbols),
            ("certs/insertion_sort.toml", format!("ascending [{}]", descending(n)), list_symbols),
        ] {
            let (report, evaluated) = (
                run(&["check", "--json", file]).json(),
                run(&["eval", "--json", file, &term]).json(),
            );
            let number = |value: &serde_json::Value| value.as_u64().unwrap();
            let polynomial =
                number(&report["factor"]) * (symbols + 1).pow(number(&report["degree"]) as u32);
            let (height, cost) = (number(&evaluated["height"]), number(&evaluated["bound"]));
            assert!(
                n < height && height <= cost && cost <= polynomial,
                "{term}: {height}, {cost}, {polynomial}"
            );
        }
    }
}
