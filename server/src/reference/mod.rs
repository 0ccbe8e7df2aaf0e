//! The files that are generated from rules and shapes. A test keeps the committed ones current.

mod pages;
mod schemas;

use crate::project::config;
use crate::specs;

/// Each file's path from the root of the repository, and its text.
pub fn files() -> Vec<(String, String)> {
    let schemas = specs::ALL
        .into_iter()
        .chain([&config::SPEC])
        .map(|spec| (format!("schemas/{}", spec.schema_file()), format!("{:#}\n", schemas::of(spec))));
    let pages = specs::documented().map(|spec| (format!("docs/rules/{}.md", spec.id), pages::of(spec)));
    let others = [("general", pages::general()), ("schema", pages::schema()), ("api", pages::api())];
    schemas.chain(pages).chain(others.map(|(name, text)| (format!("docs/rules/{name}.md"), text))).collect()
}
