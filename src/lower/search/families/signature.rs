//! The constructors from which inputs are built, by the finest sorts that the rules allow.

use crate::lower::Pattern;
use crate::lower::search::program::Program;
use crate::system::{InferredSort, RuleId, Sorts, Strategy, SymbolId, Type};

pub struct Signature {
    pub sorts: Sorts,
    /// For each sort, those of its constructors that take arguments, all of which have a leaf.
    pub constructors: Vec<Vec<SymbolId>>,
    /// For each sort, its constants, or else one small term. Empty if there is no data of the sort.
    pub leaves: Vec<Vec<Pattern>>,
}

impl Signature {
    pub fn new(program: &Program<'_>) -> Signature {
        let system = program.system;
        let sorts = if program.is_higher_order {
            declared_sorts(program)
        } else {
            Sorts::infer(system, &program.usable.concat::<RuleId>())
        };
        let is_constructor = |symbol: &SymbolId| {
            !program.rules.is_defined(*symbol) && system.symbols[*symbol].ty.is_first_order()
        };
        let (mut constructors, mut leaves) =
            (vec![Vec::new(); sorts.count], vec![Vec::new(); sorts.count]);
        for symbol in (0..system.symbols.len()).filter(is_constructor) {
            match sorts.arguments[symbol].is_empty() {
                true => leaves[sorts.result[symbol]].push(Pattern::Symbol(symbol)),
                false => constructors[sorts.result[symbol]].push(symbol),
            }
        }
        let mut signature = Signature { sorts, constructors, leaves };
        // A sort that no rule takes apart gets any term first, since pairs of such terms are leaves.
        for needs_no_constructor in [true, false] {
            signature.build_leaves();
            for (sort, ty) in signature.declared_types(program) {
                if signature.leaves[sort].is_empty()
                    && (signature.constructors[sort].is_empty() || !needs_no_constructor)
                {
                    signature.leaves[sort].extend(any_data(program, ty));
                }
            }
        }
        let is_buildable: Vec<bool> =
            (0..system.symbols.len()).map(|symbol| signature.has_data_for(symbol)).collect();
        signature
            .constructors
            .iter_mut()
            .for_each(|symbols| symbols.retain(|symbol| is_buildable[*symbol]));
        signature
    }

    pub fn has_data_for(&self, symbol: SymbolId) -> bool {
        self.sorts.arguments[symbol].iter().all(|sort| !self.leaves[*sort].is_empty())
    }

    /// Gives a leaf to each sort that has a constructor whose arguments have one.
    fn build_leaves(&mut self) {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for sort in 0..self.sorts.count {
                if self.leaves[sort].is_empty()
                    && let Some(&symbol) =
                        self.constructors[sort].iter().find(|symbol| self.has_data_for(**symbol))
                {
                    let arguments = self.sorts.arguments[symbol]
                        .iter()
                        .map(|sort| self.leaves[*sort][0].clone());
                    let leaf = Pattern::call(symbol, arguments);
                    has_changed = leaf.nodes() <= Pattern::MOST_NODES;
                    self.leaves[sort].extend(has_changed.then_some(leaf));
                }
            }
        }
    }

    /// The sort of each argument of each symbol, with the type that it is declared to have.
    fn declared_types<'a>(&self, program: &Program<'a>) -> Vec<(InferredSort, &'a Type)> {
        let symbols = program.system.symbols.iter().zip(&self.sorts.arguments);
        symbols.flat_map(|(symbol, sorts)| sorts.iter().copied().zip(symbol.ty.split().0)).collect()
    }
}

/// A term of constructors, or else under innermost rewriting the variable of the sort.
fn any_data(program: &Program<'_>, ty: &Type) -> Option<Pattern> {
    let Type::Base(sort) = ty else { return None };
    let is_data = |term: &Pattern| term.parts().all(|part| !matches!(part, Pattern::Lambda(..)));
    let variable =
        (program.system.strategy == Strategy::Innermost).then_some(Pattern::Variable(*sort));
    program.inhabitant(ty).filter(is_data).or(variable)
}

/// All functions get one more sort, which has no data.
fn declared_sorts(program: &Program<'_>) -> Sorts {
    let (symbols, functions) = (&program.system.symbols, program.system.sorts.len());
    let sort_of = |ty: &Type| if let Type::Base(sort) = ty { *sort } else { functions };
    Sorts {
        count: functions + 1,
        arguments: symbols
            .iter()
            .map(|symbol| symbol.ty.split().0.into_iter().map(sort_of).collect())
            .collect(),
        result: symbols.iter().map(|symbol| symbol.ty.split().1).collect(),
    }
}
