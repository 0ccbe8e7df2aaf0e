//! The paths in Git's index. It is read directly, since running `git` would run what the repository configures.

use std::path::{Component, Path, PathBuf};

use crate::project::scope;

/// Times, device, inode, mode, owner and size, before each entry's hash.
const STAT_LENGTH: usize = 40;
const HAS_MORE_FLAGS: u8 = 0x40;

/// Those that pass `test`, as far as the index can be read.
pub(super) fn files(repository: &Path, test: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
    let git = repository.join(scope::linked_git_folder(repository).unwrap_or_else(|| ".git".into()));
    let read = |path: PathBuf| path.is_file().then(|| std::fs::read(path).ok()).flatten().unwrap_or_default();
    // A worktree's configuration is its main repository's, two folders up.
    let configuration = [read(git.join("config")), read(git.join("../../config"))].concat();
    let is_sha256 = memchr::memmem::find(&configuration, b"objectformat = sha256").is_some();
    let mut files: Vec<PathBuf> = Vec::new();
    each_name(&read(git.join("index")), if is_sha256 { 32 } else { 20 }, |name| {
        let Ok(path) = str::from_utf8(name).map(Path::new) else { return };
        if test(path) && path.components().all(|part| matches!(part, Component::Normal(_))) {
            files.push(repository.components().chain(path.components()).collect());
        }
    });
    // A file with a merge conflict has several entries.
    files.dedup();
    files
}

/// Reads versions 2 to 4, and stops where the bytes make no sense.
fn each_name(index: &[u8], hash_length: usize, mut visit: impl FnMut(&[u8])) -> Option<()> {
    let (version, rest) = index.strip_prefix(b"DIRC")?.split_first_chunk()?;
    let (count, mut rest) = rest.split_first_chunk()?;
    let is_compressed = u32::from_be_bytes(*version) == 4;
    let mut name = Vec::new();
    for _ in 0..u32::from_be_bytes(*count) {
        let flags_at = STAT_LENGTH + hash_length;
        let mut at = flags_at + if rest.get(flags_at)? & HAS_MORE_FLAGS == 0 { 2 } else { 4 };
        // In version 4, a name starts as the one before does.
        let dropped = if is_compressed { read_number(rest, &mut at)? } else { name.len() };
        name.truncate(name.len().checked_sub(dropped)?);
        let end = at + memchr::memchr(0, rest.get(at..)?)?;
        name.extend_from_slice(&rest[at..end]);
        visit(&name);
        rest = rest.get(if is_compressed { end + 1 } else { (end + 1).next_multiple_of(8) }..)?;
    }
    Some(())
}

fn read_number(bytes: &[u8], at: &mut usize) -> Option<usize> {
    let mut number: usize = 0;
    loop {
        let byte = *bytes.get(*at)?;
        *at += 1;
        number = number.checked_add(usize::from(byte & 0x7f))?;
        if byte < 0x80 {
            return Some(number);
        }
        number = number.checked_add(1)?.checked_mul(0x80)?;
    }
}
