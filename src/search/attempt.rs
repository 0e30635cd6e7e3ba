//! One call on the solver: templates for some symbols, and the obligations of some rules.

use rustc_hash::FxHashMap;

use super::budget::{Budget, Miss};
use super::candidate::Candidate;
use super::circuit::{Circuit, FALSE, Literal, Natural, TRUE};
use super::constructors::{self, Measure};
use super::countdown::{Case, cases, counts_down, tested_variables};
use super::encode::{Encoder, Meanings};
use super::form::{EntryForm, Form, UNBOUNDED, text, unknown_name};
use super::maxima::merged_variables;
use super::structure::Structure;
use super::template::{Level, Precision, Templates, Unknown};
use crate::model::{Expr, Interpretation, Interpreter, Kind, Var};
use crate::obligation::RuleObligations;
use crate::system::{Rule, RuleId, SymbolId};

/// How hard the solver tries to make one bit of a coefficient 0.
const CONFLICTS_PER_BIT: i32 = 150;

/// What is unknown of a symbol. The rest stays as the candidate has it.
#[derive(Clone, Copy, Debug)]
pub enum Wanted {
    Constructor(Measure),
    Defined { size: Option<Level>, cost: Option<Level> },
}

#[derive(Clone, Copy)]
pub struct Setting {
    pub size: Precision,
    pub cost: Precision,
    /// The bits of intermediate results.
    pub width: usize,
    pub compares_sizes: bool,
    pub compares_costs: bool,
    /// Whether a size that nothing depends on may be left for later.
    pub defers_sizes: bool,
}

pub struct Attempt {
    pub circuit: Circuit,
    templates: Vec<(SymbolId, EntryForm)>,
    unknowns: Vec<Unknown>,
    naturals: Vec<Natural>,
    /// For each rule, that its cost falls. That it does not rise is asserted.
    pub decreases: Vec<Literal>,
    /// For each symbol whose size may be left for later, that it is.
    pub deferred: FxHashMap<SymbolId, Literal>,
}

/// The literals of the unknowns that hold.
pub type Model = rustc_hash::FxHashSet<Literal>;

impl Attempt {
    pub fn new(
        candidate: &mut Candidate<'_>,
        wanted: &[(SymbolId, Wanted)],
        rules: &[RuleId],
        setting: Setting,
        budget: &Budget,
    ) -> Result<Attempt, Miss> {
        let mut attempt = Attempt {
            circuit: Circuit::new(setting.width, budget),
            templates: Vec::new(),
            unknowns: Vec::new(),
            naturals: Vec::new(),
            decreases: Vec::new(),
            deferred: FxHashMap::default(),
        };
        let (unbounded, mut coefficients, mut entries) =
            (Var::new(UNBOUNDED, Kind::NUMBER), FxHashMap::default(), Vec::new());
        let missed = || if budget.is_spent() { Miss::OutOfTime } else { Miss::Impossible };
        for (symbol, wanted) in
            wanted.iter().filter(|(symbol, _)| !candidate.structure.is_given(*symbol))
        {
            let first = attempt.unknowns.len();
            let form = attempt.template(candidate, *symbol, *wanted, setting);
            let mut vars: Vec<Var> = (first..attempt.unknowns.len())
                .map(|it| Var::new(unknown_name(it), Kind::NUMBER))
                .collect();
            coefficients
                .extend(vars.iter().cloned().zip(attempt.naturals[first..].iter().cloned()));
            vars.push(unbounded.clone());
            entries.push((*symbol, candidate.read(*symbol, &form, &vars)?));
            attempt.templates.push((*symbol, form));
            (!budget.is_spent()).then_some(()).ok_or(Miss::OutOfTime)?;
        }
        let mut exchange = |interpretation: &mut Interpretation| {
            entries.iter_mut().for_each(|(symbol, entry)| {
                std::mem::swap(&mut interpretation.entries[*symbol], entry)
            });
        };
        exchange(&mut candidate.interpretation);
        let (interpretation, system) = (&candidate.interpretation, candidate.structure.system);
        let context = Context {
            structure: candidate.structure,
            interpretation,
            interpreter: Interpreter::new(interpretation),
            coefficients,
            unbounded,
            setting,
        };
        let encoded =
            rules.iter().try_for_each(|rule| attempt.encode(&system.rules[*rule], &context));
        exchange(&mut candidate.interpretation);
        encoded.filter(|()| !attempt.circuit.is_exhausted()).map(|()| attempt).ok_or_else(missed)
    }

    fn template(
        &mut self,
        candidate: &Candidate<'_>,
        symbol: SymbolId,
        wanted: Wanted,
        setting: Setting,
    ) -> EntryForm {
        let (mut form, mut exclusive, mut deferral) =
            (candidate.forms[symbol].clone(), Vec::new(), None);
        let (arguments, sort) = candidate.structure.system.symbols[symbol].ty.split();
        let (key, unknowns) = (candidate.key(), &mut self.unknowns);
        let mut templates = Templates {
            key,
            arguments: arguments.clone(),
            unknowns,
            precision: setting.size,
            is_cost: false,
        };
        match wanted {
            Wanted::Constructor(measure) => {
                (form.size, exclusive) = constructors::size(&mut templates, measure, sort)
            }
            Wanted::Defined { size, cost } => {
                if let Some(level) = size {
                    form.size = templates.forms(level, form.size.len());
                }
                if setting.defers_sizes {
                    let flag = deferral.insert(templates.unknown(1, 20));
                    let unbounded = Form::Product(vec![flag.clone(), text(UNBOUNDED)]);
                    form.size
                        .iter_mut()
                        .for_each(|it| *it = Form::Sum(vec![it.clone(), unbounded.clone()]));
                }
                (templates.precision, templates.is_cost) = (setting.cost, true);
                let paid = candidate.structure.least_arities[symbol].unwrap_or(0)..=arguments.len();
                for (stage, level) in paid.filter_map(|stage| Some((stage, cost?))) {
                    templates.arguments = arguments[..stage].to_vec();
                    form.costs[stage] = templates.forms(level, 1).remove(0);
                }
            }
        }
        for unknown in &self.unknowns[self.naturals.len()..] {
            self.naturals.push(self.circuit.unknown(unknown.bits));
        }
        let bit = |form: &Form| {
            if let Form::Unknown(index) = form { self.naturals[*index].bits[0] } else { FALSE }
        };
        for group in &exclusive {
            for (position, first) in group.iter().enumerate() {
                group[..position]
                    .iter()
                    .for_each(|second| self.circuit.clause(&[-bit(first), -bit(second)]));
            }
        }
        self.deferred.extend(deferral.map(|flag| (symbol, bit(&flag))));
        form
    }

    fn encode(&mut self, rule: &Rule, context: &Context<'_>) -> Option<()> {
        let mut abbreviations = FxHashMap::default();
        let mut abbreviate = |expr: Expr| {
            let var = Var::new("", Kind::NUMBER);
            abbreviations.insert(var.clone(), expr);
            Some(Expr::var(&var))
        };
        let all = RuleObligations::abbreviated(
            rule,
            context.interpretation,
            &context.interpreter,
            &mut abbreviate,
        )?;
        let Context { coefficients, unbounded, setting, .. } = context;
        let mut meanings = Meanings {
            coefficients,
            unbounded,
            abbreviations: &abbreviations,
            merged: merged_variables(&all, &abbreviations),
            case: Case::default(),
        };
        let tested = (abbreviations.values().any(counts_down))
            .then(|| tested_variables(context.structure, rule));
        let components: Vec<&Var> = tested
            .into_iter()
            .flatten()
            .flat_map(|variable| &all.sizes[variable])
            .filter(|it| it.kind().is_number())
            .collect();
        let (costs, sizes) = all.obligations.split_at(all.costs);
        let mut decreases = TRUE;
        for case in cases(&components) {
            meanings.case = case;
            for obligation in sizes.iter().filter(|_| setting.compares_sizes) {
                let (holds, _) =
                    Encoder::new(&mut self.circuit, &meanings).compare(&obligation.sides)?;
                self.circuit
                    .clause(&[holds, self.deferred.get(&rule.head()).copied().unwrap_or(FALSE)]);
            }
            for obligation in costs.iter().filter(|_| setting.compares_costs) {
                let (holds, strictly) =
                    Encoder::new(&mut self.circuit, &meanings).compare(&obligation.sides)?;
                self.circuit.clause(&[holds]);
                if obligation.strict {
                    decreases = self.circuit.and(decreases, strictly);
                }
            }
        }
        self.decreases.push(decreases);
        Some(())
    }

    /// The error is also that for a solver that gives up after so many conflicts.
    pub fn solve(
        &mut self,
        assumptions: &[Literal],
        conflicts: Option<i32>,
    ) -> Result<Model, Miss> {
        match self.circuit.solve(assumptions, conflicts) {
            Some(true) => {
                let bits = self.naturals.iter().flat_map(|natural| natural.bits.iter());
                Ok(bits
                    .chain(&self.decreases)
                    .copied()
                    .filter(|bit| self.circuit.holds(*bit))
                    .collect())
            }
            Some(false) => Err(Miss::Impossible),
            None => Err(Miss::OutOfTime),
        }
    }

    /// Clears one bit after another, for as long as the budget lasts: heavy coefficients first, and
    /// those of costs before those of sizes, since costs decide the degree.
    pub fn minimised(
        &mut self,
        mut model: Model,
        assumptions: &[Literal],
        budget: &Budget,
    ) -> Model {
        let mut order: Vec<usize> = (0..self.unknowns.len()).collect();
        order.sort_by_key(|index| {
            std::cmp::Reverse((self.unknowns[*index].weight, self.unknowns[*index].is_cost))
        });
        let bits: Vec<Literal> = order
            .iter()
            .flat_map(|index| self.naturals[*index].bits.iter().rev().copied())
            .collect();
        // One literal stands for all that is settled, so that each call has few assumptions.
        let settled = self.circuit.literal();
        assumptions.iter().for_each(|assumption| self.circuit.clause(&[-settled, *assumption]));
        for bit in bits.into_iter().take_while(|_| !budget.is_spent()) {
            if model.contains(&bit) {
                model = self.solve(&[settled, -bit], Some(CONFLICTS_PER_BIT)).unwrap_or(model);
            }
            if !model.contains(&bit) {
                self.circuit.clause(&[-settled, -bit]);
            }
        }
        self.circuit.clause(&[-settled]);
        model
    }

    /// The literals that keep every size as it is in `model`.
    pub fn same_sizes(&self, model: &Model) -> Vec<Literal> {
        let sizes =
            self.naturals.iter().zip(&self.unknowns).filter(|(_, unknown)| !unknown.is_cost);
        sizes
            .flat_map(|(natural, _)| natural.bits.iter())
            .map(|bit| if model.contains(bit) { *bit } else { -bit })
            .collect()
    }

    pub fn entries(&self, model: &Model) -> Vec<(SymbolId, EntryForm)> {
        let value = |natural: &Natural| {
            natural
                .bits
                .iter()
                .rev()
                .fold(0, |high, bit| 2 * high + u128::from(model.contains(bit)))
        };
        let leaf = |form: &Form| match form {
            Form::Unknown(index) => Some(Form::Number(value(&self.naturals[*index]))),
            Form::Text(name) if name == UNBOUNDED => Some(Form::ZERO),
            _ => None,
        };
        self.templates.iter().map(|(symbol, form)| (*symbol, form.simplified(&leaf))).collect()
    }
}

struct Context<'a> {
    structure: &'a Structure<'a>,
    interpretation: &'a Interpretation,
    interpreter: Interpreter<'a>,
    coefficients: FxHashMap<Var, Natural>,
    unbounded: Var,
    setting: Setting,
}
