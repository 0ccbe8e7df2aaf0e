//! JSON pointers with wildcards, such as `/items/*` and `/**/price`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Node;
use crate::text::quote::string;

/// A pointer in which `*` is any member or element, and `**` any depth, none included.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PointerPattern(Vec<Step>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Step {
    Named(String),
    Any,
    AnyDepth,
}

/// The nodes that the same patterns name.
pub struct Matches<'t> {
    /// Positions among the patterns, in order.
    pub patterns: Vec<usize>,
    pub nodes: Vec<Node<'t>>,
}

impl PointerPattern {
    pub fn parse(pattern: &str) -> Result<Self, String> {
        if !pattern.is_empty() && !pattern.starts_with('/') {
            return Err(format!("a pointer starts with `/`, as in {}", string(&format!("/{pattern}"))));
        }
        if pattern.split('~').skip(1).any(|rest| !rest.starts_with(['0', '1'])) {
            return Err("in a pointer, `~` is written `~0`, and `/` within a name `~1`".to_owned());
        }
        let step = |step: &str| match step {
            "*" => Step::Any,
            "**" => Step::AnyDepth,
            name => Step::Named(name.replace("~1", "/").replace("~0", "~")),
        };
        Ok(Self(pattern.split('/').skip(1).map(step).collect()))
    }

    /// What the patterns name at or below `roots`. It takes one pass, however many they are.
    pub fn find_all<'t>(patterns: &[&Self], roots: impl Iterator<Item = Node<'t>>) -> Vec<Matches<'t>> {
        let mut automaton = Automaton::new(patterns);
        let mut pending: Vec<(Node<'t>, usize)> = roots.map(|root| (root, START)).collect();
        let mut nodes: Vec<Vec<Node<'t>>> = Vec::new();
        // YAML aliases and merges may lead to one container many times, or in a circle.
        let mut shared = FxHashSet::default();
        while let Some((node, state)) = pending.pop() {
            if !automaton.states[state].matched.is_empty() {
                nodes.resize_with(automaton.states.len(), Vec::new);
                nodes[state].push(node);
            }
            if !node.is_container() || node.is_alias() && !shared.insert((node.target().id(), state)) {
                continue;
            }
            for (index, child) in node.children().enumerate() {
                let next = automaton.next(state, child, node.is_array().then_some(index));
                let is_merged = || child.parent() != Some(node.target());
                if next != DEAD
                    && (!child.is_container() || !is_merged() || shared.insert((child.id(), next)))
                {
                    pending.push((child, next));
                }
            }
        }
        let found = automaton.states.into_iter().zip(nodes).filter(|(_, nodes)| !nodes.is_empty());
        found.map(|(state, nodes)| Matches { patterns: state.matched, nodes }).collect()
    }

    /// Whether it names the value that these keys and indices lead to.
    pub fn names(&self, path: &[&str]) -> bool {
        let patterns = [self];
        let mut automaton = Automaton::new(&patterns);
        let end = path.iter().fold(START, |state, step| automaton.next_by_name(state, step));
        !automaton.states[end].matched.is_empty()
    }

    /// Whether it goes to or through the member at `path` by its name, and not at any depth.
    pub fn spells_out(&self, path: &[&str]) -> bool {
        let Some(steps) = self.0.get(..path.len()) else { return false };
        let fits = |(step, name): (&Step, &&str)| match step {
            Step::Named(wanted) => wanted == name,
            step => *step == Step::Any,
        };
        matches!(steps.last(), Some(Step::Named(_))) && steps.iter().zip(path).all(fits)
    }
}

const DEAD: usize = 0;
const START: usize = 1;

/// A pattern's position among the others, and how many of its steps are taken.
type Progress = (usize, usize);

/// Its states are made when they are first reached.
struct Automaton<'p> {
    patterns: &'p [&'p PointerPattern],
    states: Vec<State<'p>>,
    ids: FxHashMap<Vec<Progress>, usize>,
}

struct State<'p> {
    progress: Vec<Progress>,
    matched: Vec<usize>,
    /// The state after each name that some pattern waits for, and after any other.
    named: FxHashMap<&'p str, Option<usize>>,
    other: Option<usize>,
    waits_for_index: bool,
}

impl<'p> Automaton<'p> {
    fn new(patterns: &'p [&'p PointerPattern]) -> Self {
        let mut automaton = Self { patterns, states: Vec::new(), ids: FxHashMap::default() };
        automaton.add(Vec::new());
        let start = automaton.closed((0..patterns.len()).map(|pattern| (pattern, 0)).collect());
        automaton.add(start);
        automaton
    }

    #[inline]
    fn next(&mut self, state: usize, child: Node<'_>, index: Option<usize>) -> usize {
        match index {
            None => self.next_by_name(state, child.key()),
            Some(index) if self.states[state].waits_for_index => self.next_by_name(state, &index.to_string()),
            Some(_) => self.next_by_other(state),
        }
    }

    fn next_by_name(&mut self, state: usize, name: &str) -> usize {
        match self.states[state].named.get_key_value(name) {
            Some((_, Some(next))) => *next,
            Some((&name, None)) => {
                let next = self.advance(state, Some(name));
                *self.states[state].named.entry(name).or_default().insert(next)
            }
            None => self.next_by_other(state),
        }
    }

    fn next_by_other(&mut self, state: usize) -> usize {
        self.states[state].other.unwrap_or_else(|| {
            let next = self.advance(state, None);
            *self.states[state].other.insert(next)
        })
    }

    fn advance(&mut self, state: usize, name: Option<&str>) -> usize {
        let moved = self.states[state].progress.iter().filter_map(|&(pattern, taken)| {
            match self.step((pattern, taken))? {
                Step::AnyDepth => Some((pattern, taken)),
                Step::Named(wanted) if name != Some(wanted) => None,
                _ => Some((pattern, taken + 1)),
            }
        });
        let progress = self.closed(moved.collect());
        self.ids.get(&progress).copied().unwrap_or_else(|| self.add(progress))
    }

    /// `**` may also be no step at all.
    fn closed(&self, mut progress: Vec<Progress>) -> Vec<Progress> {
        let mut next = 0;
        while let Some(&(pattern, taken)) = progress.get(next) {
            if self.step((pattern, taken)) == Some(&Step::AnyDepth) {
                progress.push((pattern, taken + 1));
            }
            next += 1;
        }
        progress.sort_unstable();
        progress.dedup();
        progress
    }

    fn add(&mut self, progress: Vec<Progress>) -> usize {
        let name = |at: &Progress| match self.step(*at)? {
            Step::Named(name) => Some((name.as_str(), None)),
            _ => None,
        };
        let named: FxHashMap<_, _> = progress.iter().filter_map(name).collect();
        let waits_for_index = named.keys().any(|name| name.parse::<usize>().is_ok());
        let matched = progress.iter().filter(|at| self.step(**at).is_none()).map(|at| at.0).collect();
        self.ids.entry(progress.clone()).or_insert(self.states.len());
        self.states.push(State { progress, matched, named, other: None, waits_for_index });
        self.states.len() - 1
    }

    fn step(&self, (pattern, taken): Progress) -> Option<&'p Step> {
        self.patterns[pattern].0.get(taken)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::{Format, read_str};

    fn pointers(pattern: &str, yaml: &str) -> Vec<String> {
        let tree = read_str(yaml, Format::Yaml);
        let found = PointerPattern::find_all(&[&PointerPattern::parse(pattern).unwrap()], tree.roots());
        let mut nodes: Vec<Node<'_>> = found.into_iter().flat_map(|matches| matches.nodes).collect();
        nodes.sort_by_key(|node| node.id());
        nodes.dedup();
        nodes.into_iter().map(Node::pointer).collect()
    }

    #[test]
    fn wildcards_stand_for_one_step_or_any_number() {
        let text = "{price: 1, items: [{price: 2}, {a/b: {price: 3}}]}";
        assert_eq!(pointers("", text), [""]);
        assert_eq!(pointers("/items/*", text), ["/items/0", "/items/1"]);
        assert_eq!(pointers("/items/1/a~1b", text), ["/items/1/a~1b"]);
        assert_eq!(pointers("/**/**/price", text), ["/price", "/items/0/price", "/items/1/a~1b/price"]);
        assert_eq!(pointers("/**/b", "&a {b: *a}"), ["/b"]);
    }

    #[test]
    fn merges_of_merges_are_not_unfolded() {
        let level = |n: usize| format!("a{n}: &a{n} {{x: {{<<: *a{0}}}, y: {{<<: *a{0}}}}}\n", n - 1);
        let text = "a0: &a0 {z: 1}\n".to_owned() + &(1..60).map(level).collect::<String>();
        assert_eq!(pointers("/**/z", &text), ["/a0/z"]);
    }

    #[test]
    fn a_path_is_matched_without_a_tree() {
        let pattern = PointerPattern::parse("/**/items/*").unwrap();
        assert!(pattern.names(&["a", "items", "0"]));
        assert!(!pattern.names(&["items"]) && !pattern.names(&["items", "0", "a"]));
    }

    #[test]
    fn what_is_no_pointer_is_refused() {
        assert!(PointerPattern::parse("items").unwrap_err().contains("\"/items\""));
        assert!(PointerPattern::parse("/a~b").is_err());
    }
}
