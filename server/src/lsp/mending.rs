//! Turns what clients send into what tower-lsp accepts. Left alone, it would drop such a message or stop.

use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Id, Request, Response};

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
        (Some(method), id) if id.is_some() || message.get("id").is_none() => {
            let params = mend_params(&method, message.get_mut("params").map(Value::take).unwrap_or_default());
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

fn mend_params(method: &str, mut params: Value) -> Option<Value> {
    match method {
        "shutdown" | "exit" => return None,
        "initialized" => return Some(json!({})),
        "workspace/didChangeConfiguration" => {
            return Some(json!({"settings": params.get_mut("settings").map(Value::take)}));
        }
        // lsp-types misspells this capability.
        "initialize" => {
            if let Some(workspace) =
                params.pointer_mut("/capabilities/workspace").and_then(Value::as_object_mut)
                && let Some(diagnostics) = workspace.remove("diagnostics")
            {
                workspace.insert("diagnostic".to_owned(), diagnostics);
            }
        }
        _ => clamp_positions(&mut params),
    }
    Some(params).filter(|params| !params.is_null())
}

/// Clients say "the end" with numbers such as 2^53, which do not fit LSP's own type.
fn clamp_positions(value: &mut Value) {
    match value {
        Value::Array(elements) => elements.iter_mut().for_each(clamp_positions),
        Value::Object(members) => {
            for (key, member) in members {
                match member.as_f64().filter(|_| key == "line" || key == "character") {
                    Some(number) => *member = (number as u32).into(),
                    None => clamp_positions(member),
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
