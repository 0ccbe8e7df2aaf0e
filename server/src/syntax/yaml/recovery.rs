//! The parser stops at an error. So the entry at fault is blanked in a copy of the text, which is read again.

use std::ops::Range;

use super::{builder, scalars};
use crate::syntax::edit::{after_line_break, line_end, line_start};
use crate::syntax::tree::flag;
use crate::syntax::{Node, Span, SyntaxError, Tree};

/// Each costs a few passes over the text.
const MOST_ERRORS: usize = 16;
/// No further error is looked for once this many bytes have been parsed.
const MOST_BYTES: usize = 16 << 20;

/// The tree has been read up to an error. `kept` counts the slots and errors that it had before.
pub fn read_again(text: &str, span: Span, tree: &mut Tree, kept: (usize, usize)) {
    let base = span.start();
    let written = &text[span.range()];
    let mut mender = Mender { fed: scalars::without_controls(written), parsed: 0 };
    let rebuild = |fed: &str, tree: &mut Tree| {
        tree.truncate(kept.0, kept.1);
        builder::build(text, fed, base, tree);
    };
    if mender.fed != written {
        rebuild(&mender.fed, tree);
    }
    let mut errors: Vec<SyntaxError> = Vec::new();
    let mut blanks: Vec<Range<usize>> = Vec::new();
    let mut failure = mender.failure_of(None);
    while let Some(current) = failure.filter(|_| !tree.is_past_limit()) {
        let is_consequence = blanks.last().is_some_and(|blank| current.may_follow_from(blank, written));
        let error = tree.errors.drain(kept.1..).next_back();
        errors.extend(error.filter(|_| !is_consequence));
        let mended = if blanks.len() < MOST_ERRORS { mender.mend(current) } else { None };
        let Some((blank, next)) = mended else { break };
        blanks.push(blank);
        failure = next;
        rebuild(&mender.fed, tree);
    }
    if !tree.is_past_limit() {
        tree.errors.retain(|late| errors.iter().all(|error| error.span != late.span));
        errors.dedup_by_key(|error| error.span);
        tree.errors.append(&mut errors);
        blanks.into_iter().for_each(|blank| note_gap(tree, base + blank.start, kept.0));
    }
}

#[derive(Clone, Copy)]
struct Failure {
    offset: usize,
    /// Where the last key or value before it starts.
    last_event: usize,
    is_unknown_anchor: bool,
}

impl Failure {
    /// Whether blanking may have caused it, or left a part of the same mistake.
    fn may_follow_from(&self, blank: &Range<usize>, text: &str) -> bool {
        let between = text.get(blank.end..self.offset).unwrap_or_default();
        self.is_unknown_anchor || !between.trim_start().contains(['\n', '\r'])
    }
}

struct Mender {
    fed: String,
    parsed: usize,
}

impl Mender {
    /// Blanks what lets the parser get furthest. Returns that, and the next failure.
    fn mend(&mut self, failure: Failure) -> Option<(Range<usize>, Option<Failure>)> {
        if self.parsed > MOST_BYTES {
            return None;
        }
        let reach = |failure: Option<Failure>| failure.map_or(usize::MAX, |failure| failure.offset);
        let mut best: Option<(Range<usize>, Option<Failure>)> = None;
        for candidate in candidates(&self.fed, failure) {
            let next = self.failure_of(Some(candidate.clone()));
            if reach(next) > best.as_ref().map_or(failure.offset, |(_, next)| reach(*next)) {
                best = Some((candidate, next));
            }
            if next.is_none() {
                break;
            }
        }
        let (blank, next) = best?;
        self.fed = blanked(&self.fed, blank.clone());
        Some((blank, next))
    }

    fn failure_of(&mut self, blank: Option<Range<usize>>) -> Option<Failure> {
        let text = blanked(&self.fed, blank.unwrap_or_default());
        self.parsed += text.len();
        let mut last_event = 0;
        for event in builder::events(&text) {
            match event {
                Ok((granit_parser::Event::Scalar { .. }, span)) => {
                    last_event = span.byte_range().map_or(last_event, |range| range.start);
                }
                Ok(_) => {}
                Err(error) => {
                    let offset = error.marker().byte_offset().unwrap_or(last_event);
                    return Some(Failure {
                        offset: self.fed.floor_char_boundary(offset),
                        last_event: self.fed.floor_char_boundary(last_event),
                        is_unknown_anchor: matches!(error.kind(), granit_parser::ErrorKind::UnknownAnchor),
                    });
                }
            }
        }
        None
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
    let last_read = Line::at(text, failure.last_event);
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
