//! A scratch project on disk, and the real binary run inside it.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_speclens");

pub struct Folder {
    _guard: tempfile::TempDir,
    pub root: PathBuf,
}

#[derive(Debug)]
pub struct Output {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new<N: AsRef<str>, T: AsRef<[u8]>>(files: impl IntoIterator<Item = (N, T)>) -> Self {
        let guard = tempfile::tempdir().unwrap();
        // Deep enough that no search for a definition reaches the shared temporary folder.
        let root =
            as_users_write_it(guard.path()).join(["a", "b", "c", "project"].iter().collect::<PathBuf>());
        std::fs::create_dir_all(&root).unwrap();
        let folder = Self { _guard: guard, root };
        files.into_iter().for_each(|(name, text)| folder.write(name.as_ref(), text));
        folder
    }

    pub fn empty() -> Self {
        Self::new::<&str, &str>([])
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root.join(name.replace('/', std::path::MAIN_SEPARATOR_STR))
    }

    pub fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Arguments are split at spaces.
    pub fn run(&self, arguments: &str) -> Output {
        self.pipe(arguments, "")
    }

    pub fn pipe(&self, arguments: &str, stdin: &str) -> Output {
        run(Command::new(BINARY).args(arguments.split(' ')), &self.root, stdin)
    }

    /// In the script, `speclens` is the binary under test.
    pub fn shell(&self, script: &str) -> Output {
        let path =
            format!("{}:{}", Path::new(BINARY).parent().unwrap().display(), std::env::var("PATH").unwrap());
        run(Command::new("sh").args(["-c", script]).env("PATH", path), &self.root, "")
    }

    /// Each finding as "path rule pointer".
    pub fn findings(&self, arguments: &str) -> Vec<String> {
        self.run(format!("check --format json {arguments}").trim_end()).findings()
    }
}

impl Output {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    pub fn files(&self) -> Vec<Value> {
        self.json()["files"].as_array().unwrap().clone()
    }

    pub fn findings(&self) -> Vec<String> {
        let text = |value: &Value| value.as_str().unwrap().to_owned();
        let of_file = |file: &Value| {
            let line = |found: &Value| {
                format!("{} {} {}", text(&file["path"]), text(&found["rule"]), text(&found["pointer"]))
                    .trim_end()
                    .to_owned()
            };
            file["diagnostics"].as_array().unwrap().iter().map(line).collect::<Vec<_>>()
        };
        self.files().iter().flat_map(of_file).collect()
    }
}

/// Without links, and without the `\\?\` that Windows puts before a canonical path.
fn as_users_write_it(path: &Path) -> PathBuf {
    path.canonicalize().unwrap().to_str().unwrap().trim_start_matches(r"\\?\").into()
}

fn run(command: &mut Command, folder: &Path, stdin: &str) -> Output {
    let mut child = command
        .current_dir(folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    _ = child.stdin.take().unwrap().write_all(stdin.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let output = Output {
        status: output.status.code().unwrap_or(-1),
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
    };
    assert!(!output.stderr.contains("panicked"), "{output:?}");
    output
}
