//! Each request: convert it, ask a feature, convert back.

use serde_json::json;
use tower_lsp::lsp_types::*;

use super::message_repair::UNNAMED_STAND_IN;
use super::to_proto::{Converter, markup};
use super::{commands, diagnostics};
use crate::features::actions::{self, Action, Effect};
use crate::features::completion::{self, Completion, CompletionKind};
use crate::features::navigation::{self, Icon, Outlined};
use crate::features::{Document, hints, hover};
use crate::syntax::Span;
use crate::syntax::edit::line_indent;

pub const FIX_ALL: CodeActionKind = CodeActionKind::new("source.fixAll.speclens");

pub fn hover(document: Document<'_>, converter: &Converter<'_>, position: Position) -> Option<Hover> {
    let hover = hover::hover(document, converter.offset(position))?;
    let contents = HoverContents::Markup(markup(&hover.prose, converter.capabilities().has_markdown_hovers));
    Some(Hover { contents, range: Some(converter.range(hover.span)) })
}

pub fn completion(
    document: Document<'_>,
    converter: &Converter<'_>,
    params: CompletionParams,
) -> Option<CompletionResponse> {
    let (capabilities, text) = (converter.capabilities(), document.analysis.source.text.as_str());
    let offset = converter.offset(params.text_document_position.position);
    let mut completions = completion::complete(document, offset, capabilities.has_snippets);
    // A list that pops up after an opening bracket or a closing quote would swallow the next Enter.
    if params.context.is_some_and(|context| context.trigger_character.is_some()) {
        let typed = |span: Span| &text[span.start()..offset];
        completions.retain(|completion| typed(completion.edit.span).matches(['"', '\'']).count() == 1);
    }
    let item =
        |(rank, Completion { label, kind, detail, doc, filter, mut edit, comma }): (usize, Completion)| {
            if capabilities.has_snippets && !capabilities.keeps_snippet_indent {
                edit.text = edit.text.replace(&format!("\n{}", line_indent(text, edit.span.start())), "\n");
            }
            CompletionItem {
                label,
                kind: Some(match kind {
                    CompletionKind::Member => CompletionItemKind::PROPERTY,
                    CompletionKind::Value => CompletionItemKind::VALUE,
                    CompletionKind::Starter => CompletionItemKind::SNIPPET,
                }),
                detail: Some(detail).filter(|detail| !detail.is_empty()),
                documentation: (!doc.is_empty()).then(|| {
                    Documentation::MarkupContent(markup(&doc, capabilities.has_markdown_completions))
                }),
                sort_text: Some(format!("{rank:05}")),
                filter_text: Some(filter),
                insert_text_format: capabilities.has_snippets.then_some(InsertTextFormat::SNIPPET),
                insert_text_mode: capabilities.keeps_snippet_indent.then_some(InsertTextMode::AS_IS),
                text_edit: Some(converter.edit(edit).into()),
                additional_text_edits: comma.map(|comma| vec![converter.edit(comma)]),
                ..Default::default()
            }
        };
    let items: Vec<CompletionItem> = completions.into_iter().enumerate().map(item).collect();
    // Long lists are cut and narrowed here, so the client must ask again as the user types.
    (!items.is_empty()).then_some(CompletionResponse::List(CompletionList { is_incomplete: true, items }))
}

pub fn code_actions(
    document: Document<'_>,
    converter: &Converter<'_>,
    params: CodeActionParams,
) -> Option<CodeActionResponse> {
    let (uri, only) = (params.text_document.uri, params.context.only.filter(|only| !only.is_empty()));
    let covers = |asked: &CodeActionKind, kind: &CodeActionKind| {
        format!("{}.", kind.as_str()).starts_with(&format!("{}.", asked.as_str()))
    };
    let wants =
        |kind: &CodeActionKind| only.as_ref().is_none_or(|only| only.iter().any(|asked| covers(asked, kind)));
    let fixable = Document {
        findings: if wants(&CodeActionKind::QUICKFIX) { document.findings } else { &[] },
        ..document
    };
    let actions = actions::actions(fixable, converter.span(params.range)).into_iter();
    let mut offered: Vec<CodeAction> =
        actions.map(|action| code_action(document, converter, &uri, action)).collect();
    offered.retain(|action| action.kind.as_ref().is_some_and(wants));
    if wants(&FIX_ALL) && actions::has_safe_fix(document) {
        let action = CodeAction {
            title: "Fix all safe speclens findings".to_owned(),
            kind: Some(FIX_ALL),
            ..Default::default()
        };
        offered.extend(match can_resolve(converter, &uri) && only.is_none() {
            true => Some(CodeAction { data: Some(json!({"uri": uri})), ..action }),
            false => fix_all(document, converter, None).map(|edit| CodeAction { edit: Some(edit), ..action }),
        });
    }
    // Neovim would apply a literal's edit to a new buffer. A command's edit passes through a handler that we can set.
    let is_unnamed = uri.as_str() == UNNAMED_STAND_IN && converter.capabilities().applies_edits;
    if converter.capabilities().has_code_action_literals && !is_unnamed {
        return Some(offered.into_iter().map(Into::into).collect());
    }
    Some(offered.into_iter().filter_map(|action| as_command(converter, action)).map(Into::into).collect())
}

/// For a client that knows code actions only as commands.
fn as_command(converter: &Converter<'_>, action: CodeAction) -> Option<Command> {
    let Some(edit) = action.edit else { return action.command };
    let command = Command::new(action.title, commands::APPLY_EDIT.to_owned(), Some(vec![json!(edit)]));
    converter.capabilities().applies_edits.then_some(command)
}

fn can_resolve(converter: &Converter<'_>, uri: &Url) -> bool {
    converter.capabilities().resolves_edits && uri.as_str() != UNNAMED_STAND_IN
}

/// The fixes of one rule, or else the safe ones of all.
pub fn fix_all(
    document: Document<'_>,
    converter: &Converter<'_>,
    rule: Option<&str>,
) -> Option<WorkspaceEdit> {
    Some(rule.map_or_else(|| actions::fix_all(document), |rule| actions::fix_rule(document, rule)))
        .filter(|files| !files.is_empty())
        .map(|files| converter.workspace_edit(files))
}

pub fn inlay_hints(
    document: Document<'_>,
    converter: &Converter<'_>,
    range: Range,
) -> Option<Vec<InlayHint>> {
    let hints = hints::hints(document, converter.span(range)).into_iter().map(|hint| InlayHint {
        position: converter.range(Span::at(hint.offset)).start,
        label: hint.label.into(),
        kind: Some(if hint.is_name { InlayHintKind::PARAMETER } else { InlayHintKind::TYPE }),
        padding_left: Some(!hint.is_name),
        padding_right: Some(hint.is_name),
        text_edits: None,
        tooltip: None,
        data: None,
    });
    Some(hints.collect())
}

pub fn locations(converter: &Converter<'_>, found: &[crate::rules::Location]) -> Option<Vec<Location>> {
    (!found.is_empty()).then(|| found.iter().filter_map(|location| converter.location(location)).collect())
}

pub fn highlights(
    document: Document<'_>,
    converter: &Converter<'_>,
    position: Position,
) -> Option<Vec<DocumentHighlight>> {
    let highlight = |(span, is_definition): (Span, bool)| DocumentHighlight {
        range: converter.range(span),
        kind: Some(if is_definition { DocumentHighlightKind::WRITE } else { DocumentHighlightKind::READ }),
    };
    let highlights = navigation::highlights(document, converter.offset(position));
    (!highlights.is_empty()).then(|| highlights.into_iter().map(highlight).collect())
}

#[expect(deprecated, reason = "the struct has no default for its `deprecated` field")]
pub fn outline(document: Document<'_>, converter: &Converter<'_>) -> Option<DocumentSymbolResponse> {
    let outline = Some(navigation::outline(document)).filter(|outline| !outline.is_empty())?;
    if !converter.capabilities().has_nested_symbols {
        return Some(flat_symbols(converter, outline).into());
    }
    // From the end, so that each symbol finds those inside it on top of the stack.
    let mut stack: Vec<(Span, DocumentSymbol)> = Vec::new();
    for Outlined { name, detail, icon, location, extent } in outline.into_iter().rev() {
        let inside = std::iter::from_fn(|| stack.pop_if(|(inner, _)| inner.end() <= extent.end()));
        let children = Some(inside.map(|(_, symbol)| symbol).collect());
        let (range, selection_range) = (converter.range(extent), converter.range(location.span));
        stack.push((
            extent,
            DocumentSymbol {
                name,
                detail: Some(detail),
                kind: kind(icon),
                tags: None,
                deprecated: None,
                range,
                selection_range,
                children,
            },
        ));
    }
    Some(DocumentSymbolResponse::Nested(stack.into_iter().rev().map(|(_, symbol)| symbol).collect()))
}

#[expect(deprecated, reason = "the struct has no default for its `deprecated` field")]
pub fn flat_symbols(converter: &Converter<'_>, found: Vec<Outlined>) -> Vec<SymbolInformation> {
    let symbols = found.into_iter().filter_map(|Outlined { name, detail, icon, location, .. }| {
        let location = converter.location(&location)?;
        Some(SymbolInformation {
            name,
            kind: kind(icon),
            tags: None,
            deprecated: None,
            location,
            container_name: Some(detail),
        })
    });
    symbols.collect()
}

fn code_action(
    document: Document<'_>,
    converter: &Converter<'_>,
    uri: &Url,
    Action { title, finding, is_preferred, effect }: Action<'_>,
) -> CodeAction {
    let rule = finding.map(|finding| &finding.rule.id);
    let command =
        |name: &str, arguments| Some(Command::new(title.clone(), name.to_owned(), Some(vec![arguments])));
    let mut data = None;
    let (edit, command) = match effect {
        Effect::Withheld(reason) => return withheld(converter, title, &reason),
        Effect::Edit(files) => (Some(converter.workspace_edit(files)), None),
        Effect::Ignore(pointer, document) => {
            let mut argument = json!({"uri": uri, "rule": rule, "pointer": pointer});
            if let Some(document) = document {
                argument["document"] = document.into();
            }
            (None, command(commands::IGNORE_FINDING, argument))
        }
        Effect::IgnoreInFile => (None, command(commands::IGNORE_RULE, json!({"uri": uri, "rule": rule}))),
        Effect::FixRule if can_resolve(converter, uri) => {
            data = Some(json!({"uri": uri, "rule": rule}));
            (None, None)
        }
        Effect::FixRule => (fix_all(document, converter, rule.map(|rule| &**rule)), None),
        Effect::Bind(choice) => {
            let members = choice.into_iter().chain([("uri", uri.to_string())]);
            (None, command(commands::BIND_FILE, members.collect()))
        }
        Effect::TurnOff => (None, command(commands::DISABLE_RULE, json!({"uri": uri, "rule": rule}))),
    };
    CodeAction {
        kind: Some(if finding.is_some() {
            CodeActionKind::QUICKFIX
        } else {
            CodeActionKind::REFACTOR_REWRITE
        }),
        diagnostics: finding.map(|finding| vec![diagnostics::one(converter, finding)]),
        is_preferred: is_preferred.then_some(true),
        title: crate::text::quote::unnested(&title),
        edit,
        command,
        data,
        ..Default::default()
    }
}

/// A client that cannot show why an action is disabled gets the reason in the title.
fn withheld(converter: &Converter<'_>, title: String, reason: &str) -> CodeAction {
    let action = CodeAction { kind: Some(CodeActionKind::QUICKFIX), ..Default::default() };
    if converter.capabilities().has_disabled_actions {
        return CodeAction {
            title,
            disabled: Some(CodeActionDisabled { reason: reason.to_owned() }),
            ..action
        };
    }
    CodeAction { title: format!("{title} is withheld: {reason}"), ..action }
}

fn kind(icon: Icon) -> SymbolKind {
    match icon {
        Icon::Object => SymbolKind::OBJECT,
        Icon::Type => SymbolKind::STRUCT,
        Icon::Field => SymbolKind::FIELD,
        Icon::Method => SymbolKind::METHOD,
        Icon::Flag => SymbolKind::BOOLEAN,
    }
}
