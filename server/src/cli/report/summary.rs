//! The last lines of a report: what was checked, what was found, and what can be fixed.

use crate::cli::outcome::FileOutcome;
use crate::rules::{Applicability, Severity};
use crate::text::quote::{count, list};

pub fn lines(files: &[FileOutcome], fixed: usize) -> String {
    let checked = files.iter().filter(|file| file.is_checked).count();
    let unrecognised =
        files.iter().filter(|file| !file.is_checked && !file.is_config && !file.is_unbound).count();
    let tally = Severity::ALL.into_iter().filter_map(|severity| {
        let found = files
            .iter()
            .flat_map(|file| &file.problems)
            .filter(|problem| problem.severity == severity)
            .count();
        (found > 0).then(|| {
            if severity == Severity::Info { format!("{found} info") } else { count(found, severity.name()) }
        })
    });
    let found = Some(list(tally, "and"))
        .filter(|tally| !tally.is_empty())
        .unwrap_or_else(|| "no findings".to_owned());
    let mut lines = if fixed > 0 { format!("Fixed {}.\n", count(fixed, "finding")) } else { String::new() };
    lines += &format!("Checked {}: {found}.", count(checked, "file"));
    if unrecognised > 0 {
        lines += &format!(
            " {} no spec.",
            if unrecognised == 1 {
                "1 file follows".to_owned()
            } else {
                format!("{unrecognised} files follow")
            }
        );
    }
    lines += &match files.iter().filter(|file| file.is_unbound).count() {
        0 => String::new(),
        1 => "\n1 file fits no single schema of its API; `--select api/unbound-payload` names it.".to_owned(),
        all => format!(
            "\n{all} files fit no single schema of their API; `--select api/unbound-payload` lists them."
        ),
    };
    let fixable = |applicability: Applicability| super::count_fixable(files, applicability);
    lines += &match (fixable(Applicability::Safe), fixable(Applicability::Unsafe)) {
        (0, 0) => String::new(),
        (safe, 0) => format!("\n{safe} fixable with `--fix`."),
        (0, others) => format!("\n{others} fixable with `--fix --unsafe-fixes`."),
        (safe, others) => format!("\n{safe} fixable with `--fix`, and {others} more with `--unsafe-fixes`."),
    };
    lines + "\n"
}
