//! How a file is laid out, read off its first few nodes.

use super::gaps::{line_indent, own_line_indent};
use crate::syntax::{Block, Format, Node, Tree};

/// Enough nodes to see a style, and few enough that a huge file costs no more than a small one.
const SAMPLE: usize = 64;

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

impl Style {
    /// That of a block of a page, or else of the whole file.
    pub fn of(tree: &Tree, block: Option<&Block>) -> Self {
        let (text, format) = (tree.text(), block.map_or(tree.format(), |block| block.format));
        let nodes: Vec<Node<'_>> = match block {
            Some(block) => tree.nodes_of(block).take(SAMPLE).collect(),
            None => tree.nodes().take(SAMPLE).collect(),
        };
        let sample = || nodes.iter().copied();
        let line_break = match memchr::memchr2(b'\n', b'\r', text.as_bytes()).map(|at| &text[at..]) {
            Some(rest) if rest.starts_with("\r\n") => "\r\n",
            Some(rest) if rest.starts_with('\r') => "\r",
            _ => "\n",
        };
        let first_member = sample().find(|node| node.is_member() && !node.is_broken());
        let is_minified = first_member.is_some_and(|member| text[..member.span().start()].ends_with(':'));
        Self {
            format,
            line_break,
            indent: sample().find_map(indent_step).unwrap_or("  ").to_owned(),
            is_spaced: !is_minified || format == Format::Yaml,
            pads_braces: sample().any(|node| node.source().starts_with("{ ")),
        }
    }
}

/// How much further `node` is indented than its parent.
fn indent_step(node: Node<'_>) -> Option<&str> {
    let text = node.tree().text();
    let own = own_line_indent(text, node.entry().start())?;
    let outer = line_indent(text, node.parent()?.entry().start());
    own.strip_prefix(outer).filter(|step| !step.is_empty())
}
