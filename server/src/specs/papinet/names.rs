//! The rules on a property's name, which hold in payloads and in schemas alike.

use super::abbreviations;
use super::rules::{ABBREVIATION, CAMEL_CASE, REPEATED_CONTEXT};
use crate::rules::Applicability::{Manual, Unsafe};
use crate::rules::{Applicability, Fix, Report, Rule, Walk};
use crate::syntax::Node;
use crate::text::quote::{code, list};
use crate::text::words;

/// RFC 6749 fixes these, so an API with a token endpoint cannot choose otherwise.
const OAUTH: [&str; 14] = [
    "access_token",
    "token_type",
    "expires_in",
    "refresh_token",
    "id_token",
    "grant_type",
    "client_id",
    "client_secret",
    "redirect_uri",
    "response_type",
    "error_description",
    "error_uri",
    "code_verifier",
    "code_challenge",
];

/// What a name promises about its value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Promise {
    Id,
    Reference,
    Timestamp,
    DateTime,
}

pub fn promise(name: &str) -> Option<Promise> {
    match name {
        "id" => Some(Promise::Id),
        "timestamp" => Some(Promise::Timestamp),
        "dateTime" => Some(Promise::DateTime),
        _ if name.ends_with("Timestamp") => Some(Promise::Timestamp),
        _ if name.ends_with("DateTime") => Some(Promise::DateTime),
        _ => (name.len() > 2 && name.ends_with("Id")).then_some(Promise::Reference),
    }
}

/// One of the things that are wrong with a name.
struct Fault {
    rule: &'static Rule,
    /// What the name "is" or "has".
    problem: String,
    /// With this fault and those before it mended.
    mended: Option<String>,
}

/// `parent` is the name of the property that holds this one. A name gets one finding, with its final form.
pub fn check<'t>(walk: &mut Walk<'t>, property: Node<'t>, parent: Option<&str>, is_declared: bool) {
    let name = property.key();
    let is_sound = walk.sound_names.contains(name);
    if is_sound && parent.is_none_or(|parent| without_context(name, parent).is_none()) {
        return;
    }
    let faults = faults(&walk.report, name, parent);
    if faults.is_empty() {
        walk.sound_names.insert(name);
        return;
    }
    let trust = if is_declared { Some(Unsafe) } else { trust_in_key(name) };
    let mut names = faults.iter().rev().filter_map(|fault| fault.mended.as_deref());
    let best = names.clone().find(|name| property.sibling(name).is_none()).or_else(|| names.next());
    let (advice, mended) = match best {
        Some(best) if trust.is_some() => (format!("write {}", code(best)), Some(best.to_owned())),
        _ => ("start with a small letter, and use only ASCII letters and digits".to_owned(), None),
    };
    let problems = list(faults.iter().map(|fault| &fault.problem), "and");
    let message = format!("{} {problems}; {advice}", property.label());
    let gravest = faults
        .iter()
        .rev()
        .max_by_key(|fault| walk.report.level(fault.rule))
        .map(|fault| fault.rule.id.as_ref());
    for fault in &faults {
        let finding = walk.report.at_key(fault.rule, property, message.as_str());
        if Some(fault.rule.id.as_ref()) != gravest {
            finding.superseded();
        } else if let Some((trust, name)) = trust.zip(mended.clone()) {
            finding.fix(move |property| Some(Fix::rename_everywhere(trust, property, &name)));
        }
    }
}

/// By the rules that are on.
fn faults(report: &Report<'_>, name: &str, parent: Option<&str>) -> Vec<Fault> {
    let mut faults = Vec::new();
    let mut latest = name.to_owned();
    let mut add = |latest: &mut String, rule: &'static Rule, problem: String, mended: Option<String>| {
        if report.level(rule).is_some() {
            *latest = mended.clone().unwrap_or(std::mem::take(latest));
            faults.push(Fault { rule, problem, mended });
        }
    };
    if !is_lower_camel_case(name) && !OAUTH.contains(&name) {
        let mended = Some(words::lower_camel_case(name)).filter(|mended| is_lower_camel_case(mended));
        add(&mut latest, &CAMEL_CASE, "is not lowerCamelCase".to_owned(), mended);
    }
    if let Some(abbreviated) = abbreviations::find(&latest) {
        let problem = abbreviated.problem(&latest);
        add(&mut latest, &ABBREVIATION, problem, Some(abbreviated.spelled_out));
    }
    if let Some((short, parent)) = parent.and_then(|parent| Some((without_context(&latest, parent)?, parent)))
    {
        let short = if is_lower_camel_case(&short) {
            short
        } else {
            words::lower_camel_case(&words::capitalise(&short))
        };
        add(&mut latest, &REPEATED_CONTEXT, format!("repeats its parent {}", code(parent)), Some(short));
    }
    faults
}

/// Without a schema, only its looks tell a name from the key of a map, which is data. `None` if it surely is data.
fn trust_in_key(key: &str) -> Option<Applicability> {
    let mut parts = key.split(['-', '_', ' ']);
    let is_wordy = key.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && parts.clone().all(|part| part.chars().all(char::is_alphanumeric));
    if !is_wordy || is_language_tag(key) || words::is_uuid(key) {
        return None;
    }
    let is_code = !key.contains(char::is_lowercase) && !key.contains('_');
    let is_numbered = parts.any(|part| part.starts_with(|first: char| first.is_ascii_digit()));
    let is_foreign =
        key.starts_with('_') || key.starts_with("x-") || key.starts_with("X-") || key.contains(' ');
    Some(if is_code || is_numbered || is_foreign { Manual } else { Unsafe })
}

/// Such as `en-GB`, `pt_BR` or `zh-Hant`.
fn is_language_tag(key: &str) -> bool {
    let Some((language, rest)) = key.split_once(['-', '_']) else { return false };
    let is_subtag = |subtag: &str| match subtag.as_bytes() {
        [b'A'..=b'Z', b'A'..=b'Z'] | [b'0'..=b'9', b'0'..=b'9', b'0'..=b'9'] => true,
        [b'A'..=b'Z', _, _, _] => key.contains('-'),
        _ => false,
    };
    language.len() == 2
        && language.bytes().all(|byte| byte.is_ascii_lowercase())
        && rest.split(['-', '_']).all(is_subtag)
}

/// The name without the name of its parent, if it starts with that.
fn without_context(name: &str, parent: &str) -> Option<String> {
    if name.len() <= 1 || name.as_bytes().first() != parent.as_bytes().first() {
        return None;
    }
    let mut rest = name
        .strip_prefix(&*words::singular(parent))
        .filter(|rest| rest.starts_with(char::is_uppercase))?
        .chars();
    Some(rest.next()?.to_lowercase().chain(rest).collect())
}

/// Two capitals in a row pass only as a one-letter word before another word, as in `planAStatus`.
fn is_lower_camel_case(name: &str) -> bool {
    let bytes = name.as_bytes();
    let starts_word = |at: usize| {
        bytes.get(at + 1).is_some_and(u8::is_ascii_lowercase)
            && words::split(&name[at - 1..]).next().is_some_and(|word| word.len() == 1)
    };
    bytes.first().is_some_and(u8::is_ascii_lowercase)
        && bytes.iter().all(u8::is_ascii_alphanumeric)
        && (1..bytes.len()).all(|at| {
            !(bytes[at].is_ascii_uppercase() && bytes[at - 1].is_ascii_uppercase()) || starts_word(at)
        })
}
