//! Finds a lemma for a blocked call: it generalises the call, watches its recursion, states a
//! conjecture, and proves that by induction.

use super::Prover;
use super::conjecture::{Conjecture, ROUNDS_WATCHED};
use super::generalise::generalisations;
use super::library::Proved;
use super::recurrence::{STEP, growth, growth_from_one, solve};
use super::results::{SAMPLES, guesses};
use super::run::{Hypothesis, Outcome, Run, Watch};
use super::sketch::Sketcher;
use crate::diagnostic::Span;
use crate::lower::search::terms::{new_variable, number_plus, with_number};
use crate::lower::search::work::Worked;
use crate::lower::{Action, Cost, Count, Factor, Instance, Lemma, NumberId, Pattern, Proof, Scope};
use crate::system::{SymbolId, Variable};

/// So many lemmas may be sought inside each other, and so many of them about one symbol.
const MOST_NESTED: usize = 12;
const MOST_NESTED_ALIKE: usize = 2;
/// The induction is tried on so many of a call's numbers.
const MOST_NUMBERS: usize = 4;
/// One round of an induction may take so many recursive calls.
const LONGEST_ROUND: usize = 4;
/// The work of generalising a call, for each node, and that of solving a recurrence.
const WORK_PER_NODE: usize = 40;
const WORK_PER_RECURRENCE: usize = 2_000;

/// What a lemma says beside its cost.
#[derive(Clone, Copy)]
enum Claim<'a> {
    Nothing,
    Result(&'a Pattern),
    Leap(&'a Pattern),
}

impl Prover<'_> {
    /// Adds what it finds to the library.
    pub(super) fn seek_lemma(
        &mut self,
        variables: &[Variable],
        head: SymbolId,
        call: &Pattern,
    ) -> Worked<()> {
        let alike = self.sought.iter().filter(|symbol| **symbol == head).count();
        if self.sought.len() >= MOST_NESTED || alike >= MOST_NESTED_ALIKE {
            return Ok(());
        }
        self.work.spend(WORK_PER_NODE * call.nodes())?;
        for (scope, general) in
            generalisations(self.program, &self.is_passive[head], variables, call)
        {
            if !self.explored.insert(general.clone()) {
                continue;
            }
            self.sought.push(head);
            let is_settled = self.explore(head, &scope, &general, call);
            self.sought.pop();
            if is_settled.is_err() {
                self.explored.remove(&general);
            }
            if is_settled? {
                break;
            }
        }
        Ok(())
    }

    /// Whether it has found a lemma for `call` that could not be better.
    fn explore(
        &mut self,
        head: SymbolId,
        scope: &Scope,
        general: &Pattern,
        call: &Pattern,
    ) -> Worked<bool> {
        let has_lemmas =
            self.library.about(head).iter().any(|id| !self.library.proved[*id].is_lossy);
        // With lemmas, the watch skips an inner loop of the same symbol and sees the outer one.
        for allows_lemmas in [false, true].into_iter().filter(|allows| has_lemmas || !allows) {
            for on in 0..scope.numbers.len().min(MOST_NUMBERS) {
                let watch = Watch { only: Some((head, on)), allows_lemmas, ..Watch::default() };
                for conjecture in self.conjectures(scope, general, on, watch)? {
                    let fits =
                        self.instance(Instance::empty(&conjecture.scope), &conjecture.from, call)?;
                    if fits.is_none() || !self.conjectured.insert(conjecture.from.clone()) {
                        continue;
                    }
                    let proved = self.prove(&conjecture);
                    if proved.is_err() {
                        self.conjectured.remove(&conjecture.from);
                    }
                    let Some(proved) = proved? else { continue };
                    let growth = growth(&proved.lemma.cost.numerator, usize::MAX);
                    let is_settled = !proved.is_lossy || growth >= Some(self.goal);
                    self.library.add(proved);
                    if is_settled {
                        return Ok(true);
                    }
                }
            }
        }
        Ok(false)
    }

    fn conjectures(
        &mut self,
        scope: &Scope,
        call: &Pattern,
        on: NumberId,
        watch: Watch,
    ) -> Worked<Vec<Conjecture>> {
        let Some(raised) = with_number(call, on, &number_plus(on, ROUNDS_WATCHED)) else {
            return Ok(Vec::new());
        };
        let mut run = Run::new(scope, &raised);
        run.watch = Some(watch);
        let outcome = self.step(&mut run, &raised, &mut Vec::new())?;
        let calls = run.watch.map(|watch| watch.deepest).unwrap_or_default();
        let rounds = ROUNDS_WATCHED as usize;
        if calls.len() <= rounds {
            let by_cases =
                (!outcome.is_lossy).then(|| Conjecture::by_cases(self.program, scope, call, on));
            return Ok(by_cases.into_iter().collect());
        }
        let is_fixed = |term: &Pattern| is_within(scope, term) && !term.numbers().contains(&on);
        let sketcher = Sketcher { program: self.program, work: self.work, is_fixed: &is_fixed };
        // A tower of height 2n most likely takes two calls for each round, so that is tried first.
        let longest = ((calls.len() - 1) / rounds).min(LONGEST_ROUND);
        let step = call.parts().filter_map(|part| layers_per_unit(part, on)).min().unwrap_or(1);
        let mut lengths: Vec<usize> = (1..=longest).collect();
        lengths.sort_by_key(|length| *length != step);
        let mut conjectures = Vec::new();
        for length in lengths {
            let firsts: Vec<&Pattern> = calls.iter().step_by(length).take(rounds + 1).collect();
            let sketch = sketcher.call(&firsts)?;
            conjectures.extend(
                sketch.and_then(|sketch| Conjecture::of_rounds(self.program, scope, on, &sketch)),
            );
        }
        if !outcome.is_lossy {
            conjectures.push(Conjecture::by_cases(self.program, scope, call, on));
        }
        Ok(conjectures)
    }

    /// The lemma that says most.
    fn prove(&mut self, conjecture: &Conjecture) -> Worked<Option<Proved>> {
        let Conjecture { scope, from, last_call } = conjecture;
        let Some((_, step)) = self.step_case(&statement(scope, from, None), false)? else {
            return Ok(None);
        };
        if step.hypotheses.is_empty() && step.is_lossy {
            return Ok(None);
        }
        let is_tail_call = step.steps.last().is_some_and(|last| {
            last.action == Action::Hypothesis && last.at.as_ref().is_some_and(Vec::is_empty)
        });
        if let Some((scope, last)) = last_call.as_ref().filter(|_| is_tail_call)
            && let Some(proved) = self.induct(scope, from, Claim::Leap(last))?
        {
            return Ok(Some(proved));
        }
        for (scope, to) in self.likely_results(conjecture)? {
            if let Some(proved) = self.induct(&scope, from, Claim::Result(&to))? {
                return Ok(Some(proved));
            }
        }
        if step.hypotheses.is_empty() {
            return Ok(None);
        }
        let proved = self.induct(scope, from, Claim::Nothing)?;
        Ok(proved.filter(|proved| !proved.lemma.cost.numerator.is_zero()))
    }

    fn likely_results(&mut self, conjecture: &Conjecture) -> Worked<Vec<(Scope, Pattern)>> {
        let Conjecture { scope, from, .. } = conjecture;
        let mut results = Vec::new();
        for value in 0..SAMPLES {
            let Some(call) = with_number(from, 0, &Count::constant(value)) else { break };
            let mut run = Run::new(scope, from);
            let outcome = self.call(&mut run, &call, &mut Vec::new())?;
            match self.settle(&mut run, outcome).filter(|_| !run.is_stopped()) {
                Some(outcome) => results.push(outcome.term),
                None => break,
            }
        }
        let ty = self.program.type_of(&scope.variables, from);
        let mut found = Vec::new();
        if results.len() == SAMPLES {
            let is_fixed = |term: &Pattern| is_within(scope, term);
            let sketcher = Sketcher { program: self.program, work: self.work, is_fixed: &is_fixed };
            found = guesses(
                self.program,
                conjecture,
                &sketcher.sketch(&results.iter().collect::<Vec<_>>(), &ty)?,
            );
        }
        let says_nothing =
            |to: &Pattern| matches!(to, Pattern::Variable(_)) && !is_within(scope, to);
        found.retain(|(_, to)| !says_nothing(to));
        // Without `normalise` steps, it helps the caller to know that the call gives some value.
        if !self.program.can_normalise && results.len() > 1 {
            let mut variables = scope.variables.clone();
            let to = new_variable(&mut variables, ty);
            found.push(conjecture.with_result(self.program, &variables, &to));
        }
        Ok(found)
    }

    /// The outcome with a ready term, if it can have one.
    fn settle(&self, run: &mut Run, outcome: Outcome) -> Option<Outcome> {
        if outcome.is_ready {
            return Some(outcome);
        }
        let rest =
            self.program.can_normalise.then(|| self.normalise(run, &outcome.term, &mut Vec::new()));
        Some(outcome.then(rest?))
    }

    fn step_case(&mut self, lemma: &Lemma, is_leap: bool) -> Worked<Option<(Run, Outcome)>> {
        let Some(call) = with_number(&lemma.from, 0, &number_plus(0, 1)) else { return Ok(None) };
        let mut run = Run::new(&lemma.scope, &lemma.from);
        run.hypothesis = Some(Hypothesis::Induction { lemma: Box::new(lemma.clone()), is_leap });
        let outcome = self.step(&mut run, &call, &mut Vec::new())?;
        Ok((!run.is_stopped()).then_some((run, outcome)))
    }

    fn induct(
        &mut self,
        scope: &Scope,
        from: &Pattern,
        claim: Claim<'_>,
    ) -> Worked<Option<Proved>> {
        let (to, is_leap) = match claim {
            Claim::Nothing => (None, false),
            Claim::Result(to) => (Some(to), false),
            Claim::Leap(to) => (Some(to), true),
        };
        let mut lemma = statement(scope, from, to);
        let Some((mut run, step)) = self.step_case(&lemma, is_leap)? else { return Ok(None) };
        let Some(step) = self.conclude(&lemma, claim, number_plus(0, 1), &mut run, step)? else {
            return Ok(None);
        };
        let Some(call) = with_number(from, 0, &Count::default()) else { return Ok(None) };
        let mut run = Run::new(scope, from);
        let base = if is_leap {
            Outcome::ready(call)
        } else {
            self.call(&mut run, &call, &mut Vec::new())?
        };
        let Some(mut base) = self.conclude(&lemma, claim, Count::default(), &mut run, base)? else {
            return Ok(None);
        };

        self.work.spend(WORK_PER_RECURRENCE)?;
        let cost = |base: &Count| solve(base, &step.cost, &step.hypotheses, run.own_numbers);
        lemma.cost.numerator = cost(&base.cost);
        if to.is_none() {
            let without_base = cost(&Count::default());
            if growth(&without_base, usize::MAX) >= growth(&lemma.cost.numerator, usize::MAX) {
                (lemma.cost.numerator, base.steps) = (without_base, Vec::new());
            }
        }
        let (numbers, variables) = lemma.existentials();
        let is_vague = !is_leap && (!numbers.is_empty() || !variables.is_empty());
        let could_cost_more = || {
            growth_from_one(&base.cost, &step.cost, &step.hypotheses, run.own_numbers)
                > growth(&lemma.cost.numerator, usize::MAX)
        };
        let is_lossy =
            to.is_none() || is_vague || base.is_lossy || step.is_lossy || could_cost_more();
        lemma.proof = Proof::Induction { on: 0, base: base.steps, step: step.steps };
        Ok(Some(Proved { lemma, is_leap, is_lossy }))
    }

    /// The outcome of a case, if it ends as the lemma claims for this value of its number.
    fn conclude(
        &self,
        lemma: &Lemma,
        claim: Claim<'_>,
        value: Count,
        run: &mut Run,
        outcome: Outcome,
    ) -> Worked<Option<Outcome>> {
        let (to, outcome) = match claim {
            Claim::Nothing => return Ok(Some(outcome)),
            Claim::Result(to) => (to, self.settle(run, outcome)),
            Claim::Leap(to) => (to, Some(outcome)),
        };
        let Some(outcome) = outcome else { return Ok(None) };
        let mut preset = Instance::identity(&lemma.scope, &lemma.from);
        preset.numbers[0] = Some(value);
        let is_known =
            run.unknown.iter().all(|unknown| !outcome.term.variables().contains(unknown));
        Ok(self.instance(preset, to, &outcome.term)?.filter(|_| is_known).map(|_| outcome))
    }
}

/// A lemma that has no name, cost or proof yet.
fn statement(scope: &Scope, from: &Pattern, to: Option<&Pattern>) -> Lemma {
    Lemma {
        name: String::new(),
        scope: scope.clone(),
        from: from.clone(),
        to: to.cloned(),
        cost: Cost { numerator: Count::default(), denominator: STEP },
        proof: Proof::Direct(Vec::new()),
        span: Span::default(),
    }
}

/// Whether the term holds none of the variables and numbers that a run has added to the scope.
fn is_within(scope: &Scope, term: &Pattern) -> bool {
    term.parts().all(|part| match part {
        Pattern::Variable(variable) => *variable < scope.variables.len(),
        Pattern::Tower(tower) => tower.height.numbers().all(|number| number < scope.numbers.len()),
        _ => true,
    })
}

/// How many layers a tower gains when the number grows by 1.
fn layers_per_unit(part: &Pattern, number: NumberId) -> Option<usize> {
    let Pattern::Tower(tower) = part else { return None };
    let mut summands = tower.height.summands();
    summands.find(|(factors, _)| *factors == [Factor::Number(number)])?.1.try_into().ok()
}
