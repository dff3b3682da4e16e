//! Roots of unity, and the fields that they generate.

use super::Extension;
use crate::error::{Result, fail};
use crate::exact::{Matrix, Polynomial, order_dividing};
use crate::integer::{factorise, prime_power_in};
use crate::limits;
use crate::number::{Coefficient, Padic, Qp, checked_root_degree};
use crate::size::ToSize;
use num_bigint::BigInt;
use num_traits::{One, Zero};

fn cyclotomic_polynomial(n: usize) -> Result<Polynomial> {
    let primes = Vec::from_iter(factorise(n as u64).into_iter().map(|(prime, _)| prime.to_size()));
    limits::field_degree(primes.iter().fold(n, |totient, prime| totient / prime * (prime - 1)))?;
    let at_power = |f: &Polynomial, power: usize| f.compose(&Polynomial::x().pow(power));
    let squarefree =
        primes.iter().try_fold(Polynomial::x() - 1, |f, &prime| at_power(&f, prime)?.checked_div(&f))?;
    at_power(&squarefree, n / primes.iter().product::<usize>())
}

impl Qp {
    /// Q_p with the nth roots of unity. `root_of_unity(n)` gives one of order n, which is the generator only
    /// if the nth cyclotomic polynomial is irreducible over Q_p.
    pub fn cyclotomic(&self, n: usize) -> Result<Extension> {
        let (n, p) = (checked_root_degree(n as u64)?, self.radix().base());
        let wild = prime_power_in(n, p);
        let (tame, e) = (n / wild, (wild - wild / p).to_size());
        // The product fits a word, as n is at most 2^32.
        let powers = std::iter::successors(Some(p % tame), |&power| Some(power * (p % tame) % tame));
        let Some(f) =
            powers.take(limits::FIELD_DEGREE).position(|power| power == 1 % tame).map(|before| before + 1)
        else {
            fail!(
                TooLarge,
                "the degree of Q_{p} with the roots of unity of order {n} is past the limit of 128"
            );
        };
        let degree = limits::field_degree(e.saturating_mul(f))?;
        match cyclotomic_polynomial(n.to_size()) {
            Ok(whole) if whole.degree() == Some(degree) => self.extended(&whole),
            _ if e == 1 => self.unramified(f),
            _ => {
                // ζ + t generates both: its polynomial is Φ(x − t) multiplied over the conjugates of t.
                let (wild, lower) =
                    (cyclotomic_polynomial(wild.to_size())?, self.unramified(f)?.defining_polynomial());
                let [zeta, t] = [&wild, &lower].map(|f| Matrix::companion(f).map(|a| a.rows()));
                let (zeta, t) = (zeta?, t?);
                let entry = |i: usize, j: usize| {
                    let part = |is_there: bool, entry: &num_rational::BigRational| {
                        if is_there { entry.clone() } else { Default::default() }
                    };
                    part(i % f == j % f, &zeta[i / f][j / f]) + part(i / f == j / f, &t[i % f][j % f])
                };
                let rows = (0..degree).map(|i| (0..degree).map(|j| entry(i, j)).collect()).collect();
                self.extended(&Matrix::new(rows)?.characteristic_polynomial())
            }
        }
    }

    /// A root of unity whose order is exactly n, with all the field's digits.
    ///
    /// ```
    /// # use padic_core::Qp;
    /// let i = Qp::new(5, 6)?.root_of_unity(4)?;
    /// assert_eq!(i.to_string(), "...431212");
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn root_of_unity(&self, n: usize) -> Result<Padic> {
        let (order, p) = (checked_root_degree(n as u64)?, self.radix().base());
        if cyclotomic_polynomial(n).is_ok_and(|own| own == self.defining_polynomial()) {
            return Ok(self.generator());
        }
        let mut root = self.word(1);
        for (prime, exponent) in factorise(order) {
            let power = prime.pow(exponent);
            let part = if prime == p { self.wild_root(power)? } else { self.tame_root(prime, power)? };
            let Some(part) = part else {
                fail!(
                    NoRoot,
                    "{} has no root of unity of order {n}. There is one in the field q.cyclotomic({n})",
                    self.name()
                );
            };
            root *= part;
        }
        Ok(root)
    }

    /// One whose order is a power of a prime other than p. Its first digit decides it.
    fn tame_root(&self, prime: u64, order: u64) -> Result<Option<Padic>> {
        let units: BigInt = self.residue_units();
        if !(&units % order).is_zero() {
            return Ok(None);
        }
        let (cofactor, t, one) = (units / order, self.unramified_generator(), self.word(1).truncate(1));
        let raised = |digits: Vec<u64>| {
            let unit = digits.iter().rfold(Coefficient::ZERO, |sum, &digit| {
                sum.map(|sum| sum * &t).checked_add(&self.word(digit)).expect("they share a field")
            });
            let unit = self.as_ball(&unit);
            let step = |x: Padic, bit: u64| if cofactor.bit(bit) { &x * &x * &unit } else { &x * &x };
            (0..cofactor.bits()).rev().fold(one.clone(), step)
        };
        let is_primitive = |x: &Padic| x.pow((order / prime) as i64) != one;
        let first = self.digit_lists(self.residue_degree()).map(raised).find(is_primitive);
        first.map(|first| first.padded(self.digits).teichmuller()).transpose()
    }

    /// One whose order is a power of p.
    fn wild_root(&self, order: u64) -> Result<Option<Padic>> {
        let p = self.radix().base();
        if !(self.ramification_index() as u64).is_multiple_of(order - order / p) {
            return Ok(None);
        }
        Ok(self.wild_roots(order)?.into_iter().find(|x| x.pow((order / p) as i64) != 1))
    }

    /// Those whose order divides this power of p. Taking the roots loses digits, so 1 is given more.
    fn wild_roots(&self, order: u64) -> Result<Vec<Padic>> {
        self.widened(self.digits + 2 * self.order_of(order).to_size() + 1).word(1).roots_of_degree(order)
    }

    pub(crate) fn roots_of_unity_in_tower(&self) -> Result<Vec<Padic>> {
        let (p, e) = (self.radix().base(), self.ramification_index() as u64);
        let Some(tame) = usize::try_from(self.residue_units()).ok().filter(|&tame| tame <= limits::DEGREE)
        else {
            fail!(
                TooLarge,
                "the field has more roots of unity than the limit of 10,000; k.int(1).nth_roots(n) lists those of order dividing n"
            );
        };
        // A root of order p^k needs p^(k−1)·(p − 1) to divide e.
        let wild = if e.is_multiple_of(p - 1) { p * prime_power_in(e, p) } else { 1 };
        let (first, second) = (self.word(1).nth_roots(tame)?, self.wild_roots(wild)?);
        let mut all = Vec::from_iter(first.iter().flat_map(|x| second.iter().map(move |y| x * y)));
        all.sort_by_cached_key(Padic::rank);
        Ok(all)
    }
}

impl Padic {
    /// The order of x as a root of unity, as far as its digits tell: the least n for which the field has a root
    /// of xⁿ = 1 with all those digits. If there is none, the order is infinite, and the error is `NoRoot`.
    ///
    /// More digits may show another order, or none. For the order modulo pᵏ, see [`znorder`](crate::znorder).
    ///
    /// ```
    /// # use padic_core::Qp;
    /// let two = Qp::new(7, 20)?.int(2);
    /// assert_eq!(two.teichmuller()?.multiplicative_order()?, 3.into());
    /// assert!(two.multiplicative_order().is_err());
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn multiplicative_order(&self) -> Result<BigInt> {
        if self.valuation <= 0 {
            self.require_nonzero("the multiplicative order")?;
        }
        let reason = if !self.is_unit() {
            "it is not a unit"
        } else if let Some(wild) = self.wild_order()? {
            return Ok(self.tame_order()? * wild);
        } else {
            "no root of unity has its digits"
        };
        fail!(NoRoot, "the multiplicative order of {} is infinite: {reason}", self.name())
    }

    /// The order of a unit's first digit. It is sought in the least subfield, where there is less to factor.
    fn tame_order(&self) -> Result<BigInt> {
        let first = self.truncate(1);
        let gives_one = |exponent: &BigInt| first.power(exponent).is_ok_and(|power| power.truncate(1) == 1);
        let (p, f) = (self.prime(), self.field().residue_degree());
        let mut subfields = (1..f).filter(|&degree| f.is_multiple_of(degree));
        let units =
            subfields.find_map(|degree| Some(num_traits::pow(p.clone(), degree) - 1).filter(gives_one));
        order_dividing(units.unwrap_or_else(|| self.field().residue_units()), gives_one)
    }

    /// The least power of p that is the order of a root of unity with the digits of a unit's principal part.
    fn wild_order(&self) -> Result<Option<u64>> {
        let (field, p) = (self.field(), self.p());
        // In Q_2 `teichmuller` may be −1, whose order is wild.
        let principal = match field.residue_units().is_one() {
            true => self.clone(),
            false => self.checked_div(self.teichmuller()?)?,
        };
        if principal == 1 {
            return Ok(Some(1));
        }
        let mut order = p;
        while (field.ramification_index() as u64).is_multiple_of(order - order / p) {
            if field.wild_roots(order)?.contains(&principal) {
                return Ok(Some(order));
            }
            order *= p;
        }
        Ok(None)
    }
}
