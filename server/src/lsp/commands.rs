//! `workspace/executeCommand`: changes to `speclens.json`, the text of a starter, and the explanation of a rule.

use std::path::Path;
use std::sync::Arc;

use serde_json::Value;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::ExecuteCommandParams;

use super::from_proto;
use super::offer;
use super::to_proto::Converter;
use super::{Server, binding};
use crate::features::{FileEdits, actions};
use crate::project::catalogue;
use crate::project::config::{Change, Ignored};
use crate::syntax::edit::Writer;
use crate::syntax::{Format, Tree};
use crate::text::quote::code;

pub const IGNORE_FINDING: &str = "speclens.ignoreFinding";
pub const IGNORE_RULE: &str = "speclens.ignoreRule";
pub const DISABLE_RULE: &str = "speclens.disableRule";
const ASSIGN_SPEC: &str = "speclens.assignSpec";
const STARTER_TEXT: &str = "speclens.starterText";
const STARTER_SNIPPET: &str = "speclens.starterSnippet";
const LIST_SPECS: &str = "speclens.listSpecs";
const EXPLAIN_RULE: &str = "speclens.explainRule";
pub const APPLY_EDIT: &str = "speclens.applyEdit";
const API_STARTERS: &str = "speclens.apiStarters";
pub const BIND_FILE: &str = "speclens.bindFile";
pub const ALL: [&str; 11] = [
    APPLY_EDIT,
    IGNORE_FINDING,
    IGNORE_RULE,
    DISABLE_RULE,
    ASSIGN_SPEC,
    STARTER_TEXT,
    STARTER_SNIPPET,
    EXPLAIN_RULE,
    LIST_SPECS,
    API_STARTERS,
    BIND_FILE,
];

/// An error that clients show to the user as it is.
pub fn refusal(message: String) -> Error {
    const REQUEST_FAILED: i64 = -32803;
    Error { code: ErrorCode::ServerError(REQUEST_FAILED), message: message.into(), data: None }
}

impl Server {
    pub fn execute(
        self: &Arc<Self>,
        ExecuteCommandParams { command, arguments, .. }: ExecuteCommandParams,
    ) -> Result<Option<Value>> {
        let whole_argument = arguments.first().unwrap_or(&Value::Null);
        let argument = |name: &str| {
            let text = whole_argument.get(name).and_then(Value::as_str);
            text.map(str::to_owned).ok_or_else(|| {
                Error::invalid_params(format!("{} needs an object with the string `{name}`", code(&command)))
            })
        };
        let file = || {
            argument("uri")?
                .parse()
                .ok()
                .as_ref()
                .and_then(from_proto::path)
                .map(|path| self.workspace.file_at(&path).path)
                .ok_or_else(|| refusal("save the document as a file first".to_owned()))
        };
        let in_first_folder = || self.workspace.folders().first().map(|folder| folder.join("-"));
        let catalogue = self.workspace.catalogue(file().ok().or_else(in_first_folder).as_deref());
        let rule = || {
            let id = argument("rule")?;
            catalogue.rule(&id).ok_or_else(|| refusal(catalogue.unknown_rule(&id)))
        };
        let change = match command.as_str() {
            IGNORE_FINDING | IGNORE_RULE => Change::Ignore(vec![Ignored {
                file: file()?,
                document: arguments.first().and_then(|object| object["document"].as_u64()?.try_into().ok()),
                rule: rule()?.id.to_string(),
                pointer: if command == IGNORE_RULE { None } else { Some(argument("pointer")?) },
                count: None,
            }]),
            DISABLE_RULE => Change::TurnOff { rule: rule()?.id.to_string() },
            ASSIGN_SPEC => match argument("spec")? {
                spec if spec == "none" || catalogue.spec(&spec).is_some() => {
                    Change::Assign { file: file()?, spec }
                }
                spec => return Err(refusal(catalogue.unknown_spec(&spec))),
            },
            BIND_FILE => {
                binding::change(&self.workspace, file()?, whole_argument).map_err(Error::invalid_params)?
            }
            API_STARTERS => return Ok(Some(binding::starters(&self.workspace, &file()?))),
            LIST_SPECS => return Ok(Some(offer::specs_and_starters(&catalogue))),
            EXPLAIN_RULE => return Ok(Some(catalogue::explanation(rule()?).markdown().into())),
            APPLY_EDIT => {
                let edit =
                    serde_json::from_value(arguments.first().cloned().unwrap_or_default()).map_err(|_| {
                        Error::invalid_params(format!("{} needs a workspace edit", code(&command)))
                    })?;
                let client = self.client.clone();
                tokio::spawn(async move { client.apply_edit(edit).await });
                return Ok(None);
            }
            STARTER_TEXT | STARTER_SNIPPET => {
                let starter = match binding::starter(&self.workspace, whole_argument) {
                    Some(starter) => starter.map_err(refusal)?,
                    None => catalogue.starter(&argument("kind")?).map_err(refusal)?.value,
                };
                let empty = Tree::unread(Default::default(), Format::Json);
                let writer = Writer::for_document(&empty).with_tab_stops(command == STARTER_SNIPPET);
                return Ok(Some((writer.value(&starter) + "\n").into()));
            }
            _ => return Err(Error::invalid_params(format!("there is no command {}", code(&command)))),
        };
        // This runs in the order of the messages, so two changes cannot start from the same text.
        let path = self.workspace.config_path(&file()?);
        self.change_config(&path, &change)
            .map_err(|why| refusal(format!("cannot change {}: {why}", path.display())))?;
        Ok(None)
    }

    /// An open file is changed through its editor, as it may have unsaved edits.
    fn change_config(self: &Arc<Self>, path: &Path, change: &Change) -> std::result::Result<(), String> {
        let Some(lines) =
            self.workspace.vfs.buffer_behind(path).filter(|_| self.capabilities().applies_edits)
        else {
            change.save(path)?;
            self.look_at_disk(Some(path));
            self.inform(confirmation(change));
            return Ok(());
        };
        let text = Arc::new(lines.text());
        let edits = actions::difference(&text, &change.apply(path, &text)?);
        let edit =
            Converter::new(self).workspace_edit(vec![FileEdits { path: Some(path.into()), text, edits }]);
        let (server, confirmation) = (self.clone(), confirmation(change));
        tokio::spawn(async move {
            if server.client.apply_edit(edit).await.is_ok_and(|answer| answer.applied) {
                server.inform(format!("{confirmation} Save that file to keep the change."));
            }
        });
        Ok(())
    }
}

/// The change is in another file than the one on screen, so it would pass unseen.
fn confirmation(change: &Change) -> String {
    let effect = match change {
        Change::Ignore(entries) if entries.iter().all(|entry| entry.pointer.is_none()) => {
            "ignores this rule in this file".to_owned()
        }
        Change::Ignore(_) => "ignores this finding".to_owned(),
        Change::TurnOff { rule } => format!("turns off {rule}"),
        Change::Bind { .. } => "says which schema this file is checked against".to_owned(),
        Change::Assign { spec, .. } if spec == "none" => "says that this file follows no spec".to_owned(),
        Change::Assign { spec, .. } => format!("assigns the spec {spec} to this file"),
    };
    format!("speclens.json now {effect}.")
}
