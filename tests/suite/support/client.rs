//! An editor, as far as the real binary on stdio can tell.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use super::folder::{BINARY, Folder};
use super::text_model;

/// Only ends a test that would otherwise hang.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    pub child: Child,
    pub stdin: Option<ChildStdin>,
    incoming: Receiver<Value>,
    pub folder: Folder,
    /// Notifications and requests from the server, in order.
    pub received: Vec<Value>,
    pub answers_requests: bool,
    /// The answer to `workspace/configuration`.
    pub settings: Value,
    pub capabilities: Value,
    pub texts: HashMap<String, String>,
    last_id: i64,
}

pub fn frame(body: &str) -> String {
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

/// As VS Code spells it, which on Windows is `file:///c%3A/`.
pub fn file_uri(path: &Path) -> String {
    let uri = Url::from_file_path(path).unwrap();
    match uri.path().split_once(':') {
        Some((drive, rest)) if cfg!(windows) => format!("file://{}%3A{rest}", drive.to_lowercase()),
        _ => uri.into(),
    }
}

pub fn pull_capabilities() -> Value {
    json!({"textDocument": {"diagnostic": {}}, "workspace": {"diagnostics": {"refreshSupport": true}}})
}

pub fn codes(diagnostics: &[Value]) -> Vec<&str> {
    diagnostics.iter().map(|diagnostic| diagnostic["code"].as_str().unwrap()).collect()
}

impl Client {
    pub fn spawn(folder: Folder, command: &mut Command) -> Self {
        let mut child =
            command.args(["server", "--stdio"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut stdout, (sender, incoming)) = (BufReader::new(child.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            let mut header = String::new();
            while stdout.read_line(&mut header).unwrap() > 0
                && stdout.read_line(&mut String::new()).unwrap() > 0
            {
                let mut body = vec![
                    0;
                    std::mem::take(&mut header)
                        .strip_prefix("Content-Length: ")
                        .unwrap()
                        .trim()
                        .parse()
                        .unwrap()
                ];
                if stdout.read_exact(&mut body).is_ok() {
                    _ = sender.send(serde_json::from_slice(&body).unwrap());
                }
            }
        });
        let (stdin, settings, capabilities) = (child.stdin.take(), Value::Null, Value::Null);
        Self {
            child,
            stdin,
            incoming,
            folder,
            received: Vec::new(),
            answers_requests: true,
            settings,
            capabilities,
            texts: HashMap::new(),
            last_id: 0,
        }
    }

    pub fn start(folder: Folder, capabilities: Value) -> Self {
        Self::start_with(folder, json!({"capabilities": capabilities}))
    }

    pub fn start_with(folder: Folder, params: Value) -> Self {
        Self::spawn(folder, &mut Command::new(BINARY)).initialized(params)
    }

    /// The root is the client's folder, unless `params` has a `rootUri`.
    pub fn initialized(mut self, mut params: Value) -> Self {
        params.as_object_mut().unwrap().entry("rootUri").or_insert(self.uri("").into());
        // Every editor of today takes code actions as literals. A test opts out with `null`.
        let code_action = &mut params["capabilities"]["textDocument"]["codeAction"];
        if code_action.get("codeActionLiteralSupport").is_none() {
            code_action["codeActionLiteralSupport"] = json!({"codeActionKind": {"valueSet": []}});
        }
        self.capabilities = self.request("initialize", params)["capabilities"].take();
        self.notify("initialized", json!({}));
        self
    }

    /// A name with a scheme is a URI already.
    pub fn uri(&self, name: &str) -> String {
        if name.contains(':') { name.to_owned() } else { file_uri(&self.folder.path(name)) }
    }

    pub fn encoding(&self) -> &str {
        self.capabilities["positionEncoding"].as_str().unwrap()
    }

    pub fn write(&mut self, bytes: impl AsRef<[u8]>) {
        self.stdin.as_mut().unwrap().write_all(bytes.as_ref()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.write(frame(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string()));
    }

    pub fn send(&mut self, method: &str, params: Value) -> i64 {
        self.last_id += 1;
        self.write(frame(
            &json!({"jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params}).to_string(),
        ));
        self.last_id
    }

    pub fn next(&mut self) -> Value {
        let message = self
            .incoming
            .recv_timeout(PATIENCE)
            .unwrap_or_else(|_| panic!("the server is silent after {:#?}", self.received.last()));
        if message.get("method").is_some() {
            if let Some(id) = message.get("id").filter(|_| self.answers_requests) {
                let result = if message["method"] == "workspace/configuration" {
                    json!([self.settings])
                } else {
                    Value::Null
                };
                self.write(frame(&json!({"jsonrpc": "2.0", "id": id, "result": result}).to_string()));
            }
            self.received.push(message.clone());
        }
        message
    }

    pub fn wait_for_end(&mut self) {
        let end = std::iter::repeat_with(|| self.incoming.recv_timeout(PATIENCE)).find_map(Result::err);
        assert_eq!(end, Some(RecvTimeoutError::Disconnected), "the server is still running");
    }

    pub fn reply_to(&mut self, id: impl Into<Value>) -> Value {
        let id = id.into();
        std::iter::repeat_with(|| self.next())
            .find(|message| message.get("method").is_none() && message["id"] == id)
            .unwrap()
    }

    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.send(method, params);
        let reply = self.reply_to(id);
        reply.get("result").unwrap_or_else(|| panic!("{method}: {reply}")).clone()
    }

    /// Takes the first message with this method that passes `test`, waiting for it if need be.
    pub fn expect(&mut self, method: &str, test: impl Fn(&Value) -> bool) -> Value {
        loop {
            match self
                .received
                .iter()
                .position(|message| message["method"] == method && test(&message["params"]))
            {
                Some(at) => return self.received.remove(at)["params"].take(),
                None => _ = self.next(),
            }
        }
    }

    pub fn published(&self, name: &str) -> Vec<&Value> {
        let is_for_it = |message: &&Value| {
            message["method"] == "textDocument/publishDiagnostics"
                && message["params"]["uri"] == self.uri(name)
        };
        self.received.iter().filter(is_for_it).map(|message| &message["params"]).collect()
    }

    /// Waits until the document's findings, by whichever channel was agreed, have these codes.
    pub fn until(&mut self, name: &str, expected: &[&str]) -> Vec<Value> {
        let is_pulled = self.capabilities.get("diagnosticProvider").is_some();
        loop {
            let current = if is_pulled {
                Some(self.pull(name))
            } else {
                self.published(name).last().map(|params| params["diagnostics"].as_array().unwrap().clone())
            };
            match current {
                Some(diagnostics) if codes(&diagnostics) == expected => return diagnostics,
                _ if is_pulled => _ = self.expect("workspace/diagnostic/refresh", |_| true),
                _ => _ = self.next(),
            }
        }
    }

    pub fn pull(&mut self, name: &str) -> Vec<Value> {
        self.about("textDocument/diagnostic", name, json!({}))["items"].as_array().unwrap().clone()
    }

    /// The answer to this request waits for the index.
    pub fn wait_for_index(&mut self) {
        self.request("workspace/symbol", json!({"query": "no such symbol"}));
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.open_as(name, "json", text);
    }

    pub fn open_as(&mut self, name: &str, language: &str, text: &str) {
        self.texts.insert(self.uri(name), text.to_owned());
        self.notify("textDocument/didOpen", json!({"textDocument": {"uri": self.uri(name), "languageId": language, "version": 1, "text": text}}));
    }

    pub fn close(&mut self, name: &str) {
        self.texts.remove(&self.uri(name));
        self.notify("textDocument/didClose", json!({"textDocument": {"uri": self.uri(name)}}));
    }

    pub fn text(&self, name: &str) -> &str {
        &self.texts[&self.uri(name)]
    }

    /// Sends one incremental change, and applies it to the client's own copy.
    pub fn change(&mut self, name: &str, range: Value, new: &str) {
        let text =
            text_model::apply(self.text(name), &[json!({"range": range, "newText": new})], self.encoding());
        self.texts.insert(self.uri(name), text);
        self.last_id += 1;
        let document = json!({"uri": self.uri(name), "version": self.last_id + 1});
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": [{"range": range, "text": new}]}),
        );
    }

    pub fn replace(&mut self, name: &str, old: &str, new: &str) {
        self.change(name, self.range_of(name, old), new);
    }

    pub fn range_of(&self, name: &str, part: &str) -> Value {
        let (text, encoding) = (self.text(name), self.encoding());
        let start = text.find(part).unwrap_or_else(|| panic!("no {part} in {text}"));
        json!({"start": text_model::position(text, start, encoding), "end": text_model::position(text, start + part.len(), encoding)})
    }

    pub fn about(&mut self, method: &str, name: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": self.uri(name)});
        self.request(method, params)
    }

    /// A request with the cursor at the start of `part`.
    pub fn at(&mut self, method: &str, name: &str, part: &str, mut params: Value) -> Value {
        params["position"] = self.range_of(name, part)["start"].take();
        self.about(method, name, params)
    }

    pub fn hover(&mut self, name: &str, part: &str) -> String {
        self.at("textDocument/hover", name, part, json!({}))["contents"]["value"]
            .as_str()
            .unwrap_or_default()
            .to_owned()
    }

    #[track_caller]
    pub fn action(&mut self, name: &str, part: &str, title: &str) -> Value {
        let actions = self.about(
            "textDocument/codeAction",
            name,
            json!({"range": self.range_of(name, part), "context": {"diagnostics": []}}),
        );
        actions
            .as_array()
            .unwrap()
            .iter()
            .find(|action| action["title"] == title)
            .unwrap_or_else(|| panic!("no {title} in {actions:#}"))
            .clone()
    }

    /// Applies a workspace edit: to the buffer of an open file, and to the disk otherwise.
    pub fn apply(&mut self, edit: &Value) {
        let plain =
            edit["changes"].as_object().into_iter().flatten().map(|(uri, edits)| (uri.as_str(), edits));
        let versioned = edit["documentChanges"]
            .as_array()
            .into_iter()
            .flatten()
            .map(|change| (change["textDocument"]["uri"].as_str().unwrap(), &change["edits"]));
        for (uri, edits) in plain.chain(versioned) {
            let path = Url::parse(uri).unwrap().to_file_path().unwrap();
            let old = self.texts.get(uri).cloned().unwrap_or_else(|| std::fs::read_to_string(&path).unwrap());
            let new = text_model::apply(&old, edits.as_array().unwrap(), self.encoding());
            if self.texts.contains_key(uri) {
                self.replace(uri, &old, &new)
            } else {
                std::fs::write(path, new).unwrap()
            }
        }
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
