//! What the rows share: the programs, and inputs that are made once for all runs.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use tempfile::TempDir;

use crate::command::Run;
use crate::documents::Document;
use crate::figures::Table;
use crate::peers::Peers;

/// One run of a row.
pub type Outcome = Result<Vec<Table>, Skipped>;

/// What a row lacks.
pub struct Skipped(pub &'static str);

pub struct Bench {
    pub speclens: PathBuf,
    is_quick: bool,
    scratch: TempDir,
    peers: OnceCell<Peers>,
    documents: RefCell<HashMap<(&'static str, usize), Rc<Document>>>,
}

impl Bench {
    pub fn new(is_quick: bool) -> Self {
        let program = std::env::var_os("SPECLENS_BINARY").unwrap_or(env!("CARGO_BIN_EXE_speclens").into());
        let scratch = tempfile::tempdir().unwrap();
        // A build elsewhere cannot replace a copy during the run.
        let copy = scratch.path().join("speclens");
        std::fs::copy(&program, &copy).unwrap_or_else(|error| panic!("cannot read {program:?}: {error}"));
        let (peers, documents) = Default::default();
        Self { speclens: program.into(), is_quick, scratch, peers, documents }
    }

    pub fn program(&self) -> PathBuf {
        self.scratch.path().join("speclens")
    }

    pub fn peers(&self) -> &Peers {
        self.peers.get_or_init(Peers::install)
    }

    pub fn rounds(&self, wanted: usize) -> usize {
        if self.is_quick { wanted.min(2) } else { wanted }
    }

    /// `speclens check ARGUMENTS` in `folder`.
    pub fn check(&self, folder: &Path, arguments: &str) -> Run {
        Run::new(&self.program(), folder, &format!("check --format concise {arguments}"))
    }

    /// `fill` is called the first time that a name is asked for.
    pub fn folder(&self, name: &str, fill: impl FnOnce(&Path)) -> PathBuf {
        // Deep enough that no search for a neighbouring file reaches another row's.
        let folder = self.scratch.path().join("inputs").join(name).join("a/b/c/d");
        if !folder.exists() {
            std::fs::create_dir_all(&folder).unwrap();
            fill(&folder);
        }
        folder
    }

    pub fn empty_folder(&self) -> PathBuf {
        self.folder("empty", |_| {})
    }

    pub fn document(&self, spec: &'static str, size: usize) -> Rc<Document> {
        let mut known = self.documents.borrow_mut();
        known.entry((spec, size)).or_insert_with(|| Rc::new(Document::of_size(spec, size))).clone()
    }

    /// A folder with that document alone, and with its fault.
    pub fn faulty_document(&self, spec: &'static str, size: usize) -> PathBuf {
        self.folder(&format!("{spec}-{size}"), |folder| {
            let document = self.document(spec, size);
            write(&folder.join(&document.name), &document.with_fault());
        })
    }
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn read(file: &Path) -> String {
    std::fs::read_to_string(file).unwrap_or_else(|error| panic!("cannot read {}: {error}", file.display()))
}

pub fn write(file: &Path, text: &str) {
    std::fs::create_dir_all(file.parent().unwrap()).unwrap();
    std::fs::write(file, text).unwrap();
}
