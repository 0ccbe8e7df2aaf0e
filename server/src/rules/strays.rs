//! Finds the member that an object lacks under another name, or in a neighbouring block.

use super::{AdditionalMembers, Member, Roles, Rule, SCHEMA_MEMBER, Shape, Types};
use crate::syntax::Node;
use crate::text::nearest::{guess, nearest};
use crate::text::words;

/// Each lacking member is compared with the strays around it, so a huge object shows only its first few.
const MOST_STRAYS: usize = 64;

/// An object that a shape describes, or a required block that is absent.
#[derive(Clone, Copy)]
pub struct Block<'t> {
    pub shape: &'static Shape,
    pub object: Option<Node<'t>>,
    /// The object that declares it as a member, and that declaration.
    pub slot: Option<(Node<'t>, &'static Member)>,
}

/// A member that its own object does not declare, and the lacking one that it may stand for.
#[derive(Clone, Copy)]
pub struct Stray<'t> {
    pub node: Node<'t>,
    /// The rule that it breaks where it stands, unless other members are allowed there.
    pub breaks: Option<&'static Rule>,
    pub home: Block<'t>,
    pub member: &'static Member,
    /// Whether it can be put right without a person looking.
    pub is_sure: bool,
    likeness: Likeness,
}

/// From the closest to the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    /// The same words, however they are joined.
    Same,
    Slip,
    /// With its place in the list, which starts with the most usual.
    Misnomer(usize),
    Near,
}

impl<'t> Block<'t> {
    pub fn of(roles: &Roles, object: Node<'t>, shape: &'static Shape) -> Self {
        let holder = object.parent().filter(|_| object.is_member() && !object.is_root());
        let slot = holder.and_then(|holder| Some((holder, roles.of(holder)?.member(object.key())?)));
        Self { shape, object: Some(object), slot: slot.filter(|(_, member)| is_block(member.shape)) }
    }

    /// The likeliest stray for each member that this block lacks.
    pub fn strays_for_it(self, roles: &Roles) -> Vec<Stray<'t>> {
        self.lacking().filter_map(|member| self.stray_for(roles, member)).collect()
    }

    /// Its members that stand for one which it or a neighbour lacks. The likelier reading comes first.
    pub fn strays_in_it(self, roles: &Roles) -> Vec<Stray<'t>> {
        let homes = std::iter::once(self).chain(self.neighbours(roles));
        let mut strays: Vec<Stray<'t>> = homes
            .filter(|home| !home.is_astray(roles))
            .flat_map(|home| home.strays_for_it(roles))
            .filter(|stray| stray.node.parent() == self.object)
            .collect();
        strays.sort_by_key(|stray| (stray.member.needed_by.is_none(), stray.likeness));
        strays
    }

    /// The block in the member `member` of this one, if it is there or is required.
    pub fn inner(self, member: &'static Member) -> Option<Self> {
        let holder = self.object.filter(|_| is_block(member.shape))?;
        let object = holder.get(member.name);
        let is_usable = match object {
            Some(object) => object.is_object() && !object.is_alias() && object.parent() == Some(holder),
            None => member.needed_by.is_some() && holder.lacks(member.name),
        };
        is_usable.then_some(Self { shape: member.shape, object, slot: Some((holder, member)) })
    }

    /// Whether `node` could be a member of this block or a neighbour, be that member lacking or not.
    pub fn has_place_for(self, roles: &Roles, node: Node<'_>) -> bool {
        let blocks = std::iter::once(self).chain(self.neighbours(roles));
        blocks
            .flat_map(|block| block.shape.members)
            .any(|member| has_same_words(node.key(), member.name) && member.shape.admits(node))
    }

    /// The object around it, the other blocks of that, and its own blocks.
    fn neighbours(self, roles: &Roles) -> Vec<Self> {
        let holder = self.holder(roles);
        let is_other = |block: &Self| {
            block
                .slot
                .zip(self.slot)
                .is_none_or(|(theirs, own)| (theirs.0, theirs.1.name) != (own.0, own.1.name))
        };
        let blocks_of =
            |outer: Self| outer.shape.members.iter().filter_map(move |member| outer.inner(member));
        let siblings = holder.into_iter().flat_map(blocks_of).filter(is_other);
        holder.into_iter().chain(siblings).chain(blocks_of(self)).collect()
    }

    fn holder(self, roles: &Roles) -> Option<Self> {
        let (holder, _) = self.slot?;
        Some(Self::of(roles, holder, roles.of(holder)?))
    }

    /// Whether it is absent only because it stands elsewhere or under another name.
    fn is_astray(self, roles: &Roles) -> bool {
        let Some((holder, (_, member))) = self.holder(roles).zip(self.slot) else { return false };
        self.object.is_none() && holder.stray_for(roles, member).is_some()
    }

    fn lacking(self) -> impl Iterator<Item = &'static Member> {
        self.shape
            .members
            .iter()
            .filter(move |member| !self.object.is_some_and(|object| member.is_in(object)))
    }

    fn stray_for(self, roles: &Roles, member: &'static Member) -> Option<Stray<'t>> {
        let sources = std::iter::once(self).chain(self.neighbours(roles));
        let mut strays: Vec<Stray<'t>> = sources
            .flat_map(|source| {
                source.undeclared(member).filter_map(move |node| self.compare(member, source, node))
            })
            .collect();
        let rank =
            |stray: &Stray<'t>| (!stray.is_sure, stray.likeness, stray.breaks.is_none(), !stray.is_at_home());
        strays.sort_by_key(rank);
        let best = *strays.first()?;
        let has_rival = strays.iter().any(|other| other.node != best.node && rank(other) == rank(&best));
        Some(Stray { is_sure: best.is_sure && !has_rival, ..best })
    }

    /// The members worth comparing with `member`. One that a YAML merge brings in has other users.
    fn undeclared(self, member: &Member) -> impl Iterator<Item = Node<'t>> + use<'t> {
        // A misspelt member that is not needed cannot be told from one that is merely allowed.
        let object = self.object.filter(|_| self.unknown_rule().is_some() || member.needed_by.is_some());
        let first = object.into_iter().flat_map(Node::members).take(self.shape.members.len() + MOST_STRAYS);
        first.chain(object.and_then(|object| object.get(member.name))).filter(move |node| {
            node.parent() == object
                && !node.has_broken_key()
                && node.key() != SCHEMA_MEMBER
                && self.shape.member(node.key()).is_none()
        })
    }

    fn compare(self, member: &'static Member, source: Self, node: Node<'t>) -> Option<Stray<'t>> {
        let (breaks, is_needed) = (source.unknown_rule(), member.needed_by.is_some());
        let is_at_home = source.object == self.object;
        let likeness = self.likeness(member, node.key(), is_at_home, breaks.is_some())?;
        let (fits, is_like_in_kind) = (member.shape.admits(node), member.shape.is_like_in_kind(node));
        let is_downwards = self.slot.map(|(holder, _)| holder) == source.object;
        let is_upwards = !is_at_home && source.slot.map(|(holder, _)| holder) == self.object;
        let is_plausible = match likeness {
            Likeness::Same if is_at_home => true,
            // What an open block holds is its own, unless a brace was misplaced.
            _ if is_upwards && breaks.is_none() && !node.is_container() => false,
            Likeness::Misnomer(_) if !is_at_home && !is_needed => false,
            _ if !is_at_home => fits || is_needed && is_like_in_kind && breaks.is_some(),
            Likeness::Misnomer(_) => is_like_in_kind,
            // `"date": "2026-03-14"` is no misspelt `data`.
            _ => node.is_container() || member.shape.types != Types::OBJECT || !is_needed,
        };
        let is_sure = match likeness {
            Likeness::Near => false,
            Likeness::Misnomer(place) if breaks.is_none() || place >= member.misnomers.len() => false,
            // `plug` and `tyre` are words of their own, and may well be attributes.
            Likeness::Slip if source.attracts_attributes() => {
                let is_expected = is_needed || fits && member.shape.allowed.is_some();
                is_like_in_kind && is_expected && !has_one_other_letter(node.key(), member.name)
            }
            Likeness::Slip => is_like_in_kind,
            _ if is_at_home => true,
            _ if !fits => false,
            // It is legal where it stands. Only a block inside one with set members shows a misplaced brace.
            _ if breaks.is_none() => is_downwards || is_upwards && !source.shape.members.is_empty(),
            _ => is_needed || is_downwards,
        };
        is_plausible.then_some(Stray { node, breaks, home: self, member, is_sure, likeness })
    }

    fn likeness(self, member: &Member, key: &str, is_at_home: bool, is_unknown: bool) -> Option<Likeness> {
        if has_same_words(key, member.name) {
            return Some(Likeness::Same);
        }
        let mut misnomers = member.misnomers.iter().chain(member.doubtful_misnomers);
        if let Some(place) = misnomers.position(|misnomer| has_same_words(key, misnomer)) {
            return Some(Likeness::Misnomer(place));
        }
        if is_at_home && nearest(key, [member.name]).is_some() {
            let meant = guess(key, self.lacking().map(|member| member.name))?;
            if meant.name == member.name {
                return Some(if meant.is_slip { Likeness::Slip } else { Likeness::Near });
            }
        }
        // `plantId` may well be the `id`, and `version` the `schemaVersion`.
        let noun = words::last(member.name);
        let is_qualified = is_unknown && words::last(key).eq_ignore_ascii_case(member.name);
        let is_shortened = (is_unknown || is_at_home)
            && noun != member.name
            && key.get(..noun.len()).is_some_and(|start| start.eq_ignore_ascii_case(noun));
        (member.needed_by.is_some() && (is_qualified || is_shortened)).then_some(Likeness::Near)
    }

    /// Whether its other members are allowed, or have a place that a fix takes them to.
    fn attracts_attributes(self) -> bool {
        !matches!(self.shape.additional, AdditionalMembers::Unknown { fixes: [], .. })
    }

    fn unknown_rule(self) -> Option<&'static Rule> {
        match self.shape.additional {
            AdditionalMembers::Unknown { rule, .. } => Some(rule),
            AdditionalMembers::Free | AdditionalMembers::Each(_) => None,
        }
    }
}

impl Stray<'_> {
    /// Whether only its name is wrong.
    pub fn is_at_home(&self) -> bool {
        self.node.parent() == self.home.object
    }
}

/// An object without a name of its own is opaque, and the keys of a map are its user's.
fn is_block(shape: &Shape) -> bool {
    shape.types == Types::OBJECT
        && !shape.name.is_empty()
        && !matches!(shape.additional, AdditionalMembers::Each(_))
}

fn has_one_other_letter(a: &str, b: &str) -> bool {
    strsim::hamming(a, b) == Ok(1)
}

fn has_same_words(a: &str, b: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = u8> {
        name.bytes().filter(|byte| !matches!(byte, b'_' | b'-' | b' ')).map(|byte| byte.to_ascii_lowercase())
    }
    letters(a).eq(letters(b))
}
