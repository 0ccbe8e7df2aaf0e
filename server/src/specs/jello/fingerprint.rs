//! The 20 bytes that name a layout, and the two ways to write them.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use crate::symbols::{Icon, Symbol, SymbolKind};

/// Named by the fingerprint in base64, however it is written.
pub static LAYOUT: SymbolKind = SymbolKind {
    parse: |text| match Fingerprint::parse(text) {
        Some(fingerprint) => Ok(fingerprint.base64()),
        None => Err("a fingerprint is 20 bytes, in base64 or in hex after `0x`".to_owned()),
    },
    spell: |name, old_text| {
        Fingerprint::parse(name).map_or_else(|| name.to_owned(), |new| new.spelled_like(old_text))
    },
    is_known_by_label: true,
    is_lasting: is_verified,
    ..SymbolKind::shared("layout", Icon::Type)
};

/// Whether a declaration's key is its layout's fingerprint.
pub fn is_verified(declaration: Symbol<'_>) -> bool {
    declaration.data.starts_with("[true")
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fingerprint(pub [u8; Self::LENGTH]);

impl Fingerprint {
    pub const LENGTH: usize = 20;

    pub fn parse(text: &str) -> Option<Self> {
        let mut bytes = [0; Self::LENGTH + 1];
        let is_whole = match text.len() {
            42 => hex::decode_to_slice(text.strip_prefix("0x")?, &mut bytes[..Self::LENGTH]).is_ok(),
            28 => STANDARD.decode_slice(text, &mut bytes) == Ok(Self::LENGTH),
            _ => false,
        };
        bytes.first_chunk().filter(|_| is_whole).map(|bytes| Self(*bytes))
    }

    /// Reads base64 that lacks its `=`.
    pub fn parse_unpadded(text: &str) -> Option<Self> {
        (text.len() == 27).then(|| Self::parse(&format!("{text}=")))?
    }

    pub fn base64(self) -> String {
        STANDARD.encode(self.0)
    }

    pub fn hex(self) -> String {
        format!("0x{}", hex::encode(self.0))
    }

    /// What to search a text for. JSON may escape a slash.
    pub fn spellings(self) -> Vec<String> {
        let (base64, digits) = (self.base64(), hex::encode(self.0));
        let mut spellings = vec![base64.replace('/', "\\/"), base64, digits.to_uppercase(), digits];
        spellings.dedup();
        spellings
    }

    /// In the notation of `old_text`, which may be the bare digits inside a longer type.
    pub fn spelled_like(self, old_text: &str) -> String {
        let is_digits =
            |text: &str| text.len() == 2 * Self::LENGTH && text.bytes().all(|byte| byte.is_ascii_hexdigit());
        match old_text.strip_prefix("0x") {
            Some(digits) if is_digits(digits) => self.hex(),
            _ if is_digits(old_text) => hex::encode(self.0),
            _ => self.base64(),
        }
    }
}

pub fn is_base64(text: &str) -> bool {
    STANDARD.decode(text).is_ok()
}
