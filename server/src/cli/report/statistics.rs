//! How often each rule fired.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde::Serialize;

use super::terminal::Styles;
use crate::cli::outcome::FileOutcome;
use crate::rules::{Applicability, Severity};

/// A shorter report is taken in at a glance, and needs no tally.
const FEWEST_TALLIED: usize = 20;
const MOST_TALLIED_RULES: usize = 10;

#[derive(Serialize)]
struct Count<'a> {
    rule: &'a str,
    count: usize,
    safe: usize,
    #[serde(rename = "unsafe")]
    not_safe: usize,
    #[serde(skip)]
    gravest: Severity,
}

pub fn write_table(out: &mut impl Write, files: &[FileOutcome], has_colour: bool) -> io::Result<()> {
    write_rows(out, &counts(files), has_colour)
}

pub fn write_json(out: &mut impl Write, files: &[FileOutcome]) -> io::Result<()> {
    serde_json::to_writer(&mut *out, &counts(files))?;
    writeln!(out)
}

/// The end of a long report.
pub fn write_tally(out: &mut impl Write, files: &[FileOutcome], has_colour: bool) -> io::Result<()> {
    let counts = counts(files);
    if counts.iter().map(|rule| rule.count).sum::<usize>() < FEWEST_TALLIED {
        return Ok(());
    }
    writeln!(out, "The rules that fired most (`--select RULE --format concise` lists each finding):")?;
    write_rows(out, &counts[..counts.len().min(MOST_TALLIED_RULES)], has_colour)
}

/// The most frequent first.
fn counts(files: &[FileOutcome]) -> Vec<Count<'_>> {
    let mut by_rule: BTreeMap<&str, Count<'_>> = BTreeMap::new();
    for (file, problem) in super::problems(files) {
        let rule = &*problem.rule.id;
        let entry = by_rule.entry(rule).or_insert(Count {
            rule,
            count: 0,
            safe: 0,
            not_safe: 0,
            gravest: Severity::Hint,
        });
        entry.count += 1;
        entry.gravest = entry.gravest.max(problem.severity);
        entry.safe += usize::from(super::is_fixable(file, problem, Applicability::Safe));
        entry.not_safe += usize::from(super::is_fixable(file, problem, Applicability::Unsafe));
    }
    let mut counts: Vec<Count<'_>> = by_rule.into_values().collect();
    counts.sort_by_key(|rule| std::cmp::Reverse(rule.count));
    counts
}

fn write_rows(out: &mut impl Write, counts: &[Count<'_>], has_colour: bool) -> io::Result<()> {
    let Some(most) = counts.first() else { return Ok(()) };
    let digits = most.count.to_string().len();
    let width = counts.iter().map(|count| count.rule.len()).max().unwrap_or(0);
    for Count { rule, count, safe, not_safe, gravest } in counts {
        let Styles { severity, strong, .. } = Styles::new(*gravest, has_colour);
        let fixable = match (safe, not_safe) {
            (0, 0) => String::new(),
            (_, 0) => format!("{safe} fixable"),
            (0, _) => format!("{not_safe} fixable (unsafe)"),
            _ => format!("{} fixable ({not_safe} unsafe)", safe + not_safe),
        };
        let rest = format!("{rule:width$}  {fixable}");
        writeln!(
            out,
            "{strong}{count:digits$}{strong:#}  {severity}{:7}{severity:#}  {}",
            gravest.name(),
            rest.trim_end()
        )?;
    }
    writeln!(out)
}
