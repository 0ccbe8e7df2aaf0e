//! Findings. Their fixes are built only when someone asks for them.

use std::sync::Arc;

use super::{Applicability, Context, Fix, Levels, Location, Rule, RuleRef, Severity, Withheld};
use crate::syntax::edit::{self, Edit};
use crate::syntax::{Node, NodeId, Span, Tree};

type BuildFix = dyn Fn(&Context<'_>) -> Option<Fix> + Send + Sync;

#[derive(Clone)]
pub struct Finding {
    pub rule: RuleRef,
    pub severity: Severity,
    pub span: Span,
    pub message: String,
    /// The other place of a duplicate or a conflict, and what stands there.
    pub related: Option<(Location, &'static str)>,
    /// Whether another finding, here or in a definition, says the same. It then only satisfies `ignore` and `expect`.
    pub is_superseded: bool,
    node: Option<NodeId>,
    fixes: Vec<Arc<BuildFix>>,
}

impl Finding {
    pub fn node(&self) -> Option<NodeId> {
        self.node
    }

    pub fn pointer(&self, tree: &Tree) -> String {
        self.node.map(|node| tree.node(node).pointer()).unwrap_or_default()
    }

    /// The ways to mend it, the likeliest first.
    pub fn fixes(&self, context: &Context<'_>) -> impl Iterator<Item = Fix> {
        self.offers(context).flatten()
    }

    /// The same, with those that cannot be made whole.
    pub fn offers(&self, context: &Context<'_>) -> impl Iterator<Item = Result<Fix, Withheld>> {
        self.sketches(context).map(|fix| fix.completed(context))
    }

    /// The kind and the title of the fix that is applied unasked, without a look at files that may yet withhold it.
    pub fn promise(&self, context: &Context<'_>) -> Option<(Applicability, String)> {
        if self.rule.fixes.iter().all(|(kind, _)| *kind == Applicability::Manual) {
            return None;
        }
        let fix = self.sketches(context).next()?;
        (fix.applicability < Applicability::Manual && !fix.edits.is_empty())
            .then_some((fix.applicability, fix.title))
    }

    fn sketches(&self, context: &Context<'_>) -> impl Iterator<Item = Fix> {
        self.fixes.iter().filter_map(|build| {
            let fix = build(context)?;
            let has_side_effects = edit::has_side_effects(context.tree, &fix.edits);
            Some(self.weigh(fix.written_back(context.tree)?).manual_if(has_side_effects))
        })
    }

    fn weigh(&self, fix: Fix) -> Fix {
        let built = fix.applicability;
        let fix = fix.for_severity(self.severity);
        // The rule pages are written from the declarations. Any fix may turn manual for what stands around it.
        debug_assert!(
            built == Applicability::Manual
                || self.rule.has_fix(built)
                || self.rule.has_fix(fix.applicability),
            "{} does not declare the {} fix {:?}",
            self.rule.id,
            built.name(),
            fix.title
        );
        fix
    }
}

/// Collects the findings of the rules that are on.
pub struct Report<'a> {
    levels: &'a Levels,
    pub findings: Vec<Finding>,
}

impl<'a> Report<'a> {
    pub fn new(levels: &'a Levels) -> Self {
        Self { levels, findings: Vec::new() }
    }

    pub fn level(&self, rule: &Rule) -> Option<Severity> {
        self.levels.of(rule)
    }

    pub fn at_key(
        &mut self,
        rule: impl Into<RuleRef>,
        node: Node<'_>,
        message: impl Into<String>,
    ) -> FindingBuilder<'_> {
        self.at(rule, Some(node), node.key_span(), message)
    }

    pub fn at_value(
        &mut self,
        rule: impl Into<RuleRef>,
        node: Node<'_>,
        message: impl Into<String>,
    ) -> FindingBuilder<'_> {
        self.at(rule, Some(node), node.head(), message)
    }

    pub fn at(
        &mut self,
        rule: impl Into<RuleRef>,
        node: Option<Node<'_>>,
        span: Span,
        message: impl Into<String>,
    ) -> FindingBuilder<'_> {
        let rule = rule.into();
        let Some(severity) = self.level(&rule) else { return FindingBuilder(None) };
        let (node, message) = (node.map(Node::id), message.into());
        self.findings.push(Finding {
            rule,
            severity,
            span,
            message,
            related: None,
            is_superseded: false,
            node,
            fixes: Vec::new(),
        });
        FindingBuilder(self.findings.last_mut())
    }
}

/// A finding that was just reported, to which fixes and a related place can be added.
pub struct FindingBuilder<'a>(Option<&'a mut Finding>);

impl FindingBuilder<'_> {
    /// Adds a fix that is built from the finding's node.
    pub fn fix(self, build: impl Fn(Node<'_>) -> Option<Fix> + Send + Sync + 'static) -> Self {
        self.fix_in(move |_, node| build(node))
    }

    /// Adds a fix that also needs to know the workspace.
    pub fn fix_in(
        self,
        build: impl for<'t> Fn(&Context<'t>, Node<'t>) -> Option<Fix> + Send + Sync + 'static,
    ) -> Self {
        let node = self.0.as_ref().and_then(|finding| finding.node);
        self.push(Arc::new(move |context| build(context, context.tree.node(node?))))
    }

    pub fn fix_by(self, applicability: Applicability, title: &'static str, edit: Edit) -> Self {
        self.push(Arc::new(move |_| Fix::new(applicability, title, Some(vec![edit.clone()]))))
    }

    /// Adds the fix that makes the value the string `text`, if there is one.
    pub fn fix_to(self, applicability: Applicability, text: Option<impl Into<String>>) -> Self {
        match text.map(Into::into) {
            Some(text) => self.fix(move |node| Fix::set_text(applicability, node, &text)),
            None => self,
        }
    }

    /// Leaves the telling to another finding.
    pub fn superseded(mut self) {
        if let Some(finding) = &mut self.0 {
            finding.is_superseded = true;
        }
    }

    pub fn related(mut self, location: impl Into<Location>, what: &'static str) -> Self {
        if let Some(finding) = &mut self.0 {
            finding.related = Some((location.into(), what));
        }
        self
    }

    fn push(mut self, build: Arc<BuildFix>) -> Self {
        if let Some(finding) = &mut self.0 {
            finding.fixes.push(build);
        }
        self
    }
}
