//! Bytes to text, and back to the bytes that the file was saved in.

use super::Span;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Encoding {
    form: Form,
    has_bom: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Form {
    #[default]
    Utf8,
    Utf16 {
        big_endian: bool,
    },
    Utf32 {
        big_endian: bool,
    },
}

pub struct Decoded {
    /// Without the byte-order mark. After a fault, the best reading of the bytes.
    pub text: String,
    pub encoding: Encoding,
    pub fault: Option<Fault>,
}

/// The first place where the bytes are neither UTF-8 nor UTF-16.
#[derive(Clone, Debug)]
pub struct Fault {
    pub span: Span,
    pub message: String,
}

impl Encoding {
    /// Goes by the byte-order mark, or else by the zero bytes around the first ASCII characters.
    pub fn sniff(start: &[u8]) -> Self {
        let (form, has_bom) = match start {
            [0xEF, 0xBB, 0xBF, ..] => (Form::Utf8, true),
            [0xFF, 0xFE, 0, 0, ..] => (Form::Utf32 { big_endian: false }, true),
            [0, 0, 0xFE, 0xFF, ..] => (Form::Utf32 { big_endian: true }, true),
            [0xFF, 0xFE, ..] => (Form::Utf16 { big_endian: false }, true),
            [0xFE, 0xFF, ..] => (Form::Utf16 { big_endian: true }, true),
            [1..=127, 0, 0, 0, ..] => (Form::Utf32 { big_endian: false }, false),
            [0, 0, 0, 1..=127, ..] => (Form::Utf32 { big_endian: true }, false),
            [1..=127, 0, _, 0, ..] => (Form::Utf16 { big_endian: false }, false),
            [0, 1..=127, 0, _, ..] => (Form::Utf16 { big_endian: true }, false),
            _ => (Form::Utf8, false),
        };
        Self { form, has_bom }
    }

    pub fn is_utf16(self) -> bool {
        matches!(self.form, Form::Utf16 { .. })
    }

    /// The inverse of [`decode`], for text that was decoded without a fault.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let bom = if self.has_bom { "\u{feff}" } else { "" };
        let units = bom.encode_utf16().chain(text.encode_utf16());
        match self.form {
            Form::Utf16 { big_endian: true } => units.flat_map(u16::to_be_bytes).collect(),
            Form::Utf16 { big_endian: false } => units.flat_map(u16::to_le_bytes).collect(),
            Form::Utf8 | Form::Utf32 { .. } => [bom, text].concat().into_bytes(),
        }
    }
}

pub fn decode(mut bytes: Vec<u8>) -> Decoded {
    let encoding = Encoding::sniff(&bytes);
    if encoding.has_bom {
        bytes.drain(
            ..match encoding.form {
                Form::Utf8 => 3,
                Form::Utf16 { .. } => 2,
                Form::Utf32 { .. } => 4,
            },
        );
    }
    let (text, problem) = match encoding.form {
        Form::Utf8 => decode_utf8(bytes),
        Form::Utf16 { big_endian } => decode_utf16(&bytes, big_endian),
        Form::Utf32 { big_endian } => {
            (decode_utf32(&bytes, big_endian), Some((0, "the file is UTF-32".to_owned())))
        }
    };
    let fault = problem.map(|(offset, cause)| Fault {
        span: Span::new(offset, text.ceil_char_boundary(offset + 1)),
        message: format!("{cause}; save it as UTF-8"),
    });
    Decoded { text, encoding, fault }
}

/// An offset in the decoded text, and what is wrong there.
type Problem = Option<(usize, String)>;

fn decode_utf8(bytes: Vec<u8>) -> (String, Problem) {
    let error = match String::from_utf8(bytes) {
        Ok(text) => return (text, None),
        Err(error) => error,
    };
    let (bytes, offset) = (error.as_bytes(), error.utf8_error().valid_up_to());
    let byte = bytes[offset];
    if !bytes[..offset].is_ascii() {
        let cause = format!(
            "byte 0x{byte:02X} is not UTF-8: the file is damaged, or mixes UTF-8 with a code page such as Windows-1252"
        );
        return (String::from_utf8_lossy(bytes).into_owned(), Some((offset, cause)));
    }
    let text = encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned();
    let reading = crate::text::quote::code(&text[offset..text.ceil_char_boundary(offset + 1)]).to_string();
    let cause = format!(
        "byte 0x{byte:02X} is not UTF-8: the file is probably in a legacy code page such as Windows-1252, where it is {reading}"
    );
    (text, Some((offset, cause)))
}

fn decode_utf16(bytes: &[u8], big_endian: bool) -> (String, Problem) {
    let encoding = if big_endian { encoding_rs::UTF_16BE } else { encoding_rs::UTF_16LE };
    let (text, is_damaged) = encoding.decode_without_bom_handling(bytes);
    let offset = text.find(char::REPLACEMENT_CHARACTER).filter(|_| is_damaged);
    let problem = offset.map(|offset| (offset, "the file is UTF-16 with half a character here".to_owned()));
    (text.into_owned(), problem)
}

fn decode_utf32(bytes: &[u8], big_endian: bool) -> String {
    let unit = if big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
    let character = |bytes: &[u8; 4]| char::from_u32(unit(*bytes)).unwrap_or(char::REPLACEMENT_CHARACTER);
    bytes.as_chunks::<4>().0.iter().map(character).collect()
}
