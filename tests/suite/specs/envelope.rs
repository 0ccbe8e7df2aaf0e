use crate::support::envelope;
use crate::support::library::{self, fixed, message};

#[track_caller]
fn check(patch: &str, expected: &[&str]) {
    let expected: Vec<String> = expected.iter().map(|line| format!("envelope/{line}")).collect();
    library::check(
        "a.envelope.json",
        &envelope(patch),
        &expected.iter().map(String::as_str).collect::<Vec<_>>(),
    );
}

fn embedded(meta: &str) -> String {
    let identity = r#"{"id": 1, "type": "pot", "displayName": ""}"#;
    format!(
        r#"{{"related": {{"pots": [{{"identity": {identity}, "data": {{}}, "related": {{}}, "meta": {meta}, "actions": {{}}}}]}}}}"#
    )
}

#[test]
fn a_misspelt_block_or_field_is_one_mistake() {
    library::check(
        "a.json",
        &envelope("{}").replace("actions", "actoins"),
        &["envelope/unknown-block /actoins"],
    );
    library::check(
        "a.json",
        &envelope("{}").replace("displayName", "display_name"),
        &["envelope/identity-extra /identity/display_name"],
    );
    check(r#"{"actions": {"a": {"name": "a", "metod": "GET", "href": "/"}}}"#, &["missing-field /actions/a"]);
    library::check("a.json", &envelope("{}").replace("etag", "eTag"), &["envelope/missing-field /meta"]);
    assert_eq!(fixed("a.json", &envelope("{}").replace("etag", "eTag")), envelope("{}"));
}

#[test]
fn only_an_embedded_meta_may_be_empty() {
    check(&embedded("{}"), &[]);
    check(&embedded(r#"{"etag": "1"}"#), &["missing-field /related/pots/0/meta"; 3]);
    let text = r#"{"identity": {"id": 1, "type": "t", "displayName": "d"}, "data": {}, "related": {}, "meta": {}, "actions": {}}"#;
    library::check("a.json", text, &["envelope/missing-field /meta"; 4]);
}

#[test]
fn a_meta_added_by_hand_is_complete_and_agrees_with_the_actions() {
    let text = r#"{"identity": {"id": 1, "type": "t", "displayName": "d"}, "data": {}, "related": {}, "actions": {
        "a": {"name": "a", "method": "GET", "href": "/", "requires": ["canRead"]},
        "b": {"name": "b", "method": "PUT", "href": "/", "requires": ["canRead", "canWrite"], "enabled": false}}}"#;
    let after =
        library::Library::default().open("a.json", text).settled(speclens::rules::Applicability::Manual);
    library::check("a.json", &after, &[]);
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&after).unwrap()["meta"]["permissions"],
        serde_json::json!({"canRead": true, "canWrite": false})
    );
}

#[test]
fn an_id_is_a_non_empty_string_or_an_integer() {
    for (id, expected) in [
        ("-7", &[][..]),
        (r#""0""#, &[]),
        (r#""""#, &["field-type /identity/id"]),
        ("1.5", &["field-type /identity/id"]),
        ("null", &["field-type /identity/id"]),
    ] {
        check(&format!(r#"{{"identity": {{"id": {id}, "type": "t", "displayName": "d"}}}}"#), expected);
    }
    library::check("a.envelope.json", "7", &["envelope/field-type"]);
}

#[test]
fn a_status_message_says_what_is_wrong_and_what_is_right() {
    let text = envelope(r#"{"identity": {"id": 1, "type": "t", "displayName": "d", "status": "actve"}}"#);
    assert_eq!(
        message("a.json", &text),
        r#"`status` is `"actve"`; use `"active"`, `"inactive"` or `"archived"`"#
    );
    assert_eq!(fixed("a.json", &text.replace("actve", "deleted")), text.replace("actve", "deleted"));
}

#[test]
fn only_a_last_word_names_an_id() {
    check(
        r#"{"data": {"paid": 1, "grid": 1, "valid": 1, "idea": 1, "identity": 1, "idCard": 1, "bids": [1], "hasId": true, "liquid": 1}}"#,
        &[],
    );
    for name in ["userId", "user_id", "userID", "user-uuid", "ownerGuid", "pot_fk", "id", "tagIds", "tagIDs"]
    {
        check(&format!(r#"{{"data": {{"{name}": "3"}}}}"#), &[&format!("data-id /data/{name}")]);
    }
    let moved = envelope(
        r#"{"related": {"categories": [{"id": 1, "type": "category"}, {"id": "2", "type": "category"}]}}"#,
    );
    let after = fixed("a.json", &envelope(r#"{"data": {"categoryIds": [1, "2"]}}"#));
    assert_eq!(after.split_whitespace().collect::<String>(), moved.split_whitespace().collect::<String>());
}

#[test]
fn data_holds_scalars_and_short_lists() {
    check(r#"{"data": {"a": [], "b": [1, "x", true], "cssz": 1, "uid2": 1, "unit": 1}}"#, &[]);
    check(
        r#"{"data": {"a": null, "b": {"mean": 1}, "c": [[1]]}}"#,
        &["data-shape /data/a", "data-shape /data/b", "data-shape /data/c"],
    );
    check(r#"{"data": {"potIds": [{"id": 1, "type": "pot"}]}}"#, &["data-relationship /data/potIds"]);
    check(
        r#"{"data": {"is_expanded": true, "uiHint": "x"}}"#,
        &["data-ui-field /data/is_expanded", "data-ui-field /data/uiHint"],
    );
    check(&format!(r#"{{"data": {{"a": {:?}}}}}"#, [0; 50]), &[]);
    check(&format!(r#"{{"data": {{"a": {:?}}}}}"#, [0; 51]), &["data-long-list /data/a"]);
}

#[test]
fn related_holds_references_and_envelopes() {
    check(r#"{"related": {"a": [], "b": [{"id": 1, "type": "t"}]}}"#, &[]);
    check(
        r#"{"related": {"a": null, "b": [7, []]}}"#,
        &["related-shape /related/a", "related-shape /related/b/0", "related-shape /related/b/1"],
    );
    check(r#"{"related": {"a": {"id": 1}}}"#, &["missing-field /related/a"]);
    check(
        r#"{"related": {"a": {"id": 1, "type": "t", "data": {}}}}"#,
        &["related-attributes /related/a/data"],
    );
}

#[test]
fn server_time_is_a_real_time_in_utc() {
    for time in [
        "2024-02-29T23:59:59.999999999999Z",
        "2016-12-31T23:59:60Z",
        "2026-03-14t09:30:00z",
        "2026-03-14T09:30:00+00:00",
    ] {
        check(&format!(r#"{{"meta": {{"serverTime": "{time}"}}}}"#), &[]);
    }
    for time in [
        r#""2026-02-29T00:00:00Z""#,
        r#""2026-03-14T09:30:00""#,
        r#""2026-03-14""#,
        r#""2026-03-14T09:30:00-00:00""#,
        "1773480600",
    ] {
        check(&format!(r#"{{"meta": {{"serverTime": {time}}}}}"#), &["server-time /meta/serverTime"]);
    }
    assert!(
        fixed("a.json", &envelope(r#"{"meta": {"serverTime": "2026-01-01T00:30:00.50+02:00"}}"#))
            .contains("2025-12-31T22:30:00.50Z")
    );
}

#[test]
fn meta_is_technical() {
    check(r#"{"meta": {"cacheTtl": 5, "nextCursor": "x", "queryTimeMs": 1.5}, "data": {"etag": "x"}}"#, &[]);
    check(
        r#"{"meta": {"height": 1, "pageTitle": "x"}, "data": {"height": 1}}"#,
        &["meta-business-data /meta/height", "meta-business-data /meta/pageTitle"],
    );
    check(
        r#"{"meta": {"permissions": {"a": 1, "b": "TRUE"}}}"#,
        &["permission-flag /meta/permissions/a", "permission-flag /meta/permissions/b"],
    );
}

#[test]
fn actions_agree_with_permissions() {
    let action = |rest: &str| {
        format!(
            r#"{{"meta": {{"permissions": {{"yes": true, "no": false}}}}, "actions": {{"a": {{"name": "a", "href": "/", {rest}}}}}}}"#
        )
    };
    check(&action(r#""method": "GET", "requires": ["yes"], "enabled": false"#), &[]);
    check(&action(r#""method": "GET", "requires": ["yes", "no"]"#), &["action-enabled /actions/a"]);
    check(
        &action(r#""method": "GET", "requires": ["no"], "enabled": true"#),
        &["action-enabled /actions/a/enabled"],
    );
    check(
        &action(r#""method": "GET", "requires": ["no"], "enabled": "false""#),
        &["field-type /actions/a/enabled"],
    );
    check(
        &action(r#""method": "GET", "requires": ["maybe"]"#),
        &["unknown-permission /actions/a/requires/0"],
    );
    check(
        &action(r#""method": "FETCH", "title": "x""#),
        &["action-method /actions/a/method", "action-extra /actions/a/title"],
    );
    check(
        &embedded("{}").replace(
            r#""actions": {}"#,
            r#""actions": {"a": {"name": "b", "method": "GET", "href": "/", "requires": ["x"]}}"#,
        ),
        &["action-name /related/pots/0/actions/a/name"],
    );
}

#[test]
fn fixing_keeps_the_attributes_of_a_misplaced_reference() {
    let after = fixed("a.json", &envelope(r#"{"data": {"pot": {"id": "7", "type": "pot", "litres": 5}}}"#));
    let after: serde_json::Value = serde_json::from_str(&after).unwrap();
    assert_eq!(after["related"]["pot"]["data"]["litres"], 5);
}

#[test]
fn metadata_is_taken_for_meta() {
    let valid = envelope("{}");
    assert_eq!(fixed("a.json", &valid.replace("meta", "metadata")), valid);
}

#[test]
fn a_foreign_key_is_known_by_its_prefix_or_its_id() {
    for (name, value) in [
        ("id_user", "3"),
        ("fk_user", "3"),
        ("owner", r#"{"id": 3, "name": "x"}"#),
        ("tags", r#"[{"id": 3}]"#),
    ] {
        check(&format!(r#"{{"data": {{"{name}": {value}}}}}"#), &[&format!("data-id /data/{name}")]);
    }
    check(
        r#"{"data": {"id_token": "x", "id_card_number": 1, "id_verified_at": "x", "idle_time": 1, "fkey": 1}}"#,
        &[],
    );
}

#[test]
fn an_action_named_after_a_denied_flag_is_an_info() {
    let delete = |rest: &str| {
        let action = format!(r#"{{"name": "delete", "method": "DELETE", "href": "/"{rest}}}"#);
        format!(
            r#"{{"meta": {{"permissions": {{"canDelete": false, "canPurge": true}}}}, "actions": {{"delete": {action}}}}}"#
        )
    };
    for rest in ["", r#", "enabled": true"#] {
        check(&delete(rest), &["action-denied /actions/delete"]);
        let library = library::Library::default();
        assert_eq!(library.open("a.json", &envelope(&delete(rest))).findings[0].severity.name(), "info");
    }
    for rest in [r#", "enabled": false"#, r#", "requires": ["canPurge"]"#, r#", "requires": []"#] {
        check(&delete(rest), &[]);
    }
}

#[test]
fn a_type_or_an_href_is_never_empty_and_any_registered_method_passes() {
    check(r#"{"identity": {"id": 1, "type": "", "displayName": "d"}}"#, &["field-type /identity/type"]);
    check(r#"{"related": {"a": {"id": 1, "type": ""}}}"#, &["field-type /related/a/type"]);
    let action = |method: &str, href: &str| {
        format!(r#"{{"actions": {{"a": {{"name": "a", "method": "{method}", "href": "{href}"}}}}}}"#)
    };
    check(&action("GET", ""), &["field-type /actions/a/href"]);
    check(&action("LOCK", "/"), &[]);
    assert_eq!(fixed("a.json", &envelope(&action("propfind", "/"))), envelope(&action("PROPFIND", "/")));
}

#[test]
fn an_offset_without_its_colon_is_named_and_mended() {
    let at = |time: &str| envelope(&format!(r#"{{"meta": {{"serverTime": "{time}"}}}}"#));
    for time in ["2026-03-14T00:00:00+0000", "2026-03-14T02:00:00+0200"] {
        assert!(message("a.json", &at(time)).contains("colon"), "{time}");
        assert_eq!(fixed("a.json", &at(time)), at("2026-03-14T00:00:00Z"));
    }
}

#[test]
fn other_documents_with_the_same_words_are_no_envelopes() {
    let library = library::Library::default();
    for text in [
        r#"{"meta": {"version": 1}, "identity": {"name": "Bob"}, "skills": []}"#,
        r#"{"meta": {"version": 1}, "identity": {"name": "Bob"}}"#,
        r#"{"identity": {"enabled": true}, "actions": {"enabled": true}, "data": {"size": 1}}"#,
        r#"{"identity": {"type": "Managed"}, "data": {}, "meta": {}, "region": "north"}"#,
        r#"{"identity": {"id": "1", "profile": {}}, "meta": {}, "actions": []}"#,
        r#"{"identity": {"id": "1", "type": "user"}, "data": {"event": "tap"}, "meta": {"ip": "x"}}"#,
        r#"{"title": "x", "data": {}, "meta": {}, "related": []}"#,
        r#"{"title": "x", "data": {}, "meta": {}, "related": {}}"#,
    ] {
        assert_eq!(library.open("a.json", text).spec(), None, "{text}");
    }
    for text in [
        r#"{"identity": {}, "data": {}}"#,
        r#"{"data": {}, "related": {}, "meta": {}}"#,
        r#"{"id": 1, "type": "pot", "data": {}, "related": {}, "meta": {}}"#,
        r#"{"identity": {"name": "Bob"}, "data": {}, "related": [], "meta": {}, "price": 1}"#,
    ] {
        assert_eq!(library.open("a.json", text).spec(), Some("envelope"), "{text}");
    }
}

#[test]
fn the_example_for_a_missing_block_is_right_at_the_root() {
    let library = library::Library::default();
    let opened = library.open("a.json", r#"{"identity": {"id": 1, "type": "t", "displayName": "d"}, "data": {}, "related": {}, "actions": {}}"#);
    let hover = speclens::features::hover::hover(opened.document(), 0).unwrap().prose.markdown();
    let example = hover.split("```").nth(1).unwrap().trim_start_matches("json");
    assert!(example.contains("meta"), "{hover}");
    library::check("a.envelope.json", example, &[]);
}

#[test]
fn a_new_action_is_named_by_its_key_and_other_objects_come_first() {
    let library = library::Library::of_valid_fixtures();
    for (key, method) in [("water", "POST"), ("delete", "DELETE")] {
        let text = envelope(&format!(r#"{{"actions": {{"{key}": "here"}}}}"#)).replace(r#""here""#, "$0");
        let after: serde_json::Value =
            serde_json::from_str(&library.open("a.json", &text).completed("action", true)).unwrap();
        assert_eq!(after["actions"][key], serde_json::json!({"name": key, "method": method, "href": "/"}));
    }
    let labels = library
        .open("a.json", &envelope(r#"{"related": {"a": "here"}}"#).replace(r#""here""#, "$0"))
        .labels();
    let place = |label: &str| labels.iter().position(|other| other == label).unwrap();
    assert!(place("pot 7") < place("plant 1"), "{labels:?}");
}

#[test]
fn starters_stop_on_what_must_change_and_offer_choices() {
    let library = library::Library::default();
    let snippet = |text: &str, label: &str| {
        let opened = library.open("a.json", text);
        let all = speclens::features::completion::complete(opened.document(), opened.cursor, true);
        all.into_iter().find(|completion| completion.label == label).unwrap().edit.text
    };
    let starter = snippet("$0", "envelope");
    for part in [
        r#""id": "${1:1}""#,
        r#""status": "${4|active,inactive,archived|}""#,
        r#""schemaVersion": "1.0""#,
        r#""etag": "0""#,
    ] {
        assert!(starter.contains(part), "{part} in {starter}");
    }
    let starter = snippet("$0", "collection");
    assert!(starter.contains("|related,self,next,") && starter.contains(r#""name": "name""#), "{starter}");
    let member = snippet(&envelope("{}").replace(r#""id":"#, r#"$0 "id":"#), "status");
    assert!(member.contains("${1|active,inactive,archived|}"), "{member}");
}
