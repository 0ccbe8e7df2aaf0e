//! Files: one identity for each, open buffers over the disk, and a record of who has read what.

mod disk;
mod inputs;
mod loader;
mod memos;
mod paths;
mod store;
#[cfg(test)]
mod tests;

pub use disk::{Content, explain, read, replace, saved_encoding};
pub use loader::Loader;
pub use memos::Reads;
pub use paths::{normalise, real_path, relative};
pub use store::Vfs;
