//! ELF type expressions such as `Map[String][List[Long]]`, as text or as bytes in hex.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::fingerprint::Fingerprint;
use crate::syntax::MAX_DEPTH;
use crate::text::quote::{code, count};

#[derive(Clone, Debug)]
pub enum Type {
    Scalar(&'static Scalar),
    List(Arc<Type>),
    Optional(Arc<Type>),
    Map(Arc<[Type; 2]>),
    /// One `[key, value]` of a map.
    Pair(Arc<[Type; 2]>),
    Enum(Arc<Enum>),
    Layout(Fingerprint),
    /// A custom type or a placeholder, of whose values nothing is known.
    Custom(Arc<str>),
}

impl Type {
    pub fn holds_layout(&self) -> bool {
        match self {
            Self::Layout(_) => true,
            Self::List(inner) | Self::Optional(inner) => inner.holds_layout(),
            Self::Map(pair) | Self::Pair(pair) => pair.iter().any(Self::holds_layout),
            Self::Scalar(_) | Self::Enum(_) | Self::Custom(_) => false,
        }
    }
}

#[derive(Debug)]
pub struct Scalar {
    pub name: &'static str,
    pub form: Form,
    /// What a value is, with its article.
    pub values: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Boolean,
    Bounded(i64, i64),
    Integer,
    Number,
    Text,
    Base64,
    Uuid,
    Milliseconds,
}

#[derive(Debug, Default)]
pub struct Enum {
    pub members: Vec<(String, u64)>,
    /// Each with its ordinal.
    pub names: FxHashMap<String, u64>,
    pub ordinals: FxHashSet<u64>,
}

const fn scalar(name: &'static str, form: Form, values: &'static str) -> Scalar {
    Scalar { name, form, values }
}

pub static SCALARS: [Scalar; 13] = [
    scalar("String", Form::Text, "a string"),
    scalar("Boolean", Form::Boolean, "`true` or `false`"),
    scalar("Integer", Form::Bounded(i32::MIN as i64, i32::MAX as i64), "a signed 32-bit integer"),
    scalar("Long", Form::Bounded(i64::MIN, i64::MAX), "a signed 64-bit integer"),
    scalar("Short", Form::Bounded(-32_768, 32_767), "an integer from -32768 to 32767"),
    scalar("Byte", Form::Bounded(0, 255), "an integer from 0 to 255"),
    scalar("BigInteger", Form::Integer, "an integer"),
    scalar("Double", Form::Number, "a number"),
    scalar("Float", Form::Number, "a number"),
    scalar("BigDecimal", Form::Number, "a number"),
    scalar("UUID", Form::Uuid, "a UUID in its canonical form"),
    scalar("Timestamp", Form::Milliseconds, "whole milliseconds since 1970"),
    scalar("ByteArray", Form::Base64, "a string in base64"),
];

/// Each type that takes parameters, with an example.
pub const CONSTRUCTORS: [(&str, &str); 4] = [
    ("List", "List[String]"),
    ("Optional", "Optional[String]"),
    ("Map", "Map[String][String]"),
    ("Enum", "Enum[A:0,B:1]"),
];

#[derive(Debug, PartialEq, Eq)]
pub enum Fault {
    Malformed(String),
    TooDeep,
}

/// A type, and the parts of it that deserve a look. Ranges are into `bytes`.
#[derive(Debug)]
pub struct Parsed {
    pub of_values: Type,
    /// What goes into a layout's fingerprint.
    pub bytes: Vec<u8>,
    pub is_hex: bool,
    pub layouts: Vec<(usize, Fingerprint)>,
    pub custom_names: Vec<Range<usize>>,
    pub placeholders: Vec<Range<usize>>,
    pub has_odd_ordinals: bool,
}

pub fn standard_names<'a>() -> impl Iterator<Item = &'a str> {
    SCALARS.iter().map(|scalar| scalar.name).chain(CONSTRUCTORS.map(|(name, _)| name))
}

pub fn parse(written: &str) -> Result<Parsed, Fault> {
    let is_hex = written.starts_with("0x");
    let bytes = match written.strip_prefix("0x").map(hex::decode) {
        None => written.as_bytes().to_vec(),
        Some(Ok(bytes)) => bytes,
        Some(Err(hex::FromHexError::OddLength)) => return malformed("hex needs two digits for each byte"),
        Some(Err(_)) => return malformed("only the digits 0 to 9 and a to f may follow `0x`"),
    };
    let blank = || Parsed {
        of_values: Type::Custom(written.into()),
        bytes: Vec::new(),
        is_hex,
        layouts: Vec::new(),
        custom_names: Vec::new(),
        placeholders: Vec::new(),
        has_odd_ordinals: false,
    };
    let mut parser = Parser { bytes: &bytes, at: 0, parsed: blank() };
    let parsed = match parser.whole() {
        Ok(of_values) => Parsed { of_values, ..parser.parsed },
        // Any bytes may be the fingerprint of a custom type.
        Err(Fault::Malformed(_)) if is_hex && !is_readable(&bytes) && standard_name(&bytes).is_none() => {
            blank()
        }
        Err(fault) => return Err(fault),
    };
    Ok(Parsed { bytes, ..parsed })
}

pub fn is_readable(bytes: &[u8]) -> bool {
    bytes.iter().all(|byte| (b' '..=b'~').contains(byte))
}

/// A type's bytes as text, or in hex if they are not text.
pub fn spell(bytes: &[u8]) -> String {
    match std::str::from_utf8(bytes) {
        Ok(text) if !text.contains(char::is_control) => text.to_owned(),
        _ => format!("0x{}", hex::encode(bytes)),
    }
}

/// The layout's name in `<NAME fingerprint>`.
pub fn placeholder_name(placeholder: &str) -> &str {
    &placeholder["<".len()..placeholder.len() - " fingerprint>".len()]
}

struct Parser<'a> {
    bytes: &'a [u8],
    at: usize,
    parsed: Parsed,
}

impl Parser<'_> {
    fn whole(&mut self) -> Result<Type, Fault> {
        let whole = self.expression(0)?;
        match self.bytes.get(self.at) {
            None => Ok(whole),
            Some(b']') => malformed("a `]` closes nothing"),
            Some(_) => malformed("something follows its last `]`"),
        }
    }

    fn expression(&mut self, depth: usize) -> Result<Type, Fault> {
        if depth > MAX_DEPTH {
            return Err(Fault::TooDeep);
        }
        if let Some(layout) = self.layout(depth) {
            return Ok(layout);
        }
        let (bytes, start) = (self.bytes, self.at);
        let name = String::from_utf8_lossy(&bytes[self.up_to_bracket()]);
        let range = start..self.at;
        if name.is_empty() {
            return malformed("a type name is missing");
        }
        if name == "Enum" {
            return self.enumeration();
        }
        let is_standard = standard_names().any(|standard| standard == name);
        let is_placeholder = name.starts_with('<') && name.ends_with(" fingerprint>") && !self.parsed.is_hex;
        if !is_standard {
            if is_placeholder { &mut self.parsed.placeholders } else { &mut self.parsed.custom_names }
                .push(range);
        }
        let mut parameters = Vec::new();
        while self.take(b'[') {
            parameters.push(if is_standard { self.expression(depth + 1)? } else { self.custom_parameter() });
            self.close()?;
        }
        if is_standard { construct(&name, &parameters) } else { Ok(Type::Custom(name.into())) }
    }

    /// In hex, 20 bytes that fill a type's place and spell nothing are a layout.
    fn layout(&mut self, depth: usize) -> Option<Type> {
        let rest = Some(&self.bytes[self.at..])
            .filter(|rest| self.parsed.is_hex && standard_name(rest).is_none())?;
        let (bytes, after) = rest.split_first_chunk::<{ Fingerprint::LENGTH }>()?;
        let fills_place = if depth == 0 { after.is_empty() } else { after.starts_with(b"]") };
        (fills_place && !is_readable(bytes)).then(|| {
            self.parsed.layouts.push((self.at, Fingerprint(*bytes)));
            self.at += Fingerprint::LENGTH;
            Type::Layout(Fingerprint(*bytes))
        })
    }

    /// The parameters of a custom type need only balance their brackets.
    fn custom_parameter(&mut self) -> Type {
        let mut open = 0_usize;
        while let Some(byte) = self.bytes.get(self.at).filter(|byte| open > 0 || **byte != b']') {
            open = open + usize::from(*byte == b'[') - usize::from(*byte == b']');
            self.at += 1;
        }
        Type::Custom("".into())
    }

    fn enumeration(&mut self) -> Result<Type, Fault> {
        if !self.take(b'[') {
            return malformed("`Enum` needs its members, as in `Enum[A:0,B:1]`");
        }
        let listed = String::from_utf8_lossy(&self.bytes[self.up_to_bracket()]);
        self.close()?;
        let mut enumeration = Enum::default();
        for (position, member) in listed.split(',').filter(|_| !listed.is_empty()).enumerate() {
            let parts = member.rsplit_once(':').filter(|(name, _)| !name.is_empty());
            let Some((name, Ok(ordinal))) = parts.map(|(name, ordinal)| (name, ordinal.parse::<u64>()))
            else {
                return malformed(&format!(
                    "the enum member {} must be a name, a `:` and an ordinal",
                    code(member)
                ));
            };
            if enumeration.names.insert(name.to_owned(), ordinal).is_some() {
                return malformed(&format!("the enum names {} twice", code(name)));
            }
            self.parsed.has_odd_ordinals |= ordinal != position as u64;
            enumeration.ordinals.insert(ordinal);
            enumeration.members.push((name.to_owned(), ordinal));
        }
        if self.take(b'[') {
            malformed("`Enum` takes one list of members")
        } else {
            Ok(Type::Enum(enumeration.into()))
        }
    }

    fn up_to_bracket(&mut self) -> Range<usize> {
        let start = self.at;
        self.at += self.bytes[start..].iter().take_while(|byte| !matches!(byte, b'[' | b']')).count();
        start..self.at
    }

    fn close(&mut self) -> Result<(), Fault> {
        if self.take(b']') { Ok(()) } else { malformed("a `[` is never closed") }
    }

    fn take(&mut self, byte: u8) -> bool {
        let is_next = self.bytes.get(self.at) == Some(&byte);
        self.at += usize::from(is_next);
        is_next
    }
}

fn construct(name: &str, parameters: &[Type]) -> Result<Type, Fault> {
    match (name, parameters, SCALARS.iter().find(|scalar| scalar.name == name)) {
        (_, [], Some(scalar)) => Ok(Type::Scalar(scalar)),
        ("List", [element], _) => Ok(Type::List(element.clone().into())),
        ("Optional", [present], _) => Ok(Type::Optional(present.clone().into())),
        ("Map", [key, value], _) => Ok(Type::Map([key.clone(), value.clone()].into())),
        _ => match CONSTRUCTORS.iter().find(|(constructor, _)| *constructor == name) {
            Some((_, example)) => malformed(&format!(
                "`{name}` takes {}, as in `{example}`",
                count(example.matches('[').count(), "parameter")
            )),
            None => malformed(&format!("`{name}` takes no parameter")),
        },
    }
}

fn standard_name(bytes: &[u8]) -> Option<&'static str> {
    standard_names().find(|name| {
        bytes
            .strip_prefix(name.as_bytes())
            .is_some_and(|rest| matches!(rest.first(), None | Some(b'[' | b']')))
    })
}

fn malformed<T>(why: &str) -> Result<T, Fault> {
    Err(Fault::Malformed(why.to_owned()))
}
