//! A team's rules as schemas for completion. They are bound only around the cursor, since they match many values.

use std::borrow::Cow;

use crate::features::cursor::{Cursor, Writing};
use crate::project::Analysis;
use crate::schema::{Binding, Bindings};
use crate::syntax::Node;

/// The file's own bindings, and one for each rule that applies at the cursor or to a value around it.
pub(super) fn bindings<'a>(analysis: &'a Analysis, cursor: &Cursor<'_>) -> Cow<'a, Bindings> {
    let container = cursor.spot.container;
    let Some(spec) = analysis.detection_at(container).and_then(|detection| detection.spec.team()) else {
        return Cow::Borrowed(&analysis.bindings);
    };
    let innermost = cursor.node.filter(|_| cursor.writing == Writing::Value).unwrap_or(container);
    let mut around: Vec<Node<'_>> = innermost.ancestors().take_while(|node| !node.is_root()).collect();
    around.push(container.root());
    around.reverse();
    let step = |node: &Node<'_>| node.index().map_or(node.key().to_owned(), |index| index.to_string());
    let steps: Vec<String> = around[1..].iter().map(step).collect();
    let path: Vec<&str> = steps.iter().map(String::as_str).collect();

    let mut bindings = Bindings::default();
    analysis.bindings.all_around(innermost).for_each(|binding| bindings.push(binding.clone()));
    for rule in spec.rules.iter().filter(|rule| analysis.settings.levels.of(&rule.rule).is_some()) {
        for (_, value) in around.iter().enumerate().filter(|(depth, _)| rule.applies_at(&path[..*depth])) {
            bindings.push(Binding {
                node: Some(value.id()),
                schema: rule.must.clone(),
                is_certain: true,
                is_partial: false,
                is_api_body: false,
                reason: String::new(),
            });
        }
    }
    Cow::Owned(bindings)
}
