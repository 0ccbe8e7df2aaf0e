//! Records a binding and checks its value, also where that value stands in another text.

use std::path::PathBuf;
use std::sync::Arc;

use super::overlap;
use crate::project::config::FileSettings;
use crate::rules::{Report, Walk, json};
use crate::schema::{self, Binding, Bindings, Schema};
use crate::specs::Spec;
use crate::syntax::{Node, Span, Tree};
use crate::text::quote::code;

pub struct Binder<'a, 't> {
    pub walk: &'a mut Walk<'t>,
    pub settings: &'t FileSettings,
    pub bindings: Bindings,
    /// The definition that the file's requests are checked against.
    pub api: Option<PathBuf>,
    spec: Option<&'a Spec>,
}

/// The binding of a body that its place or the user vouches for.
pub fn certain(value: Option<Node<'_>>, schema: Arc<Schema>, reason: String) -> Binding {
    Binding {
        node: value.map(Node::id),
        schema,
        is_certain: true,
        is_partial: false,
        is_api_body: true,
        reason,
    }
}

impl<'a, 't> Binder<'a, 't> {
    pub fn new(walk: &'a mut Walk<'t>, settings: &'t FileSettings, spec: Option<&'a Spec>) -> Self {
        Self { walk, settings, bindings: Bindings::default(), api: None, spec }
    }

    pub fn bind(&mut self, mut binding: Binding) {
        let tree = self.walk.tree;
        let block = binding.node.and_then(|node| tree.block_at(tree.node(node).span().start()));
        binding.is_partial = block.is_some_and(|block| block.is_partial);
        binding.check(tree, &mut self.walk.report);
        self.bindings.push(binding);
    }

    /// For a value in another file. Its findings go to the place that refers to it.
    pub fn check_elsewhere(&mut self, place: Node<'t>, tree: &Tree, binding: &Binding) {
        let mut report = Report::new(&self.settings.levels);
        binding.check(tree, &mut report);
        let name = tree.path().and_then(|path| path.file_name()).unwrap_or_default().to_string_lossy();
        self.relocate(report, tree, place, &code(&name).to_string());
    }

    /// For the JSON inside a string, which the file's spec has not seen either.
    pub fn check_encoded(&mut self, place: Node<'t>, tree: &Tree, binding: Option<Binding>) {
        let mut walk = Walk::new(tree, self.walk.loader, &self.settings.levels);
        json::check(&mut walk.report, tree);
        if let Some((spec, root)) = self.spec.zip(tree.root()) {
            walk.check(root, spec.root);
        }
        let (own_findings, mut bindings) = (walk.report.findings.len(), Bindings::default());
        if let Some(binding) = binding {
            binding.check(tree, &mut walk.report);
            bindings.push(binding);
        }
        overlap::excuse_names_of_apis(&mut walk, self.api.as_slice(), self.spec.as_slice());
        overlap::supersede(&mut walk.report.findings, own_findings, tree, &bindings, self.spec.as_slice());
        self.relocate(walk.report, tree, place, "the encoded body");
    }

    fn relocate(&mut self, report: Report<'_>, tree: &Tree, place: Node<'t>, whole: &str) {
        for finding in report.findings.iter().filter(|finding| !finding.is_superseded) {
            let pointer = finding.pointer(tree);
            let at = if pointer.is_empty() { String::new() } else { format!(" at {}", code(&pointer)) };
            let (message, start) =
                (format!("in {whole}{at}: {}", finding.message), self.walk.report.findings.len());
            let builder = self.walk.report.at_value(finding.rule.clone(), place, message);
            if let Some((location, what)) =
                finding.related.clone().filter(|(location, _)| location.path.is_some())
            {
                builder.related(location, what);
            }
            self.walk.report.findings[start..].iter_mut().for_each(|moved| moved.severity = finding.severity);
        }
    }

    /// Says why the file is not checked against what it was to be.
    pub fn refuse(&mut self, why: &str) {
        let root = self.walk.tree.root();
        let message = format!("this file is not checked against its API: {why}");
        self.walk.report.at(&schema::rules::UNUSABLE, root, root.map_or(Span::at(0), Node::head), message);
    }
}
