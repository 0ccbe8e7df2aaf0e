//! Bounds on the work that a schema can cause, whatever it and the value are like.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::time::{Duration, Instant};

use crate::syntax::MAX_DEPTH;

/// Of the schemas that apply to one value through `$ref`, `oneOf` and the like.
pub const SCHEMA_DEPTH: usize = 256;
pub const SCHEMAS_PER_VALUE: usize = 100_000;
/// For one match of one pattern.
pub const BACKTRACKING_STEPS: usize = 100_000;
const STEPS: usize = 1_000_000;
const STEPS_PER_NODE: usize = 1_000;
const STEPS_PER_ERROR: usize = 20;
/// Steps cannot see the time that patterns take.
const TIME: Duration = Duration::from_secs(5);

/// How many schemas may be open at once on any thread's stack, and on one of [`LARGE_STACK`] bytes.
const NESTING: (usize, usize) = (128, 16_384);
const LARGE_STACK: usize = 256 << 20;
/// So few subschemas compile on any stack, and in less time than it takes to start a thread.
pub const COMPILED_IN_PLACE: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Depth,
    Steps,
    Time,
}

impl Limit {
    pub fn describe(self) -> &'static str {
        match self {
            Self::Depth => "it nests too deeply for this schema, or contains itself through an alias",
            Self::Steps => "that takes more than the limit of a million steps and 1,000 for each value",
            Self::Time => "that takes more than the limit of 5 seconds",
        }
    }
}

/// The validator cannot be told to stop, so work that passes a limit is left by unwinding.
pub struct Budget {
    steps: Cell<usize>,
    start: Instant,
    depth: usize,
}

impl Budget {
    #[inline]
    pub fn step(&self) {
        let left = self.steps.get() - 1;
        self.steps.set(left);
        if left.is_multiple_of(256) {
            self.check();
        }
    }

    /// For an error `depth` levels down, which the validator writes its whole path into.
    pub fn spend_on_error(&self, depth: usize) {
        (0..STEPS_PER_ERROR + depth).for_each(|_| self.step());
    }

    fn check(&self) {
        if self.steps.get() == 0 {
            stop(Limit::Steps);
        }
        if self.start.elapsed() > TIME {
            stop(Limit::Time);
        }
    }

    /// A step into a container that lies `depth` levels down.
    #[inline]
    pub fn enter(&self, depth: usize) {
        if depth > self.depth {
            stop(Limit::Depth);
        }
        self.step();
    }
}

/// Runs `work` on a value of `nodes` nodes. If the stack might not do, it starts again on a larger one.
pub fn within<T: Send>(
    nodes: usize,
    schema_depth: usize,
    work: impl Fn(&Budget) -> T + Sync,
) -> Result<T, Limit> {
    let attempt = |nesting: usize| {
        let depth = (nesting / schema_depth).checked_sub(1).ok_or(Limit::Depth)?.min(MAX_DEPTH);
        let budget =
            Budget { steps: Cell::new(STEPS + STEPS_PER_NODE * nodes), start: Instant::now(), depth };
        catch_unwind(AssertUnwindSafe(|| work(&budget))).map_err(|cause| match cause.downcast::<Limit>() {
            Ok(limit) => *limit,
            Err(panic) => resume_unwind(panic),
        })
    };
    match attempt(NESTING.0) {
        Err(Limit::Depth) => on_large_stack(|| attempt(NESTING.1)).unwrap_or(Err(Limit::Depth)),
        outcome => outcome,
    }
}

/// `None` if the system gives no such thread.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Option<T> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(LARGE_STACK).spawn_scoped(scope, work).ok()?;
        Some(thread.join().unwrap_or_else(|panic| resume_unwind(panic)))
    })
}

#[cold]
fn stop(limit: Limit) -> ! {
    resume_unwind(Box::new(limit))
}

pub fn too_deep() -> ! {
    stop(Limit::Depth)
}
