//! The shapes that the search tries for sizes and costs of defined symbols.

use super::form::{Form, selector, text};
use crate::model::Key;
use crate::system::Type;

/// A template has no more monomials than this; its degree is lowered until they fit.
const MAX_MONOMIALS: usize = 260;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extra {
    Nothing,
    Maximum,
    Iteration,
    Power,
    /// `pred(x)` and `min(x, 1)`.
    Countdown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level {
    pub degree: usize,
    /// How deeply calls of function arguments are nested.
    pub nesting: usize,
    pub extra: Extra,
}

pub const fn level(degree: usize, nesting: usize, extra: Extra) -> Level {
    Level { degree, nesting, extra }
}

#[derive(Clone, Copy, Debug)]
pub struct Unknown {
    pub bits: usize,
    /// The heavier, the sooner it is made small.
    pub weight: usize,
    pub is_cost: bool,
}

/// The bits of a constant, of a linear coefficient, and of any other.
pub type Precision = [usize; 3];

/// Writes templates over some of a symbol's arguments.
pub struct Templates<'a> {
    pub key: &'a Key,
    pub arguments: Vec<&'a Type>,
    pub unknowns: &'a mut Vec<Unknown>,
    pub precision: Precision,
    pub is_cost: bool,
}

/// Calls of the function arguments.
#[derive(Default)]
struct Calls {
    sizes: Vec<Form>,
    costs: Vec<Form>,
}

impl Templates<'_> {
    pub fn unknown(&mut self, bits: usize, weight: usize) -> Form {
        self.unknowns.push(Unknown { bits, weight, is_cost: self.is_cost });
        Form::Unknown(self.unknowns.len() - 1)
    }

    pub fn dimension(&self, ty: &Type) -> usize {
        self.key.shapes[ty.split().1].dimension
    }

    /// Those of the arguments of base type.
    pub fn components(&self) -> Vec<Form> {
        let based = self.arguments.iter().enumerate().filter(|(_, ty)| ty.is_base());
        based
            .flat_map(|(argument, ty)| {
                (0..self.dimension(ty)).map(move |index| Form::Component { argument, index })
            })
            .collect()
    }

    /// A sum of some of `parts`, and a small constant.
    fn selection(&mut self, parts: &[Form]) -> Form {
        let mut summands: Vec<Form> = parts
            .iter()
            .map(|part| Form::Product(vec![self.unknown(1, 1), part.clone()]))
            .collect();
        summands.push(self.unknown(2, 0));
        Form::Sum(summands)
    }

    fn polynomial(&mut self, degree: usize, atoms: &[Form]) -> Form {
        let (components, mut summands) = (self.components(), Vec::new());
        let factors = monomials(&components, degree.saturating_sub(1).max(1).min(degree));
        for atom in atoms {
            for monomial in &factors {
                let coefficient = self.unknown(
                    self.precision[1 + usize::from(!monomial.is_empty())].min(3),
                    5 + monomial.len(),
                );
                summands.push(Form::Product(
                    [&[coefficient], &monomial[..], std::slice::from_ref(atom)].concat(),
                ));
            }
        }
        for monomial in monomials(&components, degree).into_iter().rev() {
            let coefficient =
                self.unknown(self.precision[monomial.len().min(2)], 2 * monomial.len());
            summands.push(Form::Product([vec![coefficient], monomial].concat()));
        }
        Form::Sum(summands)
    }

    /// `count` templates, which share their calls of function arguments.
    pub fn forms(&mut self, level: Level, count: usize) -> Vec<Form> {
        let iterated = if level.extra == Extra::Iteration { self.iterations() } else { Vec::new() };
        let calls = self.calls(level.nesting, &iterated);
        let mut atoms = [calls.costs, calls.sizes].concat();
        if level.extra == Extra::Power {
            let components = self.components();
            let base = Form::Sum(vec![self.selection(&components), Form::Number(2)]);
            atoms.push(Form::Power([base, self.selection(&components)].into()));
        }
        let form = |_| match level.extra {
            Extra::Maximum => Form::Max(vec![
                self.polynomial(level.degree, &atoms),
                self.polynomial(level.degree, &atoms),
            ]),
            // A multiple of an iteration is not an iteration, so a size has it bare.
            Extra::Iteration if !self.is_cost => {
                let mut summands: Vec<Form> = iterated
                    .iter()
                    .map(|it| Form::Product(vec![self.unknown(1, 9), it.clone()]))
                    .collect();
                summands.push(self.polynomial(level.degree, &atoms));
                Form::Sum(summands)
            }
            Extra::Countdown => {
                Form::Sum(vec![self.polynomial(level.degree, &atoms), self.countdown(level.degree)])
            }
            _ => self.polynomial(level.degree, &atoms),
        };
        (0..count).map(form).collect()
    }

    fn countdown(&mut self, degree: usize) -> Form {
        let (components, mut summands) = (self.components(), Vec::new());
        let bits = if self.is_cost { 2 } else { 1 };
        for component in &components {
            let sign = Form::listed(vec![text("min(")], [component.clone(), Form::Number(1)], ")");
            let lowered = Form::listed(vec![text("pred(")], [component.clone()], ")");
            for monomial in monomials(&components, degree - 1) {
                let coefficient = self.unknown(bits, 2 * monomial.len() + 3);
                summands
                    .push(Form::Product([vec![coefficient, lowered.clone()], monomial].concat()));
            }
            summands.push(Form::Product(vec![self.unknown(bits, 1), sign]));
        }
        Form::Sum(summands)
    }

    fn functions(&self) -> Vec<usize> {
        (0..self.arguments.len()).filter(|argument| !self.arguments[*argument].is_base()).collect()
    }

    fn results(&self, function: usize, call: &Form) -> Vec<Form> {
        let shape = &self.key.shapes[self.arguments[function].split().1];
        (0..shape.dimension)
            .map(|index| Form::Joined(vec![call.clone(), text(selector(shape, index))]))
            .collect()
    }

    fn calls(&mut self, nesting: usize, iterated: &[Form]) -> Calls {
        let mut calls = Calls::default();
        for _ in 0..nesting {
            let available = [&self.components()[..], iterated, &calls.sizes].concat();
            for function in self.functions() {
                let parameters = self.arguments[function].split().0;
                let given: Vec<Form> =
                    parameters.iter().map(|ty| self.given(ty, &available)).collect();
                let call = |opening: &str, given: &[Form]| {
                    Form::listed(vec![Form::Function(function), text(opening)], given.to_vec(), ")")
                };
                calls.sizes.extend(self.results(function, &call("(", &given)));
                calls.costs.extend(
                    (1..=given.len())
                        .filter(|_| self.is_cost)
                        .map(|stage| call(".cost(", &given[..stage])),
                );
            }
        }
        calls
    }

    /// What a function argument is called with, where it expects `ty`.
    fn given(&mut self, ty: &Type, available: &[Form]) -> Form {
        if ty.is_base() {
            return Form::tuple(
                (0..self.dimension(ty)).map(|_| self.selection(available)).collect(),
            );
        }
        if let Some(passed) =
            self.functions().into_iter().find(|function| self.arguments[*function] == ty)
        {
            return Form::Function(passed);
        }
        let (parameters, mut available) = (ty.split().0, available.to_vec());
        let (mut names, mut costs) = (Vec::new(), Vec::new());
        for (position, parameter) in parameters.iter().enumerate() {
            names.push(format!("a{}", position + 1));
            available.extend(self.parameter(&names[position], parameter));
            costs.extend(self.is_cost.then(|| self.selection(&available)));
        }
        let size =
            Form::tuple((0..self.dimension(ty)).map(|_| self.selection(&available)).collect());
        let heading = text(format!("fun {} => ", names.join(" ")));
        match self.is_cost {
            true => Form::Joined(vec![
                Form::listed(vec![heading, text("{ cost = [")], costs, "], size = "),
                size,
                text(" }"),
            ]),
            false => Form::Joined(vec![heading, size]),
        }
    }

    /// The components of an anonymous function's parameter, if it is no function itself.
    fn parameter(&self, name: &str, ty: &Type) -> Vec<Form> {
        let dimension = if ty.is_base() { self.dimension(ty) } else { 0 };
        let selector =
            |index: usize| if dimension == 1 { String::new() } else { format!(".{}", index + 1) };
        (0..dimension).map(|index| text(format!("{name}{}", selector(index)))).collect()
    }

    /// The components of an iteration of each function argument that can take its own result.
    fn iterations(&mut self) -> Vec<Form> {
        let (components, mut all) = (self.components(), Vec::new());
        for function in self.functions() {
            let (parameters, sort) = self.arguments[function].split();
            let state = self.parameter("a", &Type::Base(sort));
            if state.is_empty() || !parameters.contains(&&Type::Base(sort)) {
                continue;
            }
            let with_state = [&components[..], &state].concat();
            let given: Vec<Form> = (parameters.iter())
                .map(|ty| {
                    self.given(ty, if **ty == Type::Base(sort) { &with_state } else { &components })
                })
                .collect();
            let step = Form::listed(vec![Form::Function(function), text("(")], given, ")");
            let arguments = [
                self.selection(&components),
                Form::Joined(vec![text("fun a => "), step]),
                self.given(&Type::Base(sort), &components),
            ];
            let iteration = Form::listed(vec![text("iter(")], arguments, ")");
            let select = |index: usize| {
                text(if state.len() == 1 { String::new() } else { format!(".{}", index + 1) })
            };
            all.extend(
                (0..state.len()).map(|index| Form::Joined(vec![iteration.clone(), select(index)])),
            );
        }
        all
    }
}

/// From low degree to high.
fn monomials(components: &[Form], degree: usize) -> Vec<Vec<Form>> {
    let (mut all, mut highest): (Vec<Vec<usize>>, _) = (vec![Vec::new()], 0);
    for current in 1..=degree {
        let extend = |lower: &Vec<usize>| {
            let lower = lower.clone();
            (0..lower.first().map_or(components.len(), |first| first + 1))
                .rev()
                .map(move |next| [&[next], &lower[..]].concat())
        };
        let mut next: Vec<Vec<usize>> = all[highest..].iter().flat_map(extend).collect();
        if current > 1 && all.len() + next.len() > MAX_MONOMIALS {
            break;
        }
        next.sort_by(|a, b| b.cmp(a));
        highest = all.len();
        all.extend(next);
    }
    all.iter()
        .map(|monomial| monomial.iter().map(|index| components[*index].clone()).collect())
        .collect()
}
