//! Whether a schema has a constraint, seen through `$ref`, `allOf`, `oneOf` and `anyOf`.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::openapi::{Version, through};
use crate::schema::refs::{self, Target};
use crate::syntax::{Kind, MAX_DEPTH, Node};
use crate::vfs::Loader;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Constraint {
    NonEmptyString,
    NonEmptyArray,
    Format(&'static str),
    /// The value is a string.
    Text,
    HasId,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict<'t> {
    Met,
    /// It does not apply to the schema's type, or the schema is out of sight.
    Moot,
    /// The schema says nothing either way.
    Silent,
    /// With the schema that declares the type and lacks the constraint.
    Lacking(Node<'t>),
}

impl Verdict<'_> {
    pub fn is_fine(self) -> bool {
        matches!(self, Self::Met | Self::Moot)
    }
}

/// Judges each schema once, however often it is used.
pub struct Judge<'t> {
    pub loader: &'t Loader<'t>,
    /// OpenAPI 3.0 does.
    ignores_keys_beside_ref: bool,
    known: FxHashMap<(Node<'t>, Constraint), Verdict<'t>>,
    /// Set when a chain of references passes the limit.
    pub is_past_limit: bool,
}

impl<'t> Judge<'t> {
    pub fn new(loader: &'t Loader<'t>, version: Version) -> Self {
        Self {
            loader,
            ignores_keys_beside_ref: version == Version::V3_0,
            known: FxHashMap::default(),
            is_past_limit: false,
        }
    }

    pub fn verdict(&mut self, schema: Node<'t>, constraint: Constraint) -> Verdict<'t> {
        self.verdict_at(schema, constraint, 0)
    }

    /// The schema and all that it takes in by `$ref` and `allOf`, up to a bound.
    pub fn conjuncts(&self, schema: Node<'t>) -> Vec<Node<'t>> {
        let (mut all, mut seen) = (vec![schema.target()], FxHashSet::default());
        let mut next = 0;
        while let Some(schema) = all.get(next).copied() {
            let parts = refs::target_of(self.loader, schema)
                .into_iter()
                .chain(schema.children_of("allOf"))
                .map(Node::target);
            let room = MAX_DEPTH - all.len();
            all.extend(parts.take(room).filter(|part| seen.insert(*part)));
            next += 1;
        }
        all
    }

    fn verdict_at(&mut self, schema: Node<'t>, constraint: Constraint, depth: usize) -> Verdict<'t> {
        let schema = schema.target();
        if !schema.is_object() || schema.is_cut_short() || schema.members().any(Node::is_broken) {
            return Verdict::Moot;
        }
        if !self.is_bare_reference(schema) && self.states(schema, constraint) {
            return Verdict::Met;
        }
        if !["$ref", "allOf", "oneOf", "anyOf"].into_iter().any(|keyword| schema.contains(keyword)) {
            return by_type(schema, constraint);
        }
        if depth > MAX_DEPTH {
            self.is_past_limit = true;
            return Verdict::Moot;
        }
        // A schema that is reached again while it is being judged adds nothing.
        if let Some(known) = self.known.get(&(schema, constraint)) {
            return *known;
        }
        self.known.insert((schema, constraint), Verdict::Silent);
        let verdict = self.combine(schema, constraint, depth + 1);
        self.known.insert((schema, constraint), verdict);
        verdict
    }

    fn is_bare_reference(&self, schema: Node<'_>) -> bool {
        self.ignores_keys_beside_ref && schema.contains("$ref")
    }

    fn states(&self, schema: Node<'t>, constraint: Constraint) -> bool {
        let is_positive =
            |keyword: &str| schema.get(keyword).and_then(number).is_some_and(|least| least >= 1.0);
        match constraint {
            Constraint::NonEmptyString => {
                let is_listed =
                    ["enum", "const", "format"].into_iter().any(|keyword| schema.contains(keyword));
                is_positive("minLength") || is_listed && empty_value(schema).is_none()
            }
            Constraint::NonEmptyArray => is_positive("minItems"),
            Constraint::Format(name) => schema.get_str("format") == Some(name),
            Constraint::Text => has_type(schema, "string"),
            Constraint::HasId => schema.get("properties").is_some_and(|properties| {
                through::dereference(self.loader, properties).is_none_or(|all| !all.lacks("id"))
                    || properties.contains("id")
            }),
        }
    }

    fn combine(&mut self, schema: Node<'t>, constraint: Constraint, depth: usize) -> Verdict<'t> {
        let referred = schema.get("$ref").map(|reference| match refs::resolve(self.loader, reference) {
            Target::Found(target) => self.verdict_at(target, constraint, depth),
            _ => Verdict::Moot,
        });
        if self.is_bare_reference(schema) {
            return referred.unwrap_or(Verdict::Moot);
        }
        let mut parts: Vec<Verdict<'t>> = [by_type(schema, constraint)].into_iter().chain(referred).collect();
        parts.extend(schema.children_of("allOf").map(|part| self.verdict_at(part, constraint, depth)));
        for branches in ["oneOf", "anyOf"].into_iter().filter_map(|keyword| schema.get(keyword)) {
            let verdicts = branches.elements().map(|branch| self.verdict_at(branch, constraint, depth));
            parts.extend(verdicts.min_by_key(|verdict| rank_among_branches(*verdict)));
        }
        parts.into_iter().min_by_key(|verdict| rank_among_parts(*verdict)).unwrap_or(Verdict::Silent)
    }
}

pub fn has_type(schema: Node<'_>, name: &str) -> bool {
    schema.get("type").is_some_and(|types| {
        types.as_str() == Some(name) || types.elements().any(|one| one.as_str() == Some(name))
    })
}

/// The empty string among the values that a schema lists.
pub fn empty_value(schema: Node<'_>) -> Option<Node<'_>> {
    schema.children_of("enum").chain(schema.get("const")).find(|value| value.as_str() == Some(""))
}

/// YAML may write a number in base 16 or 8.
fn number(value: Node<'_>) -> Option<f64> {
    let text = value.as_number()?;
    let in_base =
        |prefix: &str, base| u32::from_str_radix(text.strip_prefix(prefix)?, base).ok().map(f64::from);
    text.parse().ok().or_else(|| in_base("0x", 16)).or_else(|| in_base("0o", 8))
}

/// All parts hold at once, so one that has the constraint is enough.
fn rank_among_parts(verdict: Verdict<'_>) -> u8 {
    match verdict {
        Verdict::Met => 0,
        Verdict::Moot => 1,
        Verdict::Lacking(_) => 2,
        Verdict::Silent => 3,
    }
}

/// Any branch may hold, so one without the constraint lets a value through.
fn rank_among_branches(verdict: Verdict<'_>) -> u8 {
    match verdict {
        Verdict::Lacking(_) => 0,
        Verdict::Silent => 1,
        Verdict::Met => 2,
        Verdict::Moot => 3,
    }
}

/// The verdict on a schema that does not itself state the constraint.
fn by_type(schema: Node<'_>, constraint: Constraint) -> Verdict<'_> {
    if constraint == Constraint::NonEmptyString && empty_value(schema).is_some() {
        return Verdict::Lacking(schema);
    }
    let Some(types) = schema.get("type") else {
        return if constraint == Constraint::HasId && schema.contains("properties") {
            Verdict::Lacking(schema)
        } else {
            Verdict::Silent
        };
    };
    let applies = match constraint {
        Constraint::NonEmptyString => has_type(schema, "string"),
        Constraint::NonEmptyArray => has_type(schema, "array"),
        Constraint::Format(_) | Constraint::Text => {
            types.kind() != Kind::Null && types.as_str() != Some("null")
        }
        Constraint::HasId if has_type(schema, "object") && !schema.contains("properties") => {
            return Verdict::Silent;
        }
        Constraint::HasId => has_type(schema, "object"),
    };
    if applies { Verdict::Lacking(schema) } else { Verdict::Moot }
}
