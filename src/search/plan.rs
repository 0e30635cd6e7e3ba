//! The ways to search, in the order in which they are tried.

use super::attempt::Wanted;
use super::constructors::Measure;
use super::countdown::tested_terms;
use super::structure::Structure;
use super::template::{Extra, Level, level};
use crate::system::SymbolId;
use Extra::{Countdown, Iteration, Maximum, Nothing, Power};
use Measure::{
    Additive, Counting, Depth, Lagging, Length, Linear, Shared, Spine, Triangular, Weight,
};

/// How good a result is; less is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Degree(usize),
    Termination,
}

/// The same templates for all symbols.
#[derive(Clone, Copy, Debug)]
pub struct Uniform {
    pub dimension: usize,
    pub measure: Measure,
    pub size: Level,
    pub cost: Level,
}

impl Uniform {
    pub fn rank(&self) -> Rank {
        match self.measure {
            _ if self.cost.extra == Power => Rank::Termination,
            Linear => Rank::Termination,
            // Its sizes are quadratic, and then so are those of the layers beside it.
            Triangular => Rank::Degree(4 * self.cost.degree),
            _ => Rank::Degree(self.cost.degree),
        }
    }

    pub fn wanted(&self, structure: &Structure<'_>) -> Vec<(SymbolId, Wanted)> {
        let defined = Wanted::Defined { size: Some(self.size), cost: Some(self.cost) };
        let wanted = |symbol: SymbolId| {
            (
                symbol,
                if structure.is_defined(symbol) {
                    defined
                } else {
                    Wanted::Constructor(self.measure)
                },
            )
        };
        (0..structure.system.symbols.len()).map(wanted).collect()
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Plan {
    /// The flag admits results without a polynomial degree.
    Stepwise(usize, Measure, bool),
    Layers(Uniform),
    AtOnce(Uniform),
}

impl Plan {
    /// What it is for: it is of use only while the best result is worse.
    pub fn rank(&self) -> Rank {
        match self {
            Plan::Stepwise(_, _, false) => Rank::Degree(1),
            Plan::Stepwise(_, _, true) => Rank::Termination,
            Plan::Layers(shape) | Plan::AtOnce(shape) => shape.rank(),
        }
    }
}

const fn uniform(
    dimension: usize,
    measure: Measure,
    size: (usize, Extra),
    cost: (usize, Extra),
    nesting: usize,
) -> Uniform {
    Uniform {
        dimension,
        measure,
        size: level(size.0, nesting, size.1),
        cost: level(cost.0, nesting, cost.1),
    }
}

const fn polynomial(dimension: usize, measure: Measure, size: usize, cost: usize) -> Uniform {
    uniform(dimension, measure, (size, Nothing), (cost, Nothing), 1)
}

const fn countdown(cost: usize) -> Uniform {
    uniform(1, Counting, (1, Countdown), (cost, Countdown), 1)
}

const LAYERED: [Plan; 32] = [
    Plan::Layers(polynomial(1, Additive, 0, 0)),
    Plan::Stepwise(1, Weight, false),
    Plan::Layers(polynomial(1, Additive, 1, 1)),
    Plan::Layers(polynomial(1, Additive, 1, 2)),
    Plan::Layers(countdown(1)),
    Plan::Layers(countdown(2)),
    Plan::Stepwise(2, Spine, false),
    Plan::Layers(polynomial(2, Additive, 1, 1)),
    Plan::Layers(polynomial(2, Shared, 1, 1)),
    Plan::Layers(polynomial(2, Lagging, 1, 1)),
    Plan::Layers(uniform(1, Depth, (1, Maximum), (1, Nothing), 1)),
    Plan::Layers(polynomial(2, Depth, 1, 1)),
    Plan::Layers(polynomial(1, Additive, 2, 2)),
    Plan::Layers(polynomial(2, Triangular, 1, 1)),
    Plan::Layers(polynomial(1, Additive, 1, 3)),
    Plan::Layers(polynomial(1, Linear, 1, 1)),
    Plan::Layers(uniform(2, Depth, (1, Maximum), (1, Nothing), 1)),
    Plan::Layers(polynomial(2, Additive, 1, 2)),
    Plan::Layers(polynomial(2, Lagging, 1, 2)),
    Plan::Layers(polynomial(2, Shared, 1, 2)),
    Plan::Layers(uniform(1, Additive, (1, Maximum), (2, Maximum), 1)),
    Plan::Layers(uniform(1, Depth, (1, Maximum), (2, Nothing), 1)),
    Plan::Layers(polynomial(1, Additive, 2, 3)),
    Plan::Layers(countdown(3)),
    Plan::Layers(polynomial(3, Additive, 1, 1)),
    Plan::Stepwise(1, Weight, true),
    Plan::Layers(polynomial(2, Linear, 1, 1)),
    Plan::Layers(polynomial(1, Linear, 2, 2)),
    Plan::Layers(uniform(1, Additive, (1, Nothing), (1, Power), 1)),
    Plan::Stepwise(2, Spine, true),
    Plan::Layers(polynomial(2, Additive, 2, 2)),
    Plan::Layers(polynomial(3, Shared, 1, 1)),
];

const GENERAL: [Plan; 22] = [
    Plan::Stepwise(2, Length, false),
    Plan::Stepwise(1, Weight, false),
    Plan::AtOnce(polynomial(1, Additive, 1, 1)),
    Plan::Stepwise(1, Weight, true),
    Plan::AtOnce(polynomial(1, Linear, 1, 1)),
    Plan::Stepwise(2, Spine, false),
    Plan::AtOnce(polynomial(1, Additive, 1, 2)),
    Plan::Stepwise(1, Length, true),
    Plan::AtOnce(uniform(1, Linear, (1, Nothing), (1, Nothing), 2)),
    Plan::AtOnce(polynomial(2, Additive, 1, 1)),
    Plan::AtOnce(countdown(1)),
    Plan::AtOnce(polynomial(1, Linear, 2, 2)),
    Plan::Stepwise(2, Spine, true),
    Plan::AtOnce(uniform(1, Linear, (1, Iteration), (1, Iteration), 1)),
    Plan::AtOnce(polynomial(2, Lagging, 1, 1)),
    Plan::AtOnce(polynomial(2, Linear, 1, 1)),
    Plan::AtOnce(uniform(1, Depth, (1, Maximum), (2, Nothing), 1)),
    Plan::AtOnce(countdown(2)),
    Plan::AtOnce(polynomial(1, Additive, 2, 3)),
    Plan::AtOnce(polynomial(2, Additive, 1, 2)),
    Plan::AtOnce(uniform(1, Linear, (1, Nothing), (1, Power), 1)),
    Plan::AtOnce(polynomial(3, Linear, 1, 1)),
];

pub fn plans(structure: &Structure<'_>) -> Vec<Plan> {
    let has_tests = structure.system.rules.iter().any(|it| !tested_terms(structure, it).is_empty());
    let is_of_use = |plan: &Plan| {
        has_tests
            || !matches!(plan, Plan::Layers(shape) | Plan::AtOnce(shape) if shape.size.extra == Countdown)
    };
    let all = if structure.admits_layers() { &LAYERED[..] } else { &GENERAL };
    all.iter().copied().filter(is_of_use).collect()
}
