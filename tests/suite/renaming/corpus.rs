//! All fixes on a copy of papiNet's repository, judged by the jsonschema crate.

use serde_json::{Value, json};

use crate::corpus::corpus;
use crate::schemas::to_json;
use crate::support::files_under;
use crate::support::folder::Folder;

/// Each mock with the pointer to its schema, and each Pact body with that of its operation's.
fn bodies(folder: &Folder, api: &Value) -> Vec<(String, String, String)> {
    let mut bodies = Vec::new();
    for file in folder.run("check --format json mock").files() {
        let name = file["path"].as_str().unwrap().to_owned();
        if !name.contains("PACT") {
            let schema = file["schema"].as_str().and_then(|schema| schema.split_once('#'));
            bodies.extend(schema.map(|(_, pointer)| (name, String::new(), pointer.to_owned())));
            continue;
        }
        let pact: Value = serde_json::from_str(&folder.read(&name)).unwrap();
        for (index, entry) in pact["interactions"].as_array().unwrap().iter().enumerate() {
            let (Some(path), Some(method)) =
                (entry["request"]["path"].as_str(), entry["request"]["method"].as_str())
            else {
                continue;
            };
            let fits = |template: &&String| {
                template.split('/').count() == path.split('/').count()
                    && template.split('/').zip(path.split('/')).all(|(a, b)| a == b || a.starts_with('{'))
            };
            let Some(template) = api["paths"].as_object().unwrap().keys().find(fits) else { continue };
            let operation = format!("/paths/{}/{}", template.replace('/', "~1"), method.to_lowercase());
            let response = format!("responses/{}", entry["response"]["status"]);
            for (side, holder) in [("request", "requestBody"), ("response", &response)] {
                let schema = format!("{operation}/{holder}/content/application~1json/schema");
                if api.pointer(&schema).is_some() && !entry[side]["body"].is_null() {
                    bodies.push((name.clone(), format!("/interactions/{index}/{side}/body"), schema));
                }
            }
        }
    }
    bodies
}

fn leaves(value: &Value) -> Vec<Value> {
    match value {
        Value::Object(members) => members.values().flat_map(leaves).collect(),
        Value::Array(elements) => elements.iter().flat_map(leaves).collect(),
        Value::Null => Vec::new(),
        _ => Vec::from_iter((value != "").then(|| value.clone())),
    }
}

#[test]
#[ignore = "needs SPECLENS_CORPUS"]
fn every_published_payload_that_was_valid_is_valid_after_all_fixes() {
    let (mut valid, mut changed) = (0, 0);
    for version in ["1.3.0", "3.0.0"] {
        let source = corpus(&format!("papinet/{version}"));
        let copy = |path: std::path::PathBuf| {
            (path.strip_prefix(&source).unwrap().to_str().unwrap().to_owned(), std::fs::read(&path).unwrap())
        };
        let folder = Folder::new(files_under(&source).into_iter().map(copy));
        let definition = || to_json("api.yaml", &folder.read("papiNet-API.yaml"));
        let bodies = bodies(&folder, &definition());
        let judge = || -> Vec<(Value, bool)> {
            let (api, mut validators) = (definition(), std::collections::HashMap::new());
            let judge_one = |(name, place, pointer): &(String, String, String)| {
                let validator = validators.entry(pointer.clone()).or_insert_with(|| {
                    let schema =
                        json!({"allOf": [api.pointer(pointer).unwrap()], "components": api["components"]});
                    jsonschema::draft202012::new(&schema).unwrap()
                });
                let file: Value = serde_json::from_str(&folder.read(name)).unwrap();
                let body = file.pointer(place).unwrap();
                (body.clone(), validator.is_valid(body))
            };
            bodies.iter().map(judge_one).collect()
        };
        let before = judge();
        let output = folder.run("check --fix --unsafe-fixes --format concise");
        assert!(output.status < 2, "{output:?}");
        for ((body, (old, was_valid)), (new, is_valid)) in bodies.iter().zip(before).zip(judge()) {
            assert!(is_valid || !was_valid, "{body:?} is no longer valid");
            assert_eq!(leaves(&old), leaves(&new), "{body:?}");
            valid += usize::from(was_valid);
            changed += usize::from(was_valid && old != new);
        }
    }
    println!("{valid} valid bodies, of which {changed} changed");
    assert!(valid >= 73 && changed >= 40, "{valid} valid, {changed} changed");
}
