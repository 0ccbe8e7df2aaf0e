//! Where a `$ref` leads: by pointer, `$id` or anchor, in this file or another local one.

use std::borrow::Cow;
use std::path::PathBuf;

use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;

use super::identifiers::Identifiers;
use super::{Dialect, uri};
use crate::syntax::{MAX_DEPTH, Node, Tree};
use crate::text::nearest::did_you_mean;
use crate::text::quote::code;
use crate::vfs::{self, Loader};

pub enum Target<'t> {
    Found(Node<'t>),
    /// On another machine, which is never asked.
    Remote,
    /// In text too broken to tell, or beside a text that has no file.
    Unknown,
    /// With the reason.
    Missing(String),
}

/// What the value of a `$ref` member leads to.
pub fn resolve<'t>(loader: &'t Loader<'_>, reference: Node<'t>) -> Target<'t> {
    match reference.as_str() {
        Some(text) if !reference.is_broken() => {
            Resolver::new(loader).resolve(reference, text, Dialect::of(reference).unwrap_or_default())
        }
        _ => Target::Unknown,
    }
}

pub fn target_of<'t>(loader: &'t Loader<'_>, object: Node<'t>) -> Option<Node<'t>> {
    match resolve(loader, object.get("$ref")?) {
        Target::Found(node) => Some(node),
        _ => None,
    }
}

/// The object at the end of a chain of references; `None` if that is unknown.
pub fn dereference<'t>(loader: &'t Loader<'_>, object: Node<'t>) -> Option<Node<'t>> {
    let chain = std::iter::successors(Some(object), |object| target_of(loader, *object));
    chain.take(MAX_DEPTH).find(|object| !object.contains("$ref")).map(Node::target)
}

/// The file and the decoded fragment of a local reference, as they are written.
pub fn address(reference: Node<'_>) -> Option<(Option<PathBuf>, Cow<'_, str>)> {
    if reference.is_broken() {
        return None;
    }
    let (file, fragment) = uri::split(reference.as_str()?);
    let file = if file.is_empty() { None } else { Some(local_path(reference.tree(), file)?) };
    Some((file, percent_decode_str(fragment).decode_utf8_lossy()))
}

/// How the disk spells the file of a reference that has it in another letter case, which only some systems forgive.
pub fn other_spelling(loader: &Loader<'_>, reference: Node<'_>) -> Option<String> {
    let file = percent_decode_str(uri::split(reference.as_str()?).0).decode_utf8_lossy();
    if file.is_empty() || file.starts_with('/') || uri::is_remote(&file) {
        return None;
    }
    loader.other_spelling(reference.tree().path()?.parent()?, &file)
}

/// The file that an address in `tree` names, unless it is remote.
pub fn local_path(tree: &Tree, file: &str) -> Option<PathBuf> {
    let decoded = percent_decode_str(file).decode_utf8_lossy();
    if uri::is_remote(&decoded) {
        return None;
    }
    Some(vfs::normalise(&tree.path()?.parent()?.join(&*decoded)))
}

/// Resolves many references, and looks through each document for its names at most once.
pub struct Resolver<'t> {
    loader: &'t Loader<'t>,
    /// A schema that is a document of its own, though it stands inside another.
    inline: Option<Node<'t>>,
    identifiers: FxHashMap<Node<'t>, Identifiers<'t>>,
    /// The other documents that references have led to. Their `$id`s count too.
    visited: Vec<Node<'t>>,
}

impl<'t> Resolver<'t> {
    pub fn new(loader: &'t Loader<'t>) -> Self {
        Self { loader, inline: None, identifiers: FxHashMap::default(), visited: Vec::new() }
    }

    pub fn within(loader: &'t Loader<'t>, inline: Node<'t>) -> Self {
        Self { inline: Some(inline), ..Self::new(loader) }
    }

    /// Where `text` leads when it is written at `place`.
    pub fn resolve(&mut self, place: Node<'t>, text: &str, dialect: Dialect) -> Target<'t> {
        let (address, fragment) = uri::split(text);
        let resource = match address {
            "" => self.resource_of(place, dialect),
            _ => match self.find_resource(place, address, dialect) {
                Target::Found(resource) => resource,
                other => return other,
            },
        };
        self.find_fragment(resource, fragment, dialect)
    }

    /// What a pointer or an anchor names in a resource.
    pub fn find_fragment(&mut self, resource: Node<'t>, fragment: &str, dialect: Dialect) -> Target<'t> {
        let fragment = percent_decode_str(fragment).decode_utf8_lossy();
        let is_anchor = !fragment.is_empty() && !fragment.contains('/');
        let found = if is_anchor {
            self.identifiers(resource, dialect).anchors.get(&(resource, &*fragment)).copied()
        } else {
            resource.follow(&fragment)
        };
        // Bundlers leave pointers from the file's root inside schemas that have an `$id`.
        let found = found.or_else(|| self.document_of(resource).follow(&fragment));
        match found.or_else(|| self.follow_through_references(resource, &fragment)) {
            Some(node) => Target::Found(node),
            None if resource.tree().damage() > 0 => Target::Unknown,
            None if is_anchor => Target::Missing(format!("no schema has the anchor {}", code(&fragment))),
            None => {
                let (holder, name) = fragment.rsplit_once('/').unwrap_or_default();
                let names = resource.follow(holder).into_iter().flat_map(Node::members).map(Node::key);
                let advice = did_you_mean(name, names);
                Target::Missing(format!("nothing stands at {}{advice}", code(&format!("#{fragment}"))))
            }
        }
    }

    /// The anchors that `$dynamicRef` can reach once the resource around `schema` is entered.
    pub fn dynamic_anchors(&mut self, schema: Node<'t>, dialect: Dialect) -> &[(&'t str, Node<'t>)] {
        let resource = self.resource_of(schema, dialect);
        self.identifiers(schema, dialect).dynamic_anchors.get(&resource).map_or(&[], Vec::as_slice)
    }

    /// As bundlers do, where a map such as `schemas` is replaced by a `$ref` to its own file.
    fn follow_through_references(&mut self, resource: Node<'t>, pointer: &str) -> Option<Node<'t>> {
        pointer.strip_prefix('/')?.split('/').try_fold(resource, |holder, step| {
            let step = format!("/{step}");
            holder.follow(&step).or_else(|| {
                let (address, fragment) =
                    uri::split(holder.get_str("$ref").filter(|text| !text.starts_with('#'))?);
                let Target::Found(file) = self.read(holder, address) else { return None };
                file.follow(&percent_decode_str(fragment).decode_utf8_lossy())?.follow(&step)
            })
        })
    }

    fn find_resource(&mut self, place: Node<'t>, address: &str, dialect: Dialect) -> Target<'t> {
        let base = self.base_of(place, dialect);
        let wanted = uri::join(&base, address);
        if !base.is_empty()
            && let Some(resource) = self.identifiers(place, dialect).resources.get(&wanted)
        {
            return Target::Found(*resource);
        }
        // Schemas that are published side by side are kept side by side.
        let published_beside = if base.is_empty() { None } else { wanted.strip_prefix(uri::folder(&base)) };
        let failure = match self.read(place, published_beside.unwrap_or(address)) {
            found @ Target::Found(_) => return found,
            _ if uri::is_remote(&wanted) => Target::Remote,
            failure => failure,
        };
        let others = if uri::is_remote(&wanted) { self.visited.clone() } else { Vec::new() };
        let mut documents = [place].into_iter().chain(others);
        let named =
            documents.find_map(|node| self.identifiers(node, dialect).resources.get(&wanted).copied());
        named.map_or(failure, Target::Found)
    }

    fn read(&mut self, place: Node<'t>, file: &str) -> Target<'t> {
        let Some(path) = local_path(place.tree(), file) else {
            return if place.tree().path().is_some() { Target::Remote } else { Target::Unknown };
        };
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let root = if place.tree().path() == Some(&path) {
            Ok(Some(place.root()))
        } else {
            self.loader.tree(&path).map(Tree::root)
        };
        match root {
            Ok(Some(root)) => {
                if root.contains("$id") && !self.visited.contains(&root) {
                    self.visited.push(root);
                }
                Target::Found(root)
            }
            Ok(None) => Target::Missing(format!("{} is empty", code(&name))),
            Err(why) => Target::Missing(format!("{} cannot be read: {why}", code(&name))),
        }
    }

    fn identifiers(&mut self, node: Node<'t>, dialect: Dialect) -> &Identifiers<'t> {
        let document = self.document_of(node);
        self.identifiers.entry(document).or_insert_with(|| Identifiers::of(document, dialect))
    }

    fn document_of(&self, node: Node<'t>) -> Node<'t> {
        node.ancestors().find(|node| Some(*node) == self.inline).unwrap_or_else(|| node.root())
    }

    fn resource_of(&self, node: Node<'t>, dialect: Dialect) -> Node<'t> {
        let is_resource =
            |node: &Node<'t>| Some(*node) == self.inline || !own_address(*node, dialect).is_empty();
        node.ancestors().find(is_resource).unwrap_or_else(|| node.root())
    }

    /// The address that the `$id`s around a node give it; empty if there are none.
    fn base_of(&self, node: Node<'t>, dialect: Dialect) -> String {
        let addresses: Vec<&str> = node.ancestors().map(|node| own_address(node, dialect)).collect();
        addresses.into_iter().rev().fold(String::new(), |base, address| uri::join(&base, address))
    }
}

fn own_address(schema: Node<'_>, dialect: Dialect) -> &str {
    let dialect = Dialect::declared_by(schema).unwrap_or(dialect);
    uri::split(dialect.id_of(schema).unwrap_or_default()).0
}
