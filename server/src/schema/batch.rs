//! Many values against many small schemas. Values that a schema cannot tell apart are validated once.

use std::cell::{OnceCell, RefCell};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use jsonschema::JsonType;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Schema;
use super::compiled::Run;
use super::graph::{Id, Keyword, ROOT, Subschema};
use super::limits::Limit;
use crate::syntax::{Kind, Node, NodeId};

pub struct Batch<'t> {
    groups: Vec<Group<'t>>,
}

/// Values with the same [`Outline`].
struct Group<'t> {
    values: Vec<Node<'t>>,
    /// The values that look different in each sight. Schemas that look at the same parts share them.
    distinct: RefCell<FxHashMap<Sight, Arc<[Node<'t>]>>>,
    /// One for each length, if they are strings.
    lengths: OnceCell<Vec<Node<'t>>>,
}

/// What a schema sees of a value beyond its [`Outline`].
#[derive(Clone, PartialEq, Eq, Hash)]
enum Sight {
    /// Their positions, in order.
    Members(Vec<usize>),
    All,
}

/// What a member holds. No two containers count as alike.
#[derive(PartialEq, Eq, Hash)]
enum Content<'t> {
    Scalar(u8, &'t str),
    Container(NodeId),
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
                .map(|values| Group { values, distinct: RefCell::default(), lengths: OnceCell::new() })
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
        let judgements = schema.run_on(tree.node_count(), |run| {
            let judge = |sample: &Node<'_>| match run.sight(&in_place, *sample) {
                Sight::Members(members) if members.is_empty() => Ok(run.holds(ROOT, *sample)),
                sight => Err(sight),
            };
            samples.iter().map(judge).collect::<Vec<_>>()
        })?;
        let (mut rejected, mut undecided) = (Vec::new(), Vec::new());
        let reads_text = in_place.iter().map(|id| &schema.graph[*id]).any(|schema| {
            let is_length = |keyword: &str| matches!(keyword, "minLength" | "maxLength");
            schema.assertions.keys().any(|it| !is_length(it) && reads_content(schema, it, Kind::String))
        });
        for (group, judgement) in self.groups.iter().zip(judgements) {
            match judgement {
                Ok(true) => {}
                Ok(false) => rejected.extend(&group.values),
                Err(_) if !reads_text && group.has_only_right_lengths(schema) => {}
                Err(sight) => undecided.push((&group.values[..], group.distinct(&sight), sight)),
            }
        }
        rejected.extend(schema.run_on(tree.node_count(), |run| {
            let of_each =
                undecided.iter().flat_map(|(values, distinct, sight)| run.rejected(values, distinct, sight));
            of_each.collect::<Vec<_>>()
        })?);
        Ok(rejected)
    }
}

impl<'t> Group<'t> {
    /// For a schema that sees no more of a string than its length.
    fn has_only_right_lengths(&self, schema: &Schema) -> bool {
        let one_of_each = || {
            let mut seen = FxHashSet::default();
            let length = |text: &str| if text.is_ascii() { text.len() } else { text.chars().count() };
            self.values.iter().copied().filter(|value| seen.insert(length(value.scalar()))).collect()
        };
        self.values[0].kind() == Kind::String
            && self.lengths.get_or_init(one_of_each).iter().all(|value| schema.is_valid(*value))
    }

    fn distinct(&self, sight: &Sight) -> Arc<[Node<'t>]> {
        let find = || match sight {
            Sight::All if self.values[0].is_container() => self.values[..].into(),
            Sight::All => one_of_each(&self.values, Node::scalar),
            Sight::Members(positions) => one_of_each(&self.values, |object| contents(object, positions)),
        };
        self.distinct.borrow_mut().entry(sight.clone()).or_insert_with(find).clone()
    }
}

fn one_of_each<'t, K: Hash + Eq>(values: &[Node<'t>], key: impl Fn(Node<'t>) -> K) -> Arc<[Node<'t>]> {
    let mut seen = FxHashSet::with_capacity_and_hasher(values.len(), FxBuildHasher);
    values.iter().copied().filter(|value| seen.insert(key(*value))).collect()
}

fn all_like<'t, K: Hash + Eq>(
    samples: Vec<Node<'t>>,
    values: &[Node<'t>],
    key: impl Fn(Node<'t>) -> K,
) -> Vec<Node<'t>> {
    let keys: FxHashSet<K> = samples.into_iter().map(&key).collect();
    values.iter().copied().filter(|value| keys.contains(&key(*value))).collect()
}

fn contents<'t>(object: Node<'t>, positions: &[usize]) -> SmallVec<[Content<'t>; 2]> {
    let content = |member: Node<'t>| {
        if member.is_container() {
            Content::Container(member.id())
        } else {
            Content::Scalar(member.kind() as u8, member.scalar())
        }
    };
    let members = object.children().enumerate().filter(|(at, _)| positions.binary_search(at).is_ok());
    members.take(positions.len()).map(|(_, member)| content(member)).collect()
}

impl Run<'_> {
    /// Values that agree in what is in sight get one verdict.
    fn rejected<'t>(&self, values: &[Node<'t>], distinct: &[Node<'t>], sight: &Sight) -> Vec<Node<'t>> {
        let rejected: Vec<Node<'t>> =
            distinct.iter().copied().filter(|value| !self.holds(ROOT, *value)).collect();
        match sight {
            _ if rejected.is_empty() || values.len() == distinct.len() => rejected,
            Sight::All => all_like(rejected, values, Node::scalar),
            Sight::Members(positions) => all_like(rejected, values, |object| contents(object, positions)),
        }
    }

    fn sight(&self, in_place: &[Id], value: Node<'_>) -> Sight {
        let schemas = || in_place.iter().map(|id| &self.graph[*id]);
        if schemas().any(|schema| self.sees_all(schema, value.kind())) {
            return Sight::All;
        }
        let is_seen = |member: &Node<'_>| schemas().any(|schema| self.sees_member(schema, member.key()));
        Sight::Members(
            value.members().enumerate().filter(|(_, member)| is_seen(member)).map(|(at, _)| at).collect(),
        )
    }

    fn sees_all(&self, schema: &Subschema, kind: Kind) -> bool {
        let sees_parts = |keyword: Keyword| match keyword {
            Keyword::AdditionalProperties | Keyword::UnevaluatedProperties | Keyword::Case => {
                kind == Kind::Object
            }
            Keyword::PrefixItem | Keyword::Items | Keyword::UnevaluatedItems | Keyword::Contains => {
                kind == Kind::Array
            }
            _ => false,
        };
        schema.assertions.keys().any(|keyword| reads_content(schema, keyword, kind))
            || schema.edges.iter().any(|edge| self.is_open(edge.to) && sees_parts(edge.keyword))
    }

    fn sees_member(&self, schema: &Subschema, name: &str) -> bool {
        let mut patterns = schema.edges_of(Keyword::PatternProperty);
        schema.property(name).is_some_and(|id| self.is_open(id))
            || patterns.any(|edge| self.is_open(edge.to) && self.matches(edge, name))
    }

    /// Whether it is more than `true` or `false`.
    fn is_open(&self, id: Id) -> bool {
        self.graph[id].verdict.is_none()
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
