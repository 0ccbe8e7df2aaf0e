//! A value that is yet to be written, in whatever style its place turns out to have.

use super::edit::{self, Edit, line_indent};
use super::yaml::{is_typed_in_yaml_1_1, plain_kind};
use super::{Format, Kind, Node, Span};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    /// A number, a Boolean or `null`, as it is to be spelled.
    Bare(String),
    Text(String),
    List(Vec<Literal>),
    Object(Vec<(String, Literal)>),
    /// Text that moves from elsewhere in a file, without the indent that it had there.
    Source(String),
    /// The first of these strings. A snippet offers them all.
    Choice(Vec<String>),
    /// A scalar that is right as it is, so a snippet does not stop at it.
    Fixed(Box<Literal>),
    /// The value of a member whose name is the user's to choose, so a snippet stops at that too.
    UnderAnyName(Box<Literal>),
    /// The value of a member that moves, and whose key, such as `200` or `on`, YAML's quotes would turn into text.
    UnderBareKey(String, Box<Literal>),
}

impl Literal {
    pub fn text(text: impl Into<String>) -> Self {
        Self::Text(text.into())
    }

    pub fn bare(value: impl ToString) -> Self {
        Self::Bare(value.to_string())
    }

    pub fn choice<'a>(texts: impl IntoIterator<Item = &'a str>) -> Self {
        let mut texts: Vec<String> = texts.into_iter().map(str::to_owned).collect();
        if texts.len() > 1 { Self::Choice(texts) } else { Self::Text(texts.pop().unwrap_or_default()) }
    }

    pub fn fixed(self) -> Self {
        Self::Fixed(Box::new(self))
    }

    pub fn under_any_name(self) -> Self {
        Self::UnderAnyName(Box::new(self))
    }

    pub fn object<K: Into<String>>(members: impl IntoIterator<Item = (K, Self)>) -> Self {
        Self::Object(members.into_iter().map(|(key, value)| (key.into(), value)).collect())
    }

    pub fn empty_object() -> Self {
        Self::Object(Vec::new())
    }

    /// The value of a JSON text that is part of this program.
    pub fn parse(json: &str) -> Self {
        super::read_str(json, Format::Json).root().map_or(Self::bare("null"), Self::value_of)
    }

    /// A node's text with its comments and spellings, to be written elsewhere in the same file.
    pub fn source_of(node: Node<'_>) -> Self {
        if node.format() != Format::Yaml {
            return Self::unindented(node, node.source());
        }
        let (value, key) = (Self::yaml_source_of(node), &node.tree().text()[node.key_span().range()]);
        let is_typed = plain_kind(key) != Kind::String || is_typed_in_yaml_1_1(key);
        if node.is_member() && !key.is_empty() && is_typed {
            return Self::UnderBareKey(key.to_owned(), Box::new(value));
        }
        value
    }

    fn yaml_source_of(node: Node<'_>) -> Self {
        let is_quoted_line = node.source().starts_with(['"', '\'']) && !node.source().contains(['\n', '\r']);
        // To a reader of YAML 1.1, quotes would make text of `no` or `12:30`.
        let keeps_spelling = is_quoted_line || is_typed_in_yaml_1_1(node.source());
        match node.kind() {
            _ if node.is_alias() => Self::value_of(node),
            Kind::Object => {
                Self::object(node.written_children().map(|member| (member.key(), Self::source_of(member))))
            }
            Kind::Array => Self::List(node.written_children().map(Self::source_of).collect()),
            Kind::String if keeps_spelling => Self::Source(node.source().to_owned()),
            Kind::Number => Self::bare(node.spelling()),
            _ => Self::value_of(node),
        }
    }

    /// A root object's text as the value of `wrap`, with its member `kept` left outside.
    pub fn wrapping(
        root: Node<'_>,
        kept: &str,
        wrap: impl FnOnce(Self) -> Vec<(String, Self)>,
    ) -> Option<Self> {
        let Some(member) = root.get(kept) else { return Some(Self::Object(wrap(edit::lift(root)?))) };
        let start = root.span().start();
        let shift = |edit: Edit| {
            Edit::replace(Span::new(edit.span.start() - start, edit.span.end() - start), edit.text)
        };
        let removal: Vec<Edit> =
            edit::remove(member).filter(|_| !root.is_block())?.into_iter().map(shift).collect();
        let inner = Self::unindented(root, &edit::apply(root.source(), &removal));
        Some(Self::Object([vec![(kept.to_owned(), Self::source_of(member))], wrap(inner)].concat()))
    }

    fn unindented(node: Node<'_>, source: &str) -> Self {
        let source = source.replace("\r\n", "\n").replace('\r', "\n");
        if !source.contains('\n') {
            return Self::Source(source);
        }
        let indent = line_indent(node.tree().text(), node.entry().start());
        Self::Source(source.replace(&format!("\n{indent}"), "\n"))
    }

    /// A node's value, to be written anywhere. An alias of a container stays an alias.
    pub fn value_of(node: Node<'_>) -> Self {
        match node.kind() {
            Kind::Object | Kind::Array if node.is_alias() => Self::bare(node.source()),
            Kind::Object => {
                Self::object(node.written_children().map(|member| (member.key(), Self::value_of(member))))
            }
            Kind::Array => Self::List(node.written_children().map(Self::value_of).collect()),
            Kind::String => Self::text(node.scalar()),
            Kind::Number | Kind::Bool => Self::bare(node.scalar()),
            Kind::Null | Kind::Missing => Self::bare("null"),
        }
    }

    /// The text of anything but a container.
    pub fn as_scalar(&self) -> Option<&str> {
        match self {
            Self::Bare(text) | Self::Text(text) | Self::Source(text) => Some(text),
            Self::Choice(texts) => texts.first().map(String::as_str),
            Self::Fixed(value) | Self::UnderAnyName(value) | Self::UnderBareKey(_, value) => {
                value.as_scalar()
            }
            Self::List(_) | Self::Object(_) => None,
        }
    }

    /// As a JSON document, without a last line break.
    pub fn to_json(&self) -> String {
        edit::Writer::for_document(&super::Tree::unread(Default::default(), Format::Json)).value(self)
    }

    pub fn is_container(&self) -> bool {
        matches!(self, Self::List(_) | Self::Object(_))
    }
}
