//! `speclens check`.

use std::io::{self, Write};

use super::arguments::CheckOptions;
use super::checking::check;
use super::output::{complain, tell, unless_closed};
use super::targets::Selection;
use super::{FINDINGS, PASSED, TROUBLE, adopting, fix, report};

pub fn run(options: &CheckOptions) -> io::Result<u8> {
    _ = rayon::ThreadPoolBuilder::new()
        .num_threads(options.jobs.map_or(0, |jobs| jobs.get().min(256)))
        .use_current_thread()
        .build_global();
    if let Err(why) = options.validate() {
        complain(why);
        return Ok(TROUBLE);
    }
    let mut selection = Selection::of(options);
    if let Err(why) = selection.check_names() {
        complain(why);
        return Ok(TROUBLE);
    }
    if options.fix && !options.diff && report::is_for_machines(options.format) && selection.piped().is_some()
    {
        complain(
            "the fixed text of stdin and this report would both go to stdout; leave out `--fix` or `--format`",
        );
        return Ok(TROUBLE);
    }
    let mut run = check(&selection);
    let mut fixed = 0;
    if options.unsafe_fixes && !options.fix && !options.diff {
        tell("note: `--unsafe-fixes` changes nothing without `--fix` or `--diff`");
    }
    if run.has_bad_config && (options.fix || options.diff || options.add_ignores) {
        tell("note: nothing was changed, because the configuration has mistakes");
    } else if options.fix || options.diff {
        selection.forget_files();
        let result = fix::run(&mut selection, options, &run)?;
        if !options.diff {
            selection.forget_files();
            (run, fixed) = (check(&selection), result.fixed);
        }
        run.failures.extend(result.failures);
    } else if options.add_ignores {
        let failures = adopting::add_ignores(&selection, &run);
        selection.forget_files();
        run = check(&selection);
        run.failures.extend(failures);
    }
    if options.quiet {
        run.files
            .iter_mut()
            .for_each(|file| file.problems.retain(|problem| problem.severity >= options.fail_on));
    }
    run.notes
        .iter()
        .filter(|_| !options.no_notes && !options.quiet)
        .for_each(|note| tell(format_args!("note: {note}")));
    // Text from stdin, fixed or not, takes the place of the report on stdout.
    let mut is_stdout_taken = false;
    if let Some(piped) =
        selection.piped().filter(|piped| options.fix && !options.diff && !piped.source.is_oversize)
    {
        unless_closed(io::stdout().write_all(&piped.bytes).and_then(|()| io::stdout().flush()))?;
        is_stdout_taken = true;
    }
    if !options.diff
        && (run.failures.is_empty() || !run.files.is_empty() || report::is_for_machines(options.format))
    {
        report::write(options, &run, fixed, is_stdout_taken)?;
    }
    run.failures.iter().for_each(complain);
    let has_findings =
        run.files.iter().flat_map(|file| &file.problems).any(|problem| problem.severity >= options.fail_on);
    let status = if !run.failures.is_empty() {
        TROUBLE
    } else if has_findings {
        FINDINGS
    } else {
        PASSED
    };
    // The process ends here, so freeing each finding would be wasted time.
    std::mem::forget((run, selection));
    Ok(status)
}
