pub mod files;
pub mod rules;
pub mod specs;
pub mod symbols;
pub mod syntax;
pub mod text;
