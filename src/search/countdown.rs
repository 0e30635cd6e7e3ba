//! Minima and predecessors in the encoding, for loops that count down until a test finds 0.
//!
//! `pred(x)` and `min(x, 1)` are polynomials once it is known whether `x` is 0, so a rule is encoded
//! once for each such case of the variables that it tests.

use rustc_hash::FxHashMap;

use super::circuit::{Literal, TRUE};
use super::encode::Encoder;
use super::polynomial::{Polynomial, Value};
use super::structure::Structure;
use crate::model::{Expr, Head, Var};
use crate::system::{Rule, Term};

/// Each doubles the size of a rule's encoding.
const MAX_TESTED: usize = 3;

/// For some variables, whether they are positive.
pub type Case = FxHashMap<Var, bool>;

pub fn cases(tested: &[&Var]) -> Vec<Case> {
    let tested = &tested[..tested.len().min(MAX_TESTED)];
    let case = |bits: usize| {
        tested.iter().enumerate().map(|(at, var)| ((*var).clone(), bits >> at & 1 == 1)).collect()
    };
    (0..1 << tested.len()).map(case).collect()
}

/// The variables that no pattern has looked at, and that a call passes to a call among its arguments.
pub fn tested_variables(structure: &Structure<'_>, rule: &Rule) -> Vec<usize> {
    let is_bare = |variable: usize| {
        rule.lhs.spine().1.iter().any(|it| matches!(it, Term::Variable(it) if *it == variable))
    };
    let (mut tested, mut pending) = (Vec::new(), vec![(&rule.rhs, 0)]);
    while let Some((term, calls)) = pending.pop() {
        let (head, arguments) = term.spine();
        let is_call = matches!(head, Term::Symbol(symbol) if structure.is_defined(*symbol));
        pending.extend(arguments.into_iter().rev().map(|it| (it, calls + usize::from(is_call))));
        if let Term::Variable(variable) = head
            && calls >= 2
            && is_bare(*variable)
            && !tested.contains(variable)
        {
            tested.push(*variable);
        }
    }
    tested
}

impl Encoder<'_> {
    fn has_constant(&mut self, polynomial: &Polynomial) -> Literal {
        self.algebra.circuit.is_positive(&polynomial.coefficient(&[]))
    }

    /// A call on a variable whose case is open is an atom, which can pay for the same call.
    fn of_open_variable(&mut self, head: Head, argument: &Value, above: &Value) -> Option<Value> {
        let [only] = &argument[..] else { return None };
        let variable = *only.terms.keys().next()?.first()?;
        (*only == Polynomial::atom(variable)).then_some(())?;
        let known = self.opaque.get(&(head.clone(), variable)).copied();
        if self.algebra.is_left() {
            let atom = known.unwrap_or_else(|| self.atom(None));
            self.opaque.insert((head, variable), atom);
            return Some(vec![Polynomial::atom(atom)]);
        }
        let options = [Polynomial::atom(known?), above[0].clone()];
        Some(vec![self.algebra.choice(options.map(|it| (TRUE, it)).into())])
    }

    pub(super) fn predecessor(&mut self, argument: &Expr) -> Option<Value> {
        let argument = self.value(argument)?;
        if let Some(value) = self.of_open_variable(Head::Pred, &argument, &argument) {
            return Some(value);
        }
        let mut lowered = Vec::new();
        for mut polynomial in argument {
            let is_exact = self.has_constant(&polynomial);
            let constant = self.algebra.circuit.predecessor(&polynomial.coefficient(&[]));
            polynomial.terms.remove(&Vec::new());
            if self.algebra.is_left() {
                polynomial = self.algebra.times(&Polynomial::indicator(is_exact), &polynomial);
            }
            lowered.push(self.algebra.plus(&polynomial, &Polynomial::term(Vec::new(), constant)));
        }
        Some(self.algebra.maximum(lowered))
    }

    pub(super) fn minimum(&mut self, a: &Expr, b: &Expr) -> Option<Value> {
        let (a, b) = if *a == Expr::one() { (b, a) } else { (a, b) };
        let (first, second) = (self.value(a)?, self.value(b)?);
        if *b == Expr::one() {
            let open = self.of_open_variable(Head::Min, &first, &second);
            return Some(open.unwrap_or_else(|| self.sign(&first)));
        }
        let [first, second] = [first, second].map(|it| self.algebra.flattened(&it));
        Some(vec![match self.algebra.is_left() {
            true => self.algebra.meet(&first, &second),
            false => self.algebra.choice(vec![(TRUE, first), (TRUE, second)]),
        }])
    }

    fn sign(&mut self, value: &Value) -> Value {
        let is_positive = |it: &Polynomial| match self.algebra.is_left() {
            true => self.has_constant(it),
            false => self.algebra.is_positive(it),
        };
        let each: Vec<Literal> = value.iter().map(is_positive).collect();
        vec![Polynomial::indicator(self.algebra.circuit.any(each))]
    }
}
