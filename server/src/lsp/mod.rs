//! The language server. Only this module knows LSP and tower-lsp.

mod abilities;
mod answers;
mod checking;
mod commands;
mod convert;
mod diagnostics;
mod documents;
mod framing;
mod handlers;
mod indexing;
mod mending;
mod notifier;
mod settings;
mod transport;

use std::sync::{Arc, OnceLock};

use tower_lsp::{Client, LspService};

use crate::project::Workspace;

/// All that the handlers and the background tasks share.
struct Server {
    client: Client,
    abilities: OnceLock<abilities::Abilities>,
    workspace: Workspace,
    documents: documents::Documents,
    indexer: indexing::Indexer,
    notifier: notifier::Notifier,
    settings: settings::Settings,
}

impl Server {
    fn abilities(&self) -> &abilities::Abilities {
        self.abilities.get_or_init(Default::default)
    }
}

/// Serves on stdio until the client is done, and returns the exit status.
pub fn serve() -> std::io::Result<u8> {
    let level = std::env::var("SPECLENS_LOG").ok().and_then(|level| level.parse().ok());
    let level = level.unwrap_or(tracing::level_filters::LevelFilter::WARN);
    tracing_subscriber::fmt()
        .with_writer(std::io::stderr)
        .with_max_level(level)
        .log_internal_errors(false)
        .init();
    // Handlers only pass work to other threads. On one thread, they see messages in their order.
    let runtime =
        tokio::runtime::Builder::new_current_thread().enable_time().max_blocking_threads(32).build()?;
    let (service, socket) = LspService::new(|client| {
        handlers::Handlers(Arc::new(Server {
            client,
            abilities: OnceLock::new(),
            workspace: Workspace::default(),
            documents: Default::default(),
            indexer: Default::default(),
            notifier: Default::default(),
            settings: Default::default(),
        }))
    });
    let status = runtime.block_on(transport::run(service, socket));
    // Dropping it would wait for analyses whose results nobody wants any more.
    std::mem::forget(runtime);
    Ok(status)
}
