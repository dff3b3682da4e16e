//! Our side of the benchmarks, which `tests/benchmarks` runs beside the peers.
//!
//!     arithmetic operations P DIGITS       seconds per operation, as TSV
//!     arithmetic only OPERATION P DIGITS   the same for one, then the peak memory
//!     arithmetic matrix                    the decomposition of the matrix on standard input

mod timing;

use num_traits::ToPrimitive;
use padic_core::{BigUint, Error, Lifting, Padic, Qp, matrix};
use std::hint::black_box;
use timing::seconds;

/// A unit with the given first digit and a full length of random ones after it.
fn unit(q: &Qp, first: u64, random: &mut fastrand::Rng) -> Padic {
    let words = (q.significant_digits() as f64 * q.prime().to_f64().unwrap().log2() / 32.0) as usize + 2;
    q.int(BigUint::new((0..words).map(|_| random.u32(..)).collect()) * q.prime().magnitude() + first)
}

fn operations(p: u64, digits: usize, only: Option<&str>) -> Result<(), Error> {
    let (q, mut random) = (Qp::new(p, digits)?, fastrand::Rng::with_seed(1));
    let (a, b) = (unit(&q, 1, &mut random), unit(&q, p - 1, &mut random));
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
    time!("sum", x = &a => *x + &b);
    time!("product", x = &a => *x * &b);
    time!("inverse", x = &b => x.inv().unwrap());
    time!("quotient", x = &a => *x / &b);
    time!("sqrt", x = &b * &b => x.sqrt().unwrap());
    time!("cbrt", x = &b * &b * &b => x.cbrt().unwrap());
    time!("digits", x = &a => x.digits());
    time!("log", x = &a => x.log().unwrap());
    time!("exp", x = &b * if p == 2 { 4 } else { p } => x.exp().unwrap());
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["operations", p, digits] => operations(p.parse()?, digits.parse()?, None)?,
        ["only", operation, p, digits] => {
            operations(p.parse()?, digits.parse()?, Some(operation))?;
            // The figure that `wait4` gives is never below the memory of the parent.
            let status = std::fs::read_to_string("/proc/self/status")?;
            println!(
                "{}",
                status.lines().find(|line| line.starts_with("VmHWM")).ok_or("no peak is reported")?
            );
        }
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
