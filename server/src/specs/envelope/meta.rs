//! The meta block: its time, its permission flags, and what does not belong in it.

use rustc_hash::FxHashMap;

use super::rules::{META_BUSINESS_DATA, SERVER_TIME};
use super::sibling_block;
use crate::rules::Applicability::{Safe, Unsafe};
use crate::rules::{CompletionContext, Context, Fix, Suggestion, Walk};
use crate::symbols::{Icon, SymbolKind};
use crate::syntax::{Literal, Node, edit};
use crate::text::time::Rfc3339;
use crate::text::words;

/// A member of `meta.permissions`, within its envelope.
pub static FLAG: SymbolKind = SymbolKind::local("permission flag", Icon::Flag);

const TECHNICAL: [&str; 6] =
    ["schemaVersion", "serverTime", "etag", "permissions", "queryTimeMs", "dbTimeMs"];
const LABEL_WORDS: [&str; 5] = ["label", "labels", "title", "caption", "heading"];

pub fn check_business_data(walk: &mut Walk<'_>, meta: Node<'_>) {
    for member in
        meta.members().filter(|member| !member.has_broken_key() && !TECHNICAL.contains(&member.key()))
    {
        let (name, label) = (member.key(), member.label());
        let twin = ["data", "identity"]
            .into_iter()
            .find_map(|block| Some((block, sibling_block(member, block)?.get(name)?)));
        if let Some((block, twin)) = twin {
            let message = format!("{label} is also in `{block}`; `meta` is for technical metadata");
            walk.report.at_key(&META_BUSINESS_DATA, member, message).related(twin.key_span(), "also here");
        } else if name == "displayName"
            || LABEL_WORDS.iter().any(|word| word.eq_ignore_ascii_case(words::last(name)))
        {
            walk.report.at_key(
                &META_BUSINESS_DATA,
                member,
                format!("{label} looks like a display label; `meta` is for technical metadata"),
            );
        }
    }
}

pub fn check_server_time(walk: &mut Walk<'_>, node: Node<'_>) {
    let with_colon = colon_in_offset(node.scalar());
    let time = Rfc3339::parse(with_colon.as_deref().unwrap_or(node.scalar()));
    let advice = match time.as_ref().map(|time| time.zone) {
        Some("+00:00") if with_colon.is_some() => {
            "its offset lacks the colon of `+00:00`; write that, or `Z`"
        }
        Some(_) if with_colon.is_some() => "its offset lacks a colon, and it must be in UTC, ending in `Z`",
        Some("Z" | "z" | "+00:00") => return,
        Some("") => "it has no zone, so add `Z` if it is UTC",
        Some(_) => "it must be in UTC, ending in `Z`",
        None => "it must be a real UTC time such as `\"2026-03-14T09:30:00Z\"`",
    };
    let message = format!("`serverTime` is {}; {advice}", node.shown());
    walk.report.at_value(&SERVER_TIME, node, message).fix_to(Safe, time.and_then(|time| time.in_utc()));
}

/// The same time with `+02:00` for `+0200`.
fn colon_in_offset(time: &str) -> Option<String> {
    let (before, minutes) = time.split_at_checked(time.len().checked_sub(2)?)?;
    let sign = before.trim_end_matches(|c: char| c.is_ascii_digit());
    (sign.ends_with(['+', '-']) && before.len() == sign.len() + 2).then(|| format!("{before}:{minutes}"))
}

pub fn define_flags(walk: &mut Walk<'_>, permissions: Node<'_>) {
    let Some(envelope) = permissions.ancestors().nth(2) else { return };
    for flag in permissions.members().filter(|flag| !flag.is_broken()) {
        walk.symbols.add(FLAG.key(flag.key()).within(envelope).defined(flag, flag.inner_key_span()));
    }
}

pub fn unquote_flag(flag: Node<'_>) -> Option<Fix> {
    let value: bool = flag.as_str()?.to_ascii_lowercase().parse().ok()?;
    Fix::new(Unsafe, format!("Change to `{value}`"), edit::replace(flag, &Literal::bare(value)))
}

pub fn suggest_flags(_: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let required = flags_of(sibling_block(spot.container, "actions"));
    let usual = ["canUpdate", "canDelete"].map(|name| (name, true));
    required
        .into_iter()
        .chain(usual)
        .map(|(name, is_granted)| Suggestion::member(name, Literal::bare(is_granted)))
        .collect()
}

/// Each flag that an action requires, granted unless all such actions are disabled.
pub fn flags_of(actions: Option<Node<'_>>) -> Vec<(&str, bool)> {
    let mut flags: Vec<(&str, bool)> = Vec::new();
    let mut positions = FxHashMap::default();
    for action in actions.into_iter().flat_map(Node::members) {
        for name in action.children_of("requires").filter_map(Node::as_str) {
            let at = *positions.entry(name).or_insert(flags.len());
            if at == flags.len() {
                flags.push((name, false));
            }
            flags[at].1 |= !super::actions::is_disabled(action);
        }
    }
    flags
}
