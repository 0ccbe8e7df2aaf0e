//! Strict tokens from jsonc-parser's scanner, which stops at an error and lets some through.
//!
//! Indentation, punctuation and strings without escapes are most of a file and need no judgement,
//! so they are taken directly, eight bytes at a time.

use std::borrow::Cow;

use jsonc_parser::tokens::Token as Scanned;
use jsonc_parser::{Scanner, ScannerOptions};

use super::malformed::{self, Malformed};
use crate::syntax::edit::{self, Edit};
use crate::syntax::{ErrorKind, Span, SyntaxError};

const STRICT: ScannerOptions = ScannerOptions {
    allow_single_quoted_strings: false,
    allow_hexadecimal_numbers: false,
    allow_unary_plus_numbers: false,
    allow_bare_decimal_point_numbers: false,
    allow_non_finite_numbers: false,
    allow_extended_string_escapes: false,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    OpenBrace,
    CloseBrace,
    OpenBracket,
    CloseBracket,
    Comma,
    Colon,
    String,
    Number,
    Bool,
    Null,
    /// Text that is no token; [`Lexer::malformed`] says what it is.
    Malformed,
    End,
}

pub struct Lexer<'a> {
    pub text: &'a str,
    pub token: Token,
    pub span: Span,
    pub previous_end: usize,
    /// The meaning of the current string, if it has escapes.
    pub unescaped: Option<String>,
    pub malformed: Option<Malformed>,
    /// Errors between tokens: comments, and spaces that JSON lacks.
    pub errors: Vec<SyntaxError>,
    allows_comments: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, start: usize, allows_comments: bool) -> Self {
        let mut lexer = Self {
            text,
            token: Token::End,
            span: Span::at(start),
            previous_end: start,
            unescaped: None,
            malformed: None,
            errors: Vec::new(),
            allows_comments,
        };
        lexer.advance();
        lexer
    }

    #[inline]
    pub fn advance(&mut self) {
        self.previous_end = self.span.end();
        while !self.take_plain() && !self.scan() {}
    }

    /// [`Self::advance`] where the next byte is nearly always this punctuation, which is half of all tokens.
    #[inline(always)]
    pub fn advance_expecting(&mut self, byte: u8, token: Token) {
        let end = self.span.end();
        if self.text.as_bytes().get(end) == Some(&byte) {
            (self.previous_end, self.token, self.span) = (end, token, Span::new(end, end + 1));
        } else {
            self.advance();
        }
    }

    /// Gives up on the rest of the text.
    pub fn stop(&mut self) {
        self.span = Span::at(self.text.len());
        self.token = Token::End;
    }

    /// Whether a colon comes next, which makes the current token a key.
    pub fn is_before_colon(&self) -> bool {
        self.text.as_bytes()[self.span.end()..].iter().find(|byte| !matches!(byte, b' ' | b'\t'))
            == Some(&b':')
    }

    /// The indent of the current token, if it is the first on its line.
    pub fn leading_indent(&self) -> Option<usize> {
        let gap = &self.text[self.previous_end..self.span.start()];
        gap.rfind(['\n', '\r']).map(|line_break| gap.len() - line_break - 1)
    }

    /// Takes a token that needs no scanner. Otherwise leaves the span where the white space ends.
    #[inline(always)]
    fn take_plain(&mut self) -> bool {
        let bytes = self.text.as_bytes();
        let start = skip_white_space(bytes, self.span.end());
        let taken = match bytes.get(start) {
            Some(b'"') => plain_string_end(bytes, start).map(|end| (Token::String, end)),
            Some(b':') => Some((Token::Colon, start + 1)),
            Some(b',') => Some((Token::Comma, start + 1)),
            Some(b'{') => Some((Token::OpenBrace, start + 1)),
            Some(b'}') => Some((Token::CloseBrace, start + 1)),
            Some(b'[') => Some((Token::OpenBracket, start + 1)),
            Some(b']') => Some((Token::CloseBracket, start + 1)),
            _ => None,
        };
        let (token, end) = taken.unwrap_or((Token::Malformed, start));
        (self.token, self.span) = (token, Span::new(start, end));
        taken.is_some()
    }

    /// Reads one token, and returns false if it was a comment.
    #[inline(never)]
    fn scan(&mut self) -> bool {
        let from = self.span.end();
        let mut scanner = Scanner::new(&self.text[from..malformed::scan_limit(self.text, from)], &STRICT);
        let scanned = scanner.scan();
        let (start, end) = (from + scanner.token_start(), from + scanner.token_end());
        if start > from {
            self.check_spaces(from, start);
        }
        self.span = Span::new(start, end);
        let bytes = self.text.as_bytes();
        let is_whole = || bytes.get(end).is_none_or(|next| !malformed::continues_word(*next));
        self.token = match scanned {
            Ok(None) => Token::End,
            Ok(Some(Scanned::OpenBrace)) => Token::OpenBrace,
            Ok(Some(Scanned::CloseBrace)) => Token::CloseBrace,
            Ok(Some(Scanned::OpenBracket)) => Token::OpenBracket,
            Ok(Some(Scanned::CloseBracket)) => Token::CloseBracket,
            Ok(Some(Scanned::Comma)) => Token::Comma,
            Ok(Some(Scanned::Colon)) => Token::Colon,
            Ok(Some(Scanned::String(meaning)))
                if is_whole() && bytes[start..end].iter().all(|byte| *byte >= b' ') =>
            {
                if let Cow::Owned(meaning) = meaning {
                    self.unescaped = Some(meaning);
                }
                Token::String
            }
            Ok(Some(Scanned::Number(_))) if is_whole() => Token::Number,
            Ok(Some(Scanned::Boolean(_))) if is_whole() => Token::Bool,
            Ok(Some(Scanned::Null)) if is_whole() => Token::Null,
            Ok(Some(Scanned::CommentLine(_) | Scanned::CommentBlock(_))) => {
                self.note_comment();
                return false;
            }
            _ => self.recover(start),
        };
        true
    }

    #[cold]
    fn recover(&mut self, start: usize) -> Token {
        let (end, malformed) = malformed::read(self.text, start);
        self.span = Span::new(start, end);
        if let Malformed::Sound { meaning } = malformed {
            self.unescaped = Some(meaning);
            return Token::String;
        }
        self.malformed = Some(malformed);
        Token::Malformed
    }

    #[cold]
    fn note_comment(&mut self) {
        if !self.allows_comments {
            let first_line = self.text[self.span.range()].split(['\n', '\r']).next().unwrap_or_default();
            self.errors.push(SyntaxError {
                kind: ErrorKind::Comment,
                span: Span::new(self.span.start(), self.span.start() + first_line.len()),
                message: "JSON has no comments; remove this one, or name the file `.jsonc`".to_owned(),
                fix: Some(("Remove the comment", edit::erase(self.text, self.span))),
            });
        }
    }

    fn check_spaces(&mut self, start: usize, end: usize) {
        let is_space = |byte: u8| matches!(byte, b' ' | b'\t' | b'\n' | b'\r');
        let gap = &self.text[start..end];
        let Some(first) = gap.bytes().position(|byte| !is_space(byte)) else { return };
        let odd = gap[first..].trim_end_matches([' ', '\t', '\n', '\r']);
        let span = Span::new(start + first, start + first + odd.len());
        let plain: String =
            odd.chars().map(|c| if matches!(c, '\t' | '\n' | '\r') { c } else { ' ' }).collect();
        let name = malformed::character_name(odd.chars().next().unwrap_or(' '));
        self.errors.push(SyntaxError {
            kind: ErrorKind::Syntax,
            span,
            message: format!("{name} is not white space in JSON; use a plain space"),
            fix: Some(("Replace with a plain space", Edit::replace(span, plain))),
        });
    }
}

/// Times a byte, this has that byte in each of its eight places.
const ONES: u64 = u64::MAX / 255;

#[inline(always)]
fn word_at(bytes: &[u8], at: usize) -> Option<u64> {
    bytes.get(at..)?.first_chunk().map(|word| u64::from_le_bytes(*word))
}

#[inline(always)]
fn skip_white_space(bytes: &[u8], mut at: usize) -> usize {
    while let Some(byte @ (b' ' | b'\t' | b'\n' | b'\r')) = bytes.get(at) {
        at += 1;
        while let Some(word) = word_at(bytes, at).filter(|_| *byte == b'\n') {
            let spaces = (word ^ (ONES * u64::from(b' '))).trailing_zeros() as usize / 8;
            at += spaces;
            if spaces < 8 {
                break;
            }
        }
    }
    at
}

/// The end of the string at `start`, if it has no escape and nothing is wrong with it.
#[inline(always)]
fn plain_string_end(bytes: &[u8], start: usize) -> Option<usize> {
    // The lowest set bit marks the first byte that is below `limit`.
    let below = |word: u64, limit: u8| word.wrapping_sub(ONES * u64::from(limit)) & !word & (ONES * 0x80);
    let equal = |word: u64, byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
    let mut at = start + 1;
    loop {
        let word = word_at(bytes, at)?;
        let stops = equal(word, b'"') | equal(word, b'\\') | below(word, b' ');
        if stops != 0 {
            let stop = at + stops.trailing_zeros() as usize / 8;
            let is_whole = bytes.get(stop + 1).is_none_or(|next| !malformed::continues_word(*next));
            return (bytes[stop] == b'"' && is_whole).then_some(stop + 1);
        }
        at += 8;
    }
}
