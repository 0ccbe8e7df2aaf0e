pub mod client;
pub mod folder;
pub mod library;
pub mod text_model;

use std::path::{Path, PathBuf};

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The name and text of each file directly in a folder under `tests`.
pub fn fixtures(folder: &str) -> Vec<(String, String)> {
    let folder = repository().join("tests").join(folder);
    let mut paths = files_under(&folder);
    paths.retain(|path| path.parent() == Some(&folder));
    paths.sort();
    assert!(!paths.is_empty());
    paths
        .iter()
        .map(|path| {
            (path.file_name().unwrap().to_str().unwrap().to_owned(), std::fs::read_to_string(path).unwrap())
        })
        .collect()
}

pub fn all_fixtures() -> Vec<(String, String)> {
    ["fixtures/valid", "fixtures/messy", "tour"].map(fixtures).concat()
}

pub fn fixture(path: &str) -> String {
    std::fs::read_to_string(repository().join("tests").join(path)).unwrap()
}

pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = ignore::WalkBuilder::new(folder).standard_filters(false).build().map(Result::unwrap);
    entries.filter(|entry| entry.file_type().unwrap().is_file()).map(|entry| entry.into_path()).collect()
}

/// A valid envelope whose blocks are replaced by those of `patch`. The members of `meta` are merged.
pub fn envelope(patch: &str) -> String {
    let mut envelope = serde_json::json!({
        "identity": {"id": "1", "type": "plant", "displayName": "Fern"},
        "data": {},
        "related": {},
        "meta": {"schemaVersion": "1.0", "serverTime": "2026-03-14T09:30:00Z", "etag": "1", "permissions": {}},
        "actions": {},
    });
    for (block, value) in serde_json::from_str::<serde_json::Map<_, _>>(patch).unwrap() {
        match (block.as_str(), value) {
            ("meta", serde_json::Value::Object(members)) => {
                envelope["meta"].as_object_mut().unwrap().extend(members)
            }
            (_, value) => envelope[block] = value,
        }
    }
    format!("{envelope:#}")
}

/// A layout whose key is computed here, independently of the product. Properties come sorted.
pub fn layout(name: &str, properties: &[(&str, &str)]) -> (String, String) {
    use base64::Engine;
    use sha1::Digest;
    let mut hash = sha1::Sha1::new_with_prefix(name);
    let mut list = vec![serde_json::json!(name)];
    for (property, written) in properties {
        hash.update(property);
        hash.update(
            written
                .strip_prefix("0x")
                .and_then(|digits| hex::decode(digits).ok())
                .unwrap_or(written.as_bytes().to_vec()),
        );
        list.push(serde_json::json!({*property: written}));
    }
    let key = base64::engine::general_purpose::STANDARD.encode(hash.finalize());
    (key.clone(), format!("{:#}", serde_json::json!({key: list})))
}

pub fn hex_of(base64_key: &str) -> String {
    use base64::Engine;
    hex::encode(base64::engine::general_purpose::STANDARD.decode(base64_key).unwrap())
}

pub const UUID: &str = "6f1d2c3e-8a47-4b59-9c60-1e2f3a4b5c6d";
