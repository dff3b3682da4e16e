//! Every row of the reference answers.

mod common;
use common::*;
use padic_core::*;

fn identical(found: &[Padic], expected: &str) -> bool {
    let expected: Vec<Padic> =
        expected.split("; ").filter(|&text| text != "none").map(|text| text.parse().unwrap()).collect();
    found.len() == expected.len() && found.iter().zip(&expected).all(|(a, b)| a.is_identical(b))
}

#[test]
fn arithmetic_and_edges() -> Outcome {
    for [operation, x, y, expected] in rows("arithmetic.tsv").into_iter().chain(rows("edges.tsv")) {
        let x: Padic = x.parse()?;
        let one = |result: Result<Padic, Error>| result.map(|value| vec![value]);
        let result = match operation.as_str() {
            "add" => one(x.checked_add(y.parse::<Padic>()?)),
            "sub" => one(x.checked_sub(y.parse::<Padic>()?)),
            "mul" => one(x.checked_mul(y.parse::<Padic>()?)),
            "div" => one(x.checked_div(y.parse::<Padic>()?)),
            "pow" => one(x.checked_pow(y.parse()?)),
            "sqrt" => one(x.sqrt()),
            "exp" => one(x.exp()),
            "log" => one(x.log()),
            "teichmuller" => one(x.teichmuller()),
            "nth_roots" => x.nth_roots(y.parse()?),
            "to_rational" => {
                assert_eq!(x.to_rational()?.to_string(), expected);
                continue;
            }
            other => panic!("unknown operation {other}"),
        };
        match expected.strip_prefix("error: ") {
            Some(kind) => assert_eq!(result.unwrap_err().kind(), kind),
            None => assert!(
                identical(result.as_ref().unwrap(), &expected),
                "{operation} {} {y}: {result:?}, not {expected}",
                x.series()
            ),
        }
    }
    Ok(())
}

#[test]
fn polynomial_roots() -> Outcome {
    for [f, p, digits, expected] in rows("polynomial_roots.tsv") {
        let roots = poly(&f)?.roots(&Qp::new(p.parse::<u64>()?, digits.parse()?)?)?;
        assert!(identical(&roots, &expected), "{f} in Q_{p}: {roots:?}");
    }
    Ok(())
}

#[test]
fn traces() -> Outcome {
    for [problem, p, a, start, method, residuals] in rows("traces.tsv") {
        let q = Qp::new(p.parse::<u64>()?, 2000)?;
        let problem = match problem.strip_prefix("root ") {
            Some(n) => Problem::root(&q.parse(&a)?, n.parse()?),
            None => Problem::inverse(&q.parse(&a)?),
        };
        let method = match method.trim_end_matches(')').split_once('(') {
            Some((name, order)) => format!("{{\"{name}\": {order}}}"),
            None => format!("\"{method}\""),
        };
        let trace = problem.start(q.parse(&start)?).run(serde_json::from_str(&method)?)?;
        let expected: Vec<i64> = residuals.split(' ').map(str::parse).collect::<Result<_, _>>()?;
        assert_eq!(trace.residuals()[..expected.len()], expected, "{trace:?}");
        assert!(trace.is_complete() && trace.root().is_identical(&trace.limit()));
    }
    Ok(())
}

#[test]
fn jordan_chevalley() -> Outcome {
    for [a, semisimple] in rows("jordan_chevalley.tsv") {
        for lifting in [Lifting::OneStep, Lifting::Newton, Lifting::Order(3)] {
            let parts = matrix(&a)?.jordan_chevalley_by(lifting)?;
            assert_eq!(parts.semisimple().to_string(), semisimple);
            assert!(parts.check().holds());
        }
    }
    Ok(())
}

#[test]
fn the_thesis_table_of_maps_but_for_its_misprints() -> Outcome {
    for [order, name, power, printed] in rows("square_root_maps.tsv") {
        let (order, power, printed): (usize, usize, BigRational) =
            (order.parse()?, power.parse()?, printed.parse()?);
        // Row 18 repeats row 14.
        let map = FixedPointMap::new(2, if order == 18 { 14 } else { order })?;
        let right = match (order, name.as_str(), power) {
            (10, "g", 19) | (16, "g", 15) => -printed,
            (15, "h", 11) => fraction(1_139_422_875, 16_777_216),
            _ => printed,
        };
        assert_eq!(
            if name == "g" { map.g() } else { map.h() }.coefficient(power),
            right,
            "{order} {name} {power}"
        );
    }
    Ok(())
}
