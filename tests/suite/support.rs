use std::path::{Path, PathBuf};

use assert_cmd::Command;
use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_cbv-cert");
pub const MAP: &str = "certs/map.toml";

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Run {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            code: output.status.code().expect("no signal"),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Run {
        assert_eq!(self.code, code, "{}{}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn says(self, fragment: &str) -> Run {
        assert!(self.err.contains(fragment), "no {fragment:?} in:\n{}", self.err);
        self
    }

    pub fn lines(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(BINARY);
    command.args(arguments).env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
    command.env("CBV_CERT_CACHE", concat!(env!("CARGO_TARGET_TMPDIR"), "/cache"));
    command
}

pub fn run(arguments: &[&str]) -> Run {
    Run::of(&mut command(arguments))
}

/// With `input` on standard input.
pub fn pipe(arguments: &[&str], input: impl Into<Vec<u8>>) -> Run {
    Run::of(command(arguments).write_stdin(input))
}

pub fn check(input: impl Into<Vec<u8>>) -> Run {
    pipe(&["check", "-"], input)
}

pub fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(path).unwrap()
}

/// The file without its interpretation.
pub fn bare(file: &str) -> String {
    read(file).split("[interpretation").next().unwrap().to_owned()
}

pub fn files(folder: &str, extension: &str) -> Vec<String> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<PathBuf> =
        paths.filter(|path| path.extension().is_some_and(|own| own == extension)).collect();
    assert!(!files.is_empty(), "nothing in {folder}");
    files.sort();
    files.iter().map(|path| path.to_str().unwrap().to_owned()).collect()
}

pub fn proved_files() -> Vec<String> {
    ["certs", "tests/cases/proved", "tests/cases/witnesses"]
        .map(|folder| files(folder, "toml"))
        .concat()
}

/// The paper's example, with one change.
#[track_caller]
pub fn map_with(old: &str, new: &str) -> String {
    let text = read(MAP);
    assert!(text.contains(old), "no {old:?} in the example");
    text.replacen(old, new, 1)
}

/// A system whose only hard obligation is `large >= small`.
pub fn inequality(large: &str, small: &str) -> String {
    let ty = "(n -> n) -> (n -> n -> n) -> ((n -> n) -> n) -> n -> n -> n -> n";
    format!(
        r#"rules = ["f F G H x y z -> g F G H x y z"]
        sorts = {{ n = 1 }}
        signature = {{ f = "{ty}", g = "{ty}" }}
        [interpretation]
        f = {{ args = "F G H x y z", cost = "1", size = "{large}" }}
        g = {{ args = "F G H x y z", size = "{small}" }}"#
    )
}
