//! What a tree knows about the page that it was read from.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::mask::Hole;
use crate::syntax::style::Style;
use crate::syntax::{Format, Node, NodeId, Span, Tree};

pub struct Page {
    /// The text before it was masked.
    pub written: Arc<String>,
    pub(super) blocks: Vec<Block>,
    pub(super) calls: Vec<Call>,
    pub(super) stray_directives: Vec<Span>,
}

/// The content of a fence, or the body of a `curl` command.
pub struct Block {
    pub span: Span,
    pub format: Format,
    /// Whether `...` or `…`, other than within a text, says that something is left out.
    pub is_partial: bool,
    /// The comment before the fence, and where it stands.
    pub directive: Option<(Directive, Span)>,
    /// What the lists and quotes around it put before each line.
    pub(super) prefix: String,
    pub(super) quoting: Quoting,
    /// Whether its lines end in a backslash.
    pub(super) is_continued: bool,
    /// What the mask has for the backslash before an opening quote. A tab, unless the block has its own,
    /// because an edit that copies an indent can then be rid of it.
    pub(super) backslash: u8,
    /// In the order of the text.
    pub(super) holes: Vec<Hole>,
    pub(super) nodes: Range<u32>,
    pub(in crate::syntax) style: OnceLock<Style>,
}

/// What `<!-- speclens: … -->` says about the fence that follows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Directive {
    Off,
    Spec(String),
    Schema(String),
    /// Any other words.
    Unknown(String),
    /// It does not start with `speclens:`, but nearly.
    Misspelt,
}

/// The shell quotes that a block stands in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Quoting {
    None,
    Single,
    Double,
    /// A here-document whose delimiter is bare, so that `$` and `\` keep their meaning.
    Here,
    /// One whose delimiter is in quotes.
    Verbatim,
    /// It is put together from several kinds.
    Mixed,
}

/// A `curl` command.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    /// In upper case.
    pub method: String,
    /// Without its quotes. Shell variables stay as they are written.
    pub url: String,
    /// Of the URL.
    pub span: Span,
    /// Whether it sends anything, be it a form or a file.
    pub has_body: bool,
    /// What it sends, if that is JSON.
    pub request: Option<NodeId>,
    /// The next JSON block under the same heading.
    pub response: Option<NodeId>,
    /// Those after it, in case that one shows a request.
    pub later_blocks: Vec<NodeId>,
}

impl Block {
    pub(super) fn new(
        span: Span,
        format: Format,
        prefix: String,
        directive: Option<(Directive, Span)>,
    ) -> Self {
        Self {
            span,
            format,
            is_partial: false,
            directive,
            prefix,
            quoting: Quoting::None,
            is_continued: false,
            backslash: b' ',
            holes: Vec::new(),
            nodes: 0..0,
            style: OnceLock::new(),
        }
    }

    /// Whether what is written into it needs backslashes, which a snippet would take for its own.
    pub fn needs_escapes(&self) -> bool {
        matches!(self.quoting, Quoting::Double | Quoting::Here) || self.is_continued
    }

    /// The width of what the lists and quotes around it put before each line.
    pub fn margin(&self) -> usize {
        self.prefix.len()
    }
}

impl Tree {
    /// In the order of the text. Only a Markdown page has any.
    pub fn blocks(&self) -> &[Block] {
        self.page.as_ref().map_or(&[], |page| &page.blocks)
    }

    pub fn calls(&self) -> &[Call] {
        self.page.as_ref().map_or(&[], |page| &page.calls)
    }

    /// The `<!-- speclens: … -->` comments that no code block follows.
    pub fn stray_directives(&self) -> &[Span] {
        self.page.as_ref().map_or(&[], |page| &page.stray_directives)
    }

    pub fn block_at(&self, offset: usize) -> Option<&Block> {
        let blocks = self.blocks();
        let after = blocks.partition_point(|block| block.span.start() <= offset);
        blocks[..after].last().filter(|block| block.span.touches(offset))
    }

    /// One, unless the block is empty, JSON Lines or a YAML stream.
    pub fn roots_in(&self, block: &Block) -> impl Iterator<Item = Node<'_>> + use<'_> {
        self.roots_among(block.nodes.clone())
    }

    pub(in crate::syntax) fn nodes_of(
        &self,
        block: &Block,
    ) -> impl Iterator<Item = Node<'_>> + Clone + use<'_> {
        block.nodes.clone().map(|id| Node::new(self, id))
    }

    /// The format of the document at `offset`, which in a page is its block's.
    pub fn format_at(&self, offset: usize) -> Format {
        self.block_at(offset).map_or(self.format(), |block| block.format)
    }

    /// Drops the syntax errors of the blocks that are none of our business.
    pub fn keep_errors(&mut self, is_kept: impl Fn(Span) -> bool) {
        self.errors.retain(|error| is_kept(error.span));
    }
}
