//! Typed methods beside the same steps in Rust, and basins. `tests/benchmarks` prints the times.

use padic_core::{Error, Iteration, Method, Padic, Problem, Qp, Trace, poly};
use std::hint::black_box;
use std::time::Instant;

const DIGITS: usize = 1_000_000;

fn seconds<T>(run: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    black_box(run());
    start.elapsed().as_secs_f64()
}

type Step = fn(&Padic, &dyn Fn(&Padic) -> [Padic; 2], &dyn Fn(&Padic) -> Padic) -> Padic;

fn two_steps(x: &Padic, both: &dyn Fn(&Padic) -> [Padic; 2], f: &dyn Fn(&Padic) -> Padic) -> Padic {
    let [value, slope] = both(x);
    let y = x - value / &slope;
    &y - f(&y) / slope
}

fn ostrowski(x: &Padic, both: &dyn Fn(&Padic) -> [Padic; 2], f: &dyn Fn(&Padic) -> Padic) -> Padic {
    let [value, slope] = both(x);
    let y = x - &value / &slope;
    let next = f(&y);
    y - &next / slope * &value / (&value - next * 2)
}

/// Each iterate but the last, with only the digits that its step will get right. No loop does with less.
fn least_inputs(q: &Qp, trace: &Trace) -> Result<Vec<Padic>, Error> {
    let padded = |(x, digits): (&Padic, &i64)| Ok(q.with_digits(*digits as usize)?.int(x.to_bigint()?));
    trace.iterates().iter().zip(&trace.correct_digits()[1..]).map(padded).collect()
}

fn main() -> Result<(), Error> {
    let q = Qp::new(5, DIGITS)?;
    let f = |x: &Padic| x * x * x - 2;
    let both = |x: &Padic| {
        let square = x * x;
        [&square * x - 2, square * 3]
    };
    let problem = Problem::root(&q.int(2), 3).start(3);
    let mine = Iteration::new("Two steps", "y = x - f(x)/f'(x); y - f(y)/f'(x)")?;
    for (method, step) in [(mine, two_steps as Step), (Method::Ostrowski, ostrowski)] {
        let by_hand = |x: &Padic| step(x, &both, &f);
        let trace = problem.run(method)?;
        let inputs = least_inputs(&q, &trace)?;
        assert!(by_hand(&inputs[inputs.len() - 1]).is_identical(&trace.root()));
        let turn = |_| {
            [
                seconds(|| problem.run(method)),
                seconds(|| problem.steps(trace.iterations()).run_with("by hand", by_hand)),
                seconds(|| inputs.iter().map(by_hand).collect::<Vec<_>>()),
            ]
        };
        let best = (0..5).map(turn).reduce(|best, turn| [0, 1, 2].map(|side| best[side].min(turn[side])));
        println!("typed\t{method}\t{}", best.unwrap_or_default().map(|time| time.to_string()).join("\t"));
    }
    for (f, p, level) in [("x^2 - 2", 7, 6), ("x^3 - x", 3, 11), ("x^3 - 1", 313, 2), ("x^2 - 2", 100_049, 1)]
    {
        let problem = Problem::polynomial(&poly(f)?, &Qp::new(p, 20)?);
        let time = |method: Method| seconds(|| problem.basins(method, level).unwrap());
        let times = [Method::Newton, mine, Method::Secant].map(|method| time(method).to_string());
        println!("basins\t{f}\t{p}\t{level}\t{}", times.join("\t"));
    }
    Ok(())
}
