//! What is kept of a checked file once its tree is dropped.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::paths;
use super::points::{Point, Points};
use crate::project::{Analysis, SpecRef, Workspace};
use crate::rules::{Applicability, Finding, Location, RuleRef, Severity};
use crate::specs;
use crate::syntax::Span;
use crate::text::quote::printable;

/// Of a long line, this many bytes are shown on each side of a finding's start.
const EXCERPT_REACH: usize = 100;

/// All that one run has found.
#[derive(Default)]
pub struct Run {
    pub files: Vec<FileOutcome>,
    /// What could not be read or used. Any of these makes the status 2.
    pub failures: Vec<String>,
    /// Why something that may have been meant was not checked.
    pub notes: Vec<String>,
    pub has_bad_config: bool,
}

pub struct FileOutcome {
    pub shown: String,
    pub path: Option<PathBuf>,
    pub spec: Option<SpecRef>,
    /// As `--schema` takes it, or the API of a file with many bodies.
    pub schema: Option<String>,
    /// Whether it counts among the checked files.
    pub is_checked: bool,
    /// Whether it belongs to an API, but to no schema of it.
    pub is_unbound: bool,
    pub is_config: bool,
    /// Whether `--fix` would touch it.
    pub is_sound: bool,
    pub problems: Vec<Problem>,
}

pub struct Problem {
    pub rule: RuleRef,
    pub severity: Severity,
    pub message: String,
    pub pointer: String,
    pub place: Place,
    /// The fix's applicability and title.
    pub fix: Option<(Applicability, String)>,
    pub related: Option<Related>,
}

pub struct Related {
    /// `None` for the same file.
    pub shown: Option<String>,
    pub path: Option<Arc<Path>>,
    pub place: Place,
    pub what: &'static str,
}

pub struct Place {
    pub start: Point,
    pub end: Point,
    /// The printable text around the place, and the place within it.
    pub excerpt: (String, Range<usize>),
}

impl FileOutcome {
    pub fn new(workspace: &Workspace, shown: String, analysis: &Analysis, findings: Vec<Finding>) -> Self {
        let mut texts = Texts { workspace, own: &analysis.source.text, known: FxHashMap::default() };
        let problems = workspace.with_context(analysis, |context| {
            let problem = |finding: Finding| Problem {
                rule: finding.rule.clone(),
                severity: finding.severity,
                pointer: finding.pointer(&analysis.tree),
                place: texts.place(&finding.span.into()),
                fix: if analysis.is_illustrative() { None } else { finding.promise(context) },
                related: finding.related.map(|(other, what)| Related {
                    shown: other.path.as_deref().map(paths::show),
                    place: texts.place(&other),
                    path: other.path,
                    what,
                }),
                message: finding.message,
            };
            findings.into_iter().map(problem).collect()
        });
        let is_config = analysis.is_config();
        let is_assignable = |spec: &&SpecRef| spec.team().is_some() || specs::find(spec.id()).is_some();
        let spec = analysis.spec().filter(is_assignable).cloned();
        Self {
            shown,
            path: analysis.source.path.clone(),
            spec,
            schema: analysis.schema().map(|schema| schema.reference(paths::show)),
            is_checked: analysis.is_checked && !is_config,
            is_unbound: analysis.is_unbound() && analysis.is_sound(),
            is_config,
            is_sound: analysis.is_sound(),
            problems,
        }
    }
}

/// The texts that findings point into.
struct Texts<'a> {
    workspace: &'a Workspace,
    own: &'a Arc<String>,
    known: FxHashMap<Option<Arc<Path>>, Points>,
}

impl Texts<'_> {
    fn place(&mut self, Location { path, span }: &Location) -> Place {
        let points = self.known.entry(path.clone()).or_insert_with(|| {
            Points::of(path.as_ref().map_or(self.own.clone(), |path| {
                self.workspace.load(path).map(|source| source.text).unwrap_or_default()
            }))
        });
        let [start, end] = [span.start(), span.end()].map(|offset| points.text.floor_char_boundary(offset));
        Place {
            start: points.at(start),
            end: points.at(end),
            excerpt: excerpt(&points.text, Span::new(start, end)),
        }
    }
}

fn excerpt(text: &str, span: Span) -> (String, Range<usize>) {
    let before = &text[text.ceil_char_boundary(span.start().saturating_sub(EXCERPT_REACH))..span.start()];
    let rest = &text[span.start()..text.floor_char_boundary(span.start() + EXCERPT_REACH)];
    let (line_start, line_end) = (before.rfind(['\n', '\r']).map(|at| at + 1), rest.find(['\n', '\r']));
    let cut_before = if line_start.is_none() && before.len() < span.start() { "…" } else { "" };
    let cut_after = if line_end.is_none() && span.start() + rest.len() < text.len() { "…" } else { "" };
    let rest = &rest[..line_end.unwrap_or(rest.len())];
    let (marked, after) = rest.split_at(rest.len().min(span.range().len()));
    let clean = |part: &str| printable(&part.replace('\t', "    ")).into_owned();
    let (before, marked) =
        (cut_before.to_owned() + &clean(&before[line_start.unwrap_or(0)..]), clean(marked));
    let range = before.len()..before.len() + marked.len();
    (before + &marked + &clean(after) + cut_after, range)
}
