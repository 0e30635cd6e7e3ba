//! Where the loops of a system of recurrences are cut.

use super::recurrence::{LinearInequality, Unknown};
use crate::search::facts::components;

pub struct Loops {
    /// For each unknown, whether it is a loop's head. Every cycle of calls passes through one.
    pub is_head: Vec<bool>,
    /// The other unknowns, each after those of them that it calls.
    pub helpers: Vec<usize>,
}

impl Loops {
    pub fn new(unknowns: &[Unknown<'_>], inequalities: &[LinearInequality]) -> Loops {
        let mut callees = vec![Vec::new(); unknowns.len()];
        for inequality in inequalities {
            let called = inequality.calls.iter().map(|(_, call)| call.unknown);
            callees[inequality.head.unknown].extend(called);
        }
        let mut is_head = vec![false; unknowns.len()];
        loop {
            let order = components(&callees);
            // A helper mostly has its head's parameters and the outcome of a test.
            let preference = |unknown: &usize| {
                let callers = callees.iter().filter(|called| called.contains(unknown)).count();
                let calls_itself = callees[*unknown].contains(unknown);
                (!calls_itself, std::cmp::Reverse(callers), unknowns[*unknown].parameters.len())
            };
            let cycles = order
                .iter()
                .filter(|cycle| cycle.len() > 1 || callees[cycle[0]].contains(&cycle[0]));
            let heads: Vec<usize> =
                cycles.filter_map(|cycle| cycle.iter().copied().min_by_key(preference)).collect();
            if heads.is_empty() {
                let helpers =
                    order.concat().into_iter().filter(|unknown| !is_head[*unknown]).collect();
                return Loops { is_head, helpers };
            }
            for head in heads {
                is_head[head] = true;
                callees[head].clear();
            }
        }
    }

    pub fn heads(&self) -> impl Iterator<Item = usize> {
        (0..self.is_head.len()).filter(|unknown| self.is_head[*unknown])
    }
}
