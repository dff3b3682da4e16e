//! How the benchmarks take a time.

use std::hint::black_box;
use std::time::Instant;

/// The best of five batches of at least 20 ms, or of two if they are slow.
pub fn seconds<T>(mut operation: impl FnMut() -> T) -> f64 {
    let mut batch = |repeats: u32| {
        let start = Instant::now();
        (0..repeats).for_each(|_| _ = black_box(&operation()));
        start.elapsed().as_secs_f64()
    };
    let (mut repeats, mut first) = (1, batch(1));
    while first < 0.02 {
        repeats *= 2;
        first = batch(repeats);
    }
    (0..if first > 1.0 { 1 } else { 4 }).map(|_| batch(repeats)).fold(first, f64::min) / f64::from(repeats)
}
