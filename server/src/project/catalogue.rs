//! Every rule, and its explanation.

use super::config;
use crate::openapi::api_rules;
use crate::rules::{Rule, RuleFilter, json};
use crate::schema;
use crate::specs::{self, Spec};
use crate::text::nearest::nearest;
use crate::text::prose::Prose;
use crate::text::quote::{code, count};

pub fn rules() -> impl Iterator<Item = &'static Rule> + Clone {
    let of_specs = specs::documented().flat_map(|spec| spec.rules);
    let of_bound = schema::rules::ALL.iter().chain(api_rules::ALL);
    json::ALL.iter().chain(of_specs).chain(of_bound).chain(config::SPEC.rules).copied()
}

pub fn find(id: &str) -> Option<&'static Rule> {
    rules().find(|rule| rule.id == id)
}

/// The rule that a wrong id was probably meant to be, also if it lacks its prefix or its end.
pub fn meant(id: &str) -> Option<&'static str> {
    let name = id.rsplit('/').next().unwrap_or(id);
    let named = |name: &str| rules().find(|rule| rule.name() == name).map(|rule| &*rule.id);
    nearest(id, rules().map(|rule| &*rule.id))
        .or_else(|| named(name))
        .or_else(|| rules().map(|rule| &*rule.id).find(|known| known.starts_with(id) && id.contains('/')))
        .or_else(|| named(nearest(name, rules().map(Rule::name))?))
}

pub fn unknown(id: &str) -> String {
    match meant(id) {
        Some(meant) => format!("there is no rule {}; did you mean `{meant}`?", code(id)),
        None => format!("there is no rule {}; `speclens rules` lists them", code(id)),
    }
}

/// Why an entry of `--select` or `--ignore` names no rule, if one does not.
pub fn check_filter(filter: &RuleFilter) -> Result<(), String> {
    let mut patterns = filter.selected.iter().chain(&filter.ignored);
    match patterns.find(|pattern| !rules().any(|rule| RuleFilter::matches(pattern, rule))) {
        Some(group) if rules().any(|rule| rule.group() == group) => {
            Err(format!("{} is a group of rules; write `{group}/*`", code(group)))
        }
        Some(pattern) => Err(unknown(pattern)),
        None => Ok(()),
    }
}

/// What a hover adds to a finding's message, which has said what is demanded.
pub fn brief(rule: &Rule) -> Prose {
    let mut prose = Prose::of(if rule.reason.is_empty() { &rule.summary } else { &rule.reason });
    if !rule.right.is_empty() {
        prose = prose.paragraph("Right:").code(rule.language(), &rule.right);
    }
    prose.paragraph(format!("{} More: `speclens explain {}`", source(rule), rule.id).trim_start())
}

pub fn about_spec(spec: &Spec) -> Prose {
    Prose::titled(spec.name, spec.id)
        .paragraph(format!("Recognised by: {}", spec.recognised_by))
        .paragraph(format!("Not checked: {}", spec.unchecked))
        .paragraph(format!("`speclens rules {}` lists its {}.", spec.id, count(spec.rules.len(), "rule")))
}

pub fn explanation(rule: &Rule) -> Prose {
    Prose::titled(&rule.id, rule.default_level_name()).then(details(rule))
}

/// The explanation without its title.
pub fn details(rule: &Rule) -> Prose {
    let mut prose = Prose::of(&rule.summary).paragraph(&rule.reason).paragraph(source(rule));
    for (heading, example) in [("Wrong:", &rule.wrong), ("Right:", &rule.right)]
        .into_iter()
        .filter(|(_, example)| !example.is_empty())
    {
        prose = prose.paragraph(heading).code(rule.language(), example);
    }
    rule.fixes
        .iter()
        .fold(prose, |prose, (kind, effect)| prose.paragraph(format!("The fix ({}) {effect}.", kind.name())))
}

fn source(rule: &Rule) -> String {
    match specs::documented().find(|spec| spec.id == rule.group()) {
        _ if rule.section.is_empty() => String::new(),
        Some(spec) => format!("Source: {}, {}.", spec.name, rule.section),
        None => format!("Source: {}.", rule.section),
    }
}
