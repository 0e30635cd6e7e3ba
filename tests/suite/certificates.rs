use std::path::Path;

use crate::support::*;

fn export_all(files: &[String], flags: &[&str]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let arguments = ["export", "--coq", "--isabelle", "-o", folder.path().to_str().unwrap()];
    Run::of(command(&arguments).args(flags).args(files)).exits(0);
    folder
}

fn certificates(folder: &Path) -> Vec<String> {
    let within = |part: &str, extension| files(folder.join(part).to_str().unwrap(), extension);
    [within("coq", "v"), within("isabelle", "thy"), within("isabelle/library", "thy")].concat()
}

#[test]
fn the_kept_certificates_are_current() {
    let examples = files("certs", "toml");
    let folder = export_all(&examples, &[]);
    let kept = [files("certs/coq", "v"), files("certs/isabelle", "thy")].concat();
    assert_eq!(kept.len(), 2 * examples.len());
    for file in kept {
        assert!(
            read(&file) == read(folder.path().join(&file["certs/".len()..])),
            "{file}: run ci/update.sh"
        );
    }
}

#[test]
fn certificates_snapshot() {
    let folder = export_all(&["tests/cases/proved/keywords.toml".to_owned()], &[]);
    insta::assert_snapshot!("keywords_coq", read(folder.path().join("coq/keywords.v")));
    insta::assert_snapshot!(
        "keywords_isabelle",
        read(folder.path().join("isabelle/Keywords_Certificate.thy"))
    );
}

#[test]
fn certificates_are_ascii_narrow_and_the_same_every_time() {
    let (first, second) = (export_all(&proved_files(), &[]), export_all(&proved_files(), &[]));
    for (file, again) in certificates(first.path()).iter().zip(certificates(second.path())) {
        let text = read(file);
        assert!(text == read(again) && text.is_ascii(), "{file}");
        assert_eq!(
            text.lines().find(|line| line.len() > 100 || line.ends_with(' ')),
            None,
            "{file}"
        );
    }
}

#[test]
fn the_witness_cases_cite_every_law() {
    let folder = export_all(&proved_files(), &[]);
    let is_certificate = |text: &String| text.contains("Theorem terminating");
    let cited: String =
        certificates(folder.path()).iter().map(read).filter(is_certificate).collect();
    let library = read("templates/coq/Laws.v") + &read("templates/coq/Iteration.v");
    let laws = library
        .split("Lemma ")
        .filter_map(|rest| rest.split(' ').next())
        .filter(|name| name.starts_with("law_"));
    // Tactics apply the others.
    let uncited: Vec<&str> = laws.filter(|law| !cited.contains(law)).collect();
    assert_eq!(uncited, ["law_strict", "law_sum", "law_round", "law_max_monotone"]);
    assert!(cited.contains("round_up"));
}

#[test]
fn unchecked_certificates_are_marked_and_assume_nothing() {
    let folder = export_all(&files("tests/cases/refuted", "toml"), &["--unchecked"]);
    let texts = certificates(folder.path()).into_iter().map(read);
    let marked: Vec<String> = texts.filter(|text| text.contains("UNCHECKED")).collect();
    assert_eq!(marked.len(), 16);
    for text in marked {
        assert!(text.contains("OPEN:") && !text.contains("Admitted") && !text.contains("sorry"));
    }
}
