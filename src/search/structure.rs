//! What the search knows of a system before it starts.

use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::constructors::Measure;
use crate::input::Input;
use crate::model::{Key, Shape};
use crate::system::{Rule, RuleId, SymbolId, System, Term, Type};

pub struct Structure<'a> {
    pub problem: &'a Input,
    pub system: &'a System,
    pub least_arities: Vec<Option<usize>>,
    pub rules_of: Vec<Vec<RuleId>>,
    /// For each symbol, those in its rules.
    pub mentions: Vec<Vec<SymbolId>>,
    /// The defined symbols that call each other, callees first.
    pub groups: Vec<Vec<SymbolId>>,
    /// For each defined symbol, its group's position.
    pub group_of: Vec<Option<usize>>,
    /// For each symbol, whether it has rules and each of them has a pattern.
    pub always_matches: Vec<bool>,
}

impl<'a> Structure<'a> {
    pub fn new(problem: &'a Input) -> Structure<'a> {
        let system = &problem.system;
        let (mut rules_of, mut mentions) =
            (vec![Vec::new(); system.symbols.len()], vec![Vec::new(); system.symbols.len()]);
        for (id, rule) in system.rules.iter().enumerate() {
            rules_of[rule.head()].push(id);
            mentions[rule.head()].extend(symbols_in(rule));
        }
        let mut graph = DiGraph::<(), ()>::new();
        let nodes: Vec<NodeIndex> = system.symbols.iter().map(|_| graph.add_node(())).collect();
        for (caller, callees) in mentions.iter_mut().enumerate() {
            callees.sort_unstable();
            callees.dedup();
            graph.extend_with_edges(callees.iter().map(|callee| (nodes[caller], nodes[*callee])));
        }
        let members = |group: Vec<NodeIndex>| {
            let mut symbols: Vec<SymbolId> = group.into_iter().map(NodeIndex::index).collect();
            symbols.sort_unstable();
            symbols
        };
        let groups: Vec<Vec<SymbolId>> = tarjan_scc(&graph)
            .into_iter()
            .map(members)
            .filter(|group| !rules_of[group[0]].is_empty())
            .collect();
        let mut group_of = vec![None; system.symbols.len()];
        for (position, group) in groups.iter().enumerate() {
            group.iter().for_each(|symbol| group_of[*symbol] = Some(position));
        }
        let has_pattern = |rule: &RuleId| {
            system.rules[*rule].lhs.spine().1.iter().any(|it| !matches!(it, Term::Variable(_)))
        };
        let always_matches =
            rules_of.iter().map(|own| !own.is_empty() && own.iter().all(has_pattern)).collect();
        Structure {
            group_of,
            always_matches,
            problem,
            system,
            least_arities: system.least_arities(),
            rules_of,
            mentions,
            groups,
        }
    }

    pub fn is_defined(&self, symbol: SymbolId) -> bool {
        self.least_arities[symbol].is_some()
    }

    pub fn is_given(&self, symbol: SymbolId) -> bool {
        self.problem.entries[symbol].is_some()
    }

    pub fn takes_functions(&self, symbol: SymbolId) -> bool {
        !self.system.symbols[symbol].ty.is_first_order()
    }

    pub fn has_basic_terms(&self) -> bool {
        self.groups.iter().flatten().any(|symbol| !self.takes_functions(*symbol))
    }

    /// Whether interpretations can be found one by one and then laid side by side.
    pub fn admits_layers(&self) -> bool {
        let is_plain = |rule: &Rule| {
            rule.ty.is_base()
                && rule.variables.iter().all(|it| it.ty.is_base())
                && !has_abstraction(rule)
        };
        self.problem.shapes.iter().all(Option::is_none)
            && (0..self.system.symbols.len()).all(|symbol| !self.takes_functions(symbol))
            && self.system.rules.iter().all(is_plain)
    }

    pub fn rules(&self, symbols: &[SymbolId]) -> Vec<RuleId> {
        symbols.iter().flat_map(|symbol| &self.rules_of[*symbol]).copied().collect()
    }

    /// The given shapes, and for the other sorts up to `dimension` components.
    pub fn key(&self, dimension: usize, measure: Measure) -> Key {
        // A second component is for elements, and a sort like the naturals has none.
        let mut has_elements = vec![self.system.sorts.len() == 1; self.system.sorts.len()];
        for (_, symbol) in
            self.system.symbols.iter().enumerate().filter(|(id, _)| !self.is_defined(*id))
        {
            let (arguments, sort) = symbol.ty.split();
            has_elements[sort] |=
                arguments.len() > 1 || arguments.iter().any(|it| **it != Type::Base(sort));
        }
        let is_uniform = !has_elements.contains(&true)
            || matches!(measure, Measure::Shared | Measure::Lagging | Measure::Triangular);
        let shape = |(given, has_elements): (&Option<Shape>, bool)| {
            given.clone().unwrap_or(Shape {
                exact: Vec::new(),
                dimension: if has_elements || is_uniform { dimension } else { 1 },
                names: None,
            })
        };
        Key { shapes: self.problem.shapes.iter().zip(has_elements).map(shape).collect() }
    }
}

fn subterms(rule: &Rule) -> impl Iterator<Item = &Term> {
    let mut pending = vec![&rule.lhs, &rule.rhs];
    std::iter::from_fn(move || {
        let term = pending.pop()?;
        match term {
            Term::App(function, argument) => pending.extend([&**function, &**argument]),
            Term::Lambda(_, body) => pending.push(body),
            _ => {}
        }
        Some(term)
    })
}

fn symbols_in(rule: &Rule) -> impl Iterator<Item = SymbolId> {
    subterms(rule)
        .filter_map(|term| if let Term::Symbol(symbol) = term { Some(*symbol) } else { None })
}

fn has_abstraction(rule: &Rule) -> bool {
    subterms(rule).any(|term| matches!(term, Term::Lambda(..)))
}
