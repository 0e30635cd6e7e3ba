//! `find`.

use std::path::Path;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use rustc_hash::FxHashSet;

use super::arguments::Find;
use super::outcome::{Outcome, Status, load};
use super::{console, folder};
use crate::check::{Verdict, check_until};
use crate::diagnostic::{Diagnostic, Severity};
use crate::export::{File, stamp, stem};
use crate::input::Input;
use crate::search::{Options, Stuck, find};

struct Found {
    toml: String,
    degree: Option<u32>,
}

/// More threads than this find little more, and each may take some hundred megabytes.
const MAX_THREADS: usize = 4;
const MAX_LISTED: usize = 8;

pub fn run(arguments: &Find, json: bool) -> Status {
    console::catch_interrupt();
    let mut names = FxHashSet::default();
    let mut rows = Vec::new();
    for (position, path) in
        arguments.files.iter().enumerate().take_while(|_| !console::interrupted())
    {
        let start = Instant::now();
        let progress = format!("[{}/{}] {}", position + 1, arguments.files.len(), path.display());
        let outcome = match search(path, arguments, start + arguments.timeout, progress) {
            Ok(found) => deliver(path, found, arguments, json, &mut names),
            Err(outcome) => *outcome,
        };
        let seconds = start.elapsed().as_millis() as f64 / 1000.0;
        let outcome = outcome.with("seconds", seconds);
        outcome.conclude(json);
        rows.push((outcome, seconds));
    }
    if arguments.files.len() > 1 && !json {
        let table = summary(&rows, arguments.files.len());
        if arguments.output.is_some() { console::println(table) } else { console::remark(&table) }
    }
    let unfinished = (rows.len() < arguments.files.len()).then_some(Status::Undecided);
    rows.iter().map(|(outcome, _)| outcome.status).chain(unfinished).max().unwrap_or_default()
}

fn search(
    path: &Path,
    arguments: &Find,
    deadline: Instant,
    progress: String,
) -> Result<Found, Box<Outcome>> {
    let problem = load(path)?;
    let is_over = || console::interrupted() || Instant::now() > deadline;
    // With nothing left to fill in, a counterexample says more than "nothing found".
    if let Some(report) =
        check_until(&problem, &is_over).ok().filter(|it| it.verdict() != Verdict::Proved)
    {
        console::diagnostics(&problem.source, &report.diagnostics(&problem));
        let details = report.details(&problem);
        return Err(Outcome { details, ..Outcome::new(path, report.verdict().into()) }.into());
    }
    // It draws only on a terminal.
    let bar = ProgressBar::new_spinner().with_message(progress);
    bar.set_style(
        ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}")
            .unwrap_or_else(|_| ProgressStyle::default_spinner()),
    );
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(100));
    }
    let cores = crate::stack::threads().min(MAX_THREADS);
    let jobs = arguments.jobs.map_or(cores, usize::from);
    let options = Options { jobs, disabled: Vec::new(), termination_first: true };
    let result = find(&problem, &options, &is_over, &mut |_| {}).result.map(|found| Found {
        toml: crate::input::completed_toml(&problem, Some(&found.report.interpretation)),
        degree: found.report.degree(),
    });
    bar.finish_and_clear();
    result.map_err(|stuck| nothing_found(path, &problem, &stuck).into())
}

fn nothing_found(path: &Path, problem: &Input, stuck: &Stuck) -> Outcome {
    let system = &problem.system;
    let rules: Vec<&str> =
        stuck.rules.iter().map(|rule| system.rules[*rule].name.as_str()).collect();
    let heads: indexmap::IndexSet<&str> = stuck
        .rules
        .iter()
        .map(|rule| system.symbols[system.rules[*rule].head()].name.as_str())
        .collect();
    let symbols: Vec<&str> = heads.into_iter().collect();
    let listed = |names: &[&str]| {
        let more = if names.len() > MAX_LISTED {
            format!(" and {} more", names.len() - MAX_LISTED)
        } else {
            String::new()
        };
        format!("`{}`{more}", names[..names.len().min(MAX_LISTED)].join("`, `"))
    };
    let mut warning = Diagnostic::new(Severity::Warning, "no interpretation was found");
    if let Some(first) = stuck.rules.first() {
        warning = (warning.label(system.rules[*first].span.clone(), "the search stuck here"))
            .note(format!("symbols: {}", listed(&symbols)))
            .note(format!("rules: {}", listed(&rules)));
    }
    let help = match stuck.is_out_of_time {
        true => "give it more time with `--timeout`, or interpret these symbols yourself",
        false => {
            "the system may loop; if not, interpret these symbols yourself, and let `find` do the rest"
        }
    };
    console::diagnostics(&problem.source, &[warning.help(help)]);
    Outcome::new(path, Status::Undecided)
        .with("stuck", serde_json::json!({"symbols": symbols, "rules": rules}))
}

/// `names` has those of the files written so far, in lower case.
fn deliver(
    path: &Path,
    found: Found,
    arguments: &Find,
    json: bool,
    names: &mut FxHashSet<String>,
) -> Outcome {
    let outcome = Outcome { degree: found.degree, ..Outcome::new(path, Status::Proved) };
    let Some(folder) = &arguments.output else {
        if !json {
            let heading = if arguments.files.len() > 1 {
                format!("# ---- {:?}\n", outcome.file)
            } else {
                String::new()
            };
            console::print(&(heading + &found.toml));
            console::remark(&format!("{}: {}", outcome.file, result(&outcome)));
        }
        return outcome.with("toml", found.toml);
    };
    let stem = if outcome.file == "-" { "stdin" } else { stem(&outcome.file) };
    let mut candidates = std::iter::once(format!("{stem}.toml"))
        .chain((2..).map(|number| format!("{stem}_{number}.toml")));
    let name = candidates.find(|name| names.insert(name.to_lowercase())).unwrap_or_default();
    let first_line = format!("# {}\n", stamp());
    let text = first_line.clone() + found.toml.strip_prefix(&first_line).unwrap_or(&found.toml);
    let written = folder.join(&name).to_string_lossy().into_owned();
    if let Err(error) = folder::write(folder, &[File { path: name, text }]) {
        console::error(&error.to_string());
        return Outcome::new(path, Status::Error)
            .with("errors", serde_json::json!([{"line": null, "message": error.to_string()}]));
    }
    if arguments.files.len() == 1 && !json {
        console::remark(&format!("{}: {}; wrote {written}", outcome.file, result(&outcome)));
    }
    outcome.with("written", vec![written])
}

fn result(outcome: &Outcome) -> String {
    match (outcome.status, outcome.degree) {
        (Status::Proved, Some(0)) => "call-by-value runtime O(1)".to_owned(),
        (Status::Proved, Some(1)) => "call-by-value runtime O(n)".to_owned(),
        (Status::Proved, Some(degree)) => format!("call-by-value runtime O(n^{degree})"),
        (Status::Proved, None) => "call-by-value termination".to_owned(),
        (Status::Undecided, _) => "nothing found".to_owned(),
        (other, _) => other.name().to_owned(),
    }
}

fn summary(rows: &[(Outcome, f64)], total: usize) -> String {
    let width = rows
        .iter()
        .map(|(outcome, _)| outcome.file.chars().count())
        .max()
        .unwrap_or(0)
        .max("file".len());
    let mut table = format!("{:width$}  seconds  result\n", "file");
    table.extend(
        rows.iter()
            .map(|(it, seconds)| format!("{:width$}  {seconds:7.2}  {}\n", it.file, result(it))),
    );
    let solved = rows.iter().filter(|(outcome, _)| outcome.status == Status::Proved).count();
    let polynomial = rows.iter().filter(|(outcome, _)| outcome.degree.is_some()).count();
    let stopped = if rows.len() < total {
        format!("; interrupted after {}", rows.len())
    } else {
        String::new()
    };
    table + &format!("{solved} of {total} solved, {polynomial} with a polynomial degree{stopped}")
}
