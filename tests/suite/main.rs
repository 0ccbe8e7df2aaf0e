//! All integration tests, in one binary so that the library is linked once.

mod architecture;
mod binding;
mod cli;
mod corpus;
mod detection;
mod edits;
mod examples;
mod features;
mod fixes;
mod foreign_files;
mod generated;
mod limits;
mod markdown;
mod promises;
mod properties;
mod protocol;
mod renaming;
mod schema;
mod schemas;
mod specs;
mod support;
mod teams;
#[cfg(windows)]
mod windows;
mod wrappers;
