//! Routes each LSP method. Notifications never wait, so they take effect in the order they were sent.

use std::sync::Arc;

use serde_json::Value;
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::capabilities::ClientCapabilities;
use super::checking::LONGEST_WAIT;
use super::to_proto::Converter;
use super::{Server, client_process, commands, from_proto, offer, requests};
use crate::features::{navigation, rename};
use crate::project::{File, config};

pub struct Handlers(pub Arc<Server>);

impl Handlers {
    /// Shows the other files what the editor now has for this one, if anything.
    fn update_buffer(&self, file: Option<&File>) {
        let (Some(file), workspace) = (file, &self.0.workspace) else { return };
        let snapshot = self.0.documents.at(file.real()).and_then(|open| open.current());
        let was_read = workspace.set_buffer(file, snapshot.map(|snapshot| snapshot.lines.clone()));
        if config::is_config(&file.path) && workspace.configs.refresh(&file.path, &workspace.vfs) || was_read
        {
            self.0.spread_changes();
        }
    }

    fn close(&self, uri: &Url) {
        let Some(closed) = self.0.documents.close(uri) else { return };
        self.0.take_over_from_document(&closed);
        self.update_buffer(closed.file.as_ref());
        if let Some(twin) = closed.file.as_ref().and_then(|file| self.0.documents.at(file.real())) {
            twin.analyse_again();
        }
        self.0.scheduler.project_check.request();
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Handlers {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        client_process::exit_with(params.process_id);
        let declared = params.capabilities.experimental.unwrap_or_default();
        let client_name = params.client_info.as_ref().map(|client| client.name.as_str());
        let client = self.0.capabilities.get_or_init(|| ClientCapabilities::of(&declared, client_name));
        let mut folders: Vec<Url> =
            params.workspace_folders.into_iter().flatten().map(|folder| folder.uri).collect();
        if folders.is_empty() {
            folders.extend(params.root_uri);
        }
        self.0.folders.change(folders, &[], &self.0.workspace);
        self.0.take_initial_settings(params.initialization_options);
        self.0.start_notifier();
        let server_info =
            ServerInfo { name: "speclens".to_owned(), version: Some(env!("CARGO_PKG_VERSION").to_owned()) };
        Ok(InitializeResult {
            capabilities: offer::server_capabilities(client),
            server_info: Some(server_info),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.0.update_settings();
        self.0.start_background_work();
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.close(&params.text_document.uri);
        let open = self.0.documents.open(params.text_document, &self.0.workspace);
        self.0.hand_over_to_document(&open);
        self.update_buffer(open.file.as_ref());
        self.0.look_at_disk(open.path());
        tokio::spawn(self.0.clone().diagnostics_loop(open));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let Some(open) = self.0.documents.get(&params.text_document.uri) else {
            return tracing::warn!(uri = %params.text_document.uri, "a change to a document that is not open");
        };
        self.0.scheduler.note_edit();
        open.edit(params.text_document.version, params.content_changes, self.0.capabilities().unit);
        self.0.documents.prefer(&open);
        // It is woken before the documents that depend on it, so its findings come first.
        open.wake.notify_one();
        self.update_buffer(open.file.as_ref());
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        self.0.look_at_disk(
            self.0.documents.get(&params.text_document.uri).as_ref().and_then(|open| open.path()),
        );
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.close(&params.text_document.uri);
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.0.take_pushed_settings(params.settings);
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        self.0.files_changed(&params.changes);
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let uris = |folders: Vec<WorkspaceFolder>| folders.into_iter().map(|folder| folder.uri).collect();
        let removed: Vec<Url> = uris(params.event.removed);
        self.0.folders.change(uris(params.event.added), &removed, &self.0.workspace);
        self.0.update_settings();
        self.0.look_at_disk(None);
    }

    async fn workspace_diagnostic(
        &self,
        params: WorkspaceDiagnosticParams,
    ) -> Result<WorkspaceDiagnosticReportResult> {
        self.0.switch_to_pulling();
        _ = tokio::time::timeout(LONGEST_WAIT, self.0.background_is_done()).await;
        Ok(self.0.workspace_report(params.previous_result_ids).await.into())
    }

    async fn diagnostic(&self, params: DocumentDiagnosticParams) -> Result<DocumentDiagnosticReportResult> {
        let (uri, mut items) = (params.text_document.uri, Vec::new());
        if let Some(open) = self.0.documents.get(&uri) {
            if let Some((snapshot, checked)) = self.0.check_latest(&open).await {
                items = self.0.diagnostics(&open, &snapshot, checked).await?;
            }
        } else if let Some(path) = from_proto::path(&uri) {
            _ = tokio::time::timeout(LONGEST_WAIT, self.0.background_is_done()).await;
            items = self.0.pulled_diagnostics_of(&self.0.workspace.file_at(&path).path);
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
            .with_document(&at.text_document.uri, move |document, converter| {
                requests::hover(document, converter, at.position)
            })
            .await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let uri = params.text_document_position.text_document.uri.clone();
        self.0
            .with_document(&uri, move |document, converter| requests::completion(document, converter, params))
            .await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let Some(version) = self.0.version_of(&params.text_document.uri) else { return Ok(None) };
        let asked = params.clone();
        let first = self.0.with_version(version.clone(), move |document, converter| {
            let span = converter.span(asked.range);
            let actions = requests::code_actions(document, converter, asked)?;
            // A fix is withheld if a file that it would change is gone.
            let may_edit = converter.has_made_edits()
                || document.findings.iter().any(|finding| finding.span.meets(span));
            Some((document.analysis.uses_index() && may_edit, actions))
        });
        // An edit that rests on the index is worked out again, once that is known to match the disk.
        match first.await? {
            Some((true, _)) => self.0.catch_up(&version).await?,
            answer => return Ok(answer.map(|(_, actions)| actions)),
        }
        self.0
            .with_version(version, move |document, converter| {
                requests::code_actions(document, converter, params)
            })
            .await
    }

    async fn code_action_resolve(&self, action: CodeAction) -> Result<CodeAction> {
        let Some(uri) = action.data.as_ref().and_then(|data| data.get("uri")?.as_str()?.parse().ok()) else {
            return Ok(action);
        };
        let rule = action.data.as_ref().and_then(|data| data["rule"].as_str()).map(str::to_owned);
        let edit = self
            .0
            .with_document(&uri, move |document, converter| {
                requests::fix_all(document, converter, rule.as_deref())
            })
            .await?;
        Ok(CodeAction { edit: Some(edit.unwrap_or_default()), ..action })
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        self.0.execute(params)
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.0
            .with_document(&params.text_document.uri, move |document, converter| {
                requests::inlay_hints(document, converter, params.range)
            })
            .await
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        let at = params.text_document_position_params;
        let found = self.0.with_project(&at.text_document.uri, move |document, converter| {
            requests::locations(converter, &navigation::definitions(document, converter.offset(at.position)))
        });
        Ok(found.await?.map(GotoDefinitionResponse::Array))
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let (at, with_definitions) = (params.text_document_position, params.context.include_declaration);
        let found = self.0.with_project(&at.text_document.uri, move |document, converter| {
            requests::locations(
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
            .with_document(&at.text_document.uri, move |document, converter| {
                requests::highlights(document, converter, at.position)
            })
            .await
    }

    async fn prepare_rename(&self, at: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        let prepared = self.0.with_document(&at.text_document.uri, move |document, converter| {
            let (span, placeholder) = rename::prepare(document, converter.offset(at.position))?;
            Some(PrepareRenameResponse::RangeWithPlaceholder { range: converter.range(span), placeholder })
        });
        prepared.await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let (at, name) = (params.text_document_position, params.new_name);
        let Some(version) = self.0.version_of(&at.text_document.uri) else { return Ok(None) };
        self.0.catch_up(&version).await?;
        let renamed = self.0.with_version(version, move |document, converter| {
            Some(
                rename::rename(document, converter.offset(at.position), &name)?
                    .map(|files| converter.workspace_edit(files)),
            )
        });
        renamed.await?.transpose().map_err(commands::refusal)
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.0.with_document(&params.text_document.uri, requests::outline).await
    }

    async fn symbol(&self, params: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
        _ = tokio::time::timeout(LONGEST_WAIT, self.0.background_is_done()).await;
        self.0
            .run_blocking(move |server| {
                Some(requests::flat_symbols(
                    &Converter::new(server),
                    navigation::search(&server.workspace, &params.query),
                ))
            })
            .await
    }
}
