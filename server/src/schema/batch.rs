//! Many values against many small schemas. Values that a schema cannot tell apart are validated once.

use std::cell::OnceCell;
use std::hash::{Hash, Hasher};

use jsonschema::JsonType;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::Schema;
use super::compiled::Run;
use super::graph::{Id, Keyword, ROOT, Subschema};
use super::limits::Limit;
use crate::syntax::{Kind, Node};

pub struct Batch<'t> {
    groups: Vec<Group<'t>>,
}

/// Values with the same [`Outline`].
struct Group<'t> {
    values: Vec<Node<'t>>,
    /// One for each text, if they are scalars.
    distinct: OnceCell<Vec<Node<'t>>>,
    /// One for each length, if they are strings.
    lengths: OnceCell<Vec<Node<'t>>>,
}

/// A value's kind, and its keys or its length.
struct Outline<'t>(Node<'t>);

impl Hash for Outline<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u8(self.0.kind() as u8);
        self.0.children().for_each(|child| child.key().hash(state));
    }
}

impl PartialEq for Outline<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0.kind() == other.0.kind()
            && self.0.children().map(Node::key).eq(other.0.children().map(Node::key))
    }
}

impl Eq for Outline<'_> {}

impl<'t> Batch<'t> {
    pub fn of(values: Vec<Node<'t>>) -> Self {
        let mut scalars: [Vec<Node<'t>>; 4] = Default::default();
        let mut containers = FxHashMap::<Outline<'t>, Vec<Node<'t>>>::default();
        for value in values {
            match value.kind() {
                Kind::Object | Kind::Array => containers.entry(Outline(value)).or_default().push(value),
                _ if value.is_broken() => {}
                Kind::String => scalars[0].push(value),
                Kind::Number => scalars[1].push(value),
                Kind::Bool => scalars[2].push(value),
                Kind::Null => scalars[3].push(value),
                Kind::Missing => {}
            }
        }
        let groups = scalars.into_iter().chain(containers.into_values()).filter(|values| !values.is_empty());
        Self {
            groups: groups
                .map(|values| Group { values, distinct: OnceCell::new(), lengths: OnceCell::new() })
                .collect(),
        }
    }

    pub(super) fn first(&self) -> Option<Node<'t>> {
        self.groups.iter().flat_map(|group| &group.values).copied().min_by_key(|value| value.id())
    }

    /// The values that do not satisfy `schema`.
    pub(super) fn rejected_by(&self, schema: &Schema) -> Result<Vec<Node<'t>>, Limit> {
        let Some(tree) = self.groups.first().map(|group| group.values[0].tree()) else {
            return Ok(Vec::new());
        };
        let in_place = schema.graph.closure(ROOT, Keyword::is_in_place);
        let samples: Vec<Node<'t>> = self.groups.iter().map(|group| group.values[0]).collect();
        let verdicts = schema.run_on(tree.node_count(), |run| {
            let verdict = |sample: &Node<'_>| {
                (!run.looks_past_outline(&in_place, *sample)).then(|| run.holds(ROOT, *sample))
            };
            samples.iter().map(verdict).collect::<Vec<_>>()
        })?;
        let (mut rejected, mut undecided) = (Vec::new(), Vec::new());
        let reads_text = in_place.iter().map(|id| &schema.graph[*id]).any(|schema| {
            let is_length = |keyword: &str| matches!(keyword, "minLength" | "maxLength");
            schema.assertions.keys().any(|it| !is_length(it) && reads_content(schema, it, Kind::String))
        });
        for (group, verdict) in self.groups.iter().zip(verdicts) {
            match verdict {
                Some(true) => {}
                Some(false) => rejected.extend(&group.values),
                None if !reads_text && group.has_only_right_lengths(schema) => {}
                None => undecided.push((&group.values[..], group.distinct())),
            }
        }
        rejected.extend(schema.run_on(tree.node_count(), |run| {
            undecided.iter().flat_map(|(values, distinct)| run.rejected(values, distinct)).collect::<Vec<_>>()
        })?);
        Ok(rejected)
    }
}

impl<'t> Group<'t> {
    /// For a schema that sees no more of a string than its length.
    fn has_only_right_lengths(&self, schema: &Schema) -> bool {
        let one_of_each = || {
            let by_length: FxHashMap<usize, Node<'t>> =
                self.values.iter().map(|value| (value.scalar().chars().count(), *value)).collect();
            by_length.into_values().collect()
        };
        self.values[0].kind() == Kind::String
            && self.lengths.get_or_init(one_of_each).iter().all(|value| schema.is_valid(*value))
    }

    fn distinct(&self) -> &[Node<'t>] {
        if self.values[0].is_container() {
            return &self.values;
        }
        self.distinct.get_or_init(|| {
            let mut seen = FxHashSet::with_capacity_and_hasher(self.values.len(), FxBuildHasher);
            self.values.iter().copied().filter(|value| seen.insert(value.scalar())).collect()
        })
    }
}

impl Run<'_> {
    fn rejected<'t>(&self, values: &[Node<'t>], distinct: &[Node<'t>]) -> Vec<Node<'t>> {
        let rejected: Vec<Node<'t>> =
            distinct.iter().copied().filter(|value| !self.holds(ROOT, *value)).collect();
        if rejected.is_empty() || values.len() == distinct.len() {
            return rejected;
        }
        let texts: FxHashSet<&str> = rejected.into_iter().map(Node::scalar).collect();
        values.iter().copied().filter(|value| texts.contains(value.scalar())).collect()
    }

    fn looks_past_outline(&self, in_place: &[Id], value: Node<'_>) -> bool {
        in_place.iter().map(|id| &self.graph[*id]).any(|schema| {
            schema.assertions.keys().any(|keyword| reads_content(schema, keyword, value.kind()))
                || self.looks_at_parts(schema, value)
        })
    }

    fn looks_at_parts(&self, schema: &Subschema, value: Node<'_>) -> bool {
        let is_open = |id: Id| self.graph[id].verdict.is_none();
        let by_edge = schema.edges.iter().filter(|edge| is_open(edge.to)).any(|edge| match edge.keyword {
            Keyword::PatternProperty => value.members().any(|member| self.matches(edge, member.key())),
            Keyword::AdditionalProperties | Keyword::UnevaluatedProperties | Keyword::Case => {
                value.is_object()
            }
            Keyword::PrefixItem | Keyword::Items | Keyword::UnevaluatedItems | Keyword::Contains => {
                value.is_array()
            }
            _ => false,
        });
        by_edge || value.members().filter_map(|member| schema.property(member.key())).any(is_open)
    }
}

fn reads_content(schema: &Subschema, keyword: &str, kind: Kind) -> bool {
    match keyword {
        "type" => {
            kind == Kind::Number && schema.types().is_some_and(|types| types.contains(JsonType::Integer))
        }
        "required" | "dependentRequired" | "minProperties" | "maxProperties" | "minItems" | "maxItems" => {
            false
        }
        "minLength" | "maxLength" | "pattern" => kind == Kind::String,
        "minimum" | "maximum" | "exclusiveMinimum" | "exclusiveMaximum" | "multipleOf" => {
            kind == Kind::Number
        }
        "format" => matches!(kind, Kind::String | Kind::Number),
        "uniqueItems" => kind == Kind::Array,
        _ => true,
    }
}
