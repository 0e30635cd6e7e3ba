//! The search for an interpretation. Nothing here is trusted: the checker reads each result anew.

mod attempt;
mod budget;
mod candidate;
mod circuit;
mod constructors;
mod countdown;
mod encode;
mod form;
mod growth;
mod layers;
mod maxima;
mod plan;
mod polynomial;
mod prune;
mod schedule;
mod stepwise;
mod structure;
mod template;

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crate::check::{Verdict, check_until};
use crate::input::{self, Input};
use crate::model::Key;
use crate::stack::deep;
use crate::system::{RuleId, SymbolId};
use crate::witness::Interrupt;
use budget::{Budget, Miss};
use candidate::Candidate;
use form::EntryForm;
use layers::Layers;
use plan::{Plan, Rank};
use schedule::Schedule;
use stepwise::{Stepwise, TOGETHER};
use structure::Structure;

/// How long after the deadline a result that was found in time may still be checked.
const GRACE: Duration = Duration::from_millis(400);

/// A complete TOML file that the checker has proved.
#[derive(Clone, Debug)]
pub struct Found {
    pub toml: String,
    pub degree: Option<u32>,
}

#[derive(Clone, Debug)]
pub struct Stuck {
    pub rules: Vec<RuleId>,
    /// If not, all that the search knows was tried.
    pub is_out_of_time: bool,
}

/// What the searching threads share with the one that waits for them.
struct Progress {
    schedule: Schedule,
    checking: Budget,
    best: Mutex<Option<(Rank, Found)>>,
    stuck: Mutex<Vec<RuleId>>,
}

struct Search<'a> {
    structure: &'a Structure<'a>,
    progress: &'a Progress,
    layers: Layers,
    /// The position of the latest component of the call graph that a plan could not solve.
    latest_failure: Mutex<Option<usize>>,
}

fn locked<T>(mutex: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
}

/// `interrupt` is asked every few milliseconds whether to stop with the best result so far.
pub fn find(
    problem: &Input,
    deadline: Instant,
    threads: usize,
    interrupt: Interrupt<'_>,
) -> Result<Found, Stuck> {
    let progress = Arc::new(Progress {
        schedule: Schedule::new(&plan::plans(&Structure::new(problem)), deadline),
        checking: Budget::until(deadline + GRACE),
        best: Mutex::default(),
        stuck: Mutex::new((0..problem.system.rules.len()).collect()),
    });
    // Not every step can be cut short, so the search runs where it can be left to wind down.
    let (shared, problem) = (progress.clone(), problem.clone());
    let searching = std::thread::spawn(move || deep(|| search(problem, &shared, threads)));
    while !searching.is_finished() && !progress.checking.is_spent() && !interrupt() {
        std::thread::sleep(Duration::from_millis(1));
    }
    let is_out_of_time = !searching.is_finished() || !progress.schedule.is_exhausted();
    progress.schedule.limit_to(Rank::Degree(0));
    progress.checking.cancel();
    let best = locked(&progress.best).take();
    best.map(|(_, found)| found)
        .ok_or_else(|| Stuck { rules: locked(&progress.stuck).clone(), is_out_of_time })
}

fn search(problem: Input, progress: &Progress, threads: usize) {
    let structure = &Structure::new(&problem);
    let search =
        Search { structure, progress, layers: Layers::default(), latest_failure: Mutex::default() };
    std::thread::scope(|scope| {
        for _ in 0..threads {
            scope
                .spawn(|| deep(|| progress.schedule.work(|plan, budget| search.run(plan, budget))));
        }
    });
}

impl Search<'_> {
    fn best_rank(&self) -> Option<Rank> {
        locked(&self.progress.best).as_ref().map(|(rank, _)| *rank)
    }

    /// Names the rules that no layer covers, if some layer was found, and else the latest failure.
    fn record_failure(&self, group: &[SymbolId]) {
        let structure = self.structure;
        let mut latest = locked(&self.latest_failure);
        *latest = (*latest).max(structure.groups.iter().position(|it| it == group));
        let missing = self.layers.missing(structure, Rank::Termination);
        let failed = latest.filter(|_| missing.len() == structure.system.rules.len());
        *locked(&self.progress.stuck) =
            failed.map_or(missing, |it| structure.rules(&structure.groups[it]));
    }

    fn run(&self, plan: &Plan, budget: &Budget) -> Result<(), Miss> {
        let structure = self.structure;
        let candidate = match plan {
            Plan::Layers(shape) => {
                let extended = self.layers.extend(structure, shape, budget);
                self.record_failure(&[]);
                let combined = self.layers.combined(structure);
                if let Some((_, key, forms)) =
                    combined.filter(|(rank, ..)| self.best_rank().is_none_or(|best| *rank < best))
                {
                    self.offer(key, forms);
                }
                return extended;
            }
            Plan::AtOnce(shape) => {
                let mut candidate =
                    Candidate::new(structure, structure.key(shape.dimension, shape.measure))?;
                let rules: Vec<RuleId> = (0..structure.system.rules.len()).collect();
                candidate.solve(&shape.wanted(structure), &rules, TOGETHER, budget)?;
                candidate
            }
            Plan::Stepwise(dimension, guess, admits_any) => {
                let mut candidate = Candidate::new(structure, structure.key(*dimension, *guess))?;
                let below_best = if let Some(Rank::Degree(best)) = self.best_rank() {
                    best.saturating_sub(1)
                } else {
                    usize::MAX
                };
                let degree = (!admits_any).then_some(below_best);
                Stepwise::new(&mut candidate, degree, budget).solve(*guess).map_err(
                    |(miss, group)| {
                        self.record_failure(&group);
                        miss
                    },
                )?;
                candidate
            }
        };
        self.offer(candidate.key().clone(), candidate.forms);
        Ok(())
    }

    /// Writes the file, has it checked, and keeps it if it is the best so far.
    fn offer(&self, mut key: Key, mut forms: Vec<EntryForm>) -> Option<()> {
        let Structure { problem, system, least_arities, .. } = self.structure;
        if self.structure.admits_layers() {
            prune::drop_dead_components(system, &mut key, &mut forms);
        }
        let text = |id: SymbolId| {
            (!self.structure.is_given(id))
                .then(|| forms[id].text(&system.symbols[id], &key, least_arities[id]))
        };
        let entries: Vec<_> = (0..forms.len()).map(text).collect();
        let dimensions: Vec<usize> = key.shapes.iter().map(|shape| shape.dimension).collect();
        let toml = input::completed(problem, &dimensions, &entries)?;
        let reread = input::read(&problem.source.name, toml.as_bytes()).ok()?;
        let report = check_until(&reread, &|| self.progress.checking.is_spent()).ok()?;
        // An interrupted check may have missed the degree.
        (report.verdict() == Verdict::Proved && !self.progress.checking.is_spent()).then_some(())?;
        let degree = report.degree();
        let rank = degree.map_or(Rank::Termination, |degree| Rank::Degree(degree as usize));
        let mut best = locked(&self.progress.best);
        if best
            .as_ref()
            .is_none_or(|(other, found)| (rank, toml.len()) < (*other, found.toml.len()))
        {
            *best = Some((rank, Found { toml, degree }));
            self.progress.schedule.limit_to(if self.structure.has_basic_terms() {
                rank
            } else {
                Rank::Degree(0)
            });
        }
        Some(())
    }
}
