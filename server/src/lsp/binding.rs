//! The commands on schemas and operations: their starters, and the binding of a file to one.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use super::from_proto;
use crate::openapi::BodyName;
use crate::project::Workspace;
use crate::project::binding::{BodyAddress, SchemaSummary};
use crate::project::config::{Change, Contract, SchemaAddress};
use crate::syntax::Literal;
use crate::text::quote::code;
use crate::vfs;

/// Every body of the APIs around a file and every configured schema, each as the argument that asks for its starter.
pub fn starters(workspace: &Workspace, file: &Path) -> Value {
    let bodies =
        workspace.apis_around(file).into_iter().flat_map(|api| workspace.bodies_of(&api).unwrap_or_default());
    let entry = |BodyAddress { api, operation, body }| {
        Some(
            json!({"api": Url::from_file_path(api).ok()?, "operation": operation, "body": body?.to_string()}),
        )
    };
    let schemas = workspace.schemas_around(file).into_iter().filter_map(|schema| {
        let uri = Url::from_file_path(schema.origin()?.path.as_ref()?).ok()?;
        let address = SchemaSummary::of_schema(&schema).reference(|_| uri.to_string());
        Some(json!({"schema": address, "name": schema.name()}))
    });
    bodies.filter_map(entry).chain(schemas).collect()
}

/// For `{api, operation, body?}` or `{schema, body?}`, where files are URIs. `None` for any other argument.
pub fn starter(workspace: &Workspace, argument: &Value) -> Option<Result<Literal, String>> {
    let text = |key: &str| argument.get(key).and_then(Value::as_str);
    let address = text("schema").or(text("api"))?;
    let build = || {
        let (file, fragment) = address.split_once('#').unwrap_or((address, ""));
        let path = file
            .parse()
            .ok()
            .as_ref()
            .and_then(from_proto::path)
            .ok_or(format!("{} is no file's URI", code(file)))?;
        let body = body_of(argument)?;
        if text("schema").is_some() {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let folder = path.parent().unwrap_or(&path).to_owned();
            return workspace.starter_of_schema(
                &SchemaAddress { folder, reference: format!("{name}#{fragment}") },
                body.as_ref(),
            );
        }
        let operation = text("operation").ok_or("an `api` needs an `operation`")?.to_owned();
        workspace.starter_of_body(&BodyAddress { api: path, operation, body })
    };
    Some(build().map(|example| example.value))
}

/// The argument has the keys of an override. A file may also be given as a URI.
pub fn change(workspace: &Workspace, file: PathBuf, argument: &Value) -> Result<Change, String> {
    let config = workspace.config_path(&file);
    let as_written = |text: &str| {
        let (uri, fragment) = text.split_at(text.find('#').unwrap_or(text.len()));
        let path = from_proto::path(&uri.parse().ok()?)?;
        Some(vfs::relative(config.parent()?, &path) + fragment)
    };
    let body = body_of(argument)?.map(|body| body.to_string());
    let member = |key: &'static str| {
        let text = if key == "body" { body.as_deref() } else { argument.get(key)?.as_str() };
        let text = text.filter(|text| !text.is_empty())?;
        Some((key, as_written(text).unwrap_or_else(|| text.to_owned())))
    };
    let members: Vec<_> = Contract::KEYS.into_iter().filter_map(member).collect();
    match members.iter().map(|(key, _)| *key).collect::<Vec<_>>()[..] {
        ["schema"] | ["schema", "body"] | ["api", ..] => Ok(Change::Bind { file, members }),
        _ => Err("give either a `schema` or an `api`".to_owned()),
    }
}

fn body_of(argument: &Value) -> Result<Option<BodyName>, String> {
    let Some(body) = argument.get("body").filter(|body| !body.is_null()) else { return Ok(None) };
    let text = body.as_str().map_or_else(|| body.to_string(), str::to_owned);
    text.parse().map(Some).map_err(|advice| format!("{} names no body; {advice}", code(&text)))
}
