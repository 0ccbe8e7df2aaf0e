//! A YAML reader that goes on after errors, so that half-typed text still has a tree.

mod builder;
mod messages;
mod recovery;
mod scalars;

pub(super) use scalars::{is_typed_in_yaml_1_1, plain_kind};

use super::{Span, Tree};

/// Reads the documents in `text[span]`.
pub(super) fn read(text: &str, span: Span, tree: &mut Tree) {
    let (slots, errors) = (tree.slots.len(), tree.errors.len());
    let failure = builder::build(text, &text[span.range()], span.start(), tree);
    if tree.errors.len() > errors && !tree.is_past_limit() {
        recovery::read_again(text, span, tree, (slots, errors), failure);
    }
}
