//! The inequalities that an interpretation must meet.

use crate::model::{Argument, Expr, Interpretation, Interpreter, Kind, Meaning, Shape, Tuple, Var};
use crate::system::{Rule, SymbolId, System};

/// `large >= small`, over the naturals.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Inequality {
    pub large: Expr,
    pub small: Expr,
}

impl Inequality {
    pub fn new(large: &Expr, small: &Expr) -> Inequality {
        Inequality { large: large.clone(), small: small.clone() }
    }

    pub fn reversed(&self) -> Inequality {
        Inequality::new(&self.small, &self.large)
    }

    /// If `strict` is set, `large > small` as a weak inequality.
    pub fn weakened(&self, strict: bool) -> Inequality {
        let small = if strict { self.small.plus(&Expr::one()) } else { self.small.clone() };
        Inequality { large: self.large.clone(), small }
    }

    pub fn nodes(&self) -> usize {
        self.large.nodes() + self.small.nodes()
    }
}

/// One comparison of a rule's two sides, or of a value's cost with 0.
#[derive(Clone, Debug)]
pub struct Obligation {
    /// The component: `cost`, `cost after 1 more argument`, `size`, `size.len`.
    pub label: String,
    pub sides: Inequality,
    pub strict: bool,
}

impl Obligation {
    /// The obligation as a weak inequality.
    pub fn goal(&self) -> Inequality {
        self.sides.weakened(self.strict)
    }

    pub fn relation(&self) -> &'static str {
        if self.strict { ">" } else { ">=" }
    }
}

/// In a lemma's variables: the tuple's sizes, its costs, then the cost number.
#[derive(Clone, Debug)]
struct RuleVariable {
    tuple: Argument,
    /// Present if the variable occurs on the left only below abstractions.
    cost_number: Option<Var>,
}

/// What it takes for a rule to decrease.
#[derive(Clone, Debug)]
pub struct RuleObligations {
    /// Those of the rule's variables, then those of the further arguments at which the sides of a
    /// rule of arrow type are compared.
    pub variables: Vec<Var>,
    /// For each of the rule's variables, those among them that are its size.
    pub sizes: Vec<Vec<Var>>,
    /// How many of the obligations compare costs. They come first.
    pub costs: usize,
    pub obligations: Vec<Obligation>,
}

impl RuleObligations {
    /// None if an obligation is too large to write down.
    pub fn new(
        rule: &Rule,
        interpretation: &Interpretation,
        interpreter: &Interpreter<'_>,
    ) -> Option<RuleObligations> {
        RuleObligations::abbreviated(rule, interpretation, interpreter, &mut Some)
    }

    /// With `abbreviate` applied to the numbers of each subterm outside abstractions.
    pub fn abbreviated(
        rule: &Rule,
        interpretation: &Interpretation,
        interpreter: &Interpreter<'_>,
        abbreviate: &mut dyn FnMut(Expr) -> Option<Expr>,
    ) -> Option<RuleObligations> {
        let key = &interpretation.key;
        let valuation: Vec<RuleVariable> = (rule.variables.iter().zip(rule.matches_values()))
            .map(|(variable, is_value)| RuleVariable {
                tuple: Argument::new(&variable.name, &variable.ty, key),
                cost_number: (!is_value)
                    .then(|| Var::new(format!("{}.cost0", variable.name), Kind::NUMBER)),
            })
            .collect();
        let meanings: Vec<Meaning> = (valuation.iter())
            .map(|variable| Meaning {
                summands: variable.cost_number.iter().map(Expr::var).collect(),
                tuple: variable.tuple.tuple(),
            })
            .collect();
        let left = interpreter.meaning(&rule.lhs, &meanings, abbreviate)?;
        let right = interpreter.meaning(&rule.rhs, &meanings, abbreviate)?;

        let (argument_types, sort) = rule.ty.split();
        let further_arguments: Vec<Argument> = (argument_types.iter().enumerate())
            .map(|(position, ty)| Argument::new(&argument_name(rule, position), ty, key))
            .collect();
        let tuples: Vec<Tuple> = further_arguments.iter().map(Argument::tuple).collect();
        let (left_stages, left_result) = left.tuple.apply(&tuples);
        let (right_stages, right_result) = right.tuple.apply(&tuples);

        let sides = Inequality::new(&left.cost(), &right.cost());
        let mut obligations = vec![Obligation { label: "cost".to_owned(), sides, strict: true }];
        let mut compare = |lefts: &[Expr], rights: &[Expr], label: &dyn Fn(usize) -> String| {
            for (index, (left, right)) in lefts.iter().zip(rights).enumerate() {
                let sides = Inequality::new(left, right);
                obligations.push(Obligation { label: label(index), sides, strict: false });
            }
        };
        compare(&left_stages, &right_stages, &|index| {
            format!("cost of applying to {}", further_arguments[index].name)
        });
        compare(&left_result.size, &right_result.size, &|index| {
            size_label(&key.shapes[sort], index)
        });
        let fits = |goal: Inequality| !goal.large.is_too_large() && !goal.small.is_too_large();
        let all_fit = obligations.iter().all(|obligation| fits(obligation.goal()));
        let variables = variables(&valuation, &further_arguments);
        let sizes = valuation.into_iter().map(|it| it.tuple.size).collect();
        all_fit.then_some(RuleObligations {
            variables,
            sizes,
            costs: 1 + left_stages.len(),
            obligations,
        })
    }
}

fn variables(valuation: &[RuleVariable], further_arguments: &[Argument]) -> Vec<Var> {
    let of_rule = valuation.iter().flat_map(|it| it.tuple.vars().chain(&it.cost_number));
    of_rule.chain(further_arguments.iter().flat_map(Argument::vars)).cloned().collect()
}

/// A name for a further argument that no variable of the rule has.
fn argument_name(rule: &Rule, position: usize) -> String {
    let mut name = format!("arg{}", position + 1);
    while rule.variables.iter().any(|variable| variable.name == name) {
        name.push('\'');
    }
    name
}

fn size_label(shape: &Shape, component: usize) -> String {
    match (&shape.names, shape.dimension) {
        (Some(names), _) => format!("size.{}", names[component]),
        (None, 1) => "size".to_owned(),
        (None, _) => format!("size.{}", component + 1),
    }
}

/// A stage at which a symbol is still a value, and whose cost is not the literal 0.
#[derive(Clone, Debug)]
pub struct CostlyValue {
    pub symbol: SymbolId,
    /// The number of arguments.
    pub stage: usize,
    /// The symbol's least rule arity; none for a constructor.
    pub least_arity: Option<usize>,
    pub obligation: Obligation,
}

/// For each symbol that breaks the premise that values are free, the first stage where it does.
pub fn costly_values(system: &System, interpretation: &Interpretation) -> Vec<CostlyValue> {
    let symbols = interpretation.entries.iter().zip(system.least_arities()).enumerate();
    symbols
        .filter_map(|(symbol, (entry, least_arity))| {
            let stage = entry.free_stages();
            (stage < least_arity.unwrap_or(entry.costs.len())).then(|| {
                let sides = Inequality::new(&Expr::zero(), &entry.costs[stage]);
                let obligation = Obligation { label: "cost".to_owned(), sides, strict: false };
                CostlyValue { symbol, stage, least_arity, obligation }
            })
        })
        .collect()
}
