//! Files as people save them give the findings of the clean file.

use crate::support::folder::Folder;
use crate::support::{fixture, fixtures};

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

/// Rules, pointers and messages, without the finding that only UTF-16 has.
fn findings(files: impl IntoIterator<Item = (String, Vec<u8>)>) -> Vec<String> {
    let files = Folder::new(files).run("check --format json").files();
    let all = files
        .iter()
        .flat_map(|file| file["diagnostics"].as_array().unwrap())
        .filter(|found| found["rule"] != "ujg/utf8");
    all.map(|found| format!("{} {} {}", found["rule"], found["pointer"], found["message"])).collect()
}

#[test]
fn the_way_a_file_is_saved_changes_no_finding() {
    type Save = fn(&str, &str) -> Vec<u8>;
    let ways: [(&str, Save); 10] = [
        ("a BOM", |_, text| format!("\u{feff}{text}").into()),
        ("UTF-16LE", |_, text| utf16(&format!("\u{feff}{text}"), u16::to_le_bytes)),
        ("UTF-16BE", |_, text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes)),
        ("UTF-16 without a BOM", |_, text| utf16(text, u16::to_le_bytes)),
        ("CRLF", |_, text| text.replace('\n', "\r\n").into()),
        ("CR", |_, text| text.replace('\n', "\r").into()),
        ("no final newline", |_, text| text.trim_end().into()),
        (
            "tabs",
            |name, text| if name.ends_with("json") { text.replace("  ", "\t").into() } else { text.into() },
        ),
        ("minified", |_, text| {
            serde_json::from_str::<serde_json::Value>(text)
                .map_or(text.to_owned(), |value| value.to_string())
                .into()
        }),
        ("escaped names", |_, text| {
            text.replace("\"i", "\"\\u0069").replace("\"c", "\"\\u0063").replace("\"t", "\"\\u0074").into()
        }),
    ];
    let clean = findings(fixtures("tour").into_iter().map(|(name, text)| (name, text.into())));
    assert_eq!(clean.len(), 11);
    for (way, save) in ways {
        let saved = fixtures("tour")
            .into_iter()
            .map(|(name, text)| (format!("Café ñ/{}", name.to_uppercase()), save(&name, &text)));
        assert_eq!(findings(saved), clean, "{way}");
    }
}

#[test]
fn a_legacy_code_page_is_named_and_the_file_left_alone() {
    let bytes: Vec<u8> = fixture("tour/plant.json")
        .replace("fern", "f~rn")
        .bytes()
        .map(|byte| if byte == b'~' { 0xE4 } else { byte })
        .collect();
    let folder = Folder::new([("a.json", &bytes)]);
    let output = folder.run("check --fix --format concise");
    assert!(
        output.stdout.starts_with("a.json:2:70: error[json/encoding]: byte 0xE4")
            && output.stdout.contains("Windows-1252, where it is `ä`"),
        "{output:?}"
    );
    assert_eq!(std::fs::read(folder.path("a.json")).unwrap(), bytes);
}

#[test]
fn text_copied_from_a_page_is_still_recognised_and_told_the_cause() {
    for (name, text, cause) in [
        ("a.json", "```json\n{\"type\": \"Journey\", \"id\": \"a\"}\n```\n", "Markdown code fence"),
        ("a.yaml", "```yaml\nopenapi: 3.1.0\ninfo:\n  title: papiNet\n```\n", "Markdown code fence"),
        ("a.yaml", "openapi:\u{a0}3.1.0\ninfo:\n  title: papiNet\n", "no-break space"),
        ("a.yaml", "openapi: 3.1.0\ninfo:\n  title:\u{a0}papiNet\n  version: '1'\n", "no-break space"),
        ("a.yaml", "openapi: 3.1.0\ninfo:\n\ttitle: papiNet\n", "tab"),
    ] {
        let output = Folder::new([(name, text)]).run("check --format concise");
        let findings: Vec<&str> = output.stdout.lines().filter(|line| line.starts_with(name)).collect();
        assert!(output.status == 1 && findings.iter().all(|line| line.contains(cause)), "{output:?}");
    }
}
