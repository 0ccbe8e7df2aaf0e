//! Samples, and the lines that report them.

use std::fmt::{self, Display};
use std::time::Instant;

/// In milliseconds.
#[derive(Clone, Default)]
pub struct Times(Vec<f64>);

impl Times {
    pub fn measure<T>(&mut self, work: impl FnOnce() -> T) -> T {
        let started = Instant::now();
        let result = work();
        self.0.push(started.elapsed().as_secs_f64() * 1000.0);
        result
    }

    pub fn of<T>(rounds: usize, mut work: impl FnMut() -> T) -> Self {
        let mut times = Self::default();
        (0..rounds).for_each(|_| _ = std::hint::black_box(times.measure(&mut work)));
        times
    }

    pub fn median(&self) -> f64 {
        self.percentile(50)
    }

    fn percentile(&self, rank: usize) -> f64 {
        let mut sorted = self.0.clone();
        sorted.sort_by(f64::total_cmp);
        sorted[(sorted.len() * rank).div_ceil(100) - 1]
    }
}

impl Display for Times {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = if self.median() < 10.0 { 2 } else { usize::from(self.median() < 100.0) };
        f.pad(&format!("{:.digits$} ms ({:.digits$})", self.median(), self.percentile(95)))
    }
}

#[derive(Clone, Copy)]
pub struct Kibibytes(pub f64);

impl Display for Kibibytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{:.1} MB", self.0 * 1024.0 / 1e6))
    }
}

pub trait Figure: Display {
    fn value(&self) -> f64;
}

impl Figure for Times {
    fn value(&self) -> f64 {
        self.median()
    }
}

impl Figure for Kibibytes {
    fn value(&self) -> f64 {
        self.0
    }
}

pub fn heading(title: &str, first: &str, second: &str, target: &str) {
    println!("\n{title:44} {first:>20} {second:>20} {:>8}  {target}", "ratio");
}

/// The ratio is the second figure over the first.
pub fn row<F: Figure>(name: &str, first: &F, second: &F) {
    println!("  {name:42} {first:>20} {second:>20} {:>7.2}×", second.value() / first.value());
}
