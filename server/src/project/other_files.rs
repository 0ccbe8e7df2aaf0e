//! Lets a hook see another file as its own hooks would.

use std::io;
use std::path::Path;

use super::Workspace;
use crate::rules::{Context, OtherFiles};
use crate::specs::Spec;

pub(super) struct Analyser<'a> {
    pub workspace: &'a Workspace,
    /// The spec of the document that asks.
    pub spec: Option<&'static Spec>,
}

impl OtherFiles for Analyser<'_> {
    fn visit(&self, path: &Path, visitor: &mut dyn FnMut(&Context<'_>)) -> io::Result<()> {
        let mut source = self.workspace.load(path)?;
        // An open file keeps its symbols through edits that hide its spec.
        if self.workspace.index.symbols_of(path).is_some() {
            source.previous = self.spec;
        }
        self.workspace.with_context(&self.workspace.analyse(source), visitor);
        Ok(())
    }
}
