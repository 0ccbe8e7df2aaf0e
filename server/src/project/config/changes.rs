//! Edits of `speclens.json` that keep its comments and its style.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::{Contract, FILE_NAME, patterns};
use crate::project::Workspace;
use crate::syntax::edit::{self, Edit, InsertAt};
use crate::syntax::encoding::Decoded;
use crate::syntax::{self, Format, Literal, Node};
use crate::text::quote::json_string;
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

pub struct Ignored {
    pub file: PathBuf,
    /// Which of the file's several, counting from 1.
    pub document: Option<usize>,
    pub rule: String,
    pub pointer: Option<String>,
    pub count: Option<usize>,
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
            Self::Ignore(entries) => ignore(root, folder, entries),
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

/// An entry to a line, so that a long list can be reviewed. One that is there already gets the new count.
fn ignore(root: Node<'_>, folder: &Path, entries: &[Ignored]) -> Option<Vec<Edit>> {
    let key = |entry: Node<'_>| {
        ["file", "document", "rule", "pointer"]
            .map(|key| entry.get(key).map(|value| value.scalar().to_owned()))
    };
    let counts: FxHashMap<_, Node<'_>> =
        root.children_of("ignore").filter_map(|entry| Some((key(entry), entry.get("count")?))).collect();
    let (mut edits, mut lines) = (Vec::new(), Vec::new());
    for Ignored { file, document, rule, pointer, count } in entries {
        let (file, document) = (vfs::relative(folder, file), document.map(|number| number.to_string()));
        let known = counts.get(&[Some(file.clone()), document.clone(), Some(rule.clone()), pointer.clone()]);
        if let Some((known, count)) = known.zip(*count) {
            edits.push(edit::replace(*known, &Literal::bare(count)));
            continue;
        }
        let members = [
            ("file", Some(json_string(&file))),
            ("document", document),
            ("rule", Some(json_string(rule))),
            ("pointer", pointer.as_deref().map(json_string)),
            ("count", count.map(|count| count.to_string())),
        ];
        let members: Vec<String> =
            members.into_iter().filter_map(|(key, value)| Some(format!("\"{key}\": {}", value?))).collect();
        lines.push(Literal::Source(format!("{{ {} }}", members.join(", "))));
    }
    if !lines.is_empty() {
        edits.push(edit::append_to(root, "ignore", lines));
    }
    edit::all(edits)
}
