//! A rename is whole or withheld.

mod corpus;
mod editing;
mod fixing;
mod references;
mod withheld;

use speclens::features::rename;
use speclens::syntax::edit;

use crate::support::library::Library;

/// In these texts `@@` stands for the name that changes, `$0` for the cursor, and `~/` for the components.
type Files<'a> = [(&'a str, &'a str)];

const OLD: &str = "size";
const NEW: &str = "potSize";
const WITH_API: (&str, &str) = ("speclens.json", r#"{"overrides": [{"files": ["**"], "api": "api.yaml"}]}"#);

fn spell(text: &str, name: &str) -> String {
    text.replace("@@", name).replace("'~/", "'#/components/schemas/")
}

/// An API whose one operation takes and returns the schema `Order`.
fn api(title: &str, schemas: &str) -> String {
    format!(
        "openapi: 3.1.0
info: {{title: {title}}}
paths:
  /orders:
    post:
      requestBody: {{content: {{application/json: {{schema: {{$ref: '~/Order'}}}}}}}}
      responses:
        '201': {{content: {{application/json: {{schema: {{$ref: '~/Order'}}}}}}}}
components:
  schemas:
    {}
",
        schemas.replace('\n', "\n    ")
    )
}

/// A Pact file with one request to that operation.
fn pact(request: &str) -> String {
    format!(
        r#"{{"consumer": {{"name": "papiNet shop"}}, "provider": {{"name": "mill"}}, "interactions": [{{"request": {{"method": "POST", "path": "/orders", {request}}}, "response": {{"status": 201}}}}]}}"#
    )
}

fn library(files: &Files<'_>) -> Library {
    Library::with(files.iter().map(|(name, text)| (name, spell(text, OLD).replace("$0", ""))))
}

/// The text of each file after a rename from the cursor in one of them.
fn renamed_from(library: &Library, files: &Files<'_>, name: &str, text: &str) -> Result<Vec<String>, String> {
    let (opened, folder) = (library.open(name, &spell(text, OLD)), library.folder.as_ref().unwrap());
    let edits = rename::rename(opened.document(), opened.cursor, NEW)
        .unwrap_or_else(|| panic!("no name in {text}"))?;
    let after = |(other, _): &(&str, &str)| {
        let path = (*other != name).then(|| folder.path(other));
        let edited = edits.iter().find(|file| file.path.as_deref() == path.as_deref());
        edited.map_or_else(|| folder.read(other), |file| edit::apply(&file.text, &file.edits))
    };
    Ok(files.iter().map(after).collect())
}

/// From each cursor in turn, the rename changes every `@@` and nothing else.
#[track_caller]
fn assert_whole(files: &Files<'_>) {
    let library = library(files);
    let expected: Vec<String> = files.iter().map(|(_, text)| spell(text, NEW).replace("$0", "")).collect();
    let mut starts = 0;
    for (name, text) in files {
        for (at, _) in text.match_indices("$0") {
            let text = format!("{}$0{}", text[..at].replace("$0", ""), text[at..].replace("$0", ""));
            let after =
                renamed_from(&library, files, name, &text).unwrap_or_else(|why| panic!("{why}, in {text}"));
            after
                .iter()
                .zip(&expected)
                .for_each(|(after, expected)| assert_eq!(after, expected, "from {text}"));
            starts += 1;
        }
    }
    assert!(starts > 0);
}

#[track_caller]
fn assert_withheld(files: &Files<'_>, reason: &str) {
    let (name, text) = files.iter().find(|(_, text)| text.contains("$0")).unwrap();
    assert_eq!(renamed_from(&library(files), files, name, text), Err(reason.to_owned()));
}
