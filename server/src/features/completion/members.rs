//! The members and values that a document's shapes and schemas allow at the cursor.

use rustc_hash::FxHashSet;

use super::item::{self, Completion};
use super::{bound, team};
use crate::features::cursor::{self, Cursor, Writing};
use crate::features::{Document, hover};
use crate::rules::{CompletionContext, Context, Member, Shape, Suggestion, Types};
use crate::schema::Bindings;
use crate::syntax::Literal;
use crate::text::prose::Prose;

pub(super) fn complete(document: Document<'_>, offset: usize, as_snippets: bool) -> Vec<Completion> {
    let readings = cursor::readings(&document.analysis.tree, offset);
    readings.flat_map(|cursor| complete_at(document, &cursor, as_snippets)).collect()
}

fn complete_at(document: Document<'_>, cursor: &Cursor<'_>, as_snippets: bool) -> Vec<Completion> {
    let tree = &document.analysis.tree;
    let bindings = &team::bindings(document.analysis, cursor);
    let suggestions = document.with_context(|context| {
        let shape = context.roles.of(cursor.spot.container);
        if cursor.writing != Writing::Value {
            return members(context, shape.unwrap_or(&Shape::ANY), bindings, cursor);
        }
        let mut suggestions = shape.map(|shape| values(context, shape, &cursor.spot)).unwrap_or_default();
        bound::add_values(bindings, cursor, &mut suggestions);
        suggestions
    });
    let mut seen = FxHashSet::default();
    let distinct = suggestions
        .into_iter()
        .filter(|suggestion| seen.insert((suggestion.label.clone(), suggestion.value.clone())));
    distinct.map(|suggestion| item::write(tree, cursor, suggestion, as_snippets)).collect()
}

fn members<'t>(
    context: &Context<'t>,
    shape: &'static Shape,
    bindings: &Bindings,
    cursor: &Cursor<'t>,
) -> Vec<Suggestion> {
    let object = cursor.spot.container;
    // Below a YAML key, there is no object until its first member is written.
    let views = bindings.views(object, if object.is_object() { cursor.node } else { Some(object) });
    let is_free = |name: &str| object.get(name).is_none_or(|present| Some(present) == cursor.node);
    let mut declared: Vec<&Member> = shape.members.iter().filter(|member| !member.doc.is_empty()).collect();
    declared.retain(|member| is_free(member.name) && member.alias.is_none_or(is_free));
    declared.retain(|member| (member.is_offered)(object));
    declared.sort_by_key(|member| member.needed_by.is_none());
    let suggest = |member: &Member| {
        Suggestion::member(member.name, member.minimal_value(Some(object)))
            .detail(member.presence())
            .doc(hover::about_member(member))
    };
    let mut suggestions: Vec<Suggestion> = declared.into_iter().map(suggest).collect();
    let of_schemas = bound::members(&views, is_free);
    // An API names all members of its bodies.
    let is_complete = views.property_names().next().is_some()
        && bindings.all_around(object).any(|binding| binding.is_api_body);
    let computed =
        shape.suggest_members.filter(|_| !is_complete).map(|suggest| suggest(context, &cursor.spot));
    suggestions.extend(of_schemas.into_iter().chain(computed.unwrap_or_default()));
    let mut seen = FxHashSet::default();
    suggestions.retain(|suggestion| {
        let is_open = |key: &str| is_free(key) && !views.member(key).is_excluded();
        suggestion.key.as_deref().is_some_and(is_open) && seen.insert(suggestion.label.clone())
    });
    if object.is_member() && !object.is_object() {
        suggestions.extend(bound::first_elements(&views));
    }
    suggestions
}

fn values<'t>(
    context: &Context<'t>,
    holder: &'static Shape,
    spot: &CompletionContext<'t>,
) -> Vec<Suggestion> {
    let place =
        if spot.container.is_object() { holder.of_member(spot.key) } else { holder.of_element(spot.index) };
    let mut suggestions = Vec::new();
    for shape in place.map(Shape::alternatives).unwrap_or_default() {
        let allowed = shape.allowed.map_or(&[][..], |allowed| allowed.values);
        suggestions.extend(allowed.iter().map(|(value, meaning)| Suggestion::text(value).detail(*meaning)));
        suggestions.extend(shape.suggest.map(|suggest| suggest(context, spot)).unwrap_or_default());
        if shape.types == Types::BOOLEAN {
            suggestions.extend(["true", "false"].map(|text| Suggestion::value(text, Literal::bare(text))));
        } else if shape.types == Types::OBJECT || shape.types == Types::LIST && shape.suggest.is_none() {
            let noun = shape
                .name
                .split_once(' ')
                .map_or(if shape.types == Types::LIST { "[]" } else { "{}" }, |(_, noun)| noun);
            // The members of a new object may go by its key, as an action's `name` does.
            let member = spot.container.get(spot.key).filter(|_| shape.sample.is_none());
            let value = shape.minimal_value(member.or(Some(spot.container)));
            suggestions.push(Suggestion::value(noun, value).doc(Prose::of(shape.doc)));
        }
    }
    suggestions
}
