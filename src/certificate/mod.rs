//! The prover-neutral certificate. A back end only prints it.

mod build;

pub use crate::witness::{Inequality, IterLaw, Law, Premise, Reason, Scope, Script, Step};

use std::collections::BTreeSet;
use std::sync::Arc;

use num_bigint::BigUint;

use crate::model::{Interpretation, Var};
use crate::system::{RuleId, SymbolId, System};

#[derive(Debug)]
pub struct Certificate<'a> {
    /// The input's file name, without its folder.
    pub source_name: String,
    pub system: &'a System,
    pub interpretation: &'a Interpretation,
    /// False if the checker did not prove the interpretation.
    pub proved: bool,
    /// The dimensions of all iterations in the interpretation.
    pub iteration_dimensions: BTreeSet<usize>,
    /// For each rule, the lemma that it decreases.
    ///
    /// Its goals compare the left-hand side (large) with the right: the cost number (strictly), the
    /// cost of applying both sides to each further argument, then each component of the size.
    ///
    /// Sizes are the interpretation's expressions with the arguments put in, unsimplified. A cost
    /// number is `Expr::sum` of the term's summands:
    /// - a symbol has its stage 0 cost, and a rule variable has its cost number if it has one;
    /// - `s t` has those of `s`, then those of `t`, then the cost of the application;
    /// - but where a symbol heads the term, the stages below its `Entry::free_stages` are left out;
    /// - a bound variable and an abstraction have none. Applying an abstraction costs the sum of 1
    ///   and its body's summands.
    pub rules: Vec<Lemma>,
    /// For each symbol, a rule of least arity; none for a constructor. Values are free if each
    /// symbol's `Entry::free_stages` is at least that arity, or covers all stages.
    pub least_rules: Vec<Option<RuleId>>,
    pub values_are_free: bool,
    pub runtime: Option<Runtime>,
}

/// Goals that hold for all values of the variables, the functions among them being monotone.
#[derive(Debug)]
pub struct Lemma {
    pub variables: Vec<Var>,
    pub goals: Vec<Goal>,
}

#[derive(Debug)]
pub struct Goal {
    /// What is compared, for a comment: `cost`, `size.len`.
    pub label: String,
    pub claim: Inequality,
    /// If set, the goal is `large > small`, and the script ends in `large >= small + 1`.
    pub strict: bool,
    /// None for an open goal, in an unchecked export.
    pub script: Option<Arc<Script>>,
}

/// A basic term with `n` symbols takes at most `factor * (n + 1) ^ degree` steps.
#[derive(Debug)]
pub struct Runtime {
    pub factor: BigUint,
    pub degree: u32,
    /// For each sort and each component, whether it is joined with the next. The norm of a size is
    /// the sum of its components, where a run of joined ones counts as its maximum.
    pub joins: Vec<Vec<bool>>,
    /// Empty, or for each sort and each component whether it may grow quadratically.
    pub fast: Vec<Vec<bool>>,
    /// The most that one constructor adds to the norm.
    pub increment: BigUint,
    /// For each first-order symbol, in order, its lemmas with an ending for their names.
    ///
    /// A constructor has the one goal that `increment` and its arguments' norms add up to at least
    /// its size's norm, the fast components counting as 0. If there are any, a second lemma says
    /// the same of all components, with `increment` times each argument's first norm added.
    ///
    /// A defined symbol has, over one variable `n`, the goal that the bound is at least its costs.
    /// Every component of every argument is `increment * n` there, or else the square of that.
    pub lemmas: Vec<(SymbolId, &'static str, Lemma)>,
}

impl Runtime {
    pub fn lemmas_of(&self, symbol: SymbolId) -> impl Iterator<Item = (&'static str, &Lemma)> {
        let own = &self.lemmas[self.lemmas.partition_point(|(owner, ..)| *owner < symbol)..];
        own.iter()
            .take_while(move |(owner, ..)| *owner == symbol)
            .map(|(_, ending, lemma)| (*ending, lemma))
    }
}
