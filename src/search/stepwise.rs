//! Solves the call graph's components one at a time, callees first: sizes, and then costs.
//!
//! Constructors start from a guess. When a component fails, the search backs up: it solves all that
//! came before again, together with that component and with unknown constructors.

use super::attempt::{Setting, Wanted};
use super::budget::{Budget, Miss};
use super::candidate::Candidate;
use super::constructors::Measure;
use super::polynomial::MAX_DEGREE;
use super::template::{Extra, Level, level};
use crate::system::SymbolId;
use Extra::{Countdown, Iteration, Maximum, Nothing, Power};

/// Polynomials of higher degree follow, and then a power.
const SIZES: [Level; 4] =
    [level(1, 0, Maximum), level(1, 0, Nothing), level(2, 0, Nothing), level(2, 0, Maximum)];
/// Where a size that is known has `pred` or `min`.
const COUNTDOWN_SIZES: [Level; 5] = [
    level(1, 0, Nothing),
    level(1, 0, Countdown),
    level(2, 0, Nothing),
    level(2, 0, Countdown),
    level(3, 0, Countdown),
];
const COSTS: [Level; 3] = [level(0, 0, Nothing), level(1, 0, Nothing), level(2, 0, Nothing)];
/// For both the sizes and the costs of symbols that take functions.
const WITH_FUNCTIONS: [Level; 9] = [
    level(0, 1, Nothing),
    level(1, 1, Nothing),
    level(1, 1, Maximum),
    level(1, 2, Nothing),
    level(1, 1, Iteration),
    level(2, 1, Nothing),
    level(3, 1, Nothing),
    level(1, 3, Nothing),
    level(2, 2, Nothing),
];

const SIZES_ALONE: Setting = Setting {
    size: [4, 3, 2],
    cost: [0; 3],
    width: 7,
    compares_sizes: true,
    compares_costs: false,
    defers_sizes: false,
};
const COSTS_ALONE: Setting = Setting {
    cost: [7, 5, 4],
    width: 14,
    compares_sizes: false,
    compares_costs: true,
    ..SIZES_ALONE
};
/// For callers of something large. Costs are linear in their unknowns, so width is cheap there.
const LARGE_SIZES: Setting = Setting { size: [10, 6, 4], width: 14, ..SIZES_ALONE };
const LARGE_COSTS: Setting = Setting { cost: [18, 14, 10], width: 30, ..COSTS_ALONE };
pub const TOGETHER: Setting =
    Setting { size: [2, 2, 1], cost: [4, 3, 2], width: 6, compares_costs: true, ..SIZES_ALONE };

pub struct Stepwise<'a, 'c> {
    candidate: &'c mut Candidate<'a>,
    /// The highest degree that the cost of a first-order symbol may have; none admits powers too.
    degree: Option<usize>,
    budget: &'c Budget,
    /// Of the sizes and costs that were found so far.
    highest_degree: usize,
}

impl<'a, 'c> Stepwise<'a, 'c> {
    pub fn new(
        candidate: &'c mut Candidate<'a>,
        degree: Option<usize>,
        budget: &'c Budget,
    ) -> Self {
        Stepwise { candidate, degree, budget, highest_degree: 0 }
    }

    /// A symbol needs a high degree only if what it calls has one.
    fn continued(&self, start: &[Level]) -> Vec<Level> {
        let reach = (self.highest_degree * 2).clamp(4, MAX_DEGREE);
        let higher = (3..=reach).map(|degree| level(degree, 0, Nothing));
        start.iter().copied().chain(higher).chain([level(1, 0, Power)]).collect()
    }

    /// The error has the component where the search stuck.
    pub fn solve(&mut self, guess: Measure) -> Result<(), (Miss, Vec<SymbolId>)> {
        let structure = self.candidate.structure;
        let constructors =
            (0..structure.system.symbols.len()).filter(|symbol| !structure.is_defined(*symbol));
        let wanted: Vec<_> =
            constructors.map(|symbol| (symbol, Wanted::Constructor(guess))).collect();
        self.candidate
            .solve(&wanted, &[], SIZES_ALONE, self.budget)
            .map_err(|miss| (miss, Vec::new()))?;
        let mut solved: Vec<(SymbolId, Wanted)> = Vec::new();
        for group in &structure.groups {
            let size = self.sizes(group);
            let levels = size.and_then(|size| Ok((size, self.costs(group)?)));
            let (size, cost) = levels
                .or_else(|first| {
                    self.back_up(group, size.ok(), &solved).map_err(|miss| first.or(miss))
                })
                .map_err(|miss| (miss, group.clone()))?;
            solved.extend(
                group.iter().map(|symbol| {
                    (*symbol, Wanted::Defined { size: Some(size), cost: Some(cost) })
                }),
            );
        }
        Ok(())
    }

    fn takes_functions(&self, group: &[SymbolId]) -> bool {
        group.iter().any(|symbol| self.candidate.structure.takes_functions(*symbol))
    }

    pub fn sizes(&mut self, group: &[SymbolId]) -> Result<Level, Miss> {
        let ladder = match self.takes_functions(group) {
            true => WITH_FUNCTIONS.to_vec(),
            false if self.candidate.counts_down() => COUNTDOWN_SIZES.to_vec(),
            false => self.continued(&SIZES),
        };
        let wanted = |level: Level| Wanted::Defined { size: Some(level), cost: None };
        let plain = ladder.iter().map(|level| (*level, SIZES_ALONE));
        self.climb(
            group,
            plain.chain(ladder[1..3].iter().map(|level| (*level, LARGE_SIZES))).collect(),
            wanted,
        )
    }

    fn costs(&mut self, group: &[SymbolId]) -> Result<Level, Miss> {
        let is_allowed = |level: &Level| {
            self.degree.is_none_or(|most| level.degree <= most && level.extra != Power)
        };
        let ladder: Vec<Level> = match self.takes_functions(group) {
            true => WITH_FUNCTIONS.into_iter().filter(|level| level.extra != Maximum).collect(),
            false => self.continued(&COSTS).into_iter().filter(is_allowed).collect(),
        };
        let reach = self.highest_degree.max(3);
        let settings = |level: Level| {
            [
                Some((level, COSTS_ALONE)),
                (level.nesting == 0 && level.degree <= reach && level.extra == Nothing)
                    .then_some((level, LARGE_COSTS)),
            ]
        };
        let wanted = |level: Level| Wanted::Defined { size: None, cost: Some(level) };
        self.climb(group, ladder.into_iter().flat_map(settings).flatten().collect(), wanted)
    }

    /// The first level that works.
    fn climb(
        &mut self,
        group: &[SymbolId],
        ladder: Vec<(Level, Setting)>,
        wanted: impl Fn(Level) -> Wanted,
    ) -> Result<Level, Miss> {
        let (rules, mut worst) = (self.candidate.structure.rules(group), Miss::Impossible);
        for (level, setting) in ladder {
            let wanted: Vec<_> = group.iter().map(|symbol| (*symbol, wanted(level))).collect();
            match self.candidate.solve(&wanted, &rules, setting, &self.budget.share(0.25)) {
                Ok(()) => {
                    self.highest_degree = self.highest_degree.max(level.degree);
                    return Ok(level);
                }
                Err(miss) => worst = worst.or(miss),
            }
        }
        Err(worst)
    }

    /// `size` is the level at which the group's sizes were found, if they were.
    fn back_up(
        &mut self,
        group: &[SymbolId],
        size: Option<Level>,
        solved: &[(SymbolId, Wanted)],
    ) -> Result<(Level, Level), Miss> {
        let structure = self.candidate.structure;
        // Layers find what this would, and sooner.
        if self.candidate.key().shapes.iter().any(|it| it.dimension > 1)
            && structure.admits_layers()
        {
            return Err(Miss::Impossible);
        }
        let affected = self.affected(group, solved);
        let earlier = solved.iter().filter(|(symbol, _)| affected[*symbol]);
        let defined: Vec<SymbolId> =
            earlier.clone().map(|(symbol, _)| *symbol).chain(group.iter().copied()).collect();
        let (rules, nesting) =
            (structure.rules(&defined), usize::from(self.takes_functions(group)));
        let measures = [Some(Measure::Additive), self.degree.is_none().then_some(Measure::Linear)];
        let mut ladder = vec![(level(1, nesting, Nothing), level(1, nesting, Nothing))];
        ladder.push((
            size.filter(|it| it.extra != Maximum).unwrap_or(level(2, nesting, Nothing)),
            level(2, nesting, Nothing),
        ));
        ladder.extend((nesting > 0).then_some((level(1, 1, Iteration), level(1, 1, Iteration))));
        ladder
            .retain(|(_, cost)| nesting > 0 || self.degree.is_none_or(|most| cost.degree <= most));
        let mut worst = Miss::Impossible;
        for (measure, (size, cost)) in measures
            .into_iter()
            .flatten()
            .flat_map(|it| ladder.iter().map(move |levels| (it, *levels)))
        {
            let constructors = (0..affected.len())
                .filter(|symbol| affected[*symbol] && !structure.is_defined(*symbol));
            let wanted: Vec<(SymbolId, Wanted)> =
                (constructors.map(|symbol| (symbol, Wanted::Constructor(measure))))
                    .chain(earlier.clone().map(|(symbol, wanted)| (*symbol, widened(*wanted))))
                    .chain(group.iter().map(|symbol| {
                        (*symbol, Wanted::Defined { size: Some(size), cost: Some(cost) })
                    }))
                    .collect();
            match self.candidate.solve(&wanted, &rules, TOGETHER, &self.budget.share(0.35)) {
                Ok(()) => return Ok((size, cost)),
                Err(miss) => worst = worst.or(miss),
            }
        }
        Err(worst)
    }

    /// The group, what it mentions, and every solved symbol that mentions one of those.
    fn affected(&self, group: &[SymbolId], solved: &[(SymbolId, Wanted)]) -> Vec<bool> {
        let mentions = &self.candidate.structure.mentions;
        let mut neighbours = vec![Vec::new(); mentions.len()];
        for caller in solved.iter().map(|(symbol, _)| symbol).chain(group) {
            for callee in &mentions[*caller] {
                neighbours[*caller].push(*callee);
                neighbours[*callee].push(*caller);
            }
        }
        let (mut affected, mut pending) = (vec![false; mentions.len()], group.to_vec());
        while let Some(symbol) = pending.pop() {
            if !std::mem::replace(&mut affected[symbol], true) {
                pending.extend(&neighbours[symbol]);
            }
        }
        affected
    }
}

/// Under other constructors, a maximum seldom pays for its size, and a constant seldom suffices.
fn widened(wanted: Wanted) -> Wanted {
    let widen = |it: Level| {
        level(it.degree.max(1), it.nesting, if it.extra == Maximum { Nothing } else { it.extra })
    };
    match wanted {
        Wanted::Defined { size, cost } => {
            Wanted::Defined { size: size.map(widen), cost: cost.map(widen) }
        }
        constructor => constructor,
    }
}
