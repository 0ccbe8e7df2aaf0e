//! What a file as a whole is checked against, for reports and status items.

use std::path::Path;
use std::sync::Arc;

use crate::project::Analysis;
use crate::schema::{Binding, Schema};
use crate::text::quote::count;

#[derive(Clone, PartialEq, Eq)]
pub struct SchemaSummary {
    pub name: String,
    /// `None` if the schema was not found.
    file: Option<Arc<Path>>,
    /// Empty for a whole file, and for an API.
    pointer: String,
    /// Completes "because …".
    pub reason: String,
    pub is_certain: bool,
}

impl SchemaSummary {
    pub fn of(binding: &Binding) -> Self {
        Self {
            reason: binding.reason.clone(),
            is_certain: binding.is_certain,
            ..Self::of_schema(&binding.schema)
        }
    }

    pub fn of_schema(schema: &Schema) -> Self {
        Self {
            name: schema.name().to_owned(),
            file: schema.origin().and_then(|origin| origin.path.clone()),
            pointer: schema.pointer().to_owned(),
            reason: String::new(),
            is_certain: true,
        }
    }

    /// As `--schema` and `schema` take it, given the way to its file.
    pub fn reference(&self, path_to: impl FnOnce(&Path) -> String) -> String {
        match self.file.as_deref().map(path_to) {
            Some(file) if self.pointer.is_empty() => file,
            Some(file) => format!("{file}#{}", self.pointer.replace('%', "%25")),
            None => self.name.clone(),
        }
    }
}

impl Analysis {
    /// Whether it is a payload of an API for which no schema was found.
    pub fn is_unbound(&self) -> bool {
        self.is_payload && !self.apis.is_empty() && self.bindings.is_empty() && !self.is_refused()
    }

    /// The one schema of its values. Where each body finds its own, the API.
    pub fn schema(&self) -> Option<SchemaSummary> {
        if self.is_payload || self.is_page() {
            let first = self.bindings.iter().next()?;
            let is_shared = self.bindings.iter().all(|binding| Arc::ptr_eq(&binding.schema, &first.schema));
            if is_shared && self.is_payload {
                return Some(SchemaSummary::of(first));
            }
        }
        let api = self.apis.first()?;
        let bodies = count(self.bindings.iter().len(), "example");
        Some(SchemaSummary {
            name: api.file_name()?.to_string_lossy().into_owned(),
            file: Some(api.as_path().into()),
            pointer: String::new(),
            reason: format!("it holds {bodies} of that API's bodies"),
            is_certain: self.bindings.iter().all(|binding| binding.is_certain),
        })
    }
}
