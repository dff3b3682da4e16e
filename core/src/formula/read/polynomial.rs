//! Reads polynomials over Q.

use super::scope::{TextScope, whole_text};
use crate::error::{Error, Result, brief, fail};
use crate::exact::Polynomial;
use crate::extension::Extension;
use crate::formula::evaluate::evaluate;
use crate::notation::{TextError, TextResult};
use crate::number::Qp;
use std::cell::OnceCell;
use std::fmt;

/// Reads a polynomial: `x^2-2`, `x**2 - 2`, `2x² − 1`, `(X + 1/2)^3`.
pub fn poly(text: &str) -> Result<Polynomial> {
    read_polynomial(text).map_err(TextError::into_error)
}

fn read_polynomial(text: &str) -> TextResult<Polynomial> {
    let (tokens, sum) = whole_text(text)?;
    let (shift, polynomial) =
        evaluate(&sum, &mut TextScope::new(&tokens, None, Some(&OnceCell::new())))?.packed()?;
    Ok(polynomial.times_power_of_x(shift))
}

impl std::str::FromStr for Polynomial {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        poly(text)
    }
}

impl Qp {
    /// Q_p(a), where a is a root of a polynomial over Q that is irreducible over Q_p, of degree up to 128.
    /// Give a `Polynomial` or its text. The field has e times as many digits, as they count powers of π.
    ///
    /// ```
    /// # use padic_core::Qp;
    /// let k = Qp::new(2, 20)?.extension("x^4 - 128")?;
    /// assert_eq!((k.ramification_index(), k.residue_degree()), (4, 1));
    /// assert_eq!(k.parse("a^3 - 10a")?.valuation().to_string(), "11/4");
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn extension(&self, polynomial: impl fmt::Display) -> Result<Extension> {
        let text = polynomial.to_string();
        if text.contains("O(") {
            fail!(
                InvalidInput,
                "a field needs an exact polynomial, and {} has O(...): lift() gives an exact one near it",
                brief(&text)
            );
        }
        let f = poly(&text)?;
        if f.degree().unwrap_or(0) == 0 {
            fail!(
                InvalidInput,
                "{} is a constant, and has no root to extend by; q.unramified(n) is the unramified extension of degree n",
                brief(&f)
            );
        }
        self.extended(&f)
    }
}
