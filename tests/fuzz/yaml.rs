#![no_main]

use speclens::syntax::{self, Format};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let tree = syntax::read_str(text, Format::Yaml);
    speclens_fuzz::check_tree(&tree);
    speclens_fuzz::check_edits(&tree);
});
