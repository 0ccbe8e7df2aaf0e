//! Hands the memory of one version's analysis on to the next.
//!
//! Allocating it anew for each edit of a large file costs page faults, and leaves holes in the heap
//! that add half to the peak.

use std::sync::Arc;

use super::Analysis;
use crate::rules::Roles;
use crate::symbols::Symbols;
use crate::syntax::Storage;

#[derive(Default)]
pub struct Spare {
    pub(super) tree: Storage,
    pub(super) roles: Roles,
    pub(super) symbols: Symbols,
}

#[derive(Default)]
pub struct Recycler {
    last: Option<Arc<Analysis>>,
    /// The index holds a table until the next one is ready, so two take turns.
    symbols_before_last: Arc<Symbols>,
}

impl Recycler {
    pub fn keep(&mut self, analysis: Arc<Analysis>) {
        self.last = Some(analysis);
    }

    /// Room for the text, and for the rest. What a request is still using is left alone.
    pub fn take(&mut self) -> (String, Spare) {
        let Some(Analysis { source, tree, roles, symbols, .. }) = self.last.take().and_then(Arc::into_inner)
        else {
            return Default::default();
        };
        let older = std::mem::replace(&mut self.symbols_before_last, symbols.clone());
        let symbols = Arc::into_inner(older).unwrap_or_default().emptied_for(&symbols);
        let spare = Spare { tree: tree.into_storage(), roles, symbols };
        (Arc::into_inner(source.text).unwrap_or_default(), spare)
    }
}
