//! Hides the findings that `ignore` and `expect` name, and reports entries that name none.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Analysis;
use super::config::{Suppression, UNMET_EXPECTATION, UNUSED_IGNORE};
use crate::rules::Report;
use crate::syntax::Span;
use crate::text::quote::code;

/// A rule, a pointer and a document.
type Key<'a> = (&'a str, Option<String>, Option<usize>);

/// `is_complete` says that no finding is held back, so that an absent one is really absent.
pub fn apply(report: &mut Report<'_>, analysis: &Analysis, is_complete: bool) {
    let suppressions: Vec<&Suppression> = analysis.settings.suppressions().collect();
    if suppressions.is_empty() {
        return;
    }
    let mut matched: FxHashMap<Key<'_>, bool> =
        suppressions.iter().map(|entry| (key_of(entry), false)).collect();
    let rules: FxHashSet<&str> = suppressions.iter().map(|suppression| &*suppression.rule).collect();
    report.findings.retain(|finding| {
        let Some(id) = rules.get(&*finding.rule.id) else { return true };
        let document = analysis.tree.document_number(finding.span.start()).unwrap_or(1);
        let mut is_hidden = false;
        for pointer in [None, Some(finding.pointer(&analysis.tree))] {
            for document in [None, Some(document)] {
                if let Some(is_matched) = matched.get_mut(&(*id, pointer.clone(), document)) {
                    (*is_matched, is_hidden) = (true, true);
                }
            }
        }
        !is_hidden
    });
    for suppression in suppressions {
        // Whether the text has a syntax error is known however broken it is.
        let is_decided = is_complete || suppression.rule.starts_with("json/");
        if matched[&key_of(suppression)] || !is_decided {
            suppression.mark_used();
        } else if suppression.is_expected || !suppression.is_glob {
            report_stale(report, analysis, suppression);
        }
    }
}

fn key_of(suppression: &Suppression) -> Key<'_> {
    (&suppression.rule, suppression.pointer.clone(), suppression.document)
}

fn report_stale(report: &mut Report<'_>, analysis: &Analysis, suppression: &Suppression) {
    let root = analysis.tree.roots().nth(suppression.document.unwrap_or(1).saturating_sub(1));
    let node = suppression.pointer.as_deref().and_then(|pointer| root?.follow(pointer)).or(root);
    let place = suppression
        .pointer
        .as_deref()
        .filter(|pointer| !pointer.is_empty())
        .map(|pointer| format!(" at {}", code(pointer)));
    let finding = format!("`{}`{}", suppression.rule, place.unwrap_or_default());
    let file =
        suppression.document.map_or("this file".to_owned(), |at| format!("document {at} of this file"));
    let (rule, message) = match suppression.is_expected {
        true => {
            (&UNMET_EXPECTATION, format!("the configuration expects {finding} in {file}, but there is none"))
        }
        false => (
            &UNUSED_IGNORE,
            format!("the configuration ignores {finding} in {file}, but there is none; remove the entry"),
        ),
    };
    suppression.mark_used();
    let draft = report.at(rule, node, node.map_or(Span::at(0), |node| node.key_span()), message);
    if suppression.location.path.is_some() {
        draft.related(suppression.location.clone(), "the entry");
    }
}
