//! Joins the addresses in `$id` and `$ref`. People write them as file names, so nothing is refused.

/// The part before the `#`, and the part after it.
pub fn split(reference: &str) -> (&str, &str) {
    reference.split_once('#').unwrap_or((reference, ""))
}

pub fn is_remote(address: &str) -> bool {
    has_host(address) || has_scheme(address)
}

/// Windows would reach `\\host` over the network.
pub fn has_host(address: &str) -> bool {
    address.chars().take(2).filter(|c| matches!(c, '/' | '\\')).count() == 2
}

/// RFC 3986, section 5.2, for addresses without fragments. The base may itself be relative.
pub fn join(base: &str, address: &str) -> String {
    if address.is_empty() {
        return base.to_owned();
    }
    if has_scheme(address) {
        return address.to_owned();
    }
    if address.starts_with("//") {
        return [&base[..base.find("//").unwrap_or(0)], address].concat();
    }
    let host_end = |start: usize| base[start..].find('/').map_or(base.len(), |length| start + length);
    let (origin, path) = base.split_at(base.find("://").map_or(0, |scheme| host_end(scheme + 3)));
    let folder = match path {
        _ if address.starts_with('/') => "",
        "" if !origin.is_empty() => "/",
        _ => folder(path),
    };
    [origin, &without_dots(&[folder, address].concat())].concat()
}

/// Up to and with the last slash.
pub fn folder(address: &str) -> &str {
    &address[..address.rfind('/').map_or(0, |slash| slash + 1)]
}

fn has_scheme(address: &str) -> bool {
    address.split('/').next().is_some_and(|first| first.contains(':'))
}

fn without_dots(path: &str) -> String {
    let mut kept: Vec<&str> = Vec::new();
    for segment in path.split('/') {
        match (segment, kept.last()) {
            (".", _) | ("..", Some(&"")) => {}
            ("..", Some(&last)) if last != ".." => _ = kept.pop(),
            _ => kept.push(segment),
        }
    }
    kept.join("/")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn addresses_join_as_in_a_browser() {
        for (base, address, joined) in [
            ("https://a.test/x/y.json", "z.json", "https://a.test/x/z.json"),
            ("https://a.test/x/y.json", "../../z.json", "https://a.test/z.json"),
            ("https://a.test/x/y.json", "/z.json", "https://a.test/z.json"),
            ("https://a.test", "./z.json", "https://a.test/z.json"),
            ("https://a.test/x", "//b.test/z", "https://b.test/z"),
            ("urn:shop:order", "", "urn:shop:order"),
            ("", "../my parts/é.json", "../my parts/é.json"),
        ] {
            assert_eq!(join(base, address), joined);
        }
    }
}
