//! The specs. Each has a folder and a line in [`ALL`]; nothing outside this module names one.

mod collection;
mod envelope;
mod jello;
pub mod openapi;
mod papinet;
mod tool_files;
mod ujg;

pub use tool_files::is_tool_file;

use std::path::{Path, PathBuf};

use crate::rules::{Context, Report, Rule, Shape, Walk};
use crate::syntax::{Literal, Node, Tree};
use crate::vfs::Loader;

pub static ALL: [&Spec; 5] = [&envelope::SPEC, &jello::SPEC, &collection::SPEC, &papinet::SPEC, &ujg::SPEC];

pub struct Spec {
    pub id: &'static str,
    pub name: &'static str,
    pub rules: &'static [&'static Rule],
    pub root: &'static Shape,
    /// Says why a document follows the spec, if it does. The text may be broken or cut short.
    pub recognise: fn(Node<'_>) -> Option<&'static str>,
    /// A long file is read whole only if its start is recognised or it has one of these, in any case.
    pub markers: &'static [&'static str],
    /// As `recognise`, for an object deep inside a wrapper, where it takes more to be sure.
    pub recognise_inside: Option<fn(Node<'_>) -> Option<&'static str>>,
    /// Says why a file follows the spec by where it lies. The tree has its text, but maybe no nodes.
    pub recognise_place: Option<fn(&Tree, &Loader<'_>) -> Option<&'static str>>,
    /// Checks a whole file, where that is more than applying `root` to each of [`Walk::roots`].
    pub check: Option<for<'t> fn(&mut Walk<'t>)>,
    /// The definitions that a document of this spec belongs to by where it lies.
    pub apis_near: Option<fn(&Path, &Loader<'_>) -> Vec<PathBuf>>,
    /// The rules on a member's name. Where a schema gives the name, they are for the definition to answer.
    pub name_rules: &'static [&'static Rule],
    /// The checks that need the symbols of other files.
    pub link: Option<fn(&Context<'_>, &mut Report<'_>)>,
    pub draw: Option<Draw>,
    /// The rule that a file in UTF-16 breaks.
    pub demands_utf8: Option<&'static Rule>,
    pub starters: &'static [Starter],
    /// For the docs: how files are recognised, what cannot be checked, and how unclear passages are read.
    pub recognised_by: &'static str,
    pub unchecked: &'static str,
    pub readings: &'static [&'static str],
}

/// Draws some documents, or only their part with the given name, or says why there is nothing to draw.
type Draw = for<'t> fn(&[Node<'t>], &'t Loader<'t>, Option<&str>) -> Result<Diagram, String>;

pub struct Diagram {
    /// In Mermaid's language.
    pub text: String,
    /// What is left out, or may not render.
    pub notes: Vec<String>,
}

/// A valid document to start from.
pub struct Starter {
    pub kind: &'static str,
    pub description: &'static str,
    pub build: fn() -> Literal,
}

impl Starter {
    /// As a whole file.
    pub fn text(&self) -> String {
        (self.build)().to_json() + "\n"
    }
}

impl Spec {
    pub const BLANK: Self = Self {
        id: "",
        name: "",
        rules: &[],
        root: &Shape::ANY,
        recognise: |_| None,
        markers: &[],
        recognise_inside: None,
        recognise_place: None,
        check: None,
        apis_near: None,
        name_rules: &[],
        link: None,
        draw: None,
        demands_utf8: None,
        starters: &[],
        recognised_by: "",
        unchecked: "",
        readings: &[],
    };

    pub fn apply(&self, walk: &mut Walk<'_>) {
        match self.check {
            Some(check) => check(walk),
            None => walk.check_roots(self.root),
        }
    }

    pub fn schema_file(&self) -> String {
        format!("{}.schema.json", self.id)
    }
}

/// The specs that have rules and a page, with the one that is never detected or assigned.
pub fn documented() -> impl Iterator<Item = &'static Spec> + Clone {
    ALL.into_iter().chain([&openapi::SPEC])
}

pub fn find(id: &str) -> Option<&'static Spec> {
    ALL.into_iter().find(|spec| spec.id == id)
}

pub fn starters() -> impl Iterator<Item = &'static Starter> {
    ALL.into_iter().flat_map(|spec| spec.starters)
}
