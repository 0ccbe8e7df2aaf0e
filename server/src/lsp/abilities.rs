//! What the client can do, and what the server offers it in return.

use serde_json::json;
use tower_lsp::lsp_types::*;

use super::commands;
use crate::specs;
use crate::syntax::ColumnUnit;

pub const FIX_ALL: CodeActionKind = CodeActionKind::new("source.fixAll.speclens");

#[derive(Default)]
pub struct Abilities {
    pub unit: ColumnUnit,
    pub pulls_diagnostics: bool,
    pub refreshes_diagnostics: bool,
    pub refreshes_hints: bool,
    pub has_snippets: bool,
    /// Whether it can be told not to indent a snippet's lines.
    pub keeps_snippet_indent: bool,
    pub has_markdown_hovers: bool,
    pub has_markdown_completions: bool,
    pub resolves_edits: bool,
    pub has_versioned_edits: bool,
    pub applies_edits: bool,
    pub has_nested_symbols: bool,
    pub answers_configuration: bool,
    pub watches_files: bool,
    pub shows_progress: bool,
    pub shows_spec: bool,
}

impl Abilities {
    pub fn of(params: &InitializeParams) -> Self {
        let capabilities = serde_json::to_value(&params.capabilities).unwrap_or_default();
        let has = |pointer: &str| capabilities.pointer(pointer) == Some(&json!(true));
        let list = |pointer: &str| {
            capabilities.pointer(pointer).and_then(|list| list.as_array()).into_iter().flatten()
        };
        let lists = |pointer: &str, wanted: serde_json::Value| list(pointer).any(|listed| *listed == wanted);
        let unit = list("/general/positionEncodings").find_map(|name| match name.as_str()? {
            "utf-8" => Some(ColumnUnit::Utf8),
            "utf-16" => Some(ColumnUnit::Utf16),
            "utf-32" => Some(ColumnUnit::Utf32),
            _ => None,
        });
        let refreshes_diagnostics = has("/workspace/diagnostic/refreshSupport");
        // Neovim 0.11 pulls only after an edit, so it would never see what another file changed.
        let misses_changes = !refreshes_diagnostics
            && params.client_info.as_ref().is_some_and(|client| client.name == "Neovim");
        Self {
            unit: unit.unwrap_or_default(),
            pulls_diagnostics: capabilities.pointer("/textDocument/diagnostic").is_some() && !misses_changes,
            refreshes_diagnostics,
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            has_snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            keeps_snippet_indent: lists(
                "/textDocument/completion/completionItem/insertTextModeSupport/valueSet",
                json!(1),
            ),
            has_markdown_hovers: lists("/textDocument/hover/contentFormat", json!("markdown")),
            has_markdown_completions: lists(
                "/textDocument/completion/completionItem/documentationFormat",
                json!("markdown"),
            ),
            resolves_edits: has("/textDocument/codeAction/dataSupport")
                && lists("/textDocument/codeAction/resolveSupport/properties", json!("edit")),
            has_versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            applies_edits: has("/workspace/applyEdit"),
            has_nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            answers_configuration: has("/workspace/configuration"),
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            shows_progress: has("/window/workDoneProgress"),
            shows_spec: has("/experimental/speclensStatus"),
        }
    }

    pub fn offer(&self) -> ServerCapabilities {
        let pull = DiagnosticOptions {
            identifier: Some("speclens".to_owned()),
            inter_file_dependencies: true,
            ..Default::default()
        };
        let folders = WorkspaceFoldersServerCapabilities {
            supported: Some(true),
            change_notifications: Some(OneOf::Left(true)),
        };
        ServerCapabilities {
            position_encoding: Some(match self.unit {
                ColumnUnit::Utf8 => PositionEncodingKind::UTF8,
                ColumnUnit::Utf16 => PositionEncodingKind::UTF16,
                ColumnUnit::Utf32 => PositionEncodingKind::UTF32,
            }),
            text_document_sync: Some(TextDocumentSyncCapability::Options(TextDocumentSyncOptions {
                open_close: Some(true),
                change: Some(TextDocumentSyncKind::INCREMENTAL),
                save: Some(TextDocumentSyncSaveOptions::Supported(true)),
                ..Default::default()
            })),
            diagnostic_provider: self
                .pulls_diagnostics
                .then_some(DiagnosticServerCapabilities::Options(pull)),
            hover_provider: Some(true.into()),
            completion_provider: Some(CompletionOptions {
                trigger_characters: Some(["\"", "'", "[", "#", "/"].map(str::to_owned).into()),
                ..Default::default()
            }),
            code_action_provider: Some(CodeActionProviderCapability::Options(CodeActionOptions {
                code_action_kinds: Some(vec![
                    CodeActionKind::QUICKFIX,
                    CodeActionKind::REFACTOR_REWRITE,
                    FIX_ALL,
                ]),
                resolve_provider: Some(true),
                ..Default::default()
            })),
            definition_provider: Some(OneOf::Left(true)),
            references_provider: Some(OneOf::Left(true)),
            document_highlight_provider: Some(OneOf::Left(true)),
            rename_provider: Some(OneOf::Right(RenameOptions {
                prepare_provider: Some(true),
                work_done_progress_options: Default::default(),
            })),
            document_symbol_provider: Some(OneOf::Right(DocumentSymbolOptions {
                label: Some("speclens".to_owned()),
                work_done_progress_options: Default::default(),
            })),
            workspace_symbol_provider: Some(OneOf::Left(true)),
            inlay_hint_provider: Some(OneOf::Left(true)),
            execute_command_provider: Some(ExecuteCommandOptions {
                commands: commands::ALL.map(str::to_owned).into(),
                ..Default::default()
            }),
            workspace: Some(WorkspaceServerCapabilities {
                workspace_folders: Some(folders),
                file_operations: None,
            }),
            experimental: Some(json!({"speclens": {
                "specs": specs::ALL.map(|spec| json!({"id": spec.id, "name": spec.name})),
                "starters": specs::starters().map(|starter| json!({"kind": starter.kind, "description": starter.description})).collect::<Vec<_>>(),
            }})),
            ..Default::default()
        }
    }
}
