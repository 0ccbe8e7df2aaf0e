//! Whatever is done to a layout, each value stays under its own property.

use serde_json::json;
use speclens::features::{navigation, rename};
use speclens::rules::Applicability;

use super::projects::{
    DEEP, FIX, NAMES, Properties, SIZE, check_stays, edited, edited_project, entity, holding, offers, on_key,
    one_line, renamed, saved_project,
};
use crate::support::client::Client;
use crate::support::folder::Folder;
use crate::support::library::Library;
use crate::support::{UUID, layout};

#[track_caller]
fn check_moves(old: Properties<'_>, new: Properties<'_>, before: &str, after: &str) {
    let folder = edited_project(old, new, before);
    assert_eq!(folder.run(FIX).status, 0);
    assert_eq!(folder.read("entity.json"), entity("L", new, after));
    assert_eq!(folder.read("layout.json"), layout("L", new).1);
}

#[test]
fn values_move_by_name_from_a_layout_that_the_old_key_proves() {
    check_moves(SIZE, &[DEEP[0], ("girth", "Integer"), SIZE[0], SIZE[1]], "10, 20", "0, 0, 10, 20");
    check_moves(SIZE, &[DEEP[0], ("height", "Long"), SIZE[1]], "10, 20", "0, 10, 20");
    check_moves(
        SIZE,
        &[("height", "Long"), ("label", "String"), ("width", "Double")],
        "10, 20",
        r#"10, "", 20"#,
    );
    check_moves(&[("b", "List[Short]")], &[("a", "List[Long]"), ("b", "List[Long]")], "[1]", "[], [1]");
}

#[test]
fn an_ordinal_keeps_its_member() {
    let (old, new) = ([("light", "Enum[SUN:0,SHADE:1]")], [("light", "Enum[SUN:0,DAPPLED:1,SHADE:2]")]);
    check_moves(&old, &new, "1", "2");
    check_moves(&old, &new, r#""SHADE""#, r#""SHADE""#);
    let library = saved_project(&new, "1");
    let files = on_key(&library, &edited("L", &new, &old)).acted("Update the fingerprint everywhere");
    assert_eq!(files[1], entity("L", &old, r#""DAPPLED""#));
}

#[test]
fn only_a_person_knows_the_order_of_values_that_were_added_by_hand() {
    check_stays(&edited_project(SIZE, DEEP, "10, 20, 30"), &["entity.json", "layout.json"]);
    let library = saved_project(SIZE, "5, 10, 20");
    let opened = on_key(&library, &edited("L", SIZE, DEEP));
    let title = "Update the fingerprint, and take values that were changed by hand to be in sorted order";
    assert_eq!(offers(&opened), [title]);
    assert_eq!(opened.acted(title)[1], entity("L", DEEP, "5, 10, 20"));
}

#[test]
fn a_property_that_went_as_another_came_is_left_to_a_person() {
    let new = [NAMES[1], ("name", "String")];
    let library = saved_project(NAMES, r#""Ada", "Byron""#);
    let opened = on_key(&library, &edited("L", NAMES, &new));
    assert!(opened.messages()[0].ends_with("`firstName` are to go, or to have a new name"));
    let titles = [
        "Update the fingerprint, and delete the values of `firstName`",
        "Update the fingerprint, and move the values of `firstName` to `name`",
    ];
    assert_eq!(offers(&opened), titles);
    assert_eq!(opened.acted(titles[0])[1], entity("L", &new, r#""Byron", """#));
    assert_eq!(opened.acted(titles[1])[1], entity("L", &new, r#""Byron", "Ada""#));
}

#[test]
fn any_run_of_values_can_be_deleted_on_request() {
    let old = ["a", "b", "c", "d"].map(|name| (name, "Long"));
    let library = saved_project(&old, "0, 1, 2, 3");
    for kept in 1..15 {
        let places = || (0..4).filter(|at| kept & (1 << at) != 0);
        let new: Vec<_> = places().map(|at| old[at]).collect();
        let opened = on_key(&library, &edited("L", &old, &new));
        let values = places().map(|at| at.to_string()).collect::<Vec<_>>().join(", ");
        assert_eq!(opened.acted(&offers(&opened)[0])[1], entity("L", &new, &values));
    }
}

#[test]
fn an_earlier_text_of_the_buffer_proves_a_layout_that_was_never_saved() {
    let old = [("a", "String"), ("b", "String")];
    let mut client = Client::start(Folder::empty(), json!({}));
    client.open("layout.json", &layout("L", &old).1);
    client.open("entity.json", &entity("L", &old, r#""A", "B""#));
    client.wait_for_index();
    client.until("layout.json", &[]);
    client.until("entity.json", &[]);
    client.replace("layout.json", "{\n      \"a\": \"String\"\n    },", "");
    let finding = client.until("entity.json", &["jello/entity-arity"]).remove(0);
    assert!(finding["message"].as_str().unwrap().contains("the layout has lost"), "{finding}");
    let surplus = client.text("entity.json").find(r#""A""#).unwrap();
    assert_eq!(finding["range"]["start"]["character"], surplus);
}

#[test]
fn a_value_is_called_missing_or_surplus_only_if_that_is_known() {
    let advice = |layout: String, key: Properties<'_>, values: &str| {
        let library = Library::with([("layout.json", layout)]);
        let opened = library.open("entity.json", &entity("L", key, values));
        assert_eq!(
            opened.settled(Applicability::Unsafe) != opened.text(),
            opened.messages()[0].contains("; add")
        );
        let marked = &opened.text()[opened.findings[0].span.range()];
        format!("{marked} {}", opened.messages()[0].split_once("; ").unwrap().1)
    };
    let sound =
        |properties: Properties<'_>, values: &str| advice(layout("L", properties).1, properties, values);
    let mixed = [("a", "Long"), ("b", "String")];
    assert_eq!(sound(&mixed, r#""B""#), "[ add `a`");
    assert_eq!(sound(&mixed, r#"1, true, "B""#), "true no property is left for `true`");
    assert_eq!(sound(SIZE, "10"), "[ in order, they are for `height` and `width`");
    assert_eq!(sound(&NAMES[1..], r#""A", "B""#), "[ it is for `lastName`");
    assert_eq!(
        advice(edited("L", SIZE, DEEP), SIZE, "10, 20"),
        "[ the layout has gained `depth`, so update its fingerprint"
    );
    assert_eq!(
        advice(edited("L", NAMES, &NAMES[1..]), NAMES, r#""A", "B""#),
        "[ the layout no longer matches its fingerprint, so see to that first"
    );
}

#[test]
fn nested_values_move_too() {
    for (wrapper, value) in [
        ("_", "@"),
        ("List[_]", "[@, @]"),
        ("Optional[_]", r#"{"present": @}"#),
        ("Map[String][_]", r#"[["k", @]]"#),
        ("Map[_][List[Long]]", "[[@, [10, 20]]]"),
        ("List[Optional[_]]", r#"[{}, {"present": @}]"#),
    ] {
        let files = |inner: Properties<'_>, values: &str| {
            let held = holding(wrapper, &layout("Size", inner).0);
            let outer = [("size", held.as_str())];
            [
                ("box.json", layout("Box", &outer).1),
                ("entity.json", entity("Box", &outer, &value.replace('@', values))),
            ]
        };
        let folder = Folder::new(files(SIZE, "[10, 20]"));
        folder.write("size.json", edited("Size", SIZE, DEEP));
        assert_eq!(folder.run(FIX).status, 0, "{wrapper}");
        for (name, text) in files(DEEP, "[0, 10, 20]") {
            assert_eq!(folder.read(name), text);
        }
    }
}

#[test]
fn a_layout_and_its_entities_in_one_file_are_migrated_once() {
    let lines = |layout: &str, entity: &str| format!("{}\n{entity}\n", one_line(layout));
    let folder = Folder::new([("a.jsonl", lines(&edited("L", SIZE, DEEP), &entity("L", SIZE, "10, 20")))]);
    assert_eq!(folder.run(FIX).status, 0);
    assert_eq!(
        folder.read("a.jsonl").replace(' ', ""),
        lines(&layout("L", DEEP).1, &entity("L", DEEP, "0,10,20")).replace(' ', "")
    );
}

#[test]
fn entities_in_a_root_list_are_migrated() {
    let folder = edited_project(SIZE, DEEP, "10, 20");
    folder.write("entity.json", format!("[{}]", entity("L", SIZE, "10, 20")));
    assert_eq!(folder.run(FIX).status, 0);
    assert_eq!(folder.read("entity.json"), format!("[{}]", entity("L", DEEP, "0, 10, 20")));
}

#[test]
fn values_are_not_handed_to_another_layout() {
    let held = |name: &str, properties| holding("_", &layout(name, properties).0);
    let point: Properties<'_> = &[("x", "Integer"), ("y", "Integer")];
    let (old, new) = (held("Size", SIZE), held("Point", point));
    let library = saved_project(&[("p", &old)], "[10, 20]");
    let opened = on_key(&library, &edited("L", &[("p", &old)], &[("p", &new)]));
    assert_eq!(offers(&opened), ["Update the fingerprint, and move no value"]);
}

#[test]
fn renaming_a_property_moves_its_values_with_their_comments() {
    let new = [NAMES[1], ("name", "String")];
    let values = |first: &str, second: &str| {
        format!("\n  {}\n  {}\n", first.replace('@', ","), second.replace('@', ""))
    };
    let (ada, byron) = (r#""Ada"@ // given"#, r#""Byron"@"#);
    let (text, held) = (layout("L", NAMES).1, holding("List[_]", &layout("L", NAMES).0));
    let library = Library::with([
        ("layout.json", text.clone()),
        ("entity.jsonc", entity("L", NAMES, &values(ada, byron))),
        ("team.json", layout("Team", &[("all", &held)]).1),
        ("teams.json", entity("Team", &[("all", &held)], r#"[["Mary", "Somerville"]]"#)),
    ]);
    let opened = library.open("layout.json", &text.replace("firstName", "first$0Name"));
    assert_eq!(rename::prepare(opened.document(), opened.cursor).unwrap().1, "firstName");
    assert_eq!(navigation::references(opened.document(), opened.cursor, false).len(), 2);
    let held = holding("List[_]", &layout("L", &new).0);
    assert_eq!(
        renamed(&opened, "name").unwrap(),
        [
            text.replace("firstName", "name").replace(&layout("L", NAMES).0, &layout("L", &new).0),
            entity("L", &new, &values(byron, ada)),
            layout("Team", &[("all", &held)]).1,
            entity("Team", &[("all", &held)], r#"[["Somerville", "Mary"]]"#),
        ]
    );
    assert!(renamed(&opened, "lastName").unwrap_err().contains("already has"));
}

#[test]
fn a_layout_is_renamed_unless_it_is_half_edited() {
    let library = saved_project(SIZE, "10, 20");
    let opened = library.open("layout.json", &layout("L", SIZE).1.replace(r#""L""#, r#""$0L""#));
    assert_eq!(renamed(&opened, "Size").unwrap(), [layout("Size", SIZE).1, entity("Size", SIZE, "10, 20")]);
    let opened = library.open("layout.json", &edited("L", SIZE, DEEP).replace("width", "wi$0dth"));
    assert!(renamed(&opened, "breadth").unwrap_err().contains("mend that first"));
}

#[test]
fn values_move_in_yaml_unless_an_alias_shares_them() {
    let text = |properties, values: &str| format!("{UUID}:\n  - {}\n{values}", layout("L", properties).0);
    let folder = Folder::new([
        ("layout.json", edited("L", SIZE, DEEP)),
        ("a.jello.yaml", text(SIZE, "  - 10 # tall\n  - 20\n")),
    ]);
    assert_eq!(folder.run(FIX).status, 0);
    assert_eq!(
        folder.read("a.jello.yaml").replace(['"', '\''], ""),
        text(DEEP, "  - 0\n  - 10 # tall\n  - 20\n")
    );
    let library = Library::with([
        ("layout.json", layout("L", SIZE).1),
        ("a.jello.yaml", text(SIZE, "  - &n 10\n  - *n\n")),
    ]);
    let opened = library.open("layout.json", &layout("L", SIZE).1.replace("width", "wi$0dth"));
    assert!(renamed(&opened, "breadth").unwrap_err().contains("alias"));
}

#[test]
fn a_slip_in_a_type_is_mended_with_every_key_and_a_guess_is_not() {
    let files = |written| {
        [
            ("layout.json", layout("L", &[("p", written)]).1),
            ("entity.json", entity("L", &[("p", written)], "1")),
        ]
    };
    for (before, after) in [("Doubel", "Double"), ("int", "int")] {
        let folder = Folder::new(files(before));
        folder.run("check --fix");
        assert_eq!(folder.read("layout.json"), files(before)[0].1);
        assert_eq!(folder.run(FIX).status, 0);
        assert!(files(after).iter().all(|(name, text)| folder.read(name) == *text), "{before}");
    }
}

#[test]
fn a_key_that_is_no_fingerprint_keeps_its_entities() {
    let (key, text) = layout("L", SIZE);
    let files = [("a.jello.json", text), ("b.jello.json", entity("L", SIZE, "10, 20"))];
    let folder = Folder::new(files.iter().map(|(name, text)| (name, text.replace(&key, "p-v1"))));
    folder.run("check --fix");
    assert!(files.iter().all(|(name, _)| folder.read(name).contains("p-v1")));
    assert_eq!(folder.run(FIX).status, 0);
    assert!(files.iter().all(|(name, text)| folder.read(name) == *text));
}

#[test]
fn an_entity_with_two_slips_keeps_its_key() {
    for key in [UUID.replace('-', ""), "order-1".to_owned()] {
        let folder =
            Folder::new([("a.jello.json", format!(r#"{{"{key}": ["Xrp7FZgI", {{"present": "x"}}]}}"#))]);
        check_stays(&folder, &["a.jello.json"]);
        assert_eq!(folder.findings("")[0].contains("entity-uuid"), key.len() == 32);
    }
}

#[test]
fn a_placeholder_is_filled_safely_only_where_nothing_can_fail() {
    let placeholder = "<rfc.eventsourcing.com/spec:6/HLC/#Timestamp fingerprint>";
    let clock = "0xc47d416193cba63554e5a69ca701973bc3e44172";
    let verifying = edited("L", &[("at", clock)], &[("at", placeholder)]);
    for (text, entities, is_filled) in [
        (layout("L", &[("at", placeholder)]).1, "0".to_owned(), false),
        (verifying.clone(), entity("L", &[("at", clock)], r#""noon""#), false),
        (verifying, "0".to_owned(), true),
    ] {
        let folder = Folder::new([("layout.json", text), ("entity.json", entities)]);
        assert_eq!([folder.run("check").status, folder.run("check --fix").status], [0, 0]);
        assert_eq!(folder.read("layout.json").contains(clock), is_filled);
    }
}

#[test]
fn comments_stay_with_their_values() {
    let (old, new) =
        (&[("b", "String"), ("d", "String")], &[("b", "String"), ("c", "Long"), ("d", "String")]);
    let folder = Folder::new([
        ("layout.json", edited("L", old, new)),
        ("entity.jsonc", entity("L", old, "\"b\", // bee\n \"d\"")),
    ]);
    folder.run(FIX);
    assert_eq!(folder.read("entity.jsonc"), entity("L", new, "\"b\", // bee\n 0, \"d\""));
}
