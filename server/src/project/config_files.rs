//! Analyses the files of a configuration, whatever their names and content suggest.

use std::io;
use std::path::Path;

use super::{Analysis, Root, Source, SpecRef, Workspace, config};
use crate::syntax::Format;

impl Workspace {
    /// `path` is `config` itself, or one of its parts: the file of a spec that it declares.
    pub fn analyse_config_file(&self, config: &Path, path: &Path) -> io::Result<Analysis> {
        let source = self.load(path)?;
        Ok(self.analyse(if path == config {
            Source { format: Format::Jsonc, assigned: Some(SpecRef::BuiltIn(&config::SPEC)), ..source }
        } else {
            Source { root: Some(Root { path: config.to_owned(), spec: &config::SPEC }), ..source }
        }))
    }

    pub(super) fn has_mistake(&self, config: &Path) -> bool {
        let is_mistaken = |analysis: &Analysis| {
            self.findings(analysis).iter().any(|finding| config::is_mistake(&finding.rule, finding.severity))
        };
        let Ok(main) = self.analyse_config_file(config, config) else { return true };
        let mut parts = main.parts.iter().map(|part| self.analyse_config_file(config, part));
        is_mistaken(&main) || parts.any(|part| part.as_ref().map_or(true, is_mistaken))
    }
}
