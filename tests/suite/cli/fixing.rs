use crate::support::folder::Folder;
use crate::support::{UUID, fixture, fixtures, layout};

#[test]
fn fix_applies_safe_fixes_and_unsafe_ones_on_request() {
    let folder = Folder::new(fixtures("tour"));
    let output = folder.run("check --fix");
    assert!(output.status == 1 && output.stdout.contains("Fixed 2 findings."));
    assert_eq!(folder.read("plant.json"), fixture("tour/plant.json").replace("post", "POST"));
    assert_eq!(
        folder.findings("--fix --unsafe-fixes"),
        [
            "checkout.json ujg/unresolved-reference /startState".to_owned(),
            "plant.json envelope/unknown-permission /actions/water/requires/0".to_owned(),
            format!("watered.entities.json jello/entity-value /{UUID}/2")
        ]
    );
    assert!(!folder.run("check --fix --unsafe-fixes").stdout.contains("Fixed"));
}

#[test]
#[cfg_attr(windows, ignore = "needs a POSIX shell")]
fn diff_prints_a_patch_that_applies_and_writes_nothing() {
    let folder = Folder::new(fixtures("tour"));
    let output = folder.run("check --diff --unsafe-fixes reels-api.yaml");
    assert_eq!((output.status, folder.read("reels-api.yaml")), (1, fixture("tour/reels-api.yaml")));
    folder.write("fixes.patch", output.stdout);
    assert_eq!(folder.shell("git apply -p0 fixes.patch && speclens check reels-api.yaml").status, 0);
}

#[test]
fn a_file_with_a_syntax_error_is_left_alone() {
    let broken = fixture("tour/plant.json").replace("40,", "40");
    let folder = Folder::new([("broken.json", &broken), ("sound.json", &fixture("tour/plant.json"))]);
    let output = folder.run("check --fix --unsafe-fixes");
    assert!(
        output.stderr.contains("broken.json is left alone") && !output.stdout.contains("fixable"),
        "{output:?}"
    );
    assert!(folder.read("broken.json") == broken && folder.read("sound.json").contains("etag"));
}

#[test]
fn a_new_fingerprint_reaches_files_that_were_not_named() {
    let ((old, text), (new, _)) = (layout("Old", &[]), layout("New", &[]));
    let folder = Folder::new([
        ("layout.json", text.replace("Old", "New")),
        ("entity.json", format!(r#"{{"{UUID}": ["{old}"]}}"#)),
    ]);
    assert_eq!(folder.run("check --fix --unsafe-fixes layout.json").status, 0);
    assert!(folder.read("entity.json").contains(&new) && folder.findings("").is_empty());
}

#[test]
#[cfg_attr(windows, ignore = "needs a POSIX shell")]
fn mode_symlink_bom_encoding_and_line_ends_are_kept() {
    let encode = |text: &str| -> Vec<u8> {
        format!("\u{feff}{}", text.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_be_bytes).collect()
    };
    let text = fixture("tour/plant.json").replace("fern", "färn 🌿");
    let folder =
        Folder::new([("real/a.json", encode(&text)), ("b.json", format!("\u{feff}{text}").into_bytes())]);
    let output = folder.shell("chmod 750 real/a.json; ln -s real/a.json link.json; speclens check --fix link.json b.json >/dev/null; test -L link.json && ls -lA real");
    assert!(output.stdout.lines().count() == 2 && output.stdout.contains("-rwxr-x---"), "{output:?}");
    assert_eq!(std::fs::read(folder.path("real/a.json")).unwrap(), encode(&text.replace("post", "POST")));
    assert_eq!(folder.read("b.json"), format!("\u{feff}{}", text.replace("post", "POST")));
}

#[test]
#[cfg_attr(windows, ignore = "needs a POSIX shell")]
fn a_write_that_fails_or_is_killed_leaves_the_old_file() {
    let text = fixture("tour/plant.json") + &" ".repeat(100_000);
    let folder = Folder::new([("a.json", &text)]);
    // Past the limit on file size, a write fails as on a full disk, or else the signal kills the process.
    let full = folder.shell("trap '' XFSZ; ulimit -f 8; speclens check --fix");
    assert!(full.status == 2 && full.stderr.contains("cannot write a.json"), "{full:?}");
    assert_eq!((folder.read("a.json"), folder.shell("ls -A").stdout.as_str()), (text.clone(), "a.json\n"));
    assert!(folder.shell("ulimit -c 0; ulimit -f 8; speclens check --fix; exit $?").status > 128);
    assert_eq!(folder.read("a.json"), text);
}

#[test]
fn fixed_text_and_a_machine_report_never_share_stdout() {
    let output = Folder::empty().pipe("check --fix --format json -", "{}");
    assert_eq!((output.status, output.stdout.as_str()), (2, ""));
    assert!(Folder::empty().run("check --unsafe-fixes").stderr.contains("without `--fix`"));
}
