//! The least document that a team's spec asks for.

use super::TeamSpec;
use crate::schema::{Schema, View};
use crate::syntax::Literal;

/// A rule at `/**` may require a member that again requires one.
const DEEPEST: usize = 6;

impl TeamSpec {
    pub fn starter(&self) -> Literal {
        let start = self.base.starters.first().map_or_else(Literal::empty_object, |it| (it.build)());
        self.conform(self.root_schemas().fold(start, |value, it| satisfy(value, it)), &[])
    }

    fn conform(&self, value: Literal, path: &[&str]) -> Literal {
        let rules = self.rules.iter().filter(|rule| rule.applies_at(path));
        let member = |(key, value): (String, Literal)| {
            let value = self.conform(value, &[path, &[&key]].concat());
            (key, value)
        };
        match rules.fold(value, |value, rule| satisfy(value, &rule.must)) {
            Literal::Object(members) if path.len() < DEEPEST => {
                Literal::Object(members.into_iter().map(member).collect())
            }
            value => value,
        }
    }
}

/// What is written is kept where that is enough.
fn satisfy(value: Literal, schema: &Schema) -> Literal {
    if schema.accepts(&value) {
        return value;
    }
    let filled = merge(value.clone(), schema.minimal_value(), false);
    if schema.accepts(&filled) {
        return filled;
    }
    let replaced = merge(value, schema.minimal_value(), true);
    if schema.accepts(&replaced) { replaced } else { refill(replaced, &View::root(schema)) }
}

/// One schema may describe a member that only another requires.
fn refill(value: Literal, view: &View<'_>) -> Literal {
    match value {
        Literal::Object(members) => {
            let member = |(key, value): (String, Literal)| {
                let value = refill(value, &view.member(&key));
                (key, value)
            };
            Literal::Object(members.into_iter().map(member).collect())
        }
        value if is_placeholder(&value) => {
            Some(view.minimal_value()).filter(|it| !is_placeholder(it)).unwrap_or(value)
        }
        value => value,
    }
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
        (written, wanted) if !may_replace || written.is_container() && is_placeholder(&wanted) => written,
        (_, wanted) => wanted,
    }
}

/// What stands for a member of which a schema says only that it is there.
fn is_placeholder(value: &Literal) -> bool {
    matches!(value.as_scalar(), Some("" | "TODO" | "null"))
}
