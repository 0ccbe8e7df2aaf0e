//! `Content-Length` frames on stdio.

use std::io::{self, BufRead, Read, Write};

/// No header is this long, so a line without end cannot fill the memory.
const LONGEST_HEADER: u64 = 4096;
/// Room for a text at the size limit in which every character is escaped.
const LARGEST_BODY: u64 = 8 * crate::syntax::MAX_BYTES as u64;

/// The next body, or `None` at the end of the input. Text between frames is passed over.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length: Option<u64> = None;
    let length = loop {
        let mut line = Vec::new();
        if input.take(LONGEST_HEADER).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        match (line.rsplit_once("content-length:"), length) {
            (Some((_, value)), _) => length = value.trim().parse().ok(),
            (None, Some(length)) if line.trim().is_empty() => break length,
            _ => {}
        }
    };
    if length > LARGEST_BODY {
        io::copy(&mut input.take(length), &mut io::sink())?;
        return Ok(Some(Vec::new()));
    }
    let mut body = Vec::with_capacity(length.min(LARGEST_BODY / 8) as usize);
    input.take(length).read_to_end(&mut body)?;
    Ok((body.len() as u64 == length).then_some(body))
}

pub fn write(output: &mut impl Write, body: &[u8]) -> io::Result<()> {
    output.write_all(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat())?;
    output.flush()
}
