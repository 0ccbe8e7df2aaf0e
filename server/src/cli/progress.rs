//! The progress bar of a long run.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// A run that ends sooner shows no progress bar.
const QUIET_START: Duration = Duration::from_millis(500);

pub struct Progress {
    bar: ProgressBar,
    /// `None` where there is no terminal to draw on.
    started: Option<Instant>,
}

impl Progress {
    pub fn new(total: usize) -> Self {
        let bar = ProgressBar::with_draw_target(Some(total as u64), ProgressDrawTarget::hidden());
        Self { bar, started: io::stderr().is_terminal().then(Instant::now) }
    }

    pub fn finish(&self) {
        self.bar.finish_and_clear();
    }

    pub fn tick(&self) {
        let Some(started) = self.started else { return };
        self.bar.inc(1);
        if started.elapsed() > QUIET_START && self.bar.is_hidden() {
            self.bar.set_style(
                ProgressStyle::with_template("Checking {bar:30} {pos}/{len} files")
                    .unwrap_or_else(|_| ProgressStyle::default_bar()),
            );
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
    }
}
