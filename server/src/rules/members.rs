//! Missing and unknown members. One that is merely astray is one finding, whose fix moves the real value.

use super::Applicability::{self, Manual, Safe, Unsafe};
use super::strays::{Block, Stray};
use super::{AdditionalMembers, FindingBuilder, Fix, Member, Report, Roles, Rule, SCHEMA_MEMBER, Shape};
use crate::syntax::edit::{self, InsertAt};
use crate::syntax::{Literal, Node, NodeId};
use crate::text::quote::{code, list};

pub fn report<'t>(
    report: &mut Report<'_>,
    roles: &Roles,
    object: Node<'t>,
    shape: &'static Shape,
    unknown: &[Node<'t>],
) {
    let block = Block::of(roles, object, shape);
    let strays = if unknown.is_empty() { Vec::new() } else { block.strays_in_it(roles) };
    for node in unknown {
        match strays.iter().find(|stray| stray.node == *node) {
            Some(stray) if is_told_at_home(report, stray) => {
                if let Some(rule) = stray.breaks {
                    report.at_key(rule, *node, "").superseded();
                }
            }
            stray => report_unknown(report, roles, block, *node, stray),
        }
    }
    let is_missing =
        |member: &&Member| member.needed_by.is_some() && !member.is_in(object) && object.lacks(member.name);
    // With no fix to take them away, these stay, and any of them may hold what a missing member should.
    let mut unexplained: Vec<Node<'t>> = Vec::new();
    if matches!(shape.additional, AdditionalMembers::Unknown { fixes: [], .. }) {
        unexplained.extend(unknown.iter().filter(|node| strays.iter().all(|stray| stray.node != **node)));
    }
    if shape.may_be_empty && object.is_empty() {
        return;
    }
    let strays = block.strays_for_it(roles);
    let mut absent = Vec::new();
    for member in shape.members.iter().filter(is_missing) {
        let parts = block.inner(member).map(|inner| inner.strays_for_it(roles)).unwrap_or_default();
        match strays.iter().find(|stray| stray.member.name == member.name) {
            Some(stray) if is_told_at_home(report, stray) => report_astray(report, object, shape, stray),
            Some(_) => {
                if let Some(rule) = member.needed_by {
                    report.at_value(rule, object, "").superseded();
                }
            }
            None if parts.is_empty() => {
                let may_be_there = unexplained.iter().any(|node| member.shape.admits(*node));
                absent.push((member, if may_be_there { Manual } else { Safe }));
            }
            None => report_scattered(report, object, shape, member, &parts),
        }
    }
    report_absent(report, object, shape, absent);
}

/// A stray is reported as unknown where it stands, or as missing where it belongs, whichever is graver.
fn is_told_at_home(report: &Report<'_>, stray: &Stray<'_>) -> bool {
    let level = |rule: Option<&Rule>| rule.and_then(|rule| report.level(rule));
    match (stray.home.object, stray.home.slot) {
        (Some(home), _) => {
            let is_missing =
                home.lacks(stray.member.name) && !(stray.home.shape.may_be_empty && home.is_empty());
            is_missing && level(stray.member.needed_by) > level(stray.breaks)
        }
        (None, slot) => {
            stray.is_sure && level(slot.and_then(|(_, block)| block.needed_by)) >= level(stray.breaks)
        }
    }
}

fn report_unknown<'t>(
    report: &mut Report<'_>,
    roles: &Roles,
    block: Block<'t>,
    node: Node<'t>,
    stray: Option<&Stray<'t>>,
) {
    let AdditionalMembers::Unknown { rule, advice, fixes } = block.shape.additional else { return };
    let advice = match stray {
        Some(stray) if stray.is_at_home() => format!("did you mean {}?", code(stray.member.name)),
        Some(stray) if stray.is_sure && node.key() == stray.member.name => {
            format!("move it into {}", name_of(stray.home))
        }
        Some(stray) => format!("is it the {} of {}?", code(stray.member.name), name_of(stray.home)),
        None if advice.is_empty() => {
            format!("it takes {}", list(block.shape.members.iter().map(|member| code(member.name)), "and"))
        }
        None => advice.to_owned(),
    };
    let message = format!("{} does not belong in {}; {advice}", node.label(), block.shape.name);
    // Filing it away with the other strays would hide what it may really be.
    let is_doubtful = !fixes.is_empty() && (stray.is_some() || block.has_place_for(roles, node));
    let finding = offer(report.at_key(rule, node, message), rule, put_right(stray));
    fixes.iter().fold(finding, |finding, fix| {
        finding.fix(move |node| Some(fix(node)?.at_most(if is_doubtful { Manual } else { Safe })))
    });
}

fn report_astray(report: &mut Report<'_>, object: Node<'_>, shape: &'static Shape, stray: &Stray<'_>) {
    let (member, Some(rule)) = (stray.member, stray.member.needed_by) else { return };
    let hint = match stray.is_at_home() {
        true => format!("is {} meant?", stray.node.label()),
        false => format!("is it the {} in {}?", stray.node.label(), whereabouts(stray.node)),
    };
    let message = format!("{} ({hint})", missing(shape, member));
    let finding = report.at_value(rule, object, message).related(stray.node.key_span(), "perhaps this one");
    // Beside the real value, a placeholder would hide it.
    let add = move |object: Node<'_>| Some(add_missing(object, shape, member)?.at_most(Manual));
    offer(offer(finding, rule, put_right(Some(stray))), rule, add);
}

/// A block is missing, but some of its members stand around it.
fn report_scattered(
    report: &mut Report<'_>,
    object: Node<'_>,
    shape: &'static Shape,
    block: &'static Member,
    parts: &[Stray<'_>],
) {
    let Some(rule) = block.needed_by else { return };
    let sure: Vec<&Stray<'_>> = parts.iter().filter(|part| part.is_sure).collect();
    let names = list(sure.iter().map(|part| part.node.label()), "and");
    let message = match sure.len() {
        0 => missing(shape, block),
        1 => format!("{} is missing; {names} belongs inside it", code(block.name)),
        _ => format!("{} is missing; {names} belong inside it", code(block.name)),
    };
    let moves: Vec<(NodeId, &str)> = sure.iter().map(|part| (part.node.id(), part.member.name)).collect();
    offer(report.at_value(rule, object, message), rule, move |object| {
        let place = insertion_point(object, shape, block);
        if moves.is_empty() {
            // Once it is there, each of its members is judged apart.
            let edits = edit::add_member(object, place, block.name, Literal::empty_object());
            return Fix::new(Unsafe, format!("Add the missing {}", code(block.name)), edits);
        }
        let members: Vec<_> = moves.iter().map(|(id, name)| (object.tree().node(*id), *name)).collect();
        let title = format!("Move {names} into a new {}", code(block.name));
        Some(
            Fix::new(Unsafe, title, edit::gather(&members, object, place, block.name))?
                .gathering(&members, object),
        )
    });
}

/// Each member comes with the most that adding it can promise.
fn report_absent(
    report: &mut Report<'_>,
    object: Node<'_>,
    shape: &'static Shape,
    absent: Vec<(&'static Member, Applicability)>,
) {
    // All these findings share a span, so one of them offers the action for all.
    let mut together =
        (absent.len() > 1).then(|| absent.iter().map(|(member, _)| *member).collect::<Vec<_>>());
    let loosest = absent.iter().map(|(_, limit)| *limit).max().unwrap_or(Safe);
    for (member, limit) in absent {
        let Some(rule) = member.needed_by else { continue };
        let finding = report.at_value(rule, object, missing(shape, member));
        let all = together.take();
        let finding =
            offer(finding, rule, move |object| Some(add_missing(object, shape, member)?.at_most(limit)));
        offer(finding, rule, move |object| {
            Some(add_all_missing(object, shape, all.as_ref()?)?.at_most(loosest))
        });
    }
}

/// A rule that declares no fix gets none from its shape.
pub(super) fn offer<'a>(
    finding: FindingBuilder<'a>,
    rule: &Rule,
    build: impl Fn(Node<'_>) -> Option<Fix> + Send + Sync + 'static,
) -> FindingBuilder<'a> {
    if rule.fixes.is_empty() { finding } else { finding.fix(build) }
}

/// Builds the fix that renames a stray, or moves it into a block that is there.
fn put_right(stray: Option<&Stray<'_>>) -> impl Fn(Node<'_>) -> Option<Fix> + use<> {
    let plan = stray.and_then(|stray| {
        let applicability = if stray.is_sure { Unsafe } else { Manual };
        Some((stray.node.id(), stray.home.object?.id(), stray.home.shape, stray.member, applicability))
    });
    move |at| {
        let (node, home, shape, member, applicability) = plan?;
        let (node, home) = (at.tree().node(node), at.tree().node(home));
        if node.parent() == Some(home) {
            return Some(Fix { is_guess: true, ..Fix::rename(applicability, node, member.name)? });
        }
        let renamed =
            if node.key() == member.name { String::new() } else { format!(" as {}", code(member.name)) };
        let title = format!(
            "Move {} into {}{renamed}",
            node.label(),
            name_of(Block { shape, object: Some(home), slot: None })
        );
        let edits = edit::move_member_as(node, home, insertion_point(home, shape, member), member.name);
        Some(Fix::new(applicability, title, edits)?.moving(node))
    }
}

fn add_missing(object: Node<'_>, shape: &Shape, member: &Member) -> Option<Fix> {
    let value = member.minimal_value(Some(object));
    let applicability = kind_of_addition(member, &value);
    let edits = edit::add_member(object, insertion_point(object, shape, member), member.name, value);
    Some(Fix::new(applicability, format!("Add the missing {}", code(member.name)), edits)?.placeholder())
}

fn add_all_missing(object: Node<'_>, shape: &Shape, members: &[&Member]) -> Option<Fix> {
    let values: Vec<Literal> = members.iter().map(|member| member.minimal_value(Some(object))).collect();
    let applicability =
        members.iter().zip(&values).map(|(member, value)| kind_of_addition(member, value)).max()?;
    let additions = members
        .iter()
        .zip(values)
        .map(|(member, value)| (previous(object, shape, member), member.name, value));
    let edits = edit::add_members(object, &additions.collect::<Vec<_>>());
    Some(Fix::new(applicability, "Add all missing members", edits)?.placeholder())
}

fn kind_of_addition(member: &Member, value: &Literal) -> Applicability {
    if member.is_guessed {
        Manual
    } else if *value == Literal::empty_object() && member.needed_by.is_some_and(|rule| rule.has_fix(Safe)) {
        Safe
    } else {
        Unsafe
    }
}

/// The last member that precedes `member` in the spec's order.
fn previous<'t>(object: Node<'t>, shape: &Shape, member: &Member) -> Option<Node<'t>> {
    let earlier = shape.members.iter().take_while(|other| other.name != member.name);
    earlier.filter_map(|other| object.get(other.name)).last().or(object.get(SCHEMA_MEMBER))
}

fn insertion_point<'t>(object: Node<'t>, shape: &Shape, member: &Member) -> InsertAt<'t> {
    previous(object, shape, member).map_or(InsertAt::Start, InsertAt::After)
}

fn missing(shape: &Shape, member: &Member) -> String {
    let verb = if member.is_required() { "must" } else { "should" };
    format!("{} is missing; {} {verb} have it", code(member.name), shape.name)
}

fn whereabouts(node: Node<'_>) -> String {
    node.parent().map(|object| object.label().to_string()).unwrap_or_default()
}

fn name_of(block: Block<'_>) -> String {
    match (block.object.filter(|object| object.is_member()), block.shape.name.split_once(' ')) {
        (Some(object), _) => object.label().to_string(),
        (None, Some((_, noun))) => format!("the {noun}"),
        (None, None) => block.shape.name.to_owned(),
    }
}
