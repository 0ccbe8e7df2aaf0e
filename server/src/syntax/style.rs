//! How a text is laid out. A tree keeps this once an edit has worked it out.

use super::Format;

pub struct Style {
    pub format: Format,
    pub line_break: &'static str,
    /// One level of indentation.
    pub indent: String,
    /// Whether a space follows `:` and `,`.
    pub is_spaced: bool,
    /// Whether one-line objects are written `{ "a": 1 }`.
    pub pads_braces: bool,
}
