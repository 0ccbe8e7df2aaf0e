//! The parser stops at an error. So the entry at fault is blanked in a copy of the text, which is read again.

use std::ops::Range;

use super::builder::{self, Failure};
use super::scalars;
use crate::syntax::edit::{after_line_break, line_end, line_start};
use crate::syntax::tree::flag;
use crate::syntax::{Node, Span, SyntaxError, Tree};

/// Each costs a few passes over the text.
const MOST_ERRORS: usize = 16;
/// No further error is looked for once this many bytes have been parsed.
const MOST_BYTES: usize = 16 << 20;

/// The tree has been read up to an error. `kept` counts the slots and errors that it had before.
pub fn read_again(
    text: &str,
    span: Span,
    tree: &mut Tree,
    kept: (usize, usize),
    mut failure: Option<Failure>,
) {
    let (base, written) = (span.start(), &text[span.range()]);
    let mut mender =
        Mender { text, base, kept, fed: scalars::without_controls(written), parsed: written.len() };
    if mender.fed != written {
        failure = mender.rebuild(0..0, tree);
    }
    let mut errors: Vec<SyntaxError> = Vec::new();
    let mut blanks: Vec<Range<usize>> = Vec::new();
    while let Some(current) = failure.filter(|_| !tree.is_past_limit()) {
        let is_consequence = blanks.last().is_some_and(|blank| may_follow_from(current, blank, written));
        let error = tree.errors.drain(kept.1..).next_back();
        errors.extend(error.filter(|_| !is_consequence));
        let mended = if blanks.len() < MOST_ERRORS { mender.mend(current, tree) } else { None };
        let Some((blank, next)) = mended else { break };
        blanks.push(blank);
        failure = next;
    }
    if !tree.is_past_limit() {
        tree.errors.retain(|late| errors.iter().all(|error| error.span != late.span));
        errors.dedup_by_key(|error| error.span);
        tree.errors.append(&mut errors);
        blanks.into_iter().for_each(|blank| note_gap(tree, base + blank.start, kept.0));
    }
}

/// Whether blanking may have caused it, or left a part of the same mistake.
fn may_follow_from(failure: Failure, blank: &Range<usize>, text: &str) -> bool {
    let between = text.get(blank.end..failure.offset).unwrap_or_default();
    failure.is_unknown_anchor || !between.trim_start().contains(['\n', '\r'])
}

struct Mender<'a> {
    text: &'a str,
    base: usize,
    kept: (usize, usize),
    fed: String,
    parsed: usize,
}

impl Mender<'_> {
    /// Blanks what lets the parser get furthest, and leaves the tree of that. Returns it, and the next failure.
    fn mend(&mut self, failure: Failure, tree: &mut Tree) -> Option<(Range<usize>, Option<Failure>)> {
        if self.parsed > MOST_BYTES {
            return None;
        }
        let reach = |failure: Option<Failure>| failure.map_or(usize::MAX, |failure| failure.offset);
        let (mut best, mut built): (Option<(Range<usize>, Option<Failure>)>, _) = (None, 0..0);
        for candidate in candidates(&self.fed, failure) {
            let next = self.rebuild(candidate.clone(), tree);
            if tree.is_past_limit() {
                return None;
            }
            built = candidate.clone();
            if reach(next) > best.as_ref().map_or(failure.offset, |(_, next)| reach(*next)) {
                best = Some((candidate, next));
            }
            if next.is_none() {
                break;
            }
        }
        let chosen = best.as_ref().map_or(0..0, |(blank, _)| blank.clone());
        if chosen != built {
            self.rebuild(chosen.clone(), tree);
        }
        if best.is_none() {
            tree.errors.truncate(self.kept.1);
        }
        self.fed = blanked(&self.fed, chosen);
        best
    }

    fn rebuild(&mut self, blank: Range<usize>, tree: &mut Tree) -> Option<Failure> {
        self.parsed += self.fed.len();
        tree.truncate(self.kept.0, self.kept.1);
        builder::build(self.text, &blanked(&self.fed, blank), self.base, tree)
    }
}

fn blanked(text: &str, range: Range<usize>) -> String {
    let blanks = text[range.clone()]
        .bytes()
        .map(|byte| if byte.is_ascii_whitespace() && byte != b'\t' { byte as char } else { ' ' });
    [&text[..range.start], &blanks.collect::<String>(), &text[range.end..]].concat()
}

/// What may be at fault, the likeliest first. The parser often notices only on a later line.
fn candidates(text: &str, failure: Failure) -> Vec<Range<usize>> {
    let here = Line::at(text, failure.offset);
    let above = here.previous();
    let last_read = Line::at(text, failure.last_scalar);
    let half_typed = above.filter(|line| line.value().is_none());
    let lines = [half_typed, Some(here), above, Some(last_read), last_read.next()];
    let misaligned = lines.into_iter().flatten().find(|line| line.is_misaligned() && !line.opens_block());
    let mut candidates = Vec::from_iter(misaligned.map(|line| line.start..line.end));
    for line in lines.into_iter().flatten() {
        let (entry, end) = (line.entry(), line.end_of_entry());
        let value = line.value().into_iter().flat_map(|value| [value..line.end, value..end]);
        // A key without its colon takes along what is nested in it, if anything is.
        for candidate in value.chain([entry..end, line.start..end]) {
            if !text[candidate.clone()].trim().is_empty() && !candidates.contains(&candidate) {
                candidates.push(candidate);
            }
        }
    }
    candidates
}

#[derive(Clone, Copy)]
struct Line<'a> {
    text: &'a str,
    start: usize,
    end: usize,
}

impl<'a> Line<'a> {
    fn at(text: &'a str, offset: usize) -> Self {
        Self { text, start: line_start(text, offset), end: line_end(text, offset) }
    }

    fn content(self) -> &'a str {
        self.text[self.start..self.end].trim_start_matches([' ', '\t'])
    }

    fn is_filled(&self) -> bool {
        !self.content().is_empty() && !self.content().starts_with('#')
    }

    fn previous(self) -> Option<Self> {
        let above = |line: &Self| Some(Self::at(self.text, line.start.checked_sub(1)?));
        std::iter::successors(above(&self), above).find(Self::is_filled)
    }

    fn next(self) -> Option<Self> {
        let below = |line: &Self| {
            (line.end < self.text.len()).then(|| Self::at(self.text, after_line_break(self.text, line.end)))
        };
        std::iter::successors(below(&self), below).find(Self::is_filled)
    }

    /// Where its key or value starts, after any `- `.
    fn entry(self) -> usize {
        let mut rest = self.content();
        while let Some(after_dash) = rest.strip_prefix("- ") {
            rest = after_dash.trim_start_matches(' ');
        }
        self.end - rest.len()
    }

    /// What follows the colon of its key.
    fn value(self) -> Option<usize> {
        let entry = &self.text[self.entry()..self.end];
        let colon = entry.find(": ").or_else(|| entry.strip_suffix(':').map(str::len))?;
        Some(self.entry() + colon + 1)
    }

    fn indent(self) -> usize {
        self.end - self.start - self.content().len()
    }

    /// Whether it steps out to a column where no block has its entries.
    fn is_misaligned(self) -> bool {
        let mut above = std::iter::successors(self.previous(), |line| line.previous());
        let is_beside = |line: Self| [line.indent(), line.entry() - line.start].contains(&self.indent());
        self.is_filled()
            && self.previous().is_some_and(|line| line.indent() > self.indent())
            && !above.find(|line| line.indent() <= self.indent()).is_some_and(is_beside)
    }

    fn opens_block(self) -> bool {
        self.content().starts_with("- ") || self.content().trim_end().ends_with([':', '|', '>', '-'])
    }

    /// The end of the lines that are indented further than its entry.
    fn end_of_entry(self) -> usize {
        let column = self.entry() - self.start;
        let is_nested = |line: &Self| line.indent() > column;
        let nested = std::iter::successors(self.next(), |line| line.next()).take_while(is_nested);
        nested.last().unwrap_or(self).end
    }
}

/// Keeps what was blanked at `offset` from being reported as missing or empty.
fn note_gap(tree: &mut Tree, offset: usize, first_slot: usize) {
    let column = |offset: usize| offset - line_start(tree.text(), offset);
    let previous = tree.last_node_from(offset).filter(|node| node.id().index() >= first_slot);
    let next = tree.nodes().nth(previous.map_or(first_slot, |node| node.id().index() + 1));
    let around: Vec<Node<'_>> = [previous, next].into_iter().flatten().flat_map(Node::ancestors).collect();
    let is_on_its_line = |node: &Node<'_>| line_end(tree.text(), node.entry().start()) >= offset;
    let emptied = previous.filter(|node| {
        node.span().is_empty() && (is_on_its_line(node) || column(node.entry().start()) < column(offset))
    });
    let is_aligned = |node: &Node<'_>| node.is_block() && column(node.span().start()) == column(offset);
    // A line that is badly indented may belong to any container around it.
    let has_home = emptied.is_some() || around.iter().any(is_aligned);
    let cut_short = around.iter().filter(|node| node.is_container() && (is_aligned(node) || !has_home));
    let cut_short = cut_short.map(|node| (node.id(), flag::CUT_SHORT));
    let broken = emptied.map(|node| (node.id(), flag::BROKEN));
    for (id, flag) in cut_short.chain(broken).collect::<Vec<_>>() {
        tree.slots[id.index()].flags |= flag;
    }
}
