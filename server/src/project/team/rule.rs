//! A team's rule: where it applies, and the schema that must hold there.

use std::sync::Arc;

use super::declarations::check_name;
use crate::rules::Applicability::{self, Manual, Unsafe};
use crate::rules::{Report, Rule, RuleRef, Severity};
use crate::schema::{self, Batch, Options, Schema};
use crate::syntax::{Literal, Node, PointerPattern};
use crate::text::description::inert;
use crate::text::quote::printable;
use crate::vfs::Loader;

const FIXES: &[(Applicability, &str)] = &[
    (Unsafe, "adds what `must` requires, corrects a slip, or adds or removes quotes"),
    (Manual, "takes the nearest value or name, or removes a member that is not allowed"),
];

/// The keywords whose findings can have a fix.
const MENDABLE: [&str; 10] = [
    "type",
    "dependencies",
    "$dynamicRef",
    "enum",
    "const",
    "required",
    "dependentRequired",
    "additionalProperties",
    "unevaluatedProperties",
    "$ref",
];

pub struct TeamRule {
    pub rule: Arc<Rule>,
    pub at: Vec<PointerPattern>,
    pub must: Arc<Schema>,
}

impl TeamRule {
    /// `None` if it has a mistake that leaves open what it demands.
    pub fn read<'t>(loader: &'t Loader<'t>, spec: &str, node: Node<'t>) -> Option<Self> {
        check_name(node.key(), "").ok()?;
        let (at, must) = (node.get("at")?, node.get("must")?);
        let pointers: Vec<Node<'_>> = if at.is_array() { at.elements().collect() } else { vec![at] };
        let at =
            pointers.into_iter().map(|at| PointerPattern::parse(at.as_str()?).ok()).collect::<Option<_>>()?;
        let severity = Severity::ALL.into_iter().find(|level| Some(level.name()) == node.get_str("severity"));
        // Whatever shows these takes them for Markdown of our own.
        let text = |key: &str| inert(node.get_str(key).unwrap_or_default());
        let example = |key: &str| node.get(key).map(example).unwrap_or_default().into();
        let can_mend =
            must.target().descendants().any(|part| part.is_alias() || MENDABLE.contains(&part.key()));
        let rule = Rule {
            id: format!("{spec}/{}", node.key()).into(),
            severity: severity.unwrap_or(Severity::Error),
            is_opt_in: node.get_str("severity") == Some("off"),
            section: "".into(),
            summary: text("summary").split_whitespace().collect::<Vec<_>>().join(" ").into(),
            reason: text("reason").into(),
            wrong: example("wrong"),
            right: example("right"),
            fixes: if can_mend { FIXES } else { &[] },
            is_unnecessary: false,
        };
        Some(Self { rule: Arc::new(rule), at, must: usable_schema(loader, must).ok()? })
    }

    /// Whether it applies to the value that these keys and indices lead to from a document's root.
    pub fn applies_at(&self, path: &[&str]) -> bool {
        self.at.iter().any(|pattern| pattern.names(path))
    }

    fn check(&self, values: &Batch<'_>, report: &mut Report<'_>) {
        let start = report.findings.len();
        let options = Options { rule: Some(RuleRef::Declared(self.rule.clone())), ..Options::default() };
        schema::check_batch(&self.must, values, report, &options);
        let summary = self.rule.summary.trim_end_matches(['.', ':']);
        for finding in &mut report.findings[start..] {
            if finding.rule.id == self.rule.id && !summary.is_empty() {
                finding.message = format!("{summary}: {}", finding.message);
            }
        }
    }
}

pub fn check(rules: &[&TeamRule], roots: &[Node<'_>], report: &mut Report<'_>) {
    let on = rules.iter().filter(|rule| report.level(&rule.rule).is_some());
    let (owners, patterns): (Vec<&TeamRule>, Vec<&PointerPattern>) =
        on.flat_map(|rule| rule.at.iter().map(move |pattern| (*rule, pattern))).unzip();
    for matches in PointerPattern::find_all(&patterns, roots.iter().copied()) {
        let mut rules: Vec<&TeamRule> = matches.patterns.iter().map(|at| owners[*at]).collect();
        rules.dedup_by(|a, b| std::ptr::eq(*a, *b));
        let values = Batch::of(matches.nodes);
        rules.into_iter().for_each(|rule| rule.check(&values, report));
    }
}

pub fn usable_schema<'t>(loader: &'t Loader<'t>, node: Node<'t>) -> Result<Arc<Schema>, String> {
    let schema = Schema::inline(loader, node);
    match schema.fault() {
        Some(cause) => Err(format!("{} cannot be used: {cause}", node.label())),
        None => Ok(schema),
    }
}

fn example(document: Node<'_>) -> String {
    let text = Literal::value_of(document.target()).to_json();
    text.lines().map(printable).collect::<Vec<_>>().join("\n")
}
