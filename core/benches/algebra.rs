//! Our side of `tests/benchmarks/algebra.py` and `large.py`.
//!
//! Each line of standard input has an operation, p, the digits and the operands, between tabs. Each line
//! of output has the seconds that it takes; the last has the peak memory.

mod timing;

use padic_core::{Qp, poly};
use timing::seconds;

fn time(operation: &str, q: &Qp, operands: &[&str]) -> Result<f64, Box<dyn std::error::Error>> {
    macro_rules! time {
        ($input:pat = $prepare:expr => $operation:expr) => {{
            let $input = $prepare;
            seconds(|| $operation.unwrap())
        }};
    }
    let element = |index: usize| q.extension(operands[0])?.parse(operands[index]);
    let series = || q.power_series(operands[0], operands[1].parse().unwrap());
    Ok(match operation {
        "product" => time!((f, g) = (q.poly(operands[0])?, q.poly(operands[1])?) => f.checked_mul(&g)),
        "roots" => time!(f = poly(operands[0])? => f.roots(q)),
        "factors" => time!(f = poly(operands[0])? => f.factors(q)),
        "determinant" => time!(a = q.matrix(operands[0])? => a.determinant()),
        "inverse" => time!(a = q.matrix(operands[0])? => a.inv()),
        "smith" => time!(a = q.matrix(operands[0])? => a.smith_valuations()),
        "characteristic polynomial" => time!(a = q.matrix(operands[0])? => a.characteristic_polynomial()),
        "gamma" => time!(x = q.parse(operands[0])? => x.gamma()),
        "series" => seconds(|| series().unwrap()),
        "reversion" => time!(f = series()? => f.reversion()),
        "field" => seconds(|| q.extension(operands[0]).unwrap()),
        "field product" => time!((x, y) = (element(1)?, element(2)?) => x.checked_mul(&y)),
        "field inverse" => time!(x = element(1)? => x.inv()),
        _ => return Err(format!("there is no operation {operation}").into()),
    })
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for line in std::io::stdin().lines() {
        let line = line?;
        let [operation, p, digits, operands @ ..] = &line.split('\t').collect::<Vec<_>>()[..] else {
            return Err("tests/benchmarks/run runs this beside the peers".into());
        };
        println!("{:e}", time(operation, &Qp::new(p.parse::<u64>()?, digits.parse()?)?, operands)?);
    }
    let status = std::fs::read_to_string("/proc/self/status")?;
    println!("{}", status.lines().find(|line| line.starts_with("VmHWM")).ok_or("no peak is reported")?);
    Ok(())
}
