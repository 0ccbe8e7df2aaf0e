//! Turns an edit of the mask into an edit of the page, with the prefixes and quoting of its block.

use super::Block;
use super::page::Quoting;
use crate::syntax::edit::{Edit, line_start};
use crate::syntax::{Span, Tree};

impl Tree {
    /// Edits of [`Self::text`] as edits of the file. They differ only in a page, where an edit is refused
    /// if it would leave its block, end it, or remove something that the tree does not show.
    pub fn write_back(&self, edits: Vec<Edit>) -> Option<Vec<Edit>> {
        let Some(page) = &self.page else { return Some(edits) };
        let write = |edit: Edit| {
            let block =
                self.block_at(edit.span.start()).filter(|block| block.admits(&edit, &page.written))?;
            let edit = block.quoted(edit, self.text(), &page.written);
            Some(block.prefixed(edit, self.text(), &page.written))
        };
        edits.into_iter().map(write).collect()
    }
}

impl Block {
    fn admits(&self, Edit { span, text, .. }: &Edit, written: &str) -> bool {
        let is_fence = |line: &str| ["```", "~~~"].iter().any(|fence| line.trim_start().starts_with(fence));
        let before_end = self.holes.partition_point(|hole| hole.span.start() < span.end());
        let meets_hole = self.holes[..before_end].last().is_some_and(|hole| hole.span.end() > span.start());
        // What stands on either side of the edit may come to have its line alone.
        let sides = [line_start(written, span.start())..span.start(), span.end()..self.span.end()];
        let mut marks = sides
            .into_iter()
            .filter_map(|side| written.get(side)?.trim_start_matches([' ', '\t', '>']).get(..3));
        self.span.contains(*span)
            && self.quoting != Quoting::Mixed
            && !meets_hole
            && !text.lines().any(is_fence)
            && !marks.any(is_fence)
    }

    fn quoted(&self, edit: Edit, masked: &str, written: &str) -> Edit {
        let escaped = |special: &[&str]| {
            special.iter().fold(edit.text.clone(), |text, c| text.replace(c, &format!("\\{c}")))
        };
        let mut text = match self.quoting {
            Quoting::Single => edit.text.replace('\'', r"'\''"),
            Quoting::Double => escaped(&["\\", "\"", "$", "`"]),
            Quoting::Here => escaped(&["\\", "$", "`"]),
            Quoting::None | Quoting::Verbatim | Quoting::Mixed => return edit,
        };
        if self.backslash == b'\t' {
            text.retain(|character| character != '\t');
        }
        if self.is_continued {
            let line_break = ["\r\n", "\r"].into_iter().find(|end| text.contains(end)).unwrap_or("\n");
            text = text.replace(line_break, &format!(" \\{line_break}"));
        }
        // The mask shows one of the two bytes of `\"`, and the other goes with it.
        let whole = |offset: usize| {
            let is_between = offset > 0 && written.as_bytes()[offset - 1..].starts_with(b"\\\"");
            match masked.as_bytes().get(offset.wrapping_sub(1)..=offset) {
                Some(b" \"" | b"\t\"") if is_between => offset - 1,
                Some(b"\" ") if is_between => offset + 1,
                _ => offset,
            }
        };
        Edit { span: Span::new(whole(edit.span.start()), whole(edit.span.end())), text, ..edit }
    }

    /// In the mask the prefix is blank, and so it is in each line that the edit brings.
    fn prefixed(&self, mut edit: Edit, masked: &str, written: &str) -> Edit {
        let width = self.prefix.len();
        if width == 0 {
            return edit;
        }
        let column_of = |offset: usize| offset - line_start(written, offset);
        let (mut text, mut column) = (String::new(), column_of(edit.span.start()));
        let missing = |column: usize| self.prefix.get(column..).unwrap_or_default();
        for character in edit.text.chars() {
            match character {
                '\n' if text.ends_with('\r') => text.push('\n'),
                '\n' | '\r' => {
                    text.extend([missing(column).trim_end(), character.encode_utf8(&mut [0; 4])]);
                    column = 0;
                }
                ' ' if column < width => {
                    text += &self.prefix[column..=column];
                    column += 1;
                }
                _ => {
                    text += missing(column);
                    text.push(character);
                    column = width;
                }
            }
        }
        // What is left of the last line's prefix must join up with what now precedes it.
        let (end, end_column) = (edit.span.end(), column_of(edit.span.end()).min(width));
        if column.min(width) != end_column {
            let left =
                masked[end..].bytes().take(width - end_column).take_while(|byte| *byte == b' ').count();
            edit.span = Span::new(edit.span.start(), end + left);
            text += missing(column);
        }
        Edit { text, ..edit }
    }
}
