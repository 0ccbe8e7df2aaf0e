//! The JSON-LD edition.

use speclens::features::{hints, navigation, rename};
use speclens::rules::Applicability;
use speclens::syntax::Span;

use crate::support::folder::Folder;
use crate::support::library::{self, Library, applied, fixed};
use crate::support::{fixture, fixtures};

const CONTEXT: &str = r#""@context": "https://ujg.specs.openuji.org/ed/ns/context.jsonld""#;

pub fn document(members: &str) -> String {
    format!(r#"{{{CONTEXT}, "@type": "UJGDocument", "@id": "urn:t:document", {members}}}"#)
}

/// Without the note that every such document gets.
fn findings(library: &Library, name: &str, text: &str) -> Vec<String> {
    let opened = library.open(name, text);
    opened.check_fixes();
    let mut summary = opened.summary();
    let note = summary.iter().position(|line| line.starts_with("ujg/newer-edition"));
    summary.remove(note.unwrap_or_else(|| panic!("no note in {summary:?} for {text}")));
    summary.iter().map(|line| line.trim_start_matches("ujg/").to_owned()).collect()
}

#[track_caller]
fn check(text: &str, expected: &[&str]) {
    assert_eq!(findings(&Library::default(), "a.jsonld", text), expected, "{text}");
}

#[track_caller]
fn check_nodes(nodes: &str, expected: &[&str]) {
    check(&document(&format!(r#""nodes": [{{"@type": "State", "@id": "urn:t:pot"}}, {nodes}]"#)), expected);
}

#[track_caller]
fn check_members(members: &str, expected: &[&str]) {
    check_nodes(&format!(r#"{{"@type": "Thing", "@id": "urn:t:thing", {members}}}"#), expected);
}

fn garden() -> Library {
    Library::with(fixtures("fixtures/journeys"))
}

fn repotting(before_cursor: &str) -> String {
    fixture("fixtures/journeys/repotting.jsonld").replacen(before_cursor, &format!("{before_cursor}$0"), 1)
}

#[test]
fn each_form_of_a_document_passes() {
    let node = r#""@type": ["State", "Screen"], "@id": "urn:t:pot""#;
    check(&document(r#""imports": []"#), &[]);
    check(&document(&format!(r#""nodes": {{{node}}}"#)), &[]);
    check(&format!(r#"{{{CONTEXT}, "@graph": [{{{node}}}]}}"#), &[]);
    check(&format!("{{{CONTEXT}, {node}}}"), &[]);
    check(&format!("[{{{CONTEXT}, {node}}}]"), &[]);
    let aliases = r#""@context": [{"type": "@type", "id": "@id"}], "type": "UJGDocument", "nodes": []"#;
    library::check("a.json", &format!("{{{aliases}}}"), &[]);
    for (name, text) in fixtures("fixtures/journeys").iter().filter(|(name, _)| name.ends_with(".jsonld")) {
        assert_eq!(findings(&garden(), name, text), [""; 0]);
    }
}

#[test]
fn the_form_is_checked() {
    check(r#"{"@type": "UJGDocument"}"#, &["document-form", "document-form"]);
    check(&format!(r#"{{{CONTEXT}, "@id": "urn:t:a", "nodes": []}}"#), &["document-form"]);
    check(&document(r#""nodes": 1, "imports": [1]"#), &["items /nodes", "reserved-key /imports/0"]);
    check_nodes(r#""urn:t:pot", {"@type": "State"}"#, &["items /nodes/1", "items /nodes/2"]);
    check_nodes(r#"{"@type": 1, "@id": ""}"#, &["reserved-key /nodes/1/@type", "reserved-key /nodes/1/@id"]);
    check_members(
        r#""extensions": {"tool": {}, "a.b": {}}"#,
        &["extension-namespace /nodes/1/extensions/tool"],
    );
    check_members(r#""id": 1, "name": [], "createdAt": "noon", "journeyRef": "urn:t:pot""#, &[]);
}

#[test]
fn only_what_is_evident_is_added_in_bulk() {
    let untyped =
        format!(r#"{{{CONTEXT}, "@id": "urn:t:a", "nodes": [{{"@type": "State", "id": "urn:t:b"}}]}}"#);
    let mended =
        untyped.replace(r#""@id""#, r#""@type": "UJGDocument", "@id""#).replace(r#""id""#, r#""@id""#);
    assert_eq!(fixed("a.jsonld", &untyped), mended);
    let without_context = r#"{"@type": "UJGDocument", "@id": "urn:t:a"}"#;
    assert_eq!(fixed("a.jsonld", without_context), without_context);
}

#[test]
fn the_note_says_what_is_not_checked() {
    let text = document(r#""imports": ["https://garden.example/a.jsonld", "urn:t:b"]"#);
    library::check("a.jsonld", &text, &["ujg/newer-edition /@type"]);
    assert!(
        library::message("a.jsonld", &text).ends_with("not checked, nor is the content of 2 remote imports")
    );
}

#[test]
fn only_typed_nodes_define_ids() {
    check_nodes(r#"{"@type": "Surface", "@id": "urn:t:pot"}"#, &["duplicate-id /nodes/1/@id"]);
    check_nodes(r#"{"@id": "urn:t:pot", "tags": ["more"]}"#, &[]);
    check_nodes(r#"{"@id": "urn:t:bed", "label": "Bed"}"#, &["unresolved-reference /nodes/1/@id"]);
    let again = r#"{"@type": "State", "@id": "urn:t:pot", "to": "urn:t:nowhere"}"#;
    check_members(
        &format!(r#""payload": {again}, "extensions": {{"a.b": {again}}}, "x": {{"to": "y"}}"#),
        &[],
    );
    check_members(r#""parts": [{"@type": "Part", "@id": "urn:t:part"}], "partRef": "urn:t:part""#, &[]);
}

#[test]
fn references_are_known_by_their_names() {
    for key in ["from", "to", "startState", "subjourneyId", "potRef", "potRefs", "routing:potRef"] {
        for (value, place) in [("_", ""), ("[_]", "/0"), (r#"{"@id": _}"#, "/@id")] {
            check_members(&format!(r#""{key}": {}"#, value.replace('_', r#""urn:t:pot""#)), &[]);
            let dangling = format!(r#""{key}": {}"#, value.replace('_', r#""urn:t:shed""#));
            check_members(&dangling, &[&format!("unresolved-reference /nodes/1/{key}{place}")]);
        }
    }
    check_members(r#""to": 7, "from": null"#, &["reference-type /nodes/1/to"]);
    check_members(r#""sessionId": "urn:t:shed", "href": "urn:t:shed", "tags": ["urn:t:shed"]"#, &[]);
}

#[test]
fn a_modules_own_name_needs_no_definition() {
    check_members(r#""modalityRefs": ["observability:pointer"]"#, &[]);
    let nodes = |to: &str| format!(r#"{{"@type": "State", "@id": "state:basket", "to": "{to}"}}"#);
    for to in ["state:shed", "stat:basket", "urn:shed", "shed"] {
        check_nodes(&nodes(to), &["unresolved-reference /nodes/1/to"]);
    }
}

#[test]
fn contexts_are_of_one_edition() {
    let text = fixture("fixtures/journeys/help.jsonld");
    let with = |other: &str| {
        text.replace("\"https", "[\"https").replace(".jsonld\"", &format!(".jsonld\", {other}]"))
    };
    check(
        &with(r#""https://garden.example/tr/1/ns/a", "https://ujg.specs.openuji.org/ed/ns/a.jsonld""#),
        &[],
    );
    check(
        &with(r#""https://ujg.specs.openuji.org/tr/2026.06/ns/a.jsonld""#),
        &["mixed-editions /@context/1"],
    );
    let prefix = with(r#"{"l10n": "https://ujg.specs.openuji.org/tr/2026.06/ns/l10n#"}"#);
    check(&prefix, &["mixed-editions /@context/1/l10n"]);
    assert_eq!(fixed("a.jsonld", &prefix), prefix);
    assert!(!Library::default().open("a.jsonld", &prefix).settled(Applicability::Manual).contains("2026"));
}

#[test]
fn imports_are_followed_through_ignored_files_and_cycles() {
    let importing = |import: &str, id: &str| {
        document(&format!(
            r#""imports": "{import}", "nodes": [{{"@type": "State", "@id": "{id}", "to": "urn:t:far"}}]"#
        ))
    };
    let folder = Folder::new([
        ("speclens.json", r#"{"exclude": ["my parts/**"]}"#.to_owned()),
        ("a.jsonld", importing("my%20parts/b.jsonld", "urn:t:a")),
        ("my parts/b.jsonld", importing("./c.jsonld#top", "urn:t:b")),
        ("my parts/c.jsonld", importing("../a.jsonld", "urn:t:far")),
    ]);
    assert_eq!(folder.findings(""), ["a.jsonld ujg/newer-edition /@type"]);
    std::fs::remove_file(folder.path("my parts/c.jsonld")).unwrap();
    assert!(folder.run("check").stdout.contains("it may come from an import that is not read"));
}

#[test]
fn an_import_that_cannot_be_read_is_reported() {
    let library =
        Library::with([("states.jsonld", document(r#""nodes": []"#)), ("cut.jsonld", "{".to_owned())]);
    let importing =
        |import: &str| document(&format!(r#""imports": ["{import}"]"#)).replace("t:document", "t:main");
    for import in ["./statse.jsonld", "cut.jsonld", "./", "a\\u0000b"] {
        assert_eq!(
            findings(&library, "a.jsonld", &importing(import)),
            ["unresolved-import /imports/0"],
            "{import}"
        );
    }
    let slip = library.open("a.jsonld", &importing("./statse.jsonld"));
    assert_eq!(slip.settled(Applicability::Manual), importing("./states.jsonld"));
    assert_eq!(library.open("a.jsonld", &importing("$0")).labels(), ["./cut.jsonld", "./states.jsonld"]);
    let page = format!("```json\n{}\n```\n", importing("./gone.jsonld"));
    assert_eq!(findings(&library, "a.md", &page), [""; 0]);
}

#[test]
fn every_seeded_duplicate_and_dangling_id_is_found() {
    let (library, text) = (garden(), fixture("fixtures/journeys/repotting.jsonld"));
    let mut counts = [0, 0];
    for (at, _) in text.match_indices("\"urn:garden:").skip(1) {
        let end = at + 1 + text[at + 1..].find('"').unwrap();
        let is_definition = text[..at].ends_with("\"@id\": ");
        let (id, rule) = if is_definition {
            ("urn:garden:repotting", "duplicate-id")
        } else {
            ("urn:garden:nowhere", "unresolved-reference")
        };
        let opened = library.open("repotting.jsonld", &[&text[..=at], id, &text[end..]].concat());
        let is_it =
            |finding: &&speclens::rules::Finding| finding.rule.name() == rule && finding.span.start() == at;
        assert_eq!(opened.findings.iter().filter(is_it).count(), 1, "{rule} at {at}: {:?}", opened.summary());
        counts[usize::from(is_definition)] += 1;
    }
    assert_eq!(counts, [27, 15]);
}

#[test]
fn references_and_imports_lead_to_their_targets_and_show_their_labels() {
    let library = garden();
    for before_cursor in ["GroupRefs\": [\"urn", "[\"./he"] {
        let opened = library.open("repotting.jsonld", &repotting(before_cursor));
        let found = navigation::definitions(opened.document(), opened.cursor);
        assert!(found.len() == 1 && found[0].path.as_ref().unwrap().ends_with("help.jsonld"), "{found:?}");
    }
    let opened = library.open("repotting.jsonld", &repotting(""));
    let shown = hints::hints(opened.document(), Span::new(0, opened.text().len()));
    assert_eq!((shown.len(), shown[2].label.as_str()), (27, "State: Choose a pot"));
}

#[test]
fn a_rename_reaches_other_files_and_members_that_may_be_references() {
    let event = |id: &str| {
        document(&format!(
            r#""nodes": [{{"@type": "Event", "@id": "urn:t:e", "stateRef": "{id}", "previousId": "{id}", "label": "urn:garden:water"}}]"#
        ))
    };
    let wire = |id: &str| {
        format!(r#"{{"type": "Journey", "id": "w", "stateRefs": ["{id}"], "aRef": {{"id": "{id}"}}}}"#)
    };
    let mut files = fixtures("fixtures/journeys");
    files.extend([
        ("e.jsonld".into(), event("urn:garden:water")),
        ("w.json".into(), wire("urn:garden:water")),
    ]);
    let library = Library::with(files);
    let opened = library.open("repotting.jsonld", &repotting("\"urn:garden:wat"));
    let edited = applied(&rename::rename(opened.document(), opened.cursor, "urn:t:soak").unwrap().unwrap());
    assert_eq!(
        edited,
        [opened.text().replace("urn:garden:water", "urn:t:soak"), event("urn:t:soak"), wire("urn:t:soak")]
    );
}

#[test]
fn completion_knows_the_wanted_type_and_the_terms_in_use() {
    let library = garden();
    let labels = |from: &str, to: &str| {
        library.open("repotting.jsonld", &repotting("").replace("$0", "").replacen(from, to, 1)).labels()
    };
    assert_eq!(labels("\"urn:garden:door\",", "\"$0\",")[..2], ["urn:garden:door", "urn:garden:bench"]);
    assert_eq!(
        labels("\"subjourneyId\": \"urn:garden:mix", "\"subjourneyId\": \"$0")[..2],
        ["urn:garden:repot", "urn:garden:mix"]
    );
    assert_eq!(labels("\"urn:garden:water\"]", "\"$0\"]")[0], "urn:garden:water");
    let members = labels("\"nodes\": [", r#""nodes": [{"@type": "JourneyEntry", $0},"#);
    assert_eq!(members, ["@id", "label", "extensions", "stateRef"]);
    assert_eq!(labels("\"nodes\": [", "\"nodes\": [$0")[..3], ["state", "transition", "journey"]);
    assert!(labels("\"State\"", "\"$0\"").contains(&"JourneyExit".to_owned()));
    assert_eq!(labels("\"Choose a pot\"", "\"$0\""), [""; 0]);
}
