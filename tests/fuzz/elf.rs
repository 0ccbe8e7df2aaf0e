#![no_main]

use speclens::syntax::Format;

// The first line is a type, and the rest is an entity's value of that type.
libfuzzer_sys::fuzz_target!(|text: &str| {
    let (written, value) = text.split_once('\n').unwrap_or((text, "[]"));
    let key = "AAAAAAAAAAAAAAAAAAAAAAAAAAA=";
    let layout = serde_json::json!({key: ["L", {"p": written}]});
    let entity = format!(r#"{{"6f1d2c3e-8a47-4b59-9c60-1e2f3a4b5c6d": ["{key}", {value}]}}"#);
    speclens_fuzz::check_file("jello", Format::JsonLines, &format!("{layout}\n{entity}"));
});
