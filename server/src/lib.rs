//! The library behind the `speclens` binary. Its API serves the tests, and is not public.
//!
//! `docs/architecture.md` lists the layers. Each uses only those before it.

pub mod cli;
pub mod features;
mod lsp;
pub mod openapi;
pub mod project;
pub mod reference;
pub mod rules;
pub mod schema;
pub mod specs;
mod symbols;
pub mod syntax;
pub mod text;
pub mod vfs;
