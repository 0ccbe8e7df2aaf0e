//! The programs to compare with, installed from npm and PyPI into `.tools`.

use std::env::consts::ARCH;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::bench::{repository, write};

/// Later releases of Spectral and of the YAML server need Node 22.
const FROM_NPM: [&str; 8] = [
    "@apidevtools/openapi-schemas@2.1.0",
    "@biomejs/biome@2.6.11",
    "@stoplight/spectral-cli@6.15.0",
    "ajv-cli@5.0.0",
    "ajv-formats@2.1.1",
    "js-yaml@4.1.0",
    "vscode-langservers-extracted@4.10.0",
    "yaml-language-server@1.19.2",
];
const FROM_PYPI: &str = "sourcemeta-jsonschema==17.3.0";

pub struct Peers {
    folder: PathBuf,
}

impl Peers {
    pub fn install() -> Self {
        let folder = repository().join(".tools/peers");
        let (mark, wanted) = (folder.join(".installed"), format!("{} {FROM_PYPI}", FROM_NPM.join(" ")));
        if std::fs::read_to_string(&mark).ok().as_ref() != Some(&wanted) {
            write(&folder.join("package.json"), r#"{"private": true}"#);
            let npm = "install --ignore-scripts --no-audit --no-fund --loglevel=error";
            install(&folder, "npm", npm, &FROM_NPM);
            let pip = "-m pip install --quiet --upgrade --only-binary :all: --target python";
            install(&folder, "python3", pip, &[FROM_PYPI]);
            write(&mark, &wanted);
        }
        println!("Peers: {wanted}");
        Self { folder }
    }

    /// A command that an npm package brings.
    pub fn command(&self, name: &str) -> PathBuf {
        self.folder.join("node_modules/.bin").join(name)
    }

    /// Its own binary, so that the start of its Node wrapper does not count against it.
    pub fn biome(&self) -> PathBuf {
        let processor = if ARCH == "aarch64" { "arm64" } else { "x64" };
        self.folder.join(format!("node_modules/@biomejs/cli-linux-{processor}/biome"))
    }

    /// Its own binary, without its Python wrapper.
    pub fn sourcemeta(&self) -> PathBuf {
        let processor = if ARCH == "aarch64" { "arm64" } else { ARCH };
        self.folder.join(format!("python/sourcemeta_jsonschema/jsonschema-linux-{processor}"))
    }

    pub fn openapi_schema(&self) -> PathBuf {
        self.folder.join("node_modules/@apidevtools/openapi-schemas/schemas/v3.1/schema.json")
    }
}

fn install(folder: &Path, program: &str, options: &str, packages: &[&str]) {
    let status = Command::new(program).args(options.split(' ')).args(packages).current_dir(folder).status();
    let status = status.unwrap_or_else(|error| panic!("the peers need {program}: {error}"));
    assert!(status.success(), "{program} could not install {packages:?}");
}
