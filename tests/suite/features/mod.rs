//! Editor features. `$0` marks the cursor.

mod authoring;
mod completion;
mod definitions;
mod explaining;
mod navigation;
mod refactors;
mod starting;
pub mod totality;
pub mod yaml;
