//! What sets a file apart whose documents lie inside it: the rest is someone else's format.

use super::config::{FileSettings, NO_DOCUMENT};
use super::detection::{self, Document};
use crate::rules::{Finding, Report, json};
use crate::syntax::{Format, Tree};
use crate::text::quote::{code, list};

pub fn check_pointers(report: &mut Report<'_>, tree: &Tree, settings: &FileSettings) {
    let applies = !settings.at.is_empty() && tree.format() != Format::Markdown && tree.damage() == 0;
    if let Some(root) = tree.root()
        && applies
        && detection::places(tree, settings).is_empty()
    {
        let pointers = list(settings.at.iter().map(|pointer| code(pointer)), "or");
        let message = format!("nothing stands at {pointers}, so nothing in this file is checked");
        report.at(&NO_DOCUMENT, Some(root), root.head(), message);
    }
}

/// A wrapper is not judged, so long as it can be read.
pub fn forget_wrapper(tree: &Tree, findings: &mut Vec<Finding>, documents: &[Document]) {
    let is_wrapped = |document: &Document| tree.node(document.root).parent().is_some();
    if documents.is_empty() || !documents.iter().all(is_wrapped) {
        return;
    }
    let is_about_form = |finding: &Finding| {
        [&json::COMMENT, &json::TRAILING_COMMA, &json::DUPLICATE_KEY]
            .iter()
            .any(|rule| rule.id == finding.rule.id)
    };
    let is_inside = |offset: usize| {
        tree.node_at(offset)
            .is_some_and(|node| node.root().parent().is_some() && node.root().span().touches(offset))
    };
    findings.retain(|finding| !is_about_form(finding) || is_inside(finding.span.start()));
}
