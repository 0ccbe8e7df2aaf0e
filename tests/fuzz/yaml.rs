#![no_main]

use speclens::syntax::{self, Format};

libfuzzer_sys::fuzz_target!(|text: &str| speclens_fuzz::check_tree(&syntax::read_str(text, Format::Yaml)));
