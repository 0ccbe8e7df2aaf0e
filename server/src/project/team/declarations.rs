//! Where each spec is declared, and what it extends.

use std::path::PathBuf;

use crate::project::catalogue;
use crate::specs::{self, Spec};
use crate::syntax::Node;
use crate::text::nearest::did_you_mean;
use crate::text::quote::code;
use crate::vfs::{self, Loader};

/// Besides the groups of rules, these words already mean something where a spec's id can stand.
const RESERVED: [&str; 2] = ["none", "speclens"];

pub struct Declarations<'t> {
    /// An entry whose file cannot be read has no node.
    entries: Vec<(&'t str, Option<Node<'t>>)>,
}

pub struct Lineage<'t> {
    /// What a spec extends, the nearest first.
    pub ids: Vec<&'t str>,
    pub base: Option<&'static Spec>,
}

impl<'t> Declarations<'t> {
    pub fn of(loader: &'t Loader<'t>, config: Node<'t>) -> Self {
        let entries = distinct(config.children_of("specs")).filter(|entry| check_id(entry.key()).is_ok());
        Self { entries: entries.map(|entry| (entry.key(), declaration(loader, entry).ok())).collect() }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&'t str, Node<'t>)> {
        self.entries.iter().filter_map(|(id, node)| Some((*id, (*node)?)))
    }

    pub fn ids(&self) -> impl Iterator<Item = &'t str> + Clone {
        specs::ALL.iter().map(|spec| spec.id).chain(self.entries.iter().map(|(id, _)| *id))
    }

    pub fn lineage(&self, mut declaration: Node<'t>) -> Result<Lineage<'t>, String> {
        let mut ids = Vec::new();
        while let Some(extends) = declaration.get("extends") {
            let id = extends.scalar();
            if let Some(start) = ids.iter().position(|seen| *seen == id) {
                let circle: Vec<String> =
                    ids[start..].iter().chain([&id]).map(|id| code(id).to_string()).collect();
                return Err(format!("`extends` leads in a circle: {}", circle.join(" extends ")));
            }
            ids.push(id);
            declaration = match (specs::find(id), self.entries.iter().find(|(known, _)| *known == id)) {
                (Some(base), _) => return Ok(Lineage { ids, base: Some(base) }),
                (None, Some((_, Some(parent)))) => *parent,
                (None, None) if ids.len() == 1 => {
                    return Err(format!("there is no spec {}{}", code(id), did_you_mean(id, self.ids())));
                }
                (None, _) => return Err(format!("the spec {} has a mistake; mend that first", code(ids[0]))),
            };
        }
        Ok(Lineage { ids, base: None })
    }
}

/// Of members with the same key the last counts, as it does for JSON readers.
pub fn distinct<'t>(members: impl Iterator<Item = Node<'t>>) -> impl Iterator<Item = Node<'t>> {
    let members: Vec<Node<'t>> = members.filter(|member| member.is_member()).collect();
    let last: rustc_hash::FxHashMap<&str, Node<'t>> = members.iter().map(|it| (it.key(), *it)).collect();
    members.into_iter().filter(move |member| last[member.key()] == *member)
}

/// The object of an entry of `specs`, which may stand in a file of its own.
pub fn declaration<'t>(loader: &'t Loader<'t>, entry: Node<'t>) -> Result<Node<'t>, String> {
    let Some(path) = file_of(entry) else {
        return if entry.is_object() { Ok(entry) } else { Err("it is no object".to_owned()) };
    };
    let file = code(entry.scalar());
    if entry.scalar().contains("://") {
        return Err(format!("{file} is not a local file, and speclens never uses the network"));
    }
    let tree = loader.tree(&path).map_err(|why| format!("{file} cannot be read: {why}"))?;
    tree.root().filter(|root| root.is_object()).ok_or_else(|| format!("{file} holds no object"))
}

pub fn file_of(entry: Node<'_>) -> Option<PathBuf> {
    Some(vfs::normalise(&entry.tree().path()?.parent()?.join(entry.as_str()?)))
}

pub fn check_id(id: &str) -> Result<(), String> {
    check_name(id, "a spec's id")?;
    let is_taken = RESERVED.contains(&id)
        || specs::starters().any(|starter| starter.kind == id)
        || catalogue::rules().any(|rule| rule.group() == id);
    match specs::find(id) {
        Some(_) => {
            Err(format!("{} is a built-in spec; choose another id, and name it in `extends`", code(id)))
        }
        None if is_taken => Err(format!("speclens uses the name {} itself; choose another id", code(id))),
        None => Ok(()),
    }
}

/// Names go into rule ids, file names and command lines as they are.
pub fn check_name(name: &str, what: &str) -> Result<(), String> {
    let is_allowed = |byte: u8| byte.is_ascii_lowercase() || byte.is_ascii_digit() || byte == b'-';
    if name.len() <= 64
        && name.starts_with(|first: char| first.is_ascii_lowercase())
        && name.bytes().all(is_allowed)
    {
        return Ok(());
    }
    Err(format!(
        "{} cannot be {what}; start with a small letter, and use only those, digits and `-`",
        code(name)
    ))
}
