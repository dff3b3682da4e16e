//! Each algorithm against num-bigint, on both sides of its thresholds and on every instruction set.

use super::*;
use num_bigint::{BigInt, BigUint};

/// Binary, small and 61-bit primes, the narrowest limb (just past 2^31.5), the two beside the
/// switch in carrying, and the widest.
const PRIMES: [u64; 9] =
    [2, 3, 7, 3_037_000_507, 1_000_000_000_039, (1 << 57) - 13, (1 << 57) + 9, (1 << 61) - 1, (1 << 63) - 25];

fn radixes() -> impl Iterator<Item = Radix> {
    Isa::available().flat_map(|isa| PRIMES.map(|p| Radix::with_isa(p, isa)))
}

fn lengths(radix: &Radix) -> Vec<usize> {
    let Thresholds { transform, newton } = radix.thresholds;
    let fixed = [
        2,
        columns::VECTOR_THRESHOLD,
        add::VECTOR_THRESHOLD,
        convert::HALVING_THRESHOLD,
        64,
        root::SQUARE_ROOT_THRESHOLD,
        300,
    ];
    let edges = fixed.into_iter().chain([transform, transform * 3 / 2, 2 * transform, newton, 2 * newton]);
    edges.flat_map(|edge| [edge - 1, edge, edge + 1]).collect()
}

/// Horner's rule in num-bigint, which shares nothing with the conversions under test.
fn value(radix: &Radix, a: &[u64]) -> BigUint {
    assert!(a.iter().all(|&limb| limb < radix.limb.value()), "a limb is not reduced");
    a.iter().rev().fold(BigUint::ZERO, |sum, &limb| sum * radix.limb.value() + limb)
}

fn modulus(radix: &Radix, n: usize) -> BigUint {
    BigUint::from(radix.limb.value()).pow(n as u32)
}

/// Units of `n` limbs: random, all digits p − 1, and a mix of extremes that makes carries travel.
fn units(radix: &Radix, n: usize, random: &mut fastrand::Rng) -> [Vec<u64>; 3] {
    let top = radix.limb.value() - 1;
    let mut units = [
        (0..n).map(|_| random.u64(..=top)).collect(),
        vec![top; n],
        (0..n).map(|_| [0, 1, top][random.usize(..3)]).collect(),
    ];
    for unit in &mut units {
        unit[0] += u64::from(radix.first_digit(unit) == 0);
    }
    units
}

fn for_all_pairs(check: impl Fn(&Radix, &[u64], &[u64], usize)) {
    let mut random = fastrand::Rng::with_seed(1);
    for radix in radixes() {
        for n in lengths(&radix) {
            let short = random.usize(1..=n);
            let (left, right) = (units(&radix, n, &mut random), units(&radix, n, &mut random));
            for (a, b) in left.iter().zip(&right) {
                check(&radix, a, b, n);
                check(&radix, a, &b[..short], n);
            }
        }
    }
}

#[test]
fn sums_and_differences_match() {
    for_all_pairs(|radix, a, b, n| {
        let (x, y, m) = (value(radix, a), value(radix, b), modulus(radix, n));
        assert_eq!(value(radix, &radix.add(a, b, n + 1)), &x + &y);
        assert_eq!(value(radix, &radix.sub(a, b, n)), (&m + &x - &y) % &m);
        assert_eq!(value(radix, &radix.sub(b, a, n)), (&m + &y - &x) % &m);
    });
}

#[test]
fn sums_that_cancel_match() {
    let (mut random, mut in_one_pass) = (fastrand::Rng::with_seed(7), 0);
    for radix in radixes() {
        for n in [9, 10, 11, 12, 18, 19, 46].repeat(6) {
            let k = radix.digits_per_limb;
            let (digits, most) = (n * k - random.usize(..k), [2, k, 4 * k][random.usize(..3)]);
            let zeros = random.usize(..most);
            for (a, unit) in units(&radix, n, &mut random).iter().zip(units(&radix, n, &mut random)) {
                let total = radix.shifted_up(&unit, zeros, digits);
                for (subtract, b) in [
                    (false, radix.difference(&total, a, digits)),
                    (true, radix.difference(a, &total, digits)),
                ] {
                    let Some((found, below)) = radix.long_sum(a, &b, subtract, digits) else { continue };
                    let modulus = BigUint::from(radix.base).pow((digits - zeros) as u32);
                    assert_eq!((value(&radix, &found), below), (value(&radix, &unit) % modulus, zeros));
                    in_one_pass += 1;
                }
            }
        }
    }
    assert!(in_one_pass > 300);
}

#[test]
fn products_of_polynomials_match() {
    let mut random = fastrand::Rng::with_seed(8);
    let narrow = [(1, [70, 70]), (7, [30, 30]), (8, [30, 35]), (9, [2, 2100]), (17, [9, 16])];
    let wide = [(46, [8, 8]), (47, [4, 5]), (101, [13, 4]), (130, [4, 4])];
    for radix in radixes() {
        for (width, counts) in narrow.into_iter().chain(wide) {
            let (rows, modulus) = (Rows { radix: &radix, width }, modulus(&radix, width));
            let values = |f: &[u64]| Vec::from_iter(f.chunks(width).map(|term| value(&radix, term)));
            let [left, right] = counts.map(|count| units(&radix, count * width, &mut random));
            for (a, b) in left.iter().zip(&right) {
                let (mut expected, others) = (vec![BigUint::ZERO; counts[0] + counts[1] - 1], values(b));
                for (degree, x) in values(a).iter().enumerate() {
                    expected[degree..].iter_mut().zip(&others).for_each(|(sum, y)| *sum += x * y);
                }
                expected.iter_mut().for_each(|sum| *sum %= &modulus);
                let (most, mut found) = (random.usize(1..expected.len()), rows.product(a, b));
                assert_eq!(values(&found), expected, "p = {}, {width} limbs", radix.base);
                assert_eq!(values(&rows.low_product(a, b, most)), expected[..most]);
                // Also where another way is quicker.
                found.fill(0);
                radix.convolve_coefficients(a, b, width, &mut found);
                assert_eq!(values(&found), expected, "p = {}, {width} limbs", radix.base);
            }
        }
    }
}

#[test]
fn products_match() {
    for_all_pairs(|radix, a, b, n| {
        let (x, y) = (value(radix, a), value(radix, b));
        assert_eq!(value(radix, &radix.mul(a, b, 2 * n)), &x * &y, "{} {n}", radix.base);
        assert_eq!(value(radix, &radix.mul(a, b, n)), &x * &y % modulus(radix, n));
        assert_eq!(value(radix, &radix.mul(a, a, 2 * n)), &x * &x);
    });
}

#[test]
fn quotients_multiply_back() {
    for_all_pairs(|radix, a, b, n| {
        let (y, m) = (value(radix, b), modulus(radix, n));
        assert_eq!(value(radix, &radix.div(a, b, n)) * &y % &m, value(radix, a), "{} {n}", radix.base);
        assert_eq!(value(radix, &radix.div(&[1], b, n)) * &y % &m, BigUint::from(1u8));
        if radix.base > 2 {
            assert_eq!(value(radix, &radix.div(b, &[2], n)) * 2u8 % &m, y);
        }
    });
}

#[test]
fn roots_of_powers_come_back() {
    let mut random = fastrand::Rng::with_seed(2);
    for radix in radixes() {
        for n in lengths(&radix) {
            let [any, worst, mixed] = units(&radix, n, &mut random);
            for (mut root, degree) in
                [(any, 2), (worst.clone(), 2), (worst, 3), (mixed, [4, 7, 12, 63][n % 4])]
            {
                if radix.base == 2 {
                    root[0] &= !2;
                }
                let power = value(&radix, &root).pow(degree) % modulus(&radix, n + 1);
                let found = radix.root(
                    &radix.import(&power),
                    degree.into(),
                    radix.first_digit(&root),
                    n * radix.digits_per_limb,
                );
                assert_eq!(trimmed(&found), trimmed(&root), "p = {}, {n} limbs, degree {degree}", radix.base);
            }
        }
    }
}

#[test]
fn conversions_match() {
    for_all_pairs(|radix, a, _, _| {
        if !matches!(radix.isa.level(), simd::Level::Portable) {
            return;
        }
        let x = value(radix, a);
        assert_eq!(radix.export(a), x);
        assert_eq!(trimmed(&radix.import(&x)), trimmed(a));
        assert_eq!(radix.decimal(a), x.to_string());
        assert_eq!(parse_decimal(x.to_string().as_bytes()), x);
        assert_eq!(decimal_text(&-BigInt::from(x.clone())), format!("-{x}"));
    });
}

#[test]
fn digits_and_shifts_match() {
    for_all_pairs(|radix, a, b, n| {
        let (x, count) = (value(radix, a), n * radix.digits_per_limb);
        let digits = radix.digits(a, count);
        assert!(digits.iter().all(|&digit| digit < radix.base));
        assert_eq!(radix.pack(&digits).as_slice(), a);
        let places = b[0] as usize % count;
        let power = BigUint::from(radix.base).pow(places as u32);
        assert_eq!(value(radix, &radix.shifted_down(a.into(), places)), &x / &power);
        assert_eq!(value(radix, &radix.shifted_up(a, places, count)), &x * &power % modulus(radix, n));
        assert_eq!(value(radix, &radix.lowest(a, places)), &x % &power);
    });
}

/// Too long for Horner's rule: binary limbs convert by repacking, and the rest is checked modulo a prime.
#[test]
fn long_products_match_on_both_sides_of_the_second_core() {
    let mut random = fastrand::Rng::with_seed(3);
    let check = Modulus::new((1 << 62) - 57);
    for radix in Isa::available().flat_map(|isa| [2, 7, 3_037_000_507].map(|p| Radix::with_isa(p, isa))) {
        let residue =
            |a: &[u64]| a.iter().rev().fold(0, |sum, &limb| check.mul_add(sum, radix.limb.value(), limb));
        for n in
            [700, 2300, 5000, transform::PARALLEL_THRESHOLD * 3 / 8, transform::PARALLEL_THRESHOLD * 5 / 8]
        {
            let [a, worst, _] = units(&radix, n, &mut random);
            for (a, b) in [(&a, &worst), (&worst, &worst)] {
                let product = radix.mul(a, b, 2 * n);
                assert_eq!(
                    residue(&product),
                    check.mul(residue(a), residue(b)),
                    "p = {}, {n} limbs",
                    radix.base
                );
            }
            assert_eq!(trimmed(&radix.div(&radix.mul(&a, &worst, n), &a, n)), worst);
        }
    }
}

#[test]
fn the_paths_that_spare_memory_agree_with_the_others() {
    let (radix, mut random) = (Radix::new(7), fastrand::Rng::with_seed(5));
    for n in [2 * LEAN_LIMBS - 2, 2 * LEAN_LIMBS] {
        let [a, worst, _] = units(&radix, n, &mut random);
        assert_eq!(trimmed(&radix.div(&radix.mul(&a, &worst, n), &a, n)), worst);
    }
    let n = LEAN_LIMBS;
    let (fewer, more) = ((n - 2) * radix.digits_per_limb, n * radix.digits_per_limb);
    let x = radix.shifted_up(&units(&radix, n, &mut random)[0], more / 10, more);
    let exp = radix.exp(&x, more);
    assert_eq!(trimmed(&radix.lowest(&exp, fewer)), trimmed(&radix.exp(&radix.lowest(&x, fewer), fewer)));
    assert_eq!(trimmed(&radix.log(&exp, more)), trimmed(&x));
}

#[test]
fn digits_match_on_both_sides_of_the_second_core() {
    let (radix, mut random) = (Radix::new(7), fastrand::Rng::with_seed(6));
    for count in [digits::PARALLEL_DIGITS - 1, digits::PARALLEL_DIGITS] {
        let mut digits: Vec<u64> = (0..count).map(|_| random.u64(..7)).collect();
        assert!(radix.digits(&radix.pack(&digits), count) == digits);
        digits[100..].fill(0);
        assert!(radix.digits(&radix.pack(&digits), count) == digits);
    }
}

#[test]
fn the_multiplier_matches_on_both_sides_of_its_threshold() {
    for bits in [-1, 0, 1, 30_000].map(|step| convert::BINARY_THRESHOLD as i64 + step) {
        let a: BigInt = (BigInt::from(1) << bits) - 1;
        assert_eq!(Multiplier::default().mul(&a, &-(&a * 3u8)), &a * -(&a * 3u8));
    }
}

/// The series, term by term, in num-bigint.
fn plain_exp(x: &BigUint, p: u64, digits: usize) -> BigUint {
    let (mut sum, mut factorial) = (BigUint::from(1u8), BigUint::from(1u8));
    let wide = BigUint::from(p).pow(3 * digits as u32 + 3);
    for k in (1..=2 * digits as u64 + 2).rev() {
        factorial *= k;
        sum = (sum * x + &factorial) % &wide;
    }
    while &factorial % p == BigUint::ZERO {
        (factorial, sum) = (factorial / p, sum / p);
    }
    let modulus = BigUint::from(p).pow(digits as u32);
    sum * factorial.modinv(&modulus).unwrap() % modulus
}

#[test]
fn exp_matches_its_series_and_log_undoes_it() {
    let mut random = fastrand::Rng::with_seed(4);
    for radix in PRIMES.map(Radix::new) {
        let k = radix.digits_per_limb;
        let most = exponential::blocks::MAX_TERMS as usize;
        for digits in [k, k + 1, 2 * k, 3 * k + 1, 9 * k, 9 * k + 60, most - 1, most, most + 1, 2 * most + 1]
        {
            for (unit, valuation) in
                units(&radix, radix.limbs_for(digits), &mut random).iter().zip([0, 0, 13])
            {
                let x = radix.shifted_up(unit, radix.exp_domain() + valuation, digits);
                let exp = radix.exp(&x, digits);
                assert_eq!(
                    value(&radix, &exp),
                    plain_exp(&value(&radix, &x), radix.base, digits),
                    "p = {}, {digits} digits",
                    radix.base
                );
                assert_eq!(
                    trimmed(&radix.log(&exp, digits)),
                    trimmed(&x),
                    "p = {}, {digits} digits",
                    radix.base
                );
            }
        }
        let digits = 1600 * k;
        let x = radix.shifted_up(&units(&radix, 1600, &mut random)[0], 2, digits);
        let exp = radix.exp(&x, digits);
        assert_eq!(
            trimmed(&radix.log(&radix.product(&exp, &exp, digits), digits)),
            trimmed(&radix.sum(&x, &x, digits))
        );
    }
}
