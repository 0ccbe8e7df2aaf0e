#![no_main]

use speclens::syntax::Format;

// The first byte picks the spec and the format.
libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some(choice) = text.bytes().next().filter(u8::is_ascii).map(usize::from) else { return };
    let format = [Format::Json, Format::Jsonc, Format::JsonLines, Format::Yaml][choice / 5 % 4];
    speclens_fuzz::check_file(speclens::specs::ALL[choice % 5].id, format, &text[1..]);
});
