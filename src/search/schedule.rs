//! Shares the time among the plans: each gets a short turn, and those that need more get longer ones.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use super::budget::{Budget, Miss};
use super::locked;
use super::plan::{Plan, Rank};

/// The first turn is this part of the whole time, within these bounds.
const FIRST_TURN: (f64, Duration, Duration) =
    (0.08, Duration::from_millis(300), Duration::from_secs(3));
const GROWTH: u32 = 3;

pub struct Schedule {
    deadline: Instant,
    state: Mutex<State>,
}

struct Turn {
    plan: Plan,
    length: Duration,
    /// The lowest goes first. Later plans are harder, so a simple one that ran out of time gets its
    /// longer turn before they get their first.
    order: u32,
}

struct State {
    waiting: Vec<Turn>,
    started: Vec<(Rank, Budget)>,
    /// Only plans of a lower rank are still of use.
    limit: Option<Rank>,
}

impl Schedule {
    pub fn new(plans: &[Plan], deadline: Instant) -> Schedule {
        let length =
            Budget::until(deadline).left().mul_f64(FIRST_TURN.0).clamp(FIRST_TURN.1, FIRST_TURN.2);
        let waiting = plans
            .iter()
            .zip(3..)
            .map(|(plan, order)| Turn { plan: *plan, length, order })
            .collect();
        Schedule {
            deadline,
            state: Mutex::new(State { waiting, started: Vec::new(), limit: None }),
        }
    }

    /// Runs plans until none is left or the time is up.
    pub fn work(&self, run: impl Fn(&Plan, &Budget) -> Result<(), Miss>) {
        while let Some((Turn { plan, length, order }, budget)) = self.next() {
            if run(&plan, &budget) == Err(Miss::OutOfTime) {
                // A stepwise plan that times out has mostly backed up into what the others do better.
                let delay = if matches!(plan, Plan::Stepwise(..)) { 2 * GROWTH } else { GROWTH };
                let (length, order) = (length.saturating_mul(GROWTH), order.saturating_mul(delay));
                locked(&self.state).waiting.push(Turn { plan, length, order });
            }
        }
    }

    fn next(&self) -> Option<(Turn, Budget)> {
        let mut state = locked(&self.state);
        let (limit, left) = (state.limit, Budget::until(self.deadline).left());
        state.waiting.retain(|turn| limit.is_none_or(|limit| turn.plan.rank() < limit));
        state.waiting.sort_by_key(|turn| std::cmp::Reverse(turn.order));
        let turn = state.waiting.pop_if(|_| left > Duration::from_millis(20))?;
        let budget = Budget::until(Instant::now() + turn.length.min(left));
        state.started.push((turn.plan.rank(), budget.clone()));
        Some((turn, budget))
    }

    /// Ends the plans that cannot do better than `rank`.
    pub fn limit_to(&self, rank: Rank) {
        let mut state = locked(&self.state);
        state.limit = Some(state.limit.map_or(rank, |limit| limit.min(rank)));
        state
            .started
            .iter()
            .filter(|(own, _)| *own >= rank)
            .for_each(|(_, budget)| budget.cancel());
    }

    /// Whether every plan has had all the time that it needed.
    pub fn is_exhausted(&self) -> bool {
        let state = locked(&self.state);
        state.waiting.is_empty() && state.limit.is_none()
    }
}
