//! Takes turns between the search for an upper bound and that for a lower one.
//!
//! Each tells the other where to stop: a lower bound is a floor for the degree, and a degree is a
//! ceiling for the lower bound. Turns are measured in counted work, so their order is the same on
//! every machine.

use std::time::{Duration, Instant};

use super::strand::Strand;
use super::{Analysis, Goal, Options, covered_symbols};
use crate::check::Report;
use crate::input::Input;
use crate::lower::search::Stage;
use crate::lower::{self, Bound};
use crate::search::{self, MILLISECOND, Rank, Work};
use crate::system::{Rule, RuleId, Strategy};
use crate::witness::Interrupt;

/// Each stage of the lower search, with the work that the upper search gets after it. Most bounds of
/// either kind take little work, so the turns start short and grow about tenfold.
const TURNS: [(Stage, Work); 3] = [
    (Stage::Quick, 80 * MILLISECOND),
    (Stage::Moderate, 1_200 * MILLISECOND),
    (Stage::Thorough, Work::MAX),
];
/// No lower bound is tight without an upper one, so a turn goes on until there is one, or until the
/// search for a degree has had this much work in all.
const WAIT_FOR_AN_UPPER_BOUND: Work = 600 * MILLISECOND;
/// The work that goes into termination alone, for first-order rules whose degree does not show it.
const FIRST_ORDER_TERMINATION: Work = 50 * MILLISECOND;
/// How long a search for an interpretation that has failed may look for a loop to blame.
const TIME_TO_EXPLAIN: Duration = Duration::from_millis(500);

pub struct Schedule<'a> {
    analysis: Analysis,
    options: &'a Options,
    deadline: Instant,
    interrupt: Interrupt<'a>,
    trace: &'a mut dyn FnMut(&str),
    /// Whether some rule is not first-order.
    is_higher_order: bool,
    has_basic_terms: bool,
    /// The search for the lowest degree. It may leave out what no basic term reaches.
    for_degree: Strand,
    /// The search that covers all terms, for as long as the other does not show termination.
    for_termination: Strand,
}

impl<'a> Schedule<'a> {
    pub fn new(
        analysis: Analysis,
        options: &'a Options,
        deadline: Instant,
        interrupt: Interrupt<'a>,
        trace: &'a mut dyn FnMut(&str),
    ) -> Schedule<'a> {
        let system = &analysis.findings.input.system;
        let is_higher_order = system.rules.iter().any(|rule| !system.is_first_order(rule));
        let has_basic_terms = covered_symbols(system).next().is_some();
        Schedule {
            is_higher_order,
            has_basic_terms,
            for_degree: Strand::default(),
            for_termination: Strand::default(),
            analysis,
            options,
            deadline,
            interrupt,
            trace,
        }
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

    /// A loop that rules out every interpretation takes the place of a wrong one.
    pub fn run_on_wrong_evidence(mut self) -> Analysis {
        if self.options.goal == Goal::Interpretation || self.input().lower.is_some() {
            return self.analysis;
        }
        let is_free = |rule: &Rule| rule.weight == 0;
        let must_terminate =
            self.input().system.start.is_empty() && !self.input().system.rules.iter().any(is_free);
        let rules_out = |found: &lower::search::Found| {
            found.verified.bound == Some(Bound::Infinite)
                || (found.verified.nonterminating && must_terminate)
        };
        if let Some(found) = self.run_lower(Stage::Quick, self.deadline).found.filter(rules_out) {
            let findings = &mut self.analysis.findings;
            (findings.upper, findings.termination, findings.input.termination) = (None, None, None);
            self.take_lower(found);
        }
        self.analysis
    }

    /// On a slow machine or with a short limit, a turn of the lower search is put off when it has
    /// taken half of the time left, so that it cannot starve the upper one.
    fn share_of_lower(&self) -> Instant {
        let now = Instant::now();
        match self.needs_degree() || self.needs_termination() {
            true => now + self.deadline.saturating_duration_since(now) / 2,
            false => self.deadline,
        }
    }

    fn is_over(&self) -> bool {
        (self.interrupt)() || Instant::now() >= self.deadline
    }

    fn input(&self) -> &Input {
        &self.analysis.findings.input
    }

    fn upper(&self) -> Option<&Report> {
        let found = self.for_degree.best().map(|found| &found.report);
        found.or(self.analysis.findings.upper.as_ref())
    }

    fn lower_bound(&self) -> Option<Bound> {
        self.analysis.findings.verified_lower()?.bound
    }

    fn loops(&self) -> bool {
        self.analysis.findings.verified_lower().is_some_and(|verified| verified.nonterminating)
    }

    fn terminates(&self) -> bool {
        self.upper().is_some_and(Report::terminates)
            || self.for_termination.shows_termination()
            || self.analysis.findings.termination.is_some()
    }

    /// A complete interpretation in the input is kept as it is.
    fn may_search(&self, strand: &Strand) -> bool {
        self.analysis.findings.upper.is_none() && !strand.is_finished
    }

    fn may_be_polynomial(&self) -> bool {
        self.has_basic_terms && self.lower_bound() < Some(Bound::Exponential)
    }

    /// Without a degree to find, this search still looks for any interpretation, unless the other
    /// one has begun to.
    fn needs_degree(&self) -> bool {
        let is_finite = self.lower_bound() != Some(Bound::Infinite) && !self.loops();
        let wants_any = self.options.goal != Goal::Runtime && self.for_termination.spent == 0;
        self.may_search(&self.for_degree) && (self.may_be_polynomial() || (is_finite && wants_any))
    }

    /// For first-order rules, the search for a degree tries the same plans, so this one only gets a
    /// little work after that has ended.
    fn needs_termination(&self) -> bool {
        let (system, spent) = (&self.input().system, self.for_termination.spent);
        let is_open = self.options.goal == Goal::BothBounds
            && system.start.is_empty()
            && system.rules.iter().all(|rule| rule.weight > 0)
            && !self.terminates()
            && !self.loops();
        let is_its_turn = match self.is_higher_order {
            true => self.may_be_polynomial() || spent > 0 || self.upper().is_some(),
            false => {
                !self.needs_degree() && self.upper().is_some() && spent < FIRST_ORDER_TERMINATION
            }
        };
        // A search that has begun gets one more step, in which it hands over what it has.
        let is_too_late = spent == 0 && self.is_over();
        self.may_search(&self.for_termination) && is_open && is_its_turn && !is_too_late
    }

    fn needs_lower(&self) -> bool {
        let ceiling = match self.upper().map(Report::degree) {
            Some(Some(0)) => None,
            Some(Some(degree)) => Some(Bound::Polynomial(degree)),
            None if !self.terminates() => Some(Bound::Infinite),
            _ => Some(Bound::Exponential),
        };
        let may_loop = !self.loops() && !self.terminates();
        let is_open = self.has_basic_terms && self.lower_bound() < ceiling;
        is_open || (may_loop && self.is_higher_order && self.options.goal == Goal::BothBounds)
    }

    /// Goes on until this much work is done, or nothing is left to find. Of the two searches, the
    /// one that has had less work takes the next step.
    fn seek_upper(&mut self, mut work: Work) {
        while work > 0 || self.waits_for_upper() {
            let is_behind = self.for_termination.spent < self.for_degree.spent;
            let spent = match (self.needs_degree(), self.needs_termination()) {
                (false, false) => return,
                (true, needed) if !(needed && is_behind) => self.step_for_degree(),
                _ => self.step(true, Rank::Termination, |schedule| &mut schedule.for_termination),
            };
            work = work.saturating_sub(spent);
        }
    }

    fn waits_for_upper(&self) -> bool {
        self.upper().is_none()
            && self.may_be_polynomial()
            && self.for_degree.spent < WAIT_FOR_AN_UPPER_BOUND
    }

    fn step_for_degree(&mut self) -> Work {
        let floor = match self.lower_bound() {
            None => Rank::Degree(0),
            Some(Bound::Polynomial(degree)) => Rank::Degree(degree as usize),
            Some(Bound::Exponential | Bound::Infinite) => Rank::Termination,
        };
        // `find` writes one interpretation, and unless it is asked otherwise that shows termination.
        let system = &self.input().system;
        let termination_first = system.start.is_empty()
            && self.options.goal == Goal::Interpretation
            && (self.is_higher_order || system.strategy == Strategy::CallByValue);
        self.step(termination_first, floor, |schedule| &mut schedule.for_degree)
    }

    fn step(
        &mut self,
        termination_first: bool,
        floor: Rank,
        strand: fn(&mut Self) -> &mut Strand,
    ) -> Work {
        let mut options = search::Options { termination_first, ..self.options.upper.clone() };
        // A lower degree for instances of the rules would cost the proof of termination.
        options.disabled.extend(termination_first.then_some(search::Technique::Specialisation));
        let (interrupt, deadline) = (self.interrupt, self.deadline);
        let is_over = || interrupt() || Instant::now() >= deadline;
        let mut taken = std::mem::take(strand(self));
        let Schedule { analysis, trace, .. } = self;
        let mut note = |event: &search::Event| trace(&format!("upper: {event}"));
        let work = taken.step(&analysis.findings.input, &options, floor, &is_over, &mut note);
        *strand(self) = taken;
        work
    }

    /// Returns whether the stage ran to its end, or is not needed.
    fn seek_lower(&mut self, stage: Stage, deadline: Instant) -> bool {
        if !self.needs_lower() || self.is_over() {
            return true;
        }
        let outcome = self.run_lower(stage, deadline);
        let strength = |verified: &lower::Verified| (verified.bound, verified.nonterminating);
        let known = self.analysis.findings.verified_lower().map(strength);
        if let Some(found) = outcome.found.filter(|found| Some(strength(&found.verified)) > known) {
            self.take_lower(found);
        }
        !outcome.interrupted
    }

    fn take_lower(&mut self, found: lower::search::Found) {
        self.analysis.techniques.lower = Some(found.technique.name().to_owned());
        self.analysis.findings.input.lower = Some(found.verified.evidence.clone());
        self.analysis.findings.lower = Some(Ok(found.verified));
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
            forbidden_rules: self.forbidden_rules(),
        };
        let interrupt = self.interrupt;
        let is_over = || interrupt() || Instant::now() >= deadline;
        let mut outcome = lower::search::find(&self.input().system, &options, &is_over);
        outcome.trace.iter().for_each(|line| (self.trace)(&format!("lower: {line}")));
        self.analysis.faults.append(&mut outcome.faults);
        if self.input().approximate.is_some() {
            outcome.found = outcome.found.and_then(|mut found| {
                found.verified = self.without_stray_loop(found.verified)?;
                Some(found)
            });
        }
        outcome
    }

    /// Innermost evidence may skip steps by any rule, so there one approximate rule forbids all.
    fn forbidden_rules(&self) -> Vec<RuleId> {
        let Input { system, approximate, .. } = self.input();
        match approximate.clone().unwrap_or_default() {
            some if some.is_empty() || system.strategy == Strategy::CallByValue => some,
            _ => (0..system.rules.len()).collect(),
        }
    }

    /// The evidence without a loop that no basic term enters, which a program may never run.
    fn without_stray_loop(&self, verified: lower::Verified) -> Option<lower::Verified> {
        if !verified.nonterminating || verified.bound == Some(Bound::Infinite) {
            return Some(verified);
        }
        let evidence = lower::Evidence { cycle: None, ..verified.evidence };
        lower::check(&self.input().system, &evidence).ok()
    }

    fn finish(self) -> Analysis {
        let Schedule { mut analysis, for_degree, for_termination, .. } = self;
        let mut results = Vec::new();
        for strand in [for_degree, for_termination] {
            // A search that a lower bound has ended is not stuck.
            let has_failed = strand.is_finished;
            let Some(outcome) = strand.finish() else { continue };
            analysis.faults.extend(outcome.faults.iter().map(ToString::to_string));
            match outcome.result {
                Ok(found) => results.push(found),
                Err(stuck) => analysis.stuck = analysis.stuck.or(has_failed.then_some(stuck)),
            }
        }
        analysis.adopt(results);
        analysis
    }
}
