//! Long work on whole numbers reports its progress and stops when asked. The flag is global, so
//! this file has one test.

use padic_core::{__power_modulo, BigInt, bernfrac, factor, isprime, nextprime, primes_between, watch};
use std::time::{Duration, Instant};

/// Starts the work, waits until it reports this stage, and interrupts it.
fn interrupt_at<T: Send + 'static>(stage: &str, work: impl FnOnce() -> T + Send + 'static) {
    let (worker, start) = (std::thread::spawn(work), Instant::now());
    while !watch::progress().is_some_and(|progress| progress.contains(stage)) {
        assert!(!worker.is_finished() && start.elapsed() < Duration::from_secs(60), "no report of {stage}");
        std::thread::sleep(Duration::from_millis(2));
    }
    watch::interrupt();
    let asked = Instant::now();
    assert!(worker.join().is_err_and(|payload| payload.is::<watch::Interrupted>()));
    assert!(asked.elapsed() < Duration::from_secs(5));
    watch::reset();
    assert_eq!(watch::progress(), None);
}

#[test]
fn long_work_reports_and_stops() {
    let ten_to = |exponent| BigInt::from(10).pow(exponent);
    let hard = nextprime(ten_to(60)) * nextprime(ten_to(70));
    interrupt_at("of 432, curves for a factor of 20 digits", || factor(hard));
    interrupt_at("bits of the exponent", || isprime((BigInt::from(1) << 216_091) - 1));
    interrupt_at("bits of the exponent", move || __power_modulo(&3.into(), &ten_to(50_000), &ten_to(50_000)));
    interrupt_at("numbers tested", move || primes_between(ten_to(300), ten_to(300) + 1_000_000));
    interrupt_at("Euler's product", || bernfrac(60_000));
    assert_eq!(factor(91), Ok(vec![(7.into(), 1), (13.into(), 1)]));
}
