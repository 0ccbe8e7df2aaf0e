//! An analysed document together with what surrounds it.

use std::any::{Any, TypeId};
use std::io;
use std::path::Path;
use std::sync::Arc;

use super::{CompletionContext, Contracts, FileEdits, Roles, WorkspaceEdit};
use crate::symbols::{Found, IndexView, Key, Symbol, SymbolKind, Symbols};
use crate::syntax::edit::Edit;
use crate::syntax::{Node, Tree};
use crate::text::quote::code;
use crate::vfs::{self, Loader};

/// More names than this are no help in a list.
const MOST_FOUND: usize = 100;
/// Typing narrows this list, so it can be shorter.
const MOST_CANDIDATES: usize = 50;

/// Analyses other files on request.
pub trait OtherFiles {
    fn visit(&self, path: &Path, visitor: &mut dyn FnMut(&Context<'_>)) -> io::Result<()>;

    /// See [`Context::dependents`].
    fn dependents(&self, paths: &[&Path]) -> Result<Vec<Arc<Path>>, String>;

    /// See [`Context::assure_all_uses_known`].
    fn assure_all_uses_known(&self, name: &str) -> Result<(), String>;

    /// See [`Context::assure_none_left`].
    fn assure_none_left(&self, texts: &[String], edited: &[Arc<Path>]) -> Result<(), String>;

    /// See [`Context::writable`].
    fn assure_writable(&self, paths: &[&Path]) -> Result<(), String>;
}

pub struct Context<'t> {
    pub tree: &'t Tree,
    pub roles: &'t Roles,
    pub symbols: &'t Arc<Symbols>,
    pub index: &'t IndexView<'t>,
    pub loader: &'t Loader<'t>,
    pub other_files: &'t dyn OtherFiles,
    pub contracts: &'t dyn Contracts,
    pub worked_out: elsa::FrozenMap<TypeId, Box<dyn Any>>,
}

impl<'t> Context<'t> {
    pub fn path(&self) -> Option<&'t Path> {
        self.tree.path()
    }

    /// Works something out once for all the fixes that are built in this context.
    pub fn once<T: Any>(&self, compute: impl FnOnce() -> T) -> Option<&T> {
        let id = TypeId::of::<T>();
        self.worked_out
            .get(&id)
            .unwrap_or_else(|| self.worked_out.insert(id, Box::new(compute())))
            .downcast_ref()
    }

    /// Works on another file's present text, or says why that cannot be read. This analyses the file
    /// afresh, so it is for edits and not for checks.
    pub fn in_file<T>(&self, path: &Path, work: impl FnOnce(&Context<'_>) -> T) -> Result<T, String> {
        let (mut work, mut result) = (Some(work), None);
        let visited = self.other_files.visit(path, &mut |other| result = work.take().map(|work| work(other)));
        visited.map_err(|error| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            format!("{} cannot be read: {}", code(&name), vfs::explain(&error))
        })?;
        Ok(result.expect("a file that can be read is visited"))
    }

    /// The project's other files whose analysis has read one of `paths`, as they are on disk now, in order.
    /// Fails with the reason if some file cannot be read. This goes through the project, so it is for edits only.
    pub fn dependents(&self, paths: &[&Path]) -> Result<Vec<Arc<Path>>, String> {
        self.other_files.dependents(paths)
    }

    /// Fails with the reason if another file may use `name` unseen, because it is broken or cannot be read.
    pub fn assure_all_uses_known(&self, name: &str) -> Result<(), String> {
        self.other_files.assure_all_uses_known(name)
    }

    /// Fails with the reason if a JSON or YAML file holds one of `texts`, and is neither this one nor among `edited`.
    /// This reads the whole project, so it is for edits only.
    pub fn assure_none_left(&self, texts: &[String], edited: &[Arc<Path>]) -> Result<(), String> {
        if texts.is_empty() { Ok(()) } else { self.other_files.assure_none_left(texts, edited) }
    }

    /// Fails with the reason if another file should not be written, which would leave the edit half done.
    pub fn writable(&self, files: Vec<FileEdits>) -> WorkspaceEdit {
        let paths: Vec<&Path> = files.iter().filter_map(|file| file.path.as_deref()).collect();
        self.other_files.assure_writable(&paths).map(|()| files)
    }

    pub fn own_edits(&self, edits: Vec<Edit>) -> FileEdits {
        FileEdits { path: None, text: self.tree.shared_text(), edits }
    }

    /// The edits of another file, unless there are none. A file that is broken cannot be edited.
    pub fn edits_in(
        &self,
        path: &Path,
        edit: impl FnOnce(&Context<'_>) -> Result<Vec<Edit>, String>,
    ) -> Result<Option<FileEdits>, String> {
        let file = self.in_file(path, |other| {
            if other.tree.damage() > 0 {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                return Err(format!("{} has a syntax error; mend that first", code(&name)));
            }
            edit(other).map(|edits| other.own_edits(edits))
        })??;
        Ok((!file.edits.is_empty()).then(|| FileEdits { path: Some(path.into()), ..file }))
    }

    /// The definition of `key`: in this document, or else in another file.
    pub fn definition(&self, key: Key<'_>) -> Option<Found> {
        self.definition_where(key, |_| true)
    }

    pub fn definition_where(&self, key: Key<'_>, test: impl Fn(Symbol<'_>) -> bool) -> Option<Found> {
        let elsewhere = || self.index.definition(key, self.path(), &test);
        Found::here(self.symbols, key, &test).or_else(|| key.kind.is_shared.then(elsewhere)?)
    }

    /// Definitions that pass `test`, this document's first.
    pub fn search(&self, kind: &SymbolKind, test: impl Fn(Symbol<'_>) -> bool) -> Vec<Found> {
        self.search_up_to(MOST_FOUND, kind, test)
    }

    pub fn search_up_to(
        &self,
        limit: usize,
        kind: &SymbolKind,
        test: impl Fn(Symbol<'_>) -> bool,
    ) -> Vec<Found> {
        let test = |symbol: Symbol<'_>| symbol.key.kind == kind && test(symbol);
        let mut found = Found::all(None, self.symbols.clone(), test, limit);
        if kind.is_shared {
            found.extend(self.index.search(self.path(), test, limit - found.len()));
        }
        found
    }

    /// Definitions that pass `test` and whose name or label holds what is typed at `spot`.
    pub fn candidates(
        &self,
        kind: &SymbolKind,
        spot: &CompletionContext<'_>,
        test: impl Fn(Symbol<'_>) -> bool,
    ) -> Vec<Found> {
        let holds = |text: &str| crate::text::words::contains_ignoring_case(text, spot.before);
        self.search_up_to(MOST_CANDIDATES, kind, |symbol| {
            test(symbol) && (holds(symbol.key.name) || holds(symbol.label))
        })
    }

    /// The node that a symbol names, read from its file if need be.
    pub fn node_of(&self, found: &Found) -> Option<Node<'t>> {
        let symbol = found.symbol();
        match &found.path {
            None => Some(self.tree.node(symbol.node)),
            Some(path) => self
                .loader
                .tree(path)
                .ok()?
                .node_at(symbol.span.start())
                .filter(|node| node.id() == symbol.node),
        }
    }

    /// "this file", or the name of the other one.
    pub fn file_of(&self, found: &Found) -> String {
        match found.path.as_deref().and_then(Path::file_name) {
            Some(name) => code(&name.to_string_lossy()).to_string(),
            None => "this file".to_owned(),
        }
    }
}
