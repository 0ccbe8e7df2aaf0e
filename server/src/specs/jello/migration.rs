//! A change of one layout, carried through all that depends on it: whole, or not at all.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::fingerprint::{Fingerprint, LAYOUT};
use super::layout::{Layout, Property};
use super::layouts::Layouts;
use super::moving::{Mover, Revision};
use super::origin;
use super::users::{self, AS_TYPE, Users};
use crate::rules::{Context, FileEdits};
use crate::symbols::Symbol;
use crate::syntax::Node;
use crate::syntax::edit::{self, Edit};
use crate::text::quote::code;

pub struct Migration {
    /// By their old keys: the changed layout, and each that has to change with it.
    revisions: FxHashMap<Fingerprint, Revision>,
    new_keys: FxHashMap<Fingerprint, Fingerprint>,
    users: Users,
}

#[derive(Default)]
pub struct Outcome {
    /// The document at hand comes first.
    pub files: Vec<FileEdits>,
    /// The properties whose values it takes away.
    pub dropped: BTreeSet<String>,
    /// Whether it takes some values to be in their new places already.
    pub has_presumed: bool,
    /// The spellings of the keys that it replaces.
    pub retired: Vec<String>,
}

impl Migration {
    /// Where a revision lacks its old layout, that is looked for.
    pub fn plan(context: &Context<'_>, key: Fingerprint, revision: Revision) -> Result<Self, String> {
        if !context.index.is_ready() {
            return Err("the workspace is still being indexed".to_owned());
        }
        let revisions = [(key, revision)].into_iter().collect();
        let mut migration = Self { revisions, new_keys: FxHashMap::default(), users: Users::default() };
        let layouts = Layouts::new(context);
        let mut edited = vec![key];
        while let Some(key) = edited.pop() {
            let reached = migration.users.add(context, &key.base64());
            for name in reached {
                let Some(key) = migration.take_in(context, &layouts, &name)? else { continue };
                edited.extend(edited_within_new_properties(&layouts, &migration.revisions[&key]));
            }
        }
        migration.check_placeholders(context)?;
        migration.compute_keys()?;
        Ok(migration)
    }

    /// All edits, with `own` among those of the document at hand.
    pub fn apply(&self, context: &Context<'_>, own: Vec<Edit>) -> Result<Outcome, String> {
        let mut outcome = Outcome::default();
        let mut files = vec![context.own_edits(self.edits_in(context, own, &mut outcome)?)];
        for path in &self.users.paths {
            files.extend(context.edits_in(path, |other| self.edits_in(other, Vec::new(), &mut outcome))?);
        }
        let replaced = self.new_keys.iter().filter(|(old, new)| old != new);
        let retired = replaced.flat_map(|(old, _)| old.spellings()).collect();
        Ok(Outcome { files, retired, ..outcome })
    }

    /// Adds the revision of a layout that is reached. One that is unfinished and unused needs none.
    fn take_in(
        &mut self,
        context: &Context<'_>,
        layouts: &Layouts<'_, '_>,
        name: &str,
    ) -> Result<Option<Fingerprint>, String> {
        let key = Fingerprint::parse(name);
        if key.is_none_or(|key| !self.revisions.contains_key(&key)) {
            let declared = key.and_then(|key| Some((key, layouts.get(key)?)));
            match declared.filter(|(_, layout)| layout.fingerprint().is_some()) {
                Some((key, layout)) => _ = self.revisions.insert(key, revision_of(context, key, layout)?),
                None if users::is_used(context, name) => return Err(unfinished(context, name)),
                None => return Ok(None),
            }
        }
        let Some((key, revision)) = key.and_then(|key| Some((key, self.revisions.get_mut(&key)?))) else {
            return Ok(None);
        };
        if revision.old.is_none() && self.users.has_entities {
            revision.old = origin::find(context, key, &revision.new);
        }
        Ok(Some(key))
    }

    /// A placeholder holds a layout by its name, so the values in that place cannot be followed.
    fn check_placeholders(&self, context: &Context<'_>) -> Result<(), String> {
        let changed = self.revisions.values().flat_map(|revision| revision.old.iter().chain([&revision.new]));
        match changed
            .filter_map(|layout| Some((users::placeholder_holder(context, &layout.name)?, &layout.name)))
            .min()
        {
            Some((holder, name)) => Err(format!(
                "{} holds {} by a placeholder; put the fingerprint there first",
                code(&holder),
                code(name)
            )),
            None => Ok(()),
        }
    }

    /// A layout's key follows from the keys of those that it holds.
    fn compute_keys(&mut self) -> Result<(), String> {
        let mut holders: FxHashMap<Fingerprint, Vec<Fingerprint>> = FxHashMap::default();
        let mut waiting: FxHashMap<Fingerprint, usize> = FxHashMap::default();
        for (key, revision) in &self.revisions {
            for held in revision.new.held().filter(|held| self.revisions.contains_key(held)) {
                holders.entry(held).or_default().push(*key);
                *waiting.entry(*key).or_default() += 1;
            }
        }
        let mut ready: Vec<_> =
            self.revisions.keys().copied().filter(|key| !waiting.contains_key(key)).collect();
        while let Some(key) = ready.pop() {
            let new = self.revisions[&key].new.fingerprint_with(|property| self.new_bytes(property));
            self.new_keys.insert(key, new.ok_or("a type is malformed or a placeholder; mend that first")?);
            for holder in holders.remove(&key).unwrap_or_default() {
                let count = waiting.entry(holder).or_default();
                *count -= 1;
                if *count == 0 {
                    ready.push(holder);
                }
            }
        }
        if self.new_keys.len() < self.revisions.len() {
            return Err("a layout holds itself, so it can have no fingerprint".to_owned());
        }
        Ok(())
    }

    fn new_bytes(&self, property: &Property) -> Option<Vec<u8>> {
        let mut bytes = property.bytes()?.to_vec();
        for (at, old) in &property.parsed.as_ref()?.layouts {
            bytes[*at..*at + Fingerprint::LENGTH].copy_from_slice(&self.new_keys.get(old).unwrap_or(old).0);
        }
        Some(bytes)
    }

    fn edits_in(
        &self,
        context: &Context<'_>,
        mut edits: Vec<Edit>,
        outcome: &mut Outcome,
    ) -> Result<Vec<Edit>, String> {
        let tree = context.tree;
        let name = context.path().and_then(|path| path.file_name()).map(|name| name.to_string_lossy());
        let file = name.map_or("this file".to_owned(), |name| code(&name).to_string());
        if tree.damage() > 0 {
            return Err(format!("{file} has a syntax error"));
        }
        let mut mover = Mover::new(context, &self.revisions);
        for (old, new) in &self.new_keys {
            for symbol in context.symbols.occurrences(LAYOUT.key(&old.base64())) {
                let node = tree.node(symbol.node);
                let text = new.spelled_like(&tree.text()[symbol.span.range()]);
                edits.extend(respell(node, symbol, &text).ok_or(format!("{file} has the new key already"))?);
                if let Some(entity) =
                    node.parent().filter(|_| !symbol.is_definition && symbol.detail != AS_TYPE)
                {
                    mover
                        .entity(entity, *old)
                        .map_err(|why| format!("{} in {file} {why}", entity.label()))?;
                }
            }
        }
        edits.append(&mut mover.edits);
        edits.sort_by_key(|edit| edit.span);
        // Aliases of one YAML scalar all lead to the same edit.
        edits.dedup_by(|a, b| a == b && !a.span.is_empty());
        if edits.windows(2).any(|pair| pair[0].span.end() > pair[1].span.start()) {
            return Err(format!("two changes meet in one place of {file}; make one at a time"));
        }
        if edit::changes_kept_lines(tree, &edits) {
            return Err(format!(
                "a `|+` scalar in {file} would gain or lose blank lines; put it in quotes first"
            ));
        }
        outcome.dropped.append(&mut mover.dropped);
        outcome.has_presumed |= mover.has_presumed;
        Ok(edits)
    }
}

/// Writes `text` in place of a symbol, in quotes if YAML needs them.
pub fn respell(node: Node<'_>, symbol: Symbol<'_>, text: &str) -> Option<Vec<Edit>> {
    if symbol.is_definition {
        edit::rename(node, text)
    } else if symbol.span == node.inner_span() {
        edit::set_text(node, text)
    } else {
        Some(vec![Edit::replace(symbol.span, text)])
    }
}

fn revision_of(context: &Context<'_>, key: Fingerprint, layout: Arc<Layout>) -> Result<Revision, String> {
    if layout.fingerprint() == Some(key) {
        return Ok(Revision::unchanged(layout));
    }
    let (name, data) = (key.base64(), layout.to_data(false));
    let differs = |other: Symbol<'_>| other.label != layout.name || other.data != data;
    match context.definition_where(LAYOUT.key(&name), differs) {
        Some(_) => Err(format!("two edited layouts have the key of {}", code(&layout.name))),
        None => Ok(Revision::to(layout)),
    }
}

fn unfinished(context: &Context<'_>, name: &str) -> String {
    let Some(found) = context.definition(LAYOUT.key(name)) else {
        return "a layout is unfinished".to_owned();
    };
    let (label, file) = (code(found.symbol().label), context.file_of(&found));
    format!("{label} in {file} has to change too, and has no fingerprint yet; mend it first")
}

/// A new property's placeholder is written for today's layouts, so those must get their new keys now.
fn edited_within_new_properties(layouts: &Layouts<'_, '_>, revision: &Revision) -> Vec<Fingerprint> {
    let mut queue: Vec<Fingerprint> = revision.added().flat_map(Property::held).collect();
    let (mut seen, mut edited) = (BTreeSet::new(), Vec::new());
    while let Some(key) = queue.pop() {
        let Some(layout) = seen.insert(key.0).then(|| layouts.get(key)).flatten() else { continue };
        if layout.fingerprint().is_some_and(|computed| computed != key) {
            edited.push(key);
        }
        queue.extend(layout.held());
    }
    edited
}
