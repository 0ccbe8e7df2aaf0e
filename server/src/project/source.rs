//! A text to analyse, with what is known about it from outside.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{SpecRef, config};
use crate::specs::Spec;
use crate::syntax::Format;
use crate::syntax::encoding::{Encoding, Fault};
use crate::vfs::Content;

#[derive(Clone)]
pub struct Source {
    /// Absolute and normalised.
    pub path: Option<PathBuf>,
    pub text: Arc<String>,
    pub format: Format,
    pub encoding: Encoding,
    pub fault: Option<Fault>,
    /// Whether the text is only the start of a file that is past the size limit.
    pub is_oversize: bool,
    /// The spec to apply without detection.
    pub assigned: Option<SpecRef>,
    /// Whether the command line names this very file.
    pub is_named: bool,
    /// The spec to keep if the text is no longer recognised.
    pub previous: Option<SpecRef>,
    /// The file whose analysis names this one among its parts.
    pub root: Option<Root>,
    /// Whether it stands apart from every project, as an old version of a file does.
    pub is_detached: bool,
}

#[derive(Clone)]
pub struct Root {
    pub path: PathBuf,
    /// Its parts follow this too.
    pub spec: &'static Spec,
}

impl PartialEq for Root {
    fn eq(&self, other: &Self) -> bool {
        self.path == other.path && std::ptr::eq(self.spec, other.spec)
    }
}

impl Source {
    pub fn new(path: Option<&Path>, text: String) -> Self {
        let format = if path.is_some_and(config::is_config) {
            Some(Format::Jsonc)
        } else {
            path.and_then(Format::of_path)
        };
        Self {
            path: path.map(Path::to_owned),
            text: Arc::new(text),
            format: format.unwrap_or(Format::Json),
            encoding: Encoding::default(),
            fault: None,
            is_oversize: false,
            assigned: None,
            is_named: false,
            previous: None,
            root: None,
            is_detached: false,
        }
    }

    pub fn of_content(path: Option<&Path>, Content { decoded, is_oversize }: Content) -> Self {
        Self {
            encoding: decoded.encoding,
            fault: decoded.fault,
            is_oversize,
            ..Self::new(path, decoded.text)
        }
    }

    pub fn with_text(&self, text: String) -> Self {
        Self { text: Arc::new(text), ..self.clone() }
    }
}
