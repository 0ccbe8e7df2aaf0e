//! The symbols of one file, in three allocations however many there are.

use std::hash::BuildHasher;
use std::sync::OnceLock;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Key, Symbol, SymbolKind, slot};
use crate::syntax::{NodeId, Span};
use crate::text::nearest::{Dictionary, Guess};

const END: u32 = u32::MAX;

#[derive(Default)]
pub struct Symbols {
    entries: Vec<Entry>,
    strings: String,
    /// The references, then the definitions, of each [`Key::digest`].
    chains: FxHashMap<u64, [Chain; 2]>,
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
    /// Marks a reference whose definition was met, which spares looking that up out of cache later.
    is_resolved: bool,
}

#[derive(Clone, Copy)]
struct Chain {
    first: u32,
    last: u32,
}

const EMPTY: Chain = Chain { first: END, last: END };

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

    /// For a definition, returns the latest one before it that has the same key.
    pub fn add(&mut self, symbol: Symbol<'_>) -> Option<Symbol<'_>> {
        let Symbol { key, node, span, is_definition, label, detail, data } = symbol;
        let (at, digest) = (self.entries.len() as u32, key.digest());
        let slot = slot(digest, is_definition);
        let mut bounds = [self.strings.len() as u32; 6];
        for (bound, text) in bounds[1..].iter_mut().zip([key.qualifier, key.name, label, detail, data]) {
            if !text.is_empty() {
                self.strings.push_str(text);
            }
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
            is_resolved: false,
        });
        if key.kind.is_shared && is_definition {
            self.exports = FxBuildHasher.hash_one((self.exports, slot, label, detail, data));
        }
        let chains = self.chains.entry(digest).or_insert([EMPTY; 2]);
        let chain = &mut chains[usize::from(is_definition)];
        let previous = chain.last;
        // `END` is above every place.
        *chain = Chain { first: chain.first.min(at), last: at };
        let [references, definitions] = *chains;
        if !is_definition && definitions.first != END {
            self.entries[at as usize].is_resolved = self.key(definitions.first) == key;
        } else if definitions.first == at {
            self.resolve(references.first, at);
        }
        if previous == END {
            if key.kind.is_shared {
                self.mentions = FxBuildHasher.hash_one((self.mentions, slot));
            }
            return None;
        }
        self.entries[previous as usize].next = at;
        (is_definition && self.key(previous) == key).then(|| self.get(previous))
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Each reference, and whether it is known without a lookup that this file defines its name.
    pub fn used(&self) -> impl Iterator<Item = (Symbol<'_>, bool)> {
        let references = (0..).zip(&self.entries).filter(|(_, entry)| !entry.is_definition);
        references.map(|(at, entry)| (self.get(at), entry.is_resolved))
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
    pub fn nearest(&self, wrong: Key<'_>) -> Option<Guess> {
        let dictionary =
            self.dictionary.get_or_init(|| Dictionary::new(self.defined().map(|symbol| symbol.key.name)));
        dictionary.guess_where(wrong.name, |name| self.defines(Key { name, ..wrong }))
    }

    pub(super) fn get(&self, at: u32) -> Symbol<'_> {
        let Entry { node, span, is_definition, .. } = self.entries[at as usize];
        let part = |part: usize| self.part(at, part);
        Symbol {
            key: self.key(at),
            node,
            span,
            is_definition,
            label: part(2),
            detail: part(3),
            data: part(4),
        }
    }

    pub(super) fn places(&self, key: Key<'_>, is_definition: bool) -> impl Iterator<Item = u32> {
        let first = self.first(key.digest(), is_definition);
        std::iter::successors(first, |at| Some(self.entries[*at as usize].next).filter(|next| *next != END))
            .filter(move |at| self.key(*at) == key)
    }

    pub(super) fn definition_places(&self) -> impl Iterator<Item = u32> {
        (0..self.entries.len() as u32).filter(|at| self.entries[*at as usize].is_definition)
    }

    /// The shared slots that this table has and `other` lacks.
    pub(super) fn slots_missing_from(&self, other: &Self) -> impl Iterator<Item = u64> {
        let roles = self
            .chains
            .iter()
            .flat_map(|(digest, chains)| [(*digest, false, chains[0]), (*digest, true, chains[1])]);
        roles.filter_map(move |(digest, is_definition, chain)| {
            let is_shared = self.entries.get(chain.first as usize)?.kind.is_shared;
            (is_shared && other.first(digest, is_definition).is_none()).then(|| slot(digest, is_definition))
        })
    }

    fn first(&self, digest: u64, is_definition: bool) -> Option<u32> {
        Some(self.chains.get(&digest)?[usize::from(is_definition)].first).filter(|first| *first != END)
    }

    /// Marks the references from `reference` to the end of its chain.
    fn resolve(&mut self, mut reference: u32, definition: u32) {
        while reference != END {
            let is_resolved = self.key(reference) == self.key(definition);
            let entry = &mut self.entries[reference as usize];
            (entry.is_resolved, reference) = (is_resolved, entry.next);
        }
    }

    #[inline]
    fn key(&self, at: u32) -> Key<'_> {
        let Entry { kind, scope, .. } = self.entries[at as usize];
        Key { kind, scope, qualifier: self.part(at, 0), name: self.part(at, 1) }
    }

    #[inline]
    fn part(&self, at: u32, part: usize) -> &str {
        let bounds = &self.entries[at as usize].bounds;
        &self.strings[bounds[part] as usize..bounds[part + 1] as usize]
    }
}
