//! The places that go with one property.
//!
//! Two mentions of a name are the same property if their schemas may describe the same object. Renaming all of
//! those, and the member of each such object, leaves every verdict as it was.

use rustc_hash::{FxHashMap, FxHashSet};

use super::plan::{Place, Plan};
use super::pointers;
use super::survey::Survey;
use crate::openapi::pact;
use crate::schema::{Family, Mention};
use crate::syntax::{self, Format, Node};
use crate::text::quote::code;

#[derive(Clone, Copy)]
pub enum Start<'t> {
    Mention(Mention<'t>),
    /// Of a payload or an example.
    Member(Node<'t>),
}

impl<'t> Start<'t> {
    pub fn name(self) -> &'t str {
        match self {
            Self::Mention(mention) => mention.name(),
            Self::Member(member) => member.key(),
        }
    }
}

#[derive(Default)]
struct Property<'t> {
    /// Of the objects that may have it.
    families: FxHashSet<Family>,
    mentions: FxHashSet<Mention<'t>>,
    members: FxHashSet<Node<'t>>,
}

/// Without a new name, the plan is only good for its places.
pub fn plan<'t>(survey: &mut Survey<'t>, start: Start<'t>, new: Option<&str>) -> Plan<'t> {
    let name = start.name();
    let property = Property::of(survey, start);
    let mut plan = Plan::default();
    for mention in &property.mentions {
        plan.add(match *mention {
            Mention::Declaration(member) => Place { is_declaration: true, ..Place::key(member) },
            Mention::Key(member) => Place::key(member),
            Mention::Text(text) => Place::text(text),
        });
    }
    property.members.iter().for_each(|member| plan.add(Place::key(*member)));
    let objects = property.families.iter().flat_map(|family| survey.objects_of(*family));
    plan.add_matchers(&objects.copied().collect(), name);
    let keys = property.mentions.iter().map(|mention| mention.node()).chain(property.members.iter().copied());
    pointers::add_addresses(&mut plan, survey, &keys.collect(), name);
    pointers::add_expressions(&mut plan, survey, &property.families, name);
    if let Some(new) = new {
        property.check_name(&mut plan, survey, name, new);
        property.check_files(&mut plan, survey, name);
    }
    plan
}

impl<'t> Property<'t> {
    fn of(survey: &mut Survey<'t>, start: Start<'t>) -> Self {
        let (name, mut property) = (start.name(), Self::default());
        let mut links = Links::of(survey, name);
        let first = match start {
            Start::Mention(mention) => {
                let own = survey.families.own(mention.node()).and_then(Mention::by_place).unwrap_or(mention);
                property.mentions.insert(own);
                own.node()
            }
            Start::Member(member) => {
                property.members.insert(member);
                member
            }
        };
        let mut pending = vec![first];
        while let Some(node) = pending.pop() {
            for family in links.families.remove(&node).unwrap_or_default() {
                let Some((mentions, members)) = links.names.remove(&family) else { continue };
                pending.extend(mentions.iter().map(|mention| mention.node()).chain(members.iter().copied()));
                property.families.insert(family);
                property.mentions.extend(mentions);
                property.members.extend(members);
            }
        }
        property
    }

    fn check_name(&self, plan: &mut Plan<'t>, survey: &mut Survey<'t>, old: &str, new: &str) {
        // In order, so that the reason is the same each time.
        let mut families: Vec<Family> = self.families.iter().copied().collect();
        families.sort();
        for family in families {
            let schemas = survey.families.schemas(family);
            plan.spans_maps |= schemas.iter().filter(|schema| schema.contains("properties")).count() > 1;
            // A name that is only required so far may well be the one that was meant.
            let mentions = survey.families.mentions(family, new);
            let is_required = || self.mentions.iter().any(|mention| matches!(mention, Mention::Text(_)));
            let taken =
                mentions.iter().find(|other| matches!(other, Mention::Declaration(_)) || is_required());
            if let Some(taken) = taken {
                plan.withhold(|| {
                    format!("{} already has {} for the same object", survey.place(taken.node()), code(new))
                });
            }
            if let Some(keyword) = survey.families.telling_apart(family, old, new) {
                plan.withhold(|| {
                    format!(
                        "{} at {} treats the two names differently",
                        keyword.label(),
                        survey.place(keyword)
                    )
                });
            }
        }
        let is_shared = |text: &Node<'t>| text.is_alias() || text.holds_aliased();
        let texts = self.mentions.iter().filter(|mention| matches!(mention, Mention::Text(_)));
        if let Some(text) = texts.map(|mention| mention.node()).find(is_shared) {
            plan.withhold(|| format!("{} shares the name through a YAML alias", survey.place(text)));
        }
    }

    /// Looks for the name where it cannot be told whether it is this property.
    fn check_files(&self, plan: &mut Plan<'t>, survey: &mut Survey<'t>, name: &str) {
        for at in 0..survey.files.len() {
            let (analysis, tree) = (survey.files[at].analysis, survey.files[at].tree);
            let shown = survey.files[at].shown.clone();
            if analysis.is_checked
                && !analysis.is_page()
                && !analysis.is_sound()
                && tree.text().contains(name)
            {
                plan.withhold(|| format!("{shown} has a syntax error; mend that first"));
            }
            for (place, text) in
                tree.roots().filter(|root| pact::is_pact(*root)).flat_map(pact::encoded_bodies)
            {
                let body = syntax::read_str(&text, Format::Json);
                if body.nodes().any(|object| self.may_be_in(survey, object, name)) {
                    plan.withhold(|| {
                        format!("{} has it in a body that is encoded as a string", survey.place(place))
                    });
                }
            }
            let is_unbound =
                analysis.is_payload && analysis.bindings.is_empty() && !survey.files[at].holds_schemas;
            let is_reached = || self.members.iter().any(|member| std::ptr::eq(member.tree(), tree));
            if is_unbound && !is_reached() && tree.nodes().any(|object| self.may_be_in(survey, object, name))
            {
                plan.withhold(|| {
                    format!("{shown} has it too, but no schema; give that file an `operation` or a `schema` in speclens.json")
                });
            }
        }
    }

    /// Whether an object without a schema has the name, and mostly members that go with it.
    fn may_be_in(&self, survey: &mut Survey<'t>, object: Node<'_>, name: &str) -> bool {
        object.contains(name)
            && self.families.iter().any(|family| {
                let known = object
                    .members()
                    .filter(|member| !survey.families.mentions(*family, member.key()).is_empty());
                2 * known.count() > object.members().count()
            })
    }
}

/// Which families have which nodes of one name, and the other way round.
#[derive(Default)]
struct Links<'t> {
    names: FxHashMap<Family, (Vec<Mention<'t>>, Vec<Node<'t>>)>,
    families: FxHashMap<Node<'t>, Vec<Family>>,
}

impl<'t> Links<'t> {
    fn of(survey: &mut Survey<'t>, name: &str) -> Self {
        let mut links = Self::default();
        for family in survey.families_naming(name) {
            let mentions = survey.families.mentions(family, name);
            // One example may serve two schemas, which must then keep agreeing on the name.
            let members: Vec<Node<'t>> =
                survey.objects_of(family).iter().filter_map(|object| object.get(name)).collect();
            for node in mentions.iter().map(|mention| mention.node()).chain(members.iter().copied()) {
                links.families.entry(node).or_default().push(family);
            }
            links.names.insert(family, (mentions, members));
        }
        links
    }
}
