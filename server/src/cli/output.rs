//! Writing to stdout and stderr: colour, width, and readers that stop early.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use anstream::AutoStream;
use anstream::stream::RawStream;
use clap::ColorChoice;

use crate::text::quote::printable;

/// Longer lines of prose are hard to read, however wide the terminal is.
const WIDEST_PROSE: usize = 100;

pub struct Output {
    stream: BufWriter<Box<dyn Write>>,
    pub has_colour: bool,
}

impl Output {
    pub fn stdout(colour: ColorChoice) -> Self {
        Self::new(io::stdout(), colour)
    }

    pub fn stderr(colour: ColorChoice) -> Self {
        Self::new(io::stderr(), colour)
    }

    fn new(raw: impl RawStream + anstream::stream::AsLockedWrite + 'static, colour: ColorChoice) -> Self {
        let has_colour = match colour {
            ColorChoice::Auto => AutoStream::choice(&raw) != anstream::ColorChoice::Never,
            ColorChoice::Always => true,
            ColorChoice::Never => false,
        };
        // On Windows this turns escape codes on, or translates them for the classic console.
        let stream: Box<dyn Write> =
            if has_colour { Box::new(AutoStream::always(raw)) } else { Box::new(raw) };
        Self { stream: BufWriter::with_capacity(64 * 1024, stream), has_colour }
    }

    pub fn print(mut self, text: &str) -> io::Result<()> {
        unless_closed(self.write_all(text.as_bytes()).and_then(|()| self.flush()))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stream.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}

/// The columns that text on stdout should fit. `None` for a pipe, whose reader wants whole lines.
pub fn terminal_width() -> Option<usize> {
    let asked = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
    asked.or_else(|| console::Term::stdout().size_checked().map(|(_, columns)| columns.into()))
}

pub fn prose_width() -> usize {
    terminal_width().map_or(WIDEST_PROSE, |width| width.min(WIDEST_PROSE))
}

/// A reader such as `head` may stop early, which is no failure.
pub fn unless_closed(written: io::Result<()>) -> io::Result<()> {
    written.or_else(|error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })
}

pub fn complain(message: impl Display) {
    tell(format_args!("error: {message}"));
}

/// Writes a line to stderr. File names may hold anything, so it is made printable.
pub fn tell(message: impl Display) {
    _ = writeln!(io::stderr(), "{}", printable(&message.to_string()));
}
