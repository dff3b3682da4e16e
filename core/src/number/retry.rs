//! The one loop that computes again with more digits.

use super::{Coefficient, Qp, ZeroTest};
use crate::error::{Error, Result};
use crate::infinity::{Finite, OrInfinite};
use crate::size::ToSize;
use crate::watch::Stage;

/// The bits that a number may gain over those of the first attempt.
const MOST_EXTRA_BITS: f64 = (1 << 26) as f64;

/// The tries that a computation gets which has an answer, but with too few digits.
const LEAST_TRIES: usize = 4;

/// What came of one attempt.
pub(crate) enum Attempt<T> {
    Done(T),
    /// The next attempt gets twice the digits, and this many more.
    Lacks(usize),
}

impl Qp {
    /// Calls `attempt` with ever more digits, from `first` on, until it is done or the limit is reached.
    /// A computation that may be looking at an exact 0 must say itself when it has looked far enough.
    pub(crate) fn with_more_digits<T, E: From<Error>>(
        &self,
        first: usize,
        mut attempt: impl FnMut(usize) -> std::result::Result<Attempt<T>, E>,
    ) -> std::result::Result<T, E> {
        let (mut digits, mut stage) = (first, None);
        loop {
            let lacking = match attempt(digits)? {
                Attempt::Done(value) => return Ok(value),
                Attempt::Lacks(lacking) => lacking,
            };
            let bits_per_digit = self.radix().bits_per_digit() * self.residue_degree() as f64;
            let most = first + (MOST_EXTRA_BITS / bits_per_digit).to_size();
            if digits == most {
                let reason = format!(
                    "{} more digits did not settle the answer, and that is the limit of 2^26 bits on guard digits",
                    most - first
                );
                return Err(Error::TooLarge(reason).into());
            }
            digits = digits.saturating_mul(2).saturating_add(lacking).clamp(digits + 1, most);
            stage.get_or_insert_with(|| Stage::new("working digits", most as u64)).reached(digits as u64);
        }
    }

    /// Computes from exact input with guard digits, until each term has the field's digits or is 0 to as many.
    /// After `most_tries` it passes on an error, or else settles for fewer digits, but not before [`LEAST_TRIES`].
    pub(crate) fn guarded(
        &self,
        most_tries: OrInfinite<usize>,
        mut compute: impl FnMut(&Self) -> Result<Vec<Coefficient>>,
    ) -> Result<Vec<Coefficient>> {
        let first = (24.0 / self.radix().bits_per_digit()).max(8.0).to_size() * self.ramification_index();
        let (wanted, mut tries) = (self.digits as i64, 0);
        let lacking = |term: &Coefficient| match term.zero_test() {
            ZeroTest::Zero => 0,
            ZeroTest::Undecided(zero) => wanted - zero.precision(),
            ZeroTest::NonZero(x) => wanted - x.digits as i64,
        };
        self.with_more_digits(first, |guard| {
            let terms = compute(&self.widened(self.digits + guard));
            let lacking = match &terms {
                Ok(terms) => terms.iter().map(lacking).max().unwrap_or(0),
                Err(Error::NotEnoughPrecision(_)) => (self.digits + guard) as i64,
                Err(_) => 0,
            };
            tries += 1;
            if lacking <= 0 || Finite(tries) >= most_tries && (terms.is_err() || tries >= LEAST_TRIES) {
                return Ok(Attempt::Done(
                    terms?.iter().map(|term| term.map(|x| self.cut_to_digits(x))).collect(),
                ));
            }
            Ok(Attempt::Lacks(lacking.min(1 << 20).to_size()))
        })
    }
}
