//! The plans that measure first-order data, and solve the recurrences for sizes and costs.

mod costs;
mod demand;
mod entries;
mod expression;
mod model;
mod sizes;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::turn::{Plan, Turn};
use crate::search::budget::Miss;
use crate::search::facts::{Datatypes, Facts, Measures, Program, Selection, View};
use crate::search::outcome::{Options, Rank};
use crate::search::technique::Technique;
use crate::search::templates::piecewise::Style;
use costs::CostSearch;
use model::Model;
use sizes::SizeSearch;

/// The ceiling while no degree is known.
const HIGHEST_DEGREE: usize = 12;

/// The plans for a system, the most promising first. There are none unless it is first-order and
/// its whole interpretation is left to the search.
pub fn plans(facts: &Arc<Facts>, options: &Options) -> Vec<Arc<dyn Plan>> {
    use Selection::{Contents, Counts, Fields, Lengths, Roots, Sizes, Totals};
    use Style::{Guarded, Polynomial, Unrolled};
    use Technique::{ExactSizes, Potentials, SizeBounds, Unrolling};

    let input = &facts.input;
    let is_bare =
        input.entries.iter().all(Option::is_none) && input.shapes.iter().all(Option::is_none);
    let Some(program) = is_bare.then(|| Program::new(facts)).flatten() else {
        return Vec::new();
    };
    let (datatypes, program) = (Datatypes::new(&input.system, &program), Arc::new(program));
    let mut plans: Vec<Solving> = Vec::new();
    for (technique, selection, style) in [
        (SizeBounds, Sizes, Polynomial),
        (ExactSizes, Lengths, Guarded),
        (SizeBounds, Contents, Polynomial),
        (Potentials, Counts, Polynomial),
        (Unrolling, Lengths, Unrolled),
        (Potentials, Lengths, Guarded),
        (SizeBounds, Sizes, Guarded),
        (ExactSizes, Contents, Guarded),
        (ExactSizes, Roots, Guarded),
        (SizeBounds, Contents, Guarded),
        (SizeBounds, Totals, Polynomial),
        (SizeBounds, Fields, Polynomial),
        (Potentials, Fields, Polynomial),
        (ExactSizes, Fields, Guarded),
        (ExactSizes, Sizes, Guarded),
        (Potentials, Sizes, Guarded),
        (Potentials, Lengths, Unrolled),
    ] {
        if !options.allows(technique) || (style == Unrolled && !options.allows(Unrolling)) {
            continue;
        }
        for follows_spine in [false, true] {
            let view = View { selection, is_exact: technique != SizeBounds, follows_spine };
            let measures = Measures::new(&input.system, &program, &datatypes, view);
            let is_same = |other: &Solving| {
                (other.technique, other.style) == (technique, style)
                    && other.measures.agree_with(&measures)
            };
            if !plans.iter().any(is_same) {
                plans.push(Solving { technique, view, style, program: program.clone(), measures });
            }
        }
    }
    plans.into_iter().map(|plan| Arc::new(plan) as Arc<dyn Plan>).collect()
}

struct Solving {
    technique: Technique,
    view: View,
    style: Style,
    program: Arc<Program>,
    measures: Measures,
}

impl Plan for Solving {
    fn technique(&self) -> Technique {
        self.technique
    }

    fn describe(&self) -> String {
        let measured = match self.view.selection {
            Selection::Sizes => "total sizes",
            Selection::Lengths => "values and lengths",
            Selection::Roots => "top constructors and total sizes",
            Selection::Totals => "lengths and sizes",
            Selection::Contents => "lengths, sizes and largest elements",
            Selection::Fields => "lengths, sizes, largest elements and fields",
            Selection::Counts => "counts of constructors",
        };
        let spine = if self.view.follows_spine { " along the last argument" } else { "" };
        let style = match self.style {
            Style::Polynomial => "polynomials",
            Style::Guarded => "cases",
            Style::Unrolled => "cases that look ahead",
        };
        format!("{style} in {measured}{spine}")
    }

    fn aim(&self) -> Rank {
        Rank::Degree(0)
    }

    fn run(&self, turn: &mut Turn<'_>) -> Result<(), Miss> {
        let (input, program, budget) = (turn.input, &*self.program, turn.budget);
        let ceiling = match turn.rank_to_beat() {
            Some(Rank::Degree(best)) => best.checked_sub(1).ok_or(Miss::Impossible)?,
            _ => HIGHEST_DEGREE,
        };
        let has_potentials = self.technique == Technique::Potentials;
        let styles = match self.style {
            Style::Unrolled => &[Style::Guarded, Style::Unrolled][..],
            _ => std::slice::from_ref(&self.style),
        };
        let mut model = Model::new(&input.system, program, &self.measures);
        for (position, group) in program.facts.groups.iter().enumerate() {
            let bounds_exact_components = !has_potentials;
            SizeSearch {
                model: &mut model,
                style: styles[0],
                bounds_exact_components,
                completes: !self.view.is_exact,
                budget,
            }
            .solve_group(group)?;
            if !has_potentials {
                let mut search =
                    CostSearch { model: &mut model, styles, ceiling, has_potentials, budget };
                search.solve_together(group).inspect_err(|miss| {
                    if *miss == Miss::Impossible && ceiling == HIGHEST_DEGREE {
                        let later =
                            program.facts.rules_for(&program.facts.groups[position..].concat());
                        turn.stuck_with(program.facts.rules_for(group), later.len());
                    }
                })?;
            }
        }
        if has_potentials {
            // A caller decides what potential it needs, so all symbols are solved together.
            CostSearch { model: &mut model, styles, ceiling, has_potentials, budget }
                .solve_together(&program.facts.groups.concat())?;
        }
        turn.offer(entries::interpretation(&model));
        Ok(())
    }
}
