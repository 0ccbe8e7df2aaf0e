//! Renames a layout or one of its properties. Both layouts are known then, so every value can follow.

use super::fingerprint::Fingerprint;
use super::layout::Layout;
use super::layouts::Layouts;
use super::migration::Outcome;
use super::users::Users;
use super::{refingerprint, shapes, values};
use crate::rules::{Context, Location, Renamer, WorkspaceEdit};
use crate::syntax::{Node, Span, edit};
use crate::text::quote::code;

pub const RENAMER: Renamer = Renamer { name, rename, references };

fn name<'t>(context: &Context<'t>, node: Node<'t>) -> Option<(Span, &'t str)> {
    layout_of(context, node)?;
    if node.is_member() {
        Some((node.inner_key_span(), node.key()))
    } else {
        Some((node.inner_span(), node.as_str()?))
    }
}

/// The layout of which `node` is the name or a property.
fn layout_of<'t>(context: &Context<'t>, node: Node<'t>) -> Option<Node<'t>> {
    let list = match node.index() {
        Some(0) => node.parent()?,
        Some(_) => return None,
        None => node.parent()?.parent()?,
    };
    (context.roles.is(list, &shapes::LAYOUT) && !node.is_broken()).then_some(list)
}

fn rename<'t>(context: &Context<'t>, node: Node<'t>, name: &str) -> WorkspaceEdit {
    let Outcome { files, retired, .. } = plan(context, node, name)?;
    let edited: Vec<_> = files.iter().filter_map(|file| file.path.clone()).collect();
    context.assure_none_left(&retired, &edited)?;
    Ok(files)
}

fn plan<'t>(context: &Context<'t>, node: Node<'t>, name: &str) -> Result<Outcome, String> {
    const UNCLEAR: &str = "the layout has errors; mend those first";
    let list = layout_of(context, node).ok_or(UNCLEAR)?;
    let layout = Layout::read(list).ok_or(UNCLEAR)?;
    if !node.is_member() {
        let edits = edit::set_text(node, name).ok_or(UNCLEAR)?;
        return refingerprint::revise(context, list, Layout { name: name.to_owned(), ..layout }, None, edits);
    }
    if layout.position(name).is_some() {
        return Err(format!("the layout already has a property {}", code(name)));
    }
    let properties = layout.properties.iter().map(|property| {
        (if property.name == node.key() { name } else { &property.name }, property.written.as_str())
    });
    let renamed = Some([node.key().to_owned(), name.to_owned()]);
    let edits = edit::rename(node, name).ok_or(UNCLEAR)?;
    refingerprint::revise(context, list, Layout::new(&layout.name, properties), renamed, edits)
}

/// A property's values, in entities and nested in them.
fn references<'t>(context: &Context<'t>, node: Node<'t>) -> Vec<(Location, bool)> {
    let key = layout_of(context, node).and_then(|list| Fingerprint::parse(list.key()));
    let Some(key) = key.filter(|_| node.is_member()) else { return Vec::new() };
    let values_in = |context: &Context<'_>| -> Vec<Span> {
        let layouts = Layouts::new(context);
        let is_its = |value: &Node<'_>| {
            values::slot_of(&layouts, *value)
                .is_some_and(|slot| slot.layout == Some(key) && slot.property.as_deref() == Some(node.key()))
        };
        shapes::entities(context).flat_map(Node::descendants).filter(is_its).map(Node::head).collect()
    };
    let mut places = vec![(node.inner_key_span().into(), true)];
    places.extend(values_in(context).into_iter().map(|span| (span.into(), false)));
    for path in Users::of(context, &key.base64()).paths {
        let spans = context.in_file(&path, values_in).unwrap_or_default();
        places.extend(spans.into_iter().map(|span| (Location { path: Some(path.clone()), span }, false)));
    }
    places
}
