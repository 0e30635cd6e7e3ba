//! Resolves the names in a rule or a term, and infers the types of its variables.

use std::sync::Arc;

use indexmap::IndexMap;

use super::Parsed;
use super::limits::{MAX_NESTING, check_nesting, type_too_large};
use super::resolve::Declarations;
use super::syntax::{Form, Name, RawRule, RawTerm, Role};
use super::unify::{Failure, Slot, Unifier};
use crate::diagnostic::{Diagnostic, Span, counted};
use crate::system::{Binder, Constructors, Rule, Shorthand, System, Term, Type, Variable};

/// A term whose binders' types may still be unknown.
enum Pending<'a> {
    Done(Term),
    App(Box<Pending<'a>>, Box<Pending<'a>>),
    Lambda(&'a Name, Slot, Box<Pending<'a>>),
}

impl Pending<'_> {
    fn app(self, argument: Self) -> Self {
        match (self, argument) {
            (Pending::Done(function), Pending::Done(argument)) => {
                Pending::Done(Term::app(function, argument))
            }
            (function, argument) => Pending::App(function.into(), argument.into()),
        }
    }
}

pub struct Inference<'a> {
    system: &'a System,
    names: &'a Declarations,
    /// Present for a term on the command line.
    shorthand: Option<&'a Shorthand>,
    types: Unifier,
    variables: IndexMap<&'a str, (Slot, Span), rustc_hash::FxBuildHasher>,
    admits_new_variables: bool,
    binders: Vec<(&'a str, Slot)>,
}

impl<'a> Inference<'a> {
    pub fn new(
        system: &'a System,
        names: &'a Declarations,
        shorthand: Option<&'a Shorthand>,
    ) -> Self {
        Inference {
            system,
            names,
            shorthand,
            types: Unifier::default(),
            variables: IndexMap::default(),
            admits_new_variables: false,
            binders: Vec::new(),
        }
    }

    pub fn closed(mut self, raw: &'a RawTerm) -> Parsed<Term> {
        let ty = self.types.unknown();
        let pending = self.check(raw, ty)?;
        self.complete(pending)
    }

    pub fn rule(mut self, raw: &RawRule, lhs: &'a RawTerm, rhs: &'a RawTerm) -> Parsed<Rule> {
        self.require_symbol_at_head(lhs)?;
        let ty = self.types.unknown();
        self.admits_new_variables = true;
        let lhs = self.check(lhs, ty)?;
        self.admits_new_variables = false;
        let rhs = self.check(rhs, ty)?;
        let mut variables: Vec<Variable> = Vec::with_capacity(self.variables.len());
        for (written, (slot, span)) in self.variables.clone() {
            let ty = self.solution(slot, written, &span, "give its type in a [variables] table")?;
            // XTC keeps variables and symbols apart, and the other formats do not.
            let mut name = written.to_owned();
            while self.names.symbols.contains_key(&name)
                || (name != written && self.variables.contains_key(name.as_str()))
                || (name != written && variables.iter().any(|earlier| earlier.name == name))
            {
                name.push('\'');
            }
            variables.push(Variable { name, ty, span });
        }
        let (lhs, rhs) = (self.complete(lhs)?, self.complete(rhs)?);
        let ty = self.types.solution(ty).map_err(|_| type_too_large(&raw.span))?;
        Ok(Rule {
            name: raw.name.clone(),
            variables,
            lhs,
            rhs,
            ty,
            weight: 1,
            span: raw.span.clone(),
        })
    }

    fn require_symbol_at_head(&self, mut lhs: &RawTerm) -> Parsed<()> {
        while let Form::Apply(head, _) = &lhs.form {
            lhs = head;
        }
        let error = Diagnostic::error("a symbol must head the left-hand side");
        Err(Box::new(match &lhs.form {
            Form::Name(_, Role::Symbol) => return Ok(()),
            Form::Name(name, Role::Unknown) if self.names.symbols.contains_key(name) => {
                return Ok(());
            }
            Form::Name(name, _) => error
                .label(
                    lhs.span.clone(),
                    format!("`{name}` is not in the signature, so it is a variable"),
                )
                .suggest(name, self.symbol_names()),
            _ => error.label(lhs.span.clone(), "this is no symbol"),
        }))
    }

    fn symbol_names(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.system.symbols.iter().map(|symbol| symbol.name.as_str())
    }

    fn check(&mut self, raw: &'a RawTerm, expected: Slot) -> Parsed<Pending<'a>> {
        let (pending, found) = match &raw.form {
            Form::Name(name, role) => self.name(name, *role, &raw.span, expected)?,
            Form::Apply(head, arguments) => self.application(head, arguments)?,
            Form::List(elements) => self.list(elements, &raw.span, expected)?,
            Form::Lambda(name, annotation, body) => {
                let fresh = (self.types.unknown(), self.types.unknown());
                let (argument, result) = self.types.split(expected).unwrap_or(fresh);
                if let Some(annotation) = annotation {
                    let declared = self.types.known(&self.names.ty(annotation)?);
                    self.unify(declared, argument, &name.span)?;
                }
                self.binders.push((&name.text, argument));
                let body = self.check(body, result)?;
                self.binders.pop();
                (Pending::Lambda(name, argument, body.into()), self.types.arrow(argument, result))
            }
        };
        self.unify(found, expected, &raw.span)?;
        Ok(pending)
    }

    fn unify(&mut self, found: Slot, expected: Slot, span: &Span) -> Parsed<()> {
        self.types.unify(found, expected).map_err(|failure| {
            if failure == Failure::TooLarge {
                return type_too_large(span);
            }
            let [expected, found] = [expected, found].map(|ty| self.types.show(ty, self.system));
            let label = format!("expected `{expected}`, found `{found}`");
            Diagnostic::error("mismatched types").label(span.clone(), label).into()
        })
    }

    fn application(
        &mut self,
        head: &'a RawTerm,
        arguments: &'a [RawTerm],
    ) -> Parsed<(Pending<'a>, Slot)> {
        let head_type = self.types.unknown();
        let (mut pending, mut ty) = (self.check(head, head_type)?, head_type);
        for (position, argument) in arguments.iter().enumerate() {
            check_nesting(position, &argument.span)?;
            let Some((parameter, result)) = self.types.split(ty) else {
                let ty = self.types.show(head_type, self.system);
                let label =
                    format!("this has type `{ty}`, which takes {}", counted(position, "argument"));
                let error = Diagnostic::at(&argument.span, "too many arguments");
                return Err(error.label(head.span.clone(), label).into());
            };
            (pending, ty) = (pending.app(self.check(argument, parameter)?), result);
        }
        Ok((pending, ty))
    }

    fn name(
        &mut self,
        name: &'a str,
        role: Role,
        span: &Span,
        expected: Slot,
    ) -> Parsed<(Pending<'a>, Slot)> {
        let bound = self.binders.iter().rev().enumerate().find(|(_, binder)| binder.0 == name);
        if let Some((index, (_, ty))) = bound.filter(|_| role != Role::Symbol) {
            return Ok((Pending::Done(Term::Bound(index)), *ty));
        }
        if let Some(symbol) = self.names.symbols.get(name).filter(|_| role != Role::Variable) {
            let ty = self.types.known(&self.system.symbols[*symbol].ty);
            return Ok((Pending::Done(Term::Symbol(*symbol)), ty));
        }
        if self.shorthand.is_some()
            && !name.is_empty()
            && name.bytes().all(|it| it.is_ascii_digit())
        {
            return self.numeral(name, span, expected);
        }
        if role == Role::Symbol || self.shorthand.is_some() {
            let error = Diagnostic::at(span, format!("unknown symbol `{name}`"));
            return Err(error.suggest(name, self.symbol_names()).into());
        }
        if let Some((variable, _, (ty, _))) = self.variables.get_full(name) {
            return Ok((Pending::Done(Term::Variable(variable)), *ty));
        }
        if !self.admits_new_variables {
            let message = format!("the variable `{name}` does not occur on the left-hand side");
            let known = self.symbol_names().chain(self.variables.keys().copied());
            return Err(Diagnostic::at(span, message).suggest(name, known).into());
        }
        let ty = match self.names.variables.get(name) {
            Some(declared) => self.types.known(declared),
            None => self.types.unknown(),
        };
        let (variable, _) = self.variables.insert_full(name, (ty, span.clone()));
        Ok((Pending::Done(Term::Variable(variable)), ty))
    }

    /// Those of the expected sort, or else the first.
    fn constructors(&mut self, all: &[Constructors], expected: Slot) -> Option<Constructors> {
        let expected = self.types.solution(expected).ok();
        all.iter().find(|it| expected == Some(Type::Base(it.sort))).or(all.first()).copied()
    }

    fn numeral(
        &mut self,
        digits: &str,
        span: &Span,
        expected: Slot,
    ) -> Parsed<(Pending<'a>, Slot)> {
        let numerals = self.shorthand.map_or(&[][..], |shorthand| &shorthand.numerals);
        let Constructors { sort, end, link } =
            self.constructors(numerals, expected).ok_or_else(|| {
                Diagnostic::at(span, format!("unknown symbol `{digits}`"))
                    .note("a numeral needs constructors for zero and the successor")
            })?;
        let count = digits.parse().unwrap_or(MAX_NESTING + 1);
        check_nesting(count, span)?;
        let term =
            (0..count).fold(Term::Symbol(end), |term, _| Term::app(Term::Symbol(link), term));
        Ok((Pending::Done(term), self.types.known(&Type::Base(sort))))
    }

    fn list(
        &mut self,
        elements: &'a [RawTerm],
        span: &Span,
        expected: Slot,
    ) -> Parsed<(Pending<'a>, Slot)> {
        let Some(shorthand) = self.shorthand else {
            let error = Diagnostic::at(span, "`[..]` is shorthand only on the command line");
            return Err(error.help("write the constructors out").into());
        };
        let Constructors { sort, end, link } = (self.constructors(&shorthand.lists, expected))
            .ok_or_else(|| Diagnostic::at(span, "a list needs constructors for nil and cons"))?;
        check_nesting(elements.len(), span)?;
        let element_type = self.types.known(self.system.symbols[link].ty.split().0[0]);
        let mut list = Pending::Done(Term::Symbol(end));
        for element in elements.iter().rev() {
            list =
                Pending::Done(Term::Symbol(link)).app(self.check(element, element_type)?).app(list);
        }
        Ok((list, self.types.known(&Type::Base(sort))))
    }

    fn solution(&mut self, slot: Slot, name: &str, span: &Span, help: &str) -> Parsed<Type> {
        self.types.solution(slot).map_err(|failure| match failure {
            Failure::TooLarge => type_too_large(span),
            _ => {
                Diagnostic::at(span, format!("cannot infer the type of `{name}`")).help(help).into()
            }
        })
    }

    fn complete(&mut self, pending: Pending<'a>) -> Parsed<Term> {
        Ok(match pending {
            Pending::Done(term) => term,
            Pending::App(function, argument) => {
                Term::app(self.complete(*function)?, self.complete(*argument)?)
            }
            Pending::Lambda(Name { text, span }, slot, body) => {
                let ty =
                    self.solution(slot, text, span, &format!("write `fun ({text} : TYPE) => ..`"))?;
                Term::Lambda(
                    Arc::new(Binder { name: text.clone(), ty }),
                    self.complete(*body)?.into(),
                )
            }
        })
    }
}
