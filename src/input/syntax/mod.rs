//! Systems as they are written, before names are resolved and types inferred.

mod lexer;
mod terms;

pub use lexer::{Lexer, Text, Token, unquoted};
pub use terms::TermParser;

use crate::diagnostic::Span;
use crate::system::Strategy;

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// `arguments[0] -> .. -> result`.
#[derive(Clone, Debug)]
pub struct RawType {
    pub arguments: Vec<RawType>,
    pub result: Name,
}

impl RawType {
    pub fn sort(result: Name) -> RawType {
        RawType { arguments: Vec::new(), result }
    }

    pub fn function(mut arguments: Vec<RawType>, result: RawType) -> RawType {
        arguments.extend(result.arguments);
        RawType { arguments, result: result.result }
    }
}

#[derive(Debug)]
pub struct RawTerm {
    pub form: Form,
    pub span: Span,
}

/// What a format knows about a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Unknown,
    Symbol,
    Variable,
}

#[derive(Debug)]
pub enum Form {
    Name(String, Role),
    Apply(Box<RawTerm>, Vec<RawTerm>),
    Lambda(Name, Option<Box<RawType>>, Box<RawTerm>),
    List(Vec<RawTerm>),
}

impl RawTerm {
    pub fn name(name: Name, role: Role) -> RawTerm {
        RawTerm { form: Form::Name(name.text, role), span: name.span }
    }

    pub fn apply(head: RawTerm, arguments: Vec<RawTerm>, span: Span) -> RawTerm {
        match arguments.is_empty() {
            true => head,
            false => RawTerm { form: Form::Apply(head.into(), arguments), span },
        }
    }

    pub fn lambda(binders: Vec<(Name, Option<RawType>)>, body: RawTerm, span: &Span) -> RawTerm {
        binders.into_iter().rev().fold(body, |body, (name, ty)| RawTerm {
            form: Form::Lambda(name, ty.map(Box::new), body.into()),
            span: span.clone(),
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weight {
    Fixed(u64),
    /// 0 if a strategy is chosen, and else 1. `called` is the format's word for such a rule.
    Relative {
        called: &'static str,
    },
}

#[derive(Debug)]
pub struct RawRule {
    pub name: String,
    /// The key `f` of a rule in `f = ["rule", "rule"]`.
    pub list: Option<String>,
    pub weight: Weight,
    pub span: Span,
    /// Both sides. A further pair is another way to read them, for when the first is ill typed.
    pub parses: Vec<(RawTerm, RawTerm)>,
}

/// What a format says of a strategy that we do not adopt unasked.
#[derive(Debug)]
pub struct ForeignStrategy {
    /// Such as "the file's strategy is FULL".
    pub claim: String,
    /// The strategies that the user can choose without departing from the file.
    pub admits: &'static [Strategy],
}

/// A problem as a reader finds it in a file.
#[derive(Debug, Default)]
pub struct Draft {
    pub sorts: Vec<Name>,
    pub symbols: Vec<(Name, RawType)>,
    pub variables: Vec<(Name, RawType)>,
    pub rules: Vec<RawRule>,
    /// The strategy that the file chooses.
    pub strategy: Option<Strategy>,
    pub foreign_strategy: Option<ForeignStrategy>,
    pub start: Vec<Name>,
    /// The ways in which the reader has departed from the file's own meaning.
    pub readings: Vec<String>,
}

impl Draft {
    /// Adds a rule that is named after its position.
    pub fn push_rule(&mut self, lhs: RawTerm, rhs: RawTerm, weight: Weight, span: Span) {
        let name = numbered_rule(self.rules.len());
        self.rules.push(RawRule { name, list: None, weight, span, parses: vec![(lhs, rhs)] });
    }
}

pub fn numbered_rule(position: usize) -> String {
    format!("rule_{}", position + 1)
}
