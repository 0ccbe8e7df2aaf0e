//! A spec's structure, declared once. Checks, hovers, completion and `schemas/` all come from it.

use super::{
    CompletionContext, Context, Fix, Hint, Location, Renamer, Rule, Severity, Suggestion, Types, Walk,
};
use crate::syntax::{Literal, Node};
use crate::text::prose::Prose;

type Ask<T> = Option<for<'t> fn(&Context<'t>, Node<'t>) -> T>;
type Suggest = Option<for<'t> fn(&Context<'t>, &CompletionContext<'t>) -> Vec<Suggestion>>;
type FixFn = fn(Node<'_>) -> Option<Fix>;

/// What may stand in one place of a document. The hooks are for what the rest cannot say.
pub struct Shape {
    /// What messages call it, with its article. A shape with a name gets its own schema definition.
    pub name: &'static str,
    pub doc: &'static str,
    pub types: Types,
    /// The rule that a value of another type breaks, how to mend that, and how to read it anyway.
    pub type_rule: Option<&'static Rule>,
    pub type_fix: Option<FixFn>,
    pub otherwise: Option<&'static Shape>,
    pub allowed: Option<Allowed>,
    /// Further allowed strings, which are too rare to be offered or listed.
    pub also_allowed: &'static [&'static str],
    pub members: &'static [Member],
    pub additional: AdditionalMembers,
    /// Whether `{}` passes although some members are required.
    pub may_be_empty: bool,
    /// The first element of a list, where it differs from the other `items`.
    pub first: Option<&'static Shape>,
    pub items: Option<&'static Shape>,
    pub choice: Option<Choice>,
    /// Further JSON Schema keywords, as a JSON object, for what the hooks check.
    pub schema: &'static str,
    /// Makes a valid value for somewhere inside the given container.
    pub sample: Option<fn(Option<Node<'_>>) -> Literal>,
    /// Runs after the node's children have been checked.
    pub check: Option<for<'t> fn(&mut Walk<'t>, Node<'t>)>,
    pub suggest: Suggest,
    pub suggest_members: Suggest,
    pub hover: Ask<Option<Prose>>,
    pub hints: Ask<Vec<Hint>>,
    /// Changes that are on offer anywhere inside the node.
    pub refactors: Ask<Vec<Fix>>,
    pub definition: Ask<Option<Location>>,
    pub renamer: Option<Renamer>,
}

#[derive(Clone, Copy)]
pub struct Allowed {
    /// Each string with a word on what it means.
    pub values: &'static [(&'static str, &'static str)],
    pub rule: &'static Rule,
    pub ignores_case: bool,
}

/// The members of an object that its shape does not list.
#[derive(Clone, Copy)]
pub enum AdditionalMembers {
    Free,
    Each(&'static Shape),
    Unknown {
        rule: &'static Rule,
        /// What to do instead. Left empty, the message lists the known members.
        advice: &'static str,
        fixes: &'static [FixFn],
    },
}

/// Several shapes for one place, told apart by the value.
#[derive(Clone, Copy)]
pub struct Choice {
    pub pick: fn(Node<'_>) -> &'static Shape,
    /// The valid ones, the usual one first.
    pub among: &'static [&'static Shape],
}

#[derive(Clone, Copy)]
pub struct Member {
    pub name: &'static str,
    pub shape: &'static Shape,
    /// Left empty for a member that the spec passes through without defining it.
    pub doc: &'static str,
    /// The rule that its absence breaks.
    pub needed_by: Option<&'static Rule>,
    /// Whether the spec requires it, though no rule reports its absence.
    pub is_demanded: bool,
    /// JSON texts.
    pub default: Option<&'static str>,
    pub sample: Option<&'static str>,
    /// Another spelling that the spec uses.
    pub alias: Option<&'static str>,
    /// What other formats call it. These are too different to be taken for slips.
    pub misnomers: &'static [&'static str],
    /// Names that may stand for it, or just as well for something else.
    pub doubtful_misnomers: &'static [&'static str],
    /// Whether any value made up for it would pass for a real one, so that only a person may add it.
    pub is_guessed: bool,
    /// Whether completion offers it in the given object. It is checked wherever it stands.
    pub is_offered: fn(Node<'_>) -> bool,
}

impl Shape {
    pub const ANY: Self = Self {
        name: "",
        doc: "",
        types: Types::ANY,
        type_rule: None,
        type_fix: None,
        otherwise: None,
        allowed: None,
        also_allowed: &[],
        members: &[],
        additional: AdditionalMembers::Free,
        may_be_empty: false,
        first: None,
        items: None,
        choice: None,
        schema: "",
        sample: None,
        check: None,
        suggest: None,
        suggest_members: None,
        hover: None,
        hints: None,
        refactors: None,
        definition: None,
        renamer: None,
    };

    pub const fn of(types: Types, rule: &'static Rule) -> Self {
        Self { types, type_rule: Some(rule), ..Self::ANY }
    }

    pub const fn list_of(items: &'static Self, rule: &'static Rule) -> Self {
        Self { items: Some(items), ..Self::of(Types::LIST, rule) }
    }

    pub const fn one_of(among: &'static [&'static Self], pick: fn(Node<'_>) -> &'static Self) -> Self {
        Self { choice: Some(Choice { pick, among }), ..Self::ANY }
    }

    pub fn is(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }

    #[inline]
    pub fn for_value(&'static self, node: Node<'_>) -> &'static Self {
        let mut shape = self;
        while let Some(choice) = &shape.choice {
            shape = (choice.pick)(node);
        }
        shape
    }

    /// The shapes that a choice is among, or else this one.
    pub fn alternatives(&'static self) -> Vec<&'static Self> {
        match &self.choice {
            Some(choice) => choice.among.iter().flat_map(|shape| shape.alternatives()).collect(),
            None => vec![self],
        }
    }

    #[inline]
    pub fn position(&self, key: &str) -> Option<usize> {
        // Names of one length mostly differ in their first byte, which spares a call of `memcmp`.
        let is_it =
            |name: &str| name.len() == key.len() && name.bytes().next() == key.bytes().next() && name == key;
        self.members.iter().position(|member| is_it(member.name) || member.alias.is_some_and(is_it))
    }

    pub fn member(&self, key: &str) -> Option<&'static Member> {
        self.position(key).map(|at| &self.members[at])
    }

    pub fn of_member(&self, key: &str) -> Option<&'static Self> {
        match (self.member(key), self.additional) {
            (Some(member), _) => Some(member.shape),
            (None, AdditionalMembers::Each(shape)) => Some(shape),
            (None, _) => None,
        }
    }

    pub fn of_element(&self, index: usize) -> Option<&'static Self> {
        self.first.filter(|_| index == 0).or(self.items)
    }

    pub fn allowed_values(&self) -> impl Iterator<Item = &'static str> + use<> {
        let usual = self.allowed.map_or(&[][..], |allowed| allowed.values);
        usual.iter().map(|(value, _)| *value).chain(self.also_allowed.iter().copied())
    }

    pub(super) fn allows(&self, text: &str) -> bool {
        let Some(Allowed { ignores_case, .. }) = self.allowed else { return true };
        self.allowed_values().any(|value| value == text || ignores_case && value.eq_ignore_ascii_case(text))
    }

    /// Whether `node` has the type that is wanted here, and an allowed value in some letter case.
    pub(super) fn admits(&'static self, node: Node<'_>) -> bool {
        let shape = self.for_value(node);
        let is_listed = || shape.allowed_values().any(|value| value.eq_ignore_ascii_case(node.scalar()));
        shape.types.accepts(node) && (shape.allowed.is_none() || is_listed())
    }

    /// Whether `node` is a container if one is wanted here, and else a scalar.
    pub(super) fn is_like_in_kind(&'static self, node: Node<'_>) -> bool {
        let types = self.for_value(node).types;
        types.accepts(node) || node.is_container() == (types.has(Types::OBJECT) || types.has(Types::LIST))
    }

    /// The least value that is valid here, for somewhere inside `container`.
    pub fn minimal_value(&'static self, container: Option<Node<'_>>) -> Literal {
        let shape = self.alternatives().first().copied().unwrap_or(self);
        if let Some(sample) = self.sample.or(shape.sample) {
            return sample(container);
        }
        let needed = shape.members.iter().filter(|member| member.needed_by.is_some());
        match shape.allowed {
            Some(allowed) => Literal::choice(allowed.values.iter().map(|(value, _)| *value)),
            None if shape.may_be_empty => Literal::empty_object(),
            None if shape.types.has(Types::OBJECT) => {
                Literal::object(needed.map(|member| (member.name, member.minimal_value(container))))
            }
            None if shape.types.has(Types::LIST) => Literal::List(Vec::new()),
            None if shape.types.has(Types::STRING) => Literal::text(""),
            None if shape.types.has(Types::NON_EMPTY_STRING) => Literal::text("name"),
            None if shape.types.has(Types::INTEGER) => Literal::bare(0),
            None => Literal::bare(true),
        }
    }

    /// Its types in prose.
    pub fn describe(&'static self) -> String {
        let all = self.alternatives().into_iter().map(|shape| shape.types);
        all.reduce(Types::or).unwrap_or(Types::ANY).describe()
    }
}

impl Member {
    pub const fn new(name: &'static str, shape: &'static Shape, doc: &'static str) -> Self {
        Self {
            name,
            shape,
            doc,
            needed_by: None,
            is_demanded: false,
            default: None,
            sample: None,
            alias: None,
            misnomers: &[],
            doubtful_misnomers: &[],
            is_guessed: false,
            is_offered: |_| true,
        }
    }

    pub const fn needed_by(self, rule: &'static Rule) -> Self {
        Self { needed_by: Some(rule), ..self }
    }

    pub const fn demanded(self) -> Self {
        Self { is_demanded: true, ..self }
    }

    pub const fn default(self, json: &'static str) -> Self {
        Self { default: Some(json), ..self }
    }

    pub const fn sample(self, json: &'static str) -> Self {
        Self { sample: Some(json), ..self }
    }

    pub const fn alias(self, name: &'static str) -> Self {
        Self { alias: Some(name), ..self }
    }

    pub const fn misnomers(self, misnomers: &'static [&'static str]) -> Self {
        Self { misnomers, ..self }
    }

    pub const fn doubtful_misnomers(self, doubtful_misnomers: &'static [&'static str]) -> Self {
        Self { doubtful_misnomers, ..self }
    }

    pub const fn offered_in(self, is_offered: fn(Node<'_>) -> bool) -> Self {
        Self { is_offered, ..self }
    }

    pub const fn guessed(self) -> Self {
        Self { is_guessed: true, ..self }
    }

    pub fn is_required(&self) -> bool {
        self.needed_by.is_some_and(|rule| rule.severity == Severity::Error)
    }

    pub fn presence(&self) -> &'static str {
        match self.needed_by {
            Some(_) if self.is_required() => "required",
            Some(_) => "recommended",
            None if self.is_demanded => "required",
            None => "optional",
        }
    }

    pub fn is_in(&self, object: Node<'_>) -> bool {
        object.contains(self.name) || self.alias.is_some_and(|alias| object.contains(alias))
    }

    pub fn minimal_value(&self, container: Option<Node<'_>>) -> Literal {
        self.sample.map_or_else(|| self.shape.minimal_value(container), Literal::parse)
    }
}
