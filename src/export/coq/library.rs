//! The Coq library, and the names that a certificate must leave to it.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use crate::export::names::{is_numbered, word_set};
use crate::export::{File, stamp};

macro_rules! modules {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../../templates/coq/", $name, ".v")))),*]
    };
}

/// In the order of their imports. No certificate needs the last.
const MODULES: [(&str, &str); 16] = modules![
    "Syntax",
    "Typing",
    "Shapes",
    "Model",
    "Monotonicity",
    "Substitution",
    "Values",
    "Soundness",
    "Obligations",
    "Polynomials",
    "Norms",
    "Runtime",
    "Laws",
    "Iteration",
    "Replay",
    "Examples"
];

const KEYWORDS: &str = "as at by cofix else end exists exists2 fix for forall fun if IF in is let match mod of \
    return struct then using where with Axiom CoFixpoint Definition Fixpoint Hypothesis Inline Parameter Prop \
    SProp Set Theorem Type Variable lazymatch multimatch ltac constr uconstr eval Admitted admit Eval";

/// What the text of a certificate refers to.
const CITED: &str = "Base Sym Var fn rules N Num Some None max min predecessor power iter iter_monotone \
    monotone key dimensions \
    constructor_entry costly_entry Interpret entries J Forall monotone_entry obligation Shown all_shown \
    values_free values_free_by_check compatible compatible_by_obligations cost cost_bounds_steps \
    no_infinite_reduction has_infinite_reduction well_typed steps basic symbols polynomial_entry \
    polynomial_bounds_steps entries_are_monotone rules_decrease values_are_free premises_hold \
    derivation_bound terminating runtime_bound entries_are_polynomial System Interpretation Decreases Polynomial audited true false";

pub fn is_reserved(name: &str) -> bool {
    static WORDS: LazyLock<FxHashSet<&str>> =
        LazyLock::new(|| &word_set(KEYWORDS) | &word_set(CITED));
    WORDS.contains(name) || is_numbered(name, "h") || is_law(name)
}

fn is_law(name: &str) -> bool {
    name.starts_with("law_")
        && MODULES.iter().any(|(_, text)| text.contains(&format!("Lemma {name} ")))
}

/// `name` is in lower case.
pub fn is_reserved_module(name: &str) -> bool {
    let mut taken = MODULES.iter().map(|(module, _)| *module).chain(KEYWORDS.split_whitespace());
    taken.any(|word| word.eq_ignore_ascii_case(name))
}

pub fn files(certificates: &[String]) -> Vec<File> {
    let file = |(name, text): &(&str, &str)| File {
        path: format!("{name}.v"),
        text: format!("(* {} *)\n{text}", stamp()),
    };
    let names =
        MODULES.iter().map(|(name, _)| *name).chain(certificates.iter().map(String::as_str));
    let listing: String = names.map(|name| format!("{name}.v\n")).collect();
    let project = File {
        path: "_CoqProject".to_owned(),
        text: format!("# {}\n-Q . CbvCert\n{listing}", stamp()),
    };
    MODULES.iter().map(file).chain([project]).collect()
}

/// Rocq 9 moved the standard library, and warns of the only prefix that all versions know.
const QUIET: &str = "Local Set Warnings \"-deprecated\".\n";
const CERTIFICATE_IMPORTS: &str = "Syntax Shapes Model Monotonicity Values Soundness\n  Obligations Runtime Polynomials Laws Iteration Replay";

pub fn imports() -> String {
    format!(
        "{QUIET}From Coq Require Import BinNat List.\nFrom CbvCert Require Import {CERTIFICATE_IMPORTS}.\n"
    )
}

/// The library with a module for each file, and then the imports of a certificate.
pub fn inlined() -> String {
    let mut text = format!("{QUIET}From Coq Require PeanoNat BinPos BinNat Nnat List Eqdep_dec.\n");
    for (name, source) in &MODULES[..MODULES.len() - 1] {
        let body = source
            .replace(QUIET, "")
            .replace("From Coq Require ", "")
            .replace("From CbvCert Require ", "");
        text.push_str(&format!("\nModule {name}.\n{body}End {name}.\n"));
    }
    text + &format!("\nImport BinNat List.\nImport {CERTIFICATE_IMPORTS}.\n")
}
