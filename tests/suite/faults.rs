//! Inputs that a careless reader takes for another system. The first line of each file in
//! `tests/cases/faults` says what is right.

use crate::support::*;

fn case(name: &str) -> String {
    read(format!("tests/cases/faults/{name}"))
}

fn convert(text: impl Into<Vec<u8>>) -> Run {
    pipe(&["convert", "-"], text)
}

/// The rules of a file in another format, as `convert` prints them.
#[track_caller]
fn rules(text: impl Into<Vec<u8>>) -> Vec<String> {
    let toml = convert(text).exits(0).out;
    let table = toml.split("[rules]\n").nth(1).unwrap().split("\n\n").next().unwrap();
    table.lines().map(|line| line.split('"').nth(1).unwrap().to_owned()).collect()
}

/// What `eval` prints after `result:`.
#[track_caller]
fn result(text: &str, term: &str) -> String {
    let out = pipe(&["eval", "-", term], text).exits(0).out;
    out.lines().find_map(|line| line.strip_prefix("result: ")).unwrap().to_owned()
}

/// Numerals and two sorts of lists, with `top` before the signature.
fn with_lists(top: &str) -> String {
    format!(
        r#"{top}
        [signature]
        0 = "nat"
        s = "nat -> nat"
        nil = "list"
        cons = "nat -> list -> list"
        none = "rows"
        row = "list -> rows -> rows"
        "#
    )
}

#[test]
fn a_cost_annotation_is_charged() {
    assert!(
        convert(case("cost_weighted.ari")).exits(0).out.ends_with("[weights]\nrule_1 = 1000\n")
    );
}

#[test]
fn many_sorted_ari_is_read_and_stays_first_order() {
    let text = case("many_sorted.ari");
    assert_eq!(rules(text.clone()), ["f (s x) -> f x"]);
    convert(text.replace("(f x))", "f)")).exits(2).says("`f` is used at two arities");
    convert(text + "(fun g (-> (-> N N) N))").exits(2).says("this format is first-order");
}

#[test]
fn only_a_pattern_that_matches_modulo_beta_is_refused() {
    let text = case("meta_beta.ari");
    convert(text.clone()).exits(2).says("meta-variable `F` modulo β").says("<stdin>:8:");
    let unapplied = text.replace("(F x)) n) (F (f n))", "y) n) y");
    assert_eq!(rules(unapplied)[2], "h (fun (x : o) => y) n -> y");
    convert(text.replace("(F x)", "(F (s x))")).exits(0).says("is read as a plain application");
}

#[test]
fn nothing_hides_a_rule_of_ari() {
    let text = case("meta_info_bar.ari");
    assert_eq!(rules(text.clone()), ["f (s x) -> f x", "f z -> f z"]);
    assert_eq!(rules(text.replace("roughly", "\"\"; (")).len(), 2);
    convert(text.replace("|", "\\\"")).exits(2).says("it is unclear whether");
    let inside = text.replace("\"))\n(rule (f z) (f z))", "\")\n  (rule (f z) (f z)))");
    convert(inside).exits(2).says("this `rule` stands inside `meta-info`");
}

#[test]
fn comments_nest() {
    let text = case("nested_comment.onijn");
    assert_eq!(rules(text.clone()), ["f (s x) -> f x"]);
    convert(text.replace("slow *)", "slow")).exits(2).says("never closed").says("<stdin>:6:");
    assert_eq!(rules("/* a /* b */ c -> c */ c :: o  d :: o  d -> c"), ["d -> c"]);
}

#[test]
fn a_name_is_not_both_a_symbol_and_a_variable() {
    let text = case("nested_comment.onijn").replace("x : n", "z : n");
    convert(text).exits(2).says("`z` is both a symbol and a variable");
}

#[test]
fn xtc_is_held_to_its_schema() {
    convert(case("xtc_misplaced_rule.xml")).exits(2).says("<rule> is not allowed").says(":4:1");
    convert(case("xtc_space_in_var.xml")).exits(2).says("differ only in white space");
    let text = case("xtc_doctype.xml");
    assert_eq!(rules(text.clone()), ["f x -> x"]);
    for (old, new, message) in [
        ("<!DOCTYPE problem>", "<!DOCTYPE problem [<!ENTITY a 'b'>]>", "DTDs that declare"),
        ("</trs>", "</trs><trs/>", "<trs> is not allowed at this place in <problem>"),
        ("</rules>", "</rules><relrules/>", "<relrules> is not allowed at this place in <trs>"),
        ("</arity>", "</arity><ac/>", "<ac> is not allowed at this place in <funcsym>"),
        ("x</var></rhs>", "x<b/></var></rhs>", "<b> is not allowed at this place in <var>"),
        ("</arg>", "</arg>y", "<funapp> may hold only elements"),
        ("<arity>1</arity>", "", "<funcsym> has no <arity>"),
        ("INNERMOST", "LAZY", "expected `FULL`, `INNERMOST` or `OUTERMOST`"),
    ] {
        convert(text.replacen(old, new, 1)).exits(2).says(message).says("--> <stdin>:");
    }
}

#[test]
fn wst_is_read() {
    assert_eq!(rules(case("wst.trs")), ["f (s x) -> f x"]);
}

#[test]
fn each_wildcard_is_a_variable_of_its_own() {
    let height = |term: &str| {
        pipe(&["eval", "--json", "-", term], case("wildcards.toml")).json()["height"].clone()
    };
    assert_eq!((height("main 1"), height("main 3")), (3.into(), 21.into()));
    assert_eq!(result(&case("wildcards_sorts.toml"), "isEmpty [2]"), "0");
}

#[test]
fn numerals_and_lists_in_a_rule_are_terms() {
    assert_eq!(result(&case("numeral_pattern.toml"), "odd 4"), "0");
    assert_eq!(result(&case("numeral_pattern.toml"), "odd 5"), "1");
    let text = with_lists(
        r#"rules = ["f [] -> []", "f ([x; 2;] :: _) -> [[x]; s x :: 0 :: []]", "g x -> f (row x none)"]"#,
    ) + "f = 'rows -> rows'";
    assert_eq!(result(&text, "g [5; 2]"), "[[5]; [6; 0]]");
    assert!(result(&text, "g (5 :: [3])").contains("stuck"));
}

#[test]
fn some_names_stay_variables() {
    let listed = with_lists("rules = ['f 1 _ _ -> 1']\nvariables = { 1 = 'nat', _ = 'nat' }");
    assert_eq!(result(&listed, "f 4 2 2"), "4");
    assert!(result(&listed, "f 4 2 3").contains("stuck"));
    let used = with_lists("rules = ['f _ _ -> s _']");
    assert!(result(&used, "f 2 3").contains("stuck"));
    convert(with_lists("rules = ['f (s 1_0) -> 0']")).exits(0).says("only decimal digits");
    convert(used).exits(0).says("`_` is an ordinary variable here");
    convert(with_lists("rules = ['f (cons _ 1) -> 0']"))
        .exits(0)
        .says("its sort has no constructors");
}

#[test]
fn a_conversion_keeps_variables_that_look_like_shorthand() {
    let ari = "(format TRS) (fun 0 0) (fun s 1) (fun f 3) (rule (f 1 _ _) 1)";
    let converted = convert(ari).exits(0).out;
    assert!(converted.contains("[variables]\n1 = \"o\"\n_ = \"o\"\n"), "{converted}");
    let by_first_release = "[sorts]\no = \"auto\"\n\n[signature]\n0 = \"o\"\ns = \"o -> o\"\n\
        f = \"o -> o -> o -> o\"\n\n[rules]\nrule_1 = \"f 1 _ _ -> 1\"\n";
    let completed = pipe(&["find", "--jobs", "1", "-"], by_first_release).exits(0).out;
    for text in [ari, &converted, by_first_release, &completed] {
        assert_eq!(result(text, "f 4 2 2"), "4");
        assert!(result(text, "f 4 2 3").contains("stuck"));
    }
}

#[test]
fn an_applied_variable_that_resembles_a_symbol_gets_a_warning() {
    let text = case("not_a_pattern.toml");
    convert(text.clone()).exits(0).says("`S` looks like a misspelling of the symbol `s`");
    convert(text.replace("-> s n", "-> 0")).exits(2).says("the symbol is spelt `s`");
}

#[test]
fn a_tree_is_not_printed_as_a_list() {
    let mirrored = result(&case("mirror.toml"), "mirror (node leaf (node leaf leaf))");
    assert_eq!(mirrored, "node (node leaf leaf) leaf");
    let untyped = "(VAR x) (RULES id(x) -> x  id(x) -> cons(0, s(x)))";
    assert_eq!(result(untyped, "cons 0 0"), "cons 0 0");
}

#[test]
fn find_completes_a_file_with_an_integer_beyond_64_bits() {
    let found = pipe(&["find", "--jobs", "1", "-"], case("big_integer.toml")).exits(0).out;
    assert!(found.contains("9223372036854775808"));
    check(found).exits(0);
}

#[test]
fn a_deceptive_character_is_read_as_meant_or_named() {
    check(map_with("add x 0 -> x", "add\u{a0}x 0 -> x")).exits(0);
    for (old, new, message) in [
        ("nat = 1", "nat\u{a0}= 1", "a no-break space (U+00A0)"),
        ("add x 0 -> x", "add x’ 0 -> x’", "`’` (U+2019), which is not the ASCII `'`"),
        ("add x 0 -> x", "add x 0 –> x", "`–` (U+2013), which is not the ASCII `-`"),
        ("x + y", "x² + y", "`²` (U+00B2), which is no power: write `^ 2`"),
        ("x + y", "x − y", "`-` is not monotone"),
        ("x + y", "x\u{200b} + y", "an invisible character (U+200B)"),
        ("F nil -> nil", "F nil\u{200d} -> nil", "an invisible character (U+200D)"),
        ("F nil -> nil", "F n\u{456}l -> nil", "two different names look like `nil`"),
    ] {
        check(map_with(old, new)).exits(2).says(message).says("--> <stdin>:");
    }
    convert("(format TRS) (fun f 1) (fun z 0) (rule (f z\u{200b}) z)").exits(2).says("U+200B");
    convert("(VAR x) (RULES f(x) -> \u{445})").exits(2).says("U+0445");
}
