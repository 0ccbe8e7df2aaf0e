//! Valid documents of any size, each with one place where a single character makes a fault that
//! both speclens and a JSON Schema see.

use std::path::Path;

use serde_json::{Value, json};

pub const SPECS: [&str; 5] = ["ujg", "envelope", "jello", "collection", "papinet"];
pub const SMALL: usize = 10_000;
pub const MEDIUM: usize = 1_100_000;
pub const LARGE: usize = 11_000_000;
const TIME: &str = "2026-03-14T09:30:00Z";

pub struct Document {
    pub spec: &'static str,
    pub text: String,
    /// The offset of the character to replace. The text is ASCII.
    pub spot: usize,
}

impl Document {
    pub fn new(spec: &'static str, size: usize) -> Self {
        let length = |count: usize| format!("{:#}", content(spec, 0..count)).len();
        let count = size * 1000 / (length(1001) - length(1));
        Self::of_items(spec, 0..count.max(1))
    }

    /// Documents with different items share no id.
    pub fn of_items(spec: &'static str, items: std::ops::Range<usize>) -> Self {
        let text = format!("{:#}\n", content(spec, items));
        let ending = match spec {
            "ujg" | "papinet" => TIME,
            "envelope" => "\"active",
            "jello" => "QGM=",
            _ => "\"POST",
        };
        let mut ends = text.match_indices(ending).map(|(at, _)| at + ending.len() - 1);
        let spot =
            ends.find(|at| *at >= text.len() / 2).or(text.find(ending).map(|at| at + ending.len() - 1));
        Self { spec, spot: spot.unwrap(), text }
    }

    pub fn file_name(&self) -> String {
        // Nothing in a papiNet payload tells its spec.
        if self.spec == "papinet" { "a.papinet.json" } else { "a.json" }.to_owned()
    }

    pub fn write(&self, folder: &Path) {
        std::fs::create_dir_all(folder).unwrap();
        std::fs::write(folder.join(self.file_name()), &self.text).unwrap();
    }

    pub fn position(&self, offset: usize) -> Value {
        let before = &self.text[..offset];
        json!({"line": before.matches('\n').count(), "character": before.rsplit('\n').next().unwrap().len()})
    }
}

/// Small files of all five specs in turn, a hundred to a folder.
pub fn write_workspace(folder: &Path, files: usize) {
    for n in 0..files {
        let document = Document::of_items(SPECS[n % SPECS.len()], 10_000_000 + 2 * n..10_000_002 + 2 * n);
        let inner = folder.join((n / 100).to_string());
        std::fs::create_dir_all(&inner).unwrap();
        std::fs::write(inner.join(format!("{n}{}", document.file_name())), document.text).unwrap();
    }
}

/// A lock file, which follows no spec.
pub fn foreign(size: usize) -> String {
    let package =
        |n| (format!("node_modules/package-{n}"), json!({"version": "1.2.3", "integrity": uuid(n)}));
    format!("{:#}", json!({"packages": (0..size / 125).map(package).collect::<Value>()}))
}

fn content(spec: &str, items: std::ops::Range<usize>) -> Value {
    match spec {
        "ujg" => json!({"type": "UJGDocument", "items": items.map(journey).collect::<Value>()}),
        "envelope" => items.map(envelope).collect(),
        "jello" => {
            let entity = |n| {
                json!(["Xrp7FZgIauuWfn0BDxkGAjcrQGM=", format!("Plant {n}"), uuid(n + 1), "1773480600000.0"])
            };
            items.map(|n| (uuid(n), entity(n))).collect()
        }
        "collection" => json!({"compactcollection": {
            "href": "/plants",
            "items": items.map(item).collect::<Value>(),
            "itemtemplate": {"fields": [{"name": "name"}, {"name": "height", "type": "NUMBER"}, {"name": "sown", "type": "DATETIME"}]},
            "writetemplates": [{"name": "edit", "method": "POST", "fields": [{"name": "name"}]}],
        }}),
        _ => json!({"orders": items.map(order).collect::<Value>()}),
    }
}

fn journey(n: usize) -> Value {
    let id = |part: &str| format!("urn:nursery:{n}:{part}");
    json!({
        "type": "Journey", "id": id("journey"), "version": "1", "name": format!("Repot plant {n}"), "createdAt": TIME,
        "startState": id("choose"),
        "states": [
            {"type": "State", "id": id("choose"), "name": "Choose a pot"},
            {"type": "State", "id": id("fill"), "name": "Fill it with soil"},
        ],
        "transitions": [{"type": "Transition", "id": id("next"), "from": id("choose"), "to": id("fill")}],
        "extensions": {"com.example.editor": {"zoom": 2}},
    })
}

fn envelope(n: usize) -> Value {
    json!({
        "identity": {"id": n.to_string(), "type": "plant", "displayName": format!("Plant {n}"), "status": "active"},
        "data": {"height": n % 90, "watered": true, "tags": ["shade", "humid"]},
        "related": {"pot": {"id": (n % 50).to_string(), "type": "pot"}},
        "meta": {"schemaVersion": "1.0", "serverTime": TIME, "etag": uuid(n), "permissions": {"canWater": true}},
        "actions": {"water": {"name": "water", "method": "POST", "href": format!("/plants/{n}"), "requires": ["canWater"]}},
    })
}

fn item(n: usize) -> Value {
    json!({
        "href": format!("/plants/{n}"),
        "links": [{"href": format!("/plants/{n}/edit"), "rel": "edit", "writetemplate": "edit"}],
        "data": {"name": format!("Plant {n}"), "height": n % 90, "sown": "2026-03-14"},
    })
}

fn order(n: usize) -> Value {
    json!({
        "id": uuid(n), "number": n.to_string(), "millId": uuid(n % 7), "placedTimestamp": TIME,
        "loadingDateTime": "2026-03-16T08:00",
        "quantities": [{"context": "Ordered", "value": n % 900, "uom": "Kilogram"}],
    })
}

fn uuid(n: usize) -> String {
    format!("6f1d2c3e-8a47-4b59-9c60-{n:012x}")
}
