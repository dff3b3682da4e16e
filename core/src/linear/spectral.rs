//! Characteristic polynomials, eigenvalues and resultants.

use super::PadicMatrix;
use super::tropical::Bounds;
use crate::error::{Error, Result, fail};
use crate::exact::Polynomial;
use crate::limits;
use crate::number::{Beside, Composite, Padic, ample_digits};
use crate::polynomial::{PadicPolynomial, convolution};
use crate::watch::Stage;
use num_rational::BigRational;

const MOST_ROWS: usize = 200;

impl PadicMatrix {
    /// Berkowitz's recurrence over the leading blocks, which never divides. The highest degree is first.
    pub(crate) fn berkowitz(&self) -> Result<Vec<Padic>> {
        let (field, stage) = (self.ample_field(), Stage::new("rows", self.width as u64));
        let mut polynomial = vec![field.word(1)];
        for k in 0..self.width {
            stage.reached(k as u64);
            let mut vector: Vec<Padic> = (0..k).map(|i| self.row(i)[k].clone()).collect();
            let mut factor = vec![field.word(1), -&self.row(k)[k]];
            for power in 1..=k {
                let image = |i: usize| field.dot(self.row(i).iter().zip(&vector));
                factor.push(-image(k)?);
                vector = (0..if power < k { k } else { 0 }).map(image).collect::<Result<_>>()?;
            }
            polynomial = convolution(&field, &polynomial, &factor, k + 2)?;
        }
        Ok(polynomial)
    }

    /// det(x − A), for up to 200 rows. With entries known to O(p^N), the coefficient of x^(n−k) is known to at
    /// least N plus the first k − 1 Smith valuations.
    pub fn characteristic_polynomial(&self) -> Result<PadicPolynomial> {
        let size = self.square_size("the characteristic polynomial")?;
        if size > MOST_ROWS {
            fail!(TooLarge, "{size} rows are past the limit of {MOST_ROWS} for a characteristic polynomial");
        }
        let (mut terms, error) = (self.berkowitz()?, Bounds::errors(self).least());
        let orders = self
            .reduced(false)?
            .orders()
            .into_iter()
            .map(|order| order.map_or(error, |own| own.0.min(error)));
        let proved: Vec<i64> =
            orders.scan(error, |sum, order| Some(std::mem::replace(sum, *sum + order))).collect();
        let lacking = terms[1..].iter().zip(&proved).map(|(term, proved)| proved - term.precision()).max();
        if let Some(lacking @ 1..) = lacking {
            let digits = ample_digits(&self.entries);
            let exact = self.lifted(digits + (lacking as usize).min(8 * digits)).berkowitz()?;
            for ((term, exact), &proved) in terms.iter_mut().zip(exact).skip(1).zip(&proved) {
                *term = term.clone().or_sharper(exact.truncate(proved));
            }
        }
        terms.reverse();
        let determinant = self.determinant()?;
        terms[0] = terms[0].clone().or_sharper(if size % 2 == 0 { determinant } else { -determinant });
        Ok(PadicPolynomial::of(&self.field, terms))
    }

    /// The distinct eigenvalues that lie in the field, in the order of `roots`.
    pub fn eigenvalues(&self) -> Result<Vec<Padic>> {
        let size = self.square_size("an eigenvalue")?;
        let is_triangular = |a: &Self| (0..size).all(|i| a.row(i)[..i].iter().all(Padic::is_exact_zero));
        if is_triangular(self) || is_triangular(&self.transpose()) {
            let mut diagonal: Vec<Padic> = (0..size).flat_map(|i| self.entry(i, i)).collect();
            diagonal.sort_by_cached_key(Padic::rank);
            diagonal.dedup_by(|a, b| a.is_identical(b));
            return Ok(diagonal);
        }
        self.characteristic_polynomial()?.roots().map_err(|error| match error {
            Error::NotEnoughPrecision(why) => {
                Error::NotEnoughPrecision(format!("in the characteristic polynomial, {why}"))
            }
            other => other,
        })
    }
}

impl PadicPolynomial {
    /// The resultant: the determinant of Sylvester's matrix, so the degrees may add up to 500.
    pub fn resultant(&self, other: impl Beside<Self>) -> Result<Padic> {
        let (f, g) = self.paired(other.part(self))?;
        let Some((m, n)) = f.degree().zip(g.degree()) else { return Ok(f.field.word(0)) };
        if m + n > limits::ROWS {
            fail!(TooLarge, "the degrees {m} and {n} add up past the limit of 500 for a resultant");
        }
        if m + n == 0 {
            return Ok(f.field.word(1));
        }
        let entry = |i: usize, j: usize| {
            let (terms, top) = if i < n { (&f.terms, m + i) } else { (&g.terms, i) };
            Ok(top
                .checked_sub(j)
                .and_then(|degree| terms.get(degree))
                .cloned()
                .unwrap_or_else(|| f.field.exact_zero()))
        };
        PadicMatrix::filled(&f.field, [m + n; 2], entry)?.determinant()
    }

    /// The discriminant, for a degree from 1 to 250.
    pub fn discriminant(&self) -> Result<Padic> {
        let degree = positive_degree(self.degree())?;
        let value = self.resultant(self.derivative())?.checked_div(self.known_leading()?)?;
        Ok(if degree % 4 >= 2 { -value } else { value })
    }
}

fn positive_degree(degree: Option<usize>) -> Result<usize> {
    degree
        .filter(|&degree| degree > 0)
        .ok_or_else(|| Error::InvalidInput("a constant has no discriminant".into()))
}

impl Polynomial {
    /// The resultant, exactly. The degree of `self` may be 500.
    pub fn resultant(&self, other: &Self) -> Result<BigRational> {
        let Some((m, n)) = self.degree().zip(other.degree()) else { return Ok(BigRational::default()) };
        let scale = self.leading().pow(n as i32);
        if m == 0 {
            return Ok(scale);
        }
        Ok((other % self).at_matrix(&crate::exact::Matrix::companion(self)?).determinant() * scale)
    }

    /// The discriminant, exactly, for a degree from 1 to 500.
    pub fn discriminant(&self) -> Result<BigRational> {
        let degree = positive_degree(self.degree())?;
        let value = self.resultant(&self.derivative())? / self.leading();
        Ok(if degree % 4 >= 2 { -value } else { value })
    }
}
