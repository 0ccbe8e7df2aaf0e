//! The `curl` commands in a code block: their methods, URLs and bodies.

use super::Call;
use super::fences::Fence;
use super::mask::blank;
use super::page::Quoting;
use super::shell::{Script, Word, Words};
use crate::syntax::Span;

const DATA: [&str; 6] = ["d", "data", "data-raw", "data-binary", "data-ascii", "json"];
const OTHER_BODIES: [&str; 4] = ["F", "form", "form-string", "data-urlencode"];
/// The words that a command may follow, besides `NAME=value`.
const PREFIXES: [&str; 9] = ["do", "else", "env", "exec", "if", "sudo", "then", "time", "while"];
const MOST_PREFIXES: usize = 8;
/// The short options that take a value.
const SHORT_WITH_VALUE: &str = "AbcCdDeEFHKmoPQrtTuUwxXyYz";
/// The long ones whose value might pass for the URL, or for an option.
const LONG_WITH_VALUE: [&str; 22] = [
    "cacert",
    "cert",
    "config",
    "connect-timeout",
    "connect-to",
    "cookie",
    "cookie-jar",
    "dump-header",
    "header",
    "key",
    "max-time",
    "oauth2-bearer",
    "output",
    "proxy",
    "referer",
    "resolve",
    "retry",
    "unix-socket",
    "url-query",
    "user",
    "user-agent",
    "write-out",
];

pub struct Command {
    pub call: Call,
    pub body: Option<Word>,
    /// Whether what it prints is the response, rather than a part that a filter has picked.
    pub shows_response: bool,
}

pub fn commands(page: &str, fence: &Fence) -> Vec<Command> {
    let script = script_of(page, fence);
    let (mut commands, mut at) = (Vec::new(), 0);
    while let Some(found) = script.text[at..].find("curl") {
        let start = at + found;
        at = start + "curl".len();
        if script.text[at..].starts_with(".exe") {
            at += ".exe".len();
        }
        if script.text[at..].starts_with([' ', '\t']) && starts_command(&script.text[..start]) {
            let mut words = Words { script: &script, at };
            commands.extend(command(&mut words));
            at = words.at;
        }
    }
    commands
}

fn script_of(page: &str, fence: &Fence) -> Script {
    let base = fence.span.start();
    let mut text = String::with_capacity(fence.span.range().len());
    for line in &fence.lines {
        text.extend(page[base + text.len()..line.start()].bytes().map(|byte| char::from(blank(byte))));
        text += &page[line.range()];
    }
    text.truncate(fence.span.range().len());
    Script { text, base }
}

/// Whether a word after this text is a command, with or without a prompt.
fn starts_command(mut before: &str) -> bool {
    let is_name = |name: &str| name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    for _ in 0..=MOST_PREFIXES {
        let trimmed = before.trim_end_matches([' ', '\t']);
        if trimmed.chars().next_back().is_none_or(|last| "\n$%>(|&;`".contains(last)) {
            return true;
        }
        let word = trimmed.rsplit([' ', '\t', '\n']).next().unwrap_or_default();
        let is_prefix =
            PREFIXES.contains(&word) || word.split_once('=').is_some_and(|(name, _)| is_name(name));
        if !is_prefix || trimmed.len() == before.len() {
            break;
        }
        before = &trimmed[..trimmed.len() - word.len()];
    }
    false
}

#[derive(Default)]
struct Options {
    method: Option<String>,
    implied_method: Option<&'static str>,
    url: Option<(String, Span)>,
    /// The first argument that does not look like a URL, such as `localhost` or `<url>`.
    bare_word: Option<(String, Span)>,
    has_body: bool,
    /// With `--get`, the data go into the query.
    is_query: bool,
    data: Vec<Word>,
    /// The text of each part of the data, and of each `--url-query`.
    form: Vec<String>,
    query: Vec<String>,
}

fn command(words: &mut Words<'_>) -> Option<Command> {
    let (script, mut options) = (words.script, Options::default());
    let mut here_document = None;
    while let Some(word) = words.next() {
        let text = word.text(script);
        if let Some(delimiter) = text.strip_prefix("<<") {
            let word = if matches!(delimiter, "" | "-") { words.next() } else { Some(word) };
            here_document = word.map(|word| {
                let quoting = if word.has_quotes() { Quoting::Verbatim } else { Quoting::Here };
                (word.text(script).trim_start_matches(['<', '-']).to_owned(), quoting)
            });
            continue;
        }
        if !text.starts_with('-') {
            // A word with a scheme beats the value of an option that is not known here.
            let is_better = |url: &(String, Span)| text.contains("://") && !url.0.contains("://");
            if text.contains(['/', '$']) && options.url.as_ref().is_none_or(is_better) {
                options.url = Some((text, word.span()));
            } else {
                options.bare_word.get_or_insert((text, word.span()));
            }
            continue;
        }
        let (name, length) = option_name(&text);
        if takes_value(&name) {
            let value = if length < text.len() { Some(word.without_start(length)) } else { words.next() };
            value.into_iter().for_each(|value| options.set(&name, value, script));
        } else {
            options.switch_on(&name);
        }
    }
    let shows_response = is_unfiltered(words.rest());
    let input = here_document.and_then(|(delimiter, quoting)| words.here_document(&delimiter, quoting));
    if let Some((data, input)) = options.data.iter_mut().find(|data| data.text(script) == "@-").zip(input) {
        *data = input;
    }
    options.into_command(shows_response)
}

/// The option that a word names, and how much of the word that takes. Of `-sSX`, it is the last.
fn option_name(word: &str) -> (String, usize) {
    let long = word.trim_start_matches('-').split('=').next().unwrap_or_default().to_ascii_lowercase();
    // `-url` is a slip for `--url`, and reads as nothing useful otherwise.
    if word.starts_with("--") || long.len() > 2 && takes_value(&long) {
        return (long, word.find('=').map_or(word.len(), |at| at + 1));
    }
    match word.find(|c| SHORT_WITH_VALUE.contains(c)).or_else(|| word.find(['G', 'I'])) {
        Some(at) => (word[at..=at].to_owned(), at + 1),
        None => (String::new(), word.len()),
    }
}

fn takes_value(name: &str) -> bool {
    name.len() == 1 && SHORT_WITH_VALUE.contains(name)
        || [&["request", "url", "upload-file"][..], &DATA, &OTHER_BODIES, &LONG_WITH_VALUE]
            .iter()
            .any(|names| names.contains(&name))
}

/// Whether what follows a command leaves its output whole.
fn is_unfiltered(rest: &str) -> bool {
    let Some(pipe) = rest.strip_prefix('|') else { return true };
    let mut words = pipe.lines().next().unwrap_or_default().split_whitespace();
    words.next() != Some("jq")
        || words.all(|word| word.starts_with('-') || word.trim_matches(['\'', '"']) == ".")
}

impl Options {
    fn set(&mut self, name: &str, value: Word, script: &Script) {
        if DATA.contains(&name) || name == "data-urlencode" {
            self.form.push(value.text(script));
        }
        match name {
            "url-query" => self.query.push(value.text(script)),
            "X" | "request" => self.method = Some(value.text(script).to_ascii_uppercase()),
            "url" => self.url = Some((value.text(script), value.span())),
            "T" | "upload-file" => (self.has_body, self.implied_method) = (true, Some("PUT")),
            _ if DATA.contains(&name) => {
                self.has_body = true;
                self.data.push(value);
            }
            _ => self.has_body |= OTHER_BODIES.contains(&name),
        }
    }

    fn switch_on(&mut self, name: &str) {
        match name {
            "G" | "get" => self.is_query = true,
            "I" | "head" => self.implied_method = Some("HEAD"),
            _ => {}
        }
    }

    fn into_command(mut self, shows_response: bool) -> Option<Command> {
        // Without a body, the line may be a sentence about curl.
        let (mut url, span) = if self.has_body { self.url.or(self.bare_word)? } else { self.url? };
        for parameter in self.form.iter().filter(|_| self.is_query).chain(&self.query) {
            url.push(if url.contains('?') { '&' } else { '?' });
            url += parameter;
        }
        let has_body = self.has_body && !self.is_query;
        let implied = self.implied_method.unwrap_or(if has_body { "POST" } else { "GET" });
        let method = self.method.unwrap_or_else(|| implied.to_owned());
        // Several are joined by `&`, which makes a form of them.
        let body = if has_body && self.data.len() == 1 { self.data.pop() } else { None };
        let call =
            Call { method, url, span, has_body, request: None, response: None, later_blocks: Vec::new() };
        Some(Command { call, body, shows_response })
    }
}
