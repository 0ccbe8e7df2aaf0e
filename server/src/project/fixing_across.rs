//! One round of the unsafe fixes of a file that reach other files. Each is taken whole or not at all.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use super::fixing::{Taken, automatic_fix, automatic_offer, is_harmless};
use super::{Analysis, Workspace};
use crate::rules::{Applicability, Elsewhere, FileEdits, Finding, Withheld};
use crate::text::quote::code;

#[derive(Default)]
pub struct Round {
    /// `None` is the file itself.
    pub changes: BTreeMap<Option<Arc<Path>>, FileEdits>,
    pub fixed: usize,
    /// A sentence for each fix that cannot be made whole.
    pub withheld: Vec<String>,
    taken: BTreeMap<Option<Arc<Path>>, Taken>,
}

impl Round {
    pub fn of(workspace: &Workspace, analysis: &Analysis) -> Self {
        let (mut round, findings) = (Self::default(), workspace.findings(analysis));
        workspace.with_context(analysis, |context| {
            for finding in &findings {
                let fix = match automatic_offer(context, finding, Applicability::Unsafe) {
                    None => continue,
                    Some(Ok(fix)) => fix,
                    Some(Err(Withheld { reason, .. })) => {
                        round.withhold(analysis, finding, &reason);
                        continue;
                    }
                };
                let Some(elsewhere) = fix.elsewhere else { continue };
                let stands_alone = matches!(elsewhere, Elsewhere::InEach { .. });
                if stands_alone && round.fixed > 0 {
                    continue;
                }
                match elsewhere.files(context) {
                    Ok(others) => {
                        round.take([context.own_edits(fix.edits)].into_iter().chain(others).collect())
                    }
                    Err(reason) => round.withhold(analysis, finding, &reason),
                }
                if stands_alone && round.fixed > 0 {
                    break;
                }
            }
        });
        round
    }

    /// For one edit in an editor, which cannot go round again. `None` if no fix reaches another file.
    pub fn with_local_fixes(mut self, workspace: &Workspace, analysis: &Analysis) -> Option<Vec<FileEdits>> {
        if self.fixed == 0 {
            return None;
        }
        let findings = workspace.findings(analysis);
        workspace.with_context(analysis, |context| {
            let fixes =
                findings.iter().filter_map(|finding| automatic_fix(context, finding, Applicability::Unsafe));
            for fix in fixes.filter(|fix| fix.elsewhere.is_none() && is_harmless(analysis, &fix.edits)) {
                self.take(vec![context.own_edits(fix.edits)]);
            }
        });
        Some(self.changes.into_values().collect())
    }

    fn take(&mut self, files: Vec<FileEdits>) {
        let has_room =
            |file: &FileEdits| self.taken.get(&file.path).is_none_or(|taken| taken.has_room_for(&file.edits));
        if !files.iter().all(has_room) {
            return;
        }
        for FileEdits { path, text, edits } in files {
            self.taken.entry(path.clone()).or_default().take(&edits);
            let blank = FileEdits { path: path.clone(), text, edits: Vec::new() };
            self.changes.entry(path).or_insert(blank).edits.extend(edits);
        }
        self.fixed += 1;
    }

    fn withhold(&mut self, analysis: &Analysis, finding: &Finding, reason: &str) {
        let subject = analysis.tree.text()[finding.span.range()].trim_matches(['"', '\'']);
        self.withheld.push(format!("{} is left as it is: {reason}", code(subject)));
    }
}
