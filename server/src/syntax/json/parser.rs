//! Tokens to slots, recovering at commas and closers with one error for one mistake.

use super::lexer::{Lexer, Token};
use super::malformed::{self, Malformed};
use crate::syntax::edit::Edit;
use crate::syntax::tree::{NO_PARENT, Slot, flag};
use crate::syntax::{ErrorKind, Format, Kind, MAX_DEPTH, Span, SyntaxError, Tree};
use crate::text::quote::{code, json_string};

/// Reads the one document in `text[start..]`.
pub fn read_document(text: &str, start: usize, tree: &mut Tree) {
    let (slots, errors) = (tree.slots.len(), tree.errors.len());
    let unclosed = Parser::new(text, start, tree, 0).document();
    // An unclosed container swallows all that follows it. Indentation tells where it was meant to end.
    if unclosed > 0 && tree.format() != Format::JsonLines && !tree.is_past_limit() {
        tree.slots.truncate(slots);
        tree.errors.truncate(errors);
        Parser::new(text, start, tree, unclosed).document();
    }
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    tree: &'a mut Tree,
    open_objects: usize,
    open_arrays: usize,
    /// Containers that were found without their closer.
    unclosed: usize,
    /// How many containers may still be ended by indentation alone.
    closers_to_guess: usize,
    /// The indent of the latest line that started with an entry, kept only while guessing.
    line_indent: usize,
    /// Set by an error, so that the rest of the same mistake adds none.
    is_quiet: bool,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, start: usize, tree: &'a mut Tree, closers_to_guess: usize) -> Self {
        let lexer = Lexer::new(text, start, tree.format() == Format::Jsonc);
        Self {
            lexer,
            tree,
            open_objects: 0,
            open_arrays: 0,
            unclosed: 0,
            closers_to_guess,
            line_indent: 0,
            is_quiet: false,
        }
    }

    /// Returns how many containers were left unclosed.
    fn document(mut self) -> usize {
        while self.lexer.token != Token::End && !self.is_at_value() {
            self.skip_unexpected("a value");
        }
        if self.lexer.token == Token::End {
            self.error(Span::at(self.lexer.previous_end), || "there is no JSON value here".to_owned());
        } else {
            let root = self.tree.push(NO_PARENT, Span::default(), 0);
            self.value(root);
            if self.lexer.token != Token::End {
                self.refuse_trailing_text(root);
            }
        }
        self.tree.errors.append(&mut self.lexer.errors);
        self.unclosed
    }

    fn refuse_trailing_text(&mut self, root: u32) {
        let starts_document = matches!(self.lexer.token, Token::OpenBrace | Token::OpenBracket);
        if starts_document && self.tree.format() != Format::JsonLines {
            self.error(self.lexer.span, || {
                "a second document starts here; for one per line, name the file `.jsonl`".to_owned()
            });
        } else {
            self.slot(root).flags |= flag::CUT_SHORT;
            self.skip_unexpected("the end of the document");
        }
    }

    fn value(&mut self, id: u32) {
        let kind = match self.lexer.token {
            Token::OpenBrace => return self.container(id, Kind::Object),
            Token::OpenBracket => return self.container(id, Kind::Array),
            Token::String => {
                self.slot(id).flags |= flag::VALUE_QUOTED;
                if let Some(meaning) = self.lexer.unescaped.take() {
                    self.set_meaning(id, meaning);
                }
                Kind::String
            }
            Token::Number => Kind::Number,
            Token::Bool => Kind::Bool,
            Token::Null => Kind::Null,
            _ => self.malformed_value(id),
        };
        let span = self.lexer.span;
        let slot = self.slot(id);
        (slot.kind, slot.value) = (kind, span);
        self.lexer.advance_expecting(b',', Token::Comma);
    }

    fn container(&mut self, id: u32, kind: Kind) {
        let opener = self.lexer.span;
        if self.open_objects + self.open_arrays == MAX_DEPTH {
            self.tree.refuse_depth(opener.start());
            self.slot(id).value = opener;
            return self.lexer.stop();
        }
        self.lexer.advance();
        *self.open_count(kind) += 1;
        let is_closed = self.entries(id, kind);
        *self.open_count(kind) -= 1;
        let end = if is_closed { self.lexer.span.end() } else { self.lexer.span.start() };
        let after = self.tree.slots.len() as u32;
        let slot = self.slot(id);
        (slot.kind, slot.value, slot.after) = (kind, Span::new(opener.start(), end), after);
        if is_closed {
            self.is_quiet = false;
            self.lexer.advance();
        } else {
            self.report_unclosed(id, opener);
        }
    }

    /// Reads up to the container's end, and returns whether the current token closes it.
    fn entries(&mut self, id: u32, kind: Kind) -> bool {
        let closer = if kind == Kind::Object { Token::CloseBrace } else { Token::CloseBracket };
        let opener_indent = self.line_indent;
        let mut count = 0;
        let mut comma: Option<Span> = None;
        let mut wants_comma = false;
        loop {
            if self.closers_to_guess > 0 && self.ends_by_indent(opener_indent) {
                return false;
            }
            match self.lexer.token {
                token if token == closer => {
                    self.check_trailing(comma);
                    return true;
                }
                Token::Comma if wants_comma => {
                    (comma, wants_comma, self.is_quiet) = (Some(self.lexer.span), false, false);
                    self.lexer.advance();
                }
                Token::End => return false,
                Token::CloseBrace | Token::CloseBracket => return self.takes_wrong_closer(id, kind),
                _ if self.is_at_value() => {
                    if wants_comma {
                        self.report_missing_comma();
                    }
                    if self.is_quiet && self.lexer.leading_indent().is_some() {
                        self.is_quiet = false;
                    }
                    if kind == Kind::Object {
                        self.member(id);
                    } else {
                        let element = self.tree.push(id, Span::at(count), 0);
                        self.value(element);
                    }
                    (count, comma, wants_comma) = (count + 1, None, true);
                }
                _ if wants_comma => self.skip_unexpected("`,`"),
                _ => self.skip_unexpected(if kind == Kind::Object { "a member name" } else { "a value" }),
            }
        }
    }

    fn member(&mut self, object: u32) {
        let key = self.lexer.span;
        let id = self.tree.push(object, key, flag::MEMBER);
        match self.lexer.token {
            Token::String => {
                self.slot(id).flags |= flag::KEY_QUOTED;
                if let Some(meaning) = self.lexer.unescaped.take() {
                    self.set_key(id, meaning);
                }
            }
            Token::OpenBrace | Token::OpenBracket => {
                self.slot(id).key = Span::at(key.start());
                self.break_entry(id, key, "this value needs a member name before it".to_owned());
                return self.value(id);
            }
            _ => self.malformed_key(id),
        }
        self.lexer.advance_expecting(b':', Token::Colon);
        let has_colon = self.lexer.token == Token::Colon;
        if has_colon {
            self.lexer.advance();
        }
        let is_next_key =
            matches!(self.lexer.token, Token::String | Token::Malformed) && self.lexer.is_before_colon();
        if has_colon && !is_next_key && self.is_at_value() {
            self.value(id);
        } else {
            self.incomplete_member(id, has_colon, is_next_key);
        }
    }

    fn is_at_value(&self) -> bool {
        match self.lexer.token {
            Token::CloseBrace | Token::CloseBracket | Token::Comma | Token::Colon | Token::End => false,
            Token::Malformed => !matches!(self.lexer.malformed, Some(Malformed::Stray { .. })),
            _ => true,
        }
    }

    fn open_count(&mut self, kind: Kind) -> &mut usize {
        if kind == Kind::Object { &mut self.open_objects } else { &mut self.open_arrays }
    }

    fn slot(&mut self, id: u32) -> &mut Slot {
        &mut self.tree.slots[id as usize]
    }

    fn set_key(&mut self, id: u32, key: String) {
        self.slot(id).flags |= flag::KEY_DECODED;
        self.tree.decoded_keys.insert(id, key.into());
    }

    fn set_meaning(&mut self, id: u32, meaning: String) {
        self.slot(id).flags |= flag::VALUE_DECODED;
        self.tree.decoded_values.insert(id, meaning.into());
    }
}

/// Recovery.
impl<'a> Parser<'a> {
    #[cold]
    fn malformed_value(&mut self, id: u32) -> Kind {
        let span = self.lexer.span;
        match self.lexer.malformed.take() {
            Some(Malformed::Misquoted { meaning, message }) => {
                self.requote(span, &meaning, message.to_owned());
                self.set_meaning(id, meaning);
                Kind::String
            }
            Some(Malformed::String { meaning, message }) => {
                self.set_meaning(id, meaning);
                self.break_entry(id, span, message);
                Kind::String
            }
            _ => {
                self.break_entry(id, span, malformed::hover_word(self.token_text()));
                Kind::Missing
            }
        }
    }

    #[cold]
    fn malformed_key(&mut self, id: u32) {
        let span = self.lexer.span;
        match self.lexer.malformed.take() {
            Some(Malformed::Misquoted { meaning, message }) => {
                self.requote(span, &meaning, message.to_owned());
                self.set_key(id, meaning);
            }
            Some(Malformed::String { meaning, message }) => {
                self.set_key(id, meaning);
                self.break_entry(id, span, message);
            }
            _ => {
                let name = self.token_text();
                let message = format!("the member name {} needs double quotes", code(name));
                if self.lexer.is_before_colon() {
                    self.requote(span, name, message);
                } else {
                    self.break_entry(id, span, message);
                }
            }
        }
    }

    #[cold]
    fn incomplete_member(&mut self, id: u32, has_colon: bool, is_next_key: bool) {
        let key = self.slot(id).key;
        let name = code(self.tree.node(crate::syntax::NodeId(id)).key()).to_string();
        if self.lexer.token == Token::Malformed && !self.is_at_value() {
            self.skip_unexpected("a value");
        }
        if self.is_at_value() && !is_next_key && self.lexer.leading_indent().is_none() {
            self.break_entry(id, key, format!("a `:` is missing after {name}"));
            return self.value(id);
        }
        self.slot(id).value = Span::at(self.lexer.previous_end);
        self.break_entry(
            id,
            key,
            format!("{name} needs {}", if has_colon { "a value" } else { "a `:` and a value" }),
        );
    }

    #[cold]
    fn report_missing_comma(&mut self) {
        if self.lexer.token != Token::Malformed || self.lexer.is_before_colon() {
            let edit = Edit::insert(self.lexer.previous_end, ",");
            let message = "a `,` is missing before this".to_owned();
            self.mendable(ErrorKind::Syntax, self.lexer.span, message, ("Insert the missing comma", edit));
        }
    }

    fn check_trailing(&mut self, comma: Option<Span>) {
        if let Some(comma) = comma.filter(|_| self.tree.format() != Format::Jsonc) {
            let message = format!("JSON allows no comma before `{}`", self.token_text());
            self.mendable(
                ErrorKind::TrailingComma,
                comma,
                message,
                ("Remove the trailing comma", Edit::replace(comma, "")),
            );
        }
    }

    /// Whether a closer of the other kind ends this container, rather than one around it.
    #[cold]
    fn takes_wrong_closer(&mut self, id: u32, kind: Kind) -> bool {
        let (expected, other) = if kind == Kind::Object { ('}', Kind::Array) } else { (']', Kind::Object) };
        if *self.open_count(other) > 0 {
            let parent = self.slot(id).parent;
            self.slot(parent).flags |= flag::CUT_SHORT;
            return false;
        }
        let found = self.token_text();
        self.error(self.lexer.span, || format!("expected `{expected}`, found `{found}`"));
        true
    }

    #[cold]
    fn ends_by_indent(&mut self, opener_indent: usize) -> bool {
        let Some(indent) = self.lexer.leading_indent() else { return false };
        let is_outside = match self.lexer.token {
            Token::CloseBrace | Token::CloseBracket => indent < opener_indent,
            Token::Comma | Token::End => false,
            _ => indent <= opener_indent && opener_indent > 0,
        };
        self.line_indent = indent;
        self.closers_to_guess -= usize::from(is_outside);
        is_outside
    }

    #[cold]
    fn report_unclosed(&mut self, id: u32, opener: Span) {
        self.unclosed += 1;
        let slot = self.slot(id);
        slot.flags |= flag::CUT_SHORT | flag::UNCLOSED;
        let message = match slot.kind {
            Kind::Object => "this `{` is never closed; add `}`",
            _ => "this `[` is never closed; add `]`",
        };
        self.error(opener, || message.to_owned());
    }

    #[cold]
    fn skip_unexpected(&mut self, expected: &str) {
        let (found, malformed) = (self.token_text(), self.lexer.malformed.take());
        self.error(self.lexer.span, || match malformed {
            Some(Malformed::Stray { message }) => message,
            _ => format!("expected {expected}, found {}", code(found)),
        });
        self.lexer.unescaped = None;
        self.lexer.advance();
    }

    fn requote(&mut self, span: Span, meaning: &str, message: String) {
        self.mendable(
            ErrorKind::Syntax,
            span,
            message,
            ("Use double quotes", Edit::replace(span, json_string(meaning))),
        );
    }

    fn break_entry(&mut self, id: u32, span: Span, message: String) {
        self.slot(id).flags |= flag::BROKEN;
        self.error(span, || message);
    }

    /// An error whose meaning is plain, so that reading goes on as if it were mended.
    fn mendable(&mut self, kind: ErrorKind, span: Span, message: String, fix: (&'static str, Edit)) {
        if !self.is_quiet {
            self.tree.errors.push(SyntaxError { kind, span, message, fix: Some(fix) });
        }
    }

    fn error(&mut self, span: Span, message: impl FnOnce() -> String) {
        if !std::mem::replace(&mut self.is_quiet, true) {
            let first_line = self.lexer.text[span.range()].find(['\n', '\r']);
            let span = first_line.map_or(span, |length| Span::new(span.start(), span.start() + length));
            self.tree.errors.push(SyntaxError {
                kind: ErrorKind::Syntax,
                span,
                message: message(),
                fix: None,
            });
        }
    }

    fn token_text(&self) -> &'a str {
        &self.lexer.text[self.lexer.span.range()]
    }
}
