//! Members by key: finding one in a wide object, and finding those that repeat a key.

use std::hash::BuildHasher;
use std::sync::PoisonError;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Node, NodeId, Tree};

/// Up to this many members, a scan is faster than a hash table.
pub(super) const NARROW: usize = 24;

/// The members of all objects that have more than [`NARROW`].
#[derive(Default)]
pub(super) struct WideMembers {
    /// The first member of each object with each hash of a key.
    firsts: FxHashMap<(NodeId, u64), NodeId>,
    /// Members past the first [`NARROW`] that found their hash taken.
    clashing: Vec<NodeId>,
}

impl WideMembers {
    fn of(tree: &Tree) -> Self {
        let mut wide = Self::default();
        for object in objects(tree).filter(|object| object.children().nth(NARROW).is_some()) {
            wide.firsts.reserve(object.children().count());
            for (at, member) in object.children().enumerate() {
                let hashed = (object.id(), FxBuildHasher.hash_one(member.key()));
                let first = *wide.firsts.entry(hashed).or_insert(member.id());
                if first != member.id() && at >= NARROW && member.parent() == Some(object) {
                    wide.clashing.push(member.id());
                }
            }
        }
        wide
    }
}

impl NodeId {
    pub fn from_index(index: usize) -> Self {
        Self(index as u32)
    }
}

impl Node<'_> {
    /// [`Self::get`] for each of several different keys, in one pass.
    #[inline(always)]
    pub fn get_each<const N: usize>(self, keys: [&str; N]) -> [Option<Self>; N] {
        let (mut found, mut members) = ([None; N], self.members());
        for member in members.by_ref().take(NARROW) {
            if let Some(at) = keys.iter().position(|key| member.has_key(key)) {
                found[at].get_or_insert(member);
            }
        }
        if members.next().is_some() { keys.map(|key| self.get(key)) } else { found }
    }
}

impl Tree {
    /// Each member whose key is written earlier in its object, with the first that has it.
    pub fn repeated_members(&self) -> impl Iterator<Item = (Node<'_>, Node<'_>)> {
        let (mut repeated, mut has_wide) = (Vec::new(), false);
        for object in objects(self) {
            // A bit for each key's length and last byte spares nearly all comparisons.
            let mut seen = 0_u128;
            let mut members = object.children();
            for member in members.by_ref().take(NARROW) {
                let key = member.key();
                let bit = 1 << ((key.len() * 11 + usize::from(key.bytes().next_back().unwrap_or(0))) % 128);
                if seen & bit != 0 {
                    repeated.extend(with_first(member));
                }
                seen |= bit;
            }
            has_wide |= members.next().is_some();
        }
        let clashing = if has_wide { &self.wide_members().clashing[..] } else { &[] };
        repeated.into_iter().chain(clashing.iter().filter_map(|id| with_first(self.node(*id))))
    }

    /// Whether any member has this key. The answer is kept, as each schema in a file asks for the same few.
    pub fn has_key_anywhere(&self, key: &'static str) -> bool {
        let mut sought = self.sought_keys.lock().unwrap_or_else(PoisonError::into_inner);
        *sought.entry(key).or_insert_with(|| self.nodes().any(|node| node.has_key(key)))
    }

    /// The first member of a wide object whose key hashes as `key` does.
    pub(super) fn wide_member(&self, object: NodeId, key: &str) -> Option<Node<'_>> {
        self.wide_members().firsts.get(&(object, FxBuildHasher.hash_one(key))).map(|id| self.node(*id))
    }

    fn wide_members(&self) -> &WideMembers {
        self.wide_members.get_or_init(|| WideMembers::of(self))
    }
}

fn objects(tree: &Tree) -> impl Iterator<Item = Node<'_>> {
    tree.nodes().filter(|node| node.is_object() && !node.is_alias())
}

fn with_first(member: Node<'_>) -> Option<(Node<'_>, Node<'_>)> {
    let first = member.sibling(member.key())?;
    (first.id() < member.id() && first.parent() == member.parent()).then_some((member, first))
}
