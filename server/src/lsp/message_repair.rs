//! Repairs the messages that tower-lsp would drop, stop at, or write wrongly.

use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_lsp::lsp_types::Url;

/// What Neovim calls a buffer without a name. As a `Url` it would be the root folder.
const UNNAMED_BUFFER: &str = "file://";
/// Stands for [`UNNAMED_BUFFER`] inside the server.
pub const UNNAMED_STAND_IN: &str = "untitled:speclens-unnamed-buffer";

pub enum Message {
    Request(Request),
    Response(Response),
    /// With the reply that says so.
    Invalid(Response),
}

pub fn parse(body: Vec<u8>) -> Message {
    let value = serde_json::from_slice(&body)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(&String::from_utf8_lossy(&body))));
    drop(body);
    let mut message: Value = match value {
        Ok(message) => message,
        Err(cause) => {
            return Message::Invalid(Response::from_error(
                Id::Null,
                Error { message: format!("not JSON: {cause}").into(), ..Error::parse_error() },
            ));
        }
    };
    let id = message.get("id").and_then(|id| serde_json::from_value::<Id>(id.clone()).ok());
    let is_reply = message.get("result").is_some() || message.get("error").is_some();
    match (message.get("method").and_then(Value::as_str).map(str::to_owned), id) {
        // tower-lsp passes over these even if they ask for an answer.
        (Some(method), Some(id)) if method.starts_with("$/") => {
            Message::Invalid(Response::from_error(id, Error::method_not_found()))
        }
        (Some(method), id) if id.is_some() || message.get("id").is_none() => {
            let params =
                repair_params(&method, message.get_mut("params").map(Value::take).unwrap_or_default());
            let request =
                params.into_iter().fold(Request::build(method), |request, params| request.params(params));
            Message::Request(id.into_iter().fold(request, |request, id| request.id(id)).finish())
        }
        (None, Some(id)) if is_reply => Message::Response(Response::from_parts(
            id,
            message.get_mut("result").map(Value::take).ok_or_else(Error::internal_error),
        )),
        (_, id) => Message::Invalid(Response::from_error(id.unwrap_or(Id::Null), Error::invalid_request())),
    }
}

fn repair_params(method: &str, mut params: Value) -> Option<Value> {
    match method {
        "shutdown" | "exit" => return None,
        "initialized" => return Some(json!({})),
        "workspace/didChangeConfiguration" => {
            return Some(json!({"settings": params.get_mut("settings").map(Value::take)}));
        }
        "initialize" if params.is_object() => return Some(essentials_of_initialize(params)),
        _ => repair_values(&mut params),
    }
    Some(params).filter(|params| !params.is_null())
}

/// lsp-types rejects a whole `initialize` for one value that it does not know. So it gets only what the server uses,
/// and the capabilities travel in `experimental`, which it leaves as it is.
fn essentials_of_initialize(mut params: Value) -> Value {
    let uri = |value: &Value| value.as_str()?.parse::<Url>().ok().filter(|uri| uri.path() != "/");
    let folders = params["workspaceFolders"].as_array().into_iter().flatten();
    let folders: Value =
        folders.filter_map(|folder| Some(json!({"uri": uri(&folder["uri"])?, "name": ""}))).collect();
    let root = uri(&params["rootUri"]).or_else(|| Url::from_file_path(params["rootPath"].as_str()?).ok());
    json!({
        "processId": params["processId"].as_u64().and_then(|id| u32::try_from(id).ok()),
        "clientInfo": params["clientInfo"]["name"].as_str().map(|name| json!({"name": name})),
        "rootUri": root,
        "workspaceFolders": folders,
        "initializationOptions": params["initializationOptions"].take(),
        "capabilities": {"experimental": params["capabilities"].take()},
    })
}

/// Clients say "the end" with numbers such as 2^53, which do not fit LSP's own type.
fn repair_values(value: &mut Value) {
    match value {
        Value::Array(elements) => elements.iter_mut().for_each(repair_values),
        Value::Object(members) => {
            if let Some(edits) = members.shift_remove(UNNAMED_BUFFER) {
                members.insert(UNNAMED_STAND_IN.to_owned(), edits);
            }
            for (key, member) in members {
                match member.as_f64().filter(|_| key == "line" || key == "character") {
                    Some(number) => *member = (number as u32).into(),
                    None if key == "uri" && member == UNNAMED_BUFFER => *member = UNNAMED_STAND_IN.into(),
                    None => repair_values(member),
                }
            }
        }
        _ => {}
    }
}

/// Replaces each escape of half a surrogate pair by U+FFFD, which takes the same one UTF-16 unit.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::with_capacity(json.len()), json);
    while let Some(backslash) = rest.find('\\') {
        mended.push_str(&rest[..backslash]);
        rest = &rest[backslash..];
        let (length, is_lone) = match unit(rest) {
            Some(0xD800..=0xDBFF) if matches!(unit(&rest[6..]), Some(0xDC00..=0xDFFF)) => (12, false),
            Some(0xD800..=0xDFFF) => (6, true),
            _ => (rest.ceil_char_boundary(2), false),
        };
        mended.push_str(if is_lone { "\u{fffd}" } else { &rest[..length] });
        rest = &rest[length..];
    }
    mended + rest
}

/// tower-lsp gives a request without parameters `"params": null`, which JSON-RPC forbids.
pub fn without_null_params(request: Request) -> Request {
    if !request.params().is_some_and(Value::is_null) {
        return request;
    }
    let (method, id, _) = request.into_parts();
    id.into_iter().fold(Request::build(method), |request, id| request.id(id)).finish()
}

/// Gives an unnamed buffer its URI back. The quotes keep this from matching inside a user's text.
pub fn restore_uris(body: Vec<u8>) -> Vec<u8> {
    if memchr::memmem::find(&body, UNNAMED_STAND_IN.as_bytes()).is_none() {
        return body;
    }
    let [ours, theirs] = [UNNAMED_STAND_IN, UNNAMED_BUFFER].map(|uri| format!("\"{uri}\""));
    String::from_utf8_lossy(&body).replace(&ours, &theirs).into_bytes()
}
