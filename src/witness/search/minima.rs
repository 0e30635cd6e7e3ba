//! Minima and predecessors. Each is one thing or another, and a comparison tells which.

use num_bigint::BigUint;

use super::context::Context;
use super::facts::Side;
use super::{Level, Search};
use crate::model::{Expr, Head, Node};
use crate::obligation::Inequality;
use crate::witness::Law;
use crate::witness::polynomial::Polynomial;
use crate::witness::proof::Proof;

/// The two numbers whose order decides the value of a minimum or a predecessor.
pub fn compared(call: &Expr) -> Option<(Expr, Expr)> {
    match call.node() {
        Node::Call(Head::Pred, only) => Some((only[0].clone(), Expr::one())),
        Node::Call(Head::Min, pair) if pair[0] == Expr::one() => {
            Some((pair[1].clone(), Expr::one()))
        }
        Node::Call(Head::Min, pair) => Some((pair[0].clone(), pair[1].clone())),
        _ => None,
    }
}

pub fn bound_of_pred(pred: &Expr, argument: &Expr, side: Side) -> Proof {
    match side {
        Side::Large => Proof::instance(Law::PredAbove, &pred.plus(&Expr::one()), argument),
        Side::Small => Proof::instance(Law::PredBelow, argument, pred),
    }
}

impl Search<'_> {
    pub(super) fn bounds_of_min(
        &mut self,
        context: &Context,
        min: &Expr,
        side: Side,
    ) -> Vec<Proof> {
        match (side, min.as_pair(&Head::Min)) {
            (Side::Small, Some((a, b))) => {
                vec![Proof::instance(Law::MinLeft, a, min), Proof::instance(Law::MinRight, b, min)]
            }
            _ => self.meet_below(context, min).into_iter().collect(),
        }
    }

    /// The minimum is at least the polynomial that has its operands' smallest coefficients.
    fn meet_below(&mut self, context: &Context, min: &Expr) -> Option<Proof> {
        let (a, b) = min.as_pair(&Head::Min)?;
        let (a, b) = (self.expansion(context, a)?, self.expansion(context, b)?);
        let meet = a.clone().minus(&a.minus(&b).positive_part());
        (!meet.is_zero()).then(|| self.below_both(context, min, &self.algebra.expr(&meet), 0))?
    }

    pub(super) fn below_both(
        &mut self,
        context: &Context,
        min: &Expr,
        small: &Expr,
        level: Level,
    ) -> Option<Proof> {
        let (a, b) = min.as_pair(&Head::Min)?;
        let (left, right) =
            (self.at_least(context, a, small, level)?, self.at_least(context, b, small, level)?);
        Some(Proof::by_law(Law::MinGreatest, min, small, vec![left.into(), right.into()]))
    }

    /// Settles the calls whose comparison is known. If there is none, splits on the innermost.
    pub(super) fn by_comparisons(
        &mut self,
        context: &Context,
        goal: &Inequality,
        mut calls: Vec<&Expr>,
        level: Level,
    ) -> Option<Proof> {
        calls.sort_by_key(|call| call.nodes());
        let mut inside = context.child();
        for call in &calls {
            if let Some(equation) = self.decided(&inside, call) {
                inside = inside.child();
                self.settle(&mut inside, call, equation)?;
            }
        }
        if inside.settled.len() > context.settled.len() {
            return self.prove(&inside, goal, level);
        }
        let (a, b) = compared(calls.first()?)?;
        let variable = (b == Expr::one()).then(|| self.first_variable(context, &a)).flatten();
        self.split_order(context, goal, &Inequality::new(&variable.unwrap_or(a), &b), level)
    }

    /// A split on a variable replaces it everywhere, and so decides other calls too.
    fn first_variable(&mut self, context: &Context, expr: &Expr) -> Option<Expr> {
        let reduced = self.difference(context, &Inequality::new(expr, &Expr::zero()));
        let atoms = reduced.filter(Polynomial::is_nonnegative)?.atoms();
        let mut calls = atoms.into_iter().map(|atom| self.algebra.call(atom));
        calls.find(|call| matches!(call.node(), Node::Call(Head::Var(_), _))).cloned()
    }

    fn decided(&mut self, context: &Context, call: &Expr) -> Option<(Proof, Proof)> {
        if let Some((a, b)) = call.as_pair(&Head::Min) {
            return [(Law::MinLeft, a), (Law::MinRight, b)].into_iter().find_map(|(law, least)| {
                let above = self.below_both(context, call, least, 0)?;
                Some((above, Proof::instance(law, least, call)))
            });
        }
        let (argument, one) = compared(call)?;
        if let Some(positive) = self.at_least(context, &argument, &one, 0) {
            let exact =
                Proof::by_law(Law::PredExact, &argument, &call.plus(&one), vec![positive.into()]);
            return Some((bound_of_pred(call, &argument, Side::Large), exact));
        }
        let vanishes = self.at_least(context, &Expr::zero(), &argument, 0)?;
        let natural = Inequality::new(call, &Expr::zero());
        let above = Proof::identity(&natural, BigUint::ZERO, Vec::new(), call.clone());
        Some((above, vanishes.then(&bound_of_pred(call, &argument, Side::Small))))
    }
}
