//! The findings that follow from a shape alone: types, allowed values, missing and unknown members.

use super::{AdditionalMembers, Allowed, Fix, Member, Report, Shape};
use crate::rules::Applicability::{Safe, Unsafe};
use crate::syntax::Node;
use crate::syntax::edit::{self, InsertAt};
use crate::text::nearest::nearest;
use crate::text::quote::{code, list, string};

pub fn report_type(report: &mut Report<'_>, node: Node<'_>, shape: &Shape) {
    let Some(rule) = shape.type_rule else { return };
    let wanted = match (&shape.allowed, shape.name) {
        (Some(allowed), _) => choices(allowed),
        (None, name) if name.starts_with("a ") || name.starts_with("an ") => {
            format!("{name}, which is {}", shape.types.describe())
        }
        (None, _) => shape.types.describe(),
    };
    let verb = if rule.severity == super::Severity::Error { "must" } else { "should" };
    let draft =
        report.at_value(rule, node, format!("{} is {}; it {verb} be {wanted}", node.label(), node.shown()));
    if let Some(mend) = shape.type_fix {
        draft.fix(mend);
    }
}

pub fn check_allowed(report: &mut Report<'_>, node: Node<'_>, allowed: &Allowed) {
    let text = node.scalar();
    let values = || allowed.values.iter().map(|(value, _)| *value);
    if values().any(|value| value == text || allowed.ignores_case && value.eq_ignore_ascii_case(text)) {
        return;
    }
    let other_case = values().find(|value| value.eq_ignore_ascii_case(text));
    let advice = other_case.map_or_else(|| choices(allowed), |value| string(value).to_string());
    let message = format!("{} is {}; use {advice}", node.label(), node.shown());
    let finding = report.at_value(allowed.rule, node, message);
    // Only a change of case keeps the meaning.
    match allowed.rule.has_fix(Safe) {
        true => finding.fix_to(Safe, other_case),
        false => finding.fix_to(Unsafe, nearest(text, values())),
    };
}

/// A misspelt member is one mistake, so it is reported as unknown or as missing, whichever is graver.
pub fn report_members(
    report: &mut Report<'_>,
    object: Node<'_>,
    shape: &'static Shape,
    unknown: Vec<Node<'_>>,
) {
    let absent: Vec<&'static Member> = shape.members.iter().filter(|member| !member.is_in(object)).collect();
    let mut missing: Vec<&'static Member> = absent.clone();
    missing.retain(|member| {
        member.needed_by.is_some() && object.lacks(member.name) && !(shape.may_be_empty && object.is_empty())
    });
    let mut misspelt: Vec<(&str, Node<'_>)> = Vec::new();
    for stray in unknown {
        let AdditionalMembers::Unknown { rule, .. } = shape.additional else { continue };
        let meant = meant_member(stray.key(), &absent);
        let needed = missing.iter().position(|member| Some(member.name) == meant);
        match needed.map(|at| (at, missing[at].needed_by.and_then(|rule| report.level(rule)))) {
            Some((at, level)) if level > report.level(rule) => misspelt.push((missing[at].name, stray)),
            Some((at, _)) => {
                missing.remove(at);
                report_unknown(report, stray, shape, meant);
            }
            None => report_unknown(report, stray, shape, meant),
        }
    }
    for member in missing {
        let stray = misspelt.iter().find(|(name, _)| *name == member.name).map(|(_, stray)| *stray);
        // Where other members are allowed, a slip shows only in what is missing.
        let mut others = object.members().filter(|other| {
            matches!(shape.additional, AdditionalMembers::Free) && shape.member(other.key()).is_none()
        });
        let stray = stray.or_else(|| others.find(|other| nearest(other.key(), [member.name]).is_some()));
        report_missing(report, object, shape, member, stray);
    }
}

fn meant_member(key: &str, absent: &[&'static Member]) -> Option<&'static str> {
    let misnamed = absent.iter().find(|member| member.misnomer == Some(key));
    misnamed.map(|member| member.name).or_else(|| nearest(key, absent.iter().map(|member| member.name)))
}

fn report_unknown(report: &mut Report<'_>, stray: Node<'_>, shape: &Shape, meant: Option<&'static str>) {
    let AdditionalMembers::Unknown { rule, advice, fixes } = shape.additional else { return };
    let advice = match meant {
        Some(name) => format!("did you mean {}?", code(name)),
        None if advice.is_empty() => {
            format!("it takes {}", list(shape.members.iter().map(|member| code(member.name)), "and"))
        }
        None => advice.to_owned(),
    };
    let draft =
        report.at_key(rule, stray, format!("{} does not belong in {}; {advice}", stray.label(), shape.name));
    fixes
        .iter()
        .fold(draft.fix(move |stray| Fix::rename(Unsafe, stray, meant?)), |draft, mend| draft.fix(*mend));
}

fn report_missing(
    report: &mut Report<'_>,
    object: Node<'_>,
    shape: &'static Shape,
    member: &'static Member,
    stray: Option<Node<'_>>,
) {
    let Some(rule) = member.needed_by else { return };
    let verb = if member.is_required() { "must" } else { "should" };
    let message = format!("{} is missing; {} {verb} have it", code(member.name), shape.name);
    let key = stray.map(|stray| stray.key().to_owned());
    let slip = key.as_ref().map(|key| format!(" (is {} a misspelling?)", code(key))).unwrap_or_default();
    let draft = report.at_value(rule, object, message + &slip);
    draft
        .fix(move |object| Fix::rename(Unsafe, object.get(key.as_ref()?)?, member.name))
        .fix(move |object| add_missing(object, shape, member));
}

/// Adds a member after the last one that precedes it in the spec's order.
fn add_missing(object: Node<'_>, shape: &Shape, member: &Member) -> Option<Fix> {
    let earlier = shape.members.iter().take_while(|other| other.name != member.name);
    let previous =
        earlier.filter_map(|other| object.get(other.name)).last().or(object.get(super::SCHEMA_MEMBER));
    let edits = edit::add_member(
        object,
        previous.map_or(InsertAt::Start, InsertAt::After),
        member.name,
        member.minimal_value(Some(object)),
    );
    Fix::new(Unsafe, format!("Add the missing {}", code(member.name)), edits)
}

fn choices(allowed: &Allowed) -> String {
    list(allowed.values.iter().map(|(value, _)| string(value)), "or")
}
