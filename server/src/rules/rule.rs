//! A rule is declared once. Hovers, `explain`, SARIF and the rule pages all come from it.

use rustc_hash::FxHashMap;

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

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Safety {
    /// Keeps the data's meaning.
    Safe,
    /// Renames, moves or invents something.
    Unsafe,
}

impl Safety {
    pub fn name(self) -> &'static str {
        if self == Self::Safe { "safe" } else { "unsafe" }
    }
}

#[derive(Debug)]
pub struct Rule {
    pub id: &'static str,
    pub severity: Severity,
    pub is_opt_in: bool,
    /// Where the spec says so.
    pub section: &'static str,
    /// What is demanded, in a sentence.
    pub summary: &'static str,
    pub reason: &'static str,
    /// Examples may leave out members that have no bearing on the rule.
    pub wrong: &'static str,
    pub right: &'static str,
    /// The fix's safety, and what it does.
    pub fix: Option<(Safety, &'static str)>,
    /// Whether editors should fade the finding's text.
    pub is_unnecessary: bool,
}

impl Rule {
    pub const BLANK: Self = Self {
        id: "",
        severity: Severity::Error,
        is_opt_in: false,
        section: "",
        summary: "",
        reason: "",
        wrong: "",
        right: "",
        fix: None,
        is_unnecessary: false,
    };

    /// The part of the id before the slash.
    pub fn group(&self) -> &'static str {
        self.id.split('/').next().unwrap_or(self.id)
    }

    pub fn safety(&self) -> Option<Safety> {
        self.fix.map(|(safety, _)| safety)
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
        $(pub static $name: $crate::rules::Rule = $crate::rules::Rule {
            id: $id,
            severity: $crate::rules::Severity::$severity,
            $($field: $value,)*
            ..$crate::rules::Rule::BLANK
        };)*
        pub static ALL: &[&$crate::rules::Rule] = &[$(&$name),*];
    };
}
pub(crate) use rules;

/// The rules that a configuration turns off (`None`) or gives a severity.
#[derive(Clone, Debug, Default)]
pub struct Levels(FxHashMap<&'static str, Option<Severity>>);

impl Levels {
    pub fn of(&self, rule: &Rule) -> Option<Severity> {
        self.0.get(rule.id).copied().unwrap_or(rule.default_level())
    }

    pub fn set(&mut self, rule: &Rule, level: Option<Severity>) {
        self.0.insert(rule.id, level);
    }

    pub fn overlay(&mut self, other: &Self) {
        self.0.extend(&other.0);
    }
}
