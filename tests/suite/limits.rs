//! Input at and past the limits, under caps on memory and processor time that quadratic work would break.
#![cfg(target_os = "linux")]

use crate::support::folder::{Folder, Output};
use crate::support::{UUID, envelope, layout};

const MANY: usize = 100_000;
const DEFINITION: &str = "openapi: 3.1.0\ninfo: {title: papiNet}\n";

fn capped(folder: &Folder, arguments: &str) -> Output {
    let output =
        folder.shell(&format!("ulimit -v 1500000; ulimit -t 60; exec speclens check -j 1 {arguments}"));
    assert!(matches!(output.status, 0 | 1), "status {}: {}", output.status, output.stderr);
    output
}

/// The rule of each finding.
fn rules(name: &str, text: &str) -> Vec<String> {
    let output = capped(&Folder::new([(name, text)]), "--format concise").stdout;
    output.lines().filter_map(|line| Some(line.split_once('[')?.1.split_once(']')?.0.to_owned())).collect()
}

fn many(make: impl Fn(usize) -> String) -> String {
    (0..MANY).map(make).collect::<Vec<_>>().join(",")
}

#[track_caller]
fn assert_all(found: &[String], rule: &str, count: usize) {
    assert!(
        found.len() == count && found.iter().all(|found| found == rule),
        "{} findings, such as {:?}",
        found.len(),
        found.first()
    );
}

#[test]
fn nesting_is_refused_past_256_levels() {
    let nested = |depth: usize, open: &str, close: &str| open.repeat(depth) + "1" + &close.repeat(depth);
    for name in ["a.papinet.json", "a.papinet.yaml"] {
        assert_all(&rules(name, &nested(256, r#"{"a":"#, "}")), "", 0);
        assert_all(&rules(name, &nested(257, "[", "]")), "json/limit", 1);
        assert_all(&rules(name, &"[".repeat(5_000_000)), "json/limit", 1);
    }
    assert_all(&rules("a.papinet.yaml", &"- ".repeat(MANY)), "json/limit", 1);
    assert_all(
        &rules("a.json", &layout("L", &[("p", &nested(256, "List[", "]").replace('1', "Long"))]).1),
        "",
        0,
    );
    assert_all(&rules("a.json", &layout("L", &[("p", &nested(MANY, "List[", "]"))]).1), "json/limit", 1);
}

#[test]
fn a_file_past_64_mib_is_refused_unread() {
    let folder = Folder::new([
        ("ours.json", envelope("{}")),
        ("other.json", "{}".to_owned()),
        ("api.yaml", format!("{DEFINITION}paths: {{/a: {{$ref: other.json}}}}")),
    ]);
    for name in ["ours.json", "other.json"] {
        std::fs::File::options().write(true).open(folder.path(name)).unwrap().set_len(8 << 30).unwrap();
    }
    let output = capped(&folder, "--format json");
    assert_eq!(
        output.findings(),
        ["api.yaml papinet/unresolved-ref /paths/~1a/$ref", "ours.json json/limit"]
    );
    assert_eq!(output.stdout.matches("limit of 64 MiB").count(), 2);
}

#[test]
fn a_ref_or_a_symlink_never_leads_to_reading_a_pipe_or_a_device() {
    let folder = Folder::new([(
        "api.yaml",
        format!("{DEFINITION}paths: {{/a: {{$ref: pipe.json}}, /b: {{$ref: zero.json}}, /c: {{$ref: .}}}}"),
    )]);
    folder.shell("mkfifo pipe.json; ln -s pipe.json link.json; ln -s /dev/zero zero.json");
    let output = capped(&folder, "--format json");
    assert_eq!((output.files().len(), output.stdout.matches("not a regular file").count()), (1, 3));
}

#[test]
fn long_chains_and_wide_merges_are_refused() {
    let chain = |length: usize| {
        let links: String =
            (0..length).map(|n| format!("    S{n}: {{$ref: '#/components/schemas/S{}'}}\n", n + 1)).collect();
        format!(
            "{DEFINITION}components:\n  schemas:\n    A: {{properties: {{a: {{$ref: '#/components/schemas/S0'}}}}}}\n{links}    S{length}: {{type: string}}\n"
        )
    };
    assert_all(&rules("a.yaml", &chain(250)), "papinet/min-length", 1);
    assert_all(&rules("a.yaml", &chain(MANY)), "json/limit", 1);
    let merges =
        format!("a: &a {{{}}}\nb: [{}]", many(|n| format!("k{n}: 1")), many(|_| "{<<: *a}".to_owned()));
    assert_all(&rules("a.papinet.yaml", &merges), "json/limit", 1);
    let laughs: String = (1..1000).map(|n| format!("a{n}: &a{n} [*a{0}, *a{0}, *a{0}]\n", n - 1)).collect();
    assert_all(&rules("a.papinet.yaml", &format!("a0: &a0 ['']\n{laughs}")), "papinet/empty-string", 1);
}

#[test]
fn many_members_and_findings_take_linear_work() {
    assert_all(&rules("a.papinet.json", &format!("{{{}}}", many(|n| format!(r#""k{n}":1"#)))), "", 0);
    assert_all(
        &rules("a.papinet.json", &format!("{{{}}}", many(|_| r#""k":1"#.to_owned()))),
        "json/duplicate-key",
        MANY - 1,
    );
    assert_all(
        &rules("a.json", &envelope(&format!(r#"{{"data": {{{}}}}}"#, many(|n| format!(r#""k{n}Id":1"#))))),
        "envelope/data-id",
        MANY,
    );
    assert_all(
        &rules("a.json", &envelope(&format!("{{{}}}", many(|n| format!(r#""k{n}":1"#))))),
        "envelope/unknown-block",
        MANY,
    );
    let properties = many(|n| format!("k_{n}: {{type: number}}"));
    let definition = format!(
        "{DEFINITION}components: {{schemas: {{A: {{required: [{}], properties: {{{properties}}}}}}}}}",
        many(|n| format!("k_{n}"))
    );
    assert_all(&rules("a.yaml", &definition), "papinet/camel-case", MANY);
    let entities =
        many(|n| format!(r#""{}{n:06}":["0xc47d416193cba63554e5a69ca701973bc3e44172",1]"#, &UUID[..30]));
    assert_all(&rules("a.json", &format!("{{{entities}}}")), "jello/entity-arity", MANY);
}

#[test]
fn many_syntax_errors_on_one_line_take_linear_work() {
    for element in ["x", "'a'", "\"\\x\"", "{\"a\" 1}", "“a”"] {
        assert_all(
            &rules("a.papinet.json", &format!("[{}]", many(|_| element.to_owned()))),
            "json/syntax",
            MANY,
        );
    }
    assert_all(&rules("a.papinet.json", &format!("[{}1]", "1 ".repeat(MANY))), "json/syntax", MANY);
    assert!(
        capped(&Folder::new([("a.papinet.json", format!("[{}]", many(|_| "x".to_owned())))]), "")
            .stdout
            .len()
            < 500 * MANY
    );
}

#[test]
fn many_unresolved_names_each_get_a_suggestion() {
    let states = many(|n| format!(r#"{{"type":"State","id":"state-{n}-paid","to":"state-{n}-piad"}}"#));
    let folder = Folder::new([("a.json", format!(r#"{{"type":"UJGDocument","items":[{states}]}}"#))]);
    let output = capped(&folder, "--format concise").stdout;
    assert!(
        output
            .lines()
            .take(MANY)
            .enumerate()
            .all(|(n, line)| line.ends_with(&format!("did you mean `\"state-{n}-paid\"`?")))
    );
    // The id may be defined elsewhere, so each guess is left to a person.
    let before = folder.read("a.json");
    capped(&folder, "--format concise --fix --unsafe-fixes");
    assert!(folder.read("a.json") == before);
    let links = many(|n| format!(r#"{{"href":"/","rel":"a","writetemplate":"u{n}"}}"#));
    let collection = format!(
        r#"{{"compactcollection":{{"links":[{links}],"writetemplates":[{}]}}}}"#,
        many(|n| format!(r#"{{"name":"t{n}","href":"/"}}"#))
    );
    assert_all(&rules("a.json", &collection), "collection/unknown-writetemplate", MANY);
}

#[test]
fn many_layouts_and_many_versions_of_one_id_take_linear_work() {
    let lines = |make: &dyn Fn(usize) -> String| (0..MANY).map(make).collect::<Vec<_>>().join("\n");
    let layouts = |written: &str| lines(&|n| format!(r#"{{"{n:026}A=": ["L{n}", {{"p": "{written}"}}]}}"#));
    assert_all(&rules("a.jsonl", &layouts("Long")), "jello/fingerprint-mismatch", MANY);
    assert_all(&rules("a.jsonl", &layouts("<M fingerprint>")), "jello/type-placeholder", MANY);
    let journeys = lines(&|n| {
        format!(
            r#"{{"type": "Journey", "id": "a", "version": "{n}", "journeyRef": {{"id": "a", "version": "v{n}"}}}}"#
        )
    });
    assert_all(&rules("a.jsonl", &journeys), "ujg/unresolved-reference", MANY);
}
