use crate::support::{files_under, repository};

#[test]
fn generated_files_are_current() {
    let files = speclens::reference::files();
    for (name, text) in &files {
        let path = repository().join(name);
        if std::env::var_os("SPECLENS_BLESS").is_some() {
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(&path, text).unwrap();
        }
        let committed = std::fs::read_to_string(&path).unwrap_or_default().replace("\r\n", "\n");
        assert!(committed == *text, "{name} is stale; run SPECLENS_BLESS=1 cargo test generated");
    }
    let committed = ["schemas", "docs/rules"].map(|folder| files_under(&repository().join(folder)).len());
    assert_eq!(committed.iter().sum::<usize>(), files.len(), "a file there is no longer generated");
}
