//! The rules on a property's name, which hold in payloads and in schemas alike.

use super::rules::{ABBREVIATION, CAMEL_CASE, REPEATED_CONTEXT};
use super::{abbreviations, renaming};
use crate::rules::{FindingBuilder, Report, Walk};
use crate::syntax::Node;
use crate::text::quote::code;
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

pub fn check<'t>(walk: &mut Walk<'t>, property: Node<'t>) {
    let (name, label, report) = (property.key(), property.label(), &mut walk.report);
    if walk.sound_names.contains(name) {
        return;
    }
    let findings_before = report.findings.len();
    if !is_lower_camel_case(name) && !OAUTH.contains(&name) {
        let mended = Some(words::lower_camel_case(name)).filter(|mended| is_lower_camel_case(mended));
        let advice = mended
            .as_deref()
            .map_or("start with a small letter, and use only ASCII letters and digits".to_owned(), |name| {
                format!("write {}", code(name))
            });
        offer_name(
            report.at_key(&CAMEL_CASE, property, format!("{label} is not lowerCamelCase; {advice}")),
            mended,
        );
    }
    if let Some(abbreviated) = abbreviations::find(name) {
        offer_name(
            report.at_key(&ABBREVIATION, property, abbreviated.message(name)),
            Some(abbreviated.spelled_out),
        );
    }
    if report.findings.len() == findings_before {
        walk.sound_names.insert(name);
    }
}

/// The name without the name of its parent, if it starts with that.
pub fn without_context(name: &str, parent: &str) -> Option<String> {
    if name.len() <= 1 || name.as_bytes().first() != parent.as_bytes().first() {
        return None;
    }
    let mut rest = name
        .strip_prefix(&*words::singular(parent))
        .filter(|rest| rest.starts_with(char::is_uppercase))?
        .chars();
    Some(rest.next()?.to_lowercase().chain(rest).collect())
}

pub fn check_context(report: &mut Report<'_>, property: Node<'_>, parent: &str) {
    if let Some(short) = without_context(property.key(), parent) {
        let short = if is_lower_camel_case(&short) {
            short
        } else {
            words::lower_camel_case(&property.key()[property.key().len() - short.len()..])
        };
        let message = format!(
            "{} repeats its parent {}; {} says the same",
            property.label(),
            code(parent),
            code(&short)
        );
        offer_name(report.at_key(&REPEATED_CONTEXT, property, message), Some(short));
    }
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

fn offer_name(draft: FindingBuilder<'_>, name: Option<String>) {
    if let Some(name) = name {
        draft.fix_in(move |context, property| renaming::member(context, property, &name));
    }
}
