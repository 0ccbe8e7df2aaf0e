use rayon::prelude::*;
use speclens::features::{actions, completion, hints, hover, navigation, rename};
use speclens::syntax::{Span, edit};

use crate::support::library::{Library, Opened, applied};

const SAMPLES: [(&str, &str); 7] = [
    (
        "a.envelope.json",
        r#"{"identity":{"id":"é","type":"t"},"data":{"aId":1},"related":{"p":{"id":7,"type":"pot"}},"meta":{"permissions":{"c":false}},"actions":{"a":{"requires":["c"]}}}"#,
    ),
    (
        "a.jello.jsonc",
        "{\"AAAAAAAAAAAAAAAAAAAAAAAAAAA=\":[\"L\",{\"b\":\"Optional[Enum[A:0]]\"}, // é\r\n{\"a\":\"Long\"}],\"6f1d2c3e-8a47-4b59-9c60-1e2f3a4b5c6d\":[\"AAAAAAAAAAAAAAAAAAAAAAAAAAA=\",1,{\"present\":0}]}",
    ),
    (
        "a.collection.json",
        r#"{"links":[{"writetemplate":"a"}],"items":[{"data":{"\u0061":1}}],"itemtemplate":{"fields":[{"name":"a"}]},"writetemplates":[{"name":"a"}]}"#,
    ),
    (
        "a.papinet.yaml",
        "openapi: 3\ncomponents:\n  schemas:\n    A: &a\n      properties:\n        b_é: {type: string}\n        c:\n          $ref: '#/components/schemas/A'\n      allOf:\n        - *a\n",
    ),
    ("a.papinet.json", r#"{"id":"😀","aTimestamp":"2026-03-14T09:30:00+02:00","b":[{"bQty":[]}]}"#),
    (
        "a.ujg.jsonl",
        "{\"type\":\"Journey\",\"id\":\"é\",\"startState\":\"é\",\"journeyRef\":{\"id\":\"é\"}}\n[{\"type\":1}]",
    ),
    ("speclens.json", r#"{"rules":{"ujg/item":"of"},"ignore":[{"file":"[","rule":"x"}]}"#),
];

/// Asks everything at one offset, applies what comes back, and returns how many answers there were.
pub fn ask_everything(opened: &Opened<'_>, offset: usize) -> usize {
    let (document, text) = (opened.document(), opened.text());
    let completions = completion::complete(document, offset, true)
        .into_iter()
        .map(|found| edit::apply(text, &[found.edit]));
    let edits =
        actions::actions(document, Span::at(offset)).into_iter().filter_map(|action| match action.effect {
            actions::Effect::Edit(files) => Some(applied(&files)),
            _ => None,
        });
    let renamed = rename::rename(document, offset, "new").and_then(Result::ok).map(|files| applied(&files));
    completions.collect::<Vec<_>>().len()
        + edits.chain(renamed).collect::<Vec<_>>().len()
        + hover::hover(document, offset).iter().len()
        + rename::prepare(document, offset).iter().len()
        + hints::hints(document, Span::new(offset, text.len())).len()
        + navigation::definitions(document, offset).len()
        + navigation::references(document, offset, true).len()
        + navigation::highlights(document, offset).len()
}

#[test]
fn every_request_at_every_offset_of_every_prefix_is_answered() {
    let library = Library::of_valid_fixtures();
    let boundaries =
        |text: &str| (0..=text.len()).filter(|at| text.is_char_boundary(*at)).collect::<Vec<_>>();
    for (name, sample) in SAMPLES {
        let answers = boundaries(sample).into_par_iter().map(|end| {
            let opened = library.open(name, &sample[..end]);
            let whole = navigation::outline(opened.document()).len()
                + applied(&actions::fix_all(opened.document())).len();
            whole
                + boundaries(&sample[..end])
                    .into_iter()
                    .map(|offset| ask_everything(&opened, offset))
                    .sum::<usize>()
        });
        assert!(answers.sum::<usize>() > 1000, "{name} was hardly understood");
    }
}
