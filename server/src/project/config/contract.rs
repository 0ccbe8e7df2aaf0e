//! The schema or the API that the configuration or a flag holds a file to.

use std::path::{Path, PathBuf};

use crate::openapi::BodyName;
use crate::syntax::Node;
use crate::vfs;

/// The value of `schema` that keeps files from being bound.
pub const NO_SCHEMA: &str = "none";

#[derive(Clone, Debug, Default)]
pub struct Contract {
    pub schema: Option<SchemaAddress>,
    pub api: Option<PathBuf>,
    pub operation: Option<String>,
    pub body: Option<BodyName>,
    /// Whether the files are never to be bound.
    pub is_refused: bool,
    /// Whether it comes from the command line.
    pub is_by_flag: bool,
}

/// A reference such as `api.yaml#/components/schemas/Order`, and the folder that it starts at.
#[derive(Clone, Debug)]
pub struct SchemaAddress {
    pub folder: PathBuf,
    pub reference: String,
}

impl SchemaAddress {
    fn unplaced(reference: &str) -> Self {
        Self { folder: PathBuf::new(), reference: reference.to_owned() }
    }

    pub fn file(&self) -> PathBuf {
        vfs::normalise(&self.folder.join(file_of(&self.reference)))
    }
}

pub(super) fn file_of(reference: &str) -> &str {
    reference.split('#').next().unwrap_or_default()
}

impl Contract {
    pub const KEYS: [&str; 4] = ["schema", "api", "operation", "body"];

    /// From `--schema` and `--api`.
    pub fn of_flags(schema: Option<&str>, api: Option<&Path>) -> Self {
        let schema = schema.map(SchemaAddress::unplaced);
        Self { schema, api: api.map(Path::to_owned), is_by_flag: true, ..Self::default() }
    }

    /// From an override. Its paths stay relative until [`Self::overlay`] is given their folder.
    pub(super) fn read(entry: Node<'_>) -> Self {
        let text =
            |key| entry.get(key).filter(|value| !value.is_broken())?.as_str().filter(|text| !text.is_empty());
        Self {
            schema: text("schema").filter(|schema| *schema != NO_SCHEMA).map(SchemaAddress::unplaced),
            api: text("api").map(PathBuf::from),
            operation: text("operation").map(str::to_owned),
            body: entry.get("body").and_then(|body| body.scalar().parse().ok()),
            is_refused: text("schema") == Some(NO_SCHEMA),
            is_by_flag: false,
        }
    }

    pub fn is_given(&self) -> bool {
        self.schema.is_some() || self.api.is_some()
    }

    /// Whether it says what the files are, and leaves nothing to be looked up or guessed.
    pub fn names_schema(&self) -> bool {
        self.schema.is_some() || self.operation.is_some()
    }

    /// As they are written.
    pub(super) fn files(&self) -> impl Iterator<Item = &Path> {
        let schema = self.schema.as_ref().map(|schema| Path::new(file_of(&schema.reference)));
        schema.into_iter().chain(self.api.as_deref())
    }

    /// Whether it names the file at `path`. Its own paths start at `folder`.
    pub(super) fn names(&self, folder: &Path, path: &Path) -> bool {
        self.files()
            .any(|file| file.file_name() == path.file_name() && vfs::normalise(&folder.join(file)) == path)
    }

    /// Takes what a later entry says, and drops what that contradicts.
    pub(super) fn overlay(&mut self, later: &Self, folder: &Path) {
        if later.is_refused {
            *self = Self { is_refused: true, ..Self::default() };
            return;
        }
        let api = later.api.as_ref().map(|api| vfs::normalise(&folder.join(api)));
        let has_other_api = api.is_some() && self.api.is_some() && api != self.api;
        if later.schema.is_some() || has_other_api {
            (self.operation, self.body) = (None, None);
        }
        if later.is_given() || later.operation.is_some() {
            self.schema = later
                .schema
                .as_ref()
                .map(|schema| SchemaAddress { folder: folder.to_owned(), ..schema.clone() });
            (self.is_refused, self.is_by_flag) = (false, later.is_by_flag);
        }
        self.api = api.or(self.api.take());
        self.operation = later.operation.clone().or(self.operation.take());
        self.body = later.body.clone().or(self.body.take());
    }
}
