//! Building entries, and moving them from one key to another.

use rustc_hash::FxHashMap;

use super::tidy::tidy;
use crate::model::{Argument, Entry, Expr, Key, Promise, Var};
use crate::system::Symbol;

/// Cost and size 0. The arguments are called `x`, `y`, .., and `F`, `G`, .. if they are functions.
pub fn zero(symbol: &Symbol, key: &Key) -> Entry {
    let (types, sort) = symbol.ty.split();
    let (mut numbers, mut functions) = (0, 0);
    let mut arguments = Vec::new();
    for ty in &types {
        let (letters, count) =
            if ty.is_base() { ("xyzuvw", &mut numbers) } else { ("FGHK", &mut functions) };
        let numbered = || format!("{}{}", &letters[..1], *count + 1);
        let name = letters.get(*count..=*count).map_or_else(numbered, str::to_owned);
        arguments.push(Argument::new(&name, ty, key));
        *count += 1;
    }
    let dimension = key.shapes[sort].dimension;
    Entry {
        arguments,
        costs: vec![Expr::zero(); types.len() + 1],
        size: vec![Expr::zero(); dimension],
        promises: vec![Promise::AtMost; dimension],
        potential: None,
        span: symbol.span.clone(),
    }
}

/// The entry with these numbers replaced, and tidied.
pub fn replaced(entry: &Entry, values: &FxHashMap<Var, Expr>) -> Entry {
    let all = |exprs: &[Expr]| exprs.iter().map(|expr| tidy(expr, values)).collect();
    Entry { costs: all(&entry.costs), size: all(&entry.size), ..entry.clone() }
}

pub fn exprs(entry: &Entry) -> impl Iterator<Item = &Expr> {
    entry.costs.iter().chain(&entry.size)
}
