//! What a value says about its own spec.

use super::{Detection, Document};
use crate::project::{Catalogue, SpecRef};
use crate::rules::SCHEMA_MEMBER;
use crate::specs::{self, Spec};
use crate::syntax::Node;

/// For one document among others. Nothing of it is remembered when the text changes.
pub fn recognise(root: Node<'_>, catalogue: &Catalogue) -> Option<Detection> {
    let detection = by_schema(root).or_else(|| by_members(std::iter::once(root), catalogue))?;
    Some(Detection { is_by_content: false, ..detection })
}

pub fn by_schema(root: Node<'_>) -> Option<Detection> {
    let file = root.get_str(SCHEMA_MEMBER)?.split(['#', '?']).next()?.rsplit(['/', '\\']).next()?;
    Some(found(specs::find(file.strip_suffix(".schema.json")?)?.into(), "its `$schema` names it"))
}

/// The first spec that knows any of the roots.
pub fn by_members<'t>(
    roots: impl Iterator<Item = Node<'t>> + Clone,
    catalogue: &Catalogue,
) -> Option<Detection> {
    catalogue.specs().find_map(|spec| {
        let reason = roots.clone().find_map(|root| spec.recognise(root))?;
        Some(found(spec, reason))
    })
}

/// The outermost documents below a root that is none itself.
pub fn inside(wrapper: Node<'_>, catalogue: &Catalogue) -> Vec<Document> {
    let (mut documents, mut free_from) = (Vec::new(), 0);
    for object in wrapper.descendants().filter(|node| node.is_object() && !node.is_alias()) {
        if object.span().start() < free_from {
            continue;
        }
        let recognise = |spec: &'static Spec| Some(Detection::because(spec, spec.recognise_inside?(object)?));
        if let Some(detection) = specs::ALL.into_iter().find_map(recognise) {
            let refines =
                |spec: &SpecRef| std::ptr::eq(spec.base(), detection.spec.base()) && spec.team().is_some();
            let refined = catalogue.specs().filter(refines).find_map(|spec| {
                let reason = spec.recognise(object)?;
                Some(Detection::because(spec, reason))
            });
            documents.push(refined.unwrap_or(detection).of(object));
            free_from = object.span().end();
        }
    }
    documents
}

pub fn found(spec: SpecRef, reason: &'static str) -> Detection {
    Detection { spec, reason, is_by_content: true }
}
