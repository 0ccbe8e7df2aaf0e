use speclens::features::{navigation, rename};
use speclens::rules::Location;

use crate::support::fixture;
use crate::support::library::{Library, Opened, applied};

fn open<'a>(library: &'a Library, name: &str, before_cursor: &str) -> Opened<'a> {
    let text = fixture(&format!("fixtures/valid/{name}"));
    assert!(text.contains(before_cursor));
    library.open(name, &text.replacen(before_cursor, &format!("{before_cursor}$0"), 1))
}

/// Each as "file:line".
fn lines(opened: &Opened<'_>, locations: Vec<Location>) -> Vec<String> {
    let line = |location: Location| {
        let path = location.path.as_deref().or(opened.analysis.tree.path()).unwrap();
        let line = std::fs::read_to_string(path).unwrap()[..location.span.start()].split('\n').count();
        format!("{}:{line}", path.file_name().unwrap().display())
    };
    locations.into_iter().map(line).collect()
}

fn renamed(opened: &Opened<'_>, name: &str) -> Result<Vec<String>, String> {
    rename::rename(opened.document(), opened.cursor, name).unwrap().map(|files| applied(&files))
}

#[test]
fn every_kind_of_name_leads_to_its_definition_and_its_uses() {
    let library = Library::of_valid_fixtures();
    for (name, before_cursor, definition, uses) in [
        (
            "ujg-session.json",
            "\"stateId\": \"",
            "ujg-bundle.json:15",
            &["ujg-session.json:5", "ujg-bundle.json:17"][..],
        ),
        (
            "jello-entities.json",
            "43\": [\"0x",
            "jello-pot.json:2",
            &["jello-entities.json:11", "jello-bed.json:7"],
        ),
        (
            "collection-plants.json",
            "\"writetemplate\": \"e",
            "collection-plants.json:22",
            &["collection-plants.json:7"],
        ),
        (
            "collection-plants.json",
            "\"data\": { \"na",
            "collection-plants.json:11",
            &["collection-plants.json:6"],
        ),
        ("envelope-plant.json", "[\"canS", "envelope-plant.json:21", &["envelope-plant.json:26"]),
        ("envelope-plant.json", "\"pot\": { \"id\": ", "envelope-pots.json:3", &["envelope-plant.json:5"]),
        (
            "papinet-api.yaml",
            "schemas/Re",
            "papinet-api.yaml:33",
            &["papinet-api.yaml:16", "papinet-api.yaml:26"],
        ),
    ] {
        let opened = open(&library, name, before_cursor);
        let (document, cursor) = (opened.document(), opened.cursor);
        assert_eq!(lines(&opened, navigation::definitions(document, cursor)), [definition]);
        assert_eq!(lines(&opened, navigation::references(document, cursor, false)), uses);
        let in_this_file = uses.iter().chain([&definition]).filter(|place| place.starts_with(name)).count();
        assert_eq!(navigation::highlights(document, cursor).len(), in_this_file);
    }
}

#[test]
fn a_rename_changes_the_name_and_nothing_else() {
    let library = Library::of_valid_fixtures();
    for (name, before_cursor, old, new, written) in [
        ("envelope-plant.json", "\"canW", "canWater", "can\"Pour", "can\\\"Pour"),
        ("collection-plants.json", "\"hei", "height", "tallness", "tallness"),
        ("papinet-api.yaml", "schemas/Re", "Reel", "Roll", "Roll"),
    ] {
        let opened = open(&library, name, before_cursor);
        assert_eq!(
            renamed(&opened, new).unwrap(),
            [opened.text().replace(old, written).replace("Rolls", "Reels")]
        );
    }
    let files = renamed(&open(&library, "envelope-plant.json", "\"pot\": { \"id\": "), "8").unwrap();
    assert_eq!(
        files,
        ["envelope-plant.json", "envelope-pots.json"]
            .map(|name| fixture(&format!("fixtures/valid/{name}")).replace(r#""id": 7"#, r#""id": 8"#))
    );
}

#[test]
fn a_renamed_fingerprint_keeps_the_notation_of_each_place() {
    let library = Library::of_valid_fixtures();
    let files = renamed(&open(&library, "jello-pot.json", "0x"), "AAAAAAAAAAAAAAAAAAAAAAAAAAA=").unwrap();
    let zeros = "0".repeat(40);
    assert!(
        files[0].contains(&format!("\"0x{zeros}\""))
            && files[1].contains(&format!("5b{zeros}5d"))
            && files.len() == 3
    );
}

#[test]
fn a_rename_refuses_a_name_that_collides_or_cannot_be() {
    let library = Library::of_valid_fixtures();
    for (name, before_cursor, new, why) in [
        ("ujg-session.json", "\"id\": \"", "urn:nursery:fill", "`ujg-bundle.json` already has the id"),
        ("envelope-plant.json", "\"canW", "canSell", "this file already has the permission flag"),
        ("envelope-plant.json", "\"canW", "", "empty"),
        ("jello-pot.json", "0x", "Pot2", "20 bytes"),
        ("papinet-api.yaml", "schemas/Re", "a/b", "only letters"),
    ] {
        let refusal = renamed(&open(&library, name, before_cursor), new).unwrap_err();
        assert!(refusal.contains(why), "{refusal}");
    }
}

#[test]
fn definitions_are_listed_for_a_file_and_for_the_workspace() {
    let library = Library::of_valid_fixtures();
    let names =
        |found: Vec<navigation::Outlined>| found.into_iter().map(|symbol| symbol.name).collect::<Vec<_>>();
    assert_eq!(
        names(navigation::outline(open(&library, "envelope-plant.json", "{").document())),
        ["12", "canWater", "canSell"]
    );
    assert_eq!(
        names(navigation::search(&library.workspace, "POT")),
        ["7", "Pot", "urn:nursery:repot", "urn:nursery:choose"]
    );
}

#[test]
fn the_outline_of_a_huge_file_is_its_start() {
    let states: Vec<_> =
        (0..6000).map(|n| serde_json::json!({"type": "State", "id": format!("s{n}")})).collect();
    let (library, journey) =
        (Library::default(), serde_json::json!({"type": "Journey", "id": "j", "states": states}));
    let outline = navigation::outline(library.open("a.ujg.json", &journey.to_string()).document());
    assert_eq!((outline.len(), outline[0].name.as_str(), outline[4999].name.as_str()), (5000, "j", "s4998"));
}
