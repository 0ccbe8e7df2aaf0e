//! A spec's `detect`: the schema by which its documents are recognised.

use std::sync::Arc;

use super::rule::usable_schema;
use crate::schema::{JsonType, Schema, View};
use crate::syntax::{Literal, Node};
use crate::vfs::Loader;

/// Documents of no spec at all.
const STRANGE_OBJECT: &str = r#"{"~ unrelated ~": 1}"#;
const STRANGE_LIST: &str = r#"[{"~ unrelated ~": 1}]"#;

pub struct Detector {
    pub schema: Arc<Schema>,
    /// `required` lets every list pass, which nobody means.
    tells_lists_apart: bool,
    /// Names that stand in the text of every object that it matches.
    markers: Vec<String>,
}

impl Detector {
    pub fn read<'t>(loader: &'t Loader<'t>, detect: Node<'t>) -> Result<Self, String> {
        let schema = usable_schema(loader, detect)?;
        let (view, tells_lists_apart) = (View::root(&schema), !schema.accepts(&Literal::parse(STRANGE_LIST)));
        if schema.accepts(&Literal::parse(STRANGE_OBJECT)) {
            return Err(
                "`detect` would match every file; name a member that tells yours apart in `required`".into(),
            );
        }
        if !tells_lists_apart && view.takes(JsonType::Array) && !view.takes(JsonType::Object) {
            return Err("`detect` would match every list; say what tells yours apart in `items`".into());
        }
        let is_plain =
            |name: &&str| name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-@$".contains(&byte));
        let is_object = !tells_lists_apart || view.takes(JsonType::Object) && !view.takes(JsonType::Array);
        let required = if is_object { view.required() } else { Default::default() };
        let markers = required.into_iter().filter(is_plain).map(str::to_owned).collect();
        Ok(Self { schema, tells_lists_apart, markers })
    }

    pub fn may_match(&self, text: &str) -> bool {
        let has = |word: &str| memchr::memmem::find(text.as_bytes(), word.as_bytes()).is_some();
        // An escape may hide a name.
        self.markers.iter().all(|marker| has(marker)) || has("\\u00")
    }

    pub fn matches(&self, root: Node<'_>) -> bool {
        let can_tell = root.is_object() || root.is_array() && self.tells_lists_apart;
        can_tell && !root.is_empty() && self.schema.is_valid(root)
    }
}
