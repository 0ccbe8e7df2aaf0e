//! The one way from a text to its findings. First what the file alone shows, then what needs the index.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;

use super::config::{Assignment, FileSettings};
use super::detection::{self, Detection};
use super::{Root, Source, Spare, Workspace, definitions, suppressions};
use crate::rules::{Finding, Levels, Report, Roles, Walk, json};
use crate::specs::Spec;
use crate::symbols::Symbols;
use crate::syntax::{Span, Tree};
use crate::text::quote::code;
use crate::vfs::{Loader, Reads};

pub struct Analysis {
    pub source: Source,
    pub tree: Tree,
    pub detection: Option<Detection>,
    pub settings: FileSettings,
    pub roles: Roles,
    pub symbols: Arc<Symbols>,
    /// The files that make one document with this one, at any depth. They are checked with it.
    pub parts: Vec<PathBuf>,
    /// All that it took from other files. It holds for as long as they are current.
    pub reads: Reads,
    local: Vec<Finding>,
}

impl Analysis {
    pub fn spec(&self) -> Option<&'static Spec> {
        self.detection.map(|detection| detection.spec)
    }

    /// What the source of each of its [`Self::parts`] is to be given.
    pub fn as_root(&self) -> Option<Root> {
        Some(Root { path: self.source.path.clone()?, spec: self.spec()? })
    }

    /// Whether its findings depend on the symbols of other files.
    pub fn uses_index(&self) -> bool {
        self.spec().is_some_and(|spec| spec.link.is_some())
    }

    /// Whether the text is read as its author meant it, so that changing it loses nothing.
    pub fn is_sound(&self) -> bool {
        self.tree.damage() == 0 && self.source.fault.is_none()
    }

    fn blank(source: Source, tree: Tree, settings: FileSettings) -> Self {
        Self {
            source,
            tree,
            detection: None,
            settings,
            roles: Roles::default(),
            symbols: Arc::default(),
            parts: Vec::new(),
            reads: Reads::default(),
            local: Vec::new(),
        }
    }
}

impl Workspace {
    pub fn analyse(&self, source: Source) -> Analysis {
        let settings = self.settings(source.path.as_deref());
        self.analyse_with(source, settings, Spare::default())
    }

    /// For a caller that has the file's profile already, or memory to spare.
    pub fn analyse_with(&self, source: Source, settings: FileSettings, spare: Spare) -> Analysis {
        guarded(&source, || self.analyse_unguarded(source.clone(), settings.clone(), spare)).unwrap_or_else(
            |failure| {
                let tree = detection::unread(&source);
                Analysis { local: failure, ..Analysis::blank(source, tree, settings) }
            },
        )
    }

    /// All findings that the configuration lets through, in the order of the text.
    pub fn findings(&self, analysis: &Analysis) -> Vec<Finding> {
        let findings = guarded(&analysis.source, || {
            let mut report = Report::new(&analysis.settings.levels);
            report.findings.clone_from(&analysis.local);
            let is_readable = analysis.source.fault.is_none() && !analysis.tree.is_past_limit();
            if let Some(link) = analysis.spec().and_then(|spec| spec.link).filter(|_| is_readable) {
                self.with_context(analysis, |context| link(context, &mut report));
            }
            let is_complete = analysis.is_sound() && (self.index.is_ready() || !analysis.uses_index());
            suppressions::apply(&mut report, analysis, is_complete);
            if let Some(filter) = &analysis.settings.filter {
                report.findings.retain(|finding| filter.admits(&finding.rule));
            }
            report.findings
        });
        let mut findings = findings.unwrap_or_else(|failure| failure);
        findings.sort_by(|a, b| (a.span, &a.rule.id).cmp(&(b.span, &b.rule.id)));
        findings.dedup_by(|a, b| (a.span, &a.rule.id, &a.message) == (b.span, &b.rule.id, &b.message));
        findings
    }

    fn analyse_unguarded(&self, source: Source, settings: FileSettings, spare: Spare) -> Analysis {
        if settings.is_excluded {
            let tree = detection::unread(&source);
            return Analysis::blank(source, tree, settings);
        }
        #[cfg(debug_assertions)]
        fail_on_request(&source);
        let loader = Loader::new(&self.vfs);
        let (mut detection, mut tree) = detection::detect(&source, settings.assignment, &loader, spare.tree);
        if let Some(named) = definitions::overrule(&source, &settings, detection, &tree) {
            let assignment = Some(Assignment::Spec(named.spec));
            (detection, tree) =
                (Some(named), detection::detect(&source, assignment, &loader, tree.into_storage()).1);
        }
        let mut walk = Walk::reusing(&tree, &loader, &settings.levels, spare.roles);
        walk.symbols = spare.symbols;
        walk.root = source.root.as_ref().map(|root| root.path.as_path());
        if let Some(detection) = detection {
            check(&mut walk, &source, detection.spec);
        }
        let (roles, symbols, local) = (walk.roles, Arc::new(walk.symbols), walk.report.findings);
        let parts = walk.parts;
        let reads = loader.reads();
        Analysis { source, tree, detection, settings, roles, symbols, parts, reads, local }
    }
}

fn check(walk: &mut Walk<'_>, source: &Source, spec: &Spec) {
    // Text that was decoded by a guess would give findings about letters that nobody wrote.
    if let Some(fault) = source.fault.as_ref().filter(|_| !walk.tree.is_past_limit()) {
        walk.report.at(
            &json::ENCODING,
            walk.tree.node_at(fault.span.start()),
            fault.span,
            fault.message.as_str(),
        );
        return;
    }
    json::check(&mut walk.report, walk.tree);
    if walk.tree.is_past_limit() {
        return;
    }
    if let Some((rule, root)) = spec.demands_utf8.zip(walk.tree.root()).filter(|_| source.encoding.is_utf16())
    {
        walk.report.at_value(rule, root, "the file is UTF-16; save it as UTF-8");
    }
    spec.apply(walk);
}

/// Turns a panic into the one finding that asks for a report.
fn guarded<T>(source: &Source, work: impl FnOnce() -> T) -> Result<T, Vec<Finding>> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let cause = panic
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(panic.downcast_ref::<&str>().copied())
            .unwrap_or("unknown");
        tracing::error!(file = ?source.path, cause, "analysis panicked");
        let levels = Levels::default();
        let mut report = Report::new(&levels);
        let message = format!(
            "speclens failed on this file with {}; please report it, with the file if you can",
            code(cause)
        );
        report.at(&json::INTERNAL_ERROR, None, Span::at(0), message);
        report.findings
    })
}

/// Lets a test of the real binary see what a panic does. Release builds lack it.
#[cfg(debug_assertions)]
fn fail_on_request(source: &Source) {
    static TRIGGER: std::sync::LazyLock<Option<String>> =
        std::sync::LazyLock::new(|| std::env::var("SPECLENS_PANIC_ON").ok());
    assert!(!TRIGGER.as_ref().is_some_and(|trigger| source.text.contains(trigger)), "a panic on request");
}
