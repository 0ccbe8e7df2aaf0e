//! Files that follow the guide because of a definition nearby: its payloads, and its parts.

use std::path::{Path, PathBuf};

use super::detection::{self, NAME};
use super::operations;
use crate::openapi::{self, Definition, Guesser};
use crate::specs::is_tool_file;
use crate::syntax::{self, Format, Node, Tree};
use crate::text::words::contains_ignoring_case;
use crate::vfs::Loader;

const PAYLOAD_FOLDERS: [&str; 5] = ["mock", "stub", "sample", "example", "fixture"];
/// A part of a definition has one of these; other files are spared the search for a definition.
const PART_WORDS: [&str; 5] = ["properties", "schema", "responses", "enum", "$ref"];
/// Outside a project, how many folders up from a part its definition is looked for.
const PART_DEPTH: usize = 4;

pub fn recognise(tree: &Tree, loader: &Loader<'_>) -> Option<&'static str> {
    if detection::is_broken_definition(tree) {
        return Some("it looks like a papiNet definition with a syntax error");
    }
    let path = tree.path()?;
    if tree.format() == Format::Markdown {
        return (!definitions_beside(path, loader).is_empty())
            .then_some("it is the body of a `curl` command, on a page beside a papiNet definition");
    }
    let mut above = folders_above(tree, loader).into_iter().flat_map(|folder| definitions_in(folder, loader));
    if above.any(|root| Definition::at(&root, loader).has_part(path)) {
        return Some("a papiNet definition refers to it");
    }
    let is_hidden =
        path.parent()?.file_name().is_some_and(|folder| folder.as_encoded_bytes().starts_with(b"."));
    if tree.format() == Format::Yaml
        || is_hidden
        || is_tool_file(path)
        || definitions_beside(path, loader).is_empty()
    {
        return None;
    }
    let is_foreign = tree.text().contains("json-schema.org") || tree.text().contains("schema.getpostman.com");
    (!is_foreign && !has_no_names(tree, loader))
        .then_some("it lies in a folder of samples beside a papiNet definition")
}

/// The definitions that a file which follows the guide may be a part of, whatever their titles.
pub fn roots_above(tree: &Tree, loader: &Loader<'_>) -> Vec<PathBuf> {
    let in_folder = |folder: &Path, loader: &Loader<'_>| {
        files_in(folder, loader, |path, loader| {
            root_with(path, loader, "openapi").is_some_and(openapi::is_definition)
        })
    };
    folders_above(tree, loader)
        .into_iter()
        .flat_map(|folder| loader.fact(folder, in_folder).to_vec())
        .collect()
}

/// A sample stays a payload though an extension in the definition refers to it.
pub fn is_mere_sample(tree: &Tree, root: &Path, loader: &Loader<'_>) -> bool {
    Definition::at(root, loader).entries_in(tree).next().is_none()
        && tree.path().is_some_and(|path| !definitions_beside(path, loader).is_empty())
}

/// The paths of the resources that the definitions beside a payload have.
pub fn paths_beside(payload: &Tree, loader: &Loader<'_>) -> Vec<String> {
    let roots = payload.path().map(|path| definitions_beside(path, loader)).unwrap_or_default();
    let mut paths = Vec::new();
    for root in roots {
        let definition = Definition::at(&root, loader);
        paths.extend(
            definition.paths.iter().filter_map(|path| operations::resource_path(path)).map(str::to_owned),
        );
    }
    paths
}

/// Where the definition of a part may lie: in any folder above it within its project.
fn folders_above<'t>(tree: &'t Tree, loader: &Loader<'_>) -> Vec<&'t Path> {
    let has_word = |word: &&str| memchr::memmem::find(tree.text().as_bytes(), word.as_bytes()).is_some();
    let Some(path) = tree.path().filter(|_| PART_WORDS.iter().any(has_word)) else { return Vec::new() };
    let Some(folder) = path.parent() else { return Vec::new() };
    folder.ancestors().take(*loader.fact(folder, reach)).collect()
}

/// How many folders, from this one up, are searched.
fn reach(folder: &Path, loader: &Loader<'_>) -> usize {
    let has = |name: &'static str| {
        folder.ancestors().enumerate().filter(move |(_, above)| loader.exists(&above.join(name)))
    };
    let top = has(".git").next().or_else(|| has("speclens.json").last());
    top.map_or(0, |(levels, _)| levels + 1).max(PART_DEPTH)
}

pub fn definitions_beside(payload: &Path, loader: &Loader<'_>) -> Vec<PathBuf> {
    let folder_of_page = payload.parent().filter(|_| Format::of_path(payload) == Some(Format::Markdown));
    let beside_page = folder_of_page.map(|folder| definitions_in(folder, loader)).unwrap_or_default();
    if !beside_page.is_empty() {
        return beside_page;
    }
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
        .find(|definitions| !definitions.is_empty())
        .unwrap_or_default()
}

/// The definitions beside a folder of samples, else those in the file's own folder or beside that of Pact files.
pub fn apis_near(file: &Path, loader: &Loader<'_>) -> Vec<PathBuf> {
    let mut definitions = definitions_beside(file, loader);
    let holds_pacts =
        file.parent().is_some_and(|folder| folder.ends_with("pacts") || folder.ends_with("pact"));
    for folder in file.ancestors().skip(1).take(1 + usize::from(holds_pacts)) {
        if definitions.is_empty() {
            definitions = definitions_in(folder, loader);
        }
    }
    definitions
}

/// Such as a tool's table from paths to samples. Only a file whose first key is no name is parsed for this.
fn has_no_names(file: &Tree, loader: &Loader<'_>) -> bool {
    let is_name = |key: &str| key.chars().all(|letter| letter.is_alphanumeric() || "_-@$ ".contains(letter));
    if file.text().split('"').nth(1).is_none_or(is_name) {
        return false;
    }
    let (tree, Some(path)) = (syntax::read_str(file.text(), file.format()), file.path()) else {
        return false;
    };
    let Some(root) = tree.root().filter(|root| root.is_object()) else { return false };
    let is_bound = |api: &PathBuf| {
        Guesser::new(loader, api, Some(path), None).is_ok_and(|guesser| guesser.guess(Some(root)).is_some())
    };
    !root.members().any(|member| is_name(member.key()))
        && !definitions_beside(path, loader).iter().any(is_bound)
}

/// The papiNet definitions in a folder.
fn definitions_in(folder: &Path, loader: &Loader<'_>) -> Vec<PathBuf> {
    let is_definition = |path: &Path, loader: &Loader<'_>| {
        root_with(path, loader, NAME)
            .is_some_and(|root| root.contains("openapi") && detection::recognise(root).is_some())
    };
    loader.fact(folder, move |folder, loader| files_in(folder, loader, is_definition)).to_vec()
}

fn files_in<F>(folder: &Path, loader: &Loader<'_>, test: F) -> Vec<PathBuf>
where
    F: Fn(&Path, &Loader<'_>) -> bool + Copy + Send + Sync + 'static,
{
    let mut paths = loader.list(folder);
    paths.retain(|path| Format::of_path(path).is_some() && *loader.fact(path, test));
    paths
}

/// A file is parsed only if its text has `openapi` and this word.
fn root_with<'t>(path: &Path, loader: &'t Loader<'_>, word: &str) -> Option<Node<'t>> {
    let text = loader.peek(path)?;
    memchr::memmem::find(text.as_bytes(), b"openapi")?;
    contains_ignoring_case(&text, word).then(|| loader.tree(path).ok()?.root())?
}
