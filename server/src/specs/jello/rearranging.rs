//! Turns the values in a list into another sequence, and leaves those that stay as they are written.

use crate::syntax::edit::{self, Edit, InsertAt};
use crate::syntax::{Literal, Node, Span};

pub enum Item {
    /// The value that has this position now.
    Old(usize),
    New(Literal),
}

/// Makes `items` of the elements from position `skip` on. Values either change places, or come and go.
pub fn rearrange(list: Node<'_>, skip: usize, items: &[Item]) -> Option<Vec<Edit>> {
    let values: Vec<Node<'_>> = list.elements().skip(skip).collect();
    let position = |item: &Item| if let Item::Old(at) = item { Some(*at) } else { None };
    let kept: Vec<usize> = items.iter().filter_map(position).collect();
    if !kept.is_sorted() {
        if kept.len() != items.len() || kept.len() != values.len() {
            return None;
        }
        return edit::reorder(&kept.iter().map(|at| values[*at]).collect::<Vec<_>>());
    }
    let (mut edits, mut new, mut next) = (Vec::new(), Vec::new(), 0);
    let mut previous = list.elements().take(skip).last();
    for item in items.iter().chain([&Item::Old(values.len())]) {
        match item {
            Item::New(value) => new.push(value.clone()),
            Item::Old(at) => {
                edits.extend(splice(list, previous, &values[next..*at], std::mem::take(&mut new))?);
                (previous, next) = (values.get(*at).copied(), at + 1);
            }
        }
    }
    Some(edits)
}

/// Puts `new` in place of `old`, the neighbours that follow `previous`.
fn splice<'t>(
    list: Node<'t>,
    previous: Option<Node<'t>>,
    old: &[Node<'t>],
    new: Vec<Literal>,
) -> Option<Vec<Edit>> {
    let shared = old.len().min(new.len());
    let mut edits = edit::all(old.iter().zip(&new).map(|(old, new)| edit::replace(*old, new)))?;
    if new.len() > shared {
        let place = old.last().copied().or(previous).map_or(InsertAt::Start, InsertAt::After);
        edits.extend(edit::add_elements(list, place, new.into_iter().skip(shared))?);
    }
    edits.extend(remove_run(list, &old[shared..])?);
    Some(edits)
}

fn remove_run(list: Node<'_>, run: &[Node<'_>]) -> Option<Vec<Edit>> {
    let (first, last) = match run {
        [] => return Some(Vec::new()),
        [only] => return edit::remove(*only),
        _ if edit::has_comments(list) => return None,
        [first, .., last] => (first, last),
    };
    let span = match (first.previous_sibling(), last.next_sibling()) {
        (Some(previous), _) => Span::new(previous.span().end(), last.span().end()),
        (None, Some(next)) => Span::new(first.span().start(), next.span().start()),
        (None, None) => return edit::replace(list, &Literal::List(Vec::new())),
    };
    Some(vec![Edit::replace(span, "")])
}
