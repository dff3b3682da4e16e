//! What a number has in common with its conjugates: norm, trace, minimal polynomial, Frobenius.

use crate::error::{Error, Result, fail};
use crate::linear::PadicMatrix;
use crate::number::{Attempt, Coefficient, Composite, Padic, Qp, lossless_digits};
use crate::polynomial::{Disc, PadicPolynomial, convolution, taylor, value_at};
use crate::residue::FiniteField;
use crate::size::ToSize;

impl Qp {
    /// The matrix over Q_p with the coordinates of these numbers in its columns.
    fn in_columns(&self, numbers: &[Padic]) -> Result<PadicMatrix> {
        let column = |x: &Padic| x.coordinates().into_iter().map(Coefficient::from).collect();
        Ok(PadicMatrix::of(&self.prime_field(), numbers.iter().map(column).collect())?.transpose())
    }
}

impl Padic {
    /// The multiplication by the exact representative, with so many more digits in base p.
    fn multiplication(&self, guard: i64) -> Result<PadicMatrix> {
        let field = self.field_with(self.digits + ((guard + 2) * self.parent.ramification()).to_size());
        let x = self.padded(field.digits);
        let images = (0..field.degree()).map(|index| x.checked_mul(field.basis_element(index)));
        field.in_columns(&images.collect::<Result<Vec<_>>>()?)
    }

    /// The valuation in Q_p that an order amounts to.
    fn rounded_up(&self, order: i64) -> i64 {
        -(-order).div_euclid(self.parent.ramification())
    }

    /// The product of the conjugates over Q_p. From M significant digits it has ⌈M/e⌉.
    pub fn field_norm(&self) -> Result<Self> {
        let (field, base) = (self.field(), self.field().prime_field());
        let valuation =
            crate::limits::valuation(i128::from(self.valuation) * field.residue_degree() as i128)?;
        if self.is_zero() {
            return Ok(Self::zero(&base.parent, valuation));
        }
        Ok(self.multiplication(1)?.determinant()?.truncate(valuation + self.rounded_up(self.digits as i64)))
    }

    /// The sum of the conjugates over Q_p. From O(π^N) it is known to ⌊(N + d)/e⌋, for a different π^d.
    pub fn trace(&self) -> Result<Self> {
        let (field, e) = (self.field(), self.parent.ramification());
        let precision = (self.precision() + field.different()).div_euclid(e);
        if self.is_zero() {
            return Ok(Self::zero(&field.prime_field().parent, precision));
        }
        Ok(self.multiplication(field.different() / e + 1)?.trace()?.truncate(precision))
    }

    /// The product of X − y over the conjugates y, a polynomial over Q_p of the field's degree.
    pub fn characteristic_polynomial(&self) -> Result<PadicPolynomial> {
        let field = self.field();
        let (base, degree) = (field.prime_field(), field.degree());
        let mut terms = match self.is_zero() {
            true => vec![Coefficient::ZERO; degree + 1],
            false => self.multiplication(degree as i64)?.berkowitz()?,
        };
        for (k, term) in (0..).zip(&mut terms[1..]) {
            *term = base.with_error(term, self.rounded_up(self.precision() + k * self.valuation)).into();
        }
        terms[0] = base.word(1).into();
        terms[1] = (-self.trace()?).into();
        terms.reverse();
        Ok(PadicPolynomial::of(&base, terms))
    }

    /// The conjugates that agree with the number in all its digits, itself among them.
    fn equal_conjugates(&self) -> Result<usize> {
        let (field, degree) = (self.field(), self.field().degree());
        if self.to_base().is_ok() {
            return Ok(degree);
        }
        field.with_more_digits(2 * self.digits, |digits| {
            let x = self.padded(digits);
            let whole = x.characteristic_polynomial()?;
            let local = taylor(&whole.in_field(&field)?.terms, &x.into(), degree + 1)?;
            let size = |k: usize| local[k].order() + k as i64 * self.precision();
            // The last term that is largest on the ball counts the roots in it.
            let count = (1..=degree).rev().min_by_key(|&k| size(k)).unwrap_or(1);
            Ok(if local[count].nonzero().is_some() { Attempt::Done(count) } else { Attempt::Lacks(0) })
        })
    }

    /// Whether the ball holds a number of the subfield in which this polynomial has a root; an error if its
    /// digits do not tell which subfield that is.
    fn meets_subfield(&self, minimal: &PadicPolynomial) -> Result<bool> {
        let (field, e) = (self.field(), self.parent.ramification());
        let Some(rough) = minimal.roots_in(&field)?.into_iter().find(|root| root == self) else {
            return Ok(false);
        };
        let wide = field.widened(minimal.terms.len() * self.digits + 64 * field.ramification_index());
        let roots = minimal.lift()?.roots(&wide)?;
        let root =
            roots.iter().find(|root| **root == rough).expect("each polynomial of the ball has this root");
        let powers = std::iter::successors(Some(wide.word(1)), |power| Some(power * root));
        let mut rest = Vec::from_iter(powers.take(minimal.terms.len() - 1).chain([self.padded(wide.digits)]));
        // Clearing the largest coordinate of each power from all that follow leaves the distance to their span.
        while rest.len() > 1 {
            let power = rest.remove(0);
            let coordinates = power.coordinates();
            let order =
                |&index: &usize| coordinates[index].valuation * e + (index / field.residue_degree()) as i64;
            let largest = (0..coordinates.len()).min_by_key(order).unwrap_or(0);
            for later in &mut rest {
                let multiple = later.coordinates()[largest].checked_div(&coordinates[largest])?;
                *later = later.checked_sub(power.checked_mul(multiple)?)?;
            }
        }
        Ok(rest[0].valuation >= self.precision())
    }

    /// The minimal polynomial over Q_p of a number of least degree that has these digits. So conjugates that
    /// agree in every known digit are taken as equal, if some number with those digits has them equal.
    pub fn minimal_polynomial(&self) -> Result<PadicPolynomial> {
        if let Ok(x) = self.to_base() {
            let field = x.field().widened(lossless_digits(std::slice::from_ref(&x)));
            return Ok(PadicPolynomial::of(&field, vec![(-&x).into(), field.word(1).into()]));
        }
        let (whole, power) = (self.characteristic_polynomial()?, self.equal_conjugates()?);
        let (field, degree) = (whole.lossless_field(), whole.terms.len() - 1);
        if power == 1 {
            return Ok(whole);
        }
        // The characteristic polynomial is a power of it, which gives its terms from the highest down.
        let mut terms = vec![field.word(1).into()];
        for k in 1..=degree / power {
            let raised = (1..power)
                .try_fold(terms.clone(), |product, _| convolution(&field, &product, &terms, k + 1))?;
            let taken = raised.get(k).cloned().unwrap_or(Coefficient::ZERO);
            terms.push(whole.terms[degree - k].checked_sub(&taken)?.try_map(|x| x.checked_div(power))?);
        }
        terms.reverse();
        let minimal = PadicPolynomial::of(&whole.field, terms);
        // The mean of the near conjugates has the number's digits, unless p divides their count.
        if !(power as u64).is_multiple_of(self.p()) {
            return Ok(minimal);
        }
        match if power == degree { Ok(false) } else { self.meets_subfield(&minimal) } {
            Ok(true) => Ok(minimal),
            Ok(false) if power as u64 == self.p() => Ok(whole),
            Ok(false) | Err(Error::NotEnoughPrecision(_)) => fail!(
                NotEnoughPrecision,
                "the digits of {} cannot tell its degree: {power} of its conjugates agree in all of them",
                self.name()
            ),
            Err(other) => Err(other),
        }
    }

    /// The polynomial g over Q_p, below the field's degree, for which the number is g(a).
    pub fn to_polynomial(&self) -> Result<PadicPolynomial> {
        let (field, own) = (self.field(), self.field().in_columns(std::slice::from_ref(self))?);
        let (guard, mut last) = (8 * field.ramification_index(), None);
        // The powers of a are exact, so their digits are enough once more of them change no precision.
        field.with_more_digits(2 * field.digits + guard, |digits| {
            let wide = field.widened(digits);
            let a = wide.generator();
            let powers =
                std::iter::successors(Some(wide.word(1)), |power| Some(power * &a)).take(wide.degree());
            let found = match wide.in_columns(&Vec::from_iter(powers))?.solved(Some(&own)) {
                Err(Error::NotEnoughPrecision(_)) => return Ok(Attempt::Lacks(guard)),
                found => found?.entries,
            };
            let precisions = Some(Vec::from_iter(found.iter().map(Coefficient::precision)));
            let is_settled = std::mem::replace(&mut last, precisions) == last;
            Ok(if is_settled {
                Attempt::Done(PadicPolynomial::of(&own.field, found))
            } else {
                Attempt::Lacks(guard)
            })
        })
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
        let terms = self
            .coordinates()
            .iter()
            .map(|x| field.embedded(x).map(Coefficient::from))
            .collect::<Result<Vec<_>>>()?;
        Ok(field.as_ball(&value_at(&field, &terms, &image.into())?))
    }
}
