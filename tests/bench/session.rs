//! A client that behaves as an editor does, the same for every server.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::bench::Bench;
use crate::documents::Document;
use crate::figures::Figure;

/// Before each edit. Edits back to back would find threads awake and caches warm, as no typist does.
const KEYSTROKE: Duration = Duration::from_millis(25);
/// Only ends a row that would otherwise hang.
const PATIENCE: Duration = Duration::from_secs(180);

pub struct Session {
    child: Child,
    /// With the time at which each had arrived in full, so that the harness's own speed does not count.
    messages: Receiver<(Instant, Vec<u8>)>,
    root: String,
    /// By section, for a server that asks.
    settings: Value,
    last_id: u64,
    /// The latest diagnostics that came unasked, by URI.
    pushed: HashMap<String, (Instant, Value)>,
}

/// An open document, whose one character is changed back and forth.
pub struct Buffer {
    pub identifier: Value,
    range: Value,
    /// Without the fault, and with it.
    characters: [String; 2],
    version: usize,
}

impl Buffer {
    pub fn has_fault(&self) -> bool {
        self.version % 2 == 1
    }
}

impl Session {
    pub fn speclens(bench: &Bench, root: &Path) -> Self {
        Self::start(Command::new(bench.program()).arg("server"), root, json!({}))
    }

    /// VS Code's JSON server, which holds every file to `schema`.
    pub fn json_server(bench: &Bench, root: &Path, schema: &Value) -> Self {
        let program = bench.peers().command("vscode-json-language-server");
        let mut session = Self::start(Command::new(program).arg("--stdio"), root, json!({}));
        let schemas = json!([{"fileMatch": ["*.json"], "schema": schema}]);
        let settings = json!({"json": {"validate": {"enable": true}, "schemas": schemas}});
        session.notify("workspace/didChangeConfiguration", json!({"settings": settings}));
        session
    }

    /// With no validation, which would wait and then get in the way, and with no catalogue from the network.
    pub fn yaml_server(bench: &Bench, root: &Path, schema: &Path) -> Self {
        let schemas = json!({format!("file://{}", schema.display()): "*.yaml"});
        let settings =
            json!({"yaml": {"validate": false, "schemaStore": {"enable": false}, "schemas": schemas}});
        let program = bench.peers().command("yaml-language-server");
        let mut session = Self::start(Command::new(program).arg("--stdio"), root, settings);
        let deadline = Instant::now() + PATIENCE;
        while session.receive(deadline).expect("it asked for no settings").1["method"]
            != "workspace/configuration"
        {}
        session
    }

    fn start(command: &mut Command, root: &Path, settings: Value) -> Self {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, messages)) = (BufReader::new(child.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            std::iter::from_fn(|| read(&mut output)).try_for_each(|body| sender.send((Instant::now(), body)))
        });
        let root = format!("file://{}", root.display());
        let mut session = Self { child, messages, root, settings, last_id: 0, pushed: HashMap::new() };
        let capabilities = json!({
            "textDocument": {"diagnostic": {}, "completion": {"completionItem": {"snippetSupport": true}}},
            "workspace": {
                "configuration": true,
                "diagnostics": {"refreshSupport": true},
                "didChangeWatchedFiles": {"dynamicRegistration": true},
                // Without this, the YAML server fails before it asks for its settings.
                "workspaceFolders": true,
            },
        });
        let params = json!({"processId": null, "rootUri": session.root, "capabilities": capabilities});
        session.request("initialize", params);
        session.notify("initialized", json!({}));
        session
    }

    pub fn open(&mut self, document: &Document) -> Buffer {
        let (uri, spot) = (format!("{}/{}", self.root, document.name), document.spot);
        let language = document.name.rsplit('.').next().unwrap().replace("md", "markdown");
        let item = json!({"uri": uri, "languageId": language, "version": 0, "text": document.text});
        self.notify("textDocument/didOpen", json!({"textDocument": item}));
        Buffer {
            identifier: json!({"uri": uri}),
            range: json!({"start": document.position(spot), "end": document.position(spot + 1)}),
            characters: [document.text[spot..=spot].to_owned(), document.fault.to_string()],
            version: 0,
        }
    }

    /// Makes or mends the fault, after a typist's pause. Returns when it began.
    pub fn edit(&mut self, buffer: &mut Buffer) -> Instant {
        self.pause(KEYSTROKE);
        self.edit_at_once(buffer)
    }

    pub fn edit_at_once(&mut self, buffer: &mut Buffer) -> Instant {
        buffer.version += 1;
        let document = json!({"uri": buffer.identifier["uri"], "version": buffer.version});
        let changes = json!([{"range": buffer.range, "text": buffer.characters[buffer.version % 2]}]);
        self.notify("textDocument/didChange", json!({"textDocument": document, "contentChanges": changes}))
    }

    /// Returns when the findings arrived. Fails unless they reflect the latest edit.
    pub fn pull(&mut self, buffer: &Buffer) -> Instant {
        self.pull_within(buffer, PATIENCE).expect("the server did not answer")
    }

    pub fn pull_within(&mut self, buffer: &Buffer, patience: Duration) -> Option<Instant> {
        self.ask("textDocument/diagnostic", json!({"textDocument": buffer.identifier}));
        let (arrival, report) = self.answer(patience)?;
        let line = buffer.range["start"]["line"].as_u64();
        let is_on_line = |item: &Value| {
            let [start, end] = ["start", "end"].map(|side| item["range"][side]["line"].as_u64());
            (start..=end).contains(&line)
        };
        let is_reported = report["items"].as_array().unwrap().iter().any(is_on_line);
        assert_eq!(
            is_reported,
            buffer.has_fault(),
            "version {}: {:.2000}",
            buffer.version,
            report.to_string()
        );
        Some(arrival)
    }

    pub fn edit_to_findings(&mut self, buffer: &mut Buffer) -> Duration {
        let began = self.edit(buffer);
        self.pull(buffer) - began
    }

    /// Waits until the findings pushed for a file that is not open have `rule`, or no longer have it.
    pub fn await_pushed(&mut self, file: &str, rule: &str, is_wanted: bool) -> Instant {
        let (uri, deadline) = (format!("{}/{file}", self.root), Instant::now() + PATIENCE);
        loop {
            if let Some((arrival, items)) = self.pushed.get(&uri)
                && items.as_array().unwrap().iter().any(|item| item["code"] == rule) == is_wanted
            {
                return *arrival;
            }
            self.receive(deadline).unwrap_or_else(|| panic!("{rule} in {file} did not become {is_wanted}"));
        }
    }

    pub fn has_pushed(&self, file: &str) -> bool {
        self.pushed.contains_key(&format!("{}/{file}", self.root))
    }

    pub fn peak_memory(&self) -> Figure {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.child.id())).unwrap();
        let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
        Figure::Kibibytes(line.trim_end_matches("kB").trim().parse().unwrap())
    }

    /// Returns the result, with the times at which it was asked for and at which it arrived.
    pub fn request(&mut self, method: &str, params: Value) -> (Value, std::ops::Range<Instant>) {
        let began = self.ask(method, params);
        let (arrival, result) = self.answer(PATIENCE).expect("the server did not answer");
        (result, began..arrival)
    }

    /// Goes on answering the server meanwhile.
    pub fn pause(&mut self, time: Duration) {
        let deadline = Instant::now() + time;
        while self.receive(deadline).is_some() {}
    }

    fn ask(&mut self, method: &str, params: Value) -> Instant {
        self.last_id += 1;
        self.write(&json!({"jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params}))
    }

    fn answer(&mut self, patience: Duration) -> Option<(Instant, Value)> {
        let deadline = Instant::now() + patience;
        loop {
            let (arrival, mut message) = self.receive(deadline)?;
            if message.get("method").is_none() && message["id"] == self.last_id {
                let result = message.get_mut("result").map(Value::take);
                return Some((arrival, result.unwrap_or_else(|| panic!("{message}"))));
            }
        }
    }

    /// Deals with the server's own requests and notifications. `None` at the deadline.
    fn receive(&mut self, deadline: Instant) -> Option<(Instant, Value)> {
        let (arrival, body) = match self.messages.recv_timeout(deadline.duration_since(Instant::now())) {
            Ok(received) => received,
            Err(RecvTimeoutError::Timeout) => return None,
            Err(RecvTimeoutError::Disconnected) => panic!("the server has ended"),
        };
        let message: Value = serde_json::from_slice(&body).unwrap();
        let params = &message["params"];
        if message["method"] == "textDocument/publishDiagnostics" {
            let uri = params["uri"].as_str().unwrap().to_owned();
            self.pushed.insert(uri, (arrival, params["diagnostics"].clone()));
        } else if let (Some(_), Some(id)) = (message.get("method"), message.get("id")) {
            let section = |item: &Value| self.settings[item["section"].as_str().unwrap_or_default()].clone();
            let sections: Option<Value> =
                params["items"].as_array().map(|all| all.iter().map(section).collect());
            self.write(&json!({"jsonrpc": "2.0", "id": id, "result": sections}));
        }
        Some((arrival, message))
    }

    fn notify(&mut self, method: &str, params: Value) -> Instant {
        self.write(&json!({"jsonrpc": "2.0", "method": method, "params": params}))
    }

    /// Returns when it began to write.
    fn write(&mut self, message: &Value) -> Instant {
        let body = message.to_string();
        let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        let began = Instant::now();
        self.child.stdin.as_mut().unwrap().write_all(frame.as_bytes()).unwrap();
        began
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

/// `None` once the server has ended.
fn read(output: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut headers = String::new();
    while !headers.ends_with("\r\n\r\n") {
        if output.read_line(&mut headers).ok()? == 0 {
            return None;
        }
    }
    let length = headers.lines().find_map(|line| line.strip_prefix("Content-Length: ")).unwrap();
    let mut body = vec![0; length.parse().unwrap()];
    output.read_exact(&mut body).ok()?;
    Some(body)
}
