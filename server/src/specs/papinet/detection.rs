//! Files that follow the guide by what they say of themselves.

use crate::openapi::pact;
use crate::syntax::{Format, Node, Tree};
use crate::text::words::contains_ignoring_case;

pub const NAME: &str = "papinet";

pub fn recognise(root: Node<'_>) -> Option<&'static str> {
    let names_papinet = |name: Option<&str>| name.is_some_and(|name| contains_ignoring_case(name, NAME));
    let member_of = |object: &str, key: &str| root.get(object)?.get_str(key);
    if root.contains("openapi") && names_papinet(member_of("info", "title")) {
        return Some("it is an OpenAPI definition whose title names papiNet");
    }
    let file_name = root.tree().path().and_then(|path| path.file_name()?.to_str());
    let names = [file_name, member_of("consumer", "name"), member_of("provider", "name")];
    (pact::is_pact(root) && names.into_iter().any(names_papinet))
        .then_some("it is a Pact file that names papiNet")
}

/// A syntax error in YAML may hide the title. Such a file must not pass as foreign.
pub fn is_broken_definition(tree: &Tree) -> bool {
    const HEAD: usize = 32;
    let head = || tree.text().lines().take(HEAD);
    tree.format() == Format::Yaml
        && head().any(|line| line.starts_with("openapi"))
        && head().any(|line| line.trim_start().starts_with("title") && contains_ignoring_case(line, NAME))
        && crate::syntax::read_str(tree.text(), Format::Yaml).damage() > 0
}
