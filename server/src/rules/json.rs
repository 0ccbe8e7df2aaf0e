//! The rules that hold for every spec.

use super::Applicability::{Manual, Safe};
use super::{Report, rules};
use crate::syntax::{ErrorKind, Format, Tree};

rules! {
    SYNTAX = "json/syntax", Error {
        section: "RFC 8259, section 2",
        summary: "The text must be well-formed JSON, or YAML in a YAML file.",
        reason: "Other programs stop at the first such error. speclens reads on, so the rest of the file is still checked.",
        wrong: r#"{"name": "Fern" 'height': 40}"#,
        right: r#"{"name": "Fern", "height": 40}"#,
        fixes: &[(Safe, "inserts a missing comma, or puts in straight double quotes or a plain space")],
    }
    COMMENT = "json/comment", Error {
        section: "RFC 8259, section 2",
        summary: "JSON has no comments.",
        reason: "Strict parsers reject them. They are allowed in a `.jsonc` file, and where the editor's language is `jsonc`.",
        wrong: r#"{"height": 40 /* cm */}"#,
        right: r#"{"height": 40}"#,
        fixes: &[(Manual, "removes the comment")],
    }
    TRAILING_COMMA = "json/trailing-comma", Error {
        section: "RFC 8259, sections 4 and 5",
        summary: "No comma may follow the last member or element.",
        reason: "Strict parsers reject it. It is allowed in a `.jsonc` file, and where the editor's language is `jsonc`.",
        wrong: r#"{"sizes": [10, 20,]}"#,
        right: r#"{"sizes": [10, 20]}"#,
        fixes: &[(Safe, "removes the comma")],
    }
    DUPLICATE_KEY = "json/duplicate-key", Error {
        section: "RFC 8259, section 4",
        summary: "An object must not name a member twice.",
        reason: "Some parsers keep the first value, some the last, and some fail. Names are compared after unescaping.",
        wrong: r#"{"height": 40, "height": 45}"#,
        right: r#"{"height": 45}"#,
    }
    ENCODING = "json/encoding", Error {
        section: "RFC 8259, section 8.1",
        summary: "The file must be Unicode text.",
        reason: "Bytes in a legacy code page mean different letters on different machines. UTF-8 and UTF-16 are read, with or without a byte-order mark.",
        wrong: r#"{"name": "Caf<the byte E9>"}"#,
        right: r#"{"name": "Café"}"#,
    }
    LIMIT = "json/limit", Error {
        section: "RFC 8259, section 9",
        summary: "A file must stay within 64 MiB and 256 levels of nesting.",
        reason: "speclens refuses such a file at once instead of slowing down. The same depth holds for type expressions and chains of `$ref`.",
        wrong: r#"{"path": <257 nested lists>}"#,
        right: r#"{"path": [[0, 0], [3, 4]]}"#,
    }
    INTERNAL_ERROR = "json/internal-error", Error {
        section: "",
        summary: "speclens failed while checking the file.",
        reason: "This is a fault in speclens, not in the file. Other files are still checked. Please report it, with the file if you can share it.",
    }
}

pub fn check(report: &mut Report<'_>, tree: &Tree) {
    for error in tree.errors() {
        let rule = match error.kind {
            ErrorKind::Syntax => &SYNTAX,
            ErrorKind::Comment => &COMMENT,
            ErrorKind::TrailingComma => &TRAILING_COMMA,
            ErrorKind::Limit => &LIMIT,
        };
        // YAML's parser often notices an error only in a later entry, which is not to blame.
        let has_node = error.kind != ErrorKind::Limit && tree.format_at(error.span.start()) != Format::Yaml;
        let node = tree.node_at(error.span.start()).filter(|_| has_node);
        let finding = report.at(rule, node, error.span, error.message.as_str());
        if let Some((title, edit)) = &error.fix {
            finding.fix_by(if error.kind == ErrorKind::Comment { Manual } else { Safe }, title, edit.clone());
        }
    }
    if !tree.is_past_limit() {
        check_keys(report, tree);
    }
}

fn check_keys(report: &mut Report<'_>, tree: &Tree) {
    for (member, first) in tree.repeated_members() {
        if !member.has_broken_key() && !first.has_broken_key() {
            let message = format!("{} appears twice in this object; remove or rename one", member.label());
            report.at_key(&DUPLICATE_KEY, member, message).related(first.key_span(), "first used here");
        }
    }
}
