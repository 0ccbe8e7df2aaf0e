//! One pass over a tree that checks each node against its shape, and notes that shape as its role.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::strays::Block;
use super::{AdditionalMembers, Levels, Member, Report, SCHEMA_MEMBER, Shape, members, structure};
use crate::symbols::Symbols;
use crate::syntax::{Kind, Node, Tree};
use crate::vfs::Loader;

/// The shape of each node that has one. Features read it instead of working it out again.
#[derive(Default)]
pub struct Roles(Vec<Option<&'static Shape>>);

impl Roles {
    pub fn of(&self, node: Node<'_>) -> Option<&'static Shape> {
        *self.0.get(node.id().index())?
    }

    pub fn is(&self, node: Node<'_>, shape: &Shape) -> bool {
        self.of(node).is_some_and(|role| role.is(shape))
    }

    /// A node without a role can be checked anew.
    pub fn set(&mut self, node: Node<'_>, shape: Option<&'static Shape>) {
        self.0[node.id().index()] = shape;
    }
}

pub struct Walk<'t> {
    pub tree: &'t Tree,
    /// The documents of the tree that follow the spec which is being applied.
    pub roots: Vec<Node<'t>>,
    pub loader: &'t Loader<'t>,
    pub report: Report<'t>,
    pub symbols: Symbols,
    pub roles: Roles,
    /// Nodes of other files that this one refers to, with the shapes that they have thereby.
    pub outside: Vec<(Node<'t>, &'static Shape)>,
    /// The file that this one is checked as a part of.
    pub root: Option<&'t Path>,
    /// The root of the definition that it has been checked as a part of.
    pub part_of: Option<Node<'t>>,
    /// The files that are parts of this one, at any depth.
    pub parts: Vec<PathBuf>,
    /// Names in which a spec has found no fault. A large file has few names, each many times.
    pub sound_names: FxHashSet<&'t str>,
    /// Nodes reached by an alias or a reference. Recursing into them could overflow the stack.
    queue: Vec<(Node<'t>, &'static Shape)>,
}

impl<'t> Walk<'t> {
    pub fn new(tree: &'t Tree, loader: &'t Loader<'t>, levels: &'t Levels) -> Self {
        Self::reusing(tree, loader, levels, Roles::default())
    }

    /// Writes over the roles of an earlier walk.
    pub fn reusing(tree: &'t Tree, loader: &'t Loader<'t>, levels: &'t Levels, mut roles: Roles) -> Self {
        roles.0.clear();
        roles.0.resize(tree.node_count(), None);
        Self {
            tree,
            roots: tree.roots().collect(),
            loader,
            report: Report::new(levels),
            symbols: Symbols::default(),
            roles,
            outside: Vec::new(),
            root: None,
            part_of: None,
            parts: Vec::new(),
            sound_names: FxHashSet::default(),
            queue: Vec::new(),
        }
    }

    /// Checks `node` and all that it leads to. No node is checked twice.
    pub fn check(&mut self, node: Node<'t>, shape: &'static Shape) {
        self.visit(node, shape);
        while let Some((node, shape)) = self.queue.pop() {
            self.visit(node, shape);
        }
    }

    pub fn check_roots(&mut self, shape: &'static Shape) {
        for at in 0..self.roots.len() {
            self.check(self.roots[at], shape);
        }
    }

    pub fn follow(&mut self, node: Node<'t>, shape: &'static Shape) {
        let list = if std::ptr::eq(node.tree(), self.tree) { &mut self.queue } else { &mut self.outside };
        list.push((node, shape));
    }

    fn visit(&mut self, node: Node<'t>, declared: &'static Shape) {
        let role = &mut self.roles.0[node.id().index()];
        if role.is_some() {
            return;
        }
        let shape = declared.for_value(node);
        *role = Some(shape);
        if node.is_alias() && node.is_container() {
            return self.follow(node.target(), declared);
        }
        if node.is_broken() && !node.is_container() {
            return;
        }
        if !shape.types.accepts(node) {
            return self.refuse_type(node, shape);
        }
        match node.kind() {
            Kind::Object => self.visit_members(node, shape),
            Kind::Array => self.visit_elements(node, shape),
            Kind::String => {
                if let Some(allowed) = &shape.allowed {
                    structure::check_allowed(&mut self.report, node, shape, allowed);
                }
            }
            _ => {}
        }
        if let Some(check) = shape.check {
            let earlier = self.report.findings.len();
            check(self, node);
            if self.report.findings.len() > earlier && matches!(shape.additional, AdditionalMembers::Free) {
                self.spare_strays(node, shape, earlier);
            }
        }
    }

    /// A member that belongs in another block is reported there, which supersedes what a hook has said of it.
    #[cold]
    fn spare_strays(&mut self, object: Node<'t>, shape: &'static Shape, earlier: usize) {
        if !object.is_object() {
            return;
        }
        let mut strays = Block::of(&self.roles, object, shape).strays_in_it(&self.roles);
        strays.retain(|stray| {
            (stray.is_sure || stray.node.key() == stray.member.name)
                && stray.member.needed_by.is_some_and(|rule| self.report.level(rule).is_some())
        });
        for finding in &mut self.report.findings[earlier..] {
            finding.is_superseded |= strays.iter().any(|stray| stray.node.key_span() == finding.span);
        }
    }

    #[cold]
    fn refuse_type(&mut self, node: Node<'t>, shape: &'static Shape) {
        structure::report_type(&mut self.report, node, shape);
        if let Some(otherwise) = shape.otherwise.filter(|_| node.is_container()) {
            self.roles.0[node.id().index()] = None;
            self.visit(node, otherwise);
        }
    }

    fn visit_members(&mut self, object: Node<'t>, shape: &'static Shape) {
        // Members past the 64th have no bit, so they always get the closer look.
        let bit = |at: usize| if at < u64::BITS as usize { 1_u64 << at } else { 0 };
        let mut present = 0;
        let mut unknown = Vec::new();
        for member in object.children() {
            let key = member.key();
            let member_shape = match (shape.position(key), &shape.additional) {
                (Some(at), _) => {
                    present |= bit(at);
                    shape.members[at].shape
                }
                (None, _) if key == SCHEMA_MEMBER && object.is_root() => continue,
                (None, AdditionalMembers::Each(shape)) => shape,
                (None, AdditionalMembers::Unknown { .. }) if !member.has_broken_key() => {
                    unknown.push(member);
                    continue;
                }
                (None, _) => continue,
            };
            if member.parent() == Some(object) {
                self.visit(member, member_shape);
            } else {
                self.follow(member, member_shape);
            }
        }
        let is_missing =
            |(at, member): (usize, &Member)| member.needed_by.is_some() && present & bit(at) == 0;
        if !unknown.is_empty() || shape.members.iter().enumerate().any(is_missing) {
            members::report(&mut self.report, &self.roles, object, shape, &unknown);
        }
    }

    fn visit_elements(&mut self, list: Node<'t>, shape: &'static Shape) {
        for (index, element) in list.children().enumerate() {
            match shape.of_element(index) {
                Some(shape) => self.visit(element, shape),
                None => break,
            }
        }
    }
}
