//! Valid documents of any size, each with one place where a single character makes a fault that
//! both speclens and a JSON Schema see.

use std::path::Path;

use serde_json::{Value, json};

use crate::bench::write;

pub const SPECS: [&str; 5] = ["ujg", "envelope", "jello", "collection", "papinet"];
pub const SMALL: usize = 10_000;
pub const MEDIUM: usize = 1_100_000;
pub const LARGE: usize = 11_000_000;
const TIME: &str = "2026-03-14T09:30:00Z";

/// The one file with a fault in a generated workspace.
pub const FAULTY_FILE: &str = "faulty.json";

pub struct Document {
    /// Its path from the root of the workspace.
    pub name: String,
    /// In ASCII.
    pub text: String,
    /// The offset of the character to replace.
    pub spot: usize,
    /// The character that makes the fault there.
    pub fault: char,
}

impl Document {
    /// The spot is the last character of the first `ending` after `from`, or else of the first of all.
    pub fn new(name: &str, text: String, from: usize, ending: &str, fault: char) -> Self {
        let start = text[from..].find(ending).map(|at| from + at).or(text.find(ending));
        Self { name: name.to_owned(), spot: start.unwrap() + ending.len() - 1, text, fault }
    }

    pub fn of_size(spec: &str, size: usize) -> Self {
        let length = |count: usize| format!("{:#}", content(spec, 0..count)).len();
        let count = size * 1000 / (length(1001) - length(1));
        Self::of_items(spec, 0..count.max(1))
    }

    /// Documents with different items share no id.
    pub fn of_items(spec: &str, items: std::ops::Range<usize>) -> Self {
        let text = format!("{:#}\n", content(spec, items));
        let ending = match spec {
            "ujg" | "papinet" => TIME,
            "envelope" => "\"active",
            "jello" => "QGM=",
            _ => "\"POST",
        };
        // Nothing in a papiNet payload tells its spec.
        let name = if spec == "papinet" { "a.papinet.json".to_owned() } else { format!("{spec}-a.json") };
        let middle = text.len() / 2;
        Self::new(&name, text, middle, ending, 'X')
    }

    pub fn with_fault(&self) -> String {
        format!("{}{}{}", &self.text[..self.spot], self.fault, &self.text[self.spot + 1..])
    }

    /// The last object gets two more members, with one name.
    pub fn with_duplicate_key(&self) -> String {
        let (before, after) = self.text.split_at(self.text.rfind('{').unwrap() + 1);
        format!("{before}\"twice\": 1, \"twice\": 2,{after}")
    }

    /// From zero.
    pub fn line(&self, offset: usize) -> usize {
        self.text[..offset].matches('\n').count()
    }

    pub fn position(&self, offset: usize) -> Value {
        json!({"line": self.line(offset), "character": self.text[..offset].rsplit('\n').next().unwrap().len()})
    }
}

/// Small files of all five specs in turn, a hundred to a folder. One has a fault.
pub fn write_workspace(folder: &Path, files: usize) {
    for n in 1..files {
        let document = Document::of_items(SPECS[n % SPECS.len()], 10_000_000 + 2 * n..10_000_002 + 2 * n);
        write(&folder.join(format!("{}/{n}{}", n / 100, document.name)), &document.text);
    }
    write(&folder.join(FAULTY_FILE), &Document::of_items("envelope", 0..2).with_fault());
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

pub fn uuid(n: usize) -> String {
    format!("6f1d2c3e-8a47-4b59-9c60-{n:012x}")
}
