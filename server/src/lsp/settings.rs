//! Editor settings, however a client delivers them.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use serde_json::{Map, Value};
use tower_lsp::lsp_types::ConfigurationItem;

use super::Server;
use crate::project::{Source, config};
use crate::syntax::Format;

const SECTION: &str = "speclens";
/// Keys of the section that are meant for the client.
const CLIENT_KEYS: [&str; 3] = ["path", "server", "trace"];

#[derive(Default)]
pub struct Settings {
    /// These hold whenever the client has no others.
    initial: OnceLock<Map<String, Value>>,
    /// Counts changes, so that a late reply cannot undo a newer one.
    changes: AtomicU64,
}

impl Server {
    pub fn take_initial_settings(&self, options: Option<Value>) {
        let initial = self.settings.initial.get_or_init(|| own_part(options.unwrap_or_default(), true));
        self.workspace.configs.set_settings(None, Value::from(initial.clone()).to_string());
    }

    /// Takes pushed settings, or asks for them if the push has none and the client can answer.
    pub fn change_settings(self: &Arc<Self>, pushed: Value) {
        let change = self.settings.changes.fetch_add(1, Ordering::SeqCst) + 1;
        let pushed = own_part(pushed, false);
        if !pushed.is_empty() || !self.abilities().answers_configuration {
            return self.apply_settings(pushed, change == 1);
        }
        let server = self.clone();
        tokio::spawn(async move {
            let reply = server
                .client
                .configuration(vec![ConfigurationItem { scope_uri: None, section: Some(SECTION.to_owned()) }])
                .await;
            if server.settings.changes.load(Ordering::SeqCst) == change {
                server.apply_settings(
                    own_part(reply.unwrap_or_default().pop().unwrap_or_default(), true),
                    change == 1,
                );
            }
        });
    }

    fn apply_settings(&self, settings: Map<String, Value>, is_first: bool) {
        let settings = if settings.is_empty() {
            self.settings.initial.get().cloned().unwrap_or_default()
        } else {
            settings
        };
        let json = Value::from(settings).to_string();
        let is_changed = self.workspace.configs.set_settings(None, json.clone());
        if is_changed {
            self.look_at_disk();
        }
        let source =
            Source { format: Format::Jsonc, assigned: Some(&config::SPEC), ..Source::new(None, json) };
        if let Some(mistake) = self
            .workspace
            .findings(&self.workspace.analyse(source))
            .first()
            .filter(|_| is_changed || is_first)
        {
            self.warn(format!("speclens settings: {}", mistake.message));
        }
    }
}

/// The settings stand in the section, or alone. `is_ours` says that they cannot be another tool's.
fn own_part(mut settings: Value, is_ours: bool) -> Map<String, Value> {
    let has_our_key = config::SPEC.root.members.iter().any(|member| settings.get(member.name).is_some());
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
