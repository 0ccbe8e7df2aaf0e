//! What edits do to the data: no value is lost, and none ends up under a wrong name.

mod collection;
mod doubts;
mod envelope;
mod kinds;
mod mistakes;
mod properties;
mod spellings;

use serde_json::Value;
use speclens::features::actions;
use speclens::rules::Applicability;

use crate::support::library::{Library, fixed};

/// The value after all safe and unsafe fixes.
fn fixed_value(name: &str, text: &str) -> Value {
    crate::schemas::to_json(name, &fixed(name, text))
}

/// The first fix of each finding, as "kind: title".
fn first_fixes(name: &str, text: &str) -> Vec<String> {
    let library = Library::default();
    let opened = library.open(name, text);
    opened.check_fixes();
    library.workspace.with_context(&opened.analysis, |context| {
        let firsts = opened.findings.iter().filter_map(|finding| finding.fixes(context).next());
        firsts.map(|fix| format!("{}: {}", fix.applicability.name(), fix.title)).collect()
    })
}

/// The one fix is on offer, but neither a bulk run nor the preferred action applies it.
#[track_caller]
fn assert_manual(name: &str, text: &str, title: &str) {
    assert_eq!(first_fixes(name, text), [format!("manual: {title}")]);
    let library = Library::default();
    let opened = library.open(name, text);
    assert_eq!(opened.settled(Applicability::Unsafe), text);
    let offered = actions::actions(opened.document(), opened.findings[0].span);
    assert!(offered.iter().any(|action| action.title == title));
    assert!(offered.iter().all(|action| !action.is_preferred), "{title}");
}
