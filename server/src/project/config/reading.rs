//! From text to a [`Config`]. An invalid part is passed over, so the rest still holds.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::patterns::{self, Patterns};
use super::{Assignment, Config, Contract, Override, Suppression};
use crate::project::catalogue;
use crate::rules::{Levels, Location, Severity};
use crate::specs;
use crate::syntax::{self, Format, Node};

impl Config {
    pub fn read(path: Option<PathBuf>, text: String) -> Self {
        let tree = syntax::read_str(&text, Format::Jsonc);
        let Some(root) = tree.root() else { return Self { path, text, ..Self::default() } };
        let suppressions = suppressions(root, path.as_deref());
        let is_pattern = |entries: &[Suppression]| entries.iter().any(|entry| entry.is_glob);
        let mut globs: Vec<&String> =
            suppressions.iter().filter(|(_, entries)| is_pattern(entries)).map(|(file, _)| file).collect();
        globs.sort();
        Self {
            has_specs: root.contains("specs"),
            exclude: patterns_in(root, "exclude"),
            levels: levels(root),
            overrides: root
                .children_of("overrides")
                .map(|entry| read_override(entry, path.is_none()))
                .collect(),
            suppression_globs: globs
                .into_iter()
                .map(|file| (Patterns::new([file.as_str()]), file.clone()))
                .collect(),
            suppressions: suppressions.into_iter().map(|(file, entries)| (file, Arc::new(entries))).collect(),
            path,
            text,
        }
    }
}

fn level(name: &str) -> Option<Option<Severity>> {
    let severity = Severity::ALL.into_iter().find(|severity| severity.name() == name);
    (severity.is_some() || name == "off").then_some(severity)
}

fn levels(holder: Node<'_>) -> Levels {
    let mut levels = Levels::default();
    for member in holder.children_of("rules") {
        let Some(level) = member.as_str().and_then(level) else { continue };
        match member.key().strip_suffix("/*") {
            Some(group) => levels.set_group(group, level),
            None => levels.set_id(member.key(), level),
        }
    }
    levels
}

fn patterns_in(holder: Node<'_>, key: &str) -> Patterns {
    Patterns::new(holder.children_of(key).filter(|pattern| !pattern.is_broken()).filter_map(Node::as_str))
}

/// Editor settings can name what any folder's `speclens.json` declares.
fn may_be_declared(root: Node<'_>, spec: &str, is_of_editor: bool) -> bool {
    is_of_editor || root.get("specs").is_some_and(|specs| specs.contains(spec))
}

fn read_override(entry: Node<'_>, is_of_editor: bool) -> Override {
    let is_spec = |id: &str| specs::find(id).is_some() || may_be_declared(entry.root(), id, is_of_editor);
    let assignment = |id: &str| match id {
        "none" => Some(Assignment::None),
        _ => is_spec(id).then(|| Assignment::Spec(id.into())),
    };
    Override {
        files: patterns_in(entry, "files"),
        pages: Patterns::new(entry.children_of("files").filter_map(Node::as_str).filter(speaks_of_pages)),
        assignment: entry.get_str("spec").and_then(assignment),
        contract: Contract::read(entry),
        at: entry
            .get("at")
            .filter(|at| at.is_array())
            .map(|at| at.elements().filter_map(Node::as_str).map(str::to_owned).collect()),
        levels: levels(entry),
    }
}

fn speaks_of_pages(pattern: &&str) -> bool {
    let extensions = pattern.rsplit_once('.').map_or("", |(_, extensions)| extensions);
    extensions
        .split(['{', ',', '}'])
        .any(|extension| ["md", "markdown"].contains(&&*extension.to_lowercase()))
}

fn suppressions(root: Node<'_>, path: Option<&Path>) -> FxHashMap<String, Vec<Suppression>> {
    let (mut by_file, shared_path) = (FxHashMap::<String, Vec<Suppression>>::default(), path.map(Arc::from));
    let is_rule = |id: &&str| {
        catalogue::find(id).is_some()
            || id.split_once('/').is_some_and(|(spec, _)| may_be_declared(root, spec, path.is_none()))
    };
    for (key, is_expected) in [("ignore", false), ("expect", true)] {
        for entry in root.children_of(key) {
            let Some((file, rule)) =
                entry.get_str("file").map(patterns::tidy).zip(entry.get_str("rule").filter(is_rule))
            else {
                continue;
            };
            let entries = by_file.entry(file.to_owned()).or_default();
            let on_disk = || path.and_then(Path::parent).map(|folder| folder.join(file));
            let is_glob = || {
                on_disk().map_or(patterns::is_glob(file), |named| {
                    // Windows finds a file by a path with backslashes, but files are looked up by slashes.
                    named.is_dir() || file.contains('\\') || patterns::is_glob(file) && !named.exists()
                })
            };
            entries.push(Suppression {
                rule: rule.to_owned(),
                pointer: entry.get_str("pointer").map(str::to_owned),
                document: entry.get("document").and_then(|number| number.as_integer()?.parse().ok()),
                count: entry.get("count").and_then(|number| number.as_integer()?.parse().ok()),
                is_expected,
                is_glob: entries.first().map_or_else(is_glob, |first| first.is_glob),
                location: Location { path: shared_path.clone(), span: entry.head() },
                is_used: false.into(),
            });
        }
    }
    by_file
}
