//! The operations of a definition, and the look-up of one by its name or by a request.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::operation::Operation;
use super::routes::METHODS;
use super::{Version, is_definition, route};
use crate::schema::{Dialect, refs};
use crate::syntax::Node;
use crate::text::nearest::nearest;
use crate::text::quote::{code, list};
use crate::vfs::Loader;

pub struct Api<'t> {
    pub root: Node<'t>,
    /// Of its schemas, in whichever file they are.
    pub(super) dialect: Dialect,
    pub operations: Vec<Operation<'t>>,
    /// Whether every path could be read, so that an operation that is not found does not exist.
    pub is_complete: bool,
    loader: &'t Loader<'t>,
    /// The paths of the servers' URLs, longest first and the empty one last.
    bases: Vec<String>,
    by_start: FxHashMap<route::Start<'t>, Vec<usize>>,
}

/// An operation, with the values that a request's path gives its parameters.
pub struct Route<'a, 't> {
    pub operation: &'a Operation<'t>,
    pub arguments: Vec<(&'t str, &'a str)>,
}

impl<'t> Api<'t> {
    /// The definition in a file, or why it cannot be used.
    pub fn load(loader: &'t Loader<'t>, path: &Path) -> Result<Self, String> {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let name = code(&name);
        let tree = loader.tree(path).map_err(|why| format!("{name} cannot be read: {why}"))?;
        match tree.root() {
            Some(root) if is_definition(root) && Version::of(root) == Version::Swagger => {
                Err(format!("{name} is Swagger 2.0; convert it to OpenAPI 3"))
            }
            Some(root) if is_definition(root) => Ok(Self::of(loader, root)),
            _ if tree.damage() > 0 => Err(format!("{name} has a syntax error")),
            _ => Err(format!("{name} is no OpenAPI definition, as it has no `openapi`")),
        }
    }

    fn of(loader: &'t Loader<'t>, root: Node<'t>) -> Self {
        let mut api = Self {
            root,
            dialect: Dialect::of(root).unwrap_or_default(),
            operations: Vec::new(),
            is_complete: true,
            loader,
            bases: vec![String::new()],
            by_start: FxHashMap::default(),
        };
        api.add_servers(root);
        for section in ["paths", "webhooks"] {
            let items = root.get(section).and_then(|items| api.follow(items));
            for item in items.into_iter().flat_map(Node::members).filter(|item| !item.key().starts_with("x-"))
            {
                api.add_path(item);
            }
        }
        api.bases.sort_by(|a, b| (b.len(), b).cmp(&(a.len(), a)));
        api.bases.dedup();
        api
    }

    fn follow(&mut self, object: Node<'t>) -> Option<Node<'t>> {
        let target = refs::dereference(self.loader, object);
        self.is_complete &= target.is_some_and(|target| target.tree().damage() == 0);
        target
    }

    fn add_servers(&mut self, holder: Node<'t>) {
        self.bases.extend(holder.children_of("servers").flat_map(route::base_paths));
    }

    fn add_path(&mut self, written: Node<'t>) {
        // A path item may have operations beside its `$ref`.
        let referred = if written.contains("$ref") { self.follow(written) } else { None };
        let shared: Vec<Node<'t>> = [Some(written), referred].into_iter().flatten().collect();
        for item in &shared {
            self.add_servers(*item);
            let usual = item.members().filter(|member| METHODS.contains(&member.key()));
            for member in usual.chain(item.children_of("additionalOperations")) {
                let Some(node) = self.follow(member) else { continue };
                self.add_servers(node);
                let (method, path) = (member.key().to_ascii_uppercase(), written.key());
                if path.starts_with('/') {
                    self.by_start
                        .entry(route::start_of_template(path))
                        .or_default()
                        .push(self.operations.len());
                }
                self.operations.push(Operation::new(
                    self.loader,
                    method,
                    path,
                    node,
                    shared.clone(),
                    self.dialect,
                ));
            }
        }
    }

    /// The file's name, for messages.
    pub fn name(&self) -> String {
        let name = self.root.tree().path().and_then(Path::file_name).unwrap_or_default();
        code(&name.to_string_lossy()).to_string()
    }

    /// The named schemas among the components.
    pub fn schemas(&self) -> impl Iterator<Item = Node<'t>> + use<'t> {
        let member = |holder: Node<'t>, key| refs::dereference(self.loader, holder.get(key)?);
        let schemas = member(self.root, "components").and_then(|components| member(components, "schemas"));
        schemas.into_iter().flat_map(Node::members)
    }

    /// The operation that serves a request. A concrete path beats a template.
    pub fn route<'a>(&'a self, method: &str, path: &'a str) -> Option<Route<'a, 't>> {
        let served = self.routes(path).filter(|route| route.operation.method.eq_ignore_ascii_case(method));
        served.min_by_key(|route| route::vagueness(route.operation.path))
    }

    /// The operations at a path, whatever their method.
    fn routes<'a>(&'a self, path: &'a str) -> impl Iterator<Item = Route<'a, 't>> {
        self.bases.iter().filter_map(|base| route::below(base, path)).flat_map(move |path| {
            let by_start: &'a FxHashMap<route::Start<'a>, Vec<usize>> = &self.by_start;
            let indices = route::starts_of_path(path).into_iter().filter_map(|start| by_start.get(&start));
            indices.flatten().filter_map(move |index| {
                let operation = &self.operations[*index];
                Some(Route { operation, arguments: route::arguments(operation.path, path)? })
            })
        })
    }

    /// The operation that a person means by `POST /orders` or by an `operationId`, or why there is none.
    pub fn operation<'a>(&'a self, name: &'a str) -> Result<&'a Operation<'t>, String> {
        let name = name.trim();
        if let Some(operation) = self.operations.iter().find(|operation| operation.id() == Some(name)) {
            return Ok(operation);
        }
        let Some((method, path)) = name.split_once(' ').map(|(method, path)| (method, path.trim())) else {
            let advice = match nearest(name, self.operations.iter().filter_map(Operation::id)) {
                Some(id) => format!("did you mean {}?", code(id)),
                None => format!("write a method and a path, as in {}", self.example_name()),
            };
            return Err(format!("{} has no operation {}; {advice}", self.name(), code(name)));
        };
        let is_named = |operation: &&Operation<'t>| {
            operation.path == path && operation.method.eq_ignore_ascii_case(method)
        };
        let routed = || self.route(method, path).map(|route| route.operation);
        self.operations
            .iter()
            .find(is_named)
            .or_else(routed)
            .ok_or_else(|| self.explain_absence(method, path))
    }

    pub fn example_name(&self) -> String {
        code(&self.operations.first().map_or("POST /orders".to_owned(), Operation::name)).to_string()
    }

    /// Says that no operation serves a request, and which comes nearest.
    pub fn explain_absence(&self, method: &str, path: &str) -> String {
        let request = format!("{} {path}", method.to_ascii_uppercase());
        let mut methods: Vec<&str> = self.routes(path).map(|route| &*route.operation.method).collect();
        methods.sort_unstable();
        methods.dedup();
        let advice = if !methods.is_empty() {
            format!("; that path has only {}", list(methods.into_iter().map(code), "and"))
        } else if let Some(operation) = self.nearest_operation(method, path) {
            format!("; did you mean {}?", code(&operation.name()))
        } else {
            String::new()
        };
        format!("{} has no operation {}{advice}", self.name(), code(&request))
    }

    pub(super) fn nearest_operation(&self, method: &str, path: &str) -> Option<&Operation<'t>> {
        let path = self.bases.iter().find_map(|base| route::below(base, path))?;
        let scored = self.operations.iter().filter_map(|operation| {
            let has_other_method = !operation.method.eq_ignore_ascii_case(method);
            Some(((route::distance(operation.path, path)?, has_other_method), operation))
        });
        scored.min_by_key(|(score, _)| *score).map(|(_, operation)| operation)
    }

    /// Whether a path is that of an OAuth token endpoint, which definitions seldom list as an operation.
    pub fn is_token_endpoint(&self, path: &str) -> bool {
        let path = path.trim_end_matches('/');
        let last = path.rsplit('/').next().unwrap_or_default().to_ascii_lowercase();
        let schemes = self.root.follow("/components/securitySchemes").into_iter().flat_map(Node::members);
        let flows = schemes.flat_map(|scheme| scheme.children_of("flows"));
        let mut urls =
            flows.flat_map(|flow| ["tokenUrl", "refreshUrl"].map(|key| flow.get_str(key))).flatten();
        matches!(&*last, "token" | "tokens" | "access_token")
            || urls.any(|url| route::split_url(url).path.trim_end_matches('/') == path)
    }
}
