//! Editor settings, however a client delivers them.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use serde_json::{Map, Value};
use tower_lsp::lsp_types::ConfigurationItem;

use super::Server;
use super::folders::Folder;
use super::scheduling::lock;
use crate::project::{Source, config};
use crate::syntax::Format;

const SECTION: &str = "speclens";
/// Keys of the section that are meant for the client.
const CLIENT_KEYS: [&str; 3] = ["path", "server", "trace"];
/// The one key that is the server's, and not that of a `speclens.json`.
const DIAGNOSTIC_MODE: &str = "diagnosticMode";

type Section = Map<String, Value>;

#[derive(Default)]
pub struct Settings {
    /// These hold whenever the client has no others.
    initial: OnceLock<Section>,
    /// The last that the client sent unasked. These hold before the initial ones.
    pushed: Mutex<Section>,
    /// Counts changes, so that a late reply cannot undo a newer one.
    changes: AtomicU64,
    /// The folders for which only open files are to be shown.
    open_files_only: Mutex<Vec<PathBuf>>,
    /// The mistakes that the user has been told of, and that are still there.
    mistakes: Mutex<Vec<String>>,
}

impl Server {
    pub fn take_initial_settings(&self, options: Option<Value>) {
        self.settings.initial.get_or_init(|| own_part(options.unwrap_or_default(), true));
        self.apply_settings(&self.folders.all(), Vec::new());
    }

    pub fn take_pushed_settings(self: &Arc<Self>, pushed: Value) {
        *lock(&self.settings.pushed) = own_part(pushed, false);
        self.update_settings();
    }

    /// Takes the pushed settings. Asks the client if there are none, or if its folders may each have their own.
    pub fn update_settings(self: &Arc<Self>) {
        let change = self.settings.changes.fetch_add(1, Ordering::SeqCst) + 1;
        let (folders, has_pushed) = (self.folders.all(), !lock(&self.settings.pushed).is_empty());
        if !self.capabilities().answers_configuration || has_pushed && folders.len() < 2 {
            return self.warn_of(self.apply_settings(&folders, Vec::new()));
        }
        let scopes = [None].into_iter().chain(folders.iter().map(|folder| Some(folder.uri.clone())));
        let items = scopes
            .map(|scope_uri| ConfigurationItem { scope_uri, section: Some(SECTION.to_owned()) })
            .collect();
        let server = self.clone();
        tokio::spawn(async move {
            let reply = server.client.configuration(items).await.unwrap_or_default();
            if server.settings.changes.load(Ordering::SeqCst) == change {
                server.warn_of(server.apply_settings(&folders, reply));
            }
        });
    }

    /// Whether the findings of files that are not open are wanted at `path`.
    pub fn shows_closed_files_in(&self, path: &Path) -> bool {
        let folder = self.workspace.configs.folder_of(path);
        folder.is_some_and(|folder| !lock(&self.settings.open_files_only).contains(&folder))
    }

    /// `reply` has the general settings, and then each folder's. Returns the mistakes in them.
    fn apply_settings(&self, folders: &[Folder], reply: Vec<Value>) -> Vec<String> {
        let mut sections = reply.into_iter().map(|section| own_part(section, true));
        let candidates = [
            sections.next(),
            Some(lock(&self.settings.pushed).clone()),
            self.settings.initial.get().cloned(),
        ];
        let general =
            candidates.into_iter().flatten().find(|section| !section.is_empty()).unwrap_or_default();
        let (mut mistakes, mut open_files_only) = (Vec::new(), Vec::new());
        self.apply_section(None, general.clone(), &mut mistakes);
        for folder in folders {
            let own = sections.next().filter(|section| !section.is_empty());
            if self.apply_section(Some(&folder.path), own.unwrap_or_else(|| general.clone()), &mut mistakes) {
                open_files_only.push(folder.path.clone());
            }
        }
        *lock(&self.settings.open_files_only) = open_files_only;
        self.spread_changes();
        mistakes
    }

    /// Returns whether it asks for open files only.
    fn apply_section(&self, folder: Option<&Path>, mut section: Section, mistakes: &mut Vec<String>) -> bool {
        let mode = section.shift_remove(DIAGNOSTIC_MODE);
        if mode.as_ref().is_some_and(|mode| mode != "workspace" && mode != "openFilesOnly") {
            mistakes.push(format!("`{DIAGNOSTIC_MODE}` must be `\"workspace\"` or `\"openFilesOnly\"`"));
        }
        let json = Value::from(section).to_string();
        self.workspace.configs.set_settings(folder, json.clone());
        let source = Source {
            format: Format::Jsonc,
            assigned: Some((&config::SPEC).into()),
            ..Source::new(None, json)
        };
        let findings = self.workspace.findings(&self.workspace.analyse(source));
        mistakes.extend(findings.into_iter().take(1).map(|mistake| mistake.message));
        mode.is_some_and(|mode| mode == "openFilesOnly")
    }

    fn warn_of(&self, mut mistakes: Vec<String>) {
        mistakes.sort();
        mistakes.dedup();
        let mut known = lock(&self.settings.mistakes);
        for mistake in mistakes.iter().filter(|mistake| !known.contains(mistake)) {
            self.warn(format!("speclens settings: {mistake}"));
        }
        *known = mistakes;
    }
}

/// The settings stand in the section, or alone. `is_ours` says that they cannot be another tool's.
fn own_part(mut settings: Value, is_ours: bool) -> Section {
    let has_our_key = settings.get(DIAGNOSTIC_MODE).is_some()
        || config::SPEC.root.members.iter().any(|member| settings.get(member.name).is_some());
    let own = match settings.get_mut(SECTION) {
        Some(section) => section.take(),
        None if is_ours || has_our_key => settings,
        None => Value::Null,
    };
    let Value::Object(mut own) = own else { return Map::new() };
    // Lua has one empty table for `[]` and `{}`.
    let is_unset = |value: &Value| {
        value.is_null()
            || value.as_array().is_some_and(Vec::is_empty)
            || value.as_object().is_some_and(Map::is_empty)
    };
    own.retain(|key, value| !is_unset(value) && !CLIENT_KEYS.contains(&key.as_str()));
    own
}
