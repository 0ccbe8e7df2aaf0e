//! Members that no schema declares, and the declared ones that they were meant to be.

use rustc_hash::{FxHashMap, FxHashSet};

use super::applying::{Applied, Branches};
use super::compiled::Run;
use super::graph::{Keyword, ROOT};
use super::members::Standing;
use super::problem::{Fault, Problem, Stray};
use super::{Dialect, Direction};
use crate::rules::SCHEMA_MEMBER;
use crate::syntax::Node;
use crate::text::nearest::{Guess, guess};
use crate::text::quote::{code, list};

/// Each stray member is compared with this many names at most.
const MOST_CANDIDATES: usize = 500;

/// What is reported of members that are not declared.
#[derive(Clone, Copy)]
pub struct Wanted {
    pub unknown: bool,
    pub undeclared: bool,
    pub is_api_body: bool,
}

/// That a required member is missing makes a likeness count for more, also in a very short name.
pub fn meant_of_missing<'a>(key: &str, missing: impl Iterator<Item = &'a str> + Clone) -> Option<Guess> {
    let lower = key.to_lowercase();
    let is_like = |name: &&str| {
        let name = name.to_lowercase();
        let (short, long) = if name.len() < lower.len() { (&name, &lower) } else { (&lower, &name) };
        let is_extended = long.starts_with(short) || long.ends_with(short);
        is_extended && 2 * short.len() >= long.len()
            || (2..=4).contains(&long.len()) && strsim::osa_distance(short, long) == 1
    };
    let missing = missing.take(MOST_CANDIDATES);
    let like = || Some(Guess { name: missing.clone().find(is_like)?.to_owned(), is_slip: false });
    guess(key, missing.clone()).or_else(like)
}

impl Run<'_> {
    /// Adds undeclared members, says what each stray one meant, and makes one problem of a misspelt required one.
    pub fn account_for_strays<'t>(&self, value: Node<'t>, problems: &mut Vec<Problem<'t>>, wanted: Wanted) {
        let has_one_way_members = self.schema.dialect == Dialect::OpenApi30
            && self.schema.direction != Direction::Any
            && self.graph.subschemas.iter().any(|schema| self.schema.direction.excludes(&schema.annotations));
        let mut strays = Strays {
            run: self,
            wanted,
            missing: FxHashMap::default(),
            unknown: FxHashMap::default(),
            merged: FxHashSet::default(),
        };
        for (at, problem) in problems.iter().enumerate() {
            match problem.fault {
                Fault::Missing { .. } | Fault::MissingEither(_) => {
                    strays.missing.entry(problem.node).or_default().push(at)
                }
                Fault::Unknown { .. } => _ = strays.unknown.insert(problem.node, at),
                _ => {}
            }
        }
        let checks_direction = has_one_way_members && wanted.is_api_body;
        if strays.missing.is_empty() && strays.unknown.is_empty() && !wanted.undeclared && !checks_direction {
            return;
        }
        self.each_object(value, Branches::All, &mut |object, applying| {
            strays.visit(object, applying, problems);
            if checks_direction {
                problems.extend(object.children().filter_map(|member| self.one_way(member, applying)));
            }
        });
        let mut at = 0;
        problems.retain(|_| (!strays.merged.contains(&at), at += 1).0);
    }

    fn one_way<'t>(&self, member: Node<'t>, applying: &[Applied]) -> Option<Problem<'t>> {
        let certain = applying.iter().filter(|applied| applied.is_certain);
        let mut declarations = certain.filter_map(|applied| self.graph[applied.id].property(member.key()));
        let is_excluded = |id: &_| {
            self.graph.conjuncts(*id).any(|schema| self.schema.direction.excludes(&schema.annotations))
        };
        let owner = declarations.find(is_excluded).filter(|_| !member.has_broken_key())?;
        Some(Problem::new(member, Some(owner), "", Fault::OneWay))
    }
}

/// The numbers are positions in the list of problems.
struct Strays<'r, 't> {
    run: &'r Run<'r>,
    wanted: Wanted,
    missing: FxHashMap<Node<'t>, Vec<usize>>,
    unknown: FxHashMap<Node<'t>, usize>,
    merged: FxHashSet<usize>,
}

impl<'t> Strays<'_, 't> {
    fn visit(&mut self, object: Node<'t>, applying: &[Applied], problems: &mut Vec<Problem<'t>>) {
        let mut missing = self.missing.remove(&object).unwrap_or_default();
        let mut unexplained = Vec::new();
        for member in object.children() {
            let standing = self.run.standing(applying, member.key());
            let unknown = if self.unknown.is_empty() { None } else { self.unknown.remove(&member) };
            let is_exempt = || {
                member.has_broken_key()
                    || member.key() == SCHEMA_MEMBER
                    || matches!(member.key(), "..." | "…")
            };
            if unknown.is_none() && standing == Standing::Declared || is_exempt() {
                continue;
            }
            self.run.budget.step();
            // A name that another branch declares is out of place, not misspelt.
            let is_misplaced = standing == Standing::Declared;
            let required = if is_misplaced {
                None
            } else {
                self.meant_required(member, applying, &mut missing, problems)
            };
            match (unknown, required) {
                (Some(at), Some((missing, meant))) if self.wanted.unknown => {
                    self.merged.insert(missing);
                    problems[at].fault = Fault::Unknown { meant: Some(meant), choice: None };
                }
                (_, Some((missing, meant))) => {
                    let stray = Some(Stray { key: member.key().to_owned(), is_slip: meant.is_slip });
                    problems[missing].fault = Fault::Missing { name: meant.name, stray };
                }
                (Some(at), None) if !is_misplaced => {
                    let (meant, choice) = (self.meant(member, applying), self.choice(applying));
                    unexplained.extend(meant.is_none().then_some(at));
                    problems[at].fault = Fault::Unknown { meant, choice };
                }
                (None, None) if self.wanted.undeclared && standing == Standing::Undeclared => {
                    let owner = applying
                        .iter()
                        .map(|applied| applied.id)
                        .find(|id| !self.run.graph[*id].properties.is_empty());
                    let fault = Fault::Undeclared { meant: self.meant(member, applying) };
                    problems.push(Problem::new(member, owner.or(Some(ROOT)), "properties", fault));
                }
                _ => {}
            }
        }
        if let ([stray], [missing], true) = (&unexplained[..], &missing[..], self.wanted.unknown) {
            self.merge_unlike(applying, *stray, *missing, problems);
        }
    }

    /// One member too many and one too few are most likely one member under a wrong name.
    fn merge_unlike(
        &mut self,
        applying: &[Applied],
        stray: usize,
        missing: usize,
        problems: &mut [Problem<'t>],
    ) {
        let mut names = match &problems[missing].fault {
            Fault::Missing { name, .. } => vec![name.clone()],
            Fault::MissingEither(names) => names.clone(),
            _ => Vec::new(),
        };
        names.retain(|name| self.could_hold(applying, name, problems[stray].node));
        if !names.is_empty() {
            self.merged.insert(missing);
            problems[stray].fault = Fault::InPlaceOf(names);
        }
    }

    /// Whether the member `name` takes the type that `value` has.
    fn could_hold(&self, applying: &[Applied], name: &str, value: Node<'t>) -> bool {
        let (graph, mut declarations) = (self.run.graph, self.run.declarations(applying, name));
        declarations.any(|id| graph.conjuncts(id).all(|schema| schema.takes_type_of(value)))
    }

    /// Takes the missing member that `stray` stands for off the list.
    fn meant_required(
        &self,
        stray: Node<'t>,
        applying: &[Applied],
        missing: &mut Vec<usize>,
        problems: &[Problem<'t>],
    ) -> Option<(usize, Guess)> {
        let name = |at: &usize| match &problems[*at].fault {
            Fault::Missing { name, .. } => name.as_str(),
            _ => "",
        };
        let mut meant =
            meant_of_missing(stray.key(), missing.iter().map(name).filter(|name| !name.is_empty()))?;
        // An optional member may be as close, or closer.
        if let Some(among_all) = self.meant(stray, applying) {
            if among_all.is_slip && !missing.iter().any(|at| name(at) == among_all.name) {
                return None;
            }
            meant.is_slip &= among_all.is_slip;
        }
        let position = missing.iter().position(|at| name(at) == meant.name)?;
        Some((missing.remove(position), meant))
    }

    fn meant(&self, stray: Node<'t>, applying: &[Applied]) -> Option<Guess> {
        let absent =
            self.declared(applying).take(MOST_CANDIDATES).filter(|name| stray.sibling(name).is_none());
        guess(stray.key(), absent)
    }

    /// "`a`, `b` and names that match `^x-`".
    fn choice(&self, applying: &[Applied]) -> Option<String> {
        let graph = self.run.graph;
        let patterns =
            applying.iter().flat_map(|applied| graph[applied.id].edges_of(Keyword::PatternProperty));
        let allowed = patterns.filter(|edge| graph[edge.to].verdict != Some(false));
        let names = self.declared(applying).map(|name| code(name).to_string());
        let choice =
            list(names.chain(allowed.map(|edge| format!("names that match {}", code(&edge.name)))), "and");
        (!choice.is_empty()).then_some(choice)
    }

    fn declared(&self, applying: &[Applied]) -> impl Iterator<Item = &str> {
        let (graph, mut seen) = (self.run.graph, FxHashSet::default());
        let properties = applying.iter().flat_map(move |applied| &graph[applied.id].properties);
        let allowed = properties.filter(move |edge| graph[edge.to].verdict != Some(false));
        allowed.map(|edge| &*edge.name).filter(move |name| seen.insert(*name))
    }
}
