//! The rule pages in `docs/rules`.

use crate::openapi::api_rules;
use crate::project::{catalogue, config};
use crate::rules::{Rule, json};
use crate::schema;
use crate::specs::Spec;
use crate::text::prose::Prose;

const NOTICE: &str =
    "<!-- Generated from the rule declarations. To update: SPECLENS_BLESS=1 cargo test generated -->";

pub fn of(spec: &Spec) -> String {
    let readings: String = spec.readings.iter().map(|reading| format!("- {reading}\n")).collect();
    format!(
        "{NOTICE}\n\n# {}\n\nSpec id: `{}`. Examples leave out members that have no bearing on their rule.\n\n{}\n\n\
         ## Detection\n\n{}\n\n## What cannot be checked\n\n{}\n\n## How unclear passages are read\n\n{readings}\n{}",
        spec.name,
        spec.id,
        overview(spec.rules),
        spec.recognised_by,
        spec.unchecked,
        sections(spec.rules),
    )
}

pub fn general() -> String {
    let about = "The `json` rules hold in every file that follows a spec. The `config` rules concern `speclens.json`.";
    page("General rules", about, &[json::ALL, config::SPEC.rules].concat())
}

pub fn schema() -> String {
    let about = "They hold for each value that is [bound to a schema](../apis.md). \
        The first line of an example shows that schema.";
    page("Schema rules", about, schema::rules::ALL)
}

pub fn api() -> String {
    let about = "They hold in Pact files, `curl` commands and payloads that [belong to an API](../apis.md). \
        The examples are entries of a Pact file, for an API whose `/plants/{id}` has an integer `id`.";
    page("API rules", about, api_rules::ALL)
}

fn page(title: &str, about: &str, rules: &[&Rule]) -> String {
    format!("{NOTICE}\n\n# {title}\n\n{about}\n\n{}\n\n{}", overview(rules), sections(rules))
}

fn overview(rules: &[&Rule]) -> String {
    let row = |rule: &&Rule| {
        let link = format!("[`{}`](#{})", rule.id, rule.id.replace('/', ""));
        vec![
            link,
            rule.default_level_name().to_owned(),
            rule.fixes.iter().map(|(kind, _)| kind.name()).collect::<Vec<_>>().join(", "),
            rule.summary.to_string(),
        ]
    };
    Prose::default().table(&["Rule", "Default", "Fix", "Summary"], rules.iter().map(row)).markdown()
}

fn sections(rules: &[&Rule]) -> String {
    let sections: String = rules
        .iter()
        .map(|rule| format!("\n### `{}`\n\n{}\n", rule.id, catalogue::details(rule).markdown()))
        .collect();
    format!("## Rules\n{sections}")
}
