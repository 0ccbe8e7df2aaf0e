//! Help in a file that shows no spec yet, and none in other tools' files.

use crate::support::library::Library;

fn labels(name: &str, text: &str) -> Vec<String> {
    Library::default().open(name, text).labels()
}

#[test]
fn a_first_key_is_offered_starters_and_each_specs_first_members() {
    for text in ["{$0}", "{\n  $0\n}", "{\n  \"ide$0\"\n}", "{\n  \"ide$0\n}", "{$0"] {
        let offered = labels("new.json", text);
        for label in ["envelope", "jello-layout", "ujg", "identity", "compactcollection", "type"] {
            assert!(offered.iter().any(|offered| offered == label), "no {label} in {offered:?} for {text}");
        }
        assert!(!offered.iter().any(|label| label == "name" || label == "timestamp"), "{offered:?}");
    }
}

#[test]
fn a_starter_fills_the_braces_that_are_there() {
    let library = Library::default();
    let whole = library.open("new.json", "$0").completed("collection", true);
    for text in ["{$0}", "{\n  \"col$0\"\n}"] {
        assert_eq!(library.open("new.json", text).completed("collection", true), whole);
    }
    let own = labels("new.collection.json", "{$0}");
    assert!(own.contains(&"collection".to_owned()) && !own.contains(&"envelope".to_owned()), "{own:?}");
}

#[test]
fn one_block_is_enough_to_complete_inside_it_and_beside_it() {
    assert_eq!(labels("new.json", r#"{"identity": {$0}}"#)[..3], ["id", "type", "displayName"]);
    let beside = labels("new.json", r#"{"identity": {"id": "1"}, $0}"#);
    assert_eq!(beside, ["data", "related", "meta", "actions"]);
    assert!(labels("new.json", r#"{"name": "x", $0}"#).is_empty());
}

#[test]
fn the_member_that_would_show_the_spec_is_offered() {
    assert_eq!(labels("new.json", "{\"type\": \"CompositeState\",\n\"$0"), ["id"]);
    assert_eq!(labels("new.json", r#"{"type": "CompositeState", "$0"}"#), ["id"]);
    assert!(labels("new.json", r#"{"type": "FeatureCollection", "$0"}"#).is_empty());
}

#[test]
fn other_tools_files_get_no_completion_or_action_at_any_offset() {
    let package =
        r#"{"type": "module", "name": "shop", "version": "1.0.0", "scripts": {"test": "node"}, "data": {}}"#;
    let tsconfig = "{\n  // Strict.\n  \"compilerOptions\": {\"strict\": true},\n  \"include\": [\"src\"]\n}";
    let workflow = "name: CI\non: [push]\njobs:\n  test:\n    steps:\n      - run: npm test\n";
    let library = Library::default();
    for (name, text) in
        [("package.json", package), ("tsconfig.json", tsconfig), (".github/workflows/ci.yml", workflow)]
    {
        let prefixes = (0..=text.len()).map(|end| text[..end].to_owned());
        for text in prefixes.chain(["{}".to_owned()]) {
            let mut opened = library.open(name, &text);
            for offset in 0..=text.len() {
                opened.cursor = offset;
                assert_eq!(
                    (opened.labels(), opened.action_titles()),
                    (vec![], vec![]),
                    "{name}: {text} at {offset}"
                );
            }
        }
    }
}

#[test]
fn a_starter_closes_a_lone_brace() {
    let library = Library::default();
    let text = library.open("new.json", "{$0").completed("envelope", false);
    assert_eq!(library.open("new.json", &text).summary(), [""; 0], "{text}");
}
