//! Ten times the input must take at most twelve times the time and the memory.

use std::path::Path;

use serde_json::{Value, json};
use sha1::{Digest, Sha1};

use crate::bench::{Bench, Outcome, write};
use crate::checking::{check_document, check_workspace};
use crate::command::{Run, compare};
use crate::documents::{self, Document, LARGE, MEDIUM, SPECS};
use crate::figures::{Figure, Table, Target, in_turns};
use crate::session::Session;

struct Growth {
    time: Table,
    memory: Table,
}

impl Growth {
    fn new(work: &str, sides: [&'static str; 2]) -> Self {
        let table = |title: &str| Table::new(title, sides, Target::AtMost(12.0));
        Self { time: table(work), memory: table(&format!("{work}: peak memory")) }
    }

    fn add(&mut self, case: &str, times: [Figure; 2], sizes: [Figure; 2]) {
        self.time.add(case, times);
        self.memory.add(case, sizes);
    }

    fn add_runs(&mut self, bench: &Bench, case: &str, runs: [Run; 2]) {
        self.add(case, compare(bench.rounds(5), runs.each_ref()), runs.each_ref().map(Run::peak_memory));
    }

    fn of_runs(bench: &Bench, work: &str, sides: [&'static str; 2], runs: [Run; 2]) -> Outcome {
        let mut growth = Self::new(work, sides);
        growth.add_runs(bench, "", runs);
        growth.outcome()
    }

    fn outcome(self) -> Outcome {
        Ok(vec![self.time, self.memory])
    }
}

pub fn edit(bench: &Bench) -> Outcome {
    let mut growth = Growth::new("Edit to findings", ["1.1 MB", "11 MB"]);
    for spec in SPECS {
        let mut sides = [MEDIUM, LARGE].map(|size| {
            let mut session = Session::speclens(bench, &bench.empty_folder());
            let buffer = session.open(&bench.document(spec, size));
            session.pull(&buffer);
            (session, buffer)
        });
        let times = in_turns(bench.rounds(10), |side| sides[side].0.edit_to_findings(&mut sides[side].1));
        growth.add(spec, times, sides.map(|(session, _)| session.peak_memory()));
    }
    growth.outcome()
}

pub fn text(bench: &Bench) -> Outcome {
    let mut growth = Growth::new("`check` on one file", ["1.1 MB", "11 MB"]);
    for spec in SPECS {
        growth.add_runs(bench, spec, [MEDIUM, LARGE].map(|size| check_document(bench, spec, size)));
    }
    growth.outcome()
}

pub fn files(bench: &Bench) -> Outcome {
    let runs = [1000, 10_000].map(|files| check_workspace(bench, files, ""));
    Growth::of_runs(bench, "`check` on small files", ["1,000", "10,000"], runs)
}

pub fn schemas(bench: &Bench) -> Outcome {
    let mut growth = Growth::new("`check` with schemas", ["200", "2,000"]);
    let counts = [200, 2000];
    let in_api = counts.map(|count| {
        let folder = bench.folder(&format!("api-{count}"), |folder| write_api(folder, count));
        bench.check(&folder, "--api api.json mock").says(&format!("get-bed{}.response.json:", count - 1))
    });
    growth.add_runs(bench, "operations with a payload each", in_api.map(|run| run.says("schema/enum")));
    let in_files = counts.map(|count| {
        let folder = bench.folder(&format!("schemas-{count}"), |folder| write_schema_files(folder, count));
        bench.check(&folder, "--schema garden.json payload.json").says("schema/enum").says("1 error")
    });
    growth.add_runs(bench, "files that one schema refers to", in_files);
    growth.outcome()
}

fn bed_schema(n: usize) -> Value {
    json!({"type": "object", "required": ["soil"], "additionalProperties": false, "properties": {
        "soil": {"enum": ["clay", "loam"]},
        format!("rows{n}"): {"type": "array", "items": {"type": "string", "minLength": 1}},
    }})
}

/// The last of `count` has the fault.
fn bed(n: usize, count: usize) -> Value {
    json!({"soil": if n + 1 == count { "sand" } else { "loam" }, format!("rows{n}"): ["leek", "kale"]})
}

fn write_api(folder: &Path, count: usize) {
    let path = |n: usize| {
        let content =
            json!({"application/json": {"schema": {"$ref": format!("#/components/schemas/Bed{n}")}}});
        (
            format!("/bed{n}"),
            json!({"get": {"responses": {"200": {"description": "A bed", "content": content}}}}),
        )
    };
    let api = json!({
        "openapi": "3.1.0",
        "info": {"title": "Garden", "version": "1"},
        "paths": (0..count).map(path).collect::<Value>(),
        "components": {"schemas": (0..count).map(|n| (format!("Bed{n}"), bed_schema(n))).collect::<Value>()},
    });
    write(&folder.join("api.json"), &format!("{api:#}"));
    for n in 0..count {
        write(&folder.join(format!("mock/get-bed{n}.response.json")), &format!("{:#}", bed(n, count)));
    }
}

fn write_schema_files(folder: &Path, count: usize) {
    (0..count).for_each(|n| write(&folder.join(format!("beds/{n}.json")), &format!("{:#}", bed_schema(n))));
    let beds =
        |each: &dyn Fn(usize) -> Value| (0..count).map(|n| (format!("bed{n}"), each(n))).collect::<Value>();
    let schema = json!({"properties": beds(&|n| json!({"$ref": format!("beds/{n}.json")}))});
    write(&folder.join("garden.json"), &format!("{schema:#}"));
    write(&folder.join("payload.json"), &format!("{:#}", beds(&|n| bed(n, count))));
}

pub fn blocks(bench: &Bench) -> Outcome {
    let runs = [1000, 10_000].map(|count| {
        let block = |n: usize| {
            let document = Document::of_items(["ujg", "envelope", "collection"][n % 3], n..n + 1);
            let text = if n + 1 == count { document.with_fault() } else { document.text };
            format!("## Example {n}\n\nThe server answers:\n\n```json\n{text}```\n\n")
        };
        let fill = |folder: &Path| write(&folder.join("page.md"), &(0..count).map(block).collect::<String>());
        bench.check(&bench.folder(&format!("page-{count}"), fill), "page.md").says("Checked 1 file: 1 error")
    });
    Growth::of_runs(bench, "`check` on a Markdown page's blocks", ["1,000", "10,000"], runs)
}

/// Each layout has gained a property, so the fix must also change an entity in another file.
pub fn fixes(bench: &Bench) -> Outcome {
    let runs = [50, 500].map(|count| {
        let folder = bench.folder(&format!("fixes-{count}"), |_| {});
        let run = bench.check(&folder, "--fix --unsafe-fixes").says(&format!("Fixed {count} findings"));
        run.says(&format!("Checked {} files: no findings", 2 * count))
            .after(move || write_layouts(&folder, count))
    });
    let mut growth = Growth::new("`check --fix`, by the number of fixes", ["50", "500"]);
    growth.add_runs(bench, "fingerprints in two files", runs);
    let runs = [50, 500].map(|count| {
        let folder = bench.folder(&format!("names-{count}"), |_| {});
        let run = bench.check(&folder, "--fix --unsafe-fixes").says(&format!("Fixed {count} findings"));
        run.says("no findings").after(move || write_bad_names(&folder, count))
    });
    growth.add_runs(bench, "names in one definition", runs);
    growth.outcome()
}

/// Each schema has a name to mend, in its example too.
fn write_bad_names(folder: &Path, count: usize) {
    let schema = |n: usize| {
        let name = format!("row_count{n}");
        let schema =
            json!({"type": "object", "properties": {&name: {"type": "integer"}}, "example": {&name: 2}});
        (format!("Bed{n}"), schema)
    };
    let api = json!({
        "openapi": "3.1.0",
        "info": {"title": "papiNet garden", "version": "1"},
        "paths": {},
        "components": {"schemas": (0..count).map(schema).collect::<Value>()},
    });
    write(&folder.join("api.json"), &format!("{api:#}"));
}

fn write_layouts(folder: &Path, count: usize) {
    for n in 0..count {
        let fingerprint = format!("0x{}", hex::encode(Sha1::digest(format!("Bed{n}soilString"))));
        let layout = json!({&fingerprint: [format!("Bed{n}"), {"soil": "String"}, {"sun": "Boolean"}]});
        write(&folder.join(format!("layouts/{n}.json")), &format!("{layout:#}"));
        let entity = json!({documents::uuid(n): [fingerprint, "loam"]});
        write(&folder.join(format!("entities/{n}.json")), &format!("{entity:#}"));
    }
}
