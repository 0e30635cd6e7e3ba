//! Makes up families of basic terms. The choices are random, from a fixed seed.

use fastrand::Rng;

use super::signature::Signature;
use crate::lower::search::program::Program;
use crate::lower::search::terms::{apply, head_symbol};
use crate::lower::{Count, Pattern};
use crate::system::{InferredSort, SymbolId};

const SEED: u64 = 0;
/// How deep constructors are nested in a small term, in a layer, and above a tower.
const DEPTH: usize = 2;
/// So many random walks look for a layer, which has to lead back to its own sort.
const WALKS: usize = 6;

// The chances of the choices, in percent.
const FROM_A_LEFT_SIDE: u8 = 40;
const ARGUMENT_GROWS: u8 = 75;
const ARGUMENT_IS_REPEATED: u8 = 15;
const TOWER_AT_THE_TOP: u8 = 80;
const TOWER_ON_A_TOWER: u8 = 12;
const TWICE_AS_HIGH: u8 = 25;
const LAYER_GOES_ON: u8 = 10;
const SMALL_TERM_IS_A_LEAF: u8 = 70;

pub struct Shapes<'a> {
    program: &'a Program<'a>,
    pub signature: Signature,
    random: Rng,
}

/// Gives the terms that may replace a part of this sort. The flag says that it lies in a layer.
type Edit<'e, 'a> = &'e dyn Fn(&mut Shapes<'a>, &Pattern, InferredSort, bool) -> Vec<Pattern>;

impl<'a> Shapes<'a> {
    pub fn new(program: &'a Program<'a>) -> Shapes<'a> {
        Shapes { program, signature: Signature::new(program), random: Rng::with_seed(SEED) }
    }

    pub fn chance(&mut self, percent: u8) -> bool {
        self.random.u8(..100) < percent
    }

    pub fn pick<'t, T>(&mut self, among: &'t [T]) -> Option<&'t T> {
        self.random.choice(among)
    }

    fn argument_sorts(&self, symbol: SymbolId) -> Vec<InferredSort> {
        self.signature.sorts.arguments[symbol].clone()
    }

    /// There must be data for the symbol's arguments.
    pub fn family(&mut self, symbol: SymbolId) -> Pattern {
        let program = self.program;
        if self.chance(FROM_A_LEFT_SIDE)
            && let Some(rule) = self.pick(&program.usable[symbol])
            && let Some(family) =
                self.completed(&Pattern::from(&program.system.rules[*rule].lhs), true)
        {
            return family;
        }
        let mut arguments: Vec<(InferredSort, Pattern)> = Vec::new();
        for sort in self.argument_sorts(symbol) {
            let earlier = arguments.iter().rev().find(|(other, _)| *other == sort).cloned();
            let repeated = earlier.filter(|_| self.chance(ARGUMENT_IS_REPEATED));
            arguments.push(repeated.unwrap_or_else(|| (sort, self.argument(sort, DEPTH))));
        }
        Pattern::call(symbol, arguments.into_iter().map(|(_, argument)| argument))
    }

    /// The call with data for its variables, if that makes it basic. Without `may_grow` the data
    /// are the first leaves.
    pub fn completed(&mut self, call: &Pattern, may_grow: bool) -> Option<Pattern> {
        let (symbol, arguments) = (head_symbol(call)?, call.spine().1);
        let sorts = self.argument_sorts(symbol);
        (sorts.len() == arguments.len() && self.signature.has_data_for(symbol)).then_some(())?;
        let arguments = arguments
            .into_iter()
            .zip(sorts)
            .map(|(argument, sort)| self.data(argument, sort, may_grow));
        Some(Pattern::call(symbol, arguments.collect::<Option<Vec<_>>>()?))
    }

    fn data(&mut self, term: &Pattern, sort: InferredSort, may_grow: bool) -> Option<Pattern> {
        match term {
            Pattern::Variable(_) if may_grow => Some(self.argument(sort, DEPTH - 1)),
            Pattern::Variable(_) => Some(self.signature.leaves[sort][0].clone()),
            Pattern::Hole => Some(Pattern::Hole),
            Pattern::Tower(tower) => {
                let layer = self.data(&tower.layer, sort, false)?;
                Pattern::tower(layer, &tower.height, &self.data(&tower.base, sort, may_grow)?).ok()
            }
            _ => self.program.is_constructed(term).then(|| self.completed(term, may_grow))?,
        }
    }

    fn argument(&mut self, sort: InferredSort, depth: usize) -> Pattern {
        if self.chance(ARGUMENT_GROWS) {
            self.growing(sort, depth)
        } else {
            self.small(sort, DEPTH)
        }
    }

    fn constructor(&mut self, sort: InferredSort) -> Option<SymbolId> {
        self.random.choice(&self.signature.constructors[sort]).copied()
    }

    fn small(&mut self, sort: InferredSort, depth: usize) -> Pattern {
        if depth > 0
            && !self.chance(SMALL_TERM_IS_A_LEAF)
            && let Some(symbol) = self.constructor(sort)
        {
            let sorts = self.argument_sorts(symbol);
            return Pattern::call(
                symbol,
                sorts.into_iter().map(|sort| self.small(sort, depth - 1)),
            );
        }
        self.random.choice(&self.signature.leaves[sort]).expect("the sort has data").clone()
    }

    fn growing(&mut self, sort: InferredSort, depth: usize) -> Pattern {
        if (depth == 0 || self.chance(TOWER_AT_THE_TOP))
            && let Some(layer) = (0..WALKS).find_map(|_| self.layer(sort, sort, DEPTH))
        {
            let is_stacked = depth > 0 && self.chance(TOWER_ON_A_TOWER);
            let base = if is_stacked { self.growing(sort, depth - 1) } else { self.small(sort, 1) };
            let factor = if self.chance(TWICE_AS_HIGH) { 2u8 } else { 1 };
            let height = &Count::number(0) * &Count::constant(factor);
            return Pattern::tower(layer, &height, &base).unwrap_or(base);
        }
        match self.constructor(sort).filter(|_| depth > 0) {
            Some(symbol) => {
                let sorts = self.argument_sorts(symbol);
                Pattern::call(symbol, sorts.into_iter().map(|sort| self.argument(sort, depth - 1)))
            }
            None => self.small(sort, 0),
        }
    }

    /// A term of `sort` with a hole of sort `goal`, which is not some smaller layer twice.
    fn layer(&mut self, sort: InferredSort, goal: InferredSort, depth: usize) -> Option<Pattern> {
        let symbol = self.constructor(sort)?;
        let sorts = self.argument_sorts(symbol);
        let hole = self.random.usize(..sorts.len());
        let mut arguments: Vec<Pattern> =
            sorts.iter().map(|sort| self.small(*sort, DEPTH)).collect();
        arguments[hole] = Pattern::Hole;
        let outer = Pattern::call(symbol, arguments);
        if sorts[hole] == goal && (depth == 0 || !self.chance(LAYER_GOES_ON)) {
            return Some(outer);
        }
        let inner = self.layer(sorts[hole], goal, depth.checked_sub(1)?)?;
        Some(if inner == outer { outer } else { outer.fill(&inner) })
    }

    /// The family with one part made up anew.
    pub fn mutated(&mut self, family: &Pattern) -> Option<Pattern> {
        let mutants = self.edited_arguments(family, false, &|shapes, _, sort, is_in_layer| {
            vec![if is_in_layer { shapes.small(sort, DEPTH) } else { shapes.argument(sort, 1) }]
        });
        self.pick(&mutants).cloned()
    }

    /// Each family in which one part is simpler.
    pub fn simplified(&mut self, family: &Pattern) -> Vec<Pattern> {
        self.edited_arguments(family, false, &|shapes, part, sort, _| {
            let leaves = &shapes.signature.leaves[sort];
            let mut simpler: Vec<Pattern> = leaves.iter().take(2).cloned().collect();
            if let Pattern::Tower(tower) = part {
                simpler.extend(Pattern::tower(tower.layer.clone(), &Count::number(0), &tower.base));
            }
            if let Some(symbol) = head_symbol(part) {
                let arguments = part.spine().1.into_iter().zip(shapes.argument_sorts(symbol));
                simpler.extend(
                    arguments.filter(|(_, own)| *own == sort).map(|(inner, _)| inner.clone()),
                );
            }
            simpler.retain(|term| intricacy(term) < intricacy(part));
            simpler
        })
    }

    fn edited_arguments(
        &mut self,
        call: &Pattern,
        is_in_layer: bool,
        edit: Edit<'_, 'a>,
    ) -> Vec<Pattern> {
        let Some(symbol) = head_symbol(call) else { return Vec::new() };
        let (head, arguments) = call.spine();
        let mut results = Vec::new();
        for (index, sort) in self.argument_sorts(symbol).into_iter().enumerate() {
            for replacement in self.edited(arguments[index], sort, is_in_layer, edit) {
                let argument = |(other, old): (usize, &&Pattern)| {
                    if other == index { replacement.clone() } else { (*old).clone() }
                };
                results.push(apply(head, arguments.iter().enumerate().map(argument)));
            }
        }
        results
    }

    fn edited(
        &mut self,
        part: &Pattern,
        sort: InferredSort,
        is_in_layer: bool,
        edit: Edit<'_, 'a>,
    ) -> Vec<Pattern> {
        if self.signature.leaves[sort].is_empty() {
            return Vec::new();
        }
        let mut results =
            if part.has_hole() { Vec::new() } else { edit(self, part, sort, is_in_layer) };
        if let Pattern::Tower(tower) = part {
            for layer in self.edited_arguments(&tower.layer, true, edit) {
                results.extend(Pattern::tower(layer, &tower.height, &tower.base));
            }
            for base in self.edited(&tower.base, sort, is_in_layer, edit) {
                results.extend(Pattern::tower(tower.layer.clone(), &tower.height, &base));
            }
        }
        results.extend(self.edited_arguments(part, is_in_layer, edit));
        results
    }
}

/// Its nodes, and for each tower how many layers it has for each n.
pub fn intricacy(family: &Pattern) -> usize {
    let layers = |part: &Pattern| match part {
        Pattern::Tower(tower) => {
            tower.height.summands().filter_map(|(_, value)| usize::try_from(value).ok()).sum()
        }
        _ => 0,
    };
    family.parts().map(|part| 1 + layers(part)).sum()
}
