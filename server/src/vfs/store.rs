//! Open buffers over the disk, and all that has been read from either.
//!
//! No lock here is held while a file is read or parsed, so the thread that takes edits never waits.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use dashmap::{DashMap, DashSet};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::inputs::{self, Input, InputKey, Question};
use super::memos::{Memo, MemoKey, Read, Reads};
use super::{Content, real_path};
use crate::syntax::{Format, MAX_BYTES, TextBuffer};

#[derive(Default)]
pub struct Vfs {
    /// Unsaved text, which counts instead of the disk's. By real path.
    buffers: DashMap<OsString, TextBuffer, FxBuildHasher>,
    inputs: DashMap<InputKey, Arc<Input>, FxBuildHasher>,
    pub(super) memos: DashMap<Arc<MemoKey>, Arc<Memo>, FxBuildHasher>,
    /// The real paths of the projects' folders.
    homes: DashSet<PathBuf, FxBuildHasher>,
    revision: AtomicU64,
}

impl Vfs {
    /// Lays an editor's text over the file at a real path. Returns whether anything had read the text before.
    pub fn set_buffer(&self, real: &Path, text: Option<TextBuffer>) -> bool {
        let is_open = text.is_some();
        let before = match text {
            Some(text) => self.buffers.insert(real.into(), text),
            None => self.buffers.remove(real.as_os_str()).map(|(_, text)| text),
        };
        let was_sought = before.is_some() != is_open && self.invalidate(Question::Exists, real);
        self.invalidate(Question::Text, real) || was_sought
    }

    pub fn buffer(&self, real: &Path) -> Option<TextBuffer> {
        self.buffers.get(real.as_os_str()).map(|text| text.clone())
    }

    /// Like [`Self::buffer`], for a path that may lead through links.
    pub fn buffer_behind(&self, path: &Path) -> Option<TextBuffer> {
        if self.buffers.is_empty() {
            return None;
        }
        self.buffer(path).or_else(|| self.buffer(&real_path(path)))
    }

    /// The text of a file, or why it cannot be read. Nothing records this; a [`Loader`](super::Loader) does.
    pub fn text(&self, path: &Path) -> Result<String, String> {
        match self.buffer_behind(path) {
            Some(buffer) => Ok(buffer.text()),
            None => whole_text(super::read(path)),
        }
    }

    /// Makes a project's folder known, so that a file which is linked into it from outside keeps its name there.
    pub fn add_home(&self, real: &Path) {
        self.homes.insert(real.to_owned());
    }

    /// The path that a file goes by in analyses. This is its real path, unless a link leads out of a project:
    /// then the link says what the file is called, and which configuration holds for it.
    pub fn name_of(&self, path: &Path, real: &Path) -> PathBuf {
        if path.as_os_str() == real.as_os_str() {
            return real.to_owned();
        }
        let inside_home = |folder: &Path| {
            let real_folder = real_path(folder);
            let home = real_folder.ancestors().find(|above| self.homes.contains(*above))?.to_owned();
            Some((real_folder.join(path.strip_prefix(folder).ok()?), home))
        };
        let Some((link, home)) = path.ancestors().skip(1).find_map(inside_home) else {
            return real.to_owned();
        };
        // Tools such as git-annex keep the content in a store, under a name that says nothing.
        let is_in_store = real.iter().any(|part| part == ".git")
            || Format::of_path(real).is_none() && Format::of_path(path).is_some();
        if real.starts_with(home) && !is_in_store { real.to_owned() } else { link }
    }

    /// Changes whenever something that was read has changed.
    pub fn revision(&self) -> u64 {
        self.revision.load(Ordering::SeqCst)
    }

    /// Compares all that was read with the disk.
    pub fn refresh(&self) {
        let inputs: Vec<(InputKey, Arc<Input>)> =
            self.inputs.iter().map(|entry| (entry.key().clone(), entry.value().clone())).collect();
        for ((question, path), input) in inputs {
            let path = Path::new(&path);
            let is_same = match question {
                Question::Text => input.has_same_text(path),
                _ => input.paths.get().is_none_or(|paths| *paths == self.answer(question, path)),
            };
            if !is_same {
                self.invalidate(question, path);
            }
        }
    }

    /// Frees what nothing depends on, and nothing has asked for since the sweep before.
    pub fn sweep(&self) {
        let is_idle =
            |memo: &Arc<Memo>| Arc::strong_count(memo) == 1 && !memo.is_used.swap(false, Ordering::Relaxed);
        // Large trees take a while to free, so that happens outside the map's locks.
        let mut idle = Vec::new();
        self.memos.retain(|_, memo| {
            let is_kept = !is_idle(memo);
            if !is_kept {
                idle.push(memo.clone());
            }
            is_kept
        });
        drop(idle);
        self.inputs.retain(|_, input| Arc::strong_count(input) > 1);
    }

    /// A test for whether some reads include the text of the file at a real path.
    pub fn reader_test(&self, real: &Path) -> impl FnMut(&Reads) -> bool + use<> {
        let text = self.input(Question::Text, real);
        let mut barren = FxHashSet::default();
        move |reads| reads.reach(&text, &mut barren)
    }

    /// The record of a text that is about to be read.
    pub fn watch(&self, real: &Path) -> Reads {
        Reads(vec![Read::Input(self.input(Question::Text, real))])
    }

    /// The file at a real path, as it is in its editor or else on disk, and the record of that.
    pub fn load(&self, real: &Path) -> (io::Result<Content>, Reads) {
        // The input comes first, so that an edit during the reading makes it stale.
        let input = self.input(Question::Text, real);
        let content = match self.buffer(real) {
            Some(buffer) => Ok(Content::of_text(buffer.text())),
            None => {
                let (content, seen) = inputs::read_and_stamp(real);
                if !input.note(seen) {
                    self.invalidate(Question::Text, real);
                }
                content
            }
        };
        (content, Reads(vec![Read::Input(input)]))
    }

    pub(super) fn ask(&self, question: Question, path: &Path) -> (Arc<[PathBuf]>, Arc<Input>) {
        let input = self.input(question, path);
        (input.paths.get_or_init(|| self.answer(question, path)).clone(), input)
    }

    fn answer(&self, question: Question, path: &Path) -> Arc<[PathBuf]> {
        match question {
            Question::Target => {
                let real = real_path(path);
                [self.name_of(path, &real), real].into()
            }
            Question::Exists if self.buffers.contains_key(path.as_os_str()) || path.exists() => {
                [PathBuf::new()].into()
            }
            Question::Exists | Question::Text => Arc::default(),
            Question::Listing => inputs::list(path, |_| true),
            Question::Links => {
                inputs::list(path, |entry| entry.file_type().ok().is_none_or(|kind| kind.is_symlink()))
            }
        }
    }

    fn input(&self, question: Question, path: &Path) -> Arc<Input> {
        self.inputs.entry((question, path.into())).or_default().clone()
    }

    fn invalidate(&self, question: Question, path: &Path) -> bool {
        let mark = |_: &InputKey, input: &Arc<Input>| {
            input.mark_stale();
            self.revision.fetch_add(1, Ordering::SeqCst);
            true
        };
        self.inputs.remove_if(&(question, path.into()), mark).is_some()
    }
}

pub(super) fn whole_text(content: io::Result<Content>) -> Result<String, String> {
    match content {
        Ok(content) if content.is_oversize => {
            Err(format!("it is larger than the limit of {} MiB", MAX_BYTES >> 20))
        }
        Ok(content) => Ok(content.decoded.text),
        Err(error) => Err(super::explain(&error)),
    }
}
