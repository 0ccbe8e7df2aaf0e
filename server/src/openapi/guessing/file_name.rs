//! What a file's name says about its body, as in `GW02.get-orders-orderId.response.json`.

use crate::openapi::{BodyName, Operation};
use crate::text::words;

/// A name is too short to allow for a slip below this length.
const SHORTEST_WITH_SLIP: usize = 10;

pub struct FileName {
    /// Each run of words that ends one of the name's parts, joined, the longest first.
    pub phrases: Vec<String>,
    pub body: Option<BodyName>,
}

impl FileName {
    pub fn read(stem: &str) -> Self {
        let (mut phrases, mut body) = (Vec::new(), None);
        let parts: Vec<Vec<String>> = stem.split('.').map(words_of).collect();
        // Dots may also stand between the words of one name.
        for mut words in parts.iter().cloned().chain([parts.concat()]) {
            while let Some(marker) = words.last().and_then(|word| marker(word)) {
                words.pop();
                if !matches!(body, Some(BodyName::Status(_))) {
                    body = marker.or(body);
                }
            }
            let words: Vec<&str> = words.iter().map(|word| as_parameter(word)).collect();
            phrases.extend((0..words.len()).map(|start| words[start..].concat()));
        }
        phrases.sort_by(|a, b| (b.len(), b).cmp(&(a.len(), a)));
        phrases.dedup();
        Self { phrases, body }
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
