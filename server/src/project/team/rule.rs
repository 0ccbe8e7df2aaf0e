//! A team's rule: where it applies, and the schema that must hold there.

use std::sync::Arc;

use super::declarations::check_name;
use crate::rules::Applicability::{self, Manual, Unsafe};
use crate::rules::{Report, Rule, RuleRef, Severity};
use crate::schema::{self, Batch, Options, Schema};
use crate::syntax::{Literal, Node, PointerPattern};
use crate::text::description::inert;
use crate::text::quote::{code, list, printable, string};
use crate::vfs::Loader;

const FIXES: &[(Applicability, &str)] = &[
    (
        Unsafe,
        "adds a required member, corrects a slip in a value, or adds or removes quotes, if `must` implies that",
    ),
    (Manual, "takes the nearest value or name, or removes a member, if `must` implies that"),
];

pub struct TeamRule {
    pub rule: Arc<Rule>,
    /// What its messages start with. It may be empty.
    pub headline: String,
    pub at: Vec<PointerPattern>,
    pub must: Arc<Schema>,
}

impl TeamRule {
    /// `None` if it has a mistake that leaves open what it demands.
    pub fn read<'t>(loader: &'t Loader<'t>, spec: &str, node: Node<'t>) -> Option<Self> {
        check_name(node.key(), "").ok()?;
        let (at, must) = (node.get("at")?, node.get("must")?);
        let pointers: Vec<Node<'_>> = if at.is_array() { at.elements().collect() } else { vec![at] };
        let at = pointers.iter().map(|at| PointerPattern::parse(at.as_str()?).ok()).collect::<Option<_>>()?;
        let severity = Severity::ALL.into_iter().find(|level| Some(level.name()) == node.get_str("severity"));
        // Whatever shows these takes them for Markdown of our own.
        let text = |key: &str| inert(node.get_str(key).unwrap_or_default());
        let example = |key: &str| node.get(key).map(example).unwrap_or_default().into();
        let demand = demand(&pointers, must);
        let summary = text("summary").split_whitespace().collect::<Vec<_>>().join(" ");
        let headline = summary.trim_end_matches(['.', ':']).to_owned();
        let (summary, section) =
            if summary.is_empty() { (demand + ".", String::new()) } else { (summary, demand) };
        let rule = Rule {
            id: format!("{spec}/{}", node.key()).into(),
            severity: severity.unwrap_or(Severity::Error),
            is_opt_in: node.get_str("severity") == Some("off"),
            section: section.into(),
            summary: summary.into(),
            reason: text("reason").into(),
            wrong: example("wrong"),
            right: example("right"),
            fixes: FIXES,
            is_unnecessary: false,
        };
        Some(Self { rule: Arc::new(rule), headline, at, must: usable_schema(loader, must).ok()? })
    }

    /// Whether it applies to the value that these keys and indices lead to from a document's root.
    pub fn applies_at(&self, path: &[&str]) -> bool {
        self.at.iter().any(|pattern| pattern.names(path))
    }

    fn check(&self, values: &Batch<'_>, report: &mut Report<'_>) {
        let start = report.findings.len();
        let options = Options { rule: Some(RuleRef::Declared(self.rule.clone())), ..Options::default() };
        schema::check_batch(&self.must, values, report, &options);
        for finding in &mut report.findings[start..] {
            if finding.rule.id == self.rule.id && !self.headline.is_empty() {
                finding.message = format!("{}: {}", self.headline, finding.message);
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

fn demand(pointers: &[Node<'_>], must: Node<'_>) -> String {
    let places = list(pointers.iter().map(|at| string(at.scalar())), "and");
    let schema = Literal::value_of(must.target()).to_json().split_whitespace().collect::<Vec<_>>().join(" ");
    format!("What stands at {places} must satisfy {}", code(&schema))
}

fn example(document: Node<'_>) -> String {
    let text = Literal::value_of(document.target()).to_json();
    text.lines().map(printable).collect::<Vec<_>>().join("\n")
}
