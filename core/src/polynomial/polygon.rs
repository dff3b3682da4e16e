//! Newton polygons, and what they tell of the roots.

use super::PadicPolynomial;
use super::hull::{self, Point};
use crate::error::{Error, Result, brief, fail};
use crate::exact::Polynomial;
use crate::limits;
use crate::number::{Coefficient, Qp, Valuation, checked_prime};
use crate::operators::debug_as_display;
use crate::size::ToSize;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use std::fmt;

/// The lower hull of the points (i, v(aᵢ)). A side of slope −s and length l stands for l roots of valuation s.
///
/// ```
/// # use padic_core::poly;
/// let polygon = poly("x^3 + 7x + 49")?.newton_polygon(7)?;
/// assert_eq!(format!("{:?}", polygon.root_valuations()), "[1/2, 1/2, 1]");
/// # Ok::<(), padic_core::Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct NewtonPolygon {
    prime: u64,
    heights: Vec<Valuation>,
    /// For a series, the degree up to which its later terms cannot change the hull.
    settled: Option<usize>,
}

impl Polynomial {
    /// The Newton polygon at a prime.
    pub fn newton_polygon(&self, prime: impl Into<BigInt>) -> Result<NewtonPolygon> {
        self.embedded_in(&Qp::new(prime, 1)?).newton_polygon()
    }
}

impl PadicPolynomial {
    /// The Newton polygon. A side that an unknown digit could change is not claimed.
    pub fn newton_polygon(&self) -> Result<NewtonPolygon> {
        if self.terms.is_empty() {
            fail!(InvalidInput, "the zero polynomial has no Newton polygon");
        }
        Ok(NewtonPolygon::of(&self.field, &self.terms, None))
    }
}

impl NewtonPolygon {
    pub(crate) fn of(field: &Qp, terms: &[Coefficient], settled: Option<usize>) -> Self {
        Self {
            prime: field.radix().base(),
            heights: terms.iter().map(Coefficient::valuation).collect(),
            settled,
        }
    }

    /// The points, with their heights times a common denominator, and that.
    fn points(&self) -> (Vec<Point>, i64) {
        let denominators = self.heights.iter().filter_map(Valuation::least).map(|height| height.1);
        let scale = denominators.fold(1, |scale, below| scale.lcm(&below));
        let point = |(degree, height): (i64, &Valuation)| {
            let (above, below) = height.least()?;
            Some(Point { degree, height: above * (scale / below), is_known: height.is_known() })
        };
        ((0..).zip(&self.heights).filter_map(point).collect(), scale)
    }

    fn claims(&self, side: &hull::Side) -> bool {
        side.is_certain() && self.settled.is_none_or(|settled| side.to.degree <= settled as i64)
    }

    /// The prime p.
    pub fn prime(&self) -> BigInt {
        self.prime.into()
    }

    /// The valuation of each coefficient, lowest degree first.
    pub fn valuations(&self) -> Vec<Valuation> {
        self.heights.clone()
    }

    /// Whether it is that of a power series, which has more points than these.
    pub fn is_of_series(&self) -> bool {
        self.settled.is_some()
    }

    fn selected(&self, claimed: bool) -> Vec<(usize, usize, BigRational)> {
        let (points, scale) = self.points();
        let described = |side: &hull::Side| {
            let slope = BigRational::new((-side.fall()).into(), (side.length() * scale).into());
            (side.from.degree.to_size(), side.to.degree.to_size(), slope)
        };
        hull::sides(&points).iter().filter(|side| self.claims(side) == claimed).map(described).collect()
    }

    /// The first degree, the last and the slope of each side that is certain, from left to right.
    pub fn sides(&self) -> Vec<(usize, usize, BigRational)> {
        self.selected(true)
    }

    /// The other sides of the hull of the known points and the bounds. Unknown digits could change them.
    pub fn uncertain_sides(&self) -> Vec<(usize, usize, BigRational)> {
        self.selected(false)
    }

    /// The valuation of each root in an algebraic closure, rising. Under an uncertain side it is only
    /// bounded. Roots that may not exist, as when the leading coefficient may be 0, are left out.
    pub fn root_valuations(&self) -> Vec<Valuation> {
        let ((points, scale), mut valuations, mut floor) = (self.points(), Vec::new(), None);
        for side in hull::sides(&points).iter().rev() {
            if side.to.is_known && self.settled.is_none_or(|settled| side.to.degree <= settled as i64) {
                floor = Some(Valuation::ratio(side.fall(), side.length() * scale, side.is_certain()));
            }
            valuations.extend(floor.into_iter().cycle().take(side.length().to_size()));
        }
        let at_zero = points.first().map_or(0, |first| first.degree.to_size());
        valuations.extend(std::iter::repeat_n(Valuation::Infinite, at_zero));
        valuations
    }
}

const TITLE: &str = "Newton polygon at ";
const SETTLED: &str = ", ...], settled up to degree ";

/// `Newton polygon at 7: [2, 1, infinity, 0]`.
impl fmt::Display for NewtonPolygon {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let heights = Vec::from_iter(self.heights.iter().map(Valuation::to_string));
        write!(f, "{TITLE}{}: [{}", self.prime, heights.join(", "))?;
        match self.settled {
            Some(settled) => write!(f, "{SETTLED}{settled}"),
            None => f.write_str("]"),
        }
    }
}
debug_as_display!(NewtonPolygon);

fn read_height(text: &str) -> Option<Valuation> {
    if text == "infinity" {
        return Some(Valuation::Infinite);
    }
    let (value, is_exact) = text.strip_prefix("at least ").map_or((text, true), |bound| (bound, false));
    let (above, below) = value.split_once('/').unwrap_or((value, "1"));
    let below = below.parse().ok().filter(|below| (1..=limits::FIELD_DEGREE as i64).contains(below))?;
    Some(Valuation::ratio(limits::valuation(above.parse().ok()?).ok()?, below, is_exact))
}

impl std::str::FromStr for NewtonPolygon {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let read = || {
            let (prime, rest) = text.trim().strip_prefix(TITLE)?.split_once(": [")?;
            let (list, settled) = match rest.split_once(SETTLED) {
                Some((list, settled)) => (list, Some(settled.parse::<u32>().ok()?.to_size())),
                None => (rest.strip_suffix(']')?, None),
            };
            let heights: Vec<_> =
                list.split(',').map(|height| read_height(height.trim())).collect::<Option<_>>()?;
            let within = |scale: i64| Some(scale).filter(|&scale| scale <= limits::FIELD_DEGREE as i64);
            heights
                .iter()
                .filter_map(Valuation::least)
                .try_fold(1, |scale: i64, height| within(scale.lcm(&height.1)))?;
            Some((prime.parse::<BigInt>().ok()?, heights, settled))
        };
        let Some((prime, heights, settled)) = read() else {
            fail!(Parse, "expected a text such as `{TITLE}7: [2, 1, infinity, 0]`, not {}", brief(&text));
        };
        limits::degree(heights.len() - 1)?;
        Ok(Self { prime: checked_prime(&prime)?, heights, settled })
    }
}
