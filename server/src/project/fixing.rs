//! Applies many fixes at once, round by round, until the text settles.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::placeholders::Placeholders;
use super::{Analysis, Spare, Workspace};
use crate::rules::{Applicability, Context, Finding, Fix, RuleRef, Withheld};
use crate::syntax::edit::{self, Edit};
use crate::syntax::{self, Format, Span};

/// Real files settle in a few rounds. This only ends a pair of fixes that undo each other.
const MOST_ROUNDS: usize = 64;

pub struct FixedText {
    pub text: String,
    pub fixed: usize,
    /// The edits that lead to `text`, if one round was enough.
    pub edits: Option<Vec<Edit>>,
}

/// The fix that is applied unasked: a finding's first, if that is safe enough.
pub fn automatic_fix(context: &Context<'_>, finding: &Finding, most_unsafe: Applicability) -> Option<Fix> {
    automatic_offer(context, finding, most_unsafe)?.ok()
}

/// The same, or why it is withheld.
pub fn automatic_offer(
    context: &Context<'_>,
    finding: &Finding,
    most_unsafe: Applicability,
) -> Option<Result<Fix, Withheld>> {
    if finding.rule.fixes.iter().all(|(kind, _)| *kind > most_unsafe) {
        return None;
    }
    let offer = finding.offers(context).next()?;
    let applicability =
        offer.as_ref().map_or_else(|withheld| withheld.applicability, |fix| fix.applicability);
    (applicability <= most_unsafe).then_some(offer)
}

/// Whether edits leave the text at least as readable as it was. In sound JSON they do by construction.
pub fn is_harmless(analysis: &Analysis, edits: &[Edit]) -> bool {
    let tree = &analysis.tree;
    let is_plain = !matches!(tree.format(), Format::Yaml | Format::Markdown) && tree.errors().is_empty();
    let damage = |text: &str| syntax::read_str(text, tree.format()).damage();
    // The tree of a page has forgotten the errors of its foreign blocks.
    let before = || if analysis.is_page() { damage(&analysis.source.text) } else { tree.damage() };
    is_plain || damage(&edit::apply(&analysis.source.text, edits)) <= before()
}

impl Workspace {
    /// Applies all fixes that stay within this file. `None` if there is none, or the text would stay broken.
    pub fn fix_until_stable(&self, first: &Analysis, most_unsafe: Applicability) -> Option<FixedText> {
        if first.is_illustrative() {
            return None;
        }
        let (mut latest, mut fixed, mut only_round) = (None, 0, None);
        let (mut placeholders, mut endless) = (Placeholders::for_text_of(&first.tree), Vec::new());
        for _ in 0..MOST_ROUNDS {
            let analysis = latest.as_ref().unwrap_or(first);
            let findings = self.findings(analysis);
            let fixes = self.due_fixes(analysis, &findings, most_unsafe, &endless);
            if let Some(finding) = placeholders.add(&analysis.tree, &fixes) {
                // It starts again, without that rule's placeholders.
                endless.push(finding.rule.clone());
                (latest, fixed, placeholders) = (None, 0, Placeholders::for_text_of(&first.tree));
                continue;
            }
            let fixes = fixes.into_iter().map(|(_, fix)| fix.edits).collect();
            let Some((next, count, edits)) = self.apply_round(analysis, fixes) else { break };
            (only_round, latest, fixed) = (latest.is_none().then_some(edits), Some(next), fixed + count);
        }
        let last = latest.filter(|last| last.is_sound() && last.source.text != first.source.text)?;
        // A rule cannot know what a schema that is bound to the file demands, such as a member with a default.
        let gravest = |analysis| self.findings(analysis).iter().map(|finding| finding.severity).max();
        if most_unsafe == Applicability::Safe && first.is_sound() && gravest(&last) > gravest(first) {
            return None;
        }
        Some(FixedText { text: last.source.text.to_string(), fixed, edits: only_round })
    }

    /// Those that do not meet each other. Unsafe placeholders wait until nothing else is left to do.
    fn due_fixes<'f>(
        &self,
        analysis: &Analysis,
        findings: &'f [Finding],
        most_unsafe: Applicability,
        endless: &[RuleRef],
    ) -> Vec<(&'f Finding, Fix)> {
        // The structure of broken text is a guess, so its syntax is mended before anything else.
        let findings =
            findings.iter().filter(|finding| analysis.is_sound() || finding.rule.group() == "json");
        let mut fixes: Vec<(&Finding, Fix)> = self.with_context(analysis, |context| {
            findings
                .filter_map(|finding| Some((finding, automatic_fix(context, finding, most_unsafe)?)))
                .collect()
        });
        let is_endless = |finding: &Finding| endless.iter().any(|rule| rule.id == finding.rule.id);
        fixes
            .retain(|(finding, fix)| fix.elsewhere.is_none() && !(fix.is_placeholder && is_endless(finding)));
        let (placeholders, others): (Vec<_>, Vec<_>) = fixes
            .into_iter()
            .partition(|(_, fix)| fix.is_placeholder && fix.applicability > Applicability::Safe);
        let (mut due, mut taken) = (if others.is_empty() { placeholders } else { others }, Taken::default());
        due.retain(|(_, fix)| taken.take(&fix.edits));
        due
    }

    fn apply_round(
        &self,
        analysis: &Analysis,
        mut fixes: Vec<Vec<Edit>>,
    ) -> Option<(Analysis, usize, Vec<Edit>)> {
        // Should fixes harm the text together, fewer of them are tried, and a harmful one is dropped.
        let mut count = fixes.len();
        while !fixes.is_empty() {
            let edits = fixes[..count].concat();
            let mut source = analysis.source.with_text(edit::apply(&analysis.source.text, &edits));
            source.previous = analysis.spec().cloned();
            let next = self.analyse_with(source, analysis.settings.clone(), Spare::default());
            if next.tree.errors().len() <= analysis.tree.errors().len()
                && next.tree.damage() <= analysis.tree.damage()
            {
                return Some((next, count, edits));
            }
            if count == 1 {
                fixes.remove(0);
            }
            count = count.div_ceil(2);
        }
        None
    }
}

/// The places that the fixes of one round have used.
#[derive(Default)]
pub struct Taken {
    /// From the start of each replaced span to its end.
    replaced: BTreeMap<usize, usize>,
    insertions: std::collections::BTreeSet<usize>,
    claims: FxHashSet<u64>,
}

impl Taken {
    /// Takes the edits' places if all are free.
    pub fn take(&mut self, edits: &[Edit]) -> bool {
        if !self.has_room_for(edits) {
            return false;
        }
        for Edit { span, claim, .. } in edits {
            self.claims.extend(claim);
            if span.is_empty() {
                self.insertions.insert(span.start());
            } else {
                self.replaced.insert(span.start(), span.end());
            }
        }
        true
    }

    pub fn has_room_for(&self, edits: &[Edit]) -> bool {
        let is_unclaimed = |edit: &Edit| edit.claim.is_none_or(|claim| !self.claims.contains(&claim));
        edits.iter().all(|edit| self.is_free(edit.span) && is_unclaimed(edit))
    }

    /// Insertions can share a place with each other, but cannot touch text that is replaced.
    fn is_free(&self, span: Span) -> bool {
        if span.is_empty() {
            return self
                .replaced
                .range(..=span.start())
                .next_back()
                .is_none_or(|(_, end)| *end < span.start());
        }
        self.replaced.range(..span.end()).next_back().is_none_or(|(_, end)| *end <= span.start())
            && self.insertions.range(span.start()..=span.end()).next().is_none()
    }
}
