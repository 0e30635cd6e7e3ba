//! For first-order systems: interpretations under which no rule's cost rises and some rules' fall.
//!
//! Such layers are found one by one. Their sizes side by side and their costs added up give an
//! interpretation under which every rule decreases that does so in one of them.

use std::sync::{Arc, Mutex};

use super::attempt::{Attempt, Model, Setting, Wanted};
use super::budget::{Budget, Miss};
use super::candidate::Candidate;
use super::circuit::Literal;
use super::constructors::Measure;
use super::form::{EntryForm, Form};
use super::plan::{Rank, Uniform};
use super::stepwise::Stepwise;
use super::structure::Structure;
use super::template::Extra;
use crate::model::{Key, Shape};
use crate::system::{RuleId, SymbolId};

const SETTING: Setting = Setting {
    size: [2, 2, 1],
    cost: [3, 2, 2],
    width: 5,
    compares_sizes: true,
    compares_costs: true,
    defers_sizes: true,
};
/// The cases of a rule multiply its encoding, so its numbers are kept smaller.
const COUNTDOWN: Setting = Setting { size: [1, 1, 1], cost: [3, 2, 1], ..SETTING };
/// Over known sizes the costs are linear in their unknowns, which may then be larger.
const KNOWN_SIZES: Setting =
    Setting { cost: [4, 3, 2], width: 9, compares_sizes: false, defers_sizes: false, ..SETTING };
/// How hard the solver tries to add rules to a layer, and to do without deferred sizes.
const CONFLICTS: i32 = 1_000;
/// The sizes of so many earlier layers are tried with higher costs, before new sizes are sought.
const REUSED: usize = 2;

struct Layer {
    key: Key,
    forms: Vec<EntryForm>,
    measure: Measure,
    rank: Rank,
    decreases: Vec<bool>,
}

impl Layer {
    fn has_sizes_of(&self, other: &Layer) -> bool {
        self.forms.iter().map(|it| &it.size).eq(other.forms.iter().map(|it| &it.size))
    }
}

#[derive(Default)]
pub struct Layers(Mutex<Vec<Arc<Layer>>>);

impl Layers {
    fn all(&self) -> Vec<Arc<Layer>> {
        self.0.lock().unwrap_or_else(|poisoned| poisoned.into_inner()).clone()
    }

    /// The rules that decrease in no layer of this rank or lower.
    pub fn missing(&self, structure: &Structure<'_>, rank: Rank) -> Vec<RuleId> {
        let layers = self.all();
        (0..structure.system.rules.len())
            .filter(|rule| !layers.iter().any(|it| it.rank <= rank && it.decreases[*rule]))
            .collect()
    }

    /// Adds layers of one shape, until no rule is missing or there is no further one.
    pub fn extend(
        &self,
        structure: &Structure<'_>,
        shape: &Uniform,
        budget: &Budget,
    ) -> Result<(), Miss> {
        let key = structure.key(shape.dimension, shape.measure);
        let mut known: Vec<Arc<Layer>> = self.all();
        known.retain(|it| it.measure == shape.measure && it.key == key && it.rank < shape.rank());
        known.dedup_by(|a, b| a.has_sizes_of(b));
        for layer in known.iter().rev().take(REUSED) {
            let mut candidate = Candidate::new(structure, key.clone())?;
            candidate.set(layer.forms.iter().cloned().enumerate().collect())?;
            let costs = Wanted::Defined { size: None, cost: Some(shape.cost) };
            let wanted: Vec<_> = structure.groups.iter().flatten().map(|it| (*it, costs)).collect();
            if self.add(candidate, &wanted, KNOWN_SIZES, shape, &budget.share(0.4)).is_ok() {
                return Ok(());
            }
        }
        let setting = if shape.size.extra == Extra::Countdown { COUNTDOWN } else { SETTING };
        self.add(Candidate::new(structure, key)?, &shape.wanted(structure), setting, shape, budget)
    }

    fn add(
        &self,
        mut candidate: Candidate<'_>,
        wanted: &[(SymbolId, Wanted)],
        setting: Setting,
        shape: &Uniform,
        budget: &Budget,
    ) -> Result<(), Miss> {
        let (structure, rank) = (candidate.structure, shape.rank());
        if self.missing(structure, rank).is_empty() {
            return Ok(());
        }
        let rules: Vec<RuleId> = (0..structure.system.rules.len()).collect();
        let mut attempt = Attempt::new(&mut candidate, wanted, &rules, setting, budget)?;
        let mut previous: Option<Model> = None;
        loop {
            let missing: Vec<Literal> =
                self.missing(structure, rank).iter().map(|rule| attempt.decreases[*rule]).collect();
            if missing.is_empty() {
                return Ok(());
            }
            let model = next_model(&mut attempt, &missing, previous.as_ref(), budget)?;
            candidate.set(attempt.entries(&model))?;
            let is_deferred = |symbol: &SymbolId| {
                attempt.deferred.get(symbol).is_some_and(|flag| model.contains(flag))
            };
            let mut deferred = structure
                .groups
                .iter()
                .map(|group| group.iter().copied().filter(is_deferred).collect::<Vec<_>>());
            let share = budget.share(0.5);
            let mut stepwise = Stepwise::new(&mut candidate, None, &share);
            if let Some(stuck) =
                deferred.find(|group| !group.is_empty() && stepwise.sizes(group).is_err())
            {
                // These sizes have no bound under these constructors, so they must be found with them.
                stuck
                    .iter()
                    .for_each(|symbol| attempt.circuit.clause(&[-attempt.deferred[symbol]]));
                continue;
            }
            let decreases =
                attempt.decreases.iter().map(|literal| model.contains(literal)).collect();
            let layer = Layer {
                key: candidate.key().clone(),
                forms: candidate.forms.clone(),
                measure: shape.measure,
                rank,
                decreases,
            };
            self.0.lock().unwrap_or_else(|poisoned| poisoned.into_inner()).push(layer.into());
            previous = Some(model);
        }
    }

    /// The lowest rank at which no rule is missing, with the interpretation that the layers give.
    pub fn combined(&self, structure: &Structure<'_>) -> Option<(Rank, Key, Vec<EntryForm>)> {
        let mut layers = self.all();
        layers.sort_by_key(|layer| layer.rank);
        let is_enough = |layers: &[Arc<Layer>]| {
            (0..structure.system.rules.len()).all(|rule| layers.iter().any(|it| it.decreases[rule]))
        };
        let needed = (1..=layers.len()).find(|count| is_enough(&layers[..*count]))?;
        layers.truncate(needed);
        for position in (0..needed).rev() {
            let layer = layers.remove(position);
            if !is_enough(&layers) {
                layers.insert(position, layer);
            }
        }
        let (key, forms) = side_by_side(structure, &layers);
        Some((layers.last()?.rank, key, forms))
    }
}

/// A small model in which as many of `missing` hold as is easy, and at least one.
fn next_model(
    attempt: &mut Attempt,
    missing: &[Literal],
    previous: Option<&Model>,
    budget: &Budget,
) -> Result<Model, Miss> {
    let some = attempt.circuit.any(missing.iter().copied());
    // The same sizes need no further component.
    let mut kept = previous.map(|model| attempt.same_sizes(model)).unwrap_or_default();
    let mut model =
        match previous.map(|_| attempt.solve(&[&kept[..], &[some]].concat(), Some(CONFLICTS))) {
            Some(Ok(model)) => model,
            _ => {
                kept = attempt.deferred.values().map(|flag| -flag).collect();
                let bounded = attempt.solve(&[&kept[..], &[some]].concat(), Some(CONFLICTS));
                bounded.or_else(|_| {
                    kept.clear();
                    attempt.solve(&[some], None)
                })?
            }
        };
    model = attempt.solve(&[&kept, missing].concat(), Some(CONFLICTS)).unwrap_or(model);
    let patience = budget.share(0.3);
    loop {
        let (held, rest): (Vec<Literal>, Vec<Literal>) =
            missing.iter().partition(|literal| model.contains(literal));
        let more = attempt.circuit.any(rest);
        match (!patience.is_spent())
            .then(|| attempt.solve(&[&kept[..], &held, &[more]].concat(), Some(CONFLICTS)))
        {
            Some(Ok(better)) => model = better,
            _ => return Ok(attempt.minimised(model, &[kept, held].concat(), &budget.share(0.3))),
        }
    }
}

fn side_by_side(structure: &Structure<'_>, layers: &[Arc<Layer>]) -> (Key, Vec<EntryForm>) {
    let symbols = &structure.system.symbols;
    let mut key = Key { shapes: vec![Shape::plain(0); structure.system.sorts.len()] };
    let mut forms: Vec<EntryForm> =
        symbols.iter().map(|symbol| EntryForm::zero(symbol, &key)).collect();
    let mut offsets: Vec<Vec<usize>> = Vec::new();
    for (position, layer) in layers.iter().enumerate() {
        let twin = layers[..position].iter().position(|other| other.has_sizes_of(layer));
        offsets.push(twin.map_or_else(
            || key.shapes.iter().map(|it| it.dimension).collect(),
            |twin| offsets[twin].clone(),
        ));
        for ((symbol, whole), part) in symbols.iter().zip(&mut forms).zip(&layer.forms) {
            let types = symbol.ty.split().0;
            let shifted = part.simplified(&|form| match form {
                Form::Component { argument, index } => Some(Form::Component {
                    argument: *argument,
                    index: index + offsets[position][types[*argument].split().1],
                }),
                _ => None,
            });
            for (sum, cost) in whole.costs.iter_mut().zip(shifted.costs) {
                *sum = Form::Sum(vec![sum.clone(), cost]).simplified(&|_| None);
            }
            whole.size.extend(shifted.size.into_iter().filter(|_| twin.is_none()));
        }
        for (shape, added) in
            key.shapes.iter_mut().zip(&layer.key.shapes).filter(|_| twin.is_none())
        {
            shape.dimension += added.dimension;
        }
    }
    (key, forms)
}
