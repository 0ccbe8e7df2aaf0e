//! A text of a page's length and with its line breaks, which is blank but for the documents.

use crate::syntax::Span;

pub struct Mask<'a> {
    written: &'a str,
    bytes: Vec<u8>,
}

/// A place in a document where the mask does not say what the page says. No edit may replace it.
pub struct Hole {
    pub span: Span,
    /// The JSON text that it stands for; `None` for an elision or a shell variable.
    pub meaning: Option<&'static str>,
}

impl<'a> Mask<'a> {
    pub fn of(written: &'a str) -> Self {
        Self { written, bytes: written.bytes().map(blank).collect() }
    }

    pub fn written(&self) -> &'a str {
        self.written
    }

    pub fn bytes(&self, span: Span) -> &[u8] {
        &self.bytes[span.range()]
    }

    pub fn show(&mut self, span: Span) {
        self.bytes[span.range()].copy_from_slice(&self.written.as_bytes()[span.range()]);
    }

    pub fn hide(&mut self, span: Span) {
        self.bytes[span.range()].iter_mut().for_each(|byte| *byte = blank(*byte));
    }

    /// Writes an ASCII character over each byte of whole characters, or of blanks.
    pub fn fill(&mut self, span: Span, with: u8) {
        self.bytes[span.range()].fill(with);
    }

    pub fn put(&mut self, offset: usize, byte: u8) {
        self.bytes[offset] = byte;
    }

    /// With the line breaks that `page` has.
    pub fn into_text(mut self, page: &str) -> String {
        lone_returns(page).for_each(|at| self.bytes[at] = b'\r');
        String::from_utf8(self.bytes).expect("only whole characters are shown and hidden")
    }
}

pub fn lone_returns(text: &str) -> impl Iterator<Item = usize> {
    memchr::memchr_iter(b'\r', text.as_bytes()).filter(|at| !text[at + 1..].starts_with('\n'))
}

pub fn blank(byte: u8) -> u8 {
    if matches!(byte, b'\n' | b'\r') { byte } else { b' ' }
}
