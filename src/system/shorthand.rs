//! The constructors that numerals and `[a; b]` stand for.

use super::{SortId, SymbolId, System, Type};

/// Zero and successor, or nil and cons.
#[derive(Clone, Copy, Debug)]
pub struct Constructors {
    pub sort: SortId,
    pub end: SymbolId,
    pub link: SymbolId,
}

/// For each sort that has them, those with customary names first.
#[derive(Clone, Debug, Default)]
pub struct Shorthand {
    pub numerals: Vec<Constructors>,
    pub lists: Vec<Constructors>,
}

impl Shorthand {
    pub fn new(system: &System) -> Shorthand {
        let (zero, successor) = (["0", "z", "zero", "o"], ["s", "succ", "suc"]);
        let (nil, cons) = (["nil", "empty", "[]"], ["cons", "::", ".", ":"]);
        Shorthand {
            numerals: constructors(system, 1, &zero, &successor),
            lists: constructors(system, 2, &nil, &cons),
        }
    }
}

fn constructors(system: &System, arity: usize, ends: &[&str], links: &[&str]) -> Vec<Constructors> {
    let least_rules = system.least_rules();
    let mut found: Vec<(bool, Constructors)> = Vec::new();
    for sort in 0..system.sorts.len() {
        // The one with a customary name, or else the only one of its type.
        let choose = |arity: usize, names: &[&str]| -> Option<(bool, SymbolId)> {
            let fits = |symbol: &SymbolId| {
                let (arguments, result) = system.symbols[*symbol].ty.split();
                least_rules[*symbol].is_none()
                    && (arguments.len(), result) == (arity, sort)
                    && arguments.last().is_none_or(|last| **last == Type::Base(sort))
            };
            let all: Vec<SymbolId> = (0..system.symbols.len()).filter(fits).collect();
            let named = names.iter().find_map(|name| {
                all.iter().find(|symbol| system.symbols[**symbol].name.eq_ignore_ascii_case(name))
            });
            named.map(|symbol| (true, *symbol)).or((all.len() == 1).then(|| (false, all[0])))
        };
        if let (Some(end), Some(link)) = (choose(0, ends), choose(arity, links)) {
            found.push((end.0 && link.0, Constructors { sort, end: end.1, link: link.1 }));
        }
    }
    found.sort_by_key(|(customary, _)| !customary);
    found.into_iter().map(|(_, constructors)| constructors).collect()
}
