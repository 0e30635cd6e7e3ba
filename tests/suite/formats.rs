use crate::support::*;

fn samples() -> Vec<String> {
    ["ari", "xml", "onijn", "trs", "strs"]
        .map(|extension| files("tests/formats", extension))
        .concat()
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

#[test]
fn wst_and_cora_refuse_by_name_and_place() {
    for (file, old, new, message) in [
        ("wst.trs", "-> y", "-> y | y == nil", "conditions"),
        ("wst.trs", "-> y", "== y", "equations"),
        ("wst.trs", "-> y", "-> y,", "string rewrite systems"),
        ("wst.trs", "-> y", "-> y(nil)", "`y` is listed in `VAR`"),
        ("wst.trs", "-> y", "-> nil(y)", "`nil` is used at two arities"),
        ("wst.trs", "-> y", "-> z", "`z` does not occur on the left"),
        ("wst.trs", "(RULES", "(RULE", "did you mean `RULES`?"),
        ("wst.trs", "(RULES", "(THEORY (AC ++)) (RULES", "equational theories"),
        ("wst.trs", "INNERMOST", "CONTEXTSENSITIVE (++ 1)", "replacement maps"),
        ("wst.trs", "(RULES", "(STRATEGY FULL) (RULES", "two strategies"),
        ("wst.trs", "(COMMENT", "(COMMENT (", "opened here"),
        ("sorted.trs", "(s n -> n)", "(s 1)", "has an arity, and others have sorts"),
        ("cora.strs", "F(x)", "F[x]", "meta-variables with arguments"),
        ("cora.strs", "nil :: list", "nil :: ⦇ a, a ⦈", "tuples and product types"),
        ("cora.strs", "-> nil", "-> nil | true", "theories and constraints"),
        ("cora.strs", "{ F :: a -> a }", "{ F :: a }", "mismatched types"),
    ] {
        let text = read(format!("tests/formats/{file}")).replacen(old, new, 1);
        pipe(&["convert", "-"], text).exits(2).says(message).says("--> <stdin>:");
    }
}

#[test]
fn another_tools_format_is_named() {
    for (text, name) in [
        ("nil : list\nmap : (a -> a) -> list -> list\n\nmap F nil => nil", "Wanda's format AFSM"),
        (
            "nil : list\nmap : [(a -> a) * list] --> list\n\nmap(F, nil) => nil",
            "Wanda's format AFS,",
        ),
        ("(FUN\n  abs : (t -> t) -> t\n)\n(RULES)", "the higher-order format of COPS"),
        ("(GOAL COMPLEXITY)\n(STARTTERM (FUNCTIONSYMBOLS f))", "integer transition systems"),
        ("f :: Int -> Int\nf(0) -> 0", "Cora's theories and constraints"),
    ] {
        pipe(&["convert", "-"], text).exits(2).says(name);
    }
}

const NUMBERS: &str = "[signature]\nz = 'nat'\ns = 'nat -> nat'\nyes = 'bool'\n[rules]\n";

#[test]
fn the_types_of_defined_symbols_are_inferred() {
    let rules = r#"twice = "twice F x -> F (F x)"
        main = "main n -> twice (fun x -> double x) n"
        double = ["double 0 -> 0", "double (s x) -> s (s (double x))"]"#;
    let trace = pipe(&["eval", "--trace", "-", "main 1"], NUMBERS.to_owned() + rules).exits(0).out;
    assert!(trace.contains("[double_2]") && trace.contains("result: 4"), "{trace}");
    for (rules, message) in [
        ("a = 'first x y -> x'", "cannot infer the type of `first`"),
        ("a = ['f z -> z', 'f yes -> z']", "rule `a_2`: mismatched types"),
        ("a = 'F z -> z'", "a symbol must head"),
        ("a = ['f z -> z', 'g f -> s f']", "a symbol must head"),
        ("a = ['f z -> z']\na_1 = 'f z -> z'", "this rule is called `a_1`, and so is another"),
    ] {
        pipe(&["convert", "-"], NUMBERS.to_owned() + rules).exits(2).says(message);
    }
    let misspelt = map_with("\"add x 0", "\"ad x 0").replace("-> x\"", "-> s x\"");
    check(misspelt).exits(2).says("`ad` looks like a misspelling of `add`");
}
