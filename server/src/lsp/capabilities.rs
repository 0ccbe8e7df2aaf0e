//! What the client can do.

use serde_json::{Value, json};

use crate::syntax::ColumnUnit;

#[derive(Default)]
pub struct ClientCapabilities {
    pub unit: ColumnUnit,
    /// Whether it pulls, and can be told to pull again. Any other client is pushed to.
    pub pulls_diagnostics: bool,
    pub has_code_action_literals: bool,
    pub has_disabled_actions: bool,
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

impl ClientCapabilities {
    /// Reads them as sent, since lsp-types rejects values that are newer than it is.
    pub fn of(capabilities: &Value, client_name: Option<&str>) -> Self {
        let has = |pointer: &str| capabilities.pointer(pointer) == Some(&json!(true));
        let list = |pointer: &str| {
            capabilities.pointer(pointer).and_then(|list| list.as_array()).into_iter().flatten()
        };
        let lists = |pointer: &str, wanted: Value| list(pointer).any(|listed| *listed == wanted);
        let unit = list("/general/positionEncodings").find_map(|name| match name.as_str()? {
            "utf-8" => Some(ColumnUnit::Utf8),
            "utf-16" => Some(ColumnUnit::Utf16),
            "utf-32" => Some(ColumnUnit::Utf32),
            _ => None,
        });
        let literals = capabilities.pointer("/textDocument/codeAction/codeActionLiteralSupport");
        let has_code_action_literals = literals.is_some_and(|support| !support.is_null());
        // Neovim indents a snippet itself, whatever a completion plugin declares.
        let indents_anyway = client_name == Some("Neovim");
        Self {
            unit: unit.unwrap_or_default(),
            pulls_diagnostics: capabilities.pointer("/textDocument/diagnostic").is_some()
                && (has("/workspace/diagnostics/refreshSupport")
                    || has("/workspace/diagnostic/refreshSupport")),
            has_code_action_literals,
            has_disabled_actions: has("/textDocument/codeAction/disabledSupport"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            has_snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            keeps_snippet_indent: !indents_anyway
                && lists("/textDocument/completion/completionItem/insertTextModeSupport/valueSet", json!(1)),
            has_markdown_hovers: lists("/textDocument/hover/contentFormat", json!("markdown")),
            has_markdown_completions: lists(
                "/textDocument/completion/completionItem/documentationFormat",
                json!("markdown"),
            ),
            resolves_edits: has_code_action_literals
                && has("/textDocument/codeAction/dataSupport")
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
}
