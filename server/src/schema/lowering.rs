//! Writes a graph as the one draft 2020-12 document that the validator compiles.
//!
//! Its root has a property for each subschema about which we may ask, so that one compiled validator
//! also tells which branch of a `oneOf` holds.

use rustc_hash::FxHashMap;
use serde_json::{Map, Value, json};

use super::graph::{Edge, Graph, Id, Keyword, ROOT, Subschema};

/// No keyword, so the validator neither searches nor checks what has been checked on reading.
const ENTRIES: &str = "entries";
/// Compiling recurses into what is written inline, but not far along references.
const DEEPEST_INLINE: usize = 16;

/// The subschema at each pointer into the document.
pub struct Places(FxHashMap<String, Id>);

impl Places {
    /// The innermost subschema around a keyword.
    pub fn owner(&self, mut pointer: &str) -> Option<Id> {
        loop {
            match self.0.get(pointer) {
                Some(id) => return Some(*id),
                None => pointer = pointer.rsplit_once('/')?.0,
            }
        }
    }
}

pub fn lower(graph: &Graph) -> (Value, Places) {
    let mut lowering = Lowering {
        graph,
        is_entry: vec![false; graph.subschemas.len()],
        is_shared: shared(graph),
        pending: Vec::new(),
        questions: Map::new(),
        places: FxHashMap::default(),
    };
    lowering.refer(ROOT);
    let mut entries = Map::new();
    while let Some(id) = lowering.pending.pop() {
        entries.insert(id.to_string(), lowering.write(id, &format!("/{ENTRIES}/{id}"), 0));
    }
    let document = Map::from_iter([
        ("properties".to_owned(), lowering.questions.into()),
        (ENTRIES.to_owned(), entries.into()),
    ]);
    (document.into(), Places(lowering.places))
}

/// The question whether a name matches the pattern of a `patternProperties` edge.
pub fn pattern_question(edge: &Edge) -> String {
    format!("pattern {}", edge.name)
}

/// Whether a value can break it though it has all that the schema lists. We can ask about each such schema.
pub fn has_logic(schema: &Subschema) -> bool {
    schema.edges.iter().any(|edge| edge.keyword.is_in_place() && !edge.keyword.always_applies())
}

fn shared(graph: &Graph) -> Vec<bool> {
    let mut uses = vec![0; graph.subschemas.len()];
    uses[ROOT] = 1;
    graph.subschemas.iter().flat_map(Subschema::all_edges).for_each(|edge| uses[edge.to] += 1);
    uses.into_iter().map(|uses| uses > 1).collect()
}

struct Lowering<'g> {
    graph: &'g Graph,
    is_entry: Vec<bool>,
    is_shared: Vec<bool>,
    pending: Vec<Id>,
    questions: Map<String, Value>,
    places: FxHashMap<String, Id>,
}

impl Lowering<'_> {
    fn refer(&mut self, id: Id) -> Value {
        let reference = json!({"$ref": format!("#/{ENTRIES}/{id}")});
        if !std::mem::replace(&mut self.is_entry[id], true) {
            self.pending.push(id);
            self.questions.insert(id.to_string(), reference.clone());
        }
        reference
    }

    fn write_edge(&mut self, edge: &Edge, pointer: &str, depth: usize) -> Value {
        use Keyword::{AnyOf, If, OneOf, UnevaluatedItems, UnevaluatedProperties};
        let target = &self.graph[edge.to];
        let is_asked_about = match edge.keyword {
            AnyOf | OneOf | If => true,
            UnevaluatedProperties | UnevaluatedItems => target.verdict.is_none(),
            _ => has_logic(target),
        };
        let is_shared = self.is_shared[edge.to] && target.verdict.is_none();
        if is_asked_about || is_shared || depth > DEEPEST_INLINE && target.verdict.is_none() {
            return self.refer(edge.to);
        }
        self.write(edge.to, pointer, depth + 1)
    }

    fn write(&mut self, id: Id, pointer: &str, depth: usize) -> Value {
        let graph = self.graph;
        let schema = &graph[id];
        if let Some(verdict) = schema.verdict {
            // What a `false` forbids is told by the schema that holds it.
            if depth == 0 {
                self.places.insert(pointer.to_owned(), id);
            }
            return verdict.into();
        }
        self.places.insert(pointer.to_owned(), id);
        let mut written = schema.assertions.clone();
        let caution = Caution::of(graph, schema);
        for edge in schema.all_edges() {
            let Some((keyword, holder)) = caution.spelling(graph, edge) else { continue };
            let slot = written.entry(keyword).or_insert(Value::Null);
            match holder {
                Holder::Itself => *slot = self.write_edge(edge, &format!("{pointer}/{keyword}"), depth),
                Holder::List => {
                    let index = slot.as_array().map_or(0, Vec::len);
                    push(slot, self.write_edge(edge, &format!("{pointer}/{keyword}/{index}"), depth));
                }
                Holder::Map => {
                    let step = edge.name.replace('~', "~0").replace('/', "~1");
                    slot[&*edge.name] = self.write_edge(edge, &format!("{pointer}/{keyword}/{step}"), depth);
                }
            }
            if edge.keyword == Keyword::PatternProperty {
                self.questions.insert(pattern_question(edge), json!({"pattern": edge.name}));
            }
        }
        // Without it, the validator would name only the first member too many.
        if written.contains_key("additionalProperties") {
            written.entry("properties").or_insert_with(|| Map::new().into());
        }
        if schema.target(Keyword::Contains).is_some_and(|id| graph[id].reaches_remote) {
            written.shift_remove("maxContains");
        }
        if let Some(property) = &schema.discriminator {
            self.write_cases(schema, property, &mut written);
        }
        written.into()
    }

    /// A known value selects its case. Without one, the branches are tried as usual.
    fn write_cases(&mut self, schema: &Subschema, property: &str, written: &mut Map<String, Value>) {
        let has = |member: Value| json!({"type": "object", "required": [property], "properties": {property: member}});
        let mut conditions = Vec::new();
        for case in schema.edges_of(Keyword::Case) {
            conditions.push(json!({"if": has(json!({"const": case.name})), "then": self.refer(case.to)}));
        }
        let known =
            json!({"enum": schema.edges_of(Keyword::Case).map(|case| &case.name).collect::<Vec<_>>()});
        let branches: Map<String, Value> = ["oneOf", "anyOf"]
            .into_iter()
            .filter_map(|keyword| written.shift_remove_entry(keyword))
            .collect();
        conditions.push(if schema.has_all_cases() || schema.knows_all_heirs {
            // An error then lists only the values to suggest.
            let mut right = json!({"enum": schema.case_names().collect::<Vec<_>>()});
            if !schema.spare_values.is_empty() {
                right = json!({"if": {"enum": schema.spare_values}, "else": right});
            }
            json!({"if": has(true.into()), "then": {"properties": {property: right}}, "else": branches})
        } else {
            json!({"if": has(known), "else": branches})
        });
        let all = written.entry("allOf").or_insert(Value::Null);
        conditions.into_iter().for_each(|condition| push(all, condition));
    }
}

fn push(list: &mut Value, element: Value) {
    match list {
        Value::Array(elements) => elements.push(element),
        _ => *list = vec![element].into(),
    }
}

enum Holder {
    Itself,
    List,
    Map,
}

/// A remote schema is taken to allow everything. Where that could make a right value wrong, less is checked.
struct Caution {
    of_one_of: bool,
    of_condition: bool,
    of_unevaluated: bool,
}

impl Caution {
    fn of(graph: &Graph, schema: &Subschema) -> Self {
        let is_unsure = |test: &dyn Fn(Keyword) -> bool| {
            schema.edges.iter().any(|edge| test(edge.keyword) && graph[edge.to].reaches_remote)
        };
        Self {
            of_one_of: is_unsure(&|keyword| keyword == Keyword::OneOf),
            of_condition: is_unsure(&|keyword| keyword == Keyword::If),
            of_unevaluated: schema.is_remote || is_unsure(&Keyword::is_in_place),
        }
    }

    fn spelling(&self, graph: &Graph, edge: &Edge) -> Option<(&'static str, Holder)> {
        Some(match edge.keyword {
            Keyword::Case => return None,
            Keyword::Not if graph[edge.to].reaches_remote => return None,
            Keyword::If | Keyword::Then | Keyword::Else if self.of_condition => return None,
            Keyword::UnevaluatedProperties | Keyword::UnevaluatedItems if self.of_unevaluated => return None,
            Keyword::OneOf if !self.of_one_of => ("oneOf", Holder::List),
            Keyword::AnyOf | Keyword::OneOf => ("anyOf", Holder::List),
            Keyword::Ref | Keyword::AllOf => ("allOf", Holder::List),
            Keyword::Not => ("not", Holder::Itself),
            Keyword::If => ("if", Holder::Itself),
            Keyword::Then => ("then", Holder::Itself),
            Keyword::Else => ("else", Holder::Itself),
            Keyword::DependentSchema => ("dependentSchemas", Holder::Map),
            Keyword::Property => ("properties", Holder::Map),
            Keyword::PatternProperty => ("patternProperties", Holder::Map),
            Keyword::AdditionalProperties => ("additionalProperties", Holder::Itself),
            Keyword::UnevaluatedProperties => ("unevaluatedProperties", Holder::Itself),
            Keyword::PropertyNames => ("propertyNames", Holder::Itself),
            Keyword::PrefixItem => ("prefixItems", Holder::List),
            Keyword::Items => ("items", Holder::Itself),
            Keyword::UnevaluatedItems => ("unevaluatedItems", Holder::Itself),
            Keyword::Contains => ("contains", Holder::Itself),
        })
    }
}
