use serde_json::{Value, json};

use super::{assert_manual, fixed_value};
use crate::support::library::{Library, check, fixed};

const FILE: &str = "a.json";

fn wrapped(content: Value) -> String {
    format!("{:#}", json!({"compactcollection": content}))
}

#[track_caller]
fn assert_becomes(text: &str, content: Value) {
    let library = Library::default();
    assert_eq!(library.open(FILE, text).findings.len(), 1, "{text}");
    assert_eq!(fixed_value(FILE, text), json!({"compactcollection": content}));
    check(FILE, &fixed(FILE, text), &[]);
}

#[test]
fn a_name_near_a_field_is_a_guess_and_a_slip_is_mended() {
    let with = |name: &str| json!({"items": [{"href": "/1", "data": {name: 9}}], "itemtemplate": {"fields": [{"name": "minPrice"}]}});
    assert_manual(FILE, &wrapped(with("maxPrice")), "Rename to `minPrice`");
    assert_becomes(&wrapped(with("minPrce")), with("minPrice"));
}

#[test]
fn a_template_near_in_name_is_a_guess() {
    let link = json!({"href": "/", "rel": "edit", "writetemplate": "step2"});
    let text = wrapped(json!({"links": [link], "writetemplates": [{"name": "step1", "href": "/t"}]}));
    assert_manual(FILE, &text, r#"Change to `"step1"`"#);
}

#[test]
fn the_address_of_a_template_is_removed_by_hand() {
    assert_manual(FILE, &wrapped(json!({"itemtemplate": {"href": "/t", "fields": []}})), "Remove `href`");
}

#[test]
fn a_member_under_a_usual_name_is_renamed() {
    let link = |href: &str, rel: &str| json!({"links": [{href: "/next", rel: "next"}]});
    assert_becomes(&wrapped(link("url", "rel")), link("href", "rel"));
    assert_becomes(&wrapped(link("href", "relation")), link("href", "rel"));
    assert_becomes(&wrapped(json!({"items": [{"uri": "/1"}]})), json!({"items": [{"href": "/1"}]}));
    assert_becomes(&wrapped(json!({"itemtemplate": {"url": "/t"}})), json!({"itemtemplate": {"href": "/t"}}));
    assert_becomes(&wrapped(json!({"error": {"status": 404}})), json!({"error": {"code": 404}}));
    assert_becomes(r#"{"compactCollection": {"href": "/"}}"#, json!({"href": "/"}));
}

#[test]
fn a_member_beside_its_object_moves_in() {
    let items = json!([{"href": "/1"}]);
    let text = json!({"compactcollection": {"href": "/"}, "items": items}).to_string();
    assert_becomes(&text, json!({"href": "/", "items": items}));
    assert_becomes(&wrapped(json!({"error": {}, "code": 404})), json!({"error": {"code": 404}}));
}

#[test]
fn what_users_keep_in_free_objects_stays_there() {
    for content in [
        json!({"items": [{"data": {"href": "/shop"}}]}),
        json!({"error": {"extended": {"code": 404}}}),
        json!({"href": "/", "url": "/shop", "itemtemplate": {"fields": []}}),
    ] {
        assert_eq!(fixed(FILE, &wrapped(content.clone())), wrapped(content));
    }
    let text = wrapped(json!({"error": {"code": 404, "href": "/help"}}));
    assert_manual(FILE, &text, "Move `href` into `compactcollection`");
}

#[test]
fn a_default_stays_where_something_else_would_take_its_place() {
    let twins =
        wrapped(json!({"error": {"code": 503, "errorclass": "Unrecoverable", "errorClass": "Recoverable"}}));
    check(FILE, &twins, &[]);
    let merged = "compactcollection:\n  itemtemplate:\n    fields:\n    - &size {name: size, type: NUMBER}\n    - {<<: *size, name: note, type: STRING}\n";
    check("a.yaml", merged, &[]);
}

#[test]
fn nothing_is_made_up_beside_a_member_that_may_hold_the_real_value() {
    let field = |field: Value| wrapped(json!({"itemtemplate": {"fields": [field]}}));
    assert_manual(FILE, &field(json!({"key": "height"})), "Add the missing `name`");
    assert_eq!(fixed(FILE, &field(json!({"hidden": true}))), field(json!({"name": "name", "hidden": true})));
}
