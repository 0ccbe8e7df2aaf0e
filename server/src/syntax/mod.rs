//! Text to tree and back: readers, positions, and edits that keep a file's style.

mod buffer;
pub mod edit;
pub mod encoding;
mod json;
mod keys;
mod literal;
mod markdown;
mod node;
mod pattern;
mod span;
mod style;
mod text_edit;
mod tree;
mod yaml;

use std::ffi::OsStr;
use std::path::Path;
use std::sync::Arc;

pub use buffer::{ColumnUnit, Position, TextBuffer};
pub use literal::Literal;
pub use markdown::{Block, Call, Directive};
pub use node::{Children, Node};
pub use pattern::PointerPattern;
pub use span::Span;
pub use tree::{ErrorKind, Kind, NodeId, Storage, SyntaxError, Tree};

pub const MAX_BYTES: usize = 64 * 1024 * 1024;
pub const MAX_DEPTH: usize = 256;
const CODE_FENCE: &str = "this is a Markdown code fence, left over from copying; remove it";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Json,
    /// JSON with comments and trailing commas.
    Jsonc,
    JsonLines,
    Yaml,
    /// A page, whose documents each have one of the other formats.
    Markdown,
}

impl Format {
    pub const EXTENSIONS: [(&str, Self); 9] = [
        ("json", Self::Json),
        ("jsonc", Self::Jsonc),
        ("jsonld", Self::Json),
        ("jsonl", Self::JsonLines),
        ("markdown", Self::Markdown),
        ("md", Self::Markdown),
        ("ndjson", Self::JsonLines),
        ("yaml", Self::Yaml),
        ("yml", Self::Yaml),
    ];

    pub fn of_path(path: &Path) -> Option<Self> {
        Self::of_extension(path.extension()?)
    }

    fn of_extension(extension: &OsStr) -> Option<Self> {
        Self::EXTENSIONS
            .iter()
            .find(|(known, _)| extension.eq_ignore_ascii_case(known))
            .map(|(_, format)| *format)
    }
}

/// Reads any text. What is wrong with it is listed in the tree's errors.
pub fn read(text: Arc<String>, format: Format) -> Tree {
    read_into(Storage::default(), text, format)
}

pub fn read_into(storage: Storage, text: Arc<String>, format: Format) -> Tree {
    if text.len() > MAX_BYTES {
        return Tree::too_large(text, format);
    }
    if format == Format::Markdown {
        return markdown::read(storage, text);
    }
    let mut tree = Tree::unread(text.clone(), format);
    tree.slots = storage.0;
    if format == Format::Yaml {
        yaml::read(&text, Span::new(0, text.len()), &mut tree);
    } else {
        json::read(&text, text.strip_prefix('\u{feff}').map_or(0, |rest| text.len() - rest.len()), &mut tree);
    }
    tree.finish();
    tree
}

pub fn read_str(text: &str, format: Format) -> Tree {
    read(Arc::new(text.to_owned()), format)
}
