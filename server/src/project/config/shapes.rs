use super::rules::*;
use super::{contract_shapes, patterns};
use crate::project::{Catalogue, catalogue, team};
use crate::rules::{AdditionalMembers, Allowed, Fix, Member, Rule, Shape, Suggestion, Types, Walk};
use crate::syntax::{Literal, Node};
use crate::text::nearest::{Guess, guess, nearest};
use crate::text::prose::Prose;
use crate::text::quote::{code, list, string};
use crate::vfs::Loader;

pub const OBJECT: Shape = Shape {
    additional: AdditionalMembers::Unknown { rule: &UNKNOWN_KEY, advice: "", fixes: &[] },
    ..Shape::of(Types::OBJECT, &INVALID_VALUE)
};
pub const TEXT: Shape = Shape::of(Types::STRING, &INVALID_VALUE);
pub const NAME: Shape = Shape::of(Types::NON_EMPTY_STRING, &INVALID_VALUE);

pub static CONFIG: Shape = Shape {
    name: "the configuration",
    members: &[
        Member::new(
            "exclude",
            &PATTERNS,
            "Files and folders that are never checked or indexed, as paths or globs.",
        ),
        Member::new(
            "rules",
            &LEVELS,
            "Gives rules another severity, or turns them off. `group/*` is all of a group.",
        ),
        Member::new(
            "overrides",
            &Shape::list_of(&OVERRIDE, &INVALID_VALUE),
            "A spec, a schema, an API or rule severities for some files. Later entries win.",
        ),
        Member::new(
            "ignore",
            &SUPPRESSIONS,
            "Findings to hide. An entry that no longer matches is reported.",
        ),
        Member::new(
            "expect",
            &SUPPRESSIONS,
            "Findings that a fixture has on purpose. They are hidden, and their absence is an error.",
        ),
        Member::new(
            "specs",
            &team::SPECS,
            "Your own specs, by id. Each is an object, or the path of a file that holds one.",
        ),
    ],
    ..OBJECT
};

static PATTERNS: Shape = Shape::list_of(&PATTERN, &INVALID_VALUE);

static PATTERN: Shape =
    Shape { check: Some(check_pattern), sample: Some(|_| Literal::text("folder/**")), ..NAME };

static LEVELS: Shape = Shape {
    name: "a map from rule ids to severities",
    additional: AdditionalMembers::Each(&LEVEL),
    check: Some(check_rule_keys),
    suggest_members: Some(|context, spot| {
        let catalogue = catalogue_of(context.loader, spot.container);
        let rules = catalogue.rules().map(|rule| {
            Suggestion::member(&rule.id, Literal::text("off"))
                .detail(rule.default_level_name())
                .doc(Prose::of(&rule.summary))
        });
        let suggest =
            |group: String| Suggestion::member(&group, Literal::text("off")).detail("the whole group");
        rules.chain(groups(&catalogue).into_iter().map(suggest)).collect()
    }),
    ..Shape::of(Types::OBJECT, &INVALID_VALUE)
};

pub static LEVEL: Shape = Shape {
    allowed: Some(Allowed {
        values: &[
            ("off", "not reported"),
            ("error", "fails `check`"),
            ("warning", ""),
            ("info", ""),
            ("hint", ""),
        ],
        rule: &INVALID_VALUE,
        ignores_case: false,
    }),
    hover: Some(|context, level| {
        catalogue_of(context.loader, level).rule(level.key()).map(catalogue::explanation)
    }),
    ..TEXT
};

static OVERRIDE: Shape = Shape {
    name: "an override",
    members: &[
        Member::new("files", &PATTERNS, "The paths or globs that this entry is for.")
            .needed_by(&INVALID_VALUE)
            .guessed()
            .sample(r#"["folder/**"]"#),
        Member::new(
            "spec",
            &SPEC_ID,
            "The spec that these files follow, whatever they look like; `none` leaves them unchecked.",
        ),
        Member::new(
            "schema",
            &contract_shapes::SCHEMA,
            "The JSON Schema that these files must satisfy: a file, or a schema inside one, as in `api.yaml#/components/schemas/Order`. `none` binds them to nothing.",
        ),
        Member::new(
            "api",
            &contract_shapes::API,
            "The OpenAPI definition that these files belong to. Pact interactions and `curl` commands find their operation by method and path, and payloads by their name or their members.",
        ),
        Member::new(
            "operation",
            &contract_shapes::OPERATION,
            "The operation of `api` whose body these files are: a method and a path, as in `POST /orders`, or an `operationId`.",
        ),
        Member::new(
            "body",
            &contract_shapes::BODY,
            "Which body of the operation these files are: `request`, `response`, or a status such as `201`.",
        ),
        Member::new(
            "at",
            &Shape::list_of(&POINTER, &INVALID_VALUE),
            "Where the documents lie inside these files, as JSON Pointers. `*` is any member or element, and `**` any depth.",
        ),
        Member::new("rules", &LEVELS, "Rule severities for these files."),
    ],
    ..OBJECT
};

static SPEC_ID: Shape = Shape {
    name: "a spec id",
    sample: Some(|_| Literal::text("none")),
    check: Some(check_spec),
    suggest: Some(|context, spot| {
        catalogue_of(context.loader, spot.container)
            .specs()
            .map(|spec| Suggestion::text(spec.id()).detail(spec.name()))
            .chain([Suggestion::text("none")])
            .collect()
    }),
    ..TEXT
};

static SUPPRESSIONS: Shape = Shape::list_of(&SUPPRESSION, &INVALID_VALUE);

static SUPPRESSION: Shape = Shape {
    name: "an exception",
    members: &[
        Member::new("file", &FILE, "The file's path, or a glob.")
            .needed_by(&INVALID_VALUE)
            .guessed()
            .sample(r#""file.json""#),
        Member::new("rule", &RULE_ID, "The id of the finding's rule.")
            .needed_by(&INVALID_VALUE)
            .guessed()
            .sample(r#""json/comment""#),
        Member::new(
            "pointer",
            &POINTER,
            "The finding's JSON Pointer, as `--format json` gives it. Left out, any place matches.",
        ),
        Member::new(
            "document",
            &POSITIVE,
            "In JSON Lines, a YAML stream or a page, which document, as `--format json` counts them. Left out, any matches.",
        ),
        Member::new(
            "count",
            &POSITIVE,
            "How many findings the entry stands for. If there are more, all are shown. With it, `*` in `pointer` is any number.",
        ),
        Member::new("reason", &TEXT, "Why, for the people who read this file."),
    ],
    ..OBJECT
};

static FILE: Shape = Shape { check: Some(check_file), ..NAME };

static RULE_ID: Shape = Shape {
    name: "a rule id",
    check: Some(check_rule_id),
    suggest: Some(|context, spot| {
        catalogue_of(context.loader, spot.container)
            .rules()
            .map(|rule| Suggestion::text(&rule.id).doc(Prose::of(&rule.summary)))
            .collect()
    }),
    hover: Some(|context, id| {
        catalogue_of(context.loader, id).rule(id.as_str()?).map(catalogue::explanation)
    }),
    ..TEXT
};

static POSITIVE: Shape = Shape {
    schema: r#"{"type": "integer", "minimum": 1}"#,
    sample: Some(|_| Literal::bare(1)),
    check: Some(check_positive),
    ..Shape::ANY
};

static POINTER: Shape = Shape { schema: r#"{"pattern": "^(/|$)"}"#, check: Some(check_pointer), ..TEXT };

fn check_positive(walk: &mut Walk<'_>, number: Node<'_>) {
    if number.as_integer().and_then(|digits| digits.parse::<std::num::NonZeroUsize>().ok()).is_none() {
        let message = format!("{} must be a whole number from 1 up, not {}", number.label(), number.shown());
        walk.report.at_value(&INVALID_VALUE, number, message);
    }
}

fn check_pattern(walk: &mut Walk<'_>, pattern: Node<'_>) {
    if let Some(error) =
        patterns::compile(pattern.scalar()).err().filter(|_| exists(walk, pattern) != Some(true))
    {
        walk.report.at_value(
            &INVALID_VALUE,
            pattern,
            format!("{} is not a glob: {}", pattern.shown(), error.kind()),
        );
    }
}

fn check_file(walk: &mut Walk<'_>, file: Node<'_>) {
    check_pattern(walk, file);
    if !patterns::is_glob(file.scalar()) && exists(walk, file) == Some(false) {
        let is_expected = file.ancestors().nth(2).is_some_and(|entries| entries.key() == "expect");
        let message =
            format!("there is no file {}; remove the entry or correct the path", code(file.scalar()));
        walk.report.at_value(if is_expected { &UNMET_EXPECTATION } else { &UNUSED_IGNORE }, file, message);
    }
}

/// `None` for editor settings, which have no folder of their own.
fn exists(walk: &Walk<'_>, path: Node<'_>) -> Option<bool> {
    Some(walk.loader.exists(&crate::vfs::normalise(&walk.tree.path()?.parent()?.join(path.scalar()))))
}

fn catalogue_of(loader: &Loader<'_>, setting: Node<'_>) -> Catalogue {
    let declares = setting.root().contains("specs");
    Catalogue::declared_in(loader, if declares { setting.tree().path() } else { None })
}

/// Whether an id that is not in the catalogue may be right: its declaration has a mistake, which is reported there,
/// or it stands in editor settings, which hold for many configurations.
fn may_be_declared(setting: Node<'_>, id: &str, catalogue: &Catalogue) -> bool {
    let (spec, rule) = id.split_once('/').unwrap_or((id, "*"));
    if setting.tree().path().is_none() {
        return nearest(spec, catalogue.rules().map(Rule::group).chain(["none"])).is_none()
            && catalogue.rules().all(|rule| rule.group() != spec && rule.name() != id);
    }
    setting.root().get("specs").and_then(|specs| specs.get(spec)).is_some_and(|declaration| {
        let has_rule = declaration.get("rules").is_some_and(|rules| rules.contains(rule));
        rule == "*" || has_rule || catalogue.spec(spec).is_none()
    })
}

fn check_rule_keys(walk: &mut Walk<'_>, levels: Node<'_>) {
    let catalogue = catalogue_of(walk.loader, levels);
    let groups = groups(&catalogue);
    for member in levels.members().filter(|member| !member.is_broken()) {
        let key = member.key();
        if catalogue.rule(key).is_some()
            || groups.iter().any(|group| group == key)
            || key.contains('/') && may_be_declared(member, key, &catalogue)
        {
            continue;
        }
        let as_group = if key.contains('/') { key.to_owned() } else { format!("{key}/*") };
        let names = || groups.iter().map(String::as_str);
        let group = names().find(|group| *group == as_group).or_else(|| nearest(&as_group, names()));
        let (message, meant) = match group {
            Some(group) if as_group.ends_with("/*") => (
                format!("there is no rule or group {}; did you mean {}?", code(key), code(group)),
                Some(group),
            ),
            _ => (catalogue.unknown_rule(key), catalogue.meant(key)),
        };
        let meant = meant.map(|meant| guess_at_rule(&catalogue, key, meant));
        walk.report
            .at_key(&UNKNOWN_RULE, member, message)
            .fix(move |member| Fix::rename_to_guess(member, meant.as_ref()?));
    }
}

fn guess_at_rule(catalogue: &Catalogue, wrong: &str, meant: &str) -> Guess {
    let closest = guess(wrong, catalogue.rules().map(|rule| &*rule.id).chain([meant]));
    Guess {
        name: meant.to_owned(),
        is_slip: closest.is_some_and(|guess| guess.is_slip && guess.name == meant),
    }
}

/// Each as `group/*`.
fn groups(catalogue: &Catalogue) -> Vec<String> {
    let mut groups: Vec<String> = catalogue.rules().map(|rule| format!("{}/*", rule.group())).collect();
    groups.sort();
    groups.dedup();
    groups
}

fn check_rule_id(walk: &mut Walk<'_>, id: Node<'_>) {
    let catalogue = catalogue_of(walk.loader, id);
    let is_whole = id.scalar().split_once('/').is_some_and(|(_, name)| name != "*");
    if catalogue.rule(id.scalar()).is_none() && !(is_whole && may_be_declared(id, id.scalar(), &catalogue)) {
        let meant = catalogue.meant(id.scalar()).map(|meant| guess_at_rule(&catalogue, id.scalar(), meant));
        walk.report
            .at_value(&UNKNOWN_RULE, id, catalogue.unknown_rule(id.scalar()))
            .fix(move |id| Fix::set_guessed_text(id, meant.as_ref()?));
    }
}

fn check_spec(walk: &mut Walk<'_>, id: Node<'_>) {
    let catalogue = catalogue_of(walk.loader, id);
    let ids = || catalogue.spec_ids().chain(["none"]);
    if !ids().any(|known| known == id.scalar()) && !may_be_declared(id, id.scalar(), &catalogue) {
        let meant = guess(id.scalar(), ids());
        let advice = meant.as_ref().map_or_else(
            || format!("use {}", list(ids().map(string), "or")),
            |meant| format!("did you mean {}?", string(&meant.name)),
        );
        walk.report
            .at_value(&UNKNOWN_SPEC, id, format!("there is no spec {}; {advice}", id.shown()))
            .fix(move |id| Fix::set_guessed_text(id, meant.as_ref()?));
    }
}

fn check_pointer(walk: &mut Walk<'_>, pointer: Node<'_>) {
    if !pointer.scalar().is_empty() && !pointer.scalar().starts_with('/') {
        walk.report.at_value(
            &INVALID_VALUE,
            pointer,
            format!("{} is not a JSON Pointer, which starts with `/`", pointer.shown()),
        );
    }
}
