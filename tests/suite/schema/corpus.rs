//! The JSON Schema Test Suite, and papiNet's mocks with one fault seeded at a time.

use std::path::Path;

use serde_json::{Value, json};
use speclens::rules::Severity;

use crate::corpus::corpus;
use crate::schemas::to_json;
use crate::support::files_under;
use crate::support::folder::Folder;
use crate::support::library::{Library, Opened};

fn read(path: &Path) -> String {
    std::fs::read_to_string(path).unwrap()
}

/// The suite serves its remote documents from this host. Some cases only use it in an `$id`.
fn needs_remote_document(schema: &Value, draft: jsonschema::Draft) -> bool {
    let names_remote_meta_schema =
        schema["$schema"].as_str().is_some_and(|uri| uri.contains("localhost:1234"));
    let is_unresolved = || jsonschema::options().offline().with_draft(draft).build(schema).is_err();
    names_remote_meta_schema || schema.to_string().contains("localhost:1234") && is_unresolved()
}

#[test]
#[ignore = "needs SPECLENS_CORPUS"]
fn the_json_schema_test_suite_gets_its_verdicts() {
    use jsonschema::Draft::{Draft4, Draft7, Draft202012};
    let (folder, mut overrides, mut cases, mut remote) = (Folder::empty(), Vec::new(), Vec::new(), 0);
    for (name, draft, uri) in [
        ("draft4", Draft4, "http://json-schema.org/draft-04/schema#"),
        ("draft7", Draft7, "http://json-schema.org/draft-07/schema#"),
        ("draft2020-12", Draft202012, "https://json-schema.org/draft/2020-12/schema"),
    ] {
        for path in files_under(&corpus("json-schema").join(name)) {
            for mut group in serde_json::from_str::<Vec<Value>>(&read(&path)).unwrap() {
                let tests = group["tests"].take();
                if needs_remote_document(&group["schema"], draft) {
                    remote += tests.as_array().unwrap().len();
                    continue;
                }
                if let Some(schema) = group["schema"].as_object_mut() {
                    schema.entry("$schema").or_insert(uri.into());
                }
                let number = overrides.len();
                folder.write(&format!("schemas/{number}.json"), group["schema"].to_string());
                overrides.push(
                    json!({"files": [format!("{number}/*")], "schema": format!("schemas/{number}.json")}),
                );
                for test in tests.as_array().unwrap() {
                    let file = format!("{number}/{}.json", cases.len());
                    folder.write(&file, test["data"].to_string());
                    cases.push((
                        file,
                        test["valid"] == true,
                        format!("{name}: {} {}", group["description"], test["description"]),
                    ));
                }
            }
        }
    }
    folder.write("speclens.json", json!({"overrides": overrides}).to_string());
    let files = folder.run("check --format json").files();
    let disagrees = |(name, is_valid, title): &(String, bool, String)| {
        let file =
            files.iter().find(|file| file["path"] == **name).unwrap_or_else(|| panic!("unchecked: {title}"));
        let found = file["diagnostics"].as_array().unwrap();
        let is_accepted = found.iter().all(|finding| finding["severity"] != "error");
        let is_unusable = found.iter().any(|finding| {
            !finding["rule"].as_str().unwrap().starts_with("schema/") || finding["rule"] == "schema/unusable"
        });
        (is_accepted != *is_valid || is_unusable).then(|| format!("{title}: {}", file["diagnostics"]))
    };
    let wrong: Vec<String> = cases.iter().filter_map(disagrees).collect();
    assert!(wrong.is_empty(), "{} of {}:\n{}", wrong.len(), cases.len(), wrong.join("\n"));
    println!("{} cases agree, and {remote} need a remote document", cases.len());
    assert!(cases.len() > 20 * remote);
}

/// A faulty copy of a value, and the pointers at which its finding may stand.
struct Seeded {
    value: Value,
    places: Vec<String>,
}

/// For the member at `pointer`: dropped, misspelt, of another type, and with another text.
fn seed(whole: &Value, pointer: &str) -> Vec<Seeded> {
    let (holder, key) = pointer.rsplit_once('/').unwrap();
    let changed = |places: &[&str], change: &dyn Fn(&mut serde_json::Map<String, Value>)| {
        let mut value = whole.clone();
        change(value.pointer_mut(holder).unwrap().as_object_mut().unwrap());
        Seeded { value, places: places.iter().map(|place| place.to_string()).collect() }
    };
    let old = whole.pointer(pointer).unwrap();
    let misspelt = format!("{key}x");
    let mut seeds = vec![
        changed(&[holder], &|object| _ = object.shift_remove(key)),
        changed(&[holder, &format!("{pointer}x")], &|object| {
            object.shift_remove(key);
            object.insert(misspelt.clone(), old.clone());
        }),
        changed(&[pointer], &|object| object[key] = if old.is_string() { json!(7) } else { json!("seven") }),
    ];
    if let Some(text) = old.as_str() {
        seeds.push(changed(&[pointer], &|object| object[key] = format!("{text}x").into()));
    }
    seeds
}

fn schema_of(opened: &Opened<'_>) -> Option<String> {
    opened.analysis.bindings.iter().next().map(|binding| binding.schema.pointer().to_owned())
}

#[test]
#[ignore = "needs SPECLENS_CORPUS"]
fn each_fault_seeded_into_a_papinet_mock_is_one_finding_at_its_place() {
    let (library, mut rejected, mut wrong) = (Library::default(), 0, Vec::new());
    for (version, draft) in [("1.3.0", jsonschema::Draft::Draft4), ("3.0.0", jsonschema::Draft::Draft202012)]
    {
        let folder = corpus("papinet").join(version);
        let mut definition = to_json("api.yaml", &read(&folder.join("papiNet-API.yaml")));
        let mut seeded_already = std::collections::HashSet::new();
        for path in
            files_under(&folder.join("mock")).iter().filter(|path| !path.to_str().unwrap().contains("PACT"))
        {
            let (name, text) = (path.to_str().unwrap(), read(path));
            let original = library.open(name, &text);
            let (Some(schema), Ok(value)) = (schema_of(&original), serde_json::from_str::<Value>(&text))
            else {
                continue;
            };
            definition["$ref"] = format!("#{}", schema.replace('{', "%7B").replace('}', "%7D")).into();
            let judge = jsonschema::options()
                .offline()
                .with_draft(draft)
                .should_validate_formats(false)
                .build(&definition)
                .unwrap();
            // One member for each place in the schema, whichever element of a list it is in.
            let members =
                original.analysis.tree.nodes().filter(|node| node.is_member()).map(|node| node.pointer());
            let fresh = members.filter(|pointer| {
                seeded_already.insert((schema.clone(), pointer.replace(char::is_numeric, "")))
            });
            for Seeded { value, places } in fresh.flat_map(|pointer| seed(&value, &pointer)) {
                if judge.is_valid(&value) {
                    continue;
                }
                rejected += 1;
                let opened = library.open(name, &value.to_string());
                let grave = opened.findings.iter().filter(|finding| finding.severity >= Severity::Warning);
                let found: Vec<_> = grave
                    .map(|finding| (finding.pointer(&opened.analysis.tree), &finding.rule, &finding.message))
                    .collect();
                let of_schema = found.iter().filter(|(_, rule, _)| rule.group() == "schema").count();
                let in_place = found
                    .iter()
                    .filter(|(place, rule, _)| {
                        places.contains(place) && (of_schema == 0 || rule.group() == "schema")
                    })
                    .count();
                if of_schema > 1 || in_place != 1 || schema_of(&opened).as_ref() != Some(&schema) {
                    let said: Vec<_> =
                        found.iter().map(|(place, _, message)| format!("{place}: {message}")).collect();
                    wrong.push(format!("{name} {places:?} as {:?}: {said:?}", schema_of(&opened)));
                }
            }
        }
    }
    assert!(wrong.is_empty(), "{} of {rejected}:\n{}", wrong.len(), wrong.join("\n"));
    println!("{rejected} faults");
    assert!(rejected >= 500, "{rejected}");
}
