//! Which branch of a `oneOf` or `anyOf` was meant, when none holds.

use std::cmp::Reverse;
use std::mem::discriminant;

use jsonschema::{JsonType, JsonTypeSet, ValidationError};

use super::diagnosis::{self, Diagnosis};
use super::graph::{Id, Keyword, Subschema};
use super::problem::{Fault, Problem};
use super::{applying, misspellings, values, wording};
use crate::syntax::Node;
use crate::text::quote::{code, list};

/// How far a value is from a branch. The fields are in their order of importance.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Distance {
    /// It breaks formats at most, or what it breaks is not yet written.
    Satisfied {
        formats: usize,
    },
    Near {
        wrong_tags: usize,
        known_members: Reverse<usize>,
        problems: usize,
    },
    OtherType,
    Forbidden,
}

struct Branch<'t> {
    id: Option<Id>,
    problems: Vec<Problem<'t>>,
    distance: Distance,
}

impl<'t> Diagnosis<'_, 't> {
    /// The problems of the closest branch; else those that the closest share; else that none matches.
    pub fn of_meant_branch(
        &self,
        whole: Problem<'t>,
        errors: &[Vec<ValidationError<'_>>],
    ) -> Vec<Problem<'t>> {
        let (graph, node) = (self.run.graph, whole.node);
        let schema = whole.owner.map(|owner| &graph[owner]);
        if let Some(name) = schema.and_then(|schema| diagnosis::lacking_tag(schema, node)) {
            return vec![Problem { fault: diagnosis::missing(name), ..whole }];
        }
        let is_any_of =
            whole.keyword == "anyOf" && schema.is_some_and(|schema| schema.target(Keyword::AnyOf).is_some());
        let keyword = if is_any_of { Keyword::AnyOf } else { Keyword::OneOf };
        let ids: Vec<Id> = schema.into_iter().flat_map(|schema| schema.targets(keyword)).collect();
        let tags = applying::tags(graph, &ids, node);
        let judge = |(index, errors): (usize, &Vec<ValidationError<'_>>)| {
            let (id, problems) = (ids.get(index).copied(), self.explain(errors, node));
            Branch { distance: self.distance(id, &problems, node, &tags), id, problems }
        };
        let mut closest: Vec<Branch<'t>> = errors.iter().enumerate().map(judge).collect();
        if let Some(types) = other_types(&closest, node) {
            return vec![Problem { fault: Fault::Type(types), ..whole }];
        }
        let has_rivals = closest.iter().filter(|branch| branch.distance < Distance::OtherType).count() > 1;
        let Some(least) = closest.iter().map(|branch| branch.distance).min() else { return Vec::new() };
        closest.retain(|branch| branch.distance == least);
        if let Some(forms) = formats_of(&closest, node) {
            return vec![Problem {
                fault: Fault::Format(forms),
                ..closest.swap_remove(0).problems.swap_remove(0)
            }];
        }
        if closest.len() == 1 || matches!(least, Distance::Satisfied { .. }) {
            let Branch { id, mut problems, .. } = closest.swap_remove(0);
            let name = id.filter(|_| has_rivals).and_then(|id| graph.title_of(id));
            for problem in problems.iter_mut().filter(|problem| is_about_members_of(node, problem)) {
                problem.branch = problem.branch.take().or(name.map(Box::from));
            }
            return problems;
        }
        let shared = shared_problems(&closest);
        if !shared.is_empty() {
            return shared;
        }
        let lacks = |branch: &Branch<'t>| match &branch.problems[..] {
            [Problem { node: object, fault: Fault::Missing { name, .. }, .. }] if *object == node => {
                Some(name.clone())
            }
            _ => None,
        };
        if let Some(names) = closest.iter().map(lacks).collect::<Option<Vec<_>>>() {
            return vec![Problem { fault: Fault::MissingEither(names), ..whole }];
        }
        vec![Problem { fault: Fault::NoMatch(self.describe_tie(schema, keyword, &closest, node)), ..whole }]
    }

    fn distance(
        &self,
        id: Option<Id>,
        problems: &[Problem<'t>],
        node: Node<'t>,
        tags: &[Node<'t>],
    ) -> Distance {
        if problems.iter().all(|problem| matches!(problem.fault, Fault::Format(_))) {
            return Distance::Satisfied { formats: problems.len() };
        }
        for problem in problems.iter().filter(|problem| problem.node == node) {
            match problem.fault {
                Fault::Forbidden => return Distance::Forbidden,
                Fault::Type(_) => return Distance::OtherType,
                Fault::Enum(_) if node.is_container() => return Distance::OtherType,
                _ => {}
            }
        }
        let rules_it_out =
            |tag: &&Node<'t>| id.is_some_and(|id| applying::rules_out(self.run.graph, **tag, id));
        Distance::Near {
            wrong_tags: tags.iter().filter(rules_it_out).count(),
            known_members: Reverse(id.map_or(0, |id| self.known_members(id, node))),
            problems: problems.len(),
        }
    }

    /// Two for each member that the branch names, and one for each that is like a missing one.
    fn known_members(&self, id: Id, object: Node<'t>) -> usize {
        let graph = self.run.graph;
        let parts = graph.closure(id, |keyword| keyword.is_in_place() && keyword != Keyword::Not);
        let required: Vec<&str> = parts.iter().flat_map(|id| graph[*id].required()).collect();
        let score = |member: Node<'t>| {
            self.run.budget.step();
            let key = member.key();
            if required.contains(&key) || parts.iter().any(|id| graph[*id].property(key).is_some()) {
                return 2;
            }
            let absent = required.iter().copied().filter(|name| !object.contains(name));
            usize::from(misspellings::meant_of_missing(key, absent).is_some())
        };
        object.members().map(score).sum()
    }

    fn describe_tie(
        &self,
        schema: Option<&Subschema>,
        keyword: Keyword,
        closest: &[Branch<'t>],
        node: Node<'t>,
    ) -> String {
        let stray = |branch: &Branch<'t>| match &branch.problems[..] {
            [first @ Problem { fault: Fault::Unknown { .. }, .. }, ..]
                if is_about_members_of(node, first) =>
            {
                Some(first.node)
            }
            _ => None,
        };
        if let Some(mut strays) = closest.iter().map(stray).collect::<Option<Vec<_>>>() {
            strays.sort_by_key(|member| member.id());
            strays.dedup();
            let names = list(strays.into_iter().map(|member| code(member.key())), "and");
            return format!("has {names}, which belong to different alternatives");
        }
        let demand = |branch: &Branch<'t>| match &branch.problems[..] {
            [only] if only.node == node => match &only.fault {
                Fault::Enum(allowed) => Some(format!("be {}", wording::choices(allowed))),
                _ => wording::demand_of(
                    only.keyword,
                    self.run.graph[only.owner?].assertions.get(only.keyword)?,
                ),
            },
            _ => None,
        };
        if let Some(demands) = closest.iter().map(demand).collect::<Option<Vec<_>>>() {
            let state = if node.is_container() { String::new() } else { format!("is {}; it ", node.shown()) };
            return format!("{state}must {}", list(demands, "or"));
        }
        let subject =
            if node.is_container() { String::new() } else { format!("is {}, which ", node.shown()) };
        let Some(schema) = schema else { return format!("{subject}fits none of its alternatives") };
        let all: Vec<Id> = schema.targets(keyword).collect();
        let tied: Vec<Id> = closest.iter().filter_map(|branch| branch.id).collect();
        let names = wording::alternatives(self.run.graph, schema, keyword, &tied, "or");
        if tied.len() < all.len() {
            format!("{subject}fits none of its alternatives; it comes closest to {names}")
        } else {
            format!("{subject}does not fit {names}")
        }
    }
}

/// Whether it is about which members `object` has, rather than about their values.
fn is_about_members_of<'t>(object: Node<'t>, problem: &Problem<'t>) -> bool {
    match problem.fault {
        Fault::Missing { .. } => problem.node == object,
        Fault::Unknown { .. } => problem.node.parent() == Some(object),
        _ => false,
    }
}

/// The formats of which the value should have one, if that is all that is wrong with it in each branch.
fn formats_of<'t>(branches: &[Branch<'t>], node: Node<'t>) -> Option<String> {
    let form = |branch: &Branch<'t>| match &branch.problems[..] {
        [Problem { node: own, fault: Fault::Format(form), .. }] if *own == node => Some(form.clone()),
        _ => None,
    };
    let mut forms = branches.iter().map(form).collect::<Option<Vec<_>>>()?;
    forms.dedup();
    Some(forms.join(", or "))
}

/// The types that the branches take, if the value has none of them and some branch names its type.
fn other_types<'t>(branches: &[Branch<'t>], node: Node<'t>) -> Option<JsonTypeSet> {
    let (mut types, mut names_type) = (JsonTypeSet::empty(), false);
    for branch in branches {
        match &branch.problems.first().filter(|problem| problem.node == node)?.fault {
            Fault::Type(taken) => (types, names_type) = (types.union(*taken), true),
            Fault::Enum(allowed) => {
                types = allowed.iter().map(JsonType::from).fold(types, JsonTypeSet::insert)
            }
            Fault::Forbidden => {}
            _ => return None,
        }
    }
    (names_type && !types.contains(values::type_of(node))).then_some(types)
}

/// What is wrong whichever of the branches is meant. What they allow instead is joined.
fn shared_problems<'t>(branches: &[Branch<'t>]) -> Vec<Problem<'t>> {
    let Some((first, others)) = branches.split_first() else { return Vec::new() };
    let join = |mut joined: Problem<'t>, branch: &Branch<'t>| {
        let start = branch.problems.partition_point(|other| other.node.id() < joined.node.id());
        let mut at_node = branch.problems[start..].iter().take_while(|other| other.node == joined.node);
        let is_joinable = matches!(joined.fault, Fault::Type(_) | Fault::Enum(_));
        let is_same = |other: &Fault| {
            *other == joined.fault || is_joinable && discriminant(other) == discriminant(&joined.fault)
        };
        let other = at_node.find(|other| is_same(&other.fault))?;
        match (&mut joined.fault, &other.fault) {
            (Fault::Type(types), Fault::Type(more)) => *types = types.union(*more),
            (Fault::Enum(values), Fault::Enum(more)) if values != more => values.extend(more.iter().cloned()),
            _ => {}
        }
        Some(joined)
    };
    first.problems.iter().filter_map(|problem| others.iter().try_fold(problem.clone(), join)).collect()
}
