//! Inputs made from papiNet's definition 3.0.0 and one of its mocks, which are read from the corpus.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::{Map, Value, json};

use crate::bench::{Bench, Skipped, read, write};
use crate::documents::{Document, MEDIUM};

pub const DEFINITION: &str = "api.yaml";
pub const SCHEMA_FILE: &str = "schema.json";
const SCHEMA: &str = "LogisticsDeliveryNoteById";
const COMPONENTS: &str = "#/components/schemas/";
const MOCK: &str = "mock/GW04&BW04.get-logistic-delivery-notes-logisticDeliveryNoteId.response.json";

pub struct Papinet {
    folder: PathBuf,
    definition: String,
    mock: String,
}

impl Papinet {
    pub fn read() -> Result<Self, Skipped> {
        let corpus = std::env::var_os("SPECLENS_CORPUS").ok_or(Skipped("it needs SPECLENS_CORPUS"))?;
        let folder = Path::new(&corpus).join("papinet/3.0.0");
        Ok(Self {
            definition: read(&folder.join("papiNet-API.yaml")),
            mock: read(&folder.join(MOCK)),
            folder,
        })
    }

    /// Writes the definition, and binds everything in `mock` to the schema.
    pub fn write_project(&self, folder: &Path) {
        let schema = format!("{DEFINITION}{COMPONENTS}{SCHEMA}");
        let config = json!({"overrides": [{"files": ["mock/**"], "spec": "papinet", "schema": schema}]});
        write(&folder.join("speclens.json"), &config.to_string());
        write(&folder.join(DEFINITION), &self.definition);
    }

    /// The copies that `odd` numbers have `members` in place of their `shipmentStatus`.
    pub fn write_copies(&self, folder: &Path, copies: usize, odd: &[usize], members: &str) {
        let changed = self.mock.replacen(r#""shipmentStatus": "Departed""#, members, 1);
        for n in 0..copies {
            write(&folder.join(copy_name(n)), if odd.contains(&n) { &changed } else { &self.mock });
        }
    }

    /// The schema as JSON, for the peers, with only the components that it reaches.
    pub fn schema(&self, bench: &Bench) -> Value {
        let mut converter = Command::new(bench.peers().command("js-yaml"));
        let output = converter.arg(self.folder.join("papiNet-API.yaml")).output().unwrap();
        let text = String::from_utf8(output.stdout).unwrap().replace(COMPONENTS, "#/$defs/");
        let api: Value = serde_json::from_str(&text).unwrap();
        let (mut reached, mut pending) = (Map::new(), vec![SCHEMA.to_owned()]);
        while let Some(name) = pending.pop() {
            let schema = &api["components"]["schemas"][&name];
            if reached.insert(name, schema.clone()).is_none() {
                let text = schema.to_string();
                let name_at = |rest: &str| rest.split(['/', '"']).next().unwrap().to_owned();
                pending.extend(text.split("#/$defs/").skip(1).map(name_at));
            }
        }
        let dialect = "https://json-schema.org/draft/2020-12/schema";
        json!({"$schema": dialect, "$ref": format!("#/$defs/{SCHEMA}"), "$defs": reached})
    }

    /// The mock with its line item repeated. The fault is a value outside an `enum`, which only the schema knows.
    pub fn large_payload(&self) -> Document {
        let mut payload: Value = serde_json::from_str(&self.mock).unwrap();
        let item = payload["lineItems"][0].clone();
        let numbered = |n: usize| {
            let mut item = item.clone();
            item["number"] = n.into();
            item
        };
        let item_size = format!("{:#}", json!({"lineItems": [item]})).len();
        payload["lineItems"] = (1..=MEDIUM / item_size).map(numbered).collect();
        let text = format!("{payload:#}\n");
        let middle = text.len() / 2;
        Document::new("mock/large.json", text, middle, "\"context\": \"Shipped", 'X')
    }

    /// The fault misspells `deliveryInstructionNumber`, which the mock does not have, against a naming rule.
    pub fn definition_with_misspelling(&self) -> Document {
        Document::new(DEFINITION, self.definition.clone(), self.schema_offset(), "\n        deliveryI", '_')
    }

    pub fn definition_without_min_length(&self) -> Document {
        Document::new(DEFINITION, self.definition.clone(), self.schema_offset(), "minLength", 'X')
    }

    /// An operation gets the key `deprecated`, which the fault misspells, and below it a half-typed key.
    /// Also returns the offset after that key.
    pub fn definition_being_typed(&self) -> (Document, usize) {
        const TYPED: &str = "      deprecated: true\n      dep\n";
        let at = self.definition.find("      parameters:\n").unwrap();
        let text = [&self.definition[..at], TYPED, &self.definition[at..]].concat();
        (Document::new(DEFINITION, text, at, "deprecated", 'X'), at + TYPED.len() - 1)
    }

    fn schema_offset(&self) -> usize {
        self.definition.find(&format!("\n    {SCHEMA}:")).unwrap()
    }
}

pub fn copy_name(n: usize) -> String {
    format!("mock/{n:04}.json")
}
