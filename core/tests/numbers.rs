//! Seeded properties of the numbers, against num-bigint, and what they refuse.

mod common;
use common::*;
use padic_core::*;

#[test]
fn operations_match_exact_fractions_across_limb_boundaries() -> Outcome {
    let mut random = fastrand::Rng::with_seed(1);
    for (p, limb) in [(2, 63), (3, 39), (7, 22), (251, 7), (MERSENNE_61, 1)] {
        for _ in 0..150 {
            let mut number = || {
                let digits = (random.usize(1..7) * limb + random.usize(..3) - 1).max(1);
                let valuation = random.i64(-2 * limb as i64..=2 * limb as i64);
                random_padic(&mut random, p, digits, valuation)
            };
            let (x, y) = (number(), number());
            let (a, b) = (x.lift()?, y.lift()?);
            // The oracle: the exact result and ours differ by a multiple of p^precision.
            let agrees = |ours: &Padic, exact: BigRational| {
                let gap = (ours.lift().unwrap() - exact)
                    / BigRational::from(BigInt::from(p)).pow(ours.precision() as i32);
                gap.denom() % p != BigInt::ZERO
            };
            let (precision, digits) =
                (x.precision().min(y.precision()), x.significant_digits().min(y.significant_digits()));
            for (ours, exact) in [(&x + &y, &a + &b), (&x - &y, &a - &b)] {
                assert!(ours.precision() == precision && agrees(&ours, exact));
            }
            for (ours, exact) in [(&x * &y, &a * &b), (&x / &y, &a / &b)] {
                assert!(ours.significant_digits() == digits && agrees(&ours, exact));
            }
            let n = BigInt::from(random.i64(-50..50) * 2 + 1) * p;
            assert!(
                (&x + &n).precision() == x.precision()
                    && agrees(&(&n - &x), BigRational::from(n.clone()) - &a)
            );
            assert!(
                agrees(&(&x * &n), &a * &n)
                    && agrees(&(&x / &n), &a / &n)
                    && agrees(&(&n / &x), a.recip() * &n)
            );
            let exponent = random.i64(-9..10);
            assert!(agrees(&x.pow(exponent), a.pow(exponent as i32)));
        }
    }
    Ok(())
}

#[test]
fn roots_are_those_found_by_trying_every_residue() -> Outcome {
    for (p, digits) in [(2u64, 7), (3, 5), (5, 4), (13, 2), (17, 1), (73, 1), (109, 1)] {
        let (q, modulus) = (Qp::new(p, digits)?, p.pow(digits as u32));
        for n in [2, 3, 4, 5, 6, 8, 9, 12, 27] {
            let lost = q.int(n).valuation().bound() as usize;
            for a in (1..modulus).filter(|a| a % p != 0) {
                let mut expected: Vec<Vec<u64>> = (1..modulus)
                    .filter(|&x| (0..n).fold(1, |power, _| power * x % modulus) == a)
                    .map(|x| q.int(x).digits()[..digits - lost].to_vec())
                    .collect();
                expected.sort();
                expected.dedup();
                assert_eq!(
                    q.int(a).nth_roots(n)?.iter().map(Padic::digits).collect::<Vec<_>>(),
                    expected,
                    "{a}^(1/{n}) in Q_{p}"
                );
            }
        }
    }
    Ok(())
}

#[test]
fn roots_for_large_primes_with_smooth_groups() -> Outcome {
    let mut random = fastrand::Rng::with_seed(2);
    // 29·2^57 + 1 and 2·3^30 + 1 make Tonelli and Shanks work hardest.
    for p in [MERSENNE_61, 4_179_340_454_199_820_289, 411_782_264_189_299, 2_147_483_647] {
        for n in [2, 3, 4, 6, 9, 30, 64, 2_147_483_647] {
            let x = random_padic(&mut random, p, 5, -2);
            let roots = x.pow(n as i64).nth_roots(n)?;
            assert_eq!(roots.len() as u64, num_integer::gcd(n as u64, p - 1));
            assert!(roots.iter().any(|root| root.is_identical(&x)) && roots.is_sorted_by_key(Padic::digits));
        }
    }
    Ok(())
}

#[test]
fn long_fractions_are_reconstructed() -> Outcome {
    let mut random = fastrand::Rng::with_seed(3);
    for (p, digits) in [(2, 30_000), (7, 9000), (MERSENNE_61, 400)] {
        let exact = BigRational::new(
            -random_unit(&mut random, p, digits / 2 - 1),
            random_unit(&mut random, p, digits / 2 - 1),
        );
        assert_eq!(Qp::new(p, digits)?.rational(&exact).to_rational()?, exact);
    }
    Ok(())
}

#[test]
fn polynomial_roots_close_repeated_and_not_integral() -> Outcome {
    for p in [2, 7, MERSENNE_61] {
        let q = Qp::new(p, 50)?;
        let f = poly(&format!("x^2 (x - 1)^3 (x - 1 - {p}^40) ({p}^3 x - 5)^2 (x - 3*{p}^70) (x^2 - {p})"))?;
        let expected = [
            (format!("5/{p}^3"), 2),
            ("1".into(), 3),
            (format!("1 + {p}^40"), 1),
            (format!("3*{p}^70"), 1),
            ("0".into(), 2),
        ];
        let roots = f.roots_with_multiplicity(&q)?;
        assert_eq!(roots.len(), expected.len());
        for ((root, multiplicity), (text, times)) in roots.iter().zip(expected) {
            assert!(root.is_identical(&q.parse(&text)?) && *multiplicity == times, "{root} in Q_{p}");
        }
    }
    assert_eq!(poly("x^1050 - 1")?.roots(&Qp::new(MERSENNE_61, 2)?)?.len(), 1050);
    Ok(())
}

#[test]
fn hensels_lemma_in_its_strong_form() -> Outcome {
    let q = Qp::new(3, 30)?;
    let lift = poly("x^3 - 10")?.hensel(&q.int(4))?;
    assert_eq!((lift.residual(), lift.slope_valuation()), (Valuation::Exactly(3), 1));
    assert!(
        (lift.root() - 4i32).valuation() == 2
            && lift.root().pow(3) == 10
            && lift.root().significant_digits() == 30
    );
    assert!(poly("x^2 + x")?.hensel(&q.int(3))?.root().is_zero());
    refused(poly("x^3 - 10")?.hensel(&q.int(1)), "NotEnoughPrecision", "they are 2 and 1");
    Ok(())
}

#[test]
fn balls_nest_or_are_disjoint() -> Outcome {
    let q = Qp::new(3, 6)?;
    let ball = q.int(4).ball(2)?;
    let children = ball.children()?;
    assert_eq!(format!("{children:?}"), "[1 + 3 + O(3^3), 1 + 3 + 3^2 + O(3^3), 1 + 3 + 2*3^2 + O(3^3)]");
    assert!(
        children.iter().all(|child| ball.includes(child) && !child.includes(&ball))
            && !children[0].meets(&children[1])
    );
    assert!(ball.contains(&q.ratio(-1, 2)?)? && !ball.contains(&q.int(7))?);
    refused(ball.contains(&q.int(4).truncate(1)), "NotEnoughPrecision", "too few digits");
    assert_eq!(Zn::new(10, 9)?.int(1234).distance(&Zn::new(10, 9)?.int(34)).to_string(), "1/100");
    Ok(())
}

#[test]
fn bad_input_names_its_cause() -> Outcome {
    let q = Qp::new(7, 20)?;
    refused(Qp::new(91, 5), "NotPrime", "7 · 13");
    refused(Qp::new(3_215_031_751u64, 5), "NotPrime", "151");
    refused(Qp::new(-7, 5), "NotPrime", "-7");
    refused(Qp::new(7, 0), "InvalidInput", "at least 1");
    refused(Qp::new(1u64 << 63, 5), "TooLarge", "2^63");
    refused(Qp::new(7, usize::MAX), "TooLarge", "2^29");
    refused(Zn::new(1, 5), "InvalidInput", "at least 2");
    refused(q.int(3).sqrt(), "NoRoot", "3 is not a square in Q_7: its first digit 3 is not a square mod 7");
    refused(q.int(14).sqrt(), "NoRoot", "valuation 1 is not a multiple of 2");
    refused(q.int(2).nth_root(0), "InvalidInput", "0th root");
    refused(q.ratio(1, 0), "DivisionByZero", "1/0");
    refused(q.int(1).checked_div(0), "DivisionByZero", "division by zero");
    refused(q.int(1).checked_div(q.int(0)), "NotEnoughPrecision", "division by zero");
    refused(q.int(1).checked_add(Qp::new(5, 3)?.int(1)), "MixedPrimes", "7-adic and the other 5-adic");
    refused(q.int(7).checked_pow(i64::MIN), "TooLarge", "2^40");
    refused(q.int(7).pow(1 << 39).checked_add(1), "TooLarge", "2^29");
    refused(q.int(7).pow(1 << 39).exp(), "TooLarge", "2^29");
    refused(q.int(0).log(), "NotEnoughPrecision", "every known digit is zero");
    refused(q.int(1).hensel_code(21), "NotEnoughPrecision", "has 20");
    refused(
        CoherentSequence::new(7, [3, 10, 109])?.number(),
        "InvalidInput",
        "modulo 7^2, term 3 is 11 but term 2 is 10",
    );
    Ok(())
}

#[test]
#[should_panic(expected = "division by zero")]
fn operators_panic_with_the_reason() {
    let _ = Qp::new(7, 20).unwrap().int(1) / 0;
}

#[test]
fn column_working_ends_in_the_result() -> Outcome {
    let mut random = fastrand::Rng::with_seed(4);
    for p in [2, 5, 13, MERSENNE_61] {
        for _ in 0..100 {
            let mut code = || {
                let digits: Vec<String> =
                    (0..random.usize(1..7)).map(|_| random.u64(..p).to_string()).collect();
                Qp::new(p, 1)?.parse_code(&format!("(.{}, {})", digits.join(" "), random.i64(-3..4)))
            };
            let (a, b) = (code()?, code()?);
            for operation in [Operation::Add, Operation::Sub, Operation::Mul, Operation::Div] {
                if operation == Operation::Div && b.significant_digits() == 0 {
                    refused(a.working(operation, &b), "NotEnoughPrecision", "division by zero");
                    continue;
                }
                let working = a.working(operation, &b)?;
                let (last, result) = (working.rows().pop().unwrap(), working.result());
                assert_eq!(
                    (last.cells().into_iter().flatten().collect(), last.exponent()),
                    (result.mantissa(), Some(result.exponent()))
                );
            }
        }
    }
    Ok(())
}
