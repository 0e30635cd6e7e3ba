//! The derivation height: the longest reduction, over all choices of redex and rule.
//!
//! Steps in the two parts of an application commute, and a step at the root needs values. So it is
//! enough to know, for each part, where it can stop and the longest way there.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::store::{Id, Node, Store};
use super::with_stack;
use crate::system::{System, Term};

/// The search may combine this many outcomes for each step of the limit.
const WORK_PER_STEP: u64 = 100;

#[derive(Debug, PartialEq, Eq)]
pub enum Height<T> {
    Exactly(u64),
    /// This subterm of a reduct reduces to a term that holds it.
    Loop(T),
    PastLimit,
}

/// `term` must be closed.
pub fn height<T>(
    system: &System,
    term: &Term,
    limit: u64,
    show: impl FnOnce(&Term) -> T,
) -> Height<T> {
    let work = limit.saturating_mul(WORK_PER_STEP).max(1_000_000);
    let mut search = Search { store: Store::new(system), known: FxHashMap::default(), work, limit };
    let start = search.store.instance(term, &[]);
    match search.stops(start, 0) {
        Ok(stops) => Height::Exactly(stops.iter().map(|stop| stop.steps).max().unwrap_or(0)),
        Err(Some(looping)) => Height::Loop(show(&search.store.term(looping))),
        Err(None) => Height::PastLimit,
    }
}

/// A reduct that is normal, or that is a redex which a longer rule might match as part of a call.
#[derive(Clone, Copy)]
struct Stop {
    term: Id,
    is_normal: bool,
    steps: u64,
}

/// The error is the term that loops, or none at a limit.
type Stops = Result<Rc<[Stop]>, Option<Id>>;

struct Search<'a> {
    store: Store<'a>,
    /// None while the term is being explored.
    known: FxHashMap<Id, Option<Rc<[Stop]>>>,
    work: u64,
    limit: u64,
}

impl Search<'_> {
    /// `taken` steps have led here.
    fn stops(&mut self, id: Id, taken: u64) -> Stops {
        if self.store.is_value(id) {
            return Ok([Stop { term: id, is_normal: true, steps: 0 }].into());
        }
        if let Some(known) = self.known.get(&id) {
            return known.clone().ok_or(Some(id));
        }
        if taken > self.limit || self.store.is_full() {
            return Err(None);
        }
        self.known.insert(id, None);
        let stops = with_stack(|| self.explore(id, taken))?;
        self.known.insert(id, Some(stops.clone()));
        Ok(stops)
    }

    fn explore(&mut self, id: Id, taken: u64) -> Stops {
        let mut found: FxHashMap<Id, Stop> = FxHashMap::default();
        let Some((function, argument)) = self.store.as_application(id) else {
            self.at_root(Stop { term: id, is_normal: true, steps: 0 }, taken, &mut found)?;
            return Ok(found.into_values().collect());
        };
        let (functions, arguments) = (self.stops(function, taken)?, self.stops(argument, taken)?);
        for function in functions.iter() {
            for argument in arguments.iter().filter(|argument| argument.is_normal) {
                let term = self.store.add(Node::App(function.term, argument.term));
                let steps = function.steps.saturating_add(argument.steps);
                self.at_root(
                    Stop { term, is_normal: function.is_normal, steps },
                    taken,
                    &mut found,
                )?;
            }
        }
        Ok(found.into_values().collect())
    }

    /// `reached.is_normal` speaks only of the term's parts.
    fn at_root(
        &mut self,
        reached: Stop,
        taken: u64,
        found: &mut FxHashMap<Id, Stop>,
    ) -> Result<(), Option<Id>> {
        let reducts = self.store.root_steps(reached.term);
        let is_normal = reached.is_normal && reducts.is_empty();
        self.spend()?;
        if is_normal || self.store.awaits_arguments(reached.term) {
            self.record(Stop { is_normal, ..reached }, found)?;
        }
        let steps = reached.steps.saturating_add(1);
        for (_, reduct) in reducts {
            for stop in self.stops(reduct, taken.saturating_add(steps))?.iter() {
                self.record(Stop { steps: steps.saturating_add(stop.steps), ..*stop }, found)?;
            }
        }
        Ok(())
    }

    fn record(&mut self, stop: Stop, found: &mut FxHashMap<Id, Stop>) -> Result<(), Option<Id>> {
        self.spend()?;
        let longest = found.entry(stop.term).or_insert(stop);
        longest.steps = longest.steps.max(stop.steps);
        if stop.steps > self.limit { Err(None) } else { Ok(()) }
    }

    fn spend(&mut self) -> Result<(), Option<Id>> {
        self.work = self.work.checked_sub(1).filter(|_| !self.store.is_full()).ok_or(None)?;
        Ok(())
    }
}
