//! Binds a file that is itself a body: as the user says, or else by a guess.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::binder::{Binder, certain};
use super::exchanges::likeliest;
use crate::openapi::api_rules::UNBOUND_PAYLOAD;
use crate::openapi::{Api, Definition, Guess, Guesser, is_definition};
use crate::project::config::{Contract, FileSettings, SchemaAddress};
use crate::project::detection;
use crate::schema::{Binding, Dialect, Direction, Schema};
use crate::syntax::Node;
use crate::text::quote::{code, list};
use crate::vfs::Loader;

pub fn bind(binder: &mut Binder<'_, '_>, apis: &[PathBuf]) {
    let tree = binder.walk.tree;
    let mut values: Vec<Option<Node<'_>>> =
        detection::places(tree, binder.settings).into_iter().map(Some).collect();
    if tree.root().is_none() {
        values.push(None);
    }
    if !bind_as_told(binder, apis, &values) && !apis.is_empty() {
        bind_by_guess(binder, apis, &values);
    }
}

/// Returns whether the user has said what the values are.
pub fn bind_as_told<'t>(binder: &mut Binder<'_, 't>, apis: &[PathBuf], values: &[Option<Node<'t>>]) -> bool {
    let contract = &binder.settings.contract;
    match (&contract.schema, &contract.operation) {
        (Some(address), _) => {
            let reason =
                if contract.is_by_flag { "`--schema` says so" } else { "the configuration assigns it" };
            bind_to_schema(binder, address, reason, values);
        }
        (None, Some(name)) => {
            if let Err(why) = bind_to_operation(binder, apis, name, values) {
                binder.refuse(&why);
            }
        }
        (None, None) => return false,
    }
    true
}

pub fn bind_to_schema(
    binder: &mut Binder<'_, '_>,
    address: &SchemaAddress,
    reason: &str,
    values: &[Option<Node<'_>>],
) {
    let loader = binder.walk.loader;
    let direction = binder.settings.contract.body.as_ref().map_or(Direction::Any, |body| body.direction());
    let definition = definition_of(loader, binder.settings, address);
    let schema = load(loader, address, definition, direction);
    let is_api_body = definition.is_some();
    for value in values {
        binder.bind(Binding { is_api_body, ..certain(*value, schema.clone(), reason.to_owned()) });
    }
}

/// The root of the definition that holds a schema, or of the configured one that has its file as a part.
pub fn definition_of<'t>(
    loader: &'t Loader<'t>,
    settings: &FileSettings,
    address: &SchemaAddress,
) -> Option<Node<'t>> {
    let root_of = |path: &Path| loader.tree(path).ok()?.root();
    let own = root_of(&address.file())?;
    if is_definition(own) {
        return Some(own);
    }
    if Dialect::of(own).is_some() {
        return None;
    }
    let file = own.tree().path()?;
    let configured = settings.config.iter().flat_map(|config| config.contract_files());
    let roots = settings.contract.api.iter().cloned().chain(configured).filter_map(|path| root_of(&path));
    roots
        .filter(|root| is_definition(*root))
        .find(|root| root.tree().path().is_some_and(|path| Definition::at(path, loader).has_part(file)))
}

/// The schema at an address, in the dialect of its `definition` unless it names its own.
pub fn load<'t>(
    loader: &'t Loader<'t>,
    address: &SchemaAddress,
    definition: Option<Node<'t>>,
    direction: Direction,
) -> Arc<Schema> {
    let inherited = definition.and_then(Dialect::of).unwrap_or_default();
    Schema::load_under(loader, &address.folder, &address.reference, inherited, direction)
}

fn bind_to_operation<'t>(
    binder: &mut Binder<'_, 't>,
    apis: &[PathBuf],
    name: &str,
    values: &[Option<Node<'t>>],
) -> Result<(), String> {
    let (loader, contract) = (binder.walk.loader, &binder.settings.contract);
    let path = apis.first().ok_or("the configuration gives it an `operation`, but no `api`")?;
    let api = Api::load(loader, path)?;
    let operation = api.operation(name)?;
    let bodies = operation.bodies_named(contract.body.as_ref())?;
    let is_certain = contract.body.is_some() || bodies.len() == 1;
    for value in values {
        let body = value.and_then(|value| likeliest(loader, &bodies, &[], value)).unwrap_or(&bodies[0]);
        let (body_name, name) = (body.name.describe(), operation.name());
        let reason = match is_certain {
            true => format!("the configuration makes it the {body_name} of {}", code(&name)),
            false => format!("the configuration assigns {}, whose {body_name} fits best", code(&name)),
        };
        binder.bind(Binding { is_certain, ..certain(*value, body.schema(loader), reason) });
    }
    Ok(())
}

fn bind_by_guess<'t>(binder: &mut Binder<'_, 't>, apis: &[PathBuf], values: &[Option<Node<'t>>]) {
    let (loader, contract, file) = (binder.walk.loader, &binder.settings.contract, binder.walk.tree.path());
    let guessers = match guessers(loader, apis, file, contract) {
        Ok(guessers) => guessers,
        Err(why) => return binder.refuse(&why),
    };
    for value in values {
        let Some(guess) = only_guess(&guessers, *value) else {
            value.iter().for_each(|value| report_unbound(binder, &guessers, *value));
            continue;
        };
        let elements = value.iter().filter(|_| guess.is_for_elements).flat_map(|list| list.elements());
        for value in elements.map(Some).chain((!guess.is_for_elements).then_some(*value)) {
            binder.bind(Binding {
                is_certain: false,
                ..certain(value, guess.schema.clone(), guess.reason.clone())
            });
        }
    }
}

fn guessers<'t>(
    loader: &'t Loader<'t>,
    apis: &[PathBuf],
    file: Option<&Path>,
    contract: &Contract,
) -> Result<Vec<Guesser<'t>>, String> {
    apis.iter().map(|api| Guesser::new(loader, api, file, contract.body.as_ref())).collect()
}

/// Between definitions too, a tie binds nothing.
fn only_guess(guessers: &[Guesser<'_>], value: Option<Node<'_>>) -> Option<Guess> {
    let mut guesses: Vec<Guess> = guessers.iter().filter_map(|guesser| guesser.guess(value)).collect();
    if let (Some(value), 2..) = (value, guesses.len()) {
        let score = |guess: &Guess| (guess.schema.fit(value).declared, guess.schema.is_valid(value));
        let best = guesses.iter().map(score).max();
        guesses.retain(|guess| Some(score(guess)) == best);
    }
    let [only] = <[Guess; 1]>::try_from(guesses).ok()?;
    Some(only)
}

/// The schemas that a person may choose from for a payload, the best first.
pub fn guess<'t>(
    loader: &'t Loader<'t>,
    apis: &[PathBuf],
    contract: &Contract,
    value: Node<'_>,
) -> Vec<Guess> {
    let guessers = guessers(loader, apis, value.tree().path(), contract).unwrap_or_default();
    let others = guessers.iter().flat_map(|guesser| guesser.alternatives(value));
    only_guess(&guessers, Some(value)).into_iter().chain(others).collect()
}

fn report_unbound(binder: &mut Binder<'_, '_>, guessers: &[Guesser<'_>], value: Node<'_>) {
    const MOST_NAMED: usize = 3;
    if binder.walk.report.level(&UNBOUND_PAYLOAD).is_none() || value.tree().damage() > 0 {
        return;
    }
    let closest: Vec<Guess> =
        guessers.iter().flat_map(|guesser| guesser.alternatives(value)).take(MOST_NAMED).collect();
    let problem = match &*closest {
        [] => "fits no schema of its API".to_owned(),
        _ => format!("may be {}", list(closest.iter().map(|guess| code(guess.schema.name())), "or")),
    };
    let message = format!(
        "this payload {problem}, so it is not validated; give it an `operation` or a `schema` in speclens.json"
    );
    binder.walk.report.at_value(&UNBOUND_PAYLOAD, value, message);
}
