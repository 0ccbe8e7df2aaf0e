//! `--fix` and `--diff`. All fixes are worked out in memory first, and then each file is written once.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use similar::TextDiff;

use super::arguments::CheckOptions;
use super::outcome::Run;
use super::output::{tell, unless_closed};
use super::targets::Selection;
use super::{paths, report};
use crate::project::fixing_across::Round;
use crate::project::{Analysis, Job, Source, Surroundings, Workspace, fixing};
use crate::rules::Applicability;
use crate::syntax::TextBuffer;
use crate::syntax::edit;
use crate::text::quote::{count, is_unprintable, printable};
use crate::vfs;

/// A fix in one file can bring on a finding in another, so all are gone through again.
const MOST_PASSES: usize = 8;

#[derive(Default)]
pub struct Fixed {
    pub fixed: usize,
    pub failures: Vec<String>,
}

#[derive(Clone)]
struct Draft {
    shown: String,
    original: Source,
    text: Source,
    fixed: usize,
    /// False for a file that changes only because a fix in another reaches it.
    is_target: bool,
    is_piped: bool,
}

type Drafts = BTreeMap<Option<PathBuf>, Draft>;

pub fn run(selection: &mut Selection<'_>, options: &CheckOptions, before: &Run) -> io::Result<Fixed> {
    let drafts: Vec<Draft> = draft_all(selection, options.most_unsafe()).into_values().collect();
    let mut result = Fixed::default();
    if options.diff {
        let left_out = if options.unsafe_fixes {
            0
        } else {
            report::count_fixable(&before.files, Applicability::Unsafe)
        };
        return print_diff(&drafts, left_out).map(|()| result);
    }
    for draft in drafts {
        if let Some(piped) = draft.is_piped.then(|| selection.piped()).flatten() {
            (piped.bytes, piped.source) = (draft.original.encoding.encode(&draft.text.text), draft.text);
            result.fixed += draft.fixed;
        } else if draft.is_changed() {
            match draft.save() {
                Ok(()) => result.fixed += draft.fixed,
                Err(error) => result.failures.push(format!(
                    "cannot write {}: {}; it is unchanged",
                    draft.shown,
                    vfs::explain(&error)
                )),
            }
        }
    }
    Ok(result)
}

/// Takes each file that is checked.
struct Drafter<'a>(&'a Selection<'a>);

impl Job for Drafter<'_> {
    /// With whether the file is sound, and whether it uses the index.
    type Report = Option<(Draft, bool, bool)>;

    fn prepare(
        &self,
        position: Option<usize>,
        read: &mut dyn FnMut() -> io::Result<Source>,
    ) -> io::Result<Source> {
        self.0.source(position, read)
    }

    fn report(&self, file: &Surroundings<'_>) -> Self::Report {
        let analysis = file.analysis;
        if !analysis.is_checked || analysis.is_illustrative() || analysis.is_config() {
            return None;
        }
        let draft = Draft { is_target: true, ..Draft::new(String::new(), analysis) };
        Some((draft, analysis.is_sound(), analysis.uses_index()))
    }
}

fn draft_all(selection: &Selection<'_>, most_unsafe: Applicability) -> Drafts {
    let workspace = &selection.workspace;
    let (mut drafts, mut uses_index) = (Drafts::new(), false);
    for (position, checked) in
        workspace.check(&selection.files(), &Drafter(selection)).into_iter().enumerate()
    {
        let Ok(Some(Some((mut draft, is_sound, is_linked)))) = checked.report else { continue };
        let target = selection.targets.get(position);
        draft.shown = target.map_or_else(|| paths::show(&checked.path), |target| target.shown.clone());
        draft.is_piped = target.is_some_and(|target| target.piped.is_some());
        uses_index |= is_linked;
        if is_sound {
            drafts.insert(draft.text.path.clone(), draft);
        } else {
            tell(format_args!(
                "note: {} is left alone, because it has a syntax error or cannot be read as it is",
                draft.shown
            ));
        }
    }
    let is_unsafe = most_unsafe == Applicability::Unsafe;
    let mut crossing =
        if is_unsafe && !uses_index { with_wider_fixes(workspace, &drafts) } else { Vec::new() };
    if is_unsafe && uses_index {
        crossing = drafts.keys().cloned().collect();
    }
    let is_linked = uses_index || !crossing.is_empty();
    let mut notes = BTreeMap::new();
    for _ in 0..if is_linked { MOST_PASSES } else { 1 } {
        let before: usize = drafts.values().map(|draft| draft.fixed).sum();
        for path in &crossing {
            while fix_across_files(workspace, &mut drafts, path, notes.entry(path).or_default()) {}
        }
        // Others see a file's new text only after the pass, so that the order of files cannot matter.
        let settled = drafts.par_iter_mut().filter(|(_, draft)| draft.is_target).filter_map(|(_, draft)| {
            let settled = workspace.fix_until_stable(&workspace.analyse(draft.text.clone()), most_unsafe)?;
            (draft.text, draft.fixed) = (draft.text.with_text(settled.text), draft.fixed + settled.fixed);
            Some(draft.text.clone())
        });
        let settled: Vec<Source> = settled.collect();
        if is_linked {
            share_texts(workspace, settled);
        }
        if drafts.values().map(|draft| draft.fixed).sum::<usize>() == before {
            break;
        }
    }
    notes.values().flatten().for_each(|note| tell(format_args!("note: {note}")));
    drafts
}

/// The files with a fix that is withheld or reaches another file.
fn with_wider_fixes(workspace: &Workspace, drafts: &Drafts) -> Vec<Option<PathBuf>> {
    let has_one = |draft: &Draft| {
        let analysis = workspace.analyse(draft.text.clone());
        let findings = workspace.findings(&analysis);
        workspace.with_context(&analysis, |context| {
            let offer = |finding| fixing::automatic_offer(context, finding, Applicability::Unsafe);
            findings.iter().filter_map(offer).any(|offer| !offer.is_ok_and(|fix| fix.elsewhere.is_none()))
        })
    };
    drafts.par_iter().filter(|(_, draft)| has_one(draft)).map(|(path, _)| path.clone()).collect()
}

/// Applies those fixes of a file that reach other files and do not meet each other. Returns whether there were any.
fn fix_across_files(
    workspace: &Workspace,
    drafts: &mut Drafts,
    path: &Option<PathBuf>,
    notes: &mut BTreeSet<String>,
) -> bool {
    let analysis = workspace.analyse(drafts[path].text.clone());
    let round = Round::of(workspace, &analysis);
    *notes = round.withheld.iter().map(|note| format!("in {}, {note}", drafts[path].shown)).collect();
    let key_of = |other: &Option<Arc<Path>>| other.as_deref().map(Path::to_owned).or_else(|| path.clone());
    let is_piped = |other| drafts.get(&key_of(other)).is_some_and(|draft| draft.is_piped);
    // Nobody may save what goes to stdout, and the files on disk would then have half of a fix.
    if round.changes.len() > 1 && round.changes.keys().any(is_piped) {
        notes.insert(format!(
            "in {}, fixes are withheld, as they would change both stdin and files on disk",
            drafts[path].shown
        ));
        return false;
    }
    let mut changed = Vec::new();
    for (other, change) in round.changes {
        let key = key_of(&other);
        let draft = match drafts.get(&key) {
            Some(draft) => Some(draft.clone()),
            None => other.and_then(|other| {
                Some(Draft::new(paths::show(&other), &workspace.analyse(workspace.load(&other).ok()?)))
            }),
        };
        let Some(mut draft) = draft.filter(|draft| draft.text.text == change.text) else {
            notes.insert(format!(
                "in {}, fixes are withheld, as another file has just changed",
                drafts[path].shown
            ));
            return false;
        };
        draft.text = draft.text.with_text(edit::apply(&change.text, &change.edits));
        draft.fixed += if key == *path { round.fixed } else { 0 };
        changed.push((key, draft));
    }
    let texts: Vec<Source> = changed.iter().map(|(_, draft)| draft.text.clone()).collect();
    drafts.extend(changed);
    share_texts(workspace, texts);
    round.fixed > 0
}

/// Lets the other files see some drafts. Each of those is analysed against the new text of the rest.
fn share_texts(workspace: &Workspace, sources: Vec<Source>) {
    for source in &sources {
        if let Some(path) = source.path.as_deref() {
            workspace.set_buffer(&workspace.file_at(path), Some(TextBuffer::new(&source.text)));
        }
    }
    sources.into_par_iter().for_each(|source| {
        let mut inputs = workspace.inputs_for(source.path.as_deref());
        let analysis = workspace.analyse(source);
        inputs.reads.extend(&analysis.reads);
        workspace.share(&analysis, inputs, || true);
    });
}

/// `left_out` counts the fixes that are unsafe and were not asked for.
fn print_diff(drafts: &[Draft], left_out: usize) -> io::Result<()> {
    let changed: Vec<&Draft> = drafts.iter().filter(|draft| draft.is_changed()).collect();
    let is_terminal = io::IsTerminal::is_terminal(&io::stdout());
    for draft in &changed {
        let diff = TextDiff::configure()
            .timeout(std::time::Duration::from_secs(5))
            .diff_lines(&*draft.original.text, &*draft.text.text);
        let name = printable(&draft.shown);
        let mut patch = diff.unified_diff().header(&name, &name).to_string();
        // A patch must keep every byte, but a terminal must not be steered by a file's text.
        if is_terminal {
            patch =
                patch.replace(|c: char| is_unprintable(c) && !matches!(c, '\n' | '\r' | '\t'), "\u{fffd}");
        }
        unless_closed(io::stdout().write_all(patch.as_bytes()))?;
    }
    let fixes = changed.iter().map(|draft| draft.fixed).sum();
    let more =
        if left_out > 0 { format!(", and {left_out} more with `--unsafe-fixes`") } else { String::new() };
    tell(format_args!("Would fix {} in {}{more}.", count(fixes, "finding"), count(changed.len(), "file")));
    Ok(())
}

impl Draft {
    fn new(shown: String, analysis: &Analysis) -> Self {
        let text = Source { previous: analysis.spec().cloned(), ..analysis.source.clone() };
        Self { shown, original: text.clone(), text, fixed: 0, is_target: false, is_piped: false }
    }

    fn is_changed(&self) -> bool {
        self.original.text != self.text.text
    }

    fn save(&self) -> io::Result<()> {
        let path = self.text.path.as_deref().unwrap_or(Path::new(""));
        // The file may be a second name of one that was just written.
        match vfs::read(path)?.decoded.text {
            now if now == *self.text.text => Ok(()),
            now if now == *self.original.text => {
                vfs::replace(path, &self.original.encoding.encode(&self.text.text))
            }
            _ => Err(io::Error::other("something else changed it during the run")),
        }
    }
}
