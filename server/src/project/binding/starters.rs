//! A body to start from, for any schema or operation.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::payload::{definition_of, load};
use crate::openapi::{self, Api, BodyName};
use crate::project::Workspace;
use crate::project::config::SchemaAddress;
use crate::schema::{Direction, Schema};
use crate::specs;
use crate::syntax::Literal;
use crate::text::quote::code;
use crate::vfs::Loader;

/// A body of an operation.
pub struct BodyAddress {
    pub api: PathBuf,
    pub operation: String,
    /// Left out, it is the request's, or else that of a success.
    pub body: Option<BodyName>,
}

/// A value to start from.
pub struct Example {
    pub value: Literal,
    /// False where no value was found that meets every demand, such as an intricate pattern.
    pub is_valid: bool,
}

impl Workspace {
    pub fn starter_of_schema(
        &self,
        address: &SchemaAddress,
        body: Option<&BodyName>,
    ) -> Result<Example, String> {
        let loader = Loader::new(&self.vfs);
        let direction = body.map_or(Direction::Any, BodyName::direction);
        let definition = definition_of(&loader, &self.settings(Some(&address.file())), address);
        starter(&load(&loader, address, definition, direction))
    }

    pub fn starter_of_body(&self, address: &BodyAddress) -> Result<Example, String> {
        let loader = Loader::new(&self.vfs);
        let api = Api::load(&loader, &address.api)?;
        let bodies = api.operation(&address.operation)?.bodies_named(address.body.as_ref())?;
        let usual = bodies.iter().find(|body| body.name == BodyName::Request || body.name.is_success());
        starter(&usual.unwrap_or(&bodies[0]).schema(&loader))
    }

    /// All JSON bodies of a definition.
    pub fn bodies_of(&self, path: &Path) -> Result<Vec<BodyAddress>, String> {
        let loader = Loader::new(&self.vfs);
        let api = Api::load(&loader, path)?;
        let bodies = api.operations.iter().flat_map(|operation| {
            let address =
                |name| BodyAddress { api: path.to_owned(), operation: operation.name(), body: Some(name) };
            operation.bodies().into_iter().map(move |body| address(body.name))
        });
        Ok(bodies.collect())
    }

    /// The usable schemas that the configuration of `file` names.
    pub fn schemas_around(&self, file: &Path) -> Vec<Arc<Schema>> {
        let (loader, settings) = (Loader::new(&self.vfs), self.settings(Some(file)));
        let mut schemas: Vec<Arc<Schema>> = Vec::new();
        for address in settings.config.iter().flat_map(|config| config.schemas()) {
            let schema = load(&loader, &address, definition_of(&loader, &settings, &address), Direction::Any);
            if schema.fault().is_none() && schemas.iter().all(|known| known.origin() != schema.origin()) {
                schemas.push(schema);
            }
        }
        schemas
    }

    /// The definitions that matter to someone who works on `file`: itself, the configuration's, and those nearby.
    pub fn apis_around(&self, file: &Path) -> Vec<PathBuf> {
        let (loader, settings) = (Loader::new(&self.vfs), self.settings(Some(file)));
        let is_definition = loader.tree(file).is_ok_and(|tree| tree.roots().any(openapi::is_definition));
        let configured = settings.config.iter().flat_map(|config| config.contract_files());
        let near =
            specs::ALL.into_iter().filter_map(|spec| spec.apis_near).flat_map(|near| near(file, &loader));
        let mut apis: Vec<PathBuf> = is_definition.then(|| file.to_owned()).into_iter().collect();
        for api in settings.contract.api.iter().cloned().chain(configured).chain(near) {
            if !apis.contains(&api) {
                apis.push(api);
            }
        }
        apis
    }
}

fn starter(schema: &Schema) -> Result<Example, String> {
    if let Some(fault) = schema.fault() {
        return Err(format!("the schema {} cannot be used: {fault}", code(schema.name())));
    }
    if schema.is_endless() {
        let name = code(schema.name());
        return Err(format!(
            "the schema {name} has no starter: its required members nest without end, or over 32 deep"
        ));
    }
    let value = schema.minimal_value();
    Ok(Example { is_valid: schema.accepts(&value), value })
}
