//! What must hold for any input. The fuzz targets share it.

use speclens::features::actions::{self, Effect};
use speclens::features::{Document, completion, hints, hover};
use speclens::rules::{Finding, Applicability};
use speclens::syntax::edit::{self, InsertAt};
use speclens::syntax::{self, Literal, Span, Tree};
use speclens::project::{Analysis, Source, Workspace};

/// Nodes lie in the text, in order and inside their parents, and have the brackets that edits rely on.
pub fn check_tree(tree: &Tree) {
    let is_in_text = |span: Span| tree.text().get(span.range()).is_some();
    assert!(tree.errors().iter().all(|error| is_in_text(error.span)));
    let mut last_start = 0;
    for node in tree.nodes() {
        let spans = [node.span(), node.inner_span(), node.key_span(), node.inner_key_span(), node.head()];
        assert!(spans.into_iter().all(is_in_text));
        assert!(std::mem::replace(&mut last_start, node.entry().start()) <= node.entry().start());
        assert!(node.parent().is_none_or(|parent| node.span().end() <= parent.span().end()));
        let has_brackets = node.is_container() && !node.is_block() && !node.is_alias();
        assert!(!has_brackets || node.source().starts_with(['[', '{']));
    }
}

/// No edit fails. One that leaves the text readable, as any that is offered does, changes only its own nodes.
pub fn check_edits(tree: &Tree) {
    let (count, one) = (tree.node_count(), || Literal::bare(1));
    for node in tree.nodes().take(12) {
        let changes = [
            (edit::remove(node), count - 1 - node.descendants().count()),
            (edit::add_member(node, InsertAt::Start, "new", one()), count + 1),
            (edit::add_member(node, InsertAt::End, "new", one()), count + 1),
            (edit::add_elements(node, InsertAt::End, [one()]), count + 1),
        ];
        for (edits, expected) in changes {
            let Some(edits) = edits.filter(|_| tree.errors().is_empty()) else { continue };
            let after = syntax::read_str(&edit::apply(tree.text(), &edits), tree.format());
            let is_right = !after.errors().is_empty() || after.node_count() == expected;
            assert!(is_right, "{:?} became {:?}", tree.text(), after.text());
        }
    }
}

/// Analysis does not fail, no action harms the text, and safe fixes settle.
pub fn check_file(spec: &str, format: syntax::Format, text: &str) {
    let workspace = Workspace::default();
    let assigned = speclens::specs::find(spec);
    let analysis = workspace.analyse(Source { format, assigned, ..Source::new(None, text.to_owned()) });
    let findings = findings(&workspace, &analysis);
    let document = Document { workspace: &workspace, analysis: &analysis, findings: &findings };
    hints::hints(document, Span::new(0, text.len()));
    for finding in findings.iter().take(4) {
        hover::hover(document, finding.span.start());
        completion::complete(document, finding.span.end(), true);
        for action in actions::actions(document, finding.span) {
            let Effect::Edit(files) = action.effect else { continue };
            let after = syntax::read_str(&edit::apply(text, &files[0].edits), format);
            assert!(after.damage() <= analysis.tree.damage(), "{} harms the text", action.title);
        }
    }
    for most_unsafe in [Applicability::Safe, Applicability::Unsafe] {
        let Some(settled) = workspace.fix_until_stable(&analysis, most_unsafe) else { continue };
        let after = workspace.analyse(analysis.source.with_text(settled.text));
        self::findings(&workspace, &after);
        assert!(most_unsafe == Applicability::Unsafe || workspace.fix_until_stable(&after, most_unsafe).is_none());
    }
}

fn findings(workspace: &Workspace, analysis: &Analysis) -> Vec<Finding> {
    let findings = workspace.findings(analysis);
    assert!(findings.iter().all(|finding| finding.rule.id != "json/internal-error"));
    findings
}
