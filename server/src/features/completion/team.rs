//! A team's rules as schemas for completion. They are bound only around the cursor, since they match many values.

use std::borrow::Cow;

use crate::features::cursor::{Cursor, Writing};
use crate::project::Analysis;
use crate::project::binding::certain;
use crate::schema::{Binding, Bindings};

/// The file's own bindings, and one for each rule that applies at the cursor or to a value around it.
pub(super) fn bindings<'a>(analysis: &'a Analysis, cursor: &Cursor<'_>) -> Cow<'a, Bindings> {
    let container = cursor.spot.container;
    let Some(spec) = analysis.detection_at(container).and_then(|detection| detection.spec.team()) else {
        return Cow::Borrowed(&analysis.bindings);
    };
    let innermost = cursor.node.filter(|_| cursor.writing == Writing::Value).unwrap_or(container);
    let mut bindings = Bindings::default();
    analysis.bindings.all_around(innermost).for_each(|binding| bindings.push(binding.clone()));
    for (value, rule) in spec.rules_around(innermost) {
        if analysis.settings.levels.of(&rule.rule).is_some() {
            let binding = certain(Some(value), rule.must.clone(), String::new());
            bindings.push(Binding { is_api_body: false, ..binding });
        }
    }
    Cow::Owned(bindings)
}
