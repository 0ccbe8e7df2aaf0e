//! What one run of a row measures.

use std::fmt::{self, Display};
use std::time::Duration;

#[derive(Clone, Default)]
pub struct Times(Vec<Duration>);

impl Times {
    pub fn push(&mut self, time: Duration) {
        self.0.push(time);
    }

    pub fn figure(&self) -> Figure {
        let mut sorted = self.0.clone();
        sorted.sort();
        let percentile = |rank: usize| sorted[(sorted.len() * rank).div_ceil(100) - 1].as_secs_f64() * 1000.0;
        Figure::Milliseconds { median: percentile(50), high: percentile(95) }
    }
}

impl FromIterator<Duration> for Times {
    fn from_iter<I: IntoIterator<Item = Duration>>(times: I) -> Self {
        Self(times.into_iter().collect())
    }
}

/// Times the sides in turn, so that a change in the machine's load meets them all.
pub fn in_turns<const N: usize>(rounds: usize, mut time_side: impl FnMut(usize) -> Duration) -> [Figure; N] {
    let mut times: [Times; N] = std::array::from_fn(|_| Times::default());
    (0..N * rounds).for_each(|turn| times[turn % N].push(time_side(turn % N)));
    times.map(|times| times.figure())
}

#[derive(Clone, Copy)]
pub enum Figure {
    /// `high` is the 95th percentile.
    Milliseconds {
        median: f64,
        high: f64,
    },
    Kibibytes(f64),
    /// The program did not answer in time.
    Missing,
}

impl Figure {
    fn value(self) -> Option<f64> {
        match self {
            Self::Milliseconds { median, .. } => Some(median),
            Self::Kibibytes(size) => Some(size),
            Self::Missing => None,
        }
    }
}

impl Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match *self {
            Self::Milliseconds { median, high } => format!("{} ms ({})", rounded(median), rounded(high)),
            Self::Kibibytes(size) => format!("{} MB", rounded(size * 1024.0 / 1e6)),
            Self::Missing => "no answer".to_owned(),
        })
    }
}

pub fn rounded(value: f64) -> String {
    let digits: usize = [1.0, 20.0].into_iter().filter(|limit| value < *limit).count();
    format!("{value:.digits$}")
}

#[derive(Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    AtMost(f64),
    /// In milliseconds, by which the second side may exceed the first.
    AtMostLonger(f64),
    None,
}

impl Target {
    pub fn is_met_by(self, case: &Case) -> bool {
        let [Some(first), Some(second)] = case.figures.map(Figure::value) else { return true };
        let ratio = second / first;
        match self {
            Self::AtLeast(least) => ratio >= least,
            Self::AtMost(most) => ratio <= most,
            Self::AtMostLonger(most) => second - first <= most,
            Self::None => true,
        }
    }
}

impl Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AtLeast(least) => write!(f, "{least}×"),
            Self::AtMost(most) => write!(f, "at most {most}×"),
            Self::AtMostLonger(most) => write!(f, "at most {most} ms longer"),
            Self::None => write!(f, "none"),
        }
    }
}

/// One comparison, over some cases such as the specs. Its ratios are the second side over the first.
pub struct Table {
    pub title: String,
    pub sides: [&'static str; 2],
    pub target: Target,
    pub cases: Vec<Case>,
}

impl Table {
    pub fn new(title: &str, sides: [&'static str; 2], target: Target) -> Self {
        Self { title: title.to_owned(), sides, target, cases: Vec::new() }
    }

    pub fn add(&mut self, name: &str, figures: [Figure; 2]) {
        self.cases.push(Case { name: name.to_owned(), figures });
    }

    /// The table with its only case.
    pub fn with(mut self, figures: [Figure; 2]) -> Self {
        self.add("", figures);
        self
    }
}

pub struct Case {
    pub name: String,
    pub figures: [Figure; 2],
}

impl Case {
    pub fn ratio(&self) -> Option<f64> {
        Some(self.figures[1].value()? / self.figures[0].value()?)
    }
}
