//! A request with its response, from a Pact file or a page, and what an API says about them.

use std::borrow::Cow;

use super::api_rules::{UNEXPECTED_BODY, UNKNOWN_OPERATION, UNKNOWN_STATUS};
use super::parameters::{self, Query};
use super::{Api, Body, BodyName, Content, Operation};
use crate::rules::{FindingBuilder, Location, Report, Rule};
use crate::syntax::{Node, Span};
use crate::text::quote::code;

pub struct Exchange<'t> {
    pub method: &'t str,
    pub path: &'t str,
    pub path_place: Place<'t>,
    pub query: Query<'t>,
    pub query_place: Place<'t>,
    pub request: Option<Message<'t>>,
    /// Without one, the request is taken to succeed.
    pub status: Option<Node<'t>>,
    pub response: Option<Message<'t>>,
    /// Whether it is written for people, who are shown placeholders such as `{id}` or `$ID`.
    pub is_illustration: bool,
}

/// Where a finding goes. The URL of a command is no node.
#[derive(Clone, Copy)]
pub struct Place<'t> {
    pub node: Option<Node<'t>>,
    pub span: Span,
}

/// The body of a request or of a response.
#[derive(Clone)]
pub struct Message<'t> {
    pub place: Place<'t>,
    pub media_type: Option<&'t str>,
    pub payload: Payload<'t>,
}

#[derive(Clone)]
pub enum Payload<'t> {
    Json(Node<'t>),
    /// A string, and the JSON text that it holds.
    Encoded(Node<'t>, Cow<'t, str>),
    Other,
}

/// A body of an exchange, with the declared bodies that it may be.
pub struct Claim<'t> {
    pub payload: Payload<'t>,
    pub operation: String,
    /// One, unless the status is unknown.
    pub bodies: Vec<Body<'t>>,
    /// The bodies of failures, which count only for a value that is valid for one.
    pub failures: Vec<Body<'t>>,
    pub is_wrong_on_purpose: bool,
}

impl<'t> Place<'t> {
    pub fn of_value(node: Node<'t>) -> Self {
        Self { node: Some(node), span: node.head() }
    }

    pub fn of_key(node: Node<'t>) -> Self {
        Self { node: Some(node), span: node.key_span() }
    }

    pub fn report<'r>(
        self,
        report: &'r mut Report<'_>,
        rule: &'static Rule,
        message: String,
    ) -> FindingBuilder<'r> {
        report.at(rule, self.node, self.span, message)
    }
}

/// A place in the definition, as seen from another file.
pub(super) fn declaration(node: Node<'_>) -> Location {
    Location { path: node.tree().path().map(Into::into), span: node.key_span() }
}

impl<'t> Exchange<'t> {
    /// Reports what the API does not declare, and returns the bodies that it does.
    pub fn check(&self, api: &Api<'t>, report: &mut Report<'_>) -> Vec<Claim<'t>> {
        let Some(route) = api.route(self.method, self.path) else {
            if api.is_complete && !api.is_token_endpoint(self.path) {
                self.path_place.report(
                    report,
                    &UNKNOWN_OPERATION,
                    api.explain_absence(self.method, self.path),
                );
            }
            return Vec::new();
        };
        if !self.is_refused() {
            parameters::check(self, &route, report);
        }
        let request = self.check_request(route.operation, report);
        request.into_iter().chain(self.check_response(route.operation, report)).collect()
    }

    /// A test of an error has to send something wrong.
    fn is_refused(&self) -> bool {
        self.status.is_some_and(|status| status.scalar().starts_with('4'))
    }

    fn check_request(&self, operation: &Operation<'t>, report: &mut Report<'_>) -> Option<Claim<'t>> {
        let message = self.request.as_ref()?;
        match operation.request_content(message.media_type) {
            Content::Schema(schema) => Some(Claim {
                is_wrong_on_purpose: self.is_refused(),
                ..claim(message, operation, vec![operation.body(BodyName::Request, schema)])
            }),
            Content::Nothing if !self.is_refused() => {
                report_unexpected(report, message, operation, "takes no request body");
                None
            }
            _ => None,
        }
    }

    fn check_response(&self, operation: &Operation<'t>, report: &mut Report<'_>) -> Option<Claim<'t>> {
        let Some(status) = self.status else { return self.check_any_response(operation, report) };
        // Some writers of JSON give every number a fraction.
        let Some(declared) = operation.response(status.scalar().trim_end_matches(".0")) else {
            // Since 3.1, an operation need not list its responses.
            if operation.responses().next().is_some() {
                report
                    .at_value(&UNKNOWN_STATUS, status, operation.explain_unknown_status(status.scalar()))
                    .related(declaration(operation.node), "the operation");
            }
            return None;
        };
        let message = self.response.as_ref()?;
        let name = BodyName::Status(declared.key().to_owned());
        match operation.content(declared, message.media_type) {
            Content::Schema(schema) => Some(claim(message, operation, vec![operation.body(name, schema)])),
            Content::Nothing => {
                let lack = format!("declares no body for its {}", name.describe());
                report_unexpected(report, message, operation, &lack);
                None
            }
            Content::Unchecked => None,
        }
    }

    fn check_any_response(&self, operation: &Operation<'t>, report: &mut Report<'_>) -> Option<Claim<'t>> {
        let message = self.response.as_ref()?;
        let is_failure = |body: &Body<'t>| body.name != BodyName::Request && !body.name.is_success();
        let failures = operation.bodies().into_iter().filter(is_failure).collect();
        let successes = operation.bodies_named(Some(&BodyName::Response)).unwrap_or_default();
        let mut contents = operation.responses().map(|response| operation.content(response, None)).peekable();
        if contents.peek().is_some() && contents.all(|content| matches!(content, Content::Nothing)) {
            report_unexpected(report, message, operation, "declares no body for any response");
        }
        Some(Claim { failures, ..claim(message, operation, successes) })
    }
}

fn claim<'t>(message: &Message<'t>, operation: &Operation<'t>, bodies: Vec<Body<'t>>) -> Claim<'t> {
    Claim {
        payload: message.payload.clone(),
        operation: operation.name(),
        bodies,
        failures: Vec::new(),
        is_wrong_on_purpose: false,
    }
}

fn report_unexpected(report: &mut Report<'_>, message: &Message<'_>, operation: &Operation<'_>, lack: &str) {
    let text =
        format!("{} {lack}; remove this body, or declare it in the definition", code(&operation.name()));
    message
        .place
        .report(report, &UNEXPECTED_BODY, text)
        .related(declaration(operation.node), "the operation");
}
