//! Binding by the configuration and by flags, `new`, and the page that explains them.

use super::{ORDER, assert_starts, nursery, nursery_api, report_on, said_about};
use crate::support::folder::Folder;
use crate::support::{envelope, files_under, fixture, repository};

const COUNT: &str = r#"{"properties": {"count": {"type": "integer"}}}"#;

fn with_overrides(overrides: &str, files: &[(&str, &str)]) -> Folder {
    let folder = nursery(files);
    folder.write("speclens.json", format!(r#"{{"overrides": [{overrides}]}}"#));
    folder
}

#[test]
fn a_file_with_a_schema_and_no_spec_is_parsed_checked_and_counted() {
    let files = [
        ("count.json", COUNT),
        ("data/a.json", r#"{"count": "many"}"#),
        ("data/b.yaml", "count: many\n"),
        ("data/c.jsonl", "{\"count\": 1}\n{\"count\": 1.5}\n"),
        ("data/d.json", r#"{"count": 1"#),
        ("data/e.json", r#"{"count": 1}"#),
    ];
    let expected = [
        "data/a.json schema/type /count",
        "data/b.yaml schema/type /count",
        "data/c.jsonl schema/type /count",
        "data/d.json json/syntax",
    ];
    let folder = with_overrides(r#"{"files": ["data"], "schema": "count.json"}"#, &files);
    assert_eq!(folder.findings(""), expected);
    let report = report_on(&folder, "data/e.json");
    assert!(report["spec"].is_null() && report["schema"] == "count.json", "{report}");
    assert!(folder.run("check").stdout.contains("Checked 5 files"));
    assert_eq!(Folder::new(files).findings("--schema count.json"), expected);
}

#[test]
fn a_schema_applies_beside_a_spec_and_at_pointers() {
    let wrapped = format!(r#"{{"stubs": [{{"body": {ORDER}}}, {{"body": {}}}]}}"#, ORDER.replace('2', "0"));
    let folder = with_overrides(
        r#"{"files": ["e.json"], "schema": "data.json"},
           {"files": ["stubs.json"], "schema": "api.yaml#/components/schemas/Order", "at": ["/stubs/*/body"]}"#,
        &[
            ("data.json", &format!(r#"{{"properties": {{"data": {COUNT}}}}}"#)),
            ("e.json", &envelope(r#"{"data": {"count": "1", "potId": 1}}"#)),
            ("stubs.json", &wrapped),
        ],
    );
    let expected = [
        "e.json schema/type /data/count",
        "e.json envelope/data-id /data/potId",
        "stubs.json schema/constraint /stubs/1/body/quantity",
    ];
    assert_eq!(folder.findings(""), expected);
}

#[test]
fn an_operation_and_a_body_make_findings_errors() {
    let said = |keys: &str, text: &str| {
        let overrides =
            format!(r#"{{"files": ["*.json"], "api": "api.yaml"}}, {{"files": ["a.json"], {keys}}}"#);
        said_about(&with_overrides(&overrides, &[("a.json", text)]), "a.json")
    };
    let without_id = ORDER.replace(r#""id": 7, "#, "");
    assert_starts(&said(r#""operation": "POST /orders", "body": "request""#, &without_id), &[]);
    assert_starts(
        &said(r#""operation": "POST /orders", "body": 201"#, &without_id),
        &["error schema/required : `id`"],
    );
    assert_starts(
        &said(r#""operation": "post /orders", "body": 422"#, "{}"),
        &["error schema/required : `title`"],
    );
    assert_starts(
        &said(r#""operation": "GET /orders/{id}""#, &without_id),
        &["error schema/required : `id`"],
    );
    assert_starts(
        &said(r#""operation": "POST /orders""#, r#"{"title": 1}"#),
        &["warning schema/type /title"],
    );
}

#[test]
fn later_entries_win() {
    let (api, schema) =
        (r#"{"files": ["a.json"], "api": "api.yaml"}"#, r#"{"files": ["a.json"], "schema": "count.json"}"#);
    let bound = |overrides: [&str; 2]| {
        let folder = with_overrides(&overrides.join(","), &[("count.json", COUNT), ("a.json", ORDER)]);
        report_on(&folder, "a.json")["schema"].as_str().map(str::to_owned)
    };
    assert_eq!(bound([api, schema]).unwrap(), "count.json");
    assert_eq!(bound([schema, api]).unwrap(), "api.yaml#/components/schemas/Order");
    assert_eq!(bound([api, r#"{"files": ["a.json"], "schema": "none"}"#]), None);
    assert_eq!(bound([schema, r#"{"files": ["a.json"], "spec": "none"}"#]), None);
}

#[test]
fn what_cannot_be_used_gives_one_finding_and_the_other_rules_run() {
    for (keys, cause) in [
        (r#""schema": "gone.json""#, "`gone.json` cannot be read"),
        (r#""schema": "api.yaml#/components/schemas/Ordr""#, "did you mean `Order`?"),
        (r#""api": "gone.yaml""#, "`gone.yaml` cannot be read"),
        (r#""api": "old.yaml""#, "Swagger 2.0"),
        (r#""api": "api.yaml", "operation": "POST /order""#, "did you mean `POST /orders`?"),
        (
            r#""api": "api.yaml", "operation": "GET /orders/{orderId}", "body": "request""#,
            "no JSON request body",
        ),
    ] {
        let text = envelope(r#"{"data": {"potId": 1}}"#);
        let folder = with_overrides(
            &format!(r#"{{"files": ["a.json"], {keys}}}"#),
            &[("a.json", &text), ("old.yaml", "swagger: '2.0'")],
        );
        let (said, of_config) = (said_about(&folder, "a.json"), said_about(&folder, "speclens.json"));
        assert_starts(&said, &["error schema/unusable", "error envelope/data-id"]);
        assert_starts(&of_config, &["warning config/unresolved-binding"]);
        assert!(said[0].contains(cause) && of_config[0].contains(cause), "{said:?} {of_config:?}");
    }
}

#[test]
fn the_examples_of_a_definition_are_bound_by_their_place() {
    let media = "            schema: { $ref: \"#/components/schemas/Order\" }\n";
    let examples = "            examples:
              fine: { value: { plant: Fern, quantity: 1, delivery: pickup } }
              none: { value: { plant: Fern, quantity: 0, delivery: pickup } }
              far: { externalValue: far.json }\n";
    let api = nursery_api()
        .replacen(media, &format!("{media}{examples}"), 1)
        .replace("minimum: 1 }", "minimum: 1, examples: [1, two] }")
        .replace("schema: { type: integer } }", "schema: { type: integer }, example: seven }");
    let folder = Folder::new([
        ("api.yaml", api.as_str()),
        ("far.json", r#"{"plant": 1, "quantity": 1, "delivery": "pickup"}"#),
    ]);
    let rules_and_keys: Vec<String> = folder
        .findings("--api api.yaml api.yaml")
        .iter()
        .map(|line| format!("{} {}", line.split(' ').nth(1).unwrap(), line.rsplit('/').next().unwrap()))
        .collect();
    assert_eq!(
        rules_and_keys,
        ["schema/constraint quantity", "schema/type far", "schema/type example", "schema/type 1"]
    );
}

#[test]
fn new_prints_a_valid_body_or_says_what_it_needs() {
    let folder = nursery(&[]);
    folder.write("api.yaml", nursery_api().replace("    post:\n", "    post:\n      operationId: order\n"));
    for (arguments, first) in [
        ("--api api.yaml --operation order", "plant"),
        ("--api api.yaml --operation order --body 201", "id"),
        ("--api api.yaml --operation order --body 400", "title"),
        ("--schema api.yaml#/components/schemas/Order", "id"),
    ] {
        let output = folder.run(&format!("new {arguments}"));
        assert!(output.stdout.split('"').nth(1) == Some(first), "{output:?}");
        folder.write("new.json", output.stdout);
        assert_starts(&said_about(&folder, "new.json"), &[]);
    }
    for (arguments, cause) in [
        ("--api api.yaml", "--operation 'GET /orders/{orderId}' --body 200"),
        ("--api api.yaml --operation ordr", "did you mean `order`?"),
        ("--api api.yaml --operation order --body 500", "it has `request`, `201` and `4XX`"),
        ("--api api.yaml --operation order --body soon", "a status such as"),
        ("--schema gone.json", "cannot be read"),
        ("--operation order", "--api"),
        ("envelope --schema api.yaml", "cannot be used with"),
    ] {
        let output = folder.run(&format!("new {arguments}"));
        assert!(
            output.status == 2 && output.stdout.is_empty() && output.stderr.contains(cause),
            "{output:?}"
        );
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs a POSIX shell")]
fn the_page_on_apis_shows_what_its_commands_print() {
    let (tour, folder) = (repository().join("tests/tour/nursery"), Folder::empty());
    for path in files_under(&tour).iter().filter(|path| !path.ends_with("speclens.json")) {
        folder.write(path.strip_prefix(&tour).unwrap().to_str().unwrap(), std::fs::read(path).unwrap());
    }
    let page = fixture("../docs/apis.md");
    let sessions = page.split("```console").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    let steps: Vec<&str> = sessions.flat_map(|session| session.split("\n$ ").skip(1)).collect();
    assert_eq!(steps.len(), 6);
    for step in &steps {
        let (command, shown) = if step.contains("<<") { (*step, "") } else { step.split_once('\n').unwrap() };
        assert_eq!(
            folder.shell(&format!("exec 2>&1\n{command}")).stdout.trim_end(),
            shown.trim_end(),
            "{command}"
        );
    }
    let gate = steps[5].lines().next().unwrap();
    assert_eq!(folder.shell(gate).status, 0);
    folder.write("api.yaml", nursery_api().replace("[pickup, courier]", "[pickup]"));
    assert_eq!(folder.shell(gate).status, 1);
}
