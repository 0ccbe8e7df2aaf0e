//! "Did you mean": the known name that a wrong one was probably meant to be.

/// Comparing costs the product of the lengths, so absurdly long names are not compared.
const LONGEST_DIFFERENCE: usize = 48;

/// The closest candidate, if one is close enough to be a slip. Ties go to the first.
pub fn nearest<'a>(wrong: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let scored = candidates.into_iter().filter_map(|candidate| Some((slips(wrong, candidate)?, candidate)));
    scored.min_by_key(|(slips, _)| *slips).map(|(_, candidate)| candidate)
}

/// The name that a wrong one probably stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Guess {
    pub name: String,
    /// Whether it is the only candidate that differs by letter case alone, or by one letter.
    pub is_slip: bool,
}

pub fn guess<'a>(wrong: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<Guess> {
    let mut close: Vec<&str> = candidates.into_iter().filter(|name| slips(wrong, name).is_some()).collect();
    let closest = nearest(wrong, close.iter().copied())?;
    close.retain(|name| is_slip(wrong, name));
    let only = close.first().filter(|first| close.iter().all(|name| name == *first));
    Some(Guess { name: only.copied().unwrap_or(closest).to_owned(), is_slip: only.is_some() })
}

/// A digit is never a slip: `step-3` is another thing than `step-1`. Nor is the capital of `sizeX`.
fn is_slip(wrong: &str, right: &str) -> bool {
    if wrong.to_lowercase() == right.to_lowercase() {
        return true;
    }
    if final_capital(wrong) != final_capital(right) {
        return false;
    }
    let (wrong, right) = differing_parts(wrong, right);
    wrong.chars().chain(right.chars()).all(char::is_alphabetic) && strsim::osa_distance(wrong, right) == 1
}

/// A last letter that is a word of its own.
fn final_capital(name: &str) -> Option<char> {
    let mut letters = name.chars().rev();
    let (last, before) = (letters.next()?, letters.next()?);
    (last.is_uppercase() && !before.is_uppercase()).then_some(last)
}

/// The end of a message, or nothing. Only the first candidates are tried, as there may be a message for each.
pub fn did_you_mean<'a>(wrong: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    const MOST_CANDIDATES: usize = 100;
    let meant = nearest(wrong, candidates.into_iter().take(MOST_CANDIDATES));
    meant.map(|meant| format!("; did you mean {}?", super::quote::code(meant))).unwrap_or_default()
}

/// Names prepared so that one look-up takes logarithmic time, however many there are.
#[derive(Default)]
pub struct Dictionary {
    by_start: Vec<Box<str>>,
    by_end: Vec<u32>,
}

impl Dictionary {
    pub fn new<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        let mut by_start: Vec<Box<str>> = names.into_iter().map(Box::from).collect();
        by_start.sort_unstable();
        by_start.dedup();
        let mut by_end: Vec<u32> = (0..by_start.len() as u32).collect();
        by_end.sort_unstable_by(|a, b| {
            backwards(&by_start[*a as usize]).cmp(backwards(&by_start[*b as usize]))
        });
        Self { by_start, by_end }
    }

    /// The names worth comparing with `wrong`. A slip leaves the start or the end of a name
    /// intact, so the right one sorts close by in one of the two orders.
    fn neighbours(&self, wrong: &str) -> impl Iterator<Item = &str> + use<'_> {
        let reach = if self.by_start.len() <= 32 { 32 } else { 4 };
        let around = |at: usize| at.saturating_sub(reach)..(at + reach).min(self.by_start.len());
        let name = |index: &u32| &*self.by_start[*index as usize];
        let from_start = self.by_start.partition_point(|name| &**name < wrong);
        let from_end = self.by_end.partition_point(|index| backwards(name(index)).lt(backwards(wrong)));
        let by_start = self.by_start[around(from_start)].iter().map(|name| &**name);
        by_start.chain(self.by_end[around(from_end)].iter().map(name))
    }

    pub fn nearest(&self, wrong: &str) -> Option<&str> {
        self.nearest_where(wrong, |_| true)
    }

    pub fn nearest_where(&self, wrong: &str, test: impl Fn(&str) -> bool) -> Option<&str> {
        nearest(wrong, self.neighbours(wrong).filter(|name| test(name)))
    }

    pub fn guess_where(&self, wrong: &str, test: impl Fn(&str) -> bool) -> Option<Guess> {
        guess(wrong, self.neighbours(wrong).filter(|name| test(name)))
    }
}

fn backwards(text: &str) -> impl Iterator<Item = u8> {
    text.bytes().rev()
}

/// How many slips lead from `right` to `wrong`, if few enough. Letter case is free.
fn slips(wrong: &str, right: &str) -> Option<usize> {
    if wrong.is_empty() || wrong.len().abs_diff(right.len()) > 6 || wrong == right {
        return None;
    }
    let (wrong_part, right_part) = differing_parts(wrong, right);
    if wrong_part.len() > LONGEST_DIFFERENCE {
        return None;
    }
    // Ids share long prefixes, so only the last segment earns tolerance.
    let last_segment = right.rsplit(['/', ':', '#']).next().unwrap_or(right);
    let tolerance = (last_segment.len() / 3).clamp(usize::from(right.len() > 2), 3);
    let distance = strsim::osa_distance(&wrong_part.to_lowercase(), &right_part.to_lowercase());
    (distance <= tolerance).then_some(distance)
}

fn differing_parts<'a>(a: &'a str, b: &'a str) -> (&'a str, &'a str) {
    let start = a.floor_char_boundary(a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count());
    let (a, b) = (&a[start..], &b[start..]);
    let shared = backwards(a).zip(backwards(b)).take_while(|(a, b)| a == b).count();
    let shared = a.len() - a.ceil_char_boundary(a.len() - shared);
    (&a[..a.len() - shared], &b[..b.len() - shared])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_slips_are_suggested() {
        let statuses = ["active", "inactive", "archived"];
        assert_eq!(nearest("actve", statuses), Some("active"));
        assert_eq!(nearest("ARCHIVED", statuses), Some("archived"));
        assert_eq!(nearest("deleted", statuses), None);
        assert_eq!(nearest("urn:shop:state:pay", ["urn:shop:state:bag"]), None);
    }

    #[test]
    fn a_slip_is_one_letter_from_exactly_one_name() {
        let is_slip = |wrong, names: &[&str]| guess(wrong, names.iter().copied()).unwrap().is_slip;
        for wrong in ["actve", "activee", "actibe", "acitve", "ACTIVE"] {
            assert!(is_slip(wrong, &["active", "archived"]), "{wrong}");
        }
        assert!(!is_slip("deactive", &["active"]));
        assert!(!is_slip("maxPrice", &["minPrice"]));
        assert!(!is_slip("step-3", &["step-1"]));
        assert!(!is_slip("cart", &["card", "care"]));
    }

    #[test]
    fn a_large_dictionary_finds_slips_at_either_end() {
        let names: Vec<String> = (0..5000).map(|n| format!("state-{n}-checkout")).collect();
        let dictionary = Dictionary::new(names.iter().map(String::as_str));
        assert_eq!(dictionary.nearest("state-4711-chekout"), Some("state-4711-checkout"));
        assert_eq!(dictionary.nearest("tsate-4711-checkout"), Some("state-4711-checkout"));
    }
}
