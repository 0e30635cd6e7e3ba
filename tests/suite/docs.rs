//! Runs the manual. In a `console` block, `$` starts a command, and each line after it must be in
//! that command's output. A block after `<!-- file: NAME -->` is written to that file first, and one
//! after `<!-- from: PATH -->` must be part of that file.
#![cfg(unix)]

use std::path::Path;

use assert_cmd::Command;

use crate::support::*;

/// Returns how many commands ran. Those for Isabelle are left to `ci/isabelle.sh`.
fn follow(page: &str, with_coq: bool) -> usize {
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(std::path::absolute("certs").unwrap(), folder.path().join("certs"))
        .unwrap();
    let path = format!(
        "{}:{}",
        Path::new(BINARY).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let (text, mut count) = (read(page), 0);
    let pieces: Vec<&str> = text.split("```").collect();
    for pair in pieces.chunks_exact(2) {
        let (language, block) = pair[1].split_once('\n').unwrap();
        let marker = |kind: &str| {
            pair[0]
                .trim_end()
                .strip_suffix(" -->")?
                .rsplit_once(&format!("<!-- {kind}: "))
                .map(|parts| parts.1)
        };
        marker("file").inspect(|name| std::fs::write(folder.path().join(name), block).unwrap());
        marker("from").inspect(|source| {
            assert!(read(source).contains(block), "{page}: not in {source}:\n{block}")
        });
        for session in format!("\n{block}").split("\n$ ").skip(1).filter(|_| language == "console")
        {
            let (line, expected) = session.split_once('\n').unwrap_or((session, ""));
            let needs_coq = line.starts_with("coqc")
                || line.contains("certify")
                || line.contains("analyse --coq");
            if line.starts_with("isabelle")
                || line.contains("certify --isabelle")
                || (needs_coq && !with_coq)
            {
                continue;
            }
            let run = Run::of(
                Command::new("sh")
                    .args(["-c", line])
                    .current_dir(&folder)
                    .env("PATH", &path)
                    .env("CBV_CERT_CACHE", concat!(env!("CARGO_TARGET_TMPDIR"), "/cache")),
            );
            let output = run.out + &run.err;
            assert!(run.code == 0 || !expected.is_empty(), "{page}: {line}\n{output}");
            for wanted in expected.lines().filter(|wanted| *wanted != "...") {
                assert!(
                    output.lines().any(|printed| printed == wanted),
                    "{page}: {line}: no {wanted:?} in\n{output}"
                );
            }
            count += 1;
        }
    }
    count
}

fn pages() -> Vec<String> {
    [vec!["README.md".to_owned()], files("docs", "md")].concat()
}

#[test]
fn the_manuals_examples_work() {
    assert!(pages().iter().map(|page| follow(page, false)).sum::<usize>() >= 10);
}

#[test]
#[ignore = "needs Coq"]
fn the_readme_and_the_tutorial_end_in_a_checked_theorem() {
    for page in ["README.md", "docs/tutorial.md"] {
        assert!(follow(page, true) > follow(page, false), "{page}");
    }
}

#[test]
fn the_manuals_links_lead_somewhere() {
    for page in pages() {
        let text = read(&page);
        for target in text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            let is_local = !target.is_empty() && !target.starts_with("http");
            assert!(
                !is_local || Path::new(&page).parent().unwrap().join(target).exists(),
                "{page}: {target}"
            );
        }
    }
}
