//! Shows how far a long check has come.

use std::sync::atomic::{AtomicUsize, Ordering};

use tokio::sync::watch;
use tower_lsp::Client;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::*;

/// Nothing is shown until [`Self::expect`] is called. Dropping it ends what is shown.
pub struct Progress {
    percent: watch::Sender<u32>,
    done: AtomicUsize,
    total: AtomicUsize,
}

pub fn start(client: Client, is_supported: bool) -> Progress {
    let (percent, shown) = watch::channel(0);
    if is_supported {
        tokio::spawn(show(client, shown));
    }
    Progress { percent, done: 0.into(), total: 0.into() }
}

impl Progress {
    pub fn expect(&self, steps: usize) {
        self.total.store(steps.max(1), Ordering::Relaxed);
        self.percent.send_modify(|_| {});
    }

    pub fn step(&self) {
        let done = self.done.fetch_add(1, Ordering::Relaxed);
        let Some(now) = (100 * done).checked_div(self.total.load(Ordering::Relaxed)) else { return };
        let now = now.min(99) as u32;
        self.percent.send_if_modified(|percent| std::mem::replace(percent, now.max(*percent)) < now);
    }
}

async fn show(client: Client, mut percent: watch::Receiver<u32>) {
    if percent.changed().await.is_err() {
        return;
    }
    let token = ProgressToken::String(format!("speclens/check/{}", uuid::Uuid::new_v4()));
    let create = WorkDoneProgressCreateParams { token: token.clone() };
    if client.send_request::<WorkDoneProgressCreate>(create).await.is_err() {
        return;
    }
    let send = |step| {
        let params = ProgressParams { token: token.clone(), value: ProgressParamsValue::WorkDone(step) };
        client.send_notification::<notification::Progress>(params)
    };
    let title = "Checking the project".to_owned();
    send(WorkDoneProgress::Begin(WorkDoneProgressBegin { title, percentage: Some(0), ..Default::default() }))
        .await;
    while percent.changed().await.is_ok() {
        let percentage = Some(*percent.borrow_and_update());
        send(WorkDoneProgress::Report(WorkDoneProgressReport { percentage, ..Default::default() })).await;
    }
    send(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
}
