//! The one way from a text to its findings. First what the file alone shows, then what needs the index.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;

use super::binding::{self, Bound};
use super::config::{self, FileSettings};
use super::detection::{self, Detected, Detection, Document};
use super::{
    Catalogue, Root, Source, Spare, SpecRef, Surroundings, Workspace, pages, suppressions, team, wrappers,
};
use crate::rules::{Finding, Levels, Report, Roles, Walk, json};
use crate::schema::{self, Bindings};
use crate::specs::Spec;
use crate::symbols::Symbols;
use crate::syntax::{Format, Node, Span, Tree};
use crate::text::quote::code;
use crate::vfs::{Loader, Reads};

pub struct Analysis {
    pub source: Source,
    pub tree: Tree,
    /// That of the file as a whole, or else of its first document.
    pub detection: Option<Detection>,
    /// What follows a spec, in the order of the text.
    pub documents: Vec<Document>,
    pub bindings: Bindings,
    /// The definitions that its bodies belong to, whether or not any is bound.
    pub apis: Vec<PathBuf>,
    /// Whether the file is itself a body, and no collection of examples.
    pub is_payload: bool,
    /// Whether it follows a spec, or is checked against a schema or an API.
    pub is_checked: bool,
    pub settings: FileSettings,
    pub roles: Roles,
    pub symbols: Arc<Symbols>,
    /// The files that make one document with this one, at any depth. They are checked with it.
    pub parts: Vec<PathBuf>,
    /// All that it took from other files. It holds for as long as they are current.
    pub reads: Reads,
    /// Each once.
    specs: Vec<&'static Spec>,
    local: Vec<Finding>,
}

impl Analysis {
    pub fn spec(&self) -> Option<&SpecRef> {
        self.detection.as_ref().map(|detection| &detection.spec)
    }

    /// What the source of each of its [`Self::parts`] is to be given.
    pub fn as_root(&self) -> Option<Root> {
        Some(Root { path: self.source.path.clone()?, spec: self.spec()?.base() })
    }

    /// The spec of the document that `node` is a part of, and the reason for it.
    pub fn detection_at(&self, node: Node<'_>) -> Option<&Detection> {
        let at = self.documents.binary_search_by_key(&node.root().id(), |document| document.root).ok()?;
        Some(&self.documents[at].detection)
    }

    /// Whether its findings depend on the symbols of other files.
    pub fn uses_index(&self) -> bool {
        self.specs.iter().any(|spec| spec.link.is_some())
    }

    /// The symbols that other files may see. The ids in a page belong to that page.
    pub fn shared_symbols(&self) -> Arc<Symbols> {
        if self.is_page() { Arc::default() } else { self.symbols.clone() }
    }

    /// Whether it is a `speclens.json`, or the file of a spec that one declares.
    pub fn is_config(&self) -> bool {
        self.spec().is_some_and(|spec| std::ptr::eq(spec.base(), &config::SPEC))
    }

    pub fn is_page(&self) -> bool {
        self.source.format == Format::Markdown
    }

    /// Whether it is a page that nobody has named, whose examples may be wrong on purpose.
    pub fn is_illustrative(&self) -> bool {
        self.is_page() && !self.source.is_named && !self.settings.is_named
    }

    /// Whether a schema or an API that it was to be checked against cannot be used.
    pub(super) fn is_refused(&self) -> bool {
        self.local.iter().any(|finding| finding.rule.id == schema::rules::UNUSABLE.id)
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
            documents: Vec::new(),
            bindings: Bindings::default(),
            apis: Vec::new(),
            is_payload: false,
            is_checked: false,
            settings,
            roles: Roles::default(),
            symbols: Arc::default(),
            parts: Vec::new(),
            reads: Reads::default(),
            specs: Vec::new(),
            local: Vec::new(),
        }
    }
}

impl Workspace {
    pub fn analyse(&self, source: Source) -> Analysis {
        let settings = self.settings(source.path.as_deref());
        self.analyse_with(source, settings, Spare::default())
    }

    /// For a caller that has the file's settings already, or memory to spare.
    pub fn analyse_with(&self, source: Source, settings: FileSettings, spare: Spare) -> Analysis {
        guarded(&source, || self.analyse_unguarded(source.clone(), settings.clone(), spare)).unwrap_or_else(
            |failure| {
                let tree = detection::unread(&source);
                Analysis { local: failure, ..Analysis::blank(source, tree, settings) }
            },
        )
    }

    pub(super) fn findings_in(&self, surroundings: &Surroundings<'_>) -> Vec<Finding> {
        let analysis = surroundings.analysis;
        let is_index_ready = surroundings.project.index.is_ready();
        let findings = guarded(&analysis.source, || {
            let mut report = Report::new(&analysis.settings.levels);
            report.findings.clone_from(&analysis.local);
            let is_readable = analysis.source.fault.is_none() && !analysis.tree.is_past_limit();
            for link in analysis.specs.iter().filter_map(|spec| spec.link).filter(|_| is_readable) {
                surroundings.with_context(|context| link(context, &mut report));
            }
            let is_complete = analysis.is_sound() && (is_index_ready || !analysis.uses_index());
            if analysis.is_illustrative() {
                pages::soften(&mut report.findings);
            }
            suppressions::apply(&mut report, analysis, is_complete);
            report.findings.retain(|finding| !finding.is_superseded);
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
        let catalogue = Catalogue::of(&loader, &settings);
        let Detected { mut tree, detection, documents } =
            detection::detect(&source, &settings, &catalogue, &loader, spare.tree);
        let specs = distinct_specs(detection.as_ref(), &documents);
        let mut walk = Walk::reusing(&tree, &loader, &settings.levels, spare.roles);
        walk.symbols = spare.symbols;
        walk.root = source.root.as_ref().map(|root| root.path.as_path());
        if detection.is_some() && check_text(&mut walk, &source) {
            specs.iter().for_each(|spec| apply(&mut walk, &source, spec, &documents));
            team::check(&mut walk, &documents);
        }
        let Bound { bindings, apis, is_payload, is_checked } =
            binding::bind(&mut walk, &source, &settings, &specs, detection.as_ref(), &documents);
        if detection.is_none() && is_checked {
            check_text(&mut walk, &source);
        }
        let is_checked = is_checked || detection.is_some();
        pages::check_directives(&mut walk.report, &tree, &catalogue);
        wrappers::check_pointers(&mut walk.report, &tree, &settings);
        let (roles, symbols, mut local) = (walk.roles, Arc::new(walk.symbols), walk.report.findings);
        // An example of a definition makes no other file its part.
        let parts = if source.format == Format::Markdown { Vec::new() } else { walk.parts };
        let reads = loader.reads();
        if source.format == Format::Markdown {
            pages::forget_foreign_blocks(
                &mut tree,
                &mut local,
                documents
                    .iter()
                    .map(|document| document.root)
                    .chain(bindings.iter().filter_map(|binding| binding.node)),
            );
        }
        wrappers::forget_wrapper(&tree, &mut local, &documents);
        Analysis {
            source,
            tree,
            detection,
            documents,
            bindings,
            apis,
            is_payload,
            is_checked,
            settings,
            roles,
            symbols,
            parts,
            reads,
            specs,
            local,
        }
    }
}

fn distinct_specs(of_file: Option<&Detection>, documents: &[Document]) -> Vec<&'static Spec> {
    let mut specs: Vec<&'static Spec> = Vec::new();
    for detection in of_file.into_iter().chain(documents.iter().map(|document| &document.detection)) {
        let spec = detection.spec.base();
        if !specs.iter().any(|known| std::ptr::eq(*known, spec)) {
            specs.push(spec);
        }
    }
    specs
}

/// Applies the rules that hold for every spec. Returns whether the text can be judged any further.
fn check_text(walk: &mut Walk<'_>, source: &Source) -> bool {
    // Text that was decoded by a guess would give findings about letters that nobody wrote.
    if let Some(fault) = source.fault.as_ref().filter(|_| !walk.tree.is_past_limit()) {
        walk.report.at(
            &json::ENCODING,
            walk.tree.node_at(fault.span.start()),
            fault.span,
            fault.message.as_str(),
        );
        return false;
    }
    json::check(&mut walk.report, walk.tree);
    !walk.tree.is_past_limit()
}

fn apply(walk: &mut Walk<'_>, source: &Source, spec: &Spec, documents: &[Document]) {
    let own = documents.iter().filter(|document| std::ptr::eq(document.detection.spec.base(), spec));
    walk.roots = own.map(|document| walk.tree.node(document.root)).collect();
    let is_utf16 = source.encoding.is_utf16() && source.format != Format::Markdown;
    if let Some((rule, root)) = spec.demands_utf8.zip(walk.roots.first()).filter(|_| is_utf16) {
        walk.report.at_value(rule, *root, "the file is UTF-16; save it as UTF-8");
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
