//! `speclens.json` and editor settings: what they say, and what that means for one file.

mod changes;
mod contract;
pub(super) mod contract_shapes;
mod patterns;
mod reading;
pub(super) mod rules;
pub(super) mod shapes;
mod store;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

pub use changes::{Change, Ignored};
pub use contract::{Contract, NO_SCHEMA, SchemaAddress};
use patterns::Patterns;
pub use rules::{INVALID_VALUE, NO_DOCUMENT, UNKNOWN_SPEC, UNMET_EXPECTATION, UNUSED_IGNORE};
use rustc_hash::FxHashMap;
pub use store::Configs;

use super::team;
use crate::rules::{Levels, Location, Rule, RuleFilter, Severity};
use crate::specs::{self, Spec};
use crate::vfs;

pub const FILE_NAME: &str = "speclens.json";

/// The file is checked, explained and completed as if it followed a spec.
pub static SPEC: Spec = Spec {
    id: "speclens",
    name: "speclens configuration",
    rules: rules::ALL,
    root: &shapes::CONFIG,
    check: Some(|walk| {
        walk.check_roots(if walk.root.is_some() { &team::DECLARATION } else { &shapes::CONFIG })
    }),
    ..Spec::BLANK
};

pub fn is_config(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name == FILE_NAME)
}

/// Whether a rule is about an entry that is no longer needed, which is no mistake.
pub fn is_stale_entry(rule: &str) -> bool {
    rule == UNUSED_IGNORE.id || rule == UNMET_EXPECTATION.id
}

/// Whether such a finding in a configuration means that it does not do what its author wants.
pub fn is_mistake(rule: &Rule, severity: Severity) -> bool {
    severity == Severity::Error && !is_stale_entry(&rule.id)
}

/// The valid parts of one configuration. Its mistakes are found by analysing it with [`SPEC`].
#[derive(Default)]
pub struct Config {
    /// `None` for editor settings.
    pub path: Option<PathBuf>,
    text: String,
    pub has_specs: bool,
    exclude: Patterns,
    levels: Levels,
    overrides: Vec<Override>,
    /// By their `file` as written, so that a long list costs one look-up.
    suppressions: FxHashMap<String, Suppressions>,
    suppression_globs: Vec<(Patterns, String)>,
}

type Suppressions = Arc<Vec<Suppression>>;

struct Override {
    files: Patterns,
    /// Those of `files` that speak of Markdown.
    pages: Patterns,
    assignment: Option<Assignment>,
    contract: Contract,
    at: Option<Vec<String>>,
    levels: Levels,
}

#[derive(Clone)]
pub enum Assignment {
    /// By its id.
    Spec(Arc<str>),
    None,
}

/// An entry of `ignore` or `expect`.
pub struct Suppression {
    pub rule: String,
    pub pointer: Option<String>,
    /// Which of the file's documents, counting from 1.
    pub document: Option<usize>,
    /// How many findings it stands for in each file. More are not hidden.
    pub count: Option<usize>,
    pub is_expected: bool,
    pub is_glob: bool,
    pub location: Location,
    is_used: AtomicBool,
}

impl Suppression {
    pub fn mark_used(&self) {
        self.is_used.store(true, Ordering::Relaxed);
    }
}

impl Config {
    pub fn level(&self, rule: &Rule) -> Option<Severity> {
        self.levels.of(rule)
    }

    /// The entries with a glob that no analysed file has had a use for.
    pub fn unused_globs(&self) -> impl Iterator<Item = &Suppression> {
        let with_glob = self.suppression_globs.iter().flat_map(|(_, file)| self.suppressions[file].iter());
        with_glob.filter(|suppression| suppression.is_glob && !suppression.is_used.load(Ordering::Relaxed))
    }

    /// Adds what it says about a file to `settings`. Its own paths start at `folder`.
    fn apply(&self, settings: &mut FileSettings, folder: Option<&Path>, path: Option<&Path>) {
        settings.levels.overlay(&self.levels);
        let (Some(folder), Some(path), true) = (folder, path, self.has_paths()) else { return };
        let relative = &*vfs::relative(folder, path);
        settings.is_contract |= self.overrides.iter().any(|entry| entry.contract.names(folder, path));
        settings.is_excluded |= self.exclude.matches(relative);
        for matching in self.overrides.iter().filter(|entry| entry.files.matches(relative)) {
            let names_page = matching.pages.matches(relative);
            if matching.assignment.is_some() {
                (settings.assignment, settings.is_spec_for_pages) = (matching.assignment.clone(), names_page);
            }
            settings.is_named |= names_page || matching.assignment.is_some() || matching.contract.is_given();
            if matches!(matching.assignment, Some(Assignment::None)) {
                settings.contract = Contract::default();
            }
            if matching.contract.names_schema() {
                settings.is_schema_for_pages = names_page;
            }
            settings.contract.overlay(&matching.contract, folder);
            if let Some(at) = &matching.at {
                settings.at.clone_from(at);
            }
            settings.levels.overlay(&matching.levels);
        }
        let by_glob =
            self.suppression_globs.iter().filter(|(glob, file)| file != relative && glob.matches(relative));
        let files = by_glob.map(|(_, file)| file.as_str()).chain([relative]);
        settings.suppressions.extend(files.filter_map(|file| self.suppressions.get(file)).cloned());
    }

    /// Whether it may make a file a definition that does not show so itself.
    pub fn may_name_a_root(&self) -> bool {
        let names = |entry: &Override| {
            matches!(entry.assignment, Some(Assignment::Spec(_))) || entry.contract.api.is_some()
        };
        self.overrides.iter().any(names)
    }

    /// The files that its overrides name as an `api` or a `schema`.
    pub fn contract_files(&self) -> impl Iterator<Item = PathBuf> {
        let folder = self.path.as_deref().and_then(Path::parent).unwrap_or(Path::new("."));
        self.overrides
            .iter()
            .flat_map(|entry| entry.contract.files())
            .map(|file| vfs::normalise(&folder.join(file)))
    }

    /// The schemas that its overrides name.
    pub fn schemas(&self) -> impl Iterator<Item = SchemaAddress> {
        let folder = self.path.as_deref().and_then(Path::parent).unwrap_or(Path::new("."));
        let named = self.overrides.iter().filter_map(|entry| entry.contract.schema.clone());
        named.map(|address| SchemaAddress { folder: folder.to_owned(), ..address })
    }

    fn has_paths(&self) -> bool {
        !self.exclude.is_empty() || !self.overrides.is_empty() || !self.suppressions.is_empty()
    }
}

/// All that the configuration says about one file.
#[derive(Clone, Default)]
pub struct FileSettings {
    pub is_excluded: bool,
    pub assignment: Option<Assignment>,
    /// Whether the pattern that assigns the spec speaks of Markdown, as `docs/*.md` does.
    pub is_spec_for_pages: bool,
    /// Whether an override means this file, and does not merely set rules for its folder.
    pub is_named: bool,
    pub contract: Contract,
    /// Whether the override that gives the schema or the operation names Markdown pages.
    pub is_schema_for_pages: bool,
    /// Whether some `api` or `schema` names this very file.
    pub is_contract: bool,
    /// Pointers, with `*` and `**`, to the documents inside the file.
    pub at: Vec<String>,
    pub levels: Levels,
    /// Applied after `ignore` and `expect`, so that their entries for other rules stay in use.
    pub filter: Option<Arc<RuleFilter>>,
    /// The `speclens.json` that governs the file.
    pub config: Option<Arc<Config>>,
    suppressions: Vec<Suppressions>,
}

impl FileSettings {
    /// Whether the file has to be read for the sake of a schema or an API.
    pub fn binds(&self, path: Option<&Path>) -> bool {
        let is_told = self.contract.names_schema();
        let is_foreign = |path| is_config(path) || !is_told && specs::is_tool_file(path);
        (is_told || self.contract.api.is_some()) && !self.is_contract && !path.is_some_and(is_foreign)
    }

    pub fn suppressions(&self) -> impl Iterator<Item = &Suppression> {
        self.suppressions.iter().flat_map(|suppressions| suppressions.iter())
    }
}
