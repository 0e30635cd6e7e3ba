use crate::support::*;

fn samples() -> Vec<String> {
    ["ari", "xml", "onijn"].map(|extension| files("tests/formats", extension)).concat()
}

#[test]
fn conversions_snapshot() {
    let converted = samples().into_iter().map(|file| {
        let Run { out, err, .. } = run(&["convert", &file]).exits(0);
        format!("{err}{out}\n")
    });
    insta::assert_snapshot!("conversions", converted.collect::<String>());
}

#[test]
fn a_converted_file_is_the_same_system() {
    for file in samples() {
        let converted = pipe(&["convert", "-"], read(&file)).exits(0).out;
        // A certificate spells out the signature and the rules, so equal ones mean equal systems.
        let system = |text: String| {
            let found = pipe(&["find", "--jobs", "1", "--timeout", "60", "-"], text).exits(0).out;
            let certificate = pipe(&["export", "--coq", "-"], found).exits(0).out;
            certificate[certificate.find("Module System").unwrap()
                ..certificate.find("End System").unwrap()]
                .to_owned()
        };
        assert_eq!(system(converted), system(read(&file)), "{file}");
    }
}

#[test]
fn a_converted_file_takes_an_interpretation() {
    let entries = r#"[interpretation]
        z = { size = 0 }
        s = { args = "x", size = "x + 1" }
        half = { args = "x", cost = "x + 1", size = "x" }"#;
    check(run(&["convert", "tests/formats/hermes.onijn"]).out + entries).exits(0);
}

#[test]
fn a_bare_system_says_what_to_do_next() {
    run(&["check", "tests/formats/hermes.onijn"])
        .exits(2)
        .says("cbv-cert find tests/formats/hermes.onijn");
}

#[test]
fn what_is_not_covered_is_refused_by_name_and_place() {
    for (file, old, new, message) in [
        ("first_order.ari", "TRS", "CTRS oriented", "conditions"),
        ("first_order.ari", "TRS", "ETRS", "equations"),
        ("first_order.ari", "TRS", "CSTRS", "replacement maps"),
        ("first_order.ari", "TRS", "LCTRS", "theories"),
        ("first_order.ari", "++ 2", "++ 2 :theory AC", "theories"),
        ("first_order.ari", "++ 2", "++ 2 :replacement-map (1)", "replacement maps"),
        ("first_order.ari", ":cost 0", "(= x nil)", "conditions"),
        ("first_order.ari", "(++ nil @y)", "(++ nil)", "`++` is used at two arities"),
        ("first_order.ari", "(++ nil @y)", "(f nil @y)", "`f` has arguments, and is not declared"),
        ("first_order.ari", "@y) @y)", "@y) @y", "<stdin>:6:1"),
        ("first_order.ari", "@y) @y)", "@y) @y))", "this `)` closes nothing"),
        ("higher_order.ari", "(sort a)", "(sort b)", "unknown sort `a`"),
        ("first_order.xml", "</rhs>", "</rhs><conditions/>", "conditions"),
        ("first_order.xml", "</arity>", "</arity><theory>AC</theory>", "theories"),
        ("first_order.xml", "</arity>", "</arity><replacementmap/>", "replacement maps"),
        ("first_order.xml", "<arity>1", "<arity>2", "`a|b` is used at two arities"),
        ("first_order.xml", "</rules>", "", "malformed XML"),
        (
            "higher_order.xml",
            "<funapp><name>wrap</name><arg><var>%F</var></arg></funapp>",
            "<var>%F</var>",
            "a symbol must head",
        ),
        ("hermes.onijn", "=> z", "-> z", "expected `=>`"),
    ] {
        let text = read(format!("tests/formats/{file}")).replacen(old, new, 1);
        pipe(&["convert", "-"], text).exits(2).says(message).says("--> <stdin>:");
    }
}

#[test]
fn two_arities_are_both_shown() {
    let text = "(format TRS)\n(fun f 1)\n(rule (f x) (f x x))";
    pipe(&["convert", "-"], text).says("here with 2 arguments").says("declared with 1 argument");
}
