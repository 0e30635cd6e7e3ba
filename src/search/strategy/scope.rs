//! Which rules the plans must make decrease.

use std::sync::Arc;

use super::turn::{Plan, Turn};
use crate::input::Input;
use crate::search::budget::Miss;
use crate::search::facts::Facts;
use crate::search::outcome::{Options, Rank};
use crate::search::technique::Technique;
use crate::system::RuleId;
use crate::usage::{self, Usage};

fn leaving_out(input: &Arc<Input>, more: Vec<RuleId>) -> Arc<Facts> {
    let mut unused = [input.unused.clone(), more].concat();
    unused.sort_unstable();
    unused.dedup();
    let rules = Usage::new(&input.system, &unused).used_rules().collect();
    Arc::new(Facts::new(input, rules, unused))
}

/// All rules that can fire. A result for these can also prove termination.
pub fn firing_rules(input: &Arc<Input>, options: &Options) -> Arc<Facts> {
    let never = options.allows(Technique::NeverFiring).then(|| usage::never_firing(&input.system));
    leaving_out(input, never.unwrap_or_default())
}

/// The rules that a basic term reaches, if those are fewer than the `firing` ones.
pub fn reached_rules(firing: &Facts, options: &Options) -> Option<Arc<Facts>> {
    (options.allows(Technique::Unreached) && firing.has_basic_terms()).then_some(())?;
    let reached = leaving_out(&firing.input, usage::dispensable(firing.system()));
    (reached.rules.len() < firing.rules.len()).then_some(reached)
}

/// A plan for the reached rules. Its result is worth nothing without a degree.
pub struct OnReachedRules(pub Arc<dyn Plan>);

impl Plan for OnReachedRules {
    fn technique(&self) -> Technique {
        self.0.technique()
    }

    fn describe(&self) -> String {
        format!("{}, without {} rules", self.0.describe(), Technique::Unreached)
    }

    fn aim(&self) -> Rank {
        self.0.aim()
    }

    fn may_prove_termination(&self) -> bool {
        false
    }

    fn delay(&self) -> u64 {
        self.0.delay()
    }

    fn run(&self, turn: &mut Turn<'_>) -> Result<(), Miss> {
        self.0.run(turn)
    }
}
