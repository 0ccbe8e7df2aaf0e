//! The language server. Only this module knows LSP and tower-lsp.

mod background;
mod binding;
mod capabilities;
mod checking;
mod client_process;
mod commands;
mod diagnostics;
mod documents;
mod folders;
mod framing;
mod from_proto;
mod handlers;
mod message_repair;
mod notifier;
mod offer;
mod progress;
mod project_check;
mod project_diagnostics;
mod requests;
mod scheduling;
mod settings;
mod to_proto;
mod transport;

use std::sync::{Arc, OnceLock};

use tower_lsp::{Client, LspService};

use crate::project::Workspace;

/// All that the handlers and the background tasks share.
struct Server {
    client: Client,
    capabilities: OnceLock<capabilities::ClientCapabilities>,
    workspace: Workspace,
    folders: folders::Folders,
    documents: documents::Documents,
    scheduler: scheduling::Scheduler,
    project_diagnostics: project_diagnostics::ProjectDiagnostics,
    notifier: notifier::Notifier,
    settings: settings::Settings,
}

impl Server {
    fn capabilities(&self) -> &capabilities::ClientCapabilities {
        self.capabilities.get_or_init(Default::default)
    }
}

/// Serves on stdio until the client is done or its process has ended, and returns the exit status.
pub fn serve(client_process_id: Option<u32>) -> std::io::Result<u8> {
    client_process::exit_with(client_process_id);
    // Handlers only pass work to other threads. On one thread, they see messages in their order.
    let runtime =
        tokio::runtime::Builder::new_current_thread().enable_time().max_blocking_threads(32).build()?;
    let (service, socket) = LspService::new(|client| {
        handlers::Handlers(Arc::new(Server {
            client,
            capabilities: OnceLock::new(),
            workspace: Workspace::live(),
            folders: Default::default(),
            documents: Default::default(),
            scheduler: Default::default(),
            project_diagnostics: Default::default(),
            notifier: Default::default(),
            settings: Default::default(),
        }))
    });
    let status = runtime.block_on(transport::run(service, socket));
    // Dropping it would wait for analyses whose results nobody wants any more.
    std::mem::forget(runtime);
    Ok(status)
}
