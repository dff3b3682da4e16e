//! Random input beside PARI/GP, which must be installed: `tests/run` sees to that.

mod common;
use common::*;
use padic_core::*;

#[test]
fn functions_print_as_pari_prints_them() -> Outcome {
    let mut random = fastrand::Rng::with_seed(1);
    let (mut questions, mut ours) = (Vec::new(), Vec::new());
    for p in [2, 3, 5, 7, 101, 2_147_483_647, MERSENNE_61] {
        for _ in 0..30 {
            let mut number = |valuations: std::ops::Range<i64>| {
                let (digits, valuation) =
                    (random.usize(3..if p < 200 { 400 } else { 70 }), random.i64(valuations));
                random_padic(&mut random, p, digits, valuation)
            };
            let (x, y, small) = (number(-4..5), number(-4..5), number(if p == 2 { 2..9 } else { 1..9 }));
            let (a, b) = (x.series(), y.series());
            for (question, answer) in [
                (format!("({a}) * ({b}) - ({a}) / ({b}) + 12"), &x * &y - &x / &y + 12),
                (format!("({a})^42"), x.pow(42)),
                (format!("log({a})"), x.log()?),
                (format!("exp({})", small.series()), small.exp()?),
                (format!("teichmuller({a})"), x.teichmuller()?),
            ] {
                questions.push(question);
                ours.push(answer.series().to_string());
            }
        }
    }
    for ((theirs, ours), question) in gp(questions.clone()).iter().zip(&ours).zip(&questions) {
        assert_eq!(theirs, ours, "{question}");
    }
    Ok(())
}

#[test]
fn polynomials_have_the_roots_that_pari_finds() -> Outcome {
    let mut random = fastrand::Rng::with_seed(2);
    let (mut questions, mut ours) = (Vec::new(), Vec::new());
    for p in [2i64, 3, 5, 67, 101] {
        for _ in 0..60 {
            let mut coefficient =
                || fraction(random.i64(1..30) * p.pow(random.u32(..3)) * [-1, 1][random.usize(..2)], 1);
            let mut factor =
                |terms| Polynomial::from_coefficients(&(0..terms).map(|_| coefficient()).collect::<Vec<_>>());
            let f = factor(3)? * factor(5)? * factor(2)?.pow(2);
            questions.push(format!("strjoin(Vec(polrootspadic({f}, {p}, 60)), \"; \")"));
            ours.push(f.roots(&Qp::new(p, 25)?)?);
        }
    }
    for (theirs, ours) in gp(questions).iter().zip(ours) {
        let theirs: Vec<Padic> = theirs.split("; ").map(str::parse).collect::<Result<_, _>>()?;
        assert_eq!(theirs.len(), ours.len());
        assert!(
            theirs.iter().all(|root| ours.iter().any(|own| own == root && own.significant_digits() == 25))
        );
    }
    Ok(())
}

#[test]
fn matrices_have_paris_polynomials_and_inverses() -> Outcome {
    let mut random = fastrand::Rng::with_seed(3);
    let (mut questions, mut ours) = (Vec::new(), Vec::new());
    for size in (2..14).flat_map(|size| [size; 4]) {
        let sparse = random.bool();
        let mut entry = || {
            if sparse && random.u8(..5) > 0 {
                fraction(0, 1)
            } else {
                fraction(random.i64(-99..99), random.i64(1..4))
            }
        };
        let a = Matrix::new((0..size).map(|_| (0..size).map(|_| entry()).collect()).collect())?;
        questions.extend([format!("charpoly({a})"), format!("minpoly({a})"), format!("({a} + 1000)^-2")]);
        ours.extend([
            a.characteristic_polynomial().to_string(),
            a.minimal_polynomial().to_string(),
            (&a + 1000i32).pow(-2).to_string(),
        ]);
    }
    assert_eq!(gp(questions), ours);
    Ok(())
}
