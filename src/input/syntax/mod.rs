//! Systems as they are written, before names are resolved and types inferred.

mod lexer;
mod terms;

pub use lexer::{Lexer, Text, Token};
pub use terms::TermParser;

use crate::diagnostic::{Diagnostic, Span};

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

#[derive(Debug)]
pub struct RawRule {
    pub name: String,
    pub span: Span,
    /// Both sides. A further pair is another way to read them, for when the first is ill typed.
    pub readings: Vec<(RawTerm, RawTerm)>,
}

#[derive(Debug, Default)]
pub struct Draft {
    pub sorts: Vec<Name>,
    pub symbols: Vec<(Name, RawType)>,
    pub variables: Vec<(Name, RawType)>,
    pub rules: Vec<RawRule>,
    pub remarks: Vec<Diagnostic>,
}

impl Draft {
    /// Adds a rule that is named after its position.
    pub fn push_rule(&mut self, lhs: RawTerm, rhs: RawTerm, span: Span) {
        let name = numbered_rule(self.rules.len());
        self.rules.push(RawRule { name, span, readings: vec![(lhs, rhs)] });
    }
}

pub fn numbered_rule(position: usize) -> String {
    format!("rule_{}", position + 1)
}
