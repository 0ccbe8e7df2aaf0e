//! The findings that a shape gives on one value: its type, and whether it is one of those allowed.

use super::Applicability::Safe;
use super::members::offer;
use super::{Allowed, Fix, Report, Shape};
use crate::syntax::Node;
use crate::text::nearest::guess;
use crate::text::quote::{list, string};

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
    let finding =
        report.at_value(rule, node, format!("{} is {}; it {verb} be {wanted}", node.label(), node.shown()));
    if let Some(fix) = shape.type_fix {
        finding.fix(fix);
    }
}

pub fn check_allowed(report: &mut Report<'_>, node: Node<'_>, shape: &'static Shape, allowed: &Allowed) {
    let text = node.scalar();
    if shape.allows(text) {
        return;
    }
    let other_case = shape.allowed_values().find(|value| value.eq_ignore_ascii_case(text));
    let advice = other_case.map_or_else(|| choices(allowed), |value| string(value).to_string());
    let message = format!("{} is {}; use {advice}", node.label(), node.shown());
    // Only a change of case can keep the meaning, and only the rule knows whether it does.
    let same_meaning = other_case.filter(|_| allowed.rule.has_fix(Safe));
    offer(report.at_value(allowed.rule, node, message), allowed.rule, move |node| match same_meaning {
        Some(value) => Fix::set_text(Safe, node, value),
        None => Fix::set_guessed_text(node, &guess(node.scalar(), shape.allowed_values())?),
    });
}

fn choices(allowed: &Allowed) -> String {
    list(allowed.values.iter().map(|(value, _)| string(value)), "or")
}
