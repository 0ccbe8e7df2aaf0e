//! Which documents a file holds, and which spec each follows. A file without any is dismissed unparsed.

mod content;
mod definitions;
mod file;
mod markers;
mod name;
mod page;

pub use self::file::places;
use super::config::{self, Assignment, FileSettings};
use super::{Catalogue, Source, SpecRef};
use crate::syntax::{Format, Node, NodeId, Storage, Tree};
use crate::vfs::Loader;

#[derive(Clone)]
pub struct Detection {
    pub spec: SpecRef,
    /// Completes "because …".
    pub reason: &'static str,
    /// Whether the file's own root showed it, so that it should outlast edits which hide that.
    pub is_by_content: bool,
}

/// A value that follows a spec: a whole file, a line, a block of a page, or something inside a wrapper.
#[derive(Clone)]
pub struct Document {
    pub root: NodeId,
    pub detection: Detection,
}

pub struct Detected {
    /// It may lack its nodes if nothing in it is to be checked.
    pub tree: Tree,
    /// That of the file as a whole, or else of its first document. An empty file may have one too.
    pub detection: Option<Detection>,
    /// In the order of the text.
    pub documents: Vec<Document>,
}

impl Detection {
    fn because(spec: impl Into<SpecRef>, reason: &'static str) -> Self {
        Self { spec: spec.into(), reason, is_by_content: false }
    }

    fn of(&self, root: Node<'_>) -> Document {
        Document { root: root.id(), detection: self.clone() }
    }
}

/// What the user has said about a file, which no content outweighs.
#[derive(Clone)]
enum Told {
    Spec(Detection),
    NoSpec,
    Nothing,
}

pub fn detect(
    source: &Source,
    settings: &FileSettings,
    catalogue: &Catalogue,
    loader: &Loader<'_>,
    storage: Storage,
) -> Detected {
    let told = told(source, settings, catalogue);
    let mut detected = if source.format == Format::Markdown {
        page::detect(source, settings, catalogue, told, loader, storage)
    } else {
        file::detect(source, settings, catalogue, told, loader, storage)
    };
    for document in &detected.documents {
        detected.tree.mark_as_root(document.root);
    }
    detected
}

pub fn unread(source: &Source) -> Tree {
    Tree::unread(source.text.clone(), source.format).with_path(source.path.clone())
}

fn told(source: &Source, settings: &FileSettings, catalogue: &Catalogue) -> Told {
    let because = |spec: SpecRef, reason| Told::Spec(Detection::because(spec, reason));
    match (&source.assigned, &settings.assignment) {
        _ if source.path.as_deref().is_some_and(config::is_config) => {
            because(SpecRef::BuiltIn(&config::SPEC), "of its name")
        }
        _ if source.root.as_ref().is_some_and(|root| std::ptr::eq(root.spec, &config::SPEC)) => {
            because(SpecRef::BuiltIn(&config::SPEC), "`specs` in the configuration names it")
        }
        (Some(spec), _) => because(spec.clone(), "`--spec` says so"),
        (_, Some(Assignment::Spec(id))) => {
            catalogue.spec(id).map_or(Told::Nothing, |spec| because(spec, "the configuration assigns it"))
        }
        (_, Some(Assignment::None)) => Told::NoSpec,
        (None, None) => Told::Nothing,
    }
}
