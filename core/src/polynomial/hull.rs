//! Lower convex hulls of points whose heights may be only bounded from below.

use crate::number::Coefficient;
use num_rational::Ratio;

#[derive(Clone, Copy)]
pub(super) struct Point {
    pub(super) degree: i64,
    pub(super) height: i64,
    pub(super) is_known: bool,
}

/// The points of the coefficients that are not exactly 0.
pub(super) fn points(terms: &[Coefficient]) -> Vec<Point> {
    let point = |(degree, term): (i64, &Coefficient)| {
        term.ball().map(|x| Point { degree, height: x.valuation, is_known: !x.is_zero() })
    };
    (0..).zip(terms).filter_map(point).collect()
}

/// How far `point` lies above the line through the other two, times their distance.
fn elevation(point: Point, from: Point, to: Point) -> i128 {
    i128::from(point.height - from.height) * i128::from(to.degree - from.degree)
        - i128::from(to.height - from.height) * i128::from(point.degree - from.degree)
}

pub(super) struct Side<'a> {
    pub(super) from: Point,
    pub(super) to: Point,
    span: &'a [Point],
}

impl Side<'_> {
    pub(super) fn length(&self) -> i64 {
        self.to.degree - self.from.degree
    }

    pub(super) fn fall(&self) -> i64 {
        self.from.height - self.to.height
    }

    /// The order of the roots that it stands for.
    pub(super) fn root_order(&self) -> Ratio<i64> {
        Ratio::new(self.fall(), self.length())
    }

    /// Raising other points leaves a side as it is, if its own ends are known.
    pub(super) fn is_certain(&self) -> bool {
        self.from.is_known && self.to.is_known
    }

    /// The points on it, its ends included.
    pub(super) fn touching(&self) -> impl Iterator<Item = Point> {
        self.span.iter().copied().filter(|&point| elevation(point, self.from, self.to) == 0)
    }
}

/// From left to right.
pub(super) fn sides(points: &[Point]) -> Vec<Side<'_>> {
    let mut vertices: Vec<usize> = Vec::new();
    for (index, &point) in points.iter().enumerate() {
        while let [.., before, last] = vertices[..]
            && elevation(points[last], points[before], point) >= 0
        {
            vertices.pop();
        }
        vertices.push(index);
    }
    let side = |ends: &[usize]| Side {
        from: points[ends[0]],
        to: points[ends[1]],
        span: &points[ends[0]..=ends[1]],
    };
    vertices.windows(2).map(side).collect()
}
