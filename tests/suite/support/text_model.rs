//! LSP positions on a plain string, written without the product's rope.

use serde_json::{Value, json};

fn width(character: char, encoding: &str) -> usize {
    match encoding {
        "utf-8" => character.len_utf8(),
        "utf-16" => character.len_utf16(),
        _ => 1,
    }
}

fn line_starts(text: &str) -> Vec<usize> {
    let ends = text.match_indices(['\n', '\r']).filter(|(at, _)| !text[*at..].starts_with("\r\n"));
    std::iter::once(0).chain(ends.map(|(at, _)| at + 1)).collect()
}

pub fn offset(text: &str, position: &Value, encoding: &str) -> usize {
    let Some(&start) = line_starts(text).get(position["line"].as_u64().unwrap() as usize) else {
        return text.len();
    };
    let (mut offset, mut left) = (start, position["character"].as_u64().unwrap() as usize);
    for character in text[start..].chars().take_while(|character| !matches!(character, '\n' | '\r')) {
        let Some(rest) = left.checked_sub(width(character, encoding)) else { break };
        (offset, left) = (offset + character.len_utf8(), rest);
    }
    offset
}

pub fn position(text: &str, offset: usize, encoding: &str) -> Value {
    let starts = line_starts(text);
    let line = starts.partition_point(|start| *start <= offset) - 1;
    json!({"line": line, "character": text[starts[line]..offset].chars().map(|character| width(character, encoding)).sum::<usize>()})
}

pub fn span(text: &str, range: &Value, encoding: &str) -> std::ops::Range<usize> {
    let (start, end) = (offset(text, &range["start"], encoding), offset(text, &range["end"], encoding));
    start.min(end)..start.max(end)
}

/// Applies LSP text edits, which must not overlap.
pub fn apply(text: &str, edits: &[Value], encoding: &str) -> String {
    let mut edits: Vec<_> = edits
        .iter()
        .map(|edit| (span(text, &edit["range"], encoding), edit["newText"].as_str().unwrap()))
        .collect();
    edits.sort_by_key(|(span, _)| (span.start, span.end));
    assert!(edits.windows(2).all(|pair| pair[0].0.end <= pair[1].0.start), "edits overlap: {edits:?}");
    let mut text = text.to_owned();
    edits.into_iter().rev().for_each(|(span, new)| text.replace_range(span, new));
    text
}
