//! A schema that is ready for use, and one bounded piece of work with it.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use super::applying::Expansion;
use super::conditions::Parents;
use super::graph::{Annotations, Defect, Edge, Graph, Id, Origin, ROOT};
use super::limits::{self, Budget, Limit};
use super::refs::{Resolver, Target};
use super::validator::Validator;
use super::{Dialect, lowering, passes, reader, uri};
use crate::syntax::{self, Format, Literal, Node, Tree};
use crate::text::quote::code;
use crate::vfs::{self, Loader};

/// Which way a body travels, which decides about `readOnly` and `writeOnly` members.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Direction {
    #[default]
    Any,
    Request,
    Response,
}

impl Direction {
    pub(super) fn excludes(self, annotations: &Annotations) -> bool {
        match self {
            Self::Any => false,
            Self::Request => annotations.is_read_only,
            Self::Response => annotations.is_write_only,
        }
    }
}

pub struct Schema {
    name: String,
    pointer: String,
    pub(super) dialect: Dialect,
    pub(super) direction: Direction,
    /// Empty if the schema was not found.
    pub(super) graph: Graph,
    depth: usize,
    defect: Option<Defect>,
    pub(super) remote: Option<Defect>,
    validator: OnceLock<Result<Validator, Defect>>,
    parents: OnceLock<Parents>,
    is_closed: OnceLock<bool>,
    /// One for each subschema.
    pub(super) expansions: Box<[OnceLock<Expansion>]>,
}

impl Schema {
    /// The schema at a node. One in a file that `loader` has read is shared until that file changes.
    ///
    /// `inherited` is the dialect of what leads to it, and counts if its own file names none.
    pub fn at<'t>(
        loader: &'t Loader<'t>,
        node: Node<'t>,
        inherited: Dialect,
        direction: Direction,
    ) -> Arc<Self> {
        let dialect = Dialect::of(node).unwrap_or(inherited);
        let read = || Self::read(Resolver::new(loader), node, dialect, direction);
        match node.tree().path() {
            Some(path) if loader.holds(node.tree()) => {
                loader.memo(&(path.to_owned(), node.id(), dialect, direction), || {
                    _ = loader.tree(path);
                    read()
                })
            }
            _ => Arc::new(read()),
        }
    }

    /// A schema inside a file that is none, so that `#` in a reference is the schema itself.
    pub fn inline<'t>(loader: &'t Loader<'t>, node: Node<'t>) -> Arc<Self> {
        let dialect = Dialect::of(node).unwrap_or_default();
        Arc::new(Self::read(Resolver::within(loader, node), node, dialect, Direction::Any))
    }

    /// The schema at an address such as `api.yaml#/components/schemas/Order`, from `folder`.
    pub fn load<'t>(loader: &'t Loader<'t>, folder: &Path, address: &str, direction: Direction) -> Arc<Self> {
        Self::load_under(loader, folder, address, Dialect::default(), direction)
    }

    /// The same, in a file that has the dialect `inherited` if it names none.
    pub fn load_under<'t>(
        loader: &'t Loader<'t>,
        folder: &Path,
        address: &str,
        inherited: Dialect,
        direction: Direction,
    ) -> Arc<Self> {
        match find(loader, folder, address) {
            Ok(node) => Self::at(loader, node, inherited, direction),
            Err(defect) => Arc::new(Self::unusable(address, defect)),
        }
    }

    /// What to call it: its name among the components, the body that it is written in, or else its file and pointer.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// From the root of its file.
    pub fn pointer(&self) -> &str {
        &self.pointer
    }

    /// `None` if it was not found.
    pub fn origin(&self) -> Option<&Origin> {
        self.graph.subschemas.first().map(|root| &root.origin)
    }

    /// Its node in a tree of its file, which may be of a later text.
    pub fn node_in<'t>(&self, tree: &'t Tree) -> Option<Node<'t>> {
        let id = self.origin()?.node;
        let same = (id.index() < tree.node_count()).then(|| tree.node(id));
        same.filter(|node| node.pointer() == self.pointer).or_else(|| tree.root()?.follow(&self.pointer))
    }

    /// Why it cannot be used, if so.
    pub fn fault(&self) -> Option<String> {
        self.validator().err().map(|defect| defect.cause.clone())
    }

    /// Known formats must hold too. A schema that cannot be used accepts nothing.
    pub fn is_valid(&self, value: Node<'_>) -> bool {
        self.run(Some(value), |run| run.holds(ROOT, value)).unwrap_or(false)
    }

    pub fn accepts(&self, value: &Literal) -> bool {
        syntax::read_str(&value.to_json(), Format::Json).root().is_some_and(|root| self.is_valid(root))
    }

    pub(super) fn validator(&self) -> Result<&Validator, &Defect> {
        match &self.defect {
            Some(defect) => Err(defect),
            None => self.validator.get_or_init(|| Validator::compile(&self.graph)).as_ref(),
        }
    }

    pub(super) fn parents(&self) -> &Parents {
        self.parents.get_or_init(|| Parents::of(&self.graph))
    }

    /// For a schema that can be used: whether it declares every member of every valid value.
    pub(super) fn is_closed(&self) -> bool {
        *self.is_closed.get_or_init(|| passes::is_closed(&self.graph))
    }

    /// Does some work on `value` within the limits. It may be started twice.
    pub(super) fn run<T: Send>(
        &self,
        value: Option<Node<'_>>,
        work: impl Fn(&Run<'_>) -> T + Sync,
    ) -> Result<T, Limit> {
        self.run_on(value.map_or(0, |value| value.target().descendants().size_hint().0), work)
    }

    /// As [`Self::run`], for values with this many nodes in all.
    pub(super) fn run_on<T: Send>(
        &self,
        nodes: usize,
        work: impl Fn(&Run<'_>) -> T + Sync,
    ) -> Result<T, Limit> {
        limits::within(nodes, self.depth, |budget| work(&Run { schema: self, graph: &self.graph, budget }))
    }

    fn read<'t>(resolver: Resolver<'t>, node: Node<'t>, dialect: Dialect, direction: Direction) -> Self {
        let reader::Reading { mut graph, nodes, mut defect, remote } = reader::read(resolver, node, dialect);
        let depth = match passes::measure(&graph) {
            Ok(depth) => {
                passes::add_pinned_cases(&mut graph);
                passes::waive_one_way_members(&mut graph, direction);
                depth
            }
            Err((id, cause)) => {
                defect.get_or_insert_with(|| Defect::at(nodes[id], cause));
                1
            }
        };
        if remote.is_some() {
            passes::mark_what_reaches_remote(&mut graph);
        }
        let pointer = node.pointer();
        let file = node.tree().path().and_then(Path::file_name).unwrap_or_default().to_string_lossy();
        let name = match graph.name_of(ROOT) {
            Some(name) if !node.is_root() => name.to_owned(),
            _ if pointer.is_empty() => file.into_owned(),
            _ => name_of_body(node).unwrap_or_else(|| format!("{file}#{pointer}")),
        };
        let expansions = graph.subschemas.iter().map(|_| OnceLock::new()).collect();
        Self {
            name,
            pointer,
            dialect,
            direction,
            graph,
            expansions,
            depth,
            defect,
            remote,
            validator: OnceLock::new(),
            parents: OnceLock::new(),
            is_closed: OnceLock::new(),
        }
    }

    fn unusable(address: &str, defect: Defect) -> Self {
        Self {
            name: address.to_owned(),
            pointer: uri::split(address).1.to_owned(),
            dialect: Dialect::default(),
            direction: Direction::Any,
            graph: Graph::default(),
            expansions: Box::default(),
            depth: 1,
            defect: Some(defect),
            remote: None,
            validator: OnceLock::new(),
            parents: OnceLock::new(),
            is_closed: OnceLock::new(),
        }
    }
}

/// "POST /orders 201", which says more than its pointer, and in fewer letters.
fn name_of_body(schema: Node<'_>) -> Option<String> {
    let mut keys: Vec<&str> = schema.ancestors().map(Node::key).collect();
    keys.reverse();
    let (path, method, body) = match keys[..] {
        ["", "paths", path, method, "requestBody", "content", _, "schema"] => (path, method, "request"),
        ["", "paths", path, method, "responses", status, "content", _, "schema"] => (path, method, status),
        _ => return None,
    };
    Some(format!("{} {path} {body}", method.to_uppercase()))
}

fn find<'t>(loader: &'t Loader<'t>, folder: &Path, address: &str) -> Result<Node<'t>, Defect> {
    let (file, fragment) = uri::split(address);
    if file.contains("://") || uri::has_host(file) {
        return Err(Defect::new("it is not a local file, and speclens never uses the network"));
    }
    let tree = loader.tree(&vfs::normalise(&folder.join(file)));
    let tree = tree.map_err(|why| Defect::new(format!("{} cannot be read: {why}", code(file))))?;
    let unreadable = || match (reader::first_damage(tree), tree.root()) {
        (Some(error), Some(root)) => Defect::in_span(root, error.span, error.message.as_str()),
        (Some(error), None) => Defect::new(format!("in {}, {}", code(file), error.message)),
        (None, _) => Defect::new(format!("{} is empty", code(file))),
    };
    let root = tree.root().ok_or_else(unreadable)?;
    match Resolver::new(loader).find_fragment(root, fragment, Dialect::of(root).unwrap_or_default()) {
        Target::Found(node) if node.is_root() && node.contains("openapi") => Err(Defect::new(
            "it is a whole OpenAPI definition; name one of its schemas after a `#`, or give the file as the `api`",
        )),
        Target::Found(node) => Ok(node),
        Target::Missing(why) => Err(Defect::new(why + &pointer_advice(root, fragment))),
        Target::Remote | Target::Unknown => Err(unreadable()),
    }
}

/// For a name after `#` where a pointer belongs.
fn pointer_advice(root: Node<'_>, fragment: &str) -> String {
    let maps =
        ["/components/schemas", "/$defs", "/definitions"].into_iter().filter_map(|map| root.follow(map));
    let name = fragment.strip_prefix('/').unwrap_or(fragment);
    let meant = maps.chain([root]).find_map(|map| map.get(name)).or_else(|| root.follow(&format!("/{name}")));
    meant.map(|node| format!("; did you mean {}?", code(&format!("#{}", node.pointer())))).unwrap_or_default()
}

pub struct Run<'r> {
    pub schema: &'r Schema,
    pub graph: &'r Graph,
    pub budget: &'r Budget,
}

impl Run<'_> {
    /// Only for the subschemas that [`Validator::holds`] names.
    pub fn holds(&self, id: Id, value: Node<'_>) -> bool {
        self.schema.validator().is_ok_and(|validator| validator.holds(id, value, self.budget))
    }

    /// Whether the pattern of a `patternProperties` edge matches.
    pub fn matches(&self, edge: &Edge, name: &str) -> bool {
        self.budget.step();
        self.schema
            .validator()
            .is_ok_and(|validator| validator.matches(&lowering::pattern_question(edge), name))
    }
}
