//! Documents built from an empty file by completions and code actions alone.

use speclens::rules::Severity;

use crate::support::library::Library;

struct Author {
    library: Library,
    text: String,
}

impl Author {
    fn start(kind: &str) -> Self {
        let library = Library::of_valid_fixtures();
        let text = library.open("new.json", "$0").completed(kind, true);
        Self { library, text }
    }

    fn with_cursor_after(&self, anchor: &str) -> String {
        let at =
            self.text.rfind(anchor).unwrap_or_else(|| panic!("no {anchor} in {}", self.text)) + anchor.len();
        [&self.text[..at], "$0", &self.text[at..]].concat()
    }

    /// Completes right after the last `anchor`.
    #[track_caller]
    fn pick(mut self, anchor: &str, label: &str) -> Self {
        self.text = self.library.open("new.json", &self.with_cursor_after(anchor)).completed(label, true);
        self
    }

    #[track_caller]
    fn act(mut self, anchor: &str, title: &str) -> Self {
        self.text = self.library.open("new.json", &self.with_cursor_after(anchor)).acted(title).remove(0);
        self
    }

    fn type_over(mut self, placeholder: &str, text: &str) -> Self {
        assert!(self.text.contains(placeholder), "no {placeholder} in {}", self.text);
        self.text = self.text.replacen(placeholder, text, 1);
        self
    }

    #[track_caller]
    fn finish(self, spec: &str, holds: &[&str]) {
        let opened = self.library.open("new.json", &self.text);
        assert_eq!(opened.spec(), Some(spec));
        assert!(
            opened.findings.iter().all(|finding| finding.severity < Severity::Warning),
            "{:?} in {}",
            opened.messages(),
            self.text
        );
        assert!(holds.iter().all(|part| self.text.contains(part)), "{}", self.text);
    }
}

#[test]
fn an_envelope() {
    Author::start("envelope")
        .type_over("resource", "bed")
        .pick(r#""identity": {"#, "slug")
        .pick(r#""actions": {"#, "delete")
        .pick(r#""delete": {"#, "requires")
        .pick(r#""permissions": {"#, "canDelete")
        .pick(r#""requires": ["#, "canDelete")
        .finish("envelope", &[r#""requires": ["canDelete"]"#, "/beds/1"]);
}

#[test]
fn a_jello_layout() {
    Author::start("jello-layout")
        .type_over("Example", "Harvest")
        .pick(r#""Harvest","#, "property entry")
        .type_over("property", "weight")
        .pick(r#""weight": ""#, "Double")
        .act("Harvest", "Sort layout properties")
        .act("Harvest", "Update the fingerprint")
        .finish("jello", &[r#"{"weight": "Double"}"#]);
}

#[test]
fn jello_entities() {
    Author::start("jello-entity")
        .pick("{", "Bed")
        .pick("{", "present")
        .finish("jello", &[r#"{"present": ""#]);
}

#[test]
fn a_collection() {
    Author::start("collection")
        .pick(r#""links": ["#, "link")
        .pick(r#""links": [{"#, "writetemplate")
        .type_over(r#""writetemplate": """#, r#""writetemplate": "add""#)
        .act(r#""writetemplate": "a"#, "Create the write template `add`")
        .pick(r#""fields": ["#, "write field")
        .pick(r#""items": ["#, "item")
        .finish("collection", &["writetemplates"]);
}

#[test]
fn a_papinet_definition() {
    Author::start("papinet")
        .pick(r#""properties": {"#, "timestamp")
        .pick(r#""responses": {"#, "204")
        .pick(r#""properties": {"#, "dateTime")
        .type_over("dateTime", "loading_date")
        .act("loading_", "Rename to `loadingDate`")
        .finish("papinet", &["date-time", "loadingDate"]);
}

#[test]
fn a_ujg_bundle() {
    Author::start("ujg")
        .pick(r#""transitions": ["#, "transition")
        .pick(r#""items": ["#, "UJG object")
        .type_over(r#""to": """#, r#""to": "nursery""#)
        .pick(r#""to": "nursery"#, "urn:nursery:choose")
        .pick(r#""type": "State","#, "createdAt")
        .finish("ujg", &["urn:nursery:choose", "createdAt"]);
}
