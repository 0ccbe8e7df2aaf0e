//! The steps of pointers that pass through a renamed member.

use std::ops::Range;

use percent_encoding::percent_decode_str;
use rustc_hash::FxHashSet;

use super::plan::{Place, Plan, Spelling, escape};
use super::survey::Survey;
use crate::schema::{Families, Family};
use crate::syntax::{Directive, Node, Span};
use crate::text::quote::code;

/// Adds the addresses that lead to or through one of `members`, which are all called `name`.
pub fn add_addresses<'t>(
    plan: &mut Plan<'t>,
    survey: &mut Survey<'t>,
    members: &FxHashSet<Node<'t>>,
    name: &str,
) {
    let escaped = escape(name);
    for at in 0..survey.references.len() {
        let reference = survey.references[at];
        if reference.scalar().contains(&escaped) || reference.scalar().contains('%') {
            add_address(plan, survey, reference, members, name);
        }
    }
    add_configured(plan, survey, members, name);
}

/// The same for those in the configuration and in the comments of pages.
pub fn add_configured<'t>(
    plan: &mut Plan<'t>,
    survey: &mut Survey<'t>,
    members: &FxHashSet<Node<'t>>,
    name: &str,
) {
    for address in survey.configured.clone() {
        add_address(plan, survey, address, members, name);
    }
    let escaped = escape(name);
    for file in &survey.files {
        for (directive, _) in file.tree.blocks().iter().filter_map(|block| block.directive.as_ref()) {
            if let Directive::Schema(address) = directive
                && steps_of_address(address).into_iter().any(|step| address[step] == escaped)
            {
                plan.withhold(|| format!("a comment in {} points at {}", file.shown, code(address)));
            }
        }
    }
}

fn add_address<'t>(
    plan: &mut Plan<'t>,
    survey: &mut Survey<'t>,
    reference: Node<'t>,
    members: &FxHashSet<Node<'t>>,
    name: &str,
) {
    let escaped = escape(name);
    let text = reference.scalar();
    let mut steps = steps_of_address(text);
    steps.retain(|step| {
        percent_decode_str(&text[step.clone()]).eq(escaped.bytes())
            && survey
                .families
                .resolve(reference, &text[..step.end])
                .is_some_and(|node| members.contains(&node))
    });
    plan.add(Place::parts(reference, false, Spelling::Address, steps));
}

/// Adds the runtime expressions that name the member `name` of an object of these families.
pub fn add_expressions<'t>(
    plan: &mut Plan<'t>,
    survey: &mut Survey<'t>,
    families: &FxHashSet<Family>,
    name: &str,
) {
    let escaped = escape(name);
    for at in 0..survey.expressions.len() {
        let expression = &survey.expressions[at];
        let (node, is_key) = (expression.node, expression.is_in_key);
        let text = if is_key { node.key() } else { node.scalar() };
        let mut steps = steps(text, expression.pointer.clone());
        if steps.iter().all(|step| text[step.clone()] != escaped) {
            continue;
        }
        let Some(schemas) = &expression.schemas else {
            plan.withhold(|| format!("{} has {}, which may mean it", survey.place(node), code(text)));
            continue;
        };
        let schemas: Vec<Node<'t>> =
            schemas.iter().filter_map(|schema| survey.families.own(*schema)).collect();
        let mut holders: Vec<Family> =
            schemas.into_iter().map(|schema| survey.families.of([schema])).collect();
        steps.retain(|step| {
            let step = &text[step.clone()];
            let is_meant = step == escaped && holders.iter().any(|holder| families.contains(holder));
            for holder in &mut holders {
                *holder = match step.parse() {
                    Ok(index) => survey.families.of_element(*holder, index),
                    Err(_) => survey.families.of_member(*holder, &step.replace("~1", "/").replace("~0", "~")),
                };
            }
            is_meant
        });
        plan.add(Place::parts(node, is_key, Spelling::Pointer, steps));
    }
}

/// The step of a `$ref` that the cursor is on, and the node that the address leads to up to there.
pub fn step_under<'t>(
    families: &mut Families<'t>,
    reference: Node<'t>,
    offset: usize,
) -> Option<(Span, Node<'t>)> {
    let (text, span) = (reference.as_str()?, reference.inner_span());
    if reference.tree().text()[span.range()] != *text {
        return None;
    }
    let step = steps_of_address(text)
        .into_iter()
        .find(|step| (step.start..=step.end).contains(&(offset - span.start())))?;
    let target = families.resolve(reference, &text[..step.end])?;
    Some((Span::new(span.start() + step.start, span.start() + step.end), target))
}

fn steps_of_address(address: &str) -> Vec<Range<usize>> {
    address.find('#').map(|hash| steps(address, hash + 1..address.len())).unwrap_or_default()
}

/// Those of the pointer that stands at `pointer` in the text.
fn steps(text: &str, pointer: Range<usize>) -> Vec<Range<usize>> {
    let starts = text[pointer.clone()].match_indices('/').map(|(at, _)| pointer.start + at + 1);
    starts
        .map(|start| start..text[start..pointer.end].find('/').map_or(pointer.end, |length| start + length))
        .collect()
}
