//! What a rule, a finding, a fix and a shape are, and the walk that applies a shape to a tree.

mod assist;
mod context;
mod finding;
pub mod json;
mod rule;
mod shape;
mod structure;
mod types;
mod walk;

pub use assist::{Hint, Location, Spot, Suggestion};
pub use context::Context;
pub use finding::{Draft, Elsewhere, Finding, Fix, Report};
pub(crate) use rule::rules;
pub use rule::{Levels, Rule, Safety, Severity};
pub use shape::{Allowed, Choice, Member, Others, Shape};
pub use types::Types;
pub use walk::{Roles, Walk};

/// The root member that names a JSON Schema. No spec has it, and it is never a finding.
pub const SCHEMA_MEMBER: &str = "$schema";
