//! Entries as the search writes them: with unknown coefficients at first, and tidy once those are known.

use crate::input::EntryText;
use crate::model::{Key, Shape};
use crate::system::{Symbol, Type, quoted};

/// The name of the size that is not yet known to be bounded.
pub const UNBOUNDED: &str = "unbounded";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Form {
    Number(u128),
    /// An index into the attempt's unknowns.
    Unknown(usize),
    Component {
        argument: usize,
        index: usize,
    },
    /// A function argument's name.
    Function(usize),
    Sum(Vec<Form>),
    Product(Vec<Form>),
    Max(Vec<Form>),
    Power(Box<[Form; 2]>),
    Text(String),
    /// Pieces that together are one call or one tuple.
    Joined(Vec<Form>),
}

pub fn text(text: impl Into<String>) -> Form {
    Form::Text(text.into())
}

pub fn unknown_name(index: usize) -> String {
    format!("c{index}")
}

impl Form {
    pub const ZERO: Form = Form::Number(0);

    pub fn listed(
        opening: Vec<Form>,
        items: impl IntoIterator<Item = Form>,
        closing: &str,
    ) -> Form {
        let separated = items.into_iter().flat_map(|item| [text(", "), item]).skip(1);
        Form::Joined(opening.into_iter().chain(separated).chain([text(closing)]).collect())
    }

    pub fn tuple(mut components: Vec<Form>) -> Form {
        if components.len() == 1 {
            components.remove(0)
        } else {
            Form::listed(vec![text("(")], components, ")")
        }
    }

    fn parts(&self) -> &[Form] {
        match self {
            Form::Sum(parts) | Form::Product(parts) | Form::Max(parts) | Form::Joined(parts) => {
                parts
            }
            Form::Power(pair) => &pair[..],
            _ => &[],
        }
    }

    pub fn visit(&self, visit: &mut impl FnMut(&Form)) {
        visit(self);
        self.parts().iter().for_each(|part| part.visit(visit));
    }

    /// Replaces the leaves that `leaf` answers for, and drops what that leaves dead.
    pub fn simplified(&self, leaf: &impl Fn(&Form) -> Option<Form>) -> Form {
        let mut parts: Vec<Form> = self.parts().iter().map(|part| part.simplified(leaf)).collect();
        let mut constant =
            |neutral: u128, combine: fn(u128, u128) -> u128, is_alike: fn(&Form) -> bool| {
                parts = parts
                    .drain(..)
                    .flat_map(|it| if is_alike(&it) { it.parts().to_vec() } else { vec![it] })
                    .collect();
                let numbers = parts.extract_if(.., |part| matches!(part, Form::Number(_)));
                numbers.fold(neutral, |so_far, it| {
                    if let Form::Number(it) = it { combine(so_far, it) } else { so_far }
                })
            };
        let (constant, neutral, whole): (u128, u128, fn(Vec<Form>) -> Form) = match self {
            Form::Sum(_) => (
                constant(0, u128::saturating_add, |it| matches!(it, Form::Sum(_))),
                0,
                like_terms_combined,
            ),
            Form::Max(_) => {
                (constant(0, u128::max, |it| matches!(it, Form::Max(_))), 0, without_repeats)
            }
            Form::Product(_) => (
                constant(1, u128::saturating_mul, |it| matches!(it, Form::Product(_))),
                1,
                Form::Product,
            ),
            Form::Joined(_) => return Form::Joined(parts),
            Form::Power(_) if parts[1] == Form::ZERO => return Form::Number(1),
            Form::Power(_) => return Form::Power([parts[0].clone(), parts[1].clone()].into()),
            _ => return leaf(self).unwrap_or_else(|| self.clone()),
        };
        match (constant, neutral) {
            _ if parts.is_empty() => return Form::Number(constant),
            (0, 1) => return Form::ZERO,
            _ if constant == neutral => {}
            (_, 1) => parts.insert(0, Form::Number(constant)),
            _ => parts.push(Form::Number(constant)),
        }
        let whole = whole(parts);
        if let [only] = whole.parts() { only.clone() } else { whole }
    }

    fn write(&self, naming: &Naming<'_>, tightness: u8) -> String {
        let all =
            |tightness: u8| self.parts().iter().map(move |part| part.write(naming, tightness));
        let (own, written) = match self {
            Form::Number(value) => (3, value.to_string()),
            Form::Unknown(index) => (3, unknown_name(*index)),
            Form::Function(argument) => (3, naming.names[*argument].clone()),
            Form::Component { argument, index } => {
                let shape = &naming.key.shapes[naming.types[*argument].split().1];
                (3, naming.names[*argument].clone() + &selector(shape, *index))
            }
            Form::Text(text) => (3, text.clone()),
            Form::Joined(_) => (3, all(0).collect()),
            _ if self.parts().is_empty() => {
                (3, u8::from(matches!(self, Form::Product(_))).to_string())
            }
            Form::Sum(_) => (0, all(0).collect::<Vec<_>>().join(" + ")),
            Form::Max(_) => (3, format!("max({})", all(0).collect::<Vec<_>>().join(", "))),
            Form::Power(_) => (2, all(3).collect::<Vec<_>>().join(" ^ ")),
            Form::Product(parts) => {
                let raised = |run: &[Form]| match run.len() {
                    1 => run[0].write(naming, 1),
                    count => format!("{} ^ {count}", run[0].write(naming, 3)),
                };
                (1, parts.chunk_by(PartialEq::eq).map(raised).collect::<Vec<_>>().join(" * "))
            }
        };
        if own < tightness { format!("({written})") } else { written }
    }
}

fn like_terms_combined(summands: Vec<Form>) -> Form {
    let mut terms: Vec<(u128, Vec<Form>)> = Vec::new();
    for summand in summands {
        let factors = if let Form::Product(factors) = summand { factors } else { vec![summand] };
        let (coefficient, rest) = if let Some(Form::Number(it)) = factors.first() {
            (*it, &factors[1..])
        } else {
            (1, &factors[..])
        };
        match terms.iter_mut().find(|(_, other)| other == rest) {
            Some((sum, _)) => *sum += coefficient,
            None => terms.push((coefficient, rest.to_vec())),
        }
    }
    terms.sort_by_key(|(_, factors)| std::cmp::Reverse(factors.len()));
    let product = |(coefficient, factors)| {
        Form::Product([vec![Form::Number(coefficient)], factors].concat()).simplified(&|_| None)
    };
    Form::Sum(terms.into_iter().map(product).collect())
}

fn without_repeats(alternatives: Vec<Form>) -> Form {
    let firsts = alternatives
        .iter()
        .enumerate()
        .filter(|(position, it)| !alternatives[..*position].contains(it));
    Form::Max(firsts.map(|(_, it)| it.clone()).collect())
}

/// What follows a size to select a component.
pub fn selector(shape: &Shape, index: usize) -> String {
    match (&shape.names, shape.dimension) {
        (_, 1) => String::new(),
        (Some(names), _) => format!(".{}", quoted(&names[index])),
        (None, _) => format!(".{}", index + 1),
    }
}

struct Naming<'a> {
    names: Vec<String>,
    types: Vec<&'a Type>,
    key: &'a Key,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EntryForm {
    /// After 0, .., n arguments.
    pub costs: Vec<Form>,
    pub size: Vec<Form>,
}

impl EntryForm {
    pub fn zero(symbol: &Symbol, key: &Key) -> EntryForm {
        let (arguments, sort) = symbol.ty.split();
        EntryForm {
            costs: vec![Form::ZERO; arguments.len() + 1],
            size: vec![Form::ZERO; key.shapes[sort].dimension],
        }
    }

    pub fn simplified(&self, leaf: &impl Fn(&Form) -> Option<Form>) -> EntryForm {
        let all = |forms: &[Form]| forms.iter().map(|form| form.simplified(leaf)).collect();
        EntryForm { costs: all(&self.costs), size: all(&self.size) }
    }

    pub fn text(&self, symbol: &Symbol, key: &Key, least_arity: Option<usize>) -> EntryText {
        let types = symbol.ty.split().0;
        let mut is_used = vec![false; types.len()];
        for form in self.costs.iter().chain(&self.size) {
            form.visit(&mut |part| {
                if let Form::Component { argument, .. } | Form::Function(argument) = part {
                    is_used[*argument] = true;
                }
            });
        }
        let name = |position: usize| {
            let is_base = types[position].is_base();
            let rank = types[..position].iter().filter(|ty| ty.is_base() == is_base).count();
            let letters = if is_base { "xyzuvw" } else { "FGHK" };
            match letters.get(rank..=rank) {
                _ if !is_used[position] => "_".to_owned(),
                Some(letter) => letter.to_owned(),
                None => format!("{}{}", &letters[..1], rank + 1),
            }
        };
        let naming = Naming { names: (0..types.len()).map(name).collect(), types, key };
        let costs = self.costs.iter().map(|cost| cost.write(&naming, 0)).collect();
        let size = Form::tuple(self.size.clone()).write(&naming, 0);
        EntryText { arguments: naming.names, costs, least_arity, size }
    }
}
