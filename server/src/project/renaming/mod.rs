//! Renames a property in its schemas and in every value that is bound to them, or says why it cannot.
//!
//! `reach` finds the files, `survey` gives each value in them its schemas, `property` finds the places that go
//! with one name, and `plan` turns those into edits.

mod local;
mod plan;
mod pointers;
mod property;
mod reach;
mod survey;
mod terms;

use std::cell::{OnceCell, RefCell};

use self::plan::Plan;
use self::property::Start;
pub(super) use self::reach::Analyses;
use self::survey::Survey;
use super::Analysis;
use super::other_files::Analyser;
use crate::openapi::matchers;
use crate::rules::{Contracts, Location, WorkspaceEdit};
use crate::schema::{Families, Family, Mention};
use crate::specs::is_tool_file;
use crate::symbols::Found;
use crate::syntax::{Node, NodeId, Span, Tree};
use crate::vfs::Loader;

pub(super) struct Renaming<'t> {
    analysis: &'t Analysis,
    loader: &'t Loader<'t>,
    analyser: &'t Analyser<'t>,
    analyses: &'t Analyses,
    /// As far as the document's own values have led. This needs no look at the project.
    near: RefCell<Families<'t>>,
    survey: OnceCell<RefCell<Survey<'t>>>,
}

impl<'t> Renaming<'t> {
    pub(super) fn new(
        analysis: &'t Analysis,
        loader: &'t Loader<'t>,
        analyser: &'t Analyser<'t>,
        analyses: &'t Analyses,
    ) -> Self {
        let near = Families::new(loader, [&analysis.tree]).into();
        Self { analysis, loader, analyser, analyses, near, survey: OnceCell::new() }
    }

    fn tree(&self) -> &'t Tree {
        reach::tree_of(self.analysis, self.loader)
    }

    fn with_survey<T>(&self, work: impl FnOnce(&mut Survey<'t>) -> T) -> T {
        let survey = self.survey.get_or_init(|| {
            let reach = reach::explore(self.analysis, self.loader, self.analyser, self.analyses);
            Survey::of(reach, self.loader).into()
        });
        work(&mut survey.borrow_mut())
    }

    /// The schemas of a node in a bound value.
    fn family_of(&self, node: Node<'t>) -> Option<Family> {
        let binding = self.analysis.bindings.around(node)?;
        let origin = binding.schema.origin()?;
        let tree = match origin.path.as_deref() {
            Some(path) if Some(path) != self.analysis.tree.path() => self.loader.tree(path).ok()?,
            _ => &self.analysis.tree,
        };
        let mut families = self.near.borrow_mut();
        let root = families.of([binding.schema.node_in(tree)?]);
        let way: Vec<Node<'t>> =
            node.ancestors().take_while(|step| Some(step.id()) != binding.node).collect();
        Some(way.into_iter().rev().fold(root, |family, step| families.of_child(family, step)))
    }

    /// The property that a node names, if it can be told from this file and its schemas alone.
    fn start_at(&self, node: Node<'t>) -> Option<Start<'t>> {
        if node.is_broken() || self.tree().path().is_some_and(is_tool_file) && !self.analysis.is_checked {
            return None;
        }
        if let Some(family) = node.parent().and_then(|object| self.family_of(object)) {
            let is_named =
                node.is_member() && !self.near.borrow_mut().mentions(family, node.key()).is_empty();
            return is_named.then_some(Start::Member(node));
        }
        let mention = Mention::by_place(node)?;
        reach::may_hold_schemas(self.analysis, node).then_some(Start::Mention(mention))
    }

    /// The property whose name is under the cursor, or within the quote under it.
    fn start_under(&self, offset: usize) -> Option<(Span, Start<'t>)> {
        let tree = self.tree();
        let is_on_quote = tree.text().get(offset..)?.starts_with(['"', '\'']);
        let is_under = |span: Span| span.touches(offset) || is_on_quote && span.touches(offset + 1);
        let node = tree.node_at(offset)?;
        if node.key() == "$ref" && node.inner_span().touches(offset) {
            let (span, target) = pointers::step_under(&mut self.near.borrow_mut(), node, offset)?;
            let start = Start::Mention(Mention::by_place(target)?);
            return reach::may_hold_schemas(self.analysis, node).then_some((span, start));
        }
        let start = self.start_at(node)?;
        let is_text = matches!(start, Start::Mention(Mention::Text(_)));
        let span = if is_text { node.inner_span() } else { node.inner_key_span() };
        is_under(span).then_some((span, start))
    }

    fn rename(&self, start: Start<'t>, name: &str) -> WorkspaceEdit {
        self.with_survey(|survey| property::plan(survey, start, Some(name)).edits(survey, name))
    }

    fn matchers_of(node: Node<'t>) -> Vec<matchers::Matcher<'t>> {
        matchers::body_around(node).map(matchers::of_body).unwrap_or_default()
    }
}

impl Contracts for Renaming<'_> {
    fn property_at(&self, offset: usize) -> Option<(Span, String)> {
        self.start_under(offset).map(|(span, start)| (span, start.name().to_owned()))
    }

    fn references(&self, offset: usize) -> Vec<(Location, bool)> {
        let Some((_, start)) = self.start_under(offset) else { return Vec::new() };
        self.with_survey(|survey| property::plan(survey, start, None).locations(self.tree()))
    }

    fn rename_at(&self, offset: usize, name: &str) -> Option<WorkspaceEdit> {
        let (_, start) = self.start_under(offset)?;
        Some(if start.name() == name { Ok(Vec::new()) } else { self.rename(start, name) })
    }

    fn rename_key(&self, member: NodeId, name: &str) -> WorkspaceEdit {
        let member = self.analysis.tree.node(member);
        if let Some(start) = self.start_at(member) {
            return self.rename(start, name);
        }
        if !reach::is_definition(self.analysis) {
            return self.respell_key(member.id(), name);
        }
        self.with_survey(|survey| {
            let plan = match survey.families_of(member).is_empty() {
                true if terms::is_path(self.analysis, member) => terms::path(survey, member, name),
                true => Plan::of_key(member),
                false => property::plan(survey, Start::Member(member), Some(name)),
            };
            plan.edits(survey, name)
        })
    }

    fn respell_key(&self, member: NodeId, name: &str) -> WorkspaceEdit {
        local::with_matchers(self.analysis.tree.node(member)).own_edits(self.tree(), name)
    }

    fn follow_component(&self, component: &Found, name: &str) -> WorkspaceEdit {
        if !reach::is_definition(self.analysis) || self.analysis.is_page() {
            return Ok(Vec::new());
        }
        self.with_survey(|survey| {
            let path = component.path.as_deref().or(self.tree().path());
            let file = survey.files.iter().find(|file| file.tree.path() == path);
            let node = file.and_then(|file| file.tree.node_at(component.symbol().span.start()));
            node.map(|node| terms::component(survey, node)).unwrap_or_default().own_edits(self.tree(), name)
        })
    }

    fn rename_text(&self, value: NodeId, text: &str) -> WorkspaceEdit {
        let value = self.analysis.tree.node(value);
        self.with_survey(|survey| terms::text(survey, value).edits(survey, text))
    }

    fn requires(&self, member: NodeId) -> bool {
        let member = self.analysis.tree.node(member);
        let family = member.parent().and_then(|object| self.family_of(object));
        family.is_some_and(|family| self.near.borrow().requires(family, member.key()))
            || Self::matchers_of(member).iter().any(|matcher| matcher.targets().contains(&member))
    }

    fn pins_spelling(&self, value: NodeId) -> bool {
        let value = self.analysis.tree.node(value);
        self.family_of(value).is_some_and(|family| self.near.borrow().pins_spelling(family))
            || Self::matchers_of(value).iter().any(|matcher| matcher.pins_spelling() && matcher.covers(value))
    }

    fn is_under_matcher(&self, value: NodeId) -> bool {
        let value = self.analysis.tree.node(value);
        Self::matchers_of(value).iter().any(|matcher| matcher.covers(value))
    }
}
