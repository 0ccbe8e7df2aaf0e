//! A migration that cannot be made whole changes nothing, and says why.

use super::projects::{
    DEEP, FIX, NAMES, Properties, SIZE, check_stays, edited, edited_project, entity, offers, on_key, renamed,
};
use crate::support::folder::Folder;
use crate::support::library::Library;
use crate::support::{UUID, hex_of, layout};

#[test]
fn a_key_stays_while_a_file_of_no_spec_holds_it() {
    let key = layout("L", SIZE).0;
    let wrapped = format!(r#"{{"entities": {}}}"#, entity("L", SIZE, "1, 2"));
    for (name, text) in [("seed.json", wrapped.clone()), ("seed.yaml", format!("box: 0x{}", hex_of(&key)))] {
        for entities in [entity("L", SIZE, "10, 20"), "0".to_owned()] {
            let files = |layout: String| {
                [("layout.json", layout), ("entity.json", entities.clone()), (name, text.clone())]
            };
            let folder = Folder::new(files(edited("L", SIZE, DEEP)));
            check_stays(&folder, &["entity.json", "layout.json", name]);
            let output = folder.run(FIX);
            assert!(format!("{output:?}").contains(&format!("`{name}` has")), "{output:?}");
            folder.write("speclens.json", format!(r#"{{"exclude": ["{name}"]}}"#));
            assert_eq!(folder.run(FIX).status, 0);

            let library = Library::with(files(layout("L", SIZE).1));
            let opened = library.open("layout.json", &layout("L", SIZE).1.replace("width", "wi$0dth"));
            assert!(renamed(&opened, "breadth").unwrap_err().contains(name));
        }
    }
    let folder = edited_project(SIZE, DEEP, "10, 20");
    folder.write("seed.json", &wrapped);
    folder.write(
        "speclens.json",
        r#"{"overrides": [{"files": ["seed.json"], "spec": "jello", "at": ["/entities"]}]}"#,
    );
    assert_eq!(folder.run(FIX).status, 0);
    assert!(folder.read("seed.json").contains(&entity("L", DEEP, "0, 1, 2")));
}

#[test]
fn a_page_keeps_the_old_key_and_holds_nothing_back() {
    let (folder, page) =
        (edited_project(SIZE, DEEP, "10, 20"), format!("```json\n{}\n```\n", entity("L", SIZE, "1, 2")));
    folder.write("README.md", &page);
    let output = folder.run(FIX);
    assert!(output.status == 0 && output.stdout.contains("README.md"), "{output:?}");
    assert_eq!(
        [folder.read("entity.json"), folder.read("README.md")],
        [entity("L", DEEP, "0, 10, 20"), page]
    );
}

#[test]
fn without_a_proof_nothing_moves_and_the_finding_says_why() {
    let contact: [Properties<'_>; 2] =
        [&[("city", "String"), ("email", "String")], &[("email", "String"), ("phone", "String")]];
    for [old, new] in [[NAMES, &[NAMES[1], ("name", "String")]], contact, [NAMES, &NAMES[1..]]] {
        let folder = edited_project(old, new, r#""A", "B""#);
        check_stays(&folder, &["entity.json", "layout.json"]);
        assert!(folder.run("check --format concise").stdout.contains("nothing shows which properties"));
        let library = Library::with([("entity.json", folder.read("entity.json"))]);
        assert_eq!(
            offers(&on_key(&library, &edited("L", old, new))),
            ["Update the fingerprint, and move no value"]
        );
    }
}

#[test]
fn one_entity_that_cannot_move_holds_back_all() {
    let other = |values: &str| entity("L", SIZE, values).replace("6f1d", "7f1d");
    for text in [other("10"), other("10, 20").replace("]}", "]")] {
        let folder = edited_project(SIZE, DEEP, "10, 20");
        folder.write("other.json", text);
        check_stays(&folder, &["entity.json", "layout.json", "other.json"]);
        let note = folder.run(FIX).stderr;
        assert!(note.contains("is left as it is") && note.contains("`other.json`"), "{note}");
    }
}

#[test]
fn two_edited_layouts_with_one_key_have_no_claim_on_its_entities() {
    let folder = edited_project(SIZE, DEEP, "10, 20");
    folder.write("copy.json", edited("L", SIZE, &[SIZE[0], ("length", "Integer"), SIZE[1]]));
    check_stays(&folder, &["entity.json", "layout.json", "copy.json"]);
}

#[test]
fn a_layout_that_is_held_by_a_placeholder_waits_for_it() {
    let outer = [("size", "<L fingerprint>")];
    let folder = Folder::new([
        ("layout.json", edited("L", SIZE, DEEP)),
        ("box.json", layout("Box", &outer).1),
        ("boxes.json", entity("Box", &outer, "[10, 20]")),
    ]);
    check_stays(&folder, &["layout.json", "box.json", "boxes.json"]);
}

#[test]
fn a_migration_is_withheld_if_a_configuration_on_its_way_has_a_mistake() {
    let (layout, entity) = (edited("L", SIZE, DEEP), entity("L", SIZE, "1, 2"));
    for config in [r#"{"exclud": ["entity.json"]}"#, r#"{"specs": {"acme": "acme.json"}}"#] {
        let folder = Folder::new([
            ("speclens.json", "{}"),
            ("a/layout.json", &layout),
            ("b/entity.json", &entity),
            ("b/speclens.json", config),
            ("b/acme.json", r#"{"rules": {"r": {"at": "price", "must": true}}}"#),
        ]);
        let output = folder.run(&format!("{FIX} a"));
        assert!(output.stderr.contains("is under `b/speclens.json`, which has a mistake"), "{output:?}");
        assert_eq!([&folder.read("a/layout.json"), &folder.read("b/entity.json")], [&layout, &entity]);
    }
}

#[test]
fn an_editor_is_refused_what_the_command_line_is() {
    let saved = layout("L", SIZE).1;
    let library = Library::with([
        ("speclens.json", "{}"),
        ("layout.json", &saved),
        ("b/entity.json", &entity("L", SIZE, "1, 2")),
        ("b/speclens.json", r#"{"exclud": ["entity.json"]}"#),
    ]);
    let refusal = renamed(&library.open("layout.json", &saved.replace("width", "wi$0dth")), "breadth");
    assert_eq!(
        refusal.unwrap_err(),
        "`b/entity.json` is under `b/speclens.json`, which has a mistake; mend that first"
    );
    let opened = on_key(&library, &edited("L", SIZE, DEEP));
    assert!(opened.action_titles().iter().any(|title| title.starts_with("Update the fingerprint")));
    assert_eq!(offers(&opened), [""; 0]);
}

#[test]
fn a_migration_is_not_split_between_stdout_and_the_disk() {
    let folder = edited_project(SIZE, DEEP, "1, 2");
    let (layout, entity) = (folder.read("layout.json"), folder.read("entity.json"));
    let output = folder.pipe(&format!("{FIX} --stdin-filename layout.json -"), &layout);
    assert!(output.stderr.contains("both stdin and files on disk"), "{output:?}");
    assert_eq!((output.stdout, folder.read("entity.json")), (layout, entity));
}

#[cfg(unix)]
#[test]
fn a_migration_writes_through_no_link_that_leaves_the_project() {
    let (layout, entity) = (edited("L", SIZE, DEEP), entity("L", SIZE, "1, 2"));
    let other = Folder::new([("entity.json", &entity)]);
    let folder = Folder::new([("speclens.json", "{}"), ("layout.json", &layout)]);
    std::os::unix::fs::symlink(other.path("entity.json"), folder.path("link.json")).unwrap();
    let output = folder.run(FIX);
    assert!(
        output.stderr.contains("`link.json` is a link to a file that lies outside this project"),
        "{output:?}"
    );
    assert_eq!((folder.read("layout.json"), other.read("entity.json")), (layout, entity));
}

#[test]
fn a_migration_leaves_a_scalar_its_kept_lines() {
    let (old, new) = (&[("b", "String")], &[("b", "String"), ("c", "Long")]);
    for (blank_lines, is_migrated) in [("", true), ("\n", false)] {
        let entities = format!("{UUID}:\n  - {}\n  - |+\n    a\n{blank_lines}", layout("L", old).0);
        let folder = Folder::new([("layout.json", &edited("L", old, new)), ("a.jello.yaml", &entities)]);
        let output = folder.run(FIX);
        assert_eq!(folder.read("a.jello.yaml") != entities, is_migrated, "{output:?}");
        assert_eq!(format!("{output:?}").contains("would gain or lose blank lines"), !is_migrated);
    }
}
