//! What a number has in common with its conjugates: norm, trace, minimal polynomial, Frobenius.

use crate::error::{Result, fail};
use crate::linear::PadicMatrix;
use crate::number::{Composite, Padic, Qp, ample_digits};
use crate::polynomial::{Disc, PadicPolynomial, convolution, taylor, value_at};
use crate::residue::Finite;

impl Qp {
    /// The matrix over Q_p with the coordinates of these numbers in its columns.
    fn in_columns(&self, numbers: &[Padic]) -> Result<PadicMatrix> {
        Ok(PadicMatrix::of(&self.prime_field(), numbers.iter().map(Padic::coordinates).collect())?
            .transpose())
    }
}

impl Padic {
    /// The multiplication by the exact representative, with so many more digits in base p.
    fn multiplication(&self, guard: i64) -> Result<PadicMatrix> {
        let field = self.field_with(self.digits + ((guard + 2) * self.radix.ramification()) as usize);
        let x = self.padded(field.digits);
        field.in_columns(&Vec::from_iter((0..field.degree()).map(|index| &x * field.basis_element(index))))
    }

    /// The valuation in Q_p that an order amounts to.
    fn rounded_up(&self, order: i64) -> i64 {
        -(-order).div_euclid(self.radix.ramification())
    }

    /// The product of the conjugates over Q_p. From M significant digits it has ⌈M/e⌉.
    pub fn field_norm(&self) -> Result<Self> {
        let (field, base) = (self.field(), self.field().prime_field());
        let valuation =
            crate::limits::valuation(i128::from(self.valuation) * field.residue_degree() as i128)?;
        if self.is_zero() {
            return Ok(Self::zero(&base.radix, valuation));
        }
        Ok(self.multiplication(1)?.determinant()?.truncate(valuation + self.rounded_up(self.digits as i64)))
    }

    /// The sum of the conjugates over Q_p. From O(π^N) it is known to ⌊(N + d)/e⌋, for a different π^d.
    pub fn trace(&self) -> Result<Self> {
        let (field, e) = (self.field(), self.radix.ramification());
        let precision = (self.precision() + field.different()).div_euclid(e);
        if self.is_zero() {
            return Ok(Self::zero(&field.prime_field().radix, precision));
        }
        Ok(self.multiplication(field.different() / e + 1)?.trace()?.truncate(precision))
    }

    /// The product of X − y over the conjugates y, a polynomial over Q_p of the field's degree.
    pub fn characteristic_polynomial(&self) -> Result<PadicPolynomial> {
        let field = self.field();
        let (base, degree) = (field.prime_field(), field.degree() as i64);
        let mut terms = match self.is_zero() {
            true => [vec![base.word(1)], vec![base.exact_zero(); degree as usize]].concat(),
            false => self.multiplication(degree)?.berkowitz()?,
        };
        let cut = |(k, term): (i64, &mut Self)| {
            *term = term.truncate(self.rounded_up(self.precision() + k * self.valuation))
        };
        (0..).zip(&mut terms[1..]).for_each(cut);
        terms[0] = base.word(1);
        terms[1] = -self.trace()?;
        terms.reverse();
        Ok(PadicPolynomial::of(&base, terms))
    }

    /// The conjugates that agree with the number in all its digits, itself among them.
    fn equal_conjugates(&self) -> Result<usize> {
        let (field, degree) = (self.field(), self.field().degree());
        if self.to_base().is_ok() {
            return Ok(degree);
        }
        let mut digits = 2 * self.digits;
        loop {
            let x = self.padded(digits);
            let whole = x.characteristic_polynomial()?;
            let local = taylor(&whole.in_field(&field)?.terms, &x, usize::MAX)?;
            let size = |k: usize| local[k].valuation + k as i64 * self.precision();
            // The last term that is largest on the ball counts the roots in it.
            let count = (1..=degree).rev().min_by_key(|&k| size(k)).unwrap_or(1);
            if !local[count].is_zero() {
                return Ok(count);
            }
            digits *= 2;
        }
    }

    /// The minimal polynomial over Q_p. Conjugates that agree in every known digit are taken as equal.
    pub fn minimal_polynomial(&self) -> Result<PadicPolynomial> {
        if let Ok(x) = self.to_base() {
            let field = x.field().widened(ample_digits(std::slice::from_ref(&x)));
            return Ok(PadicPolynomial::of(&field, vec![-&x, field.word(1)]));
        }
        let (whole, power) = (self.characteristic_polynomial()?, self.equal_conjugates()?);
        let (field, degree) = (whole.ample_field(), whole.terms.len() - 1);
        if power == 1 {
            return Ok(whole);
        }
        // The characteristic polynomial is a power of it, which gives its terms from the highest down.
        let mut terms = vec![field.word(1)];
        for k in 1..=degree / power {
            let raised = (1..power)
                .try_fold(terms.clone(), |product, _| convolution(&field, &product, &terms, k + 1))?;
            let taken = raised.get(k).cloned().unwrap_or_else(|| field.exact_zero());
            terms.push(whole.terms[degree - k].checked_sub(taken)?.checked_div(power)?);
        }
        terms.reverse();
        Ok(PadicPolynomial::of(&whole.field, terms))
    }

    /// The polynomial g over Q_p, below the field's degree, for which the number is g(a).
    pub fn to_polynomial(&self) -> Result<PadicPolynomial> {
        let (mut field, own) = (self.field(), self.field().in_columns(std::slice::from_ref(self))?);
        let mut best: Option<Vec<Self>> = None;
        loop {
            field.digits = 2 * field.digits + 8 * field.ramification_index();
            let a = field.generator();
            let powers =
                std::iter::successors(Some(field.word(1)), |power| Some(power * &a)).take(field.degree());
            match field.in_columns(&Vec::from_iter(powers))?.solved(Some(&own)) {
                Ok(found)
                    if best.is_some_and(|best| {
                        best.iter().zip(&found.entries).all(|(x, y)| x.is_identical(y))
                    }) =>
                {
                    return Ok(PadicPolynomial::of(&own.field, found.entries));
                }
                found => best = found.ok().map(|found| found.entries),
            }
        }
    }

    /// The image under the automorphism that is the pth power on the residue field. The field must be unramified.
    pub fn frobenius(&self) -> Result<Self> {
        let field = self.field();
        if field.ramification_index() > 1 {
            fail!(
                InvalidInput,
                "Frobenius is defined in an unramified field, and this one has e = {}: k.defining_polynomial().roots_in(&k) lists the images of a",
                field.ramification_index()
            );
        }
        if field.degree() == 1 || self.is_zero() {
            return Ok(self.clone());
        }
        let residues = field.residue_field();
        let first = field.monomial(&residues.raised(&residues.element(&[0, 1]), self.p() as i64), 0);
        let image = field
            .residue_polynomial()
            .root_in(&Disc { root: first, level: 1, slope: 0, height: 0 }, field.digits)?;
        let terms = self.coordinates().iter().map(|x| field.embedded(x)).collect::<Result<Vec<_>>>()?;
        value_at(&field, &terms, &image)
    }
}
