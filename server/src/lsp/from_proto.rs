//! LSP's positions and URIs as ours.

use std::path::PathBuf;

use tower_lsp::lsp_types::{self as lsp, Url};

use crate::syntax::Position;
use crate::vfs;

pub fn position(position: lsp::Position) -> Position {
    Position { line: position.line as usize, column: position.character as usize }
}

/// The path as the client knows it, which may lead through links.
pub fn path(uri: &Url) -> Option<PathBuf> {
    if uri.scheme() != "file" {
        return None;
    }
    Some(vfs::normalise(&uri.to_file_path().ok()?))
}
