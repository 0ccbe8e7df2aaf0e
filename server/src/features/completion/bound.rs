//! The members and values that the schemas of a bound value allow at the cursor.

use rustc_hash::FxHashSet;

use crate::features::bound;
use crate::features::cursor::Cursor;
use crate::rules::Suggestion;
use crate::schema::{Bindings, JsonType, View, Views};
use crate::syntax::Literal;
use crate::text::quote::{printable, shorten};

/// A longer list is easier to search by completing the value.
const MOST_CHOICES: usize = 50;

/// The required ones first.
pub(super) fn members(object: &Views<'_>, is_free: impl Fn(&str) -> bool) -> Vec<Suggestion> {
    let required = object.required();
    let mut names: Vec<&str> = object.property_names().filter(|name| is_free(name)).collect();
    names.sort_by_key(|name| !required.contains(name));
    let suggest = |name: &str| {
        let (member, is_required) = (object.member(name), required.contains(name));
        if member.is_excluded() {
            return None;
        }
        let cases: Vec<&str> = object.cases(name).take(MOST_CHOICES).collect();
        let value = if cases.is_empty() { first_value(&member) } else { Literal::choice(cases) };
        let is_deprecated = member.iter().any(View::is_deprecated);
        let detail = if is_deprecated && !is_required { "deprecated" } else { bound::presence(is_required) };
        let suggestion = Suggestion::member(name, value).detail(detail);
        Some(suggestion.doc(bound::about_member(name, &member, Some(is_required))))
    };
    names.into_iter().filter_map(suggest).collect()
}

/// A choice among listed strings. A person who adds an id or a time by hand wants a new one.
fn first_value(views: &Views<'_>) -> Literal {
    let Some(only) = views.only_values() else {
        return views.iter().find_map(fresh_value).map_or_else(|| views.minimal_value(), |fresh| fresh.value);
    };
    let (first, mut seen) = (views.minimal_value(), FxHashSet::default());
    if only.len() > MOST_CHOICES || !only.iter().all(|value| matches!(value, Literal::Text(_))) {
        return first;
    }
    let listed = [first].into_iter().chain(views.iter().flat_map(View::allowed).map(|(value, _)| value));
    let choices: Vec<Literal> =
        listed.filter(|value| only.contains(value) && seen.insert(value.clone())).collect();
    Literal::choice(choices.iter().filter_map(Literal::as_scalar))
}

fn fresh_value(view: &View<'_>) -> Option<Suggestion> {
    match view.format()? {
        "uuid" => Some(Suggestion::new_uuid()),
        "date-time" => Some(Suggestion::now()),
        _ => None,
    }
}

/// For the line below a YAML key whose value is a list: the first element with its dash.
pub(super) fn first_elements(list: &Views<'_>) -> Vec<Suggestion> {
    if !list.takes(JsonType::Array) {
        return Vec::new();
    }
    let (element, mut suggestions) = (list.element(0), Vec::new());
    let only = element.only_values();
    for first in values(&element) {
        if only.as_ref().is_none_or(|only| only.contains(&first.value)) {
            let (label, value) = (format!("- {}", first.label), Literal::List(vec![first.value]));
            suggestions.push(Suggestion { label, value, ..first });
        }
    }
    suggestions
}

/// Adds to what a spec suggests, and leaves only the values that every list has.
pub(super) fn add_values(bindings: &Bindings, cursor: &Cursor<'_>, suggestions: &mut Vec<Suggestion>) {
    let (spot, holder) = (&cursor.spot, bindings.views(cursor.spot.container, cursor.node));
    let given = if spot.container.is_array() { holder.element(spot.index) } else { holder.member(spot.key) };
    let own = cursor.node.into_iter().flat_map(|node| bindings.of(node.id()));
    let views = own.map(|binding| View::root(&binding.schema)).collect::<Views<'_>>().and(given);
    // A spec may have its own new UUID, which is no other suggestion for being another UUID.
    let mut added = values(&views);
    added.retain(|new| suggestions.iter().all(|known| known.label != new.label));
    suggestions.append(&mut added);
    suggestions.extend(holder.cases(spot.key).map(Suggestion::text));
    if let Some(only) = views.only_values() {
        suggestions.retain(|suggestion| only.contains(&suggestion.value));
    }
}

fn values(views: &Views<'_>) -> Vec<Suggestion> {
    let listed = views.iter().flat_map(View::allowed);
    let mut suggestions: Vec<Suggestion> =
        listed.map(|(value, meaning)| plain(value).detail(printable(&shorten(meaning)))).collect();
    for view in views.iter() {
        if let Some(default) = view.default() {
            match suggestions.iter_mut().find(|listed| listed.value == default) {
                Some(listed) if listed.detail.is_empty() => listed.detail = "default".to_owned(),
                Some(_) => {}
                None => suggestions.push(plain(default).detail("default")),
            }
        }
        suggestions.extend(view.example().map(|value| plain(value).detail("example")));
        suggestions.extend(fresh_value(view));
    }
    if views.takes(JsonType::Boolean) {
        suggestions.extend(["true", "false"].map(|truth| plain(Literal::bare(truth))));
    }
    suggestions.extend(containers(views, views.name()));
    if views.takes(JsonType::Null) {
        suggestions.push(plain(Literal::bare("null")));
    }
    suggestions
}

/// An object or a list with all that it needs: one for each alternative, if there are any.
pub(super) fn containers(views: &Views<'_>, name: Option<&str>) -> Vec<Suggestion> {
    let alternatives = views.iter().flat_map(View::alternatives);
    let mut containers: Vec<Suggestion> =
        alternatives.filter_map(|(name, branch)| container(name, &Views::from_iter([branch]))).collect();
    if containers.is_empty() {
        containers.extend(container(name, views));
    }
    containers
}

/// Without a name, it goes by its first members.
fn container(name: Option<&str>, views: &Views<'_>) -> Option<Suggestion> {
    const MOST_NAMED: usize = 4;
    let value = views.minimal_value();
    let outline = match &value {
        Literal::Object(members) => {
            let keys: Vec<&str> = members.iter().take(MOST_NAMED).map(|(key, _)| key.as_str()).collect();
            format!("{{{}{}}}", keys.join(", "), if members.len() > keys.len() { ", …" } else { "" })
        }
        Literal::List(elements) => if elements.is_empty() { "[]" } else { "[…]" }.to_owned(),
        _ => return None,
    };
    if views.is_excluded() {
        return None;
    }
    Some(Suggestion::value(printable(name.unwrap_or(&outline)), value).doc(bound::details(views)))
}

fn plain(value: Literal) -> Suggestion {
    let label = match &value {
        Literal::Text(text) if text.is_empty() => "\"\"",
        Literal::List(elements) if elements.is_empty() => "[]",
        Literal::Object(members) if members.is_empty() => "{}",
        Literal::List(_) => "[…]",
        Literal::Object(_) => "{…}",
        scalar => scalar.as_scalar().unwrap_or_default(),
    };
    Suggestion::value(printable(label).into_owned(), value)
}
