//! Roots modulo an integer: against trial on small moduli, and near the limits.

use num_integer::Integer;
use padic_core::{BigInt, Error, ModularRoots, Polynomial, poly};

type Outcome = Result<(), Error>;

/// The largest prime below 2^63.
const LARGE: u64 = (1 << 63) - 25;

fn coefficients(f: &Polynomial, modulus: &BigInt) -> Vec<BigInt> {
    f.coefficients().iter().map(|term| term.numer() % modulus).collect()
}

fn vanishes(f: &Polynomial, x: &BigInt, modulus: &BigInt) -> bool {
    coefficients(f, modulus).iter().rfold(BigInt::ZERO, |sum, term| (sum * x + term) % modulus)
        == BigInt::ZERO
}

/// Powers of factors whose roots are close together, often disturbed at some depth.
fn clustered(random: &mut fastrand::Rng, p: u64, depth: u32) -> Result<Polynomial, Error> {
    let centre = random.i64(-2000..2000);
    let mut text = format!("{p}^{}", random.u32(..5).saturating_sub(2));
    for _ in 0..random.usize(1..4) {
        let near = format!(
            "{} x - ({centre}) - {} * {p}^{}",
            [1, 1, 1, 3, p][random.usize(..5)],
            random.u8(..3),
            random.u32(..depth)
        );
        let factor = match random.u8(..4) {
            0 => format!("({near})^2 - {} * {p}^{}", random.u8(1..8), random.u32(..depth)),
            _ => near,
        };
        text += &format!(" * ({factor})^{}", [1, 1, 2, 2, 3, 4, 5, 9][random.usize(..8)]);
    }
    poly(&format!("{text} + {} * {p}^{} * x^{}", random.u8(..2), random.u32(..2 * depth), random.u8(..40)))
}

#[test]
fn solutions_are_those_that_trial_finds() -> Outcome {
    let (mut random, mut solvable) = (fastrand::Rng::with_seed(1), 0);
    for round in 0..2000 {
        let (p, most) = [(2u64, 14), (2, 9), (3, 8), (5, 5), (7, 4), (67, 2)][round % 6];
        let depth = random.u32(most / 2..=most);
        let modulus = (p.pow(depth) * [1, 1, 1, 1, 6][round % 5]) as i64;
        let f = clustered(&mut random, p, depth)?;
        let terms = Vec::from_iter(coefficients(&f, &modulus.into()).iter().flat_map(i64::try_from));
        let is_root = |x: &i64| terms.iter().rfold(0, |sum, term| (sum * x + term) % modulus) == 0;
        let tried = Vec::from_iter((0..modulus).filter(is_root).map(BigInt::from));
        solvable += usize::from(!tried.is_empty());
        let roots = f.roots_modulo(modulus)?;
        assert_eq!((roots.count(), roots.residues()?), (tried.len().into(), tried), "{roots}");
    }
    assert!(solvable > 1000, "only {solvable} had a solution");
    Ok(())
}

/// The count by the definition: each digit that is a root modulo p is tried in turn.
fn count_by_digits(f: &Polynomial, p: u64, digits: u32) -> Result<BigInt, Error> {
    if digits == 0 {
        return Ok(1.into());
    }
    if coefficients(f, &p.into()).iter().all(|term| *term == BigInt::ZERO) {
        return Ok(count_by_digits(&(f / poly(&p.to_string())?), p, digits - 1)? * p);
    }
    let mut count = BigInt::ZERO;
    for digit in (0..p).filter(|&digit| vanishes(f, &digit.into(), &p.into())) {
        count += count_by_digits(&f.compose(&poly(&format!("{digit} + {p} x"))?)?, p, digits)? / p;
    }
    Ok(count)
}

#[test]
fn long_jumps_agree_with_single_digits() -> Outcome {
    let mut random = fastrand::Rng::with_seed(2);
    for round in 0..300 {
        let (p, digits) = ([2u64, 3, 5][round % 3], random.u32(20..200));
        let depth = random.u32(2..digits);
        let f = clustered(&mut random, p, depth)?;
        let (roots, modulus) = (f.roots_modulo([(p, digits)])?, BigInt::from(p).pow(digits));
        assert_eq!(roots.count(), count_by_digits(&f, p, digits)?, "{roots}");
        for (residue, step) in roots.classes()? {
            assert!(vanishes(&f, &(residue + step * random.u64(..)), &modulus), "{roots}");
        }
    }
    Ok(())
}

fn levels(roots: &ModularRoots) -> Vec<i64> {
    let mut levels = Vec::from_iter(roots.balls().iter().map(|ball| ball.level()));
    levels.sort_unstable();
    levels
}

#[test]
fn repeated_roots_are_found_at_the_limit() -> Outcome {
    for (f, p, digits, expected) in [
        ("x^2", 2, 100_000, &[50_000][..]),
        ("x^1000", 2, 100_000, &[100]),
        ("x^10000", LARGE, 1587, &[1]),
        ("(3x - 1)^2", 2, 100_000, &[50_000]),
        ("(3x - 1)^64", 2, 100_000, &[1563]),
        ("(x - 1)^2 (x + 1)^3", 2, 100_000, &[33_333, 49_999]),
        ("(x - 1)^2 (x + 1)^3", LARGE, 1587, &[529, 794]),
        ("(x^2 - 2)^7", 7, 35_000, &[5000, 5000]),
        ("(x^1000 - 1)^2", 3, 63_000, &[31_500, 31_500]),
        ("x^7 - x", 7, 35_000, &[35_000; 7]),
    ] {
        assert_eq!(levels(&poly(f)?.roots_modulo([(p, digits)])?), expected, "{f} modulo {p}^{digits}");
    }
    Ok(())
}

#[test]
fn a_long_polynomial_is_split_modulo_a_large_prime() -> Outcome {
    for p in [67, 1201, 7681, 4_294_967_311, LARGE] {
        for degree in [600, 1280, 2466] {
            // The roots of unity whose order divides p − 1 are simple, and 0 is a double root.
            let f = poly(&format!("x^2 (x^{degree} - 1)"))?;
            let (roots, modulus) = (f.roots_modulo([(p, 2)])?, BigInt::from(p).pow(2));
            assert_eq!(roots.count(), BigInt::from(p) + (p - 1).gcd(&degree), "{roots}");
            assert!(roots.classes()?.iter().step_by(100).all(|class| vanishes(&f, &class.0, &modulus)));
        }
    }
    Ok(())
}

#[test]
fn a_long_composite_modulus_is_split_and_joined() -> Outcome {
    let (f, modulus) = (poly("(x^2 - x) (7x + 1)^2")?, BigInt::from(30).pow(20_000));
    let roots = f.roots_modulo(&modulus)?;
    assert_eq!(roots.factors(), [2, 3, 5].map(|p| (p.into(), 20_000)));
    let classes = roots.classes()?;
    assert_eq!(classes.len(), 27);
    assert_eq!(classes.iter().map(|class| &modulus / &class.1).sum::<BigInt>(), roots.count());
    assert!(classes.iter().all(|(residue, step)| residue < step && vanishes(&f, residue, &modulus)));
    Ok(())
}
