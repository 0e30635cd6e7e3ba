//! Minima and predecessors in the encoding, for loops that count down until a test finds 0.
//!
//! `pred(x)` and `min(x, 1)` are polynomials once it is known whether `x` is 0, so a rule is encoded
//! once for each such case of the variables that it tests.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::circuit::{Literal, TRUE};
use super::encode::Encoder;
use super::polynomial::{Polynomial, Value};
use super::structure::Structure;
use crate::model::{Expr, Head, Node, Var};
use crate::system::{Rule, Term};

/// Each doubles the size of a rule's encoding.
const MAX_TESTED: usize = 3;

/// For some variables, whether they are positive.
pub type Case = FxHashMap<Var, bool>;

pub fn counts_down(expr: &Expr) -> bool {
    matches!(expr.node(), Node::Call(Head::Min | Head::Pred, _))
        || expr.node().children().any(counts_down)
}

pub fn cases(tested: &[&Var]) -> Vec<Case> {
    let tested = &tested[..tested.len().min(MAX_TESTED)];
    let case = |bits: usize| {
        tested.iter().enumerate().map(|(at, var)| ((*var).clone(), bits >> at & 1 == 1)).collect()
    };
    (0..1 << tested.len()).map(case).collect()
}

/// What a rule passes to a call that looks at it, among the arguments of a recursive call.
pub fn tested_terms<'a>(structure: &Structure<'_>, rule: &'a Rule) -> Vec<&'a Term> {
    let group = structure.group_of[rule.head()];
    let (mut tested, mut pending) = (Vec::new(), vec![(&rule.rhs, false, false)]);
    while let Some((term, in_loop, in_test)) = pending.pop() {
        tested.extend(in_test.then_some(term));
        let (Term::Symbol(symbol), arguments) = term.spine() else { continue };
        let is_recursive = structure.group_of[*symbol] == group;
        let is_test = in_loop && !is_recursive && structure.always_matches[*symbol];
        let inside = |argument| (argument, in_loop || is_recursive, in_test || is_test);
        pending.extend(arguments.into_iter().rev().map(inside));
    }
    tested
}

/// The tested variables that the rule's own patterns have not looked at.
pub fn tested_variables(structure: &Structure<'_>, rule: &Rule) -> IndexSet<usize> {
    let variable = |term: &Term| if let Term::Variable(it) = term { Some(*it) } else { None };
    let bare: Vec<usize> = rule.lhs.spine().1.into_iter().filter_map(variable).collect();
    let tested = tested_terms(structure, rule).into_iter().filter_map(variable);
    tested.filter(|it| bare.contains(it)).collect()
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
