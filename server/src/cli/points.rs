//! Lines and columns in a text that will not change. Building a rope for them would add a tenth to a run.

use std::sync::Arc;

/// Bytes between two known points, which bounds the work for each finding, even on one long line.
const STRIDE: usize = 512;

/// Both count from 1, the column in characters.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub struct Point {
    pub line: usize,
    pub column: usize,
}

pub struct Points {
    pub text: Arc<String>,
    /// One for each stride, as far as they have been needed.
    known: Vec<Point>,
}

impl Points {
    pub fn of(text: Arc<String>) -> Self {
        Self { text, known: vec![Point { line: 1, column: 1 }] }
    }

    /// `offset` is at a character of the text, or at its end.
    pub fn at(&mut self, offset: usize) -> Point {
        for stride in self.known.len()..=offset / STRIDE {
            self.known.push(self.counted_from(stride - 1, stride * STRIDE));
        }
        self.counted_from(offset / STRIDE, offset)
    }

    fn counted_from(&self, stride: usize, end: usize) -> Point {
        let (bytes, start) = (self.text.as_bytes(), stride * STRIDE);
        let (mut point, mut line_start) = (self.known[stride], start);
        for after in memchr::memchr2_iter(b'\n', b'\r', &bytes[start..end]).map(|at| start + at + 1) {
            if !bytes[after - 1..].starts_with(b"\r\n") {
                (point, line_start) = (Point { line: point.line + 1, column: 1 }, after);
            }
        }
        point.column += (line_start..end).filter(|at| self.text.is_char_boundary(*at)).count();
        point
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::{ColumnUnit, TextBuffer};

    #[test]
    fn a_report_and_an_editor_agree_on_every_place() {
        // Of an odd length, so that a stride ends at each of its bytes in turn.
        let text = "a\r\né\r𝄞\n\n\u{2028}".repeat(STRIDE) + &"€".repeat(STRIDE);
        let (buffer, mut points) = (TextBuffer::new(&text), Points::of(Arc::new(text.clone())));
        for offset in (0..=text.len()).rev().filter(|offset| text.is_char_boundary(*offset)) {
            let position = buffer.position(offset, ColumnUnit::Utf32);
            assert_eq!(points.at(offset), Point { line: position.line + 1, column: position.column + 1 });
        }
    }
}
