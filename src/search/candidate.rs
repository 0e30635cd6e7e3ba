//! The entries that the search has found so far.

use super::attempt::{Attempt, Setting, Wanted};
use super::budget::{Budget, Miss};
use super::countdown::counts_down;
use super::form::EntryForm;
use super::structure::Structure;
use crate::input::EntryReader;
use crate::model::{Entry, Interpretation, Key, Var};
use crate::system::{RuleId, SymbolId};

/// An interpretation in the making. What is not yet found is 0.
pub struct Candidate<'a> {
    pub structure: &'a Structure<'a>,
    pub forms: Vec<EntryForm>,
    pub interpretation: Interpretation,
    reader: EntryReader,
}

impl<'a> Candidate<'a> {
    pub fn new(structure: &'a Structure<'a>, key: Key) -> Result<Candidate<'a>, Miss> {
        let forms: Vec<EntryForm> =
            structure.system.symbols.iter().map(|it| EntryForm::zero(it, &key)).collect();
        let reader = EntryReader::new(key.clone());
        let mut candidate = Candidate {
            structure,
            forms,
            interpretation: Interpretation { key, ..Default::default() },
            reader,
        };
        for (symbol, given) in structure.problem.entries.iter().enumerate() {
            let entry = given.clone().map_or_else(
                || candidate.read(symbol, &candidate.forms[symbol].clone(), &[]),
                Ok,
            )?;
            candidate.interpretation.entries.push(entry);
        }
        Ok(candidate)
    }

    pub fn key(&self) -> &Key {
        &self.interpretation.key
    }

    pub fn counts_down(&self) -> bool {
        self.interpretation.entries.iter().flat_map(|entry| &entry.size).any(counts_down)
    }

    pub fn read(
        &mut self,
        symbol: SymbolId,
        form: &EntryForm,
        coefficients: &[Var],
    ) -> Result<Entry, Miss> {
        let symbol = &self.structure.system.symbols[symbol];
        self.reader
            .read(symbol, &form.text(symbol, &self.interpretation.key, None), coefficients)
            .ok_or(Miss::Impossible)
    }

    pub fn set(&mut self, entries: Vec<(SymbolId, EntryForm)>) -> Result<(), Miss> {
        for (symbol, form) in entries {
            self.interpretation.entries[symbol] = self.read(symbol, &form, &[])?;
            self.forms[symbol] = form;
        }
        Ok(())
    }

    /// Finds small entries under which all of `rules` decrease, and takes them on.
    pub fn solve(
        &mut self,
        wanted: &[(SymbolId, Wanted)],
        rules: &[RuleId],
        setting: Setting,
        budget: &Budget,
    ) -> Result<(), Miss> {
        let mut attempt = Attempt::new(self, wanted, rules, setting, budget)?;
        attempt
            .decreases
            .clone()
            .into_iter()
            .for_each(|decreases| attempt.circuit.clause(&[decreases]));
        let model = attempt.solve(&[], None)?;
        let model = attempt.minimised(model, &[], &budget.share(0.6));
        self.set(attempt.entries(&model))
    }
}
