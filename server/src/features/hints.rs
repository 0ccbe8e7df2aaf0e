//! Inlay hints.

use super::Document;
use crate::rules::Hint;
use crate::syntax::Span;
use crate::text::quote::printable;

const LONGEST_LABEL: usize = 48;

pub fn hints(document: Document<'_>, span: Span) -> Vec<Hint> {
    let mut hints: Vec<Hint> = document.with_context(|context| {
        let nodes = context.tree.nodes_in(span).filter(|node| !node.is_broken());
        nodes.filter_map(|node| Some(context.roles.of(node)?.hints?(context, node))).flatten().collect()
    });
    hints.retain(|hint| span.touches(hint.offset) && !hint.label.is_empty());
    hints.sort_by_key(|hint| hint.offset);
    for Hint { label, is_name, .. } in &mut hints {
        let end = label.char_indices().nth(LONGEST_LABEL).map_or(label.len(), |(at, _)| at);
        *label = [
            &*printable(&label[..end]),
            if end < label.len() { "…" } else { "" },
            if *is_name { ":" } else { "" },
        ]
        .concat();
    }
    hints
}
