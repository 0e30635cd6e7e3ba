//! The one number that stands for a whole size, when constructors are tested for additivity.

use crate::model::{Expr, Interpretation};
use crate::system::{SymbolId, System};

/// The sum of a size's components, where a run of joined ones counts as its maximum.
#[derive(Clone, Debug, Default)]
pub struct Norm {
    /// For each sort and each component, whether it is joined with the next. Missing ones are not.
    pub joins: Vec<Vec<bool>>,
}

impl Norm {
    /// Joins the components of a constructor's size that draw on the same run of an argument, as in
    /// `(x.1 + 1, x.1)`, since their sum would count it twice. None if there are none.
    pub fn joining(system: &System, interpretation: &Interpretation, constructors: &[SymbolId]) -> Option<Norm> {
        let unjoined = |dimension: usize| vec![false; dimension.saturating_sub(1)];
        let mut norm = Norm { joins: interpretation.key.shapes.iter().map(|it| unjoined(it.dimension)).collect() };
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for symbol in constructors {
                let (entry, (types, sort)) = (&interpretation.entries[*symbol], system.symbols[*symbol].ty.split());
                let arguments = entry.arguments.iter().zip(types);
                for run in arguments.flat_map(|(it, ty)| norm.runs(ty.split().1, &it.size)).collect::<Vec<_>>() {
                    let draws = |component: &Expr| component.mentions(run);
                    let ends = entry.size.iter().position(draws).zip(entry.size.iter().rposition(draws));
                    for join in ends.into_iter().flat_map(|(first, last)| first..last) {
                        has_grown |= !std::mem::replace(&mut norm.joins[sort][join], true);
                    }
                }
            }
        }
        norm.joins.iter().flatten().any(|join| *join).then_some(norm)
    }

    fn runs<'a, T>(&self, sort: usize, components: &'a [T]) -> Vec<&'a [T]> {
        let mut joins = self.joins.get(sort).into_iter().flatten();
        components.chunk_by(|_, _| joins.next() == Some(&true)).collect()
    }

    /// The summands of the norm of a size of this sort.
    pub fn summands(&self, sort: usize, components: &[Expr]) -> Vec<Expr> {
        let maximum = |run: &[Expr]| run[1..].iter().fold(run[0].clone(), |so_far, next| Expr::max(&so_far, next));
        self.runs(sort, components).into_iter().map(maximum).collect()
    }
}
