//! The kinds of the fixes that belong to no one spec.

use speclens::rules::{Levels, Member, Shape, Types, Walk, json};
use speclens::syntax::{self, Format};
use speclens::vfs::{Loader, Vfs};

use super::{assert_manual, first_fixes};
use crate::support::envelope;
use crate::support::folder::Folder;

#[test]
fn a_comment_is_removed_by_hand() {
    assert_manual("a.json", &format!("// Watered on Mondays.\n{}", envelope("{}")), "Remove the comment");
}

#[test]
fn in_the_configuration_only_a_slip_is_unsafe() {
    for (text, expected) in [
        (r#"{"rules": {"json/coment": "off"}}"#, "unsafe: Rename to `json/comment`"),
        (r#"{"rules": {"missing-field": "off"}}"#, "manual: Rename to `envelope/missing-field`"),
        (r#"{"rules": {"json/comment": "of"}}"#, r#"unsafe: Change to `"off"`"#),
        (r#"{"rules": {"json/comment": "warnin!"}}"#, r#"manual: Change to `"warning"`"#),
        (r#"{"excluding": []}"#, ""),
        (r#"{"excludes": []}"#, "unsafe: Rename to `exclude`"),
        (r#"{"overrides": [{"files": ["a"], "spec": "envelop"}]}"#, r#"unsafe: Change to `"envelope"`"#),
        (r#"{"overrides": [{"files": ["a"], "spec": "enveloping"}]}"#, ""),
        (r#"{"overrides": [{"spec": "none"}]}"#, "manual: Add the missing `files`"),
    ] {
        assert_eq!(first_fixes("speclens.json", text).concat(), expected, "{text}");
    }
}

#[test]
fn a_shape_may_have_more_members_than_a_word_has_bits() {
    let member = |at: usize| Member::new(format!("m{at}").leak(), &Shape::ANY, "").needed_by(&json::LIMIT);
    let members = (0..70).map(member).collect::<Vec<_>>().leak();
    let shape = Box::leak(Box::new(Shape { name: "it", members, ..Shape::of(Types::OBJECT, &json::LIMIT) }));
    let present: Vec<String> =
        (0..70).filter(|at| ![1, 66].contains(at)).map(|at| format!(r#""m{at}": 0"#)).collect();
    let tree = syntax::read_str(&format!("{{{}}}", present.join(",")), Format::Json);
    let (vfs, levels) = (Vfs::default(), Levels::default());
    let loader = Loader::new(&vfs);
    let mut walk = Walk::new(&tree, &loader, &levels);
    walk.check_roots(shape);
    let messages: Vec<&str> = walk.report.findings.iter().map(|finding| finding.message.as_str()).collect();
    assert_eq!(messages, ["`m1` is missing; it must have it", "`m66` is missing; it must have it"]);
}

#[test]
fn a_default_that_a_bound_schema_requires_survives_safe_fixes() {
    let text = r#"{"compactcollection": {"version": "1.0"}}"#;
    let folder = Folder::new([
        ("speclens.json", r#"{"overrides": [{"files": ["a.json"], "schema": "ours.json"}]}"#),
        ("ours.json", r#"{"properties": {"compactcollection": {"required": ["version"]}}}"#),
        ("a.json", text),
        ("b.json", text),
    ]);
    assert_eq!(folder.run("check --fix").status, 0);
    assert_eq!([folder.read("a.json"), folder.read("b.json")], [text, r#"{"compactcollection": {}}"#]);
}
