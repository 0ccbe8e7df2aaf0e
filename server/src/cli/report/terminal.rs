//! The formats for people: `pretty` with source snippets, and `concise` with a line for each finding.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

use crate::cli::outcome::{FileOutcome, Place, Problem};
use crate::rules::{Applicability, Severity};
use crate::text::quote::printable;

#[derive(Clone, Copy)]
struct Styles {
    severity: Style,
    strong: Style,
    gutter: Style,
}

impl Styles {
    fn new(severity: Severity, has_colour: bool) -> Self {
        let colour = match severity {
            Severity::Error => AnsiColor::Red,
            Severity::Warning => AnsiColor::Yellow,
            Severity::Info => AnsiColor::Cyan,
            Severity::Hint => AnsiColor::Green,
        };
        let pick = |style: Style| if has_colour { style.bold() } else { Style::new() };
        Self {
            severity: pick(colour.on_default()),
            strong: pick(Style::new()),
            gutter: pick(AnsiColor::Blue.on_default()),
        }
    }
}

pub fn concise(out: &mut impl Write, files: &[FileOutcome], has_colour: bool) -> io::Result<()> {
    for (path, problem) in
        files.iter().flat_map(|file| file.problems.iter().map(|problem| (printable(&file.shown), problem)))
    {
        let (Styles { severity, strong, .. }, start) =
            (Styles::new(problem.severity, has_colour), problem.place.start);
        let (name, id, message) = (problem.severity.name(), &problem.rule.id, &problem.message);
        writeln!(
            out,
            "{strong}{path}{strong:#}:{}:{}: {severity}{name}[{id}]{severity:#}: {message}",
            start.line, start.column
        )?;
    }
    Ok(())
}

pub fn pretty(out: &mut impl Write, files: &[FileOutcome], has_colour: bool) -> io::Result<()> {
    files.iter().try_for_each(|file| {
        file.problems.iter().try_for_each(|problem| block(out, &file.shown, problem, has_colour))
    })
}

/// Snippet crates count the column in the excerpt, which is wrong once that is cut and made printable.
fn block(out: &mut impl Write, path: &str, problem: &Problem, has_colour: bool) -> io::Result<()> {
    let Styles { severity, strong, gutter } = Styles::new(problem.severity, has_colour);
    let last_line = problem
        .related
        .iter()
        .map(|related| related.place.start.line)
        .fold(problem.place.start.line, usize::max);
    let width = last_line.to_string().len();
    let snippet = |out: &mut dyn Write,
                   arrow: &str,
                   path: &str,
                   place: &Place,
                   (style, mark, label): (Style, &str, &str)| {
        let (Place { start, excerpt: (text, marked), .. }, columns) =
            (place, unicode_width::UnicodeWidthStr::width);
        let (indent, marks) =
            (" ".repeat(columns(&text[..marked.start])), mark.repeat(columns(&text[marked.clone()]).max(1)));
        writeln!(
            out,
            "{:width$}{gutter}{arrow}{gutter:#} {}:{}:{}",
            "",
            printable(path),
            start.line,
            start.column
        )?;
        writeln!(out, "{gutter}{:width$} |{gutter:#}\n{gutter}{:width$} |{gutter:#} {text}", "", start.line)?;
        writeln!(
            out,
            "{gutter}{:width$} |{gutter:#} {indent}{style}{}{style:#}",
            "",
            format!("{marks} {label}").trim_end()
        )
    };
    writeln!(
        out,
        "{severity}{}[{}]{severity:#}{strong}: {}{strong:#}",
        problem.severity.name(),
        problem.rule.id,
        problem.message
    )?;
    snippet(out, "-->", path, &problem.place, (severity, "^", ""))?;
    if let Some(related) = &problem.related {
        snippet(
            out,
            ":::",
            related.shown.as_deref().unwrap_or(path),
            &related.place,
            (gutter, "-", related.what),
        )?;
    }
    if let Some((applicability, title)) = &problem.fix {
        let kind = if *applicability == Applicability::Safe { "fix" } else { "unsafe fix" };
        writeln!(out, "{gutter}{:width$} ={gutter:#} {strong}{kind}{strong:#}: {title}", "")?;
    }
    writeln!(out)
}
