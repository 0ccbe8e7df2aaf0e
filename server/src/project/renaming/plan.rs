//! The places that go with one name, and their edits.

use std::collections::BTreeMap;
use std::hash::BuildHasher;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::reach::name_of;
use super::survey::Survey;
use crate::openapi::matchers;
use crate::rules::{FileEdits, Location, WorkspaceEdit};
use crate::syntax::edit::{self, Edit};
use crate::syntax::{Node, NodeId, Span, Tree};
use crate::text::quote::code;

/// How a text holds the name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    Whole,
    /// As a step of the pointer in an address.
    Address,
    /// As a step of a JSON pointer.
    Pointer,
    /// As a step of a Pact path, with its dot or its brackets.
    Matcher,
}

/// A key or a string that holds the name.
pub struct Place<'t> {
    pub node: Node<'t>,
    pub is_key: bool,
    pub spelling: Spelling,
    /// Within the unescaped text, in order.
    pub ranges: Vec<Range<usize>>,
    pub is_declaration: bool,
}

#[derive(Default)]
pub struct Plan<'t> {
    places: Vec<Place<'t>>,
    /// The first reason to withhold the edits. The places are still of use as references.
    obstacle: Option<String>,
    /// Whether the name must stay apart from those of several maps, which no edit of one of them shows.
    pub spans_maps: bool,
}

impl<'t> Place<'t> {
    pub fn key(member: Node<'t>) -> Self {
        Self::parts(member, true, Spelling::Whole, std::iter::once(0..member.key().len()).collect())
    }

    pub fn text(value: Node<'t>) -> Self {
        Self::parts(value, false, Spelling::Whole, std::iter::once(0..value.scalar().len()).collect())
    }

    pub fn parts(node: Node<'t>, is_key: bool, spelling: Spelling, ranges: Vec<Range<usize>>) -> Self {
        Self {
            node: if is_key { node } else { node.target() },
            is_key,
            spelling,
            ranges,
            is_declaration: false,
        }
    }

    fn old_text(&self) -> &'t str {
        if self.is_key { self.node.key() } else { self.node.scalar() }
    }

    fn edits(&self, name: &str) -> Result<Vec<Edit>, String> {
        let mut text = self.old_text().to_owned();
        for range in self.ranges.iter().rev() {
            let written = &text[range.clone()];
            let spelled = match self.spelling {
                Spelling::Whole => name.to_owned(),
                Spelling::Address => spell_in_address(name, written),
                Spelling::Pointer => escape(name),
                Spelling::Matcher => {
                    matchers::spell_step(name, written).ok_or("has a path that cannot hold that name")?
                }
            };
            text.replace_range(range.clone(), &spelled);
        }
        let edits = match self.is_key {
            true => edit::rename(self.node, &text)
                .ok_or_else(|| format!("already has {} beside it", code(&text)))?,
            false => edit::set_text(self.node, &text).ok_or("cannot be rewritten")?,
        };
        Ok(self.node.tree().write_back(edits).ok_or("is quoted in a way that cannot be rewritten")?)
    }

    /// The whole text stands in where escapes have moved the name.
    fn spans(&self) -> Vec<Span> {
        let whole = if self.is_key { self.node.inner_key_span() } else { self.node.inner_span() };
        if self.node.tree().text()[whole.range()] != *self.old_text() {
            return vec![whole];
        }
        self.ranges
            .iter()
            .map(|range| Span::new(whole.start() + range.start, whole.start() + range.end))
            .collect()
    }
}

impl<'t> Plan<'t> {
    pub fn of_key(member: Node<'t>) -> Self {
        Self { places: vec![Place::key(member)], ..Self::default() }
    }

    pub fn add(&mut self, place: Place<'t>) {
        if !place.ranges.is_empty() {
            self.places.push(place);
        }
    }

    pub fn withhold(&mut self, reason: impl FnOnce() -> String) {
        self.obstacle.get_or_insert_with(reason);
    }

    /// Adds the steps of Pact's matchers and generators that name the member `name` of these objects.
    pub fn add_matchers(&mut self, objects: &FxHashSet<Node<'t>>, name: &str) {
        let bodies: FxHashSet<Node<'t>> =
            objects.iter().filter_map(|object| matchers::body_around(*object)).collect();
        for matcher in bodies.into_iter().flat_map(matchers::of_body) {
            let mut steps = matcher.steps_named(name);
            steps.retain(|(_, holders)| holders.iter().any(|holder| objects.contains(holder)));
            let mut holders = steps.iter().flat_map(|(_, holders)| holders);
            if holders.any(|holder| holder.contains(name) && !objects.contains(holder)) {
                let (path, file) = (matcher.entry.key(), name_of(matcher.entry.tree()));
                self.withhold(|| format!("{} in {file} also stands for another {}", code(path), code(name)));
            }
            let ranges = steps.into_iter().map(|(range, _)| range).collect();
            self.add(Place::parts(matcher.entry, true, Spelling::Matcher, ranges));
        }
    }

    /// Each place, and whether it is a declaration.
    pub fn locations(mut self, viewer: &Tree) -> Vec<(Location, bool)> {
        self.settle();
        let locate = |place: &Place<'t>| {
            let tree = place.node.tree();
            let path = if std::ptr::eq(tree, viewer) { None } else { tree.path().map(Arc::<Path>::from) };
            let is_declaration = place.is_declaration;
            place.spans().into_iter().map(move |span| (Location { path: path.clone(), span }, is_declaration))
        };
        self.places.iter().flat_map(locate).collect()
    }

    pub fn edits(mut self, survey: &Survey<'t>, name: &str) -> WorkspaceEdit {
        self.settle();
        let mut trees: Vec<&Tree> = self.places.iter().map(|place| place.node.tree()).collect();
        trees.dedup_by(|a, b| std::ptr::eq(*a, *b));
        let blind_spot = trees.into_iter().find_map(|tree| survey.file_of(tree)?.blind_spot.clone());
        self.obstacle = survey.obstacle.clone().or(self.obstacle).or(blind_spot);
        self.build(survey.files[0].tree, name, |node| survey.place(node))
    }

    /// For a plan that stays within one file.
    pub fn own_edits(mut self, tree: &Tree, name: &str) -> WorkspaceEdit {
        self.settle();
        self.build(tree, name, |_| "this object".to_owned())
    }

    fn build(self, own: &Tree, name: &str, describe: impl Fn(Node<'t>) -> String) -> WorkspaceEdit {
        if let Some(obstacle) = self.obstacle {
            return Err(obstacle);
        }
        let mut files: BTreeMap<Option<&Path>, FileEdits> = BTreeMap::new();
        for place in &self.places {
            let tree = place.node.tree();
            let path = if std::ptr::eq(tree, own) { None } else { tree.path() };
            let mut edits = place.edits(name).map_err(|why| format!("{} {why}", describe(place.node)))?;
            if self.spans_maps && place.is_declaration {
                edits.iter_mut().for_each(|edit| edit.claim = Some(FxBuildHasher.hash_one(name)));
            }
            let blank =
                || FileEdits { path: path.map(Arc::from), text: tree.shared_text(), edits: Vec::new() };
            files.entry(path).or_insert_with(blank).edits.extend(edits);
        }
        Ok(files.into_values().collect())
    }

    /// Puts the places in order, each text once.
    fn settle(&mut self) {
        let key = |place: &Place<'t>| -> (Option<&'t Path>, NodeId, bool) {
            (place.node.tree().path(), place.node.id(), !place.is_key)
        };
        self.places.sort_by_key(key);
        self.places.dedup_by(|later, first| {
            let is_same = key(later) == key(first);
            if is_same {
                first.ranges.append(&mut later.ranges);
                first.ranges.sort_by_key(|range| range.start);
                first.ranges.dedup();
            }
            is_same
        });
    }
}

pub fn escape(name: &str) -> String {
    name.replace('~', "~0").replace('/', "~1")
}

/// Braces are encoded only where they were before, as most authors leave them.
fn spell_in_address(name: &str, written: &str) -> String {
    let step = escape(name).replace('%', "%25").replace('#', "%23").replace(' ', "%20");
    if written.contains('%') { step.replace('{', "%7B").replace('}', "%7D") } else { step }
}
