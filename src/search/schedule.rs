//! Shares the time among the plans: each gets a short turn, and those that need more get longer ones.

use std::collections::VecDeque;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use super::budget::{Budget, Miss};
use super::locked;
use super::plan::{Plan, Rank};

/// The first turn is this part of the whole time, within these bounds.
const FIRST_TURN: (f64, Duration, Duration) =
    (0.1, Duration::from_millis(300), Duration::from_secs(3));
const GROWTH: u32 = 4;

pub struct Schedule {
    deadline: Instant,
    state: Mutex<State>,
}

struct State {
    waiting: VecDeque<(Plan, Duration)>,
    started: Vec<(Rank, Budget)>,
    /// Only plans of a lower rank are still of use.
    limit: Option<Rank>,
}

impl Schedule {
    pub fn new(plans: &[Plan], deadline: Instant) -> Schedule {
        let turn =
            Budget::until(deadline).left().mul_f64(FIRST_TURN.0).clamp(FIRST_TURN.1, FIRST_TURN.2);
        let waiting = plans.iter().map(|plan| (*plan, turn)).collect();
        Schedule {
            deadline,
            state: Mutex::new(State { waiting, started: Vec::new(), limit: None }),
        }
    }

    /// Runs plans until none is left or the time is up.
    pub fn work(&self, run: impl Fn(&Plan, &Budget) -> Result<(), Miss>) {
        while let Some((plan, turn, budget)) = self.next() {
            let start = Instant::now();
            let result = run(&plan, &budget);
            if std::env::var_os("TRACE").is_some() {
                eprintln!(
                    "{:.2} {result:?} {}",
                    start.elapsed().as_secs_f64(),
                    format!("{plan:?}")
                        .replace(|c: char| c.is_lowercase() || " {}:".contains(c), "")
                );
            }
            if result == Err(Miss::OutOfTime) {
                locked(&self.state).waiting.push_back((plan, turn.saturating_mul(GROWTH)));
            }
        }
    }

    fn next(&self) -> Option<(Plan, Duration, Budget)> {
        let mut state = locked(&self.state);
        let (limit, left) = (state.limit, Budget::until(self.deadline).left());
        state.waiting.retain(|(plan, _)| limit.is_none_or(|limit| plan.rank() < limit));
        let (plan, turn) =
            (left > Duration::from_millis(20)).then(|| state.waiting.pop_front())??;
        let budget = Budget::until(Instant::now() + turn.min(left));
        state.started.push((plan.rank(), budget.clone()));
        Some((plan, turn, budget))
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
