//! Which schema of an API a payload file follows: by its name, or else by the members that it has.

mod candidates;
mod file_name;

use std::cmp::Reverse;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::candidates::{Candidate, Candidates, Use};
use self::file_name::FileName;
use super::{Api, BodyName};
use crate::schema::{Direction, Fit, Schema};
use crate::syntax::Node;
use crate::text::quote::code;
use crate::vfs::Loader;

/// Of a list, this many elements decide which schemas are worth comparing.
const SAMPLED: usize = 8;

/// A schema that a payload may follow.
#[derive(Clone)]
pub struct Guess {
    pub schema: Arc<Schema>,
    /// The operation and the body that have it, unless it is only a component.
    pub body: Option<(String, BodyName)>,
    /// The definition's own file.
    pub api: Arc<Path>,
    /// Whether the payload is a list, and the schema that of each element.
    pub is_for_elements: bool,
    /// Completes "because …".
    pub reason: String,
}

pub struct Guesser<'t> {
    loader: &'t Loader<'t>,
    api: Arc<Path>,
    candidates: Arc<Result<Candidates, String>>,
    name: FileName,
}

struct Scored {
    index: usize,
    fit: Fit,
    guess: Guess,
}

impl<'t> Guesser<'t> {
    /// For the payload at `file`. `body` outweighs what its name says. Fails if the definition cannot be used.
    pub fn new(
        loader: &'t Loader<'t>,
        api: &Path,
        file: Option<&Path>,
        body: Option<&BodyName>,
    ) -> Result<Self, String> {
        let candidates = loader.memo(api, || Api::load(loader, api).map(|api| Candidates::of(&api, loader)));
        if let Err(why) = &*candidates {
            return Err(why.clone());
        }
        let mut name = FileName::read(file.unwrap_or(Path::new("")));
        name.body = body.cloned().or(name.body);
        Ok(Self { loader, api: api.into(), candidates, name })
    }

    fn candidates(&self) -> &Candidates {
        self.candidates.as_ref().as_ref().expect("`new` has refused a definition that cannot be used")
    }

    /// The one schema that a value clearly follows. An empty file has no value.
    pub fn guess(&self, value: Option<Node<'_>>) -> Option<Guess> {
        let Some(value) = value.filter(|value| !value.is_container() || !value.is_empty()) else {
            return self.by_operation(None).map(|named| named.guess).or_else(|| self.by_schema_name());
        };
        match self.by_operation(Some(value)) {
            // The name may be meant otherwise, if the members are plainly those of another schema.
            Some(named) if named.fit.undeclared > named.fit.declared => {
                Some(self.by_members(value).unwrap_or(named.guess))
            }
            Some(named) => Some(named.guess),
            None => self.by_members(value),
        }
    }

    /// The schemas that a person may want to choose from, the best first.
    pub fn alternatives(&self, value: Node<'_>) -> Vec<Guess> {
        self.ranked(value, usize::MAX).into_iter().map(|scored| scored.guess).collect()
    }

    fn named_operations(&self) -> Vec<&Vec<(usize, Use)>> {
        let by_phrase = &self.candidates().operations_by_phrase;
        let exact = self.name.phrases.iter().find_map(|phrase| by_phrase.get(phrase));
        let with_slip = || {
            let is_near =
                |known: &str| self.name.phrases.iter().any(|phrase| file_name::is_slip(phrase, known));
            by_phrase
                .iter()
                .filter(|(known, _)| is_near(known))
                .flat_map(|(_, found)| found.clone())
                .collect()
        };
        let mut positions: Vec<usize> = exact.cloned().unwrap_or_else(with_slip);
        positions.sort_unstable();
        positions.dedup();
        positions.into_iter().map(|position| &self.candidates().operations[position]).collect()
    }

    fn by_operation(&self, value: Option<Node<'_>>) -> Option<Scored> {
        let operations = self.named_operations();
        let bodies = operations.iter().flat_map(|bodies| {
            let closest = bodies.iter().filter_map(|(_, used)| self.distance(&used.body)).min();
            bodies.iter().filter(move |(_, used)| closest.is_some() && self.distance(&used.body) == closest)
        });
        let is_only = bodies.clone().count() == 1;
        let scored = bodies.filter_map(|&(index, ref used)| {
            let reason =
                format!("its name suggests the {} of {}", used.body.describe(), code(&used.operation));
            let guess = Guess { reason, ..self.guess_of(&self.candidates().all[index], Some(used))? };
            // Measuring the fit takes as long as the check itself.
            let doubtful = value.filter(|value| !is_only || !self.knows_all_members(index, *value));
            let fit = doubtful.map(|value| guess.schema.fit(value)).unwrap_or_default();
            Some((Scored { index, fit, guess }, is_failure(&used.body)))
        });
        let best = scored.min_by_key(|(scored, is_failure)| {
            (Reverse(scored.fit.declared), *is_failure, scored.fit.missing)
        });
        best.map(|(scored, _)| scored)
    }

    fn knows_all_members(&self, index: usize, value: Node<'_>) -> bool {
        let declaring = |member: Node<'_>| self.candidates().by_member.get(member.key());
        value.is_object()
            && value.members().all(|member| declaring(member).is_some_and(|all| all.contains(&index)))
    }

    /// How far a declared body is from the one that the name asks for, if it can be that one.
    fn distance(&self, body: &BodyName) -> Option<u8> {
        match (&self.name.body, body) {
            (None, _)
            | (Some(BodyName::Request), BodyName::Request)
            | (Some(BodyName::Response), BodyName::Status(_)) => Some(0),
            (Some(BodyName::Status(wanted)), BodyName::Status(status)) => {
                let range = format!("{}XX", wanted.get(..1)?);
                let rank =
                    [wanted, &range, "default"].iter().position(|key| key.eq_ignore_ascii_case(status))?;
                Some(rank as u8)
            }
            _ => None,
        }
    }

    fn named_schema(&self) -> Option<usize> {
        self.name.phrases.iter().find_map(|phrase| self.candidates().schemas_by_phrase.get(phrase)).copied()
    }

    fn by_schema_name(&self) -> Option<Guess> {
        let candidate = &self.candidates().all[self.named_schema()?];
        let guess = self.guess_of(candidate, self.uses(candidate, None).0)?;
        Some(Guess { reason: "its name suggests it".to_owned(), ..guess })
    }

    fn by_members(&self, value: Node<'_>) -> Option<Guess> {
        let mut ranked = self.ranked(value, 1);
        ranked.retain(|scored| is_plausible(&scored.fit));
        let most = ranked.first()?.fit.declared;
        ranked.retain(|scored| scored.fit.declared == most);
        if let Some(named) = ranked.iter().position(|scored| Some(scored.index) == self.named_schema()) {
            return Some(ranked.swap_remove(named).guess);
        }
        self.drop_parts_of_bodies(&mut ranked);
        keep_least(&mut ranked, |scored| {
            (scored.guess.is_for_elements, scored.fit.undeclared, scored.fit.missing)
        });
        if self.name.body.is_some() {
            keep_least(&mut ranked, |scored| {
                scored.guess.body.as_ref().and_then(|(_, body)| self.distance(body)).is_none()
            });
        }
        keep_least(&mut ranked, |scored| {
            !scored.guess.is_for_elements && !scored.guess.schema.is_valid(value)
        });
        let [only] = <[Scored; 1]>::try_from(ranked).ok()?;
        Some(only.guess)
    }

    /// A body that lacks one required member is still that body, and not the component that it extends.
    fn drop_parts_of_bodies(&self, ranked: &mut Vec<Scored>) {
        let all = &self.candidates().all;
        let is_within = |part: &Scored, body: &Scored| {
            all[part.index].uses.is_empty()
                && !all[body.index].uses.is_empty()
                && all[body.index].parts.contains(&part.index)
                && body.fit.missing <= part.fit.missing + 1
        };
        let within = ranked.iter().filter(|part| ranked.iter().any(|body| is_within(part, body)));
        let within: FxHashSet<usize> = within.map(|part| part.index).collect();
        ranked.retain(|scored| !within.contains(&scored.index));
    }

    /// Only schemas that know nearly as many top-level names as the best one are compared in depth.
    fn ranked(&self, value: Node<'_>, slack: usize) -> Vec<Scored> {
        let objects = value.elements().take(SAMPLED).chain([value]);
        let names: FxHashSet<&str> = objects.flat_map(Node::members).map(Node::key).collect();
        let mut known = FxHashMap::<usize, usize>::default();
        for index in names.iter().filter_map(|name| self.candidates().by_member.get(*name)).flatten() {
            if value.is_array() || !self.candidates().all[*index].is_list {
                *known.entry(*index).or_default() += 1;
            }
        }
        let most = known.values().copied().max().unwrap_or(0);
        let close = known.into_iter().filter(|(_, count)| most - count <= slack);
        let mut ranked: Vec<Scored> = close.filter_map(|(index, _)| self.score(index, value)).collect();
        ranked.sort_by_key(|scored| (Reverse(scored.fit.declared), scored.fit.missing, scored.index));
        ranked
    }

    fn score(&self, index: usize, value: Node<'_>) -> Option<Scored> {
        let candidate = &self.candidates().all[index];
        let is_for_elements = value.is_array() && !candidate.is_list;
        let values =
            || value.elements().filter(|_| is_for_elements).chain((!is_for_elements).then_some(value));
        let score = |used: Option<&Use>| {
            let guess = Guess { is_for_elements, ..self.guess_of(candidate, used)? };
            let fit = values().map(|value| guess.schema.fit(value)).fold(Fit::default(), |sum, fit| Fit {
                declared: sum.declared + fit.declared,
                undeclared: sum.undeclared + fit.undeclared,
                missing: sum.missing + fit.missing,
            });
            Some(Scored { index, fit, guess })
        };
        let (likelier, other) = self.uses(candidate, Some(values().next()?));
        let first = score(likelier)?;
        let second = if first.fit.missing > 0 && other.is_some() { score(other) } else { None };
        Some(second.filter(|second| second.fit.missing < first.fit.missing).unwrap_or(first))
    }

    /// The likelier body with this schema, and one that travels the other way and so requires other members.
    fn uses<'c>(
        &self,
        candidate: &'c Candidate,
        value: Option<Node<'_>>,
    ) -> (Option<&'c Use>, Option<&'c Use>) {
        let wanted = || candidate.uses.iter().filter(|used| self.distance(&used.body).is_some());
        let response = wanted().find(|used| used.body != BodyName::Request);
        let request = wanted().find(|used| used.body == BodyName::Request);
        let is_written =
            value.is_some_and(|value| candidate.write_only.iter().any(|name| value.contains(name)));
        if response.is_some() && !is_written {
            (response, request)
        } else {
            (request.or(response).or(candidate.uses.first()), None)
        }
    }

    fn guess_of(&self, candidate: &Candidate, used: Option<&Use>) -> Option<Guess> {
        let direction = used.map_or(Direction::Any, |used| used.body.direction());
        Some(Guess {
            schema: Schema::at(
                self.loader,
                candidate.address.node(self.loader)?,
                candidate.dialect,
                direction,
            ),
            body: used.map(|used| (used.operation.clone(), used.body.clone())),
            api: self.api.clone(),
            is_for_elements: false,
            reason: "its members fit that schema best".to_owned(),
        })
    }
}

fn is_failure(body: &BodyName) -> bool {
    *body != BodyName::Request && !body.is_success()
}

/// One shared name, such as `id`, is a coincidence unless it is all there is.
fn is_plausible(fit: &Fit) -> bool {
    let faults = fit.undeclared.max(fit.missing);
    fit.declared >= 2 && faults <= fit.declared || fit.declared == 1 && faults == 0
}

fn keep_least<K: Ord>(ranked: &mut Vec<Scored>, key: impl Fn(&Scored) -> K) {
    if ranked.len() > 1 {
        let least = ranked.iter().map(&key).min();
        ranked.retain(|scored| Some(key(scored)) == least);
    }
}
