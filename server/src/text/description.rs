//! Shows someone else's Markdown, such as a schema's description, as text that does nothing.

use pulldown_cmark::{Event, Parser, Tag, TagEnd};

use super::quote::{code, printable};

const LONGEST: usize = 2000;

/// Keeps words, code spans, paragraphs and list items. Links and images leave only their text.
///
/// A word that could be read as markup becomes a code span, which reads as well in plain text as escapes do not.
pub fn inert(markdown: &str) -> String {
    let kept = &markdown[..markdown.floor_char_boundary(LONGEST)];
    let mut writer = Writer::default();
    for event in Parser::new(kept) {
        match event {
            Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => writer.pending += &text,
            Event::SoftBreak | Event::HardBreak => writer.pending.push(' '),
            Event::Code(text) => {
                writer.flush();
                writer.span(&text);
            }
            Event::Start(Tag::Item) => writer.start_line("\n- "),
            Event::End(
                TagEnd::Paragraph
                | TagEnd::Heading(_)
                | TagEnd::CodeBlock
                | TagEnd::HtmlBlock
                | TagEnd::List(_),
            ) => writer.start_line("\n\n"),
            _ => {}
        }
    }
    writer.flush();
    [writer.written.trim(), if kept.len() < markdown.len() { "…" } else { "" }].concat()
}

#[derive(Default)]
struct Writer {
    written: String,
    /// Text that is judged word by word once it is whole.
    pending: String,
}

impl Writer {
    fn flush(&mut self) {
        for piece in std::mem::take(&mut self.pending).split_inclusive(char::is_whitespace) {
            let word = piece.trim_end();
            if could_be_markup(word) {
                self.span(word);
            } else {
                self.written += &printable(word);
            }
            if word.len() < piece.len() && !self.written.ends_with(char::is_whitespace) {
                self.written.push(' ');
            }
        }
    }

    fn span(&mut self, text: &str) {
        if self.written.ends_with('`') {
            self.written.push(' ');
        }
        self.written += &code(text).to_string();
    }

    fn start_line(&mut self, start: &str) {
        self.flush();
        self.written.truncate(self.written.trim_end().len());
        self.written += start;
    }
}

/// Editors also make links of bare addresses, and icons of `$(name)`.
fn could_be_markup(word: &str) -> bool {
    word.contains(['<', '>', '[', ']', '`', '*', '\\', '|', '~', '#', '@', '$'])
        || word.contains('&') && word.contains(';')
        || word.trim_end_matches(':').contains(':') && word.contains(char::is_alphabetic)
        || word.contains("www.")
        || word.starts_with('_')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prose_stays_readable() {
        assert_eq!(
            inert("The **net** weight,\nin `kg` (at 12:00).\n\n* dry\n* wet\n\nNote: a_b & c."),
            "The net weight, in `kg` (at 12:00).\n- dry\n- wet\n\nNote: a_b & c."
        );
    }

    #[test]
    fn nothing_is_left_to_click_run_or_load() {
        for hostile in [
            "[run](command:workbench.action.quit) ![x](https://a.test/x.png) <https://a.test>",
            "<img src=https://a.test/x.png> <script>alert(1)</script>",
            "\\[run\\]\\(command:quit\\) &lt;img src=x&gt; &#91;a&#93;(b)",
            "```\n[run](command:quit)\n```",
            "`a`<b>`c` \\`<i> [x]: command:quit\n\n[x]",
        ] {
            let shown = inert(hostile);
            let is_active = |event: Event<'_>| {
                matches!(
                    event,
                    Event::Html(_)
                        | Event::InlineHtml(_)
                        | Event::Start(Tag::Link { .. } | Tag::Image { .. })
                )
            };
            assert!(!Parser::new(&shown).any(is_active), "{shown}");
        }
    }
}
