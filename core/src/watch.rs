//! The cancellation hook that long loops check, and the progress that they report.
//!
//! This is the crate's only global state, and no result depends on it. Operators cannot return
//! an error, so a cancelled computation unwinds with an [`Interrupted`] payload.
//!
//! ```
//! use padic_core::{Qp, watch};
//! let x = Qp::new(7, 5000)?.ratio(1, 3)?;
//! watch::interrupt();
//! let stopped = std::panic::catch_unwind(|| &x * &x).unwrap_err();
//! assert!(stopped.is::<watch::Interrupted>());
//! watch::reset();
//! assert!(&x * 3 == 1);
//! # Ok::<(), padic_core::Error>(())
//! ```

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

static REQUESTED: AtomicBool = AtomicBool::new(false);
/// What each stretch of work counts, how many are done, and their total if that is known.
static STAGES: Mutex<Vec<(&str, u64, Option<u64>)>> = Mutex::new(Vec::new());

/// The payload with which an interrupted computation unwinds.
#[derive(Debug)]
#[non_exhaustive]
pub struct Interrupted;

/// Stops every computation of this crate until [`reset`]. A signal handler may call it.
pub fn interrupt() {
    REQUESTED.store(true, Ordering::Relaxed);
}

/// Whether an interrupt is pending.
pub fn is_interrupted() -> bool {
    REQUESTED.load(Ordering::Relaxed)
}

/// Lets computations run again.
pub fn reset() {
    REQUESTED.store(false, Ordering::Relaxed);
}

/// Unwinds if an interrupt is pending. Call it in a long loop of your own.
#[inline]
pub fn checkpoint() {
    #[cold]
    fn unwind() -> ! {
        std::panic::resume_unwind(Box::new(Interrupted))
    }
    if REQUESTED.load(Ordering::Relaxed) {
        unwind()
    }
}

/// How far the running computation is, such as `"correct digits: 4096 of 1000000"`. A stretch of
/// work inside another follows it, after a comma.
pub fn progress() -> Option<String> {
    let stages = STAGES.lock().ok()?;
    let line = |(what, done, total): &(&str, u64, Option<u64>)| match total {
        Some(total) => format!("{what}: {done} of {total}"),
        None => format!("{what}: {done}"),
    };
    let lines: Vec<String> = stages.iter().map(line).collect();
    (!lines.is_empty()).then(|| lines.join(", "))
}

pub(crate) use stage::Stage;

/// A module of its own, so that the interpreter can have `Stage` while users do not.
pub(crate) mod stage {
    use super::{STAGES, checkpoint};

    /// A stretch of work whose progress is reported until it is dropped.
    pub struct Stage {
        what: &'static str,
        total: Option<u64>,
    }

    impl Stage {
        pub(crate) fn new(what: &'static str, total: u64) -> Self {
            Self::up_to(what, Some(total))
        }

        /// Work whose end may not be known.
        pub fn up_to(what: &'static str, total: Option<u64>) -> Self {
            let stage = Self { what, total };
            stage.reached(0);
            stage
        }

        /// Reports the progress, and unwinds if an interrupt is pending.
        pub fn reached(&self, done: u64) {
            self.report(done, self.total);
        }

        /// For work whose end has turned out to be nearer.
        pub(crate) fn reached_of(&self, done: u64, total: u64) {
            self.report(done, Some(total));
        }

        fn report(&self, done: u64, total: Option<u64>) {
            checkpoint();
            if let Ok(mut stages) = STAGES.try_lock() {
                let now = (self.what, total.map_or(done, |total| done.min(total)), total);
                match stages.iter_mut().find(|stage| stage.0 == self.what) {
                    Some(stage) => *stage = now,
                    None => stages.push(now),
                }
            }
        }
    }

    impl Drop for Stage {
        fn drop(&mut self) {
            if let Ok(mut stages) = STAGES.lock() {
                stages.retain(|stage| stage.0 != self.what);
            }
        }
    }
}
