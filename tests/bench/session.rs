//! A client that pulls diagnostics, the same for both servers.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Duration;

use serde_json::{Value, json};

use crate::documents::Document;
use crate::figures::Kibibytes;
use crate::peers::{Programs, repository};

#[derive(Clone, Copy, PartialEq)]
pub enum Server {
    Speclens,
    Peer,
}

pub struct Session {
    child: Child,
    output: BufReader<ChildStdout>,
    root: String,
    last_id: u64,
}

/// An open document, whose one character is changed back and forth.
pub struct Buffer {
    pub identifier: Value,
    range: Value,
    original: String,
    version: u64,
}

impl Session {
    pub fn start(programs: &Programs, server: Server, root: &Path, spec: &str) -> Self {
        let (program, arguments) = match server {
            Server::Speclens => (&programs.speclens, "server"),
            Server::Peer => (&programs.json_server, "--stdio"),
        };
        std::fs::create_dir_all(root).unwrap();
        let mut child = Command::new(program)
            .arg(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (output, root) =
            (BufReader::new(child.stdout.take().unwrap()), format!("file://{}", root.display()));
        let mut session = Self { child, output, root, last_id: 0 };
        let capabilities = json!({"textDocument": {"diagnostic": {}}});
        session.request(
            "initialize",
            json!({"processId": null, "rootUri": session.root, "capabilities": capabilities}),
        );
        session.notify("initialized", json!({}));
        if server == Server::Peer {
            let schema = std::fs::read(repository().join(format!("schemas/{spec}.schema.json"))).unwrap();
            let schemas = json!([{"fileMatch": ["*.json"], "schema": serde_json::from_slice::<Value>(&schema).unwrap()}]);
            let settings = json!({"json": {"validate": {"enable": true}, "schemas": schemas}});
            session.notify("workspace/didChangeConfiguration", json!({"settings": settings}));
        }
        session
    }

    pub fn open(&mut self, folder: &str, document: &Document) -> Buffer {
        let uri = format!("{}/{folder}/{}", self.root, document.file_name());
        let item = json!({"uri": uri, "languageId": "json", "version": 0, "text": document.text});
        self.notify("textDocument/didOpen", json!({"textDocument": item}));
        Buffer {
            identifier: json!({"uri": uri}),
            range: json!({"start": document.position(document.spot), "end": document.position(document.spot + 1)}),
            original: document.text[document.spot..=document.spot].to_owned(),
            version: 0,
        }
    }

    /// Odd versions have the fault.
    pub fn edit(&mut self, buffer: &mut Buffer) {
        buffer.version += 1;
        let text = if buffer.version % 2 == 1 { "X" } else { &buffer.original };
        let document = json!({"uri": buffer.identifier["uri"], "version": buffer.version});
        let changes = json!([{"range": buffer.range, "text": text}]);
        self.notify("textDocument/didChange", json!({"textDocument": document, "contentChanges": changes}));
    }

    /// Fails unless the answer reflects the latest edit.
    pub fn pull(&mut self, buffer: &Buffer) {
        let report = self.request("textDocument/diagnostic", json!({"textDocument": buffer.identifier}));
        let has_findings = !report["items"].as_array().unwrap().is_empty();
        assert_eq!(has_findings, buffer.version % 2 == 1, "version {}: {report}", buffer.version);
    }

    /// Whether the server has findings ready in time. If not, it is ended.
    pub fn answers_within(&mut self, buffer: &Buffer, patience: Duration) -> bool {
        let params = json!({"textDocument": buffer.identifier});
        self.write(
            &json!({"jsonrpc": "2.0", "id": 0, "method": "textDocument/diagnostic", "params": params}),
        );
        let (sender, answered) = std::sync::mpsc::channel();
        let mut messages = std::iter::from_fn(|| read(&mut self.output));
        std::thread::scope(|scope| {
            scope.spawn(|| sender.send(messages.any(|message| message.get("method").is_none())));
            answered.recv_timeout(patience).inspect_err(|_| _ = self.child.kill()) == Ok(true)
        })
    }

    pub fn edit_and_pull(&mut self, buffer: &mut Buffer) {
        self.edit(buffer);
        self.pull(buffer);
    }

    pub fn peak_memory(&self) -> Kibibytes {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.child.id())).unwrap();
        let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
        Kibibytes(line.trim_end_matches("kB").trim().parse().unwrap())
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.last_id += 1;
        self.write(&json!({"jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params}));
        loop {
            let mut message = read(&mut self.output).expect("the server has ended");
            match (message.get("method"), message.get("id")) {
                (None, _) => {
                    assert_eq!(message["id"], self.last_id);
                    return message.get_mut("result").map(Value::take).unwrap_or_else(|| panic!("{message}"));
                }
                (Some(_), Some(id)) => self.write(&json!({"jsonrpc": "2.0", "id": id, "result": null})),
                (Some(_), None) => {}
            }
        }
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.write(&json!({"jsonrpc": "2.0", "method": method, "params": params}));
    }

    fn write(&mut self, message: &Value) {
        let body = message.to_string();
        let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.child.stdin.as_mut().unwrap().write_all(frame.as_bytes()).unwrap();
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

/// `None` once the server has ended.
fn read(output: &mut impl BufRead) -> Option<Value> {
    let mut headers = String::new();
    while !headers.ends_with("\r\n\r\n") {
        output.read_line(&mut headers).ok().filter(|length| *length > 0)?;
    }
    let length = headers.lines().find_map(|line| line.strip_prefix("Content-Length: ")).unwrap();
    let mut body = vec![0; length.parse().unwrap()];
    output.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}
