mod edits;
mod projects;
mod properties;
mod withheld;

use speclens::rules::Applicability;

use crate::support::library::{Library, check, fixed, message};
use crate::support::{UUID, hex_of, layout};

const NAME: &str = "a.jello.json";
const CLOCK: &str = "0xc47d416193cba63554e5a69ca701973bc3e44172";

#[track_caller]
fn check_type(written: &str, expected: &[&str]) {
    let library = Library::default();
    let opened = library.open(NAME, &layout("L", &[("p", written)]).1);
    assert_eq!(
        opened.findings.iter().map(|finding| &finding.rule.id[6..]).collect::<Vec<_>>(),
        expected,
        "{written}"
    );
    opened.check_fixes();
}

#[track_caller]
fn check_values(written: &str, fitting: &[&str], unfitting: &[&str]) {
    let (key, text) = layout("L", &[("p", written)]);
    let library = Library::with([("layout.json", text)]);
    for (value, count) in fitting
        .iter()
        .map(|value| (value, 0))
        .chain(unfitting.iter().chain(&["null"]).map(|value| (value, 1)))
    {
        let opened = library.open(NAME, &format!(r#"{{"{UUID}": ["{key}", {value}]}}"#));
        assert_eq!(
            opened.findings.iter().map(|finding| &*finding.rule.id).collect::<Vec<_>>(),
            vec!["jello/entity-value"; count],
            "{written} {value}"
        );
    }
}

#[test]
fn names_sort_by_utf16_code_unit() {
    let (key, text) =
        layout("Ü", &[("Zeta", "Long"), ("alpha", "Long"), ("😀", "Long"), ("\u{ff5e}", "Long")]);
    check(NAME, &text, &[]);
    check(NAME, &text.replace(&key, &format!("0x{}", hex_of(&key).to_uppercase())), &[]);
    check(NAME, &layout("L", &[]).1, &[]);
}

#[test]
fn order_is_free_but_noted() {
    let (key, _) = layout("L", &[("a", "Long"), ("b", "Long"), ("c", "Long")]);
    let pointer = key.replace('/', "~1");
    let text = format!(
        "{{\"{key}\": [\n  \"L\",\n  // about c\n  {{\"c\": \"Long\"}}, // last\n  {{\"b\": \"Long\"}},\n  {{\"a\": \"Long\"}} // first\n]}}"
    );
    check("a.jello.jsonc", &text, &[&format!("jello/property-order /{pointer}/2/b")]);
    let sorted = format!(
        "{{\"{key}\": [\n  \"L\",\n  {{\"a\": \"Long\"}}, // first\n  {{\"b\": \"Long\"}},\n  // about c\n  {{\"c\": \"Long\"}} // last\n]}}"
    );
    assert_eq!(fixed("a.jello.jsonc", &text), sorted);
}

#[test]
fn types_are_well_formed() {
    for written in [
        "List[Optional[Map[String][List[UUID]]]]",
        "Enum[A:0]",
        CLOCK,
        "0x00ff",
        &format!("0x4c6973745b{}5d", "5d5b".repeat(9) + "0000"),
    ] {
        check_type(written, &[]);
    }
    for written in [
        "",
        "0x",
        "0x4",
        "0xzz",
        "List",
        "List[]",
        "List[String",
        "List[String]]",
        "String[Long]",
        "Map[String]",
        "List[Long][Long]",
        "Enum[A]",
        "Enum[A:0,A:1]",
    ] {
        check_type(written, &["type-fingerprint"]);
    }
    for written in ["Money", "string", "List[Strng]", "Set[Pair[A][B]]", "Int", &format!("List[{CLOCK}]")] {
        check_type(written, &["unknown-type"]);
    }
    check_type("0x4c6973745b4c6f6e675d", &["readable-hex"]);
    check_type("Enum[A:1,B:0]", &["enum-ordinals"]);
    check_type("List[<No such layout fingerprint>]", &["type-placeholder"]);
}

#[test]
fn a_placeholder_in_brackets_turns_the_whole_type_into_hex() {
    let after = fixed(
        NAME,
        &layout("L", &[("p", "List[<rfc.eventsourcing.com/spec:6/HLC/#Timestamp fingerprint>]")]).1,
    );
    assert_eq!(after, layout("L", &[("p", &format!("0x4c6973745b{}5d", &CLOCK[2..]))]).1);
}

#[test]
fn a_layout_stands_alone_and_starts_with_its_name() {
    let key = "AAAAAAAAAAAAAAAAAAAAAAAAAAA=";
    for value in ["[]", "{}", r#""L""#] {
        check(NAME, &format!(r#"{{"{key}": {value}}}"#), &[&format!("jello/layout-shape /{key}")]);
    }
    check(
        NAME,
        &format!(r#"{{"{key}": ["L", {{}}, "x", {{"a": 1}}]}}"#),
        &["1", "2", "3/a"]
            .map(|at| format!("jello/property-entry /{key}/{at}"))
            .each_ref()
            .map(String::as_str),
    );
    let (first, second) = (layout("A", &[]).0, layout("B", &[]).0);
    check(
        NAME,
        &format!(r#"{{"{first}": ["A"], "{second}": ["B"]}}"#),
        &[&format!("jello/layout-shape /{}", second.replace('/', "~1"))],
    );
    check("a.jello.jsonl", &format!("{{\"{first}\": [\"A\"]}}\n{{\"{UUID}\": [\"{first}\"]}}"), &[]);
    check(NAME, "[]", &["jello/layout-shape"]);
    check(NAME, "{}", &["jello/layout-shape"]);
    check(
        NAME,
        r#"{"AAAA": ["L", {"a": "Long"}, {"a": "Long"}]}"#,
        &["jello/fingerprint-format /AAAA", "jello/duplicate-property /AAAA/2/a"],
    );
}

#[test]
fn integers_are_compared_exactly() {
    check_values("Byte", &["0", "255"], &["-1", "256", "1.0", r#""1""#]);
    check_values("Short", &["-32768", "32767"], &["32768"]);
    check_values("Integer", &["-2147483648"], &["2147483648", "1e2"]);
    check_values(
        "Long",
        &["9223372036854775807", "-9223372036854775808"],
        &["9223372036854775808", "-9223372036854775809"],
    );
    check_values("BigInteger", &["123456789012345678901234567890"], &["0.5"]);
    check_values("Timestamp", &["-1"], &[r#""2026-03-14T09:30:00Z""#]);
}

#[test]
fn each_type_has_its_form() {
    check_values("Boolean", &["false"], &["0"]);
    check_values("BigDecimal", &["1", "-1.5e999"], &[r#""1""#]);
    check_values("ByteArray", &[r#""""#, r#""QjQ=""#], &[r#""QjQ""#, r#""?""#]);
    check_values(
        "UUID",
        &[&format!(r#""{}""#, UUID.to_uppercase())],
        &[&format!(r#""{}""#, UUID.replace('-', ""))],
    );
    check_values("List[String]", &["[]", r#"["a"]"#], &["[1]", r#""a""#]);
    check_values(
        "Optional[Long]",
        &["{}", r#"{"present": 1}"#],
        &["1", r#"{"value": 1}"#, r#"{"present": null}"#],
    );
    check_values("Enum[A:0,B:1]", &[r#""B""#, "1"], &[r#""b""#, "2"]);
    check_values(
        "Map[Long][Long]",
        &["[]", "[[9007199254740992, 1], [9007199254740993, 1]]"],
        &["{}", "[[1]]", "[[1, 1], [1, 2]]"],
    );
    check_values(CLOCK, &["[0, 1]", r#""15.0""#], &[r#""15""#, "[0]", r#"[0, "1"]"#]);
    check_values("Money", &["1", "{}"], &[]);
}

#[test]
fn an_entity_is_a_uuid_with_a_fingerprint_and_its_values() {
    let entity = |key: &str, list: &str| format!(r#"{{"{key}": {list}}}"#);
    check(NAME, &entity("one", &format!(r#"["{CLOCK}", 0, 0]"#)), &["jello/entity-uuid /one"]);
    check(NAME, &entity(UUID, "[]"), &[&format!("jello/entity-shape /{UUID}")]);
    check(NAME, &entity(UUID, r#"["Clock", 0]"#), &[&format!("jello/fingerprint-format /{UUID}/0")]);
    check(
        NAME,
        &entity(UUID, &format!(r#"["{CLOCK}", 0, 0, 0]"#)),
        &[&format!("jello/entity-arity /{UUID}")],
    );
    let renamed = entity(UUID, r#"["Xrp7FZgIauuWfn0BDxkGAjcrQGM=", "A name", "1.0"]"#);
    assert_eq!(message(NAME, &renamed), "`NameChanged` takes 3 values, not 2; add `reference`");
    check(NAME, &fixed(NAME, &renamed), &[]);
}

#[test]
fn an_entity_finds_its_layout_by_the_key_as_declared() {
    let key = "AAAAAAAAAAAAAAAAAAAAAAAAAAA=";
    let library = Library::with([("layout.json", format!(r#"{{"{key}": ["L", {{"p": "Long"}}]}}"#))]);
    library.check(
        NAME,
        &format!(r#"{{"{UUID}": ["0x{}", "x"]}}"#, hex_of(key)),
        &[&format!("jello/entity-value /{UUID}/1")],
    );
    check(NAME, &format!(r#"{{"{UUID}": ["{key}", "x"]}}"#), &[&format!("jello/unknown-layout /{UUID}/0")]);
}

#[test]
fn map_keys_are_compared_by_value() {
    check_values("Map[Double][Byte]", &["[[1, 0], [1.5, 0]]"], &["[[1, 0], [1.0, 0]]"]);
    check_values("Map[Enum[A:0,B:1]][Byte]", &[r#"[["A", 0], [1, 0]]"#], &[r#"[["B", 0], [1, 0]]"#]);
    check_values("Map[UUID][Byte]", &[], &[&format!(r#"[["{UUID}", 0], ["{}", 0]]"#, UUID.to_uppercase())]);
}

#[test]
fn a_uuid_may_be_meant_for_a_string_so_nothing_is_added_in_bulk() {
    let entity = format!(r#"{{"{UUID}": ["Xrp7FZgIauuWfn0BDxkGAjcrQGM=", "{UUID}", "1.0"]}}"#);
    assert!(message(NAME, &entity).ends_with("they are for `name`, `reference` and `timestamp`"));
    assert_eq!(fixed(NAME, &entity), entity);
}

#[test]
fn a_document_with_a_slip_is_recognised() {
    let (key, text) = layout("Potted", &[("size", "Integer")]);
    let entity = |uuid: &str, clock: &str| format!(r#"{{"{uuid}": ["{clock}", 0, 0]}}"#);
    let clock = "xH1BYZPLpjVU5aacpwGXO8PkQXI=";
    for (text, rules) in [
        (format!("[{}, {text}]", entity(UUID, clock)), ""),
        (format!("[{text}, 1]"), "jello/layout-shape"),
        (entity(&UUID[1..], clock), "jello/entity-uuid"),
        (entity(&UUID.replace('-', ""), clock), "jello/entity-uuid"),
        (entity(UUID, &clock[..27]), "jello/fingerprint-format"),
        (text.replace(&key, &key[..27]), "jello/fingerprint-format"),
        (text.replace(r#""Potted","#, ""), "jello/layout-shape"),
        (text.replace(&key, ""), "jello/fingerprint-format"),
        (text.replace("Integer", "Money"), "jello/fingerprint-mismatch jello/unknown-type"),
    ] {
        let library = Library::default();
        let opened = library.open("a.json", &text);
        assert_eq!(opened.spec(), Some("jello"), "{text}");
        assert_eq!(
            opened.findings.iter().map(|finding| &*finding.rule.id).collect::<Vec<_>>().join(" "),
            rules
        );
        opened.check_fixes();
    }
    let untyped = Library::default().open("a.json", &text.replace(&key, "")).settled(Applicability::Safe);
    assert_eq!(untyped, text);
}

#[test]
fn other_maps_of_hashes_and_ids_are_not_recognised() {
    let hash = "2jmj7l5rSw0yVb/vlWAYkK/YBwk=";
    for text in [
        format!(r#"{{"{hash}": ["img/a.png"]}}"#),
        format!(r#"{{"{hash}": ["img/a.PNG"]}}"#),
        format!(r#"{{"{hash}": ["img/a.png", {{"size": 12, "mime": "image/png"}}]}}"#),
        format!(r#"{{"{hash}": ["Makefile"], "{}": ["Dockerfile"]}}"#, hash.replace('j', "k")),
        format!(r#"[{{"{UUID}": ["{}"]}}]"#, &hash[..27]),
        format!(r#"{{"{}": ["{CLOCK}"]}}"#, UUID.replace('-', "")),
        r#"{"": ["Title", {"href": "/"}]}"#.to_owned(),
    ] {
        assert_eq!(Library::default().open("a.json", &text).spec(), None, "{text}");
    }
}

#[test]
fn values_in_a_root_list_are_checked_and_named() {
    let text = format!(r#"[{{"{UUID}": ["{CLOCK}", 0, "$0noon"]}}]"#);
    check("a.json", &text, &[&format!("jello/entity-value /0/{UUID}/2")]);
    assert_eq!(Library::default().open("a.json", &text).labels(), ["Long"]);
}

#[test]
fn yaml_is_recognised_as_json_is() {
    check("a.yaml", &format!("{UUID}: ['{CLOCK}', 0, noon]\n"), &[&format!("jello/entity-value /{UUID}/2")]);
}

#[test]
fn a_snippet_stops_at_the_name_of_each_property() {
    let snippet = |text: &str, label: &str| {
        let library = Library::default();
        let opened = library.open("a.jello.json", text);
        let offered = speclens::features::completion::complete(opened.document(), opened.cursor, true);
        offered.into_iter().find(|completion| completion.label == label).unwrap().edit.text
    };
    let starter = snippet("$0", "jello-layout");
    assert!(
        starter.contains(r#""${1:Example}""#) && starter.contains(r#""${2:count}": "${3|Integer,String,"#),
        "{starter}"
    );
    assert!(snippet(r#"{"": ["Pot", $0]}"#, "property entry").contains(r#""${1:property}": "${2:String}""#));
}
