//! A layout whose key is not its fingerprint: the finding, and the ways to give it the right key.

use std::sync::Arc;

use super::fingerprint::{Fingerprint, LAYOUT, is_verified};
use super::layout::Layout;
use super::layouts::BUILT_IN;
use super::migration::{self, Migration, Outcome};
use super::moving::Revision;
use super::rules::FINGERPRINT_MISMATCH;
use super::users::{self, Users};
use super::{declarations, origin};
use crate::rules::Applicability::{self, Manual, Safe, Unsafe};
use crate::rules::{Context, Elsewhere, FileEdits, Fix, Report};
use crate::syntax::Node;
use crate::syntax::edit::{self, Edit};
use crate::text::quote::{code, list};

const UPDATE: &str = "Update the fingerprint";

pub fn check_keys(context: &Context<'_>, report: &mut Report<'_>) {
    for symbol in
        context.symbols.defined().filter(|symbol| symbol.key.kind == &LAYOUT && !is_verified(*symbol))
    {
        let Some(edited) = Edited::read(context.tree.node(symbol.node)) else { continue };
        let computed = edited.computed.spelled_like(edited.list.key());
        let message = format!(
            "this is not the layout's fingerprint; its name and properties give {}{}",
            code(&computed),
            edited
                .obstacle(context)
                .map(|why| format!(". Its entities stay as they are: {why}"))
                .unwrap_or_default()
        );
        report
            .at_key(&FINGERPRINT_MISMATCH, edited.list, message)
            .fix_in(|context, list| {
                Some(
                    Edited::read(list)?
                        .update(context)
                        .unwrap_or_else(|why| Fix::withheld(Unsafe, UPDATE, why)),
                )
            })
            .fix_in(|context, list| Edited::read(list)?.update_as_rename(context))
            .fix_in(|context, list| Edited::read(list)?.update_keys_alone(context));
    }
}

/// The update that is on offer anywhere in the layout, if it needs no decision.
pub fn refactor(context: &Context<'_>, list: Node<'_>) -> Option<Fix> {
    let fix = Edited::read(list)?.update(context).ok()?;
    (fix.applicability < Manual && fix.assure_none_left(context).is_ok()).then_some(fix)
}

/// Gives a layout whose key is no fingerprint its first one, and the entities that name that key too.
pub fn compute(context: &Context<'_>, list: Node<'_>) -> Option<Fix> {
    let (name, layout) = (list.key(), Layout::read(list)?);
    let new = layout.fingerprint()?.base64();
    let users = Users::of(context, name);
    let is_used = users.has_entities;
    if !context.index.is_ready() || is_used && users::namesake(context, name).is_some() {
        return None;
    }
    let uses_in = |context: &Context<'_>| {
        let uses = context.symbols.references(LAYOUT.key(name));
        let edits = edit::all(uses.map(|used| migration::respell(context.tree.node(used.node), used, &new)));
        edits.ok_or_else(String::new)
    };
    let own = [edit::rename(list, &new)?, uses_in(context).ok()?].concat();
    let mut files = vec![context.own_edits(own)];
    for path in &users.paths {
        files.extend(context.edits_in(path, uses_in).ok()?);
    }
    // Without a property of a known type it may be an entity, whose key is its identity.
    let is_layout = list.elements().skip(1).flat_map(Node::members).any(declarations::has_known_type);
    let applicability = match name {
        // A file that is not recognised may name any other key.
        "" if !is_used => Safe,
        _ if is_layout => Unsafe,
        _ => Manual,
    };
    whole_fix(list, applicability, "Compute the fingerprint", files)
}

/// Makes `edits`, which turn a layout into `new`, and carries that through all that uses it.
pub fn revise(
    context: &Context<'_>,
    list: Node<'_>,
    new: Layout,
    renamed: Option<[String; 2]>,
    mut edits: Vec<Edit>,
) -> Result<Outcome, String> {
    let key = Fingerprint::parse(list.key());
    let current = Layout::read(list).filter(|layout| key.is_some() && layout.fingerprint() == key);
    let name = key.map_or(list.key().to_owned(), Fingerprint::base64);
    if !is_needed(context, list, &name)
        || current.is_none() && key.is_some_and(|key| is_copy(context, key, &new))
    {
        let mut retired = Vec::new();
        if let Some((key, computed)) = key.zip(new.fingerprint()) {
            retired = retired_with(context, key);
            edits.extend(edit::rename(list, &computed.spelled_like(list.key())).into_iter().flatten());
        }
        return Ok(Outcome { files: vec![context.own_edits(edits)], retired, ..Outcome::default() });
    }
    let Some((key, current)) = key.zip(current) else {
        return Err("the layout's key is not its fingerprint; mend that first".to_owned());
    };
    if let Some(other) = users::namesake(context, &name) {
        return Err(format!("{} has a second declaration of this layout", context.file_of(&other)));
    }
    let revision = Revision { old: Some(current.into()), new: new.into(), renamed };
    Migration::plan(context, key, revision)?.apply(context, edits)
}

/// The spellings of a key that this document's layout gives up, unless another still answers to it.
fn retired_with(context: &Context<'_>, key: Fingerprint) -> Vec<String> {
    let is_kept =
        users::namesake(context, &key.base64()).is_some() || BUILT_IN.iter().any(|(known, _)| *known == key);
    if is_kept { Vec::new() } else { key.spellings() }
}

/// A fix of edits in several files, of which the one with the layout `list` is the first.
pub fn whole_fix(
    list: Node<'_>,
    applicability: Applicability,
    title: impl Into<String>,
    mut files: Vec<FileEdits>,
) -> Option<Fix> {
    let mut fix = Fix::new(applicability, title, Some(files.remove(0).edits))?;
    // Two changes of one layout in the same round would each compute a key that the other outdates.
    fix.edits.first_mut()?.claim = Some(list.id().index() as u64);
    if !files.is_empty() {
        let paths = files.iter().filter_map(|file| file.path.clone()).collect();
        let edits_in = move |other: &Context<'_>| {
            let at = files.binary_search_by(|file| file.path.as_deref().cmp(&other.path()));
            at.map(|at| files[at].edits.clone()).unwrap_or_default()
        };
        fix.elsewhere = Some(Elsewhere::InEach { paths, edits_in: Box::new(edits_in) });
    }
    Some(fix)
}

/// Whether anything holds or instantiates the layout `list`, by its key or by its name.
fn is_needed(context: &Context<'_>, list: Node<'_>, key: &str) -> bool {
    let name = list.elements().next().and_then(Node::as_str).unwrap_or_default();
    users::is_used(context, key) || users::placeholder_holder(context, name).is_some()
}

/// If another layout still answers to the key, its users are not ours to change.
fn is_copy(context: &Context<'_>, key: Fingerprint, layout: &Layout) -> bool {
    context.definition_where(LAYOUT.key(&key.base64()), is_verified).is_some()
        || BUILT_IN.iter().any(|(known, built_in)| *known == key && built_in.name != layout.name)
}

/// A layout that still has an earlier key.
struct Edited<'t> {
    list: Node<'t>,
    key: Fingerprint,
    computed: Fingerprint,
    layout: Arc<Layout>,
}

impl<'t> Edited<'t> {
    fn read(list: Node<'t>) -> Option<Self> {
        let (key, layout) = (Fingerprint::parse(list.key())?, Layout::read(list)?);
        let computed = layout.fingerprint()?;
        (computed != key).then(|| Self { list, key, computed, layout: layout.into() })
    }

    fn has_users(&self, context: &Context<'_>) -> bool {
        is_needed(context, self.list, &self.key.base64()) && !is_copy(context, self.key, &self.layout)
    }

    /// What the layout alone shows to be in the way of moving its entities' values.
    fn obstacle(&self, context: &Context<'_>) -> Option<String> {
        if self.layout.properties.is_empty() || !self.has_users(context) {
            return None;
        }
        let old = origin::for_message(context, self.key, &self.layout)?;
        if !Users::of(context, &self.key.base64()).has_entities {
            return None;
        }
        let revision = Revision { old, ..Revision::to(self.layout.clone()) };
        if revision.old.is_none() {
            return Some("nothing shows which properties their values were written for".to_owned());
        }
        revision.removed().next()?;
        let gone = list(revision.removed().map(|property| code(&property.name)), "and");
        Some(match revision.added().next() {
            Some(_) => format!("only you know whether the values of {gone} are to go, or to have a new name"),
            None => format!("the values of {gone} would be lost"),
        })
    }

    fn update(&self, context: &Context<'_>) -> Result<Fix, String> {
        if !self.has_users(context) && context.index.is_ready() {
            let edits = edit::rename(self.list, &self.computed.spelled_like(self.list.key()));
            let fix =
                edits.and_then(|edits| whole_fix(self.list, Unsafe, UPDATE, vec![context.own_edits(edits)]));
            return Ok(fix
                .ok_or("the object has the new key already")?
                .retiring(retired_with(context, self.key)));
        }
        let outcome = self.migrate(context, Revision::to(self.layout.clone()))?;
        let (is_deletion, is_local) = (!outcome.dropped.is_empty(), outcome.files.len() == 1);
        let dropped = list(outcome.dropped.iter().map(|name| code(name)), "and");
        let (applicability, title) = match (is_deletion, is_local) {
            (true, _) => (Manual, format!("{UPDATE}, and delete the values of {dropped}")),
            _ if outcome.has_presumed => {
                (Manual, format!("{UPDATE}, and take values that were changed by hand to be in sorted order"))
            }
            (false, true) => (Unsafe, UPDATE.to_owned()),
            (false, false) => (Unsafe, format!("{UPDATE} everywhere")),
        };
        Ok(whole_fix(self.list, applicability, title, outcome.files)
            .ok_or("nothing changes")?
            .retiring(outcome.retired))
    }

    /// One property gone and one new may be a rename, but the hash cannot tell.
    fn update_as_rename(&self, context: &Context<'_>) -> Option<Fix> {
        if !self.has_users(context) {
            return None;
        }
        let old = origin::find(context, self.key, &self.layout);
        let revision = Revision { old, ..Revision::to(self.layout.clone()) };
        let (removed, added): (Vec<_>, Vec<_>) = (revision.removed().collect(), revision.added().collect());
        let ([old], [new]) = (&removed[..], &added[..]) else { return None };
        let title = format!(
            "Update the fingerprint, and move the values of {} to {}",
            code(&old.name),
            code(&new.name)
        );
        let renamed = Some([old.name.clone(), new.name.clone()]);
        let outcome = self.migrate(context, Revision { renamed, ..revision }).ok()?;
        if !outcome.dropped.is_empty() {
            return None;
        }
        Some(whole_fix(self.list, Manual, title, outcome.files)?.retiring(outcome.retired))
    }

    /// The way out where values cannot be moved, for a person who knows that they are in place.
    fn update_keys_alone(&self, context: &Context<'_>) -> Option<Fix> {
        if self.update(context).is_ok() {
            return None;
        }
        let outcome = self.migrate(context, Revision::unchanged(self.layout.clone())).ok()?;
        if !outcome.dropped.is_empty() {
            return None;
        }
        // The old key goes, and with it the only trace of what the values meant.
        let fix = whole_fix(self.list, Manual, "Update the fingerprint, and move no value", outcome.files)?;
        Some(fix.retiring(outcome.retired))
    }

    fn migrate(&self, context: &Context<'_>, revision: Revision) -> Result<Outcome, String> {
        if let Some(other) = users::namesake(context, &self.key.base64()) {
            return Err(format!("{} has a second layout with this key", context.file_of(&other)));
        }
        Migration::plan(context, self.key, revision)?.apply(context, Vec::new())
    }
}
