//! Searches for the layout that an old key is the hash of, among those a few edits away from today's.

use std::ops::ControlFlow;

use sha1::{Digest, Sha1};

use super::elf::{self, SCALARS, Type};
use super::fingerprint::Fingerprint;
use super::layout::{Layout, Property};

const MOST_PROPERTIES: usize = 256;
const MOST_RETYPED: usize = 2;
/// For each number of retyped properties.
const MOST_CANDIDATES: usize = 16_384;
const MOST_BYTES: usize = 8 << 20;
const LONGEST_TYPE: usize = 1024;

/// The layout with the fingerprint `key` that is `today`'s without some properties, and with other
/// types for at most two. Those that lack the fewest are tried first.
pub fn earlier_layout(today: &Layout, key: Fingerprint) -> Option<Layout> {
    let count = today.properties.len();
    if count > MOST_PROPERTIES {
        return None;
    }
    let choices: Vec<Choices<'_>> = today.properties.iter().map(Choices::of).collect::<Option<_>>()?;
    let size: usize = choices.iter().map(|choice| choice.property.name.len() + choice.bytes.len()).sum();
    let start = Sha1::new_with_prefix(&today.name);
    for retyped in 0..=MOST_RETYPED.min(count) {
        let budget = MOST_CANDIDATES.min(MOST_BYTES / size.max(1));
        let mut search = Search { key, budget, kept: Vec::new() };
        let outcome =
            (0..=count - retyped).try_for_each(|added| search.run(&start, &choices, added, retyped));
        if outcome == ControlFlow::Break(Outcome::Found) {
            return Some(Layout::new(&today.name, search.kept));
        }
    }
    None
}

struct Choices<'a> {
    property: &'a Property,
    bytes: &'a [u8],
    other_types: Vec<(String, Vec<u8>)>,
}

impl<'a> Choices<'a> {
    fn of(property: &'a Property) -> Option<Self> {
        let parsed = property.parsed.as_ref()?;
        let mut others: Vec<Vec<u8>> = SCALARS.iter().map(|scalar| scalar.name.into()).collect();
        if parsed.bytes.len() <= LONGEST_TYPE {
            others.extend(near_types(&parsed.bytes, &parsed.of_values));
        }
        others.sort();
        others.dedup();
        others.retain(|other| *other != parsed.bytes);
        let other_types = others.into_iter().map(|bytes| (elf::spell(&bytes), bytes)).collect();
        Some(Self { property, bytes: &parsed.bytes, other_types })
    }
}

/// The type in or out of a wrapper, with another scalar in its brackets, or with fewer enum members.
fn near_types(bytes: &[u8], of_values: &Type) -> Vec<Vec<u8>> {
    let mut types = vec![[b"Optional[", bytes, b"]"].concat()];
    for wrapper in [&b"Optional["[..], b"List["] {
        types.extend(bytes.strip_prefix(wrapper).and_then(|rest| rest.strip_suffix(b"]")).map(Vec::from));
    }
    let mut start = 0;
    for part in bytes.split(|byte| matches!(byte, b'[' | b']')) {
        if SCALARS.iter().any(|scalar| scalar.name.as_bytes() == part) {
            let (before, after) = (&bytes[..start], &bytes[start + part.len()..]);
            types.extend(SCALARS.iter().map(|scalar| [before, scalar.name.as_bytes(), after].concat()));
        }
        start += part.len() + 1;
    }
    if let Type::Enum(enumeration) = of_values {
        let names: Vec<&str> = enumeration.members.iter().map(|(name, _)| name.as_str()).collect();
        for at in 0..names.len() {
            types.push(enum_of(&names[..at]));
            types.push(enum_of(&[&names[..at], &names[at + 1..]].concat()));
        }
    }
    types
}

fn enum_of(names: &[&str]) -> Vec<u8> {
    let members: Vec<String> = names.iter().zip(0..).map(|(name, at)| format!("{name}:{at}")).collect();
    format!("Enum[{}]", members.join(",")).into_bytes()
}

#[derive(PartialEq, Eq)]
enum Outcome {
    Found,
    OutOfBudget,
}

struct Search<'a> {
    key: Fingerprint,
    budget: usize,
    /// The names and types of the candidate so far.
    kept: Vec<(&'a str, &'a str)>,
}

impl<'a> Search<'a> {
    /// Tries each way to leave `added` properties out of `rest` and to retype `retyped` others.
    fn run(
        &mut self,
        hash: &Sha1,
        rest: &'a [Choices<'a>],
        added: usize,
        retyped: usize,
    ) -> ControlFlow<Outcome> {
        if added + retyped > rest.len() {
            return ControlFlow::Continue(());
        }
        let Some((first, rest)) = rest.split_first() else { return self.test(hash) };
        let name = first.property.name.as_str();
        let as_it_is = std::iter::once((first.property.written.as_str(), first.bytes, retyped));
        let others = first.other_types.iter().take_while(|_| retyped > 0);
        let others = others.map(|(written, bytes)| (written.as_str(), bytes.as_slice(), retyped - 1));
        for (written, bytes, retyped) in as_it_is.chain(others) {
            self.kept.push((name, written));
            self.run(&hash.clone().chain_update(name).chain_update(bytes), rest, added, retyped)?;
            self.kept.pop();
        }
        if added > 0 {
            self.run(hash, rest, added - 1, retyped)?;
        }
        ControlFlow::Continue(())
    }

    fn test(&mut self, hash: &Sha1) -> ControlFlow<Outcome> {
        if self.budget == 0 {
            return ControlFlow::Break(Outcome::OutOfBudget);
        }
        self.budget -= 1;
        if Fingerprint(hash.clone().finalize().into()) == self.key {
            return ControlFlow::Break(Outcome::Found);
        }
        ControlFlow::Continue(())
    }
}
