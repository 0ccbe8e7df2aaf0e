//! How a file is laid out, read off its first few nodes.

use super::Style;
use super::gaps::{line_indent, own_line_indent};
use crate::syntax::{Block, Format, Node, Tree};

/// Enough nodes to see a style, and few enough that a huge file costs no more than a small one.
const SAMPLE: usize = 64;

impl Tree {
    pub(super) fn style_at(&self, offset: usize) -> &Style {
        let block = self.block_at(offset);
        block.map_or(&self.style, |block| &block.style).get_or_init(|| Style::of(self, block))
    }
}

impl<'t> Node<'t> {
    pub(super) fn style(self) -> &'t Style {
        self.tree().style_at(self.span().start())
    }
}

impl Style {
    /// That of a block of a page, or else of the whole file.
    fn of(tree: &Tree, block: Option<&Block>) -> Self {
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
