//! Our side of the benchmarks, which `tests/benchmarks` runs beside the peers.
//!
//!     arithmetic operations P DIGITS   seconds per operation, as TSV
//!     arithmetic once OPERATION DIGITS one operation for p = 7, to read its peak memory
//!     arithmetic matrix                the decomposition of the matrix on standard input

use padic_core::{BigInt, Error, Lifting, Padic, Qp, matrix};
use std::hint::black_box;
use std::time::Instant;

/// The best of five batches of at least 20 ms, or of two if they are slow.
fn seconds<T>(mut operation: impl FnMut() -> T) -> f64 {
    let mut batch = |repeats: u32| {
        let start = Instant::now();
        (0..repeats).for_each(|_| drop(black_box(operation())));
        start.elapsed().as_secs_f64()
    };
    let (mut repeats, mut first) = (1, batch(1));
    while first < 0.02 {
        repeats *= 2;
        first = batch(repeats);
    }
    (0..if first > 1.0 { 1 } else { 4 }).map(|_| batch(repeats)).fold(first, f64::min) / f64::from(repeats)
}

/// A unit with the given first digit and a full length of scrambled ones after it.
fn unit(q: &Qp, first: BigInt, seed: u64) -> Result<Padic, Error> {
    let scrambled = q.int(q.prime().pow(3) * seed + 1).sqrt()?;
    Ok((scrambled - 1i32).unit()? * q.prime() + first)
}

fn operations(p: u64, digits: usize, only: Option<&str>) -> Result<(), Error> {
    let q = Qp::new(p, digits + 4)?;
    let cut = |x: Padic| x.truncate(digits as i64);
    let (a, b) = (cut(unit(&q, 1.into(), 11)?), cut(unit(&q, (p - 1).into(), 13)?));
    let wanted = |name: &str| only.is_none_or(|only| only == name);
    let report = |name: &str, seconds: f64| println!("{name}\t{seconds:e}");
    macro_rules! time {
        ($name:literal, $input:ident = $prepare:expr => $operation:expr) => {
            if wanted($name) {
                let $input = $prepare;
                report(
                    $name,
                    seconds(|| {
                        let $input = black_box(&$input);
                        $operation
                    }),
                );
            }
        };
    }
    time!("sum", x = a.clone() => x + &b);
    time!("product", x = a.clone() => x * &b);
    time!("inverse", x = b.clone() => x.inv().unwrap());
    time!("quotient", x = a.clone() => x / &b);
    time!("sqrt", x = &b * &b => x.sqrt().unwrap());
    time!("cbrt", x = &b * &b * &b => x.cbrt().unwrap());
    time!("digits", x = a.clone() => x.digits());
    time!("log", x = a.clone() => x.log().unwrap());
    time!("exp", x = &b * if p == 2 { 4 } else { p } => x.exp().unwrap());
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["operations", p, digits] => operations(p.parse()?, digits.parse()?, None)?,
        ["once", operation, digits] => operations(7, digits.parse()?, Some(operation))?,
        ["matrix"] => {
            let a = matrix(&std::io::read_to_string(std::io::stdin())?)?;
            for lifting in [Lifting::OneStep, Lifting::Newton, Lifting::Order(3)] {
                println!("{lifting:?}\t{:e}", seconds(|| a.jordan_chevalley_by(lifting).unwrap()));
            }
            println!("semisimple\t{}", a.jordan_chevalley()?.semisimple());
        }
        _ => eprintln!("tests/benchmarks/run runs this beside the peers"),
    }
    Ok(())
}
