//! Says which schema a value is checked against, and offers to record or change a guess.

use std::path::Path;

use super::Document;
use crate::openapi::Guess;
use crate::project::Analysis;
use crate::project::binding::{self, SchemaSummary};
use crate::project::config::{Contract, NO_SCHEMA};
use crate::syntax::{Node, Span};
use crate::text::prose::Prose;
use crate::text::quote::code;
use crate::vfs;

const MOST_CHOICES: usize = 4;

/// The members of an override that binds a file, with their values as speclens.json takes them.
pub type Choice = Vec<(&'static str, String)>;

/// For the opening of a bound value, or of the file.
pub(super) fn hover(analysis: &Analysis, node: Node<'_>, offset: usize) -> Prose {
    let mut opened = node.ancestors().filter(|value| value.head().touches(offset));
    let summary = opened.find_map(|value| {
        let own = analysis.bindings.iter().find(|binding| binding.node == Some(value.id()));
        own.map(SchemaSummary::of).or_else(|| value.parent().is_none().then(|| analysis.schema())?)
    });
    match summary {
        Some(summary) => describe(&summary),
        None if analysis.is_unbound() && node.root().head().touches(offset) => {
            Prose::titled("No schema", "its name and its members point to no single schema of its API")
        }
        None => Prose::default(),
    }
}

fn describe(summary: &SchemaSummary) -> Prose {
    let verb = if summary.is_certain { "the schema that applies" } else { "the schema that is assumed" };
    let prose = Prose::titled(code(&summary.name), format!("{verb}, because {}", summary.reason));
    if summary.is_certain {
        return prose;
    }
    prose.paragraph(
        "Its findings are at most warnings until speclens.json says so. A code action here records it.",
    )
}

/// Each with its title. They are offered at the file's opening, and on a finding that rests on a guess.
pub(super) fn choices(document: Document<'_>, span: Span) -> Vec<(String, Choice)> {
    let Document { analysis, workspace, findings } = document;
    let (Some(root), Some(path)) = (analysis.tree.root(), analysis.tree.path()) else { return Vec::new() };
    let current = analysis.schema();
    let is_guess = current.as_ref().is_some_and(|schema| !schema.is_certain);
    let is_on_guess = is_guess
        && findings.iter().any(|finding| finding.span.meets(span) && finding.rule.group() == "schema");
    if !analysis.is_payload || analysis.apis.is_empty() || !is_on_guess && !root.head().meets(span) {
        return Vec::new();
    }
    let contract = Contract { body: None, ..analysis.settings.contract.clone() };
    let guesses =
        document.with_context(|context| binding::guess(context.loader, &analysis.apis, &contract, root));
    let config = workspace.config_path(path);
    let folder = config.parent().unwrap_or(&config);
    let (mut choices, mut seen) = (Vec::new(), Vec::new());
    for guess in guesses.iter().filter(|guess| !guess.is_for_elements) {
        let name = guess.schema.name();
        let is_current = current.as_ref().is_some_and(|current| current.name == name);
        if seen.contains(&name) || seen.len() == MOST_CHOICES || is_current && !is_guess {
            continue;
        }
        seen.push(name);
        let title = match &current {
            Some(_) if is_current => format!("Always check this file against {}", code(name)),
            Some(_) => format!("Check this file against {} instead", code(name)),
            None => format!("Check this file against {}", code(name)),
        };
        choices.push((title, choice(guess, folder)));
    }
    if is_guess {
        choices
            .push(("Check this file against no schema".to_owned(), vec![("schema", NO_SCHEMA.to_owned())]));
    }
    choices
}

fn choice(guess: &Guess, folder: &Path) -> Choice {
    match &guess.body {
        Some((operation, body)) => {
            vec![
                ("api", vfs::relative(folder, &guess.api)),
                ("operation", operation.clone()),
                ("body", body.to_string()),
            ]
        }
        None => vec![(
            "schema",
            SchemaSummary::of_schema(&guess.schema).reference(|file| vfs::relative(folder, file)),
        )],
    }
}
