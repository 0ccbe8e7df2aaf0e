//! The symbols of one file, in three allocations however many there are.

use std::collections::hash_map::Entry as MapEntry;
use std::hash::BuildHasher;
use std::sync::OnceLock;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Key, Symbol, SymbolKind};
use crate::syntax::{NodeId, Span};
use crate::text::nearest::Dictionary;

const END: u32 = u32::MAX;

#[derive(Default)]
pub struct Symbols {
    entries: Vec<Entry>,
    strings: String,
    /// The first and the last entry of each [`Key::slot`].
    chains: FxHashMap<u64, (u32, u32)>,
    /// Stands for all that other files can learn from this one.
    pub(super) exports: u64,
    /// Stands for the set of shared slots.
    pub(super) mentions: u64,
    dictionary: OnceLock<Dictionary>,
}

struct Entry {
    kind: &'static SymbolKind,
    scope: Option<NodeId>,
    node: NodeId,
    span: Span,
    /// Where the qualifier, name, label, detail and data start in `strings`, and where they end.
    bounds: [u32; 6],
    next: u32,
    is_definition: bool,
}

impl Symbols {
    /// An empty table in this one's memory. If it has none, with a little more than `model` takes.
    pub fn emptied_for(self, model: &Self) -> Self {
        let Self { mut entries, mut strings, mut chains, .. } = self;
        entries.clear();
        strings.clear();
        chains.clear();
        if entries.capacity() == 0 {
            entries.reserve(model.entries.len() + model.entries.len() / 16);
            strings.reserve(model.strings.len() + model.strings.len() / 16);
            chains.reserve(model.chains.len());
        }
        Self { entries, strings, chains, ..Self::default() }
    }

    /// Returns the latest symbol before it that has the same key and role.
    pub fn add(&mut self, symbol: Symbol<'_>) -> Option<Symbol<'_>> {
        let Symbol { key, node, span, is_definition, label, detail, data } = symbol;
        let (at, slot) = (self.entries.len() as u32, key.slot(is_definition));
        let mut bounds = [self.strings.len() as u32; 6];
        for (bound, text) in bounds[1..].iter_mut().zip([key.qualifier, key.name, label, detail, data]) {
            self.strings.push_str(text);
            *bound = self.strings.len() as u32;
        }
        self.entries.push(Entry {
            kind: key.kind,
            scope: key.scope,
            node,
            span,
            bounds,
            next: END,
            is_definition,
        });
        if key.kind.is_shared && is_definition {
            self.exports = FxBuildHasher.hash_one((self.exports, slot, label, detail, data));
        }
        match self.chains.entry(slot) {
            MapEntry::Vacant(chain) => {
                chain.insert((at, at));
                if key.kind.is_shared {
                    self.mentions = FxBuildHasher.hash_one((self.mentions, slot));
                }
                None
            }
            MapEntry::Occupied(mut chain) => {
                let last = std::mem::replace(&mut chain.get_mut().1, at);
                self.entries[last as usize].next = at;
                Some(self.get(last)).filter(|earlier| earlier.key == key)
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn all(&self) -> impl Iterator<Item = Symbol<'_>> {
        (0..self.entries.len() as u32).map(|at| self.get(at))
    }

    pub fn defined(&self) -> impl Iterator<Item = Symbol<'_>> {
        self.definition_places().map(|at| self.get(at))
    }

    pub fn at(&self, offset: usize) -> Option<Symbol<'_>> {
        self.entries.iter().position(|entry| entry.span.touches(offset)).map(|at| self.get(at as u32))
    }

    pub fn definitions<'s>(&'s self, key: Key<'_>) -> impl Iterator<Item = Symbol<'s>> {
        self.places(key, true).map(|at| self.get(at))
    }

    pub fn references<'s>(&'s self, key: Key<'_>) -> impl Iterator<Item = Symbol<'s>> {
        self.places(key, false).map(|at| self.get(at))
    }

    /// For each reference that passes `test`, the first definition of any name that was added after it.
    pub fn definitions_after<'s>(
        &'s self,
        key: Key<'_>,
        test: impl Fn(Symbol<'_>) -> bool,
    ) -> Vec<Symbol<'s>> {
        let mut places: Vec<u32> = Vec::new();
        for used in self.places(key, false).filter(|at| test(self.get(*at))) {
            if places.last().is_none_or(|last| *last < used) {
                places.extend(
                    (used..self.entries.len() as u32).find(|at| self.entries[*at as usize].is_definition),
                );
            }
        }
        places.into_iter().map(|at| self.get(at)).collect()
    }

    /// Definitions and references, in the order of the text.
    pub fn occurrences(&self, key: Key<'_>) -> Vec<Symbol<'_>> {
        let mut symbols: Vec<Symbol<'_>> = self.definitions(key).chain(self.references(key)).collect();
        symbols.sort_by_key(|symbol| symbol.span);
        symbols
    }

    pub fn defines(&self, key: Key<'_>) -> bool {
        self.places(key, true).next().is_some()
    }

    /// The defined name that `wrong` is probably a slip for.
    pub fn nearest(&self, wrong: Key<'_>) -> Option<&str> {
        let dictionary =
            self.dictionary.get_or_init(|| Dictionary::new(self.defined().map(|symbol| symbol.key.name)));
        dictionary.nearest_where(wrong.name, |name| self.defines(Key { name, ..wrong }))
    }

    pub(super) fn get(&self, at: u32) -> Symbol<'_> {
        let Entry { kind, scope, node, span, bounds, is_definition, .. } = self.entries[at as usize];
        let part = |part: usize| &self.strings[bounds[part] as usize..bounds[part + 1] as usize];
        let key = Key { kind, scope, qualifier: part(0), name: part(1) };
        Symbol { key, node, span, is_definition, label: part(2), detail: part(3), data: part(4) }
    }

    pub(super) fn places(&self, key: Key<'_>, is_definition: bool) -> impl Iterator<Item = u32> {
        let first = self.chains.get(&key.slot(is_definition)).map(|chain| chain.0);
        std::iter::successors(first, |at| Some(self.entries[*at as usize].next).filter(|next| *next != END))
            .filter(move |at| self.get(*at).key == key)
    }

    pub(super) fn definition_places(&self) -> impl Iterator<Item = u32> {
        (0..self.entries.len() as u32).filter(|at| self.entries[*at as usize].is_definition)
    }

    /// The shared slots that this table has and `other` lacks.
    pub(super) fn slots_missing_from(&self, other: &Self) -> impl Iterator<Item = u64> {
        let is_shared = |first: u32| self.entries[first as usize].kind.is_shared;
        let missing = self
            .chains
            .iter()
            .filter(move |(slot, chain)| !other.chains.contains_key(slot) && is_shared(chain.0));
        missing.map(|(slot, _)| *slot)
    }
}
