//! nth roots in Z_b, from those in Z_p for each prime of the base.

use super::{AdicInt, Padic, Qp, Zn};
use crate::error::{Error, Result, brief, fail};
use crate::integer::factorise;
use crate::limits;
use crate::size::ToSize;

impl AdicInt {
    /// For each prime of the base, its exponent and the number in that Z_p.
    fn parts(&self) -> Result<Vec<(u32, Padic)>> {
        let (residue, digits) = (self.to_bigint(), self.ring.digits);
        let part = |(prime, exponent): (u64, u32)| {
            let precision = digits * exponent.to_size();
            Ok((exponent, Qp::new(prime, precision)?.integer(&residue).truncate(precision as i64)))
        };
        factorise(self.ring.radix().base()).into_iter().map(part).collect()
    }

    /// Every nth root, by digits from the lowest up; empty if there is none. They have the digits
    /// that the number determines: fewer than it has, if it or n shares a factor with the base.
    pub fn nth_roots(&self, n: usize) -> Result<Vec<Self>> {
        self.roots_of_degree(n as u64)
    }

    fn roots_of_degree(&self, n: u64) -> Result<Vec<Self>> {
        let parts = self.parts()?;
        let roots: Vec<Result<Vec<Padic>>> = parts.iter().map(|part| part.1.roots_of_degree(n)).collect();
        if roots.iter().flatten().any(Vec::is_empty) {
            return Ok(Vec::new());
        }
        let roots = roots.into_iter().collect::<Result<Vec<_>>>()?;
        let digits =
            parts.iter().zip(&roots).map(|(part, roots)| roots[0].precision() / i64::from(part.0)).min();
        let Some(digits @ 1..) = digits else {
            fail!(NotEnoughPrecision, "{} has too few digits to determine one of a root", brief(self));
        };
        let count: f64 = roots.iter().map(|roots| roots.len() as f64).product();
        if count > limits::DEGREE as f64 {
            fail!(TooLarge, "there are {count} such roots, past the limit of 10,000");
        }
        limits::size(count * digits as f64 * self.ring.radix().bits_per_digit(), "these roots")?;
        let ring = Zn { parent: self.ring.parent.clone(), digits: digits.to_size() };
        let mut all = vec![ring.int(0)];
        for ((exponent, part), roots) in parts.iter().zip(&roots) {
            let one_here = ring.idempotent_at(part.p().pow(*exponent));
            let own = roots
                .iter()
                .map(|root| Ok(ring.int(root.to_bigint()?) * &one_here))
                .collect::<Result<Vec<_>>>()?;
            all = all.iter().flat_map(|sum| own.iter().map(move |root| sum + root)).collect();
        }
        all.sort_by_cached_key(Self::digits);
        all.dedup();
        Ok(all)
    }

    /// The nth root whose lowest digits are smallest.
    ///
    /// ```
    /// # use padic_core::Zn;
    /// assert_eq!(Zn::new(10, 9)?.int(3).nth_root(3)?.to_string(), "...895134587");
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn nth_root(&self, n: usize) -> Result<Self> {
        self.root_of_degree(n as u64)
    }

    /// The same for a degree that a `usize` may not hold.
    pub(crate) fn root_of_degree(&self, n: u64) -> Result<Self> {
        if let Some(first) = self.roots_of_degree(n)?.into_iter().next() {
            return Ok(first);
        }
        let reasons = self.parts()?.into_iter().filter_map(|part| part.1.root_of_degree(n).err());
        let reason = reasons
            .into_iter()
            .find(|error| matches!(error, Error::NoRoot(_)))
            .map(|error| error.to_string());
        fail!(NoRoot, "there is no such root in Z_{}, as {}", self.ring.base(), reason.unwrap_or_default())
    }

    /// The square root whose lowest digits are smallest.
    pub fn sqrt(&self) -> Result<Self> {
        self.nth_root(2)
    }

    /// The cube root whose lowest digits are smallest.
    pub fn cbrt(&self) -> Result<Self> {
        self.nth_root(3)
    }
}
