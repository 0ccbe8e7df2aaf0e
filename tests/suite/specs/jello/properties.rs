//! Random edits of two layouts, one within the other. The oracle reads the files without the product.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use serde_json::{Value, json};
use speclens::features::actions::{self, Effect};
use speclens::features::rename;
use speclens::project::Workspace;
use speclens::syntax::{Span, edit};

use super::projects::{edited, holding};
use crate::support::folder::Folder;
use crate::support::library::Library;
use crate::support::{UUID, layout};

const LAYOUTS: [&str; 2] = ["Inner", "Outer"];
/// Any number fits each, so no check notices a value in the wrong place.
const TYPES: [&str; 3] = ["Integer", "Long", "Double"];
/// A type around the inner layout, and the way through a value of it.
const WRAPPERS: [(&str, &str, &str); 4] = [
    ("_", "@", ""),
    ("List[_]", "[@]", "/0"),
    ("Optional[_]", r#"{"present": @}"#, "/present"),
    ("Map[Long][_]", "[[7, @]]", "/0/1"),
];
/// The identity of the property that holds the inner layout.
const HOLDER: usize = 99;

#[derive(Clone, Debug, PartialEq)]
struct Property {
    name: String,
    written: &'static str,
    /// Outlasts a rename, and is the property's value. A new property has 0, as its placeholder does.
    identity: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Change {
    Add,
    Remove,
    Rename,
    Retype,
}

#[derive(Clone, Debug)]
struct Case {
    wrapper: usize,
    old: [Vec<Property>; 2],
    new: [Vec<Property>; 2],
}

/// No name is used twice: a new property under a name that another has just lost cannot be told from it.
fn cases() -> impl Strategy<Value = Case> {
    let names = Just(('a'..='z').map(|letter| format!("{letter}_")).collect::<Vec<_>>()).prop_shuffle();
    let change = prop_oneof![3 => Just(Change::Add), 1 => Just(Change::Remove), 1 => Just(Change::Rename), 2 => Just(Change::Retype)];
    let changes = prop::collection::vec((0..2_usize, change, 0..60_usize), 1..4);
    (names, [2..5_usize, 2..5_usize], 0..WRAPPERS.len(), changes).prop_map(
        |(mut names, sizes, wrapper, changes)| {
            let mut fresh =
                |identity| Property { name: names.pop().unwrap(), written: TYPES[identity % 3], identity };
            let mut old: [Vec<Property>; 2] =
                [0, 1].map(|at| (1..=sizes[at]).map(|n| fresh(10 * at + n)).collect());
            old[1].push(fresh(HOLDER));
            let mut new = old.clone();
            for (which, change, pick) in changes {
                let (properties, other) = (&mut new[which], fresh(0));
                let at = pick % properties.len();
                match change {
                    Change::Add => properties.push(other),
                    Change::Remove if properties.len() > 1 => _ = properties.remove(at),
                    Change::Retype => properties[at].written = TYPES[pick / 20],
                    Change::Remove | Change::Rename => properties[at].name = other.name,
                }
            }
            old.iter_mut()
                .chain(&mut new)
                .for_each(|properties| properties.sort_by(|a, b| a.name.cmp(&b.name)));
            Case { wrapper, old, new }
        },
    )
}

fn borrowed(properties: &[(String, String)]) -> Vec<(&str, &str)> {
    properties.iter().map(|(name, written)| (name.as_str(), written.as_str())).collect()
}

impl Case {
    fn declared(&self, properties: &[Property]) -> Vec<(String, String)> {
        let written = |property: &Property| match property.identity {
            HOLDER => holding(WRAPPERS[self.wrapper].0, &self.old_key(0)),
            _ => property.written.to_owned(),
        };
        properties.iter().map(|property| (property.name.clone(), written(property))).collect()
    }

    fn old_key(&self, at: usize) -> String {
        layout(LAYOUTS[at], &borrowed(&self.declared(&self.old[at]))).0
    }

    fn text(&self, at: usize, properties: &[Property]) -> String {
        edited(LAYOUTS[at], &borrowed(&self.declared(&self.old[at])), &borrowed(&self.declared(properties)))
    }

    /// An entity of each layout.
    fn entities(&self) -> Value {
        let inner: Vec<Value> = self.old[0].iter().map(|property| json!(property.identity)).collect();
        let nested = WRAPPERS[self.wrapper].1.replace('@', &json!(inner).to_string());
        let outer = self.old[1].iter().map(|property| match property.identity {
            HOLDER => serde_json::from_str(&nested).unwrap(),
            identity => json!(identity),
        });
        let entity =
            |at, values: Vec<Value>| json!({UUID: ([vec![json!(self.old_key(at))], values].concat())});
        json!([entity(0, inner.clone()), entity(1, outer.collect())])
    }

    fn files(&self, layouts: &[Vec<Property>; 2]) -> [(&'static str, String); 3] {
        [
            ("Inner.json", self.text(0, &layouts[0])),
            ("Outer.json", self.text(1, &layouts[1])),
            ("entities.json", format!("{:#}", self.entities())),
        ]
    }

    /// Returns whether every layout has its right key now.
    fn judge(&self, folder: &Folder) -> bool {
        let read = |name: &str| serde_json::from_str::<Value>(&folder.read(&format!("{name}.json"))).unwrap();
        let keys = LAYOUTS.map(|name| keys_of(&read(name)));
        let in_force = [0, 1].map(|at| {
            let (declared, computed) = &keys[at];
            assert!(declared == computed || *declared == self.old_key(at), "the old key is lost");
            if declared == computed { &self.new[at] } else { &self.old[at] }
        });
        for at in [0, 1] {
            let entity = read("entities")[at][UUID].as_array().unwrap().clone();
            assert_eq!(entity[0], keys[at].0);
            // An old key stands for the old layout with all that it held.
            let is_old = entity[0] == self.old_key(at);
            self.judge_values(&entity[1..], at, if is_old { self.old.each_ref() } else { in_force });
        }
        let is_migrated = keys.iter().all(|(declared, computed)| declared == computed);
        assert_eq!(folder.run("check").status, i32::from(!is_migrated));
        is_migrated
    }

    fn judge_values(&self, values: &[Value], at: usize, in_force: [&Vec<Property>; 2]) {
        assert_eq!(values.len(), in_force[at].len());
        let survives = |old: &Property| in_force[at].iter().any(|property| property.identity == old.identity);
        assert!(self.old[at].iter().all(survives), "a value was deleted");
        for (value, property) in values.iter().zip(in_force[at]) {
            if property.identity == HOLDER {
                let nested = value.pointer(WRAPPERS[self.wrapper].2).unwrap();
                self.judge_values(nested.as_array().unwrap(), 0, in_force);
            } else {
                assert_eq!(*value, property.identity, "under {}", property.name);
            }
        }
    }
}

/// The declared key of a layout, and its fingerprint.
fn keys_of(document: &Value) -> (String, String) {
    let (key, list) = document.as_object().unwrap().iter().next().unwrap();
    let entries = list.as_array().unwrap()[1..].iter().flat_map(|entry| entry.as_object().unwrap());
    let mut properties: Vec<_> =
        entries.map(|(name, written)| (&**name, written.as_str().unwrap())).collect();
    properties.sort();
    (key.clone(), layout(list[0].as_str().unwrap(), &properties).0)
}

/// `act` returns the folder as it ends. Enough cases must end migrated, so that doing nothing fails.
fn hold(least_migrated: usize, act: impl Fn(&Case) -> (Case, Folder)) {
    let config = Config { cases: 150, failure_persistence: None, max_shrink_iters: 16, ..Config::default() };
    let migrated = Cell::new(0);
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let outcome = runner.run(&cases(), |case| {
        let (case, folder) = act(&case);
        migrated.set(migrated.get() + usize::from(case.judge(&folder) && case.new != case.old));
        Ok(())
    });
    outcome.unwrap();
    println!("{} of 150 were migrated", migrated.get());
    assert!(migrated.get() >= least_migrated);
}

/// The old files in an editor's workspace, which notices when they change.
fn editing(case: &Case) -> Library {
    let (workspace, folder) = (Workspace::live(), Folder::new(case.files(&case.old)));
    workspace.set_folders(vec![folder.root.clone()]);
    let library = Library { workspace, folder: Some(folder) };
    save(&library, "", &[]);
    library
}

fn save(library: &Library, name: &str, files: &[speclens::features::FileEdits]) {
    let folder = library.folder.as_ref().unwrap();
    for file in files {
        let path = file.path.as_deref().map_or(folder.path(name), Into::into);
        std::fs::write(path, edit::apply(&file.text, &file.edits)).unwrap();
    }
    library.workspace.catch_up(&library.workspace.project_of_folder(&folder.root));
}

#[test]
fn unsafe_fixes_leave_each_value_under_its_property() {
    hold(50, |case| {
        let folder = Folder::new(case.files(&case.new));
        folder.run("check --fix --unsafe-fixes");
        (case.clone(), folder)
    });
}

#[test]
fn so_do_preferred_actions_that_know_the_earlier_text() {
    hold(50, |case| {
        let library = editing(case);
        let folder = library.folder.as_ref().unwrap();
        case.files(&case.new).iter().for_each(|(name, text)| folder.write(name, text));
        save(&library, "", &[]);
        for name in ["Outer.json", "Inner.json", "entities.json"] {
            let opened = library.open(name, &folder.read(name));
            let offered = actions::actions(opened.document(), Span::new(0, opened.text().len()));
            if let Some(Effect::Edit(files)) =
                offered.into_iter().find(|action| action.is_preferred).map(|action| action.effect)
            {
                save(&library, name, &files);
            }
        }
        (case.clone(), library.folder.unwrap())
    });
}

#[test]
fn so_does_renaming_a_property() {
    hold(150, |case| {
        let library = editing(case);
        let mut new = case.old.clone();
        for (at, name) in ["Inner.json", "Outer.json"].into_iter().enumerate() {
            let property = &mut new[at][case.wrapper % case.old[at].len()];
            let old_name = std::mem::replace(&mut property.name, format!("{}2", case.new[1 - at][0].name));
            let text =
                library.folder.as_ref().unwrap().read(name).replace(&old_name, &format!("$0{old_name}"));
            let opened = library.open(name, &text);
            save(
                &library,
                name,
                &rename::rename(opened.document(), opened.cursor, &property.name).unwrap().unwrap(),
            );
            new[at].sort_by(|a, b| a.name.cmp(&b.name));
        }
        (Case { new, ..case.clone() }, library.folder.unwrap())
    });
}
