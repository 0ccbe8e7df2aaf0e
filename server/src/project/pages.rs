//! What sets a Markdown page apart: it shows wrong, partial and foreign examples on purpose.

use rustc_hash::FxHashSet;

use super::Catalogue;
use super::config::{INVALID_VALUE, UNKNOWN_SPEC};
use crate::rules::{Finding, Report, Severity};
use crate::syntax::{Directive, NodeId, Span, Tree};
use crate::text::quote::code;

/// Forgets the syntax errors of the blocks that hold none of the `checked` nodes, in the tree and as findings.
pub fn forget_foreign_blocks(
    tree: &mut Tree,
    findings: &mut Vec<Finding>,
    checked: impl Iterator<Item = NodeId>,
) {
    let block_at = |span: Span| tree.block_at(span.start()).map(|block| block.span);
    let assigned = tree.blocks().iter().filter(|block| block.directive.is_some()).map(|block| block.span);
    let own: FxHashSet<Span> =
        checked.filter_map(|node| block_at(tree.node(node).span())).chain(assigned).collect();
    let is_foreign = |span: Span| block_at(span).is_some_and(|block| !own.contains(&block));
    findings.retain(|finding| finding.rule.group() != "json" || !is_foreign(finding.span));
    let foreign: FxHashSet<Span> =
        tree.errors().iter().map(|error| error.span).filter(|span| is_foreign(*span)).collect();
    tree.keep_errors(|span| !foreign.contains(&span));
}

/// A comment that is misspelt would leave its block unchecked, and nobody would notice.
pub fn check_directives(report: &mut Report<'_>, tree: &Tree, catalogue: &Catalogue) {
    for (directive, span) in tree.blocks().iter().filter_map(|block| block.directive.as_ref()) {
        match directive {
            Directive::Spec(id) if catalogue.spec(id).is_none() => {
                report.at(&UNKNOWN_SPEC, None, *span, catalogue.unknown_spec(id));
            }
            Directive::Unknown(words) => {
                let message = format!(
                    "{} says nothing to speclens; write `off`, `spec ID` or `schema REF`",
                    code(words)
                );
                report.at(&INVALID_VALUE, None, *span, message);
            }
            Directive::Misspelt => {
                let message = "this comment has no effect; write `speclens: off`, `speclens: spec ID` or `speclens: schema REF`";
                report.at(&INVALID_VALUE, None, *span, message);
            }
            _ => {}
        }
    }
    for span in tree.stray_directives() {
        let message = "no code block follows this comment, so it has no effect; put it right before one";
        report.at(&INVALID_VALUE, None, *span, message);
    }
}

/// Makes the errors warnings. A fault of speclens, or an entry of the configuration, is no example.
pub fn soften(findings: &mut [Finding]) {
    let is_example = |finding: &&mut Finding| {
        !["json/internal-error", "config/unmet-expectation"].contains(&&*finding.rule.id)
    };
    for finding in findings.iter_mut().filter(is_example) {
        finding.severity = finding.severity.min(Severity::Warning);
    }
}
