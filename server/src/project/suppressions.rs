//! Hides the findings that `ignore` and `expect` name, and reports entries that name none.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Analysis;
use super::config::{Suppression, UNMET_EXPECTATION, UNUSED_IGNORE};
use crate::rules::Report;
use crate::syntax::Span;
use crate::text::quote::code;

/// `is_complete` says that no finding is held back, so that an absent one is really absent.
pub fn apply(report: &mut Report<'_>, analysis: &Analysis, is_complete: bool) {
    let suppressions: Vec<&Suppression> = analysis.settings.suppressions().collect();
    if suppressions.is_empty() {
        return;
    }
    let mut matched: FxHashMap<(&str, Option<String>), bool> = suppressions
        .iter()
        .map(|suppression| ((&*suppression.rule.id, suppression.pointer.clone()), false))
        .collect();
    let rules: FxHashSet<&str> = suppressions.iter().map(|suppression| &*suppression.rule.id).collect();
    report.findings.retain(|finding| {
        let Some(id) = rules.get(&*finding.rule.id) else { return true };
        let pointers = [None, Some(finding.pointer(&analysis.tree))];
        let hits =
            pointers.map(|pointer| matched.get_mut(&(*id, pointer)).map(|is_matched| *is_matched = true));
        hits == [None, None]
    });
    for suppression in suppressions {
        // Whether the text has a syntax error is known however broken it is.
        let is_decided = is_complete || suppression.rule.group() == "json";
        if matched[&(&*suppression.rule.id, suppression.pointer.clone())] || !is_decided {
            suppression.mark_used();
        } else if suppression.is_expected || !suppression.is_glob {
            report_stale(report, analysis, suppression);
        }
    }
}

fn report_stale(report: &mut Report<'_>, analysis: &Analysis, suppression: &Suppression) {
    let root = analysis.tree.root();
    let node = suppression.pointer.as_deref().and_then(|pointer| root?.follow(pointer)).or(root);
    let place = suppression
        .pointer
        .as_deref()
        .filter(|pointer| !pointer.is_empty())
        .map(|pointer| format!(" at {}", code(pointer)));
    let finding = format!("`{}`{}", suppression.rule.id, place.unwrap_or_default());
    let (rule, message) = match suppression.is_expected {
        true => (
            &UNMET_EXPECTATION,
            format!("the configuration expects {finding} in this file, but there is none"),
        ),
        false => (
            &UNUSED_IGNORE,
            format!("the configuration ignores {finding} in this file, but there is none; remove the entry"),
        ),
    };
    suppression.mark_used();
    let draft = report.at(rule, node, node.map_or(Span::at(0), |node| node.key_span()), message);
    if suppression.location.path.is_some() {
        draft.related(suppression.location.clone(), "the entry");
    }
}
