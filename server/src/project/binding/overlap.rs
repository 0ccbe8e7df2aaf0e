//! One fault gives one finding, where a spec and a schema both see it.
//!
//! The other finding is marked and not dropped, so that an `ignore` or `expect` entry for it stays satisfied.

use std::path::PathBuf;

use rustc_hash::FxHashMap;

use crate::openapi::PropertyNames;
use crate::rules::{Finding, Walk};
use crate::schema::Bindings;
use crate::specs::Spec;
use crate::syntax::{Node, NodeId, Tree};

/// The first `of_spec` findings are the spec's, and the rest the schema's.
pub fn supersede(
    findings: &mut [Finding],
    of_spec: usize,
    tree: &Tree,
    bindings: &Bindings,
    specs: &[&Spec],
) {
    let (of_spec, of_schema) = findings.split_at_mut(of_spec);
    excuse_given_names(of_spec, tree, bindings, specs);
    if !of_spec.is_empty() && !of_schema.is_empty() {
        keep_the_graver(of_spec, of_schema, tree);
    }
}

/// The names of an API are judged in its definition, also those in a body that has found no schema.
pub fn excuse_names_of_apis(walk: &mut Walk<'_>, apis: &[PathBuf], specs: &[&Spec]) {
    let (tree, loader, findings) = (walk.tree, walk.loader, &mut walk.report.findings);
    if !findings.iter().any(|finding| judges_name(finding, specs)) {
        return;
    }
    for names in apis.iter().map(|api| PropertyNames::of(api, loader)) {
        for finding in findings.iter_mut().filter(|finding| judges_name(finding, specs)) {
            finding.is_superseded |= finding.node().is_some_and(|node| names.contains(tree.node(node).key()));
        }
    }
}

fn judges_name(finding: &Finding, specs: &[&Spec]) -> bool {
    specs.iter().flat_map(|spec| spec.name_rules).any(|rule| rule.id == finding.rule.id)
}

/// A declared name is judged in the definition, and the key of a map is data.
fn excuse_given_names(findings: &mut [Finding], tree: &Tree, bindings: &Bindings, specs: &[&Spec]) {
    let is_about_name = |finding: &Finding| !finding.is_superseded && judges_name(finding, specs);
    if bindings.is_empty() {
        return;
    }
    let is_given = |member| bindings.all_around(member).any(|binding| binding.gives_name_of(member));
    for finding in findings.iter_mut().filter(|finding| is_about_name(finding)) {
        finding.is_superseded |= finding.node().is_some_and(|node| is_given(tree.node(node)));
    }
}

fn keep_the_graver(of_spec: &mut [Finding], of_schema: &mut [Finding], tree: &Tree) {
    let mut by_node = FxHashMap::<NodeId, Vec<&mut Finding>>::default();
    for finding in
        of_spec.iter_mut().filter(|finding| !finding.is_superseded && finding.rule.group() != "json")
    {
        if let Some(node) = finding.node() {
            by_node.entry(node).or_default().push(finding);
        }
    }
    for finding in of_schema {
        let Some((node, rivals)) =
            finding.node().and_then(|node| Some((tree.node(node), by_node.get_mut(&node)?)))
        else {
            continue;
        };
        let mut rivals: Vec<_> =
            rivals.iter_mut().filter(|rival| is_same_fault(node, rival, finding)).collect();
        // Between equals, a spec knows more about a value, and a schema knows the right name.
        let knows_name = finding.rule.name().ends_with("-property");
        let loses_to = |rival: &Finding| {
            rival.severity > finding.severity || rival.severity == finding.severity && !knows_name
        };
        if rivals.iter().any(|rival| loses_to(rival)) {
            finding.is_superseded = true;
        } else {
            rivals.iter_mut().for_each(|rival| rival.is_superseded = true);
        }
    }
}

fn is_same_fault(node: Node<'_>, of_spec: &Finding, of_schema: &Finding) -> bool {
    match &*of_schema.rule.id {
        _ if of_spec.span != of_schema.span => false,
        "schema/unusable" => false,
        // Both say first which member it is.
        "schema/required" => of_schema
            .message
            .split('`')
            .nth(1)
            .is_some_and(|name| of_spec.message.contains(&format!("`{name}`"))),
        "schema/no-match" | "schema/constraint" if node.is_container() => node.is_empty(),
        _ => true,
    }
}
