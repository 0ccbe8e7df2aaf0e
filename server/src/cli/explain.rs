//! `speclens explain` and `speclens rules`.

use std::io;

use anstyle::Style;
use clap::ColorChoice;
use serde_json::{Value, json};

use super::arguments::ListFormat;
use super::output::{self, Output, complain};
use super::report::severity_style;
use super::{PASSED, TROUBLE};
use crate::project::{Catalogue, Workspace, catalogue};
use crate::rules::Rule;
use crate::text::nearest::did_you_mean;
use crate::text::quote::{code, list};
use crate::text::wrap::wrap;

/// A summary that would get fewer columns beside its rule goes below it.
const NARROWEST_SUMMARY: usize = 40;

/// `subject` is a spec's id or a rule's, which may lack its group where that leaves no doubt.
pub fn explain(subject: &str, colour: ColorChoice) -> io::Result<u8> {
    let catalogue = catalogue_here();
    let named: Vec<&Rule> =
        catalogue.rules().filter(|rule| rule.id == subject || rule.name() == subject).collect();
    let prose = match (catalogue.spec(subject), &named[..]) {
        (Some(spec), _) => catalogue::about_spec(&spec),
        (None, [rule]) => catalogue::explanation(rule),
        (None, []) => return refuse(catalogue.unknown_rule(subject)),
        (None, several) => {
            let ids = list(several.iter().map(|rule| code(&rule.id)), "or");
            return refuse(format!("several rules are called {}; write {ids}", code(subject)));
        }
    };
    let out = Output::stdout(colour);
    let text = prose.for_terminal(output::prose_width(), out.has_colour) + "\n";
    out.print(&text).map(|()| PASSED)
}

pub fn list_rules(group: Option<&str>, format: ListFormat, colour: ColorChoice) -> io::Result<u8> {
    let catalogue = catalogue_here();
    let rules: Vec<&Rule> =
        catalogue.rules().filter(|rule| group.is_none_or(|group| rule.group() == group)).collect();
    if let Some(group) = group.filter(|group| rules.is_empty() && catalogue.spec(group).is_none()) {
        let meant = did_you_mean(group, catalogue.rules().map(Rule::group));
        return refuse(format!("there is no spec {}{meant}", code(group)));
    }
    let out = Output::stdout(colour);
    let text = match format {
        ListFormat::Json => format!("{:#}\n", rules.into_iter().map(entry).collect::<Value>()),
        ListFormat::Text => table(&rules, output::terminal_width(), out.has_colour),
    };
    out.print(&text).map(|()| PASSED)
}

/// With what the `speclens.json` that governs the working folder declares.
pub(super) fn catalogue_here() -> Catalogue {
    Workspace::default().catalogue(Some(&crate::vfs::normalise("-".as_ref())))
}

fn refuse(why: String) -> io::Result<u8> {
    complain(why);
    Ok(TROUBLE)
}

fn entry(rule: &Rule) -> Value {
    json!({
        "id": rule.id,
        "spec": rule.group(),
        "severity": rule.default_level_name(),
        "summary": rule.summary,
    })
}

/// The most automatic kind of fix that the rule has.
fn fix_kind(rule: &Rule) -> Option<&'static str> {
    rule.fixes.iter().map(|(kind, _)| *kind).min().map(|kind| kind.name())
}

fn table(rules: &[&Rule], width: Option<usize>, has_colour: bool) -> String {
    let id_width = rules.iter().map(|rule| rule.id.len()).max().unwrap_or(0);
    let beside = id_width + "  warning  unsafe  ".len();
    let is_beside = width.is_none_or(|width| width >= beside + NARROWEST_SUMMARY);
    let indent = if is_beside { beside } else { 4 };
    let row = |rule: &&Rule| {
        let pick = |style: Style| if has_colour { style } else { Style::new() };
        let (strong, level) =
            (pick(Style::new().bold()), pick(rule.default_level().map(severity_style).unwrap_or_default()));
        let head = format!(
            "{strong}{:id_width$}{strong:#}  {level}{:7}{level:#}  {:6}  ",
            rule.id,
            rule.default_level_name(),
            fix_kind(rule).unwrap_or("-")
        );
        let new_line = format!("\n{:indent$}", "");
        let summary = wrap(&rule.summary, width.map_or(usize::MAX, |width| width.saturating_sub(indent)))
            .join(&new_line);
        if is_beside {
            format!("{head}{summary}\n")
        } else {
            format!("{}{new_line}{summary}\n", head.trim_end())
        }
    };
    rules.iter().map(row).collect()
}
