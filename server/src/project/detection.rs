//! Which spec a file follows. A file that follows none is dismissed without being parsed whole.

use std::cell::{Cell, OnceCell};

use super::Source;
use super::config::{self, Assignment};
use super::markers::has_marker;
use crate::rules::SCHEMA_MEMBER;
use crate::specs::{self, Spec};
use crate::syntax::{self, Format, Node, Storage, Tree};
use crate::vfs::Loader;

/// Of a long text without a marker, only this much is parsed.
const PREFIX: usize = 4096;
/// Of JSON Lines or a YAML stream, this many documents are looked at.
const ROOTS: usize = 16;

#[derive(Clone, Copy)]
pub struct Detection {
    pub spec: &'static Spec,
    /// Completes "because …".
    pub reason: &'static str,
    /// Whether the text itself showed it, so that it should outlast edits which hide that.
    pub is_by_content: bool,
}

/// Returns the tree too, which has nodes only if there is a spec.
pub fn detect(
    source: &Source,
    assignment: Option<Assignment>,
    loader: &Loader<'_>,
    storage: Storage,
) -> (Option<Detection>, Tree) {
    let mut reader = Reader { source, whole: OnceCell::new(), storage: storage.into() };
    let told = |spec, reason| Some(Detection { spec, reason, is_by_content: false });
    let detection = match (source.assigned, assignment) {
        _ if source.path.as_deref().is_some_and(config::is_config) => told(&config::SPEC, "of its name"),
        (Some(spec), _) => told(spec, "`--spec` says so"),
        (_, Some(Assignment::Spec(spec))) => told(spec, "the configuration assigns it"),
        (_, Some(Assignment::None)) => None,
        (None, None) => reader.recognise(loader),
    };
    let tree = match detection {
        Some(_) if source.is_oversize => {
            Tree::too_large(source.text.clone(), source.format).with_path(source.path.clone())
        }
        Some(_) => reader.whole.take().unwrap_or_else(|| reader.read_whole()),
        None => unread(source),
    };
    (detection, tree)
}

pub fn unread(source: &Source) -> Tree {
    Tree::unread(source.text.clone(), source.format).with_path(source.path.clone())
}

struct Reader<'a> {
    source: &'a Source,
    whole: OnceCell<Tree>,
    storage: Cell<Storage>,
}

impl Reader<'_> {
    fn recognise(&self, loader: &Loader<'_>) -> Option<Detection> {
        let source = self.source;
        let named = self.by_name();
        let is_short = source.format != Format::Yaml && source.text.len() <= PREFIX;
        let is_wanted = named.is_some() || source.previous.is_some() || is_short;
        let whole = || self.whole.get_or_init(|| self.read_whole());
        let start;
        let tree = if is_wanted {
            whole()
        } else {
            start = if source.format == Format::Yaml { unread(source) } else { self.start(PREFIX) };
            let is_promising = start
                .root()
                .is_some_and(|root| specs::ALL.iter().any(|spec| (spec.recognise)(root).is_some()));
            if is_promising || has_marker(&source.text) { whole() } else { &start }
        };
        // A tree that is past the size limit has no nodes to go by.
        let sample = (tree.root().is_none() && tree.is_past_limit()).then(|| self.start(256 * PREFIX));
        let roots = || sample.as_ref().unwrap_or(tree).roots().take(ROOTS);
        let found = |spec, reason| Detection { spec, reason, is_by_content: true };
        let by_schema = || roots().find_map(by_schema).map(|spec| found(spec, "its `$schema` names it"));
        let by_content = || {
            let mut candidates =
                specs::ALL.into_iter().filter(|spec| spec.recognises_yaml || source.format != Format::Yaml);
            candidates.find_map(|spec| Some(found(spec, roots().find_map(spec.recognise)?)))
        };
        let kept = || {
            source
                .previous
                .filter(|_| !tree.is_blank())
                .map(|spec| found(spec, "it was recognised before the latest edits"))
        };
        let by_place = || {
            let place = unread(source);
            specs::ALL.into_iter().find_map(|spec| {
                Some(Detection {
                    is_by_content: false,
                    ..found(spec, spec.recognise_place?(&place, loader)?)
                })
            })
        };
        by_schema().or(named).or_else(by_content).or_else(kept).or_else(by_place)
    }

    fn by_name(&self) -> Option<Detection> {
        let stem = self.source.path.as_deref()?.file_stem()?.to_str()?;
        let spec = specs::ALL
            .into_iter()
            .find(|spec| stem.rsplit_once('.').is_some_and(|(_, id)| id.eq_ignore_ascii_case(spec.id)))?;
        Some(Detection { spec, reason: "its name says so", is_by_content: false })
    }

    fn start(&self, length: usize) -> Tree {
        let text = &self.source.text;
        syntax::read_str(&text[..text.floor_char_boundary(length)], self.source.format)
            .with_path(self.source.path.clone())
    }

    fn read_whole(&self) -> Tree {
        let Source { text, format, path, .. } = self.source;
        syntax::read_into(self.storage.take(), text.clone(), *format).with_path(path.clone())
    }
}

fn by_schema(root: Node<'_>) -> Option<&'static Spec> {
    let file = root.get_str(SCHEMA_MEMBER)?.split(['#', '?']).next()?.rsplit(['/', '\\']).next()?;
    specs::find(file.strip_suffix(".schema.json")?)
}
