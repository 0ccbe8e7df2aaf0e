//! The files that a rename may reach: the schemas around a document, and all that is bound to those.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::openapi::role::{self, Role};
use crate::project::Analysis;
use crate::project::other_files::Analyser;
use crate::rules::OtherFiles;
use crate::schema::refs::{self, Target};
use crate::schema::subschemas;
use crate::syntax::{Format, Node, Tree};
use crate::text::quote::code;
use crate::vfs::{self, Loader};

/// Keeps the other files' analyses for as long as their nodes are in use.
#[derive(Default)]
pub struct Analyses(elsa::FrozenVec<Box<Analysis>>);

pub struct File<'t> {
    pub analysis: &'t Analysis,
    pub tree: &'t Tree,
    /// Its name in messages.
    pub shown: String,
    /// Empty unless it is a definition, a part of one, or a schema file.
    pub schemas: Vec<Node<'t>>,
    /// The strings that hold an address.
    pub references: Vec<Node<'t>>,
    /// Why its schemas may have users that cannot be seen.
    pub blind_spot: Option<String>,
    pub holds_schemas: bool,
}

pub struct Reach<'t> {
    /// The document at hand comes first.
    pub files: Vec<File<'t>>,
    /// Why some file may be missing.
    pub obstacle: Option<String>,
}

/// A file that follows no spec and is bound to nothing has not been parsed yet.
pub fn tree_of<'t>(analysis: &'t Analysis, loader: &'t Loader<'t>) -> &'t Tree {
    let own = &analysis.tree;
    if own.root().is_some() || analysis.settings.is_excluded && analysis.is_page() {
        return own;
    }
    let read = own.path().and_then(|path| loader.tree(path).ok());
    read.filter(|read| read.shared_text() == analysis.source.text).unwrap_or(own)
}

/// Whether it has been checked as a definition, or as a part of one.
pub fn is_definition(analysis: &Analysis) -> bool {
    let tells = |node: Node<'_>| {
        Role::of(&analysis.roles, node)
            .is_some_and(|role| role == role::DEFINITION || role.section().is_some())
    };
    !analysis.is_payload && analysis.tree.nodes().any(tells)
}

/// Whether a node that looks like a part of a schema is one.
pub fn may_hold_schemas(analysis: &Analysis, node: Node<'_>) -> bool {
    if is_definition(analysis) {
        let role = node.ancestors().skip(1).find_map(|above| Role::of(&analysis.roles, above));
        let is_in_data = node.ancestors().any(|above| role::DATA.is_of(&analysis.roles, above));
        let is_in_schema =
            node.ancestors().any(|above| Role::of(&analysis.roles, above).is_some_and(Role::is_schema));
        return !is_in_data && (is_in_schema || role.is_none() || role == Some(role::PROPERTIES));
    }
    // A style guide takes a fragment whose definition it does not know for a payload.
    let is_unclaimed = analysis.spec().is_none_or(|spec| !spec.base().name_rules.is_empty());
    let is_keyword =
        |above: Node<'_>| ["type", "$ref", "$schema", "$id"].iter().any(|key| above.contains(key));
    let has_signs = analysis.spec().is_none() || node.ancestors().any(is_keyword);
    is_unclaimed
        && has_signs
        && analysis.bindings.is_empty()
        && !analysis.is_page()
        && !crate::openapi::pact::is_pact(node.root())
}

pub fn explore<'t>(
    own: &'t Analysis,
    loader: &'t Loader<'t>,
    analyser: &'t Analyser<'t>,
    analyses: &'t Analyses,
) -> Reach<'t> {
    let mut explorer = Explorer {
        loader,
        analyser,
        analyses,
        reach: Reach { files: Vec::new(), obstacle: None },
        seen: BTreeSet::new(),
    };
    explorer.seen.extend(own.source.path.clone());
    explorer.add(own);
    let mut wanted: BTreeSet<PathBuf> = BTreeSet::new();
    let (mut asked, mut looked_at) = (BTreeSet::new(), 0);
    if own.bindings.is_empty() || is_definition(own) {
        explorer.read_schemas(0, &mut wanted);
        wanted.extend(own.source.path.clone());
    }
    loop {
        for at in looked_at..explorer.reach.files.len() {
            explorer.follow(at, &mut wanted);
        }
        looked_at = explorer.reach.files.len();
        let new: Vec<PathBuf> = wanted.difference(&asked).cloned().collect();
        if new.is_empty() {
            return explorer.reach;
        }
        asked.extend(new.iter().cloned());
        explorer.add_schema_files(&new, &mut wanted);
    }
}

struct Explorer<'t> {
    loader: &'t Loader<'t>,
    analyser: &'t Analyser<'t>,
    analyses: &'t Analyses,
    reach: Reach<'t>,
    seen: BTreeSet<PathBuf>,
}

impl<'t> Explorer<'t> {
    fn add(&mut self, analysis: &'t Analysis) {
        self.reach.files.push(File {
            analysis,
            tree: tree_of(analysis, self.loader),
            shown: analysis
                .source
                .path
                .as_deref()
                .map_or("this file".to_owned(), |path| self.analyser.show(path)),
            schemas: Vec::new(),
            references: Vec::new(),
            blind_spot: None,
            holds_schemas: false,
        });
    }

    fn load(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        let paths: Vec<PathBuf> = paths.into_iter().filter(|path| self.seen.insert(path.clone())).collect();
        for (path, analysis) in paths.iter().zip(self.analyser.analyse_all(&paths)) {
            match analysis {
                Ok(analysis) => self.add(self.analyses.0.push_get(Box::new(analysis))),
                Err(error) => {
                    let why =
                        format!("{} cannot be read: {}", self.analyser.show(path), vfs::explain(&error));
                    self.reach.obstacle.get_or_insert(why);
                }
            }
        }
    }

    /// Notes the schema files that a file leads to.
    fn follow(&mut self, at: usize, wanted: &mut BTreeSet<PathBuf>) {
        let analysis = self.reach.files[at].analysis;
        let origins = analysis.bindings.iter().filter_map(|binding| binding.schema.origin()?.path.as_deref());
        wanted.extend(origins.map(Path::to_owned));
        if is_definition(analysis) {
            self.read_schemas(at, wanted);
            wanted.extend(analysis.source.path.iter().chain(&analysis.parts).cloned());
        }
    }

    fn add_schema_files(&mut self, paths: &[PathBuf], wanted: &mut BTreeSet<PathBuf>) {
        self.load(paths.iter().cloned());
        for at in 0..self.reach.files.len() {
            let analysis = self.reach.files[at].analysis;
            let Some(path) = analysis.source.path.as_ref().filter(|path| paths.contains(path)) else {
                continue;
            };
            // An example in a file of its own is a part of the definition too.
            if analysis.bindings.is_empty() || !analysis.is_payload {
                self.read_schemas(at, wanted);
            }
            if !is_definition(analysis) {
                wanted.extend(self.referrers_beside(path));
            }
        }
        match self.analyser.dependents(&paths.iter().map(PathBuf::as_path).collect::<Vec<_>>()) {
            Ok(dependents) => self.load(dependents.iter().map(|path| path.to_path_buf())),
            Err(why) => _ = self.reach.obstacle.get_or_insert(why),
        }
    }

    fn read_schemas(&mut self, at: usize, wanted: &mut BTreeSet<PathBuf>) {
        let file = &mut self.reach.files[at];
        if std::mem::replace(&mut file.holds_schemas, true) {
            return;
        }
        let (analysis, tree, has_roles) = (file.analysis, file.tree, is_definition(file.analysis));
        let role_of = |node: Node<'_>| if has_roles { Role::of(&analysis.roles, node) } else { None };
        // A page has other blocks beside its definition.
        if !analysis.is_page() {
            file.schemas =
                tree.roots().flat_map(|root| subschemas(root, |node| role_of(node).is_some())).collect();
        }
        file.references = file.schemas.iter().filter_map(|schema| schema.get("$ref")).collect();
        for node in tree.nodes() {
            match role_of(node) {
                Some(role) if role.is_schema() => file.schemas.push(node),
                Some(role::REFERENCE | role::MAPPING) => file.references.push(node),
                _ => {}
            }
        }
        file.references.retain(|reference| reference.as_str().is_some());
        file.blind_spot = match tree.path() {
            Some(_) if analysis.settings.is_excluded => {
                Some(format!("{} is excluded in speclens.json", file.shown))
            }
            Some(path) => self.analyser.blind_spot(path, self.loader),
            None => None,
        };
        for reference in file.references.iter().filter(|reference| !reference.scalar().starts_with('#')) {
            if let Target::Found(target) = refs::resolve(self.loader, *reference) {
                wanted.extend(
                    target.tree().path().filter(|path| Format::of_path(path).is_some()).map(Path::to_owned),
                );
            }
        }
    }

    /// A schema file that no payload is bound to is checked by nobody, so the project knows nothing of it.
    fn referrers_beside(&self, path: &Path) -> Vec<PathBuf> {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else { return Vec::new() };
        let refers = |other: &Path| {
            let text = self.loader.peek(other)?;
            if !text.contains("$ref") || !text.contains(name.to_str()?) {
                return None;
            }
            let references = self.loader.tree(other).ok()?.nodes().filter(|node| node.key() == "$ref");
            references.filter_map(|reference| refs::address(reference)?.0).find(|target| target == path)
        };
        let mut others = self.loader.list(folder);
        others.retain(|other| {
            Format::of_path(other).is_some_and(|format| format != Format::Markdown) && refers(other).is_some()
        });
        others
    }
}

impl File<'_> {
    /// A place in it, for a message.
    pub fn place(&self, node: Node<'_>) -> String {
        let line = self.tree.text()[..node.key_span().start()].matches('\n').count() + 1;
        format!("line {line} of {}", self.shown)
    }
}

/// The name of a file that is not in reach, for a message.
pub fn name_of(tree: &Tree) -> String {
    let name = tree.path().and_then(Path::file_name);
    name.map_or("this file".to_owned(), |name| code(&name.to_string_lossy()).to_string())
}
