//! A cheap handle on one value in a tree, together with its key if it has one.

use std::fmt::{self, Display};

use super::keys::NARROW;
use super::tree::{NO_PARENT, Slot, flag};
use super::{Format, Kind, NodeId, Span, Tree};
use crate::text::quote;

/// A YAML alias answers questions about its value for the node that it names, and questions about
/// its place (key, span, parent) for itself.
#[derive(Clone, Copy)]
pub struct Node<'t> {
    tree: &'t Tree,
    id: u32,
}

/// What the value is.
impl<'t> Node<'t> {
    pub fn kind(self) -> Kind {
        self.slot().kind
    }

    pub fn is_object(self) -> bool {
        self.kind() == Kind::Object
    }

    pub fn is_array(self) -> bool {
        self.kind() == Kind::Array
    }

    pub fn is_container(self) -> bool {
        self.is_object() || self.is_array()
    }

    /// A half-typed entry. Its syntax error is all that there is to say about it.
    pub fn is_broken(self) -> bool {
        self.has(flag::BROKEN)
    }

    /// Whether its name cannot be judged either. In a page, a variable or an elision may hide only the value.
    pub fn has_broken_key(self) -> bool {
        self.is_broken() && !self.has(flag::KEY_SOUND)
    }

    /// A container whose end is in doubt, so that what it lacks may only be out of sight.
    pub fn is_cut_short(self) -> bool {
        self.target().has(flag::CUT_SHORT)
    }

    pub fn is_unclosed(self) -> bool {
        self.has(flag::UNCLOSED)
    }

    pub fn is_alias(self) -> bool {
        self.has(flag::ALIAS)
    }

    /// A YAML value after a tag such as `!!int`, which is not part of its span.
    pub(super) fn is_tagged(self) -> bool {
        self.has(flag::TAGGED)
    }

    /// Whether an alias names this node.
    pub(super) fn is_aliased(self) -> bool {
        self.has(flag::ALIASED)
    }

    /// Whether an alias names this node or one inside it.
    pub fn holds_aliased(self) -> bool {
        !self.tree.alias_targets.is_empty() && self.descendants().chain([self]).any(Self::is_aliased)
    }

    /// A YAML container without brackets.
    pub fn is_block(self) -> bool {
        self.has(flag::BLOCK)
    }

    /// The node that an alias names; any other node itself.
    #[inline]
    pub fn target(self) -> Self {
        if self.is_alias() { Self::new(self.tree, *rare(&self.tree.alias_targets, self.id)) } else { self }
    }

    #[inline]
    pub fn as_str(self) -> Option<&'t str> {
        (self.kind() == Kind::String).then(|| self.scalar())
    }

    pub fn as_bool(self) -> Option<bool> {
        (self.kind() == Kind::Bool).then(|| self.scalar().eq_ignore_ascii_case("true"))
    }

    /// A number as it is written, but YAML's `0x1F`, `0o17` and `+1` in plain decimal.
    pub fn as_number(self) -> Option<&'t str> {
        (self.kind() == Kind::Number).then(|| self.scalar())
    }

    /// A number that is written without a fraction or an exponent.
    pub fn as_integer(self) -> Option<&'t str> {
        self.as_number()
            .filter(|number| number.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit()))
    }

    /// The meaning of a string, or the spelling of anything else.
    #[inline(always)]
    pub fn scalar(self) -> &'t str {
        let node = self.target();
        if node.has(flag::VALUE_DECODED) {
            rare::<Box<str>>(&self.tree.decoded_values, node.id)
        } else {
            self.slice(node.inner_span())
        }
    }

    /// As [`Self::scalar`], but a number keeps its sign and its base.
    pub fn spelling(self) -> &'t str {
        if self.kind() == Kind::Number { self.slice(self.target().inner_span()) } else { self.scalar() }
    }

    /// The value for a message: a scalar as written, a container by its kind.
    pub fn shown(self) -> impl Display {
        fmt::from_fn(move |f| match self.kind() {
            Kind::Object => f.write_str("an object"),
            Kind::Array => f.write_str("a list"),
            Kind::String => quote::string(self.scalar()).fmt(f),
            Kind::Null => f.write_str("`null`"),
            _ => quote::code(self.scalar()).fmt(f),
        })
    }

    /// Members or elements, with those that a YAML merge key brings in.
    #[inline]
    pub fn children(self) -> Children<'t> {
        let node = self.target();
        if node.has(flag::MERGES) {
            Children {
                tree: self.tree,
                next: 0,
                end: 0,
                listed: rare::<Box<[u32]>>(&self.tree.merged_members, node.id),
            }
        } else {
            node.written_children()
        }
    }

    /// The entries that stand in this container's own text.
    #[inline]
    pub fn written_children(self) -> Children<'t> {
        Children { tree: self.tree, next: self.id + 1, end: self.slot().after, listed: &[] }
    }

    /// Everything that stands in this container's own text, at any depth.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        (self.id + 1..self.slot().after).map(move |id| Self::new(self.tree, id))
    }

    /// The members of an object; nothing for any other value.
    pub fn members(self) -> Children<'t> {
        if self.is_object() { self.children() } else { Children::none(self.tree) }
    }

    /// The elements of an array; nothing for any other value.
    pub fn elements(self) -> Children<'t> {
        if self.is_array() { self.children() } else { Children::none(self.tree) }
    }

    pub fn is_empty(self) -> bool {
        self.children().next().is_none()
    }

    /// The first member called `key`, in constant time however wide the object is.
    pub fn get(self, key: &str) -> Option<Self> {
        let mut members = self.members();
        for _ in 0..NARROW {
            let member = members.next()?;
            if member.has_key(key) {
                return Some(member);
            }
        }
        members.clone().next()?;
        let hashed = self.tree.wide_member(self.target().id(), key)?;
        if hashed.has_key(key) { Some(hashed) } else { members.find(|member| member.has_key(key)) }
    }

    pub fn get_str(self, key: &str) -> Option<&'t str> {
        self.get(key)?.as_str()
    }

    pub fn contains(self, key: &str) -> bool {
        self.get(key).is_some()
    }

    /// The members or elements of the member `key`, if there is one.
    pub fn children_of(self, key: &str) -> Children<'t> {
        self.get(key).map_or(Children::none(self.tree), Self::children)
    }

    /// Whether the member `key` is surely absent, rather than half typed or out of sight.
    pub fn lacks(self, key: &str) -> bool {
        let is_being_typed =
            || self.members().any(|member| member.is_broken() && key.starts_with(member.key()));
        !self.contains(key) && !self.is_cut_short() && (self.tree.errors.is_empty() || !is_being_typed())
    }
}

/// Where the value stands.
impl<'t> Node<'t> {
    pub(super) fn new(tree: &'t Tree, id: u32) -> Self {
        Self { tree, id }
    }

    pub fn id(self) -> NodeId {
        NodeId(self.id)
    }

    pub fn tree(self) -> &'t Tree {
        self.tree
    }

    pub fn is_member(self) -> bool {
        self.has(flag::MEMBER)
    }

    /// The unescaped key; empty for an element or a root.
    #[inline(always)]
    pub fn key(self) -> &'t str {
        if self.has(flag::KEY_DECODED) {
            rare::<Box<str>>(&self.tree.decoded_keys, self.id)
        } else {
            self.slice(self.inner_key_span())
        }
    }

    /// The position of an element in its array.
    pub fn index(self) -> Option<usize> {
        (!self.is_member() && self.parent().is_some()).then(|| self.slot().key.start())
    }

    /// Whether it is a whole document. One that lies inside a wrapper has a parent all the same.
    pub fn is_root(self) -> bool {
        self.slot().parent == NO_PARENT || self.has(flag::INNER_ROOT)
    }

    pub fn parent(self) -> Option<Self> {
        (self.slot().parent != NO_PARENT).then(|| Self::new(self.tree, self.slot().parent))
    }

    /// This node, its parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |node| node.parent())
    }

    /// The root of its document.
    pub fn root(self) -> Self {
        self.ancestors().find(|node| node.is_root()).unwrap_or(self)
    }

    /// The format of its document.
    pub fn format(self) -> Format {
        self.tree.format_at(self.span().start())
    }

    pub fn sibling(self, key: &str) -> Option<Self> {
        self.parent()?.get(key)
    }

    pub fn next_sibling(self) -> Option<Self> {
        let after = self.slot().after;
        (after < self.parent()?.slot().after).then(|| Self::new(self.tree, after))
    }

    pub fn previous_sibling(self) -> Option<Self> {
        self.parent()?.child_around(self.id - 1)
    }

    pub fn last_child(self) -> Option<Self> {
        self.child_around(self.slot().after - 1)
    }

    /// The value's text.
    pub fn source(self) -> &'t str {
        self.slice(self.span())
    }

    pub fn span(self) -> Span {
        self.slot().value
    }

    /// The value without its quotes.
    pub fn inner_span(self) -> Span {
        unquoted(self.span(), self.has(flag::VALUE_QUOTED))
    }

    /// The key, or for a node without one its [`Self::head`].
    pub fn key_span(self) -> Span {
        if self.is_member() { self.slot().key } else { self.head() }
    }

    /// The key without its quotes.
    pub fn inner_key_span(self) -> Span {
        if self.is_member() { unquoted(self.slot().key, self.has(flag::KEY_QUOTED)) } else { Span::default() }
    }

    /// From the key to the end of the value.
    pub fn entry(self) -> Span {
        Span::new(self.slot().start(), self.span().end())
    }

    /// A short stand-in for the value: a scalar's first line, an opening bracket, or a block's key.
    pub fn head(self) -> Span {
        let span = self.span();
        if self.is_member() && (self.is_block() || span.is_empty()) {
            self.slot().key
        } else if self.is_block() {
            self.written_children().next().map_or(span, Self::key_span)
        } else if self.is_container() && !self.is_alias() {
            Span::new(span.start(), self.tree.text().ceil_char_boundary(span.start() + 1))
        } else {
            let first_line = self.source().split(['\n', '\r']).next().unwrap_or_default();
            Span::new(span.start(), span.start() + first_line.len())
        }
    }

    /// How a message refers to the node: `` `status` `` or ``an element of `links` ``.
    pub fn label(self) -> impl Display {
        fmt::from_fn(move |f| match self.ancestors().find(|node| node.is_member()) {
            Some(member) if member == self => quote::code(member.key()).fmt(f),
            Some(member) => write!(f, "an element of {}", quote::code(member.key())),
            None if self.is_root() => f.write_str("the document"),
            None => f.write_str("this element"),
        })
    }

    /// The RFC 6901 pointer from the outermost node, through any wrapper.
    pub fn pointer(self) -> String {
        let mut steps: Vec<Self> = self.ancestors().filter(|node| node.parent().is_some()).collect();
        steps.reverse();
        let step = |node: Self| match node.index() {
            Some(index) => format!("/{index}"),
            None => format!("/{}", node.key().replace('~', "~0").replace('/', "~1")),
        };
        steps.into_iter().map(step).collect()
    }

    /// The node that an RFC 6901 pointer names below this one.
    pub fn follow(self, pointer: &str) -> Option<Self> {
        let mut steps = pointer.split('/');
        steps.next().filter(|first| first.is_empty())?;
        steps.try_fold(self, |node, step| match node.kind() {
            Kind::Array => node.element(step.parse().ok()?),
            _ if step.contains('~') => node.get(&step.replace("~1", "/").replace("~0", "~")),
            _ => node.get(step),
        })
    }

    /// Finds an element by bisecting the array's descendants, so that long arrays stay cheap.
    fn element(self, index: usize) -> Option<Self> {
        let array = self.target();
        let (mut low, mut high) = (array.id + 1, array.slot().after);
        while low < high {
            let element = array.child_around(low.midpoint(high))?;
            match element.index()?.cmp(&index) {
                std::cmp::Ordering::Equal => return Some(element),
                std::cmp::Ordering::Less => low = element.slot().after,
                std::cmp::Ordering::Greater => high = element.id,
            }
        }
        None
    }

    /// The child that is, or holds, the slot `id`.
    fn child_around(self, id: u32) -> Option<Self> {
        let inside = Self::new(self.tree, id).ancestors().take_while(|node| node.id > self.id);
        inside.last()
    }

    /// Faster than comparing [`Self::key`].
    #[inline(always)]
    pub fn has_key(self, key: &str) -> bool {
        if self.has(flag::KEY_DECODED) {
            return self.key() == key;
        }
        let (range, key) = (self.inner_key_span().range(), key.as_bytes());
        let own = || &self.tree.text().as_bytes()[range.clone()];
        // Keys of one length, such as UUIDs, mostly differ in their last byte.
        range.len() == key.len() && own().last() == key.last() && own() == key
    }

    #[inline]
    fn slot(self) -> &'t Slot {
        &self.tree.slots[self.id as usize]
    }

    #[inline]
    fn has(self, flag: u16) -> bool {
        self.slot().flags & flag != 0
    }

    #[inline]
    fn slice(self, span: Span) -> &'t str {
        &self.tree.text()[span.range()]
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && std::ptr::eq(self.tree, other.tree)
    }
}

impl Eq for Node<'_> {}

impl std::hash::Hash for Node<'_> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (std::ptr::from_ref(self.tree), self.id).hash(state);
    }
}

/// Out of line, so that the accessors are small enough to be inlined.
#[cold]
#[inline(never)]
fn rare<T>(table: &rustc_hash::FxHashMap<u32, T>, id: u32) -> &T {
    &table[&id]
}

#[inline]
fn unquoted(span: Span, is_quoted: bool) -> Span {
    if is_quoted { Span::new(span.start() + 1, span.end() - 1) } else { span }
}

#[derive(Clone)]
pub struct Children<'t> {
    tree: &'t Tree,
    next: u32,
    end: u32,
    listed: &'t [u32],
}

impl<'t> Children<'t> {
    fn none(tree: &'t Tree) -> Self {
        Self { tree, next: 0, end: 0, listed: &[] }
    }
}

impl<'t> Iterator for Children<'t> {
    type Item = Node<'t>;

    #[inline]
    fn next(&mut self) -> Option<Node<'t>> {
        if self.next < self.end {
            let node = Node::new(self.tree, self.next);
            self.next = node.slot().after;
            return Some(node);
        }
        self.listed.split_off_first().map(|id| Node::new(self.tree, *id))
    }
}
