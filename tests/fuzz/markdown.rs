#![no_main]

use speclens::syntax::{self, Format};
use speclens_fuzz::{check_page, check_tree, to_json, without_code};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let tree = syntax::read_str(text, Format::Markdown);
    check_tree(&tree);
    check_page(text);
    // A fence that is plain JSON to a renderer and to serde_json is read as just that value.
    if ["...", "…", "speclens:", "\0", "\r", "\u{feff}"].iter().any(|special| text.contains(special)) {
        return;
    }
    let read: Vec<_> = tree.roots().map(to_json).collect();
    for (_, code) in without_code(text).1.iter().filter(|(language, _)| language == "json") {
        let Ok(value) = serde_json::from_str::<serde_json::Value>(code) else { continue };
        assert!(read.contains(&value), "{value} is not among {read:?}");
    }
});
