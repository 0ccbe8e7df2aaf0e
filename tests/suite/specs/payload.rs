use crate::support::library::{self, Library, fixed};
use crate::support::{UUID, fixture};

const NAME: &str = "a.papinet.json";

#[track_caller]
fn check(members: &str, expected: &[&str]) {
    let expected: Vec<String> = expected.iter().map(|line| format!("papinet/{line}")).collect();
    library::check(NAME, &format!("{{{members}}}"), &expected.iter().map(String::as_str).collect::<Vec<_>>());
}

#[track_caller]
fn check_values(name: &str, values: &[&str], rule: Option<&str>) {
    for value in values {
        check(
            &format!(r#""{name}": "{value}""#),
            &rule.map(|rule| format!("{rule} /{name}")).iter().map(String::as_str).collect::<Vec<_>>(),
        );
    }
}

#[test]
fn names_are_lower_camel_case() {
    for name in ["a", "coordinatesWgs84", "line2Text", "planA", "planAStatus", "access_token", "uom"] {
        check(&format!(r#""{name}": 1"#), &[]);
    }
    for (name, mended) in [
        ("quantityUOM", "quantityUom"),
        ("URLPath", "urlPath"),
        ("userIDs", "userIds"),
        ("pallet_count", "palletCount"),
        ("Grade", "grade"),
        ("a-b", "aB"),
    ] {
        assert_eq!(fixed(NAME, &format!(r#"{{"{name}": 1}}"#)), format!(r#"{{"{mended}": 1}}"#));
    }
    check(
        r#""größe": 1, "": 1, "Grade": 1, "grade": 1"#,
        &["camel-case /größe", "camel-case /", "camel-case /Grade"],
    );
}

#[test]
fn context_is_the_whole_name_of_the_parent() {
    check(
        r#""supplierOrders": [{"purchaseOrderNumber": 1, "orderNumber": 1, "supplierName": 1, "supplierOrder": 1, "supplierOrdering": 1}]"#,
        &[],
    );
    check(
        r#""supplierOrders": [{"supplierOrderNumber": 1}], "quantities": [[{"quantityType": 1}]]"#,
        &[
            "repeated-context /supplierOrders/0/supplierOrderNumber",
            "repeated-context /quantities/0/0/quantityType",
        ],
    );
    let taken = r#"{"reel": {"reelWidth": 1, "width": 2}}"#;
    assert_eq!(fixed(NAME, taken), taken);
}

#[test]
fn only_sure_abbreviations_count() {
    check(
        r#""href": 1, "url": 1, "prev": 1, "widthUom": 1, "address": 1, "descent": 1, "numeral": 1, "lens": 1"#,
        &[],
    );
    assert_eq!(
        fixed(NAME, r#"{"qty": 1, "addr2Desc": 1, "widthUnitOfMeasure": 1}"#),
        r#"{"quantity": 1, "address2Description": 1, "widthUom": 1}"#
    );
}

#[test]
fn nothing_is_said_by_leaving_out() {
    check(r#""a": " ", "b": {}, "c": [0], "d": false"#, &[]);
    check(
        r#""id": "", "timestamp": null, "c": [[], ""]"#,
        &["empty-string /id", "null-value /timestamp", "empty-array /c/0", "empty-string /c/1"],
    );
    library::check(NAME, "[]", &["papinet/empty-collection"]);
    assert_eq!(fixed(NAME, r#"{"a": "", "b": 1, "c": [], "d": null}"#), r#"{"b": 1}"#);
}

#[test]
fn ids_are_uuids() {
    check(&format!(r#""id": "{UUID}", "millId": "{UUID}", "paid": "x", "grid": "x", "hasId": true"#), &[]);
    check(r#""id": 7, "millId": 7"#, &["id-uuid /id", "reference-uuid /millId"]);
    check_values("id", &[&UUID.replace('-', ""), &format!("urn:uuid:{UUID}")], Some("id-uuid"));
}

#[test]
fn a_timestamp_is_utc_with_z() {
    check_values("timestamp", &["2024-02-29T13:24:26.000Z", "2026-03-14T09:30Z"], None);
    check_values(
        "aTimestamp",
        &["2026-03-14T09:30:00+00:00", "2026-03-14T09:30:00", "2026-02-30T00:00:00Z", "2026-03-14"],
        Some("timestamp"),
    );
    check_values("timestamps", &["soon"], None);
}

#[test]
fn a_date_time_is_local_and_placed() {
    check_values(
        "aDateTime",
        &[
            "2026",
            "2026-03",
            "2026-03-14T09",
            "20260314T0930",
            "2026-W11-6",
            "2026-03-14/2026-03-14",
            "2026-03-14T08:00/17:00",
            "P2D/2026-03-14T13:00",
        ],
        None,
    );
    check_values(
        "aDateTime",
        &["P2D", "P1D/P2D", "2026-03-15/2026-03-14", "2026-02-30", "14.03.2026", "2026-03-14 09:30"],
        Some("date-time"),
    );
    check_values("dateTime", &["2026-03-14T09:30Z", "2026-03-14T09:30+02:00/PT1H"], Some("date-time-zone"));
}

#[test]
fn a_copy_of_a_resource_is_noted_beside_its_definition() {
    let library = Library::with([("api.yaml", fixture("fixtures/valid/papinet-api.yaml"))]);
    let reel = format!(r#"{{"id": "{UUID}", "grade": "x"}}"#);
    library.check(
        "mock/a.json",
        &format!(r#"{{"reels": [{reel}], "a": {{"reel": {{"id": "{UUID}"}}, "mill": {reel}}}}}"#),
        &["schema/undeclared-property /a"],
    );
    library.check(
        "mock/a.json",
        &format!(r#"{{"id": "{UUID}", "reels": [{reel}]}}"#),
        &["schema/undeclared-property /id", "papinet/lookup-optimization /reels/0"],
    );
}
