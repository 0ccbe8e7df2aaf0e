//! Components as symbols: named by `$ref`, by a discriminator's mapping and by `security`.

use std::path::Path;

use percent_encoding::percent_decode_str;

use super::Definition;
use super::through::is_reference;
use crate::rules::Walk;
use crate::schema::refs;
use crate::symbols::{Icon, Symbol, SymbolKind};
use crate::syntax::{Node, Span};

/// Qualified by its section and its file.
static COMPONENT: SymbolKind =
    SymbolKind { parse: parse_name, ..SymbolKind::shared("component", Icon::Type) };

fn parse_name(name: &str) -> Result<String, String> {
    if name.starts_with(|c: char| c.is_ascii_alphabetic()) && is_name(name) {
        return Ok(name.to_owned());
    }
    Err("a component's name starts with a letter, and has only letters, digits, `.`, `_` and `-`".to_owned())
}

/// Whether a text can be a component's name, rather than an address.
pub fn is_name(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte))
}

/// Those under a file's own `components`, and those of the definition that were moved into the file.
pub fn define(walk: &mut Walk<'_>, definition: &Definition) {
    let tree = walk.tree;
    let own = tree.roots().flat_map(|root| root.children_of("components"));
    for section in own.filter(|section| !section.key().starts_with("x-")) {
        define_section(walk, section, section.key(), owner(definition, tree.path(), section.key()));
    }
    for (pointer, name) in definition.sections_in(tree.path()) {
        if let Some(section) = tree.root().and_then(|root| root.follow(pointer))
            && own_section(pointer).is_none()
        {
            define_section(walk, section, name, definition.path.as_deref());
        }
    }
}

/// The component that the pointer of a reference leads to or through.
pub fn note_reference(walk: &mut Walk<'_>, definition: &Definition, reference: Node<'_>) {
    let Some((file, pointer)) = refs::address(reference) else { return };
    let file = file.as_deref().or(walk.tree.path());
    let moved = definition.sections_in(file).iter().find_map(|(start, section)| {
        let is_inside = pointer.strip_prefix(start.as_str())?.starts_with('/');
        is_inside.then(|| (*section, start.matches('/').count(), definition.path.as_deref()))
    });
    let own = || own_section(&pointer).map(|section| (section, 2, file));
    let Some((section, depth, owner)) = moved.or_else(own) else { return };
    let reference = reference.target();
    let Some(span) = step_span(reference, depth) else { return };
    let Some(step) =
        reference.scalar().split_once('#').and_then(|(_, steps)| steps.split('/').nth(depth + 1))
    else {
        return;
    };
    let name = percent_decode_str(step).decode_utf8_lossy().replace("~1", "/").replace("~0", "~");
    walk.symbols.add(COMPONENT.key(&name).qualified(&qualifier(owner, section)).used(reference, span));
}

/// A name without an address means a component of the root file.
pub fn note_name(
    walk: &mut Walk<'_>,
    definition: &Definition,
    section: &str,
    node: Node<'_>,
    name: &str,
    span: Span,
) {
    let qualifier = qualifier(definition.path.as_deref(), section);
    walk.symbols.add(COMPONENT.key(name).qualified(&qualifier).used(node, span));
}

fn define_section(walk: &mut Walk<'_>, section: Node<'_>, name: &str, owner: Option<&Path>) {
    let qualifier = qualifier(owner, name);
    for component in section.members().filter(|member| !member.is_broken() && !is_reference(*member)) {
        let key = COMPONENT.key(component.key()).qualified(&qualifier);
        walk.symbols.add(Symbol { detail: name, ..key.defined(component, component.inner_key_span()) });
    }
}

/// The root file, if it takes this section of a file for its own.
fn owner<'a>(definition: &'a Definition, file: Option<&'a Path>, section: &str) -> Option<&'a Path> {
    let is_moved =
        definition.sections_in(file).iter().any(|(pointer, _)| own_section(pointer) == Some(section));
    if is_moved { definition.path.as_deref() } else { file }
}

fn own_section(pointer: &str) -> Option<&str> {
    pointer.strip_prefix("/components/")?.split('/').next()
}

/// Where a step of a reference's pointer is written, counting from 0. JSON may write each slash as `\/`.
fn step_span(reference: Node<'_>, depth: usize) -> Option<Span> {
    let inner = reference.inner_span();
    let written = &reference.tree().text()[inner.range()];
    let hash = written.find('#')?;
    let start = hash + written[hash..].match_indices('/').nth(depth)?.0 + 1;
    let step = written[start..].split('/').next()?.trim_end_matches('\\').trim_end();
    Some(Span::new(inner.start() + start, inner.start() + start + step.len()))
}

fn qualifier(path: Option<&Path>, section: &str) -> String {
    format!("{section} {}", path.unwrap_or(Path::new("")).display())
}
