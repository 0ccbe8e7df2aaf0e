//! URLs, and path templates such as `/orders/{orderId}`.

use crate::syntax::Node;
use crate::text::words;

/// A path's number of segments and its first one, by which templates are indexed.
pub type Start<'a> = (usize, &'a str);

/// Comparing costs the product of the lengths.
const LONGEST_COMPARED: usize = 100;
/// A word that is left out counts as this many wrong letters.
const WORD_COST: usize = 2;
const MOST_BASES: usize = 32;

pub struct Url<'a> {
    /// Empty if the text has none.
    pub host: &'a str,
    pub path: &'a str,
    pub query: &'a str,
}

/// Reads a URL as people write it: also without a scheme, or with a variable in place of its start.
pub fn split_url(url: &str) -> Url<'_> {
    let url = url.split('#').next().unwrap_or_default();
    let (address, query) = url.split_once('?').unwrap_or((url, ""));
    let address = address
        .split_once("://")
        .filter(|(scheme, _)| !scheme.contains('/'))
        .map_or(address, |(_, rest)| rest);
    let (host, path) = address.split_at(address.find('/').unwrap_or(address.len()));
    Url { host, path: if path.is_empty() { "/" } else { path }, query }
}

/// The paths that a server's URL can have, given its variables.
pub fn base_paths(server: Node<'_>) -> Vec<String> {
    let mut urls = vec![server.get_str("url").unwrap_or_default().to_owned()];
    for variable in server.children_of("variables") {
        let placeholder = format!("{{{}}}", variable.key());
        let values =
            || variable.get("default").into_iter().chain(variable.children_of("enum")).map(Node::scalar);
        if urls.first().is_some_and(|url| url.len() < 2048 && url.contains(&placeholder)) {
            let filled =
                urls.iter().flat_map(|url| values().map(|value| url.replacen(&placeholder, value, 1)));
            urls = filled.take(MOST_BASES).collect();
        }
    }
    urls.iter().map(|url| split_url(url).path.trim_end_matches('/').to_owned()).collect()
}

/// What follows a base path.
pub fn below<'a>(base: &str, path: &'a str) -> Option<&'a str> {
    path.strip_prefix(base).filter(|rest| base.is_empty() || rest.is_empty() || rest.starts_with('/'))
}

fn segments(path: &str) -> impl Iterator<Item = &str> {
    path.trim_matches('/').split('/')
}

pub fn start_of_template(template: &str) -> Start<'_> {
    let first = segments(template).next().filter(|first| !first.contains('{'));
    (segments(template).count(), first.unwrap_or("{"))
}

/// The starts of the templates that may match.
pub fn starts_of_path(path: &str) -> [Start<'_>; 2] {
    let count = segments(path).count();
    [(count, segments(path).next().unwrap_or_default()), (count, "{")]
}

/// The name and the value of each parameter, if the path matches.
pub fn arguments<'t, 'p>(template: &'t str, path: &'p str) -> Option<Vec<(&'t str, &'p str)>> {
    let mut arguments = Vec::new();
    for (pattern, segment) in segments(template).zip(segments(path)) {
        match_segment(pattern, segment, &mut arguments)?;
    }
    Some(arguments)
}

/// A segment may mix text and parameters, as `{name}.{extension}` does.
fn match_segment<'t, 'p>(
    mut pattern: &'t str,
    mut segment: &'p str,
    arguments: &mut Vec<(&'t str, &'p str)>,
) -> Option<()> {
    while let Some((before, rest)) = pattern.split_once('{') {
        let (name, after) = rest.split_once('}')?;
        segment = segment.strip_prefix(before)?;
        let length = match after.split_once('{') {
            Some((next, _)) => {
                let first = segment.chars().next()?.len_utf8();
                first + segment[first..].find(next)?
            }
            None => segment.strip_suffix(after)?.len(),
        };
        if length == 0 {
            return None;
        }
        arguments.push((name, &segment[..length]));
        (pattern, segment) = (after, &segment[length..]);
    }
    (pattern == segment).then_some(())
}

/// Orders templates that match the same path, the most concrete first.
pub fn vagueness(template: &str) -> Vec<u8> {
    let is_all_parameter =
        |segment: &str| segment.starts_with('{') && segment.find('}') == Some(segment.len() - 1);
    segments(template)
        .map(|segment| u8::from(segment.contains('{')) + u8::from(is_all_parameter(segment)))
        .collect()
}

/// How many letters a path is away from matching a template, if it may have been meant to.
pub fn distance(template: &str, path: &str) -> Option<usize> {
    if segments(template).count() != segments(path).count() {
        return None;
    }
    let mut literals = segments(template).zip(segments(path)).filter(|(pattern, _)| !pattern.contains('{'));
    literals.try_fold(0, |sum, (pattern, segment)| {
        let longer = pattern.len().max(segment.len());
        if longer > LONGEST_COMPARED {
            return (pattern == segment).then_some(sum);
        }
        let distance = strsim::osa_distance(pattern, segment);
        let distance = if lacks_one_word(pattern, segment) { distance.min(WORD_COST) } else { distance };
        (distance * 2 <= longer).then_some(sum + distance)
    })
}

/// As `delivery-notes` does of `logistics-delivery-notes`.
fn lacks_one_word(pattern: &str, segment: &str) -> bool {
    words::split(pattern).count() == words::split(segment).count() + 1
        && words::split(segment).all(|word| words::split(pattern).any(|own| own == word))
}
