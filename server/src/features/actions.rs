//! Code actions: fixes, refactors, starters, and the ways to silence a finding.

use rustc_hash::FxHashSet;
use similar::{DiffTag, TextDiff};

use super::{Document, FileEdits, binding, completion};
use crate::project::{config, fixing};
use crate::rules::{Applicability, Context, Finding, Fix, Withheld};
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
    let Some(settled) = document.workspace.fix_until_stable(document.analysis, Applicability::Safe) else {
        return Vec::new();
    };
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

/// The innermost refactors come first.
fn refactors(context: &Context<'_>, offset: usize) -> Vec<Fix> {
    let around = context.tree.node_at(offset).into_iter().flat_map(|node| node.ancestors());
    around
        .filter_map(|node| Some(context.roles.of(node)?.refactors?(context, node)))
        .flatten()
        .filter_map(|fix| fix.written_back(context.tree))
        .collect()
}

/// Both change `speclens.json`, so they need a file that one can govern.
fn silencers<'a>(document: Document<'_>, findings: &[&'a Finding]) -> Vec<Action<'a>> {
    let tree = &document.analysis.tree;
    let can_silence = |finding: &&&Finding| {
        tree.path().is_some_and(|path| !config::is_config(path)) && finding.rule.group() != "config"
    };
    let mut rules = FxHashSet::default();
    let first_of_each_rule =
        findings.iter().filter(can_silence).filter(|finding| rules.insert(&finding.rule.id));
    let actions = first_of_each_rule.flat_map(|finding| {
        let action = |title: String, effect: Effect| Action {
            title,
            finding: Some(*finding),
            is_preferred: false,
            effect,
        };
        let id = &finding.rule.id;
        [
            action(
                format!("Ignore {id} here"),
                Effect::Ignore(finding.pointer(tree), tree.document_number(finding.span.start())),
            ),
            action(format!("Turn off {id}"), Effect::TurnOff),
        ]
    });
    actions.collect()
}
