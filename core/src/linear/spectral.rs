//! Characteristic polynomials, eigenvalues and resultants.

use super::PadicMatrix;
use super::tropical::Bounds;
use crate::error::{Error, Result, brief, fail};
use crate::exact::Polynomial;
use crate::infinity::{Finite, OrInfinite};
use crate::limits;
use crate::number::{Beside, Coefficient, Composite, Padic, lossless_digits};
use crate::polynomial::{PadicPolynomial, convolution};
use crate::size::ToSize;
use crate::watch::Stage;
use num_rational::BigRational;

const MOST_ROWS: usize = 200;

impl PadicMatrix {
    /// Berkowitz's recurrence over the leading blocks, which never divides. The highest degree is first.
    pub(crate) fn berkowitz(&self) -> Result<Vec<Coefficient>> {
        let (field, stage) = (self.lossless_field(), Stage::new("rows", self.width as u64));
        let mut polynomial = vec![field.word(1).into()];
        for k in 0..self.width {
            stage.reached(k as u64);
            let mut vector: Vec<Coefficient> = (0..k).map(|i| self.row(i)[k].clone()).collect();
            let mut factor = vec![field.word(1).into(), -&self.row(k)[k]];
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
            .map(|order| order.map_or(error, |own| Finite(own.0).min(error)));
        let proved: Vec<OrInfinite> =
            orders.scan(error, |sum, order| Some(std::mem::replace(sum, *sum + order))).collect();
        let lacking =
            |(term, proved): (&Coefficient, &OrInfinite)| Some(proved.finite()? - term.precision().finite()?);
        if let Some(lacking @ 1..) = terms[1..].iter().zip(&proved).filter_map(lacking).max() {
            let digits = lossless_digits(&self.entries);
            let exact = self.lifted(digits + lacking.min(8 * digits as i64).to_size()).berkowitz()?;
            for ((term, exact), &proved) in terms.iter_mut().zip(exact).skip(1).zip(&proved) {
                *term = term.clone().or_sharper(self.field.perturbed(&exact, proved));
            }
        }
        terms.reverse();
        let determinant = self.determinant_as_entry()?;
        terms[0] = terms[0].clone().or_sharper(if size % 2 == 0 { determinant } else { -determinant });
        Ok(PadicPolynomial::of(&self.field, terms))
    }

    /// Whether its exact zeros make it triangular, once the rows and the columns are put in one same order.
    fn is_triangular_in_some_order(&self, size: usize) -> bool {
        let is_linked = |i: usize, j: usize| i != j && !self.row(i)[j].is_exact_zero();
        let mut links = Vec::from_iter((0..size).map(|i| (0..size).filter(|&j| is_linked(i, j)).count()));
        let mut left = Vec::from_iter(0..size);
        while let Some(place) = left.iter().position(|&i| links[i] == 0) {
            let last = left.swap_remove(place);
            left.iter().for_each(|&i| links[i] -= usize::from(is_linked(i, last)));
        }
        left.is_empty()
    }

    /// The distinct entries of the diagonal. Only exact zeros are known to be equal.
    fn distinct_diagonal(&self) -> Result<Vec<Padic>> {
        let diagonal = || (0..self.width).map(|i| &self.row(i)[i]);
        let mut balls = Vec::from_iter(diagonal().filter_map(Coefficient::ball).cloned());
        let has_zero = balls.len() < self.width;
        for (index, x) in balls.iter().enumerate() {
            let twin = balls[..index].iter().find(|other| *other == x).map(|other| brief(&other.series()));
            if let Some(twin) = twin.or((has_zero && x.is_zero()).then(|| "0".into())) {
                fail!(
                    NotEnoughPrecision,
                    "the digits cannot tell whether the eigenvalues {twin} and {} on the diagonal are equal. If the entries are exact, matrix(...)?.characteristic_polynomial().roots(&q) finds every eigenvalue",
                    brief(&x.series())
                );
            }
        }
        balls.sort_by_cached_key(Padic::rank);
        balls.extend(has_zero.then(|| self.field.word(0)));
        Ok(balls)
    }

    /// The distinct eigenvalues that lie in the field, in the order of `roots`. If the digits cannot tell two
    /// of them apart, that is an error.
    pub fn eigenvalues(&self) -> Result<Vec<Padic>> {
        if self.is_triangular_in_some_order(self.square_size("an eigenvalue")?) {
            return self.distinct_diagonal();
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
    /// The resultant: the determinant of Sylvester's matrix, so the degrees may add up to 500. They must be known.
    pub fn resultant(&self, other: impl Beside<Self>) -> Result<Padic> {
        let (f, g) = self.paired(other.part(self))?;
        let Some((m, n)) = f.degree().zip(g.degree()) else { return Ok(f.field.word(0)) };
        // A constant that may be 0 gives 0 if it is, as its power does.
        for (own, degree, other) in [(&f, m, n), (&g, n, m)] {
            if degree > 0 || other == 0 {
                own.known_leading()?;
            }
        }
        if m + n > limits::ROWS {
            fail!(TooLarge, "the degrees {m} and {n} add up past the limit of 500 for a resultant");
        }
        if m + n == 0 {
            return Ok(f.field.word(1));
        }
        let entry = |i: usize, j: usize| {
            let (terms, top) = if i < n { (&f.terms, m + i) } else { (&g.terms, i) };
            Ok(top.checked_sub(j).and_then(|degree| terms.get(degree)).cloned().unwrap_or(Coefficient::ZERO))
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
        let scale = num_traits::pow(self.leading(), n);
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
