//! The formats for people: `pretty` with source snippets, and `concise` with a line for each finding.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use rustc_hash::FxHashMap;

use crate::cli::outcome::{FileOutcome, Place, Problem};
use crate::rules::{Applicability, Severity};
use crate::text::quote::{count, printable};

/// A finding that is repeated more often is shown once, with the first few of its other places.
const MOST_REPEATS: usize = 3;

#[derive(Clone, Copy)]
pub(super) struct Styles {
    pub severity: Style,
    pub strong: Style,
    gutter: Style,
}

impl Styles {
    pub(super) fn new(severity: Severity, has_colour: bool) -> Self {
        let pick = |style: Style| if has_colour { style.bold() } else { Style::new() };
        Self {
            severity: pick(severity_style(severity)),
            strong: pick(Style::new()),
            gutter: pick(AnsiColor::Blue.on_default()),
        }
    }
}

pub fn severity_style(severity: Severity) -> Style {
    let colour = match severity {
        Severity::Error => AnsiColor::Red,
        Severity::Warning => AnsiColor::Yellow,
        Severity::Info => AnsiColor::Cyan,
        Severity::Hint => AnsiColor::Green,
    };
    colour.on_default()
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
    let mut alike: FxHashMap<_, Vec<(&FileOutcome, &Problem)>> = FxHashMap::default();
    for (file, problem) in super::problems(files) {
        alike.entry(essence(problem)).or_default().push((file, problem));
    }
    for (file, problem) in super::problems(files) {
        let all = &alike[&essence(problem)];
        if all.len() <= MOST_REPEATS {
            block(out, &file.shown, problem, &[], has_colour)?;
        } else if std::ptr::eq(all[0].1, problem) {
            block(out, &file.shown, problem, &all[1..], has_colour)?;
        }
    }
    Ok(())
}

fn essence(problem: &Problem) -> (&str, &str, &str) {
    (&problem.rule.id, problem.severity.name(), &problem.message)
}

/// The first few places of a finding's repeats, and how many follow.
fn other_places(repeats: &[(&FileOutcome, &Problem)]) -> Vec<String> {
    let (shown, rest) = repeats.split_at(repeats.len().min(MOST_REPEATS));
    let place = |(file, problem): &(&FileOutcome, &Problem)| {
        format!("{}:{}:{}", printable(&file.shown), problem.place.start.line, problem.place.start.column)
    };
    let mut lines: Vec<String> = shown.iter().map(place).collect();
    if !rest.is_empty() {
        let files = rest.chunk_by(|a, b| std::ptr::eq(a.0, b.0)).count();
        lines.push(format!("and {} more in {}", rest.len(), count(files, "file")));
    }
    lines
}

/// Snippet crates count the column in the excerpt, which is wrong once that is cut and made printable.
fn block(
    out: &mut impl Write,
    path: &str,
    problem: &Problem,
    repeats: &[(&FileOutcome, &Problem)],
    has_colour: bool,
) -> io::Result<()> {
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
    for (at, place) in other_places(repeats).iter().enumerate() {
        match at {
            0 => writeln!(out, "{gutter}{:width$} ={gutter:#} {strong}also at{strong:#}: {place}", "")?,
            _ => writeln!(out, "{:width$}            {place}", "")?,
        }
    }
    writeln!(out)
}
