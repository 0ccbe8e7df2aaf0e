//! Which subschemas apply to a value, and which of those then apply to each of its parts.

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::compiled::Run;
use super::graph::{Graph, Id, Keyword, ROOT, Subschema};
use super::{lowering, values};
use crate::syntax::Node;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Applied {
    pub id: Id,
    /// Whether it applies whichever branches are meant.
    pub is_certain: bool,
}

pub type Schemas = SmallVec<[Applied; 4]>;

pub fn only(id: Id) -> Schemas {
    smallvec![Applied { id, is_certain: true }]
}

/// Which branches and conditions count. A discriminating member always selects its case.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Branches<'t> {
    All,
    /// Those that the value satisfies; all, where it satisfies none.
    Satisfied,
    /// Those that the value can still grow into, if the given member, or the value itself, is rewritten.
    Open(Option<Node<'t>>),
}

/// What one subschema brings in, kept because most objects of a payload have the schema of an earlier one.
pub struct Expansion {
    /// With all branches.
    applying: Box<[Applied]>,
    has_logic: bool,
    has_discriminator: bool,
}

impl Run<'_> {
    /// The schemas of a node that lies in `root`, before their own `$ref`s and branches are followed.
    pub fn schemas_of<'t>(&self, root: Node<'t>, node: Node<'t>, branches: Branches<'t>) -> Schemas {
        let path: Vec<Node<'t>> = node.ancestors().take_while(|step| *step != root).collect();
        let (mut schemas, mut holder) = (only(ROOT), root);
        for step in path.into_iter().rev() {
            let applying = self.expand(&schemas, Some(holder), branches);
            schemas = match step.index() {
                Some(index) => self.of_element(&applying, index),
                None => self.of_member(&applying, step.key()),
            };
            holder = step;
        }
        schemas
    }

    /// These schemas, and all that they apply to the same value. Outer ones come first.
    pub fn expand<'t>(
        &self,
        schemas: &[Applied],
        value: Option<Node<'t>>,
        branches: Branches<'t>,
    ) -> Schemas {
        let [outer] = schemas else { return self.expand_anew(schemas, value, branches) };
        let known = self.schema.expansions[outer.id].get_or_init(|| self.expansion(outer.id));
        if known.has_discriminator || known.has_logic && branches != Branches::All {
            return self.expand_anew(schemas, value, branches);
        }
        self.budget.step();
        let within =
            |inner: &Applied| Applied { id: inner.id, is_certain: inner.is_certain && outer.is_certain };
        known.applying.iter().map(within).collect()
    }

    fn expansion(&self, id: Id) -> Expansion {
        let applying = self.expand_anew(&only(id), None, Branches::All);
        let any = |test: fn(&Subschema) -> bool| applying.iter().any(|applied| test(&self.graph[applied.id]));
        Expansion {
            has_logic: any(lowering::has_logic),
            has_discriminator: any(|schema| schema.discriminator.is_some()),
            applying: applying[..].into(),
        }
    }

    fn expand_anew<'t>(
        &self,
        schemas: &[Applied],
        value: Option<Node<'t>>,
        branches: Branches<'t>,
    ) -> Schemas {
        let mut applying = Schemas::from_slice(schemas);
        let (mut seen, mut next) = (FxHashSet::default(), 0);
        while let Some(&outer) = applying.get(next) {
            self.budget.step();
            self.each_inner(&self.graph[outer.id], value, branches, &mut |id, is_certain| {
                let is_certain = is_certain && outer.is_certain;
                if seen.insert((id, is_certain)) {
                    applying.push(Applied { id, is_certain });
                }
            });
            next += 1;
        }
        applying
    }

    pub fn of_member(&self, applying: &[Applied], name: &str) -> Schemas {
        let mut found = Schemas::new();
        for outer in applying {
            let (schema, before) = (&self.graph[outer.id], found.len());
            let patterns = schema.edges_of(Keyword::PatternProperty).filter(|edge| self.matches(edge, name));
            let named = schema.property(name).into_iter().chain(patterns.map(|edge| edge.to));
            found.extend(named.map(|id| Applied { id, ..*outer }));
            if found.len() == before {
                found.extend(schema.target(Keyword::AdditionalProperties).map(|id| Applied { id, ..*outer }));
            }
        }
        self.or_unevaluated(found, applying, Keyword::UnevaluatedProperties)
    }

    pub fn of_element(&self, applying: &[Applied], index: usize) -> Schemas {
        let of = |outer: &Applied| {
            let schema = &self.graph[outer.id];
            let id = schema.targets(Keyword::PrefixItem).nth(index).or(schema.target(Keyword::Items))?;
            Some(Applied { id, ..*outer })
        };
        self.or_unevaluated(applying.iter().filter_map(of).collect(), applying, Keyword::UnevaluatedItems)
    }

    fn or_unevaluated(&self, mut found: Schemas, applying: &[Applied], keyword: Keyword) -> Schemas {
        if found.is_empty() {
            let of = |outer: &Applied| Some(Applied { id: self.graph[outer.id].target(keyword)?, ..*outer });
            found.extend(applying.iter().filter_map(of));
        }
        if found.len() > 1 {
            let mut seen = FxHashSet::default();
            found.retain(|applied| seen.insert((applied.id, applied.is_certain)));
        }
        found
    }

    fn each_inner<'t>(
        &self,
        schema: &Subschema,
        value: Option<Node<'t>>,
        branches: Branches<'t>,
        add: &mut dyn FnMut(Id, bool),
    ) {
        let judged =
            value.filter(|value| branches != Branches::All && branches != Branches::Open(Some(*value)));
        let condition = schema.target(Keyword::If).zip(judged).map(|(id, value)| self.holds(id, value));
        let mut has_choice = false;
        for edge in &schema.edges {
            match edge.keyword {
                Keyword::Ref | Keyword::AllOf => add(edge.to, true),
                Keyword::AnyOf | Keyword::OneOf | Keyword::Case => has_choice = true,
                Keyword::If if !matches!(branches, Branches::Open(_)) && condition != Some(false) => {
                    add(edge.to, false);
                }
                Keyword::Then if condition != Some(false) => add(edge.to, condition.is_some()),
                Keyword::Else if condition != Some(true) => add(edge.to, condition.is_some()),
                Keyword::DependentSchema if judged.is_none_or(|value| value.contains(&edge.name)) => {
                    add(edge.to, judged.is_some());
                }
                _ => {}
            }
        }
        if !has_choice {
            return;
        }
        let tag = schema.discriminator.as_deref().zip(value).and_then(|(name, value)| value.get(name));
        let tag = tag.filter(|tag| branches != Branches::Open(Some(*tag))).and_then(Node::as_str);
        if let Some(case) = schema.edges_of(Keyword::Case).find(|case| Some(&*case.name) == tag) {
            return add(case.to, true);
        }
        for keyword in [Keyword::OneOf, Keyword::AnyOf] {
            let all: Vec<Id> = schema.targets(keyword).collect();
            let left: Vec<Id> = match (judged, branches) {
                (Some(value), Branches::Open(rewritten)) => open_branches(self.graph, &all, value, rewritten),
                (Some(value), _) => all.iter().copied().filter(|id| self.holds(*id, value)).collect(),
                (None, _) => Vec::new(),
            };
            let left = if left.is_empty() { all } else { left };
            left.iter().for_each(|id| add(*id, left.len() == 1));
        }
    }
}

fn open_branches<'t>(graph: &Graph, all: &[Id], value: Node<'t>, rewritten: Option<Node<'t>>) -> Vec<Id> {
    let mut open = all.to_vec();
    open.retain(|id| graph.conjuncts(*id).all(|schema| schema.takes_type_of(value)));
    let tags = tags(graph, &open, value);
    open.retain(|id| tags.iter().all(|tag| Some(*tag) == rewritten || !rules_out(graph, *tag, *id)));
    let written = || value.members().filter(|member| Some(*member) != rewritten && !member.is_broken());
    let takes_all = |id: &Id| {
        graph.conjuncts(*id).all(|schema| !written().any(|member| forbids(graph, schema, member.key())))
    };
    if open.iter().any(takes_all) {
        open.retain(takes_all);
    }
    open
}

fn forbids(graph: &Graph, schema: &Subschema, name: &str) -> bool {
    let has_patterns = schema.target(Keyword::PatternProperty).is_some();
    let others = if has_patterns { None } else { schema.target(Keyword::AdditionalProperties) };
    schema.property(name).or(others).is_some_and(|id| graph[id].verdict == Some(false))
}

/// The members whose values tell branches apart, because some allow them and others do not.
pub fn tags<'t>(graph: &Graph, branches: &[Id], object: Node<'t>) -> Vec<Node<'t>> {
    let mut names = FxHashSet::default();
    let properties =
        branches.iter().flat_map(|id| graph.conjuncts(*id)).flat_map(|schema| &schema.properties);
    let present =
        properties.filter(|edge| names.insert(&edge.name)).filter_map(|edge| object.get(&edge.name));
    let is_tag = |member: &Node<'t>| {
        let mut pinning = branches.iter().filter(|id| graph.pinned(**id, member.key()).is_some());
        pinning.clone().any(|id| rules_out(graph, *member, *id))
            && pinning.any(|id| !rules_out(graph, *member, *id))
    };
    present.filter(|member| !member.is_container() && !member.is_broken()).filter(is_tag).collect()
}

pub fn rules_out(graph: &Graph, tag: Node<'_>, branch: Id) -> bool {
    graph
        .pinned(branch, tag.key())
        .is_some_and(|allowed| !allowed.iter().any(|value| values::equals(tag, value)))
}
