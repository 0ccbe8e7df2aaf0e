//! Completion of members and values, and of whole documents in a new file.

mod item;
mod members;
pub(super) mod starting;

pub use item::{Completion, CompletionKind};

use super::Document;

pub fn complete(document: Document<'_>, offset: usize, as_snippets: bool) -> Vec<Completion> {
    let mut completions = members::complete(document, offset, as_snippets);
    completions.extend(starting::complete(document, offset, as_snippets));
    completions
}
