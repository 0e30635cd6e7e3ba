//! The Isabelle library, and the names that a certificate must leave to it and to Isabelle.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use super::lower;
use crate::export::library::{Library, Module, modules};
use crate::export::names::{is_numbered, word_set};
use crate::export::{File, stamp};

const MODULES: &[Module] = modules!("isabelle", "thy":
    "Syntax", "Typing", "Carrier", "Shapes", "Representation", "Laws", "Iteration", "Model",
    "Monotonicity", "Substitution", "Values", "Soundness", "Slots", "Obligations", "Norms",
    "Runtime", "Replay", "Examples",
);

static LIBRARY: Library = Library { parts: &[MODULES, lower::MODULES], imports_of };

/// A theory's header ends with this.
const BEGIN: &str = "\nbegin\n";

fn imports_of(source: &'static str) -> Vec<&'static str> {
    let (header, _) = source.split_once(BEGIN).unwrap_or_default();
    header.split_whitespace().skip_while(|word| *word != "imports").skip(1).collect()
}

/// The commands and keywords of `Main`, and the words of its term syntax, without the families
/// that [`KEYWORD_PREFIXES`] covers.
const KEYWORDS: &str = include_str!("keywords.txt");
const KEYWORD_PREFIXES: [&str; 4] = ["print_", "ML_", "SML_", "code_"];

/// What the text of a certificate refers to.
const CITED: &str = "Base Sym Var fn rules key entries dimensions constructor_entry costly_entry Some None True False max \
    min predecessor exponential monotonic iterate fst snd list_all cost well_typed steps has_infinite_reduction basic symbols \
    compatible polynomial compatibleI polynomialI allI impI assms that this thesis calculation nothing remainder \
    entries_are_monotone rules_decrease values_are_free premises_hold entries_are_polynomial derivation_bound \
    terminating runtime_bound componentwise monotonic_constants \
    weighted_rules start_symbols declared_symbols rules_are_listed rules_of unit_weights reduction \
    weighted_step diverges open_basic term_size starts_with built_from CallByValue Innermost";

pub fn is_reserved(name: &str) -> bool {
    static WORDS: LazyLock<FxHashSet<&str>> =
        LazyLock::new(|| [KEYWORDS, CITED, lower::CITED].into_iter().flat_map(word_set).collect());
    let numbered_family = |prefix: &str| name.strip_prefix(prefix).is_some_and(is_short_numbering);
    let is_suffixed = name.ends_with(|last: char| last.is_ascii_digit());
    WORDS.contains(name)
        || name.ends_with("_def")
        || is_numbered(name, "h")
        || ["iter_", "steps_of_"].into_iter().any(numbered_family)
        || (!is_suffixed && KEYWORD_PREFIXES.iter().any(|prefix| name.starts_with(prefix)))
        || (name.starts_with("law_")
            && LIBRARY.modules().any(|module| module.text.contains(&format!("lemma {name}:"))))
}

/// `2` or `2_1`, with an optional `_monotonic`.
fn is_short_numbering(rest: &str) -> bool {
    let numbers: Vec<&str> = rest.trim_end_matches("_monotonic").split('_').collect();
    numbers.len() <= 2 && numbers.iter().all(|number| is_numbered(number, ""))
}

pub fn files(certificates: &[String]) -> Vec<File> {
    let modules = LIBRARY.in_order();
    let file = |module: &Module| File {
        path: format!("library/{}.thy", module.name),
        text: format!("(* {} *)\n{}", stamp(), module.text),
    };
    let mut root = format!("(* {} *)\n\nsession CbvCert in library = HOL +\n  theories\n", stamp());
    root.extend(modules.iter().map(|module| format!("    {}\n", module.name)));
    if !certificates.is_empty() {
        root.push_str("\nsession CbvCert_Certificates = CbvCert +\n  theories\n");
        root.extend(certificates.iter().map(|name| format!("    {name}\n")));
    }
    modules.iter().map(file).chain([File { path: "ROOT".to_owned(), text: root }]).collect()
}

/// The bodies of the theories that the imports lead to. Their names go below `Library`, so that a
/// certificate may reuse them.
pub fn inlined(imports: &[&str]) -> String {
    let body = |module: Module| {
        let (_, rest) = module.text.split_once(BEGIN).unwrap_or_default();
        rest.strip_suffix("\nend\n").unwrap_or(rest)
    };
    let bodies: String = LIBRARY.needed_by(imports).into_iter().map(body).collect();
    format!(
        "\nsetup \\<open>Sign.add_path \"Library\"\\<close>\n{bodies}\nsetup \\<open>Sign.parent_path\\<close>\n"
    )
}
