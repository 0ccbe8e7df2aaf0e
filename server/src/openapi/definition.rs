//! A definition as a whole: the files that it is split over, and what stands where in each.

use std::collections::{BTreeMap, VecDeque};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::role::{self, Role};
use super::routes::{self, Route};
use super::{Version, references, shapes};
use crate::rules::{Levels, Roles, Shape, Walk};
use crate::schema::refs::{self, Target};
use crate::syntax::{Format, Node, Tree};
use crate::vfs::Loader;

/// It holds pointers and no nodes, so that it outlives an analysis and fits a text that was just edited.
pub struct Definition {
    /// The root file.
    pub path: Option<PathBuf>,
    pub version: Version,
    /// The keys of `paths`.
    pub paths: Vec<String>,
    parts: BTreeMap<PathBuf, Part>,
    /// The nodes of the root file that parts refer to.
    shared: Vec<String>,
}

#[derive(Default)]
struct Part {
    /// What other files refer to, with the shape that it has thereby.
    entries: Vec<(String, &'static Shape)>,
    /// The pointer, path and method of each operation.
    routes: Vec<[String; 3]>,
    /// The pointer and the name of each section of the components.
    sections: Vec<(String, &'static str)>,
}

impl Definition {
    /// The definition whose root is at `path`. One that cannot be read has no parts.
    pub fn at<'t>(path: &Path, loader: &'t Loader<'t>) -> Arc<Self> {
        loader.memo(path, || {
            let levels = Levels::default();
            match loader.tree(path) {
                Ok(tree) => Self::explore(&mut Walk::new(tree, loader, &levels)),
                Err(_) => Self::alone(Some(path), Version::V3_1),
            }
        })
    }

    /// Walks a root file, and from there each file that it leads into.
    pub(super) fn explore(walk: &mut Walk<'_>) -> Self {
        let tree = walk.tree;
        walk.check_roots(&shapes::DEFINITION);
        let Some(&root) = walk.roots.first() else { return Self::alone(tree.path(), Version::V3_1) };
        let mut definition = Self::alone(tree.path(), Version::of(root));
        definition.add_parts(walk);
        definition.paths = routes::path_items(walk.loader, root).map(|item| item.key().to_owned()).collect();
        if !definition.parts.is_empty() {
            definition.add_routes(routes::routes(walk.loader, root));
        }
        definition
    }

    pub fn has_part(&self, path: &Path) -> bool {
        self.parts.contains_key(path)
    }

    /// The other files, but for those that hold no JSON or YAML.
    pub fn parts(&self) -> impl Iterator<Item = &Path> {
        self.parts.keys().map(PathBuf::as_path).filter(|path| Format::of_path(path).is_some())
    }

    /// The nodes of a part that other files refer to, with their shapes.
    pub fn entries_in<'t>(&self, tree: &'t Tree) -> impl Iterator<Item = (Node<'t>, &'static Shape)> {
        let entries = self.part(tree.path()).into_iter().flat_map(|part| &part.entries);
        entries.filter_map(|(pointer, shape)| Some((tree.root()?.follow(pointer)?, *shape)))
    }

    /// The nodes of any of the files that another one refers to.
    pub fn shared_in<'t>(&self, tree: &'t Tree) -> Vec<Node<'t>> {
        if self.is_root(tree) {
            return self.shared.iter().filter_map(|pointer| tree.root()?.follow(pointer)).collect();
        }
        self.entries_in(tree).map(|(node, _)| node).collect()
    }

    /// The operations that stand in one of the files and have a path, each with that and its method.
    pub fn routes_in<'t>(&self, tree: &'t Tree, loader: &'t Loader<'t>) -> Vec<Route<'t>> {
        if self.is_root(tree) {
            let all = tree.roots().flat_map(|root| routes::routes(loader, root));
            return all.filter(|route| std::ptr::eq(route.operation.tree(), tree)).collect();
        }
        let routes = self.part(tree.path()).into_iter().flat_map(|part| &part.routes);
        routes
            .filter_map(|[pointer, path, method]| {
                Some(Route {
                    path: path.clone(),
                    method: method.clone(),
                    operation: tree.root()?.follow(pointer)?,
                })
            })
            .collect()
    }

    /// The sections of the components that stand in a part, each as its pointer and its name.
    pub(super) fn sections_in(&self, path: Option<&Path>) -> &[(String, &'static str)] {
        self.part(path).map_or(&[], |part| &part.sections)
    }

    /// The root, as seen from one of the files.
    pub fn root<'t>(&self, tree: &'t Tree, loader: &'t Loader<'t>) -> Option<Node<'t>> {
        if self.is_root(tree) { tree.root() } else { loader.tree(self.path.as_deref()?).ok()?.root() }
    }

    pub fn is_root(&self, tree: &Tree) -> bool {
        tree.path() == self.path.as_deref()
    }

    fn alone(path: Option<&Path>, version: Version) -> Self {
        Self {
            path: path.map(Path::to_owned),
            version,
            paths: Vec::new(),
            parts: BTreeMap::new(),
            shared: Vec::new(),
        }
    }

    fn part(&self, path: Option<&Path>) -> Option<&Part> {
        self.parts.get(path?)
    }

    fn add_parts(&mut self, root_walk: &mut Walk<'_>) {
        let (loader, levels) = (root_walk.loader, Levels::default());
        let mut walks: FxHashMap<&Path, Walk<'_>> = FxHashMap::default();
        let mut queue: VecDeque<_> = root_walk.outside.drain(..).collect();
        let mut seen = FxHashSet::default();
        let mut unsearched = Vec::new();
        let mut mentioned = stray_targets(root_walk.tree, &root_walk.roles, loader);
        loop {
            while let Some((node, shape)) = queue.pop_front() {
                let Some(path) = node.tree().path() else { continue };
                if !seen.insert((node, std::ptr::from_ref(shape))) {
                    continue;
                }
                if self.is_root(node.tree()) {
                    self.enter_root(root_walk, node.pointer(), shape);
                    queue.extend(root_walk.outside.drain(..));
                    continue;
                }
                let walk = walks.entry(path).or_insert_with(|| {
                    unsearched.push(path);
                    Walk::new(node.tree(), loader, &levels)
                });
                walk.check(node, shape);
                queue.extend(walk.outside.drain(..));
                self.parts.entry(path.to_owned()).or_default().entries.push((node.pointer(), shape));
            }
            for path in unsearched.drain(..) {
                mentioned.extend(stray_targets(walks[path].tree, &walks[path].roles, loader));
            }
            let Some(tree) = mentioned.pop() else { break };
            if let Some(path) = tree.path().filter(|path| !self.is_root(tree) && !walks.contains_key(path)) {
                walks.insert(path, Walk::new(tree, loader, &levels));
                unsearched.push(path);
            }
        }
        for (path, walk) in walks {
            let part = self.parts.entry(path.to_owned()).or_default();
            part.sections = sections(walk.tree, &walk.roles);
            // A schema that is both a body's and a parameter's is checked as a body's.
            part.entries.sort_by_key(|(_, shape)| Role(shape.name) == role::LOOSE_SCHEMA);
        }
    }

    fn enter_root(&mut self, walk: &mut Walk<'_>, pointer: String, shape: &'static Shape) {
        if let Some(node) = walk.tree.root().and_then(|root| root.follow(&pointer)) {
            walk.check(node, shape);
        }
        self.shared.push(pointer);
    }

    fn add_routes(&mut self, routes: Vec<Route<'_>>) {
        for Route { path, method, operation } in routes {
            if let Some(part) = operation.tree().path().and_then(|file| self.parts.get_mut(file)) {
                part.routes.push([operation.pointer(), path, method]);
            }
        }
    }
}

/// The files that only an extension, or the like, refers to. They may hold references in turn.
fn stray_targets<'t>(tree: &'t Tree, roles: &Roles, loader: &'t Loader<'t>) -> Vec<&'t Tree> {
    let targets = references::strays(tree, roles).into_iter().map(|stray| refs::resolve(loader, stray));
    let trees = targets.filter_map(|target| match target {
        Target::Found(node) if node.is_container() => Some(node.tree()),
        _ => None,
    });
    trees.filter(|other| other.path() != tree.path() && other.damage() == 0).collect()
}

fn sections(tree: &Tree, roles: &Roles) -> Vec<(String, &'static str)> {
    let name_of = |section: Node<'_>| {
        let member = shapes::COMPONENTS.members.iter().find(|member| roles.is(section, member.shape))?;
        Some((section.pointer(), member.name))
    };
    role::SECTION.nodes(tree, roles).filter_map(name_of).collect()
}
