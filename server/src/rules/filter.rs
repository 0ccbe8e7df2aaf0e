//! `--select` and `--ignore`: which rules a run reports and fixes.

use super::{Rule, json};

/// Each entry is a rule's id, or `group/*`.
#[derive(Clone, Debug, Default)]
pub struct RuleFilter {
    /// Left empty, all rules are selected.
    pub selected: Vec<String>,
    pub ignored: Vec<String>,
}

impl RuleFilter {
    pub fn is_empty(&self) -> bool {
        self.selected.is_empty() && self.ignored.is_empty()
    }

    pub fn matches(pattern: &str, rule: &Rule) -> bool {
        pattern == rule.id || pattern.strip_suffix("/*") == Some(rule.group())
    }

    /// A rule's own id outweighs its group, so `--ignore 'a/*' --select a/b` keeps `a/b`.
    pub fn admits(&self, rule: &Rule) -> bool {
        let names = |patterns: &[String]| patterns.iter().any(|pattern| *pattern == rule.id);
        let covers = |patterns: &[String]| patterns.iter().any(|pattern| Self::matches(pattern, rule));
        if names(&self.ignored) {
            return false;
        }
        if names(&self.selected) || says_unchecked(rule) {
            return true;
        }
        !covers(&self.ignored) && (self.selected.is_empty() || covers(&self.selected))
    }
}

/// With one of these, the selected rules may have found nothing only because they could not look.
fn says_unchecked(rule: &Rule) -> bool {
    let unreadable = [&json::SYNTAX, &json::ENCODING, &json::LIMIT, &json::INTERNAL_ERROR];
    unreadable.iter().any(|other| other.id == rule.id) || rule.id == "schema/unusable"
}
