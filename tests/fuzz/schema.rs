#![no_main]

use serde_json::Value;
use speclens::rules::{Levels, Report, Severity, json};
use speclens::schema::{self, Options, Schema, View};
use speclens::syntax::{self, Format, Tree};
use speclens::vfs::{Loader, Vfs};

// The first line is a schema, and the rest is a value.
libfuzzer_sys::fuzz_target!(|text: &str| {
    let (schema_text, value_text) = text.split_once('\n').unwrap_or((text, "{}"));
    let [schema_tree, tree] = [schema_text, value_text].map(|text| syntax::read_str(text, Format::Json));
    let Some((root, value)) = schema_tree.root().zip(tree.root()) else { return };
    // A reference may name a file, and a fuzzer has no business on the disk.
    let is_local = |reference: &str| reference.starts_with('#');
    if !root
        .descendants()
        .filter(|node| node.key().starts_with('$'))
        .filter_map(|node| node.as_str())
        .all(is_local)
    {
        return;
    }
    let (vfs, levels) = (Vfs::default(), Levels::default());
    let loader = Loader::new(&vfs);
    let (schema, mut report) = (Schema::inline(&loader, root), Report::new(&levels));
    schema::check(&schema, value, &mut report, &Options::default());
    assert!(report.findings.iter().all(|finding| value_text.get(finding.span.range()).is_some()));
    for node in tree.nodes().take(4) {
        let view = View::of(&schema, value, node, None);
        _ = (view.describe_type(), view.describe_constraints(), view.allowed(), view.minimal_value());
    }

    // The verdict is that of the jsonschema crate on serde_json's values, without our reader or our diagnosis.
    let is_usable = report.findings.iter().all(|finding| finding.rule.id != "schema/unusable");
    let Some((plain_schema, plain_value)) = plain(&schema_tree).zip(plain(&tree)).filter(|_| is_usable)
    else {
        return;
    };
    let Ok(reference) = jsonschema::options().offline().build(&plain_schema) else { return };
    let errors = report.findings.iter().filter(|finding| finding.severity == Severity::Error);
    let messages: Vec<&str> = errors.map(|finding| finding.message.as_str()).collect();
    assert_eq!(messages.is_empty(), reference.is_valid(&plain_value), "{messages:?}");
});

/// Unless parsers may differ about it: in a duplicate key, or a number that a double does not hold.
fn plain(tree: &Tree) -> Option<Value> {
    let levels = Levels::default();
    let mut report = Report::new(&levels);
    json::check(&mut report, tree);
    let is_exact = |number: &str| number.len() < 10 && !number.contains(['e', 'E']);
    let is_plain =
        report.findings.is_empty() && tree.nodes().filter_map(|node| node.as_number()).all(is_exact);
    if is_plain { serde_json::from_str(tree.text()).ok() } else { None }
}
