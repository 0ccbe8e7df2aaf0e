//! Configuration, discovery and the index around the one analysis that editor and CLI share.

mod analysis;
pub mod catalogue;
pub mod config;
mod detection;
pub mod discovery;
pub mod fixing;
mod other_files;
mod pages;
mod scanning;
mod source;
mod spare;
mod suppressions;

use std::path::{Path, PathBuf};

pub use analysis::Analysis;
use dashmap::DashMap;
pub use detection::Detection;
pub use source::{Root, Source};
pub use spare::{Recycler, Spare};

use self::config::{Configs, FileSettings};
use crate::rules::Context;
use crate::symbols::Index;
use crate::vfs::{Loader, Vfs};

/// Files that can refer to each other.
#[derive(Default)]
pub struct Workspace {
    pub configs: Configs,
    pub index: Index,
    pub vfs: Vfs,
    /// How each file looked on disk when its symbols were taken.
    stamps: DashMap<PathBuf, Option<scanning::Stamp>>,
}

impl Workspace {
    pub fn settings(&self, path: Option<&Path>) -> FileSettings {
        self.configs.settings(path, &self.vfs)
    }

    pub fn with_context<T>(&self, analysis: &Analysis, work: impl FnOnce(&Context<'_>) -> T) -> T {
        let Analysis { tree, roles, symbols, .. } = analysis;
        let loader = &Loader::new(&self.vfs);
        let other_files = &other_files::Analyser { workspace: self, spec: analysis.spec() };
        work(&Context {
            tree,
            roles,
            symbols,
            index: &self.index,
            loader,
            other_files,
            worked_out: Default::default(),
        })
    }
}
