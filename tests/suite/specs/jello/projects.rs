//! Layouts that have been edited, with their entities, and what can be done to them.

use serde_json::Value;
use speclens::features::actions::{self, Effect};
use speclens::features::rename;
use speclens::syntax::Span;

use crate::support::folder::Folder;
use crate::support::library::{Library, Opened, applied};
use crate::support::{UUID, hex_of, layout};

pub type Properties<'a> = &'a [(&'a str, &'a str)];

pub const SIZE: Properties<'static> = &[("height", "Integer"), ("width", "Integer")];
pub const DEEP: Properties<'static> = &[("depth", "Integer"), ("height", "Integer"), ("width", "Integer")];
pub const NAMES: Properties<'static> = &[("firstName", "String"), ("lastName", "String")];
pub const FIX: &str = "check --fix --unsafe-fixes";

/// The text of a layout that has `new` properties, and still the key of the `old` ones.
pub fn edited(name: &str, old: Properties<'_>, new: Properties<'_>) -> String {
    let (new_key, text) = layout(name, new);
    text.replace(&new_key, &layout(name, old).0)
}

/// The type, in hex, that is `wrapper` with the layout in place of `_`.
pub fn holding(wrapper: &str, key: &str) -> String {
    let (before, after) = wrapper.split_once('_').unwrap();
    format!("0x{}{}{}", hex::encode(before), hex_of(key), hex::encode(after))
}

pub fn entity(name: &str, properties: Properties<'_>, values: &str) -> String {
    format!(r#"{{"{UUID}": ["{}", {values}]}}"#, layout(name, properties).0)
}

pub fn one_line(text: &str) -> String {
    serde_json::from_str::<Value>(text).unwrap().to_string()
}

pub fn edited_project(old: Properties<'_>, new: Properties<'_>, values: &str) -> Folder {
    Folder::new([("layout.json", edited("L", old, new)), ("entity.json", entity("L", old, values))])
}

/// A project as it was saved before its layout was edited.
pub fn saved_project(old: Properties<'_>, values: &str) -> Library {
    Library::with([("layout.json", layout("L", old).1), ("entity.json", entity("L", old, values))])
}

pub fn on_key<'a>(library: &'a Library, text: &str) -> Opened<'a> {
    library.open("layout.json", &text.replacen('"', "\"$0", 1))
}

/// The titles of the edits on offer, a preferred one with a star.
pub fn offers(opened: &Opened<'_>) -> Vec<String> {
    let actions = actions::actions(opened.document(), Span::at(opened.cursor));
    let edits = actions.into_iter().filter(|action| matches!(action.effect, Effect::Edit(_)));
    edits
        .map(|action| if action.is_preferred { format!("*{}", action.title) } else { action.title })
        .collect()
}

pub fn renamed(opened: &Opened<'_>, name: &str) -> Result<Vec<String>, String> {
    rename::rename(opened.document(), opened.cursor, name).unwrap().map(|files| applied(&files))
}

#[track_caller]
pub fn check_stays(folder: &Folder, names: &[&str]) {
    let texts = || names.iter().map(|name| folder.read(name)).collect::<Vec<_>>();
    let before = texts();
    assert_eq!(folder.run(FIX).status, 1);
    assert_eq!(texts(), before);
}
