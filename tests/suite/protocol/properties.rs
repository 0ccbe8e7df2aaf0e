//! Whatever happens to a project, the server ends up with the findings of a fresh `check`.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::{Value, json};
use speclens::text::quote::unnested;
use tower_lsp::lsp_types::Url;

use crate::support::client::Client;
use crate::support::folder::Folder;
use crate::support::{UUID, layout};

const STEPS: usize = 50;
const FOLDERS: [&str; 4] = ["", "x/", "x/deep/", "y/"];
/// A name says what a file holds, so that an edit never changes the spec of an open one.
const NAMES: [&str; 11] = [
    "state.json",
    "other-state.json",
    "journey.json",
    "layout.json",
    "entity.json",
    "api.yaml",
    "part.yaml",
    "link.json",
    "pot.json",
    "pot.schema.json",
    "page.md",
];
const CONFIGS: [&str; 5] = [
    "{}",
    r#"{"overrides": [{"files": ["**/pot.json"], "schema": "pot.schema.json"}]}"#,
    r#"{"exclude": ["deep", "state.json"]}"#,
    r#"{"rules": {"ujg/unresolved-reference": "off", "papinet/min-length": "hint"}}"#,
    r#"{"overrides": [{"files": ["**/layout.json"], "spec": "none"}]}"#,
];
/// An open file that is always there, for a client that tells of nothing but saves.
const ANCHOR: &str = "notes.json";

/// The real path of the file, and the finding.
type Findings = BTreeSet<(PathBuf, String)>;

struct Session {
    client: Client,
    random: TestRng,
    is_watching: bool,
    open: BTreeSet<String>,
    history: Vec<String>,
}

#[test]
#[cfg_attr(windows, ignore = "needs symlinks")]
fn the_server_agrees_with_a_fresh_check_after_any_change() {
    let seeds: u8 = std::env::var("SPECLENS_SEEDS").map_or(4, |seeds| seeds.parse().unwrap());
    let mut rules = BTreeSet::new();
    for (seed, is_watching) in (0..seeds).flat_map(|seed| [(seed, true), (seed, false)]) {
        let mut session = Session::start(seed, is_watching);
        for _ in 0..STEPS {
            let findings = session.step();
            rules.extend(findings.iter().map(|(_, finding)| finding.split('"').nth(1).unwrap().to_owned()));
        }
    }
    for rule in [
        "ujg/shared-id",
        "ujg/unresolved-reference",
        "jello/unknown-layout",
        "papinet/min-length",
        "schema/unusable",
    ] {
        assert!(rules.contains(rule), "no project had a {rule}: {rules:?}");
    }
}

impl Session {
    fn start(seed: u8, is_watching: bool) -> Self {
        let folder =
            Folder::new([(ANCHOR, "{}"), (if seed.is_multiple_of(2) { ".git/HEAD" } else { "README" }, "")]);
        let watching = json!({"didChangeWatchedFiles": {"dynamicRegistration": is_watching}});
        let capabilities = json!({"workspace": watching, "general": {"positionEncodings": ["utf-32"]}});
        let mut client = Client::start(folder, capabilities);
        client.open(ANCHOR, "{}");
        let random = TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]);
        let history = vec![format!("seed {seed}, watching: {is_watching}")];
        Self { client, random, is_watching, open: BTreeSet::new(), history }
    }

    fn step(&mut self) -> Findings {
        let changed: Vec<String> =
            (0..self.random.random_range(1..4)).flat_map(|_| self.change_disk()).collect();
        let files = self.client.folder.run("check --format json").files();
        self.use_editor(&files);
        if self.is_watching {
            let changes: Value =
                changed.iter().map(|name| json!({"uri": self.client.uri(name), "type": 2})).collect();
            self.client.notify("workspace/didChangeWatchedFiles", json!({"changes": changes}));
        } else {
            self.save(ANCHOR);
        }
        let expected = self.checked();
        // Waiting makes the server look at nothing, so only what it was told can bring it up to date.
        for _ in 0..100 {
            self.client.wait_for_index();
            if self.shown() == expected {
                return expected;
            }
            std::thread::sleep(std::time::Duration::from_millis(100));
        }
        let shown = self.shown();
        let (missing, stale): (Vec<_>, Vec<_>) =
            (expected.difference(&shown).collect(), shown.difference(&expected).collect());
        panic!("missing: {missing:#?}\nstale: {stale:#?}\nafter:\n{}", self.history.join("\n"));
    }

    /// Returns the names that a watcher would report.
    fn change_disk(&mut self) -> Vec<String> {
        let (folder, other_folder, name) = (self.pick(&FOLDERS), self.pick(&FOLDERS), self.pick(&NAMES));
        let (file, moved) = (format!("{folder}{name}"), format!("{other_folder}{name}"));
        fs::create_dir_all(self.path(folder)).unwrap();
        match self.random.random_range(0..20) {
            0..2 => self.record("delete", fs::remove_file(self.path(&file)), [file]),
            2..4 if name != "link.json" => {
                self.record("move", fs::rename(self.path(&file), self.path(&moved)), [file, moved])
            }
            4 => self.record(
                "move",
                fs::rename(self.path("x/deep"), self.path("y")),
                ["x/deep".into(), "y".into()],
            ),
            5 => self.record("delete", fs::remove_dir_all(self.path("y")), ["y".into()]),
            6..8 => {
                let text = self.pick(&CONFIGS);
                self.write(format!("{folder}speclens.json"), text)
            }
            8 => {
                let config = format!("{folder}speclens.json");
                self.record("delete", fs::remove_file(self.path(&config)), [config])
            }
            9 => {
                let text = self.pick(&["", "deep/\n", "*state.json\n"]);
                self.write(format!("{folder}.gitignore"), text)
            }
            _ if name == "link.json" => {
                let target = format!("{other_folder}{}", self.pick(&NAMES[..5]));
                _ = fs::remove_file(self.path(&file));
                self.record(
                    &format!("link to {target}"),
                    link(&self.path(&target), &self.path(&file)),
                    [file],
                )
            }
            _ => {
                let text = self.text_for(name);
                self.write(file, &text)
            }
        }
    }

    /// Opens, closes, edits and saves. An editor reloads what has changed on disk, and here it keeps only such files
    /// open as `check` finds, since an open file is checked even if Git ignores it.
    fn use_editor(&mut self, checked: &[Value]) {
        let with_spec = checked.iter().filter(|file| file["spec"].is_string() || file["schema"].is_string());
        let names: Vec<&str> = with_spec.map(|file| file["path"].as_str().unwrap()).collect();
        for name in self.open.clone() {
            let is_current =
                fs::read_to_string(self.path(&name)).is_ok_and(|text| text == self.client.text(&name));
            if !is_current || !names.contains(&&*name) || self.random.random_range(0..6) == 0 {
                self.history.push(format!("close {name}"));
                self.client.close(&name);
                self.open.remove(&name);
            }
        }
        let Some(&name) = names.get(self.random.random_range(0..2 * names.len() + 1)) else { return };
        if self.path(name).is_symlink() || name.ends_with("speclens.json") {
            return;
        }
        if self.open.insert(name.to_owned()) {
            self.history.push(format!("open {name}"));
            let language = name.rsplit('.').next().unwrap().replace("md", "markdown");
            self.client.open_as(name, &language, &self.client.folder.read(name));
        } else {
            let (old, new) =
                (self.client.text(name).to_owned(), self.text_for(name.rsplit('/').next().unwrap()));
            self.history.push(format!("edit and save {name}: {new}"));
            self.client.replace(name, &old, &new);
            self.client.folder.write(name, new);
            self.save(name);
        }
    }

    fn text_for(&mut self, name: &str) -> String {
        let (id, other) = (self.pick(&["a", "b", "c"]), self.pick(&["a", "b", "c"]));
        let (key, layout) = layout(self.pick(&["Watered", "Fed"]), &[("plant", "String")]);
        match name {
            "journey.json" => format!(r#"{{"type": "Journey", "id": "j-{id}", "startState": "{other}"}}"#),
            "layout.json" => layout,
            "pot.json" => format!(r#"{{"soil": "{id}"}}"#),
            "pot.schema.json" => format!(r#"{{"properties": {{"soil": {{"enum": ["{id}"]}}}}}}"#),
            "page.md" => format!("```json\n{}\n```\n", self.text_for("journey.json")),
            "entity.json" => format!(r#"{{"{UUID}": ["{key}", {}]}}"#, self.pick(&["1", "\"Fern\""])),
            "api.yaml" => format!(
                "openapi: 3.1.0\ninfo: {{title: papiNet}}\ncomponents: {{schemas: {{A: {{$ref: '{}part.yaml'}}}}}}\n",
                self.pick(&["", "x/", "deep/"])
            ),
            "part.yaml" => {
                format!("properties: {{{id}: {{type: string{}}}}}\n", self.pick(&["", ", minLength: 1"]))
            }
            _ => format!(r#"{{"type": "CompositeState", "id": "{id}"}}"#),
        }
    }

    fn checked(&self) -> Findings {
        let mut findings = Findings::new();
        for file in self.client.folder.run("check --format json").files() {
            for found in file["diagnostics"].as_array().unwrap() {
                let finding = json!([
                    found["rule"],
                    unnested(found["message"].as_str().unwrap()),
                    found["start"]["line"],
                    found["start"]["column"]
                ]);
                findings.insert((real(&self.path(file["path"].as_str().unwrap())), finding.to_string()));
            }
        }
        findings
    }

    fn shown(&self) -> Findings {
        let (mut findings, mut seen) = (Findings::new(), BTreeSet::new());
        for params in self.client.received.iter().rev().map(|message| &message["params"]) {
            let (Some(uri), Some(diagnostics)) = (params["uri"].as_str(), params["diagnostics"].as_array())
            else {
                continue;
            };
            let path = Url::parse(uri).unwrap().to_file_path().unwrap();
            if !seen.insert(path.clone()) {
                continue;
            }
            for found in diagnostics {
                let [line, column] =
                    ["line", "character"].map(|key| found["range"]["start"][key].as_u64().unwrap() + 1);
                findings.insert((
                    real(&path),
                    json!([found["code"], found["message"], line, column]).to_string(),
                ));
            }
        }
        findings
    }

    fn save(&mut self, name: &str) {
        self.client.notify("textDocument/didSave", json!({"textDocument": {"uri": self.client.uri(name)}}));
    }

    fn write(&mut self, name: String, text: &str) -> Vec<String> {
        self.record(&format!("write {text:?}"), fs::write(self.path(&name), text), [name])
    }

    fn record<const N: usize>(
        &mut self,
        what: &str,
        result: std::io::Result<()>,
        names: [String; N],
    ) -> Vec<String> {
        if result.is_err() {
            return Vec::new();
        }
        self.history.push(format!("{}: {what}", names.join(" to ")));
        names.into()
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.random.random_range(0..choices.len())]
    }

    fn path(&self, name: &str) -> PathBuf {
        self.client.folder.path(name)
    }
}

fn real(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// Windows lets only some users make links, so this step may be left out there.
fn link(target: &Path, link: &Path) -> std::io::Result<()> {
    #[cfg(unix)]
    return std::os::unix::fs::symlink(target, link);
    #[cfg(windows)]
    return std::os::windows::fs::symlink_file(target, link);
}
