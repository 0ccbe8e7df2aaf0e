//! A rule is declared once. Hovers, `explain`, SARIF and the rule pages all come from it.

use std::borrow::Cow;
use std::ops::Deref;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Applicability;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub enum Severity {
    Hint,
    Info,
    Warning,
    Error,
}

impl Severity {
    pub const ALL: [Self; 4] = [Self::Error, Self::Warning, Self::Info, Self::Hint];

    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Info => "info",
            Self::Hint => "hint",
        }
    }
}

#[derive(Debug)]
pub struct Rule {
    pub id: Cow<'static, str>,
    pub severity: Severity,
    pub is_opt_in: bool,
    /// Where the spec says so.
    pub section: Cow<'static, str>,
    /// What is demanded, in a sentence.
    pub summary: Cow<'static, str>,
    pub reason: Cow<'static, str>,
    /// Examples may leave out members that have no bearing on the rule.
    pub wrong: Cow<'static, str>,
    pub right: Cow<'static, str>,
    /// Each kind of fix that its findings can have, and what that does.
    pub fixes: &'static [(Applicability, &'static str)],
    /// Whether editors should fade the finding's text.
    pub is_unnecessary: bool,
}

/// The fields of a [`Rule`] that [`rules!`] may leave out. A `Cow` can have no default in a `static`.
pub struct Declaration {
    pub is_opt_in: bool,
    pub section: &'static str,
    pub summary: &'static str,
    pub reason: &'static str,
    pub wrong: &'static str,
    pub right: &'static str,
    pub fixes: &'static [(Applicability, &'static str)],
    pub is_unnecessary: bool,
}

impl Declaration {
    pub const BLANK: Self = Self {
        is_opt_in: false,
        section: "",
        summary: "",
        reason: "",
        wrong: "",
        right: "",
        fixes: &[],
        is_unnecessary: false,
    };

    pub const fn into_rule(self, id: &'static str, severity: Severity) -> Rule {
        Rule {
            id: Cow::Borrowed(id),
            severity,
            is_opt_in: self.is_opt_in,
            section: Cow::Borrowed(self.section),
            summary: Cow::Borrowed(self.summary),
            reason: Cow::Borrowed(self.reason),
            wrong: Cow::Borrowed(self.wrong),
            right: Cow::Borrowed(self.right),
            fixes: self.fixes,
            is_unnecessary: self.is_unnecessary,
        }
    }
}

/// A rule of this program, or one that lives as long as the configuration that declares it.
#[derive(Clone, Debug)]
pub enum RuleRef {
    BuiltIn(&'static Rule),
    Declared(Arc<Rule>),
}

impl Deref for RuleRef {
    type Target = Rule;

    fn deref(&self) -> &Rule {
        match self {
            Self::BuiltIn(rule) => rule,
            Self::Declared(rule) => rule,
        }
    }
}

impl From<&'static Rule> for RuleRef {
    fn from(rule: &'static Rule) -> Self {
        Self::BuiltIn(rule)
    }
}

impl Rule {
    /// The part of the id before the slash.
    pub fn group(&self) -> &str {
        self.id.split('/').next().unwrap_or(&self.id)
    }

    /// The part of the id after the slash.
    pub fn name(&self) -> &str {
        self.id.rsplit('/').next().unwrap_or(&self.id)
    }

    pub fn has_fix(&self, applicability: Applicability) -> bool {
        self.fixes.iter().any(|(kind, _)| *kind == applicability)
    }

    pub fn default_level(&self) -> Option<Severity> {
        (!self.is_opt_in).then_some(self.severity)
    }

    pub fn default_level_name(&self) -> &'static str {
        self.default_level().map_or("off", Severity::name)
    }

    /// The language of the examples.
    pub fn language(&self) -> &'static str {
        if self.right.starts_with(['{', '[']) { "json" } else { "yaml" }
    }
}

/// Declares each rule as a `static`, and lists them all in `ALL`.
macro_rules! rules {
    ($($name:ident = $id:literal, $severity:ident { $($field:ident: $value:expr,)* })*) => {
        $(pub static $name: $crate::rules::Rule = $crate::rules::Declaration {
            $($field: $value,)*
            ..$crate::rules::Declaration::BLANK
        }.into_rule($id, $crate::rules::Severity::$severity);)*
        pub static ALL: &[&$crate::rules::Rule] = &[$(&$name),*];
    };
}
pub(crate) use rules;

/// The rules that a configuration turns off (`None`) or gives a severity.
#[derive(Clone, Debug, Default)]
pub struct Levels {
    by_id: FxHashMap<Cow<'static, str>, Option<Severity>>,
    /// A rule's own id outweighs its group, and a group turns on no opt-in rule.
    by_group: FxHashMap<String, Option<Severity>>,
    selected: Vec<String>,
}

impl Levels {
    /// Turns on the opt-in rules among these ids, whoever declares them.
    pub fn opting_in(selected: Vec<String>) -> Self {
        Self { selected, ..Self::default() }
    }

    pub fn of(&self, rule: &Rule) -> Option<Severity> {
        if let Some(level) = self.by_id.get(&rule.id) {
            return *level;
        }
        if rule.is_opt_in && self.selected.iter().any(|id| *id == rule.id) {
            return Some(rule.severity);
        }
        if rule.is_opt_in || self.by_group.is_empty() {
            return rule.default_level();
        }
        self.by_group.get(rule.group()).copied().unwrap_or(rule.default_level())
    }

    pub fn set(&mut self, rule: &Rule, level: Option<Severity>) {
        self.by_id.insert(rule.id.clone(), level);
    }

    pub fn set_id(&mut self, id: &str, level: Option<Severity>) {
        self.by_id.insert(id.to_owned().into(), level);
    }

    pub fn set_group(&mut self, group: &str, level: Option<Severity>) {
        self.by_group.insert(group.to_owned(), level);
    }

    pub fn overlay(&mut self, other: &Self) {
        if !other.by_group.is_empty() {
            self.by_id.retain(|id, _| !other.by_group.contains_key(id.split('/').next().unwrap_or(id)));
            self.by_group.extend(other.by_group.clone());
        }
        self.by_id.extend(other.by_id.clone());
    }
}
