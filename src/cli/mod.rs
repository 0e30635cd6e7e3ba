//! The command line.

mod arguments;
mod certify;
mod console;
mod export;
mod find;
mod folder;
mod outcome;
mod term;

use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::input::{Format, to_toml};
use crate::stack;
use arguments::{Arguments, Command};
use outcome::{Checked, Outcome, Status, load, load_and_check};

/// Runs the command that the process's arguments give.
pub fn run() -> ExitCode {
    let Arguments { command, json } = Arguments::parse();
    stack::start_pool();
    let status = stack::deep(|| match command {
        Command::Check { verbose, files } => {
            files.iter().map(|file| check(file, verbose, json)).max().unwrap_or_default()
        }
        Command::Export(arguments) => export::run(&arguments, json),
        Command::Certify(arguments) => certify::run(&arguments, json),
        Command::Find(arguments) => find::run(&arguments, json),
        Command::Bound { file, term } => {
            term::bound(&file, &term, json).unwrap_or_else(|it| it.conclude(json))
        }
        Command::Eval(arguments) => {
            term::eval(&arguments, json).unwrap_or_else(|it| it.conclude(json))
        }
        Command::Convert { file } => convert(&file, json).unwrap_or_else(|it| it.conclude(json)),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "cbv-cert", &mut script);
            console::print(&String::from_utf8_lossy(&script));
            Status::Proved
        }
    });
    ExitCode::from(if console::output_failed() { Status::Error } else { status }.code())
}

fn check(path: &Path, verbose: bool, json: bool) -> Status {
    let Checked { problem, report, outcome } = match load_and_check(path, json) {
        Ok(checked) => checked,
        Err(refused) => return refused.conclude(json),
    };
    let obligations = if verbose { report.obligation_lines(&problem) } else { Vec::new() };
    if json {
        return if verbose { outcome.with("obligations", obligations) } else { outcome }
            .conclude(json);
    }
    let meaning =
        if outcome.status == Status::Proved { ": call-by-value reduction terminates" } else { "" };
    let verdict = format!("{}: {}{meaning}", problem.source.name, outcome.status.name());
    console::println([obligations, vec![verdict], report.summary(&problem)].concat().join("\n"));
    outcome.status
}

fn convert(path: &Path, json: bool) -> Result<Status, Box<Outcome>> {
    let problem = load(path)?;
    let toml =
        if problem.format == Format::Toml { problem.source.text } else { to_toml(&problem.system) };
    match json {
        true => console::println(serde_json::json!({"file": path.to_string_lossy(), "toml": toml})),
        false => console::print(&toml),
    }
    Ok(Status::Proved)
}
