//! The editor's folders, and the URIs by which it knows the files in them.

use std::path::{Path, PathBuf};
use std::sync::{PoisonError, RwLock};

use tower_lsp::lsp_types::Url;

use super::from_proto;
use crate::project::{Workspace, is_vast};
use crate::vfs;

#[derive(Default)]
pub struct Folders(RwLock<Vec<Folder>>);

#[derive(Clone)]
pub struct Folder {
    pub uri: Url,
    /// As the client spells it.
    spelled: PathBuf,
    /// What it goes by in the workspace.
    pub path: PathBuf,
}

impl Folders {
    pub fn all(&self) -> Vec<Folder> {
        self.0.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub fn change(&self, added: Vec<Url>, removed: &[Url], workspace: &Workspace) {
        let mut folders = self.all();
        for spelled in removed.iter().filter_map(from_proto::path) {
            folders.retain(|folder| folder.spelled != spelled);
        }
        for uri in added {
            let Some(spelled) = from_proto::path(&uri) else { continue };
            folders.push(Folder { uri, path: workspace.folder_at(&spelled), spelled });
        }
        let paths = || folders.iter().map(|folder| folder.path.clone());
        workspace.configs.set_folders(paths().collect());
        workspace.set_folders(paths().filter(|path| !is_vast(path)).collect());
        *self.0.write().unwrap_or_else(PoisonError::into_inner) = folders;
    }

    /// The URI under which the client would open a file, so that it does not get a second buffer for it.
    pub fn uri_of(&self, path: &Path) -> Option<Url> {
        let folders = self.0.read().unwrap_or_else(PoisonError::into_inner);
        let inside = folders
            .iter()
            .find_map(|folder| Some(folder.spelled.join(path.strip_prefix(&folder.path).ok()?)));
        let spelled = inside.or_else(|| folders.iter().find_map(|folder| folder.spell_from_above(path)));
        let mut uri = Url::from_file_path(spelled.as_deref().unwrap_or(path)).ok()?;
        if let Some(path) = folders.iter().find_map(|folder| folder.spell_drive(uri.path())) {
            uri.set_path(&path);
        }
        Some(uri)
    }
}

impl Folder {
    /// A URI's path with the drive as the client writes it: `/C:/` is `/c%3A/` to VS Code.
    fn spell_drive(&self, path: &str) -> Option<String> {
        let (drive, rest) = path.strip_prefix('/')?.split_once('/')?;
        let own = self.uri.path_segments()?.next()?;
        let is_same = own.to_ascii_uppercase().replace("%3A", ":") == drive.to_ascii_uppercase();
        (cfg!(windows) && drive.ends_with(':') && is_same).then(|| format!("/{own}/{rest}"))
    }

    /// The link may lie further up than the folder, as a linked home does.
    fn spell_from_above(&self, path: &Path) -> Option<PathBuf> {
        let mut pairs = self.spelled.ancestors().zip(self.path.ancestors());
        let (spelled, above) = pairs.find(|(_, above)| path.starts_with(above))?;
        if spelled != above && vfs::real_path(spelled) != above {
            return None;
        }
        Some(spelled.join(path.strip_prefix(above).ok()?))
    }
}
