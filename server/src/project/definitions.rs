//! Files that are checked because something else names them: a definition's root, or the configuration.

use super::Source;
use super::config::FileSettings;
use super::detection::Detection;
use crate::openapi::is_definition;
use crate::specs;
use crate::syntax::{self, Tree};

/// What holds in place of `detected`, which is what the file shows by itself.
pub(super) fn overrule(
    source: &Source,
    settings: &FileSettings,
    detected: Option<Detection>,
    tree: &Tree,
) -> Option<Detection> {
    let because = |spec, reason| Some(Detection { spec, reason, is_by_content: false });
    if source.assigned.is_some() || settings.assignment.is_some() {
        return None;
    }
    match &source.root {
        Some(_) if detected.is_some() && tree.roots().any(is_definition) => None,
        Some(root) => because(root.spec, "a definition refers to it"),
        None if settings.is_contract && detected.is_none() && holds_definition(source) => {
            because(&specs::openapi::SPEC, "`api` or `schema` names it")
        }
        None => None,
    }
}

fn holds_definition(source: &Source) -> bool {
    syntax::read(source.text.clone(), source.format).roots().any(is_definition)
}
