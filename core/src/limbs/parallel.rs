//! The second core.

use std::sync::LazyLock;

/// A process that is confined to one core, as in a container, would only lose by a thread.
static HAS_SECOND_CORE: LazyLock<bool> =
    LazyLock::new(|| std::thread::available_parallelism().is_ok_and(|cores| cores.get() > 1));

/// Runs both tasks, side by side when they are `large` enough to repay a thread.
#[inline(always)]
pub(crate) fn join<A, B: Send>(
    large: bool,
    here: impl FnOnce() -> A,
    there: impl FnOnce() -> B + Send,
) -> (A, B) {
    if !large || !*HAS_SECOND_CORE {
        return (here(), there());
    }
    std::thread::scope(|scope| {
        let helper = scope.spawn(there);
        let first = here();
        // Passing the payload on keeps an interrupt recognisable.
        (first, helper.join().unwrap_or_else(|payload| std::panic::resume_unwind(payload)))
    })
}
