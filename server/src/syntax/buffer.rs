//! Byte offsets to lines and columns, and back, in logarithmic time even on one long line.

use ropey::Rope;

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ColumnUnit {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

/// Both count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// A text that knows its lines. Lines end at LF, CR or CRLF, as in LSP. Cloning is cheap.
#[derive(Clone, Default)]
pub struct TextBuffer {
    rope: Rope,
}

impl TextBuffer {
    pub fn new(text: &str) -> Self {
        Self { rope: Rope::from_str(text) }
    }

    pub fn text(&self) -> String {
        String::from(&self.rope)
    }

    /// The text, in the memory of `spare` if it fits, and otherwise with room to grow.
    pub fn text_in(&self, mut spare: String) -> String {
        let length = self.rope.len_bytes();
        if !(length..4 * length).contains(&spare.capacity()) {
            spare = String::with_capacity(length + length / 16);
        }
        spare.clear();
        spare.extend(self.rope.chunks());
        spare
    }

    pub fn position(&self, offset: usize, unit: ColumnUnit) -> Position {
        let character = self.rope.byte_to_char(offset.min(self.rope.len_bytes()));
        let line = self.rope.char_to_line(character);
        let line_start = self.rope.line_to_char(line);
        Position { line, column: self.to_units(character, unit) - self.to_units(line_start, unit) }
    }

    /// A position past the end of its line or the text, or inside a character, is clamped.
    pub fn offset(&self, position: Position, unit: ColumnUnit) -> usize {
        self.rope.char_to_byte(self.character(position, unit))
    }

    /// Replaces the text between two positions, which may come in either order.
    pub fn replace(&mut self, from: Position, to: Position, text: &str, unit: ColumnUnit) {
        let (from, to) = (self.character(from, unit), self.character(to, unit));
        self.rope.remove(from.min(to)..from.max(to));
        self.rope.insert(from.min(to), text);
    }

    fn character(&self, position: Position, unit: ColumnUnit) -> usize {
        if position.line >= self.rope.len_lines() {
            return self.rope.len_chars();
        }
        let start = self.to_units(self.rope.line_to_char(position.line), unit);
        let units =
            start.saturating_add(position.column).min(self.to_units(self.line_end(position.line), unit));
        match unit {
            ColumnUnit::Utf8 => self.rope.byte_to_char(units),
            ColumnUnit::Utf16 => self.rope.utf16_cu_to_char(units),
            ColumnUnit::Utf32 => units,
        }
    }

    fn line_end(&self, line: usize) -> usize {
        let start = self.rope.line_to_char(line);
        let mut end = self.rope.line_to_char(line + 1);
        while end > start && matches!(self.rope.char(end - 1), '\n' | '\r') {
            end -= 1;
        }
        end
    }

    fn to_units(&self, character: usize, unit: ColumnUnit) -> usize {
        match unit {
            ColumnUnit::Utf8 => self.rope.char_to_byte(character),
            ColumnUnit::Utf16 => self.rope.char_to_utf16_cu(character),
            ColumnUnit::Utf32 => character,
        }
    }
}
