//! The analysis and the features, called directly.

use std::path::Path;

use speclens::features::actions::{self, Effect};
use speclens::features::{Document, FileEdits, completion};
use speclens::project::{Analysis, Source, Workspace};
use speclens::rules::{Applicability, Finding};
use speclens::syntax::{Span, edit};

use super::folder::Folder;

/// A workspace whose files on disk are indexed.
#[derive(Default)]
pub struct Library {
    pub workspace: Workspace,
    pub folder: Option<Folder>,
}

pub struct Opened<'a> {
    pub library: &'a Library,
    pub analysis: Analysis,
    pub findings: Vec<Finding>,
    /// Where `$0` stood in the text.
    pub cursor: usize,
}

impl Library {
    pub fn with<N: AsRef<str>, T: AsRef<[u8]>>(files: impl IntoIterator<Item = (N, T)>) -> Self {
        let (workspace, folder) = (Workspace::default(), Folder::new(files));
        workspace.set_folders(vec![folder.root.clone()]);
        workspace.catch_up(&workspace.project_of_folder(&folder.root));
        Self { workspace, folder: Some(folder) }
    }

    pub fn of_valid_fixtures() -> Self {
        Self::with(super::fixtures("fixtures/valid"))
    }

    pub fn open(&self, name: &str, text: &str) -> Opened<'_> {
        let root =
            self.folder.as_ref().map_or(Path::new("/speclens/has/no/such/folder"), |folder| &folder.root);
        let analysis =
            self.workspace.analyse(Source::new(Some(&root.join(name)), text.replacen("$0", "", 1)));
        let findings = self.workspace.findings(&analysis);
        assert!(findings.iter().all(|finding| finding.rule.id != "json/internal-error"), "{text}");
        Opened { library: self, analysis, findings, cursor: text.find("$0").unwrap_or(0) }
    }

    /// Asserts the findings, each as "rule pointer", and that their fixes keep every promise.
    #[track_caller]
    pub fn check(&self, name: &str, text: &str, expected: &[&str]) {
        let opened = self.open(name, text);
        assert_eq!(opened.summary(), expected, "{:#?}\nin {text}", opened.messages());
        opened.check_fixes();
    }
}

#[track_caller]
pub fn check(name: &str, text: &str, expected: &[&str]) {
    Library::default().check(name, text, expected);
}

/// The text after all fixes, safe or not.
pub fn fixed(name: &str, text: &str) -> String {
    Library::default().open(name, text).settled(Applicability::Unsafe)
}

pub fn message(name: &str, text: &str) -> String {
    Library::default().open(name, text).messages().join("\n")
}

impl<'a> Opened<'a> {
    pub fn document(&self) -> Document<'_> {
        Document { workspace: &self.library.workspace, analysis: &self.analysis, findings: &self.findings }
    }

    pub fn text(&self) -> &str {
        &self.analysis.source.text
    }

    pub fn spec(&self) -> Option<&'static str> {
        self.analysis.spec().map(|spec| spec.base().id)
    }

    pub fn summary(&self) -> Vec<String> {
        self.findings
            .iter()
            .map(|finding| {
                format!("{} {}", finding.rule.id, finding.pointer(&self.analysis.tree)).trim_end().to_owned()
            })
            .collect()
    }

    pub fn messages(&self) -> Vec<&str> {
        self.findings.iter().map(|finding| finding.message.as_str()).collect()
    }

    /// The same file after an edit, which keeps its spec as it would in an editor.
    pub fn changed_to(&self, text: String) -> Opened<'a> {
        let workspace = &self.library.workspace;
        let analysis = workspace.analyse(Source {
            previous: self.analysis.spec().cloned(),
            ..self.analysis.source.with_text(text)
        });
        Opened { library: self.library, findings: workspace.findings(&analysis), analysis, cursor: 0 }
    }

    pub fn settled(&self, most_unsafe: Applicability) -> String {
        self.library
            .workspace
            .fix_until_stable(&self.analysis, most_unsafe)
            .map_or(self.text().to_owned(), |settled| settled.text)
    }

    /// Each fix adds no syntax error and removes its finding, and all of them together settle.
    #[track_caller]
    pub fn check_fixes(&self) {
        let same = |opened: &Opened<'_>, finding: &Finding| {
            opened.findings.iter().filter(|other| other.message == finding.message).count()
        };
        for finding in &self.findings {
            for fix in self
                .library
                .workspace
                .with_context(&self.analysis, |context| finding.fixes(context).collect::<Vec<_>>())
            {
                let after = self.changed_to(edit::apply(self.text(), &fix.edits));
                assert!(
                    after.analysis.tree.errors().len() <= self.analysis.tree.errors().len(),
                    "{} broke {}",
                    fix.title,
                    after.text()
                );
                assert!(
                    same(&after, finding) < same(self, finding),
                    "{} left its finding in {}",
                    fix.title,
                    after.text()
                );
            }
        }
        for most_unsafe in [Applicability::Safe, Applicability::Unsafe] {
            let once = self.changed_to(self.settled(most_unsafe));
            assert_eq!(once.settled(most_unsafe), once.text(), "fixes do not settle");
        }
    }

    pub fn labels(&self) -> Vec<String> {
        completion::complete(self.document(), self.cursor, false)
            .into_iter()
            .map(|completion| completion.label)
            .collect()
    }

    /// The text after a completion is accepted, with a snippet's placeholders left as they are.
    #[track_caller]
    pub fn completed(&self, label: &str, as_snippet: bool) -> String {
        let completions = completion::complete(self.document(), self.cursor, as_snippet);
        let mut chosen = completions
            .into_iter()
            .find(|completion| completion.label == label)
            .unwrap_or_else(|| panic!("no {label} in {:?}", self.labels()));
        if as_snippet {
            chosen.edit.text = expand_snippet(&chosen.edit.text);
        }
        edit::apply(self.text(), &chosen.comma.into_iter().chain([chosen.edit]).collect::<Vec<_>>())
    }

    pub fn action_titles(&self) -> Vec<String> {
        actions::actions(self.document(), Span::at(self.cursor))
            .into_iter()
            .map(|action| action.title)
            .collect()
    }

    /// The new text of each file that the action changes, this one first.
    #[track_caller]
    pub fn acted(&self, title: &str) -> Vec<String> {
        let action = actions::actions(self.document(), Span::at(self.cursor))
            .into_iter()
            .find(|action| action.title == title);
        let Some(Effect::Edit(files)) = action.map(|action| action.effect) else {
            panic!("no {title} in {:?}", self.action_titles())
        };
        applied(&files)
    }
}

pub fn applied(files: &[FileEdits]) -> Vec<String> {
    files.iter().map(|file| edit::apply(&file.text, &file.edits)).collect()
}

/// What an editor shows for a snippet. Anything but an escape or a numbered tab stop is a fault.
pub fn expand_snippet(snippet: &str) -> String {
    let (mut text, mut is_in_placeholder, mut characters) =
        (String::new(), false, snippet.chars().peekable());
    while let Some(character) = characters.next() {
        match character {
            '\\' => text.push(characters.next_if(|next| "$}\\".contains(*next)).unwrap_or('\\')),
            '}' if is_in_placeholder => is_in_placeholder = false,
            '$' => {
                is_in_placeholder = characters.next_if_eq(&'{').is_some();
                assert!(
                    std::iter::from_fn(|| characters.next_if(char::is_ascii_digit)).count() > 0,
                    "a bare $ in {snippet}"
                );
                characters.next_if(|next| is_in_placeholder && *next == ':');
                if characters.next_if(|next| is_in_placeholder && *next == '|').is_some() {
                    let choices: String = characters.by_ref().take_while(|next| *next != '|').collect();
                    text.push_str(choices.split(',').next().unwrap());
                }
            }
            _ => text.push(character),
        }
    }
    text
}
