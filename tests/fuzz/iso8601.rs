#![no_main]

use speclens::text::iso8601::{self, Iso8601};
use speclens::text::time::Rfc3339;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Some(Iso8601::Point { .. }) = iso8601::parse(text) {
        let to_itself = iso8601::parse(&format!("{text}/{text}"));
        assert!(matches!(to_itself, Some(Iso8601::Interval { is_reversed: false, .. })));
    }
    if let Some(utc) = Rfc3339::parse(text).and_then(|time| time.in_utc()) {
        assert_eq!(Rfc3339::parse(&utc).and_then(|time| time.in_utc()), Some(utc));
    }
});
