//! The flat tree that every reader fills: one slot per value, in the order of the text.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;

use super::keys::WideMembers;
use super::markdown::Page;
use super::style::Style;
use super::text_edit::Edit;
use super::{Format, MAX_BYTES, MAX_DEPTH, Node, Span};

pub struct Tree {
    text: Arc<String>,
    pub(super) format: Format,
    path: Option<PathBuf>,
    pub(super) slots: Vec<Slot>,
    /// Keys and strings whose meaning is not a slice of the text.
    pub(super) decoded_keys: FxHashMap<u32, Box<str>>,
    pub(super) decoded_values: FxHashMap<u32, Box<str>>,
    pub(super) alias_targets: FxHashMap<u32, u32>,
    /// For a YAML mapping with a merge key: its own members, then the inherited ones.
    pub(super) merged_members: FxHashMap<u32, Box<[u32]>>,
    pub(super) errors: Vec<SyntaxError>,
    pub(super) wide_members: OnceLock<WideMembers>,
    pub(super) sought_keys: Mutex<FxHashMap<&'static str, bool>>,
    pub(super) page: Option<Box<Page>>,
    pub(super) style: OnceLock<Style>,
    inner_roots: Vec<u32>,
    root_starts: OnceLock<Vec<usize>>,
}

/// The memory of a tree that is done with, for the next one to use.
#[derive(Default)]
pub struct Storage(pub(super) Vec<Slot>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub(super) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Object,
    Array,
    String,
    Number,
    Bool,
    Null,
    /// Where a value belongs, but none or no readable one stands.
    Missing,
}

#[derive(Clone, Debug)]
pub struct SyntaxError {
    pub kind: ErrorKind,
    pub span: Span,
    pub message: String,
    /// A title and an edit.
    pub fix: Option<(&'static str, Edit)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    Syntax,
    Comment,
    TrailingComma,
    Limit,
}

#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub value: Span,
    /// A member's key. An element keeps its index in the start.
    pub key: Span,
    pub parent: u32,
    /// The first slot that is not a descendant.
    pub after: u32,
    pub kind: Kind,
    pub flags: u16,
}

pub(super) const NO_PARENT: u32 = u32::MAX;

pub(super) mod flag {
    pub const MEMBER: u16 = 1;
    pub const KEY_QUOTED: u16 = 1 << 1;
    pub const KEY_DECODED: u16 = 1 << 2;
    pub const VALUE_QUOTED: u16 = 1 << 3;
    pub const VALUE_DECODED: u16 = 1 << 4;
    pub const BROKEN: u16 = 1 << 5;
    pub const CUT_SHORT: u16 = 1 << 6;
    pub const UNCLOSED: u16 = 1 << 7;
    pub const ALIAS: u16 = 1 << 8;
    pub const MERGES: u16 = 1 << 9;
    pub const BLOCK: u16 = 1 << 10;
    pub const ALIASED: u16 = 1 << 11;
    pub const INNER_ROOT: u16 = 1 << 12;
    /// With `BROKEN`: only the value is in doubt.
    pub const KEY_SOUND: u16 = 1 << 13;
    pub const TAGGED: u16 = 1 << 14;
}

impl NodeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Tree {
    /// A tree without nodes, for text that there is no reason to read.
    pub fn unread(text: Arc<String>, format: Format) -> Self {
        Self {
            text,
            format,
            path: None,
            slots: Vec::new(),
            decoded_keys: FxHashMap::default(),
            decoded_values: FxHashMap::default(),
            alias_targets: FxHashMap::default(),
            merged_members: FxHashMap::default(),
            errors: Vec::new(),
            wide_members: OnceLock::new(),
            sought_keys: Mutex::default(),
            page: None,
            style: OnceLock::new(),
            inner_roots: Vec::new(),
            root_starts: OnceLock::new(),
        }
    }

    pub fn too_large(text: Arc<String>, format: Format) -> Self {
        let mut tree = Self::unread(text, format);
        tree.refuse(
            0,
            format!("the file is larger than the limit of {} MiB, so it is not checked", MAX_BYTES >> 20),
        );
        tree
    }

    pub fn with_path(self, path: Option<PathBuf>) -> Self {
        Self { path, ..self }
    }

    pub fn into_storage(mut self) -> Storage {
        self.slots.clear();
        Storage(self.slots)
    }

    /// What the nodes were read from. Of a page, it is a mask in which all but the documents is blank.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The file's text as it is written.
    pub fn shared_text(&self) -> Arc<String> {
        self.page.as_ref().map_or(&self.text, |page| &page.written).clone()
    }

    pub fn format(&self) -> Format {
        self.format
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub fn errors(&self) -> &[SyntaxError] {
        &self.errors
    }

    /// How many errors leave the structure in doubt. Comments and trailing commas do not.
    pub fn damage(&self) -> usize {
        self.errors.iter().filter(|error| matches!(error.kind, ErrorKind::Syntax | ErrorKind::Limit)).count()
    }

    pub fn is_past_limit(&self) -> bool {
        self.errors.first().is_some_and(|error| error.kind == ErrorKind::Limit)
    }

    pub fn is_blank(&self) -> bool {
        self.page.is_none() && self.text.trim_start_matches('\u{feff}').trim_start().is_empty()
    }

    pub fn node_count(&self) -> usize {
        self.slots.len()
    }

    pub fn node(&self, id: NodeId) -> Node<'_> {
        Node::new(self, id.0)
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        (0..self.slots.len() as u32).map(|id| Node::new(self, id))
    }

    /// The nodes without a parent. JSON Lines, YAML streams and pages have several.
    pub fn roots(&self) -> impl Iterator<Item = Node<'_>> {
        self.roots_among(0..self.slots.len() as u32)
    }

    /// Makes a node the root of a document that lies inside a wrapper.
    pub fn mark_as_root(&mut self, id: NodeId) {
        if !self.node(id).is_root() {
            self.slots[id.index()].flags |= flag::INNER_ROOT;
            self.inner_roots.push(id.0);
        }
    }

    /// [`Self::roots`], and then those of the documents inside them.
    pub fn all_roots(&self) -> impl Iterator<Item = Node<'_>> {
        self.roots().chain(self.inner_roots.iter().map(|id| Node::new(self, *id)))
    }

    /// Which of [`Self::roots`] the offset belongs to, counting from 1. `None` in a file that is one document.
    pub fn document_number(&self, offset: usize) -> Option<usize> {
        let starts = self.root_starts.get_or_init(|| self.roots().map(|root| root.span().start()).collect());
        // What precedes the root of a block is still a part of that block.
        let first_in_block = self.block_at(offset).and_then(|block| self.roots_in(block).next());
        let offset = first_in_block.map_or(offset, |root| offset.max(root.span().start()));
        (starts.len() > 1 || self.page.is_some() && !starts.is_empty())
            .then(|| starts.partition_point(|start| *start <= offset).max(1))
    }

    pub(super) fn roots_among(&self, ids: Range<u32>) -> impl Iterator<Item = Node<'_>> {
        let end = ids.end;
        let exists = move |id: &u32| *id < end;
        std::iter::successors(Some(ids.start).filter(exists), move |id| {
            Some(self.slots[*id as usize].after).filter(exists)
        })
        .map(|id| Node::new(self, id))
    }

    pub fn root(&self) -> Option<Node<'_>> {
        self.roots().next()
    }

    /// The innermost node whose key, value or the space between them touches `offset`.
    pub fn node_at(&self, offset: usize) -> Option<Node<'_>> {
        self.last_node_from(offset)?.ancestors().find(|node| node.entry().touches(offset))
    }

    /// The last node that starts at or before `offset`.
    pub fn last_node_from(&self, offset: usize) -> Option<Node<'_>> {
        let id = self.slots.partition_point(|slot| slot.start() <= offset).checked_sub(1)?;
        Some(Node::new(self, id as u32))
    }

    /// The nodes that start in `span`, after those that started earlier and reach into it.
    pub fn nodes_in(&self, span: Span) -> impl Iterator<Item = Node<'_>> {
        let first = self.last_node_from(span.start());
        let mut open: Vec<Node<'_>> = first.into_iter().flat_map(Node::ancestors).collect();
        open.reverse();
        let later =
            (first.map_or(0, |node| node.id().0 + 1)..self.slots.len() as u32).map(|id| Node::new(self, id));
        open.into_iter().chain(later.take_while(move |node| node.entry().start() <= span.end()))
    }

    pub(super) fn push(&mut self, parent: u32, key: Span, flags: u16) -> u32 {
        let id = self.slots.len() as u32;
        self.slots.push(Slot {
            value: Span::default(),
            key,
            parent,
            after: id + 1,
            kind: Kind::Missing,
            flags,
        });
        id
    }

    /// Forgets what was read after the tree had this many slots and errors.
    pub(super) fn truncate(&mut self, slots: usize, errors: usize) {
        self.slots.truncate(slots);
        self.errors.truncate(errors);
        self.alias_targets.retain(|id, _| (*id as usize) < slots);
    }

    /// Replaces every error by the one that says which limit was passed at `offset`.
    pub(super) fn refuse(&mut self, offset: usize, message: String) {
        let span = Span::new(offset, self.text.ceil_char_boundary(offset + 1));
        self.errors = vec![SyntaxError { kind: ErrorKind::Limit, span, message, fix: None }];
    }

    pub(super) fn refuse_depth(&mut self, offset: usize) {
        self.refuse(
            offset,
            format!("nesting is deeper than the limit of {MAX_DEPTH} levels, so the file is not checked"),
        );
    }

    pub(super) fn finish(&mut self) {
        if let Some(limit) = self.errors.iter().position(|error| error.kind == ErrorKind::Limit) {
            self.errors = vec![self.errors.swap_remove(limit)];
        }
        self.errors.sort_by_key(|error| error.span);
    }
}

impl Slot {
    pub fn is_container(&self) -> bool {
        matches!(self.kind, Kind::Object | Kind::Array)
    }

    pub fn start(&self) -> usize {
        if self.flags & flag::MEMBER == 0 { self.value.start() } else { self.key.start() }
    }
}
