use serde_json::{Value, json};
use speclens::rules::Applicability;

use super::{assert_manual, first_fixes, fixed_value};
use crate::support::envelope;
use crate::support::library::{Library, check, fixed, message};

const FILE: &str = "a.json";

fn valid() -> Value {
    let action = r#"{"name": "water", "method": "POST", "href": "/plants/1/water"}"#;
    serde_json::from_str(&envelope(&format!(
        r#"{{"actions": {{"water": {action}}}, "meta": {{"etag": "b39f"}}}}"#
    )))
    .unwrap()
}

/// The valid envelope, with the member at `from` taken to `to`.
fn displaced(from: &str, to: &str) -> String {
    let (mut document, (source, old), (target, new)) =
        (valid(), from.rsplit_once('/').unwrap(), to.rsplit_once('/').unwrap());
    let value = document.pointer_mut(source).unwrap().as_object_mut().unwrap().shift_remove(old).unwrap();
    document.pointer_mut(target).unwrap()[new] = value;
    format!("{document:#}")
}

#[track_caller]
fn assert_restored(text: &str) {
    let library = Library::default();
    let opened = library.open(FILE, text);
    assert_eq!(opened.findings.len(), 1, "{:?} in {text}", opened.messages());
    opened.check_fixes();
    assert_eq!(fixed_value(FILE, text), valid(), "{text}");
}

#[test]
fn a_required_field_in_any_wrong_block_is_one_finding_and_moves_home() {
    let fields = [
        "/identity/id",
        "/identity/type",
        "/identity/displayName",
        "/meta/schemaVersion",
        "/meta/serverTime",
        "/meta/etag",
        "/meta/permissions",
    ];
    for field in fields {
        let (home, name) = field.rsplit_once('/').unwrap();
        for block in ["", "/identity", "/data", "/meta"].into_iter().filter(|block| *block != home) {
            let text = displaced(field, &format!("{block}/{name}"));
            match block {
                // Any name is legal in these.
                "/data" | "/meta" => {
                    assert_manual(FILE, &text, &format!("Move `{name}` into `{}`", &home[1..]))
                }
                _ => assert_restored(&text),
            }
        }
    }
    assert_eq!(
        message(FILE, &displaced("/meta/etag", "/etag")),
        "`etag` does not belong in an envelope; move it into `meta`"
    );
}

#[test]
fn a_block_behind_a_misplaced_brace_moves_out() {
    for (block, inside) in [("/actions", "/meta/actions"), ("/data", "/identity/data")] {
        assert_restored(&displaced(block, inside));
    }
}

#[test]
fn a_field_under_a_slip_or_a_usual_name_is_renamed() {
    for (field, wrong) in [
        ("/identity/displayName", "/identity/name"),
        ("/identity/displayName", "/identity/display_name"),
        ("/identity/displayName", "/name"),
        ("/identity/id", "/identity/_id"),
        ("/identity/type", "/identity/kind"),
        ("/meta/etag", "/ETag"),
        ("/meta/serverTime", "/meta/server_time"),
        ("/actions/water/href", "/actions/water/url"),
        ("/actions/water/method", "/actions/water/httpMethod"),
        ("/data", "/attributes"),
        ("/related", "/relationships"),
    ] {
        assert_restored(&displaced(field, wrong));
    }
}

#[test]
fn a_field_that_is_only_like_the_missing_one_is_left_to_a_person() {
    for (field, wrong, title) in [
        ("/identity/id", "/identity/plantId", "Rename to `id`"),
        ("/identity/id", "/plantId", "Move `plantId` into `identity` as `id`"),
        ("/identity/displayName", "/data/name", "Move `name` into `identity` as `displayName`"),
        ("/meta/schemaVersion", "/version", "Move `version` into `meta` as `schemaVersion`"),
        ("/meta/serverTime", "/timestamp", "Move `timestamp` into `meta` as `serverTime`"),
        ("/meta/schemaVersion", "/meta/version", "Rename to `schemaVersion`"),
    ] {
        assert_manual(FILE, &displaced(field, wrong), title);
    }
    let rivals = envelope(r#"{"identity": {"id": 1, "type": "t", "title": "Dr", "name": "Ada"}}"#);
    let after = fixed_value(FILE, &rivals);
    assert_eq!([&after["identity"]["displayName"], &after["data"]["title"]], ["Ada", "Dr"]);
    let twins =
        envelope(r#"{"identity": {"id": 1, "type": "t", "display_name": "Dr", "DisplayName": "Ada"}}"#);
    assert_eq!(fixed(FILE, &twins), twins);
}

#[test]
fn fields_at_the_root_become_the_identity() {
    let whole = valid();
    let rest = |order: [&str; 7]| {
        let value = |key: &str| whole.get(key).unwrap_or(&whole["identity"][key]).clone();
        order.into_iter().map(|key| (key.to_owned(), value(key))).collect::<Value>()
    };
    for document in [
        rest(["id", "type", "displayName", "data", "related", "meta", "actions"]),
        rest(["data", "related", "meta", "actions", "id", "type", "displayName"]),
        rest(["type", "data", "id", "related", "meta", "actions", "displayName"]),
    ] {
        for text in [format!("{document:#}"), document.to_string()] {
            check(FILE, &text, &["envelope/missing-block"]);
            assert_eq!(
                message(FILE, &text),
                "`identity` is missing; `id`, `type` and `displayName` belong inside it"
            );
            assert_restored(&text);
        }
    }
}

#[test]
fn gathering_keeps_comments_and_yaml_style() {
    let gathered = |name: &str, text: &str| {
        Library::default()
            .open(name, text)
            .acted("Move `id`, `type` and `displayName` into a new `identity`")
            .remove(0)
    };
    assert_eq!(
        gathered(
            "a.envelope.jsonc",
            "$0{\n  \"id\": 7, // ours\n  \"data\": {},\n  \"type\": \"pot\", // clay\n  \"displayName\": \"P\"\n}"
        ),
        "{\n  \"identity\": {\n    \"id\": 7,\n    \"type\": \"pot\",\n    \"displayName\": \"P\"\n  }, // ours\n  \"data\": {}\n  // clay\n}"
    );
    assert_eq!(
        gathered("a.envelope.yaml", "$0id: 7\ntype: pot\ndata: {}\ndisplayName: P\n"),
        "identity:\n  id: 7\n  type: pot\n  displayName: P\ndata: {}\n"
    );
}

#[test]
fn the_real_value_is_found_behind_a_misspelt_block() {
    let text = displaced("/meta/etag", "/identity/etag").replace("identity", "identty");
    assert_eq!(fixed_value(FILE, &text), valid());
    let text = displaced("/meta/etag", "/etag").replace("meta", "metadata");
    assert_eq!(fixed_value(FILE, &text), valid());
}

#[test]
fn a_second_etag_or_id_is_not_filed_under_data() {
    assert_manual(FILE, &envelope(r#"{"etag": "other"}"#), "Move `etag` into `data`");
    assert_eq!(
        fixed_value(FILE, &envelope(r#"{"status": "shipped"}"#))["data"],
        json!({"status": "shipped"})
    );
    assert_eq!(fixed_value(FILE, &envelope(r#"{"status": "active"}"#))["identity"]["status"], "active");
    let dated = displaced("/data", "/date").replace(r#""date": {}"#, r#""date": "2026-03-14""#);
    assert_eq!(fixed_value(FILE, &dated)["data"], json!({"date": "2026-03-14"}));
}

#[test]
fn a_reference_without_a_type_keeps_its_attributes() {
    let bob = r#"{"id": "7", "name": "Bob", "email": "bob@example.org"}"#;
    for block in ["related", "data"] {
        let after = fixed_value(FILE, &envelope(&format!(r#"{{"{block}": {{"owner": {bob}}}}}"#)));
        let owner = &after["related"]["owner"];
        assert_eq!(owner["identity"], json!({"id": "7", "type": "owner", "displayName": "Bob"}));
        assert_eq!(owner["data"], json!({"name": "Bob", "email": "bob@example.org"}));
        check(FILE, &after.to_string(), &[]);
    }
}

#[test]
fn a_link_to_some_object_is_never_made_up() {
    let text = envelope(r#"{"related": {"owner": {"type": "user"}}}"#);
    assert_manual(FILE, &text, "Add the missing `id`");
}

#[test]
fn a_group_of_references_is_one_finding_and_all_survive() {
    let people = json!({"owner": {"id": 1, "type": "user"}, "editor": {"id": 2, "type": "user"}});
    let text = envelope(&json!({"related": {"people": people}}).to_string());
    let title = "Move the members of `people` into `related`";
    assert_manual(FILE, &text, title);
    let after = Library::default().open(FILE, &text.replace("people", "peo$0ple")).acted(title).remove(0);
    assert_eq!(after, envelope(&json!({"related": people}).to_string()));
}

#[test]
fn a_group_is_hidden_by_the_entries_for_a_reference_that_it_is_not() {
    let text = envelope(r#"{"related": {"people": {"owner": {"id": 1, "type": "user"}}}}"#);
    let config = json!({"ignore": [
        {"file": FILE, "rule": "envelope/missing-field", "pointer": "/related/people"},
        {"file": FILE, "rule": "envelope/related-attributes", "pointer": "/related/people/owner"},
    ]});
    Library::default().check(FILE, &text, &["envelope/missing-field /related/people"]);
    Library::with([("speclens.json", config.to_string())]).check(FILE, &text, &[]);
}

#[test]
fn a_reference_with_a_comment_keeps_it_and_its_attribute() {
    let text = envelope(r#"{"related": {"pot": {"id": 7, "type": "pot", "name": "Clay", "litres": 5}}}"#)
        .replace("\"id\": 7,", "\"id\": 7, // cracked");
    let after = fixed("a.jsonc", &text);
    check("a.jsonc", &after, &[]);
    assert!(after.contains("// cracked"), "{after}");
    let pot = &serde_json::from_str::<Value>(&after.replace("// cracked", "")).unwrap()["related"]["pot"];
    assert_eq!(pot["identity"], json!({"id": 7, "type": "pot", "displayName": "Clay"}));
    assert_eq!([&pot["data"], &pot["meta"]], [&json!({"litres": 5}), &json!({})]);
}

#[test]
fn a_reference_with_blocks_lacks_only_its_identity() {
    let text = envelope(r#"{"related": {"pot": {"id": 7, "type": "pot", "data": {"litres": 5}}}}"#);
    assert_eq!(fixed_value(FILE, &text)["related"]["pot"]["data"], json!({"litres": 5}));
}

#[test]
fn a_method_is_added_by_hand_and_goes_by_the_name() {
    for (action, method) in
        [("delete", "DELETE"), ("updateTitle", "PATCH"), ("view", "GET"), ("water", "POST")]
    {
        let text = envelope(&json!({"actions": {action: {"name": action, "href": "/"}}}).to_string());
        assert_manual(FILE, &text, "Add the missing `method`");
        let after = Library::default().open(FILE, &text).settled(Applicability::Manual);
        assert!(after.contains(&format!(r#""method": "{method}""#)), "{after}");
    }
}

#[test]
fn an_empty_block_is_added_safely() {
    let mut document = valid();
    document.as_object_mut().unwrap().retain(|block, _| ["identity", "meta"].contains(&block.as_str()));
    let after = Library::default().open(FILE, &format!("{document:#}")).settled(Applicability::Safe);
    assert_eq!(after, envelope(r#"{"meta": {"etag": "b39f"}}"#));
    assert_eq!(
        first_fixes(FILE, &displaced("/meta", "/actions/water/meta"))[0],
        "unsafe: Add the missing `meta`"
    );
}

#[test]
fn a_near_value_is_a_guess_and_a_slip_is_mended() {
    let status = |status: &str| {
        envelope(
            &json!({"identity": {"id": 1, "type": "t", "displayName": "d", "status": status}}).to_string(),
        )
    };
    assert_manual(FILE, &status("deactive"), r#"Change to `"active"`"#);
    assert_manual(FILE, &status("nactive"), r#"Change to `"active"`"#);
    assert_eq!(fixed(FILE, &status("actve")), status("active"));
    let requiring = |flag: &str| {
        let action = json!({"name": "a", "method": "POST", "href": "/", "requires": [flag]});
        envelope(
            &json!({"meta": {"permissions": {"canPublish": true}}, "actions": {"a": action}}).to_string(),
        )
    };
    assert_manual(FILE, &requiring("canUnpublish"), r#"Change to `"canPublish"`"#);
}

#[test]
fn no_bulk_fix_switches_an_action_off() {
    let action = |enabled: bool| json!({"name": "a", "method": "PUT", "href": "/", "requires": ["canEdit"], "enabled": enabled});
    let denied = json!({"meta": {"permissions": {"canEdit": false}}, "actions": {"a": action(true)}});
    assert_manual(FILE, &envelope(&denied.to_string()), "Set `enabled` to `false`");
    let text = envelope(&json!({"actions": {"a": action(false), "b": action(true)}}).to_string());
    assert_eq!(first_fixes(FILE, &text), ["manual: Add `canEdit` to `meta.permissions` as `true`"; 2]);
}

#[test]
fn a_foreign_key_becomes_a_reference_only_where_its_name_says_whose() {
    let related =
        |data: Value| fixed_value(FILE, &envelope(&json!({"data": data}).to_string()))["related"].clone();
    for name in ["id_user", "fk_user", "fkUser", "fk_user_id", "UserID"] {
        assert_eq!(related(json!({name: 3})), json!({"user": {"id": 3, "type": "user"}}), "{name}");
    }
    assert_eq!(
        related(json!({"ownerId": 3, "ownerType": "team"})),
        json!({"owner": {"id": 3, "type": "team"}})
    );
    assert_eq!(related(json!({"users_ids": [3]})), json!({"users": [{"id": 3, "type": "users"}]}));
    for name in ["externalId", "taxId", "plantId"] {
        assert_eq!(related(json!({name: "DE81"})), json!({}), "{name}");
    }
}

#[test]
fn all_missing_members_are_added_at_once() {
    let library = Library::default();
    let mut document = valid();
    document["meta"] = json!({});
    let empty_meta = format!("{document:#}").replace(r#""meta": {"#, r#""meta": $0{"#);
    let three_missing =
        "$0{\n  \"identity\": {\"id\": 1, \"type\": \"t\", \"displayName\": \"d\"},\n  \"related\": {}\n}";
    for text in [empty_meta.as_str(), three_missing] {
        let opened = library.open(FILE, text);
        assert_eq!(
            opened.action_titles().iter().filter(|title| title.starts_with("Add all missing")).count(),
            1
        );
        let after = opened.acted("Add all missing members").remove(0);
        check(FILE, &after, &[]);
        let blocks: Vec<String> =
            serde_json::from_str::<serde_json::Map<_, _>>(&after).unwrap().keys().cloned().collect();
        assert_eq!(blocks, ["identity", "data", "related", "meta", "actions"]);
    }
}

#[test]
fn a_yaml_block_that_is_indented_too_far_moves_out() {
    let start = "identity: {id: 1, type: t, displayName: d}\ndata: {}\nrelated: {}\n";
    let meta =
        "meta:\n  schemaVersion: '1'\n  serverTime: 2026-03-14T09:30:00Z\n  etag: a\n  permissions: {}\n";
    assert_eq!(
        fixed("a.yaml", &format!("{start}{meta}  actions: {{}}\n")),
        format!("{start}actions: {{}}\n{meta}")
    );
}
