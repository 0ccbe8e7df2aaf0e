//! The words inside a name such as `userIDs`, `user_id` or `seller-products`.

use std::borrow::Cow;
use std::ops::Range;

/// The byte range of each word. Digits stay with the word before them.
pub fn ranges(name: &str) -> impl Iterator<Item = Range<usize>> {
    let mut position = 0;
    std::iter::from_fn(move || {
        let start = position + name[position..].find(char::is_alphanumeric)?;
        position = start + word_length(&name[start..]);
        Some(start..position)
    })
}

pub fn split(name: &str) -> impl Iterator<Item = &str> {
    ranges(name).map(|range| &name[range])
}

pub fn last(name: &str) -> &str {
    split(name).last().unwrap_or_default()
}

/// Compares ASCII letters without their case.
pub fn contains_ignoring_case(text: &str, part: &str) -> bool {
    part.is_empty()
        || text.as_bytes().windows(part.len()).any(|window| window.eq_ignore_ascii_case(part.as_bytes()))
}

/// Whether `text` is a UUID in its canonical form, in either case.
pub fn is_uuid(text: &str) -> bool {
    text.len() == 36 && uuid::Uuid::try_parse(text).is_ok()
}

pub fn lower_camel_case(name: &str) -> String {
    let mut words = split(name).map(str::to_lowercase);
    let first = words.next().unwrap_or_default();
    words.fold(first, |name, word| name + &capitalise(&word))
}

pub fn capitalise(text: &str) -> String {
    let mut characters = text.chars();
    characters.next().map(|first| first.to_uppercase().chain(characters).collect()).unwrap_or_default()
}

/// The singular of a regular English plural; anything else comes back as it is.
pub fn singular(name: &str) -> Cow<'_, str> {
    let ends_with_any = |endings: &[&str]| endings.iter().any(|ending| name.ends_with(ending));
    if let Some(stem) = name.strip_suffix("ies") {
        Cow::Owned(format!("{stem}y"))
    } else if ends_with_any(&["sses", "xes", "ches", "shes", "tuses"]) {
        Cow::Borrowed(&name[..name.len() - 2])
    } else if ends_with_any(&["ss", "us", "is"]) {
        Cow::Borrowed(name)
    } else {
        Cow::Borrowed(name.strip_suffix('s').unwrap_or(name))
    }
}

pub fn plural(name: &str) -> String {
    match name.strip_suffix('y').filter(|stem| !stem.ends_with(['a', 'e', 'o', 'u'])) {
        Some(stem) => format!("{stem}ies"),
        None if name.ends_with(['s', 'x']) || name.ends_with("ch") || name.ends_with("sh") => {
            format!("{name}es")
        }
        None => format!("{name}s"),
    }
}

fn word_length(text: &str) -> usize {
    let mut after_capital = false;
    for (at, character) in text.char_indices() {
        let capital = character.is_uppercase();
        let starts_word =
            capital && at > 0 && (!after_capital || continues_word(&text[at + character.len_utf8()..]));
        if starts_word || !character.is_alphanumeric() {
            return at;
        }
        after_capital = capital;
    }
    text.len()
}

/// Whether `rest` goes on in lower case, other than with the plural `s` of an acronym.
fn continues_word(rest: &str) -> bool {
    rest.strip_prefix('s').unwrap_or(rest).starts_with(char::is_lowercase)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_split_at_case_and_punctuation() {
        for (name, words) in [
            ("userId", "user Id"),
            ("userIDs", "user IDs"),
            ("HTTPStatus", "HTTP Status"),
            ("__user-name_2", "user name 2"),
            ("coordinatesWGS84", "coordinates WGS84"),
            ("größeÄnderung", "größe Änderung"),
            ("paid", "paid"),
        ] {
            assert_eq!(split(name).collect::<Vec<_>>().join(" "), words);
        }
    }

    #[test]
    fn plurals_become_singular() {
        let singulars = ["quantities", "addresses", "boxes", "status", "orders", "address"].map(singular);
        assert_eq!(singulars, ["quantity", "address", "box", "status", "order", "address"]);
    }
}
