//! `export`.

use std::path::{Path, PathBuf};

use super::arguments::Export;
use super::outcome::{Checked, Outcome, Status, load_and_check};
use super::{console, folder};
use crate::Prover;
use crate::certificate::Certificate;
use crate::export::{File, Packaging, Printed, stem};
use crate::input::Input;

/// An input with a certificate for each prover, unless it is not to be exported.
pub struct Exported {
    pub outcome: Outcome,
    pub certificates: Option<(Input, Vec<Printed>)>,
}

pub struct Plan<'a> {
    pub provers: &'a [Prover],
    pub packaging: Packaging,
    pub unchecked: bool,
    pub json: bool,
}

impl Plan<'_> {
    pub fn export(&self, files: &[PathBuf]) -> Vec<Exported> {
        let names: Vec<String> =
            files
                .iter()
                .map(|it| {
                    if it == Path::new("-") { "stdin".into() } else { it.to_string_lossy().into() }
                })
                .collect();
        let stems: Vec<&str> = names.iter().map(|name| stem(name)).collect();
        let modules: Vec<Vec<String>> =
            self.provers.iter().map(|it| it.backend().module_names(&stems)).collect();
        let export = |(index, path): (usize, &PathBuf)| {
            let modules = modules.iter().map(|all| all[index].as_str());
            self.export_one(path, modules)
                .unwrap_or_else(|outcome| Exported { outcome: *outcome, certificates: None })
        };
        files.iter().enumerate().map(export).collect()
    }

    fn export_one<'m>(
        &self,
        path: &Path,
        modules: impl Iterator<Item = &'m str>,
    ) -> Result<Exported, Box<Outcome>> {
        let Checked { problem, report, outcome } = load_and_check(path, self.json)?;
        if outcome.status != Status::Proved && !self.unchecked {
            return Err(outcome.into());
        }
        let certificate = Certificate::new(&problem, Some(&report), None).map_err(|error| {
            Outcome { status: outcome.status, ..Outcome::refused(path, &problem.source, &[error]) }
        })?;
        let print = |(prover, module): (&Prover, &str)| {
            prover.backend().print(&certificate, module, self.packaging)
        };
        let printed = self.provers.iter().zip(modules).map(print).collect();
        Ok(Exported { outcome, certificates: Some((problem, printed)) })
    }
}

pub fn run(arguments: &Export, json: bool) -> Status {
    let provers = &arguments.provers.chosen();
    if arguments.output.is_none() && provers.len() * arguments.files.len() > 1 {
        console::error(
            "stdout takes one certificate; give `-o DIR` for several files or both provers",
        );
        return Status::Error;
    }
    let packaging =
        if arguments.output.is_some() { Packaging::WithLibrary } else { Packaging::SelfContained };
    let mut all =
        Plan { provers, packaging, unchecked: arguments.unchecked, json }.export(&arguments.files);
    let failure =
        all.iter().filter(|it| it.certificates.is_none()).map(|it| it.outcome.status).max();
    let status = match (failure, &arguments.output) {
        (Some(status), _) => {
            let hint = if status == Status::Error || arguments.unchecked {
                ""
            } else {
                "; `--unchecked` exports what is not proved"
            };
            console::remark(&format!("nothing is exported{hint}"));
            status
        }
        (None, Some(folder)) => to_folder(folder, provers, &mut all),
        (None, None) => to_stdout(provers[0], &mut all[0], json),
    };
    for Exported { outcome, .. } in all {
        if status == Status::Proved && outcome.status != Status::Proved {
            console::remark(&format!(
                "warning: {} is exported UNCHECKED: it is {}",
                outcome.file,
                outcome.status.name()
            ));
        }
        outcome.with("exported", status == Status::Proved).conclude(json);
    }
    status
}

fn to_stdout(prover: Prover, exported: &mut Exported, json: bool) -> Status {
    let Some((_, printed)) = &exported.certificates else { return Status::Error };
    let File { path, text } = &printed[0].file;
    if json {
        let fields = [("file_name", path), ("certificate", text)];
        exported
            .outcome
            .details
            .extend(fields.map(|(field, value)| (field.to_owned(), value.as_str().into())));
    } else {
        console::print(text);
    }
    if prover == Prover::Isabelle {
        console::remark(&format!("note: save this theory as {path}"));
    }
    Status::Proved
}

fn to_folder(folder: &Path, provers: &[Prover], all: &mut [Exported]) -> Status {
    let (mut files, mut written) = (Vec::new(), vec![Vec::new(); all.len()]);
    for (index, prover) in provers.iter().enumerate() {
        let prefix =
            if provers.len() > 1 { prover.name().to_lowercase() + "/" } else { String::new() };
        let placed = |File { path, text }: File| File { path: format!("{prefix}{path}"), text };
        let printed: Vec<&Printed> =
            all.iter().flat_map(|it| &it.certificates).map(|(_, each)| &each[index]).collect();
        let modules: Vec<String> = printed.iter().map(|it| it.module.clone()).collect();
        files.extend(prover.backend().support_files(&modules).into_iter().map(placed));
        for (paths, printed) in written.iter_mut().zip(printed) {
            let file = placed(printed.file.clone());
            paths.push(folder.join(&file.path).to_string_lossy().into_owned());
            files.push(file);
        }
    }
    if let Err(error) = folder::write(folder, &files) {
        console::error(&error.to_string());
        return Status::Error;
    }
    for (exported, paths) in all.iter_mut().zip(written) {
        console::remark(&format!("wrote {}", paths.join(" and ")));
        exported.outcome.details.insert("written".to_owned(), paths.into());
    }
    Status::Proved
}
