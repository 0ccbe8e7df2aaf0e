//! Edits of `speclens.json` that keep its comments and its style.

use std::path::{Path, PathBuf};

use super::{Contract, FILE_NAME, patterns};
use crate::project::Workspace;
use crate::syntax::edit::{self, Edit, InsertAt};
use crate::syntax::encoding::Decoded;
use crate::syntax::{self, Format, Literal, Node};
use crate::vfs::{self, Content};

pub enum Change {
    Ignore(Vec<Ignored>),
    TurnOff {
        rule: String,
    },
    /// A spec's id, or `none`.
    Assign {
        file: PathBuf,
        spec: String,
    },
    /// The keys and values of an override that names a schema or an operation.
    Bind {
        file: PathBuf,
        members: Vec<(&'static str, String)>,
    },
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Ignored {
    pub file: PathBuf,
    /// Which of the file's several, counting from 1.
    pub document: Option<usize>,
    pub rule: String,
    pub pointer: String,
}

impl Workspace {
    /// The configuration that governs `file`, or the place where one is to be created.
    pub fn config_path(&self, file: &Path) -> PathBuf {
        let governing = self.settings(Some(file)).config.and_then(|config| config.path.clone());
        let folder = || {
            let root = || self.project_of(file).scope.as_ref().map(|scope| scope.root.clone());
            self.configs.folder_of(file).or_else(root).unwrap_or_default()
        };
        governing.unwrap_or_else(|| folder().join(FILE_NAME))
    }
}

impl Change {
    /// Changes the file at `path`, creating it if need be.
    pub fn save(&self, path: &Path) -> Result<(), String> {
        let (text, encoding) = match vfs::read(path) {
            Ok(Content { decoded: Decoded { text, encoding, fault: None }, is_oversize: false }) => {
                (text, encoding)
            }
            Ok(_) => return Err("it is too large, or not Unicode text".to_owned()),
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => Default::default(),
            Err(error) => return Err(vfs::explain(&error)),
        };
        vfs::replace(path, &encoding.encode(&self.apply(path, &text)?)).map_err(|error| vfs::explain(&error))
    }

    /// The new text of the configuration at `path`, or why it cannot be changed.
    pub fn apply(&self, path: &Path, text: &str) -> Result<String, String> {
        let text = if text.trim().is_empty() { "{}\n" } else { text };
        let tree = syntax::read_str(text, Format::Jsonc);
        let root = tree.root().filter(|root| root.is_object() && tree.damage() == 0);
        let edits = root.and_then(|root| self.edits(root, path.parent().unwrap_or(path)));
        edits
            .map(|edits| edit::apply(text, &edits))
            .ok_or_else(|| "it has a mistake; mend that first".to_owned())
    }

    fn edits(&self, root: Node<'_>, folder: &Path) -> Option<Vec<Edit>> {
        match self {
            Self::Ignore(findings) => {
                let entry = |Ignored { file, document, rule, pointer }: &Ignored| {
                    let members = [
                        Some(("file", Literal::text(vfs::relative(folder, file)))),
                        document.map(|document| ("document", Literal::bare(document))),
                        Some(("rule", Literal::text(rule))),
                        Some(("pointer", Literal::text(pointer))),
                    ];
                    Literal::object(members.into_iter().flatten())
                };
                edit::append_to(root, "ignore", findings.iter().map(entry).collect())
            }
            Self::TurnOff { rule } => {
                // An override would win over the general setting.
                let overrides =
                    root.children_of("overrides").filter_map(|entry| entry.get("rules")?.get(rule));
                let general = match root.get("rules") {
                    Some(rules) => edit::set_member(rules, InsertAt::End, rule, Literal::text("off")),
                    None => edit::add_member(
                        root,
                        InsertAt::End,
                        "rules",
                        Literal::object([(rule, Literal::text("off"))]),
                    ),
                };
                edit::all(overrides.map(|level| edit::set_text(level, "off")).chain([general]))
            }
            Self::Bind { file, members } => bind(root, &vfs::relative(folder, file), members),
            Self::Assign { file, spec } => {
                let file = vfs::relative(folder, file);
                let patterns_of = |entry: Node<'_>| {
                    entry
                        .children_of("files")
                        .filter_map(Node::as_str)
                        .map(|file| patterns::tidy(file).to_owned())
                        .collect::<Vec<_>>()
                };
                let decides = |entry: &Node<'_>| {
                    entry.contains("spec")
                        && patterns::Patterns::new(patterns_of(*entry).iter().map(String::as_str))
                            .matches(&file)
                };
                match root
                    .children_of("overrides")
                    .filter(decides)
                    .last()
                    .filter(|entry| patterns_of(*entry) == [file.as_str()])
                {
                    Some(own) => edit::set_member(own, InsertAt::End, "spec", Literal::text(spec)),
                    None => {
                        let entry = [
                            ("files", Literal::List(vec![Literal::text(&file)])),
                            ("spec", Literal::text(spec)),
                        ];
                        edit::append_to(root, "overrides", vec![Literal::object(entry)])
                    }
                }
            }
        }
    }
}

/// The entry has to come last. One that an earlier choice has left there is replaced.
fn bind(root: Node<'_>, file: &str, members: &[(&str, String)]) -> Option<Vec<Edit>> {
    let files = ("files", Literal::List(vec![Literal::text(file)]));
    let entry = Literal::object(
        [files].into_iter().chain(members.iter().map(|(key, text)| (*key, Literal::text(text)))),
    );
    let is_earlier_choice = |entry: &Node<'_>| {
        entry.children_of("files").map(Node::scalar).eq([file])
            && entry.members().all(|member| member.key() == "files" || Contract::KEYS.contains(&member.key()))
            && !edit::has_comments(*entry)
    };
    match root.children_of("overrides").last().filter(is_earlier_choice) {
        Some(earlier) => edit::replace(earlier, &entry),
        None => edit::append_to(root, "overrides", vec![entry]),
    }
}
