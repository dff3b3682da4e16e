//! Recognises an algebraic number from its digits, by lattice reduction.

use crate::error::{Result, brief, fail};
use crate::exact::Polynomial;
use crate::number::Padic;
use crate::size::ToSize;
use crate::watch::{Stage, checkpoint};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

const MOST_DEGREE: usize = 24;
/// The most bits of the number that go into a lattice. Its other digits check the answer.
const MOST_BITS: f64 = 4096.0;

/// Lenstra, Lenstra and Lovász's reduction in integers (de Weger). `gram[i]` is the determinant of the first
/// i rows' inner products, and `weights[k][j]` the coefficient of Gram and Schmidt times `gram[j + 1]`.
struct Lattice {
    rows: Vec<Vec<BigInt>>,
    gram: Vec<BigInt>,
    weights: Vec<Vec<BigInt>>,
}

impl Lattice {
    fn shorten(&mut self, k: usize, j: usize) {
        let size = &self.gram[j + 1];
        let multiple = (&self.weights[k][j] * 2u8 + size).div_floor(&(size * 2u8));
        if !multiple.is_zero() {
            self.weights[k][j] -= &multiple * size;
            for table in [&mut self.rows, &mut self.weights] {
                let (earlier, later) = table.split_at_mut(k);
                later[0].iter_mut().zip(&earlier[j]).for_each(|(own, other)| *own -= other * &multiple);
            }
        }
    }

    /// Exchanges rows k − 1 and k, if that shortens the first enough.
    fn exchange(&mut self, k: usize) -> bool {
        let weight = self.weights[k][k - 1].clone();
        let smaller = (&self.gram[k - 1] * &self.gram[k + 1] + &weight * &weight) / &self.gram[k];
        if &smaller * 100u8 >= &self.gram[k] * 99u8 {
            return false;
        }
        self.rows.swap(k - 1, k);
        self.weights.swap(k - 1, k);
        self.weights[k - 1].pop();
        self.weights[k].push(weight.clone());
        for later in &mut self.weights[k + 1..] {
            let old = later[k].clone();
            later[k] = (&self.gram[k + 1] * &later[k - 1] - &weight * &old) / &self.gram[k];
            later[k - 1] = (&smaller * old + &weight * &later[k]) / &self.gram[k + 1];
        }
        self.gram[k] = smaller;
        true
    }

    /// Adds a row, one entry longer than the others, and reduces again.
    fn push(&mut self, row: Vec<BigInt>) {
        self.rows.iter_mut().for_each(|own| own.push(BigInt::ZERO));
        self.rows.push(row);
        let (mut k, mut own) = (self.rows.len() - 1, Vec::<BigInt>::new());
        for j in 0..=k {
            let mut inner: BigInt = self.rows[k].iter().zip(&self.rows[j]).map(|(a, b)| a * b).sum();
            for (i, weight) in own.iter().enumerate() {
                let other = if j == k { weight } else { &self.weights[j][i] };
                inner = (&self.gram[i + 1] * inner - weight * other) / &self.gram[i];
            }
            own.push(inner);
        }
        self.gram.extend(own.pop());
        self.weights.push(own);
        while (1..self.rows.len()).contains(&k) {
            checkpoint();
            self.shorten(k, k - 1);
            if self.exchange(k) {
                k = (k - 1).max(1);
            } else {
                (0..k - 1).rev().for_each(|j| self.shorten(k, j));
                k += 1;
            }
        }
    }
}

impl Padic {
    /// The polynomial over Z of least degree, up to `degree`, that has this number as a root as far as its digits
    /// tell: PARI's `algdep`. Its coefficients must take well under the number's digits to write down, or else
    /// any number would have one. It is a guess that the digits support, and no proof.
    ///
    /// ```
    /// # use padic_core::Qp;
    /// assert_eq!((Qp::new(7, 20)?.int(2).sqrt()? + 1).algdep(4)?.to_string(), "x^2 - 2*x - 1");
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn algdep(&self, degree: usize) -> Result<Polynomial> {
        self.field().require_prime_field("algdep")?;
        match degree {
            0 => fail!(InvalidInput, "the degree must be at least 1"),
            1..=MOST_DEGREE if self.is_zero() => return Ok(Polynomial::x()),
            1..=MOST_DEGREE => {}
            _ => fail!(TooLarge, "the degree {degree} is past the limit of {MOST_DEGREE} for algdep"),
        }
        let (unit, per_digit) = (self.unit()?, self.radix().bits_per_digit());
        let integral = if self.valuation < 0 { self.inv()? } else { self.clone() };
        let most = self.digits.min((MOST_BITS / per_digit).to_size());
        let stage = Stage::new("digits", most as u64);
        for digits in crate::integer::doublings(2 * most).map(|double| double / 2) {
            stage.reached(digits as u64);
            if digits < most && (digits as f64 * per_digit) < 64.0 {
                continue;
            }
            if let Some(f) = integral.relation(digits, degree)? {
                let reversed =
                    || Polynomial::from_integers(f.numerators.iter().rev().cloned().collect()).primitive();
                return Ok(if self.valuation < 0 { reversed() } else { f });
            }
            // A high power of p would take up all the room, so its unit is tried too.
            if self.valuation != 0
                && let Some(f) = unit.relation(digits, degree)?
            {
                let power = self.scaled(BigInt::one(), BigInt::one())?.recip();
                return Ok(f.compose(&Polynomial::x().scaled(&power))?.primitive());
            }
        }
        fail!(
            NoFraction,
            "no polynomial of degree up to {degree} with small coefficients has {} as a root; a larger one needs more digits",
            brief(self)
        )
    }

    /// A small polynomial that the lowest digits of an integer suggest, and all its digits confirm.
    fn relation(&self, digits: usize, degree: usize) -> Result<Option<Polynomial>> {
        let (modulus, residue) =
            (num_traits::pow(self.prime(), digits), self.truncate(digits as i64).to_bigint()?);
        let known = self.digits as f64 * self.radix().bits_per_digit();
        let mut lattice = Lattice { rows: Vec::new(), gram: vec![BigInt::one()], weights: Vec::new() };
        lattice.push(vec![modulus.clone()]);
        let mut power = BigInt::one();
        for top in 1..=degree {
            power = power * &residue % &modulus;
            let mut row = vec![BigInt::ZERO; top + 1];
            (row[0], row[top]) = (-&power, BigInt::one());
            lattice.push(row);
            let height = lattice.rows[0].iter().map(Signed::abs).max().unwrap_or_default();
            let f = Polynomial::from_integers(lattice.rows[0].clone()).primitive();
            let written = num_traits::pow(height * 2u8 + 1u8, top + 1).bits() as f64;
            if written + (known / 4.0).min(32.0) <= known && f.degree() > Some(0) && f.at(self)?.is_zero() {
                return Ok(Some(f));
            }
        }
        Ok(None)
    }
}
