//! The time limits here are far above what the search needs: it ends when it has tried everything.

use crate::support::*;

fn find(text: String) -> Run {
    pipe(&["find", "--timeout", "120", "-"], text)
}

#[test]
fn removed_interpretations_are_found_again_at_their_degree() {
    let kept = ["foldl", "rec", "exp"].map(|name| format!("certs/{name}.toml"));
    for file in [files("tests/cases/proved", "toml"), kept.to_vec()].concat() {
        let found = pipe(&["check", "--json", "-"], find(bare(&file)).exits(0).out).exits(0).json();
        let given = run(&["check", "--json", &file]).json();
        assert_eq!(found["degree"].is_null(), given["degree"].is_null(), "{file}");
        assert!(found["degree"].as_u64() <= given["degree"].as_u64(), "{file}");
    }
}

#[test]
fn a_loop_that_a_test_ends_is_counted_down() {
    let text = r#"
        rules = ["p 0 -> 0", "p (s x) -> x", "some 0 -> no", "some (s x) -> yes", "loop yes x -> loop (some x) (p x)"]
        signature = { 0 = "n", s = "n -> n", p = "n -> n", yes = "b", no = "b", some = "n -> b", loop = "b -> n -> n" }"#;
    for sorts in ["", "\nsorts = { n = 1, b = 1 }"] {
        let found = find(format!("{text}{sorts}")).exits(0).says("O(n)").out;
        assert!(found.contains("pred(x)"), "{found}");
    }
}

#[test]
fn nothing_is_found_for_a_looping_system() {
    for name in ["costly_constructor", "costly_partial_application", "variable_under_lambda"] {
        let text = bare(&format!("tests/cases/refuted/{name}.toml"));
        let run = pipe(&["find", "--json", "--timeout", "2", "-"], text)
            .exits(3)
            .says("the search stuck here");
        assert!(!run.json()["stuck"]["symbols"].as_array().unwrap().is_empty());
    }
}

#[test]
fn what_the_user_gave_is_kept() {
    let without =
        |line: &&str| !line.starts_with("map = { args") && !line.starts_with("add = { args");
    let given: String = map_with("nat = 1", "nat = \"auto\" # mine")
        .lines()
        .filter(without)
        .map(|line| format!("{line}\n"))
        .collect();
    let added = "add = { args = \"x y\", cost = \"y\", size = \"x + y\" }\n\
        map = { args = \"F x\", cost = \"x.len * F.cost(x.max) + x.len + 1\", size = \"(x.len, F(x.max))\" }\n";
    assert_eq!(find(given.clone()).exits(0).out, given.replace("\"auto\"", "1") + added);
    assert_eq!(find(read(MAP)).exits(0).out, read(MAP));
}

#[test]
fn dimensions_are_chosen() {
    // The cost needs the length, which must not count the elements, and their size.
    let text = bare("tests/cases/proved/lambda.toml");
    let open = &text[text.find("[signature]").unwrap()..];
    assert_eq!(
        pipe(&["check", "--json", "-"], find(open.to_owned()).exits(0).out).exits(0).json()["degree"],
        2
    );
}

#[test]
fn a_wrong_complete_interpretation_is_refuted() {
    find(read("certs/wrong/sum.toml")).exits(1).says("rule `sum` is refuted");
}

#[test]
fn several_files_give_a_table_and_a_file_for_each_success() {
    let folder = tempfile::tempdir().unwrap();
    let inputs = [
        "tests/formats/first_order.ari",
        "tests/formats/first_order.xml",
        "tests/cases/rejected/ill_typed.toml",
    ];
    let run = Run::of(command(&["find", "--timeout", "120", "-o"]).arg(folder.path()).args(inputs))
        .exits(2);
    assert!(run.out.ends_with("2 of 3 solved, 2 with a polynomial degree\n"), "{}", run.out);
    for name in ["first_order.toml", "first_order_2.toml"] {
        check(read(folder.path().join(name))).exits(0);
    }
}

#[test]
fn the_input_is_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let input = folder.path().join("map.toml");
    std::fs::write(&input, bare(MAP)).unwrap();
    Run::of(command(&["find", "--timeout", "120", "-o"]).arg(folder.path()).arg(&input))
        .exits(2)
        .says("not written by cbv-cert");
    assert_eq!(read(input), bare(MAP));
}

#[test]
fn a_loop_is_blamed_only_if_one_is_shown() {
    let spin = "(format TRS) (fun s 1) (fun z 0) (fun spin 1) (rule (spin x) (spin (s x)))";
    pipe(&["find", "--timeout", "0", "-"], spin).exits(3).says("the system loops").says("`spin ");
    let hurried = pipe(&["find", "--timeout", "0", "-"], bare(MAP)).exits(3);
    assert!(!hurried.err.contains("loop"), "{}", hurried.err);
}
