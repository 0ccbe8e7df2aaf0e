//! Rule 12: words that are surely abbreviations, in names, paths, parameters and enumerated values.

use super::rules::ABBREVIATION;
use crate::rules::Applicability::Unsafe;
use crate::rules::{Fix, Walk};
use crate::syntax::Node;
use crate::text::quote::code;
use crate::text::words;

/// Sorted. Words that are also ordinary words, units or codes are left out.
const SHORT_WORDS: [(&str, &str); 38] = [
    ("acct", "account"),
    ("addr", "address"),
    ("amt", "amount"),
    ("attr", "attribute"),
    ("attrs", "attributes"),
    ("avg", "average"),
    ("cfg", "configuration"),
    ("cnt", "count"),
    ("ctry", "country"),
    ("curr", "currency"),
    ("cust", "customer"),
    ("dept", "department"),
    ("desc", "description"),
    ("descr", "description"),
    ("dest", "destination"),
    ("dlv", "delivery"),
    ("idx", "index"),
    ("img", "image"),
    ("len", "length"),
    ("mfg", "manufacturing"),
    ("mfr", "manufacturer"),
    ("mgr", "manager"),
    ("msg", "message"),
    ("nbr", "number"),
    ("num", "number"),
    ("pct", "percentage"),
    ("pkg", "package"),
    ("pkgs", "packages"),
    ("pwd", "password"),
    ("qty", "quantity"),
    ("qtys", "quantities"),
    ("seq", "sequence"),
    ("src", "source"),
    ("tel", "telephone"),
    ("tmp", "temporary"),
    ("txn", "transaction"),
    ("usr", "user"),
    ("wgt", "weight"),
];

pub struct Abbreviated {
    /// The first short word; `None` where the only fault is that `uom` is written out.
    word: Option<&'static str>,
    pub spelled_out: String,
}

impl Abbreviated {
    /// What `name` "is" or "has".
    pub fn problem(&self, name: &str) -> String {
        match self.word {
            Some(word) if name.eq_ignore_ascii_case(word) => "is an abbreviation".to_owned(),
            Some(word) => format!("has the abbreviation `{word}`"),
            None => "spells out unit of measure, the one term that papiNet shortens".to_owned(),
        }
    }

    fn message(&self, name: &str) -> String {
        format!("{} {}; write {}", code(name), self.problem(name), code(&self.spelled_out))
    }
}

pub fn find(name: &str) -> Option<Abbreviated> {
    let (mut spelled_out, mut done, mut first) = (String::new(), 0, None);
    for range in words::ranges(name) {
        let word = name[range.clone()].trim_end_matches(|c: char| c.is_ascii_digit());
        if let Some((short, long)) = look_up(word) {
            let is_direction = short == "desc" && words::contains_ignoring_case(name, "sort");
            let long = if is_direction { "descending" } else { long };
            first = first.or(Some(short));
            spelled_out += &name[done..range.start];
            spelled_out += &in_case_of(word, long);
            done = range.start + word.len();
        }
    }
    if first.is_none() && !name.contains("nitOfMeasure") {
        return None;
    }
    let spelled_out =
        (spelled_out + &name[done..]).replace("unitOfMeasure", "uom").replace("UnitOfMeasure", "Uom");
    (spelled_out != name).then_some(Abbreviated { word: first, spelled_out })
}

/// The parts in braces are parameters, which are reported where they are declared.
pub fn check_path(walk: &mut Walk<'_>, item: Node<'_>) {
    let path = item.key();
    let segments =
        || path.split('/').map(|segment| (segment, find(segment).filter(|_| !segment.contains('{'))));
    if let Some((segment, abbreviated)) =
        segments().find_map(|(segment, found)| Some((segment, found?))).filter(|_| path.starts_with('/'))
    {
        let mended: Vec<String> = segments()
            .map(|(segment, found)| found.map_or(segment.to_owned(), |found| found.spelled_out))
            .collect();
        let mended = mended.join("/");
        walk.report
            .at_key(&ABBREVIATION, item, abbreviated.message(segment))
            .fix(move |item| Some(Fix::rename_everywhere(Unsafe, item, &mended)));
    }
}

pub fn check_parameter(walk: &mut Walk<'_>, parameter: Node<'_>) {
    let place = parameter.get_str("in").filter(|place| matches!(*place, "query" | "path"));
    if let (Some(place), Some(name)) = (place, parameter.get("name")) {
        // Renaming a path parameter here alone would part it from its path.
        check_text(walk, name, place == "query");
    }
}

pub fn check_enum(walk: &mut Walk<'_>, values: Node<'_>) {
    let is_sort_order = values.elements().any(|value| value.scalar().eq_ignore_ascii_case("asc"));
    // A value in capitals alone is a code from some standard, such as a unit or a country.
    let is_code = |value: &Node<'_>| {
        value.scalar().len() <= 3 && value.scalar().bytes().all(|byte| byte.is_ascii_uppercase())
    };
    for value in values.elements().filter(|value| !is_sort_order && !is_code(value)) {
        check_text(walk, value, true);
    }
}

fn check_text(walk: &mut Walk<'_>, node: Node<'_>, has_fix: bool) {
    if let Some(abbreviated) = node.as_str().filter(|_| !node.is_broken()).and_then(find) {
        let finding = walk.report.at_value(&ABBREVIATION, node, abbreviated.message(node.scalar()));
        if has_fix {
            finding.fix(move |node| Some(Fix::set_text_everywhere(Unsafe, node, &abbreviated.spelled_out)));
        }
    }
}

fn look_up(word: &str) -> Option<(&'static str, &'static str)> {
    let lower = || word.bytes().map(|byte| byte.to_ascii_lowercase());
    let at = (3..=5)
        .contains(&word.len())
        .then(|| SHORT_WORDS.binary_search_by(|(short, _)| short.bytes().cmp(lower())))?;
    at.ok().map(|at| SHORT_WORDS[at])
}

fn in_case_of(short: &str, long: &str) -> String {
    match short.as_bytes() {
        [_, b'A'..=b'Z', ..] => long.to_ascii_uppercase(),
        [b'A'..=b'Z', ..] => words::capitalise(long),
        _ => long.to_owned(),
    }
}

#[test]
fn every_short_word_is_found() {
    assert!(SHORT_WORDS.iter().all(|entry| look_up(entry.0) == Some(*entry)));
}
