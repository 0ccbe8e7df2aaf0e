//! One round of the unsafe fixes of a file that reach other files. Each is taken whole or not at all.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Arc;

use super::fixing::{Taken, automatic_fix, automatic_offer, is_harmless};
use super::{Analysis, Workspace, config};
use crate::rules::{Applicability, Elsewhere, FileEdits, Finding, Severity, Withheld};
use crate::text::quote::code;
use crate::vfs;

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
                match elsewhere.files(context).and_then(|files| writable(workspace, analysis, files)) {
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

/// A file that is refused at the end would leave the fix half done.
fn writable(
    workspace: &Workspace,
    analysis: &Analysis,
    files: Vec<FileEdits>,
) -> Result<Vec<FileEdits>, String> {
    let project = analysis.source.path.as_deref().map(|path| workspace.project_of(path));
    let root =
        project.as_ref().and_then(|project| project.scope.as_ref()).map(|scope| vfs::real_path(&scope.root));
    let mut configs = BTreeSet::new();
    for path in files.iter().filter_map(|file| file.path.as_deref()) {
        let config = workspace.settings(Some(path)).config.as_ref().and_then(|config| config.path.clone());
        let problem = if path.metadata().is_ok_and(|metadata| metadata.permissions().readonly()) {
            "is read-only"
        } else if root.as_ref().is_some_and(|root| !vfs::real_path(path).starts_with(root)) {
            "lies outside this project"
        } else if config
            .is_some_and(|config| configs.insert(config.clone()) && has_mistake(workspace, &config))
        {
            "is under a speclens.json that has a mistake"
        } else {
            continue;
        };
        return Err(format!("{} {problem}", code(&path.file_name().unwrap_or_default().to_string_lossy())));
    }
    Ok(files)
}

fn has_mistake(workspace: &Workspace, config: &Path) -> bool {
    let is_mistake =
        |finding: &Finding| finding.severity == Severity::Error && !config::is_stale_entry(&finding.rule.id);
    workspace
        .load(config)
        .map_or(true, |source| workspace.findings(&workspace.analyse(source)).iter().any(is_mistake))
}
