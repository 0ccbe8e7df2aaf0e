//! Checks the root or a part of a definition, as far as no style guide is concerned.

use std::path::Path;
use std::sync::Arc;

use super::role::{self, Role};
use super::rules::UNSUPPORTED;
use super::through::{self, is_reference};
use super::{Definition, Version, components, keywords, references, shapes};
use crate::rules::{Rule, Walk};
use crate::schema::refs::{self, Target};
use crate::syntax::Node;
use crate::text::nearest::did_you_mean;
use crate::text::quote::code;

/// `unresolved` is the rule for a reference that leads nowhere.
pub fn check_root(walk: &mut Walk<'_>, unresolved: &'static Rule) -> Arc<Definition> {
    let definition = Arc::new(Definition::explore(walk));
    walk.parts = definition.parts().map(Path::to_owned).collect();
    walk.roots.clone().into_iter().for_each(|root| check_version(walk, root));
    Checker { definition: &definition, unresolved }.check(walk);
    definition
}

/// Checks a file as a part of those `roots` that lead to it, and returns the first of them.
pub fn check_part<'a>(
    walk: &mut Walk<'_>,
    roots: impl IntoIterator<Item = &'a Path>,
    unresolved: &'static Rule,
) -> Option<Arc<Definition>> {
    let path = walk.tree.path()?;
    let mut definitions: Vec<_> = roots.into_iter().map(|root| Definition::at(root, walk.loader)).collect();
    definitions.retain(|definition| definition.has_part(path));
    for (node, shape) in definitions.iter().flat_map(|definition| definition.entries_in(walk.tree)) {
        walk.check(node, shape);
    }
    let definition = definitions.into_iter().next()?;
    walk.part_of = definition.root(walk.tree, walk.loader);
    Checker { definition: &definition, unresolved }.check(walk);
    Some(definition)
}

fn check_version(walk: &mut Walk<'_>, root: Node<'_>) {
    let Some(version) = root.get("openapi").or(root.get("swagger")) else { return };
    let message = match Version::of(root) {
        Version::Swagger => {
            "the schemas and bodies of Swagger 2.0 are not checked; convert it to OpenAPI 3".to_owned()
        }
        Version::Later => {
            format!("OpenAPI {} is checked as 3.2, so what is new in it is not", code(version.scalar()))
        }
        _ => return,
    };
    walk.report.at_value(&UNSUPPORTED, version, message);
}

struct Checker<'a> {
    definition: &'a Definition,
    unresolved: &'static Rule,
}

impl Checker<'_> {
    fn check(&self, walk: &mut Walk<'_>) {
        for stray in references::strays(walk.tree, &walk.roles) {
            walk.roles.set(stray, Some(&shapes::REFERENCE));
        }
        components::define(walk, self.definition);
        for node in walk.tree.nodes().filter(|node| !node.is_broken()) {
            match Role::of(&walk.roles, node) {
                Some(role::REFERENCE) => self.check_reference(walk, node),
                Some(role::MAPPING) => self.check_mapping(walk, node),
                Some(role::SECURITY_REQUIREMENT) if !node.is_alias() => self.check_security(walk, node),
                Some(role)
                    if role.is_schema()
                        && !node.is_alias()
                        && self.definition.version != Version::Swagger =>
                {
                    keywords::check(&mut walk.report, node, self.definition.version);
                }
                _ => {}
            }
        }
    }

    fn check_reference<'t>(&self, walk: &mut Walk<'t>, reference: Node<'t>) {
        components::note_reference(walk, self.definition, reference);
        if let Some(spelled) = refs::other_spelling(walk.loader, reference) {
            let message = format!(
                "the file is spelled {}, and letter case counts on Linux and on the web",
                code(&spelled)
            );
            walk.report.at_value(self.unresolved, reference, message);
        } else if let Target::Missing(why) = refs::resolve(walk.loader, reference) {
            let what = if Role::of(&walk.roles, reference) == Some(role::MAPPING) {
                "mapping".to_owned()
            } else {
                reference.label().to_string()
            };
            walk.report.at_value(self.unresolved, reference, format!("this {what} leads nowhere: {why}"));
        }
    }

    fn check_mapping<'t>(&self, walk: &mut Walk<'t>, mapping: Node<'t>) {
        let Some(name) = mapping.as_str() else { return };
        let is_file = || matches!(refs::resolve(walk.loader, mapping), Target::Found(_));
        if !components::is_name(name) || name.contains('.') && is_file() {
            return self.check_reference(walk, mapping);
        }
        components::note_name(walk, self.definition, "schemas", mapping, name, mapping.inner_span());
        if let Some(advice) = self.missing(walk, "schemas", name) {
            walk.report.at_value(
                self.unresolved,
                mapping,
                format!("no schema is called {}{advice}", code(name)),
            );
        }
    }

    fn check_security<'t>(&self, walk: &mut Walk<'t>, requirement: Node<'t>) {
        let schemes = requirement.members().filter(|scheme| !scheme.is_broken() && !is_reference(*scheme));
        // Since 3.2 a key may be an address.
        for scheme in schemes.filter(|scheme| components::is_name(scheme.key())) {
            let name = scheme.key();
            components::note_name(
                walk,
                self.definition,
                "securitySchemes",
                scheme,
                name,
                scheme.inner_key_span(),
            );
            if let Some(advice) = self.missing(walk, "securitySchemes", name) {
                let message = format!("no security scheme is called {}{advice}", code(name));
                walk.report.at_key(self.unresolved, scheme, message);
            }
        }
    }

    /// The end of a message, if the definition surely lacks the component.
    fn missing(&self, walk: &Walk<'_>, section: &str, name: &str) -> Option<String> {
        let root = self.definition.root(walk.tree, walk.loader)?;
        if root.tree().damage() > 0 || self.definition.version == Version::Swagger {
            return None;
        }
        let mut holder = root;
        for key in ["components", section, name] {
            let whole = through::dereference(walk.loader, holder)?;
            match through::entry(walk.loader, holder, key) {
                Some(inner) => holder = inner,
                None if key == name => return Some(did_you_mean(name, whole.members().map(Node::key))),
                None => return Some(String::new()),
            }
        }
        None
    }
}
