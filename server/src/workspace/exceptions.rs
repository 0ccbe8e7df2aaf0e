//! Hides the findings that `ignore` and `expect` name, and reports entries that name none.

use rustc_hash::FxHashMap;

use super::Analysis;
use super::config::{Exception, UNMET_EXPECTATION, UNUSED_IGNORE};
use crate::rules::Report;
use crate::syntax::Span;
use crate::text::quote::code;

/// `is_complete` says that no finding is held back, so that an absent one is really absent.
pub fn apply(report: &mut Report<'_>, analysis: &Analysis, is_complete: bool) {
    let exceptions: Vec<&Exception> = analysis.profile.exceptions().collect();
    if exceptions.is_empty() {
        return;
    }
    let mut matched: FxHashMap<(&str, Option<String>), bool> =
        exceptions.iter().map(|exception| ((exception.rule.id, exception.pointer.clone()), false)).collect();
    report.findings.retain(|finding| {
        let pointers = [None, Some(finding.pointer(&analysis.tree))];
        let hits = pointers
            .map(|pointer| matched.get_mut(&(finding.rule.id, pointer)).map(|is_matched| *is_matched = true));
        hits == [None, None]
    });
    for exception in exceptions {
        // Whether the text has a syntax error is known however broken it is.
        let is_decided = is_complete || exception.rule.group() == "json";
        if matched[&(exception.rule.id, exception.pointer.clone())] || !is_decided {
            exception.mark_used();
        } else if exception.is_expected || !exception.is_glob {
            report_stale(report, analysis, exception);
        }
    }
}

fn report_stale(report: &mut Report<'_>, analysis: &Analysis, exception: &Exception) {
    let root = analysis.tree.root();
    let node = exception.pointer.as_deref().and_then(|pointer| root?.follow(pointer)).or(root);
    let place = exception
        .pointer
        .as_deref()
        .filter(|pointer| !pointer.is_empty())
        .map(|pointer| format!(" at {}", code(pointer)));
    let finding = format!("`{}`{}", exception.rule.id, place.unwrap_or_default());
    let (rule, message) = match exception.is_expected {
        true => (
            &UNMET_EXPECTATION,
            format!("the configuration expects {finding} in this file, but there is none"),
        ),
        false => (
            &UNUSED_IGNORE,
            format!("the configuration ignores {finding} in this file, but there is none; remove the entry"),
        ),
    };
    exception.mark_used();
    let draft = report.at(rule, node, node.map_or(Span::at(0), |node| node.key_span()), message);
    if exception.location.path.is_some() {
        draft.related(exception.location.clone(), "the entry");
    }
}
