//! YAML 1.2 events to the tree that JSON gives. Aliases and merge keys point at their nodes.

use std::borrow::Cow;

use granit_parser::{Event, Parser, ScalarStyle, ScanError, StructureStyle, Tag};
use rustc_hash::{FxHashMap, FxHashSet};

use super::scalars::{self, plain_kind};
use crate::syntax::edit::next_token;
use crate::syntax::tree::{NO_PARENT, Slot, flag};
use crate::syntax::{CODE_FENCE, ErrorKind, Kind, MAX_DEPTH, Node, NodeId, Span, SyntaxError, Tree};

/// Merging a wide mapping into many others is quadratic in the size of the text.
const MAX_MERGED_MEMBERS: usize = 4_000_000;

/// Where the parser gave up. Offsets are in the text that it was fed.
#[derive(Clone, Copy)]
pub struct Failure {
    pub offset: usize,
    /// Where the last key or value before it starts.
    pub last_scalar: usize,
    pub is_unknown_anchor: bool,
}

/// Adds the documents in `fed` to the tree, up to the first error. `fed` stands for the tree's text from
/// `base` on, and is a copy of it that may have been mended.
pub fn build(text: &str, fed: &str, base: usize, tree: &mut Tree) -> Option<Failure> {
    let text = &text[..base + fed.len()];
    let mut builder =
        Builder { text, base, tree, open: Vec::new(), anchors: FxHashMap::default(), merged: 0, end: base };
    // One more than our own limit, so that the builder is the one that refuses.
    let options = granit_parser::options! {
        flow_nesting_limit: MAX_DEPTH + 1,
        block_nesting_limit: MAX_DEPTH + 1,
    };
    // The builder also stops at YAML that has no JSON form. The parser then goes on, to its own first error.
    let (mut is_building, mut last_scalar, mut failure) = (true, 0, None);
    for event in Parser::new_from_str_with_options(fed, options) {
        match event {
            Ok((event, span)) => {
                let range = span.byte_range();
                if let (Event::Scalar { .. }, Some(range)) = (&event, &range) {
                    last_scalar = range.start;
                }
                let range = range.map_or(builder.end..builder.end, |it| base + it.start..base + it.end);
                is_building = is_building && builder.event(event, range);
            }
            Err(error) => {
                if is_building {
                    builder.fail(&error);
                }
                failure = Some(Failure {
                    offset: fed.floor_char_boundary(error.marker().byte_offset().unwrap_or(last_scalar)),
                    last_scalar: fed.floor_char_boundary(last_scalar),
                    is_unknown_anchor: matches!(error.kind(), granit_parser::ErrorKind::UnknownAnchor),
                });
            }
        }
        if failure.is_some() || !is_building && builder.tree.is_past_limit() {
            break;
        }
    }
    builder.close_after_error();
    failure
}

struct Builder<'a> {
    text: &'a str,
    /// Where the parser's offsets start.
    base: usize,
    tree: &'a mut Tree,
    open: Vec<Open>,
    anchors: FxHashMap<usize, Anchored>,
    merged: usize,
    /// Where the last key or value ended.
    end: usize,
}

struct Open {
    id: u32,
    children: usize,
    /// The member whose key has been read, and whose value comes next.
    awaited: Option<u32>,
    merge_keys: Vec<u32>,
}

#[derive(Clone, Copy)]
enum Anchored {
    Value(u32),
    Key(u32),
}

impl Builder<'_> {
    /// Returns whether to go on.
    fn event(&mut self, event: Event<'_>, range: std::ops::Range<usize>) -> bool {
        let start = self.text.floor_char_boundary(range.start).max(self.end);
        let span = Span::new(start, self.text.floor_char_boundary(range.end));
        match event {
            Event::Scalar { style: ScalarStyle::Plain { implicit: true, .. }, .. } if self.awaits_key() => {
                return self.error(start, "an entry without a key has no JSON form; give it one".to_owned());
            }
            Event::Scalar { value, style, anchor_id, tag, .. } => {
                self.scalar(value, style, anchor_id, tag.as_deref(), span)
            }
            Event::Alias { anchor_id, .. } => self.alias(anchor_id, span),
            Event::MappingStart { style, anchor_id, tag, .. } => {
                return self.start(Kind::Object, style, anchor_id, tag.as_deref(), span);
            }
            Event::SequenceStart { style, anchor_id, tag, .. } => {
                return self.start(Kind::Array, style, anchor_id, tag.as_deref(), span);
            }
            Event::MappingEnd { .. } | Event::SequenceEnd { .. } => return self.close(span),
            _ => {}
        }
        true
    }

    fn scalar(
        &mut self,
        meaning: Cow<'_, str>,
        style: ScalarStyle,
        anchor: usize,
        tag: Option<&Tag>,
        span: Span,
    ) {
        let is_plain = matches!(style, ScalarStyle::Plain { .. });
        let span = match style {
            ScalarStyle::Plain { implicit: true, .. } => Span::at(self.after_indicator()),
            ScalarStyle::Literal { .. } | ScalarStyle::Folded { .. } => self.block_scalar_span(span),
            _ => span,
        };
        let written = &self.text[span.range()];
        let is_quoted = !is_plain
            && written.len() >= 2
            && written.starts_with(['"', '\''])
            && written.ends_with(['"', '\'']);
        let is_slice = if is_quoted { written[1..written.len() - 1] == *meaning } else { written == meaning };
        let meaning = if is_slice { meaning } else { self.with_controls(meaning, span, is_quoted) };
        self.end = span.end();
        if self.awaits_key() {
            let id =
                self.key(span, if is_quoted { flag::KEY_QUOTED } else { 0 }, (!is_slice).then_some(&meaning));
            if let Some(open) = self.open.last_mut().filter(|_| is_plain && meaning == "<<") {
                open.merge_keys.push(id);
            }
            return self.anchor(anchor, Anchored::Key(id));
        }
        let content = if span.is_empty() { "" } else { &meaning };
        let untagged = || if is_plain { plain_kind(content) } else { Kind::String };
        let kind = tag.and_then(|tag| scalars::tagged_kind(tag, content)).unwrap_or_else(untagged);
        let flags = if is_quoted { flag::VALUE_QUOTED } else { 0 } | tag.map_or(0, |_| flag::TAGGED);
        let id = self.value(kind, span, flags);
        if let Some(decimal) = (kind == Kind::Number).then(|| scalars::in_decimal(content)).flatten() {
            self.set_meaning(id, decimal.into());
        } else if !is_slice && !span.is_empty() {
            self.set_meaning(id, meaning.into());
        }
        self.anchor(anchor, Anchored::Value(id));
    }

    /// Puts back the control characters that were kept from the parser.
    fn with_controls<'m>(&mut self, meaning: Cow<'m, str>, span: Span, is_quoted: bool) -> Cow<'m, str> {
        let written = &self.text[span.range()];
        let Some(at) = written.find(scalars::is_control) else { return meaning };
        if !is_quoted {
            self.error(span.start() + at, "YAML allows this control character only in quotes".to_owned());
        }
        scalars::with_controls(&meaning, written).into()
    }

    fn alias(&mut self, anchor: usize, span: Span) {
        self.end = span.end();
        let anchored = self.anchors.get(&anchor).copied();
        let text = |tree: &Tree| match anchored {
            Some(Anchored::Key(id)) => tree.node(NodeId(id)).key().to_owned(),
            Some(Anchored::Value(id)) => {
                tree.node(NodeId(id)).as_str().unwrap_or(&tree.text()[span.range()]).to_owned()
            }
            None => String::new(),
        };
        if self.awaits_key() {
            self.key(span, 0, Some(&text(self.tree)));
        } else if let Some(Anchored::Value(target)) = anchored {
            self.slot(target).flags |= flag::ALIASED;
            let kind = self.slot(target).kind;
            let id = self.value(kind, span, flag::ALIAS);
            self.tree.alias_targets.insert(id, target);
        } else {
            let id = self.value(Kind::String, span, 0);
            self.set_meaning(id, text(self.tree).into());
        }
    }

    fn start(
        &mut self,
        kind: Kind,
        style: StructureStyle,
        anchor: usize,
        tag: Option<&Tag>,
        span: Span,
    ) -> bool {
        if self.awaits_key() {
            return self.error(
                span.start(),
                "a key that is a list or a mapping has no JSON form; use text".to_owned(),
            );
        }
        if self.open.len() == MAX_DEPTH {
            self.tree.refuse_depth(span.start());
            return false;
        }
        // A single pair in a flow sequence, `[a: 1]` or `[? a]`, is a flow mapping without braces.
        let has_bracket =
            matches!(style, StructureStyle::Flow) && self.text[span.range()].starts_with(['[', '{']);
        let start =
            if kind == Kind::Array && !has_bracket { self.first_dash(span.start()) } else { span.start() };
        let flags = if has_bracket { 0 } else { flag::BLOCK } | tag.map_or(0, |_| flag::TAGGED);
        let id = self.value(kind, Span::at(start), flags);
        self.end = start + usize::from(has_bracket);
        self.anchor(anchor, Anchored::Value(id));
        self.open.push(Open { id, children: 0, awaited: None, merge_keys: Vec::new() });
        true
    }

    fn close(&mut self, closer: Span) -> bool {
        let Some(open) = self.open.pop() else { return true };
        let is_block = self.slot(open.id).flags & flag::BLOCK != 0;
        if !is_block && !closer.is_empty() {
            self.end = self.text.ceil_char_boundary(closer.start() + 1);
        }
        let (after, end) = (self.tree.slots.len() as u32, self.end);
        let slot = self.slot(open.id);
        (slot.value, slot.after) = (Span::new(slot.value.start(), end), after);
        open.merge_keys.is_empty() || self.merge(&open)
    }

    /// Lists the mapping's own members, then those of each merged mapping that are not yet named.
    fn merge(&mut self, open: &Open) -> bool {
        let mapping = self.tree.node(NodeId(open.id));
        let is_merge = |member: &Node<'_>| {
            member.is_container() && open.merge_keys.binary_search(&member.id().0).is_ok()
        };
        let (merges, mut members): (Vec<_>, Vec<_>) = mapping.written_children().partition(is_merge);
        let mut names: FxHashSet<&str> = members.iter().map(|member| member.key()).collect();
        for source in merges.iter().flat_map(|merge| merge.elements().chain([*merge])) {
            for member in source.members().filter(|member| !is_merge(member)) {
                self.merged += 1;
                if names.insert(member.key()) {
                    members.push(member);
                }
            }
            if self.merged > MAX_MERGED_MEMBERS {
                break;
            }
        }
        let (start, members) = (mapping.span().start(), members.iter().map(|member| member.id().0).collect());
        if self.merged > MAX_MERGED_MEMBERS {
            let message = format!(
                "merge keys bring in more than the limit of {MAX_MERGED_MEMBERS} members, so the file is not checked"
            );
            self.tree.refuse(start, message);
            return false;
        }
        self.tree.merged_members.insert(open.id, members);
        self.slot(open.id).flags |= flag::MERGES;
        true
    }

    fn fail(&mut self, error: &ScanError) {
        let offset =
            self.text.floor_char_boundary(error.marker().byte_offset().map_or(self.end, |at| self.base + at));
        if matches!(error.kind(), granit_parser::ErrorKind::RecursionLimitExceeded) {
            return self.tree.refuse_depth(offset);
        }
        let (offset, message) =
            self.copied_character(offset).unwrap_or_else(|| (offset, super::messages::describe(error)));
        self.error(offset, message);
    }

    /// What came along from a web page, on the error's line or the one before, and is its likely cause.
    fn copied_character(&self, offset: usize) -> Option<(usize, String)> {
        let start = self.text[..offset].rmatch_indices('\n').nth(1).map_or(0, |(at, _)| at + 1);
        let near =
            &self.text[start..self.text[offset..].find('\n').map_or(self.text.len(), |at| offset + at)];
        if self.text[offset..].starts_with("```") {
            return Some((offset, CODE_FENCE.to_owned()));
        }
        // Between two words it is only text.
        let is_layout = |at: &usize| {
            near[..*at].trim_end_matches(' ').chars().next_back().is_none_or(|before| ":-\n".contains(before))
        };
        let at = near.match_indices('\u{a0}').map(|(at, _)| at).find(is_layout)?;
        Some((
            start + at,
            "a no-break space (U+00A0) is not white space in YAML; use a plain space".to_owned(),
        ))
    }

    fn error(&mut self, offset: usize, message: String) -> bool {
        let length = self.text[offset..]
            .chars()
            .next()
            .filter(|c| !matches!(c, '\n' | '\r'))
            .map_or(0, char::len_utf8);
        let span = Span::new(offset, offset + length);
        self.tree.errors.push(SyntaxError { kind: ErrorKind::Syntax, span, message, fix: None });
        false
    }

    fn close_after_error(&mut self) {
        while let Some(open) = self.open.last_mut() {
            let (id, awaited) = (open.id, open.awaited.take());
            open.merge_keys.retain(|_| self.merged <= MAX_MERGED_MEMBERS);
            if let Some(member) = awaited {
                self.slot(member).flags |= flag::BROKEN;
            }
            self.slot(id).flags |= flag::CUT_SHORT | flag::UNCLOSED;
            self.close(Span::default());
        }
    }

    fn awaits_key(&self) -> bool {
        self.open.last().is_some_and(|open| {
            open.awaited.is_none() && self.tree.slots[open.id as usize].kind == Kind::Object
        })
    }

    /// Whether the next value is a member's.
    fn has_key(&self) -> bool {
        self.open.last().is_some_and(|open| open.awaited.is_some())
    }

    fn key(&mut self, span: Span, flags: u16, decoded: Option<&str>) -> u32 {
        let parent = self.open.last().map_or(NO_PARENT, |open| open.id);
        let id = self.tree.push(parent, span, flag::MEMBER | flags);
        self.slot(id).value = Span::at(span.end());
        if let Some(decoded) = decoded {
            self.slot(id).flags |= flag::KEY_DECODED;
            self.tree.decoded_keys.insert(id, decoded.into());
        }
        if let Some(open) = self.open.last_mut() {
            open.awaited = Some(id);
        }
        id
    }

    fn value(&mut self, kind: Kind, span: Span, flags: u16) -> u32 {
        let id = match self.open.last_mut() {
            None => self.tree.push(NO_PARENT, Span::default(), 0),
            Some(open) => {
                open.children += 1;
                open.awaited.take().unwrap_or_else(|| self.tree.push(open.id, Span::at(open.children - 1), 0))
            }
        };
        let slot = self.slot(id);
        (slot.kind, slot.value, slot.flags) = (kind, span, slot.flags | flags);
        id
    }

    /// Where an omitted value stands: after its `:`, or after the `-` or `,` that starts its entry.
    fn after_indicator(&self) -> usize {
        let indicators: &[char] = if self.has_key() { &[':'] } else { &['-', ','] };
        let next = next_token(self.tree, self.end);
        let is_in_brackets = || self.open.iter().any(|open| !self.tree.node(NodeId(open.id)).is_block());
        // In a block, `:x` and `-x` are the start of the next key.
        let is_alone =
            |rest: &str| rest.chars().next().is_none_or(|c| c.is_ascii_whitespace()) || is_in_brackets();
        // In a page, the next token may lie past the end of the block.
        let rest = self.text.get(next..).and_then(|rest| rest.strip_prefix(indicators));
        if rest.is_some_and(is_alone) { next + 1 } else { self.end }
    }

    /// Where a block sequence starts. For one that is not indented from its key, the parser skips the `-`.
    fn first_dash(&self, reported: usize) -> usize {
        let gap = if self.has_key() { &self.text[self.end..reported] } else { "" };
        let mut lines = gap.match_indices(['\n', '\r']).map(|(at, _)| gap[at + 1..].trim_start_matches(' '));
        reported - lines.find(|rest| rest.starts_with('-')).map_or(0, str::len)
    }

    /// From the `|` or `>` to the last visible character.
    fn block_scalar_span(&self, content: Span) -> Span {
        let header = self.text[self.end..content.start()].find(['|', '>']);
        let start = header.map_or(content.start(), |at| self.end + at);
        Span::new(start, start + self.text[start..content.end()].trim_end().len())
    }

    fn anchor(&mut self, anchor: usize, anchored: Anchored) {
        if anchor != 0 {
            self.anchors.insert(anchor, anchored);
        }
    }

    fn set_meaning(&mut self, id: u32, meaning: Box<str>) {
        self.slot(id).flags |= flag::VALUE_DECODED;
        self.tree.decoded_values.insert(id, meaning);
    }

    fn slot(&mut self, id: u32) -> &mut Slot {
        &mut self.tree.slots[id as usize]
    }
}
