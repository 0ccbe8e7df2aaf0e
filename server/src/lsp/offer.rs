//! What the server offers a client.

use serde_json::{Value, json};
use tower_lsp::lsp_types::*;

use super::capabilities::ClientCapabilities;
use super::commands;
use super::requests::FIX_ALL;
use crate::project::Catalogue;
use crate::syntax::ColumnUnit;

pub fn server_capabilities(client: &ClientCapabilities) -> ServerCapabilities {
    let pull = DiagnosticOptions {
        identifier: Some("speclens".to_owned()),
        inter_file_dependencies: true,
        workspace_diagnostics: true,
        ..Default::default()
    };
    let folders = WorkspaceFoldersServerCapabilities {
        supported: Some(true),
        change_notifications: Some(OneOf::Left(true)),
    };
    ServerCapabilities {
        position_encoding: Some(match client.unit {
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
        diagnostic_provider: client.pulls_diagnostics.then_some(DiagnosticServerCapabilities::Options(pull)),
        hover_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(["\"", "'", "[", "#", "/"].map(str::to_owned).into()),
            ..Default::default()
        }),
        code_action_provider: Some(if client.has_code_action_literals {
            CodeActionProviderCapability::Options(CodeActionOptions {
                code_action_kinds: Some(vec![
                    CodeActionKind::QUICKFIX,
                    CodeActionKind::REFACTOR_REWRITE,
                    FIX_ALL,
                ]),
                resolve_provider: Some(true),
                ..Default::default()
            })
        } else {
            true.into()
        }),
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
        experimental: Some(json!({"speclens": specs_and_starters(&Catalogue::default())})),
        ..Default::default()
    }
}

pub fn specs_and_starters(catalogue: &Catalogue) -> Value {
    let specs = catalogue.specs().map(|spec| json!({"id": spec.id(), "name": spec.name()}));
    let starters = catalogue.specs().flat_map(|spec| spec.starters());
    let starters = starters.map(|starter| json!({"kind": starter.kind, "description": starter.description}));
    json!({"specs": specs.collect::<Value>(), "starters": starters.collect::<Value>()})
}
