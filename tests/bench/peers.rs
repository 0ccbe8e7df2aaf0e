//! The programs to compare, with the peers installed from npm into `.tools`.

use std::path::{Path, PathBuf};
use std::process::Command;

/// Later releases of Spectral need Node 22.
const PACKAGES: [&str; 3] =
    ["vscode-langservers-extracted@4.10.0", "@stoplight/spectral-cli@6.15.0", "@biomejs/biome@2.6.11"];

pub struct Programs {
    pub speclens: PathBuf,
    pub json_server: PathBuf,
    pub spectral: PathBuf,
    pub biome: PathBuf,
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

impl Programs {
    pub fn install() -> Self {
        let folder = repository().join(".tools/peers");
        let mark = folder.join(".installed");
        if std::fs::read_to_string(&mark).ok() != Some(PACKAGES.join(" ")) {
            std::fs::create_dir_all(&folder).unwrap();
            std::fs::write(folder.join("package.json"), r#"{"private": true}"#).unwrap();
            let mut npm = Command::new("npm");
            npm.args(["install", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"]);
            assert!(npm.args(PACKAGES).current_dir(&folder).status().expect("the peers need npm").success());
            std::fs::write(mark, PACKAGES.join(" ")).unwrap();
        }
        println!("Peers: {}", PACKAGES.join(", "));
        let modules = folder.join("node_modules");
        // Biome's own binary, so that the start of its Node wrapper does not count against it.
        let builds = std::fs::read_dir(modules.join("@biomejs")).unwrap().map(|entry| entry.unwrap().path());
        let biome = builds.map(|build| build.join("biome")).filter(|binary| binary.is_file());
        let speclens = std::env::var_os("SPECLENS_BINARY").unwrap_or(env!("CARGO_BIN_EXE_speclens").into());
        Self {
            speclens: std::fs::canonicalize(speclens).unwrap(),
            json_server: modules.join(".bin/vscode-json-language-server"),
            spectral: modules.join(".bin/spectral"),
            biome: biome.min_by_key(|binary| binary.as_os_str().len()).expect("no Biome for this platform"),
        }
    }
}
