//! The quick search for words without which a long text is not worth parsing.

use std::sync::LazyLock;

use aho_corasick::{AhoCorasick, MatchKind};

use crate::specs;

const PIECE: usize = 16 * 1024;

static MARKERS: LazyLock<Option<AhoCorasick>> = LazyLock::new(|| {
    // An escape may hide a marker.
    let markers =
        specs::ALL.iter().flat_map(|spec| spec.markers).chain(&[".schema.json", "\\u006", "\\u007"]);
    let in_lower_case = markers.map(|marker| marker.to_ascii_lowercase());
    AhoCorasick::builder().match_kind(MatchKind::LeftmostFirst).build(in_lower_case).ok()
});

/// The text is put in lower case piece by piece, because a search that ignores case has no SIMD.
pub fn has_marker(text: &str) -> bool {
    let Some(markers) = MARKERS.as_ref() else { return true };
    (0..text.len()).step_by(PIECE).any(|start| {
        let end = text.len().min(start + PIECE + markers.max_pattern_len());
        markers.is_match(&text.as_bytes()[start..end].to_ascii_lowercase())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_marker_is_found_in_any_case_and_across_pieces() {
        for padding in PIECE - 16..=PIECE {
            assert!(has_marker(&(" ".repeat(padding) + "COMPOSITEstate")));
            assert!(!has_marker(&(" ".repeat(padding) + "COMPOSITE state")));
        }
    }
}
