//! The real binary on the command line.

mod configuration;
mod fixing;
mod formats;
mod projects;
mod reading;
mod running;
mod saved_files;
