#![no_main]

use speclens::syntax::{self, Format};
use speclens_fuzz::{check_edits, check_tree};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for format in [Format::Jsonc, Format::JsonLines] {
        let tree = syntax::read_str(text, format);
        check_tree(&tree);
        check_edits(&tree);
    }
    let tree = syntax::read_str(text, Format::Json);
    check_tree(&tree);
    // Skipping makes serde_json as lenient about large numbers and lone surrogates as the reader is.
    let is_json =
        serde_json::from_str::<serde::de::IgnoredAny>(text.strip_prefix('\u{feff}').unwrap_or(text)).is_ok();
    assert!(tree.errors().is_empty() == is_json || tree.is_past_limit());
});
