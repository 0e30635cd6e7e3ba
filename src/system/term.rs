//! Terms. Bound variables are de Bruijn indices, so equality is equality modulo α.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::{SymbolId, Type};

/// What an abstraction binds. The name is only for printing, and takes no part in equality.
#[derive(Clone, Debug, Eq)]
pub struct Binder {
    pub name: String,
    pub ty: Type,
}

impl PartialEq for Binder {
    fn eq(&self, other: &Self) -> bool {
        self.ty == other.ty
    }
}

impl Hash for Binder {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.ty.hash(state);
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Symbol(SymbolId),
    /// An index into the rule's variables.
    Variable(usize),
    /// A de Bruijn index: 0 is the nearest abstraction.
    Bound(usize),
    App(Arc<Term>, Arc<Term>),
    Lambda(Arc<Binder>, Arc<Term>),
}

impl Term {
    pub fn app(function: Term, argument: Term) -> Term {
        Term::App(Arc::new(function), Arc::new(argument))
    }

    /// The head, which is no application, and its arguments from left to right.
    pub fn spine(&self) -> (&Term, Vec<&Term>) {
        let mut arguments = Vec::new();
        let mut head = self;
        while let Term::App(function, argument) = head {
            arguments.push(&**argument);
            head = function;
        }
        arguments.reverse();
        (head, arguments)
    }
}
