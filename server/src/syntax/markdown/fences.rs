//! The code blocks of a page that may hold documents, as CommonMark finds them.

use std::ops::Range;
use std::sync::LazyLock;

use memchr::memmem::Finder;
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use super::Directive;
use crate::syntax::edit::{after_line_break, line_end, line_start};
use crate::syntax::{Format, Span};

const DIRECTIVE: &str = "speclens:";
const SHELLS: [&str; 12] = [
    "",
    "text",
    "txt",
    "plaintext",
    "sh",
    "bash",
    "zsh",
    "shell",
    "console",
    "terminal",
    "shell-session",
    "curl",
];

pub struct Fence {
    pub language: Language,
    /// From the start of its first line to the end of its last, without that line's break.
    pub span: Span,
    /// Each without the prefix.
    pub lines: Vec<Span>,
    /// What the lists and quotes around it put before each line.
    pub prefix: String,
    pub directive: Option<(Directive, Span)>,
    /// How many headings precede it.
    pub section: usize,
}

#[derive(Clone, Copy)]
pub enum Language {
    Data(Format),
    /// It has a `curl` command.
    Shell,
}

/// Also returns where a directive stands before something else than a code block.
pub fn find(text: &str) -> (Vec<Fence>, Vec<Span>) {
    if !may_have_documents(text) {
        return Default::default();
    }
    let start = text.len() - text.trim_start_matches('\u{feff}').len();
    let mut events = Parser::new_ext(&text[start..], Options::empty())
        .into_offset_iter()
        .map(|(event, range)| (event, start + range.start..start + range.end));
    let (mut fences, mut strays, mut directive, mut section) = (Vec::new(), Vec::new(), None, 0);
    while let Some((event, range)) = events.next() {
        match event {
            Event::Start(Tag::CodeBlock(kind)) => {
                let pieces = events.by_ref().take_while(|(event, _)| *event != Event::End(TagEnd::CodeBlock));
                let lines = pieces.flat_map(|(_, piece)| lines_of(text, piece)).collect();
                fences.extend(fence(text, &kind, range, lines, directive.take(), section));
            }
            Event::Start(Tag::HtmlBlock) => {
                strays.extend(read_directive(text, range).and_then(|next| directive.replace(next)));
            }
            Event::Start(Tag::Heading { .. }) => {
                strays.extend(directive.take());
                section += 1;
            }
            Event::Start(Tag::Paragraph) | Event::Text(_) => strays.extend(directive.take()),
            _ => {}
        }
    }
    (fences, strays.into_iter().chain(directive).map(|(_, span)| span).collect())
}

/// A search that spares most pages the parser.
fn may_have_documents(text: &str) -> bool {
    static FINDERS: LazyLock<[Finder<'static>; 4]> =
        LazyLock::new(|| ["```", "~~~", "curl", "peclens"].map(Finder::new));
    let [backticks, tildes, words @ ..] = &*FINDERS;
    let info_at = |at: usize| text[at..].trim_start_matches(['`', '~']).trim_start_matches([' ', '\t']);
    let mut fences = backticks.find_iter(text.as_bytes()).chain(tildes.find_iter(text.as_bytes()));
    let mut end_of_run = 0..0;
    fences.any(|at| {
        // A long run of backticks is passed over once.
        if end_of_run.contains(&at) {
            return false;
        }
        let info = info_at(at);
        end_of_run = at..text.len() - info.len();
        data_format(first_word(info)).is_some()
    }) || words.iter().any(|word| word.find(text.as_bytes()).is_some())
}

fn fence(
    text: &str,
    kind: &CodeBlockKind<'_>,
    range: Range<usize>,
    lines: Vec<Span>,
    directive: Option<(Directive, Span)>,
    section: usize,
) -> Option<Fence> {
    let (name, start) = match kind {
        CodeBlockKind::Fenced(info) => {
            (first_word(info), after_line_break(text, line_end(text, range.start)))
        }
        CodeBlockKind::Indented => ("", line_start(text, range.start)),
    };
    let is_shell = SHELLS.iter().any(|shell| name.eq_ignore_ascii_case(shell));
    let language = match data_format(name) {
        Some(format) => Language::Data(format),
        None if is_shell && text[range.clone()].contains("curl") => Language::Shell,
        None if directive.is_some() => Language::Data(Format::Json),
        None => return None,
    };
    let end = lines.last().map_or(start, |last| last.end());
    let end =
        text[..end].strip_suffix('\n').map_or(end, |rest| rest.strip_suffix('\r').unwrap_or(rest).len());
    let prefix = prefix(text, &lines, range.start);
    Some(Fence { language, span: Span::new(start, end), lines, prefix, directive, section })
}

fn lines_of(text: &str, piece: Range<usize>) -> impl Iterator<Item = Span> {
    text[piece.clone()].split_inclusive('\n').scan(piece.start, |start, line| {
        *start += line.len();
        Some(Span::new(*start - line.len(), *start))
    })
}

/// The shortest that a line has, or for a block without text what its opening fence implies.
fn prefix(text: &str, lines: &[Span], opener: usize) -> String {
    let before = |offset: usize| &text[line_start(text, offset)..offset];
    let filled = lines.iter().filter(|line| !text[line.range()].trim().is_empty());
    let written = filled.map(|line| before(line.start())).min_by_key(|prefix| prefix.len());
    let written = written.unwrap_or_else(|| before(opener)).trim_start_matches('\u{feff}');
    written.chars().map(|c| if matches!(c, '>' | '\t') { c } else { ' ' }).collect()
}

/// An info string may go on, as in `json title="a.json"` or `json{2}`.
fn first_word(info: &str) -> &str {
    info.split(|c: char| !c.is_ascii_alphanumeric() && c != '-').next().unwrap_or_default()
}

fn data_format(language: &str) -> Option<Format> {
    let language = if language.eq_ignore_ascii_case("json-ld") { "jsonld" } else { language };
    Format::of_extension(language.as_ref()).filter(|format| *format != Format::Markdown)
}

fn read_directive(text: &str, html: Range<usize>) -> Option<(Directive, Span)> {
    let comment = text[html.clone()].trim();
    let start = html.end - text[html].trim_start().len();
    let span = Span::new(start, start + comment.len());
    let content = comment.strip_prefix("<!--")?.strip_suffix("-->")?.trim();
    let Some(words) = content.strip_prefix(DIRECTIVE).map(str::trim) else {
        return is_misspelt_directive(content).then_some((Directive::Misspelt, span));
    };
    let directive = match words.split_once(char::is_whitespace) {
        None if words == "off" => Directive::Off,
        Some(("spec", id)) if id.trim() == "none" => Directive::Off,
        Some(("spec", id)) => Directive::Spec(id.trim().to_owned()),
        Some(("schema", reference)) => Directive::Schema(reference.trim().to_owned()),
        _ => Directive::Unknown(words.to_owned()),
    };
    Some((directive, span))
}

/// Such as `Speclens: off` or `speclens-disable`, but not a remark that starts with the name.
fn is_misspelt_directive(comment: &str) -> bool {
    const VERBS: [&str; 8] = ["off", "on", "disable", "enable", "ignore", "skip", "spec", "schema"];
    let comment = comment.to_ascii_lowercase();
    let Some(rest) = comment.strip_prefix("speclens") else { return false };
    let mut words = rest.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    rest.trim_start().starts_with(':') || words.next().is_some_and(|word| VERBS.contains(&word))
}
