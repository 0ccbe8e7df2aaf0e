//! Hovers: the rule behind a finding, what a member means, and what a value stands for.

use super::{Document, binding, bound};
use crate::project::{Detection, catalogue};
use crate::rules::{Context, Member, Shape, Types};
use crate::syntax::{Node, Span};
use crate::text::description::inert;
use crate::text::prose::Prose;
use crate::text::quote::{code, list, string};

pub struct Hover {
    pub span: Span,
    pub prose: Prose,
}

pub fn hover(document: Document<'_>, offset: usize) -> Option<Hover> {
    let (mut prose, mut span) = (Prose::default(), None);
    let mut explained = Vec::new();
    for finding in document.findings.iter().filter(|finding| finding.span.touches(offset)) {
        if !explained.contains(&&finding.rule.id) {
            explained.push(&finding.rule.id);
            prose = prose.then_apart(catalogue::brief(&finding.rule));
            span = Some(finding.span);
        }
    }
    if let Some(node) = document.analysis.tree.node_at(offset) {
        let place = [node.key_span(), node.head()].into_iter().find(|span| span.touches(offset));
        if place.is_some() {
            // On a wrong value, the rule has already said what the member takes.
            let with_member = explained.is_empty() || place == Some(node.key_span());
            prose = prose.then_apart(bound::about(document.analysis, node));
            prose = prose.then_apart(document.with_context(|context| about(context, node, with_member)));
            span = span.or(place);
        }
        // A block has no brace, so its first key stands in.
        if node.root().head().touches(offset) {
            prose =
                prose.then_apart(document.analysis.detection_at(node).map(about_spec).unwrap_or_default());
        }
        prose = prose.then_apart(binding::hover(document.analysis, node, offset));
    }
    Some(Hover { span: span?, prose }).filter(|hover| !hover.prose.is_empty())
}

/// A member's meaning, type, default and whether it is required.
pub(super) fn about_member(member: &Member) -> Prose {
    let takes_anything = member.shape.alternatives().iter().any(|shape| shape.types == Types::ANY);
    let types = if takes_anything { String::new() } else { member.shape.describe() + " · " };
    let facts = types + member.presence();
    let allowed = member.shape.allowed.filter(|allowed| allowed.values.len() > 1);
    let values = allowed.map(|allowed| {
        format!("One of {}.", list(allowed.values.iter().map(|(value, _)| string(value)), "or"))
    });
    let default = member.default.map(|default| format!("Default: {}.", code(default)));
    let notes: Vec<String> = [values, default].into_iter().flatten().collect();
    Prose::titled(code(member.name), facts).paragraph(member.doc).paragraph(notes.join(" "))
}

fn about<'t>(context: &Context<'t>, node: Node<'t>, with_member: bool) -> Prose {
    let role = context.roles.of(node);
    let member = node
        .parent()
        .and_then(|parent| context.roles.of(parent)?.member(node.key()))
        .filter(|member| !member.doc.is_empty());
    let explained = role.and_then(|shape| shape.hover?(context, node));
    match (member, explained) {
        (Some(_), explained) if !with_member => explained.unwrap_or_default(),
        (Some(member), explained) => explained.unwrap_or_default().then_apart(about_member(member)),
        (None, Some(explained)) => explained,
        (None, None) => role.filter(|_| !node.is_root()).map(about_shape).unwrap_or_default(),
    }
}

fn about_shape(shape: &Shape) -> Prose {
    if shape.doc.is_empty() {
        Prose::default()
    } else {
        Prose::titled(crate::text::words::capitalise(shape.name), "").paragraph(shape.doc)
    }
}

fn about_spec(Detection { spec, reason, .. }: &Detection) -> Prose {
    Prose::titled(inert(spec.name()), format!("checked as `{}`, because {reason}", spec.id()))
}
