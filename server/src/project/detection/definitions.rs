//! Files that are checked because something else names them: a definition's root, or the configuration.

use super::Detection;
use crate::openapi::is_definition;
use crate::project::Source;
use crate::project::config::FileSettings;
use crate::specs;
use crate::syntax::Tree;

/// What holds in place of what the file shows by itself, which may be nothing.
pub fn overrule<'t>(
    source: &Source,
    settings: &FileSettings,
    is_detected: bool,
    tree: impl Fn() -> &'t Tree,
) -> Option<Detection> {
    let holds_definition = || tree().roots().any(is_definition);
    match &source.root {
        Some(_) if is_detected && holds_definition() => None,
        Some(root) => Some(Detection::because(root.spec, "a definition refers to it")),
        None if settings.is_contract && !is_detected && holds_definition() => {
            Some(Detection::because(&specs::openapi::SPEC, "`api` or `schema` names it"))
        }
        None => None,
    }
}
