//! Changes to a tree as the smallest changes to its text, in the style that the text has.
//!
//! An operation returns `None` where the text is too broken, or too unusual, to be changed safely.

mod block;
mod bracketed;
mod gaps;
mod moving;
mod reach;
mod style;
mod writer;

use std::hash::BuildHasher;

pub use gaps::{after_line_break, erase, line_end, line_indent, line_start, next_token, previous_token};
pub use moving::{add_members, copy, gather, lift, move_member_as, splice};
pub use reach::{changes_kept_lines, has_side_effects, is_commented};
use rustc_hash::FxBuildHasher;
pub use writer::Writer;

use super::style::Style;
pub use super::text_edit::Edit;
use super::{ErrorKind, Format, Literal, Node, Span};
use crate::text::quote::json_string;

/// A new member, or with no key a new element.
pub type Entry = (Option<String>, Literal);

/// Where in a container new entries go.
#[derive(Clone, Copy)]
pub enum InsertAt<'t> {
    Start,
    After(Node<'t>),
    End,
}

/// Applies edits that do not overlap. Insertions at one offset keep their order.
pub fn apply(text: &str, edits: &[Edit]) -> String {
    let mut edits: Vec<&Edit> = edits.iter().collect();
    edits.sort_by_key(|edit| edit.span);
    let mut result = String::with_capacity(text.len());
    let mut done = 0;
    for edit in edits {
        result.push_str(&text[done..edit.span.start().max(done)]);
        result.push_str(&edit.text);
        done = edit.span.end().max(done);
    }
    result + &text[done..]
}

/// Joins the edits of several operations, if all of them are possible.
pub fn all(operations: impl IntoIterator<Item = Option<Vec<Edit>>>) -> Option<Vec<Edit>> {
    operations.into_iter().collect::<Option<Vec<_>>>().map(|edits| edits.concat())
}

/// Gives a member a name that none of its siblings has.
pub fn rename(member: Node<'_>, name: &str) -> Option<Vec<Edit>> {
    let object = member
        .parent()
        .filter(|object| member.is_member() && object.get(name).is_none_or(|named| named == member))?;
    let edit = Edit::replace(member.key_span(), spell_like(member, member.key_span(), name));
    Some(vec![Edit { claim: Some(claim(object, name)), ..edit }])
}

/// Makes the value the string `text`, keeping YAML's choice of quotes.
pub fn set_text(node: Node<'_>, text: &str) -> Option<Vec<Edit>> {
    let node = node.target();
    let stays_no_text = node.is_tagged() && node.as_str().is_none();
    replace_span(node, spell_like(node, node.span(), text)).filter(|_| !stays_no_text)
}

/// Refused after a YAML tag, which would go on deciding the type.
pub fn replace(node: Node<'_>, value: &Literal) -> Option<Vec<Edit>> {
    if node.is_unclosed() || node.is_tagged() {
        return None;
    }
    if node.is_block() {
        return block::replace(node, value);
    }
    let writer = if node.is_root() { Writer::over_root(node) } else { Writer::beside(node) };
    replace_span(node, writer.value(value))
}

/// Whether building the value anew from its parts would drop a comment, or text that is not understood.
pub fn has_comments(node: Node<'_>) -> bool {
    match node.format() {
        Format::Yaml => node.source().contains('#'),
        _ => super::read_str(node.source(), Format::Json)
            .errors()
            .iter()
            .any(|error| error.kind != ErrorKind::TrailingComma),
    }
}

/// Refused if a comment or an anchor would go with the entry.
pub fn remove(node: Node<'_>) -> Option<Vec<Edit>> {
    let parent = node.parent().filter(|parent| !parent.is_unclosed() && !node.is_unclosed())?;
    let before_value =
        &node.tree().text()[node.key_span().end().min(node.span().start())..node.span().start()];
    if before_value.contains(['/', '#']) || node.holds_aliased() || has_loose_end(node) {
        return None;
    }
    if parent.is_block() { block::remove(node) } else { bracketed::remove(node) }
}

pub fn add_member<'t>(object: Node<'t>, place: InsertAt<'t>, key: &str, value: Literal) -> Option<Vec<Edit>> {
    if !object.is_object() || object.contains(key) {
        return None;
    }
    let mut edits = insert(object, place, &[(Some(key.to_owned()), value)])?;
    edits.last_mut()?.claim = Some(claim(object.target(), key));
    Some(edits)
}

pub fn add_elements<'t>(
    array: Node<'t>,
    place: InsertAt<'t>,
    values: impl IntoIterator<Item = Literal>,
) -> Option<Vec<Edit>> {
    let entries: Vec<Entry> = values.into_iter().map(|value| (None, value)).collect();
    array.is_array().then(|| insert(array, place, &entries))?
}

/// Sets the member `key`, adding it at `place` if the object has none.
pub fn set_member<'t>(object: Node<'t>, place: InsertAt<'t>, key: &str, value: Literal) -> Option<Vec<Edit>> {
    match object.get(key) {
        Some(member) => replace(member, &value),
        None => add_member(object, place, key, value),
    }
}

/// Appends to the list in the member `key`, adding the member if the object has none.
pub fn append_to(object: Node<'_>, key: &str, values: Vec<Literal>) -> Option<Vec<Edit>> {
    match object.get(key) {
        Some(list) => add_elements(list, InsertAt::End, values),
        None => add_member(object, InsertAt::End, key, Literal::List(values)),
    }
}

/// Marks edits that add something called `name` to a list, so that it is added only once.
pub fn claiming(edits: Option<Vec<Edit>>, name: &str) -> Option<Vec<Edit>> {
    let mut edits = edits?;
    let last = edits.last_mut()?;
    last.claim.get_or_insert(FxBuildHasher.hash_one((last.span, name)));
    Some(edits)
}

/// Moves a member into another object, under the same name.
pub fn move_member<'t>(member: Node<'t>, object: Node<'t>) -> Option<Vec<Edit>> {
    move_member_as(member, object, InsertAt::End, member.key())
}

/// Puts neighbouring elements into the order given, each with its comments.
pub fn reorder(elements: &[Node<'_>]) -> Option<Vec<Edit>> {
    let array = elements.first()?.parent().filter(|array| !array.is_unclosed())?;
    if array.is_block() { block::reorder(elements) } else { Some(bracketed::reorder(elements)) }
}

/// The same change as `edit`, without the ends that it leaves as they are.
pub fn narrow(text: &str, edit: &Edit) -> Edit {
    let (old, new) = (&text[edit.span.range()], edit.text.as_str());
    let mut start = old.floor_char_boundary(old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count());
    // No position lies between a CR and its LF.
    start -= usize::from(old[..start].ends_with('\r'));
    let shared =
        old[start..].bytes().rev().zip(new[start..].bytes().rev()).take_while(|(a, b)| a == b).count();
    let mut end = old.ceil_char_boundary(old.len() - shared);
    end += usize::from(old[..end].ends_with('\r') && old[end..].starts_with('\n'));
    let span = Span::new(edit.span.start() + start, edit.span.start() + end);
    Edit::replace(span, &new[start..new.len() - (old.len() - end)])
}

fn insert<'t>(container: Node<'t>, place: InsertAt<'t>, entries: &[Entry]) -> Option<Vec<Edit>> {
    let container = container.target();
    let after = match place {
        InsertAt::Start => None,
        InsertAt::After(sibling) if sibling.parent() == Some(container) => Some(sibling),
        InsertAt::After(_) | InsertAt::End => container.last_child(),
    };
    if container.is_unclosed()
        || entries.is_empty()
        // Text that is not understood would be read otherwise behind a new entry.
        || after.is_none() && container.written_children().next().is_some_and(Node::is_broken)
        || after.is_some_and(|node| node.is_broken() || node.is_unclosed() || has_loose_end(node))
    {
        return None;
    }
    if container.is_block() {
        block::insert(container, after, entries)
    } else {
        bracketed::insert(container, after, entries)
    }
}

/// Whether a YAML anchor, tag or `?` follows the node. It may belong to a part of it that is omitted.
fn has_loose_end(node: Node<'_>) -> bool {
    let tree = node.tree();
    node.format() == Format::Yaml
        && tree.text()[next_token(tree, node.span().end())..].starts_with(['!', '&', '?'])
}

fn replace_span(node: Node<'_>, text: String) -> Option<Vec<Edit>> {
    // An omitted YAML value stands straight after its colon.
    let text = if node.span().is_empty() { format!(" {text}") } else { text };
    Some(vec![Edit::replace(node.span(), text)])
}

/// Spells `text` with the kind of quotes that stand at `span`.
fn spell_like(node: Node<'_>, span: Span, text: &str) -> String {
    match node.format() {
        Format::Yaml => writer::yaml_string(text, &node.tree().text()[span.range()]),
        _ => json_string(text),
    }
}

fn claim(object: Node<'_>, key: &str) -> u64 {
    FxBuildHasher.hash_one((object.id(), key))
}
