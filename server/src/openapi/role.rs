//! What a node of a definition is. A role is the name of a shape, so a style guide's variant of a
//! shape keeps it.

use crate::rules::Roles;
use crate::syntax::{Node, Tree};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Role(pub &'static str);

pub const DEFINITION: Role = Role("a definition");
pub const PATHS: Role = Role("the paths");
pub const PATH_ITEM: Role = Role("a path item");
pub const OPERATION: Role = Role("an operation");
pub const PARAMETER: Role = Role("a parameter");
pub const HEADER: Role = Role("a header");
pub const REQUEST: Role = Role("a request body");
pub const RESPONSES: Role = Role("the responses");
pub const RESPONSE: Role = Role("a response");
pub const JSON_MEDIA: Role = Role("a JSON media type");
pub const OTHER_MEDIA: Role = Role("a media type");
pub const EXAMPLE: Role = Role("an example");
/// An example of something other than a JSON body.
pub const OTHER_EXAMPLE: Role = Role("an example of a value");
pub const LINK: Role = Role("a link");
pub const CALLBACK: Role = Role("a callback");
pub const SECURITY_SCHEME: Role = Role("a security scheme");
pub const SECURITY_REQUIREMENT: Role = Role("a security requirement");
pub const COMPONENTS: Role = Role("the components");
/// The map of one sort of component.
pub const SECTION: Role = Role("a section of the components");
/// The schema of a JSON value.
pub const SCHEMA: Role = Role("a schema");
/// A schema that declares no JSON property: a parameter's, a form's, or a condition.
pub const LOOSE_SCHEMA: Role = Role("a plain schema");
/// The `properties` of a [`SCHEMA`].
pub const PROPERTIES: Role = Role("the properties");
pub const LOOSE_PROPERTIES: Role = Role("the fields");
/// The value of a `$ref`.
pub const REFERENCE: Role = Role("a reference");
/// A value of a discriminator's `mapping`: a reference, or the name of a schema.
pub const MAPPING: Role = Role("a mapping");
/// An example, a default or an allowed value. Nothing in it is a keyword.
pub const DATA: Role = Role("data");

impl Role {
    pub fn of(roles: &Roles, node: Node<'_>) -> Option<Self> {
        roles.of(node).map(|shape| Self(shape.name))
    }

    pub fn is_of(self, roles: &Roles, node: Node<'_>) -> bool {
        Self::of(roles, node) == Some(self)
    }

    /// The section of `components` that holds such things.
    pub fn section(self) -> Option<&'static str> {
        Some(match self {
            SCHEMA | LOOSE_SCHEMA => "schemas",
            RESPONSE => "responses",
            PARAMETER => "parameters",
            EXAMPLE | OTHER_EXAMPLE => "examples",
            REQUEST => "requestBodies",
            HEADER => "headers",
            CALLBACK => "callbacks",
            PATH_ITEM => "pathItems",
            LINK => "links",
            SECURITY_SCHEME => "securitySchemes",
            JSON_MEDIA | OTHER_MEDIA => "mediaTypes",
            _ => return None,
        })
    }

    pub fn is_schema(self) -> bool {
        matches!(self, SCHEMA | LOOSE_SCHEMA)
    }

    pub fn nodes<'t>(self, tree: &'t Tree, roles: &Roles) -> impl Iterator<Item = Node<'t>> {
        tree.nodes().filter(move |node| self.is_of(roles, *node))
    }
}
