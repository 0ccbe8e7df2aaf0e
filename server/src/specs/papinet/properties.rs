//! The rules on the properties that a schema declares.

use rustc_hash::FxHashSet;

use super::constraints::{Constraint, Judge, Verdict, empty_value, has_type};
use super::names::{self, Promise};
use super::parents::{self, Holders};
use super::rules::*;
use crate::openapi::{self, Definition, role, through};
use crate::rules::Applicability::{Manual, Unsafe};
use crate::rules::{Fix, Location, Report, Rule, Walk, json};
use crate::syntax::edit::{self, InsertAt};
use crate::syntax::{Literal, MAX_DEPTH, Node, Span};
use crate::text::nearest::{guess, nearest};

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

pub fn check_all<'t>(walk: &mut Walk<'t>, judge: &mut Judge<'t>, definition: &Definition) {
    let maps: Vec<Node<'t>> =
        role::PROPERTIES.nodes(walk.tree, &walk.roles).filter(|map| !map.is_alias()).collect();
    if maps.is_empty() {
        return;
    }
    let mut holders = Holders::new(walk, definition);
    let mut checker = Checker { judge, reported: FxHashSet::default(), misspelt: FxHashSet::default() };
    let mut is_refused = false;
    for map in maps {
        let parent = map.parent().and_then(|schema| holders.name(&walk.roles, schema));
        for property in
            map.members().filter(|property| !property.is_broken() && !through::is_reference(*property))
        {
            names::check(walk, property, parent, true);
            checker.check(&mut walk.report, property);
            if checker.judge.is_past_limit && !std::mem::replace(&mut is_refused, true) {
                let message = format!(
                    "the chain of references from here is longer than the limit of {MAX_DEPTH}, so it is not followed"
                );
                walk.report.at_key(&json::LIMIT, property, message);
            }
        }
    }
    // The guide's error says all that the warning about the same keyword would.
    let unknown = &openapi::rules::UNKNOWN_KEYWORD.id;
    walk.report
        .findings
        .retain(|finding| finding.rule.id != *unknown || !checker.misspelt.contains(&finding.span));
}

pub fn check_max_length(report: &mut Report<'_>, most: Node<'_>) {
    if most.as_integer().is_some_and(|size| STORAGE_SIZES.contains(&size)) {
        let message = format!(
            "{} looks like a storage size; keep `maxLength` only if the business demands it",
            most.shown()
        );
        report.at_value(&MAX_LENGTH, most, message);
    }
}

struct Checker<'a, 't> {
    judge: &'a mut Judge<'t>,
    /// Schemas whose fault has a finding, so that a shared one gets no second.
    reported: FxHashSet<(Node<'t>, Constraint)>,
    /// The keys that a finding calls a misspelt keyword.
    misspelt: FxHashSet<Span>,
}

impl<'t> Checker<'_, 't> {
    fn check(&mut self, report: &mut Report<'_>, property: Node<'t>) {
        // The missing format would also rule out the empty string, so that is one mistake.
        let lacks_format = self.check_format(report, property);
        for least in LEASTS.iter().skip(lacks_format.into()) {
            if let Verdict::Lacking(schema) = self.judge.verdict(property, least.constraint)
                && !self.is_met_by_peer(property, least.constraint)
                && self.reported.insert((schema, least.constraint))
            {
                self.misspelt.extend(report_least(report, property, schema, least));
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
                self.check_date_time(report, property);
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
            report
                .at_key(rule, property, format!("{label} {verb} be a string with `format: {format}`"))
                .fix(move |property| add_format(property, format));
            return report.level(rule).is_some();
        }
        false
    }

    fn check_date_time(&mut self, report: &mut Report<'_>, property: Node<'t>) {
        let label = property.label();
        let value = match self.judge.verdict(property, Constraint::Text) {
            Verdict::Lacking(list) if has_type(list, "array") => list.get("items"),
            _ => Some(property),
        };
        if value
            .is_some_and(|value| matches!(self.judge.verdict(value, Constraint::Text), Verdict::Lacking(_)))
        {
            let message =
                format!("{label} must be a string, to hold an ISO 8601 date, date and time, or interval");
            report.at_key(&DATE_TIME, property, message);
        } else if self.judge.verdict(property, Constraint::Format("date-time")) == Verdict::Met {
            let message = format!("{label} has `format: date-time`, which forces a zone on a local time");
            report.at_key(&DATE_TIME_ZONE, property, message);
        }
    }

    /// Whether another schema for the same object, joined by `allOf` or `$ref`, gives the property the constraint.
    fn is_met_by_peer(&mut self, property: Node<'t>, constraint: Constraint) -> bool {
        let wholes = property.ancestors().nth(2).into_iter().flat_map(parents::wholes);
        let peers: Vec<Node<'t>> = wholes.flat_map(|whole| self.judge.conjuncts(whole)).collect();
        let mut same_name = peers.into_iter().filter_map(|peer| peer.get("properties")?.get(property.key()));
        same_name.any(|other| other != property && self.judge.verdict(other, constraint) == Verdict::Met)
    }
}

/// `schema` declares the type. It is the place to mend, unless it lies in another file. Returns the
/// span of the keyword that the finding calls misspelt.
fn report_least(
    report: &mut Report<'_>,
    property: Node<'_>,
    schema: Node<'_>,
    least: &'static Least,
) -> Option<Span> {
    let Least { keyword, what, .. } = least;
    let is_here = std::ptr::eq(schema.tree(), property.tree());
    let named = parents::wholes(schema).find(|whole| whole.is_member()).unwrap_or(schema);
    let place = if is_here { named } else { property };
    let label = place.label();
    let listed = empty_value(schema).filter(|_| least.constraint == Constraint::NonEmptyString);
    let misspelt = misspelling(schema, keyword).filter(|_| listed.is_none() && !schema.contains(keyword));
    let message = match (listed, schema.get(keyword), misspelt) {
        (Some(_), ..) => format!("{label} allows the empty string; take it out of the allowed values"),
        (_, Some(value), _) => {
            format!("{label} has `{keyword}` {}; it must be a number, 1 or more", value.shown())
        }
        (.., Some(wrong)) => {
            format!("{label} has {}, which validators ignore; write `{keyword}`", wrong.label())
        }
        _ => format!("{label} is {what} that may be empty; add `{keyword}: 1`"),
    };
    if !is_here {
        report.at_key(least.rule, place, message).related(Location::of(named, property), "declared here");
        return None;
    }
    let span = listed.map(Node::head).or(misspelt.map(Node::key_span)).unwrap_or(place.key_span());
    let finding = report.at(least.rule, Some(place), span, message);
    if listed.is_none() {
        let id = schema.id();
        finding.fix(move |place| mend_least(place.tree().node(id), least.keyword));
    }
    misspelt.and(report.level(least.rule)).map(|_| span)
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
        return Fix::rename_to_guess(wrong, &guess(wrong.key(), [keyword])?);
    }
    // A number in quotes is kept; any other value gives way.
    let written = schema.get(keyword);
    let kept =
        written.and_then(Node::as_str).and_then(|text| text.parse::<u32>().ok()).filter(|least| *least > 0);
    let kind = if written.is_some() && kept.is_none() { Manual } else { Unsafe };
    let least = kept.unwrap_or(1);
    let place = schema.get("type").map_or(InsertAt::End, InsertAt::After);
    Fix::new(
        kind,
        format!("Set `{keyword}` to {least}"),
        edit::set_member(schema, place, keyword, Literal::bare(least)),
    )
}

/// Only to a string of the property's own: a schema behind a `$ref` may be another property's too.
fn add_format(property: Node<'_>, format: &str) -> Option<Fix> {
    let schema = if has_type(property, "array") { property.get("items")? } else { property };
    let is_own = !property.is_alias() && !property.holds_aliased() && !schema.is_alias();
    if !is_own
        || !has_type(schema, "string")
        || ["enum", "const", "pattern"].iter().any(|key| schema.contains(key))
    {
        return None;
    }
    let kind = if schema.contains("format") { Manual } else { Unsafe };
    let edits =
        edit::set_member(schema, InsertAt::After(schema.get("type")?), "format", Literal::text(format));
    Fix::new(kind, format!("Set `format` to `{format}`"), edits)
}
