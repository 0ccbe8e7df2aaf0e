//! The documents of a JSON or YAML file. It is parsed whole only if that promises any.

use std::cell::{Cell, OnceCell};

use super::markers::has_marker;
use super::{Detected, Detection, Document, Told, content, definitions, name, unread};
use crate::project::config::FileSettings;
use crate::project::{Catalogue, Source};
use crate::specs;
use crate::syntax::{self, Format, Node, PointerPattern, Storage, Tree};
use crate::vfs::Loader;

/// Of a long JSON text without a marker, only this much is parsed.
const PREFIX: usize = 4096;
/// YAML is slower to parse.
const YAML_PREFIX: usize = 512;
/// Of JSON Lines or a YAML stream, this many documents decide on the file's spec.
const ROOTS: usize = 16;

pub fn detect(
    source: &Source,
    settings: &FileSettings,
    catalogue: &Catalogue,
    told: Told,
    loader: &Loader<'_>,
    storage: Storage,
) -> Detected {
    let reader = Reader { source, catalogue, whole: OnceCell::new(), storage: storage.into() };
    let (detection, documents) = match told {
        Told::NoSpec => (None, Vec::new()),
        Told::Spec(detection) if source.is_oversize => (Some(detection), Vec::new()),
        Told::Spec(detection) => {
            let roots = places(reader.whole(), settings);
            let documents = roots.into_iter().map(|root| detection.of(root)).collect();
            (Some(detection), documents)
        }
        Told::Nothing if !settings.at.is_empty() => {
            let recognise = |root| Some(content::recognise(root, catalogue)?.of(root));
            by_first(places(reader.whole(), settings).into_iter().filter_map(recognise).collect())
        }
        Told::Nothing => {
            let own = reader.recognise(loader);
            let overruled = definitions::overrule(source, settings, own.0.is_some(), || reader.whole());
            overruled.map_or(own, |detection| reader.with_roots(detection))
        }
    };
    if detection.is_none() && !settings.binds(source.path.as_deref()) {
        return Detected { tree: unread(source), detection, documents };
    }
    if source.is_oversize {
        let tree = Tree::too_large(source.text.clone(), source.format).with_path(source.path.clone());
        return Detected { tree, detection, documents: Vec::new() };
    }
    Detected { tree: reader.into_whole(), detection, documents }
}

/// Where the documents stand: at the configuration's pointers, or else at the top.
pub fn places<'t>(tree: &'t Tree, settings: &FileSettings) -> Vec<Node<'t>> {
    if settings.at.is_empty() {
        return tree.roots().collect();
    }
    let patterns: Vec<_> = settings.at.iter().filter_map(|at| PointerPattern::parse(at).ok()).collect();
    let found = PointerPattern::find_all(&patterns.iter().collect::<Vec<_>>(), tree.roots());
    let mut places: Vec<Node<'t>> =
        found.into_iter().flat_map(|matches| matches.nodes).map(Node::target).collect();
    places.sort_by_key(|node| node.id());
    places.dedup();
    places
}

fn by_first(documents: Vec<Document>) -> (Option<Detection>, Vec<Document>) {
    (documents.first().map(|document| document.detection.clone()), documents)
}

struct Reader<'a> {
    source: &'a Source,
    catalogue: &'a Catalogue,
    whole: OnceCell<Tree>,
    storage: Cell<Storage>,
}

impl Reader<'_> {
    fn recognise(&self, loader: &Loader<'_>) -> (Option<Detection>, Vec<Document>) {
        let named = self.source.path.as_deref().and_then(|path| name::detect(path, self.catalogue));
        let is_promising = named.is_some() || self.is_promising();
        if let Some(detection) = is_promising.then(|| self.by_roots(named)).flatten() {
            return self.with_roots(detection);
        }
        let wrapped = if is_promising { self.in_wrappers() } else { Vec::new() };
        if !wrapped.is_empty() {
            return by_first(wrapped);
        }
        self.kept().or_else(|| self.by_place(loader)).map(|found| self.with_roots(found)).unwrap_or_default()
    }

    fn with_roots(&self, detection: Detection) -> (Option<Detection>, Vec<Document>) {
        let documents = self.each_root(&detection);
        (Some(detection), documents)
    }

    fn is_promising(&self) -> bool {
        let Source { text, format, previous, .. } = self.source;
        let length = if *format == Format::Yaml { yaml_prefix(text) } else { PREFIX };
        previous.is_some()
            || text.len() <= length
            || has_marker(text)
            || self.catalogue.team().iter().any(|spec| spec.may_recognise(text))
            || content::by_members(self.start(length).root().into_iter(), self.catalogue).is_some()
    }

    fn by_roots(&self, named: Option<Detection>) -> Option<Detection> {
        // A tree that is past the size limit has no nodes to go by.
        let whole = self.whole();
        let sample = (whole.root().is_none() && whole.is_past_limit()).then(|| self.start(256 * PREFIX));
        let roots: Vec<Node<'_>> = sample.as_ref().unwrap_or(whole).roots().take(ROOTS).collect();
        let named = named.filter(|named| !roots.iter().any(|root| name::is_foreign(*root, &named.spec)));
        let by_schema = roots.iter().copied().find_map(content::by_schema);
        by_schema.or(named).or_else(|| content::by_members(roots.into_iter(), self.catalogue))
    }

    fn in_wrappers(&self) -> Vec<Document> {
        // The quick search spares most short files a look at each object.
        if !has_marker(&self.source.text) {
            return Vec::new();
        }
        self.whole().roots().flat_map(|root| content::inside(root, self.catalogue)).collect()
    }

    fn kept(&self) -> Option<Detection> {
        let spec = self.source.previous.as_ref()?;
        let is_outdated = spec.team().is_some() && self.catalogue.spec(spec.id()).as_ref() != Some(spec);
        if is_outdated || self.whole().is_blank() {
            return None;
        }
        Some(content::found(spec.clone(), "it was recognised before the latest edits"))
    }

    fn by_place(&self, loader: &Loader<'_>) -> Option<Detection> {
        let place = unread(self.source);
        specs::ALL
            .into_iter()
            .find_map(|spec| Some(Detection::because(spec, spec.recognise_place?(&place, loader)?)))
    }

    /// Where content decides, a document of a stream may follow another spec than the file, or none.
    fn each_root(&self, of_file: &Detection) -> Vec<Document> {
        let tree = self.whole();
        if !of_file.is_by_content || tree.roots().nth(1).is_none() {
            return tree.roots().map(|root| of_file.of(root)).collect();
        }
        let is_own = |root: Node<'_>| of_file.spec.recognise(root).is_some();
        // JSON Lines are records of one kind, so an odd one is a fault. A YAML stream bundles anything.
        let model = tree.roots().find(|root| is_own(*root)).filter(|_| tree.format() == Format::Yaml);
        let is_alike = |root: Node<'_>| {
            model.is_none_or(|model| root.members().any(|member| model.contains(member.key())))
        };
        let detect = |root| {
            // A team's spec may claim some of the documents of the one that it extends.
            if self.catalogue.team().is_empty() && is_own(root) {
                return Some(of_file.of(root));
            }
            let other = content::recognise(root, self.catalogue);
            Some(other.as_ref().or_else(|| is_alike(root).then_some(of_file))?.of(root))
        };
        tree.roots().filter_map(detect).collect()
    }

    fn start(&self, length: usize) -> Tree {
        let text = &self.source.text;
        syntax::read_str(&text[..text.floor_char_boundary(length)], self.source.format)
            .with_path(self.source.path.clone())
    }

    fn whole(&self) -> &Tree {
        self.whole.get_or_init(|| self.read_whole())
    }

    fn into_whole(mut self) -> Tree {
        self.whole.take().unwrap_or_else(|| self.read_whole())
    }

    fn read_whole(&self) -> Tree {
        let Source { text, format, path, .. } = self.source;
        syntax::read_into(self.storage.take(), text.clone(), *format).with_path(path.clone())
    }
}

/// The length of the opening comments, and of the whole lines in a short piece after them.
fn yaml_prefix(text: &str) -> usize {
    let is_comment = |line: &&str| line.starts_with('#') || line.trim().is_empty();
    let start: usize = text.split_inclusive('\n').take_while(is_comment).map(str::len).sum();
    let end = text.floor_char_boundary(start + YAML_PREFIX);
    if end == text.len() { end } else { text[start..end].rfind('\n').map_or(end, |at| start + at) }
}
