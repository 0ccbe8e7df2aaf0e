//! The addresses in `@context`, and the edition that each belongs to. None is ever fetched.

use super::rules::MIXED_EDITIONS;
use crate::rules::Applicability::Manual;
use crate::rules::{Suggestion, Walk};
use crate::syntax::Node;
use crate::text::quote::code;

const HOST: &str = "ujg.specs.openuji.org";
pub const RELEASED: &str = "https://ujg.specs.openuji.org/tr/2026.06/ns/context.jsonld";
const DRAFT: &str = "https://ujg.specs.openuji.org/ed/ns/context.jsonld";

/// Every string in an object's `@context`.
pub fn addresses(object: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let parts = object
        .get("@context")
        .into_iter()
        .flat_map(|context| [context].into_iter().chain(context.descendants()));
    parts.filter(|part| part.as_str().is_some())
}

pub fn is_published(address: Node<'_>) -> bool {
    path_of(address.scalar()).is_some()
}

/// Whether a context gives `type` the meaning of `@type`.
pub fn has_type_alias(object: Node<'_>) -> bool {
    addresses(object).any(|term| term.key() == "type" && term.scalar() == "@type")
}

pub fn suggest() -> Vec<Suggestion> {
    vec![
        Suggestion::text(RELEASED).detail("the report of June 2026"),
        Suggestion::text(DRAFT).detail("the editor's draft"),
    ]
}

pub fn check_editions(walk: &mut Walk<'_>, object: Node<'_>) {
    let mut editions = addresses(object).filter_map(|address| Some((address, edition_of(address.scalar())?)));
    let Some((first, edition)) = editions.next() else { return };
    for (address, other) in editions.filter(|(address, other)| *other != edition && !address.is_broken()) {
        let message = format!(
            "this context is of the edition {}, and the first is of {}; use one edition",
            code(other),
            code(edition)
        );
        let moved = address.scalar().replacen(&format!("{HOST}/{other}"), &format!("{HOST}/{edition}"), 1);
        walk.report
            .at_value(&MIXED_EDITIONS, address, message)
            .related(first.head(), "the first context")
            .fix_to(Manual, Some(moved));
    }
}

fn path_of(address: &str) -> Option<&str> {
    address.split_once("://")?.1.strip_prefix(HOST)?.strip_prefix('/')
}

/// `ed` or `tr/2026.06`.
fn edition_of(address: &str) -> Option<&str> {
    Some(path_of(address)?.split_once("/ns/")?.0)
}
