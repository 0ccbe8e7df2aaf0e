//! Edits that look like mending, but may change what a file says. None is made in bulk.

use serde_json::{Value, json};

use super::{assert_manual, first_fixes, fixed_value};
use crate::support::envelope;
use crate::support::library::fixed;

const FILE: &str = "a.json";
const IDENTITY: &str = "identity: {id: '1', type: pot, displayName: P}\n";
const META: &str = "meta: {schemaVersion: '1', serverTime: 2026-03-14T09:30:00Z, etag: a, permissions: {}}\n";

fn patched(patch: Value) -> String {
    envelope(&patch.to_string())
}

#[test]
fn no_permission_is_granted_or_exchanged() {
    let requiring = |flag: &str| {
        let action = json!({"name": "a", "method": "POST", "href": "/", "requires": [flag]});
        patched(json!({"meta": {"permissions": {"canEdit": true}}, "actions": {"a": action}}))
    };
    assert_manual(FILE, &requiring("mayPurge"), "Add `mayPurge` to `meta.permissions` as `true`");
    assert_manual(FILE, &requiring("canExit"), r#"Change to `"canEdit"`"#);
    assert_eq!(fixed(FILE, &requiring("canedit")), requiring("canEdit"));
    let mut document: Value = serde_json::from_str(&requiring("canEdit")).unwrap();
    document.as_object_mut().unwrap().shift_remove("meta");
    assert_eq!(fixed_value(FILE, &document.to_string())["meta"]["permissions"], json!({}));
}

#[test]
fn a_name_that_stands_beside_its_candidate_is_no_slip() {
    let items =
        json!([{"href": "/1", "data": {"rate": "5"}}, {"href": "/2", "data": {"date": "d", "rate": "4"}}]);
    let content = json!({"itemtemplate": {"fields": [{"name": "date"}]}, "items": items});
    let after = fixed_value(FILE, &json!({"compactcollection": content}).to_string());
    assert_eq!(after["compactcollection"]["items"], items);
}

#[test]
fn a_final_capital_tells_names_apart() {
    let content = json!({"itemtemplate": {"fields": [{"name": "sizeX"}]}, "items": [{"href": "/", "data": {"sizeY": "3"}}]});
    assert_manual(FILE, &json!({"compactcollection": content}).to_string(), "Rename to `sizeX`");
}

#[test]
fn an_attribute_is_not_taken_for_a_misspelt_field() {
    let with = |key: &str, value: &str| {
        patched(json!({"identity": {"id": 1, "type": "car", "displayName": "C", key: value}}))
    };
    assert_manual(FILE, &with("plug", "CCS"), "Rename to `slug`");
    assert_manual(FILE, &with("slugs", "none"), "Rename to `slug`");
    assert_eq!(fixed(FILE, &with("staus", "active")), with("status", "active"));
    let reference = |key: &str| patched(json!({"related": {"wheel": {"id": 7, key: "winter"}}}));
    assert_manual(FILE, &reference("tyre"), "Rename to `type`");
    assert_eq!(fixed(FILE, &reference("tpye")), reference("type"));
}

#[test]
fn an_attribute_stays_in_data() {
    let text = patched(json!({"identity": {"id": 1, "displayName": "O"}, "data": {"type": "express"}}));
    assert_manual(FILE, &text, "Move `type` into `identity`");
    let mut document: Value =
        serde_json::from_str(&patched(json!({"data": {"permissions": ["read"]}}))).unwrap();
    document["meta"].as_object_mut().unwrap().shift_remove("permissions");
    assert_eq!(first_fixes(FILE, &document.to_string()), ["unsafe: Add the missing `permissions`"]);
}

#[test]
fn a_title_need_not_be_a_name() {
    let text = patched(json!({"identity": {"id": 1, "type": "person", "title": "Dr"}}));
    assert_manual(FILE, &text, "Rename to `displayName`");
}

#[test]
fn a_value_that_an_alias_shares_stays() {
    let with = |etag: &str| {
        let meta =
            format!("  schemaVersion: '1'\n  serverTime: &t 2026-03-14T11:30:00+02:00\n  etag: {etag}\n");
        format!("{IDENTITY}data: {{}}\nrelated: {{}}\nmeta:\n{meta}  permissions: {{}}\nactions: {{}}\n")
    };
    assert_manual("a.yaml", &with("*t"), r#"Change to `"2026-03-14T09:30:00Z"`"#);
    assert!(fixed("a.yaml", &with("a")).contains("09:30:00Z"));
}

#[test]
fn a_scalar_keeps_its_blank_lines() {
    for (data, note) in [
        ("data:\n  note: |+\n    hi\n\nheight: 4\n", "hi\n\n"),
        ("data:\n  note: |+\n    hi\n  potId: 4\n\n  height: 4\n", "hi\n"),
    ] {
        let text = format!("{IDENTITY}{data}related: {{}}\n{META}actions: {{}}\n");
        assert_eq!(fixed_value("a.yaml", &text)["data"]["note"], note);
    }
}

#[test]
fn a_member_is_not_parted_from_its_comment() {
    let (text, title) = (patched(json!({"data": {"potId": 7, "height": 4}})), "Move into `related` as `pot`");
    for commented in ["\"potId\": 7, // ours", "// ours\n    \"potId\": 7,", "/* ours */ \"potId\": 7,"] {
        assert_manual("a.jsonc", &text.replace("\"potId\": 7,", commented), title);
    }
    for price in ["price: 10 # in cents\n", "# in cents\nprice: 10\n"] {
        let text = format!("{IDENTITY}{price}data: {{}}\nrelated: {{}}\n{META}actions: {{}}\n");
        assert_manual("a.yaml", &text, "Move `price` into `data`");
    }
    let beside = text.replace("\"height\": 4", "\"height\": 4 // in cm");
    assert_eq!(first_fixes("a.jsonc", &beside), [format!("unsafe: {title}")]);
}

#[test]
fn a_numeric_id_keeps_its_links() {
    let states = json!([{"type": "State", "id": 1}]);
    let text = json!({"type": "Journey", "id": "urn:j", "version": 1, "startState": 1, "states": states});
    let after = fixed_value("a.ujg.json", &text.to_string());
    assert_eq!([&after["states"], &after["version"]], [&states, &json!("1")]);
}
