//! What must hold for any input. The fuzz targets share it.

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};
use serde_json::Value;
use speclens::features::actions::{self, Effect};
use speclens::features::{Document, completion, hints, hover};
use speclens::project::{Analysis, Source, Workspace};
use speclens::rules::{Applicability, Finding};
use speclens::syntax::edit::{self, InsertAt};
use speclens::syntax::{self, Format, Kind, Literal, Node, Span, Tree};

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
            (
                edit::replace(node, &Literal::object([("new", one())])).filter(|_| node.is_block()),
                count + 1 - node.descendants().count(),
            ),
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
pub fn check_file(spec: &str, format: Format, text: &str) {
    let workspace = Workspace::default();
    let assigned = speclens::specs::find(spec).map(Into::into);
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
        assert!(
            most_unsafe == Applicability::Unsafe || workspace.fix_until_stable(&after, most_unsafe).is_none()
        );
    }
}

/// Analysis does not fail, and no action, completion or fix changes how the page renders outside its code.
pub fn check_page(text: &str) {
    let workspace = Workspace::default();
    let source = Source { format: Format::Markdown, is_named: true, ..Source::new(None, text.to_owned()) };
    let analysis = workspace.analyse(source);
    let findings = findings(&workspace, &analysis);
    let document = Document { workspace: &workspace, analysis: &analysis, findings: &findings };
    let mut changed =
        Vec::from_iter(workspace.fix_until_stable(&analysis, Applicability::Unsafe).map(|fixed| fixed.text));
    for finding in findings.iter().take(4) {
        hover::hover(document, finding.span.start());
        let completions = completion::complete(document, finding.span.end(), false).into_iter().take(2);
        changed.extend(completions.map(|completion| edit::apply(text, &[completion.edit])));
        for action in actions::actions(document, finding.span) {
            let Effect::Edit(files) = action.effect else { continue };
            changed.push(edit::apply(text, &files[0].edits));
        }
    }
    for after in changed {
        assert!(without_code(&after).0 == without_code(text).0, "{text:?} became {after:?}");
    }
}

/// What a renderer is given but for the text of code blocks, and each block's language and text.
pub fn without_code(page: &str) -> (Vec<Event<'static>>, Vec<(String, String)>) {
    // CommonMark ends a line at a lone carriage return too, but this parser does not always.
    let page = page.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    let (mut events, mut blocks, mut is_in_code) = (Vec::new(), Vec::<(String, String)>::new(), false);
    for event in Parser::new(&page) {
        match &event {
            Event::Text(text) if is_in_code => {
                blocks.last_mut().unwrap().1 += text;
                continue;
            }
            Event::Start(Tag::CodeBlock(kind)) => {
                let language = if let CodeBlockKind::Fenced(language) = kind { language } else { "" };
                blocks.push((language.to_owned(), String::new()));
                is_in_code = true;
            }
            Event::End(TagEnd::CodeBlock) => is_in_code = false,
            _ => {}
        }
        events.push(event.into_static());
    }
    (events, blocks)
}

pub fn to_json(node: Node<'_>) -> Value {
    match node.kind() {
        _ if node.is_alias() => Value::Null,
        Kind::Object => node.written_children().map(|member| (member.key(), to_json(member))).collect(),
        Kind::Array => node.elements().map(to_json).collect(),
        Kind::String => node.scalar().into(),
        _ => serde_json::from_str(node.scalar()).unwrap_or_default(),
    }
}

fn findings(workspace: &Workspace, analysis: &Analysis) -> Vec<Finding> {
    let findings = workspace.findings(analysis);
    assert!(findings.iter().all(|finding| finding.rule.id != "json/internal-error"));
    findings
}
