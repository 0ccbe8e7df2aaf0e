//! Files that follow the guide because of a definition nearby: its payloads, and its parts.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::lookups::{self, Resources};
use super::{NAME, shapes};
use crate::rules::{Levels, Shape, Walk};
use crate::syntax::{Format, Node, Tree};
use crate::text::words::contains_ignoring_case;
use crate::vfs::Loader;

const PAYLOAD_FOLDERS: [&str; 5] = ["mock", "stub", "sample", "example", "fixture"];
const TOOL_FILES: [&str; 11] = [
    "package",
    "package-lock",
    "npm-shrinkwrap",
    "tsconfig",
    "jsconfig",
    "composer",
    "deno",
    "nodemon",
    "biome",
    "renovate",
    "launch",
];
/// A part of a definition has one of these; other files are spared the search for a definition.
const PART_WORDS: [&str; 4] = ["properties", "schema", "responses", "enum"];
/// How many folders up from a part its definition may lie.
const PART_DEPTH: usize = 4;

/// The papiNet definitions in a folder.
#[derive(PartialEq)]
struct Definitions(Vec<PathBuf>);

/// For each other file that a definition refers to, the pointers and what stands there.
#[derive(Default)]
struct Parts(FxHashMap<PathBuf, Vec<(String, &'static Shape)>>);

pub fn recognise(tree: &Tree, loader: &Loader<'_>) -> Option<&'static str> {
    if is_broken_definition(tree) {
        return Some("it looks like a papiNet definition with a syntax error");
    }
    if !part_pointers(tree, loader).is_empty() {
        return Some("a papiNet definition refers to it");
    }
    let is_foreign =
        || tree.text().contains("json-schema.org") || tree.text().contains("schema.getpostman.com");
    let path = tree.path().filter(|path| tree.format() != Format::Yaml && !is_tool_file(path))?;
    definitions_beside(path, loader)
        .filter(|_| !is_foreign())
        .map(|_| "it lies in a folder of samples beside a papiNet definition")
}

/// The nodes of this file that a definition refers to, with the shapes that they have thereby.
pub fn parts_in<'t>(tree: &'t Tree, loader: &Loader<'_>) -> Vec<(Node<'t>, &'static Shape)> {
    part_pointers(tree, loader)
        .into_iter()
        .filter_map(|(pointer, shape)| Some((tree.root()?.follow(&pointer)?, shape)))
        .collect()
}

pub fn resources_beside(payload: &Tree, loader: &Loader<'_>) -> Resources {
    let definitions = payload.path().and_then(|path| definitions_beside(path, loader));
    let trees =
        definitions.iter().flat_map(|definitions| &definitions.0).filter_map(|path| loader.tree(path).ok());
    trees.flat_map(lookups::resources_of).collect()
}

/// YAML is read only up to its first error, which may hide the title. Such a file must not pass as foreign.
fn is_broken_definition(tree: &Tree) -> bool {
    const HEAD: usize = 32;
    let head = || tree.text().lines().take(HEAD);
    tree.format() == Format::Yaml
        && head().any(|line| line.starts_with("openapi"))
        && head().any(|line| line.trim_start().starts_with("title") && contains_ignoring_case(line, NAME))
        && crate::syntax::read_str(tree.text(), Format::Yaml).damage() > 0
}

fn part_pointers(tree: &Tree, loader: &Loader<'_>) -> Vec<(String, &'static Shape)> {
    let has_word = |word: &&str| memchr::memmem::find(tree.text().as_bytes(), word.as_bytes()).is_some();
    let Some(path) = tree.path().filter(|_| PART_WORDS.iter().any(has_word)) else { return Vec::new() };
    let mut pointers = Vec::new();
    for folder in path.ancestors().skip(1).take(PART_DEPTH) {
        for definition in &definitions_in(folder, loader).0 {
            pointers.extend(
                loader
                    .memo(definition, || parts_of(definition, loader))
                    .0
                    .get(path)
                    .into_iter()
                    .flatten()
                    .cloned(),
            );
        }
    }
    pointers
}

fn definitions_beside(payload: &Path, loader: &Loader<'_>) -> Option<Arc<Definitions>> {
    let is_payload_folder = |folder: &&Path| {
        let name = folder.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
        let name = name.trim_matches('_');
        PAYLOAD_FOLDERS.contains(&name.strip_suffix('s').unwrap_or(name))
    };
    let folders = payload
        .ancestors()
        .skip(1)
        .take_while(|folder| !folder.ends_with("node_modules"))
        .filter(is_payload_folder);
    folders
        .filter_map(Path::parent)
        .map(|parent| definitions_in(parent, loader))
        .find(|definitions| !definitions.0.is_empty())
}

fn is_tool_file(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let first = name.split('.').next().unwrap_or_default();
    let in_tool_folder = path
        .parent()
        .and_then(Path::file_name)
        .is_some_and(|folder| folder.as_encoded_bytes().starts_with(b"."));
    first.is_empty()
        || in_tool_folder
        || TOOL_FILES.contains(&first) && (name.matches('.').count() == 1 || first.ends_with("config"))
}

fn definitions_in(folder: &Path, loader: &Loader<'_>) -> Arc<Definitions> {
    loader.fact(folder, |folder, loader| {
        let mut paths = loader.list(folder);
        paths.retain(|path| Format::of_path(path).is_some() && *loader.fact(path, is_definition));
        Definitions(paths)
    })
}

fn is_definition(path: &Path, loader: &Loader<'_>) -> bool {
    let has_words = |text: String| {
        memchr::memmem::find(text.as_bytes(), b"openapi").is_some() && contains_ignoring_case(&text, NAME)
    };
    loader.peek(path).is_some_and(has_words)
        && loader
            .tree(path)
            .ok()
            .and_then(Tree::root)
            .is_some_and(|root| root.contains("openapi") && super::recognise(root).is_some())
}

/// Walks the definition, and from there each file that it leads into.
fn parts_of<'t>(definition: &Path, loader: &'t Loader<'t>) -> Parts {
    let (mut parts, levels) = (Parts::default(), Levels::default());
    let mut walks: FxHashMap<&Path, Walk<'_>> = FxHashMap::default();
    let mut queue: Vec<_> = loader
        .tree(definition)
        .ok()
        .and_then(Tree::root)
        .map(|root| (root, &shapes::DEFINITION))
        .into_iter()
        .collect();
    while let Some((node, shape)) = queue.pop() {
        let Some(path) = node.tree().path() else { continue };
        let walk = walks.entry(path).or_insert_with(|| Walk::new(node.tree(), loader, &levels));
        if walk.roles.of(node).is_none() {
            walk.check(node, shape);
            queue.append(&mut walk.outside);
            parts.0.entry(path.to_owned()).or_default().push((node.pointer(), shape));
        }
    }
    parts
}
