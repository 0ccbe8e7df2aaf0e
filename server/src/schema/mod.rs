//! JSON Schema on our own trees: validation, and the view that hover and completion need.
//!
//! `reader` turns what a schema reaches into a `graph`, which `lowering` hands to the `validator`. Only when that
//! says no does `diagnosis` work out the mistakes, for `checking` to report.

mod applying;
mod batch;
mod binding;
mod branches;
mod checking;
mod compiled;
mod conditions;
mod diagnosis;
mod dialect;
mod discriminator;
mod families;
mod fixes;
mod graph;
mod identifiers;
mod keywords;
mod limits;
mod lowering;
mod members;
mod mentions;
mod minimal;
mod misspellings;
mod passes;
mod patterns;
mod problem;
mod reader;
pub mod refs;
pub mod rules;
mod uri;
mod validator;
mod values;
mod view;
mod views;
mod wording;

pub use batch::Batch;
pub use binding::{Binding, Bindings};
pub use checking::{Options, check, check_batch};
pub use compiled::{Direction, Schema};
pub use dialect::Dialect;
pub use families::{Families, Family, subschemas};
pub use graph::Origin;
pub use jsonschema::JsonType;
pub use members::Fit;
pub use mentions::{Mention, instances};
pub use validator::ASSERTED_FORMATS;
pub use view::View;
pub use views::Views;
