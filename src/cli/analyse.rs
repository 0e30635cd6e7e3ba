//! `analyse`.

use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use super::arguments::{Analyse, Format};
use super::batch::side_by_side;
use super::load::{Case, load};
use super::outcome::{Outcome, Status};
use super::progress::Spinner;
use super::provers::Certification;
use super::results::ResultFolder;
use super::{console, folder, signals, table};
use crate::analysis::{Findings, Goal};
use crate::report::{self, Document};
use crate::system::Strategy;

pub fn run(arguments: &Analyse, json: bool) -> Status {
    let certification = Certification {
        provers: &arguments.provers.chosen(),
        time: arguments.prover_timeout,
        time_flag: "--prover-timeout",
        no_cache: arguments.no_cache,
        unchecked: false,
    };
    if let Some(message) = certification.missing_prover() {
        console::error(&message);
        for path in &arguments.files {
            let mut outcome = Outcome::new(path, Status::Error);
            outcome.fail(message.clone());
            outcome.conclude(json);
        }
        return Status::Error;
    }
    signals::catch();
    let mut presenter = Presenter::new(arguments, json);
    // Without a prover, each result is shown as soon as those before it are.
    let mut waiting = Vec::new();
    search(arguments, json, |case| match certification.provers {
        [] => presenter.present(case, &[]),
        _ => waiting.push(case),
    });
    let sentences = certification.run(&mut waiting);
    for (case, sentences) in waiting.into_iter().zip(sentences) {
        presenter.present(case, &sentences);
    }
    presenter.finish()
}

/// Shares the threads among the files, and hands over the results in the files' order.
fn search(arguments: &Analyse, json: bool, receive: impl FnMut(Case)) {
    let Analyse { files, search, reading, format, .. } = arguments;
    let workers = search.threads().min(files.len());
    let goal = if *format == Some(Format::Competition) { Goal::Runtime } else { Goal::BothBounds };
    let searching = search.searching(goal, search.threads() / workers, json);
    let (spinner, started) = (Spinner::start(), AtomicUsize::new(0));
    let work = |path: &PathBuf| {
        let position = started.fetch_add(1, Ordering::Relaxed) + 1;
        let message = format!("[{position}/{}] {}", files.len(), path.display());
        if spinner.show(&message) && !spinner.is_drawn() && files.len() > 1 && !json {
            console::remark(&message);
        }
        let start = Instant::now();
        load(path, reading).map_or_else(Case::from, |input| searching.run(path, &input, start))
    };
    side_by_side(files, workers, work, receive);
}

/// Prints and writes the results.
struct Presenter<'a> {
    arguments: &'a Analyse,
    json: bool,
    is_one_of_several: bool,
    results: Option<ResultFolder<'a>>,
    /// The proofs that go into one LaTeX document.
    documents: Vec<Document>,
    outcomes: Vec<Outcome>,
}

impl Presenter<'_> {
    fn new(arguments: &Analyse, json: bool) -> Presenter<'_> {
        Presenter {
            arguments,
            json,
            is_one_of_several: arguments.files.len() > 1,
            results: arguments.search.output.as_deref().map(ResultFolder::new),
            documents: Vec::new(),
            outcomes: Vec::new(),
        }
    }

    /// `certified` has a sentence on each prover's answer.
    fn present(&mut self, Case { mut outcome, findings }: Case, certified: &[String]) {
        let proved = findings.as_ref().filter(|findings| findings.is_proved());
        match (proved, &mut self.results) {
            (Some(findings), Some(results)) => results.write(&mut outcome, &findings.toml()),
            (Some(findings), None) if self.json => outcome.toml = Some(findings.toml()),
            _ => {}
        }
        outcome.seconds.get_or_insert(0.0);
        let by_default = (!self.json && !self.is_one_of_several).then_some(Format::Text);
        if let Some(format) = self.arguments.format.or(by_default) {
            self.show_proof(format, &mut outcome, proved, certified);
        }
        if let Some(written) =
            outcome.written.first().filter(|_| !self.json && !self.is_one_of_several)
        {
            console::remark(&format!("wrote {written}"));
        }
        outcome.conclude(self.json);
        self.outcomes.push(Outcome { toml: None, proof: None, details: None, ..outcome });
    }

    fn show_proof(
        &mut self,
        format: Format,
        outcome: &mut Outcome,
        findings: Option<&Findings>,
        certified: &[String],
    ) {
        // What a prover has not confirmed, although it was asked to, is not presented as a proof.
        let findings = findings.filter(|_| outcome.status == Status::Proved);
        let document = findings.map(|findings| Document::new(outcome.title(), findings, certified));
        let headline = format!("{}: {}\n", outcome.title(), table::result(outcome));
        let in_words = |document: Option<Document>| match document {
            Some(document) => format!("{headline}\n{}", report::text(&document)),
            None if outcome.status == Status::Error => String::new(),
            None => certified.iter().fold(headline.clone(), |text, line| text + line + "\n"),
        };
        let text = match format {
            Format::Text => in_words(document),
            Format::Competition => {
                format!("{}\n{}", competition_answer(outcome, findings), in_words(document))
            }
            Format::Latex if self.json => {
                document.map_or(String::new(), |one| report::latex(&[one]))
            }
            Format::Latex => {
                if !self.is_one_of_several && outcome.status != Status::Error {
                    console::remark(headline.trim_end());
                }
                return self.documents.extend(document);
            }
        };
        match self.json {
            true => outcome.proof = Some(text).filter(|text| !text.is_empty()),
            false if self.is_one_of_several => console::println(text),
            false => console::print(&text),
        }
    }

    fn finish(self) -> Status {
        let Analyse { files, format, search, .. } = self.arguments;
        if !self.documents.is_empty() {
            console::print(&report::latex(&self.documents));
        }
        let skipped = files.len().saturating_sub(self.outcomes.len());
        if self.is_one_of_several && !self.json {
            let table = table::summary(&self.outcomes, skipped);
            match format {
                None | Some(Format::Text) => console::println(table),
                Some(Format::Competition | Format::Latex) => console::remark(&table),
            }
        }
        if let (Some(output), [only]) = (&search.output, &self.outcomes[..])
            && !only.written.is_empty()
        {
            folder::note_if_named_as_file(output, "toml", "find", &only.file);
        }
        let unfinished = (skipped > 0).then_some(Status::Undecided);
        self.outcomes
            .iter()
            .map(|outcome| outcome.status)
            .chain(unfinished)
            .max()
            .unwrap_or_default()
    }
}

/// The competition asks about innermost reductions from all basic terms, and about nothing else.
fn competition_answer(outcome: &Outcome, findings: Option<&Findings>) -> String {
    let Some(system) = findings.map(|findings| &findings.input.system) else {
        return "MAYBE".to_owned();
    };
    if system.strategy == Strategy::Innermost && system.start.is_empty() {
        return outcome.bounds.competition_answer();
    }
    console::remark(
        "note: the answer is MAYBE, since the competition's question needs `--strategy innermost` \
         and no start symbols",
    );
    "MAYBE".to_owned()
}
