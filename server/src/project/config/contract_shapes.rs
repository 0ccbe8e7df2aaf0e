//! Checks and completion for the keys of an override that name a schema or an API.

use std::path::{Path, PathBuf};

use super::contract::{NO_SCHEMA, file_of};
use super::rules::{INVALID_VALUE, UNRESOLVED_BINDING};
use super::shapes::NAME;
use crate::openapi::{Api, BodyName, is_definition};
use crate::rules::{CompletionContext, Context, Location, Shape, Suggestion, Types, Walk};
use crate::schema::Dialect;
use crate::schema::refs::{Resolver, Target};
use crate::syntax::{Format, Literal, Node};
use crate::vfs::{self, Loader};

pub static SCHEMA: Shape = Shape { sample: Some(|_| Literal::text(NO_SCHEMA)), ..ADDRESS };

pub const ADDRESS: Shape = Shape {
    check: Some(check_schema),
    suggest: Some(suggest_schemas),
    definition: Some(|context, schema| {
        Some(Location::of(find_schema(context.loader, schema)?.ok()?, schema))
    }),
    ..NAME
};

pub static API: Shape = Shape {
    sample: Some(|_| Literal::text("openapi.yaml")),
    check: Some(|walk, api| {
        if let Some(Err(why)) = api.parent().and_then(|entry| api_of(walk.loader, entry)) {
            walk.report.at_value(&UNRESOLVED_BINDING, api, why);
        }
    }),
    suggest: Some(suggest_files),
    definition: Some(|context, api| {
        Some(Location::of(api_of(context.loader, api.parent()?)?.ok()?.root, api))
    }),
    ..NAME
};

pub static OPERATION: Shape = Shape {
    sample: Some(|_| Literal::text("POST /path")),
    check: Some(check_operation),
    suggest: Some(|context, spot| {
        let Some(Ok(api)) = api_of(context.loader, spot.container) else { return Vec::new() };
        let operations = api.operations.iter().filter(|operation| !operation.bodies().is_empty());
        operations.map(|operation| Suggestion::text(&operation.name())).collect()
    }),
    definition: Some(|context, name| {
        let api = api_of(context.loader, name.parent()?)?.ok()?;
        Some(Location::of(api.operation(name.as_str()?).ok()?.node, name))
    }),
    ..NAME
};

pub static BODY: Shape = Shape {
    sample: Some(|_| Literal::text("request")),
    check: Some(check_body),
    suggest: Some(suggest_bodies),
    ..Shape::of(Types::STRING.or(Types::INTEGER), &INVALID_VALUE)
};

/// `None` for editor settings, which have no folder of their own.
fn path_of(setting: Node<'_>, written: &str) -> Option<PathBuf> {
    Some(vfs::normalise(&setting.tree().path()?.parent()?.join(written)))
}

fn api_of<'t>(loader: &'t Loader<'t>, entry: Node<'_>) -> Option<Result<Api<'t>, String>> {
    Some(Api::load(loader, &path_of(entry, entry.get_str("api")?)?))
}

fn find_schema<'t>(loader: &'t Loader<'t>, schema: Node<'t>) -> Option<Result<Node<'t>, String>> {
    let reference = schema.as_str().filter(|reference| *reference != NO_SCHEMA)?;
    match Resolver::new(loader).resolve(schema, reference, Dialect::default()) {
        Target::Found(node) => Some(Ok(node)),
        Target::Missing(why) => Some(Err(why)),
        Target::Remote => {
            Some(Err("speclens never uses the network; name a local copy of the schema".to_owned()))
        }
        Target::Unknown => None,
    }
}

fn check_schema<'t>(walk: &mut Walk<'t>, schema: Node<'t>) {
    if file_of(schema.scalar()).is_empty() {
        let message = format!("{} names no file; write the file's path before the `#`", schema.shown());
        walk.report.at_value(&INVALID_VALUE, schema, message);
        return;
    }
    match find_schema(walk.loader, schema) {
        Some(Err(why)) => _ = walk.report.at_value(&UNRESOLVED_BINDING, schema, why),
        Some(Ok(root)) if root.is_root() && is_definition(root) => {
            let message = format!(
                "{} is an OpenAPI definition; name it as `api`, or add `#/components/schemas/NAME`",
                schema.shown()
            );
            walk.report.at_value(&UNRESOLVED_BINDING, schema, message);
        }
        _ => {}
    }
}

fn check_operation(walk: &mut Walk<'_>, name: Node<'_>) {
    if name.sibling("schema").is_some() {
        let message = "`operation` and `schema` both say what these files are; keep one";
        walk.report.at_key(&INVALID_VALUE, name, message);
    }
    let Some(Ok(api)) = name.parent().and_then(|entry| api_of(walk.loader, entry)) else { return };
    let body = name.sibling("body").and_then(|body| Some((body, body.scalar().parse::<BodyName>().ok()?)));
    let (place, why) = match api.operation(name.scalar()) {
        Ok(operation) => match operation.bodies_named(body.as_ref().map(|(_, body)| body)) {
            Ok(_) => return,
            Err(why) => (body.map_or(name, |(node, _)| node), why),
        },
        Err(why) => (name, why),
    };
    walk.report.at_value(&UNRESOLVED_BINDING, place, why);
}

fn check_body(walk: &mut Walk<'_>, body: Node<'_>) {
    if let Err(advice) = body.scalar().parse::<BodyName>() {
        walk.report.at_value(&INVALID_VALUE, body, format!("{} names no body; {advice}", body.shown()));
    }
}

/// The data files and the folders in the folder that is typed so far.
pub fn suggest_files(context: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let typed = &spot.before[..spot.before.rfind('/').map_or(0, |at| at + 1)];
    let Some(folder) = path_of(spot.container, typed) else { return Vec::new() };
    let suggest = |path: &Path| {
        let name = path.file_name()?.to_str().filter(|name| !name.starts_with('.'))?;
        match Format::of_path(path) {
            Some(_) if super::is_config(path) => None,
            Some(_) => Some(Suggestion::text(&format!("{typed}{name}"))),
            None => {
                (!context.loader.list(path).is_empty()).then(|| Suggestion::text(&format!("{typed}{name}/")))
            }
        }
    };
    context.loader.list(&folder).iter().filter_map(|path| suggest(path)).collect()
}

fn suggest_schemas(context: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let file = file_of(spot.before);
    let root = path_of(spot.container, file).and_then(|path| context.loader.tree(&path).ok()?.root());
    let Some(root) = root else {
        let refusal = Suggestion::text(NO_SCHEMA).detail("bind these files to no schema");
        return suggest_files(context, spot).into_iter().chain([refusal]).collect();
    };
    let sections =
        ["/components/schemas", "/$defs", "/definitions"].into_iter().filter_map(|at| root.follow(at));
    sections
        .flat_map(Node::members)
        .map(|schema| Suggestion::text(&format!("{file}#{}", schema.pointer())))
        .collect()
}

fn suggest_bodies(context: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let declared = || {
        let api = api_of(context.loader, spot.container)?.ok()?;
        let bodies = api.operation(spot.container.get_str("operation")?).ok()?.bodies();
        Some(bodies.into_iter().map(|body| body.name).collect())
    };
    let names: Vec<BodyName> = declared().unwrap_or_else(|| vec![BodyName::Request, BodyName::Response]);
    names
        .iter()
        .map(|name| Suggestion::text(&name.to_string()).detail(format!("the {}", name.describe())))
        .collect()
}
