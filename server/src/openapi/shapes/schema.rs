//! The keywords of a schema.

use super::common::{DATA, FLAG, OBJECT, REF, REFERENCE, TEXT, list_of, map_of, typed};
use crate::openapi::role;
use crate::openapi::{references, suggestions, summary};
use crate::rules::{AdditionalMembers, Member, Shape, Types, Walk};
use crate::syntax::{Literal, Node};

/// Keywords that few people write, and that hold no schema.
const RARE_KEYWORDS: [&str; 6] =
    ["$schema", "$vocabulary", "$dynamicRef", "$dynamicAnchor", "$recursiveRef", "$recursiveAnchor"];

pub fn keywords() -> impl Iterator<Item = &'static str> + Clone {
    SCHEMA.members.iter().map(|member| member.name).chain(RARE_KEYWORDS)
}

/// The keywords, the usual ones first, with `$schema` as the shape of subschemas.
macro_rules! schema_shape {
    ($role:expr, $schema:ident, $properties:ident) => {
        Shape {
            name: $role.0,
            sample: Some(|_| Literal::parse(r#"{"type": "string"}"#)),
            suggest_members: Some(references::suggest_member),
            hover: Some(summary::of_schema),
            members: &[
                Member::new("type", &TYPE, "The JSON type of the value. Since 3.1 it may be a list of types.").sample(r#""string""#),
                Member::new("properties", &$properties, "The schema of each member of an object, by name."),
                Member::new("required", &REQUIRED, "The members that an object must have."),
                Member::new("description", &TEXT, "What the value means, in Markdown."),
                REF,
                Member::new("items", &$schema, "The schema of each element of a list."),
                Member::new("enum", &VALUES, "The only values that are allowed."),
                Member::new("format", &FORMAT, "A well-known form of a string or a number.").sample(r#""uuid""#),
                Member::new("minLength", &INTEGER, "The fewest characters of a string.").sample("1"),
                Member::new("maxLength", &INTEGER, "The most characters of a string.").sample("35"),
                Member::new("minItems", &INTEGER, "The fewest elements of a list.").sample("1"),
                Member::new("maxItems", &INTEGER, "The most elements of a list.").sample("10"),
                Member::new("pattern", &TEXT, "A regular expression that matches somewhere in a string."),
                Member::new("minimum", &NUMBER, "The lowest number that is allowed."),
                Member::new("maximum", &NUMBER, "The highest number that is allowed."),
                Member::new("additionalProperties", &$schema, "The schema of the members that this schema does not name. `false` forbids them.").sample("false"),
                Member::new("unevaluatedProperties", &$schema, "Like `additionalProperties`, but it sees through `$ref`, `allOf` and the like. Since 3.1.").sample("false"),
                Member::new("allOf", &list_of(&$schema), "Schemas that the value must all fit."),
                Member::new("oneOf", &list_of(&$schema), "Schemas of which the value must fit exactly one."),
                Member::new("anyOf", &list_of(&$schema), "Schemas of which the value must fit at least one."),
                Member::new("not", &LOOSE_SCHEMA, "A schema that the value must not fit."),
                Member::new("discriminator", &DISCRIMINATOR, "The member whose value tells which branch of `oneOf` or `anyOf` is meant.").sample(r#"{"propertyName": "type"}"#),
                Member::new("title", &TEXT, "A short name for people."),
                Member::new("default", &DATA, "The value that is assumed when there is none."),
                Member::new("const", &DATA, "The one value that is allowed. Since 3.1."),
                Member::new("example", &DATA, "A value that fits. Since 3.1, `examples` is preferred."),
                Member::new("examples", &VALUES, "Values that fit. Since 3.1."),
                Member::new("nullable", &FLAG, "Also allows `null`. Only in 3.0; later, add `\"null\"` to `type`."),
                Member::new("readOnly", &FLAG, "The property is sent in responses only."),
                Member::new("writeOnly", &FLAG, "The property is sent in requests only."),
                Member::new("deprecated", &FLAG, "It still works, but should no longer be used."),
                Member::new("exclusiveMinimum", &Shape::ANY, "A number must be above this. In 3.0, a Boolean that makes `minimum` exclusive.").sample("0"),
                Member::new("exclusiveMaximum", &Shape::ANY, "A number must be below this. In 3.0, a Boolean that makes `maximum` exclusive.").sample("100"),
                Member::new("multipleOf", &NUMBER, "A number must be a whole multiple of this.").sample("1"),
                Member::new("uniqueItems", &FLAG, "No two elements of a list may be equal."),
                Member::new("minProperties", &INTEGER, "The fewest members of an object.").sample("1"),
                Member::new("maxProperties", &INTEGER, "The most members of an object.").sample("10"),
                Member::new("patternProperties", &map_of(&$schema), "The schema of the members whose names match each regular expression. Since 3.1."),
                Member::new("propertyNames", &LOOSE_SCHEMA, "A schema that each member's name must fit. Since 3.1."),
                Member::new("dependentRequired", &OBJECT, "For each member, the others that must come with it. Since 3.1."),
                Member::new("dependentSchemas", &map_of(&$schema), "For each member, a schema that the object must fit if it has that member. Since 3.1."),
                Member::new("if", &LOOSE_SCHEMA, "A condition that chooses between `then` and `else`. Since 3.1."),
                Member::new("then", &$schema, "The schema that applies if the value fits `if`."),
                Member::new("else", &$schema, "The schema that applies unless the value fits `if`."),
                Member::new("prefixItems", &list_of(&$schema), "The schemas of the first elements of a list, in order. Since 3.1."),
                Member::new("unevaluatedItems", &$schema, "The schema of the elements that nothing else describes. Since 3.1.").sample("false"),
                Member::new("contains", &LOOSE_SCHEMA, "A schema that some element of a list must fit. Since 3.1."),
                Member::new("minContains", &INTEGER, "The fewest elements that must fit `contains`.").sample("1"),
                Member::new("maxContains", &INTEGER, "The most elements that may fit `contains`.").sample("1"),
                Member::new("contentMediaType", &TEXT, "The media type of what a string holds. Since 3.1."),
                Member::new("contentEncoding", &TEXT, "How a string encodes bytes, such as `base64`. Since 3.1."),
                Member::new("contentSchema", &LOOSE_SCHEMA, "The schema of what a string holds, once that is decoded. Since 3.1."),
                Member::new("externalDocs", &OBJECT, "Where to read more.").sample(r#"{"url": ""}"#),
                Member::new("xml", &OBJECT, "How the value is written as XML."),
                Member::new("$defs", &map_of(&$schema), "Schemas for `$ref` to name. Since 3.1."),
                Member::new("$id", &TEXT, "The schema's address, against which the references in it are resolved. Since 3.1."),
                Member::new("$anchor", &TEXT, "A name by which `$ref: '#name'` finds this schema. Since 3.1."),
                Member::new("$comment", &TEXT, "A note for those who edit the schema. Since 3.1."),
                // Earlier drafts, which `jsonSchemaDialect` can choose.
                Member::new("definitions", &map_of(&$schema), ""),
                Member::new("dependencies", &map_of(&$schema), ""),
                Member::new("additionalItems", &$schema, ""),
            ],
            // Before draft 2020-12, `items` may be a list of schemas.
            items: Some(&$schema),
            ..Shape::ANY
        }
    };
}

pub static SCHEMA: Shape = schema_shape!(role::SCHEMA, SCHEMA, PROPERTIES);
pub static LOOSE_SCHEMA: Shape = schema_shape!(role::LOOSE_SCHEMA, LOOSE_SCHEMA, LOOSE_PROPERTIES);

pub static PROPERTIES: Shape = Shape {
    name: role::PROPERTIES.0,
    members: &[Member::new(
        "$ref",
        &Shape::one_of(&[&REFERENCE], |value| if value.is_container() { &SCHEMA } else { &REFERENCE }),
        "",
    )],
    ..map_of(&SCHEMA)
};

static LOOSE_PROPERTIES: Shape = Shape { name: role::LOOSE_PROPERTIES.0, ..map_of(&LOOSE_SCHEMA) };

static INTEGER: Shape = typed(Types::INTEGER);
static NUMBER: Shape = typed(Types::NUMBER);

static FORMAT: Shape = Shape { suggest: Some(suggestions::formats), ..typed(Types::STRING) };

static TYPE_NAME: Shape = Shape { suggest: Some(suggestions::types), ..typed(Types::STRING) };

static TYPE: Shape = Shape { types: Types::STRING.or(Types::LIST), items: Some(&TYPE_NAME), ..TYPE_NAME };

static REQUIRED: Shape = Shape {
    items: Some(&Shape { suggest: Some(suggestions::required_names), ..typed(Types::STRING) }),
    ..typed(Types::LIST)
};

static VALUES: Shape = Shape { name: role::DATA.0, items: Some(&DATA), ..typed(Types::LIST) };

static DISCRIMINATOR: Shape = Shape {
    members: &[
        Member::new("propertyName", &TEXT, "The member whose value names the schema.").demanded(),
        Member::new(
            "mapping",
            &MAPPINGS,
            "For each value, the name or the address of its schema. Without one, the value is the schema's name.",
        ),
        Member::new("defaultMapping", &MAPPING, "The schema for any other value, or for none. Since 3.2."),
    ],
    ..typed(Types::OBJECT)
};

static MAPPINGS: Shape = Shape { additional: AdditionalMembers::Each(&MAPPING), ..typed(Types::OBJECT) };

static MAPPING: Shape =
    Shape { name: role::MAPPING.0, types: Types::STRING, check: Some(follow_mapping), ..REFERENCE };

fn follow_mapping<'t>(walk: &mut Walk<'t>, mapping: Node<'t>) {
    references::follow_as(walk, mapping, &SCHEMA);
}
