//! Reads and replaces files safely.

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Write};
use std::path::Path;

use crate::syntax::MAX_BYTES;
use crate::syntax::encoding::{self, Decoded};

/// Of a file past the size limit, this much is read to tell its spec.
const OVERSIZE_SAMPLE: u64 = 1024 * 1024;

pub struct Content {
    pub decoded: Decoded,
    /// Whether the text is only the start of a file that is past the size limit.
    pub is_oversize: bool,
}

impl Content {
    pub fn of_text(text: String) -> Self {
        Self {
            decoded: Decoded { text, encoding: encoding::Encoding::default(), fault: None },
            is_oversize: false,
        }
    }

    pub fn of_bytes(bytes: &[u8]) -> Self {
        let is_oversize = bytes.len() > MAX_BYTES;
        let kept = if is_oversize { &bytes[..OVERSIZE_SAMPLE as usize] } else { bytes };
        Self { decoded: encoding::decode(kept.to_vec()), is_oversize }
    }
}

/// Reads a regular file. A device or a pipe is refused unopened, as reading it might never end.
pub fn read(path: &Path) -> io::Result<Content> {
    read_with(path, &fs::metadata(path)?)
}

pub(super) fn read_with(path: &Path, metadata: &Metadata) -> io::Result<Content> {
    let length = regular_length(metadata)?;
    let is_oversize = length > MAX_BYTES as u64;
    let bytes = read_start(path, if is_oversize { OVERSIZE_SAMPLE } else { length })?;
    Ok(Content { decoded: encoding::decode(bytes), is_oversize })
}

/// The encoding that a file is saved in, which an editor does not pass on.
pub fn saved_encoding(path: &Path) -> encoding::Encoding {
    let start = fs::metadata(path).and_then(|metadata| read_start(path, regular_length(&metadata)?.min(4)));
    encoding::Encoding::sniff(&start.unwrap_or_default())
}

/// Leaves the file wholly old or wholly new, with its mode. A symlink stays, and its target changes.
pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let target = match fs::canonicalize(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return create(path, bytes),
        target => target?,
    };
    let metadata = fs::metadata(&target)?;
    if metadata.permissions().readonly() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let mut draft = draft_beside(&target, bytes)?;
    // Only root may give a file away; for anyone else the new file is theirs.
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        _ = fchown(draft.as_file(), Some(metadata.uid()), Some(metadata.gid()));
    }
    draft.as_file_mut().set_permissions(metadata.permissions())?;
    draft.persist(target).map(drop).map_err(|failure| failure.error)
}

/// What went wrong, without the number that the system adds.
pub fn explain(error: &io::Error) -> String {
    // Windows has several wordings for this.
    if error.kind() == io::ErrorKind::NotFound && error.raw_os_error().is_some() {
        return "no such file or directory".to_owned();
    }
    let text = error.to_string();
    let cause = text.split(" (os error").next().unwrap_or(&text);
    cause.chars().take(1).flat_map(char::to_lowercase).chain(cause.chars().skip(1)).collect()
}

fn regular_length(metadata: &Metadata) -> io::Result<u64> {
    if metadata.is_file() { Ok(metadata.len()) } else { Err(io::Error::other("it is not a regular file")) }
}

fn read_start(path: &Path, length: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(length as usize);
    File::open(path)?.take(length).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn create(path: &Path, bytes: &[u8]) -> io::Result<()> {
    draft_beside(path, bytes)?.persist_noclobber(path).map(drop).map_err(|failure| failure.error)
}

fn draft_beside(path: &Path, bytes: &[u8]) -> io::Result<tempfile::NamedTempFile> {
    let create = |draft: &Path| File::create_new(draft);
    let mut draft =
        tempfile::Builder::new().prefix(".speclens-").make_in(path.parent().unwrap_or(path), create)?;
    draft.as_file_mut().write_all(bytes)?;
    draft.as_file().sync_all()?;
    Ok(draft)
}
