//! Completion, hovers and inlay hints for layouts and entities.

use super::elf::{self, CONSTRUCTORS, Form, SCALARS, Type};
use super::fingerprint::Fingerprint;
use super::layout::Layout;
use super::layouts::Layouts;
use super::{placeholders, shapes, values};
use crate::rules::{CompletionContext, Context, Hint, Suggestion};
use crate::syntax::{Literal, Node};
use crate::text::prose::Prose;
use crate::text::quote::code;
use crate::text::time;

pub fn suggest_entities(context: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    if spot.container.members().any(|member| context.roles.is(member, &shapes::LAYOUT) && member.is_array()) {
        return Vec::new();
    }
    let with_uuid = |suggestion| Suggestion { key: Some(uuid::Uuid::new_v4().into()), ..suggestion };
    suggest_entity_values(context, spot)
        .into_iter()
        .map(|suggestion| with_uuid(suggestion.detail("new entity")))
        .collect()
}

pub fn suggest_entity_values(context: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    by_layout(&Layouts::new(context), spot.before, placeholders::entity)
}

pub fn suggest_fingerprints(context: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    by_layout(&Layouts::new(context), spot.before, |_, fingerprint, _| {
        Some(Literal::Text(fingerprint.base64()))
    })
}

/// Completes the name at the cursor, keeping the brackets around it.
pub fn suggest_types(context: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let (outer, typed) = spot.before.split_at(spot.before.rfind(['[', ']']).map_or(0, |bracket| bracket + 1));
    if outer.ends_with(']') || outer.ends_with("Enum[") {
        return Vec::new();
    }
    let rest = &spot.after[spot.after.find(['[', ']']).unwrap_or(spot.after.len())..];
    let unclosed = [outer, rest]
        .concat()
        .matches('[')
        .count()
        .saturating_sub([outer, rest].concat().matches(']').count());
    let rest = [rest, &"]".repeat(unclosed)].concat();
    let suggest =
        |label: &str, text: &str| Suggestion::value(label, Literal::Text([outer, text, &rest].concat()));
    let scalars = SCALARS.iter().map(|scalar| {
        suggest(scalar.name, scalar.name).doc(Prose::of(format!("A value is {}.", scalar.values)))
    });
    let constructors = CONSTRUCTORS.iter().map(|(name, example)| {
        suggest(name, if rest.starts_with('[') { name } else { example }).detail(*example)
    });
    let layouts = by_layout(&Layouts::new(context), typed, |_, fingerprint, _| {
        Some(Literal::Text(format!(
            "0x{}",
            hex::encode([outer.as_bytes(), &fingerprint.0, rest.as_bytes()].concat())
        )))
    });
    scalars.chain(constructors).chain(layouts).collect()
}

pub fn suggest_values(context: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let layouts = Layouts::new(context);
    let Some(slot) = values::slot(&layouts, spot.container, spot.index) else { return Vec::new() };
    let shown = layouts.show(&slot.of_values);
    let placeholder = |label: &str| {
        placeholders::value(&layouts, &slot.of_values).map(|value| Suggestion::value(label, value))
    };
    let suggestions: Vec<Suggestion> = match &slot.of_values {
        Type::Enum(enumeration) => {
            enumeration.members.iter().map(|(name, _)| Suggestion::text(name)).collect()
        }
        Type::Scalar(scalar) if scalar.form == Form::Boolean => {
            ["true", "false"].map(|text| Suggestion::value(text, Literal::bare(text))).into()
        }
        Type::Scalar(scalar) if scalar.form == Form::Uuid => vec![Suggestion::new_uuid()],
        Type::Scalar(scalar) if scalar.form == Form::Milliseconds => placeholder("now").into_iter().collect(),
        Type::Optional(inner) => {
            let present = placeholders::value(&layouts, inner)
                .map(|value| Suggestion::value("present", Literal::object([("present", value)])));
            present.into_iter().chain(placeholder("absent")).collect()
        }
        _ => placeholder(&shown).into_iter().collect(),
    };
    let detail = slot.property.map_or_else(|| shown.clone(), |property| format!("{property}: {shown}"));
    suggestions.into_iter().map(|suggestion| suggestion.detail(&detail)).collect()
}

pub fn suggest_present(context: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let layouts = Layouts::new(context);
    let value = values::slot(&layouts, spot.container, 0)
        .and_then(|slot| placeholders::value(&layouts, &slot.of_values));
    value.map(|value| Suggestion::member("present", value)).into_iter().collect()
}

pub fn hover_layout(context: &Context<'_>, list: Node<'_>) -> Option<Prose> {
    Some(table(&Layouts::new(context), &Layout::read(list)?))
}

pub fn hover_fingerprint(context: &Context<'_>, node: Node<'_>) -> Option<Prose> {
    hover_layout_with(context, Fingerprint::parse(node.as_str()?)?)
}

pub fn hover_type(context: &Context<'_>, property: Node<'_>) -> Option<Prose> {
    let parsed = elf::parse(property.as_str()?).ok()?;
    let title = Prose::titled(property.label(), code(&Layouts::new(context).show(&parsed.of_values)));
    let prose = title.paragraph(format!("A value is {}.", values::form(&parsed.of_values)));
    Some(
        prose.then(
            parsed
                .layouts
                .first()
                .and_then(|(_, layout)| hover_layout_with(context, *layout))
                .unwrap_or_default(),
        ),
    )
}

pub fn hover_value(context: &Context<'_>, value: Node<'_>) -> Option<Prose> {
    let layouts = Layouts::new(context);
    let slot = values::slot_of(&layouts, value)?;
    let property = value.ancestors().find_map(|node| values::slot_of(&layouts, node)?.property)?;
    let name = if slot.property.is_some() {
        code(&property).to_string()
    } else {
        format!("part of {}", code(&property))
    };
    let prose = Prose::titled(name, code(&layouts.show(&slot.of_values)));
    Some(match meaning(&slot.of_values, value) {
        Some(meaning) => prose.paragraph(code(&meaning)),
        None => prose.paragraph(format!("A value is {}.", values::form(&slot.of_values))),
    })
}

pub fn hint_type(context: &Context<'_>, property: Node<'_>) -> Vec<Hint> {
    let parsed =
        property.as_str().and_then(|written| elf::parse(written).ok()).filter(|parsed| parsed.is_hex);
    let shown = parsed.map(|parsed| Layouts::new(context).show(&parsed.of_values));
    shown
        .filter(|shown| !shown.starts_with("0x"))
        .map(|shown| Hint::after(property, shown))
        .into_iter()
        .collect()
}

pub fn hint_entity(context: &Context<'_>, entity: Node<'_>) -> Vec<Hint> {
    let layouts = Layouts::new(context);
    let (Some((_, layout)), Some(first)) = (layouts.of_entity(entity), entity.elements().next()) else {
        return Vec::new();
    };
    let mut hints = vec![Hint::after(first, layout.short_name())];
    for value in entity.descendants().filter(|value| !value.is_broken()) {
        let Some(slot) = values::slot_of(&layouts, value) else { continue };
        hints.extend(slot.property.map(|name| Hint::before(value, &name)));
        hints.extend(meaning(&slot.of_values, value).map(|meaning| Hint::after(value, meaning)));
    }
    hints
}

/// What a number stands for: a date, or the name of an enum member.
fn meaning(of_values: &Type, value: Node<'_>) -> Option<String> {
    let number = value.as_integer()?;
    match of_values {
        Type::Scalar(scalar) if scalar.form == Form::Milliseconds => {
            time::from_milliseconds(number.parse().ok()?)
        }
        Type::Enum(enumeration) => enumeration
            .members
            .iter()
            .find(|(_, ordinal)| Ok(*ordinal) == number.parse())
            .map(|(name, _)| name.clone()),
        _ => None,
    }
}

fn by_layout(
    layouts: &Layouts<'_, '_>,
    typed: &str,
    value: impl Fn(&Layouts<'_, '_>, Fingerprint, &Layout) -> Option<Literal>,
) -> Vec<Suggestion> {
    let suggestions = layouts.matching(typed).into_iter().filter_map(|(fingerprint, layout)| {
        let suggestion = Suggestion::value(layout.short_name(), value(layouts, fingerprint, &layout)?);
        Some(suggestion.detail(format!("layout {}", fingerprint.base64())).doc(table(layouts, &layout)))
    });
    suggestions.collect()
}

fn hover_layout_with(context: &Context<'_>, fingerprint: Fingerprint) -> Option<Prose> {
    let layouts = Layouts::new(context);
    let origin =
        layouts.declaration(fingerprint).map(|found| format!("Declared in {}.", context.file_of(&found)));
    Some(table(&layouts, &*layouts.get(fingerprint)?).paragraph(origin.as_deref().unwrap_or("Built in.")))
}

/// The properties, in the order of an entity's values.
fn table(layouts: &Layouts<'_, '_>, layout: &Layout) -> Prose {
    const MOST_ROWS: usize = 64;
    let title = Prose::titled(code(&layout.name), "layout");
    let rows = layout.properties.iter().take(MOST_ROWS).enumerate().map(|(at, property)| {
        let shown = property
            .of_values()
            .map_or_else(|| property.written.clone(), |of_values| layouts.show(of_values));
        vec![(at + 1).to_string(), code(&property.name).to_string(), code(&shown).to_string()]
    });
    match layout.properties.len() {
        0 => title.paragraph("It has no properties."),
        1..=MOST_ROWS => title.table(&["#", "Property", "Type"], rows),
        count => title
            .table(&["#", "Property", "Type"], rows)
            .paragraph(format!("It has {count} properties in all.")),
    }
}
