//! `$ref`: where it leads, and components as symbols.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;

use super::rules::UNRESOLVED_REF;
use super::shapes;
use crate::rules::{CompletionContext, Context, Location, Suggestion, Walk};
use crate::symbols::{Icon, Symbol, SymbolKind};
use crate::syntax::{Node, Span, Tree};
use crate::text::nearest::did_you_mean;
use crate::text::prose::Prose;
use crate::text::quote::{code, list};
use crate::vfs::{self, Loader};

const PREFIX: &str = "/components/";

/// Qualified by its section and its file.
static COMPONENT: SymbolKind = SymbolKind {
    parse: |name| {
        let is_plain = name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte));
        if is_plain {
            Ok(name.to_owned())
        } else {
            Err("a component's name starts with a letter, and has only letters, digits, `.`, `_` and `-`"
                .to_owned())
        }
    },
    ..SymbolKind::shared("component", Icon::Type)
};

pub enum Target<'t> {
    Found(Node<'t>),
    /// Remote, or in text too broken to tell.
    Unknown,
    /// With the reason.
    Missing(String),
}

/// What the value of a `$ref` member leads to.
pub fn resolve<'t>(loader: &'t Loader<'_>, reference: Node<'t>) -> Target<'t> {
    let Some((file, fragment)) = address(reference) else { return Target::Unknown };
    let tree = match file
        .as_deref()
        .filter(|file| Some(*file) != reference.tree().path())
        .map(|file| (file, loader.tree(file)))
    {
        None => reference.tree(),
        Some((_, Ok(tree))) => tree,
        Some((file, Err(why))) => {
            return Target::Missing(format!(
                "{} cannot be read: {why}",
                code(&file.file_name().unwrap_or_default().to_string_lossy())
            ));
        }
    };
    let root = if std::ptr::eq(tree, reference.tree()) { Some(reference.root()) } else { tree.root() };
    // An anchor, or a pointer below an `$id`, is resolved by rules that are not followed here.
    let is_rebased = || reference.ancestors().any(|node| node.get_str("$id").is_some());
    match root.and_then(|root| root.follow(&fragment)) {
        Some(node) => Target::Found(node),
        None if tree.damage() > 0 || !fragment.is_empty() && !fragment.contains('/') || is_rebased() => {
            Target::Unknown
        }
        None => {
            let (holder, name) = fragment.rsplit_once('/').unwrap_or_default();
            let names =
                root.and_then(|root| root.follow(holder)).into_iter().flat_map(Node::members).map(Node::key);
            Target::Missing(format!(
                "nothing stands at {}{}",
                code(&format!("#{fragment}")),
                did_you_mean(name, names)
            ))
        }
    }
}

pub fn target_of<'t>(loader: &'t Loader<'_>, object: Node<'t>) -> Option<Node<'t>> {
    match resolve(loader, object.get("$ref")?) {
        Target::Found(node) => Some(node),
        _ => None,
    }
}

/// The object at the end of a chain of references; `None` if that is unknown.
pub fn dereference<'t>(loader: &'t Loader<'_>, object: Node<'t>) -> Option<Node<'t>> {
    let chain = std::iter::successors(Some(object), |object| target_of(loader, *object));
    chain.take(crate::syntax::MAX_DEPTH).find(|object| !object.contains("$ref")).map(Node::target)
}

pub fn check<'t>(walk: &mut Walk<'t>, reference: Node<'t>) {
    note_component(walk, reference);
    match resolve(walk.loader, reference) {
        Target::Found(target) => {
            // A component has its role from its section, whatever refers to it.
            let is_component = target.tree().root().is_some_and(super::is_definition)
                && target.ancestors().any(|node| node.key() == "components");
            if let Some(shape) =
                reference.parent().and_then(|object| walk.roles.of(object)).filter(|_| !is_component)
            {
                walk.follow(target, shape);
            }
        }
        Target::Missing(why) => {
            _ = walk.report.at_value(&UNRESOLVED_REF, reference, format!("this `$ref` leads nowhere: {why}"))
        }
        Target::Unknown => {}
    }
}

pub fn define_components(walk: &mut Walk<'_>, components: Node<'_>) {
    for section in components.members().filter(|section| !section.key().starts_with("x-")) {
        let qualifier = qualifier(walk.tree.path(), section.key());
        for component in section.members().filter(|component| !component.is_broken()) {
            let symbol = COMPONENT
                .key(component.key())
                .qualified(&qualifier)
                .defined(component, component.inner_key_span());
            walk.symbols.add(Symbol { detail: section.key(), ..symbol });
        }
    }
}

pub fn note_component(walk: &mut Walk<'_>, reference: Node<'_>) {
    let Some((file, fragment)) = address(reference) else { return };
    let mut steps = fragment.strip_prefix(PREFIX).unwrap_or_default().split('/');
    let (Some(section), Some(name)) = (steps.next(), steps.next()) else { return };
    let (inner, before) = (reference.inner_span(), [PREFIX, section, "/"].concat());
    // A name that is written with escapes has no span of its own to rename.
    let written = &walk.tree.text()[inner.range()];
    if let Some(at) =
        written.find(&before).map(|at| at + before.len()).filter(|at| written[*at..].starts_with(name))
    {
        let qualifier = qualifier(file.as_deref().or(walk.tree.path()), section);
        let span = Span::new(inner.start() + at, inner.start() + at + name.len());
        walk.symbols.add(COMPONENT.key(name).qualified(&qualifier).used(reference, span));
    }
}

pub fn definition(context: &Context<'_>, reference: Node<'_>) -> Option<Location> {
    match resolve(context.loader, reference) {
        Target::Found(target) => Some(Location::of(target, reference)),
        _ => None,
    }
}

pub fn hover(context: &Context<'_>, reference: Node<'_>) -> Option<Prose> {
    let Target::Found(target) = resolve(context.loader, reference) else { return None };
    let properties = list(target.children_of("properties").map(|property| code(property.key())), "and");
    let prose = Prose::titled(
        target.label(),
        target.get_str("type").map(|name| code(name).to_string()).unwrap_or_default(),
    );
    Some(if properties.is_empty() { prose } else { prose.paragraph(format!("It has {properties}.")) })
}

/// The components of the section that fits the place, in this file or in the one that is typed.
pub fn suggest(context: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let file = spot.before.split_once('#').map_or("", |(file, _)| file);
    let tree = if file.is_empty() {
        Some(context.tree)
    } else {
        local_path(context.tree, file).and_then(|path| context.loader.tree(&path).ok())
    };
    let role = context.roles.of(spot.container);
    let holds_role = |section: &&crate::rules::Member| {
        section.shape.items.zip(role).is_some_and(|(items, role)| items.is(role))
    };
    let section =
        shapes::COMPONENTS.members.iter().find(holds_role).map_or("schemas", |section| section.name);
    let components = tree
        .and_then(|tree| tree.root()?.get("components")?.get(section))
        .into_iter()
        .flat_map(Node::members);
    components
        .map(|component| {
            Suggestion::text(&format!("{file}#{}", component.pointer()))
                .detail(component.get_str("type").unwrap_or_default())
        })
        .collect()
}

/// The file and the decoded fragment of a local reference.
fn address(reference: Node<'_>) -> Option<(Option<PathBuf>, Cow<'_, str>)> {
    let text = reference.as_str().filter(|_| !reference.is_broken())?;
    let (file, fragment) = text.split_once('#').unwrap_or((text, ""));
    let file = if file.is_empty() { None } else { Some(local_path(reference.tree(), file)?) };
    Some((file, percent_decode_str(fragment).decode_utf8_lossy()))
}

fn local_path(tree: &Tree, file: &str) -> Option<PathBuf> {
    // Two slashes start a host, which Windows would reach over the network.
    let decoded = percent_decode_str(file).decode_utf8_lossy();
    let is_remote = decoded.split('/').next().is_some_and(|first| first.contains(':'))
        || decoded.replace('\\', "/").starts_with("//");
    (!is_remote).then(|| Some(vfs::normalise(&tree.path()?.parent()?.join(&*decoded))))?
}

fn qualifier(path: Option<&Path>, section: &str) -> String {
    format!("{section} {}", path.unwrap_or(Path::new("")).display())
}
