//! A first-order system seen as a program, with sorts and datatypes.

use std::sync::Arc;

use super::structure::Facts;
use crate::system::Sorts;

pub struct Program {
    pub facts: Arc<Facts>,
    /// For each symbol, whether a rule of another group calls it.
    pub is_called_from_outside: Vec<bool>,
    pub sorts: Sorts,
}

impl Program {
    /// None if the system is not first-order.
    pub fn new(facts: &Arc<Facts>) -> Option<Program> {
        let system = facts.system();
        let is_first_order = system.symbols.iter().all(|symbol| symbol.ty.is_first_order())
            && system.rules.iter().all(|rule| system.is_first_order(rule));
        if !is_first_order {
            return None;
        }
        let mut is_called_from_outside = vec![false; system.symbols.len()];
        for (caller, callees) in facts.mentions.iter().enumerate() {
            for &callee in callees {
                is_called_from_outside[callee] |= facts.group_of[callee] != facts.group_of[caller];
            }
        }
        Some(Program {
            facts: facts.clone(),
            is_called_from_outside,
            sorts: Sorts::infer(system, &facts.rules),
        })
    }
}
