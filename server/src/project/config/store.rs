//! Finds the configuration that governs a file, and notices when one changes.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, PoisonError, RwLock};

use dashmap::DashMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Config, Contract, FILE_NAME, FileSettings, is_config};
use crate::rules::{Levels, RuleFilter};
use crate::vfs::{self, Vfs};

#[derive(Default)]
pub struct Configs {
    /// Each folder's own file, if it has one. A `Path` would be hashed part by part, which is slow.
    by_folder: DashMap<OsString, Option<Arc<Config>>, FxBuildHasher>,
    /// The file that governs each folder, and the epoch at which that was found.
    nearest: DashMap<OsString, (u64, Option<Arc<Config>>), FxBuildHasher>,
    /// Counts instead of the nearest file.
    chosen: Option<Arc<Config>>,
    /// What the flags say, and the folder that their paths start at.
    contract: Option<(Contract, PathBuf)>,
    filter: Option<Arc<RuleFilter>>,
    /// The opt-in rules that `filter` turns on.
    opted_in: Levels,
    editor: RwLock<Editor>,
    epoch: AtomicU64,
}

#[derive(Default)]
struct Editor {
    settings: Config,
    /// Paths in the settings are relative to these. Each may have settings that count instead.
    folders: Vec<(PathBuf, Option<Config>)>,
}

impl Configs {
    pub fn choose(&mut self, config: Option<Arc<Config>>) {
        self.chosen = config;
    }

    pub fn set_contract(&mut self, contract: Contract) {
        self.contract = contract.is_given().then(|| (contract, vfs::normalise(Path::new("."))));
    }

    pub fn set_filter(&mut self, filter: RuleFilter) {
        self.opted_in = Levels::opting_in(filter.selected.clone());
        self.filter = (!filter.is_empty()).then(|| Arc::new(filter));
    }

    /// Changes whenever some file's settings may have.
    pub fn epoch(&self) -> u64 {
        self.epoch.load(Ordering::SeqCst)
    }

    /// Takes the editor's settings for one of its folders, or else its general ones. Returns whether they differ
    /// from those before.
    pub fn set_settings(&self, folder: Option<&Path>, json: String) -> bool {
        let settings = Config::read(None, json);
        let mut editor = self.editor.write().unwrap_or_else(PoisonError::into_inner);
        let Editor { settings: general, folders } = &mut *editor;
        let is_changed = match folders.iter_mut().find(|(known, _)| Some(known.as_path()) == folder) {
            Some((_, own)) => {
                let is_changed = differ(own.as_ref().unwrap_or(general), &settings);
                *own = differ(general, &settings).then_some(settings);
                is_changed
            }
            None if folder.is_some() => false,
            None => differ(&std::mem::replace(general, settings), general),
        };
        self.note(is_changed)
    }

    pub fn set_folders(&self, folders: Vec<PathBuf>) {
        let mut editor = self.editor.write().unwrap_or_else(PoisonError::into_inner);
        let mut before: FxHashMap<PathBuf, Option<Config>> = editor.folders.drain(..).collect();
        let with_settings = |folder: PathBuf| {
            let settings = before.remove(&folder).flatten();
            (folder, settings)
        };
        editor.folders = folders.into_iter().map(with_settings).collect();
        self.note(true);
    }

    /// The editor's innermost folder around `path`.
    pub fn folder_of(&self, path: &Path) -> Option<PathBuf> {
        let editor = self.editor.read().unwrap_or_else(PoisonError::into_inner);
        editor.folder_of(path).map(|(folder, _)| folder.clone())
    }

    /// Reads again the files that could govern `path`, and returns whether one has changed.
    pub fn refresh(&self, path: &Path, vfs: &Vfs) -> bool {
        self.refresh_folders(path.ancestors().skip(1), vfs)
    }

    /// Like [`Self::refresh`], for every path that has been asked about.
    pub fn refresh_all(&self, vfs: &Vfs) -> bool {
        let folders: Vec<OsString> = self.by_folder.iter().map(|known| known.key().clone()).collect();
        self.refresh_folders(folders.iter().map(Path::new), vfs)
    }

    fn refresh_folders<'a>(&self, folders: impl Iterator<Item = &'a Path>, vfs: &Vfs) -> bool {
        let mut is_changed = false;
        for folder in folders {
            is_changed |= self.read_again(folder, vfs);
        }
        self.note(is_changed)
    }

    /// No lock is held meanwhile, so a slower thread may store an older text. Each therefore looks once more.
    fn read_again(&self, folder: &Path, vfs: &Vfs) -> bool {
        let mut is_changed = false;
        while let Some(known) = self.known_in(folder) {
            let text = text_in(folder, vfs);
            if text.as_deref() == known.as_ref().map(|config| config.text.as_str()) {
                break;
            }
            self.by_folder.insert(folder.into(), config_in(folder, text));
            is_changed = true;
        }
        is_changed
    }

    fn known_in(&self, folder: &Path) -> Option<Option<Arc<Config>>> {
        self.by_folder.get(folder.as_os_str()).map(|known| known.clone())
    }

    pub fn settings(&self, path: Option<&Path>, vfs: &Vfs) -> FileSettings {
        let mut settings = FileSettings::default();
        // A configuration cannot hide its own mistakes.
        if path.is_some_and(is_config) {
            return settings;
        }
        (settings.filter, settings.levels) = (self.filter.clone(), self.opted_in.clone());
        self.editor.read().unwrap_or_else(PoisonError::into_inner).apply(&mut settings, path);
        settings.config = self.chosen.clone().or_else(|| self.nearest(path?, vfs));
        if let Some(config) = settings.config.clone() {
            config.apply(&mut settings, config.path.as_deref().and_then(Path::parent), path);
        }
        if let Some((contract, folder)) = &self.contract {
            settings.contract.overlay(contract, folder);
            settings.is_contract |= path.is_some_and(|path| contract.names(folder, path));
        }
        settings
    }

    fn nearest(&self, path: &Path, vfs: &Vfs) -> Option<Arc<Config>> {
        let (folder, epoch) = (path.parent()?, self.epoch());
        if let Some(known) = self.nearest.get(folder.as_os_str()).filter(|known| known.0 == epoch) {
            return known.1.clone();
        }
        let config = self.search_upwards(folder, vfs);
        self.nearest.insert(folder.into(), (epoch, config.clone()));
        config
    }

    fn search_upwards(&self, folder: &Path, vfs: &Vfs) -> Option<Arc<Config>> {
        folder.ancestors().find_map(|folder| {
            self.known_in(folder).unwrap_or_else(|| {
                let config = config_in(folder, text_in(folder, vfs));
                self.by_folder.entry(folder.into()).or_insert(config);
                // An editor may have changed the text while it was not yet known.
                self.refresh_folders([folder].into_iter(), vfs);
                self.known_in(folder).flatten()
            })
        })
    }

    fn note(&self, is_changed: bool) -> bool {
        self.epoch.fetch_add(is_changed.into(), Ordering::SeqCst);
        is_changed
    }
}

impl Editor {
    fn folder_of(&self, path: &Path) -> Option<&(PathBuf, Option<Config>)> {
        let around = self.folders.iter().filter(|(folder, _)| path.starts_with(folder));
        around.max_by_key(|(folder, _)| folder.as_os_str().len())
    }

    fn apply(&self, settings: &mut FileSettings, path: Option<&Path>) {
        let folder = path.and_then(|path| self.folder_of(path));
        let config = folder.and_then(|(_, own)| own.as_ref()).unwrap_or(&self.settings);
        let base = folder.map(|(folder, _)| folder.as_path()).or_else(|| path?.ancestors().last());
        config.apply(settings, base, path);
    }
}

fn differ(a: &Config, b: &Config) -> bool {
    let says_nothing = |config: &Config| matches!(config.text.as_str(), "" | "{}");
    a.text != b.text && !(says_nothing(a) && says_nothing(b))
}

/// A file that is there but cannot be read still governs its folder, so that it gets reported.
fn text_in(folder: &Path, vfs: &Vfs) -> Option<String> {
    let path = folder.join(FILE_NAME);
    vfs.text(&path).ok().or_else(|| path.exists().then(String::new))
}

fn config_in(folder: &Path, text: Option<String>) -> Option<Arc<Config>> {
    Some(Arc::new(Config::read(Some(folder.join(FILE_NAME)), text?)))
}
