//! Drops the components that no cost depends on, where the search chose all dimensions.

use super::form::{EntryForm, Form};
use crate::model::Key;
use crate::system::System;

/// The system must be first-order.
pub fn drop_dead_components(system: &System, key: &mut Key, forms: &mut [EntryForm]) {
    let mut is_live: Vec<Vec<bool>> =
        key.shapes.iter().map(|shape| vec![false; shape.dimension]).collect();
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for (symbol, entry) in system.symbols.iter().zip(&*forms) {
            let (arguments, sort) = symbol.ty.split();
            let live: Vec<&Form> = entry
                .size
                .iter()
                .zip(&is_live[sort])
                .filter(|(_, is_live)| **is_live)
                .map(|(it, _)| it)
                .collect();
            for form in entry.costs.iter().chain(live) {
                form.visit(&mut |part| {
                    if let Form::Component { argument, index } = part {
                        has_grown |= !std::mem::replace(
                            &mut is_live[arguments[*argument].split().1][*index],
                            true,
                        );
                    }
                });
            }
        }
    }
    let live_before =
        |sort: usize, index: usize| is_live[sort][..index].iter().filter(|it| **it).count();
    for (symbol, entry) in system.symbols.iter().zip(forms) {
        let (arguments, sort) = symbol.ty.split();
        let mut liveness = is_live[sort].iter();
        entry.size.retain(|_| liveness.next() == Some(&true));
        *entry = entry.simplified(&|form| match form {
            Form::Component { argument, index } => Some(Form::Component {
                argument: *argument,
                index: live_before(arguments[*argument].split().1, *index),
            }),
            _ => None,
        });
    }
    for (sort, shape) in key.shapes.iter_mut().enumerate() {
        shape.dimension = live_before(sort, shape.dimension);
    }
}
