//! Checks a value against its schema, and reports each mistake once.

use std::sync::Arc;

use super::applying::Branches;
use super::compiled::Run;
use super::diagnosis::Diagnosis;
use super::graph::{Defect, ROOT};
use super::limits::Limit;
use super::misspellings::Wanted;
use super::problem::{Fault, Problem};
use super::validator::Validator;
use super::{Batch, Direction, Schema, fixes, rules, values, wording};
use crate::rules::{Report, Rule, RuleRef, Severity};
use crate::syntax::{self, Format, Kind, Node, Span};
use crate::text::nearest::Guess;
use crate::text::quote::{code, count, list, string};

#[derive(Clone, Default)]
pub struct Options {
    /// Whether the schema is only assumed, so that findings are at most warnings, and name it.
    pub is_guess: bool,
    /// Whether the value is an excerpt, in which nothing counts as missing.
    pub is_partial: bool,
    /// Whether members that the schema allows but does not declare are reported.
    pub is_api_body: bool,
    /// Reports all that is wrong with the value under this rule instead.
    pub rule: Option<RuleRef>,
}

pub fn check(schema: &Arc<Schema>, value: Node<'_>, report: &mut Report<'_>, options: &Options) {
    let start = report.findings.len();
    Reporter { schema, value, report, options }.check();
    if options.is_guess {
        for finding in &mut report.findings[start..] {
            finding.severity = finding.severity.min(Severity::Warning);
        }
    }
}

/// For a schema that can be used. What a page has left out of a block does not count as missing.
pub fn check_batch(schema: &Arc<Schema>, values: &Batch<'_>, report: &mut Report<'_>, options: &Options) {
    let rejected = match values.rejected_by(schema) {
        Ok(rejected) => rejected,
        Err(limit) => {
            let Some(value) = values.first() else { return };
            let (name, why) = (code(schema.name()), limit.describe());
            let message = format!("this value and others are not checked against the schema {name}: {why}");
            report.at_value(&rules::UNUSABLE, value, message);
            return;
        }
    };
    // It is checked in any case, so that a remote part of the schema is mentioned.
    let first = if schema.remote.is_some() { values.first() } else { None };
    for value in rejected.into_iter().chain(first) {
        let is_partial = value.tree().block_at(value.span().start()).is_some_and(|block| block.is_partial);
        check(schema, value, report, &Options { is_partial, ..options.clone() });
    }
}

/// For a file that holds no value.
pub(super) fn check_nothing(schema: &Schema, report: &mut Report<'_>) {
    let (null, name) = (syntax::read_str("null", Format::Json), code(schema.name()));
    if let Some(cause) = schema.fault() {
        report.at(&rules::UNUSABLE, None, Span::at(0), format!("the schema {name} cannot be used: {cause}"));
    } else if !null.root().is_some_and(|null| schema.is_valid(null)) {
        report.at(
            &rules::TYPE,
            None,
            Span::at(0),
            format!("this file is empty, but the schema {name} needs a value"),
        );
    }
}

struct Reporter<'a, 'r, 't> {
    schema: &'a Arc<Schema>,
    value: Node<'t>,
    report: &'a mut Report<'r>,
    options: &'a Options,
}

impl<'t> Reporter<'_, '_, 't> {
    fn check(&mut self) {
        let (schema, name) = (self.schema, code(self.schema.name()));
        let validator = match schema.validator() {
            Ok(validator) => validator,
            Err(defect) => {
                let message = format!("the schema {name} cannot be used: {}", defect.cause);
                return self.report_defect(defect, message, Severity::Error);
            }
        };
        if let Some(remote) = &schema.remote {
            let message = format!("a part of the schema {name} is not checked: {}", remote.cause);
            self.report_defect(remote, message, Severity::Info);
        }
        match self.problems(validator) {
            Ok(problems) => problems.into_iter().for_each(|problem| self.report_problem(problem)),
            Err(limit) => {
                let (label, why) = (self.value.label(), limit.describe());
                let message = format!("{label} is not checked against the schema {name}: {why}");
                self.report.at_value(&rules::UNUSABLE, self.value, message);
            }
        }
    }

    fn problems(&self, validator: &Validator) -> Result<Vec<Problem<'t>>, Limit> {
        let (value, &Options { is_partial, is_api_body, .. }) = (self.value, self.options);
        let is_on = |rule| self.report.level(rule).is_some();
        let is_valid = self.schema.run(Some(value), |run| run.holds(ROOT, value))?;
        if is_valid && !is_api_body {
            return Ok(Vec::new());
        }
        let unknown = self.options.rule.is_some() || is_on(&rules::UNKNOWN_PROPERTY);
        let reports_undeclared = is_api_body && is_on(&rules::UNDECLARED_PROPERTY);
        let is_whole = !is_partial && value.tree().damage() == 0;
        let diagnose = |run: &Run<'_>| {
            let diagnosis = Diagnosis { run, validator, value, is_partial };
            let mut problems = if is_valid { Vec::new() } else { diagnosis.of(ROOT, value) };
            // A closed schema would have objected to an undeclared member.
            let has_sound_names = is_valid || is_whole && problems.iter().all(Problem::is_about_scalar);
            let undeclared = reports_undeclared && !(has_sound_names && self.schema.is_closed());
            run.account_for_strays(value, &mut problems, Wanted { unknown, undeclared, is_api_body });
            problems
        };
        match self.schema.run(Some(value), diagnose) {
            Err(limit @ (Limit::Steps | Limit::Time)) if !is_valid && is_whole => {
                let fault = Fault::NoMatch(format!(
                    "does not fit its schema; where is not known, as {}",
                    limit.describe()
                ));
                Ok(vec![Problem::new(value, Some(ROOT), "", fault)])
            }
            outcome => outcome,
        }
    }

    /// A file says it once, however many of its values are bound to the schema.
    fn report_defect(&mut self, defect: &Defect, message: String, gravest: Severity) {
        if self.report.findings.iter().any(|finding| finding.message == message) {
            return;
        }
        let start = self.report.findings.len();
        let finding = self.report.at_value(&rules::UNUSABLE, self.value, message);
        if let Some(origin) = &defect.origin {
            finding.related(origin.location(self.value.tree()), "the cause is here");
        }
        self.cap(start, gravest);
    }

    fn report_problem(&mut self, mut problem: Problem<'t>) {
        // A rule sees only a part of an object, so a member like the missing one may be right as it is.
        if let (Some(_), Fault::Missing { stray: Some(stray), .. }) = (&self.options.rule, &mut problem.fault)
        {
            stray.is_slip = false;
        }
        let mut message = message(&problem, self.schema.direction);
        let assumption =
            self.options.is_guess.then(|| format!("assuming the schema {}", code(self.schema.name())));
        let notes: Vec<String> = self
            .grounds(&problem)
            .into_iter()
            .chain(self.note_on_nullable(&problem))
            .chain(assumption)
            .collect();
        if !notes.is_empty() {
            message += &format!(" ({})", notes.join("; "));
        }
        let rule = match &self.options.rule {
            Some(rule) if problem.fault != Fault::Undecided => rule.clone(),
            _ => rule_of(&problem.fault).into(),
        };
        let (node, start) = (problem.node, self.report.findings.len());
        let span = if problem.fault.is_about_key() { node.key_span() } else { node.head() };
        let mut finding = self.report.at(rule, Some(node), span, message);
        if let Some(owner) = problem.owner {
            let origin = self.schema.graph[owner].origin_of(problem.keyword);
            finding = finding.related(origin.location(node.tree()), "the schema says so here");
        }
        let gravest = if problem.fault == Fault::OneWay { Severity::Warning } else { Severity::Error };
        fixes::add(finding, problem, self.schema, self.value, self.options);
        self.cap(start, gravest);
    }

    /// Why the schema that objects is the one to apply, unless a misspelling says enough.
    fn grounds(&self, problem: &Problem<'t>) -> Option<String> {
        if matches!(
            problem.fault,
            Fault::Unknown { meant: Some(_), .. }
                | Fault::Missing { stray: Some(_), .. }
                | Fault::Undeclared { .. }
        ) {
            return None;
        }
        let condition = self.schema.parents().condition(&self.schema.graph, problem);
        let branch = || problem.branch.as_deref().map(|name| format!("taken as {}", code(name)));
        condition.map(|condition| format!("as {condition}")).or_else(branch)
    }

    /// For a `null` that the schema's author meant to allow.
    fn note_on_nullable(&self, problem: &Problem<'t>) -> Option<String> {
        let (value, node) = (self.value, problem.node);
        if !matches!(problem.fault, Fault::Type(_)) || node.kind() != Kind::Null {
            return None;
        }
        let is_meant = self.schema.run(Some(value), |run| {
            let applying = run.expand(&run.schemas_of(value, node, Branches::All), None, Branches::All);
            applying.iter().any(|applied| run.graph[applied.id].has_idle_nullable)
        });
        let note = "OpenAPI 3.1 and JSON Schema have no `nullable`: list `\"null\"` in the schema's `type`";
        (is_meant == Ok(true)).then(|| note.to_owned())
    }

    fn cap(&mut self, start: usize, gravest: Severity) {
        for finding in &mut self.report.findings[start..] {
            finding.severity = finding.severity.min(gravest);
        }
    }
}

fn rule_of(fault: &Fault) -> &'static Rule {
    match fault {
        Fault::Type(_) => &rules::TYPE,
        Fault::Enum(_) => &rules::ENUM,
        Fault::Missing { .. } => &rules::REQUIRED,
        Fault::Unknown { .. } | Fault::InPlaceOf(_) => &rules::UNKNOWN_PROPERTY,
        Fault::Undeclared { .. } => &rules::UNDECLARED_PROPERTY,
        Fault::NoMatch(_) | Fault::MissingEither(_) => &rules::NO_MATCH,
        Fault::Format(_) => &rules::FORMAT,
        Fault::Undecided => &rules::UNUSABLE,
        Fault::Forbidden | Fault::Constraint(_) | Fault::Name(_) | Fault::OneWay => &rules::CONSTRAINT,
    }
}

fn message(problem: &Problem<'_>, direction: Direction) -> String {
    let node = problem.node;
    let (label, shown, holder) = (node.label(), node.shown(), node.parent().unwrap_or(node).label());
    let either = |names: &[String]| list(names.iter().map(|name| code(name)), "or");
    let did_you_mean = |meant: &Guess| format!("; did you mean {}?", code(&meant.name));
    match &problem.fault {
        Fault::Type(types) if node.span().is_empty() => {
            format!("{label} has no value; it must be {}", values::describe_types(*types))
        }
        Fault::Type(types) => format!("{label} is {shown}; it must be {}", values::describe_types(*types)),
        Fault::Enum(allowed) if allowed.is_empty() => {
            format!("{label} is {shown}, but the schema allows no value")
        }
        Fault::Enum(allowed) => match fixes::meant_text(node, allowed) {
            Some(meant) => format!("{label} is {shown}; did you mean {}?", string(&meant.name)),
            None => format!("{label} is {shown}; use {}", wording::choices(allowed)),
        },
        Fault::Missing { name, stray } => {
            let slip = stray.as_ref().map(|stray| format!(" (is {} a misspelling?)", code(&stray.key)));
            format!("{} is missing; {label} must have it{}", code(name), slip.unwrap_or_default())
        }
        Fault::Unknown { meant, choice } => {
            let advice = match meant {
                Some(meant) => did_you_mean(meant),
                None => choice.as_ref().map(|choice| format!(", which takes {choice}")).unwrap_or_default(),
            };
            format!("{label} does not belong in {holder}{advice}")
        }
        Fault::MissingEither(names) => format!("{label} must have {}", either(names)),
        Fault::InPlaceOf(names) => {
            let missing = either(names);
            format!("{label} does not belong in {holder}, and {missing} is missing; is it meant to be that?")
        }
        Fault::Undeclared { meant } => {
            let advice = meant.as_ref().map(did_you_mean).unwrap_or_default();
            format!("{label} is not among the members that the schema declares for {holder}{advice}")
        }
        Fault::Format(form) => format!("{label} is {shown}; it should be {form}"),
        Fault::NoMatch(rest) | Fault::Constraint(rest) => format!("{label} {rest}"),
        Fault::Name(demand) => format!("the name {label} must {demand}"),
        Fault::Forbidden if problem.is_surplus() => match node.index().unwrap_or_default() {
            0 => format!("{holder} must be empty"),
            most => format!("{holder} must have at most {}; this one is too many", count(most, "element")),
        },
        Fault::Forbidden if node.index().is_some() => {
            format!("{holder} may not have an element at this position")
        }
        Fault::Forbidden => format!("{label} is not allowed; the schema accepts no value here"),
        Fault::OneWay if direction == Direction::Request => {
            format!("{label} is read-only, so a request should not have it")
        }
        Fault::OneWay => format!("{label} is write-only, so a response should not have it"),
        Fault::Undecided => format!(
            "{label} is not checked: a pattern of the schema passes the limit of 100,000 backtracking steps on it"
        ),
    }
}
