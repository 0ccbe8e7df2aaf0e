//! Every spec and rule that a file can meet, and their explanations.

use std::path::Path;
use std::sync::Arc;

use super::config::{self, FileSettings};
use super::team::{self, TeamSpec};
use super::{NewDocument, SpecRef, Workspace};
use crate::openapi::api_rules;
use crate::rules::{Rule, RuleFilter, json};
use crate::schema;
use crate::specs;
use crate::text::description::inert;
use crate::text::nearest::{did_you_mean, nearest};
use crate::text::prose::Prose;
use crate::text::quote::{code, count, list};
use crate::vfs::Loader;

/// The built-in rules.
pub fn rules() -> impl Iterator<Item = &'static Rule> + Clone {
    let of_specs = specs::documented().flat_map(|spec| spec.rules);
    let of_bound = schema::rules::ALL.iter().chain(api_rules::ALL);
    json::ALL.iter().chain(of_specs).chain(of_bound).chain(config::SPEC.rules).copied()
}

pub fn find(id: &str) -> Option<&'static Rule> {
    rules().find(|rule| rule.id == id)
}

/// What is built in, and what one configuration declares.
#[derive(Clone, Default)]
pub struct Catalogue {
    team: Option<Arc<Vec<Arc<TeamSpec>>>>,
}

impl Workspace {
    pub fn catalogue(&self, file: Option<&Path>) -> Catalogue {
        Catalogue::of(&Loader::new(&self.vfs), &self.settings(file))
    }
}

impl Catalogue {
    pub fn of(loader: &Loader<'_>, settings: &FileSettings) -> Self {
        Self::declared_in(
            loader,
            settings.config.as_ref().filter(|it| it.has_specs).and_then(|it| it.path.as_deref()),
        )
    }

    pub(super) fn declared_in<'t>(loader: &'t Loader<'t>, config: Option<&Path>) -> Self {
        let read = |path: &Path| {
            let root = loader.tree(path).ok().and_then(|tree| tree.root());
            root.map(|root| team::read(loader, root)).unwrap_or_default()
        };
        Self { team: config.map(|path| loader.memo(path, || read(path))) }
    }

    /// Of several configurations. A name means what the first of them says.
    pub fn joined(catalogues: impl Iterator<Item = Self>) -> Self {
        Self { team: Some(Arc::new(catalogues.flat_map(|it| it.team().to_vec()).collect())) }
    }

    pub fn team(&self) -> &[Arc<TeamSpec>] {
        self.team.as_deref().map_or(&[], Vec::as_slice)
    }

    /// In the order in which detection tries them.
    pub fn specs(&self) -> impl Iterator<Item = SpecRef> {
        self.team().iter().cloned().map(SpecRef::Team).chain(specs::ALL.map(SpecRef::BuiltIn))
    }

    pub fn spec_ids(&self) -> impl Iterator<Item = &str> + Clone {
        specs::ALL.iter().map(|spec| spec.id).chain(self.team().iter().map(|spec| spec.id.as_str()))
    }

    pub fn spec(&self, id: &str) -> Option<SpecRef> {
        self.specs().find(|spec| spec.id() == id)
    }

    pub fn unknown_spec(&self, id: &str) -> String {
        let advice = match did_you_mean(id, self.spec_ids()) {
            none if none.is_empty() => format!("; use {}", list(self.spec_ids().map(code), "or")),
            meant => meant,
        };
        format!("there is no spec {}{advice}", code(id))
    }

    pub fn starter(&self, kind: &str) -> Result<NewDocument, String> {
        let mut starters: Vec<NewDocument> = self.specs().flat_map(|spec| spec.starters()).collect();
        match starters.iter().position(|starter| starter.kind == kind) {
            Some(at) => Ok(starters.swap_remove(at)),
            None => {
                let kinds = list(starters.iter().map(|starter| code(&starter.kind)), "or");
                Err(format!("there is no starter {}; use {kinds}", code(kind)))
            }
        }
    }

    pub fn rules(&self) -> impl Iterator<Item = &Rule> + Clone {
        let declared = self.team().iter().flat_map(|spec| spec.own_rules()).map(|rule| &*rule.rule);
        rules().map(|rule| -> &Rule { rule }).chain(declared)
    }

    pub fn rule(&self, id: &str) -> Option<&Rule> {
        self.rules().find(|rule| rule.id == id)
    }

    /// The rule that a wrong id was probably meant to be, also if it lacks its prefix or its end.
    pub fn meant(&self, id: &str) -> Option<&str> {
        let (name, ids) = (id.rsplit('/').next().unwrap_or(id), self.rules().map(|rule| &*rule.id));
        let named = |name: &str| self.rules().find(|rule| rule.name() == name).map(|rule| &*rule.id);
        ids.clone()
            .find(|known| known.starts_with(id) && id.contains('/'))
            .or_else(|| nearest(id, ids.clone()))
            .or_else(|| named(name))
            .or_else(|| named(nearest(name, self.rules().map(Rule::name))?))
    }

    pub fn unknown_rule(&self, id: &str) -> String {
        match self.meant(id) {
            Some(meant) => format!("there is no rule {}; did you mean `{meant}`?", code(id)),
            None => format!("there is no rule {}; `speclens rules` lists them", code(id)),
        }
    }

    /// Why an entry of `--select` or `--ignore` names no rule, if one does not.
    pub fn check_filter(&self, filter: &RuleFilter) -> Result<(), String> {
        let mut patterns = filter.selected.iter().chain(&filter.ignored);
        match patterns.find(|pattern| !self.rules().any(|rule| RuleFilter::matches(pattern, rule))) {
            Some(group) if self.rules().any(|rule| rule.group() == group) => {
                Err(format!("{} is a group of rules; write `{group}/*`", code(group)))
            }
            Some(pattern) => Err(self.unknown_rule(pattern)),
            None => Ok(()),
        }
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

pub fn about_spec(spec: &SpecRef) -> Prose {
    let (title, id) = (Prose::titled(inert(spec.name()), spec.id()), spec.id());
    let (prose, rules) = match spec {
        SpecRef::BuiltIn(spec) => {
            let prose = title.paragraph(format!("Recognised by: {}", spec.recognised_by));
            (prose.paragraph(format!("Not checked: {}", spec.unchecked)), spec.rules.len())
        }
        SpecRef::Team(spec) => {
            let detect = if spec.can_detect() { "its `detect`, or " } else { "" };
            let mut prose = title.paragraph(format!("Recognised by: {detect}a name such as `x.{id}.json`."));
            if !spec.extends.is_empty() {
                prose = prose
                    .paragraph(format!("Extends: {}.", list(spec.extends.iter().map(|id| code(id)), "and")));
            }
            (prose, spec.own_rules().count())
        }
    };
    if rules == 0 {
        prose
    } else {
        prose.paragraph(format!("`speclens rules {id}` lists its {}.", count(rules, "rule")))
    }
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
        None if find(&rule.id).is_none() => format!("{}.", rule.section),
        None => format!("Source: {}.", rule.section),
    }
}
