//! What the search knows of a system before it starts.

use std::cell::RefCell;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, Reversed};
use rustc_hash::{FxHashMap, FxHashSet};

use super::terms::{head_symbol, with_variables};
use crate::lower::typing::{inhabitant, type_of};
use crate::lower::{Lemma, Pattern, Rules, can_normalise};
use crate::system::{RuleId, Strategy, SymbolId, System, Term, Type, Variable};

pub struct Program<'a> {
    pub system: &'a System,
    pub rules: Rules<'a>,
    /// For each symbol, those of its rules that the evidence may use.
    pub usable: Vec<Vec<RuleId>>,
    pub is_higher_order: bool,
    /// Whether a step may replace a call by some normal form.
    pub can_normalise: bool,
    /// An edge leads from a symbol to each one in the right sides of its rules.
    calls: DiGraph<(), ()>,
    /// For each symbol, the number of its strongly connected component in `calls`.
    components: Vec<usize>,
    names: FxHashSet<&'a str>,
    inhabitants: RefCell<FxHashMap<Type, Option<Pattern>>>,
}

impl<'a> Program<'a> {
    pub fn new(system: &'a System, forbidden_rules: &[RuleId]) -> Program<'a> {
        let mut usable = vec![Vec::new(); system.symbols.len()];
        let mut calls = DiGraph::new();
        for _ in &system.symbols {
            calls.add_node(());
        }
        let forbidden: FxHashSet<&RuleId> = forbidden_rules.iter().collect();
        let mut is_higher_order = system.symbols.iter().any(|symbol| !symbol.ty.is_first_order());
        for (id, rule) in system.rules.iter().enumerate().filter(|(id, _)| !forbidden.contains(id))
        {
            usable[rule.head()].push(id);
            is_higher_order |= !rule.ty.is_base();
            is_higher_order |= rule.variables.iter().any(|variable| !variable.ty.is_base());
            for part in Pattern::from(&rule.rhs).parts() {
                is_higher_order |= matches!(part, Pattern::Lambda(..));
                if let Pattern::Symbol(callee) = part {
                    calls.add_edge(NodeIndex::new(rule.head()), NodeIndex::new(*callee), ());
                }
            }
        }
        let mut components = vec![0; system.symbols.len()];
        for (number, component) in kosaraju_scc(&calls).into_iter().enumerate() {
            component.into_iter().for_each(|symbol| components[symbol.index()] = number);
        }
        let symbol_names = system.symbols.iter().map(|symbol| symbol.name.as_str());
        Program {
            system,
            rules: Rules::new(system),
            usable,
            is_higher_order,
            // The way to a normal form might take a forbidden rule.
            can_normalise: forbidden.is_empty() && can_normalise(system),
            calls,
            components,
            names: symbol_names.chain(system.rules.iter().map(|rule| rule.name.as_str())).collect(),
            inhabitants: RefCell::default(),
        }
    }

    /// Whether a symbol or a rule has this name.
    pub fn is_taken(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    /// A name for a lemma about the symbol, which none of the earlier lemmas has.
    pub fn lemma_name(&self, symbol: SymbolId, earlier: &[Lemma]) -> String {
        let name = &self.system.symbols[symbol].name;
        let is_plain = name.starts_with(|first: char| first.is_ascii_alphabetic())
            && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
        let stem = if is_plain { format!("{name}_lemma") } else { "lemma".to_owned() };
        let is_free =
            |name: &String| !self.is_taken(name) && earlier.iter().all(|lemma| lemma.name != *name);
        let numbered = (2..).map(|index| format!("{stem}{index}"));
        std::iter::once(stem.clone()).chain(numbered).find(is_free).unwrap_or_default()
    }

    pub fn are_mutually_recursive(&self, first: SymbolId, second: SymbolId) -> bool {
        self.components[first] == self.components[second]
    }

    pub fn is_recursive(&self, symbol: SymbolId) -> bool {
        let mut callees = self.calls.neighbors(NodeIndex::new(symbol));
        callees.any(|callee| self.are_mutually_recursive(symbol, callee.index()))
    }

    /// The start symbols that have a usable rule.
    pub fn start_symbols(&self) -> impl Iterator<Item = SymbolId> {
        (0..self.usable.len())
            .filter(|symbol| !self.usable[*symbol].is_empty() && self.system.starts_at(*symbol))
    }

    /// For each symbol, whether the rules lead to it from a start symbol.
    pub fn reached(&self) -> Vec<bool> {
        let mut search = Dfs::empty(&self.calls);
        search.stack.extend(self.start_symbols().map(NodeIndex::new));
        self.marked(std::iter::from_fn(|| search.next(&self.calls)))
    }

    /// For each symbol, whether the rules lead from it to one of these.
    pub fn leading_to(&self, symbols: impl Iterator<Item = SymbolId>) -> Vec<bool> {
        let mut search = Dfs::empty(&self.calls);
        search.stack.extend(symbols.map(NodeIndex::new));
        self.marked(std::iter::from_fn(|| search.next(Reversed(&self.calls))))
    }

    fn marked(&self, symbols: impl Iterator<Item = NodeIndex>) -> Vec<bool> {
        let mut is_marked = vec![false; self.usable.len()];
        symbols.for_each(|symbol| is_marked[symbol.index()] = true);
        is_marked
    }

    pub fn is_constructed(&self, term: &Pattern) -> bool {
        head_symbol(term).is_some_and(|symbol| !self.rules.is_defined(symbol))
    }

    pub fn has_ready_arguments(&self, call: &Pattern) -> bool {
        call.spine().1.into_iter().all(|argument| self.rules.is_ready(argument))
    }

    pub fn type_of(&self, variables: &[Variable], term: &Pattern) -> Type {
        type_of(self.system, variables, term).expect("steps keep terms well typed")
    }

    /// In a first-order system, matching alone ensures that.
    pub fn has_type(&self, variables: &[Variable], term: &Pattern, ty: &Type) -> bool {
        !self.is_higher_order || type_of(self.system, variables, term).as_ref() == Some(ty)
    }

    /// A small ready term without variables.
    pub fn inhabitant(&self, ty: &Type) -> Option<Pattern> {
        let mut known = self.inhabitants.borrow_mut();
        known.entry(ty.clone()).or_insert_with(|| inhabitant(&self.rules, &[], ty)).clone()
    }

    /// An instance from which a reduction can start. Only under innermost may a variable be left.
    pub fn ground(&self, variables: &[Variable], term: &Pattern) -> Option<Pattern> {
        let value = |variable: usize| {
            self.inhabitant(&variables[variable].ty).unwrap_or(Pattern::Variable(variable))
        };
        with_variables(term, &value).filter(|term| {
            self.system.strategy == Strategy::Innermost || term.variables().is_empty()
        })
    }

    /// For each symbol and argument, whether no rule ever looks into what is passed there.
    pub fn passive_arguments(&self) -> Vec<Vec<bool>> {
        let symbols = self.system.symbols.iter();
        let mut is_passive: Vec<Vec<bool>> = symbols
            .map(|symbol| symbol.ty.split().0.into_iter().map(Type::is_base).collect())
            .collect();
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for rule in &self.system.rules {
                let (arguments, head) = (rule.lhs.spine().1, rule.head());
                let mut inspected = vec![false; rule.variables.len()];
                mark_inspected(&rule.rhs, false, &is_passive, &mut inspected);
                for (index, is_passive) in is_passive[head].iter_mut().enumerate() {
                    let stays_passive = arguments.get(index).is_some_and(|argument| {
                        matches!(argument, Term::Variable(variable) if !inspected[*variable])
                            && arguments.iter().filter(|other| *other == argument).count() == 1
                    });
                    has_changed |= *is_passive && !stays_passive;
                    *is_passive &= stays_passive;
                }
            }
        }
        is_passive
    }
}

/// Marks the variables that stand inside an argument which is not passive.
fn mark_inspected(term: &Term, is_inside: bool, is_passive: &[Vec<bool>], inspected: &mut [bool]) {
    let (head, arguments) = term.spine();
    match head {
        Term::Variable(variable) => inspected[*variable] |= is_inside,
        Term::Lambda(_, body) => mark_inspected(body, true, is_passive, inspected),
        _ => {}
    }
    for (index, argument) in arguments.into_iter().enumerate() {
        let is_ignored = matches!(head, Term::Symbol(symbol) if is_passive[*symbol][index]);
        mark_inspected(argument, is_inside || !is_ignored, is_passive, inspected);
    }
}
