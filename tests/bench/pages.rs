//! Markdown pages that hold no document must cost next to nothing.

use std::path::Path;

use crate::bench::{Bench, Outcome, write};
use crate::command::compare;
use crate::documents::{self, FAULTY_FILE};
use crate::figures::{Table, Target};

const PAGES: usize = 5000;

pub fn unrelated(bench: &Bench) -> Outcome {
    let runs = [0, PAGES].map(|pages| {
        let fill = |folder: &Path| {
            documents::write_workspace(folder, 100);
            (0..pages).for_each(|n| write(&folder.join(format!("docs/{}/{n}.md", n / 50)), &page(n)));
        };
        let folder = bench.folder(&format!("pages-{pages}"), fill);
        bench.check(&folder, "").says(FAULTY_FILE).says("Checked 100 files: 1 error.")
    });
    let sides = ["alone", "with 5,000 pages"];
    let table =
        Table::new("`check` on 100 files, among unrelated pages of 6 KB", sides, Target::AtMostLonger(500.0));
    Ok(vec![table.with(compare(bench.rounds(10), runs.each_ref()))])
}

/// Three in four have a block that must be read before it can be dismissed.
fn page(n: usize) -> String {
    let prose =
        "Water the *bed* in the morning, as the [almanac](almanac.md) says, and set `litres` to match.\n";
    let section = format!("## Bed {n}\n\n{}\n- Dig it\n- Rake it\n\n", prose.repeat(10));
    let block = match n % 4 {
        0 => {
            format!("json\n{{\n  \"name\": \"bed-{n}\",\n  \"scripts\": {{ \"test\": \"node test.js\" }}\n}}")
        }
        1 => format!("yaml\nname: Bed {n}\non: [push]\njobs:\n  test:\n    steps:\n      - run: npm test"),
        2 => format!("sh\ncurl https://garden.example/beds \\\n  -d '{{\"bed\": {n}}}'"),
        _ => format!("js\nwater(beds[{n}]);"),
    };
    format!("# Page {n}\n\n{}", format!("{0}{0}```{block}\n```\n\n", section).repeat(3))
}
