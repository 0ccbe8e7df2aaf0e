//! From the validator's errors to the mistakes that were made.

use jsonschema::error::{TypeKind, ValidationErrorKind as Error};
use jsonschema::{JsonTypeSet, ValidationError};
use serde_json::Value;

use super::applying::{Branches, only};
use super::compiled::Run;
use super::graph::{Id, Keyword, Subschema};
use super::problem::{self, Fault, Problem};
use super::validator::{self, Validator};
use super::{keywords, wording};
use crate::syntax::{Kind, Node, NodeId};
use crate::text::quote::{code, list};

pub struct Diagnosis<'r, 't> {
    pub run: &'r Run<'r>,
    pub validator: &'r Validator,
    pub value: Node<'t>,
    /// Whether the value is an excerpt, which may lack anything.
    pub is_partial: bool,
}

impl<'t> Diagnosis<'_, 't> {
    pub fn of(&self, id: Id, node: Node<'t>) -> Vec<Problem<'t>> {
        self.explain(&self.validator.errors(id, node, self.run.budget), node)
    }

    /// The errors are those of `subject` and its parts.
    pub(super) fn explain(&self, errors: &[ValidationError<'_>], subject: Node<'t>) -> Vec<Problem<'t>> {
        let mut problems = Vec::new();
        for error in errors {
            self.run.budget.step();
            self.add(error, subject, &mut problems);
        }
        problems.retain(|problem| !self.is_premature(problem));
        problem::distinct(problems)
    }

    fn add(&self, error: &ValidationError<'_>, subject: Node<'t>, problems: &mut Vec<Problem<'t>>) {
        let owner = self.validator.owner(error);
        let node = match error.kind() {
            Error::BacktrackLimitExceeded { .. } => place_of_match(error, subject),
            _ => self.node_at(error.instance()),
        };
        let node = node.unwrap_or(subject);
        let keyword = keywords::spelled(error.schema_path().as_str().rsplit('/').next().unwrap_or_default());
        let problem = |node, fault| Problem::new(node, owner, keyword, fault);
        let members = |names: &[String]| names.iter().filter_map(|name| node.get(name)).collect::<Vec<_>>();
        let fault = match error.kind() {
            Error::Type { kind: TypeKind::Single(kind) } => Fault::Type(JsonTypeSet::empty().insert(*kind)),
            Error::Type { kind: TypeKind::Multiple(kinds) } => Fault::Type(*kinds),
            Error::Enum { options } => Fault::Enum(options.as_array().cloned().unwrap_or_default()),
            Error::Constant { expected_value } => Fault::Enum(vec![Value::clone(expected_value)]),
            Error::Required { property } => missing(property.as_str().unwrap_or_default()),
            Error::Format { format } => Fault::Format(wording::format(format)),
            Error::BacktrackLimitExceeded { .. } => Fault::Undecided,
            Error::FalseSchema if node.is_member() && node != subject => unknown(),
            Error::FalseSchema => Fault::Forbidden,
            Error::AdditionalProperties { unexpected } => {
                return problems
                    .extend(members(unexpected).into_iter().map(|member| problem(member, unknown())));
            }
            Error::UnevaluatedProperties { unexpected } => {
                return self.add_unevaluated(problem(node, unknown()), members(unexpected), problems);
            }
            Error::UnevaluatedItems { unexpected } => {
                let elements = unexpected.iter().filter_map(|index| self.node_at(&index.parse().ok()?));
                return self.add_unevaluated(problem(node, Fault::Forbidden), elements.collect(), problems);
            }
            Error::PropertyNames { error } => {
                let member = error.instance().as_str().and_then(|name| node.get(name));
                let demand =
                    wording::demand(error.kind()).unwrap_or("be a name that the schema allows".to_owned());
                return problems.push(problem(member.unwrap_or(node), Fault::Name(demand)));
            }
            Error::UniqueItems => {
                let repeated = validator::first_repeated(node, self.run.budget).unwrap_or(node);
                let fault =
                    Fault::Constraint("repeats an earlier one; the elements must all differ".to_owned());
                return problems.push(problem(repeated, fault));
            }
            Error::AnyOf { context } | Error::OneOfNotValid { context } => {
                return problems.extend(self.of_meant_branch(problem(node, Fault::Forbidden), context));
            }
            Error::OneOfMultipleValid { .. } => self.ambiguity(owner, node),
            Error::Not { .. } => self.exclusion(owner, node),
            other => Fault::Constraint(wording::breach(other, node)),
        };
        problems.push(problem(node, fault));
    }

    fn node_at(&self, index: &Value) -> Option<Node<'t>> {
        Some(self.value.tree().node(NodeId::from_index(index.as_u64()? as usize)))
    }

    /// A failing `allOf` leaves its members unevaluated. That echo is no mistake of its own.
    fn add_unevaluated(&self, problem: Problem<'t>, parts: Vec<Node<'t>>, problems: &mut Vec<Problem<'t>>) {
        let Some(owner) = problem.owner else { return };
        let is_object = problem.node.is_object();
        let keyword = if is_object { Keyword::UnevaluatedProperties } else { Keyword::UnevaluatedItems };
        let Some(own) = self.run.graph[owner].target(keyword) else { return };
        let applying = self.run.expand(&only(owner), Some(problem.node), Branches::Satisfied);
        for part in parts {
            let schemas = match part.index() {
                Some(index) => self.run.of_element(&applying, index),
                None => self.run.of_member(&applying, part.key()),
            };
            if schemas.iter().any(|applied| applied.id != own) {
                continue;
            }
            if self.run.graph[own].verdict.is_some() {
                problems.push(Problem { node: part, ..problem.clone() });
            } else {
                problems.extend(self.of(own, part));
            }
        }
    }

    fn ambiguity(&self, owner: Option<Id>, node: Node<'t>) -> Fault {
        let graph = self.run.graph;
        let Some(schema) = owner.map(|owner| &graph[owner]) else {
            return Fault::NoMatch("fits several alternatives; it must fit only one".to_owned());
        };
        if let Some(name) = lacking_tag(schema, node) {
            return missing(name);
        }
        let satisfied: Vec<Id> =
            schema.targets(Keyword::OneOf).filter(|id| self.run.holds(*id, node)).collect();
        let sole_members: Option<Vec<&str>> =
            satisfied.iter().map(|id| sole_requirement(&graph[*id])).collect();
        Fault::NoMatch(match sole_members.filter(|_| node.is_object()) {
            Some(names) => {
                format!("has {}; it must have only one of them", list(names.into_iter().map(code), "and"))
            }
            None => {
                let names = wording::alternatives(graph, schema, Keyword::OneOf, &satisfied, "and");
                format!("fits {names}; it must fit only one")
            }
        })
    }

    fn exclusion(&self, owner: Option<Id>, node: Node<'t>) -> Fault {
        let graph = self.run.graph;
        let excluded = owner.and_then(|owner| graph[owner].target(Keyword::Not));
        let is_about_presence = |schema: &&Subschema| {
            node.is_object() && schema.required().next().is_some() && schema.all_edges().next().is_none()
        };
        Fault::Constraint(match excluded.map(|id| &graph[id]).filter(is_about_presence) {
            Some(schema) if schema.required().count() == 1 => {
                format!("must not have {}", list(schema.required().map(code), "and"))
            }
            Some(schema) => format!("must not have {} together", list(schema.required().map(code), "and")),
            None if node.is_container() => "has a form that the schema excludes with `not`".to_owned(),
            None => format!("is {}, which the schema excludes with `not`", node.shown()),
        })
    }

    /// Whether it may only be that the text is not finished.
    fn is_premature(&self, problem: &Problem<'t>) -> bool {
        let node = problem.node;
        let is_unwritten = |node: Node<'_>| {
            let is_ellipsis = |text| matches!(text, "..." | "…");
            node.kind() == Kind::Missing
                || node.is_broken() && !node.is_container()
                || self.is_partial && (is_ellipsis(node.key()) || node.as_str().is_some_and(is_ellipsis))
        };
        let is_unfinished = || {
            let is_in_doubt = |node: Node<'_>| is_unwritten(node) || node.is_cut_short();
            !node.tree().errors().is_empty() && node.descendants().chain([node]).any(is_in_doubt)
        };
        let is_about_name = matches!(
            problem.fault,
            Fault::Unknown { .. } | Fault::Undeclared { .. } | Fault::InPlaceOf(_) | Fault::OneWay
        );
        let is_only_value_hidden = node.is_broken() && !node.has_broken_key();
        match &problem.fault {
            _ if is_unwritten(node) && !(is_about_name && is_only_value_hidden) => true,
            Fault::Missing { name, .. } => self.is_partial || !node.lacks(name),
            Fault::Unknown { .. } => {
                node.key() == crate::rules::SCHEMA_MEMBER && node.parent().is_some_and(Node::is_root)
            }
            Fault::Constraint(_) | Fault::NoMatch(_) | Fault::MissingEither(_) | Fault::Enum(_)
                if node.is_container() =>
            {
                let asks_for_more =
                    matches!(problem.keyword, "minItems" | "minProperties" | "contains" | "minContains")
                        || problem.keyword == "oneOf" && matches!(problem.fault, Fault::NoMatch(_));
                self.is_partial && asks_for_more || is_unfinished()
            }
            _ => false,
        }
    }
}

pub fn missing(name: &str) -> Fault {
    Fault::Missing { name: name.to_owned(), stray: None }
}

fn unknown() -> Fault {
    Fault::Unknown { meant: None, choice: None }
}

/// The member that a schema asks for, if it asks for nothing else.
fn sole_requirement(schema: &Subschema) -> Option<&str> {
    let mut required = schema.required();
    let name = required.next()?;
    (required.next().is_none() && schema.all_edges().next().is_none()).then_some(name)
}

/// The path's first step is the question that the validator was asked.
fn place_of_match<'t>(error: &ValidationError<'_>, subject: Node<'t>) -> Option<Node<'t>> {
    let path = error.instance_path().as_str().strip_prefix('/')?;
    subject.follow(&path[path.find('/')?..])
}

/// The discriminating member, if the object does not have it.
pub fn lacking_tag<'s>(schema: &'s Subschema, node: Node<'_>) -> Option<&'s str> {
    schema.discriminator.as_deref().filter(|name| node.is_object() && !node.contains(name))
}
