//! `speclens graph`: a file's journeys as a diagram.

use std::io;
use std::path::Path;

use super::output::{complain, tell};
use super::{TROUBLE, paths, print};
use crate::project::{Source, Workspace};
use crate::specs::{self, Diagram};
use crate::syntax::Node;
use crate::vfs::{self, Loader};

pub fn run(file: &Path, journey: Option<&str>) -> io::Result<u8> {
    match draw(file, journey) {
        Ok(Diagram { text, notes }) => {
            notes.iter().for_each(|note| tell(format_args!("warning: {note}")));
            print(&text)
        }
        Err(why) => {
            complain(why);
            Ok(TROUBLE)
        }
    }
}

fn draw(file: &Path, journey: Option<&str>) -> Result<Diagram, String> {
    let (workspace, shown) = (Workspace::default(), paths::spell(file));
    let refuse = |why: &str| format!("cannot draw {shown}: {why}");
    let source = workspace.load(&vfs::normalise(file)).map_err(|error| paths::cannot_read(&shown, &error))?;
    let analysis = workspace.analyse(Source { is_named: true, ..source });
    if analysis.settings.is_excluded {
        return Err(refuse("the configuration excludes it"));
    }
    let (spec, draw) = specs::ALL
        .into_iter()
        .find_map(|spec| Some((spec, spec.draw?)))
        .ok_or_else(|| refuse("no spec has diagrams"))?;
    let documents = analysis.documents.iter().filter(|document| document.detection.spec.base().id == spec.id);
    let roots: Vec<Node<'_>> = documents.map(|document| analysis.tree.node(document.root)).collect();
    if roots.is_empty() {
        return Err(refuse(&format!("it holds no {} document", spec.name)));
    }
    if !analysis.is_sound() {
        return Err(refuse("it has a syntax error, which `speclens check` shows"));
    }
    draw(&roots, &Loader::new(&workspace.vfs), journey).map_err(|why| refuse(&why))
}
