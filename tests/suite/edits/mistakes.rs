//! Documents with the mistakes that people make, in each of the ways that people write them.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::{Value, json};

const NAMES: [&str; 22] = [
    "id",
    "type",
    "name",
    "url",
    "href",
    "status",
    "data",
    "etag",
    "title",
    "version",
    "items",
    "ownerId",
    "owner",
    "maxPrice",
    "created_at",
    "loadTimestamp",
    "minLength",
    "format",
    "enabled",
    "fields",
    "code",
    "value",
];

#[derive(Clone, Copy, Debug)]
enum Mistake {
    Forget,
    SlipInKey,
    SlipInValue,
    SimilarValue,
    OtherCase,
    Rename,
    MoveOut,
    MoveIn,
    Add,
    Replace,
    Quote,
    Swap,
    StateDefault,
}

const MISTAKES: [Mistake; 13] = {
    use Mistake::*;
    [
        Forget,
        SlipInKey,
        SlipInValue,
        SimilarValue,
        OtherCase,
        Rename,
        MoveOut,
        MoveIn,
        Add,
        Replace,
        Quote,
        Swap,
        StateDefault,
    ]
};

/// The name and text of one of `documents`, after a few mistakes.
pub fn made_in(documents: Vec<(String, Value)>) -> impl Strategy<Value = (String, String)> {
    let mistakes = prop::collection::vec((select(&MISTAKES[..]), any::<[Index; 3]>()), 1..4);
    (select(documents), mistakes, 0..4).prop_map(|((stem, mut document), mistakes, style)| {
        for (mistake, choices) in mistakes {
            make(&mut document, mistake, choices);
        }
        match style {
            0 => (format!("{stem}.json"), format!("{document:#}")),
            1 => (format!("{stem}.json"), document.to_string()),
            2 => (format!("{stem}.jsonc"), commented(&format!("{document:#}"), "//")),
            _ => (format!("{stem}.yaml"), commented(yaml(&document, 0).trim_start(), "#")),
        }
    })
}

fn make(document: &mut Value, mistake: Mistake, [place, first, second]: [Index; 3]) -> Option<()> {
    let mut places = Vec::new();
    list_places(document, String::new(), &mut places);
    let pointer = places.get(place.index(places.len().max(1)))?.clone();
    let (holder, key) = pointer.rsplit_once('/')?;
    let key = key.replace("~1", "/");
    let take = |document: &mut Value| match document.pointer_mut(holder)? {
        Value::Array(list) => Some(list.remove(key.parse().ok()?)),
        object => object.as_object_mut()?.shift_remove(&key),
    };
    let put = |document: &mut Value, at: &str, key: &str, value: Value| {
        document.pointer_mut(at)?.as_object_mut()?.entry(key).or_insert(value);
        Some(())
    };
    let (value, name) = (document.pointer(&pointer)?.clone(), *first.get(&NAMES));
    let set = |document: &mut Value, new: Value| document.pointer_mut(&pointer).map(|old| *old = new);
    match mistake {
        Mistake::Forget => take(document).map(drop),
        Mistake::SlipInKey => {
            take(document).and_then(|value| put(document, holder, &slip(&key, first), value))
        }
        Mistake::SlipInValue => set(document, slip(value.as_str()?, first).into()),
        Mistake::SimilarValue => set(document, format!("un{}", value.as_str()?).into()),
        Mistake::OtherCase if value.as_str()?.contains(char::is_lowercase) => {
            set(document, value.as_str()?.to_uppercase().into())
        }
        Mistake::OtherCase => set(document, value.as_str()?.to_lowercase().into()),
        Mistake::Rename => take(document).and_then(|value| put(document, holder, name, value)),
        Mistake::MoveOut => {
            take(document).and_then(|value| put(document, holder.rsplit_once('/')?.0, &key, value))
        }
        Mistake::MoveIn => {
            take(document).and_then(|value| put(document, first.get::<String>(&places), &key, value))
        }
        Mistake::Add => put(document, holder, name, new_value(second)),
        Mistake::Replace => set(document, new_value(second)),
        Mistake::Quote => {
            set(document, value.as_str().map_or(Some(value.to_string().into()), |text| text.parse().ok())?)
        }
        Mistake::StateDefault => {
            let (key, default) = match key.as_str() {
                "name" | "prompt" => ("type", json!("STRING")),
                "type" | "validation" => ("value", json!(null)),
                "code" | "message" => ("errorclass", json!("Unrecoverable")),
                _ => ("version", json!("1.0")),
            };
            put(document, holder, key, default)
        }
        Mistake::Swap => {
            let list = document.pointer_mut(holder)?.as_array_mut()?;
            let other = first.index(list.len());
            list.swap(key.parse().ok()?, other);
            Some(())
        }
    }
}

fn new_value(choice: Index) -> Value {
    let values = [
        json!("Bob"),
        json!(41),
        json!(true),
        json!(null),
        json!(""),
        json!([]),
        json!("STRING"),
        json!("2026-03-14T11:30:00+02:00"),
        json!(["north", 42]),
        json!({"id": "43", "name": "Ada", "email": "ada@example.org"}),
        json!({"id": 44, "type": "pot", "litres": 45}),
        json!({"owner": {"id": 46, "type": "user"}, "editor": {"id": 47, "type": "user"}}),
    ];
    choice.get(&values).clone()
}

fn list_places(value: &Value, pointer: String, places: &mut Vec<String>) {
    let entries: Vec<(String, &Value)> = match value {
        Value::Object(members) => {
            members.iter().map(|(key, value)| (key.replace('/', "~1"), value)).collect()
        }
        Value::Array(elements) => {
            elements.iter().enumerate().map(|(at, value)| (at.to_string(), value)).collect()
        }
        _ => Vec::new(),
    };
    for (step, value) in entries {
        places.push(format!("{pointer}/{step}"));
        list_places(value, format!("{pointer}/{step}"), places);
    }
}

fn slip(text: &str, at: Index) -> String {
    let dropped = at.index(text.chars().count().max(1));
    text.chars().enumerate().filter(|(at, _)| *at != dropped).map(|(_, letter)| letter).collect()
}

/// Every third line gets a comment of its own.
fn commented(text: &str, mark: &str) -> String {
    let line = |(at, line): (usize, &str)| {
        if at % 3 == 1 { format!("{line} {mark} note{at};\n") } else { format!("{line}\n") }
    };
    text.lines().enumerate().map(line).collect()
}

/// In block style, starting with the white space that follows a `:` or a `-`.
fn yaml(value: &Value, depth: usize) -> String {
    let entry =
        |head: String, value: &Value| format!("\n{}{head}{}", "  ".repeat(depth), yaml(value, depth + 1));
    match value {
        Value::Object(members) if !members.is_empty() => {
            members.iter().map(|(key, value)| entry(format!("{}:", json!(key)), value)).collect()
        }
        Value::Array(elements) if !elements.is_empty() => {
            elements.iter().map(|value| entry("-".to_owned(), value)).collect()
        }
        _ => format!(" {value}"),
    }
}
