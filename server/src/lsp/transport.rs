//! The message loop. It stands in for tower-lsp's, which overlaps notifications and outlives `exit`.

use std::io;
use std::sync::mpsc as blocking;
use std::time::Duration;

use futures::{FutureExt, SinkExt, StreamExt};
use tokio::sync::{mpsc, oneshot};
use tokio::task::JoinSet;
use tower_lsp::jsonrpc::{Request, Response};
use tower_lsp::{ClientSocket, LanguageServer, LspService};
use tower_service::Service;

use super::framing;
use super::message_repair::{self, Message};

/// How long a client that has stopped reading can delay the exit.
const LONGEST_FLUSH: Duration = Duration::from_millis(500);

enum Outgoing {
    Request(Request),
    Response(Response),
    /// Answered once all that came before is written.
    Flush(oneshot::Sender<()>),
}

/// Returns the exit status.
pub async fn run<S: LanguageServer>(mut service: LspService<S>, socket: ClientSocket) -> u8 {
    let (mut incoming, outgoing) = (spawn_reader(), spawn_writer());
    let (mut to_client, mut from_client) = socket.split();
    let forward = outgoing.clone();
    tokio::spawn(async move {
        while let Some(request) = to_client.next().await {
            _ = forward.send(Outgoing::Request(request));
        }
    });
    let (mut running, mut is_shut_down) = (JoinSet::new(), false);
    loop {
        while running.try_join_next().is_some() {}
        match incoming.recv().await {
            Some(Message::Request(request)) if request.method() == "exit" => break,
            Some(Message::Request(request)) => {
                let (is_shutdown, is_in_order) = (
                    request.method() == "shutdown",
                    request.id().is_none() || request.method() == "initialize",
                );
                if is_shutdown {
                    while running.join_next().await.is_some() {}
                    is_shut_down = true;
                }
                let outgoing = outgoing.clone();
                let mut handling = service.call(request).map(move |response| {
                    if let Ok(Some(response)) = response {
                        _ = outgoing.send(Outgoing::Response(response));
                    }
                });
                // A request starts at once, so that it takes its document before the next edit.
                if is_in_order || is_shutdown {
                    handling.await;
                } else if futures::poll!(&mut handling).is_pending() {
                    running.spawn(handling);
                }
            }
            Some(Message::Response(response)) => _ = from_client.send(response).await,
            Some(Message::Invalid(reply)) => _ = outgoing.send(Outgoing::Response(reply)),
            None => {
                _ = tokio::time::timeout(LONGEST_FLUSH, running.join_all()).await;
                break;
            }
        }
    }
    let (flush, flushed) = oneshot::channel();
    _ = outgoing.send(Outgoing::Flush(flush));
    _ = tokio::time::timeout(LONGEST_FLUSH, flushed).await;
    (!is_shut_down).into()
}

fn spawn_reader() -> mpsc::Receiver<Message> {
    let (sender, receiver) = mpsc::channel(256);
    std::thread::spawn(move || {
        let mut input = io::BufReader::with_capacity(64 * 1024, io::stdin().lock());
        while let Ok(Some(body)) = framing::read(&mut input) {
            if sender.blocking_send(message_repair::parse(body)).is_err() {
                break;
            }
        }
    });
    receiver
}

/// The queue has no bound, as a client may write a long burst before it reads again.
fn spawn_writer() -> blocking::Sender<Outgoing> {
    let (sender, receiver) = blocking::channel();
    std::thread::spawn(move || {
        let mut output = io::stdout().lock();
        for message in receiver {
            let body = match message {
                Outgoing::Request(request) => {
                    serde_json::to_vec(&message_repair::without_null_params(request))
                }
                Outgoing::Response(response) => serde_json::to_vec(&response),
                Outgoing::Flush(done) => return done.send(()).unwrap_or_default(),
            };
            if let Err(error) = body
                .map_err(io::Error::from)
                .and_then(|body| framing::write(&mut output, &message_repair::restore_uris(body)))
            {
                return tracing::warn!(%error, "cannot write to the client");
            }
        }
    });
    sender
}
