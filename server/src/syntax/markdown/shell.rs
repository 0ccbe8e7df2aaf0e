//! Splits a shell command into words, and keeps where each part of a word stands.

use super::page::Quoting;
use crate::syntax::Span;

pub struct Word(pub Vec<Piece>);

pub struct Piece {
    pub span: Span,
    pub kind: PieceKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PieceKind {
    /// It means what it says.
    Literal(Quoting),
    /// A backslash, and the character that it stands for.
    Escape(&'static str),
    /// A variable, or the output of a command.
    Expansion,
    Quote,
    /// The backslash at the end of a line.
    Continuation,
}

/// The text of one code block, with blanks for the prefixes of its lines.
pub struct Script {
    pub text: String,
    /// Where it starts in the page.
    pub base: usize,
}

impl Word {
    pub fn span(&self) -> Span {
        let ends = self.0.first().zip(self.0.last());
        ends.map(|(first, last)| Span::new(first.span.start(), last.span.end())).unwrap_or_default()
    }

    /// Expansions stay as they are written.
    pub fn text(&self, script: &Script) -> String {
        let part = |piece: &Piece| match piece.kind {
            PieceKind::Literal(_) | PieceKind::Expansion => {
                &script.text[piece.span.start() - script.base..piece.span.end() - script.base]
            }
            PieceKind::Escape(meaning) => meaning,
            PieceKind::Quote | PieceKind::Continuation => "",
        };
        self.0.iter().map(part).collect()
    }

    pub fn has_quotes(&self) -> bool {
        self.0.iter().any(|piece| piece.kind == PieceKind::Quote)
    }

    /// What follows an option that is written without a space, as in `-d'{}'`.
    pub fn without_start(mut self, length: usize) -> Self {
        if let Some(first) = self.0.first_mut() {
            first.span = Span::new(first.span.end().min(first.span.start() + length), first.span.end());
        }
        self
    }
}

/// Yields the words of the command that starts at `at`, and leaves `at` where it ends.
pub struct Words<'a> {
    pub script: &'a Script,
    pub at: usize,
}

impl Iterator for Words<'_> {
    type Item = Word;

    fn next(&mut self) -> Option<Word> {
        self.skip_blanks();
        if self.rest().starts_with('#') {
            return None;
        }
        self.word(Quoting::None, self.script.text.len())
    }
}

impl Words<'_> {
    pub fn rest(&self) -> &str {
        &self.script.text[self.at..]
    }

    /// The lines after the present one, up to that which holds only `delimiter`.
    pub fn here_document(&mut self, delimiter: &str, quoting: Quoting) -> Option<Word> {
        self.at += self.rest().find('\n')? + 1;
        let lines = self.rest().split_inclusive('\n').take_while(|line| line.trim() != delimiter);
        let length = self.rest()[..lines.map(str::len).sum()].trim_end_matches([' ', '\r', '\n']).len();
        self.word(quoting, self.at + length)
    }

    fn word(&mut self, mut quoting: Quoting, end: usize) -> Option<Word> {
        let mut pieces = Vec::<Piece>::new();
        while self.at < end
            && let Some((length, kind)) = self.piece(&mut quoting)
        {
            let span = Span::new(self.script.base + self.at, self.script.base + self.at + length);
            self.at += length;
            match pieces.last_mut() {
                Some(last) if last.kind == kind && matches!(kind, PieceKind::Literal(_)) => {
                    last.span = Span::new(last.span.start(), span.end());
                }
                _ => pieces.push(Piece { span, kind }),
            }
        }
        (!pieces.is_empty()).then_some(Word(pieces))
    }

    fn skip_blanks(&mut self) {
        loop {
            let rest = self.rest().trim_start_matches([' ', '\t']);
            let is_continued = is_continuation(rest);
            let next_line = line_after(if is_continued { &rest[1..] } else { rest });
            // Pages forget a backslash now and then, and no command starts with a dash.
            let next_line =
                next_line.filter(|line| is_continued || line.trim_start_matches(' ').starts_with('-'));
            let (left, is_done) = (next_line.unwrap_or(rest).len(), next_line.is_none());
            self.at = self.script.text.len() - left;
            if is_done {
                return;
            }
        }
    }

    /// The length and kind of what comes next, unless the word ends here.
    fn piece(&self, quoting: &mut Quoting) -> Option<(usize, PieceKind)> {
        let rest = self.rest();
        let first = rest.chars().next()?;
        let literal = (first.len_utf8(), PieceKind::Literal(*quoting));
        Some(match (*quoting, first) {
            // The shell would keep it in single quotes, but a page means it to join the lines.
            (Quoting::Single | Quoting::Double | Quoting::Here, '\\') if is_continuation(rest) => {
                (1, PieceKind::Continuation)
            }
            (Quoting::None, '\\') if is_continuation(rest) => return None,
            (Quoting::Single, '\'') | (Quoting::Double, '"') => {
                *quoting = Quoting::None;
                (1, PieceKind::Quote)
            }
            (Quoting::Single | Quoting::Verbatim, _) => literal,
            (Quoting::None, '\'' | '"') => {
                *quoting = if first == '"' { Quoting::Double } else { Quoting::Single };
                (1, PieceKind::Quote)
            }
            (Quoting::None, ' ' | '\t' | '\r' | '\n' | '|' | ';' | ')' | '`') => return None,
            (Quoting::None, '&') if rest.starts_with("&&") => return None,
            (_, '\\') => escape(&rest[1..], *quoting).map_or(literal, |text| (2, PieceKind::Escape(text))),
            (_, '$' | '`') => expansion_length(rest).map_or(literal, |length| (length, PieceKind::Expansion)),
            _ => literal,
        })
    }
}

fn is_continuation(text: &str) -> bool {
    text.strip_prefix('\\').and_then(line_after).is_some()
}

/// The next line, if the rest of this one is blank.
fn line_after(text: &str) -> Option<&str> {
    text.trim_start_matches([' ', '\t', '\r']).strip_prefix('\n')
}

fn escape(rest: &str, quoting: Quoting) -> Option<&'static str> {
    let special: &[&str] = match quoting {
        Quoting::None => &["\"", "'", " ", "&", "?", "="],
        Quoting::Double => &["\""],
        _ => &[],
    };
    ["\\", "$", "`"].iter().chain(special).copied().find(|text| rest.starts_with(text))
}

fn expansion_length(text: &str) -> Option<usize> {
    /// A bracket that is not closed within this many bytes is only text.
    const LONGEST: usize = 200;
    let is_name = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let line = || text.bytes().take(LONGEST).take_while(|byte| *byte != b'\n').skip(1);
    let closed_by = |opener: u8, closer: u8| {
        let mut depth = 0;
        let end = line().position(|byte| {
            depth += i32::from(byte == opener) - i32::from(byte == closer);
            depth == 0
        });
        end.map(|at| at + 2)
    };
    match text.as_bytes().get(1)? {
        _ if text.starts_with('`') => line().position(|byte| byte == b'`').map(|at| at + 2),
        b'{' => closed_by(b'{', b'}'),
        b'(' => closed_by(b'(', b')'),
        byte if is_name(byte) => Some(1 + text.bytes().skip(1).take_while(is_name).count()),
        _ => None,
    }
}
