//! Writes literals as text that fits a place in a file.

use std::cell::Cell;

use super::gaps::{line_indent, own_line_indent};
use super::{Entry, Style};
use crate::syntax::yaml::{is_typed_in_yaml_1_1, plain_kind};
use crate::syntax::{Format, Kind, Literal, Node, Tree};
use crate::text::quote::{is_unprintable, json_string};

/// An object of scalars stays on one line up to this length.
const SHORT_OBJECT: usize = 48;

pub struct Writer<'t> {
    style: &'t Style,
    is_yaml: bool,
    /// The indent of the line on which writing starts; `None` keeps everything on that line.
    indent: Option<String>,
    /// The tab stops written so far, when writing an LSP snippet.
    tab_stops: Option<Cell<usize>>,
}

impl<'t> Writer<'t> {
    /// For a whole document.
    pub fn for_document(tree: &'t Tree) -> Self {
        Self::new(tree.style_at(0), Some(""))
    }

    /// For what replaces `node`, or stands next to it.
    pub fn beside(node: Node<'t>) -> Self {
        Self::at(node.tree(), node.entry().start())
    }

    /// For an entry that starts at `offset`.
    pub fn at(tree: &'t Tree, offset: usize) -> Self {
        Self::new(tree.style_at(offset), own_line_indent(tree.text(), offset))
    }

    pub(super) fn over_root(root: Node<'t>) -> Self {
        let is_multi_line = root.source().contains(['\n', '\r']);
        Self::new(root.style(), is_multi_line.then(|| line_indent(root.tree().text(), root.span().start())))
    }

    pub(super) fn new(style: &'t Style, indent: Option<&str>) -> Self {
        let has_lines = matches!(style.format, Format::Json | Format::Jsonc);
        let indent = indent.filter(|_| has_lines).map(str::to_owned);
        Self { style, is_yaml: style.format == Format::Yaml, indent, tab_stops: None }
    }

    /// Writes LSP snippets from now on, in which every scalar is a tab stop.
    pub fn with_tab_stops(self, enabled: bool) -> Self {
        Self { tab_stops: enabled.then(Cell::default), ..self }
    }

    pub fn value(&self, value: &Literal) -> String {
        self.write(value, self.indent.as_deref())
    }

    pub fn key(&self, key: &str) -> String {
        self.string_like(key, "")
    }

    /// A string without a tab stop, in YAML with the quotes that `old` has.
    pub fn string_like(&self, text: &str, old: &str) -> String {
        self.escape(&if self.is_yaml { yaml_string(text, old) } else { json_string(text) })
    }

    pub fn entry(&self, key: Option<&str>, value: &Literal) -> String {
        self.write_entry(key, value, self.indent.as_deref())
    }

    /// Entries in brackets, one to a line if this one has a line of its own.
    pub(super) fn entries(&self, entries: &[Entry]) -> String {
        let separator = match &self.indent {
            Some(indent) => [",", self.style.line_break, indent].concat(),
            None => self.comma().to_owned(),
        };
        entries
            .iter()
            .map(|(key, value)| self.entry(key.as_deref(), value))
            .collect::<Vec<_>>()
            .join(&separator)
    }

    /// Entries of a YAML block whose first one starts at `column`.
    pub(super) fn block(&self, entries: &[Entry], column: usize) -> String {
        self.write_block(entries.iter().map(|(key, value)| (key.as_deref(), value)).collect(), column)
    }

    /// A member of a YAML block whose key starts at `column`. A snippet opens an empty container for typing.
    pub fn block_member(&self, key: &str, value: &Literal, column: usize) -> String {
        if self.tab_stops.is_none() || !value.is_container() || !entries_of(value).is_empty() {
            return self.write_block(vec![(Some(key), value)], column);
        }
        let (indent, dash) = (" ".repeat(column), if matches!(value, Literal::List(_)) { "- " } else { "" });
        [&self.key(key), ":", self.style.line_break, &indent, &self.style.indent, dash, &self.tab_stop("")]
            .concat()
    }

    /// A value in YAML's block style: below the key at `column`, or else starting at `column`.
    pub fn block_value(&self, value: &Literal, column: usize, is_below_key: bool) -> String {
        let entries = entries_of(value);
        if entries.is_empty() {
            return self.write(value, None);
        }
        if !is_below_key {
            return self.write_block(entries, column);
        }
        let column = column + self.style.indent.len();
        [self.style.line_break, &" ".repeat(column), &self.write_block(entries, column)].concat()
    }

    pub fn comma(&self) -> &'static str {
        if self.style.is_spaced { ", " } else { "," }
    }

    fn write(&self, value: &Literal, indent: Option<&str>) -> String {
        let (open, close) = match value {
            Literal::Bare(text) => return self.tab_stop(text),
            Literal::Text(text) if self.is_yaml => return self.tab_stop(&yaml_string(text, "")),
            Literal::Text(text) => {
                let quoted = json_string(text);
                return format!("\"{}\"", self.tab_stop(&quoted[1..quoted.len() - 1]));
            }
            Literal::UnderAnyName(value) | Literal::UnderBareKey(_, value) => {
                return self.write(value, indent);
            }
            Literal::Choice(texts) => return self.choice(texts),
            Literal::Fixed(value) => {
                let plain = Self { indent: None, tab_stops: None, ..*self };
                return self.escape(&plain.write(value, indent));
            }
            Literal::Source(text) => {
                return self
                    .escape(&text.replace('\n', &[self.style.line_break, indent.unwrap_or("")].concat()));
            }
            Literal::List(_) => ("[", "]"),
            Literal::Object(_) => ("{", "}"),
        };
        let entries = entries_of(value);
        if entries.is_empty() {
            return [open, &self.tab_stop(""), close].concat();
        }
        let Some(indent) = indent.filter(|_| !fits_one_line(&entries)) else {
            let written: Vec<String> =
                entries.iter().map(|(key, value)| self.write_entry(*key, value, None)).collect();
            let pad = if open == "{" && self.style.pads_braces { " " } else { "" };
            return [open, pad, &written.join(self.comma()), pad, close].concat();
        };
        let (line_break, inner) = (self.style.line_break, [indent, &self.style.indent].concat());
        let line = |(key, value): &(Option<&str>, &Literal)| {
            [line_break, &inner, &self.write_entry(*key, value, Some(&inner))].concat()
        };
        [open, &entries.iter().map(line).collect::<Vec<_>>().join(","), line_break, indent, close].concat()
    }

    fn write_entry(&self, key: Option<&str>, value: &Literal, indent: Option<&str>) -> String {
        let colon = if self.style.is_spaced { ": " } else { ":" };
        key.map(|key| self.write_key(key, value) + colon).unwrap_or_default() + &self.write(value, indent)
    }

    fn write_key(&self, key: &str, value: &Literal) -> String {
        match value {
            Literal::UnderAnyName(_) => self.write(&Literal::text(key), None),
            Literal::UnderBareKey(bare, _) if bare == key => bare.clone(),
            _ => self.key(key),
        }
    }

    fn write_block(&self, entries: Vec<(Option<&str>, &Literal)>, column: usize) -> String {
        let new_line = |column: usize| [self.style.line_break, &" ".repeat(column)].concat();
        let line = |(key, value): (Option<&str>, &Literal)| {
            let (nested, deeper) = (entries_of(value), column + self.style.indent.len());
            match key {
                Some(_) if nested.is_empty() => self.write_entry(key, value, None),
                None if nested.is_empty() => format!("- {}", self.write(value, None)),
                Some(key) => {
                    format!(
                        "{}:{}{}",
                        self.write_key(key, value),
                        new_line(deeper),
                        self.write_block(nested, deeper)
                    )
                }
                None => format!("- {}", self.write_block(nested, column + 2)),
            }
        };
        entries.into_iter().map(line).collect::<Vec<_>>().join(&new_line(column))
    }

    fn choice(&self, texts: &[String]) -> String {
        let Some(tab_stops) = &self.tab_stops else {
            return self.string_like(texts.first().map_or("", String::as_str), "");
        };
        tab_stops.set(tab_stops.get() + 1);
        let quote = if self.is_yaml { "" } else { "\"" };
        let option = |text: &String| {
            let written = if self.is_yaml { yaml_string(text, "") } else { json_string(text) };
            let inner = &written[quote.len()..written.len() - quote.len()];
            inner.replace('\\', "\\\\").replace(',', "\\,").replace('|', "\\|")
        };
        let options = texts.iter().map(option).collect::<Vec<_>>().join(",");
        format!("{quote}${{{}|{options}|}}{quote}", tab_stops.get())
    }

    fn tab_stop(&self, text: &str) -> String {
        let Some(tab_stops) = &self.tab_stops else { return text.to_owned() };
        tab_stops.set(tab_stops.get() + 1);
        match text {
            "" => format!("${}", tab_stops.get()),
            _ => format!("${{{}:{}}}", tab_stops.get(), self.escape(text).replace('}', "\\}")),
        }
    }

    fn escape(&self, text: &str) -> String {
        if self.tab_stops.is_some() {
            text.replace('\\', "\\\\").replace('$', "\\$")
        } else {
            text.to_owned()
        }
    }
}

/// A YAML string, in the quotes that it had before if it can be.
pub(super) fn yaml_string(text: &str, old: &str) -> String {
    let old_quote = old.chars().next();
    // Where braces stood without quotes before, as in a path, they can again.
    let is_safe =
        |c: char| c.is_alphanumeric() || " _/$.:+-=".contains(c) || "{}".contains(c) && old.contains(c);
    // A timestamp that stood without quotes is meant as one.
    let was_timestamp = old.starts_with(|c: char| c.is_ascii_digit()) && is_typed_in_yaml_1_1(old);
    let is_plain = plain_kind(text) == Kind::String
        && (was_timestamp || !is_typed_in_yaml_1_1(text))
        && text.starts_with(|c: char| c.is_alphanumeric() || "_/$".contains(c))
        && !text.ends_with([' ', ':'])
        && !text.contains(": ")
        && text.chars().all(is_safe);
    match old_quote {
        Some('"') => json_string(text),
        _ if text.contains(is_unprintable) => json_string(text),
        _ if is_plain && old_quote != Some('\'') => text.to_owned(),
        _ => format!("'{}'", text.replace('\'', "''")),
    }
}

fn entries_of(value: &Literal) -> Vec<(Option<&str>, &Literal)> {
    match value {
        Literal::List(elements) => elements.iter().map(|element| (None, element)).collect(),
        Literal::Object(members) => members.iter().map(|(key, value)| (Some(key.as_str()), value)).collect(),
        Literal::UnderBareKey(_, value) => entries_of(value),
        _ => Vec::new(),
    }
}

/// Short lists of scalars and pairs such as `{"id": "7", "type": "user"}` read best on one line.
fn fits_one_line(entries: &[(Option<&str>, &Literal)]) -> bool {
    let length = |(key, value): &(Option<&str>, &Literal)| {
        let text = value.as_scalar().filter(|text| !text.contains('\n'))?;
        Some(key.map_or(0, str::len) + text.len())
    };
    let is_few = entries.len() <= 2 || entries[0].0.is_none();
    is_few && entries.iter().map(length).sum::<Option<usize>>().is_some_and(|total| total <= SHORT_OBJECT)
}
