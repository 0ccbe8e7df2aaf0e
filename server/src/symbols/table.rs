//! The symbols of one file, in four allocations however many there are.

use std::hash::BuildHasher;
use std::sync::OnceLock;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Key, Symbol, SymbolKind, is_same, slot};
use crate::syntax::{NodeId, Span};
use crate::text::nearest::{Dictionary, Guess};

const NONE: u32 = u32::MAX;
/// How far back a symbol looks for a header to share.
const RECENT_HEADERS: usize = 16;

#[derive(Default)]
pub struct Symbols {
    entries: Vec<Entry>,
    headers: Vec<Header>,
    strings: String,
    /// The last reference, then the last definition, of each [`Key::digest`].
    rings: FxHashMap<u64, [u32; 2]>,
    /// Stands for all that other files can learn from this one.
    pub(super) exports: u64,
    /// Stands for the set of shared slots.
    pub(super) mentions: u64,
    dictionary: OnceLock<Dictionary>,
}

/// Kept small, as a large file has a hundred thousand, and twice that while it is edited.
struct Entry {
    header: u32,
    node: NodeId,
    span: Span,
    /// Where the name, label and data start in `strings`, and where they end.
    bounds: [u32; 4],
    /// The next with the same digest and role. The last leads back to the first.
    next: u32,
    is_definition: bool,
    /// Marks a reference whose definition was met, which spares looking that up out of cache later.
    is_resolved: bool,
}

/// What many symbols have in common.
struct Header {
    kind: &'static SymbolKind,
    scope: Option<NodeId>,
    /// Where the qualifier and detail start in `strings`, and where they end.
    bounds: [u32; 3],
}

impl Symbols {
    /// An empty table in this one's memory. If it has none, with a little more than `model` takes.
    pub fn emptied_for(self, model: &Self) -> Self {
        let Self { mut entries, mut headers, mut strings, mut rings, .. } = self;
        entries.clear();
        headers.clear();
        strings.clear();
        rings.clear();
        if entries.capacity() == 0 {
            entries.reserve(model.entries.len() + model.entries.len() / 16);
            strings.reserve(model.strings.len() + model.strings.len() / 16);
            rings.reserve(model.rings.len());
        }
        Self { entries, headers, strings, rings, ..Self::default() }
    }

    /// For a definition, returns the latest one before it that has the same key.
    pub fn add(&mut self, symbol: Symbol<'_>) -> Option<Symbol<'_>> {
        let Symbol { key, node, span, is_definition, label, detail, data } = symbol;
        let (at, digest) = (self.entries.len() as u32, key.digest());
        let ring = self.rings.entry(digest).or_insert([NONE; 2]);
        let [last_reference, last_definition] = *ring;
        let previous = std::mem::replace(&mut ring[usize::from(is_definition)], at);
        let is_defined = last_definition != NONE && self.key(last_definition) == key;
        let bounds = if is_defined && label.is_empty() && data.is_empty() {
            let [start, end, ..] = self.entries[last_definition as usize].bounds;
            [start, end, end, end]
        } else {
            self.store(&[key.name, label, data])
        };
        let header = self.header_for(key, detail);
        let next = match previous {
            NONE => at,
            _ => std::mem::replace(&mut self.entries[previous as usize].next, at),
        };
        self.entries.push(Entry { header, node, span, bounds, next, is_definition, is_resolved: is_defined });
        let slot = slot(digest, is_definition);
        if key.kind.is_shared && is_definition {
            self.exports = FxBuildHasher.hash_one((self.exports, slot, label, detail, data));
        }
        if key.kind.is_shared && previous == NONE {
            self.mentions = FxBuildHasher.hash_one((self.mentions, slot));
        }
        if is_definition && previous == NONE && last_reference != NONE {
            self.resolve(last_reference, key);
        }
        (is_definition && is_defined).then(|| self.get(previous))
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
        let Entry { header, node, span, bounds, is_definition, .. } = self.entries[at as usize];
        Symbol {
            key: self.key(at),
            node,
            span,
            is_definition,
            label: self.part(&bounds, 1),
            detail: self.part(&self.headers[header as usize].bounds, 1),
            data: self.part(&bounds, 2),
        }
    }

    pub(super) fn places(&self, key: Key<'_>, is_definition: bool) -> impl Iterator<Item = u32> {
        let (last, next) = (self.last(key.digest(), is_definition), |at: u32| self.entries[at as usize].next);
        std::iter::successors(last.map(next), move |at| (Some(*at) != last).then(|| next(*at)))
            .filter(move |at| self.key(*at) == key)
    }

    pub(super) fn definition_places(&self) -> impl Iterator<Item = u32> {
        (0..self.entries.len() as u32).filter(|at| self.entries[*at as usize].is_definition)
    }

    /// The shared slots that this table has and `other` lacks.
    pub(super) fn slots_missing_from(&self, other: &Self) -> impl Iterator<Item = u64> {
        let roles = self
            .rings
            .iter()
            .flat_map(|(digest, ring)| [(*digest, false, ring[0]), (*digest, true, ring[1])]);
        roles.filter_map(move |(digest, is_definition, last)| {
            let is_shared = self.headers[self.entries.get(last as usize)?.header as usize].kind.is_shared;
            (is_shared && other.last(digest, is_definition).is_none()).then(|| slot(digest, is_definition))
        })
    }

    fn last(&self, digest: u64, is_definition: bool) -> Option<u32> {
        Some(self.rings.get(&digest)?[usize::from(is_definition)]).filter(|last| *last != NONE)
    }

    /// Marks the references to `key` in the ring that ends at `last`.
    fn resolve(&mut self, last: u32, key: Key<'_>) {
        let mut at = last;
        loop {
            let is_resolved = self.key(at) == key;
            let entry = &mut self.entries[at as usize];
            (entry.is_resolved, at) = (is_resolved, entry.next);
            if at == last {
                break;
            }
        }
    }

    fn header_for(&mut self, key: Key<'_>, detail: &str) -> u32 {
        let fits = |header: &Header| {
            (header.kind, header.scope) == (key.kind, key.scope)
                && is_same(self.part(&header.bounds, 0), key.qualifier)
                && is_same(self.part(&header.bounds, 1), detail)
        };
        let mut recent = (0..self.headers.len()).rev().take(RECENT_HEADERS);
        let at = recent.find(|at| fits(&self.headers[*at])).unwrap_or_else(|| {
            let bounds = self.store(&[key.qualifier, detail]);
            self.headers.push(Header { kind: key.kind, scope: key.scope, bounds });
            self.headers.len() - 1
        });
        at as u32
    }

    /// Returns where each text starts, and where the last ends.
    fn store<const BOUNDS: usize>(&mut self, texts: &[&str]) -> [u32; BOUNDS] {
        let mut bounds = [self.strings.len() as u32; BOUNDS];
        for (bound, text) in bounds[1..].iter_mut().zip(texts) {
            if !text.is_empty() {
                self.strings.push_str(text);
            }
            *bound = self.strings.len() as u32;
        }
        bounds
    }

    #[inline]
    fn key(&self, at: u32) -> Key<'_> {
        let entry = &self.entries[at as usize];
        let Header { kind, scope, bounds } = self.headers[entry.header as usize];
        Key { kind, scope, qualifier: self.part(&bounds, 0), name: self.part(&entry.bounds, 0) }
    }

    #[inline]
    fn part(&self, bounds: &[u32], part: usize) -> &str {
        &self.strings[bounds[part] as usize..bounds[part + 1] as usize]
    }
}
