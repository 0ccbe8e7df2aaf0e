//! The documents in a Markdown page: its fenced JSON and YAML, and the bodies of its `curl` commands.
//!
//! They are read from a mask: a text of the page's length in which all else is blank. So each is a root of
//! one tree that has the page's own offsets, and only edits must put back what the mask hides.

mod body;
mod curl;
mod elisions;
mod fences;
mod mask;
mod page;
mod shell;
mod write_back;

use std::borrow::Cow;
use std::sync::Arc;

pub(super) use page::Page;
pub use page::{Block, Call, Directive};

use self::fences::{Fence, Language};
use self::mask::{Hole, Mask};
use super::tree::flag;
use super::{ErrorKind, Format, Node, Span, Storage, Tree, json, yaml};

pub(super) fn read(storage: Storage, text: Arc<String>) -> Tree {
    let lines = with_line_feeds(&text);
    let (fences, stray_directives) = fences::find(&lines);
    if fences.is_empty() && stray_directives.is_empty() {
        return Tree::unread(text, Format::Markdown);
    }
    let mut finder = Finder { mask: Mask::of(&lines), blocks: Vec::new(), calls: Vec::new(), awaiting: None };
    fences.into_iter().for_each(|fence| finder.add(fence));
    let Finder { mask, mut blocks, calls, .. } = finder;
    let masked = Arc::new(mask.into_text(&text));
    let mut tree = Tree::unread(masked.clone(), Format::Markdown);
    tree.slots = storage.0;
    blocks.iter_mut().for_each(|block| read_block(&masked, block, &mut tree));
    let root_of = |block: Option<usize>| Some(tree.roots_in(&blocks[block?]).next()?.id());
    let calls = calls
        .into_iter()
        .map(|found| Call {
            request: root_of(found.request),
            response: root_of(found.following.first().copied()),
            later_blocks: found.following.iter().skip(1).filter_map(|block| root_of(Some(*block))).collect(),
            ..found.call
        })
        .collect();
    tree.page = Some(Box::new(Page { written: text, blocks, calls, stray_directives }));
    tree
}

/// With a line feed for each carriage return that ends a line by itself, which the parser does not expect.
fn with_line_feeds(text: &str) -> Cow<'_, str> {
    let mut lines = Cow::Borrowed(text);
    for at in mask::lone_returns(text) {
        lines.to_mut().replace_range(at..=at, "\n");
    }
    lines
}

struct Finder<'a> {
    mask: Mask<'a>,
    blocks: Vec<Block>,
    calls: Vec<FoundCall>,
    /// The section in which the latest call stands, while a block may be its response.
    awaiting: Option<usize>,
}

/// A call, with its bodies as positions among the blocks.
struct FoundCall {
    call: Call,
    request: Option<usize>,
    following: Vec<usize>,
}

impl Finder<'_> {
    fn add(&mut self, fence: Fence) {
        let is_off = matches!(fence.directive, Some((Directive::Off, _)));
        match fence.language {
            _ if is_off || fence.lines.is_empty() => self.awaiting = None,
            Language::Data(format) => self.add_data(fence, format),
            Language::Shell => self.add_commands(&fence),
        }
    }

    fn add_data(&mut self, fence: Fence, format: Format) {
        fence.lines.iter().for_each(|line| self.mask.show(*line));
        let may_be_response = matches!(format, Format::Json | Format::Jsonc);
        if may_be_response
            && self.awaiting == Some(fence.section)
            && let Some(call) = self.calls.last_mut()
        {
            call.following.push(self.blocks.len());
        }
        self.push(Block::new(fence.span, format, fence.prefix, fence.directive));
    }

    fn add_commands(&mut self, fence: &Fence) {
        for command in curl::commands(self.mask.written(), fence) {
            let block = command.body.and_then(|word| body::show(&mut self.mask, &word, fence));
            let request = block.is_some().then_some(self.blocks.len());
            block.into_iter().for_each(|block| self.push(block));
            self.awaiting = command.shows_response.then_some(fence.section);
            self.calls.push(FoundCall { call: command.call, request, following: Vec::new() });
        }
    }

    fn push(&mut self, mut block: Block) {
        elisions::hide(&mut self.mask, &mut block);
        block.holes.sort_by_key(|hole| hole.span);
        self.blocks.push(block);
    }
}

/// One block's errors are no concern of another's, so each is read as if it were alone.
fn read_block(masked: &str, block: &mut Block, tree: &mut Tree) {
    let (first, earlier_errors) = (tree.slots.len(), std::mem::take(&mut tree.errors));
    tree.format = block.format;
    match block.format {
        _ if masked[block.span.range()].trim().is_empty() => {}
        Format::Yaml => yaml_documents(masked, block.span).for_each(|span| yaml::read(masked, span, tree)),
        _ => json::read(&masked[..block.span.end()], block.span.start(), tree),
    }
    tree.format = Format::Markdown;
    tree.finish();
    if tree.is_past_limit() {
        tree.slots.truncate(first);
        tree.errors[0].kind = ErrorKind::Syntax;
    }
    block.nodes = first as u32..tree.slots.len() as u32;
    for error in &mut tree.errors {
        error.message = error.message.replace("name the file `.", "mark the block `");
    }
    let own_errors = std::mem::replace(&mut tree.errors, earlier_errors);
    tree.errors.extend(own_errors);
    fill_holes(block, tree);
}

/// The parser knows `---` only at the start of a line, where a list or a quote has its margin.
fn yaml_documents(masked: &str, span: Span) -> impl Iterator<Item = Span> {
    let text = &masked[span.range()];
    let margin = text.lines().filter_map(|line| line.find(|c| c != ' ')).min().unwrap_or(0);
    let (mut documents, mut start, mut at) = (Vec::new(), span.start(), span.start());
    for line in text.split_inclusive('\n').filter(|_| margin > 0) {
        if line.trim() == "---" && line.find('-') == Some(margin) {
            documents.push(Span::new(start, at));
            start = at + line.len();
        }
        at += line.len();
    }
    documents.into_iter().chain([Span::new(start, span.end())])
}

/// Gives values with a hole their meaning, or else keeps them from being judged.
fn fill_holes(block: &Block, tree: &mut Tree) {
    let mut holes = &block.holes[..];
    while let Some(hole) = holes.first() {
        let node = tree.last_node_from(hole.span.start()).filter(|node| block.nodes.contains(&node.id().0));
        let Some(node) = node.filter(|node| is_affected(*node, hole)) else {
            holes = &holes[1..];
            continue;
        };
        let inside = holes.partition_point(|other| node.span().contains(other.span));
        let (id, meaning) = (node.id().0, meaning_of(node, &holes[..inside]));
        holes = &holes[inside.max(1)..];
        let flags = match meaning {
            Some(_) => flag::VALUE_DECODED,
            None if node.is_broken() || is_in_key(node, hole) => flag::BROKEN,
            None => flag::BROKEN | flag::KEY_SOUND,
        };
        tree.slots[id as usize].flags |= flags;
        tree.decoded_values.extend(meaning.map(|meaning| (id, meaning)));
    }
    if block.is_partial {
        let slots = &mut tree.slots[block.nodes.start as usize..];
        slots.iter_mut().filter(|slot| slot.is_container()).for_each(|slot| slot.flags |= flag::CUT_SHORT);
    }
}

fn is_in_key(node: Node<'_>, hole: &Hole) -> bool {
    node.is_member() && node.key_span().contains(hole.span)
}

fn is_affected(node: Node<'_>, hole: &Hole) -> bool {
    // In YAML, an elision on a line of its own may stand for the whole value of the key above it.
    is_in_key(node, hole)
        || !node.is_container() && (node.span().contains(hole.span) || node.span().is_empty())
}

/// The string as it reaches the server, if all its holes are known.
fn meaning_of(string: Node<'_>, holes: &[Hole]) -> Option<Box<str>> {
    holes.first()?;
    let (masked, mut done) = (string.tree().text(), string.span().start());
    let mut json = String::new();
    for hole in holes {
        json += masked.get(done..hole.span.start())?;
        json += hole.meaning?;
        done = hole.span.end();
    }
    json += &masked[done..string.span().end()];
    serde_json::from_str::<String>(&json).ok().map(Into::into)
}
