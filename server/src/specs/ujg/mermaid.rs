//! Journeys as a Mermaid flowchart. Vertices get names of our own, and users' text appears only in labels.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Graph, ids_in, named};
use super::imports;
use super::objects::{id_of, kind_of, name_of};
use crate::specs::Diagram;
use crate::syntax::Node;
use crate::text::quote::{is_unprintable, list, string};
use crate::vfs::Loader;

/// The defaults of Mermaid's `maxEdges` and `maxTextSize`, which a diagram cannot raise.
const MOST_EDGES: usize = 500;
const MOST_CHARACTERS: usize = 50_000;
const MOST_LISTED: usize = 10;

/// Every journey of the documents, or only those with the id or name `only`.
pub fn draw<'t>(roots: &[Node<'t>], loader: &'t Loader<'t>, only: Option<&str>) -> Result<Diagram, String> {
    let (mut chart, mut others) = (Chart::default(), Vec::new());
    for root in roots {
        let mut graph = Graph::of(*root);
        imports::follow(loader, *root).roots.into_iter().for_each(|imported| graph.import(imported));
        let is_wanted =
            |journey: &Node<'_>| only.is_none() || [named(*journey), name_of(*journey)].contains(&only);
        let (journeys, rest): (Vec<Node<'t>>, Vec<Node<'t>>) =
            graph.journeys.iter().copied().partition(is_wanted);
        others.extend(rest.into_iter().filter_map(|journey| name_of(journey).or(named(journey))));
        chart.document(&graph, &journeys, only.is_none());
    }
    match only {
        _ if !chart.vertices.is_empty() => Ok(chart.finish()),
        Some(name) if !others.is_empty() => {
            let known = list(others.into_iter().take(MOST_LISTED).map(string), "or");
            Err(format!("no journey has the id or name {}; try {known}", string(name)))
        }
        _ => Err("it has no journey, state or transition to draw".to_owned()),
    }
}

#[derive(Default)]
struct Chart<'t> {
    /// Mermaid puts a vertex into the subgraph that first mentions it, so the edges come after all of those.
    vertices: String,
    edges: Vec<String>,
    notes: Vec<String>,
    named_so_far: usize,
    /// Our name for each id of the document at hand.
    names: FxHashMap<&'t str, String>,
}

impl<'t> Chart<'t> {
    fn document(&mut self, graph: &Graph<'t>, journeys: &[Node<'t>], with_the_rest: bool) {
        self.names.clear();
        let mut pending: Vec<(String, Node<'t>, &str)> = Vec::new();
        let (mut starts, mut frames, mut drawn) = (Vec::new(), FxHashMap::default(), FxHashSet::default());
        for object in journeys {
            let (journey, frame) = (graph.journey(*object), self.new_name('j'));
            let title = name_of(*object).or(named(*object)).unwrap_or("Journey");
            _ = writeln!(self.vertices, "  subgraph {frame} [{}]", label(title));
            let inside = journey.vertices;
            if !journey.starts.is_empty() {
                let marker = self.declare("    ", "((", "start", "))");
                let mut seen = FxHashSet::default();
                starts.extend(
                    journey.starts.iter().filter(|id| seen.insert(**id)).map(|id| (marker.clone(), *id)),
                );
            }
            if !journey.shared.is_empty() {
                let any = self.declare("    ", "{{", "any state", "}}");
                pending.extend(journey.shared.iter().map(|transition| (any.clone(), *transition, "-.->")));
            }
            inside.iter().for_each(|id| _ = self.vertex(graph, id, "    "));
            self.vertices += "  end\n";
            for (id, transition) in journey.outgoing {
                pending.push((self.vertex(graph, id, "  "), transition, "-.->"));
            }
            let fresh = journey.transitions.into_iter().filter(|transition| drawn.insert(*transition));
            pending.extend(fresh.map(|transition| (String::new(), transition, "-->")));
            self.notes.extend(journey.unknown.iter().map(|reference| {
                let name =
                    named(*reference).map_or(reference.shown().to_string(), |id| string(id).to_string());
                format!("{name} is not in the document or its local imports, so it is not drawn")
            }));
            frames.extend(named(*object).map(|id| (id, (frame, inside))));
        }
        if with_the_rest {
            graph
                .states
                .iter()
                .filter_map(|state| id_of(*state))
                .for_each(|id| _ = self.vertex(graph, id.scalar(), "  "));
            let is_loose = |transition: &&Node<'t>| {
                kind_of(**transition) == "Transition"
                    && transition.contains("from")
                    && !drawn.contains(*transition)
            };
            pending.extend(
                graph.transitions.iter().filter(is_loose).map(|loose| (String::new(), *loose, "-->")),
            );
        }
        for (marker, id) in starts {
            let start = self.vertex(graph, id, "  ");
            self.edges.push(format!("{marker} --> {start}"));
        }
        pending
            .into_iter()
            .for_each(|(source, transition, arrow)| self.transition(graph, source, transition, arrow));
        self.subjourneys(graph, &frames);
    }

    /// An empty `source` stands for the transition's own `from`.
    fn transition(&mut self, graph: &Graph<'t>, source: String, transition: Node<'t>, arrow: &str) {
        let mut ends =
            |key: &str| ids_in(transition, key).map(|id| self.vertex(graph, id, "  ")).collect::<Vec<_>>();
        let sources = if source.is_empty() { ends("from") } else { vec![source] };
        let stays = transition.get("toCurrentState").and_then(Node::as_bool) == Some(true);
        let targets = if stays { sources.clone() } else { ends("to") };
        if sources.is_empty() || targets.is_empty() {
            let place = transition.pointer();
            return self
                .notes
                .push(format!("the transition at {} lacks an end, so it is not drawn", string(&place)));
        }
        let text = name_of(transition).map(|name| format!("|{}|", label(name))).unwrap_or_default();
        self.edges.push(format!("{} {arrow}{text} {}", sources.join(" & "), targets.join(" & ")));
    }

    /// Ties each composite state to the frame of the journey that it stands for.
    fn subjourneys(&mut self, graph: &Graph<'t>, frames: &FxHashMap<&str, (String, Vec<&str>)>) {
        let mut ties = Vec::new();
        for (id, name) in &self.names {
            let Some(state) = graph.object(id) else { continue };
            let frame = ids_in(state, "subjourneyId")
                .chain(ids_in(state, "subjourneyRef"))
                .find_map(|id| frames.get(id));
            if let Some((frame, _)) = frame.filter(|(_, inside)| !inside.contains(id)) {
                ties.push(format!("{name} -.- {frame}"));
            }
        }
        ties.sort();
        self.edges.extend(ties);
    }

    /// The name of a state or an exit, which is declared here if it is new.
    fn vertex(&mut self, graph: &Graph<'t>, id: &'t str, indent: &str) -> String {
        if let Some(name) = self.names.get(id) {
            return name.clone();
        }
        let object = graph.object(id);
        let (open, close) = match object.map(kind_of) {
            Some("CompositeState") => ("[[", "]]"),
            Some("JourneyExit") => ("([", "])"),
            Some(_) => ("(", ")"),
            None => (">", "]"),
        };
        let name = self.declare(indent, open, object.and_then(name_of).unwrap_or(id), close);
        self.names.insert(id, name.clone());
        name
    }

    fn declare(&mut self, indent: &str, open: &str, text: &str, close: &str) -> String {
        let name = self.new_name('s');
        _ = writeln!(self.vertices, "{indent}{name}{open}{}{close}", label(text));
        name
    }

    fn new_name(&mut self, letter: char) -> String {
        self.named_so_far += 1;
        format!("{letter}{}", self.named_so_far)
    }

    fn finish(mut self) -> Diagram {
        let edges: String = self.edges.iter().flat_map(|edge| ["  ", edge, "\n"]).collect();
        let text = ["flowchart TD\n", &self.vertices, &edges].concat();
        if self.edges.len() > MOST_EDGES || text.encode_utf16().count() > MOST_CHARACTERS {
            self.notes.push(format!(
                "Mermaid by default renders at most {MOST_EDGES} edges and {MOST_CHARACTERS} characters; draw one journey with `--journey`"
            ));
        }
        Diagram { text, notes: self.notes }
    }
}

/// In quotes. Mermaid reads Markdown, HTML, maths, icons and directives there, so punctuation becomes entities.
fn label(text: &str) -> String {
    let words: Vec<&str> = text
        .split(|c: char| c.is_whitespace() || is_unprintable(c))
        .filter(|word| !word.is_empty())
        .collect();
    let mut label = String::from('"');
    for (at, word) in words.iter().enumerate() {
        // Its lexer takes any line with `direction TB` in it for that statement.
        label += if at == 0 {
            ""
        } else if words[at - 1].ends_with("direction") {
            "#32;"
        } else {
            " "
        };
        // It keeps entities as these pairs, and decodes them in the finished picture. A word joiner parts them.
        let word = word.replace("ﬂ°", "ﬂ\u{2060}°").replace("¶ß", "¶\u{2060}ß");
        for (offset, character) in word.char_indices() {
            let is_harmless = matches!(character, ',' | '?' | '\'' | '/') || character == '-' && offset > 0;
            if character.is_ascii_punctuation() && !is_harmless {
                _ = write!(label, "#{};", u32::from(character));
            } else {
                label.push(character);
            }
        }
    }
    label + if words.is_empty() { "#160;\"" } else { "\"" }
}
