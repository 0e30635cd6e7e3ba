//! The sizes that the search tries for constructors.

use super::form::Form;
use super::template::{Extra, Templates, level};
use crate::system::{SortId, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// The number of constructors that have arguments.
    Weight,
    /// The length along the arguments of the constructor's own sort. A second component has the
    /// largest element.
    Length,
    /// As `Length`, along the last such argument alone.
    Spine,
    /// Unknown, and additive, so that a polynomial cost gives a polynomial runtime.
    Additive,
    /// As `Additive`, with constants of 0 or 1.
    Counting,
    /// Unknown: a constant, plus the largest of some arguments.
    Depth,
    /// Unknown: each component adds a constant to at most one component of each argument.
    Shared,
    /// Unknown: each component adds a constant to the largest components of some arguments. One can
    /// then lag behind another, and bound the size of a predecessor.
    Lagging,
    /// Unknown: the last component is additive, and the others may also add multiples of it.
    Triangular,
    /// Unknown, and linear with any coefficients.
    Linear,
}

impl Measure {
    pub fn is_guess(self) -> bool {
        matches!(self, Measure::Weight | Measure::Length | Measure::Spine)
    }
}

/// A size, and groups of its unknowns in each of which at most one may be positive.
pub fn size(
    templates: &mut Templates<'_>,
    measure: Measure,
    sort: SortId,
) -> (Vec<Form>, Vec<Vec<Form>>) {
    let (dimension, components) = (templates.dimension(&Type::Base(sort)), templates.components());
    let has_functions = templates.arguments.iter().any(|ty| !ty.is_base());
    match measure {
        _ if measure.is_guess() => (guess(templates, measure, sort), Vec::new()),
        _ if measure == Measure::Linear || has_functions => {
            (templates.forms(level(1, 1, Extra::Nothing), dimension), Vec::new())
        }
        Measure::Triangular => {
            let mut summands = vec![Vec::new(); dimension];
            for (component, own) in
                components.iter().flat_map(|it| std::iter::repeat(it).zip(0..dimension))
            {
                let Form::Component { index, .. } = component else { continue };
                if *index >= own {
                    let coefficient =
                        templates.unknown(if *index == own { 1 } else { 2 }, 1 + index - own);
                    summands[own].push(Form::Product(vec![coefficient, component.clone()]));
                }
            }
            let size = summands
                .into_iter()
                .map(|it| Form::Sum([it, vec![templates.unknown(2, 0)]].concat()));
            (size.collect(), Vec::new())
        }
        Measure::Shared | Measure::Lagging => {
            let argument = |form: &Form| {
                if let Form::Component { argument, .. } = form { *argument } else { 0 }
            };
            let (mut size, mut exclusive) = (Vec::new(), Vec::new());
            for _ in 0..dimension {
                let mut summands = Vec::new();
                for own in components.chunk_by(|a, b| argument(a) == argument(b)) {
                    let parts = if measure == Measure::Shared {
                        own.to_vec()
                    } else {
                        vec![Form::Max(own.to_vec())]
                    };
                    let coefficients: Vec<Form> =
                        parts.iter().map(|_| templates.unknown(1, 1)).collect();
                    summands.extend(
                        coefficients
                            .iter()
                            .zip(parts)
                            .map(|(it, part)| Form::Product(vec![it.clone(), part])),
                    );
                    exclusive.push(coefficients);
                }
                summands.push(templates.unknown(2, 0));
                size.push(Form::Sum(summands));
            }
            (size, exclusive)
        }
        _ => {
            let (mut size, mut columns) = (Vec::new(), vec![Vec::new(); components.len()]);
            for index in 0..dimension {
                let mut terms = Vec::new();
                for (component, column) in components.iter().zip(&mut columns) {
                    let coefficient = templates.unknown(1, 1);
                    column.push(coefficient.clone());
                    terms.push(Form::Product(vec![coefficient, component.clone()]));
                }
                let is_maximum = measure == Measure::Depth && index + 1 == dimension;
                let has_several = templates.arguments.len() > 1;
                let raised = |term| match has_several {
                    true => Form::Sum(vec![term, templates.unknown(1, 1)]),
                    false => term,
                };
                let parts = match is_maximum {
                    true => Form::Max(terms.into_iter().map(raised).collect()),
                    false => Form::Sum(terms),
                };
                let bits = if measure == Measure::Counting { 1 } else { 2 };
                size.push(Form::Sum(vec![parts, templates.unknown(bits, 0)]));
            }
            (size, columns)
        }
    }
}

fn guess(templates: &Templates<'_>, measure: Measure, sort: SortId) -> Vec<Form> {
    let types = &templates.arguments;
    let mut recursive: Vec<usize> =
        (0..types.len()).filter(|it| *types[*it] == Type::Base(sort)).collect();
    if measure == Measure::Spine {
        recursive.drain(..recursive.len().saturating_sub(1));
    }
    let is_counted = |component: &Form| {
        measure == Measure::Weight
            || matches!(component, Form::Component { argument, index: 0 } if recursive.contains(argument))
    };
    let (mut counted, elements): (Vec<Form>, Vec<Form>) =
        templates.components().into_iter().partition(is_counted);
    counted.extend((!counted.is_empty()).then_some(Form::Number(1)));
    let components =
        [Form::Sum(counted), Form::Max(elements)].into_iter().chain(std::iter::repeat(Form::ZERO));
    components
        .take(templates.dimension(&Type::Base(sort)))
        .map(|form| form.simplified(&|_| None))
        .collect()
}
