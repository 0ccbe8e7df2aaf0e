//! One pass over a value that tells how its schema regards each member.

use rustc_hash::FxHashSet;

use super::Schema;
use super::applying::{Applied, Branches, only};
use super::compiled::Run;
use super::graph::{Id, Keyword, ROOT};
use crate::syntax::Node;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    /// Under `properties`.
    Declared,
    /// Its name is data, as it falls under `additionalProperties` or a pattern.
    MapEntry,
    /// The schema names members, but not this one.
    Undeclared,
    /// The schema says nothing of its object's members, or cannot be seen.
    Unknown,
}

/// How well the members of a value, at all depths, suit a schema.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fit {
    pub declared: usize,
    pub undeclared: usize,
    pub missing: usize,
}

impl Schema {
    /// Looks at names alone, so that a wrong value does not change it.
    pub fn fit(&self, value: Node<'_>) -> Fit {
        let fit = self.run(Some(value), |run| {
            let mut fit = Fit::default();
            run.each_object(value, Branches::All, &mut |object, applying| {
                for member in object.children() {
                    match run.standing(applying, member.key()) {
                        Standing::Declared => fit.declared += 1,
                        Standing::Undeclared => fit.undeclared += 1,
                        Standing::MapEntry | Standing::Unknown => {}
                    }
                }
                let certain = applying.iter().filter(|applied| applied.is_certain);
                let required = certain.flat_map(|applied| run.graph[applied.id].required());
                fit.missing += required.filter(|name| !object.contains(name)).count();
            });
            fit
        });
        fit.unwrap_or_default()
    }
}

impl Run<'_> {
    /// Calls `visit` for each object in `value` that a schema applies to.
    pub fn each_object<'t>(
        &self,
        value: Node<'t>,
        branches: Branches<'t>,
        visit: &mut dyn FnMut(Node<'t>, &[Applied]),
    ) {
        if self.graph.subschemas.is_empty() {
            return;
        }
        let mut pending = vec![(value, only(ROOT))];
        // Aliases and merge keys lead to a node many times, or without end.
        let mut shared = FxHashSet::default();
        while let Some((container, schemas)) = pending.pop() {
            let applying = self.expand(&schemas, Some(container), branches);
            if container.is_object() {
                visit(container, &applying);
            }
            for child in container.children().filter(|child| child.is_container()) {
                let schemas = match child.index() {
                    Some(index) => self.of_element(&applying, index),
                    None => self.of_member(&applying, child.key()),
                };
                let Some(first) = schemas.first() else { continue };
                let is_shared = child.is_alias() || child.parent() != Some(container.target());
                if !is_shared || shared.insert((child.target(), first.id)) {
                    pending.push((child, schemas));
                }
            }
        }
    }

    pub fn declarations(&self, applying: &[Applied], name: &str) -> impl Iterator<Item = Id> {
        applying.iter().filter_map(move |applied| self.graph[applied.id].property(name))
    }

    pub fn standing(&self, applying: &[Applied], name: &str) -> Standing {
        if self.declarations(applying, name).next().is_some() {
            return Standing::Declared;
        }
        let schemas = || applying.iter().map(|applied| &self.graph[applied.id]);
        let is_only_required = schemas().any(|schema| schema.mentions(name));
        let others = self.of_member(applying, name);
        if is_only_required || schemas().any(|schema| schema.is_remote) {
            Standing::Unknown
        } else if others.iter().any(|other| self.graph[other.id].verdict != Some(false)) {
            Standing::MapEntry
        } else if !others.is_empty()
            || schemas().any(|schema| {
                !schema.properties.is_empty() || schema.target(Keyword::PatternProperty).is_some()
            })
        {
            Standing::Undeclared
        } else {
            Standing::Unknown
        }
    }
}
