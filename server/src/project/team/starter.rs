//! The least document that a team's spec asks for.

use super::TeamSpec;
use crate::schema::Schema;
use crate::syntax::{self, Format, Literal};

impl TeamSpec {
    pub fn starter(&self) -> Literal {
        let of_root = self.rules.iter().filter(|rule| rule.applies_at(&[])).map(|rule| &rule.must);
        let detect = self.detector.iter().map(|detector| &detector.schema);
        let start =
            self.base.starters.first().map_or_else(Literal::empty_object, |starter| (starter.build)());
        self.schemas.iter().chain(of_root).chain(detect).fold(start, |document, schema| {
            if satisfies(&document, schema) {
                return document;
            }
            // What the extended spec has written is kept where that is enough.
            let filled = merge(document.clone(), schema.minimal_value(), false);
            if satisfies(&filled, schema) { filled } else { merge(document, schema.minimal_value(), true) }
        })
    }
}

fn satisfies(document: &Literal, schema: &Schema) -> bool {
    syntax::read_str(&document.to_json(), Format::Json).root().is_some_and(|root| schema.is_valid(root))
}

fn merge(written: Literal, wanted: Literal, may_replace: bool) -> Literal {
    match (written, wanted) {
        (Literal::Object(mut members), Literal::Object(wanted)) => {
            for (key, value) in wanted {
                match members.iter_mut().find(|(known, _)| *known == key) {
                    Some((_, known)) => *known = merge(known.clone(), value, may_replace),
                    None => members.push((key, value)),
                }
            }
            Literal::Object(members)
        }
        (written, wanted) if !may_replace || is_placeholder(&wanted) => written,
        (_, wanted) => wanted,
    }
}

/// What stands for a member of which a schema says only that it is there.
fn is_placeholder(value: &Literal) -> bool {
    *value == Literal::text("") || *value == Literal::bare("null")
}
