//! What a file's name says about its body, as in `GW02.get-orders-orderId.response.json`.

use std::path::Path;

use crate::openapi::routes::METHODS;
use crate::openapi::{BodyName, Operation};
use crate::text::words;

/// A name is too short to allow for a slip below this length.
const SHORTEST_WITH_SLIP: usize = 10;
const MOST_FOLDERS: usize = 6;

pub struct FileName {
    /// Each run of words that ends one of the name's parts, joined, the longest first.
    pub phrases: Vec<String>,
    pub body: Option<BodyName>,
}

impl FileName {
    pub fn read(file: &Path) -> Self {
        let mut name = Self { phrases: Vec::new(), body: None };
        let stem = file.file_stem().unwrap_or_default().to_string_lossy();
        let parts: Vec<Vec<String>> = stem.split('.').map(words_of).collect();
        let whole = name.without_markers(parts.concat());
        for part in parts {
            let words = name.without_markers(part);
            name.add_endings("", &words);
        }
        // Dots may also stand between the words of one name.
        name.add_endings("", &whole);
        if whole.len() <= 1 && whole.iter().all(|word| METHODS.contains(&&**word)) {
            name.add_folders(file, whole);
        }
        name.phrases.sort_by(|a, b| (b.len(), b).cmp(&(a.len(), a)));
        name.phrases.dedup();
        name
    }

    /// Folders say what the name does not, as in `orders/7/get.json` or `createOrder/request.json`.
    fn add_folders(&mut self, file: &Path, method: Vec<String>) {
        let mut folders: Vec<_> =
            file.ancestors().skip(1).take(MOST_FOLDERS).filter_map(Path::file_name).collect();
        folders.reverse();
        let words = folders.iter().flat_map(|folder| words_of(&folder.to_string_lossy()));
        let words: Vec<String> = words.chain(method).collect();
        match words.split_last() {
            Some((method, path)) if METHODS.contains(&&**method) => self.add_endings(method, path),
            _ => self.add_endings("", &words),
        }
    }

    /// Notes which body the last words name, and returns the others.
    fn without_markers(&mut self, mut words: Vec<String>) -> Vec<String> {
        while let Some(marker) = words.last().and_then(|word| marker(word)) {
            words.pop();
            if !matches!(self.body, Some(BodyName::Status(_))) {
                self.body = marker.or(self.body.take());
            }
        }
        words
    }

    fn add_endings(&mut self, prefix: &str, words: &[String]) {
        let words: Vec<&str> = words.iter().map(|word| as_parameter(word)).collect();
        self.phrases.extend((0..words.len()).map(|start| prefix.to_owned() + &words[start..].concat()));
    }
}

/// `Some` for a word that only says which body it is, or what sort of file.
fn marker(word: &str) -> Option<Option<BodyName>> {
    match word {
        "request" | "req" => Some(Some(BodyName::Request)),
        "response" | "resp" | "re" => Some(Some(BodyName::Response)),
        "body" | "payload" | "example" | "sample" | "mock" | "papinet" => Some(None),
        _ if word.len() == 3 && word.starts_with(['2', '4', '5']) => word.parse().ok().map(Some),
        _ => None,
    }
}

fn as_parameter(word: &str) -> &str {
    if word.bytes().all(|byte| byte.is_ascii_digit()) { "id" } else { word }
}

/// In the singular and in small letters, since names differ in both.
fn words_of(name: &str) -> Vec<String> {
    words::split(name).map(|word| words::singular(&word.to_lowercase()).into_owned()).collect()
}

pub fn phrase(name: &str) -> String {
    words_of(name).concat()
}

/// The phrases by which a file may name an operation.
pub fn phrases_of(operation: &Operation<'_>) -> Vec<String> {
    let spellings: [fn(&str) -> String; 4] =
        [phrase, |_| "id".to_owned(), |name| format!("by{}", phrase(name)), |_| "byid".to_owned()];
    let by_path = spellings.map(|parameter| {
        let segments = operation.path.split('/');
        let spelled = segments
            .map(|segment| if segment.starts_with('{') { parameter(segment) } else { phrase(segment) });
        operation.method.to_lowercase() + &spelled.collect::<String>()
    });
    let mut phrases: Vec<String> = by_path.into_iter().chain(operation.id().map(phrase)).collect();
    phrases.sort();
    phrases.dedup();
    phrases
}

pub fn is_slip(phrase: &str, known: &str) -> bool {
    known.len() >= SHORTEST_WITH_SLIP
        && phrase.len().abs_diff(known.len()) <= 1
        && phrase.as_bytes()[..3] == known.as_bytes()[..3]
        && strsim::osa_distance(phrase, known) == 1
}
