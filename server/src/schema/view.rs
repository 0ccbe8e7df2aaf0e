//! What a schema says about one place in a value: for hover, completion and navigation.

use jsonschema::{JsonType, JsonTypeSet};
use rustc_hash::FxHashSet;
use serde_json::Value;

use super::applying::{Applied, Branches, Schemas, only};
use super::compiled::Run;
use super::graph::{Id, Keyword, Origin, ROOT, Subschema};
use super::{Schema, values, wording};
use crate::syntax::{Literal, Node};

pub struct View<'s> {
    schema: &'s Schema,
    /// The schemas that the place is given by its container.
    given: Schemas,
    /// Those, and all that they bring in.
    applying: Schemas,
}

impl Schema {
    /// Whether it requires a part like itself at every depth, so that no value can be written out.
    pub fn is_endless(&self) -> bool {
        self.origin().is_some() && self.run(None, |run| run.minimal(&only(ROOT))) == Ok(None)
    }

    /// A valid value with no more than it needs, as far as one can be found.
    pub fn minimal_value(&self) -> Literal {
        View::root(self).minimal_value()
    }
}

impl<'s> View<'s> {
    /// For a value that is not written yet.
    pub fn root(schema: &'s Schema) -> Self {
        Self::unwritten(schema, |_| only(ROOT))
    }

    /// For `node`, which lies in the `value` that `schema` is bound to. Branches that it can still grow into
    /// count, whatever its member `rewritten` says now.
    pub fn of<'t>(schema: &'s Schema, value: Node<'t>, node: Node<'t>, rewritten: Option<Node<'t>>) -> Self {
        Self::new(schema, Some(value), |run| {
            let given = run.schemas_of(value, node, Branches::Open(None));
            let applying = run.expand(&given, Some(node), Branches::Open(rewritten));
            (given, applying)
        })
    }

    pub fn member(&self, name: &str) -> Self {
        Self::unwritten(self.schema, |run| run.of_member(&self.applying, name))
    }

    pub fn element(&self, index: usize) -> Self {
        Self::unwritten(self.schema, |run| run.of_element(&self.applying, index))
    }

    /// One for each branch of the first choice here, with its name if it has one.
    pub fn alternatives(&self) -> Vec<(Option<&'s str>, Self)> {
        let graph = &self.schema.graph;
        let branches =
            |schema: &'s Subschema| schema.targets(Keyword::OneOf).chain(schema.targets(Keyword::AnyOf));
        let Some(chooser) = self.certain().find(|schema| branches(schema).next().is_some()) else {
            return Vec::new();
        };
        let view = |id: Id| {
            let given = |_: &Run<'_>| only(id).into_iter().chain(self.given.iter().copied()).collect();
            (graph.title_of(id), Self::unwritten(self.schema, given))
        };
        branches(chooser).map(view).collect()
    }

    /// Whether no schema says anything here.
    pub fn is_empty(&self) -> bool {
        self.applying.is_empty()
    }

    /// Where the schemas that its container gives it are written.
    pub fn origins(&self) -> Vec<&'s Origin> {
        let schemas = self.given.iter().map(|applied| &self.schema.graph[applied.id]);
        let mut origins: Vec<_> =
            schemas.filter(|schema| schema.verdict != Some(false)).map(|schema| &schema.origin).collect();
        origins.dedup();
        origins
    }

    /// The members that can be written, in the schema's order.
    pub fn property_names(&self) -> impl Iterator<Item = &'s str> {
        let (graph, mut seen) = (&self.schema.graph, FxHashSet::default());
        let properties = self.all().flat_map(|schema| &schema.properties);
        let declared =
            properties.filter(|edge| graph[edge.to].verdict != Some(false)).map(|edge| &*edge.name);
        let tags = self.all().filter_map(|schema| schema.discriminator.as_deref());
        declared
            .chain(self.all().flat_map(Subschema::required))
            .chain(tags)
            .filter(move |name| seen.insert(*name))
    }

    pub fn required(&self) -> FxHashSet<&'s str> {
        self.certain().flat_map(Subschema::required).collect()
    }

    /// Whether no value may stand here, or none in a body that goes this way.
    pub fn is_excluded(&self) -> bool {
        let direction = self.schema.direction;
        self.certain().any(|schema| schema.verdict == Some(false) || direction.excludes(&schema.annotations))
    }

    pub fn is_deprecated(&self) -> bool {
        self.certain().any(|schema| schema.annotations.is_deprecated)
    }

    /// Whether [`Self::allowed`] has every value that may stand here.
    pub fn is_closed(&self) -> bool {
        self.certain().any(|schema| schema.allowed().is_some())
    }

    /// The values of `enum` and `const`, each with what its own branch says of it.
    pub fn allowed(&self) -> Vec<(Literal, &'s str)> {
        let mut lists: Vec<&[Value]> = self.certain().filter_map(Subschema::allowed).collect();
        // One list needs no comparing with itself.
        if lists.len() == 1 && self.all().filter_map(Subschema::allowed).count() == 1 {
            lists.clear();
        }
        let (mut allowed, mut seen) = (Vec::new(), FxHashSet::default());
        for schema in self.all() {
            let (values, notes) = (schema.allowed().unwrap_or_default(), &schema.annotations);
            let meaning =
                notes.title.as_deref().or(notes.description.as_deref()).filter(|_| values.len() == 1);
            let is_new =
                |value: &&'s Value| lists.iter().all(|list| list.contains(value)) && seen.insert(*value);
            allowed.extend(
                values
                    .iter()
                    .filter(is_new)
                    .map(|value| (values::literal(value), meaning.unwrap_or_default())),
            );
        }
        allowed
    }

    /// The values of the member `name` that select a case of a `discriminator`.
    pub fn cases(&self, name: &str) -> impl Iterator<Item = &'s str> {
        let discriminated = self.all().filter(move |schema| schema.discriminator.as_deref() == Some(name));
        discriminated.flat_map(Subschema::case_names)
    }

    pub fn default(&self) -> Option<Literal> {
        self.all().find_map(|schema| schema.annotations.default.as_ref()).map(values::literal)
    }

    pub fn example(&self) -> Option<Literal> {
        self.all().find_map(|schema| schema.annotations.example.as_ref()).map(values::literal)
    }

    pub fn format(&self) -> Option<&'s str> {
        self.all().find_map(|schema| schema.assertions.get("format")?.as_str())
    }

    /// Whether a schema here names this type.
    pub fn takes(&self, kind: JsonType) -> bool {
        self.types().contains(kind)
    }

    /// Its name among the components or definitions.
    pub fn name(&self) -> Option<&'s str> {
        self.given.iter().find_map(|applied| self.schema.graph.name_of(applied.id))
    }

    /// The schema author's own text, which is not fit to be shown as markup.
    pub fn description(&self) -> Option<&'s str> {
        let described = |schema: &'s Subschema| schema.annotations.description.as_deref();
        let titled = |schema: &'s Subschema| schema.annotations.title.as_deref();
        let own = || self.given.iter().map(|applied| &self.schema.graph[applied.id]).chain(self.certain());
        own().find_map(described).or_else(|| own().find_map(titled))
    }

    /// "a string or `null`"; empty if no type is named.
    pub fn describe_type(&self) -> String {
        values::describe_types(self.types())
    }

    /// What the value must be like, and what else the schema notes of it, in sentences.
    pub fn describe_constraints(&self) -> String {
        let mut sentences = Vec::new();
        let allowed: Vec<&Value> =
            match self.certain().filter_map(Subschema::allowed).min_by_key(|list| list.len()) {
                Some(values) => values.iter().collect(),
                None => self.all().filter_map(Subschema::allowed).flatten().collect(),
            };
        match allowed.len() {
            0 => {}
            _ if !self.is_closed() => sentences.push(format!("It may be {}.", wording::all_choices(allowed))),
            1 => sentences.push(format!("Always {}.", wording::choices(allowed))),
            _ => sentences.push(format!("One of {}.", wording::all_choices(allowed))),
        }
        let assertions = self.certain().flat_map(|schema| &schema.assertions);
        let mut demands: Vec<String> =
            assertions.filter_map(|(keyword, argument)| wording::demand_of(keyword, argument)).collect();
        demands.dedup();
        if !demands.is_empty() {
            sentences.push(format!("It must {}.", crate::text::quote::list(demands, "and")));
        }
        sentences
            .extend(self.format().map(|format| format!("Format: {}.", crate::text::quote::code(format))));
        let default = self.all().find_map(|schema| schema.annotations.default.as_ref());
        sentences.extend(default.map(|default| format!("Default: {}.", values::shown(default))));
        let notes = || self.certain().map(|schema| &schema.annotations);
        let flags = [
            (self.is_deprecated(), "Deprecated."),
            (notes().any(|notes| notes.is_read_only), "Read-only."),
            (notes().any(|notes| notes.is_write_only), "Write-only."),
        ];
        sentences
            .extend(flags.into_iter().filter(|(is_set, _)| *is_set).map(|(_, sentence)| sentence.to_owned()));
        sentences.join(" ")
    }

    pub fn minimal_value(&self) -> Literal {
        let value = self.schema.run(None, |run| run.minimal(&self.given)).ok().flatten();
        value.map_or(Literal::empty_object(), |value| values::literal(&value))
    }

    /// The same, if `owner` is one of the schemas of `object` whichever branches are open.
    pub(super) fn choosing(self, owner: Option<Id>, object: Node<'_>) -> Self {
        let Some(owner) = owner else { return self };
        Self::new(self.schema, Some(object), |run| {
            let mut applying = self.applying.clone();
            applying.insert_many(0, run.expand(&only(owner), Some(object), Branches::Open(None)));
            applying.sort_by_key(|applied| !applied.is_certain);
            (self.given.clone(), applying)
        })
    }

    fn unwritten(schema: &'s Schema, given: impl Fn(&Run<'_>) -> Schemas + Sync) -> Self {
        Self::new(schema, None, |run| {
            let given = given(run);
            let applying = run.expand(&given, None, Branches::Open(None));
            (given, applying)
        })
    }

    fn new(
        schema: &'s Schema,
        value: Option<Node<'_>>,
        find: impl Fn(&Run<'_>) -> (Schemas, Schemas) + Sync,
    ) -> Self {
        let found = schema.origin().and_then(|_| schema.run(value, find).ok());
        let (given, applying) = found.unwrap_or_default();
        Self { schema, given, applying }
    }

    fn types(&self) -> JsonTypeSet {
        let narrowest = self.certain().filter_map(Subschema::types).min_by_key(|types| types.len());
        narrowest.unwrap_or_else(|| {
            self.all().filter_map(Subschema::types).fold(JsonTypeSet::empty(), JsonTypeSet::union)
        })
    }

    fn all(&self) -> impl Iterator<Item = &'s Subschema> {
        self.those(|_| true)
    }

    fn certain(&self) -> impl Iterator<Item = &'s Subschema> {
        self.those(|applied| applied.is_certain)
    }

    fn those(&self, test: fn(&&Applied) -> bool) -> impl Iterator<Item = &'s Subschema> {
        self.applying.iter().filter(test).map(|applied| &self.schema.graph[applied.id])
    }
}
