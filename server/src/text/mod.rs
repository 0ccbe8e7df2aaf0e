//! Helpers on plain strings, which know nothing of documents.

pub mod description;
pub mod iso8601;
pub mod nearest;
pub mod prose;
pub mod quote;
pub mod time;
pub mod words;
pub mod wrap;
