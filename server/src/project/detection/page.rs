//! The documents of a Markdown page. Each block is detected on its own.

use rustc_hash::FxHashSet;

use super::{Detected, Detection, Document, Told, content, unread};
use crate::project::config::FileSettings;
use crate::project::{Catalogue, Source};
use crate::specs;
use crate::syntax::{self, Block, Directive, Node, NodeId, Storage, Tree};
use crate::vfs::Loader;

pub fn detect(
    source: &Source,
    settings: &FileSettings,
    catalogue: &Catalogue,
    told: Told,
    loader: &Loader<'_>,
    storage: Storage,
) -> Detected {
    if source.is_oversize {
        return Detected { tree: unread(source), detection: None, documents: Vec::new() };
    }
    let tree = syntax::read_into(storage, source.text.clone(), source.format).with_path(source.path.clone());
    // A spec for a folder of fixtures is not meant for every example in the README there.
    let is_meant = if source.assigned.is_some() { source.is_named } else { settings.is_spec_for_pages };
    let told = if matches!(told, Told::Spec(_)) && !is_meant { Told::Nothing } else { told };
    let page = Page::new(&tree, catalogue, told, loader);
    let roots = tree.blocks().iter().flat_map(|block| tree.roots_in(block).map(move |root| (block, root)));
    let documents: Vec<Document> = roots.flat_map(|(block, root)| page.documents_of(block, root)).collect();
    Detected { detection: documents.first().map(|document| document.detection.clone()), tree, documents }
}

struct Page<'a> {
    catalogue: &'a Catalogue,
    told: Told,
    /// What the bodies of its `curl` commands follow because of where the page lies.
    by_place: Option<Detection>,
    bodies: FxHashSet<NodeId>,
}

impl<'a> Page<'a> {
    fn new(tree: &Tree, catalogue: &'a Catalogue, told: Told, loader: &Loader<'_>) -> Self {
        let bodies: FxHashSet<NodeId> =
            tree.calls().iter().flat_map(|call| [call.request, call.response]).flatten().collect();
        let by_place =
            |spec: &'static specs::Spec| Some(Detection::because(spec, spec.recognise_place?(tree, loader)?));
        let by_place = if bodies.is_empty() { None } else { specs::ALL.into_iter().find_map(by_place) };
        Self { catalogue, told, by_place, bodies }
    }

    fn documents_of(&self, block: &Block, root: Node<'_>) -> Vec<Document> {
        let detection = match (&block.directive, &self.told) {
            (Some((Directive::Spec(id), _)), _) => {
                self.catalogue.spec(id).map(|spec| Detection::because(spec, "the comment before it says so"))
            }
            (_, Told::Spec(detection)) => Some(detection.clone()),
            (_, Told::NoSpec) => None,
            (_, Told::Nothing) => return self.recognise(root),
        };
        detection.map(|detection| detection.of(root)).into_iter().collect()
    }

    fn recognise(&self, root: Node<'_>) -> Vec<Document> {
        let by_place = || self.by_place.clone().filter(|_| self.bodies.contains(&root.id()));
        content::recognise(root, self.catalogue)
            .or_else(by_place)
            .map_or_else(|| content::inside(root, self.catalogue), |found| vec![found.of(root)])
    }
}
