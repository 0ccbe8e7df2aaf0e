//! An analysis together with its project, and the record of what its findings took from there.

use std::cell::RefCell;
use std::sync::Arc;

use super::other_files::Analyser;
use super::projects::Project;
use super::renaming::{Analyses, Renaming};
use super::{Analysis, Workspace};
use crate::rules::{Context, Finding};
use crate::symbols::{IndexView, Lookups};
use crate::vfs::{Loader, Reads};

pub struct Surroundings<'a> {
    pub workspace: &'a Workspace,
    pub analysis: &'a Analysis,
    pub project: Arc<Project>,
    loader: Loader<'a>,
    lookups: Option<RefCell<Lookups>>,
}

impl Workspace {
    pub fn surroundings<'a>(&'a self, analysis: &'a Analysis) -> Surroundings<'a> {
        let project = self.project_of_source(&analysis.source);
        Surroundings { workspace: self, analysis, project, loader: Loader::new(&self.vfs), lookups: None }
    }

    pub fn with_context<T>(&self, analysis: &Analysis, work: impl FnOnce(&Context<'_>) -> T) -> T {
        self.surroundings(analysis).with_context(work)
    }

    /// All findings that the configuration lets through, in the order of the text.
    pub fn findings(&self, analysis: &Analysis) -> Vec<Finding> {
        self.surroundings(analysis).findings()
    }
}

impl Surroundings<'_> {
    pub(super) fn recording(self, is_wanted: bool) -> Self {
        let is_wanted = is_wanted && self.analysis.uses_index();
        Self { lookups: is_wanted.then(|| Lookups::new(&self.project.index).into()), ..self }
    }

    pub fn findings(&self) -> Vec<Finding> {
        self.workspace.findings_in(self)
    }

    pub fn with_context<T>(&self, work: impl FnOnce(&Context<'_>) -> T) -> T {
        let Analysis { tree, roles, symbols, .. } = self.analysis;
        let (analyser, analyses) =
            (Analyser::new(self.workspace, self.analysis, &self.project), Analyses::default());
        let renaming = Renaming::new(self.analysis, &self.loader, &analyser, &analyses);
        work(&Context {
            tree,
            roles,
            symbols,
            index: &IndexView::new(&self.project.index, self.lookups.as_ref()),
            loader: &self.loader,
            other_files: &analyser,
            contracts: &renaming,
            worked_out: Default::default(),
        })
    }

    /// The files that have been read since the analysis.
    pub fn reads(&self) -> Reads {
        self.loader.reads()
    }

    /// What has been looked up in the index, if that was recorded.
    pub fn lookups(&self) -> Option<Lookups> {
        self.lookups.as_ref().map(|lookups| lookups.borrow().clone())
    }
}
