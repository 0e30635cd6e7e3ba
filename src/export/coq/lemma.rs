//! A lemma in Coq: its inequalities, and the replay of their witnesses.

use rustc_hash::FxHashMap;

use super::syntax::{DIALECT, tuple};
use crate::certificate::{
    Goal, Inequality, IterLaw, Law, Lemma, Premise, Reason, Scope, Script, Step,
};
use crate::export::expression::{Level, Printer, arrows};
use crate::export::layout::{Doc, application, fill, hang, harmless, indent, lines, text, words};
use crate::model::{Expr, Head, Node, Var};

pub fn print(name: &str, lemma: &Lemma) -> Doc {
    let mut replay =
        Replay { printer: Printer::new(&DIALECT), hypotheses: FxHashMap::default(), depth: 0 };
    replay.printer.declare(&lemma.variables);
    let (quantifiers, introduced) = replay.quantify(&lemma.variables);
    let claims: Vec<Doc> = (lemma.goals.iter())
        .map(|goal| lines([label(&goal.label), replay.claim(&goal.claim, goal.strict)]))
        .collect();
    let claims = Doc::intersperse(claims, text(" /\\").append(Doc::hardline()));
    let statement =
        lines(std::iter::once(text(format!("Lemma {name} :"))).chain(quantifiers).chain([claims]));

    let mut proof = vec![text("Proof.")];
    proof.extend((!introduced.is_empty()).then(|| intros(introduced)));
    match &lemma.goals[..] {
        [only] => proof.push(replay.goal(only)),
        goals => {
            proof.push(text("each_inequality."));
            proof.extend(goals.iter().map(|goal| text("- ").append(replay.goal(goal).nest(2))));
        }
    }
    lines([statement.nest(2).append("."), lines(proof).nest(2), text("Qed.")])
}

fn label(label: &str) -> Doc {
    text("(* ").append(words(&harmless(label))).append(" *)")
}

fn intros(names: Vec<String>) -> Doc {
    application(text("intros"), names.into_iter().map(text), 0).append(".")
}

fn fact(number: usize) -> Doc {
    text(format!("h{number}"))
}

fn by_law(name: impl Into<String>, arguments: Vec<Doc>) -> Doc {
    match arguments.is_empty() {
        true => text(format!("by_law {}", name.into())),
        false => text("by_law (").append(application(text(name.into()), arguments, 0)).append(")"),
    }
}

struct Replay {
    printer: Printer,
    /// For each function, the name of the hypothesis that it is monotone.
    hypotheses: FxHashMap<Var, String>,
    depth: usize,
}

impl Replay {
    /// The quantifiers, and the names to introduce for them.
    fn quantify(&mut self, variables: &[Var]) -> (Vec<Doc>, Vec<String>) {
        let (mut quantifiers, mut introduced) = (Vec::new(), Vec::new());
        for run in variables.chunk_by(|a, b| a.kind().is_number() && b.kind().is_number()) {
            let (names, kind) = self.printer.groups(run).remove(0);
            let bound = application(text("forall"), names.iter().cloned().map(text), 0);
            let mut parts = vec![bound.append(" :"), self.printer.ty(&kind).append(",")];
            introduced.extend(names.iter().cloned());
            if !kind.is_number() {
                let shape = text("(").append(arrows(&kind, "Num", " ~>", 0)).append(")");
                parts.push(
                    application(text("monotone"), [shape, text(names[0].clone())], 0).append(" ->"),
                );
                let hypothesis = self.printer.scope.suffixed(&names[0], "_mono");
                self.hypotheses.insert(run[0].clone(), hypothesis.clone());
                introduced.push(hypothesis);
            }
            quantifiers.push(fill(parts, "").nest(2));
        }
        (quantifiers, introduced)
    }

    fn claim(&mut self, claim: &Inequality, strict: bool) -> Doc {
        let [large, small] =
            [&claim.large, &claim.small].map(|side| self.printer.expr(side, Level::Sum));
        large.append(if strict { " >" } else { " >=" }).append(Doc::line()).append(small).group()
    }

    fn goal(&mut self, goal: &Goal) -> Doc {
        let proof = match &goal.script {
            Some(script) => self.script(script),
            None => {
                lines([label("OPEN: the checker did not prove this."), text("by_coefficients.")])
            }
        };
        if goal.strict { lines([text("apply_strictly."), proof]) } else { proof }
    }

    fn script(&mut self, script: &Script) -> Doc {
        let mut sentences = Vec::new();
        for (position, step) in script.steps.iter().enumerate() {
            let tactic = self.tactic(step, &mut sentences);
            if position + 1 == script.steps.len() {
                sentences.push(tactic.append("."));
            } else {
                let claim = self.claim(&step.claim, false);
                let assertion =
                    text(format!("assert (h{} : ", step.fact)).append(claim.nest(4)).append(")");
                sentences.push(hang(assertion.group(), text("by ").append(tactic).append(".")));
            }
        }
        lines(sentences)
    }

    /// Scopes among the premises are proved first, in `before`.
    fn tactic(&mut self, step: &Step, before: &mut Vec<Doc>) -> Doc {
        match &step.reason {
            Reason::Known(known) => text("exact ").append(fact(*known)),
            Reason::Law(law, premises) => {
                let premises =
                    premises.iter().map(|premise| self.premise(premise, before)).collect();
                self.law(law, &step.claim, premises)
            }
            Reason::Identity { slack, weighted, .. } => {
                let summands: Vec<Doc> = (weighted.iter())
                    .map(|(weight, number)| match *weight == Expr::one() {
                        true => fact(*number),
                        false => {
                            fill([self.printer.expr(weight, Level::Call), fact(*number)], " *'")
                        }
                    })
                    .collect();
                let tactic = match summands.is_empty() {
                    true => text("by_coefficients"),
                    false => text("by_sum (").append(fill(summands, " +'").nest(2)).append(")"),
                };
                match slack.bits() {
                    0 => tactic,
                    _ => text("(round_up ")
                        .append(fill([self.printer.number(slack), tactic], ";"))
                        .append(")"),
                }
            }
        }
    }

    fn premise(&mut self, premise: &Premise, before: &mut Vec<Doc>) -> Doc {
        let Scope { fixes, assumes, script } = match premise {
            Premise::Fact(number) => return fact(*number),
            Premise::Scope(scope) => scope,
        };
        let name = self.printer.scope.fresh(if fixes.is_empty() { "case" } else { "each" });
        let (mut statement, mut introduced) = self.quantify(fixes);
        for (number, claim) in assumes {
            statement.push(self.claim(claim, false).append(" ->"));
            introduced.push(format!("h{number}"));
        }
        statement.push(self.claim(script.conclusion(), false));
        before.push(
            hang(text(format!("assert ({name} :")), Doc::intersperse(statement, Doc::line()))
                .append(")."),
        );
        self.depth += 1;
        let proof = lines([intros(introduced), self.script(script)]);
        self.depth -= 1;
        let closing = if self.depth < 2 { text(" }") } else { Doc::softline().append("}") };
        before.push(text("{ ").append(indent(proof, 2 * self.depth)).append(closing));
        text(name)
    }

    fn law(&mut self, law: &Law, claim: &Inequality, premises: Vec<Doc>) -> Doc {
        let mut arguments = Vec::new();
        match law {
            Law::Monotone(head @ (Head::Var(_) | Head::Iter { .. })) => {
                return self.monotone(head, claim, premises);
            }
            Law::Induction { large, small, count } => {
                arguments
                    .extend([large, small, count].map(|it| self.printer.expr(it, Level::Atom)));
            }
            Law::Iter { law, component, steps } => {
                let (count, starts) = law.count_and_starts(claim);
                arguments.push(text(format!("{} {}", steps.len(), component + 1)));
                arguments.extend([self.tuple(steps), self.tuple(starts)]);
                arguments.extend(count.map(|count| self.printer.expr(count, Level::Atom)));
                if let IterLaw::Above(bounds) | IterLaw::Below(bounds) = law {
                    arguments.extend([self.tuple(bounds), text("_")]);
                }
            }
            _ => {}
        }
        arguments.extend(premises);
        by_law(format!("law_{}", law.name()), arguments)
    }

    fn tuple(&mut self, components: &[Expr]) -> Doc {
        tuple(components.iter().map(|it| self.printer.expr(it, Level::Function)).collect())
    }

    fn monotone(&mut self, head: &Head, claim: &Inequality, premises: Vec<Doc>) -> Doc {
        let mut arguments = vec![text(match head {
            Head::Iter { dimension, component } => {
                format!("(iter_monotone {dimension} {})", component + 1)
            }
            Head::Var(var) => self.hypotheses[var].clone(),
            _ => unreachable!("the other heads have laws of their own"),
        })];
        let pairs = claim.large.node().children().zip(claim.small.node().children());
        for ((large, small), premise) in pairs.zip(premises) {
            if let Node::Lambda(..) = large.node() {
                arguments.extend([large, small].map(|it| self.printer.expr(it, Level::Atom)));
            }
            arguments.push(text("_ _ ").append(premise));
        }
        by_law("law_monotone", arguments)
    }
}
