//! The source keeps to the layers that `docs/architecture.md` lists.

use crate::support::{files_under, repository};

#[test]
fn each_layer_uses_only_those_above_it() {
    let page = std::fs::read_to_string(repository().join("docs/architecture.md")).unwrap();
    let rows =
        page.lines().skip_while(|line| !line.starts_with("| `")).take_while(|line| line.starts_with('|'));
    let layers: Vec<&str> =
        rows.flat_map(|row| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2)).collect();
    let source = repository().join("server/src");
    for path in files_under(&source).iter().filter(|path| path.parent() != Some(&source)) {
        let layer = path.strip_prefix(&source).unwrap().iter().next().unwrap();
        let rank = layers
            .iter()
            .position(|listed| layer == *listed)
            .unwrap_or_else(|| panic!("{layer:?} is not listed"));
        let text = std::fs::read_to_string(path).unwrap();
        for rest in text.split("crate::").skip(1) {
            let used = match rest.strip_prefix('{') {
                Some(group) => group.split('}').next().unwrap().split(',').collect(),
                None => vec![rest],
            };
            for name in used.iter().filter_map(|used| used.trim().split(|c: char| !c.is_alphabetic()).next())
            {
                assert!(!layers[rank + 1..].contains(&name), "{} uses {name}", path.display());
            }
        }
        assert!(layer == "lsp" || !text.contains("tower_lsp"), "{} knows the protocol", path.display());
    }
}
