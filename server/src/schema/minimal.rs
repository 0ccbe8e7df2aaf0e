//! The least value that a schema accepts, for starters, completion and "add what is missing".

use jsonschema::{JsonType, JsonTypeSet};
use regex_syntax::hir::{Class, Hir, HirKind};
use serde_json::{Map, Value};

use super::applying::{Applied, Schemas};
use super::compiled::Run;
use super::graph::{Edge, Id, Keyword, Subschema};
use super::{lowering, wording};
use crate::syntax::{self, Format};

const PLACEHOLDER: &str = "TODO";
const DEEPEST: usize = 32;
const MOST_ATTEMPTS: usize = 8;
/// Of a string or a list, whatever the schema asks for.
const LONGEST: usize = 1000;

impl Run<'_> {
    /// `None` if the schemas require themselves without end.
    pub fn minimal(&self, schemas: &[Applied]) -> Option<Value> {
        Builder { run: self, open: Vec::new() }.value(schemas, 0)
    }
}

struct Builder<'r> {
    run: &'r Run<'r>,
    /// The schemas of the containers that are being built.
    open: Vec<Schemas>,
}

/// The schemas that apply once one branch of each choice is taken.
#[derive(Default)]
struct Choice<'r> {
    ids: Vec<Id>,
    /// Discriminating members, with the values that select those branches.
    tags: Vec<(&'r str, &'r str)>,
    most_branches: usize,
}

impl<'r> Builder<'r> {
    /// Values that are built with another `variant` differ, where that is easy.
    fn value(&mut self, schemas: &[Applied], variant: usize) -> Option<Value> {
        if self.open.len() > DEEPEST
            || !schemas.is_empty() && self.open.iter().any(|open| open[..] == *schemas)
        {
            return None;
        }
        self.open.push(schemas.into());
        let value = self.first_that_holds(schemas, variant);
        self.open.pop();
        value
    }

    fn first_that_holds(&mut self, schemas: &[Applied], variant: usize) -> Option<Value> {
        let mut fallback = None;
        for attempt in 0..MOST_ATTEMPTS {
            let mut choice = Choice::default();
            let certain = schemas.iter().filter(|applied| applied.is_certain);
            let possible = schemas
                .iter()
                .find(|applied| !applied.is_certain && self.run.graph[applied.id].verdict != Some(false));
            certain.chain(possible).for_each(|applied| self.choose(applied.id, attempt, &mut choice));
            if let Some(value) = self.with_consequences(&mut choice, attempt, variant) {
                if choice
                    .ids
                    .iter()
                    .all(|id| !lowering::has_logic(&self.run.graph[*id]) || self.holds(*id, &value))
                {
                    return Some(value);
                }
                fallback.get_or_insert(value);
            }
            if attempt + 1 >= choice.most_branches {
                break;
            }
        }
        fallback
    }

    fn choose(&self, id: Id, attempt: usize, choice: &mut Choice<'r>) {
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            self.run.budget.step();
            if choice.ids.contains(&id) {
                continue;
            }
            choice.ids.push(id);
            let schema = &self.run.graph[id];
            let has_heirs = schema.has_heirs();
            let is_selected = has_heirs || schema.has_all_cases();
            for keyword in if is_selected { &[Keyword::Case][..] } else { &[Keyword::OneOf, Keyword::AnyOf] }
            {
                let mut edges =
                    schema.edges_of(*keyword).filter(|edge| !has_heirs || self.allows_its_name(schema, edge));
                let branches = edges.clone().count();
                let taken = edges.clone().find(|edge| choice.ids.contains(&edge.to));
                let Some(branch) = taken.or(edges.nth(attempt % branches.max(1))) else {
                    continue;
                };
                choice.most_branches = choice.most_branches.max(branches);
                choice
                    .tags
                    .extend(schema.discriminator.as_deref().filter(|_| is_selected).zip(Some(&*branch.name)));
                pending.push(branch.to);
            }
            pending.extend(
                schema.edges.iter().rev().filter(|edge| edge.keyword.always_applies()).map(|edge| edge.to),
            );
        }
    }

    fn allows_its_name(&self, parent: &Subschema, case: &Edge) -> bool {
        let listed = parent.discriminator.as_deref().and_then(|name| self.run.graph.pinned(case.to, name));
        listed.is_none_or(|values| values.iter().any(|value| value.as_str() == Some(&*case.name)))
    }

    /// The value by which a `discriminator` elsewhere selects these schemas, unless they list other values.
    fn own_tag(&self, all: &All<'r>, applying: &[Applied], name: &str) -> Option<Value> {
        let (_, tag) = all.0.iter().flat_map(|schema| &schema.tags).find(|(member, _)| **member == *name)?;
        let tag = Value::from(&**tag);
        let mut lists = applying.iter().filter_map(|applied| self.run.graph.pinned(applied.id, name));
        lists.all(|values| values.contains(&tag)).then_some(tag)
    }

    /// Builds a value, and again if that brings a `then`, an `else` or a dependent schema into play.
    fn with_consequences(
        &mut self,
        choice: &mut Choice<'r>,
        attempt: usize,
        variant: usize,
    ) -> Option<Value> {
        let value = self.build(choice, variant)?;
        let before = choice.ids.len();
        for at in 0..before {
            let schema = &self.run.graph[choice.ids[at]];
            let outcome =
                |condition| if self.holds(condition, &value) { Keyword::Then } else { Keyword::Else };
            let consequence =
                schema.target(Keyword::If).and_then(|condition| schema.target(outcome(condition)));
            let dependents =
                schema.edges_of(Keyword::DependentSchema).filter(|edge| value.get(&*edge.name).is_some());
            for id in dependents.map(|edge| edge.to).chain(consequence) {
                self.choose(id, attempt, choice);
            }
        }
        if choice.ids.len() == before { Some(value) } else { self.build(choice, variant) }
    }

    fn holds(&self, id: Id, value: &Value) -> bool {
        syntax::read_str(&value.to_string(), Format::Json).root().is_some_and(|root| self.run.holds(id, root))
    }

    fn build(&mut self, choice: &Choice<'r>, variant: usize) -> Option<Value> {
        let all = All(choice.ids.iter().map(|id| &self.run.graph[*id]).collect());
        if let Some(value) = all.listed_value(variant) {
            return Some(value.clone());
        }
        let applying: Schemas = choice.ids.iter().map(|id| Applied { id: *id, is_certain: true }).collect();
        Some(match all.kind() {
            JsonType::Object => self.object(&all, &applying, &choice.tags)?,
            JsonType::Array => self.list(&all, &applying)?,
            JsonType::String => all.string(variant).into(),
            JsonType::Integer => all.number(true, variant),
            JsonType::Number => all.number(false, variant),
            JsonType::Boolean => (variant % 2 == 1).into(),
            JsonType::Null => Value::Null,
        })
    }

    fn object(&mut self, all: &All<'r>, applying: &[Applied], tags: &[(&'r str, &'r str)]) -> Option<Value> {
        let declared = || all.0.iter().flat_map(|schema| &schema.properties).map(|edge| &*edge.name);
        let mut needed: Vec<&str> = all.0.iter().flat_map(|schema| schema.required()).collect();
        needed.extend(tags.iter().map(|(name, _)| name));
        for (name, others) in all.arguments("dependentRequired").filter_map(Value::as_object).flatten() {
            if needed.contains(&name.as_str()) {
                needed.extend(others.as_array().into_iter().flatten().filter_map(Value::as_str));
            }
        }
        let least = all.greatest("minProperties").unwrap_or_default() as usize;
        let needed_set: rustc_hash::FxHashSet<&str> = needed.iter().copied().collect();
        let in_order = declared().filter(|name| needed_set.contains(name)).chain(needed.iter().copied());
        let mut members = Map::new();
        for name in in_order.chain(declared()) {
            if members.contains_key(name) || !needed_set.contains(name) && members.len() >= least {
                continue;
            }
            let value = match tags.iter().find(|(tag, _)| *tag == name) {
                Some((_, selector)) => (*selector).into(),
                None => self
                    .own_tag(all, applying, name)
                    .or_else(|| self.value(&self.run.of_member(applying, name), 0))?,
            };
            members.insert(name.to_owned(), value);
        }
        for number in members.len()..least.min(LONGEST) {
            let name = self.free_name(all, number, &members);
            members.insert(name.clone(), self.value(&self.run.of_member(applying, &name), 0)?);
        }
        Some(members.into())
    }

    /// A name for one more member of a map, such as its patterns or `propertyNames` allow.
    fn free_name(&mut self, all: &All<'r>, number: usize, members: &Map<String, Value>) -> String {
        let names = all.0.iter().filter_map(|schema| schema.target(Keyword::PropertyNames));
        let names: Schemas = names.map(|id| Applied { id, is_certain: true }).collect();
        let mut patterns = all.0.iter().flat_map(|schema| schema.edges_of(Keyword::PatternProperty));
        let pattern = patterns.find(|edge| self.run.graph[edge.to].verdict != Some(false));
        let candidate = |variant: usize| match pattern {
            Some(edge) => matching(&edge.name, variant + 1),
            None if names.is_empty() => None,
            None => self.value(&names, variant)?.as_str().map(str::to_owned),
        };
        let mut candidates = (number..number + MOST_ATTEMPTS).filter_map(candidate);
        candidates.find(|name| !members.contains_key(name)).unwrap_or_else(|| format!("key{}", number + 1))
    }

    fn list(&mut self, all: &All<'r>, applying: &[Applied]) -> Option<Value> {
        let contained: Schemas = all
            .0
            .iter()
            .filter_map(|schema| schema.target(Keyword::Contains))
            .map(|id| Applied { id, is_certain: true })
            .collect();
        let least_contained =
            if contained.is_empty() { 0.0 } else { all.greatest("minContains").unwrap_or(1.0) };
        let length = all.greatest("minItems").unwrap_or_default().max(least_contained) as usize;
        let is_unique = all.arguments("uniqueItems").any(|argument| argument == true);
        let element = |index: usize| {
            let mut schemas = self.run.of_element(applying, index);
            if index < least_contained as usize {
                schemas.extend_from_slice(&contained);
            }
            self.value(&schemas, if is_unique { index } else { 0 })
        };
        (0..length.min(LONGEST)).map(element).collect()
    }
}

/// Schemas that must all hold.
struct All<'r>(Vec<&'r Subschema>);

impl<'r> All<'r> {
    fn arguments(&self, keyword: &str) -> impl Iterator<Item = &'r Value> {
        self.0.iter().filter_map(move |schema| schema.assertions.get(keyword))
    }

    fn greatest(&self, keyword: &str) -> Option<f64> {
        self.arguments(keyword).filter_map(Value::as_f64).reduce(f64::max)
    }

    fn least(&self, keyword: &str) -> Option<f64> {
        self.arguments(keyword).filter_map(Value::as_f64).reduce(f64::min)
    }

    fn listed_value(&self, variant: usize) -> Option<&'r Value> {
        let lists = || self.0.iter().filter_map(|schema| schema.allowed());
        let shortest = lists().min_by_key(|values| values.len())?;
        let is_allowed = |value: &&Value| lists().all(|values| values.contains(value));
        let default = self.0.iter().find_map(|schema| schema.annotations.default.as_ref());
        let in_turn =
            shortest.iter().take(LONGEST).filter(|value| !value.is_null()).filter(is_allowed).nth(variant);
        default.filter(|_| variant == 0).filter(is_allowed).or(in_turn).or(shortest.first())
    }

    fn kind(&self) -> JsonType {
        use JsonType::{Array, Boolean, Integer, Null, Number, Object, String};
        let with_integer =
            |types: JsonTypeSet| if types.contains(Number) { types.insert(Integer) } else { types };
        let types = self.0.iter().filter_map(|schema| schema.types()).map(with_integer);
        let types = types.fold(JsonTypeSet::all(), JsonTypeSet::intersect);
        let has = |keywords: &[&str]| {
            self.0
                .iter()
                .flat_map(|schema| &schema.keyword_spans)
                .any(|(keyword, _)| keywords.contains(keyword))
        };
        let implied = [
            (
                Object,
                &["properties", "required", "additionalProperties", "patternProperties", "minProperties"][..],
            ),
            (Array, &["items", "prefixItems", "contains", "minItems"]),
            (Number, &["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"]),
        ];
        let implied = implied.into_iter().filter(|(_, keywords)| has(keywords)).map(|(kind, _)| kind);
        implied
            .chain([String, Object, Array, Number, Integer, Boolean])
            .find(|kind| types.contains(*kind))
            .unwrap_or(Null)
    }

    fn string(&self, variant: usize) -> String {
        let least = (self.greatest("minLength").unwrap_or_default() as usize).min(LONGEST);
        let most = self.least("maxLength").map_or(usize::MAX, |most| most as usize);
        if let Some(pattern) = self.arguments("pattern").find_map(Value::as_str) {
            let samples =
                self.0.iter().flat_map(|schema| [&schema.annotations.example, &schema.annotations.default]);
            let given = || samples.flatten().find_map(Value::as_str).map(str::to_owned);
            if let Some(text) = matching(pattern, least.max(variant + 1).min(most)).or_else(given) {
                return text;
            }
        }
        if let Some(sample) =
            self.arguments("format").filter_map(Value::as_str).find_map(wording::sample_of_format)
        {
            return sample.to_owned();
        }
        let number = if variant == 0 { String::new() } else { variant.to_string() };
        let text = format!("{:_<least$}", number + PLACEHOLDER);
        text[..text.len().min(most)].to_owned()
    }

    fn number(&self, is_integer: bool, variant: usize) -> Value {
        let step =
            self.greatest("multipleOf").filter(|step| !is_integer || step.fract() == 0.0).unwrap_or(1.0);
        let (above, below) = (self.greatest("exclusiveMinimum"), self.least("exclusiveMaximum"));
        let (least, most) = (self.greatest("minimum"), self.least("maximum"));
        let first = [least.map(|n| (n / step).ceil()), above.map(|n| (n / step).floor() + 1.0)];
        let last = [most.map(|n| (n / step).floor()), below.map(|n| (n / step).ceil() - 1.0)];
        let first = first.into_iter().flatten().fold(f64::MIN, f64::max);
        let last = last.into_iter().flatten().fold(f64::MAX, f64::min);
        let number = match least.or(above).zip(most.or(below)) {
            Some((low, high)) if first > last => low.midpoint(high),
            _ => (first.max(0.0) + variant as f64).min(last) * step,
        };
        // Multiplying by 0.1 leaves a trace in the last digits.
        let number: f64 = format!("{number:.14e}").parse().unwrap_or(number);
        if number.fract() == 0.0 && number.abs() < 1e15 { (number as i64).into() } else { number.into() }
    }
}

/// A text of at least `least` characters that a pattern matches, unless that looks around or back.
fn matching(pattern: &str, least: usize) -> Option<String> {
    let hir = regex_syntax::parse(pattern).ok()?;
    let write = |mut spare: usize| {
        let mut text = String::new();
        write_match(&hir, &mut spare, &mut text);
        text
    };
    Some(write(least.max(1).saturating_sub(write(0).chars().count())))
}

/// Repetitions run beyond their least until `spare` is used up.
fn write_match(hir: &Hir, spare: &mut usize, text: &mut String) {
    match hir.kind() {
        HirKind::Literal(literal) => text.push_str(&String::from_utf8_lossy(&literal.0)),
        HirKind::Class(Class::Unicode(class)) => {
            let holds = |c: &char| class.iter().any(|range| (range.start()..=range.end()).contains(c));
            text.extend(
                ('a'..='z')
                    .chain('A'..='Z')
                    .chain('0'..='9')
                    .chain('!'..='~')
                    .find(holds)
                    .or(class.iter().next().map(|range| range.start())),
            );
        }
        HirKind::Repetition(repetition) => {
            let extra =
                (*spare).min(repetition.max.map_or(usize::MAX, |max| (max - repetition.min) as usize));
            *spare -= extra;
            for _ in 0..(repetition.min as usize + extra).min(LONGEST) {
                let before = text.len();
                write_match(&repetition.sub, spare, text);
                if text.len() == before || text.len() > LONGEST {
                    break;
                }
            }
        }
        HirKind::Capture(capture) => write_match(&capture.sub, spare, text),
        HirKind::Concat(parts) => parts.iter().for_each(|part| write_match(part, spare, text)),
        HirKind::Alternation(choices) => write_match(&choices[0], spare, text),
        HirKind::Empty | HirKind::Look(_) | HirKind::Class(Class::Bytes(_)) => {}
    }
}
