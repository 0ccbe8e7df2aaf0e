//! The names that a definition gives to properties, in all of its files.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Definition;
use crate::syntax::{Node, Tree};
use crate::vfs::Loader;

pub struct PropertyNames(FxHashSet<Box<str>>);

impl PropertyNames {
    pub fn of<'t>(api: &Path, loader: &'t Loader<'t>) -> Arc<Self> {
        loader.memo(api, || {
            let definition = Definition::at(api, loader);
            let trees = definition.parts().chain([api]).filter_map(|path| loader.tree(path).ok());
            let holders = trees.flat_map(Tree::nodes).filter(|node| node.key() == "properties");
            Self(holders.flat_map(Node::members).map(|property| property.key().into()).collect())
        })
    }

    pub fn contains(&self, name: &str) -> bool {
        self.0.contains(name)
    }
}
