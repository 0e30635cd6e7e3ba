use std::fs;
use std::path::Path;

use crate::support::*;

fn export(folder: &Path, files: &[&str]) -> Run {
    Run::of(command(&["export", "--coq", "-o"]).arg(folder).args(files))
}

fn listing(folder: &Path) -> Vec<(String, String)> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut all: Vec<_> = entries.map(|path| (path.display().to_string(), read(&path))).collect();
    all.sort();
    all
}

#[test]
fn stdout_gets_one_self_contained_file() {
    let coq = run(&["export", "--rocq", MAP]).exits(0).out;
    assert!(coq.contains("Module Syntax.") && !coq.contains("From CbvCert"));
    let isabelle = run(&["export", "--isabelle", MAP])
        .exits(0)
        .says("save this theory as Map_Certificate.thy");
    assert!(isabelle.out.contains("theory Map_Certificate\n  imports Main\n"));
    run(&["export", "--coq", "--isabelle", MAP]).exits(2).says("-o DIR");
    run(&["export", MAP]).exits(2).says("--coq");
}

#[test]
fn what_is_not_proved_is_not_exported() {
    assert_eq!(
        run(&["export", "--coq", "certs/wrong/sum.toml"]).exits(1).says("--unchecked").out,
        ""
    );
    run(&["export", "--coq", "--unchecked", "tests/cases/rejected/ill_typed.toml"])
        .exits(2)
        .says("mismatched types");
}

#[test]
fn a_failed_export_leaves_the_folder_as_it_was() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path().join("new/folder");
    export(&folder, &[MAP, "certs/wrong/sum.toml"]).exits(1).says("nothing is exported");
    assert!(!scratch.path().join("new").exists());

    export(&folder, &[MAP]).exits(0);
    fs::write(folder.join("sum.v"), "(* mine *)").unwrap();
    let before = listing(&folder);
    export(&folder, &["certs/exp.toml", "certs/sum.toml"])
        .exits(2)
        .says("sum.v was not written by cbv-cert");
    assert_eq!(listing(&folder), before);
}

#[test]
fn files_that_were_placed_are_taken_back_if_a_later_one_fails() {
    let scratch = tempfile::tempdir().unwrap();
    fs::write(scratch.path().join("isabelle"), "in the way").unwrap();
    let before = listing(scratch.path());
    Run::of(command(&["export", "--coq", "--isabelle", MAP, "-o"]).arg(scratch.path()))
        .exits(2)
        .says("cannot write");
    assert_eq!(listing(scratch.path()), before);
}

#[test]
fn an_export_replaces_its_own_files() {
    let scratch = tempfile::tempdir().unwrap();
    export(scratch.path(), &["certs/sum.toml"]).exits(0);
    export(scratch.path(), &["--unchecked", "certs/wrong/sum.toml"]).exits(0).says("UNCHECKED");
    assert!(read(scratch.path().join("sum.v")).contains("UNCHECKED"));
}

#[test]
fn a_name_leaves_a_family_that_is_reserved_as_a_whole() {
    let theory = run(&["export", "--isabelle", "tests/cases/witnesses/Main.toml"]).exits(0).out;
    assert!(
        theory.contains("definition iter_3_x_1 ") && theory.contains("definition steps_of_2_x_1 ")
    );
}

#[test]
fn file_names_never_clash() {
    let scratch = tempfile::tempdir().unwrap();
    let names = ["Syntax.toml", "a-b.toml", "a b.toml", "A_B.toml", "1.toml", "fun.toml"];
    let inputs = names.map(|name| scratch.path().join(name).display().to_string());
    inputs.iter().for_each(|input| fs::write(input, read(MAP)).unwrap());
    export(scratch.path(), &inputs.each_ref().map(String::as_str)).exits(0);
    let project = read(scratch.path().join("_CoqProject"));
    assert!(project.ends_with("Syntax_1.v\na_b.v\na_b_1.v\nA_B_2.v\nn1.v\nfun_1.v\n"), "{project}");
}

#[test]
fn a_folder_that_is_named_as_a_file_gets_a_note() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path().join("map.v");
    let advice = format!("`cbv-cert export --coq {MAP} > {}`", folder.display());
    export(&folder, &[MAP]).exits(0).says("map.v is a folder").says(&advice);
}
