//! Every rule, and its explanation.

use super::config;
use crate::rules::{Rule, Severity, json};
use crate::specs;
use crate::text::nearest::nearest;
use crate::text::prose::Prose;
use crate::text::quote::code;

pub fn rules() -> impl Iterator<Item = &'static Rule> + Clone {
    let of_specs = specs::ALL.into_iter().flat_map(|spec| spec.rules);
    json::ALL.iter().chain(of_specs).chain(config::SPEC.rules).copied()
}

pub fn find(id: &str) -> Option<&'static Rule> {
    rules().find(|rule| rule.id == id)
}

/// The rule that a wrong id was probably meant to be, also if it lacks its prefix or its end.
pub fn meant(id: &str) -> Option<&'static str> {
    let name = |id: &str| id.rsplit('/').next().unwrap_or_default().to_owned();
    nearest(id, rules().map(|rule| &*rule.id))
        .or_else(|| rules().find(|rule| name(&rule.id) == name(id)).map(|rule| &*rule.id))
        .or_else(|| rules().map(|rule| &*rule.id).find(|known| known.starts_with(id) && id.contains('/')))
}

pub fn unknown(id: &str) -> String {
    match meant(id) {
        Some(meant) => format!("there is no rule {}; did you mean `{meant}`?", code(id)),
        None => format!("there is no rule {}; `speclens rules` lists them", code(id)),
    }
}

/// What a hover says: the demand, the reason, the source and a right example.
pub fn brief(rule: &Rule, severity: Severity) -> Prose {
    let prose = Prose::titled(&rule.id, severity.name()).then(demand(rule));
    if rule.right.is_empty() { prose } else { prose.paragraph("Right:").code(rule.language(), &rule.right) }
}

pub fn explanation(rule: &Rule) -> Prose {
    Prose::titled(&rule.id, rule.default_level_name()).then(details(rule))
}

/// The explanation without its title.
pub fn details(rule: &Rule) -> Prose {
    let mut prose = demand(rule);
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

fn demand(rule: &Rule) -> Prose {
    let source = match specs::find(rule.group()) {
        _ if rule.section.is_empty() => String::new(),
        Some(spec) => format!("Source: {}, {}.", spec.name, rule.section),
        None => format!("Source: {}.", rule.section),
    };
    Prose::of(&rule.summary).paragraph(&rule.reason).paragraph(source)
}
