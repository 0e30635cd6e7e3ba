//! Polynomial bounds on the runtime of basic terms.
//!
//! If each constructor adds at most `increment` to the norm of a size, then every
//! component of a constructor term with `n` symbols is at most `increment * n`. Costs are monotone,
//! so a defined symbol's cost there bounds each basic term with `n` symbols that it heads.

mod norm;

use std::sync::Arc;

use num_bigint::BigUint;
use num_integer::{Integer, binomial};

use crate::model::{Argument, Entry, Evaluator, Expr, Interpretation, Kind, NoVariables, Var};
use crate::obligation::Inequality;
use crate::refute::refute;
use crate::system::{SymbolId, System};
use crate::witness::{Effort, Interrupt, Script, polynomial_above, prove};
pub use norm::Norm;

/// `factor * (n + 1) ^ degree`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial {
    pub factor: BigUint,
    pub degree: u32,
}

/// An inequality with its witness.
#[derive(Clone, Debug)]
pub struct Proved {
    pub symbol: SymbolId,
    pub variables: Vec<Var>,
    pub claim: Inequality,
    pub script: Arc<Script>,
}

/// A bound for all basic terms, with the lemmas that `certificate::Runtime` describes.
#[derive(Clone, Debug)]
pub struct Runtime {
    pub bound: Polynomial,
    pub norm: Norm,
    pub increment: BigUint,
    pub additive: Vec<Proved>,
    pub bounded: Vec<Proved>,
}

/// Why no polynomial follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// Every defined symbol takes a function.
    NoBasicTerms,
    NotAdditive(SymbolId),
    NotPolynomial(SymbolId),
}

#[derive(Clone, Debug)]
pub struct Complexity {
    pub overall: Result<Runtime, Obstacle>,
    /// For each symbol, the bound for the basic terms that it heads, if there is one.
    pub by_symbol: Vec<Option<Polynomial>>,
}

/// The interpretation must be proved.
pub fn analyse(
    system: &System,
    interpretation: &Interpretation,
    interrupt: Interrupt<'_>,
) -> Complexity {
    let mut by_symbol = vec![None; system.symbols.len()];
    let overall =
        Analysis { system, interpretation, entries: &interpretation.entries, interrupt }.runtime(&mut by_symbol);
    Complexity { overall, by_symbol }
}

struct Analysis<'a> {
    system: &'a System,
    interpretation: &'a Interpretation,
    entries: &'a [Entry],
    interrupt: Interrupt<'a>,
}

impl Analysis<'_> {
    fn runtime(
        &self,
        by_symbol: &mut [Option<Polynomial>],
    ) -> Result<Runtime, Obstacle> {
        let system = self.system;
        let least_rules = system.least_rules();
        let (defined, constructors): (Vec<SymbolId>, Vec<SymbolId>) = (0..system.symbols.len())
            .filter(|symbol| system.symbols[*symbol].ty.is_first_order())
            .partition(|symbol| least_rules[*symbol].is_some());
        if defined.is_empty() {
            return Err(Obstacle::NoBasicTerms);
        }
        let (norm, increment, additive) = self.additivity(Norm::default(), &constructors).or_else(|obstacle| {
            let norm = Norm::joining(system, self.interpretation, &constructors).ok_or(obstacle)?;
            self.additivity(norm, &constructors).map_err(|_| obstacle)
        })?;

        let n = Var::new("n", Kind::NUMBER);
        let costs: Vec<BasicCost> =
            defined.iter().map(|symbol| self.basic_cost(*symbol, &increment, &n)).collect();
        for cost in &costs {
            let own = cost.coefficients.as_ref().map(|coefficients| enclosing(&[coefficients]));
            by_symbol[cost.symbol] = own.filter(|own| self.bounded(cost, own, &n).is_some());
        }
        let coefficients: Vec<&Vec<BigUint>> =
            costs.iter().filter_map(|cost| cost.coefficients.as_ref()).collect();
        let bound = enclosing(&coefficients);
        let prove_bounded = |cost: &BasicCost| {
            let has_own = by_symbol[cost.symbol].is_some();
            has_own
                .then(|| self.bounded(cost, &bound, &n))
                .flatten()
                .ok_or(Obstacle::NotPolynomial(cost.symbol))
        };
        let bounded = costs.iter().map(prove_bounded).collect::<Result<_, _>>()?;
        Ok(Runtime { bound, norm, increment, additive, bounded })
    }

    fn variables(&self, symbol: SymbolId) -> Vec<Var> {
        self.entries[symbol].arguments.iter().flat_map(Argument::vars).cloned().collect()
    }

    /// The sum of `exprs`, with `value` for every component of the symbol's arguments.
    fn total_at(&self, symbol: SymbolId, exprs: &[Expr], value: Expr) -> Expr {
        let variables = self.variables(symbol);
        Expr::sum(exprs.iter().cloned()).substitute(&variables, &vec![value; variables.len()])
    }

    /// The increment, and that no constructor adds more to the norm.
    fn additivity(&self, norm: Norm, constructors: &[SymbolId]) -> Result<(Norm, BigUint, Vec<Proved>), Obstacle> {
        let size = |symbol: SymbolId| norm.summands(self.system.symbols[symbol].ty.split().1, &self.entries[symbol].size);
        let mut increment = BigUint::ZERO;
        for symbol in constructors {
            let at_zero = self.total_at(*symbol, &size(*symbol), Expr::zero());
            let added = Evaluator::new(1_000_000).value(&at_zero, &NoVariables);
            increment = increment.max(added.ok_or(Obstacle::NotAdditive(*symbol))?);
        }
        let additive = |&symbol: &SymbolId| {
            let arguments = self.entries[symbol].arguments.iter().zip(self.system.symbols[symbol].ty.split().0);
            let given = arguments.flat_map(|(it, ty)| norm.summands(ty.split().1, &Expr::vars(&it.size)));
            let allowed = Expr::sum(std::iter::once(Expr::number(increment.clone())).chain(given));
            let claim = Inequality::new(&allowed, &Expr::sum(size(symbol)));
            self.prove(symbol, self.variables(symbol), claim).ok_or(Obstacle::NotAdditive(symbol))
        };
        let lemmas = constructors.iter().map(additive).collect::<Result<_, _>>()?;
        Ok((norm, increment, lemmas))
    }

    fn basic_cost(&self, symbol: SymbolId, increment: &BigUint, n: &Var) -> BasicCost {
        let entry = &self.entries[symbol];
        let component = Expr::number(increment.clone()).times(&Expr::var(n));
        let cost = self.total_at(symbol, &entry.costs[entry.free_stages()..], component);
        BasicCost { symbol, coefficients: polynomial_above(&cost, n), cost }
    }

    fn bounded(&self, cost: &BasicCost, bound: &Polynomial, n: &Var) -> Option<Proved> {
        let power = Expr::var(n).plus(&Expr::one()).pow(bound.degree);
        let claim = Inequality::new(&Expr::number(bound.factor.clone()).times(&power), &cost.cost);
        self.prove(cost.symbol, vec![n.clone()], claim)
    }

    fn prove(&self, symbol: SymbolId, variables: Vec<Var>, claim: Inequality) -> Option<Proved> {
        let attempt = |effort: Effort| prove(&claim, &variables, effort, self.interrupt).ok();
        let is_false = || refute(&claim, false, &variables, 20_000).is_some();
        let script = attempt(Effort::Quick)
            .or_else(|| (!is_false()).then(|| attempt(Effort::Thorough))?)?;
        Some(Proved { symbol, variables, claim, script: script.into() })
    }
}

/// A defined symbol's cost on arguments with `n` symbols, and a polynomial in `n` above it.
struct BasicCost {
    symbol: SymbolId,
    cost: Expr,
    coefficients: Option<Vec<BigUint>>,
}

/// The least bound whose expansion has no coefficient below one of the polynomials'.
fn enclosing(polynomials: &[&Vec<BigUint>]) -> Polynomial {
    let degree = polynomials.iter().map(|coefficients| coefficients.len() - 1).max().unwrap_or(0);
    let factors = (polynomials.iter().flat_map(|coefficients| coefficients.iter().enumerate()))
        .map(|(power, coefficient)| {
            coefficient.div_ceil(&binomial(BigUint::from(degree), BigUint::from(power)))
        });
    Polynomial { factor: factors.max().unwrap_or_default(), degree: degree as u32 }
}
