//! A change that mends a finding, and how far it can be trusted without a person looking.

use std::path::Path;
use std::sync::Arc;

use super::{Context, FileEdits, Severity, WorkspaceEdit};
use crate::syntax::edit::{self, Edit};
use crate::syntax::{Node, NodeId, Tree};
use crate::text::nearest::Guess;
use crate::text::quote::{code, string};

type BuildEdits = dyn Fn(&Context<'_>) -> Vec<Edit>;

/// What a fix promises, from the most to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Applicability {
    /// Keeps meaning, ids and links, and never turns a passing check into a failing one.
    Safe,
    /// Renames, moves or adds a placeholder. Every non-empty value survives, under the right name.
    Unsafe,
    /// Guesses or deletes, so only a person applies it.
    Manual,
}

impl Applicability {
    pub fn name(self) -> &'static str {
        match self {
            Self::Safe => "safe",
            Self::Unsafe => "unsafe",
            Self::Manual => "manual",
        }
    }
}

pub struct Fix {
    pub title: String,
    pub applicability: Applicability,
    /// Whether it comes from a "did you mean".
    pub is_guess: bool,
    /// Whether it makes a value up. In bulk it waits for the other fixes, as one may bring the real value.
    pub is_placeholder: bool,
    pub edits: Vec<Edit>,
    pub elsewhere: Option<Elsewhere>,
    pub rename: Option<Rename>,
    /// Texts that mean nothing after it. It is withheld while a file that it does not change holds one.
    pub retired: Vec<String>,
    /// Why it cannot be made, where that showed while it was built. It then has no edits.
    pub obstacle: Option<String>,
}

/// The part of a fix that lies in other files.
pub enum Elsewhere {
    /// Built from each file as it is by then, so such fixes are applied one at a time.
    InEach {
        paths: Vec<Arc<Path>>,
        edits_in: Box<BuildEdits>,
    },
    Known(Vec<FileEdits>),
}

/// A fix that cannot be made whole.
pub struct Withheld {
    pub title: String,
    pub applicability: Applicability,
    pub reason: String,
}

/// The rest of a rename, which takes a look at the project to work out.
pub enum Rename {
    Key(NodeId, String),
    /// Of a key that is wrong in this place alone.
    Slip(NodeId, String),
    Text(NodeId, String),
}

impl Elsewhere {
    pub fn files(self, context: &Context<'_>) -> WorkspaceEdit {
        context.writable(match self {
            Self::Known(files) => files,
            Self::InEach { paths, edits_in } => paths
                .iter()
                .filter_map(|path| context.edits_in(path, |other| Ok(edits_in(other))).transpose())
                .collect::<WorkspaceEdit>()?,
        })
    }
}

impl Fix {
    pub fn new(
        applicability: Applicability,
        title: impl Into<String>,
        edits: Option<Vec<Edit>>,
    ) -> Option<Self> {
        let edits = edits.filter(|edits| !edits.is_empty())?;
        Some(Self::of(applicability, title.into(), edits))
    }

    fn of(applicability: Applicability, title: String, edits: Vec<Edit>) -> Self {
        Self {
            title,
            applicability,
            is_guess: false,
            is_placeholder: false,
            edits,
            elsewhere: None,
            rename: None,
            retired: Vec::new(),
            obstacle: None,
        }
    }

    pub fn withheld(applicability: Applicability, title: &str, reason: String) -> Self {
        Self { obstacle: Some(reason), ..Self::of(applicability, title.to_owned(), Vec::new()) }
    }

    /// Renames a member together with all that names it, in any file.
    pub fn rename_everywhere(applicability: Applicability, member: Node<'_>, name: &str) -> Self {
        let (title, edits) = (format!("Rename to {}", code(name)), edit::rename(member, name));
        let rename = Some(Rename::Key(member.id(), name.to_owned()));
        Self { rename, ..Self::of(applicability, title, edits.unwrap_or_default()) }
    }

    /// The same for a string of a definition that other places repeat.
    pub fn set_text_everywhere(applicability: Applicability, node: Node<'_>, text: &str) -> Self {
        let (title, edits) = (format!("Change to {}", string(text)), edit::set_text(node, text));
        let rename = Some(Rename::Text(node.id(), text.to_owned()));
        Self { rename, ..Self::of(applicability, title, edits.unwrap_or_default()) }
    }

    pub fn retiring(self, retired: Vec<String>) -> Self {
        Self { retired, ..self }
    }

    pub fn assure_none_left(&self, context: &Context<'_>) -> Result<(), String> {
        let edited = match &self.elsewhere {
            Some(Elsewhere::InEach { paths, .. }) => paths.as_slice(),
            _ => &[],
        };
        context.assure_none_left(&self.retired, edited)
    }

    /// With all the edits of its rename, if it is one.
    pub(super) fn completed(mut self, context: &Context<'_>) -> Result<Self, Withheld> {
        let whole = match self.rename.take() {
            None => match self.obstacle.take().map_or_else(|| self.assure_none_left(context), Err) {
                Ok(()) => return Ok(self),
                Err(reason) => Err(reason),
            },
            Some(Rename::Key(member, name)) => context.contracts.rename_key(member, &name),
            Some(Rename::Slip(member, name)) => context.contracts.respell_key(member, &name),
            Some(Rename::Text(value, text)) => context.contracts.rename_text(value, &text),
        };
        let (own, others): (Vec<FileEdits>, Vec<FileEdits>) = match whole {
            Ok(files) => files.into_iter().partition(|file| file.path.is_none()),
            Err(reason) => {
                return Err(Withheld { title: self.title, applicability: self.applicability, reason });
            }
        };
        let edits = own.into_iter().flat_map(|file| file.edits).collect();
        Ok(Self { edits, elsewhere: (!others.is_empty()).then_some(Elsewhere::Known(others)), ..self })
    }

    pub fn set_text(applicability: Applicability, node: Node<'_>, text: &str) -> Option<Self> {
        Self::new(applicability, format!("Change to {}", string(text)), edit::set_text(node, text))
    }

    pub fn rename(applicability: Applicability, member: Node<'_>, name: &str) -> Option<Self> {
        Self::new(applicability, format!("Rename to {}", code(name)), edit::rename(member, name))
    }

    pub fn remove(applicability: Applicability, member: Node<'_>) -> Option<Self> {
        if !member.is_member() {
            return None;
        }
        Self::new(applicability, format!("Remove {}", code(member.key())), edit::remove(member))
    }

    pub fn set_guessed_text(node: Node<'_>, guess: &Guess) -> Option<Self> {
        Some(Self::set_text(Applicability::Unsafe, node, &guess.name)?.resting_on(guess))
    }

    pub fn rename_to_guess(member: Node<'_>, guess: &Guess) -> Option<Self> {
        let fix = Self::rename(Applicability::Unsafe, member, &guess.name)?.resting_on(guess);
        Some(Self { rename: Some(Rename::Slip(member.id(), guess.name.clone())), ..fix })
    }

    /// A guess is applied in bulk only if it mends a slip.
    pub fn resting_on(self, guess: &Guess) -> Self {
        let trust = if guess.is_slip { Applicability::Unsafe } else { Applicability::Manual };
        Self { is_guess: true, ..self.at_most(trust) }
    }

    /// Promises no more than `applicability` does.
    pub fn at_most(self, applicability: Applicability) -> Self {
        Self { applicability: self.applicability.max(applicability), ..self }
    }

    pub fn manual_if(self, is_doubtful: bool) -> Self {
        if is_doubtful { self.at_most(Applicability::Manual) } else { self }
    }

    /// A move leaves the comments around a member behind, for a person to put right.
    pub fn moving(self, member: Node<'_>) -> Self {
        self.manual_if(edit::is_commented(member))
    }

    /// The same for [`edit::gather`], which keeps the place of the first member that is in `object`.
    pub fn gathering(self, members: &[(Node<'_>, &str)], object: Node<'_>) -> Self {
        let members = members.iter().map(|(member, _)| *member);
        let first = members.clone().filter(|member| member.parent() == Some(object)).map(Node::id).min();
        members.filter(|member| Some(member.id()) != first).fold(self, Self::moving)
    }

    pub fn placeholder(self) -> Self {
        Self { is_placeholder: true, ..self }
    }

    /// With edits of the file in place of edits of the tree's text, unless its place in a page forbids them.
    pub fn written_back(self, tree: &Tree) -> Option<Self> {
        // What a page shows is no reason to change other files.
        let elsewhere = self.elsewhere.filter(|_| tree.blocks().is_empty());
        Some(Self { edits: tree.write_back(self.edits)?, elsewhere, ..self })
    }

    /// Editors apply the preferred fix on one key, unseen.
    pub fn may_be_preferred(&self) -> bool {
        self.applicability < Applicability::Manual
    }

    /// Below a warning, the text may well be right as it is.
    pub(super) fn for_severity(self, severity: Severity) -> Self {
        if self.is_guess && severity < Severity::Warning {
            return Self { applicability: Applicability::Manual, ..self };
        }
        self
    }
}
