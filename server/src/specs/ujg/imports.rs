//! The `imports` of a JSON-LD document. Files are read; other addresses are never fetched.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::objects::values_of;
use super::rules::UNRESOLVED_IMPORT;
use crate::rules::Applicability::Manual;
use crate::rules::{CompletionContext, Context, Location, Suggestion, Walk};
use crate::schema::refs;
use crate::syntax::{Format, Node, Span};
use crate::text::nearest::guess;
use crate::text::quote::string;
use crate::vfs::Loader;

/// All that a document imports, directly or through others.
#[derive(Default)]
pub struct Imported<'t> {
    pub roots: Vec<Node<'t>>,
    /// Whether some import is remote or cannot be read, and so may define any id.
    pub is_partial: bool,
}

pub fn follow<'t>(loader: &'t Loader<'t>, root: Node<'t>) -> Imported<'t> {
    let mut imported = Imported::default();
    let mut seen: FxHashSet<PathBuf> = root.tree().path().map(Path::to_owned).into_iter().collect();
    let mut waiting = vec![root];
    while let Some(document) = waiting.pop() {
        for import in values_of(document, "imports") {
            let path = path_of(import).map(|path| loader.name_of(&path));
            if path.as_ref().is_some_and(|path| !seen.insert(path.clone())) {
                continue;
            }
            match path.and_then(|path| loader.tree(&path).ok()) {
                Some(tree) => {
                    imported.is_partial |= !tree.errors().is_empty();
                    imported.roots.extend(tree.roots());
                    waiting.extend(tree.roots());
                }
                None => imported.is_partial = true,
            }
        }
    }
    imported
}

pub fn is_remote(import: Node<'_>) -> bool {
    import
        .as_str()
        .is_some_and(|address| fluent_uri::Iri::parse(address).is_ok() || address.starts_with("//"))
}

pub fn check(walk: &mut Walk<'_>, import: Node<'_>) {
    let Some(path) = path_of(import) else { return };
    let fault = match walk.loader.tree(&path) {
        Ok(tree) if !tree.errors().is_empty() => "has a syntax error".to_owned(),
        Ok(tree) if !tree.roots().any(Node::is_container) => "holds no JSON-LD document".to_owned(),
        Ok(_) => return,
        Err(cause) => format!("cannot be read: {cause}"),
    };
    let beside = if walk.loader.exists(&path) {
        Vec::new()
    } else {
        files_beside(walk.loader, import, import.scalar())
    };
    let meant = guess(import.scalar(), beside.iter().map(String::as_str));
    let advice = meant.as_ref().map(|meant| format!("; did you mean {}?", string(&meant.name)));
    walk.report
        .at_value(
            &UNRESOLVED_IMPORT,
            import,
            format!("{} {fault}{}", import.shown(), advice.unwrap_or_default()),
        )
        .fix_to(Manual, meant.map(|meant| meant.name));
}

pub fn definition(context: &Context<'_>, import: Node<'_>) -> Option<Location> {
    let tree = context.loader.tree(&path_of(import)?).ok()?;
    Some(Location { path: Some(tree.path()?.into()), span: Span::at(tree.root()?.span().start()) })
}

pub fn suggest(context: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let typed = if spot.before.contains('/') { spot.before } else { "./" };
    files_beside(context.loader, spot.container, typed).iter().map(|file| Suggestion::text(file)).collect()
}

/// An example in a page does not lie where the page does.
fn path_of(import: Node<'_>) -> Option<PathBuf> {
    if import.tree().format() == Format::Markdown || import.is_broken() {
        return None;
    }
    let file = import.as_str()?.split(['#', '?']).next()?;
    if file.is_empty() {
        import.tree().path().map(Path::to_owned)
    } else {
        refs::local_path(import.tree(), file)
    }
}

/// The other JSON files in the folder that `address` leads to, written as it is.
fn files_beside(loader: &Loader<'_>, place: Node<'_>, address: &str) -> Vec<String> {
    let prefix = &address[..address.rfind('/').map_or(0, |slash| slash + 1)];
    let files = refs::local_path(place.tree(), prefix).map(|folder| loader.list(&folder)).unwrap_or_default();
    let is_wanted = |file: &&PathBuf| {
        Format::of_path(file) == Some(Format::Json) && Some(file.as_path()) != place.tree().path()
    };
    let written =
        |name: &str| name.replace('%', "%25").replace(' ', "%20").replace('#', "%23").replace('?', "%3F");
    files
        .iter()
        .filter(is_wanted)
        .filter_map(|file| Some(prefix.to_owned() + &written(file.file_name()?.to_str()?)))
        .collect()
}
