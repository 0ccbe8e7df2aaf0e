//! Checks, hovers and completion for the declaration of a spec.

use super::declarations::{self, Declarations, check_id, check_name};
use super::detect::Detector;
use super::rule::{self, TeamRule, usable_schema};
use crate::openapi::role::Role;
use crate::openapi::shapes::{SCHEMA, keywords};
use crate::project::config::rules::{INVALID_SPEC, INVALID_VALUE, RULE_EXAMPLE, UNKNOWN_KEY};
use crate::project::config::shapes::{LEVEL, NAME, OBJECT, TEXT};
use crate::project::config::{contract_shapes, is_config};
use crate::rules::{
    AdditionalMembers, Fix, Levels, Location, Member, Report, Severity, Shape, Suggestion, Types, Walk,
};
use crate::schema::ASSERTED_FORMATS;
use crate::syntax::{Literal, Node, PointerPattern};
use crate::text::nearest::{did_you_mean, guess};
use crate::text::quote::{code, string};
use crate::vfs::Loader;

pub static SPECS: Shape = Shape {
    name: "a map from ids to specs",
    additional: AdditionalMembers::Each(&ENTRY),
    sample: Some(|_| Literal::object([("acme", Literal::object([("rules", RULES.minimal_value(None))]))])),
    check: Some(check_ids),
    ..Shape::of(Types::OBJECT, &INVALID_VALUE)
};

static ENTRY: Shape =
    Shape::one_of(
        &[&DECLARATION, &FILE],
        |entry| if entry.as_str().is_some() { &FILE } else { &DECLARATION },
    );

static FILE: Shape = Shape {
    name: "a spec's file",
    doc: "The path of a JSON or YAML file that holds the spec.",
    check: Some(check_file),
    suggest: Some(contract_shapes::suggest_files),
    definition: Some(|context, entry| {
        Some(Location::of(declarations::declaration(context.loader, entry).ok()?, entry))
    }),
    ..NAME
};

pub static DECLARATION: Shape = Shape {
    name: "a spec",
    members: &[
        Member::new("name", &TEXT, "What people call the spec."),
        Member::new("extends", &EXTENDS, "A built-in spec or another of yours, whose rules apply too."),
        Member::new(
            "schema",
            &Shape {
                sample: Some(|_| Literal::text("schema.json")),
                check: Some(check_schema),
                ..contract_shapes::ADDRESS
            },
            "A JSON Schema for the whole document: a file, or `FILE#POINTER`.",
        ),
        Member::new(
            "detect",
            &DETECT,
            "A JSON Schema that the root of a document satisfies. It is tried before the built-in specs.",
        ),
        Member::new("rules", &RULES, "From a name to a rule, whose id is then `SPEC/NAME`."),
    ],
    ..OBJECT
};

static EXTENDS: Shape = Shape {
    sample: Some(|_| Literal::text("envelope")),
    check: Some(check_extends),
    suggest: Some(|context, spot| {
        let declarations = Declarations::of(context.loader, spot.container.root());
        declarations.ids().filter(|id| *id != spot.container.key()).map(Suggestion::text).collect()
    }),
    ..NAME
};

static DETECT: Shape = Shape {
    sample: Some(|_| Literal::parse(r#"{"required": ["member"]}"#)),
    check: Some(|walk, detect| {
        if check_keywords(walk, detect, &SCHEMA)
            && walk.tree.damage() == 0
            && let Err(why) = Detector::read(walk.loader, detect)
        {
            walk.report.at_value(&INVALID_SPEC, detect, why);
        }
    }),
    ..Shape::ANY
};

static RULES: Shape = Shape {
    name: "a map from names to rules",
    additional: AdditionalMembers::Each(&RULE),
    sample: Some(|_| Literal::object([("rule-name", RULE.minimal_value(None))])),
    suggest_members: Some(|_, _| {
        vec![Suggestion::member("rule-name", RULE.minimal_value(None)).detail("a rule")]
    }),
    ..Shape::of(Types::OBJECT, &INVALID_VALUE)
};

static RULE: Shape = Shape {
    name: "a rule",
    members: &[
        Member::new(
            "at",
            &Shape::one_of(&[&POINTER, &POINTERS], |at| if at.is_array() { &POINTERS } else { &POINTER }),
            "Where it applies: a JSON Pointer or a list of them. `*` is any member or element, `**` any depth, and `\"\"` the root.",
        )
        .needed_by(&INVALID_VALUE).guessed()
        .sample(r#""/**/member""#),
        Member::new("must", &MUST, "The JSON Schema that each value there must satisfy.").needed_by(&INVALID_VALUE).guessed(),
        Member::new("severity", &LEVEL, "How grave a finding is.").default(r#""error""#).sample(r#""warning""#),
        Member::new("summary", &TEXT, "The demand, in a sentence. It starts the finding's message."),
        Member::new("reason", &TEXT, "Why. It starts the hover."),
        Member::new("wrong", &Shape::ANY, "A document that breaks the rule. It is run.").sample("{}"),
        Member::new("right", &Shape::ANY, "A document that keeps the rule. It is run, and the hover shows it.")
            .sample("{}"),
    ],
    check: Some(check_rule),
    ..OBJECT
};

static POINTERS: Shape = Shape {
    check: Some(|walk, list| {
        if list.is_empty() {
            walk.report.at_value(&INVALID_SPEC, list, "`at` is empty, so the rule applies nowhere");
        }
    }),
    ..Shape::list_of(&POINTER, &INVALID_VALUE)
};

static POINTER: Shape = Shape { check: Some(check_pointer), ..TEXT };

static MUST: Shape = Shape {
    sample: Some(|_| Literal::parse(r#"{"type": "string"}"#)),
    check: Some(|walk, must| {
        check_keywords(walk, must, &SCHEMA);
        if walk.tree.damage() == 0
            && let Err(why) = usable_schema(walk.loader, must)
        {
            walk.report.at_value(&INVALID_SPEC, must, why);
        }
    }),
    ..Shape::ANY
};

fn check_ids(walk: &mut Walk<'_>, specs: Node<'_>) {
    if walk.tree.path().is_none() && !specs.is_empty() {
        walk.report.at_key(
            &INVALID_VALUE,
            specs,
            "`specs` has no effect here; declare them in `speclens.json`",
        );
    }
    for entry in specs.members() {
        if let Err(why) = check_id(entry.key()) {
            walk.report.at_key(&INVALID_SPEC, entry, why);
        }
    }
}

fn check_file<'t>(walk: &mut Walk<'t>, entry: Node<'t>) {
    let Some(path) = declarations::file_of(entry) else { return };
    match declarations::declaration(walk.loader, entry) {
        Err(why) => _ = walk.report.at_value(&INVALID_SPEC, entry, why),
        Ok(_) if is_config(&path) => {
            let message = format!("{} is a configuration; name a file that holds one spec", entry.shown());
            walk.report.at_value(&INVALID_SPEC, entry, message);
        }
        Ok(_) => walk.parts.push(walk.loader.name_of(&path)),
    }
}

fn check_schema<'t>(walk: &mut Walk<'t>, address: Node<'t>) {
    if let Some(cause) = super::schema_at(walk.loader, address).and_then(|schema| schema.fault()) {
        walk.report.at_value(&INVALID_SPEC, address, format!("the schema cannot be used: {cause}"));
    }
}

fn check_extends<'t>(walk: &mut Walk<'t>, extends: Node<'t>) {
    let config = walk.root.map_or(Some(extends.root()), |path| root_of(walk.loader, path));
    let Some((config, declaration)) = config.zip(extends.parent()) else { return };
    if let Err(why) = Declarations::of(walk.loader, config).lineage(declaration) {
        walk.report.at_value(&INVALID_SPEC, extends, why);
    }
}

fn root_of<'t>(loader: &'t Loader<'t>, path: &std::path::Path) -> Option<Node<'t>> {
    loader.tree(path).ok()?.root()
}

fn check_pointer(walk: &mut Walk<'_>, pointer: Node<'_>) {
    let text = pointer.scalar();
    let why = match PointerPattern::parse(text) {
        _ if text.starts_with(['$', '#']) => {
            "write it as in `\"/items/*/price\"` or `\"/**/price\"`".to_owned()
        }
        Err(why) => why,
        Ok(_) if text.contains("[*]") => format!("write {}", string(&text.replace("[*]", "/*"))),
        Ok(_) if text.ends_with('/') => "leave out the last `/`; the root is `\"\"`".to_owned(),
        Ok(_) if text.split('/').any(|step| step.contains('*') && !matches!(step, "*" | "**")) => {
            "`*` stands for a whole name; for a part of one, use `patternProperties` in `must`".to_owned()
        }
        Ok(_) => return,
    };
    walk.report.at_value(
        &INVALID_SPEC,
        pointer,
        format!("{} is not a pointer that can match: {why}", pointer.shown()),
    );
}

/// Gives a schema's parts their roles, for completion. Returns whether all its keywords are known.
fn check_keywords<'t>(walk: &mut Walk<'t>, schema: Node<'t>, shape: &'static Shape) -> bool {
    let (mut pending, mut are_known) = (vec![(schema, shape)], true);
    while let Some((node, shape)) = pending.pop() {
        let shape = shape.for_value(node);
        if Role(shape.name).is_schema()
            && let Some(format) = node.get("format")
        {
            check_format(&mut walk.report, format);
        }
        walk.roles.set(node, Some(shape));
        for (index, part) in node.written_children().enumerate().filter(|(_, part)| !part.is_alias()) {
            match if node.is_array() { shape.of_element(index) } else { shape.of_member(part.key()) } {
                Some(shape) => pending.push((part, shape)),
                None if Role(shape.name).is_schema() && node.is_object() => {
                    are_known &= check_keyword(&mut walk.report, part)
                }
                None => {}
            }
        }
    }
    are_known
}

/// Any name is a legal format, but one that no validator knows demands nothing.
fn check_format(report: &mut Report<'_>, format: Node<'_>) {
    let Some(name) = format.as_str().filter(|name| !ASSERTED_FORMATS.contains(name)) else { return };
    let advice = did_you_mean(name, ASSERTED_FORMATS);
    let advice = if advice.is_empty() { "; use `pattern`" } else { &advice };
    report.at_value(
        &INVALID_SPEC,
        format,
        format!("the format {} is not known, so it demands nothing{advice}", code(name)),
    );
}

fn check_keyword(report: &mut Report<'_>, member: Node<'_>) -> bool {
    let key = member.key();
    if member.is_broken() || key.starts_with("x-") || key == "<<" || keywords().any(|keyword| keyword == key)
    {
        return true;
    }
    let meant = guess(key, keywords());
    let advice = match &meant {
        Some(meant) => format!("did you mean {}?", code(&meant.name)),
        None => "a member's schema belongs under `properties`".to_owned(),
    };
    let message = format!("{} is no keyword of JSON Schema, so it demands nothing; {advice}", code(key));
    report
        .at_key(&UNKNOWN_KEY, member, message)
        .fix(move |member| Fix::rename_to_guess(member, meant.as_ref()?));
    false
}

fn check_rule<'t>(walk: &mut Walk<'t>, node: Node<'t>) {
    if let Err(why) = check_name(node.key(), "a rule's name") {
        walk.report.at_key(&INVALID_SPEC, node, why);
    }
    let Some(rule) = TeamRule::read(walk.loader, "example", node).filter(|_| walk.tree.damage() == 0) else {
        return;
    };
    let mut levels = Levels::default();
    levels.set(&rule.rule, Some(Severity::Error));
    let run = |example: Node<'t>| {
        let mut report = Report::new(&levels);
        rule::check(&[&rule], &[example], &mut report);
        report.findings.into_iter().find(|finding| finding.rule.id == rule.rule.id)
    };
    if let Some(wrong) = node.get("wrong").filter(|wrong| run(*wrong).is_none()) {
        let patterns: Vec<&PointerPattern> = rule.at.iter().collect();
        let is_reached = !PointerPattern::find_all(&patterns, std::iter::once(wrong)).is_empty();
        let why = if is_reached { "`must` accepts it" } else { "`at` names nothing in it" };
        walk.report.at_key(&RULE_EXAMPLE, wrong, format!("`wrong` does not break the rule: {why}"));
    }
    if let Some((right, finding)) = node.get("right").and_then(|right| Some((right, run(right)?))) {
        let detail =
            finding.message.strip_prefix(&format!("{}: ", rule.headline)).unwrap_or(&finding.message);
        walk.report.at(
            &RULE_EXAMPLE,
            Some(right),
            finding.span,
            format!("`right` breaks the rule: {detail}"),
        );
    }
}
