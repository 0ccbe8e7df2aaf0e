//! Moves an entity's values from the layouts that they were written for to the new ones, by name.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::elf::{Enum, Type};
use super::fingerprint::Fingerprint;
use super::layout::{Layout, Property};
use super::layouts::Layouts;
use super::placeholders;
use super::rearranging::{self, Item};
use crate::rules::Context;
use crate::syntax::edit::{self, Edit};
use crate::syntax::{Literal, Node};
use crate::text::quote::{code, count};

/// A layout before and after a change. The types of both name other layouts by their old keys.
#[derive(Clone)]
pub struct Revision {
    /// `None` while nothing proves it.
    pub old: Option<Arc<Layout>>,
    pub new: Arc<Layout>,
    /// The old and the new name of a property that is known to be the same.
    pub renamed: Option<[String; 2]>,
}

impl Revision {
    pub fn to(new: Arc<Layout>) -> Self {
        Self { old: None, new, renamed: None }
    }

    pub fn unchanged(layout: Arc<Layout>) -> Self {
        Self { old: Some(layout.clone()), ..Self::to(layout) }
    }

    /// Where the value of a new property stands in the old layout.
    fn source(&self, property: &Property) -> Option<usize> {
        let name = match &self.renamed {
            Some([old, new]) if *new == property.name => old,
            _ => &property.name,
        };
        self.old.as_ref()?.position(name)
    }

    pub fn added(&self) -> impl Iterator<Item = &Property> {
        self.new.properties.iter().filter(|property| self.old.is_some() && self.source(property).is_none())
    }

    pub fn removed(&self) -> impl Iterator<Item = &Property> {
        let is_renamed = |name: &str| self.renamed.as_ref().is_some_and(|[old, _]| old == name);
        let old = self.old.iter().flat_map(|old| &old.properties);
        old.filter(move |property| !is_renamed(&property.name) && self.new.position(&property.name).is_none())
    }
}

/// Its errors complete a sentence about an entity.
pub struct Mover<'a, 't> {
    revisions: &'a FxHashMap<Fingerprint, Revision>,
    layouts: Layouts<'a, 't>,
    pub edits: Vec<Edit>,
    pub dropped: BTreeSet<String>,
    /// Whether some values are taken to be in their new places already, which nothing proves.
    pub has_presumed: bool,
}

impl<'a, 't> Mover<'a, 't> {
    pub fn new(context: &'a Context<'t>, revisions: &'a FxHashMap<Fingerprint, Revision>) -> Self {
        let layouts = Layouts::new(context);
        revisions.iter().for_each(|(key, revision)| layouts.assume(*key, revision.new.clone()));
        Self { revisions, layouts, edits: Vec::new(), dropped: BTreeSet::new(), has_presumed: false }
    }

    pub fn entity(&mut self, entity: Node<'_>, key: Fingerprint) -> Result<(), String> {
        let before = self.edits.len();
        self.instance(entity, 1, key)?;
        let is_shared = |value: Node<'_>| value.holds_aliased() || value.descendants().any(Node::is_alias);
        if self.edits.len() > before
            && entity.elements().skip(1).any(|value| value.is_alias() || is_shared(value))
        {
            return Err(SHARED.to_owned());
        }
        Ok(())
    }

    /// Moves the values of `list` from position `skip` on.
    fn instance(&mut self, list: Node<'_>, skip: usize, key: Fingerprint) -> Result<(), String> {
        let Some(revision) = self.revisions.get(&key) else { return Ok(()) };
        let values: Vec<Node<'_>> = list.elements().skip(skip).collect();
        let new = &revision.new.properties;
        if values.is_empty() && new.is_empty() {
            return Ok(());
        }
        let name = code(revision.new.short_name());
        let Some(old) = &revision.old else {
            return Err(format!("was written for an earlier {name}, and nothing shows what that was"));
        };
        if values.len() != old.properties.len() {
            // With as many values as today's layout takes, it was changed by hand, in whatever order.
            if values.len() == new.len() {
                self.has_presumed = true;
                return values.iter().zip(new).try_for_each(|(value, new)| self.property(*value, new, new));
            }
            let may_hold_changed = values.iter().any(|value| value.is_container())
                && revision.new.held().any(|held| self.revisions.contains_key(&held));
            if Arc::ptr_eq(old, &revision.new) && !may_hold_changed {
                return Ok(());
            }
            let (given, wanted) = (count(values.len(), "value"), old.properties.len());
            return Err(format!("has {given} for {name}, which took {wanted}; mend that first"));
        }
        let mut items = Vec::new();
        for property in new {
            items.push(match revision.source(property) {
                Some(at) => {
                    self.property(values[at], &old.properties[at], property)?;
                    Item::Old(at)
                }
                None => Item::New(self.placeholder(property)?),
            });
        }
        self.dropped.extend(revision.removed().map(|property| property.name.clone()));
        let edits = rearranging::rearrange(list, skip, &items)
            .ok_or("is written in a way that cannot be changed without losing a comment or its form")?;
        self.edits.extend(edits);
        Ok(())
    }

    fn placeholder(&self, property: &Property) -> Result<Literal, String> {
        let value = property.of_values().and_then(|of_values| placeholders::value(&self.layouts, of_values));
        value.ok_or_else(|| format!("needs a value for {}, whose type has none", code(&property.name)))
    }

    fn property(&mut self, value: Node<'_>, old: &Property, new: &Property) -> Result<(), String> {
        if old.written == new.written && !new.held().any(|held| self.revisions.contains_key(&held)) {
            return Ok(());
        }
        let Some((old_type, new_type)) = old.of_values().zip(new.of_values()) else { return Ok(()) };
        self.value(value, old_type, new_type, new)
    }

    fn value(&mut self, value: Node<'_>, old: &Type, new: &Type, property: &Property) -> Result<(), String> {
        if value.is_alias() && value.is_container() {
            return Err(SHARED.to_owned());
        }
        match (old, new) {
            (Type::List(old), Type::List(new)) | (Type::Optional(old), Type::Optional(new)) => {
                value.children().try_for_each(|part| self.value(part, old, new, property))
            }
            (Type::Map(old), Type::Map(new)) => {
                let parts = value.children().flat_map(|pair| pair.children().zip(old.iter().zip(new.iter())));
                parts.into_iter().try_for_each(|(part, (old, new))| self.value(part, old, new, property))
            }
            (Type::Layout(old), Type::Layout(new)) if old == new && value.is_array() => {
                self.instance(value, 0, *old)
            }
            (Type::Enum(old), Type::Enum(new)) => {
                let Some(member) = same_member(value, old, new) else { return Ok(()) };
                self.edits
                    .extend(edit::replace(value, &member).ok_or("has an ordinal that cannot be changed")?);
                Ok(())
            }
            // Its parts would be taken for the properties of another layout.
            _ if value.is_container() && !value.is_empty() && new.holds_layout() => Err(format!(
                "has values in {} that were not written for the layout that it holds now",
                code(&property.name)
            )),
            _ => Ok(()),
        }
    }
}

const SHARED: &str = "shares a value through a YAML alias, so its values cannot move alone";

/// What to write for an ordinal that now means another member: the new ordinal, or else the name.
fn same_member(value: Node<'_>, old: &Enum, new: &Enum) -> Option<Literal> {
    let ordinal: u64 = value.as_integer()?.parse().ok()?;
    let (name, _) = old.members.iter().find(|(_, known)| *known == ordinal)?;
    match new.names.get(name) {
        Some(now) if *now == ordinal => None,
        Some(now) => Some(Literal::bare(now)),
        None => Some(Literal::text(name)),
    }
}
