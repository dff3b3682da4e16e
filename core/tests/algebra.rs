//! Seeded properties of the exact algebra.

mod common;
use common::*;
use padic_core::*;

fn random_polynomial(random: &mut fastrand::Rng, terms: usize) -> Polynomial {
    let coefficients: Vec<_> =
        (0..terms).map(|_| fraction(random.i64(-500..500) * 2 + 1, random.i64(1..5))).collect();
    Polynomial::from_coefficients(&coefficients).unwrap()
}

#[test]
fn polynomial_arithmetic() -> Outcome {
    let mut random = fastrand::Rng::with_seed(1);
    for terms in [1, 2, 5, 11, 12, 13, 30] {
        let [f, g, common] = [terms, terms + 2, 3].map(|terms| random_polynomial(&mut random, terms));
        let x = fraction(random.i64(-9..9), 7);
        assert_eq!((&f * &g).at_rational(&x), f.at_rational(&x) * g.at_rational(&x));
        assert_eq!(f.compose(&common)?.at_rational(&x), f.at_rational(&common.at_rational(&x)));
        let (quotient, rest) = g.div_rem(&f)?;
        assert!(&quotient * &f + &rest == g && rest.degree() < f.degree());
        let (a, b) = (&f * &common, &g * &common);
        let (gcd, u, v) = a.extended_gcd(&b);
        assert!(gcd == common.monic() && u * &a + v * &b == gcd);
        assert_eq!(f.inverse_mod(&g)? * &f % &g, poly("1")?);
        assert_eq!((&a * &b).squarefree_part(), (&a * &g).monic());
        refused(a.inverse_mod(&b), "NotInvertible", "share the factor");
    }
    Ok(())
}

#[test]
fn chinese_remainders() -> Outcome {
    let plain = chinese(&[(2, 3), (-2, 5), (2, 7), (9, 1)])?;
    let weighted = plain.with_weights(&[2, 3, -1, 0])?;
    assert_eq!((plain.solution(), weighted.solution()), (23.into(), 23.into()));
    assert_ne!(plain.fraction(), weighted.fraction());
    let ((u, v), (_, below)) = (weighted.bezout(), weighted.fraction());
    assert_eq!(u * below + v * weighted.modulus(), 1.into());
    refused(chinese(&[(1, 4), (1, 9), (1, 15)]), "NotCoprime", "9 and 15 (numbers 2 and 3)");
    refused(plain.with_weights(&[1, 10, 1, 1]), "NotInvertible", "10 has no inverse modulo 5");
    refused(chinese(&[(1, 0)]), "InvalidInput", "positive");

    let congruences =
        [(poly("1")?, poly("(x - 1)^2")?), (poly("x")?, poly("2x^2 + 1")?), (poly("-1/2")?, poly("x")?)];
    let solution = chinese_polynomials(&congruences)?
        .with_weights(&[poly("x")?, poly("3")?, poly("x + 1")?])?
        .solution();
    assert!(solution.degree() < Some(5) && congruences.iter().all(|(a, n)| &solution % n == *a));
    refused(
        chinese_polynomials(&[(poly("1")?, poly("x^2 - 1")?), (poly("2")?, poly("x + 1")?)]),
        "NotCoprime",
        "x^2 - 1 and x + 1",
    );
    Ok(())
}

/// Blocks [C, 1; 0, C] of companion matrices, and their known semisimple part, under one conjugation.
fn conjugated_blocks(random: &mut fastrand::Rng) -> Result<(Matrix, Matrix, usize), Error> {
    let irreducible = ["x^2 - 2", "x^2 + x + 1", "x^3 - x - 1", "2x^2 - 3", "x - 5"];
    let blocks: Vec<(Matrix, usize)> = (0..random.usize(1..4))
        .map(|_| Ok((Matrix::companion(&poly(irreducible[random.usize(..5)])?)?, random.usize(1..6))))
        .collect::<Result<_, Error>>()?;
    let size = blocks.iter().map(|(block, repeats)| block.size() * repeats).sum();
    let (mut s, mut n) = (vec![vec![fraction(0, 1); size]; size], vec![vec![fraction(0, 1); size]; size]);
    let mut corner = 0;
    for (block, repeat) in
        blocks.iter().flat_map(|(block, repeats)| (0..*repeats).map(move |repeat| (block, repeat)))
    {
        for (i, row) in block.rows().into_iter().enumerate() {
            s[corner + i].splice(corner..corner + block.size(), row);
            if repeat > 0 {
                n[corner + i - block.size()][corner + i] = fraction(1, 1);
            }
        }
        corner += block.size();
    }
    let change = Matrix::new(
        (0..size).map(|_| (0..size).map(|_| fraction(random.i64(-2..3) * 2, 1)).collect()).collect(),
    )? + 1i32;
    let (s, n, back) = (Matrix::new(s)?, Matrix::new(n)?, change.inv()?);
    Ok((&change * (&s + n) * &back, &change * s * &back, blocks.iter().map(|block| block.1).max().unwrap()))
}

#[test]
fn every_lifting_finds_the_planted_semisimple_part() -> Outcome {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..20 {
        let (a, semisimple, index) = conjugated_blocks(&mut random)?;
        for lifting in [Lifting::OneStep, Lifting::Newton, Lifting::Order(3), Lifting::Order(200)] {
            let parts = a.jordan_chevalley_by(lifting)?;
            assert_eq!(
                (parts.semisimple(), parts.polynomial()),
                (semisimple.clone(), a.jordan_chevalley()?.polynomial())
            );
            assert!(
                parts
                    .trace()
                    .guarantee()
                    .iter()
                    .zip(parts.trace().valuations())
                    .all(|(bound, measured)| *bound <= measured)
            );
        }
        let parts = a.jordan_chevalley()?;
        assert!(parts.check().holds() && parts.check().nilpotency_index() == Some(index));
        assert_eq!(parts.polynomial().at_matrix(&a), semisimple);
    }
    Ok(())
}

#[test]
fn the_trace_is_the_q_adic_valuation_of_q_of_d() -> Outcome {
    let q = poly("x^2 - 2")?;
    let a = Matrix::companion(&q.pow(10))?;
    for (lifting, expected) in [
        (Lifting::Newton, &[1, 2, 4, 8, 10][..]),
        (Lifting::Order(3), &[1, 3, 9, 10]),
        (Lifting::OneStep, &[1, 10]),
    ] {
        let trace = a.jordan_chevalley_by(lifting)?.trace();
        assert_eq!(trace.valuations(), expected);
        for (d, valuation) in trace.iterates().iter().zip(expected) {
            let digits = q.compose(d)?.expand_in(&q)?.coefficients();
            assert_eq!(
                digits.iter().take_while(|digit| digit.numerator().is_zero()).count() as i64,
                *valuation
            );
        }
    }
    refused(a.jordan_chevalley_by(Lifting::Order(1)), "InvalidInput", "at least 2");
    refused(Burnol::new(&q.pow(2)), "InvalidInput", "squarefree");
    refused(Burnol::new(&q)?.starting_from(&q), "NotCoprime", "coprime to Q");
    refused(matrix("[1, 2; 2, 4]")?.inv(), "NotInvertible", "determinant is 0");
    Ok(())
}
