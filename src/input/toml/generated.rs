//! Entries that a program wrote. They are read as a user's are, so they mean what they say.

use crate::input::expression::{Elaborator, Position, parse};
use crate::input::resolve::Declarations;
use crate::input::syntax::Text;
use crate::model::{Argument, Entry, Key, Promise, Var};
use crate::system::{Symbol, Type};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EntryText {
    pub arguments: Vec<String>,
    /// After 0, .., n arguments.
    pub costs: Vec<String>,
    pub least_arity: Option<usize>,
    pub size: String,
}

pub struct EntryReader(Elaborator<'static>);

impl EntryReader {
    pub fn new(key: Key) -> EntryReader {
        // No generated entry names a sort.
        static NO_NAMES: std::sync::LazyLock<Declarations> =
            std::sync::LazyLock::new(Declarations::default);
        EntryReader(Elaborator::new(&NO_NAMES, key))
    }

    /// The text may use `coefficients` by their names. None if it is past a limit.
    pub fn read(
        &mut self,
        symbol: &Symbol,
        text: &EntryText,
        coefficients: &[Var],
    ) -> Option<Entry> {
        let (types, sort) = symbol.ty.split();
        let named = text.arguments.iter().zip(&types);
        let arguments: Vec<Argument> =
            named.map(|(name, ty)| Argument::new(name, ty, self.0.key())).collect();
        self.0.enter(&arguments, &types);
        coefficients.iter().for_each(|var| self.0.bind_coefficient(var));
        let mut read = |text: &str, ty: Option<&Type>, position: Position| {
            self.0.read(&parse(&Text { text, span: 0..text.len() }).ok()?, ty, position).ok()
        };
        let stages = text.costs.iter().enumerate();
        let costs = stages
            .map(|(stage, cost)| read(cost, None, Position::Cost(stage))?.pop())
            .collect::<Option<_>>()?;
        let size = read(&text.size, Some(&Type::Base(sort)), Position::Size)?;
        let promises = vec![Promise::AtMost; size.len()];
        Some(Entry { arguments, costs, size, promises, potential: None, span: symbol.span.clone() })
    }
}
