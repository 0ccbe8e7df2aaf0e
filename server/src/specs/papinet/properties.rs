//! The rules on the properties that a schema declares.

use rustc_hash::FxHashSet;

use super::constraints::{Constraint, Judge, Verdict, has_type};
use super::names::{self, Promise};
use super::parents::{self, Holders};
use super::rules::*;
use super::{payload, shapes};
use crate::rules::Applicability::Unsafe;
use crate::rules::{CompletionContext, Context, Fix, Location, Report, Rule, Suggestion, Walk, json};
use crate::syntax::edit::{self, InsertAt};
use crate::syntax::{Literal, MAX_DEPTH, Node};
use crate::text::nearest::nearest;
use crate::text::prose::Prose;

const STORAGE_SIZES: [&str; 13] = [
    "255",
    "256",
    "512",
    "1024",
    "2048",
    "4000",
    "4096",
    "8000",
    "8192",
    "32767",
    "65535",
    "65536",
    "2147483647",
];

/// A keyword that keeps a type from being empty.
struct Least {
    constraint: Constraint,
    rule: &'static Rule,
    keyword: &'static str,
    what: &'static str,
}

static LEASTS: [Least; 2] = [
    Least {
        constraint: Constraint::NonEmptyString,
        rule: &MIN_LENGTH,
        keyword: "minLength",
        what: "a string",
    },
    Least { constraint: Constraint::NonEmptyArray, rule: &MIN_ITEMS, keyword: "minItems", what: "an array" },
];

pub fn check_all(walk: &mut Walk<'_>) {
    let maps: Vec<Node<'_>> = walk
        .tree
        .nodes()
        .filter(|node| walk.roles.is(*node, &shapes::PROPERTIES) && !node.is_alias())
        .collect();
    if maps.is_empty() {
        return;
    }
    let mut holders = Holders::new(walk);
    let mut checker = Checker { judge: Judge::new(walk.loader), reported: FxHashSet::default() };
    let mut is_refused = false;
    for map in maps {
        let parent = map.parent().and_then(|schema| holders.name(&walk.roles, schema));
        for property in map.members().filter(|property| !property.is_broken()) {
            names::check(walk, property);
            if let Some(parent) = parent {
                names::check_context(&mut walk.report, property, parent);
            }
            checker.check(&mut walk.report, property);
            if checker.judge.is_past_limit && !std::mem::replace(&mut is_refused, true) {
                let message = format!(
                    "the chain of references from here is longer than the limit of {MAX_DEPTH}, so it is not followed"
                );
                walk.report.at_key(&json::LIMIT, property, message);
            }
        }
    }
}

pub fn check_max_length(walk: &mut Walk<'_>, most: Node<'_>) {
    if most.as_integer().is_some_and(|size| STORAGE_SIZES.contains(&size)) {
        let message = format!(
            "{} looks like a storage size; keep `maxLength` only if the business demands it",
            most.shown()
        );
        walk.report.at_value(&MAX_LENGTH, most, message);
    }
}

pub fn suggest(_: &Context<'_>, _: &CompletionContext<'_>) -> Vec<Suggestion> {
    let suggest = |(name, promise)| {
        Suggestion::member(name, schema_for(Some(promise))).doc(Prose::of(payload::meaning(promise)))
    };
    [("id", Promise::Id), ("timestamp", Promise::Timestamp), ("dateTime", Promise::DateTime)]
        .map(suggest)
        .into()
}

pub fn suggest_schemas(_: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let string = Suggestion::value("string", schema_for(names::promise(spot.key)));
    let others = [
        ("array", r#"{"type": "array", "minItems": 1, "items": {}}"#),
        ("object", r#"{"type": "object", "properties": {}}"#),
    ];
    std::iter::once(string)
        .chain(others.map(|(label, json)| Suggestion::value(label, Literal::parse(json))))
        .collect()
}

pub fn suggest_formats(_: &Context<'_>, _: &CompletionContext<'_>) -> Vec<Suggestion> {
    vec![
        Suggestion::text("uuid").detail("for `id` and `…Id`"),
        Suggestion::text("date-time").detail("for `…Timestamp`"),
    ]
}

fn schema_for(promise: Option<Promise>) -> Literal {
    Literal::parse(match promise {
        Some(Promise::Id | Promise::Reference) => r#"{"type": "string", "format": "uuid"}"#,
        Some(Promise::Timestamp) => r#"{"type": "string", "format": "date-time"}"#,
        Some(Promise::DateTime) | None => r#"{"type": "string", "minLength": 1}"#,
    })
}

struct Checker<'t> {
    judge: Judge<'t>,
    /// Schemas whose fault has a finding, so that a shared one gets no second.
    reported: FxHashSet<(Node<'t>, Constraint)>,
}

impl<'t> Checker<'t> {
    fn check(&mut self, report: &mut Report<'_>, property: Node<'t>) {
        // The missing format would also rule out the empty string, so that is one mistake.
        let lacks_format = self.check_format(report, property);
        for least in LEASTS.iter().skip(lacks_format.into()) {
            if let Verdict::Lacking(schema) = self.judge.verdict(property, least.constraint)
                && !self.is_met_by_peer(property, least.constraint)
                && self.reported.insert((schema, least.constraint))
            {
                report_least(report, property, schema, least);
            }
        }
    }

    /// Returns whether a format is reported as missing.
    fn check_format(&mut self, report: &mut Report<'_>, property: Node<'t>) -> bool {
        let Some(promise) = names::promise(property.key()) else { return false };
        let label = property.label();
        let (rule, format, verb): (&'static Rule, _, _) = match promise {
            Promise::Id => (&ID_UUID, "uuid", "must"),
            Promise::Reference => (&REFERENCE_UUID, "uuid", "should"),
            Promise::Timestamp => (&TIMESTAMP, "date-time", "must"),
            Promise::DateTime => {
                if self.judge.verdict(property, Constraint::Format("date-time")) == Verdict::Met {
                    let message =
                        format!("{label} has `format: date-time`, which forces a zone on a local time");
                    report.at_key(&DATE_TIME_ZONE, property, message);
                }
                return false;
            }
        };
        let constraint = Constraint::Format(format);
        let is_lacking = match self.judge.verdict(property, constraint) {
            Verdict::Lacking(schema) if promise != Promise::Id && has_type(schema, "array") => {
                schema.get("items").is_some_and(|items| !self.judge.verdict(items, constraint).is_fine())
            }
            Verdict::Lacking(schema) if promise == Promise::Reference => {
                !has_type(schema, "boolean") && !has_type(schema, "object")
            }
            verdict => !verdict.is_fine(),
        };
        if is_lacking && !self.is_met_by_peer(property, constraint) {
            report.at_key(rule, property, format!("{label} {verb} be a string with `format: {format}`"));
            return report.level(rule).is_some();
        }
        false
    }

    /// Whether another schema for the same object, joined by `allOf` or `$ref`, gives the property the constraint.
    fn is_met_by_peer(&mut self, property: Node<'t>, constraint: Constraint) -> bool {
        let wholes = property.ancestors().nth(2).into_iter().flat_map(parents::wholes);
        let peers: Vec<Node<'t>> = wholes.flat_map(|whole| self.judge.conjuncts(whole)).collect();
        let mut same_name = peers.into_iter().filter_map(|peer| peer.get("properties")?.get(property.key()));
        same_name.any(|other| other != property && self.judge.verdict(other, constraint) == Verdict::Met)
    }
}

/// `schema` declares the type. It is the place to mend, unless it lies in another file.
fn report_least(report: &mut Report<'_>, property: Node<'_>, schema: Node<'_>, least: &'static Least) {
    let Least { keyword, what, .. } = least;
    let is_here = std::ptr::eq(schema.tree(), property.tree());
    let named = parents::wholes(schema).find(|whole| whole.is_member()).unwrap_or(schema);
    let place = if is_here { named } else { property };
    let message = match (schema.get(keyword), misspelling(schema, keyword)) {
        (Some(value), _) => {
            format!("{} has `{keyword}` {}; it must be a number, 1 or more", place.label(), value.shown())
        }
        (_, Some(wrong)) => {
            format!("{} has {}, which validators ignore; write `{keyword}`", place.label(), wrong.label())
        }
        _ => format!("{} is {what} that may be empty; add `{keyword}: 1`", place.label()),
    };
    let draft = report.at_key(least.rule, place, message);
    if is_here {
        let id = schema.id();
        draft.fix(move |place| mend_least(place.tree().node(id), least.keyword));
    } else {
        draft.related(Location::of(named, property), "declared here");
    }
}

fn misspelling<'t>(schema: Node<'t>, keyword: &str) -> Option<Node<'t>> {
    let is_keyword = |key: &str| {
        ["maxLength", "maxItems", "minLength", "minItems", "items"]
            .iter()
            .any(|known| known.eq_ignore_ascii_case(key) && *known != keyword)
    };
    schema.members().find(|member| !is_keyword(member.key()) && nearest(member.key(), [keyword]).is_some())
}

fn mend_least(schema: Node<'_>, keyword: &str) -> Option<Fix> {
    if let Some(wrong) = misspelling(schema, keyword).filter(|_| !schema.contains(keyword)) {
        return Fix::rename(Unsafe, wrong, keyword);
    }
    let place = schema.get("type").map_or(InsertAt::End, InsertAt::After);
    Fix::new(
        Unsafe,
        format!("Set `{keyword}` to 1"),
        edit::set_member(schema, place, keyword, Literal::bare(1)),
    )
}
