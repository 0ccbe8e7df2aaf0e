//! The parser's errors in a writer's words, for the mistakes that people make.

use granit_parser::{ErrorKind, ScanError};

use crate::text::quote::printable;

pub fn describe(error: &ScanError) -> String {
    let message = match error.kind() {
        ErrorKind::SimpleKeyExpected => "a key needs a `:` and a space after it",
        ErrorKind::MappingValueNotAllowed => {
            "no key can end at this `:`; correct the indent of the line, or put the text in quotes"
        }
        ErrorKind::ExpectedBlockMappingKey => "this does not line up with the keys above it, or is no key",
        ErrorKind::ExpectedBlockSequenceEntry => {
            "this does not line up with the list above it, or lacks its `- `"
        }
        ErrorKind::InvalidColonPlacement => "no key can end at this `:`; is a `[` or `{` above it left open?",
        ErrorKind::InvalidQuotedScalarIndent => {
            "a quote above is not closed, or this line of its text needs more indent"
        }
        ErrorKind::InvalidTrailingSingleQuotedScalar | ErrorKind::InvalidTrailingDoubleQuotedScalar => {
            "text cannot go on after its closing quote; put all of it in quotes"
        }
        ErrorKind::TabInBlockIndentation | ErrorKind::TabInIndentation | ErrorKind::TabInPlainScalar => {
            "YAML is indented with spaces, not tabs"
        }
        ErrorKind::UnclosedQuotedScalar => "this quote is not closed",
        ErrorKind::UnknownAnchor => "no `&` above defines this alias; if it is text, put it in quotes",
        _ => return format!("invalid YAML: {}", printable(&error.info())),
    };
    message.to_owned()
}
