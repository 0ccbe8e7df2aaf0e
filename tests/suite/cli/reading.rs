//! What makes a report, and the rules, readable for a person.

use serde_json::json;

use crate::support::folder::Folder;

/// Each file has a fixable error, a fixable warning and an error without a fix.
fn payloads(count: usize) -> Folder {
    let text = r#"{"timestamp": "2026-03-14T11:30:00+02:00", "remark": null, "id": "7"}"#;
    Folder::new((0..count).map(|at| (format!("{at}.papinet.json"), text)))
}

#[test]
fn pretty_folds_repeats_and_ends_with_a_tally() {
    let folder = payloads(10);
    let pretty = folder.run("check").stdout;
    assert_eq!(pretty.matches("error[papinet/id-uuid]").count(), 1);
    assert!(
        pretty.contains("also at: 1.papinet.json:1:66\n") && pretty.contains("and 6 more in 6 files\n"),
        "{pretty}"
    );
    let tally = pretty.split_once("fired most").unwrap().1;
    assert!(
        tally.contains("10  error    papinet/timestamp   10 fixable\n") && tally.contains("Checked 10 files")
    );
    assert_eq!(folder.run("check --format concise").stdout.matches("[papinet/").count(), 30);
    assert_eq!(folder.findings("").len(), 30);

    let few = payloads(3).run("check").stdout;
    assert!(few.matches("error[papinet/id-uuid]").count() == 3 && !few.contains("fired most"));
}

#[test]
fn statistics_count_each_rule_and_its_fixes() {
    let folder = payloads(2);
    let output = folder.run("check --statistics");
    assert!(output.status == 1 && output.stdout.starts_with("2  error    papinet/id-uuid\n"), "{output:?}");
    assert_eq!(
        folder.run("check --statistics --format json").json()[2],
        json!({"rule": "papinet/timestamp", "count": 2, "safe": 2, "unsafe": 0})
    );
    assert_eq!(folder.run("check --statistics --format sarif").status, 2);
}

#[test]
fn select_and_ignore_narrow_the_report_and_the_fixes() {
    let folder = payloads(1);
    let rules = |arguments: &str| {
        folder
            .findings(arguments)
            .iter()
            .map(|found| found.split(' ').nth(1).unwrap()[8..].to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(rules("--select papinet/id-uuid,papinet/null-value"), ["null-value", "id-uuid"]);
    assert_eq!(rules("--select papinet/* --ignore papinet/id-uuid"), ["timestamp", "null-value"]);
    assert_eq!(rules("--ignore papinet/* --select papinet/id-uuid"), ["id-uuid"]);
    assert_eq!(folder.run("check --select papinet/null-value").status, 0);

    folder.run("check --fix --unsafe-fixes --select papinet/null-value");
    assert_eq!(folder.read("0.papinet.json"), r#"{"timestamp": "2026-03-14T11:30:00+02:00", "id": "7"}"#);
    for (wrong, advice) in [("papinet/id-uid", "`papinet/id-uuid`"), ("papinet", "`papinet/*`")] {
        let output = folder.run(&format!("check --select {wrong}"));
        assert!(output.status == 2 && output.stderr.contains(advice), "{output:?}");
    }
}

#[test]
fn select_hides_no_syntax_error_and_leaves_suppressions_in_use() {
    let folder = payloads(1);
    folder.write("speclens.json", r#"{"expect": [{"file": "0.papinet.json", "rule": "papinet/id-uuid"}]}"#);
    folder.write("broken.papinet.json", "{");
    assert_eq!(folder.findings("--select config/*"), ["broken.papinet.json json/syntax"]);
}

#[test]
fn selecting_an_opt_in_rule_turns_it_on() {
    let folder = Folder::new([("a.json", r#"{"type": "Journey", "id": "urn:a", "owner": "x"}"#)]);
    assert_eq!(folder.findings("--select ujg/unknown-member"), ["a.json ujg/unknown-member /owner"]);
}

#[test]
fn quiet_prints_only_what_fails() {
    let folder = payloads(1);
    let output = folder.run("check --quiet --format concise");
    assert!(output.status == 1 && output.stdout.lines().all(|line| line.contains(": error[")), "{output:?}");
    assert_eq!(output.stdout.lines().count(), 2);
    let passing = folder.run("check -q --select papinet/null-value");
    assert_eq!((passing.status, passing.stdout + &passing.stderr), (0, String::new()));
}

#[test]
fn colour_is_used_on_request_and_not_in_a_pipe() {
    let folder = payloads(1);
    for command in ["check", "rules", "explain data-id"] {
        assert!(folder.run(&format!("{command} --color always")).stdout.contains("\u{1b}["), "{command}");
        assert!(!folder.run(command).stdout.contains('\u{1b}'), "{command}");
    }
}

#[test]
fn explain_takes_a_rule_its_short_name_or_a_spec() {
    let folder = Folder::empty();
    assert_eq!(folder.run("explain data-id").stdout, folder.run("explain envelope/data-id").stdout);
    let spec = folder.run("explain envelope").stdout;
    assert!(
        spec.starts_with("Unified Object Envelope") && spec.lines().all(|line| line.chars().count() <= 100)
    );
    let several = folder.run("explain timestamp");
    assert!(
        several.status == 2 && several.stderr.contains("`papinet/timestamp` or `ujg/timestamp`"),
        "{several:?}"
    );
}

#[test]
#[cfg_attr(not(unix), ignore = "needs a POSIX shell")]
fn rules_can_be_filtered_show_their_fix_and_fit_the_terminal() {
    let folder = Folder::empty();
    let listed = folder.run("rules json").stdout;
    assert!(
        listed.lines().all(|line| line.starts_with("json/")) && listed.contains("error    safe    No comma")
    );
    assert!(folder.run("rules jelo").stderr.contains("did you mean `jello`?"));
    for columns in [60, 100] {
        let wrapped = folder.shell(&format!("COLUMNS={columns} speclens rules")).stdout;
        assert!(wrapped.lines().all(|line| line.chars().count() <= columns), "{wrapped}");
    }
}

#[test]
fn help_names_the_specs_the_kinds_and_an_example() {
    let folder = Folder::empty();
    let (help, new) = (folder.run("--help").stdout, folder.run("new"));
    assert!(
        speclens::specs::ALL.iter().all(|spec| help.contains(spec.name))
            && help.contains("speclens check --fix")
    );
    assert!(
        new.status == 2 && new.stderr.contains("jello-layout") && new.stderr.contains("> plant.json"),
        "{new:?}"
    );
}
