//! Shows the body of a `curl` command in the mask as the JSON that it sends.

use super::Block;
use super::fences::Fence;
use super::mask::{Hole, Mask};
use super::page::Quoting;
use super::shell::{Piece, PieceKind, Word};
use crate::syntax::{Format, Span};

/// `None` if the word is no JSON object or list.
pub fn show(mask: &mut Mask<'_>, word: &Word, fence: &Fence) -> Option<Block> {
    let is_content = |piece: &Piece| piece.kind != PieceKind::Quote && !piece.span.is_empty();
    let pieces = &word.0[word.0.iter().position(is_content)?..=word.0.iter().rposition(is_content)?];
    let span = Span::new(pieces[0].span.start(), pieces[pieces.len() - 1].span.end());
    let is_margin = |c: char| c.is_ascii_whitespace() || matches!(c, '>' | '\\');
    if !mask.written()[span.range()].trim_start_matches(is_margin).starts_with(['{', '[']) {
        return None;
    }
    let mut block = Block::new(span, Format::Json, fence.prefix.clone(), fence.directive.clone());
    block.quoting = quoting_of(pieces);
    if block.quoting == Quoting::Double && !mask.written()[span.range()].contains('\t') {
        block.backslash = b'\t';
    }
    let mut body = Body { mask, fence, block, is_in_string: false, is_escaped: false };
    pieces.iter().for_each(|piece| body.add(piece));
    Some(body.block)
}

fn quoting_of(pieces: &[Piece]) -> Quoting {
    let is_all_in = |quoting: &Quoting| {
        pieces.iter().all(|piece| !matches!(piece.kind, PieceKind::Literal(other) if other != *quoting))
    };
    let kinds = [Quoting::Single, Quoting::Double, Quoting::Here, Quoting::Verbatim];
    kinds.into_iter().find(is_all_in).unwrap_or(Quoting::Mixed)
}

struct Body<'a, 'm> {
    mask: &'a mut Mask<'m>,
    fence: &'a Fence,
    block: Block,
    is_in_string: bool,
    /// Whether a backslash of the JSON text came last.
    is_escaped: bool,
}

impl Body<'_, '_> {
    fn add(&mut self, &Piece { span, kind }: &Piece) {
        match kind {
            PieceKind::Literal(_) => self.add_literal(span),
            PieceKind::Continuation => self.block.is_continued = true,
            // The quote takes the byte nearer to the string's content, which thus stays a slice of the page.
            PieceKind::Escape("\"") if !self.is_escaped => {
                self.mask.put(span.start(), self.block.backslash);
                self.mask.put(span.start() + usize::from(!self.is_in_string), b'"');
                self.follow(b'"');
            }
            PieceKind::Escape(meaning) => {
                self.add_hole(span, Some(meaning));
                meaning.bytes().for_each(|byte| self.follow(byte));
            }
            PieceKind::Quote => self.add_hole(span, Some("")),
            PieceKind::Expansion => {
                self.add_hole(span, None);
                if !self.is_in_string {
                    self.mask.put(span.start(), b'0');
                    self.block
                        .holes
                        .push(Hole { span: Span::new(span.start(), span.start() + 1), meaning: None });
                }
            }
        }
    }

    fn add_literal(&mut self, mut span: Span) {
        // The backslash before this quote is hidden, so the quote would seem to end the string.
        if self.is_escaped && self.mask.written()[span.range()].starts_with('"') {
            self.add_hole(Span::new(span.start(), span.start() + 1), Some("\""));
            self.follow(b'"');
            span = Span::new(span.start() + 1, span.end());
        }
        let lines = &self.fence.lines[self.fence.lines.partition_point(|line| line.end() <= span.start())..];
        for line in lines.iter().take_while(|line| line.start() < span.end()) {
            let shown = Span::new(line.start().max(span.start()), line.end().min(span.end()));
            self.mask.show(shown);
            self.mask.written()[shown.range()].bytes().for_each(|byte| self.follow(byte));
        }
    }

    fn add_hole(&mut self, span: Span, meaning: Option<&'static str>) {
        if self.is_in_string {
            self.mask.fill(span, b'_');
        }
        self.block.holes.push(Hole { span, meaning });
    }

    fn follow(&mut self, byte: u8) {
        let was_escaped = std::mem::take(&mut self.is_escaped);
        match byte {
            b'\n' => self.is_in_string = false,
            b'\\' if !was_escaped => self.is_escaped = self.is_in_string,
            b'"' if !was_escaped => self.is_in_string = !self.is_in_string,
            _ => {}
        }
    }
}
