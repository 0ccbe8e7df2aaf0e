//! Completion of members and values, and of whole documents in a new file.

mod bound;
mod item;
mod members;
mod starters;
pub(super) mod starting;
mod team;

pub use item::{Completion, CompletionKind};

use super::Document;
use crate::syntax::Block;

pub fn complete(document: Document<'_>, offset: usize, as_snippets: bool) -> Vec<Completion> {
    let tree = &document.analysis.tree;
    let as_snippets = as_snippets && !tree.block_at(offset).is_some_and(Block::needs_escapes);
    let mut completions = members::complete(document, offset, as_snippets);
    completions.extend(starting::complete(document, offset, as_snippets));
    completions.into_iter().filter_map(|completion| completion.written_back(tree)).collect()
}
