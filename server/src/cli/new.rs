//! `speclens new`: a valid document to start from.

use std::io;
use std::path::Path;

use super::arguments::NewOptions;
use super::explain::catalogue_here;
use super::output::{complain, tell};
use super::{TROUBLE, print};
use crate::project::Workspace;
use crate::project::binding::{BodyAddress, Example};
use crate::project::config::SchemaAddress;
use crate::syntax::Literal;
use crate::text::quote::printable;
use crate::vfs;

pub fn run(options: &NewOptions) -> io::Result<u8> {
    match starter(options) {
        Ok(value) => print(&(value.to_json() + "\n")),
        Err(why) => {
            let mut lines = why.lines();
            complain(lines.next().unwrap_or_default());
            lines.for_each(tell);
            Ok(TROUBLE)
        }
    }
}

fn starter(options: &NewOptions) -> Result<Literal, String> {
    let workspace = Workspace::default();
    let body = options.body.clone();
    let checked = |example: Example| {
        if !example.is_valid {
            tell(
                "note: no value was found that meets all of the schema; `speclens check` shows what this one lacks",
            );
        }
        example.value
    };
    match (&options.schema, options.api.as_deref().map(vfs::normalise), options.operation.clone()) {
        (Some(reference), ..) => {
            let address =
                SchemaAddress { folder: vfs::normalise(Path::new(".")), reference: reference.clone() };
            workspace.starter_of_schema(&address, body.as_ref()).map(checked)
        }
        (_, Some(api), Some(operation)) => {
            workspace.starter_of_body(&BodyAddress { api, operation, body }).map(checked)
        }
        (_, Some(api), None) => Err(ask_for_operation(&workspace.bodies_of(&api)?)),
        (None, None, _) => Ok(catalogue_here().starter(options.kind.as_deref().unwrap_or_default())?.value),
    }
}

fn ask_for_operation(bodies: &[BodyAddress]) -> String {
    if bodies.is_empty() {
        return "no operation of that API has a JSON body with a schema".to_owned();
    }
    let lines = bodies.iter().filter_map(|address| {
        let (operation, body) = (printable(&address.operation), address.body.as_ref()?.to_string());
        Some(format!("\n  --operation '{operation}' --body {}", printable(&body)))
    });
    format!("say which body to print:{}", lines.collect::<String>())
}
