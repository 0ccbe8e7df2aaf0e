//! All that is in a rename's reach: each object with the schemas that may describe it, and each pointer.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::reach::{self, File, Reach};
use crate::openapi;
use crate::openapi::expressions::{self, Expression};
use crate::schema::{self, Families, Family};
use crate::syntax::{Node, Tree};
use crate::vfs::Loader;

pub struct Survey<'t> {
    pub files: Vec<File<'t>>,
    pub families: Families<'t>,
    /// An object that several schemas are given to is here once for each.
    pub objects: Vec<(Node<'t>, Family)>,
    /// These two spare each of many renames a look at everything.
    by_family: FxHashMap<Family, Vec<Node<'t>>>,
    by_name: FxHashMap<&'t str, Vec<Family>>,
    /// How many families `by_name` has seen.
    indexed: usize,
    pub references: Vec<Node<'t>>,
    /// The addresses of schemas in the configuration.
    pub configured: Vec<Node<'t>>,
    pub expressions: Vec<Expression<'t>>,
    /// Why no rename can be known to be whole.
    pub obstacle: Option<String>,
}

impl<'t> Survey<'t> {
    pub fn of(Reach { files, obstacle }: Reach<'t>, loader: &'t Loader<'t>) -> Self {
        let families = Families::new(loader, files.iter().map(|file| file.tree));
        let references = files.iter().flat_map(|file| file.references.iter().copied()).collect();
        let configured = configured_schemas(&files, loader);
        let mut survey = Self {
            files,
            families,
            objects: Vec::new(),
            by_family: FxHashMap::default(),
            by_name: FxHashMap::default(),
            indexed: 0,
            references,
            configured,
            expressions: Vec::new(),
            obstacle,
        };
        let mut values = Vec::new();
        for at in 0..survey.files.len() {
            survey.add_schemas(at, loader, &mut values);
            survey.add_bindings(at, &mut values);
        }
        survey.families.complete();
        survey.add_objects(values);
        if survey.families.is_past_limit() {
            survey.obstacle.get_or_insert("the schemas combine in too many ways to be followed".to_owned());
        }
        survey
    }

    pub fn file_of(&self, tree: &Tree) -> Option<&File<'t>> {
        self.files.iter().find(|file| std::ptr::eq(file.tree, tree))
    }

    /// Where a node stands, for a message.
    pub fn place(&self, node: Node<'_>) -> String {
        self.file_of(node.tree()).map_or_else(|| reach::name_of(node.tree()), |file| file.place(node))
    }

    /// The families of the object that has this member.
    pub fn families_of(&self, member: Node<'t>) -> Vec<Family> {
        let holders = self.objects.iter().filter(|(object, _)| object.get(member.key()) == Some(member));
        holders.map(|(_, family)| *family).collect()
    }

    pub fn objects_of(&self, family: Family) -> &[Node<'t>] {
        self.by_family.get(&family).map_or(&[], Vec::as_slice)
    }

    /// The families that mention a name, in order.
    pub fn families_naming(&mut self, name: &str) -> Vec<Family> {
        for family in self.families.since(self.indexed) {
            for mention in self.families.mentions_of(family, None) {
                let known = self.by_name.entry(mention.name()).or_default();
                if known.last() != Some(&family) {
                    known.push(family);
                }
            }
            self.indexed += 1;
        }
        self.by_name.get(name).cloned().unwrap_or_default()
    }

    fn add_schemas(&mut self, at: usize, loader: &'t Loader<'t>, values: &mut Vec<(Node<'t>, Family)>) {
        let File { analysis, tree, schemas, shown, holds_schemas, .. } = &self.files[at];
        // A page's other blocks may be broken on purpose.
        if *holds_schemas && !analysis.is_page() && tree.damage() > 0 {
            self.obstacle.get_or_insert_with(|| format!("{shown} has a syntax error; mend that first"));
        }
        for &schema in schemas {
            let family = self.families.of([schema]);
            values.extend(schema::instances(schema).map(|value| (value, family)));
        }
        if reach::is_definition(analysis) {
            for example in openapi::examples(tree, &analysis.roles, loader) {
                let family = self.families.of(self.families.own(example.schema));
                values.extend(self.families.own(example.value).map(|value| (value, family)));
            }
            self.expressions.extend(expressions::all(tree, &analysis.roles, loader));
        }
    }

    fn add_bindings(&mut self, at: usize, values: &mut Vec<(Node<'t>, Family)>) {
        let File { analysis, tree, shown, .. } = &self.files[at];
        for binding in analysis.bindings.iter() {
            let (Some(value), Some(origin)) = (binding.node, binding.schema.origin()) else { continue };
            let holder = self.files.iter().find(|file| file.tree.path() == origin.path.as_deref());
            match holder.and_then(|holder| binding.schema.node_in(holder.tree)) {
                Some(schema) => values.push((tree.node(value), self.families.of([schema]))),
                None => {
                    _ = self.obstacle.get_or_insert_with(|| format!("the schema of {shown} has just changed"))
                }
            }
        }
    }

    fn add_objects(&mut self, mut pending: Vec<(Node<'t>, Family)>) {
        // Aliases lead to a node many times, or without end.
        let mut seen = FxHashSet::default();
        while let Some((value, family)) = pending.pop() {
            let value = value.target();
            if !value.is_container()
                || self.families.schemas(family).is_empty()
                || !seen.insert((value, family))
            {
                continue;
            }
            if value.is_object() {
                self.objects.push((value, family));
                self.by_family.entry(family).or_default().push(value);
            }
            let children = value.children().filter(|child| child.is_container());
            pending.extend(children.map(|child| (child, self.families.of_child(family, child))));
        }
    }
}

fn configured_schemas<'t>(files: &[File<'t>], loader: &'t Loader<'t>) -> Vec<Node<'t>> {
    let paths: BTreeSet<_> =
        files.iter().filter_map(|file| file.analysis.settings.config.as_ref()?.path.clone()).collect();
    let roots = paths.iter().filter_map(|path| loader.tree(path).ok()?.root());
    roots.flat_map(|root| root.children_of("overrides")).filter_map(|entry| entry.get("schema")).collect()
}
