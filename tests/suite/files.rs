//! Files as people save and type them.

use std::process::{Command, Stdio};

use crate::support::*;

#[test]
fn encodings_and_notations_give_the_clean_files_result() {
    let clean = read("tests/cases/proved/keywords.toml");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let marked = format!("\u{feff}{clean}");
    let expected = check(clean.clone()).exits(0).out;
    for bytes in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&clean, u16::to_le_bytes),
        clean.chars().map(|character| character as u8).collect(),
        clean.replace('\n', "\r\n").into_bytes(),
        clean.replace("->", "→").into_bytes(),
        clean.replace("size = \"0\"", "size = 0").into_bytes(),
    ] {
        assert_eq!(check(bytes).exits(0).out, expected);
    }
}

#[test]
fn terms_have_several_spellings() {
    let expected = pipe(&["export", "--coq", "-"], read(MAP)).out;
    for spelling in [
        "map(F, cons(x, xs)) -> cons(F(x), map(F, xs))",
        "|map| F cons(x, xs) → cons F(x) (map F xs)",
    ] {
        let text = map_with("map F (cons x xs) -> cons (F x) (map F xs)", spelling);
        assert!(pipe(&["export", "--coq", "-"], text).exits(0).out == expected, "{spelling}");
    }
    for function in ["fun x => s x", "λx. s x", "\\x. s x", "fun (x : nat) => s x", "λx : nat. s x"]
    {
        assert_eq!(
            run(&["bound", MAP, &format!("map ({function}) [1]")]).out,
            "cost: 3\nsize: (1, 3)\n"
        );
    }
}

#[test]
fn predictable_slips_get_a_hint() {
    for (old, new, hint) in [
        ("map F nil -> nil", "map F nil -> map (\\x. x) nil", "use single quotes"),
        ("map F nil -> nil", "map F nil -> map (\\n. n) nil", "use single quotes"),
        ("[rules]", "rules = [\"add x 0 -> x\"]\n[variables]", "move it to the top"),
        ("[rules]", "[rules]\nrules = [\"add x 0 -> x\"]", "move it to the top"),
        ("x + y", "2x + y", "write `2 * x`"),
        ("x + y", "x y", "an operator is missing"),
        ("x + y", "x ^ y", "`0 ^ n` is not monotone"),
        ("x + y", "x / 2", "there is no division"),
        ("[signature]", "[signatures]", "did you mean `signature`?"),
        ("add = { args", "ad = { args", "did you mean `add`?"),
        ("\"x y\"", "\"x\"", "with `_` for an unused one"),
        ("\"x y\"", "\"x x\"", "two arguments are called `x`"),
        ("cost = \"y\"", "cost = [\"0\", \"y\", \"0\"]", "charged before the argument `y`"),
        ("cost = \"y\"", "cost = [\"y\"]", "lists 1 stage, and needs 3"),
        ("F(q.max))", "F)", "give the function all its arguments"),
        ("max(x, q.max)", "max(x, q)", "select a component: `.len`, `.max`"),
        ("add x 0 -> x", "add x 0 = x", "expected `->` between the rule's sides"),
        ("add x 0 -> x", "add (x 0 -> x", "opened here"),
        ("add x 0 -> x", "add x 0 0 -> x", "too many arguments"),
        ("add x 0 -> x", "add (G z) 0 -> 0", "give its type in a [variables] table"),
        ("nat = 1", "nat = 1\nnat = 2", "`nat` is given twice"),
        ("[rules]", "[sorts]", "`sorts` is given twice"),
        ("0 = \"nat\"", "0 = nat", "stand in quotes"),
        ("nat = 1", "nat = 1\nstrategy = \"innermost\"", "move it to the top"),
        ("nat = 1", "nat = -1", "needs a dimension"),
    ] {
        check(map_with(old, new)).exits(2).says(hint).says("--> <stdin>:");
    }
    check(format!("```toml\n{}```", read(MAP))).exits(2).says("remove the Markdown fence");
    check(b"a :: o \xa1\xfa o".to_vec()).exits(2).says("the file is not UTF-8");
    check("").exits(2).says("has no [signature] and no [rules]");
    check(b"\x89PNG\0\0\0IHDR".to_vec()).exits(2).says("not text");
}

#[test]
fn a_size_may_not_read_the_cost_of_a_parameter() {
    let text =
        read("tests/cases/witnesses/features.toml").replace("size = F(0) }", "size = F.cost(0) }");
    check(text).exits(2).says("may not depend on the `cost` of its parameter `F`");
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = Command::new(BINARY)
        .args(["export", "--coq", MAP])
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]));
}

#[test]
fn colour_follows_the_environment() {
    let coloured = |variables: &[(&str, &str)]| {
        Run::of(command(&["check", "certs/wrong/sum.toml"]).envs(variables.to_vec()))
            .err
            .contains('\u{1b}')
    };
    assert!(!coloured(&[]));
    assert!(coloured(&[("CLICOLOR_FORCE", "1")]));
    assert!(!coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
fn completions_name_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(run(&["completions", shell]).exits(0).out.contains("unchecked"));
    }
}
