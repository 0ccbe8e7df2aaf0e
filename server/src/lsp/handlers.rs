//! Routes each LSP method. Notifications never wait, so they take effect in the order they were sent.

use std::sync::Arc;

use serde_json::Value;
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::abilities::Abilities;
use super::convert::Converter;
use super::{Server, answers, commands};
use crate::features::{navigation, rename};
use crate::project::config;
use crate::syntax::TextBuffer;

pub struct Handlers(pub Arc<Server>);

impl Handlers {
    fn set_buffer(&self, path: Option<&std::path::Path>, lines: Option<TextBuffer>) {
        let (Some(path), workspace) = (path, &self.0.workspace) else { return };
        let was_read = workspace.vfs.set_buffer(path, lines);
        if config::is_config(path) && workspace.configs.refresh(path, &workspace.vfs) || was_read {
            self.0.recheck_outdated();
        }
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Handlers {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let capabilities = self.0.abilities.get_or_init(|| Abilities::of(&params)).offer();
        let folders: Vec<Url> =
            params.workspace_folders.into_iter().flatten().map(|folder| folder.uri).collect();
        let root = params.root_uri.filter(|_| folders.is_empty());
        self.0.change_folders(folders.into_iter().chain(root), std::iter::empty());
        self.0.take_initial_settings(params.initialization_options);
        self.0.start_notifier();
        let server_info =
            ServerInfo { name: "speclens".to_owned(), version: Some(env!("CARGO_PKG_VERSION").to_owned()) };
        Ok(InitializeResult { capabilities, server_info: Some(server_info) })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.0.change_settings(Value::Null);
        self.0.start_indexer();
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let open = self.0.documents.open(params.text_document);
        self.set_buffer(open.path.as_deref(), open.current().map(|snapshot| snapshot.lines.clone()));
        self.0.look_at_disk();
        tokio::spawn(self.0.clone().follow(open));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let Some(open) = self.0.documents.get(&params.text_document.uri) else {
            return tracing::warn!(uri = %params.text_document.uri, "a change to a document that is not open");
        };
        let lines = open.edit(params.text_document.version, params.content_changes, self.0.abilities().unit);
        self.set_buffer(open.path.as_deref(), lines);
        open.wake.notify_one();
    }

    async fn did_save(&self, _: DidSaveTextDocumentParams) {
        self.0.look_at_disk();
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        let Some(open) = self.0.documents.close(&params.text_document.uri) else { return };
        self.0.publish(open.uri.clone(), Vec::new(), None);
        self.set_buffer(open.path.as_deref(), None);
        if let Some(path) = open.path.clone() {
            self.0.index_closed(path);
        }
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.0.change_settings(params.settings);
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        self.0.files_changed(params.changes);
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let uris = |folders: Vec<WorkspaceFolder>| folders.into_iter().map(|folder| folder.uri);
        self.0.change_folders(uris(params.event.added), uris(params.event.removed));
        self.0.look_at_disk();
    }

    async fn diagnostic(&self, params: DocumentDiagnosticParams) -> Result<DocumentDiagnosticReportResult> {
        let mut items = Vec::new();
        if let Some(open) = self.0.documents.get(&params.text_document.uri)
            && let Some((snapshot, checked)) = self.0.check_latest(&open).await
        {
            items = self.0.diagnostics(&open, &snapshot, checked).await?;
        }
        let full_document_diagnostic_report = FullDocumentDiagnosticReport { result_id: None, items };
        Ok(DocumentDiagnosticReport::from(RelatedFullDocumentDiagnosticReport {
            related_documents: None,
            full_document_diagnostic_report,
        })
        .into())
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let at = params.text_document_position_params;
        self.0
            .ask(&at.text_document.uri, move |document, converter| {
                answers::hover(document, converter, at.position)
            })
            .await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let uri = params.text_document_position.text_document.uri.clone();
        self.0.ask(&uri, move |document, converter| answers::completion(document, converter, params)).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let uri = params.text_document.uri.clone();
        self.0.ask(&uri, move |document, converter| answers::code_actions(document, converter, params)).await
    }

    async fn code_action_resolve(&self, action: CodeAction) -> Result<CodeAction> {
        let Some(uri) = action.data.as_ref().and_then(|data| data.get("uri")?.as_str()?.parse().ok()) else {
            return Ok(action);
        };
        let edit = self.0.ask(&uri, answers::fix_all).await?;
        Ok(CodeAction { edit: Some(edit.unwrap_or_default()), ..action })
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        self.0.execute(params)
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.0
            .ask(&params.text_document.uri, move |document, converter| {
                answers::inlay_hints(document, converter, params.range)
            })
            .await
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        let at = params.text_document_position_params;
        let found = self.0.ask_with_index(&at.text_document.uri, move |document, converter| {
            answers::locations(converter, &navigation::definitions(document, converter.offset(at.position)))
        });
        Ok(found.await?.map(GotoDefinitionResponse::Array))
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let (at, with_definitions) = (params.text_document_position, params.context.include_declaration);
        let found = self.0.ask_with_index(&at.text_document.uri, move |document, converter| {
            answers::locations(
                converter,
                &navigation::references(document, converter.offset(at.position), with_definitions),
            )
        });
        found.await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        let at = params.text_document_position_params;
        self.0
            .ask(&at.text_document.uri, move |document, converter| {
                answers::highlights(document, converter, at.position)
            })
            .await
    }

    async fn prepare_rename(&self, at: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        let prepared = self.0.ask(&at.text_document.uri, move |document, converter| {
            let (span, placeholder) = rename::prepare(document, converter.offset(at.position))?;
            Some(PrepareRenameResponse::RangeWithPlaceholder { range: converter.range(span), placeholder })
        });
        prepared.await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let (at, name) = (params.text_document_position, params.new_name);
        let renamed = self.0.ask_with_index(&at.text_document.uri, move |document, converter| {
            Some(
                rename::rename(document, converter.offset(at.position), &name)?
                    .map(|files| converter.workspace_edit(files)),
            )
        });
        renamed.await?.transpose().map_err(commands::refusal)
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.0.ask(&params.text_document.uri, answers::outline).await
    }

    async fn symbol(&self, params: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
        self.0.wait_for_index().await;
        self.0
            .work(move |server| {
                Some(answers::flat_symbols(
                    &Converter::new(server, None),
                    navigation::search(&server.workspace, &params.query),
                ))
            })
            .await
    }
}
