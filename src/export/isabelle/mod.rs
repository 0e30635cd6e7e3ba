//! The Isabelle back end: the parts of a certificate, in order.

mod claims;
mod exact;
mod interpretation;
mod lemma;
mod library;
mod lower;
mod monotone;
mod restriction;
mod runtime;
mod sharper;
mod syntax;
mod system;
mod theorems;

use rustc_hash::FxHashSet;

use super::layout::{Page, application, lines, text, words};
use super::names::Scope;
use super::part::{Context, Theorem};
use super::{Backend, File, Packaging, Printed, introduction};
use crate::certificate::{Certificate, Upper};

pub struct Isabelle;

impl Backend for Isabelle {
    /// No two theories may share a name, and `Main` alone imports a hundred. None has this ending.
    fn module_names(&self, stems: &[&str]) -> Vec<String> {
        let mut scope = Scope::of_files(|_| false);
        let name = |stem: &&str| {
            let mut name = scope.suffixed(&stem.replace('\'', "_"), "_Certificate");
            name[..1].make_ascii_uppercase();
            name
        };
        stems.iter().map(name).collect()
    }

    fn print(&self, certificate: &Certificate<'_>, module: &str, packaging: Packaging) -> Printed {
        let mut page = Page::default();
        let mut paragraphs = introduction(certificate);
        paragraphs.extend(
            (packaging == Packaging::SelfContained).then(|| format!("Save this as {module}.thy")),
        );
        page.line(
            text("(* ")
                .append(lines(paragraphs.iter().map(|paragraph| words(paragraph))).nest(3))
                .append(" *)"),
        );
        page.paragraph(text(format!("theory {module}")));
        match packaging {
            Packaging::SelfContained => {
                page.verbatim("  imports Main\nbegin\n");
                page.verbatim(&library::inlined(&imports(certificate)));
            }
            Packaging::WithLibrary => {
                let names =
                    imports(certificate).into_iter().map(|name| text(format!("CbvCert.{name}")));
                page.line(application(text("  imports"), names, 0).nest(2));
                page.verbatim("begin\n");
            }
        }
        let mut context = system::print(certificate, &mut page);
        let mut lemmas = Page::default();
        let theorems = bounds(&mut context, &mut lemmas);
        claims::state(&theorems, &mut page);
        page.append(lemmas);
        claims::prove(&theorems, &context, &mut page);
        page.verbatim("\nend\n");
        page.finish(module, "thy", theorems.into_iter().map(|theorem| theorem.name).collect())
    }

    fn support_files(&self, modules: &[String]) -> Vec<File> {
        library::files(modules)
    }
}

/// The library's files that the certificate's text refers to.
fn imports(certificate: &Certificate<'_>) -> Vec<&'static str> {
    let mut names = vec!["Unfolding"];
    names.extend(restriction::imports(&certificate.restriction));
    names.extend(certificate.upper.iter().flat_map(|upper| match upper {
        Upper::Monotone(upper) => monotone::imports(upper),
        Upper::Exact(_) => exact::imports(),
    }));
    if let Some(sharper) = &certificate.sharper {
        names.extend(imports(&sharper.certificate));
        names.extend(sharper.specialisation.map(|_| "Specialisation"));
    }
    names.extend(certificate.lower.iter().flat_map(lower::imports));
    let mut seen = FxHashSet::default();
    names.retain(|name| seen.insert(*name));
    names
}

/// Prints the lemmas of both bounds, and returns their theorems.
fn bounds(context: &mut Context<'_>, page: &mut Page) -> Vec<Theorem> {
    let certificate = context.certificate;
    system::print_listing(page);
    let sharper = certificate.sharper.as_ref();
    let sharper_bound = sharper.and_then(|sharper| sharper::print(sharper, context, bounds, page));
    let mut of_upper = Page::default();
    if certificate.upper.is_some() {
        restriction::print(context, &mut of_upper);
    }
    let mut theorems = match &certificate.upper {
        Some(Upper::Monotone(upper)) => monotone::print(upper, context, &mut of_upper),
        Some(Upper::Exact(upper)) => exact::print(upper, context, &mut of_upper),
        None => Vec::new(),
    };
    if let Some(bound) = sharper_bound {
        theorems.retain(|theorem| theorem.name != bound.name);
        theorems.push(bound);
    }
    // The upper part chooses its names first, but stands last, next to the bounds of the symbols.
    if let Some(lower) = &certificate.lower {
        theorems.extend(lower::print(lower, context, page));
    }
    page.append(of_upper);
    theorems
}
