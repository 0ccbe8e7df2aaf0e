//! Prints the median of each row's runs, and gathers the table of `docs/performance.md`.

use std::fmt::{self, Display};

use crate::bench::Skipped;
use crate::figures::{Case, Table, rounded};

#[derive(Default)]
pub struct Summary {
    lines: Vec<String>,
    measured: usize,
    missed: usize,
    skipped: usize,
    failed: usize,
}

impl Summary {
    pub fn add(&mut self, row: &str, runs: Vec<Vec<Table>>) {
        self.measured += 1;
        for (index, table) in runs[0].iter().enumerate() {
            let [first, second] = table.sides;
            println!("{:56} {first:>20} {second:>20} {:>8}  runs", table.title, "ratio");
            let median = |case: usize| print_median(runs.iter().map(|run| &run[index].cases[case]).collect());
            let medians: Vec<&Case> = (0..table.cases.len()).map(median).collect();
            self.add_line(row, table, &medians);
        }
    }

    pub fn skip(&mut self, row: &str, Skipped(reason): Skipped) {
        println!("skipped: {reason}");
        self.skipped += 1;
        self.lines.push(format!("| `{row}` | Skipped: {reason} | | | | |"));
    }

    pub fn fail(&mut self, row: &str) {
        println!("failed");
        self.failed += 1;
        self.lines.push(format!("| `{row}` | **Failed** | | | | |"));
    }

    pub fn has_failures(&self) -> bool {
        self.failed > 0
    }

    /// Shows the figures of the middle case, and the range of all.
    fn add_line(&mut self, row: &str, table: &Table, cases: &[&Case]) {
        let middle = median(cases.to_vec());
        let misses = |case: &&&Case| !table.target.is_met_by(case);
        let missed: Vec<&str> = cases.iter().filter(misses).map(|case| case.name.as_str()).collect();
        self.missed += usize::from(!missed.is_empty());
        let verdict = match missed[..] {
            [] => String::new(),
            _ if cases.len() == 1 => ", **missed**".to_owned(),
            _ => format!(", **missed** by {}", missed.join(", ")),
        };
        let [first, second] = [0, 1].map(|side| format!("{}: {}", table.sides[side], middle.figures[side]));
        let (title, range, target) = (&table.title, range(cases), table.target);
        self.lines.push(format!("| `{row}` | {title} | {first} | {second} | {range} | {target}{verdict} |"));
    }
}

impl Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "| Row | Work | Measured | Compared with | Ratio | Target |\n{}|", "| --- ".repeat(6))?;
        self.lines.iter().try_for_each(|line| writeln!(f, "{line}"))?;
        let Self { measured, missed, skipped, failed, .. } = self;
        write!(
            f,
            "\nRows: {measured} measured, {skipped} skipped, {failed} failed; {missed} target(s) missed "
        )
    }
}

fn print_median(runs: Vec<&Case>) -> &Case {
    let spread = range(&runs);
    let case = median(runs);
    let [first, second] = case.figures;
    println!("  {:54} {first:>20} {second:>20} {:>8}  {spread}", case.name, range(&[case]));
    case
}

/// By ratio. Cases without one count only if no other has one.
fn median(mut cases: Vec<&Case>) -> &Case {
    cases.sort_by(|a, b| a.ratio().partial_cmp(&b.ratio()).unwrap());
    let without = cases.iter().filter(|case| case.ratio().is_none()).count();
    cases[(without + cases.len() - 1) / 2]
}

fn range(cases: &[&Case]) -> String {
    let ratios = || cases.iter().filter_map(|case| case.ratio());
    let text = |ratio: f64| if ratio < 2.0 { format!("{ratio:.2}") } else { rounded(ratio) };
    match [ratios().reduce(f64::min), ratios().reduce(f64::max)].map(|ratio| ratio.map(text)) {
        [Some(least), Some(most)] if least == most => format!("{least}×"),
        [Some(least), Some(most)] => format!("{least} to {most}×"),
        _ => "none".to_owned(),
    }
}
