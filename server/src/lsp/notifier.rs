//! What the server tells the client unasked. Nothing here waits for a reply.

use std::sync::{Arc, OnceLock};

use serde_json::{Value, json};
use tokio::sync::mpsc;
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::{Diagnostic, MessageType, Url};

use super::Server;
use crate::project::{Analysis, Detection};

/// One queue, so that what was said last about a document arrives last.
#[derive(Default)]
pub struct Notifier(OnceLock<mpsc::UnboundedSender<News>>);

enum News {
    Diagnostics(Url, Vec<Diagnostic>, Option<i32>),
    Detected(Value),
    Message(MessageType, String),
    RefreshDiagnostics,
    RefreshHints,
}

/// Says which spec a document follows, to clients that show it.
enum DidDetect {}

impl Notification for DidDetect {
    type Params = Value;
    const METHOD: &'static str = "speclens/didDetect";
}

/// What a document is checked against, and why.
pub fn status_of(analysis: &Analysis) -> Value {
    let spec = |Detection { spec, reason, .. }: &Detection| json!({"id": spec.id(), "name": spec.name(), "reason": reason});
    let schema = analysis
        .schema()
        .map(|schema| json!({"name": schema.name, "reason": schema.reason, "isCertain": schema.is_certain}));
    json!({"spec": analysis.detection.as_ref().map(spec), "schema": schema})
}

impl Server {
    pub fn start_notifier(self: &Arc<Self>) {
        let (sender, mut queue) = mpsc::unbounded_channel();
        _ = self.notifier.0.set(sender);
        let client = self.client.clone();
        tokio::spawn(async move {
            let mut batch = Vec::new();
            while queue.recv_many(&mut batch, 1024).await > 0 {
                let (mut refreshes_diagnostics, mut refreshes_hints) = (false, false);
                for news in batch.drain(..) {
                    match news {
                        News::Diagnostics(uri, diagnostics, version) => {
                            client.publish_diagnostics(uri, diagnostics, version).await
                        }
                        News::Detected(params) => client.send_notification::<DidDetect>(params).await,
                        News::Message(kind, message) => client.show_message(kind, message).await,
                        News::RefreshDiagnostics => refreshes_diagnostics = true,
                        News::RefreshHints => refreshes_hints = true,
                    }
                }
                // These are requests. tower-lsp panics if a reply comes for one whose future was dropped.
                if let Some(client) = refreshes_diagnostics.then(|| client.clone()) {
                    tokio::spawn(async move { client.workspace_diagnostic_refresh().await });
                }
                if let Some(client) = refreshes_hints.then(|| client.clone()) {
                    tokio::spawn(async move { client.inlay_hint_refresh().await });
                }
            }
        });
    }

    pub fn publish(&self, uri: Url, diagnostics: Vec<Diagnostic>, version: Option<i32>) {
        self.tell(true, News::Diagnostics(uri, diagnostics, version));
    }

    /// `status` comes from [`status_of`].
    pub fn announce(&self, uri: &Url, mut status: Value) {
        status["uri"] = json!(uri);
        self.tell(self.capabilities().shows_spec, News::Detected(status));
    }

    pub fn warn(&self, message: String) {
        self.tell(true, News::Message(MessageType::WARNING, message));
    }

    pub fn inform(&self, message: String) {
        self.tell(true, News::Message(MessageType::INFO, message));
    }

    pub fn refresh_diagnostics(&self) {
        self.tell(self.capabilities().pulls_diagnostics, News::RefreshDiagnostics);
    }

    pub fn refresh_hints(&self) {
        self.tell(self.capabilities().refreshes_hints, News::RefreshHints);
    }

    fn tell(&self, is_wanted: bool, news: News) {
        if let Some(queue) = self.notifier.0.get().filter(|_| is_wanted) {
            _ = queue.send(news);
        }
    }
}
