//! The layouts that a document can use: its own, the workspace's and the built-in ones.

use std::cell::RefCell;
use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashMap;

use super::elf::Type;
use super::fingerprint::{Fingerprint, LAYOUT, is_verified};
use super::layout::Layout;
use crate::rules::Context;
use crate::symbols::Found;
use crate::syntax::Node;
use crate::text::words::contains_ignoring_case;

pub static BUILT_IN: LazyLock<Vec<(Fingerprint, Arc<Layout>)>> = LazyLock::new(|| {
    let named = |name: &str| format!("rfc.eventsourcing.com/spec:{name}");
    let clock =
        Layout::new(&named("6/HLC/#Timestamp"), [("logicalCounter", "Long"), ("logicalTime", "Long")]);
    let clock_type = clock.fingerprint().map(Fingerprint::hex).unwrap_or_default();
    let event = |name: &str, properties: &[(&str, &str)]| {
        Layout::new(
            &named(&format!("3/CEP/#{name}")),
            properties.iter().copied().chain([("timestamp", clock_type.as_str())]),
        )
    };
    let layouts = [
        clock,
        event("NameChanged", &[("name", "String"), ("reference", "UUID")]),
        event("DescriptionChanged", &[("description", "String"), ("reference", "UUID")]),
        event("Deleted", &[("reference", "UUID")]),
        event("Undeleted", &[("deleted", "UUID")]),
    ];
    layouts.into_iter().filter_map(|layout| Some((layout.fingerprint()?, Arc::new(layout)))).collect()
});

/// Whether this is the hybrid logical clock, whose value may also be a string.
pub fn is_clock(fingerprint: Fingerprint) -> bool {
    BUILT_IN[0].0 == fingerprint
}

#[derive(Clone, Default)]
struct Known {
    layout: Option<Arc<Layout>>,
    declaration: Option<Found>,
    is_edited: bool,
}

/// The built-in layouts and those that verify. A name that several have leads to `None`.
struct ByName(FxHashMap<String, Option<Fingerprint>>);

impl ByName {
    fn of(context: &Context<'_>) -> Self {
        let mut by_name = FxHashMap::default();
        let mut add = |name: &str, key: Option<Fingerprint>| {
            let known = by_name.entry(name.to_owned()).or_insert(key);
            *known = key.filter(|_| *known == key);
        };
        BUILT_IN.iter().for_each(|(key, layout)| add(&layout.name, Some(*key)));
        for found in context.search_up_to(usize::MAX, &LAYOUT, is_verified) {
            add(found.symbol().label, Fingerprint::parse(found.symbol().key.name));
        }
        Self(by_name)
    }
}

/// Looks each layout up once.
#[derive(Default)]
pub struct Layouts<'c, 't> {
    context: Option<&'c Context<'t>>,
    known: RefCell<FxHashMap<Fingerprint, Known>>,
}

impl<'c, 't> Layouts<'c, 't> {
    pub fn new(context: &'c Context<'t>) -> Self {
        Self { context: Some(context), known: RefCell::default() }
    }

    /// `None` if there is no such layout, or it is too broken to go by.
    pub fn get(&self, fingerprint: Fingerprint) -> Option<Arc<Layout>> {
        self.look_up(fingerprint, |known| known.layout.clone())
    }

    /// `None` for a built-in layout too.
    pub fn declaration(&self, fingerprint: Fingerprint) -> Option<Found> {
        self.look_up(fingerprint, |known| known.declaration.clone())
    }

    /// Whether the declaration has a fingerprint, and that is another.
    pub fn is_edited(&self, fingerprint: Fingerprint) -> bool {
        self.look_up(fingerprint, |known| known.is_edited)
    }

    /// Goes by `layout` from now on, whatever is declared.
    pub fn assume(&self, fingerprint: Fingerprint, layout: Arc<Layout>) {
        self.known.borrow_mut().insert(fingerprint, Known { layout: Some(layout), ..Known::default() });
    }

    /// The layout of an entity, and its fingerprint.
    pub fn of_entity(&self, entity: Node<'_>) -> Option<(Fingerprint, Arc<Layout>)> {
        let fingerprint = Fingerprint::parse(entity.elements().next()?.as_str()?)?;
        Some((fingerprint, self.get(fingerprint)?))
    }

    /// The layouts whose name or fingerprint holds `typed`, the workspace's first.
    pub fn matching(&self, typed: &str) -> Vec<(Fingerprint, Arc<Layout>)> {
        let matches = |name: &str, key: &str| contains_ignoring_case(name, typed) || key.starts_with(typed);
        let found = self
            .context
            .map(|context| context.search(&LAYOUT, |symbol| matches(symbol.label, symbol.key.name)));
        let declared = found.iter().flatten().filter_map(|found| Fingerprint::parse(found.symbol().key.name));
        let built_in =
            BUILT_IN.iter().filter(|(key, layout)| matches(&layout.name, &key.base64())).map(|(key, _)| *key);
        let mut seen = rustc_hash::FxHashSet::default();
        declared
            .chain(built_in)
            .filter(|key| seen.insert(*key))
            .filter_map(|key| Some((key, self.get(key)?)))
            .collect()
    }

    /// The fingerprint of the only layout called `name`.
    pub fn named(&self, name: &str) -> Option<Fingerprint> {
        let context = self.context?;
        *context.once(|| ByName::of(context))?.0.get(name)?
    }

    /// A type as people would write it, with layouts by name.
    pub fn show(&self, of_values: &Type) -> String {
        match of_values {
            Type::Scalar(scalar) => scalar.name.to_owned(),
            Type::List(element) => format!("List[{}]", self.show(element)),
            Type::Optional(present) => format!("Optional[{}]", self.show(present)),
            Type::Map(pair) | Type::Pair(pair) => {
                format!("Map[{}][{}]", self.show(&pair[0]), self.show(&pair[1]))
            }
            Type::Enum(enumeration) => {
                let members =
                    enumeration.members.iter().take(32).map(|(name, ordinal)| format!("{name}:{ordinal}"));
                format!("Enum[{}]", members.collect::<Vec<_>>().join(","))
            }
            Type::Layout(key) => {
                self.get(*key).map_or_else(|| key.hex(), |layout| layout.short_name().to_owned())
            }
            Type::Custom(name) => name.to_string(),
        }
    }

    fn look_up<T>(&self, fingerprint: Fingerprint, read: impl Fn(&Known) -> T) -> T {
        read(self.known.borrow_mut().entry(fingerprint).or_insert_with(|| self.find(fingerprint)))
    }

    /// A copy that is being edited still has the old key, so one that verifies comes first.
    fn find(&self, fingerprint: Fingerprint) -> Known {
        let name = fingerprint.base64();
        let key = LAYOUT.key(&name);
        let declaration = self.context.and_then(|context| {
            context.definition_where(key, is_verified).or_else(|| context.definition(key))
        });
        let layout = match &declaration {
            Some(found) => Layout::from_symbol(found.symbol()).map(Arc::new),
            None => BUILT_IN.iter().find(|(key, _)| *key == fingerprint).map(|(_, layout)| layout.clone()),
        };
        let is_unverified = declaration.as_ref().is_some_and(|found| !is_verified(found.symbol()));
        let is_edited = is_unverified && layout.as_ref().is_some_and(|layout| layout.fingerprint().is_some());
        Known { layout, declaration, is_edited }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn built_in_layouts_have_their_published_fingerprints() {
        assert_eq!(BUILT_IN[0].0.hex(), "0xc47d416193cba63554e5a69ca701973bc3e44172");
        assert_eq!(BUILT_IN[1].0.base64(), "Xrp7FZgIauuWfn0BDxkGAjcrQGM=");
    }
}
