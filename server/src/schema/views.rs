//! What all the schemas that reach one place say about it together. Each of them must hold.

use jsonschema::JsonType;
use rustc_hash::FxHashSet;

use super::{Origin, View};
use crate::syntax::Literal;

/// The innermost binding's view comes first.
#[derive(Default)]
pub struct Views<'s>(Vec<View<'s>>);

impl<'s> FromIterator<View<'s>> for Views<'s> {
    fn from_iter<I: IntoIterator<Item = View<'s>>>(views: I) -> Self {
        Self(views.into_iter().filter(|view| !view.is_empty()).collect())
    }
}

impl<'s> Views<'s> {
    pub fn iter(&self) -> std::slice::Iter<'_, View<'s>> {
        self.0.iter()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn and(self, more: Self) -> Self {
        self.0.into_iter().chain(more.0).collect()
    }

    pub fn member(&self, name: &str) -> Self {
        self.iter().map(|view| view.member(name)).collect()
    }

    pub fn element(&self, index: usize) -> Self {
        self.iter().map(|view| view.element(index)).collect()
    }

    /// The members that the schemas name, in their order.
    pub fn property_names(&self) -> impl Iterator<Item = &'s str> {
        let mut seen = FxHashSet::default();
        self.iter().flat_map(View::property_names).filter(move |name| seen.insert(*name))
    }

    pub fn required(&self) -> FxHashSet<&'s str> {
        self.iter().flat_map(View::required).collect()
    }

    /// The values of the member `name` that select a case of a `discriminator`.
    pub fn cases(&self, name: &str) -> impl Iterator<Item = &'s str> {
        self.iter().flat_map(move |view| view.cases(name))
    }

    /// Whether no value may stand here, or none in a body that goes this way.
    pub fn is_excluded(&self) -> bool {
        self.iter().any(View::is_excluded)
    }

    /// The only values that may stand here, if a schema lists them.
    pub fn only_values(&self) -> Option<FxHashSet<Literal>> {
        let closed = self.iter().filter(|view| view.is_closed());
        let lists = closed.map(|view| view.allowed().into_iter().map(|(value, _)| value).collect());
        lists.reduce(|all: FxHashSet<Literal>, list| &all & &list)
    }

    pub fn takes(&self, kind: JsonType) -> bool {
        self.iter().any(|view| view.takes(kind))
    }

    pub fn name(&self) -> Option<&'s str> {
        self.iter().find_map(View::name)
    }

    /// "a string or `null`"; empty if no type is named.
    pub fn describe_type(&self) -> String {
        self.iter().map(View::describe_type).find(|types| !types.is_empty()).unwrap_or_default()
    }

    pub fn origins(&self) -> Vec<&'s Origin> {
        self.iter().flat_map(View::origins).collect()
    }

    /// The least value of the schema that says most, with the members that the others need.
    pub fn minimal_value(&self) -> Literal {
        let mut views: Vec<&View<'s>> = self.iter().collect();
        views.sort_by_key(|view| (!view.is_closed(), view.describe_type().is_empty()));
        let value = views.into_iter().map(View::minimal_value).reduce(merge).unwrap_or(Literal::text(""));
        let Some(only) = self.only_values().filter(|only| !only.contains(&value)) else { return value };
        let mut listed = self.iter().flat_map(View::allowed).map(|(value, _)| value);
        listed.find(|listed| only.contains(listed)).unwrap_or(value)
    }
}

fn merge(first: Literal, second: Literal) -> Literal {
    let Literal::Object(mut members) = first else { return first };
    let Literal::Object(more) = second else { return Literal::Object(members) };
    for (key, value) in more {
        match members.iter_mut().find(|(known, _)| *known == key) {
            Some((_, own)) => *own = merge(own.clone(), value),
            None => members.push((key, value)),
        }
    }
    Literal::Object(members)
}
