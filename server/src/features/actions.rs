//! Code actions: fixes, refactors, starters, and the ways to silence a finding.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use similar::{DiffTag, TextDiff};

use super::{Document, FileEdits, binding, completion};
use crate::project::fixing_across::Round;
use crate::project::{Analysis, Spare, fixing};
use crate::rules::{Applicability, Context, Finding, Fix, RuleFilter, Withheld};
use crate::syntax::Span;
use crate::syntax::edit::{self, Edit};

/// A selection of a whole file must not build a fix for each of its findings.
const MOST_FINDINGS: usize = 24;

pub struct Action<'a> {
    pub title: String,
    /// The finding that it answers; a refactor has none.
    pub finding: Option<&'a Finding>,
    pub is_preferred: bool,
    pub effect: Effect,
}

pub enum Effect {
    Edit(Vec<FileEdits>),
    /// Adds the finding, at this pointer and in this document of several, to `ignore`.
    Ignore(String, Option<usize>),
    /// Adds the finding's rule to `ignore`, for the whole file.
    IgnoreInFile,
    /// What [`fix_rule`] gives, which is worked out only when it is needed.
    FixRule,
    TurnOff,
    /// Nothing, for this reason.
    Withheld(String),
    /// Gives the file an override that names its schema.
    Bind(binding::Choice),
}

pub fn actions(document: Document<'_>, span: Span) -> Vec<Action<'_>> {
    let findings: Vec<&Finding> =
        document.findings.iter().filter(|finding| finding.span.meets(span)).take(MOST_FINDINGS).collect();
    let mut actions = Vec::new();
    document.with_context(|context| {
        for finding in &findings {
            for (rank, offer) in finding.offers(context).enumerate() {
                let fix = match offer {
                    Ok(fix) => fix,
                    Err(Withheld { title, reason, .. }) => {
                        let effect = Effect::Withheld(reason);
                        actions.push(Action { title, finding: Some(finding), is_preferred: false, effect });
                        continue;
                    }
                };
                let is_preferred = rank == 0 && fix.may_be_preferred();
                actions.extend(edit_action(document, fix).map(|action| Action {
                    finding: Some(finding),
                    is_preferred,
                    ..action
                }));
            }
        }
        actions.extend(bulk_fixes(document, context, &findings));
        let mut titles: FxHashSet<String> = actions.iter().map(|action| action.title.clone()).collect();
        let refactors = refactors(context, span.start())
            .into_iter()
            .chain(completion::starting::actions(document, span.start()));
        actions.extend(
            refactors
                .filter(|fix| titles.insert(fix.title.clone()))
                .filter_map(|fix| edit_action(document, fix)),
        );
    });
    actions.extend(binding::choices(document, span).into_iter().map(|(title, choice)| Action {
        title,
        finding: None,
        is_preferred: false,
        effect: Effect::Bind(choice),
    }));
    actions.extend(silencers(document, &findings));
    actions
}

/// Whether [`fix_all`] is worth offering.
pub fn has_safe_fix(document: Document<'_>) -> bool {
    document.with_context(|context| {
        document
            .findings
            .iter()
            .any(|finding| fixing::automatic_fix(context, finding, Applicability::Safe).is_some())
    })
}

/// The edits that apply all safe fixes. None of them overlap.
pub fn fix_all(document: Document<'_>) -> Vec<FileEdits> {
    settled_edits(document, document.analysis, Applicability::Safe)
}

/// The edits that apply the safe and unsafe fixes of one rule's findings in this file.
pub fn fix_rule(document: Document<'_>, id: &str) -> Vec<FileEdits> {
    let Analysis { source, settings, .. } = document.analysis;
    let mut settings = settings.clone();
    settings.filter = Some(Arc::new(RuleFilter { selected: vec![id.to_owned()], ignored: Vec::new() }));
    let analysis = document.workspace.analyse_with(source.clone(), settings, Spare::default());
    match Round::of(document.workspace, &analysis).with_local_fixes(document.workspace, &analysis) {
        Some(files) => files,
        None => settled_edits(document, &analysis, Applicability::Unsafe),
    }
}

fn settled_edits(document: Document<'_>, analysis: &Analysis, most_unsafe: Applicability) -> Vec<FileEdits> {
    let Some(settled) = document.workspace.fix_until_stable(analysis, most_unsafe) else { return Vec::new() };
    let edits = settled.edits.unwrap_or_else(|| difference(&document.analysis.source.text, &settled.text));
    vec![document.own_edits(edits)]
}

/// Small edits from one text to another, so that cursors and marks stay where they are.
pub fn difference(old: &str, new: &str) -> Vec<Edit> {
    let diff = TextDiff::configure().timeout(std::time::Duration::from_millis(200)).diff_lines(old, new);
    let starts = |lines: &mut dyn Iterator<Item = &str>| -> Vec<usize> {
        let ends = lines.scan(0, |end, line| {
            *end += line.len();
            Some(*end)
        });
        std::iter::once(0).chain(ends).collect()
    };
    let (old_starts, new_starts) = (starts(&mut diff.iter_old_slices()), starts(&mut diff.iter_new_slices()));
    let changes = diff.ops().iter().filter(|change| change.tag() != DiffTag::Equal).map(|change| {
        let (from, to) = (change.old_range(), change.new_range());
        let edit = Edit::replace(
            Span::new(old_starts[from.start], old_starts[from.end]),
            &new[new_starts[to.start]..new_starts[to.end]],
        );
        edit::narrow(old, &edit)
    });
    changes.collect()
}

fn edit_action<'a>(document: Document<'_>, Fix { title, edits, elsewhere, .. }: Fix) -> Option<Action<'a>> {
    let is_starter = !document.analysis.is_checked;
    if !is_starter && !fixing::is_harmless(document.analysis, &edits) {
        return None;
    }
    let others =
        elsewhere.map_or(Ok(Vec::new()), |rest| document.with_context(|context| rest.files(context)));
    let effect = match others {
        Ok(others) => Effect::Edit([document.own_edits(edits)].into_iter().chain(others).collect()),
        Err(reason) => Effect::Withheld(reason),
    };
    Some(Action { title, finding: None, is_preferred: false, effect })
}

/// For each rule with a fix here and at another place.
fn bulk_fixes<'a>(document: Document<'_>, context: &Context<'_>, here: &[&'a Finding]) -> Vec<Action<'a>> {
    if !document.analysis.is_sound() || document.analysis.is_illustrative() {
        return Vec::new();
    }
    let has_another = |finding: &&Finding| {
        let same =
            document.findings.iter().filter(|other| other.rule.id == finding.rule.id).take(MOST_FINDINGS);
        same.filter(|other| other.promise(context).is_some()).nth(1).is_some()
    };
    let action = |finding: &'a Finding| Action {
        title: format!("Fix all {} in this file", finding.rule.id),
        finding: Some(finding),
        is_preferred: false,
        effect: Effect::FixRule,
    };
    first_of_each_rule(here).filter(has_another).map(action).collect()
}

fn first_of_each_rule<'a>(findings: &[&'a Finding]) -> impl Iterator<Item = &'a Finding> {
    let mut rules = FxHashSet::default();
    findings.iter().copied().filter(move |finding| rules.insert(&finding.rule.id))
}

/// The innermost refactors come first.
fn refactors(context: &Context<'_>, offset: usize) -> Vec<Fix> {
    let around = context.tree.node_at(offset).into_iter().flat_map(|node| node.ancestors());
    around
        .filter_map(|node| Some(context.roles.of(node)?.refactors?(context, node)))
        .flatten()
        .filter_map(|fix| fix.written_back(context.tree))
        .collect()
}

/// They change `speclens.json`, so they need a file that one can govern.
fn silencers<'a>(document: Document<'_>, findings: &[&'a Finding]) -> Vec<Action<'a>> {
    let (tree, mut actions) = (&document.analysis.tree, Vec::new());
    if tree.path().is_none() || document.analysis.is_config() {
        return actions;
    }
    for finding in first_of_each_rule(findings).filter(|finding| finding.rule.group() != "config") {
        let mut add = |title: String, effect: Effect| {
            actions.push(Action { title, finding: Some(finding), is_preferred: false, effect });
        };
        let (id, number) = (&finding.rule.id, tree.document_number(finding.span.start()));
        add(format!("Ignore {id} here"), Effect::Ignore(finding.pointer(tree), number));
        if document.findings.iter().filter(|other| other.rule.id == *id).nth(1).is_some() {
            add(format!("Ignore {id} in this file"), Effect::IgnoreInFile);
        }
        add(format!("Turn off {id}"), Effect::TurnOff);
    }
    actions
}
