//! Breaks prose into lines.

use unicode_width::UnicodeWidthStr;

/// Lines of at most `width` columns. A longer word, such as an address, stays whole.
pub fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_ascii_whitespace() {
        match lines.last_mut() {
            Some(line) if line.width() + 1 + word.width() <= width => *line += &format!(" {word}"),
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

#[test]
fn lines_break_between_words() {
    assert_eq!(wrap("one two three unbreakable 漢字 x", 7), ["one two", "three", "unbreakable", "漢字 x"]);
}
