//! Chooses the features of each unknown function.
//!
//! A loop's head gets polynomials in its parameters and in the distances that its tests leave,
//! under the guards of its rules. Every other function gets what its rules pay for, read backwards.

use std::collections::BTreeSet;

use super::combination::Monomial;
use super::formula::{Atom, Formula, Product};
use super::inverse::Inverse;
use super::loops::Loops;
use super::recurrence::{LinearInequality, Purpose, Recurrences};
use super::samples::{Feature, distinct};
use crate::search::budget::{Budget, Miss, Work};
use crate::search::facts::Role;

/// A function with more features is given up, or keeps only its shortest ones.
const MOST_FEATURES: usize = 800;
const MOST_PATHS: usize = 40;
/// Up to this many parameters, a size may compare any two of them.
const FEW_PARAMETERS: usize = 3;
const WORK_PER_FEATURE: Work = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Style {
    /// Products of parameters, and for a size their maximum.
    Polynomial,
    /// Also differences, minima, and the tests in a function's own patterns.
    Guarded,
    /// A loop's head also looks ahead, at the tests of its next round.
    Unrolled,
}

type Products = BTreeSet<Product>;

/// For each unknown, its features up to this degree.
pub fn features(
    recurrences: &Recurrences<'_>,
    inequalities: &[LinearInequality],
    style: Style,
    degree: usize,
    budget: &Budget,
) -> Result<Vec<Vec<Feature>>, Miss> {
    let unknowns = &recurrences.unknowns;
    let mut rules: Vec<Vec<_>> = unknowns.iter().map(|_| Vec::new()).collect();
    for inequality in inequalities {
        let head = &inequality.head;
        rules[head.unknown]
            .push((inequality, Inverse::new(head, &unknowns[head.unknown].parameters)));
    }
    let counts_patterns = style > Style::Polynomial || recurrences.is_recursive();
    let chooser = Chooser {
        recurrences,
        rules,
        relevant: recurrences.relevant_parameters(counts_patterns),
        flowing: recurrences.relevant_parameters(false),
        degree,
        budget,
    };
    let mut chosen: Vec<Vec<Feature>> = vec![Vec::new(); unknowns.len()];
    if style == Style::Polynomial {
        for (unknown, features) in chosen.iter_mut().enumerate() {
            *features = chooser.finish(unknown, chooser.polynomial(unknown)?)?;
        }
        return Ok(chosen);
    }
    let loops = Loops::new(unknowns, inequalities);
    let paths = chooser.paths(&loops)?;
    for head in loops.heads() {
        chosen[head] = chooser.finish(head, chooser.of_head(head, &paths[head], style)?)?;
    }
    for &helper in &loops.helpers {
        chosen[helper] = chooser.finish(helper, chooser.of_helper(helper, &chosen)?)?;
    }
    Ok(chosen)
}

struct Chooser<'a> {
    recurrences: &'a Recurrences<'a>,
    /// For each unknown, the inequalities that it heads.
    rules: Vec<Vec<(&'a LinearInequality, Inverse<'a>)>>,
    relevant: Vec<BTreeSet<usize>>,
    /// The relevant parameters but those that are only tested.
    flowing: Vec<BTreeSet<usize>>,
    degree: usize,
    budget: &'a Budget,
}

impl Chooser<'_> {
    fn is_size(&self, unknown: usize) -> bool {
        self.recurrences.unknowns[unknown].purpose == Purpose::Size
    }

    /// The relevant parameters that are amounts. A tag is one only where a size copies it.
    fn amounts(&self, unknown: usize) -> Vec<usize> {
        let parameters = &self.recurrences.unknowns[unknown].parameters;
        let is_copied = |at: &usize| self.is_size(unknown) && self.flowing[unknown].contains(at);
        let relevant = self.relevant[unknown].iter().copied();
        relevant.filter(|at| parameters[*at].top.is_none() || is_copied(at)).collect()
    }

    fn polynomial(&self, unknown: usize) -> Result<Products, Miss> {
        let factors: Vec<Atom> = self.amounts(unknown).into_iter().map(Atom::Variable).collect();
        let mut products = monomials(&factors, self.degree).ok_or(Miss::Impossible)?;
        if self.is_size(unknown) {
            let parameters = &self.recurrences.unknowns[unknown].parameters;
            let has_largest = parameters.iter().any(|measure| measure.role == Role::Largest);
            let flowing = self.flowing[unknown].iter().copied();
            let elements = flowing.filter(|at| !has_largest || parameters[*at].role != Role::Size);
            products.extend(summands([Formula::maximum(elements.map(Formula::variable))]));
        }
        Ok(products)
    }

    /// For each unknown, the tests along each way from it to the next head's patterns.
    fn paths(&self, loops: &Loops) -> Result<Vec<Products>, Miss> {
        let mut paths: Vec<Products> =
            (0..self.rules.len()).map(|each| self.guards(each)).collect();
        // A second round carries each head's tests on to the heads that call it.
        let rounds = if loops.heads().count() > 1 { 2 } else { 1 };
        for _ in 0..rounds {
            for unknown in loops.helpers.iter().copied().chain(loops.heads()) {
                let mut own = self.guards(unknown);
                for (inequality, inverse) in &self.rules[unknown] {
                    for (_, call) in &inequality.calls {
                        let later = inverse.of_call(call, paths[call.unknown].iter());
                        self.budget.spend(WORK_PER_FEATURE * later.len() as Work)?;
                        let tests = later.iter().filter(|path| path.split().1.is_empty());
                        own.extend(tests.filter_map(|path| conjoin(&inverse.guard, path)));
                    }
                }
                let mut own: Vec<Product> = own.into_iter().collect();
                own.sort_by_cached_key(Product::nodes);
                paths[unknown] = own.into_iter().take(MOST_PATHS).collect();
            }
        }
        Ok(paths)
    }

    fn guards(&self, unknown: usize) -> Products {
        self.rules[unknown].iter().map(|(_, inverse)| inverse.guard.clone()).collect()
    }

    /// Each test in the guards on its own, and its opposite.
    fn single_tests(guards: &Products) -> Products {
        let tested = guards.iter().flat_map(Product::atoms).flat_map(Atom::operands);
        summands(tested.flat_map(|operand| [operand.test(), operand.opposite().test()]))
    }

    fn of_head(&self, head: usize, paths: &Products, style: Style) -> Result<Products, Miss> {
        let amounts = self.amounts(head);
        let mut factors: BTreeSet<Atom> = amounts.iter().copied().map(Atom::Variable).collect();
        let parameters = &self.recurrences.unknowns[head].parameters;
        let is_distance = |distance: &Formula| {
            let (added, subtracted) = distance.sides();
            !subtracted.variable_terms().is_empty()
                && added != Formula::constant(1)
                && distance.terms().iter().all(|term| term.0.split().0.is_empty())
                && distance.variables().iter().all(|at| parameters[*at].top.is_none())
                && subtracted.variables().iter().all(|at| parameters[*at].is_exact)
        };
        for path in paths {
            Formula::monomial(path.clone()).walk(&mut |atom| {
                if let Atom::Test(operand) = atom {
                    let distances = [(**operand).clone(), operand.opposite()].into_iter();
                    let distances = distances.filter(is_distance).map(|each| each.positive());
                    factors.extend(distances.filter_map(|each| each.as_atom().cloned()));
                }
            });
        }
        let factors: Vec<Atom> = factors.into_iter().collect();
        let mut bodies = monomials(&factors, self.degree).ok_or(Miss::Impossible)?;
        bodies.extend(self.polynomial(head)?);
        bodies.extend(self.comparisons(head, &amounts));

        let mut guards = self.guards(head);
        if style == Style::Unrolled {
            guards.extend(paths.iter().cloned());
        }
        guards.extend(Self::single_tests(&guards));
        guards.insert(Product::default());
        self.budget.spend(WORK_PER_FEATURE * (guards.len() * bodies.len()) as Work)?;
        let guarded =
            guards.iter().flat_map(|guard| bodies.iter().filter_map(|body| conjoin(guard, body)));
        Ok(guarded.collect())
    }

    /// What a function may come to that counts down two parameters side by side.
    fn comparisons(&self, head: usize, amounts: &[usize]) -> Products {
        let (is_size, parameters) =
            (self.is_size(head), &self.recurrences.unknowns[head].parameters);
        let count_down_together = |first: usize, second: usize| {
            parameters[first].name == parameters[second].name
                && self.rules[head].iter().any(|(inequality, _)| {
                    let is_peeled = |at: usize| inequality.head.arguments[at].constant_term() > 0;
                    !inequality.calls.is_empty() && is_peeled(first) && is_peeled(second)
                })
        };
        let is_comparable = |at: &&usize| !parameters[**at].is_of_elements;
        let amounts: Vec<usize> = amounts.iter().filter(is_comparable).copied().collect();
        let mut formulas = Vec::new();
        for (position, &first) in amounts.iter().enumerate() {
            let x = Formula::variable(first);
            formulas.extend(is_size.then(|| x.shifted(-1).positive()));
            for &second in &amounts[..position] {
                let y = Formula::variable(second);
                if count_down_together(first, second) || is_size && amounts.len() <= FEW_PARAMETERS
                {
                    formulas.push(x.minimum(&y));
                    if is_size {
                        let (ahead, behind) = (x.minus(&y), y.minus(&x));
                        let (no_less, no_more) =
                            (behind.opposite().test(), ahead.opposite().test());
                        formulas.extend([
                            ahead.positive(),
                            behind.positive(),
                            ahead.test(),
                            behind.test(),
                        ]);
                        formulas.extend([no_less.times(&no_more), no_less, no_more]);
                        formulas.push(Formula::maximum([x.clone(), y]));
                    }
                }
            }
        }
        summands(formulas)
    }

    fn of_helper(&self, helper: usize, chosen: &[Vec<Feature>]) -> Result<Products, Miss> {
        let mut products = self.polynomial(helper)?;
        for (inequality, inverse) in &self.rules[helper] {
            let known = inequality.known.sides().0;
            let mut paid = inverse.of_known(known.terms().iter().map(|term| &term.0));
            paid.push(Product::default());
            for (multiplier, call) in &inequality.calls {
                let callee = chosen[call.unknown].iter().map(|feature| &feature.product);
                let pulled = inverse.of_call(call, callee);
                for factor in inverse.of_known(multiplier.terms().iter().map(|term| &term.0)) {
                    paid.extend(pulled.iter().map(|product| product.times(&factor)));
                }
            }
            self.budget.spend(WORK_PER_FEATURE * paid.len() as Work)?;
            products.extend(paid.iter().filter_map(|product| conjoin(&inverse.guard, product)));
        }
        if self.is_size(helper) {
            // Rules that overlap, as those of a disjunction do, need their cases told apart.
            let tests = Self::single_tests(&self.guards(helper));
            self.budget.spend((tests.len() * tests.len()) as Work)?;
            products.extend(
                tests
                    .iter()
                    .flat_map(|first| tests.iter().filter_map(|second| conjoin(first, second))),
            );
        }
        Ok(products)
    }

    fn finish(&self, unknown: usize, mut products: Products) -> Result<Vec<Feature>, Miss> {
        let unknown = &self.recurrences.unknowns[unknown];
        let may_subtract = |at: usize| unknown.parameters[at].is_exact;
        products.retain(|product| {
            let is_fit = match &unknown.purpose {
                Purpose::Potential { stores } => {
                    product.holds(&|atom| matches!(atom, Atom::Variable(at) if stores.contains(at)))
                }
                _ => product.atoms().iter().all(|atom| atom.subtracts_only(&may_subtract)),
            };
            is_fit && product.degree() <= self.degree
        });
        self.budget
            .spend(WORK_PER_FEATURE * (unknown.parameters.len() + products.len()) as Work)?;
        let mut features = distinct(unknown, &products);
        features.truncate(MOST_FEATURES);
        Ok(features)
    }
}

fn summands(formulas: impl IntoIterator<Item = Formula>) -> Products {
    Formula::sum(formulas).terms().iter().map(|term| term.0.clone()).collect()
}

/// All products of the factors up to a degree. None if there are too many.
fn monomials(factors: &[Atom], degree: usize) -> Option<Products> {
    let mut products = vec![Product::default()];
    for factor in factors {
        let single: Product = [factor.clone()].into_iter().collect();
        // A distance to a constant has degree 0, and is still taken only so often.
        let most = if factor.degree() == 0 { 1 } else { degree };
        let mut latest = products.clone();
        for _ in 0..most {
            let raised = latest.iter().map(|product| product.times(&single));
            latest = raised.filter(|product| product.degree() <= degree).collect();
            products.extend(latest.iter().cloned());
        }
        if products.len() > MOST_FEATURES {
            return None;
        }
    }
    Some(products.into_iter().collect())
}

/// The product without the tests that other factors imply. None if it is plainly 0.
fn conjoin(first: &Product, second: &Product) -> Option<Product> {
    let product = first.times(second);
    // A factor is above 0 exactly where this formula is.
    let condition = |atom: &Atom| match atom {
        Atom::Test(operand) | Atom::Positive(operand) => (**operand).clone(),
        _ => Formula::atom(atom.clone()),
    };
    if first.atoms().is_empty() || second.atoms().is_empty() {
        return Some(product);
    }
    let conditions: Vec<Formula> = product.atoms().iter().map(condition).collect();
    let mut is_kept = vec![true; conditions.len()];
    for (test, tested) in conditions.iter().enumerate().take(product.split().0.len()) {
        for (other, holding) in conditions.iter().enumerate().skip(test + 1) {
            if tested.plus(holding).shifted(-1).has_no_positive_term() {
                return None;
            }
            let difference = tested.minus(holding);
            if difference.has_no_negative_term() {
                is_kept[test] = false;
            } else if difference.has_no_positive_term() && product.atoms()[other].is_test() {
                is_kept[other] = false;
            }
        }
    }
    let kept = product.atoms().iter().zip(is_kept).filter(|(_, is_kept)| *is_kept);
    Some(kept.map(|(atom, _)| atom.clone()).collect())
}
