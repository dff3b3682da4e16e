//! Whole numbers against PARI, and the shifts, remainders, powers, orders and random draws of a `Padic`.

mod common;

use common::{Outcome, agrees, confirmed, fraction, gp, perturbed, refused};
use padic_core::*;
use std::fmt::Display;

fn power(base: i64, exponent: u32) -> BigInt {
    BigInt::from(base).pow(exponent)
}

fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    format!("[{}]", Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(","))
}

/// Small numbers, word boundaries, pseudoprimes, powers and random numbers, all of which factor quickly.
fn awkward() -> Vec<BigInt> {
    let mut numbers = Vec::from_iter((-20..130).map(BigInt::from));
    for bits in [16, 32, 62, 63, 64, 65, 96] {
        numbers.extend([-59, -25, -1, 0, 1, 13, 29].map(|offset| power(2, bits) + offset));
    }
    let carmichael = "561 41041 825265 321197185 9746347772161 1436697831295441 60977817398996785";
    let strong = "2047 1373653 25326001 3215031751 2152302898747 3474749660383 341550071728321 \
        3825123056546413051 318665857834031151167461 3317044064679887385961981 1194649 12327121";
    numbers.extend([carmichael, strong].join(" ").split(' ').map(|text| text.parse::<BigInt>().unwrap()));
    for prime in [251, 257, 65521, 65537, 4294967291, 4294967311, (1 << 61) - 1] {
        numbers.extend([2, 3, 6, 7].map(|exponent| power(prime, exponent)));
        numbers.extend([power(prime, 2) * -65539, power(prime, 5) * power(1000003, 3), power(prime, 3) * 2]);
    }
    let mut random = Random::new(1);
    numbers.extend((0..180).map(|index| random.integer(power(2, 10 + index / 2)).unwrap()));
    numbers
}

#[test]
fn primes_agree_with_pari() -> Outcome {
    let mut numbers = awkward();
    for bits in [127, 128, 192, 256, 320, 521] {
        numbers.extend([power(2, bits) - 1, power(2, bits) + 1, power(2, bits) - 400, -power(2, bits) + 1]);
    }
    let mut conditions = Vec::from_iter(numbers.iter().map(|n| {
        let ours = [u8::from(isprime(n.clone())).into(), nextprime(n.clone()), precprime(n.clone())];
        format!("[ispseudoprime({n}), nextprime({n}), precprime({n})] == {}", list(ours))
    }));
    for count in [0, 1, 2, 5, 6, 7, 100, 13_000] {
        conditions.push(format!("primes({count}) == {}", list(primes(count)?)));
    }
    for low in
        [power(-9, 1), 2.into(), 49.into(), power(10, 12), power(2, 63) - 99, power(2, 64) - 99, power(7, 50)]
    {
        for span in [0, 1, 11, 72, 2000] {
            let ours = list(primes_between(low.clone(), &low + span)?);
            conditions.push(format!("select(ispseudoprime, [{low}..{low} + {span}]) == {ours}"));
        }
    }
    conditions.push(format!(
        "primes([10^9, 10^9 + 300000]) == {}",
        list(primes_between(1_000_000_000, 1_000_300_000)?)
    ));
    confirmed(conditions);
    assert!(primes_between(10, 3)?.is_empty());
    assert!(isprime(power(2, 4423) - 1) && !isprime(power(2, 4421) - 1));
    Ok(())
}

fn factors_agree(n: &BigInt) -> String {
    let factors = factor(n.clone()).unwrap();
    let ours = list(factors.iter().map(|(prime, exponent)| format!("[{prime},{exponent}]~")));
    format!("Vec(factor({n})~) == {ours}")
}

#[test]
fn factors_agree_with_pari() -> Outcome {
    let mut conditions = vec![format!("eulerphi(0) == {}", eulerphi(0)?)];
    for n in awkward().into_iter().filter(|n| n.bits() > 0) {
        conditions.push(factors_agree(&n));
        conditions.push(format!("eulerphi({n}) == {}", eulerphi(n.clone())?));
        conditions.push(format!("divisors({n}) == {}", list(divisors(n.clone())?)));
    }
    confirmed(conditions);
    Ok(())
}

#[test]
fn long_numbers_are_factored() -> Outcome {
    let (small, large) = (nextprime(power(10, 19) * 3), nextprime(power(10, 40) * 2));
    assert_eq!(factor(&small * &large)?, [(small, 1), (large.clone(), 1)]);
    assert_eq!(factor(large.pow(210) << 100_000)?, [(2.into(), 100_000), (large, 210)]);
    let close = |low: i64, count| primes_between(low, low + 3000).unwrap().iter().take(count).product();
    let hard = [power(2, 128) + 1, power(10, 60) - 1, close(65_536, 100), close(100_000_000_000, 7)];
    confirmed(hard.iter().map(factors_agree).collect());
    Ok(())
}

#[test]
fn symbols_agree_with_pari() -> Outcome {
    let (numbers, mut random) = (awkward(), fastrand::Rng::with_seed(2));
    let small = (-9..=9).flat_map(|a| (-9..=9).map(move |b| [a, b].map(BigInt::from)));
    let mut draw = || &numbers[random.usize(..numbers.len())] * [1, -1][random.usize(..2)];
    let pairs = Vec::from_iter(small.chain((0..500).map(|_| [draw(), draw()])));
    let mut conditions = Vec::new();
    for [a, b] in pairs {
        conditions.push(format!("kronecker({a}, {b}) == {}", kronecker(a.clone(), b.clone())));
        if a.bits() == 0 || b.bits() == 0 {
            continue;
        }
        for p in [BigInt::ZERO, 2.into(), 3.into(), 5.into(), power(2, 89) - 1] {
            let mut scaled = |n: &BigInt| {
                BigRational::from(n.clone())
                    * BigRational::from(p.clone().max(2.into())).pow(random.i32(-2..2))
            };
            let (a, b) = (scaled(&a), scaled(&b) / BigInt::from(7));
            conditions.push(format!("hilbert({a}, {b}, {p}) == {}", hilbert(&a, &b, p.clone())?));
        }
    }
    confirmed(conditions);
    Ok(())
}

#[test]
fn orders_and_generators_agree_with_pari() {
    let mut moduli = awkward();
    // The least primitive root of 40487 is none modulo its square.
    moduli.extend([40487.into(), power(40487, 2), power(40487, 3) * 2, (power(2, 89) - 1u8).pow(2)]);
    let mut conditions = Vec::new();
    for n in moduli.into_iter().filter(|n| n.bits() > 0) {
        conditions.push(match znprimroot(n.clone()) {
            Ok(root) => format!("lift(znprimroot({n})) == {root}"),
            Err(_) => format!("#znstar({n}).cyc > 1"),
        });
        for a in [-1, 0, 1, 2, 3, 7, 10, 17, 250] {
            conditions.push(match znorder(a, n.clone()) {
                Ok(order) => format!("znorder(Mod({a}, {n})) == {order}"),
                Err(_) => format!("gcd({a}, {n}) > 1"),
            });
        }
    }
    confirmed(conditions);
}

#[test]
fn digits_and_sequences_agree_with_pari() -> Outcome {
    let mut conditions = Vec::new();
    for base in [2.into(), 3.into(), 10.into(), power(2, 32), power(2, 64) - 1, power(2, 64), power(7, 40)] {
        let powers = [1, 2, 3, 4, 64, 65].into_iter().flat_map(|k| [base.pow(k), base.pow(k) - 1]);
        for n in powers.chain([0.into(), 1.into(), (-12).into(), power(-11, 901)]) {
            let (all, sum) = (list(digits(n.clone(), base.clone())?), sumdigits(n.clone(), base.clone())?);
            conditions.push(format!("digits({n}, {base}) == {all} && vecsum({all}) == {sum}"));
        }
    }
    conditions.push(format!("sumdigits(3^400000) == {}", sumdigits(power(3, 400_000), 10)?));
    for n in (-12..100).chain([-1000, 65_535, 65_536]) {
        conditions.push(format!("fibonacci({n}) == {}", fibonacci(n)?));
    }
    for n in (0..300).chain([1000, 1001, 5040]) {
        conditions.push(format!("bernfrac({n}) == {}", bernfrac(n)?));
    }
    confirmed(conditions);
    assert_eq!([lcm(4, -6), lcm(200u8, 3), lcm(0, 5)], [12, 600, 0].map(BigInt::from));
    Ok(())
}

#[test]
fn modular_powers_agree_with_num_bigint() {
    let moduli = [1.into(), 2.into(), power(2, 63) - 1, power(2, 63), power(10, 30), power(6, 15_000)];
    for modulus in &moduli {
        for base in [0.into(), (-3).into(), modulus - 1, power(-5, 99)] {
            for exponent in [0.into(), 1.into(), 5.into(), power(2, 64) + 1] {
                assert_eq!(__power_modulo(&base, &exponent, modulus), base.modpow(&exponent, modulus));
            }
        }
    }
}

#[test]
fn bad_input_is_refused() {
    let one = fraction(1, 1);
    refused(factor(0), "InvalidInput", "no factorisation");
    refused(divisors(0), "InvalidInput", "every integer divides");
    refused(factor(BigInt::from(1) << (1 << 20)), "TooLarge", "2^20");
    refused(divisors(primes(24).unwrap().iter().product::<BigInt>()), "TooLarge", "10,000,000");
    refused(primes(usize::MAX), "TooLarge", "10,000,000");
    refused(primes_between(0, power(10, 30)), "TooLarge", "10^8");
    refused(hilbert(&one, &one, 15), "NotPrime", "15");
    refused(hilbert(1, 0, 3), "InvalidInput", "other than 0");
    refused(znorder(6, 9), "NotInvertible", "factor 3");
    refused(znorder(1, 0), "InvalidInput", "modulus");
    refused(znprimroot(nextprime(power(10, 60)) * nextprime(power(10, 70))), "NoRoot", "cyclic");
    refused(digits(5, 1), "InvalidInput", "at least 2");
    refused(digits(BigInt::from(1) << 10_000_000, 2), "TooLarge", "10,000,000");
    refused(sumdigits(5, -2), "InvalidInput", "at least 2");
    refused(fibonacci(i64::MIN), "TooLarge", "2^29");
    refused(bernfrac(100_001), "TooLarge", "100,000");
    refused(Random::new(0).integer(0), "InvalidInput", "at least 1");
}

/// Prime, unramified, tame, wild and mixed fields.
fn fields() -> Vec<Qp> {
    let [two, three, seven] = [2, 3, 7].map(|p| Qp::new(p, 12).unwrap());
    let extensions = [
        two.unramified(3),
        two.cyclotomic(8),
        two.cyclotomic(12),
        three.cyclotomic(9),
        seven.extension("x^2 + 7x - 21"),
    ];
    let extensions = extensions.map(|field| field.unwrap().with_digits(23).unwrap());
    [two, three, seven].into_iter().chain(extensions).collect()
}

#[test]
fn a_seed_always_gives_the_same_values() -> Outcome {
    let mut random = Random::new(0);
    for word in [0xe220_a839_7b1d_cdafu64, 0x6e78_9e6a_a1b9_65f4, 0x06c4_5d18_8009_454f] {
        assert_eq!(random.integer(power(2, 64))?, word.into());
    }
    let q = Qp::new(7, 6)?;
    let drawn = [
        random.integer(1)?.to_string(),
        random.integer(1000)?.to_string(),
        random.integer(power(10, 30))?.to_string(),
        random.element(&q).to_string(),
        random.unit(&q).to_string(),
        format!("{:?}", random.element(&Qp::new(2, 9)?.cyclotomic(12)?.with_digits(5)?).digits()),
    ];
    assert_eq!(
        drawn,
        ["0", "994", "414934701481271063464860227237", "...463161", "...163454", "[3, 3, 2, 2, 3]"]
    );
    Ok(())
}

#[test]
fn random_elements_are_uniform() -> Outcome {
    let mut random = Random::new(3);
    for field in fields() {
        let digits = field.significant_digits();
        assert_eq!(random.element(&field).precision(), digits as i64);
        let unit = random.unit(&field);
        assert!(unit.is_unit() && unit.significant_digits() == digits);
        let (short, mut counts) = (field.with_digits(3)?, std::collections::BTreeMap::new());
        let classes = usize::try_from(field.prime().pow(3 * field.residue_degree() as u32))?;
        for _ in 0..40 * classes {
            *counts.entry(random.element(&short).digits()).or_insert(0) += 1;
        }
        assert!(counts.len() == classes && counts.values().all(|count| (15..75).contains(count)), "{field}");
    }
    Ok(())
}

#[test]
fn shifts_and_remainders_move_and_drop_digits() -> Outcome {
    let mut random = Random::new(4);
    for field in fields() {
        let (pi, unit) = (field.uniformiser(), random.unit(&field));
        for places in [-7, -1, 0, 1, 5] {
            let x = &unit << places;
            assert!(x.is_identical(&(&unit * pi.pow(places))) && (&x >> places).is_identical(&unit));
            assert_eq!(x.digits(), unit.digits());
            assert_eq!((field.int(0) << places).precision(), x.precision());
            for order in places - 2..=x.precision() {
                let rest = &x % (random.unit(&field) << order);
                assert_eq!(rest.precision(), x.precision());
                for place in places..x.precision() {
                    assert_eq!(rest.digit(place), if place < order { x.digit(place) } else { Some(0) });
                }
            }
            refused(x.checked_rem(pi.pow(x.precision() + 1)), "NotEnoughPrecision", "not determined");
        }
        assert!((&unit % field.prime()).is_identical(&(&unit % field.int(field.prime()))));
    }
    let mut x = Qp::new(7, 5)?.ratio(1, 3)?;
    assert_eq!(gp(vec!["(1/3 + O(7^5)) % 7^3".into()]), [(&x % -343).to_bigint()?.to_string()]);
    refused(x.checked_rem(14), "InvalidInput", "a power of 7");
    refused(x.checked_rem(0), "DivisionByZero", "zero");
    refused(x.checked_rem(&x - &x), "NotEnoughPrecision", "zero");
    refused(x.shifted(i64::MIN), "TooLarge", "2^40");
    x >>= BigInt::from(3);
    x %= fraction(1, 7);
    x <<= 3u8;
    assert_eq!(x.to_bigint()?, 33.into());
    Ok(())
}

#[test]
fn powers_take_any_exponent() -> Outcome {
    let (mut random, mut noise, mut conditions) = (Random::new(5), fastrand::Rng::with_seed(5), Vec::new());
    for field in fields() {
        let (x, p) = (random.unit(&field), field.prime());
        for exponent in [1.into(), (-3).into(), power(2, 63), power(-2, 63), p.pow(30) * 11, power(-11, 41)] {
            let ours = x.power(&exponent)?;
            agrees(&ours, &perturbed(&mut noise, &x).power(&exponent)?);
            if !field.is_extension() {
                conditions.push(format!("({})^({exponent}) === {}", x.series(), ours.series()));
            }
        }
        let near = &x * p.pow(2) + 1;
        assert!(near.power(fraction(-2, 5))?.pow(5) == near.pow(-2) && x.power(0)? == 1);
        assert!(near.power(field.base_field().int(-17))? == near.pow(-17));
        refused(near.power(field.ratio(1, p.clone())?), "Diverges", "exponent");
        refused(field.int(p).power(power(2, 64)), "TooLarge", "2^63");
    }
    confirmed(conditions);
    refused(Qp::new(7, 9)?.int(3).power(fraction(1, 2)), "NoRoot", "square");
    Ok(())
}

#[test]
fn roots_of_unity_know_their_order() -> Outcome {
    for field in fields() {
        for root in field.roots_of_unity()? {
            let order = (1..).find(|&n| root.pow(n) == 1).unwrap();
            assert_eq!(root.multiplicative_order()?, order.into(), "{root} in {field}");
            let last = field.uniformiser().pow(root.precision() - 1);
            refused((&root + last).multiplicative_order(), "NoRoot", "infinite");
        }
        refused(field.uniformiser().multiplicative_order(), "NoRoot", "not a unit");
        refused(field.int(0).multiplicative_order(), "NoRoot", "not a unit");
        refused(field.int(1).truncate(0).multiplicative_order(), "NotEnoughPrecision", "not determined");
    }
    assert_eq!(Qp::new(2, 1)?.int(-1).multiplicative_order()?, 1.into());
    assert_eq!(Qp::new(7, 1)?.int(3).multiplicative_order()?, 6.into());
    assert_eq!(Qp::new(common::MERSENNE_61, 3)?.unramified(7)?.int(-1).multiplicative_order()?, 2.into());
    Ok(())
}
