//! The `jsonschema` crate, running on our trees. All of its generic code is instantiated here.

use std::borrow::Cow;

use jsonschema::error::ValidationErrorKind;
use jsonschema::json::{self, Json, NodeIdentity};
use jsonschema::{Draft, JsonType, PatternOptions, ValidationError};
use rustc_hash::FxHashSet;
use serde_json::{Number, Value};

use super::graph::{Defect, Graph, Id, ROOT};
use super::limits::{self, Budget};
use super::lowering::{self, Places};
use super::values;
use crate::syntax::{Children, Kind, Node};
use crate::text::quote::code;

/// Any other `format` holds for every value.
pub const ASSERTED_FORMATS: [&str; 19] = [
    "date",
    "date-time",
    "duration",
    "email",
    "hostname",
    "int32",
    "int64",
    "ipv4",
    "ipv6",
    "iri",
    "iri-reference",
    "json-pointer",
    "regex",
    "relative-json-pointer",
    "time",
    "uri",
    "uri-reference",
    "uri-template",
    "uuid",
];

pub struct Validator {
    compiled: jsonschema::Validator<Trees>,
    places: Places,
}

impl Validator {
    pub fn compile(graph: &Graph) -> Result<Self, Defect> {
        let compile = || {
            let (document, places) = lowering::lower(graph);
            let options = jsonschema::options_for::<Trees>()
                .offline()
                .with_draft(Draft::Draft202012)
                .should_validate_formats(true)
                .with_number_format("int32", |number| fits(number, i32::MIN.into(), i32::MAX.into()))
                .with_number_format("int64", |number| fits(number, i64::MIN as f64, i64::MAX as f64))
                .with_pattern_options(
                    PatternOptions::fancy_regex().backtrack_limit(limits::BACKTRACKING_STEPS),
                );
            match options.build(&document) {
                Ok(compiled) => Ok(Self { compiled, places }),
                Err(error) => Err(defect(graph, &places, &error)),
            }
        };
        if graph.subschemas.len() <= limits::COMPILED_IN_PLACE {
            return compile();
        }
        limits::on_large_stack(compile)
            .unwrap_or_else(|| Err(Defect::new("there is no memory to compile it")))
    }

    /// Whether a value satisfies the root, a branch, a condition or a schema that has those.
    pub fn holds(&self, id: Id, node: Node<'_>, budget: &Budget) -> bool {
        // A team's rules ask about the root for each value.
        let question = if id == ROOT { Cow::Borrowed("0") } else { id.to_string().into() };
        self.compiled.is_valid(Instance::Question(&question, &Instance::of(node, budget)))
    }

    pub fn matches(&self, pattern_question: &str, name: &str) -> bool {
        self.compiled.is_valid(Instance::Question(pattern_question, &Instance::Name(name)))
    }

    /// An error's instance is not the value, but its node's index; for a member's name, that name.
    pub fn errors(&self, id: Id, node: Node<'_>, budget: &Budget) -> Vec<ValidationError<'static>> {
        let (question, value) = (id.to_string(), Instance::of(node, budget));
        self.compiled
            .iter_errors(Instance::Question(&question, &value))
            .map(ValidationError::to_owned)
            .collect()
    }

    pub fn owner(&self, error: &ValidationError<'_>) -> Option<Id> {
        // The path ends in the keyword, which may hold a subschema of its own, as `not` does.
        let path = error.schema_path().as_str();
        let is_whole = matches!(error.kind(), ValidationErrorKind::FalseSchema);
        self.places.owner(if is_whole { path } else { path.rsplit_once('/')?.0 })
    }
}

fn fits(number: &Number, least: f64, most: f64) -> bool {
    number.as_f64().is_some_and(|number| (least..=most).contains(&number))
}

/// All else about a schema is checked on reading.
fn defect(graph: &Graph, places: &Places, error: &ValidationError<'_>) -> Defect {
    let owner =
        places.owner(error.schema_path().as_str()).or_else(|| places.owner(error.instance_path().as_str()));
    let cause = match (error.kind().keyword(), error.instance().as_str()) {
        ("format", Some(pattern)) => format!("the pattern {} is no regular expression", code(pattern)),
        ("format", None) => "a key of `patternProperties` is no regular expression".to_owned(),
        _ => format!("compiling it fails with {}", code(&error.to_string())),
    };
    Defect { cause, origin: owner.map(|id| graph[id].origin_of("pattern")) }
}

struct Trees;

impl Json for Trees {
    type Node<'a> = Instance<'a>;
    type PreparedKey = Box<str>;
    type StringBuffer = ();

    // A look-up is a scan, so one pass over the members beats several.
    const KEYS_PER_LOOKUP: usize = 8;
    const MEMBERS_PER_PROPERTY: usize = 16;

    fn prepare_key(key: &str) -> Box<str> {
        key.into()
    }

    fn with_string_node<T>((): &mut (), name: &str, f: impl FnOnce(Instance<'_>) -> T) -> T {
        f(Instance::Name(name))
    }
}

#[derive(Clone, Copy)]
enum Instance<'a> {
    Value(Located<'a>),
    Name(&'a str),
    /// An object of one member, whose key says which subschema its value is checked against.
    Question(&'a str, &'a Instance<'a>),
}

#[derive(Clone, Copy)]
struct Located<'a> {
    node: Node<'a>,
    depth: u32,
    budget: &'a Budget,
}

impl<'a> Located<'a> {
    #[inline]
    fn child(self, node: Node<'a>) -> Instance<'a> {
        self.budget.step();
        Instance::Value(Self { node, depth: self.depth + 1, budget: self.budget })
    }
}

impl<'a> Instance<'a> {
    fn of(node: Node<'a>, budget: &'a Budget) -> Self {
        Self::Value(Located { node, depth: 0, budget })
    }

    #[inline]
    fn node(&self) -> Option<Node<'a>> {
        match self {
            Self::Value(value) => Some(value.node),
            _ => None,
        }
    }

    #[inline]
    fn enter(&self, kind: Kind) -> Option<Located<'a>> {
        match self {
            Self::Value(value) if value.node.kind() == kind => {
                value.budget.enter(value.depth as usize);
                Some(*value)
            }
            _ => None,
        }
    }

    fn copy(&self) -> Value {
        match self {
            Self::Value(value) => values::copy(value.node).unwrap_or_else(|| limits::too_deep()),
            Self::Name(name) => (*name).into(),
            Self::Question(key, value) => Value::from_iter([(*key, value.copy())]),
        }
    }
}

impl<'a> json::Node<'a, Trees> for Instance<'a> {
    type Object = Self;
    type Array = Located<'a>;
    type Number = Number;

    #[inline]
    fn as_object(&self) -> Option<Self> {
        (matches!(self, Self::Question(..)) || self.enter(Kind::Object).is_some()).then_some(*self)
    }

    #[inline]
    fn as_array(&self) -> Option<Located<'a>> {
        self.enter(Kind::Array)
    }

    #[inline]
    fn as_string(&self) -> Option<Cow<'a, str>> {
        match self {
            Self::Name(name) => Some(Cow::Borrowed(name)),
            _ => self.node()?.as_str().map(Cow::Borrowed),
        }
    }

    fn as_number(&self) -> Option<Number> {
        self.node()?.as_number().map(values::number)
    }

    fn as_boolean(&self) -> Option<bool> {
        self.node()?.as_bool()
    }

    fn is_null(&self) -> bool {
        self.json_type() == JsonType::Null
    }

    fn is_number(&self) -> bool {
        self.json_type() == JsonType::Number
    }

    #[inline]
    fn json_type(&self) -> JsonType {
        match self {
            Self::Value(value) => values::type_of(value.node),
            Self::Name(_) => JsonType::String,
            Self::Question(..) => JsonType::Object,
        }
    }

    fn equals_value(&self, expected: &Value) -> bool {
        match self {
            Self::Name(name) => expected == name,
            _ => self.node().is_some_and(|node| values::equals(node, expected)),
        }
    }

    /// Only errors ask for this. The root is asked when a pattern gives up, and must then be the real value.
    fn to_value(&self) -> Cow<'a, Value> {
        Cow::Owned(match self {
            Self::Value(value) => {
                value.budget.spend_on_error(value.depth as usize);
                value.node.id().index().into()
            }
            _ => self.copy(),
        })
    }

    fn identity(&self) -> Option<NodeIdentity> {
        Some(match self {
            Self::Value(value) => NodeIdentity::new(value.node.id().index()),
            Self::Name(name) => NodeIdentity::tagged(name.as_ptr().addr(), 1),
            Self::Question(..) => NodeIdentity::tagged(0, 2),
        })
    }
}

impl<'a> json::Object<'a, Trees> for Instance<'a> {
    type Node = Self;
    type MemberName = &'a str;
    type MembersIter = Members<'a>;

    fn len(&self) -> usize {
        self.node().map_or(1, |node| node.children().count())
    }

    #[inline]
    fn get(&self, key: &Box<str>) -> Option<Self> {
        match self {
            Self::Value(object) => Some(object.child(object.node.get(key)?)),
            Self::Question(asked, value) if **asked == **key => Some(**value),
            _ => None,
        }
    }

    #[inline]
    fn members(&self) -> Members<'a> {
        match *self {
            Self::Value(object) => Members::Of(object, object.node.children()),
            Self::Question(key, value) => Members::One(Some((key, *value))),
            Self::Name(_) => Members::One(None),
        }
    }
}

enum Members<'a> {
    Of(Located<'a>, Children<'a>),
    One(Option<(&'a str, Instance<'a>)>),
}

impl<'a> Iterator for Members<'a> {
    type Item = (&'a str, Instance<'a>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        match self {
            Self::Of(object, members) => members.next().map(|member| (member.key(), object.child(member))),
            Self::One(member) => member.take(),
        }
    }
}

impl<'a> json::Array<'a, Trees> for Located<'a> {
    type Node = Instance<'a>;
    type ElementsIter = Elements<'a>;

    fn len(&self) -> usize {
        self.node.target().last_child().and_then(Node::index).map_or(0, |last| last + 1)
    }

    fn elements(&self) -> Elements<'a> {
        Elements(*self, self.node.children())
    }

    fn is_unique(&self) -> bool {
        first_repeated(self.node, self.budget).is_none()
    }
}

struct Elements<'a>(Located<'a>, Children<'a>);

impl<'a> Iterator for Elements<'a> {
    type Item = Instance<'a>;

    #[inline]
    fn next(&mut self) -> Option<Instance<'a>> {
        self.1.next().map(|element| self.0.child(element))
    }
}

/// The first element that equals an earlier one.
pub fn first_repeated<'t>(list: Node<'t>, budget: &Budget) -> Option<Node<'t>> {
    let mut seen = FxHashSet::default();
    list.elements().find(|element| !seen.insert(Canonical::of(*element, 0, budget)))
}

/// A value in the one form that all equal values share.
#[derive(PartialEq, Eq, Hash)]
enum Canonical<'t> {
    Null,
    Bool(bool),
    Integer(i128),
    Float(u64),
    String(&'t str),
    List(Vec<Self>),
    Object(Vec<(&'t str, Self)>),
}

impl<'t> Canonical<'t> {
    fn of(node: Node<'t>, depth: usize, budget: &Budget) -> Self {
        budget.enter(depth);
        let of = |child| Self::of(child, depth + 1, budget);
        match node.kind() {
            Kind::Null | Kind::Missing => Self::Null,
            Kind::Bool => Self::Bool(node.as_bool() == Some(true)),
            Kind::String => Self::String(node.scalar()),
            Kind::Number => {
                let float = values::number(node.scalar()).as_f64().unwrap_or_default();
                let whole = (float.fract() == 0.0 && float.abs() < 1e38).then_some(float as i128);
                node.scalar().parse().ok().or(whole).map_or(Self::Float(float.to_bits()), Self::Integer)
            }
            Kind::Array => Self::List(node.children().map(of).collect()),
            Kind::Object => {
                let mut members: Vec<_> = node.children().map(|member| (member.key(), of(member))).collect();
                members.sort_by_key(|(key, _)| *key);
                Self::Object(members)
            }
        }
    }
}
