//! Strict tokens from jsonc-parser's scanner, which stops at an error and lets some through.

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
    scanner: Scanner<'a>,
    scanner_start: usize,
    has_odd_spaces: bool,
    /// After an error a string is measured first, as the scanner would run on past its line.
    is_wary: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, start: usize, allows_comments: bool) -> Self {
        let rest = &text[start..];
        let mut lexer = Self {
            text,
            token: Token::End,
            span: Span::at(start),
            previous_end: start,
            unescaped: None,
            malformed: None,
            errors: Vec::new(),
            allows_comments,
            scanner: Scanner::new(rest, &STRICT),
            scanner_start: start,
            has_odd_spaces: !rest.is_ascii() || memchr::memchr2(0x0B, 0x0C, rest.as_bytes()).is_some(),
            is_wary: false,
        };
        lexer.advance();
        lexer
    }

    #[inline]
    pub fn advance(&mut self) {
        self.previous_end = self.span.end();
        while !self.scan() {}
    }

    /// Gives up on the rest of the text.
    pub fn stop(&mut self) {
        self.restart(self.text.len(), self.text.len());
        self.span = Span::at(self.text.len());
        self.token = Token::End;
    }

    /// Whether a colon comes next, which makes the current token a key.
    pub fn is_before_colon(&self) -> bool {
        self.text[self.span.end()..].trim_start_matches([' ', '\t']).starts_with(':')
    }

    /// The indent of the current token, if it is the first on its line.
    pub fn leading_indent(&self) -> Option<usize> {
        let gap = &self.text[self.previous_end..self.span.start()];
        gap.rfind(['\n', '\r']).map(|line_break| gap.len() - line_break - 1)
    }

    /// Reads one token, and returns false if it was a comment.
    #[inline]
    fn scan(&mut self) -> bool {
        let gap_start = self.span.end();
        if self.is_wary {
            self.restart(gap_start, malformed::scan_limit(self.text, gap_start));
        }
        let scanned = self.scanner.scan();
        let (start, end) =
            (self.scanner_start + self.scanner.token_start(), self.scanner_start + self.scanner.token_end());
        if self.has_odd_spaces && start > gap_start {
            self.check_spaces(gap_start, start);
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
            Ok(Some(Scanned::String(meaning))) if is_whole() && !has_control(bytes, start, end) => {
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
        self.is_wary = true;
        let (end, malformed) = malformed::read(self.text, start);
        self.span = Span::new(start, end);
        if let Malformed::Sound { meaning } = malformed {
            self.unescaped = Some(meaning);
            return Token::String;
        }
        self.malformed = Some(malformed);
        Token::Malformed
    }

    fn restart(&mut self, start: usize, end: usize) {
        self.scanner = Scanner::new(&self.text[start..end], &STRICT);
        self.scanner_start = start;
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

/// Whether `bytes[start..end]` has a byte below 0x20, looking at eight bytes at a time.
#[inline]
fn has_control(bytes: &[u8], start: usize, end: usize) -> bool {
    const ONES: u64 = u64::MAX / 255;
    let mut at = start;
    while at < end {
        let Some(word) = bytes[at..].first_chunk::<8>() else {
            return bytes[at..end].iter().any(|byte| *byte < 0x20);
        };
        let word = u64::from_le_bytes(*word);
        let controls = word.wrapping_sub(ONES * 0x20) & !word & (ONES * 0x80);
        if controls != 0 {
            return at + controls.trailing_zeros() as usize / 8 < end;
        }
        at += 8;
    }
    false
}
