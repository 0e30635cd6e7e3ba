//! Expressions as messages show them, close to the input's notation.

use std::fmt::{Display, Formatter, Result};

use super::{Expr, Head, Node};

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Function,
    Difference,
    Sum,
    Product,
    Power,
    Atom,
}

impl Display for Expr {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        write(out, self, Precedence::Function, 0)
    }
}

fn precedence(expr: &Expr) -> Precedence {
    match expr.node() {
        Node::Lambda(..) if expr.as_var().is_none() => Precedence::Function,
        Node::Call(Head::Monus, _) => Precedence::Difference,
        Node::Add(..) => Precedence::Sum,
        Node::Mul(..) => Precedence::Product,
        Node::Pow(..) | Node::Call(Head::Power, _) => Precedence::Power,
        _ => Precedence::Atom,
    }
}

/// A bound variable is named after its binder's depth, with a mark that no input name starts with.
fn write(out: &mut Formatter<'_>, expr: &Expr, least: Precedence, depth: usize) -> Result {
    if precedence(expr) < least {
        out.write_str("(")?;
        write(out, expr, Precedence::Function, depth)?;
        return out.write_str(")");
    }
    let mut infix = |a: &Expr, operator: &str, b: &Expr, level: Precedence| {
        write(out, a, level, depth)?;
        out.write_str(operator)?;
        write(out, b, level, depth)
    };
    match expr.node() {
        Node::Number(value) => write!(out, "{value}"),
        Node::Add(a, b) => infix(a, " + ", b, Precedence::Sum),
        Node::Mul(a, b) => infix(a, " * ", b, Precedence::Product),
        Node::Pow(base, exponent) => infix(base, " ^ ", &Expr::number(*exponent), Precedence::Atom),
        Node::Call(Head::Power, pair) => infix(&pair[0], " ^ ", &pair[1], Precedence::Atom),
        Node::Call(Head::Monus, pair) => {
            write(out, &pair[0], Precedence::Sum, depth)?;
            out.write_str(" - ")?;
            write(out, &pair[1], Precedence::Product, depth)
        }
        Node::Call(Head::Less, pair) => {
            out.write_str("[")?;
            write(out, &pair[0], Precedence::Difference, depth)?;
            out.write_str(" < ")?;
            write(out, &pair[1], Precedence::Difference, depth)?;
            out.write_str("]")
        }
        Node::Call(head, arguments) => write_call(out, head, arguments, depth),
        Node::Lambda(..) => write_function(out, expr, depth),
        Node::TooLarge => out.write_str("(too large)"),
    }
}

fn write_call(out: &mut Formatter<'_>, head: &Head, arguments: &[Expr], depth: usize) -> Result {
    match head {
        Head::Var(var) => out.write_str(var.name())?,
        Head::Bound(index) => write!(out, "#{}", depth.saturating_sub(*index))?,
        Head::Max => out.write_str("max")?,
        Head::Min => out.write_str("min")?,
        Head::Pred => out.write_str("pred")?,
        Head::Monus => out.write_str("monus")?,
        Head::Less => out.write_str("less")?,
        Head::Power => out.write_str("power")?,
        Head::Iter { dimension: 1, .. } => out.write_str("iter")?,
        Head::Iter { component, .. } => write!(out, "iter.{}", component + 1)?,
    }
    for (position, argument) in arguments.iter().enumerate() {
        out.write_str(if position == 0 { "(" } else { ", " })?;
        write(out, argument, Precedence::Function, depth)?;
    }
    out.write_str(if arguments.is_empty() { "" } else { ")" })
}

fn write_function(out: &mut Formatter<'_>, function: &Expr, mut depth: usize) -> Result {
    if let Some(var) = function.as_var() {
        return out.write_str(var.name());
    }
    out.write_str("fun")?;
    let mut body = function;
    while let Node::Lambda(_, inner) = body.node() {
        depth += 1;
        write!(out, " #{depth}")?;
        body = inner;
    }
    out.write_str(" => ")?;
    write(out, body, Precedence::Function, depth)
}
