//! Too few or too many values. Which one is missing or surplus is said only where that is known.

use super::fingerprint::Fingerprint;
use super::layout::Layout;
use super::layouts::Layouts;
use super::moving::Revision;
use super::rearranging::{self, Item};
use super::rules::{ENTITY_ARITY, ENTITY_VALUE};
use super::{origin, placeholders, values};
use crate::rules::Applicability::{Manual, Unsafe};
use crate::rules::{Context, Fix, Report};
use crate::syntax::Node;
use crate::text::quote::{code, count, list};

/// Reports on the elements of `instance` from position `skip` on.
pub fn report(
    report: &mut Report<'_>,
    context: &Context<'_>,
    layouts: &Layouts<'_, '_>,
    instance: Node<'_>,
    skip: usize,
    key: Fingerprint,
) {
    let Some(layout) = layouts.get(key) else { return };
    let values: Vec<Node<'_>> = instance.elements().skip(skip).collect();
    let is_edited = layouts.is_edited(key);
    let (advice, surplus) = if is_edited {
        let old = origin::for_message(context, key, &layout).flatten();
        after_edit(&Revision { old, ..Revision::to(layout.clone()) }, &values)
    } else {
        by_types(&layout, &values)
    };
    let wanted = count(layout.properties.len(), "value");
    let message = format!("{} takes {wanted}, not {}; {advice}", code(layout.short_name()), values.len());
    // A nested layout is a value, so a wrong count makes it a wrong value.
    let rule = if skip == 0 { &ENTITY_VALUE } else { &ENTITY_ARITY };
    let mut finding = report.at(rule, Some(instance), surplus.unwrap_or(instance).head(), message);
    // The fix of an edited layout moves these values, and no other may.
    if !is_edited && values.len() < layout.properties.len() {
        finding = finding.fix_in(move |context, instance| fill(context, instance, skip, key));
    }
    if let Some(found) = layouts.declaration(key) {
        finding.related(&found, "the layout");
    }
}

fn after_edit<'t>(revision: &Revision, values: &[Node<'t>]) -> (String, Option<Node<'t>>) {
    let Some(old) = revision.old.as_ref().filter(|old| old.properties.len() == values.len()) else {
        return ("the layout no longer matches its fingerprint, so see to that first".to_owned(), None);
    };
    let gained = list(revision.added().map(|property| code(&property.name)), "and");
    let lost = list(revision.removed().map(|property| code(&property.name)), "and");
    let change = match (revision.added().next(), revision.removed().next()) {
        (Some(_), Some(_)) => format!("gained {gained} and lost {lost}"),
        (Some(_), None) => format!("gained {gained}"),
        (None, _) => format!("lost {lost}"),
    };
    // Beside a new property, one that is gone may only have been renamed.
    let surplus = revision.removed().next().filter(|_| revision.added().next().is_none());
    let value = surplus.and_then(|property| Some(values[old.position(&property.name)?]));
    (format!("the layout has {change}, so update its fingerprint"), value)
}

fn by_types<'t>(layout: &Layout, values: &[Node<'t>]) -> (String, Option<Node<'t>>) {
    let properties = &layout.properties;
    let Some(Match { places, is_only: true }) = Match::of(layout, values) else {
        let names = list(properties.iter().map(|property| code(&property.name)), "and");
        let advice = if properties.len() == 1 { "it is for" } else { "in order, they are for" };
        return (format!("{advice} {names}"), None);
    };
    let is_left = |at: &usize| places.binary_search(at).is_err();
    if values.len() < properties.len() {
        let missing = (0..properties.len()).filter(is_left).map(|at| code(&properties[at].name));
        return (format!("add {}", list(missing, "and")), None);
    }
    let surplus: Vec<Node<'t>> = (0..values.len()).filter(is_left).map(|at| values[at]).collect();
    let shown = list(surplus.iter().map(|value| value.shown()), "and");
    (format!("no property is left for {shown}"), surplus.first().copied())
}

fn fill(context: &Context<'_>, instance: Node<'_>, skip: usize, key: Fingerprint) -> Option<Fix> {
    let layouts = Layouts::new(context);
    let layout = layouts.get(key)?;
    let values: Vec<Node<'_>> = instance.elements().skip(skip).collect();
    let Match { places, is_only } = Match::of(&layout, &values)?;
    let (mut items, mut missing) = (Vec::new(), Vec::new());
    for (at, property) in layout.properties.iter().enumerate() {
        items.push(match places.binary_search(&at) {
            Ok(value) => Item::Old(value),
            Err(_) => {
                missing.push(code(&property.name));
                Item::New(placeholders::value(&layouts, property.of_values()?)?)
            }
        });
    }
    let edits = rearranging::rearrange(instance, skip, &items);
    if is_only && layout.fingerprint() == Some(key) {
        return Fix::new(Unsafe, "Add the missing values", edits);
    }
    Fix::new(Manual, format!("Add a placeholder for {}", list(missing, "and")), edits)
}

/// A way to pair values with properties, in their order, so that each value fits its type.
struct Match {
    /// For each entry of the shorter side, the earliest place that it can have in the longer one.
    places: Vec<usize>,
    is_only: bool,
}

impl Match {
    fn of(layout: &Layout, values: &[Node<'_>]) -> Option<Self> {
        let properties = &layout.properties;
        let (short, long) = (values.len().min(properties.len()), values.len().max(properties.len()));
        let fits = |entry: usize, place: usize| {
            let (value, property) = if values.len() == short { (entry, place) } else { (place, entry) };
            properties[property]
                .of_values()
                .is_none_or(|of_values| values::has_form(of_values, values[value]))
        };
        let (mut forwards, mut backwards) = (0..long, (0..long).rev());
        let earliest = (0..short).map(|entry| forwards.find(|place| fits(entry, *place)));
        let places: Vec<usize> = earliest.collect::<Option<_>>()?;
        let is_only =
            (0..short).rev().all(|entry| backwards.find(|place| fits(entry, *place)) == Some(places[entry]));
        Some(Self { places, is_only })
    }
}
