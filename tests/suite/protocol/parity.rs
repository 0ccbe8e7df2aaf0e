use serde_json::{Value, json};
use speclens::text::quote::unnested;

use crate::support::client::Client;
use crate::support::folder::Folder;
use crate::support::{all_fixtures, fixture};

#[test]
fn the_server_and_check_agree_on_every_fixture() {
    let folder = Folder::new(all_fixtures());
    folder.write("speclens.json", r#"{"rules": {"ujg/timestamp": "info"}, "ignore": [{"file": "plant.json", "rule": "envelope/data-id"}]}"#);
    let utf16: Vec<u8> = fixture("tour/checkout.json").encode_utf16().flat_map(u16::to_le_bytes).collect();
    folder.write("utf16.json", utf16);
    let report = folder.run("check --format json").files();
    let mut client = Client::start(
        folder,
        json!({"general": {"positionEncodings": ["utf-32"]}, "textDocument": {"diagnostic": {}}}),
    );
    client.wait_for_index();
    assert!(report.len() > 20);
    for file in report {
        let name = file["path"].as_str().unwrap();
        client.open(
            name,
            &if name == "utf16.json" { fixture("tour/checkout.json") } else { client.folder.read(name) },
        );
        let point = |position: &Value| json!({"line": position["line"].as_u64().unwrap() + 1, "column": position["character"].as_u64().unwrap() + 1});
        let from_server = client.pull(name).into_iter().map(|found| {
            let severity =
                ["error", "warning", "info", "hint"][found["severity"].as_u64().unwrap() as usize - 1];
            json!([
                found["code"],
                severity,
                found["message"],
                point(&found["range"]["start"]),
                point(&found["range"]["end"])
            ])
        });
        let from_check = file["diagnostics"].as_array().unwrap().iter().map(|found| {
            let message = unnested(found["message"].as_str().unwrap());
            json!([found["rule"], found["severity"], message, found["start"], found["end"]])
        });
        assert_eq!(from_server.collect::<Vec<_>>(), from_check.collect::<Vec<_>>(), "{name}");
    }
}
