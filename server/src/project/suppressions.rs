//! Hides the findings that `ignore` and `expect` name, and reports entries that name none.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Analysis;
use super::config::{Suppression, UNMET_EXPECTATION, UNUSED_IGNORE};
use crate::rules::{Finding, Report};
use crate::syntax::{Span, Tree};
use crate::text::quote::code;

/// A rule, a pointer and a document.
type Key<'a> = (&'a str, Option<String>, Option<usize>);

/// `is_complete` says that no finding is held back, so that an absent one is really absent.
pub fn apply(report: &mut Report<'_>, analysis: &Analysis, is_complete: bool) {
    let (counted, plain): (Vec<&Suppression>, Vec<&Suppression>) =
        analysis.settings.suppressions().partition(|suppression| suppression.count.is_some());
    let mut outcomes = hide(&mut report.findings, &plain, &analysis.tree);
    outcomes.extend(hide(&mut report.findings, &counted, &analysis.tree));
    for (suppression, found) in plain.into_iter().chain(counted).zip(outcomes) {
        // Whether the text has a syntax error is known however broken it is.
        let is_decided = is_complete || suppression.rule.starts_with("json/");
        if found >= suppression.count.unwrap_or(1) || !is_decided {
            suppression.mark_used();
        } else if suppression.is_expected || !suppression.is_glob {
            report_stale(report, analysis, suppression, found);
        } else if found > 0 {
            suppression.mark_used();
        }
    }
}

/// With `*` for each index.
pub fn generalised(pointer: &str) -> String {
    let is_index = |step: &str| !step.is_empty() && step.bytes().all(|byte| byte.is_ascii_digit());
    pointer.split('/').map(|step| if is_index(step) { "*" } else { step }).collect::<Vec<_>>().join("/")
}

/// Returns how many findings each entry names.
fn hide(findings: &mut Vec<Finding>, entries: &[&Suppression], tree: &Tree) -> Vec<usize> {
    let Some(is_counted) = entries.first().map(|entry| entry.count.is_some()) else { return Vec::new() };
    let mut named: FxHashMap<Key<'_>, Vec<usize>> =
        entries.iter().map(|it| (key_of(it), Vec::new())).collect();
    let rules: FxHashSet<&str> = entries.iter().map(|entry| &*entry.rule).collect();
    for (at, finding) in findings.iter().enumerate().filter(|(_, it)| !is_counted || !it.is_superseded) {
        let Some(id) = rules.get(&*finding.rule.id) else { continue };
        let (pointer, document) =
            (finding.pointer(tree), tree.document_number(finding.span.start()).unwrap_or(1));
        let general = is_counted.then(|| generalised(&pointer)).filter(|general| *general != pointer);
        for pointer in [None, Some(pointer)].into_iter().chain(general.map(Some)) {
            for document in [None, Some(document)] {
                named.entry((*id, pointer.clone(), document)).and_modify(|named| named.push(at));
            }
        }
    }
    let (mut is_hidden, mut counts) = (vec![false; findings.len()], Vec::new());
    for entry in entries {
        let named = &named[&key_of(entry)];
        let distinct: FxHashSet<_> =
            named.iter().map(|at| (findings[*at].span, &findings[*at].message)).collect();
        // Which of them is the new one cannot be told.
        if entry.count.is_none_or(|most| distinct.len() <= most) {
            named.iter().for_each(|at| is_hidden[*at] = true);
        }
        counts.push(distinct.len());
    }
    let mut is_hidden = is_hidden.into_iter();
    findings.retain(|_| is_hidden.next() != Some(true));
    counts
}

fn key_of(suppression: &Suppression) -> Key<'_> {
    (&suppression.rule, suppression.pointer.clone(), suppression.document)
}

fn report_stale(report: &mut Report<'_>, analysis: &Analysis, suppression: &Suppression, found: usize) {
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
    let (rule, verb) =
        if suppression.is_expected { (&UNMET_EXPECTATION, "expects") } else { (&UNUSED_IGNORE, "ignores") };
    let message = match suppression.count {
        Some(count) if found > 0 => {
            format!(
                "the configuration {verb} {count} of {finding} in {file}, and finds {found}; lower its `count`"
            )
        }
        _ if suppression.is_expected => {
            format!("the configuration expects {finding} in {file}, but there is none")
        }
        _ => format!("the configuration ignores {finding} in {file}, but there is none; remove the entry"),
    };
    suppression.mark_used();
    let draft = report.at(rule, node, node.map_or(Span::at(0), |node| node.key_span()), message);
    if suppression.location.path.is_some() {
        draft.related(suppression.location.clone(), "the entry");
    }
}
