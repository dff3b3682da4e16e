//! What is known of the coefficients that a series leaves out. Valuations here have v(p) = 1.

use super::PowerSeries;
use crate::infinity::{Finite, Infinite, OrInfinite};
use crate::number::Padic;
use crate::program::whole;
use num_rational::BigRational;

/// No more lines are kept than these.
const MOST_LINES: usize = 16;

#[derive(Clone, PartialEq)]
pub(crate) enum Tail {
    /// The series is a polynomial.
    Zero,
    /// Each (r, c) says that v(aₙ) + rn ≥ c for every later n. So the series converges for v(x) > r.
    Lines(Vec<(BigRational, BigRational)>),
}

/// A lower bound on v(aₙ) + rn over some terms: infinite if they are all exactly 0, and `None` if there is none.
pub(super) type Height = Option<OrInfinite<BigRational>>;

/// The least that the valuation can be.
pub(super) fn size(x: &Padic) -> BigRational {
    BigRational::new(x.valuation.into(), x.parent.ramification().into())
}

impl Tail {
    pub(crate) fn lines(&self) -> &[(BigRational, BigRational)] {
        if let Self::Lines(lines) = self { lines } else { &[] }
    }

    /// The lines that `height` has at these slopes.
    pub(super) fn at_slopes(
        slopes: impl IntoIterator<Item = BigRational>,
        height: impl Fn(&BigRational) -> Height,
    ) -> Self {
        let mut slopes = Vec::from_iter(slopes);
        slopes.sort();
        slopes.dedup();
        let heights = slopes.into_iter().filter_map(|slope| Some((height(&slope)?, slope)));
        let lines = heights.take(MOST_LINES).map(|(height, slope)| Some((slope, height.finite()?)));
        lines.collect::<Option<_>>().map_or(Self::Zero, Self::Lines)
    }
}

impl PowerSeries {
    /// The degree and valuation of each known term that is not exactly 0.
    pub(super) fn points(&self) -> impl Iterator<Item = (usize, BigRational)> {
        self.terms.iter().enumerate().filter_map(|(n, term)| Some((n, size(term.ball()?))))
    }

    /// The slopes worth a line. A polynomial has a line of every slope, and offers a few.
    pub(super) fn slopes(&self) -> Vec<BigRational> {
        match &self.tail {
            Tail::Zero => [-2, -1, 0].map(whole).into(),
            Tail::Lines(lines) => lines.iter().map(|line| line.0.clone()).collect(),
        }
    }

    /// A bound on v(aₙ) + rn over the later terms, if there is one.
    pub(super) fn later_height(&self, r: &BigRational) -> Height {
        if self.tail == Tail::Zero {
            return Some(Infinite);
        }
        let usable = self.tail.lines().iter().filter(|line| line.0 <= *r);
        usable.map(|(slope, height)| height + (r - slope) * whole(self.terms.len())).max().map(Finite)
    }

    /// The same over the terms from one degree on.
    pub(super) fn height_from(&self, from: usize, r: &BigRational) -> Height {
        let known = self.points().filter(|point| point.0 >= from).map(|(n, size)| size + r * whole(n));
        known.map(Finite).chain([self.later_height(r)?]).min()
    }

    /// The least r that is known to give v(aₙ) + rn ≥ level for all n ≥ 1.
    pub(super) fn reach(&self, level: &BigRational) -> Option<BigRational> {
        let known = self.points().filter(|point| point.0 > 0).map(|(n, size)| (level - size) / whole(n));
        let later = |(slope, height): &(BigRational, BigRational)| {
            slope + ((level - height) / whole(self.terms.len())).max(whole(0))
        };
        match &self.tail {
            Tail::Zero => known.max(),
            Tail::Lines(lines) => known.chain([lines.iter().map(later).min()?]).max(),
        }
    }
}
