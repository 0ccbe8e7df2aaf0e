//! What one operation takes and gives: its parameters, and its bodies by status and media type.

use std::fmt::{self, Display};
use std::str::FromStr;
use std::sync::Arc;

use crate::schema::{Dialect, Direction, Schema, refs};
use crate::syntax::{MAX_DEPTH, Node};
use crate::text::quote::{code, list};
use crate::vfs::Loader;

pub struct Operation<'t> {
    /// In capitals.
    pub method: String,
    /// A template, or the name of a webhook.
    pub path: &'t str,
    pub node: Node<'t>,
    /// The path items, whose parameters it shares.
    items: Vec<Node<'t>>,
    pub(super) loader: &'t Loader<'t>,
    /// That of its definition.
    pub(super) dialect: Dialect,
}

/// Which body of an operation is meant.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum BodyName {
    Request,
    /// The response of a success, whatever its status.
    Response,
    /// A status, a range such as `2XX`, or `default`.
    Status(String),
}

/// A JSON body that an operation declares.
#[derive(Clone)]
pub struct Body<'t> {
    pub name: BodyName,
    pub schema: Node<'t>,
    /// That of its definition.
    dialect: Dialect,
}

/// What a request body or a response says about a JSON body.
pub enum Content<'t> {
    Schema(Node<'t>),
    /// A body is allowed, but there is no schema to check it against.
    Unchecked,
    Nothing,
}

impl<'t> Operation<'t> {
    pub(super) fn new(
        loader: &'t Loader<'t>,
        method: String,
        path: &'t str,
        node: Node<'t>,
        items: Vec<Node<'t>>,
        dialect: Dialect,
    ) -> Self {
        Self { method, path, node, items, loader, dialect }
    }

    pub(super) fn body(&self, name: BodyName, schema: Node<'t>) -> Body<'t> {
        Body { name, schema, dialect: self.dialect }
    }

    pub fn name(&self) -> String {
        format!("{} {}", self.method, self.path)
    }

    pub fn id(&self) -> Option<&'t str> {
        self.node.get_str("operationId")
    }

    /// Its own parameters, and those of its path that they do not replace.
    pub fn parameters(&self) -> Vec<Node<'t>> {
        let lists = [self.node].into_iter().chain(self.items.iter().copied());
        let lists = lists.filter_map(|holder| refs::dereference(self.loader, holder.get("parameters")?));
        let all = lists.flat_map(Node::elements).filter_map(|entry| refs::dereference(self.loader, entry));
        let mut seen = rustc_hash::FxHashSet::default();
        all.filter(|parameter| seen.insert((parameter.get_str("in"), parameter.get_str("name")))).collect()
    }

    /// The members of `responses`.
    pub fn responses(&self) -> impl Iterator<Item = Node<'t>> + use<'t> {
        let responses =
            self.node.get("responses").and_then(|responses| refs::dereference(self.loader, responses));
        responses.into_iter().flat_map(Node::members).filter(|response| !response.key().starts_with("x-"))
    }

    /// The response for a status: its own, else that of its range, else the default.
    pub fn response(&self, status: &str) -> Option<Node<'t>> {
        let range = format!("{}XX", status.chars().next()?);
        let declared = |key: &str| self.responses().find(|response| response.key().eq_ignore_ascii_case(key));
        [status, &range, "default"].into_iter().find_map(declared)
    }

    pub fn explain_unknown_status(&self, status: &str) -> String {
        let declared: Vec<_> = self.responses().map(|response| code(response.key())).collect();
        let advice = if declared.is_empty() {
            String::new()
        } else {
            format!("; it declares {}", list(declared, "and"))
        };
        format!("{} has no status {}{advice}", code(&self.name()), code(status))
    }

    pub fn request_content(&self, media_type: Option<&str>) -> Content<'t> {
        self.node.get("requestBody").map_or(Content::Nothing, |request| self.content(request, media_type))
    }

    /// Without a media type, the first one for JSON counts.
    pub fn content(&self, holder: Node<'t>, media_type: Option<&str>) -> Content<'t> {
        let Some(holder) = refs::dereference(self.loader, holder) else { return Content::Unchecked };
        let Some(content) = holder.get("content").filter(|content| !content.is_empty()) else {
            return Content::Nothing;
        };
        let offered = refs::dereference(self.loader, content).into_iter().flat_map(Node::members);
        let ranked = offered.filter_map(|media| Some((media_rank(media.key(), media_type)?, media)));
        let media =
            ranked.min_by_key(|(rank, _)| *rank).and_then(|(_, media)| refs::dereference(self.loader, media));
        media.and_then(|media| media.get("schema")).map_or(Content::Unchecked, Content::Schema)
    }

    /// Its JSON bodies: the request's, then the responses' as they are written.
    pub fn bodies(&self) -> Vec<Body<'t>> {
        let responses = self
            .responses()
            .map(|response| (BodyName::Status(response.key().to_owned()), self.content(response, None)));
        let all = [(BodyName::Request, self.request_content(None))].into_iter().chain(responses);
        all.filter_map(|(name, content)| match content {
            Content::Schema(schema) => Some(self.body(name, schema)),
            _ => None,
        })
        .collect()
    }

    /// The bodies that a person may mean by `wanted`, or why there is none.
    pub fn bodies_named(&self, wanted: Option<&BodyName>) -> Result<Vec<Body<'t>>, String> {
        let all = self.bodies();
        let declared_as =
            |status: &str| self.response(status).map(|found| BodyName::Status(found.key().to_owned()));
        let has_success = self.responses().any(|response| response.key().starts_with('2'));
        let is_wanted = |body: &&Body<'t>| match wanted {
            None => true,
            Some(BodyName::Request) => body.name == BodyName::Request,
            Some(BodyName::Response) if has_success => body.name.is_success(),
            Some(BodyName::Response) => Some(&body.name) == declared_as("2XX").as_ref(),
            Some(BodyName::Status(status)) => Some(&body.name) == declared_as(status).as_ref(),
        };
        let found: Vec<Body<'t>> = all.iter().filter(is_wanted).cloned().collect();
        let name = self.name();
        match wanted {
            _ if !found.is_empty() => Ok(found),
            Some(wanted) if !all.is_empty() => {
                let others = list(all.iter().map(|body| code(&body.name.to_string()).to_string()), "and");
                Err(format!("{} has no JSON {}; it has {others}", code(&name), wanted.describe()))
            }
            _ => Err(format!("{} has no JSON body with a schema", code(&name))),
        }
    }
}

impl<'t> Body<'t> {
    pub fn schema(&self, loader: &'t Loader<'t>) -> Arc<Schema> {
        let (schema, dialect) = without_aliases(loader, self.schema, self.dialect);
        Schema::at(loader, schema, dialect, self.name.direction())
    }
}

/// The schema that a mere `$ref` stands for, with the last dialect that is named on the way there.
///
/// All bodies that refer to it then share its compiled form.
pub fn without_aliases<'t>(
    loader: &'t Loader<'t>,
    schema: Node<'t>,
    inherited: Dialect,
) -> (Node<'t>, Dialect) {
    let is_alias = |schema: &Node<'t>| {
        schema.members().all(|member| matches!(member.key(), "$ref" | "description" | "summary"))
    };
    let chain = std::iter::successors(Some(schema), |schema| {
        is_alias(schema).then(|| refs::target_of(loader, *schema))?
    });
    chain
        .take(MAX_DEPTH)
        .fold((schema, inherited), |(_, dialect), next| (next.target(), Dialect::of(next).unwrap_or(dialect)))
}

impl BodyName {
    pub fn direction(&self) -> Direction {
        if *self == Self::Request { Direction::Request } else { Direction::Response }
    }

    pub fn is_success(&self) -> bool {
        matches!(self, Self::Status(status) if status.starts_with('2'))
    }

    /// As in "the 201 response".
    pub fn describe(&self) -> String {
        match self {
            Self::Request => "request body".to_owned(),
            Self::Response => "response".to_owned(),
            Self::Status(status) if status.parse::<Self>().is_ok() => format!("{status} response"),
            Self::Status(status) => format!("{} response", code(status)),
        }
    }
}

impl FromStr for BodyName {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.as_bytes() {
            b"request" => Ok(Self::Request),
            b"response" => Ok(Self::Response),
            b"default"
            | [b'1'..=b'5', b'0'..=b'9', b'0'..=b'9']
            | [b'1'..=b'5', b'X' | b'x', b'X' | b'x'] => Ok(Self::Status(text.to_owned())),
            _ => Err("use `request`, `response`, or a status such as `201`"),
        }
    }
}

impl Display for BodyName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Request => "request",
            Self::Response => "response",
            Self::Status(status) => status,
        })
    }
}

/// A media type without its parameters, in small letters.
fn essence(media_type: &str) -> String {
    media_type.split(';').next().unwrap_or_default().trim().to_ascii_lowercase()
}

pub fn is_json(media_type: &str) -> bool {
    let essence = essence(media_type);
    essence.ends_with("/json") || essence.ends_with("+json")
}

/// How well a declared media type serves a JSON body of the given one, the best being lowest.
fn media_rank(declared: &str, given: Option<&str>) -> Option<u8> {
    let declared = essence(declared);
    match &*declared {
        _ if given.is_some_and(|given| essence(given) == declared) => Some(0),
        "application/json" => Some(1),
        _ if is_json(&declared) => Some(2),
        "application/*" => Some(3),
        "*/*" => Some(4),
        _ => None,
    }
}
