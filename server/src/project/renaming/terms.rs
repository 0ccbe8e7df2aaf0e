//! Renames a path, a parameter or an allowed value within its definition, and sees to the rest of a component.
//!
//! URLs and payloads are not rewritten for these, so the rename is withheld if one has the word.

use rustc_hash::FxHashSet;

use super::plan::{Place, Plan};
use super::pointers;
use super::survey::Survey;
use crate::openapi::role;
use crate::project::Analysis;
use crate::schema;
use crate::syntax::Node;
use crate::text::quote::code;

pub fn is_path(analysis: &Analysis, member: Node<'_>) -> bool {
    member.parent().is_some_and(|paths| role::PATHS.is_of(&analysis.roles, paths))
}

pub fn path<'t>(survey: &mut Survey<'t>, item: Node<'t>, new: &str) -> Plan<'t> {
    let mut plan = Plan::of_key(item);
    pointers::add_addresses(&mut plan, survey, &FxHashSet::from_iter([item]), item.key());
    let changed = item.key().split('/').zip(new.split('/')).filter(|(old, new)| old != new);
    for (segment, _) in changed {
        check_users(&mut plan, survey, &format!("/{segment}"));
    }
    // An `operation` in the configuration names the path too.
    let mut operations =
        survey.files.iter().filter_map(|file| file.analysis.settings.contract.operation.as_deref());
    if let Some(operation) = operations.find(|operation| operation.ends_with(item.key())) {
        plan.withhold(|| format!("speclens.json names the operation {}", code(operation)));
    }
    plan
}

/// Its `$ref`s are symbols, and are renamed as such.
pub fn component<'t>(survey: &mut Survey<'t>, component: Node<'t>) -> Plan<'t> {
    let (mut plan, name) = (Plan::default(), component.key());
    pointers::add_configured(&mut plan, survey, &FxHashSet::from_iter([component]), name);
    for (object, family) in survey.objects.clone() {
        for schema in survey.families.schemas(family).iter() {
            let Some(discriminator) = schema.get("discriminator") else { continue };
            let tag = discriminator.get_str("propertyName").and_then(|property| object.get(property));
            let is_mapped = discriminator.get("mapping").is_some_and(|mapping| mapping.contains(name));
            if let Some(tag) = tag.filter(|tag| tag.as_str() == Some(name) && !is_mapped)
                && survey.families.schemas(family).contains(&component.target())
            {
                plan.withhold(|| {
                    let place = survey.place(tag);
                    format!(
                        "{place} selects it by its name; add {} to the discriminator's `mapping` first",
                        code(name)
                    )
                });
            }
        }
    }
    plan
}

/// The name of a parameter, or an element of `enum` with its copies in the same schema.
pub fn text<'t>(survey: &Survey<'t>, value: Node<'t>) -> Plan<'t> {
    let (mut plan, old) = (Plan::default(), value.scalar());
    let schema = if value.is_member() { None } else { value.ancestors().nth(2) };
    let copies = schema.into_iter().flat_map(schema::instances).filter(|copy| copy.as_str() == Some(old));
    let own: FxHashSet<Node<'t>> = copies.chain([value]).map(Node::target).collect();
    own.iter().for_each(|node| plan.add(Place::text(*node)));
    check_users(&mut plan, survey, old);
    let is_use = |node: &Node<'t>| match node.parent().map_or("", Node::key) {
        "mapping" | "parameters" if node.key() == old => true,
        // Another list of allowed values has a finding of its own.
        "enum" => false,
        _ => {
            schema.is_some()
                && node.as_str() == Some(old)
                && node.ancestors().any(|above| is_data(above.key()))
        }
    };
    let nodes = survey.files.iter().filter(|file| file.holds_schemas).flat_map(|file| file.tree.nodes());
    if let Some(other) = nodes.filter(is_use).find(|node| !own.contains(&node.target())) {
        plan.withhold(|| format!("{} has {} too, and would be left behind", survey.place(other), code(old)));
    }
    plan
}

fn is_data(key: &str) -> bool {
    matches!(key, "const" | "default" | "example" | "examples")
}

fn check_users<'t>(plan: &mut Plan<'t>, survey: &Survey<'t>, word: &str) {
    let has_word = |text: &str| {
        text.match_indices(word).any(|(at, _)| {
            let starts = word.starts_with('/') || !text[..at].ends_with(char::is_alphanumeric);
            starts && !text[at + word.len()..].starts_with(char::is_alphanumeric)
        })
    };
    let mut users = survey.files.iter().filter(|file| !file.holds_schemas);
    if let Some(user) = users.find(|file| has_word(&file.analysis.source.text)) {
        plan.withhold(|| format!("{} has {} too, and would be left behind", user.shown, code(word)));
    }
}
