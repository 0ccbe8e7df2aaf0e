//! Configuration, discovery and the index around the one analysis that editor and CLI share.

mod analysis;
pub mod catalogue;
pub mod config;
mod detection;
pub mod discovery;
mod exceptions;
pub mod fixing;
mod markers;
mod scanning;
mod source;
mod spare;

use std::path::{Path, PathBuf};

pub use analysis::Analysis;
use dashmap::DashMap;
pub use detection::Detection;
pub use source::Source;
pub use spare::{Recycler, Spare};

use self::config::{Configs, Profile};
use crate::files::{Loader, Neighbours};
use crate::rules::Context;
use crate::symbols::Index;

/// Files that can refer to each other.
#[derive(Default)]
pub struct Workspace {
    pub configs: Configs,
    pub index: Index,
    pub neighbours: Neighbours,
    /// How each file looked on disk when its symbols were taken.
    stamps: DashMap<PathBuf, Option<scanning::Stamp>>,
}

impl Workspace {
    pub fn profile(&self, path: Option<&Path>) -> Profile {
        self.configs.profile(path, &self.neighbours)
    }

    pub fn with_context<T>(&self, analysis: &Analysis, work: impl FnOnce(&Context<'_>) -> T) -> T {
        let Analysis { tree, roles, symbols, .. } = analysis;
        let loader = &Loader::new(&self.neighbours);
        work(&Context { tree, roles, symbols, index: &self.index, loader, worked_out: Default::default() })
    }
}
