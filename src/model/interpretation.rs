//! The interpretation of a signature.

use super::{Argument, Expr, Tuple, Var};
use crate::diagnostic::Span;

/// The components of a sort's size.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shape {
    pub dimension: usize,
    /// One for each component, if the user named them.
    pub names: Option<Vec<String>>,
}

/// The interpretation key: a shape for each sort.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Key {
    pub shapes: Vec<Shape>,
}

/// The interpretation of one symbol, in terms of its arguments' variables.
#[derive(Clone, Debug)]
pub struct Entry {
    /// One for each argument of the symbol's type.
    pub arguments: Vec<Argument>,
    /// The cost after 0, .., n arguments. A cost that is always 0 is the literal 0.
    pub costs: Vec<Expr>,
    /// One for each component of the result.
    pub size: Vec<Expr>,
    pub span: Span,
}

impl Entry {
    /// The number of leading stages, from stage 0, whose cost is the literal 0.
    pub fn free_stages(&self) -> usize {
        self.costs.iter().take_while(|cost| cost.is_zero()).count()
    }

    /// What the size is a function of.
    pub fn size_parameters(&self) -> Vec<Var> {
        self.arguments.iter().flat_map(|argument| &argument.size).cloned().collect()
    }

    /// What the cost after `stage` arguments is a function of.
    pub fn cost_parameters(&self, stage: usize) -> Vec<Var> {
        self.arguments[..stage].iter().flat_map(Argument::vars).cloned().collect()
    }

    /// The symbol's tuple. Its cost number is `costs[0]`.
    pub fn tuple(&self) -> Tuple {
        let result = Tuple { size: self.size.clone(), cost: Vec::new() };
        let stages = self.arguments.iter().zip(&self.costs[1..]).rev();
        stages.fold(result, |tuple, (argument, cost)| tuple.abstracted(argument, cost))
    }
}

/// A key, and an entry for each symbol.
#[derive(Clone, Debug)]
pub struct Interpretation {
    pub key: Key,
    pub entries: Vec<Entry>,
}
