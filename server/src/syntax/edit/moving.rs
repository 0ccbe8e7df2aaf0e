//! Edits that take several entries at once, or carry a value from one place to another.

use super::gaps::{comma_after, erase};
use super::reach::keeps_lines;
use super::{Edit, Entry, InsertAt, Writer, add_member, all, block, claim, has_comments, insert, remove};
use crate::syntax::{Format, Literal, Node, Span};

/// A node's value for another place in its file, unless something of it would be left behind.
pub fn lift(node: Node<'_>) -> Option<Literal> {
    if node.format() != Format::Yaml {
        return Some(Literal::source_of(node));
    }
    // YAML is written anew from its values, and an alias must stay below its anchor.
    let is_entangled = node.is_container()
        && (has_comments(node)
            || node.holds_aliased()
            || node.descendants().chain([node]).any(Node::is_alias));
    let is_more_than_data = |part: Node<'_>| keeps_lines(part) || part.is_member() && has_special_key(part);
    (!is_entangled && !node.descendants().chain([node]).any(is_more_than_data))
        .then(|| Literal::source_of(node))
}

/// A node's value for any file, unless it has a merge key or a tag, without which it would mean something else.
pub fn copy(node: Node<'_>) -> Option<Literal> {
    let is_special = |part: Node<'_>| part.is_tagged() || part.is_member() && has_special_key(part);
    let is_plain = node.format() != Format::Yaml || !node.descendants().chain([node]).any(is_special);
    is_plain.then(|| Literal::value_of(node))
}

/// A merge key, or one after a tag or an anchor.
fn has_special_key(member: Node<'_>) -> bool {
    let (text, key) = (member.tree().text(), member.key_span());
    let before = text[..key.start()].trim_end_matches([' ', '\t']);
    let word = before.rsplit([' ', '\t', '\n', '\r', '{', '[', ',']).next().unwrap_or_default();
    &text[key.range()] == "<<" || word.starts_with(['!', '&'])
}

/// Moves a member into another object, where it is called `name`.
pub fn move_member_as<'t>(
    member: Node<'t>,
    object: Node<'t>,
    place: InsertAt<'t>,
    name: &str,
) -> Option<Vec<Edit>> {
    let value = lift(member)?;
    // The line after which the member is to go may be the one that it leaves.
    let before_its_block = member.parent().and_then(Node::previous_sibling).map(InsertAt::After);
    [Some(place), before_its_block, Some(InsertAt::Start)]
        .into_iter()
        .flatten()
        .filter_map(|place| all([remove(member), add_member(object, place, name, value.clone())]))
        .find(|edits| are_apart(edits))
}

/// Moves members, each under the name given, into the new member `key` of `object`. It stands where
/// the first of them stood in `object`, or else at `place`.
pub fn gather<'t>(
    members: &[(Node<'t>, &str)],
    object: Node<'t>,
    place: InsertAt<'t>,
    key: &str,
) -> Option<Vec<Edit>> {
    let lifted = members.iter().map(|(member, name)| Some((*name, lift(*member)?)));
    let value = Literal::object(lifted.collect::<Option<Vec<_>>>()?);
    let mut leaving: Vec<Node<'t>> = members.iter().map(|(member, _)| *member).collect();
    leaving.sort_by_key(|member| (member.parent().map(Node::id), member.id()));
    let addition = match leaving.iter().position(|member| member.parent() == Some(object)) {
        Some(first) => splice(leaving.remove(first), vec![(key.to_owned(), value)]),
        None => add_member(object, place, key, value),
    };
    let removals = leaving.chunk_by(|a, b| a.parent() == b.parent()).map(remove_all);
    all(removals.chain([addition])).filter(|edits| are_apart(edits))
}

/// Puts new members in the place of one.
pub fn splice(member: Node<'_>, members: Vec<(String, Literal)>) -> Option<Vec<Edit>> {
    let object = member.parent()?;
    // What could not be removed cannot be replaced either.
    remove(member)?;
    if members.iter().any(|(key, _)| object.get(key).is_some_and(|taken| taken != member)) {
        return None;
    }
    let claim = Some(claim(object, &members.first()?.0));
    let entries: Vec<Entry> = members.into_iter().map(|(key, value)| (Some(key), value)).collect();
    let writer = Writer::beside(member);
    let text = match object.is_block() {
        true => writer.block(&entries, block::column(member.tree().text(), member.entry().start())),
        false => writer.entries(&entries),
    };
    Some(vec![Edit { claim, ..Edit::replace(member.entry(), text) }])
}

/// Adds members that `object` lacks, each after the member given or else at the start.
pub fn add_members<'t>(object: Node<'t>, members: &[(Option<Node<'t>>, &str, Literal)]) -> Option<Vec<Edit>> {
    let runs = members.chunk_by(|a, b| a.0 == b.0).map(|run| {
        let entries: Vec<Entry> =
            run.iter().map(|(_, key, value)| (Some((*key).to_owned()), value.clone())).collect();
        insert(object, run[0].0.map_or(InsertAt::Start, InsertAt::After), &entries)
    });
    all(runs).filter(|edits| are_apart(edits))
}

/// Removes entries of one container, which come in the order of the text.
fn remove_all(entries: &[Node<'_>]) -> Option<Vec<Edit>> {
    let container = entries.first()?.parent()?;
    let removals = entries.iter().map(|entry| remove(*entry)).collect::<Option<Vec<_>>>()?;
    if entries.len() == 1 {
        return Some(removals.concat());
    }
    let last_kept = container.written_children().filter(|entry| !entries.contains(entry)).last();
    if container.is_block() {
        return match last_kept {
            Some(_) => Some(joined(removals.concat())),
            None => block::empty(container),
        };
    }
    let before_end = entries.partition_point(|entry| last_kept.is_some_and(|kept| entry.id() < kept.id()));
    let ending = remove_ending(container, last_kept, &entries[before_end..]);
    Some(joined([removals[..before_end].concat(), ending].concat()))
}

/// The last entries in brackets take the comma before them along.
fn remove_ending(container: Node<'_>, kept: Option<Node<'_>>, ending: &[Node<'_>]) -> Vec<Edit> {
    let (tree, Some(last)) = (container.tree(), ending.last()) else { return Vec::new() };
    let start = kept.map_or(container.span().start() + 1, |kept| kept.span().end());
    let close = container.span().end() - 1;
    let gap_starts = std::iter::once(start).chain(ending.iter().map(|entry| entry.span().end()));
    let gap_ends = ending.iter().map(|entry| entry.entry().start()).chain([close]);
    if !gap_starts.zip(gap_ends).any(|(from, to)| tree.text()[from..to].contains(['/', '#'])) {
        return vec![Edit::replace(
            Span::new(start, if kept.is_some() { last.span().end() } else { close }),
            "",
        )];
    }
    let comma = |entry: Node<'_>| comma_after(tree, entry.span().end()).map(|at| Span::new(at, at + 1));
    let erased = ending.iter().flat_map(|entry| match comma(*entry) {
        Some(comma) if comma.start() == entry.span().end() => {
            vec![erase(tree.text(), Span::new(entry.entry().start(), comma.end()))]
        }
        Some(comma) => vec![Edit::replace(entry.entry(), ""), Edit::replace(comma, "")],
        None => vec![erase(tree.text(), entry.entry())],
    });
    erased.chain(kept.and_then(comma).map(|comma| Edit::replace(comma, ""))).collect()
}

/// Makes one deletion of any that overlap.
fn joined(mut deletions: Vec<Edit>) -> Vec<Edit> {
    deletions.sort_by_key(|edit| edit.span);
    deletions.dedup_by(|later, earlier| {
        let overlaps = later.span.start() <= earlier.span.end();
        if overlaps {
            earlier.span = Span::new(earlier.span.start(), earlier.span.end().max(later.span.end()));
            earlier.claim = earlier.claim.or(later.claim);
        }
        overlaps
    });
    deletions
}

fn are_apart(edits: &[Edit]) -> bool {
    let mut spans: Vec<Span> = edits.iter().map(|edit| edit.span).collect();
    spans.sort();
    spans.windows(2).all(|pair| pair[0].end() <= pair[1].start())
}
