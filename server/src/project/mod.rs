//! Configuration, discovery and the index around the one analysis that editor and CLI share.

mod analysis;
pub mod binding;
pub mod catalogue;
pub mod config;
mod detection;
mod discovery;
mod driver;
pub mod fixing;
pub mod fixing_across;
mod indexing;
mod other_files;
mod pages;
mod projects;
mod records;
mod renaming;
mod scope;
mod source;
mod spare;
mod suppressions;
mod surroundings;
mod workspace;
mod wrappers;

pub use analysis::Analysis;
pub use detection::Detection;
pub use discovery::{Discovered, Listing};
pub use driver::{Checked, Job};
pub use projects::{File, Project};
pub use records::Inputs;
pub use scope::{Scope, is_vast, repository_around};
pub use source::{Root, Source};
pub use spare::{Recycler, Spare};
pub use surroundings::Surroundings;
pub use workspace::{Revision, Workspace};
