//! What a rule, a finding, a fix and a shape are, and the walk that applies a shape to a tree.

mod assist;
mod context;
mod filter;
mod finding;
mod fix;
pub mod json;
mod members;
mod renaming;
mod rule;
mod shape;
mod strays;
mod structure;
mod types;
mod walk;

pub use assist::{CompletionContext, Hint, Location, Suggestion};
pub use context::{Context, OtherFiles};
pub use filter::RuleFilter;
pub use finding::{Finding, FindingBuilder, Report};
pub use fix::{Applicability, Elsewhere, Fix, Withheld};
pub use renaming::{Contracts, FileEdits, Renamer, WorkspaceEdit};
pub(crate) use rule::rules;
pub use rule::{Declaration, Levels, Rule, RuleRef, Severity};
pub use shape::{AdditionalMembers, Allowed, Choice, Member, Shape};
pub use types::Types;
pub use walk::{Roles, Walk};

/// The root member that names a JSON Schema. No spec has it, and it is never a finding.
pub const SCHEMA_MEMBER: &str = "$schema";
