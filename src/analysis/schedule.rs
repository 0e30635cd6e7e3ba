//! Takes turns between the search for an upper bound and that for a lower one.
//!
//! Each tells the other where to stop: a lower bound is a floor for the degree, and a degree is a
//! ceiling for the lower bound. Turns are measured in counted work, so their order is the same on
//! every machine.

use std::time::{Duration, Instant};

use super::{Analysis, Goal, Options, covered_symbols};
use crate::check::Report;
use crate::input::Input;
use crate::lower::search::Stage;
use crate::lower::{self, Bound};
use crate::search::{self, MILLISECOND, Progress, Rank, Search, Work};
use crate::witness::Interrupt;

/// Each stage of the lower search, with the work that the upper search gets after it. Most bounds of
/// either kind take little work, so the turns start short and grow about tenfold.
const TURNS: [(Stage, Work); 3] = [
    (Stage::Quick, 80 * MILLISECOND),
    (Stage::Moderate, 1_200 * MILLISECOND),
    (Stage::Thorough, Work::MAX),
];
/// How long a search for an interpretation that has failed may look for a loop to blame.
const TIME_TO_EXPLAIN: Duration = Duration::from_millis(100);

pub struct Schedule<'a> {
    analysis: Analysis,
    options: &'a Options,
    deadline: Instant,
    interrupt: Interrupt<'a>,
    trace: &'a mut dyn FnMut(&str),
    /// It starts with its first turn, and never if the input has a complete interpretation.
    search: Option<Search>,
    is_upper_finished: bool,
}

impl<'a> Schedule<'a> {
    pub fn new(
        analysis: Analysis,
        options: &'a Options,
        deadline: Instant,
        interrupt: Interrupt<'a>,
        trace: &'a mut dyn FnMut(&str),
    ) -> Schedule<'a> {
        let is_upper_finished = analysis.findings.upper.is_some();
        Schedule { analysis, options, deadline, interrupt, trace, search: None, is_upper_finished }
    }

    pub fn run(mut self) -> Analysis {
        if self.options.goal == Goal::Interpretation {
            self.seek_upper(Work::MAX);
            if self.upper().is_none() {
                self.seek_obstacle();
            }
            return self.finish();
        }
        let mut cut_short = Vec::new();
        for (stage, upper_work) in TURNS {
            if !self.seek_lower(stage, self.share_of_lower()) {
                cut_short.push(stage);
            }
            self.seek_upper(upper_work);
        }
        for stage in cut_short {
            self.seek_lower(stage, self.deadline);
        }
        self.finish()
    }

    /// On a slow machine or with a short limit, a turn of the lower search is put off when it has
    /// taken half of the time left, so that it cannot starve the upper one.
    fn share_of_lower(&self) -> Instant {
        let now = Instant::now();
        match self.needs_upper() {
            true => now + self.deadline.saturating_duration_since(now) / 2,
            false => self.deadline,
        }
    }

    fn input(&self) -> &Input {
        &self.analysis.findings.input
    }

    fn upper(&self) -> Option<&Report> {
        let found = self.search.as_ref().and_then(Search::best).map(|found| &found.report);
        found.or(self.analysis.findings.upper.as_ref())
    }

    fn lower_bound(&self) -> Option<Bound> {
        self.analysis.findings.verified_lower()?.bound
    }

    fn loops(&self) -> bool {
        self.analysis.findings.verified_lower().is_some_and(|verified| verified.nonterminating)
    }

    fn needs_upper(&self) -> bool {
        let has_basic_terms = covered_symbols(&self.input().system).next().is_some();
        let may_be_polynomial = has_basic_terms && self.lower_bound() < Some(Bound::Exponential);
        let may_terminate = self.options.goal != Goal::Runtime
            && !self.loops()
            && self.lower_bound() != Some(Bound::Infinite);
        !self.is_upper_finished && (may_be_polynomial || may_terminate)
    }

    fn needs_lower(&self) -> bool {
        let ceiling = match self.upper().map(Report::degree) {
            Some(Some(0)) => None,
            Some(Some(degree)) => Some(Bound::Polynomial(degree)),
            Some(None) => Some(Bound::Exponential),
            None => Some(Bound::Infinite),
        };
        let has_basic_terms = covered_symbols(&self.input().system).next().is_some();
        let may_loop = !self.loops() && !self.upper().is_some_and(Report::terminates);
        if has_basic_terms { self.lower_bound() < ceiling } else { may_loop }
    }

    /// Goes on until this much work is done, or the bounds meet.
    fn seek_upper(&mut self, work: Work) {
        if !self.needs_upper() {
            return;
        }
        let floor = match self.lower_bound() {
            None => Rank::Degree(0),
            Some(Bound::Polynomial(degree)) => Rank::Degree(degree as usize),
            Some(Bound::Exponential | Bound::Infinite) => Rank::Termination,
        };
        let termination_first = self.puts_termination_first();
        let options = search::Options { termination_first, ..self.options.upper.clone() };
        let Schedule { analysis, search, interrupt, trace, deadline, .. } = self;
        let search = search.get_or_insert_with(|| Search::new(&analysis.findings.input, &options));
        let is_over = || interrupt() || Instant::now() >= *deadline;
        let mut left = work;
        loop {
            let progress = search.advance(left, floor, &is_over, &mut |event| {
                left = left.saturating_sub(event.work);
                trace(&format!("upper: {event}"));
            });
            self.is_upper_finished = progress != Progress::Paused;
            if self.is_upper_finished || left == 0 {
                return;
            }
        }
    }

    /// A degree can leave out all rules that take functions, as no basic term may reach them. So
    /// for those, and wherever the question is the one that `find` asks by default, a proof of
    /// termination comes first.
    fn puts_termination_first(&self) -> bool {
        let system = &self.input().system;
        let is_higher_order = system.rules.iter().any(|rule| !system.is_first_order(rule));
        let is_asked = match self.options.goal {
            Goal::Interpretation => is_higher_order || system.strategy == Default::default(),
            Goal::BothBounds => is_higher_order && !self.loops(),
            Goal::Runtime => false,
        };
        is_asked && system.start.is_empty()
    }

    /// Returns whether the stage ran to its end, or is not needed.
    fn seek_lower(&mut self, stage: Stage, deadline: Instant) -> bool {
        if !self.needs_lower() {
            return true;
        }
        let outcome = self.run_lower(stage, deadline);
        let strength = |verified: &lower::Verified| (verified.bound, verified.nonterminating);
        let known = self.analysis.findings.verified_lower().map(strength);
        if let Some(found) = outcome.found.filter(|found| Some(strength(&found.verified)) > known) {
            self.analysis.techniques.lower = Some(found.technique.name().to_owned());
            self.analysis.findings.input.lower = Some(found.verified.evidence.clone());
            self.analysis.findings.lower = Some(Ok(found.verified));
        }
        !outcome.interrupted
    }

    fn seek_obstacle(&mut self) {
        let found = self.run_lower(Stage::Quick, Instant::now() + TIME_TO_EXPLAIN).found;
        self.analysis.obstacle =
            found.map(|found| found.verified).filter(|verified| verified.nonterminating);
    }

    fn run_lower(&mut self, stage: Stage, deadline: Instant) -> lower::search::Outcome {
        let options = lower::search::Options {
            stage,
            floor: self.lower_bound(),
            ceiling: self.upper().and_then(Report::degree),
            disabled: self.options.without_lower.clone(),
            ..Default::default()
        };
        let interrupt = self.interrupt;
        let is_over = || interrupt() || Instant::now() >= deadline;
        let mut outcome = lower::search::find(&self.input().system, &options, &is_over);
        outcome.trace.iter().for_each(|line| (self.trace)(&format!("lower: {line}")));
        self.analysis.faults.append(&mut outcome.faults);
        outcome
    }

    fn finish(mut self) -> Analysis {
        let is_ruled_out = !self.is_upper_finished;
        if let Some(search) = self.search {
            let outcome = search.finish();
            self.analysis.faults.extend(outcome.faults.iter().map(ToString::to_string));
            match outcome.result {
                Ok(found) => {
                    self.analysis.techniques.upper = Some(found.technique.to_string());
                    self.analysis.findings.upper = Some(found.report);
                }
                Err(stuck) => self.analysis.stuck = (!is_ruled_out).then_some(stuck),
            }
        }
        self.analysis
    }
}
